//! Partition rules to a machine, by four strategies that give the same one.
//!
//! All start from the same [`Constraints`], and end with the minimal automaton over the pieces and
//! boundaries of a [`Walker`].

mod constraints;
mod duties;
mod ekp;
mod fast;
mod kk;
mod lefts;
mod marked;
mod sides;
mod spans;
mod table;

pub use constraints::Constraints;
pub use fast::{Engine, RuleState};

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
}

impl Strategy {
    /// Every strategy, the default first.
    pub const ALL: &[Self] = &[Self::Fast, Self::Ekp, Self::EkpStepwise, Self::Kk];

    /// The name that `--strategy` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fast => "fast",
            Self::Ekp => "ekp",
            Self::EkpStepwise => "ekp-stepwise",
            Self::Kk => "kk",
        }
    }

    /// The intersections and determinisations that Figure 4 of Kiraz (1997) predicts.
    pub(crate) fn predicted(self, constraints: &Constraints) -> Option<(usize, usize)> {
        let rules = constraints.all.len();
        let contexts: usize = constraints.all.iter().map(|one| one.contexts.len()).sum();
        match self {
            Self::Fast => None,
            Self::Ekp | Self::EkpStepwise => Some((1 + contexts, 1 + contexts)),
            Self::Kk => Some((rules.saturating_sub(1) + 3 * contexts, 8 * contexts)),
        }
    }

    pub(crate) fn compile(self, constraints: &Constraints, walker: &mut Walker) -> Outcome {
        walker.agreeing_last(|walker| match self {
            Self::Fast => fast::compile(constraints, walker),
            Self::Ekp => ekp::subtract_union(&marked::Marked::new(constraints, walker)?),
            Self::EkpStepwise => ekp::subtract_stepwise(&marked::Marked::new(constraints, walker)?),
            Self::Kk => kk::compile(&marked::Marked::new(constraints, walker)?),
        })
    }
}

#[cfg(test)]
mod tests;
