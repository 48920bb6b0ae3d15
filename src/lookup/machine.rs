//! A compiled grammar: the bytes of its file, and the little that is parsed from them.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::file::{self, Envelope, FORMAT, Section};
use super::glyphs::Glyphs;
use super::layout::{Graph, Words};
use super::own_lemmas::RememberedLemmas;
use super::repeated_marks::MarkUse;
use super::spelling::{self, Marks, Pointing, Spelling};
use super::stored_sources::{self, SourceList};
use super::{EntryId, Memory};
use crate::automata::Fsa;
use crate::error::{Error, ErrorKind, Result};
use crate::grammar::{Points, Sources, Vocabulary};
use crate::limits::Limits;

#[derive(Serialize, Deserialize)]
pub(super) struct Header {
    pub vocabulary: Vocabulary,
    pub script: spelling::Script,
    pub pointings: Vec<Pointing>,
    /// The marks that a letter can have twice.
    pub repeated_marks: Marks,
    pub states: usize,
    pub main_tape: usize,
    /// The names of those that the lexica declare.
    pub notes: Vec<String>,
    pub lemma_note: Option<usize>,
    /// In rising order.
    pub listed_sublexica: Vec<ListedSublexicon>,
    pub spellings: Vec<SpellingRule>,
    /// The words that each transducer takes up in its section.
    pub writer_sizes: Vec<usize>,
    /// Some sublexicon declares shapes for unlisted entries.
    pub can_guess: bool,
    pub sources: SourceList,
}

/// A sublexicon with an entry in the table of entries.
#[derive(Serialize, Deserialize)]
pub(super) struct ListedSublexicon {
    pub number: usize,
    /// Those that its entries restrict.
    pub features: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SpellingRule {
    pub name: String,
    pub changes_letters: bool,
}

impl Header {
    /// Whether the parts fit each other, as they do unless the file was tampered with.
    fn is_consistent(&self) -> bool {
        let vocabulary = &self.vocabulary;
        let is_known = |one: &ListedSublexicon| {
            one.number < vocabulary.sublexica.len()
                && one.features.iter().all(|&feature| feature < vocabulary.features.count())
        };
        vocabulary.is_consistent()
            && self.main_tape < vocabulary.tapes.len()
            && self.sources.is_consistent()
            && self.listed_sublexica.iter().all(is_known)
    }
}

/// What a compiled file gives.
pub enum Stored {
    Machine(Box<Frozen>),
    /// It has an earlier format, and its sources must be compiled again.
    Outdated(Sources),
}

impl Stored {
    /// Opens the bytes of the compiled file `name`.
    pub fn read(bytes: Memory, name: &str, limits: &Limits) -> Result<Self> {
        let envelope = file::open(&bytes).map_err(|cause| refusal(name, &cause))?;
        if envelope.format == FORMAT {
            return Ok(Self::Machine(Box::new(Frozen::in_envelope(bytes, envelope, name, limits)?)));
        }
        let sources = stored_sources::of_earlier_format(&bytes, &envelope);
        sources.map(Self::Outdated).ok_or_else(|| refusal(name, "is damaged: its header cannot be read"))
    }
}

fn refusal(name: &str, cause: &str) -> Error {
    Error::new(ErrorKind::CompiledFile, format!("{name} {cause}"))
}

pub struct Frozen {
    bytes: Memory,
    /// Tells this machine from all others in the process.
    pub(super) serial: u32,
    /// The main tape, and that of the form.
    pub own_tapes: [usize; 2],
    /// The base of a skeleton's key.
    pub(super) key_base: u32,
    sections: [Range<usize>; Section::COUNT],
    pub(super) header: Header,
    pub(super) spelling: Spelling,
    /// The header's, for each kind of [`Points`].
    pointings: [Vec<Pointing>; 3],

