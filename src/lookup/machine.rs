//! A compiled grammar: the bytes of its file, and the little that is parsed from them.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use serde::{Deserialize, Serialize};

use super::file::{self, Section};
use super::glyphs::Glyphs;
use super::layout::{Graph, Words};
use super::notes;
use super::repeated_marks::MarkUse;
use super::spelling::{self, Marks, Pointing, Spelling};
use super::stepped::Stepped;
use super::{Memory, romanise};
use crate::automata::{Fsa, Interner};
use crate::compile::{Compiler, Purpose};
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::grammar::{Lexicon, Sources, Vocabulary};
use crate::limits::Limits;
use crate::text::SourceFile;

#[derive(Serialize, Deserialize)]
pub(super) struct Header {
    pub vocabulary: Vocabulary,
    pub script: spelling::Script,
    pointings: Vec<Pointing>,
    /// The marks that a letter can have twice. A file from the first release does not say.
    pub repeated_marks: Option<Marks>,
    states: usize,
    main_tape: usize,
    notes: Vec<String>,
    pub noted_tapes: Vec<(usize, bool)>,
    /// Some sublexicon declares shapes for unlisted entries.
    can_guess: bool,
    /// The key and the length of each source.
    sources: Vec<(String, usize)>,
    added: Vec<usize>,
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
    /// The header's pointings for a word that must have all its marks.
    complete: Vec<Pointing>,
    /// What the own records have on each own tape, as text.
    pub(super) glyphs: OnceLock<[Glyphs; 2]>,
    /// What each own record does with marks.
    pub(super) mark_uses: OnceLock<Vec<MarkUse>>,
    pub(super) note_text: OnceLock<(String, bool)>,
    pub(super) romanisation: OnceLock<Option<Fsa>>,
    pub limits: Limits,
}

impl Frozen {
    /// Compiles a grammar. Its warnings come beside it, since they name paths of this computer.
    pub fn compile(compiler: &Compiler, unlisted: bool, limits: &Limits) -> Result<(Self, Vec<Diagnostic>)> {
        let (grammar, sources, vocabulary) =
            (compiler.grammar, compiler.sources, &compiler.grammar.vocabulary);
        let ((surface, warnings), (romanisation, more)) =
            (compiler.surface(unlisted, Purpose::LookUp)?, compiler.romanisation()?);
        let script = spelling::Script::of(vocabulary);
        let stepped = compiler.stage("laying the machine out for look-up", || {
            Stepped::new(&surface, &script, vocabulary, &compiler.calculus)
        })?;
        drop(surface);
        let none = Lexicon::default();
        let lexicon = grammar.lexicon.as_ref().unwrap_or(&none);
        let (main_tape, mut sets) = (grammar.main_tape(), Interner::default());
        let (notes, note_text, noted_tapes) = notes::build(lexicon, &mut sets);
        let [arcs, states, own, shared] =
            stepped.sections([main_tape, vocabulary.form_tape()], vocabulary, &mut sets);
        let masks = sets.iter().flat_map(|set| &set.0);
        let sets: Vec<u32> =
            masks.flat_map(|mask| [0, 32, 64, 96].map(|shift| (mask >> shift) as u32)).collect();
        let header = Header {
            vocabulary: vocabulary.clone(),
            script,
            pointings: stepped.pointings.iter().copied().collect(),
            repeated_marks: Some(stepped.repeated_marks),
            states: stepped.fsa.state_count(),
            main_tape,
            notes: lexicon.notes.clone(),
            noted_tapes,
            can_guess: lexicon.sublexica.iter().any(|one| !one.unlisted.is_empty()),
            sources: sources.files.iter().map(|file| (file.key.clone(), file.text.len())).collect(),
            added: sources.added.clone(),
        };
        let texts: String = sources.files.iter().map(|file| &*file.text).collect();
        let romanisation = romanise::flattened(romanisation.as_ref());
        let words = [&arcs[..], &states, &own, &shared, &sets, &notes, &romanisation];
        let bytes = serde_json::to_vec(&header)
            .map_err(Into::into)
            .and_then(|json| file::seal(words, [note_text.as_bytes(), texts.as_bytes(), &json]))
            .map_err(|cause| Error::io("hold", "the new machine".as_ref(), &cause))?;
        Ok((
            Self::read(bytes, "the new machine", limits)?,
            [grammar.notices.clone(), warnings, more].concat(),
        ))
    }

    /// Opens the bytes of the compiled file `name`.
    pub fn read(bytes: Memory, name: &str, limits: &Limits) -> Result<Self> {
        let refused = |cause: String| Error::new(ErrorKind::CompiledFile, format!("{name} {cause}"));
        let sections = file::open(&bytes).map_err(refused)?;
        let header: Header = serde_json::from_slice(&bytes[sections[Section::Header as usize].clone()])
            .map_err(|cause| refused(format!("is damaged: {cause}")))?;
        if !header.vocabulary.is_consistent()
            || header.main_tape >= header.vocabulary.tapes.len()
            || header.sources.is_empty()
            || header.added.iter().any(|&at| at >= header.sources.len())
        {
            return Err(refused("is damaged: its header contradicts itself".into()));
        }
        let spelling = Spelling::new(&header.script, &header.vocabulary);
        let complete = header.pointings.iter().map(|one| Pointing { required: one.all, ..*one }).collect();
        static OPENED: AtomicU32 = AtomicU32::new(0);
        let serial = OPENED.fetch_add(1, Ordering::Relaxed);
        let key_base = Words::of(&bytes[sections[Section::Shared as usize].clone()]).record_count().max(2);
        let own_tapes = [header.main_tape, header.vocabulary.form_tape()];
        Ok(Self {
            bytes,
            serial,
            own_tapes,
            key_base,
            sections,
            header,
            spelling,
            complete,
            glyphs: OnceLock::new(),
            mark_uses: OnceLock::new(),
            note_text: OnceLock::new(),
            romanisation: OnceLock::new(),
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
    pub(super) fn pointings(&self, exact: bool) -> &[Pointing] {
        if exact { &self.complete } else { &self.header.pointings }
    }

    /// The numbers of states and of arcs.
    pub fn size(&self) -> (usize, usize) {
        (self.header.states, self.graph().arcs.len().saturating_sub(1))
    }

    fn source_texts(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.header.sources.iter().scan(self.section(Section::Sources), |rest, (key, length)| {
            Some((key.as_str(), rest.split_off(..*length).unwrap_or_default()))
        })
    }

    /// What this was compiled from.
    pub fn sources(&self) -> Sources {
        let file = |(key, text): (&str, &[u8])| SourceFile {
            key: key.into(),
            shown: key.into(),
            text: String::from_utf8_lossy(text).into(),
        };
        Sources {
            files: self.source_texts().map(file).collect(),
            added: self.header.added.clone(),
            ..Sources::default()
        }
    }

    pub fn is_compiled_from(&self, sources: &Sources) -> bool {
        self.header.added == sources.added
            && self.source_texts().eq(sources.files.iter().map(|file| (&*file.key, file.text.as_bytes())))
    }
}
