//! A compiled grammar: the bytes of its file, and the little that is parsed from them.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::analysis::spelling::{Letter, Spelling};
use super::decoded::Decoded;
use super::entries::remembered_lemmas::RememberedLemmas;
use super::file::bits::{BitPlaces, StoredRows};
use super::file::envelope::{self, Envelope, FORMAT, Section};
use super::file::header::FileHeader;
use super::file::layout::{Gate, Graph};
use super::file::numbers::{Records, U32s};
use super::file::sections::{Sections, Views};
use super::file::sources;
use super::generation::root_index::LazyRootIndex;
use super::results::values::Meanings;
use super::{EntryId, Memory};
use crate::automata::Fsa;
use crate::error::{Error, ErrorKind, Result};
use crate::grammar::{Points, Sources, Vocabulary};
use crate::limits::Limits;

/// What a compiled file gives.
pub enum Stored {
    Machine(Box<Frozen>),
    /// It has an earlier format, and its sources must be compiled again.
    Outdated(Sources),
}

impl Stored {
    /// Opens the bytes of the compiled file `name`.
    pub fn read(bytes: Memory, name: &str, limits: &Limits) -> Result<Self> {
        let envelope = envelope::open(&bytes).map_err(|cause| refusal(name, &cause))?;
        if envelope.format == FORMAT {
            return Ok(Self::Machine(Box::new(Frozen::in_envelope(
                Arc::new(bytes),
                envelope,
                name,
                limits,
            )?)));
        }
        let sources = sources::of_earlier_format(&bytes, &envelope);
        sources.map(Self::Outdated).ok_or_else(|| refusal(name, "is damaged: its header cannot be read"))
    }
}

fn refusal(name: &str, cause: &str) -> Error {
    Error::new(ErrorKind::CompiledFile, format!("{name} {cause}"))
}

pub struct Frozen {
    sections: Sections,
    /// Tells this machine from all others in the process.
    pub serial: u32,
    pub bit_places: BitPlaces,
    form_tape: usize,
    /// Where the machine for guesses lies in the bytes.
    guesser: Range<usize>,
    pub header: FileHeader,
    pub spelling: Spelling,
    /// The header's, for each kind of [`Points`].
    gates: [Vec<Gate>; 3],
    decoded: OnceLock<Decoded>,
    meanings: OnceLock<Meanings>,
    pub noted_lemmas: OnceLock<FxHashMap<String, Vec<EntryId>>>,
    pub remembered_lemmas: RememberedLemmas,
    pub root_index: LazyRootIndex,
    pub writers: OnceLock<Vec<Option<Fsa>>>,
    pub limits: Limits,
}

impl Frozen {
    /// Opens the bytes of a compiled file of the present format.
    pub fn read(bytes: Memory, name: &str, limits: &Limits) -> Result<Self> {
        let envelope = envelope::open(&bytes).map_err(|cause| refusal(name, &cause))?;
        Self::in_envelope(Arc::new(bytes), envelope, name, limits)
    }

    fn in_envelope(bytes: Arc<Memory>, envelope: Envelope, name: &str, limits: &Limits) -> Result<Self> {
        static OPENED: AtomicU32 = AtomicU32::new(0);
        let sections: [Range<usize>; Section::COUNT] =
            envelope.sections.try_into().map_err(|_| refusal(name, "has an earlier format"))?;
        let header: FileHeader = serde_json::from_slice(&bytes[sections[Section::Header as usize].clone()])
            .map_err(|cause| refusal(name, &format!("is damaged: {cause}")))?;
        let vocabulary = &header.vocabulary;
        if !header.is_consistent() {
            return Err(refusal(name, "is damaged: its header contradicts itself"));
        }
        let requiring = |points| {
            let gate = |gate: &Gate| Gate { pointing: gate.pointing.requiring(points), ..*gate };
            header.gates.iter().map(gate).collect()
        };
        let bit_places = BitPlaces::new(&vocabulary.features, header.spellings.len());
        Ok(Self {
            sections: Sections::of(bytes, &sections, bit_places.width()),
            guesser: sections[Section::Guesser as usize].clone(),
            serial: OPENED.fetch_add(1, Ordering::Relaxed),
            bit_places,
            form_tape: vocabulary.form_tape(),
            spelling: Spelling::new(&header.characters, vocabulary),
            gates: [Points::Optional, Points::Printed, Points::Complete].map(requiring),
            header,
            meanings: OnceLock::new(),
            decoded: OnceLock::new(),
            noted_lemmas: OnceLock::new(),
            remembered_lemmas: RememberedLemmas::default(),
            root_index: LazyRootIndex::default(),
            writers: OnceLock::new(),
            limits: limits.clone(),
        })
    }

    /// The machine with unlisted entries, if the file holds one.
    pub fn guesser(&self) -> Option<Result<Self>> {
        let name = "the machine for guesses";
        let whole = self.guesser.clone();
        if whole.is_empty() {
            return None;
        }
        let opened = envelope::open(self.section(Section::Guesser)).map_err(|cause| refusal(name, &cause));
        Some(opened.and_then(|mut envelope| {
            for section in &mut envelope.sections {
                *section = whole.start + section.start..whole.start + section.end;
            }
            Self::in_envelope(Arc::clone(self.sections.borrow_owner()), envelope, name, &self.limits)
        }))
    }

    /// That of roots, or else that of the largest sublexicon.
    #[inline]
    pub fn main_tape(&self) -> usize {
        self.header.main_tape
    }

    #[inline]
    pub fn form_tape(&self) -> usize {
        self.form_tape
    }

    pub fn bytes(&self) -> &[u8] {
        self.sections.borrow_owner()
    }

    pub fn holds_guesser(&self) -> bool {
        !self.section(Section::Guesser).is_empty()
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
    pub fn spelling_of(&self, word: &super::SymbolWord) -> String {
        word.spellings.iter().map(|&rule| &*self.header.spellings[rule].name).collect::<Vec<_>>().join(" ")
    }

    pub fn can_guess(&self) -> bool {
        self.header.can_guess
    }

    #[inline]
    pub fn section(&self, section: Section) -> &[u8] {
        self.views().all[section as usize]
    }

    pub fn all_sections(&self) -> [&[u8]; Section::COUNT] {
        self.views().all
    }

    #[inline]
    pub fn views(&self) -> &Views<'_> {
        self.sections.borrow_dependent()
    }

    #[inline]
    pub fn words(&self, section: Section) -> U32s<'_> {
        U32s::of(self.section(section))
    }

    #[inline]
    pub fn graph(&self) -> Graph<'_> {
        self.views().graph
    }

    #[inline]
    pub fn records(&self, section: Section) -> Records<'_> {
        Records(self.section(section))
    }

    #[inline]
    pub fn sets(&self) -> StoredRows<'_> {
        self.views().sets
    }

    #[inline]
    pub fn gates(&self, points: Points) -> &[Gate] {
        &self.gates[points as usize]
    }

    #[inline]
    pub fn groups_after_in_endings(&self, letter: Letter) -> u32 {
        self.header.groups_after_in_endings[(letter % Letter::BITS) as usize]
    }

    #[inline]
    pub fn decoded(&self) -> &Decoded {
        self.decoded.get_or_init(|| Decoded::new(self))
    }

    pub fn meanings(&self) -> &Meanings {
        self.meanings.get_or_init(|| Meanings::new(self))
    }

    /// What this was compiled from.
    pub fn sources(&self) -> Result<Sources> {
        let sources = self.header.sources.unpack(self.section(Section::Sources));
        sources.ok_or_else(|| refusal("the compiled file", "is damaged: its sources cannot be read"))
    }
}
