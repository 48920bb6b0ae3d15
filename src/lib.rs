#![allow(dead_code, unused_imports)]
mod automata;
mod error;
mod grammar;
mod lexicon;
mod limits;
mod rewrite;
mod rules;
mod compile;
mod interpreter;
mod lookup;
mod syntax;
mod text;
pub use error::*;
pub use limits::*;
