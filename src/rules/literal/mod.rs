//! The papers to the letter: the rules become an automaton of their own, and that is intersected with the lexicon.
//!
//! Both are over strings of tuples, in which the mark ℘ surrounds each partition. A morpheme ends in the
//! boundary ♭ and its features, a member of Φ. *ktab* of Kiraz (1997) is
//!
//! ```text
//!     ℘ k:c1:k:0 ℘ 0:v:0:a ℘ t:c2:t:0 ℘ a:v:0:a ℘ b:c3:b:0 ℘ ♭ [measure=p'al] ℘
//! ```
//!
//! Equations are his, unless another paper is named.
//!
//! | module | has |
//! | --- | --- |
//! | [`alphabet`], [`padded`] | the labels, and the rules over them |
//! | [`features`] | equations 20-22, which both constructions use |
//! | [`ekp`] | equations 8, 9, 11 and 23-28 |
//! | [`kk`] | section 7 of Kaplan and Kay (1994) |
//! | [`lexicon`] | equations 13-18 |

mod alphabet;
mod ekp;
mod features;
mod kk;
mod lexicon;
mod padded;

pub use self::lexicon::Lex;
pub use self::padded::PaddedRules;

use self::alphabet::{PartitionKind, TupleAlphabet};
use crate::automata::{Calculus, Fsa, Label, Outcome, State};
use crate::grammar::{Grammar, Pieces};
use crate::lexicon::Walker;

/// Whose construction compiles the rules.
#[derive(Clone, Copy)]
pub enum Paper {
    Kiraz,
    KaplanKay,
}

/// *Gram* of equation 18: the minimal automaton of the strings that the rules accept.
pub struct Gram {
    pub fsa: Fsa,
    alphabet: TupleAlphabet,
}

impl Gram {
    pub fn of(grammar: &Grammar, pieces: &Pieces, paper: Paper, calculus: &Calculus) -> Outcome<Self> {
        Self::new(PaddedRules::new(grammar, pieces, calculus)?, paper, calculus)
    }

    pub fn new(rules: PaddedRules, paper: Paper, calculus: &Calculus) -> Outcome<Self> {
        let fsa = match paper {
            Paper::Kiraz => ekp::gram(&rules, calculus)?,
            Paper::KaplanKay => kk::gram(&rules, calculus)?,
        };
        Ok(Self { fsa, alphabet: rules.alphabet })
    }

    /// The machine that every strategy ends with, before agreement.
    pub fn with_lexicon(&self, walker: &mut Walker) -> Outcome {
        let lexicon = Lex::new(self, walker)?;
        let words = lexicon.intersect(walker.calculus)?;
        lexicon.without_marks(&words, walker)
    }

    /// The same automaton with one label for each partition. A piece keeps its own, and the ends of
    /// morphemes follow in the order of [`Gram::kinds`].
    pub fn without_marks(&self, calculus: &Calculus) -> Outcome {
        let Self { fsa, alphabet } = self;
        let Some(start) = fsa.step(State::START, alphabet.mark()) else { return Ok(Fsa::nothing()) };
        let label = |partition| match partition {
            PartitionKind::Piece(piece) => piece,
            PartitionKind::End(phi) => Label::at(alphabet.centres.count()).plus(alphabet.kind_of(phi)),
        };
        calculus.minimal(&calculus.explore(start, |&state, moves| {
            let partitions = alphabet.partitions_after(state, fsa).into_iter();
            moves.extend(partitions.map(|(partition, target)| (label(partition), target)));
            Ok(fsa.is_final(state))
        })?)
    }

    /// For each member of Φ, the numbers of the rules' conditions that hold of it.
    pub fn kinds(&self) -> impl Iterator<Item = &Vec<u32>> {
        self.alphabet.kinds.iter()
    }
}
