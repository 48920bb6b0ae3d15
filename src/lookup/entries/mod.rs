//! The entries of the lexicon, which lie beside the machine.
//!
//! A path says only which strings a morpheme has, and in which sublexicon: `ktb`, `c1vc2vc3` and `u`,
//! among the lexemes. If it named the lexeme too, no two stems could share their ends. A hash table of
//! *listings* leads from those strings to the entries that have them, each with the features of its
//! words. `docs/file-format.md` has the layout.

pub mod lemmas;
pub mod own_lemmas;
pub mod remembered_lemmas;
pub mod stored_lemmas;

use prefetch_index::prefetch_index;

use super::Frozen;
use super::file::bits::{Block, StoredRow};
use super::file::envelope::Section;
use super::file::fingerprints::bucket_of;
use super::file::numbers::{Cursor, U32s};
use crate::automata::Label;
use crate::grammar::{FeatureSet, NOTHING, Script, Strings, Symbol};

/// Homographs have different ones. Entries that show nothing in a result have none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EntryId(pub u32);

/// The highest weight of its entries, and then three words for each: the first bits of its set of features,
/// which rule most out; the number of that set; and its own.
#[derive(Clone, Copy)]
pub struct StoredListing<'a>(U32s<'a>);

impl StoredListing<'_> {
    pub const EMPTY: Self = Self(U32s(&[]));

    /// No word with its morpheme gets more from that. One that fits none of the entries gets 1.
    #[inline]
    pub fn highest_weight(self) -> f64 {
        f32::from_bits(self.0.get(0)).max(1.0).into()
    }

    /// Appends those of its entries that fit `values`, each once.
    #[inline]
    pub fn add_fitting(self, values: &[Block], machine: &Frozen, entries: &mut Vec<EntryId>) {
        let start = entries.len();
        let required = values[0] as u32;
        for &item in self.0.0.get(1..).unwrap_or_default().as_chunks().0 {
            let [first_bits, set, entry] = item.map(u32::from_le_bytes);
            if required & !first_bits == 0
                && machine.sets().get(set).has_all(values)
                && !entries[start..].contains(&EntryId(entry))
            {
                entries.push(EntryId(entry));
            }
        }
    }
}

/// What follows the notes in the record of an entry.
#[derive(Default)]
struct StoredEntry<'a> {
    /// The number of the features of the lemma's own stem.
    lemma_set: u32,
    /// Pairs of a key's place and the number of a set of features.
    uses: Cursor<'a>,
    /// Its symbols. There are none if the lemma is only a note.
    lemma: Cursor<'a>,
}

impl<'a> StoredEntry<'a> {
    #[inline]
    fn read(record: &'a [u8]) -> Option<Self> {
        let mut rest = Cursor(record);
        let _notes = rest.part()?;
        Some(Self { lemma_set: rest.next()?, uses: Cursor(rest.part()?), lemma: rest })
    }
}

/// One stem of a lexeme, or the form of another entry.
pub struct EntryUse {
    pub sublexicon: usize,
    pub forms: Strings,
    pub features: FeatureSet,
}

impl Frozen {
    #[inline]
    fn bucket(&self, fingerprint: u64) -> &[u8] {
        self.records(Section::Listings).get(bucket_of(fingerprint, self.views().buckets))
    }

    /// Asks for the memory that says where the listing of a morpheme is.
    #[inline]
    pub fn prefetch_bucket_place(&self, fingerprint: u64) {
        prefetch_index(
            self.words(Section::Listings).0,
            bucket_of(fingerprint, self.views().buckets) as usize,
        );
    }

    /// The same for the listing itself, once that has come.
    #[inline]
    pub fn prefetch_listing(&self, fingerprint: u64) {
        let bucket = self.bucket(fingerprint);
        prefetch_index(bucket, 0);
        prefetch_index(bucket, bucket.len() / 2);
        prefetch_index(bucket, bucket.len().saturating_sub(1));
    }

