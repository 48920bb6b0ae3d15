//! Finding the entries of a path's morphemes. Homographs make several results of one path.

use super::bits::Block;
use super::extent::Extent;
use super::paths::Listed;
use super::{EntryId, Frozen};

/// An entry that has the strings of a morpheme.
#[derive(Clone, Copy)]
struct Homograph {
    /// That of its features, which rules most out.
    first_block: Block,
    set: u32,
    entry: EntryId,
}

/// Buffers that are used again for each stem.
#[derive(Default)]
pub struct Identifier {
    homographs: Vec<Homograph>,
    /// Those of each morpheme.
    morphemes: Vec<Extent>,
    candidates: Vec<EntryId>,
    /// The ways to choose an entry for each morpheme so far, as parts of the caller's list.
    pub choices: Vec<Extent>,
}

impl Identifier {
    /// Looks up the `morphemes` of the next paths.
    #[inline]
    pub fn begin(&mut self, morphemes: &[Listed], machine: &Frozen) {
        let sets = machine.sets();
        self.homographs.clear();
        self.morphemes.clear();
        for morpheme in morphemes {
            let start = self.homographs.len();
            let items = machine.listing(morpheme.fingerprint).items();
            self.homographs.extend(items.map(|(set, entry)| Homograph {
                first_block: sets.first_block(set),
                set,
                entry,
            }));
            self.homographs.last().inspect(|one| machine.prefetch_entry_place(one.entry));
            self.morphemes.push(Extent::since(start, &self.homographs));
        }
    }

    /// Adds to `entries` each way to choose them for a word with those morphemes and these `values`. `choices`
    /// then says where those are.
    #[inline]
    pub fn choose(&mut self, values: &[Block], machine: &Frozen, entries: &mut Vec<EntryId>) {
        self.choices.clear();
        self.choices.push(Extent::since(entries.len(), entries));
        let first_block = values[0];
        for morpheme in &self.morphemes {
            self.candidates.clear();
            for one in morpheme.of(&self.homographs) {
                if first_block & !one.first_block == 0
                    && machine.sets().get(one.set).has_all(values)
                    && !self.candidates.contains(&one.entry)
                {
                    self.candidates.push(one.entry);
                }
            }
            extend_choices(&mut self.choices, &self.candidates, entries, machine.limits.results);
        }
    }
}

/// Makes each of `choices` one for each of `candidates`. Just one more than `most` are kept.
#[inline]
fn extend_choices(
    choices: &mut Vec<Extent>,
    candidates: &[EntryId],
    entries: &mut Vec<EntryId>,
    most: usize,
) {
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
