//! The stages put together: partition rules with the lexicon, then the rewrite rules on the surface.

mod compare;
mod holding;
mod lookahead;
mod measure;
mod pipeline;
mod precomposing;
mod profiles;
mod rewrites;
mod rewriting;
mod surface;

pub use compare::{Comparison, compare};
pub use measure::{Measurement, Operations, Phase, Size, measure_construction, measure_strategy};
pub use pipeline::{Compiler, Rules};
pub use profiles::profiles;
pub use rewrites::Rewrites;
pub use rewriting::cascade_input;
pub use surface::{Purpose, Surface, said_by};
