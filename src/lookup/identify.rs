//! Finding the entries of a path's morphemes. Homographs make several results of one path.

use super::bits::Block;
use super::extent::Extent;
use super::paths::Listed;
use super::{EntryId, Frozen};

/// Buffers that are used again for each path.
#[derive(Default)]
pub struct Identifier {
    candidates: Vec<EntryId>,
    /// The ways to choose an entry for each morpheme so far, as parts of the caller's list.
    pub choices: Vec<Extent>,
}

impl Identifier {
    /// Adds to `entries` each way to choose them for the `morphemes` of a word with these `values`. `choices`
    /// then says where those are.
    #[inline]
    pub fn choose(
        &mut self,
        morphemes: &[Listed],
        values: &[Block],
        machine: &Frozen,
        entries: &mut Vec<EntryId>,
    ) {
        let sets = machine.sets();
        self.choices.clear();
        self.choices.push(Extent::since(entries.len(), entries));
        for morpheme in morphemes {
            self.candidates.clear();
            for (set, entry) in machine.listing(morpheme.fingerprint).items() {
                if sets.get(set).has_all(values) && !self.candidates.contains(&entry) {
                    self.candidates.push(entry);
                }
            }
            extend_choices(&mut self.choices, &self.candidates, entries, machine.limits.results);
        }
    }
}

/// Makes each of `choices` one for each of `candidates`. Just one more than `most` are kept.
#[inline]
fn extend_choices(choices: &mut Vec<Extent>, candidates: &[EntryId], entries: &mut Vec<EntryId>, most: usize) {
    match (&mut choices[..], candidates) {
        (_, []) => return,
        // The usual case: the one choice stands last, and can grow in place.
        ([only], &[candidate]) if only.end as usize == entries.len() => {
            entries.push(candidate);
            only.end += 1;
            return;
        }
        _ => {}
    }
    let count = choices.len();
    for at in 0..count {
        for &candidate in candidates {
            if choices.len() - count <= most {
                let start = entries.len();
                entries.extend_from_within(choices[at].range());
                entries.push(candidate);
                choices.push(Extent::since(start, entries));
            }
        }
    }
    choices.drain(..count);
}
