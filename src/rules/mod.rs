//! Partition rules to a machine, by six strategies that give the same one.
//!
//! All end with the minimal automaton over the pieces and boundaries of a [`Walker`]. Four start from the
//! same [`Constraints`] and from the lexicon. The two in [`literal`] compile the rules alone first.

mod constraints;
mod ekp;
mod fast;
mod kk;
mod literal;
mod marked;
mod sides;
mod spans;

pub use constraints::Constraints;
pub use fast::{Engine, RuleState};
pub use literal::{Gram, Lex, PaddedRules, Paper};

use crate::automata::Outcome;
use crate::lexicon::Walker;

/// How partition rules are compiled. The result is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// Walks the lexicon and the rules together.
    #[default]
    Fast,
    /// Grimley-Evans, Kiraz and Pulman (1996): subtracts the union of all that the rules forbid.
    Ekp,
    /// The same, subtracting term by term.
    EkpStepwise,
    /// Kaplan and Kay (1994): intersects what each rule allows.
    Kk,
    /// Kiraz (1997) to the letter: compiles the rules alone by subtraction, and then intersects them with the
    /// lexicon. Only small grammars stay within the limits.
    EkpLiteral,
    /// The same order of work, with the construction of Kaplan and Kay.
    KkLiteral,
}

impl Strategy {
    /// The strategies that can compile a whole language, the default first.
    pub const ALL: &[Self] = &[Self::Fast, Self::Ekp, Self::EkpStepwise, Self::Kk];

    /// Those that follow their papers to the letter.
    pub const LITERAL: &[Self] = &[Self::EkpLiteral, Self::KkLiteral];

    /// Its name, such as `ekp-stepwise`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fast => "fast",
            Self::Ekp => "ekp",
            Self::EkpStepwise => "ekp-stepwise",
            Self::Kk => "kk",
            Self::EkpLiteral => "ekp-literal",
            Self::KkLiteral => "kk-literal",
        }
    }

    /// The one that it follows to the letter, if any.
    pub(crate) fn paper(self) -> Option<Paper> {
        match self {
            Self::Fast | Self::Ekp | Self::EkpStepwise | Self::Kk => None,
            Self::EkpLiteral => Some(Paper::Kiraz),
            Self::KkLiteral => Some(Paper::KaplanKay),
        }
    }

    pub(crate) fn compile(self, constraints: &Constraints, walker: &mut Walker) -> Outcome {
        let literally = |paper, walker: &mut Walker| {
            Gram::of(walker.grammar, walker.pieces, paper, walker.calculus)?.with_lexicon(walker)
        };
        walker.agreeing_last(|walker| match self {
            Self::Fast => fast::compile(constraints, walker),
            Self::Ekp => ekp::subtract_union(&marked::Marked::new(constraints, walker)?),
            Self::EkpStepwise => ekp::subtract_stepwise(&marked::Marked::new(constraints, walker)?),
            Self::Kk => kk::compile(&marked::Marked::new(constraints, walker)?),
            Self::EkpLiteral => literally(Paper::Kiraz, walker),
            Self::KkLiteral => literally(Paper::KaplanKay, walker),
        })
    }
}

#[cfg(test)]
mod tests;
