//! Machines for other programs: transducers for foma and HFST, and drawings for Graphviz.

mod att;
mod att_side;
mod dot;
mod rules_alone;

pub use att::{Transducer, att};
pub use dot::rule_drawing;
pub use rules_alone::rules_alone;
