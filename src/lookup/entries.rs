//! The entries of the lexicon, which lie beside the machine.
//!
//! A path says only which strings a morpheme has, and in which sublexicon: `ktb`, `c1vc2vc3` and `u`,
//! among the lexemes. If it named the lexeme too, no two stems could share their ends. A hash table of
//! *listings* leads from those strings to the entries that have them, each with the features of its
//! words. `docs/file-format.md` has the layout.

use super::Frozen;
use super::file::Section;
use super::layout::Words;
use crate::grammar::{FeatureSet, NOTHING, Script, Strings, Symbol};
use crate::text::printable;

/// Homographs have different ones. Entries that show nothing in a result have none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EntryId(pub u32);

/// FNV-1a on words. It is part of the file format.
pub fn hash(sublexicon: usize, key: &[Symbol]) -> u32 {
    key.iter().fold(0x811C_9DC5 ^ sublexicon as u32, |hash, symbol| (hash ^ symbol).wrapping_mul(0x0100_0193))
}

struct Listing<'a> {
    sublexicon: usize,
    /// The morpheme's strings, with [`NOTHING`] between them.
    key: Words<'a>,
    /// Pairs of a set of features and an entry.
    items: Words<'a>,
}

impl<'a> Listing<'a> {
    /// Takes the first listing off `words`.
    #[inline]
    fn take(words: &mut Words<'a>) -> Option<Self> {
        let head = words.take(3)?;
        let key = words.take(head.get(1) as usize)?;
        let items = words.take((head.get(2) as usize).checked_mul(2)?)?;
        Some(Self { sublexicon: head.get(0) as usize, key, items })
    }
}

pub struct StoredEntry<'a> {
    /// The features of the lemma's own stem.
    pub lemma_set: Words<'a>,
    pub weight: f32,
    /// Triples of a note's number and the two ends of its text.
    notes: Words<'a>,
    /// Pairs of a listing's place and a set of features.
    uses: Words<'a>,
    /// Empty if the lemma is only a note.
    lemma: Words<'a>,
}

/// One stem of a lexeme, or the form of another entry.
pub struct EntryUse {
    pub sublexicon: usize,
    pub forms: Strings,
    pub features: FeatureSet,
}

impl Frozen {
    /// The entries that have `key` in `sublexicon`, each with the number of its features.
    #[inline]
    pub(super) fn listed(&self, sublexicon: usize, key: &[Symbol]) -> impl Iterator<Item = (u32, EntryId)> {
        let table = self.words(Section::Listings);
        let bucket = hash(sublexicon, key).checked_rem(table.get(0)).unwrap_or(0);
        let mut rest = table.bounded(1 + bucket as usize);
        let is_wanted =
            |one: &Listing| one.sublexicon == sublexicon && one.key.iter().eq(key.iter().copied());
        let listing = std::iter::from_fn(|| Listing::take(&mut rest)).find(is_wanted);
        listing.map_or(Words::EMPTY, |one| one.items).groups().map(|[set, entry]| (set, EntryId(entry)))
    }

    #[inline]
    pub(super) fn entry_set(&self, number: u32) -> Words<'_> {
        let width = 4 * self.vocabulary().features.count();
        self.words(Section::EntrySets).part((number as usize).saturating_mul(width), width)
    }

    #[inline]
    pub(super) fn entry(&self, id: EntryId) -> StoredEntry<'_> {
        let mut record = self.words(Section::Entries).bounded(id.0 as usize);
        let head = record.take(4).unwrap_or(Words::EMPTY);
        let notes = record.take((head.get(1) as usize).saturating_mul(3)).unwrap_or(Words::EMPTY);
        let uses = record.take((head.get(2) as usize).saturating_mul(2)).unwrap_or(Words::EMPTY);
        StoredEntry {
            lemma_set: self.entry_set(head.get(0)),
            weight: f32::from_bits(head.get(3)),
            notes,
            uses,
            lemma: record,
        }
    }

    pub fn weight_of(&self, entries: &[EntryId]) -> f64 {
        entries.iter().map(|&entry| f64::from(self.entry(entry).weight)).product()
    }

    pub(super) fn all_entries(&self) -> impl Iterator<Item = EntryId> + use<> {
        (0..self.words(Section::Entries).record_count()).map(EntryId)
    }

    pub(super) fn sublexicon_of(&self, entry: &StoredEntry) -> Option<usize> {
        let [place, _] = entry.uses.groups().next()?;
        Some(self.words(Section::Listings).get(place as usize) as usize)
    }

    pub fn uses_of(&self, id: EntryId) -> Vec<EntryUse> {
        let read = |[place, set]: [u32; 2]| {
            let listing = Listing::take(&mut Words(self.words(Section::Listings).0.get(place as usize..)?))?;
            let key: Vec<Symbol> = listing.key.iter().collect();
            let forms = key.split(|&symbol| symbol == NOTHING).map(<[Symbol]>::to_vec).collect();
            let features = self.entry_set(set).to_set(self.vocabulary().features.count());
            Some(EntryUse { sublexicon: listing.sublexicon, forms, features })
        };
        self.entry(id).uses.groups().filter_map(read).collect()
    }

    /// The text of all notes, and whether it is free of control characters.
    fn note_text(&self) -> &(String, bool) {
        self.note_text.get_or_init(|| {
            let text = encoding_rs::UTF_8.decode_without_bom_handling(self.section(Section::NoteText)).0;
            let is_plain = printable(&text) == text;
            (text.into_owned(), is_plain)
        })
    }

    pub fn has_plain_notes(&self) -> bool {
        self.note_text().1
    }

    /// The texts that an entry has for the note with this number.
    #[inline]
    fn texts_of(&self, id: EntryId, wanted: usize) -> impl Iterator<Item = &str> {
        let (text, _) = self.note_text();
        let notes = self.entry(id).notes.groups().filter(move |[note, _, _]| *note as usize == wanted);
        notes.filter_map(|[_, start, end]| text.get(start as usize..end as usize))
    }

    /// Fills `texts` with those that `entries` have for the note with this number, each once.
    #[inline]
    pub fn find_notes<'a>(&'a self, entries: &[EntryId], note: usize, texts: &mut Vec<&'a str>) {
        texts.clear();
        for &entry in entries {
            for text in self.texts_of(entry, note) {
                if !texts.contains(&text) {
                    texts.push(text);
                }
            }
        }
    }

    /// The same as one text. Only a lemma has another script.
    pub fn note(&self, entries: &[EntryId], note: usize, script: Script) -> String {
        let mut texts = Vec::new();
        if script == Script::Native || Some(note) != self.lemma_note() {
            self.find_notes(entries, note, &mut texts);
            return texts.join("; ");
        }
        let romanised = |&entry: &EntryId| match Vec::from_iter(self.entry(entry).lemma.iter()) {
            form if form.is_empty() => self.in_script(&self.note(&[entry], note, Script::Native), script),
            form => self.written(&form, self.vocabulary().form_tape(), script),
        };
        entries.iter().map(romanised).filter(|text| !text.is_empty()).collect::<Vec<_>>().join("; ")
    }
}
