//! The compiled file: its envelope, and views of its sections. `docs/file-format.md` describes it.

pub mod bits;
pub mod contexts;
pub mod emitted;
pub mod envelope;
pub mod fingerprints;
pub mod header;
pub mod layout;
pub mod memory;
pub mod numbers;
pub mod sections;
pub mod sources;
