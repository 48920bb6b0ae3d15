//! The sides of contexts as automata over padded tuples: EKP, equation 2.

use rustc_hash::FxHashMap;

use crate::automata::{Arc, Calculus, Fsa, Interner, Label, Outcome, SliceInterner};
use crate::grammar::{MORPHEME_EDGE, NOTHING, Pattern, Pieces, Regular, Tuple, View};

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
        piece
            .iter()
            .map(|tuple| Label::of_position(self.tuples.partition_point(|known| known < tuple)))
            .collect()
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

    /// A view is compiled over what it can tell apart, and then made to read tuples.
    fn view(&self, is_left: bool, view: &View, calculus: &Calculus) -> Outcome {
        let mut kinds = SliceInterner::default();
        let mut examples = Vec::new();
        let mut answers = Vec::new();
        let tested = tuple_tests(&view.pattern);
        let see = |tuple: &Tuple| match view.tape {
            Some(tape) => tuple[tape],
            None => {
                answers.clear();
                answers.extend(tested.iter().map(|test| u32::from(test.fits(tuple))));
                let kind = kinds.intern(&answers);
                if kind as usize == examples.len() {
                    examples.push(tuple.clone());
                }
                Label::FIRST.plus(kind)
            }
        };
        let seen: Vec<Label> = self.tuples.iter().map(see).collect();
        let mut alphabet = Vec::from_iter(seen.iter().copied().filter(|&label| label != NOTHING));
        alphabet.sort_unstable();
        alphabet.dedup();
        let regular = Regular { calculus, alphabet: &alphabet, tuples: &examples };
        let side = if is_left { regular.before(&view.pattern)? } else { regular.after(&view.pattern)? };
        // A tuple with 0 on the view's tape is passed over: Intro{0}.
        let read = Label::FIRST.onwards().zip(seen).chain([(MORPHEME_EDGE, MORPHEME_EDGE)]);
        Ok(side.rebuild(|state, arcs| {
            for (label, seen) in read.clone() {
                let target = if seen == NOTHING { Some(state) } else { side.step(state, seen) };
                arcs.extend(target.map(|target| Arc { label, target }));
            }
        }))
    }
}

fn tuple_tests(pattern: &Pattern) -> Vec<&Pattern> {
    if let Pattern::Tuple(_) = pattern {
        vec![pattern]
    } else {
        pattern.parts().into_iter().flat_map(tuple_tests).collect()
    }
}
