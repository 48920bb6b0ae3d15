//! Partition rules and rewrite rules, with their names resolved and their variables expanded.

pub mod binding;
pub mod partition;
pub mod pattern;
pub mod pieces;
pub mod regular;
pub mod rewrite;
pub mod scope;
pub mod show;
pub mod variables;
