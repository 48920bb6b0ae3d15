//! Building the table of entries that lies beside the machine. [`crate::lookup::entries`] reads it.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::automata::Interner;
use crate::error::Result;
use crate::grammar::{Entry, FeatureSet, Lexeme, Lexicon, NOTHING, Script, Symbol, Weight};
use crate::lookup::file::bits::{BitPlaces, Block};
use crate::lookup::file::fingerprints;
use crate::lookup::file::fingerprints::bucket_of;
use crate::lookup::file::numbers::{Records, U32s, bytes_of, put_number, put_part};
use crate::lookup::{EntryId, Frozen, Results};
use crate::text::printable;

/// Most keys and parts of records fit into this, and need not grow.
const USUAL_BYTES: usize = 32;

/// What results show of an entry.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Identity {
    /// Its sublexicon and its position there. Other entries are one if they show the same.
    lexeme: Option<(usize, usize)>,
    notes: Vec<(usize, String)>,
    lemma: Vec<Symbol>,
    /// The number of the features of the lemma's own stem.
    lemma_set: u32,
    /// The bits of its weight.
    weight: u32,
}

/// The entries that have one morpheme.
struct Listing {
    /// Its sublexicon and its strings.
    key: Vec<u8>,
    /// The number of each entry's features, and its id.
    items: Vec<(u32, EntryId)>,
}

pub struct EntryTable<'a> {
    lemma_weights: FxHashMap<&'a str, Weight>,
    lemma_note: Option<usize>,
    identities: Interner<Identity>,
    lexicon: &'a Lexicon,
    /// By fingerprint.
    listings: IndexMap<u64, Listing, FxBuildHasher>,
    /// Whether each sublexicon has an entry here, or should give its words a lemma.
    is_listed: Vec<bool>,
    places: &'a BitPlaces,
    /// Those of the compiled file.
    sets: &'a mut Interner<Vec<Block>>,
    numbers: FxHashMap<FeatureSet, u32>,
}

#[derive(Default)]
pub struct EntrySections {
    pub listings: Vec<u8>,
    pub weights: Vec<u8>,
    pub entries: Vec<u8>,
    /// For the header: the sublexica that have an entry here.
    pub sublexica: Vec<usize>,
    pub has_plain_notes: bool,
}

impl<'a> EntryTable<'a> {
    /// `machine` works out the lemmas that the lexicon does not give.
    pub fn new(
        lexicon: &'a Lexicon,
        machine: &'a Frozen,
        sets: &'a mut Interner<Vec<Block>>,
    ) -> Result<Self> {
        let mut table = Self {
            lemma_weights: lexicon.lemma_weights.iter().map(|one| (&*one.lemma, one.weight)).collect(),
            lemma_note: machine.lemma_note(),
            lexicon,
            identities: Interner::default(),
            listings: IndexMap::default(),
            is_listed: machine.vocabulary().sublexica.iter().map(|one| !one.citations.is_empty()).collect(),
            places: &machine.bit_places,
            sets,
            numbers: FxHashMap::default(),
        };
        let mut found = Results::default();
        for (at, sublexicon) in lexicon.sublexica.iter().enumerate() {
            for entries in sublexicon.entries.chunk_by(|a, b| a.lexeme.is_some() && a.lexeme == b.lexeme) {
                match entries[0].lexeme {
                    Some(number) => table.add_lexeme(at, &sublexicon.lexemes[number], number, entries),
                    None => table.add_entry(at, &entries[0], machine, &mut found)?,
                }
            }
        }
        Ok(table)
    }

    /// Adds the `lexeme` with this `number` in sublexicon number `at`, and all its `stems`.
    fn add_lexeme(&mut self, at: usize, lexeme: &Lexeme, number: usize, stems: &[Entry]) {
        let mut notes = lexeme.notes.clone();
        notes.extend(self.lemma_note.map(|note| (note, lexeme.lemma.clone())));
        let identity = Identity {
            lexeme: Some((at, number)),
            notes,
            lemma: lexeme.form.clone(),
            lemma_set: self.number_of(&lexeme.features),
            weight: bits_of(lexeme.weight),
        };
        let id = self.add(at, &stems[0], &stems[0].features, identity);
        stems[1..].iter().for_each(|stem| self.list(at, stem, &stem.features, id));
    }