    /// What the own records have on each own tape, as text.
    pub(super) glyphs: OnceLock<[Glyphs; 2]>,
    /// What each own record does with marks.
    pub(super) mark_uses: OnceLock<Vec<MarkUse>>,
    pub(super) note_text: OnceLock<(String, bool)>,
    pub(super) noted_lemmas: OnceLock<FxHashMap<String, Vec<EntryId>>>,
    pub(super) remembered_lemmas: RememberedLemmas,
    pub(super) writers: OnceLock<Vec<Option<Fsa>>>,
    pub limits: Limits,
}

impl Frozen {
    /// Opens the bytes of a compiled file of the present format.
    pub fn read(bytes: Memory, name: &str, limits: &Limits) -> Result<Self> {
        let envelope = file::open(&bytes).map_err(|cause| refusal(name, &cause))?;
        Self::in_envelope(bytes, envelope, name, limits)
    }

    fn in_envelope(bytes: Memory, envelope: Envelope, name: &str, limits: &Limits) -> Result<Self> {
        static OPENED: AtomicU32 = AtomicU32::new(0);
        let sections: [Range<usize>; Section::COUNT] =
            envelope.sections.try_into().map_err(|_| refusal(name, "has an earlier format"))?;
        let header: Header = serde_json::from_slice(&bytes[sections[Section::Header as usize].clone()])
            .map_err(|cause| refusal(name, &format!("is damaged: {cause}")))?;
        let vocabulary = &header.vocabulary;
        if !header.is_consistent() {
            return Err(refusal(name, "is damaged: its header contradicts itself"));
        }
        let requiring = |points| header.pointings.iter().map(|pointing| pointing.requiring(points)).collect();
        Ok(Self {
            serial: OPENED.fetch_add(1, Ordering::Relaxed),
            own_tapes: [header.main_tape, vocabulary.form_tape()],
            key_base: Words::of(&bytes[sections[Section::Shared as usize].clone()]).record_count().max(2),
            spelling: Spelling::new(&header.script, vocabulary),
            pointings: [Points::Optional, Points::Printed, Points::Complete].map(requiring),

            bytes,
            sections,
            header,
            glyphs: OnceLock::new(),
            mark_uses: OnceLock::new(),
            note_text: OnceLock::new(),
            noted_lemmas: OnceLock::new(),
            remembered_lemmas: RememberedLemmas::default(),
            writers: OnceLock::new(),
            limits: limits.clone(),
        })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn vocabulary(&self) -> &Vocabulary {
        &self.header.vocabulary
    }

    pub fn note_names(&self) -> &[String] {
        &self.header.notes
    }

    /// The number of the note that holds the lemma, if the lexicon has lemmas.
    pub fn lemma_note(&self) -> Option<usize> {
        self.header.lemma_note
    }

    pub fn has_spellings(&self) -> bool {
        !self.header.spellings.is_empty()
    }

    /// The names of the spelling rules that changed a letter of `word`.
    pub fn spelling_of(&self, word: &super::Word) -> String {
        word.spellings.iter().map(|&rule| &*self.header.spellings[rule].name).collect::<Vec<_>>().join(" ")
    }

    pub fn can_guess(&self) -> bool {
        self.header.can_guess
    }

    #[inline]
    pub(super) fn section(&self, section: Section) -> &[u8] {
        &self.bytes[self.sections[section as usize].clone()]
    }

    #[inline]
    pub(super) fn words(&self, section: Section) -> Words<'_> {
        Words::of(self.section(section))
    }

    #[inline]
    pub(super) fn graph(&self) -> Graph<'_> {
        Graph { arcs: self.words(Section::Arcs).0.as_chunks().0, states: self.words(Section::States) }
    }

    #[inline]
    pub(super) fn pointings(&self, points: Points) -> &[Pointing] {
        &self.pointings[points as usize]
    }

    pub(super) fn listed_sublexicon(&self, number: usize) -> Option<&ListedSublexicon> {
        let all = &self.header.listed_sublexica;
        all.binary_search_by_key(&number, |one| one.number).ok().map(|at| &all[at])
    }

    /// The numbers of states and of arcs.
    pub fn size(&self) -> (usize, usize) {
        (self.header.states, self.graph().arcs.len().saturating_sub(1))
    }

    /// What this was compiled from.
    pub fn sources(&self) -> Sources {
        self.header.sources.read(self.section(Section::Sources))
    }

    pub fn is_compiled_from(&self, sources: &Sources) -> bool {
        self.header.sources.equals(self.section(Section::Sources), sources)
    }
}
