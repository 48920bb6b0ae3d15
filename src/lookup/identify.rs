//! Finding the entries of a path's morphemes. Homographs make several results of one path.

use super::bits::Block;
use super::entries::StoredListing;
use super::extent::Extent;
use super::paths::Listed;
use super::{EntryId, Frozen};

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
            Self::Several(morphemes) => match only_choice(morphemes, values, machine, entries) {
                Some(only) => choices.push(only),
                None => *choices = choose_for_several(morphemes, values, machine, entries),
            },
        }
    }
}

/// `None` if one of `morphemes` has several entries that fit. Most have none or one, and then need no lists.
#[inline(never)]
fn only_choice(
    morphemes: &[Listed],
    values: &[Block],
    machine: &Frozen,
    entries: &mut Vec<EntryId>,
) -> Option<Extent> {
    let start = entries.len();
    for morpheme in morphemes {
        let before = entries.len();
        machine.listing(morpheme.fingerprint).add_fitting(values, machine, entries);
        if entries.len() > before + 1 {
            entries.truncate(start);
            return None;
        }
    }
    Some(Extent::since(start, entries))
}

/// Just one more are made than the limit on results allows.
#[inline(never)]
fn choose_for_several(
    morphemes: &[Listed],
    values: &[Block],
    machine: &Frozen,
    entries: &mut Vec<EntryId>,
) -> Vec<Extent> {
    let mut choices = vec![Extent::default()];
    let mut candidates = Vec::new();
    for morpheme in morphemes {
        candidates.clear();
        machine.listing(morpheme.fingerprint).add_fitting(values, machine, &mut candidates);
        if candidates.is_empty() {
            continue;
        }
        let pairs = choices.iter().flat_map(|&choice| candidates.iter().map(move |&entry| (choice, entry)));
        let longer = pairs.take(machine.limits.results.saturating_add(1)).map(|(choice, entry)| {
            let start = entries.len();
            entries.extend_from_within(choice.range());
            entries.push(entry);
            Extent::since(start, entries)
        });
        choices = longer.collect();
    }
    choices
}
