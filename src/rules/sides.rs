//! The sides of contexts as automata over padded tuples: EKP, equation 2.

use rustc_hash::FxHashMap;

use crate::automata::{Arc, Calculus, Fsa, Interner, Label, Outcome};
use crate::grammar::{MORPHEME_EDGE, NOTHING, Pattern, Pieces, Regular, Symbol, Tuple, View};

/// Each side is a minimal automaton over tuples and [`MORPHEME_EDGE`]. A left side accepts the
/// whole word up to the centre, and a right side the whole word after it.
#[derive(Default)]
pub struct Sides {
    /// EKP's π. Tuple `n` has the label `n + 1`.
    pub tuples: Vec<Tuple>,
    pub lefts: Interner<Fsa>,
    pub rights: Interner<Fsa>,
    known: FxHashMap<(bool, Vec<View>), u32>,
}

impl Sides {
    pub fn new(pieces: &Pieces) -> Self {
        let mut tuples: Vec<Tuple> = pieces.labels().flat_map(|piece| pieces.centre(piece).clone()).collect();
        tuples.sort();
        tuples.dedup();
        Self { tuples, ..Self::default() }
    }

    /// A piece as a string of tuples.
    pub fn spell(&self, piece: &[Tuple]) -> Vec<Label> {
        piece.iter().map(|tuple| self.tuples.partition_point(|known| known < tuple) as Label + 1).collect()
    }

    /// The number of the side on which all of `views` hold.
    pub fn side(&mut self, is_left: bool, views: &[View], calculus: &Calculus) -> Outcome<u32> {
        let key = (is_left, views.to_vec());
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let anywhere = View { tape: None, pattern: Pattern::EMPTY };
        let (first, others) = views.split_first().unwrap_or((&anywhere, &[]));
        let others = others.iter().map(|view| self.view(is_left, view, calculus));
        let side = calculus.intersect_all(self.view(is_left, first, calculus)?, others)?;
        let number = if is_left { self.lefts.intern(side) } else { self.rights.intern(side) };
        self.known.insert(key, number);
        Ok(number)
    }

    fn view(&self, is_left: bool, view: &View, calculus: &Calculus) -> Outcome {
        let whole = |alphabet: &[Label]| {
            let regular = Regular { calculus, alphabet, tuples: &self.tuples };
            if is_left { regular.before(&view.pattern) } else { regular.after(&view.pattern) }
        };
        let Some(tape) = view.tape else {
            return whole(&(1..=self.tuples.len() as Label).collect::<Vec<_>>());
        };
        let mut symbols: Vec<Symbol> =
            self.tuples.iter().map(|tuple| tuple[tape]).filter(|&s| s != NOTHING).collect();
        symbols.sort_unstable();
        symbols.dedup();
        // Intro{0} on this tape, with anything on the others.
        let on_tape = whole(&symbols)?;
        let read =
            (1..).zip(self.tuples.iter().map(|tuple| tuple[tape])).chain([(MORPHEME_EDGE, MORPHEME_EDGE)]);
        calculus.minimal(&on_tape.rebuild(|state, arcs| {
            for (label, symbol) in read.clone() {
                let target = if symbol == NOTHING { Some(state) } else { on_tape.step(state, symbol) };
                arcs.extend(target.map(|target| Arc { label, target }));
            }
        }))
    }
}
