#![allow(dead_code, unused_imports)]
mod automata;
mod error;
mod grammar;
mod limits;
mod syntax;
mod text;
pub use error::*;
pub use limits::*;
