//! Why there is no word.

use super::Derivation;
use crate::error::Remedy;

pub struct Reason {
    pub cause: String,
    pub remedy: Option<Remedy>,
    /// The derivation that comes nearest.
    pub attempt: Option<Derivation>,
    /// That breaks rules at several places, or needs one that is meant for other features.
    pub(super) is_far_fetched: bool,
}

impl Reason {
    pub fn of(cause: String) -> Self {
        Self { cause, remedy: None, attempt: None, is_far_fetched: false }
    }
}
