//! Small containers that keep look-up within the processor's cache.

pub mod extent;
pub mod fingerprint_map;
pub mod room;
