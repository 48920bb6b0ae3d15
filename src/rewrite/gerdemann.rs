//! Gerdemann's construction kit: a derivation is one flat string, and each thing that a rule asks
//! for is a language of such strings to take away.
//!
//! A flat string is `(copy | OPENᵢ pair* CLOSE)*`. As both sides are in it, a constraint can speak
//! of the input and the output at once, and no composition is needed.

use super::batch::{Batch, Caveat, Part};
use super::optimality;
use crate::automata::{Arc, EPSILON, Fsa, Interner, Label, Outcome, input_of, output_of, pair};
use crate::grammar::{BOUNDARY, Constraint, Length};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Cell {
    /// A symbol outside any application, as a pair.
    Copy(Label),
    Open(usize),
    Pair(Label),
    Close,
    /// An offence against a violable constraint.
    Star,
}

impl Cell {
    pub fn pair(self) -> Label {
        if let Self::Copy(pair) | Self::Pair(pair) = self { pair } else { EPSILON }
    }

    /// The symbol that it writes, if that is no boundary.
    pub fn written(self) -> Label {
        if output_of(self.pair()) == BOUNDARY { EPSILON } else { output_of(self.pair()) }
    }
}

pub fn compile(batch: &Batch, caveats: &mut Vec<Caveat>) -> Outcome {
    let calculus = batch.calculus;
    let rule = batch.rule;
    let flat = Flat::new(batch);
    let mut candidates = flat.all.clone();
    let mut forbid =
        |strings: Outcome| calculus.difference(&candidates, &strings?).map(|left| candidates = left);
    for (i, part) in batch.parts.iter().enumerate() {
        forbid(flat.out_of_left_context(i, part))?;
        forbid(flat.out_of_right_context(i, part))?;
    }
    if rule.once {
        forbid(Ok(Fsa::concat([flat.anything(), flat.insertion(), flat.insertion(), flat.anything()])))?;
    }
    for part in &batch.parts {
        if !rule.optional {
            forbid(flat.left_alone(part))?;
        }
        if !rule.optional && part.inserts() {
            forbid(flat.not_inserted(part))?;
        }
        if rule.leftmost {
            forbid(flat.starts_earlier(part))?;
        }
        match rule.length {
            Some(Length::Longest) => forbid(flat.runs_longer(part))?,
            Some(Length::Shortest) => forbid(flat.ends_sooner(part))?,
            None => {}
        }
    }
    for (rank, constraint) in rule.constraints.iter().enumerate() {
        let holding = |pattern| batch.regular.holding(pattern).map(|words| flat.as_written(&words));
        candidates = match constraint {
            Constraint::Require(pattern) => calculus.intersect(&candidates, &holding(pattern)?)?,
            Constraint::Forbid(pattern) => calculus.difference(&candidates, &holding(pattern)?)?,
            Constraint::Worsen(worsener) => optimality::worsen(&flat, &candidates, worsener)?,
            Constraint::Avoid { offence, permutations } => {
                let (best, is_exact) = optimality::avoid(&flat, &candidates, offence, *permutations)?;
                if !is_exact {
                    caveats.push(Caveat::Inexact(rank));
                }
                best
            }
        };
    }
    Ok(candidates.relabel(|label| [flat.cell(label).pair()]))
}

pub struct Flat<'a> {
    pub batch: &'a Batch<'a>,
    /// Cell `n` has the label `n + 1`.
    cells: Interner<Cell>,
    /// Every flat string, with no regard to contexts.
    all: Fsa,
}

impl<'a> Flat<'a> {
    fn new(batch: &'a Batch<'a>) -> Self {
        let mut cells = Interner::starting_with(Cell::Star);
        let mut label = |cell| Label::FIRST.plus(cells.intern(cell));
        let mut segments =
            vec![Fsa::one_of(batch.alphabet.iter().map(|&symbol| label(Cell::Copy(pair(symbol, symbol)))))];
        for (i, part) in batch.parts.iter().enumerate() {
            let [open, close] = [Cell::Open(i), Cell::Close].map(|cell| Fsa::string(&[label(cell)]));
            segments.push(Fsa::concat([open, part.centre.relabel(|pair| [label(Cell::Pair(pair))]), close]));
        }
        Self { batch, cells, all: Fsa::union(segments).star() }
    }

    pub fn cell(&self, label: Label) -> Cell {
        self.cells[label.position() as u32]
    }

    pub fn labels(&self, test: impl Fn(Cell) -> bool) -> Vec<Label> {
        Label::FIRST
            .onwards()
            .zip(self.cells.iter())
            .filter(|(_, cell)| test(**cell))
            .map(|(label, _)| label)
            .collect()
    }

    fn one(&self, test: impl Fn(Cell) -> bool) -> Fsa {
        Fsa::one_of(self.labels(test))
    }

    pub fn anything(&self) -> Fsa {
        Fsa::any_string(self.labels(|_| true))
    }

