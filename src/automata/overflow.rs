//! Why a construction was given up.

use std::time::Duration;

use super::Fsa;
use crate::error::{Error, ErrorKind, Remedy};
use crate::limits::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overflow {
    States(usize),
    Time(Duration),
    Interrupted,
    /// A rewrite rule needs more auxiliary symbols than fit on one side of a pair.
    Markers,
    /// The conditions of a rewrite rule tell more kinds of words apart than this.
    Conditions(usize),
    /// The machine does not fit the fields of a compiled file.
    Format,
}

pub type Outcome<T = Fsa> = Result<T, Overflow>;

impl Overflow {
    /// The refusal, where `stage` completes "while …".
    pub fn during(self, stage: &str) -> Error {
        let refusal = |message: String| Error::new(ErrorKind::Limit, message);
        match self {
            Self::States(limit) => Error::past_limit(
                Limit::States(limit),
                format!("a machine grew past {limit} states while {stage}"),
            ),
            Self::Time(limit) => Error::past_limit(
                Limit::Time(limit),
                format!("{} seconds ran out while {stage}", limit.as_secs_f64()),
            ),
            Self::Interrupted => Error::new(ErrorKind::Interrupted, format!("interrupted while {stage}")),
            Self::Format => refusal(format!(
                "the grammar has more different outputs than a compiled file can hold, found while {stage}"
            )),
            Self::Conditions(limit) => refusal(format!(
                "the conditions tell more than {limit} kinds of words apart while {stage}; divide the rule"
            )),
            Self::Markers => refusal(format!("too many contexts overlap while {stage}; divide the rule"))
                .with_remedy(Remedy::UseGerdemann),
        }
    }
}
