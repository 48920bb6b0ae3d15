//! Finding the entries of a path's morphemes. Homographs make several results of one path.

use super::paths::Listed;
use crate::lookup::containers::extent::Extent;
use crate::lookup::entries::StoredListing;
use crate::lookup::file::bits::Block;
use crate::lookup::{EntryId, Frozen};

/// The listings of one stem's morphemes.
#[derive(Clone, Copy)]
pub enum Listings<'a> {
    /// The usual case, which needs no lists.
    AtMostOne(StoredListing<'a>),
    Several(&'a [Listed]),
}

impl<'a> Listings<'a> {
    #[inline]
    pub fn of(morphemes: &'a [Listed], machine: &'a Frozen) -> Self {
        match morphemes {
            [] => Self::AtMostOne(StoredListing::EMPTY),
            [only] => Self::AtMostOne(machine.listing(only.fingerprint)),
            _ => Self::Several(morphemes),
        }
    }

    /// Adds to `entries` each way to choose them for a word with these `values`, and fills `choices` with
    /// their places.
    #[inline]
    pub fn choose(
        self,
        values: &[Block],
        machine: &Frozen,
        entries: &mut Vec<EntryId>,
        choices: &mut Vec<Extent>,
    ) {
        choices.clear();
        match self {
            Self::AtMostOne(listing) => {
                let first = entries.len();
                listing.add_fitting(values, machine, entries);
                if entries.len() == first {
                    choices.push(Extent::default());
                }
                for start in first as u32..entries.len() as u32 {
                    choices.push(Extent { start, end: start + 1 });
                }
            }
            Self::Several(morphemes) => choose_for_several(morphemes, values, machine, entries, choices),
        }
    }
}

/// Each morpheme multiplies the `choices` by its entries. Just one more are made than the limit on results allows.
#[inline(never)]
fn choose_for_several(
    morphemes: &[Listed],
    values: &[Block],
    machine: &Frozen,
    entries: &mut Vec<EntryId>,
    choices: &mut Vec<Extent>,
) {
    choices.push(Extent::default());
    for morpheme in morphemes {
        let first = entries.len();
        machine.listing(morpheme.fingerprint).add_fitting(values, machine, entries);
        let candidates = entries.len() - first;
        if candidates == 0 {
            continue;
        }
        let shorter = choices.len();
        let longer = shorter.saturating_mul(candidates).min(machine.limits.results.saturating_add(1));
        for number in 0..longer {
            let start = entries.len();
            entries.extend_from_within(choices[number / candidates].range());
            entries.push(entries[first + number % candidates]);
            choices.push(Extent::since(start, entries));
        }
        choices.drain(..shorter);
    }
}
