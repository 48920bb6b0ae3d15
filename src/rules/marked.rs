//! Strings of padded tuples with partition marks, on which `ekp` and `kk` both work.
//!
//! A morpheme is `ω d₁ ω d₂ ω … ω`, between two boundaries Φ. Labels are the tuples, then ω, then
//! one for each set of conditions that a boundary can make true, then the lexicon's own boundaries.
//! A rule is compiled over one label for each group that it cannot tell apart.

use super::Constraints;
use super::constraints::Constraint;
use crate::automata::{Arc, Calculus, Fsa, Interner, Label, Outcome, State};
use crate::grammar::MORPHEME_EDGE;
use crate::lexicon::Walker;

pub struct Marked<'a> {
    pub calculus: &'a Calculus,
    /// Centers ∩ Lexicon: Kiraz, equations 18 and 20. The rules alone would need a state for every
    /// set of conditions still open, so the lexicon comes first.
    pub centres: Fsa,
    pub omega: Label,
    constraints: &'a Constraints,
    /// Each piece as a string of tuples.
    spelt: Interner<Vec<Label>>,
    truths: Interner<Vec<u32>>,
    /// For each of the lexicon's boundaries, its set in `truths`.
    truths_of: Vec<u32>,
}

/// One constraint over its own small alphabet.
pub struct Rule {
    pub restricts: bool,
    /// From an ω to an ω. The empty span is one ω.
    pub spans: Fsa,
    /// Whole left and right sides without ω, the features folded into the right one.
    pub contexts: Vec<(Fsa, Fsa)>,
    /// The labels that stand for groups. ω is not among them.
    pub alphabet: Vec<Label>,
    /// For each label, the one that stands for it.
    pub groups: Vec<Label>,
    /// This label and all above it are unused.
    pub spare: Label,
}

impl<'a> Marked<'a> {
    pub fn new<'b: 'a>(constraints: &'a Constraints, walker: &mut Walker<'b>) -> Outcome<Self> {
        let lexicon = walker.machine()?;
        let (mut spelt, mut truths) = (Interner::starting_with(Vec::new()), Interner::default());
        for piece in walker.pieces.labels() {
            spelt.intern(constraints.sides.spell(walker.pieces.centre(piece)));
        }
        let truths_of =
            walker.boundaries.iter().map(|boundary| truths.intern(boundary.truths.clone())).collect();
        let (calculus, omega) = (walker.calculus, constraints.sides.tuples.len() as Label + 1);
        let mut marked =
            Self { calculus, centres: Fsa::nothing(), omega, constraints, spelt, truths, truths_of };
        marked.centres = calculus.minimal(&marked.with_marks(&lexicon, |state| lexicon.is_final(state)))?;
        Ok(marked)
    }

    fn first_boundary(&self) -> Label {
        self.omega + 1 + self.truths.count() as Label
    }

    /// Every label that a rule can see.
    fn alphabet(&self) -> std::ops::Range<Label> {
        1..self.first_boundary()
    }

    /// Spells out the pieces of `fsa`. An ω follows each label, but for one that ends the word.
    fn with_marks(&self, fsa: &Fsa, ends_word: impl Fn(State) -> bool) -> Fsa {
        let (mut builder, count) = (fsa.states_only(), fsa.state_count() as State);
        for state in fsa.states() {
            let before = builder.add_state();
            builder.add_arc(before, self.omega, state);
        }
        for (source, Arc { label, target }) in fsa.all_arcs() {
            let target = if ends_word(target) { target } else { count + target };
            match label.checked_sub(self.spelt.count() as Label) {
                Some(boundary) => builder.add_arc(source, self.first_boundary() + boundary, target),
                None => builder.add_path(source, &self.spelt[label], target),
            }
        }
        builder.finish()
    }

    /// The way back: what stands between two ω becomes one piece again.
    pub fn without_marks(&self, fsa: &Fsa) -> Outcome {
        self.calculus.minimal(&self.calculus.explore(0, |&start, moves| {
            let mut paths = vec![(start, Vec::new())];
            while let Some((state, tuples)) = paths.pop() {
                for &Arc { label, target } in fsa.arcs(state) {
                    if let Some(boundary) = label.checked_sub(self.first_boundary()) {
                        moves.push((
                            self.spelt.count() as Label + boundary,
                            fsa.step(target, self.omega).unwrap_or(target),
                        ));
                    } else if label == self.omega {
                        moves.extend(self.spelt.find(&tuples).map(|piece| (piece, target)));
                    } else {
                        paths.push((target, [&tuples[..], &[label]].concat()));
                    }
                }
            }
            Ok(fsa.is_final(start))
        })?)
    }

    pub fn rules(&self) -> impl Iterator<Item = Outcome<Rule>> {
        self.constraints.all.iter().map(|constraint| self.rule(constraint))
    }

    fn rule(&self, constraint: &Constraint) -> Outcome<Rule> {
        let (calculus, sides, omega) = (self.calculus.aside(), &self.constraints.sides, self.omega);
        let spans = Fsa::concat([Fsa::string(&[omega]), self.with_marks(&constraint.spans, |_| false)]);
        let spans = calculus.minimal(&spans)?;
        let settings = constraint.contexts.iter();
        let machines = settings
            .clone()
            .flat_map(|one| [&sides.lefts[one.left], &sides.rights[one.right]])
            .chain([&spans]);
        let holds =
            |label: Label, condition| self.constraints.holds(condition, &self.truths[label - omega - 1]);
        let behaviour = |label: Label| -> Vec<Option<State>> {
            if label > omega {
                return settings
                    .clone()
                    .map(|one| one.condition.filter(|&asked| holds(label, asked)))
                    .collect();
            }
            machines.clone().flat_map(|fsa| fsa.states().map(move |state| fsa.step(state, label))).collect()
        };
        let mut firsts = rustc_hash::FxHashMap::default();
        let group = |label: Label| *firsts.entry((label.cmp(&omega), behaviour(label))).or_insert(label);
        let mut groups: Vec<Label> = [0].into_iter().chain(self.alphabet().map(group)).collect();
        self.truths_of.iter().for_each(|truths| groups.push(groups[(omega + 1 + truths) as usize]));
        let alphabet: Vec<Label> =
            self.alphabet().filter(|&label| groups[label as usize] == label && label != omega).collect();
        let (tuples, boundaries) = alphabet.split_at(alphabet.partition_point(|&label| label < omega));
        let grouped = |fsa: &Fsa| {
            fsa.relabel(|label| match label {
                MORPHEME_EDGE => boundaries.to_vec(),
                _ => Vec::from_iter((groups[label as usize] == label).then_some(label)),
            })
        };
        let mut contexts = Vec::new();
        for one in settings.clone() {
            let mut right = grouped(&sides.rights[one.right]);
            // Kiraz, equation 22: the next Φ carries the rule's features.
            if let Some(asked) = one.condition {
                let carrying = Fsa::one_of(boundaries.iter().copied().filter(|&label| holds(label, asked)));
                let folded = [Fsa::any_string(tuples.to_vec()), carrying, Fsa::any_string(alphabet.clone())];
                right = calculus.intersect(&right, &Fsa::concat(folded))?;
            }
            contexts.push((grouped(&sides.lefts[one.left]), right));
        }
        let (spans, spare) = (grouped(&spans), self.first_boundary());
        Ok(Rule { restricts: constraint.restricts, spans, contexts, alphabet, groups, spare })
    }
}