    /// The flat strings of which `dfa` accepts what `seen` shows.
    pub fn seen_as(&self, dfa: &Fsa, seen: impl Fn(Cell) -> Label) -> Fsa {
        dfa.rebuild(|state, arcs| {
            for (label, shown) in Label::FIRST.onwards().zip(self.cells.iter().map(|&cell| seen(cell))) {
                let target = if shown == EPSILON { Some(state) } else { dfa.step(state, shown) };
                arcs.extend(target.map(|target| Arc { label, target }));
            }
        })
    }

    fn on_input(&self, dfa: &Fsa) -> Fsa {
        self.seen_as(dfa, |cell| input_of(cell.pair()))
    }

    /// Constraints look across boundaries.
    pub fn as_written(&self, dfa: &Fsa) -> Fsa {
        self.seen_as(dfa, Cell::written)
    }

    fn on_output(&self, dfa: &Fsa) -> Fsa {
        self.seen_as(dfa, |cell| output_of(cell.pair()))
    }

    fn left(&self, part: &Part) -> Fsa {
        if self.batch.simultaneous { self.on_input(&part.left) } else { self.on_output(&part.left) }
    }

    /// The beginnings that end between two segments, in the part's left context.
    fn up_to_match(&self, part: &Part) -> Outcome {
        self.batch.calculus.intersect(&self.all, &self.left(part))
    }

    fn not(&self, fsa: &Fsa) -> Outcome {
        self.batch.calculus.complement(fsa, &self.labels(|_| true))
    }

    fn copy(&self) -> Fsa {
        self.one(|cell| matches!(cell, Cell::Copy(_)))
    }

    fn open(&self) -> Fsa {
        self.one(|cell| matches!(cell, Cell::Open(_)))
    }

    fn pairs(&self) -> Fsa {
        Fsa::any_string(self.labels(|cell| matches!(cell, Cell::Pair(_))))
    }

    /// Pairs of which at least one reads a symbol.
    fn reading_pairs(&self) -> Fsa {
        let reading = self.one(|cell| matches!(cell, Cell::Pair(pair) if input_of(pair) != EPSILON));
        Fsa::concat([self.pairs(), reading, self.pairs()])
    }

    pub fn close(&self) -> Fsa {
        self.one(|cell| cell == Cell::Close)
    }

    pub fn insertion(&self) -> Fsa {
        let inserted = Fsa::any_string(
            self.labels(|cell| matches!(cell, Cell::Pair(pair) if input_of(pair) == EPSILON)),
        );
        Fsa::concat([self.open(), inserted, self.close()])
    }

    fn out_of_left_context(&self, i: usize, part: &Part) -> Outcome {
        Ok(Fsa::concat([
            self.not(&self.left(part))?,
            self.one(|cell| cell == Cell::Open(i)),
            self.anything(),
        ]))
    }

    fn out_of_right_context(&self, i: usize, part: &Part) -> Outcome {
        let application = Fsa::concat([self.one(|cell| cell == Cell::Open(i)), self.pairs(), self.close()]);
        Ok(Fsa::concat([self.anything(), application, self.not(&self.on_input(&part.right))?]))
    }

    /// The strings with a match of `part` in its contexts, where the match has this `shape`.
    fn with_match(&self, part: &Part, shape: &[Fsa]) -> Outcome {
        let matched = self.batch.calculus.intersect(&Fsa::concat(shape), &self.on_input(&part.domain))?;
        Ok(Fsa::concat([self.up_to_match(part)?, matched, self.on_input(&part.right)]))
    }

    /// A match starts at a copied symbol. In a simultaneous rule, all of it is copied.
    fn left_alone(&self, part: &Part) -> Outcome {
        self.with_match(
            part,
            &[self.copy(), if self.batch.simultaneous { self.copy().star() } else { self.anything() }],
        )
    }

    /// A gap in the contexts of an insertion has none.
    fn not_inserted(&self, part: &Part) -> Outcome {
        let calculus = self.batch.calculus;
        let mut before = self.up_to_match(part)?;
        if self.batch.rule.once {
            before = calculus.difference(&before, &Fsa::concat([self.anything(), self.insertion()]))?;
        }
        let after = calculus
            .difference(&self.on_input(&part.right), &Fsa::concat([self.insertion(), self.anything()]))?;
        Ok(Fsa::concat([before, after]))
    }

    /// A match starts at a copied symbol and runs into an application.
    fn starts_earlier(&self, part: &Part) -> Outcome {
        self.with_match(part, &[self.copy(), self.anything(), self.reading_pairs(), self.anything()])
    }

    /// A match starts with an application and goes on after it.
    fn runs_longer(&self, part: &Part) -> Outcome {
        let reading = self.one(|cell| input_of(cell.pair()) != EPSILON);
        self.with_match(
            part,
            &[self.open(), self.reading_pairs(), self.close(), self.anything(), reading, self.anything()],
        )
    }

    /// A match starts with an application and ends inside it.
    fn ends_sooner(&self, part: &Part) -> Outcome {
        let calculus = self.batch.calculus;
        let matched = calculus
            .intersect(&Fsa::concat([self.open(), self.reading_pairs()]), &self.on_input(&part.domain))?;
        let rest = calculus
            .intersect(&Fsa::concat([self.reading_pairs(), self.anything()]), &self.on_input(&part.right))?;
        Ok(Fsa::concat([self.up_to_match(part)?, matched, rest]))
    }
}
