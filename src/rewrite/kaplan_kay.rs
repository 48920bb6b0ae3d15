//! Kaplan and Kay (1994), section 5.
//!
//! A marked string is `gap (cell gap)*`. A cell is a symbol, or `0` for an empty side of an
//! application. The brackets of a gap come in one order:
//!
//! ```text
//!     >a   >₁ … >ₙ   <₁ … <ₙ   <a
//!     │    │         │         └ an application starts
//!     │    │         └ λᵢ precedes
//!     │    └ ρᵢ follows
//!     └ an application ends
//! ```

use super::batch::{Batch, without_markers};
use crate::automata::{EPSILON, Fsa, Label, Outcome, pair};

/// Left to right: Prologue ∘ Id(Obligatory ∩ Rightcontext) ∘ Replace ∘ Id(Leftcontext) ∘ Prologue⁻¹.
/// A simultaneous rule has Leftcontext before Replace.
pub fn compile(batch: &Batch) -> Outcome {
    let calculus = batch.calculus;
    let marks = Markers::new(batch);
    let prologue = marks.prologue()?;
    let parts = || 0..batch.parts.len();
    let mut input = calculus.intersect_all(prologue.clone(), parts().map(|i| marks.right_context(i)))?;
    let mut output = prologue;
    let contexts_side = if batch.simultaneous { &mut input } else { &mut output };
    *contexts_side = calculus.intersect_all(contexts_side.clone(), parts().map(|i| marks.left_context(i)))?;
    if batch.rule.once {
        input = calculus.difference(
            &input,
            &marks.holding(&[&marks.insertion(), &marks.contexts(), &marks.insertion()]),
        )?;
    }
    // Obligatory needs the left brackets in their right places, so they are tied to the output first.
    let mut relation = calculus.compose(&marks.replace()?, &output.identity())?;
    relation = calculus.compose(&input.identity(), &relation)?;
    if !batch.rule.optional {
        for i in parts() {
            relation = calculus.compose(&marks.obligatory(i)?.identity(), &relation)?;
        }
    }
    Ok(without_markers(&relation, batch.last_symbol()))
}

struct Markers<'a> {
    batch: &'a Batch<'a>,
    zero: Label,
    open: Label,
    close: Label,
    rights: Vec<Label>,
    lefts: Vec<Label>,
    /// All brackets.
    brackets: Vec<Label>,
    /// The brackets and `0`, which contexts ignore.
    ignored: Vec<Label>,
    all: Vec<Label>,
}

impl<'a> Markers<'a> {
    fn new(batch: &'a Batch<'a>) -> Self {
        let zero = batch.last_symbol().next();
        let open = zero.next();
        let close = open.next();
        let count = batch.parts.len();
        let mut unused = close.next().onwards();
        let rights: Vec<Label> = unused.by_ref().take(count).collect();
        let lefts: Vec<Label> = unused.take(count).collect();
        let brackets = [&[open, close], &rights[..], &lefts].concat();
        let ignored = [&[zero], &brackets[..]].concat();
        let all = [batch.alphabet, &ignored].concat();
        Self { batch, zero, open, close, rights, lefts, brackets, ignored, all }
    }

    fn anything(&self) -> Fsa {
        Fsa::any_string(self.all.clone())
    }

    fn holding(&self, parts: &[&Fsa]) -> Fsa {
        Fsa::concat([self.anything(), Fsa::concat(parts.iter().copied()), self.anything()])
    }

    /// The context brackets of a gap.
    fn contexts(&self) -> Fsa {
        Fsa::concat(self.rights.iter().chain(&self.lefts).map(|&bracket| Fsa::string(&[bracket]).optional()))
    }

    fn symbol(&self) -> Fsa {
        Fsa::one_of(self.batch.alphabet.to_vec())
    }

    fn insertion(&self) -> Fsa {
        Fsa::string(&[self.open, self.zero, self.close])
    }

    /// The range of Prologue: every well-formed way to mark a string.
    fn prologue(&self) -> Outcome {
        let symbols = Fsa::concat([self.symbol(), Fsa::concat([self.contexts(), self.symbol()]).star()]);
        let application = Fsa::concat([Fsa::string(&[self.open]), symbols, Fsa::string(&[self.close])]);
        let segment =
            Fsa::concat([Fsa::union([self.symbol(), application, self.insertion()]), self.contexts()]);
        self.batch.calculus.minimal(&Fsa::concat([self.contexts(), segment.star()]))
    }