    fn add_entry(&mut self, at: usize, entry: &Entry, machine: &Frozen, found: &mut Results) -> Result<()> {
        let plain = Identity {
            lexeme: None,
            notes: entry.notes.clone(),
            lemma: Vec::new(),
            lemma_set: self.number_of(&machine.vocabulary().features.anything()),
            weight: bits_of(entry.weight),
        };
        let mut uncited = vec![entry.features.clone()];
        if let Some(lemma_note) = machine.lemma_note()
            && entry.notes.iter().all(|(note, _)| *note != lemma_note)
        {
            for citation in machine.citations(at, &entry.form, &entry.features, found)? {
                let mut identity = Identity { lemma: citation.form, ..plain.clone() };
                identity
                    .notes
                    .push((lemma_note, machine.vocabulary().write(&identity.lemma, Script::Native)));
                self.add(at, entry, &citation.words, identity);
                uncited = uncited.iter().flat_map(|words| words.split(&citation.words).1).collect();
            }
        }
        if !plain.notes.is_empty() || entry.weight.is_some() {
            for words in &uncited {
                self.add(at, entry, words, plain.clone());
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        sublexicon: usize,
        entry: &Entry,
        words: &FeatureSet,
        mut identity: Identity,
    ) -> EntryId {
        let mut lemmas = identity.notes.iter().filter(|(note, _)| Some(*note) == self.lemma_note);
        if let Some(weight) = lemmas.find_map(|(_, lemma)| self.lemma_weights.get(&**lemma)) {
            identity.weight = weight.0.to_bits();
        }
        let id = EntryId(self.identities.intern(identity));
        self.list(sublexicon, entry, words, id);
        id
    }

    fn list(&mut self, sublexicon: usize, entry: &Entry, words: &FeatureSet, id: EntryId) {
        let item = (self.number_of(words), id);
        let parts = self.lexicon.sublexica[sublexicon].tapes().zip(entry.forms());
        let listing =
            self.listings.entry(fingerprints::of_morpheme(sublexicon, parts)).or_insert_with(|| {
                let mut key = Vec::with_capacity(USUAL_BYTES);
                put_number(sublexicon, &mut key);
                for &symbol in entry.forms().flat_map(|form| form.iter().chain(&[NOTHING])) {
                    put_number(symbol.index(), &mut key);
                }
                Listing { key, items: Vec::new() }
            });
        listing.items.push(item);
        self.is_listed[sublexicon] = true;
    }

    fn number_of(&mut self, features: &FeatureSet) -> u32 {
        if let Some(&known) = self.numbers.get(features) {
            return known;
        }
        let row = self.places.row_in_any_spelling(features);
        *self.numbers.entry(features.clone()).or_insert(self.sets.intern(row))
    }

    pub fn sections(&self) -> EntrySections {
        let mut buckets = vec![Vec::new(); self.listings.len() + 1];
        let mut uses = vec![Vec::new(); self.identities.count()];
        for (&fingerprint, Listing { key, items }) in &self.listings {
            let bucket = bucket_of(fingerprint, buckets.len() as u32) as usize;
            let bytes = &mut buckets[bucket];
            let weights = items.iter().map(|(_, entry)| f32::from_bits(self.identities[entry.0].weight));
            let mut words = vec![weights.fold(0.0, f32::max).to_bits()];
            words.extend(items.iter().flat_map(|&(set, entry)| [self.sets[set][0] as u32, set, entry.0]));
            bytes.extend(fingerprint.to_le_bytes());
            put_part(&bytes_of(&words), bytes);
            items.iter().for_each(|&(set, entry)| {
                uses[entry.0 as usize].push(Use { bucket, place: bytes.len(), set })
            });
            put_part(key, bytes);
        }
        let listings = Records::section(&buckets);
        let records =
            self.identities.iter().zip(uses).map(|(identity, uses)| identity.record(&uses, &listings));
        EntrySections {
            entries: Records::section(&records.collect::<Vec<_>>()),
            listings,
            has_plain_notes: self
                .identities
                .iter()
                .flat_map(|one| &one.notes)
                .all(|(_, text)| printable(text) == *text),
            weights: bytes_of(&Vec::from_iter(self.identities.iter().map(|identity| identity.weight))),
            sublexica: (0..self.is_listed.len()).filter(|&at| self.is_listed[at]).collect(),
        }
    }
}

/// One listing of an entry.
#[derive(Clone)]
struct Use {
    bucket: usize,
    /// That of its key, in the bucket.
    place: usize,
    /// The number of the entry's features there.
    set: u32,
}

impl Identity {
    fn record(&self, uses: &[Use], listings: &[u8]) -> Vec<u8> {
        let mut notes = Vec::with_capacity(USUAL_BYTES);
        for (note, text) in &self.notes {
            put_number(*note, &mut notes);
            put_part(text.as_bytes(), &mut notes);
        }
        let mut places = Vec::with_capacity(USUAL_BYTES);
        for one in uses {
            put_number(U32s::of(listings).get(one.bucket) as usize + one.place, &mut places);
            put_number(one.set as usize, &mut places);
        }
        let mut record = Vec::with_capacity(notes.len() + USUAL_BYTES);
        put_part(&notes, &mut record);
        put_number(self.lemma_set as usize, &mut record);
        put_part(&places, &mut record);
        self.lemma.iter().for_each(|&symbol| put_number(symbol.index(), &mut record));
        record
    }
}

fn bits_of(weight: Option<Weight>) -> u32 {
    weight.unwrap_or(Weight::NEUTRAL).0.to_bits()
}
