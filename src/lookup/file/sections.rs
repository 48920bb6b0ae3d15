//! The bytes of a compiled file, with views of its sections.
//!
//! Look-up reads some sections several times for each word. Slicing one anew takes 20 to 60 instructions.

use std::ops::Range;
use std::sync::Arc;

use self_cell::self_cell;

use super::bits::StoredRows;
use super::envelope::Section;
use super::layout::Graph;
use super::numbers::{Records, U32s};
use crate::lookup::Memory;

pub struct Views<'a> {
    pub all: [&'a [u8]; Section::COUNT],
    pub graph: Graph<'a>,
    pub sets: StoredRows<'a>,
    /// How many the listings have.
    pub buckets: u32,
}

self_cell!(
    /// The machine for guesses lies in the bytes of another.
    pub struct Sections {
        owner: Arc<Memory>,
        #[covariant]
        dependent: Views,
    }
);

impl Sections {
    /// The sections lie at these `places`, and a set is so many blocks wide as `width`.
    pub fn of(bytes: Arc<Memory>, places: &[Range<usize>; Section::COUNT], width: usize) -> Self {
        Self::new(bytes, |bytes| {
            let all = places.clone().map(|place| &bytes[place]);
            let words = |section: Section| U32s::of(all[section as usize]);
            Views {
                all,
                graph: Graph {
                    arcs: words(Section::Arcs).0.as_chunks().0,
                    states: words(Section::States),
                    outputs: words(Section::Outputs),
                },
                sets: StoredRows { blocks: all[Section::Sets as usize].as_chunks().0, width },
                buckets: Records(all[Section::Listings as usize]).count(),
            }
        })
    }
}
