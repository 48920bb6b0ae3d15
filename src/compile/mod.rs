//! The stages put together: partition rules with the lexicon, then the rewrite rules on the surface.

mod analyses;
mod compare;
mod lookahead;
mod pipeline;
mod surface;

pub use analyses::{Emitted, Purpose};
pub use compare::{Comparison, Row, compare, measure};
pub use pipeline::{Compiler, Rewrites};
pub use surface::{Surface, SurfaceWalk};