    /// A gap has `bracket` just when the text on its left is in `left` and that on its right in `right`.
    fn iff(&self, bracket: Label, left: &Fsa, right: &Fsa) -> Outcome {
        let calculus = self.batch.calculus;
        let ignoring = |side: &Fsa| side.insert(&self.ignored);
        let marked = Fsa::string(&[bracket]);
        let cell = Fsa::union([self.symbol(), Fsa::string(&[self.zero])]);
        let only_after =
            calculus.if_s_then_p(&ignoring(left), &Fsa::concat([&marked, &self.anything()]), &self.all)?;
        let only_before =
            calculus.if_p_then_s(&Fsa::concat([&self.anything(), &marked]), &ignoring(right), &self.all)?;
        let edge = |parts: [&Fsa; 2]| Fsa::concat(parts).optional();
        let before = calculus.intersect(&ignoring(left), &edge([&self.anything(), &cell]))?;
        let after = calculus.intersect(&ignoring(right), &edge([&cell, &self.anything()]))?;
        let lacking = Fsa::any_string(self.brackets.iter().copied().filter(|&other| other != bracket));
        let missed = calculus.complement(&Fsa::concat([before, lacking, after]), &self.all)?;
        calculus.intersect_all(only_after, [Ok(only_before), Ok(missed)])
    }

    fn left_context(&self, i: usize) -> Outcome {
        self.iff(self.lefts[i], &self.batch.parts[i].left, &Fsa::any_string(self.batch.alphabet.to_vec()))
    }

    fn right_context(&self, i: usize) -> Outcome {
        self.iff(self.rights[i], &Fsa::any_string(self.batch.alphabet.to_vec()), &self.batch.parts[i].right)
    }

    /// Copies what is outside `<a … >a`, and rewrites what is inside by a part whose brackets stand
    /// on both sides. Inside, brackets and `0` come and go freely.
    fn replace(&self) -> Outcome {
        let calculus = self.batch.calculus;
        let inner = [&self.rights[..], &self.lefts, &[self.zero]].concat();
        let free: Vec<Label> =
            inner.iter().flat_map(|&label| [pair(label, EPSILON), pair(EPSILON, label)]).collect();
        let copied = [self.batch.alphabet, &self.rights, &self.lefts].concat();
        let [open, close] = [self.open, self.close].map(|bracket| Fsa::string(&[bracket]).identity());
        let application = |(i, part): (usize, &super::batch::Part)| {
            let later_lefts = Fsa::any_string(self.lefts[i + 1..].to_vec());
            let before = Fsa::concat([Fsa::string(&[self.lefts[i]]), later_lefts]).identity();
            let after =
                Fsa::concat([Fsa::any_string(self.rights[..i].to_vec()), Fsa::string(&[self.rights[i]])])
                    .identity();
            Fsa::concat([&before, &open, &part.centre.insert(&free), &close, &after])
        };
        let applications = Fsa::union(self.batch.parts.iter().enumerate().map(application));
        calculus.minimal(&Fsa::union([Fsa::one_of(copied).identity(), applications]).star())
    }

    /// Obligatory(φᵢ, <ᵢ, >ᵢ): no match of part `i` is left alone.
    fn obligatory(&self, i: usize) -> Outcome {
        let calculus = self.batch.calculus;
        let part = &self.batch.parts[i];
        let unclosed = Fsa::any_string(self.all.iter().copied().filter(|&label| label != self.close));
        let inside = Fsa::concat([self.anything(), Fsa::string(&[self.open]), unclosed]);
        let outside = calculus.complement(&inside, &self.all)?;
        let context_brackets = [&self.rights[..], &self.lefts].concat();
        let phi = part.domain.insert(if self.batch.simultaneous { &context_brackets } else { &self.ignored });
        let starts_copied =
            Fsa::concat([Fsa::any_string(self.lefts.clone()), self.symbol(), self.anything()]);
        let left = Fsa::string(&[self.lefts[i]]);
        let right = Fsa::string(&[self.rights[i]]);
        let mut missed = vec![Fsa::concat([
            &outside,
            &left,
            &calculus.intersect(&phi, &starts_copied)?,
            &right,
            &self.anything(),
        ])];
        if part.inserts() {
            let mut before = outside;
            if self.batch.rule.once {
                let rights = Fsa::any_string(self.rights.clone());
                before = calculus
                    .difference(&before, &Fsa::concat([self.anything(), self.insertion(), rights]))?;
            }
            let inserted =
                Fsa::concat([Fsa::any_string(self.lefts.clone()), self.insertion(), self.anything()]);
            let after = calculus.complement(&inserted, &self.all)?;
            missed.push(Fsa::concat([before, right, Fsa::any_string(context_brackets), left, after]));
        }
        calculus.complement(&Fsa::union(missed), &self.all)
    }
}
