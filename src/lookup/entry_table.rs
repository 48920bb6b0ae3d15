//! Building the table of entries that lies beside the machine. [`super::entries`] reads it.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::entries::{EntryId, hash};
use super::layout::section_of;
use super::machine::ListedSublexicon;
use super::{Found, Frozen};
use crate::automata::Interner;
use crate::error::Result;
use crate::grammar::{Entry, FeatureSet, Features, Lexicon, NOTHING, Script, Sublexicon, Symbol, Weight};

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

/// The entries with one key: the number of each one's features, and its id.
type ListedEntries = Vec<(u32, EntryId)>;

pub struct EntryTable<'a> {
    lemma_weights: FxHashMap<&'a str, Weight>,
    lemma_note: Option<usize>,
    identities: Interner<Identity>,
    /// By sublexicon and key.
    listings: IndexMap<(usize, Vec<Symbol>), ListedEntries>,
    /// The first allows everything.
    pub sets: Interner<FeatureSet>,
}

#[derive(Default)]
pub struct EntrySections {
    pub listings: Vec<u32>,
    pub entries: Vec<u32>,
    pub text: String,
}

impl<'a> EntryTable<'a> {
    /// `machine` works out the lemmas that the lexicon does not give.
    pub fn new(lexicon: &'a Lexicon, machine: &Frozen) -> Result<Self> {
        let sets = Interner::starting_with(machine.vocabulary().features.anything());
        let mut table = Self {
            lemma_weights: lexicon.lemma_weights.iter().map(|one| (&*one.lemma, one.weight)).collect(),
            lemma_note: machine.lemma_note(),
            identities: Interner::default(),
            listings: IndexMap::new(),
            sets,
        };
        let mut found = Found::default();
        for (at, sublexicon) in lexicon.sublexica.iter().enumerate() {
            for entry in &sublexicon.entries {
                match entry.lexeme {
                    Some(number) => table.add_stem(at, sublexicon, number, entry, machine),
                    None => table.add_entry(at, entry, machine, &mut found)?,
                }
            }
        }
        Ok(table)
    }

    fn add_stem(
        &mut self,
        at: usize,
        sublexicon: &Sublexicon,
        number: usize,
        stem: &Entry,
        machine: &Frozen,
    ) {
        let lexeme = &sublexicon.lexemes[number];
        let mut notes = lexeme.notes.clone();
        notes.extend(machine.lemma_note().map(|note| (note, lexeme.lemma.clone())));
        let lemma_set = self.sets.intern(lexeme.features.clone());
        self.add(
            at,
            stem,
            &stem.features,
            Identity {
                lexeme: Some((at, number)),
                notes,
                lemma: lexeme.form.clone(),
                lemma_set,
                weight: bits_of(lexeme.weight),
            },
        );
    }

    fn add_entry(&mut self, at: usize, entry: &Entry, machine: &Frozen, found: &mut Found) -> Result<()> {
        let plain = Identity {
            lexeme: None,
            notes: entry.notes.clone(),
            lemma: Vec::new(),
            lemma_set: 0,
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
            uncited.iter().for_each(|words| self.add(at, entry, words, plain.clone()));
        }
        Ok(())
    }

    fn add(&mut self, sublexicon: usize, entry: &Entry, words: &FeatureSet, mut identity: Identity) {
        let mut lemmas = identity.notes.iter().filter(|(note, _)| Some(*note) == self.lemma_note);
        if let Some(weight) = lemmas.find_map(|(_, lemma)| self.lemma_weights.get(&**lemma)) {
            identity.weight = weight.0.to_bits();
        }
        let key = entry.forms().collect::<Vec<_>>().join(&NOTHING);
        let item = (self.sets.intern(words.clone()), EntryId(self.identities.intern(identity)));
        self.listings.entry((sublexicon, key)).or_default().push(item);
    }

    /// The sublexica that have an entry here.
    pub(super) fn sublexica(&self, features: &Features) -> Vec<ListedSublexicon> {
        let mut sets = BTreeMap::<usize, BTreeSet<u32>>::new();
        for ((sublexicon, _), items) in &self.listings {
            sets.entry(*sublexicon).or_default().extend(items.iter().map(|(set, _)| set));
        }
        let listed = |(number, sets): (usize, BTreeSet<u32>)| {
            let is_restricted =
                |&feature: &usize| sets.iter().any(|&set| self.sets[set].restricts(feature, features));
            ListedSublexicon { number, features: (0..features.count()).filter(is_restricted).collect() }
        };
        sets.into_iter().map(listed).collect()
    }

    pub fn sections(&self) -> EntrySections {
        let mut buckets = vec![Vec::new(); self.listings.len() + 1];
        // For each entry, its listings: each by its bucket and its place in that, with the entry's set there.
        let mut uses = vec![Vec::new(); self.identities.count()];
        for ((sublexicon, key), items) in &self.listings {
            let number = hash(*sublexicon, key) as usize % buckets.len();
            let bucket = &mut buckets[number];
            items
                .iter()
                .for_each(|&(set, entry)| uses[entry.0 as usize].push((number, bucket.len() as u32, set)));
            bucket.extend([*sublexicon, key.len(), items.len()].map(|number| number as u32));
            bucket.extend(key);
            bucket.extend(items.iter().flat_map(|&(set, entry)| [set, entry.0]));
        }
        let listings = section_of(&[buckets.len() as u32], buckets.iter().map(Vec::as_slice));
        let mut text = String::new();
        let mut records = Vec::new();
        for (identity, uses) in self.identities.iter().zip(uses) {
            let mut record =
                vec![identity.lemma_set, identity.notes.len() as u32, uses.len() as u32, identity.weight];
            for (note, value) in &identity.notes {
                record.extend([*note, text.len(), text.len() + value.len()].map(|number| number as u32));
                text.push_str(value);
            }
            record.extend(
                uses.into_iter().flat_map(|(bucket, place, set)| [listings[1 + bucket] + place, set]),
            );
            record.extend(&identity.lemma);
            records.push(record);
        }
        EntrySections { listings, entries: section_of(&[], records.iter().map(Vec::as_slice)), text }
    }
}

fn bits_of(weight: Option<Weight>) -> u32 {
    weight.unwrap_or(Weight::NEUTRAL).0.to_bits()
}