    /// The entries that have the morpheme with this `fingerprint`.
    #[inline]
    pub fn listing(&self, fingerprint: u64) -> StoredListing<'_> {
        let mut bucket = self.bucket(fingerprint);
        while let Some((own, rest)) = bucket.split_first_chunk() {
            let mut rest = Cursor(rest);
            let words = rest.part();
            if u64::from_le_bytes(*own) == fingerprint {
                return StoredListing(U32s::of(words.unwrap_or_default()));
            }
            let _key = rest.part();
            bucket = rest.0;
        }
        StoredListing::EMPTY
    }

    #[inline]
    fn entry(&self, id: EntryId) -> StoredEntry<'_> {
        StoredEntry::read(self.records(Section::Entries).get(id.0)).unwrap_or_default()
    }

    /// Asks for the memory of notes that will soon be needed.
    #[inline]
    pub fn prefetch_notes(&self, id: EntryId) {
        prefetch_index(self.records(Section::Entries).get(id.0), 0);
    }

    /// The features of the stem of an entry's lemma.
    pub fn lemma_set(&self, id: EntryId) -> StoredRow<'_> {
        self.sets().get(self.entry(id).lemma_set)
    }

    #[inline]
    pub fn weight_of(&self, entries: &[EntryId]) -> f64 {
        let weights = self.words(Section::Weights);
        entries.iter().map(|entry| f64::from(f32::from_bits(weights.get(entry.0 as usize)))).product()
    }

    pub fn all_entries(&self) -> impl Iterator<Item = EntryId> + use<> {
        (0..self.records(Section::Entries).count()).map(EntryId)
    }

    /// The key at `place` in the listings: a sublexicon, and strings that each end in [`NOTHING`].
    fn key_at(&self, place: u32) -> Option<Cursor<'_>> {
        Cursor(self.section(Section::Listings).get(place as usize..)?).part().map(Cursor)
    }

    pub fn sublexicon_of(&self, id: EntryId) -> Option<usize> {
        Some(self.key_at(self.entry(id).uses.next()?)?.next()? as usize)
    }

    pub fn uses_of(&self, id: EntryId) -> Vec<EntryUse> {
        self.uses_where(id, |_| true).collect()
    }

    /// Those whose set of features `fits`.
    pub fn uses_where(
        &self,
        id: EntryId,
        fits: impl Fn(StoredRow) -> bool,
    ) -> impl Iterator<Item = EntryUse> {
        let mut uses = self.entry(id).uses;
        let all = std::iter::from_fn(move || uses.pair()).map(|(place, set)| (place, self.sets().get(set)));
        all.filter(move |&(_, set)| fits(set)).filter_map(|(place, set)| self.entry_use(place, set))
    }

    fn entry_use(&self, place: u32, set: StoredRow) -> Option<EntryUse> {
        let mut key = self.key_at(place)?;
        let sublexicon = key.next()? as usize;
        let symbols: Vec<Symbol> = key.map(Label).collect();
        let forms = symbols.strip_suffix(&[NOTHING])?.split(|&symbol| symbol == NOTHING);
        let features = self.bit_places.set_of(set);
        Some(EntryUse { sublexicon, forms: forms.map(<[Symbol]>::to_vec).collect(), features })
    }

    /// The texts that an entry has for the note with this number.
    #[inline]
    fn texts_of(&self, id: EntryId, wanted: usize) -> impl Iterator<Item = &[u8]> {
        let mut notes = Cursor(Cursor(self.records(Section::Entries).get(id.0)).part().unwrap_or_default());
        let all = std::iter::from_fn(move || Some((notes.next()?, notes.part()?)));
        all.filter(move |(note, _)| *note as usize == wanted).map(|(_, text)| text)
    }

    pub fn has_note(&self, id: EntryId, note: usize) -> bool {
        self.texts_of(id, note).any(|text| !text.is_empty())
    }

    /// Fills `texts` with those that `entries` have for the note with this number, each once.
    pub fn find_notes<'a>(&'a self, entries: &[EntryId], note: usize, texts: &mut Vec<&'a str>) {
        let mut bytes = Vec::new();
        self.find_note_bytes(entries, note, &mut bytes);
        texts.clear();
        texts.extend(bytes.into_iter().filter_map(|text| str::from_utf8(text).ok()));
    }

    /// Whether all notes are free of control characters.
    pub fn has_plain_notes(&self) -> bool {
        self.header.has_plain_notes
    }

    /// As [`Frozen::find_notes`], without checking that they are UTF-8.
    #[inline]
    pub fn find_note_bytes<'a>(&'a self, entries: &[EntryId], note: usize, texts: &mut Vec<&'a [u8]>) {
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
        let romanised = |&entry: &EntryId| match Vec::from_iter(self.entry(entry).lemma.map(Label)) {
            form if form.is_empty() => self.in_script(&self.note(&[entry], note, Script::Native), script),
            form => self.written(&form, self.vocabulary().form_tape(), script),
        };
        entries.iter().map(romanised).filter(|text| !text.is_empty()).collect::<Vec<_>>().join("; ")
    }
}
