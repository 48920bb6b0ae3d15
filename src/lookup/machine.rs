//! A compiled grammar: the bytes of its file, and the little that is parsed from them.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use serde::{Deserialize, Serialize};

use super::file::{self, Section};
use super::freeze::Stepped;
use super::glyphs::Glyphs;
use super::layout::{Block, Words};
use super::notes;
use super::spelling::{self, Pointing, Spelling};
use super::{Memory, Skeleton, Word, romanise};
use crate::automata::{Fsa, Interner, Overflow};
use crate::compile::Compiler;
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::grammar::{Lexicon, NOTHING, Sources, Symbol, Vocabulary};
use crate::limits::Limits;
use crate::text::{SourceFile, printable};

#[derive(Serialize, Deserialize)]
pub(super) struct Header {
    pub vocabulary: Vocabulary,
    pub script: spelling::Script,
    pub pointings: Vec<Pointing>,
    /// The main tape, whose symbols are the arcs' leads.
    pub index_tape: usize,
    notes: Vec<String>,
    noted_tapes: Vec<(usize, bool)>,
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
    /// No note has a control character.
    pub has_plain_notes: bool,
    sections: [Range<usize>; Section::COUNT],
    pub(super) header: Header,
    pub(super) spelling: Spelling,
    /// The spellings, and the names.
    pub(super) glyphs: [Glyphs; 2],
    note_text: String,
    pub(super) romanisation: OnceLock<Option<Fsa>>,
    pub limits: Limits,
}

impl Frozen {
    /// Compiles a grammar. Its warnings come beside it, since they name paths of this computer.
    pub fn compile(compiler: &Compiler, unlisted: bool, limits: &Limits) -> Result<(Self, Vec<Diagnostic>)> {
        const FREEZING: &str = "laying the machine out for look-up";
        let (grammar, sources, vocabulary) =
            (compiler.grammar, compiler.sources, &compiler.grammar.vocabulary);
        let ((surface, warnings), (romanisation, more)) =
            (compiler.surface(unlisted, false)?, compiler.romanisation()?);
        let script = spelling::Script::of(vocabulary);
        let stepped =
            compiler.stage(FREEZING, || Stepped::new(&surface, &script, vocabulary, &compiler.calculus))?;
        drop(surface);
        let none = Lexicon::default();
        let lexicon = grammar.lexicon.as_ref().unwrap_or(&none);
        let index_tape = grammar.main_tape();
        let mut sets = Interner::default();
        let (notes, note_text, noted_tapes) = notes::build(lexicon, &mut sets);
        let [states, outputs] = stepped.sections(index_tape, vocabulary, &mut sets);
        let masks = sets.iter().flat_map(|set| &set.0);
        let sets: Vec<u32> =
            masks.flat_map(|mask| [0, 32, 64, 96].map(|shift| (mask >> shift) as u32)).collect();
        let header = Header {
            vocabulary: vocabulary.clone(),
            script,
            pointings: stepped.pointings.iter().copied().collect(),
            index_tape,
            notes: lexicon.notes.clone(),
            noted_tapes,
            can_guess: lexicon.sublexica.iter().any(|one| !one.unlisted.is_empty()),
            sources: sources.files.iter().map(|file| (file.key.clone(), file.text.len())).collect(),
            added: sources.added.clone(),
        };
        let texts: String = sources.files.iter().map(|file| &*file.text).collect();
        let words = [&states[..], &outputs, &sets, &notes, &romanise::flattened(romanisation.as_ref())];
        let sealed = serde_json::to_vec(&header)
            .ok()
            .and_then(|json| file::seal(words, [note_text.as_bytes(), texts.as_bytes(), &json]));
        let bytes = sealed.ok_or_else(|| Overflow::Format.during(FREEZING))?;
        let bytes = Memory::read(&bytes[..], bytes.len())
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
            || header.index_tape >= header.vocabulary.tapes.len()
            || header.sources.is_empty()
            || header.added.iter().any(|&at| at >= header.sources.len())
        {
            return Err(refused("is damaged: its header contradicts itself".into()));
        }
        let spelling = Spelling::new(&header.script, &header.vocabulary);
        let declared =
            (1..=header.vocabulary.symbols.count()).map(|symbol| header.vocabulary.symbols.get(symbol));
        let glyphs = [
            Glyphs::new(declared.clone().map(|one| &*one.spelling)),
            Glyphs::new(declared.map(|one| &*one.name)),
        ];
        let note_text = encoding_rs::UTF_8
            .decode_without_bom_handling(&bytes[sections[Section::NoteText as usize].clone()])
            .0
            .into_owned();
        static OPENED: AtomicU32 = AtomicU32::new(0);
        let (serial, has_plain_notes) =
            (OPENED.fetch_add(1, Ordering::Relaxed), printable(&note_text) == note_text);
        let own_tapes = [header.index_tape, header.vocabulary.form_tape()];
        Ok(Self {
            bytes,
            serial,
            own_tapes,
            has_plain_notes,
            sections,
            header,
            spelling,
            glyphs,
            note_text,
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
    fn section(&self, section: Section) -> &[u8] {
        &self.bytes[self.sections[section as usize].clone()]
    }

    #[inline]
    pub(super) fn words(&self, section: Section) -> Words<'_> {
        Words::of(self.section(section))
    }

    /// Each state with its place.
    pub(super) fn blocks(&self) -> impl Iterator<Item = (u32, Block<'_>)> {
        let states = self.words(Section::States);
        let places = std::iter::successors(Some(0), move |&at| Some(at + Block::at(states, at).size()));
        places
            .take_while(move |&at| (at as usize) < states.0.len())
            .map(move |at| (at, Block::at(states, at)))
    }

    /// The numbers of states and of arcs.
    pub fn size(&self) -> (usize, usize) {
        self.blocks().fold((0, 0), |(states, arcs), (_, block)| (states + 1, arcs + block.steps().count()))
    }

    /// Fills `notes` with those of the entries in a word, each once, with its place in
    /// [`Frozen::note_names`]. `main` is the word's main tape.
    pub fn find_notes<'a>(
        &'a self,
        skeleton: &mut Skeleton,
        main: &[Symbol],
        notes: &mut Vec<(usize, &'a str)>,
    ) {
        notes.clear();
        let Skeleton { word, verdicts, .. } = skeleton;
        let width = 4 * word.values.len();
        let mut add = |tape: usize, form: &[Symbol]| {
            for [set, note, start, end] in
                notes::find(self.words(Section::Notes), tape, form).unwrap_or_default()
            {
                let set = u32::from_le_bytes(*set);
                if verdicts.of(set, || {
                    self.words(Section::Sets).part(set as usize * width, width).allows(&word.values)
                }) {
                    let text = self
                        .note_text
                        .get(u32::from_le_bytes(*start) as usize..u32::from_le_bytes(*end) as usize);
                    let note = (u32::from_le_bytes(*note) as usize, text.unwrap_or_default());
                    if !notes.contains(&note) {
                        notes.push(note);
                    }
                }
            }
        };
        for &(tape, has_empty) in &self.header.noted_tapes {
            let symbols = if tape == self.own_tapes[0] {
                main
            } else {
                word.tapes.get(tape).map_or(&[][..], Vec::as_slice)
            };
            symbols
                .split(|&symbol| symbol == NOTHING)
                .filter(|form| !form.is_empty())
                .for_each(|form| add(tape, form));
            if has_empty {
                add(tape, &[]);
            }
        }
    }

    /// The text of each note of `word`.
    pub fn note_texts(&self, word: &Word) -> Vec<String> {
        let mut notes = Vec::new();
        self.find_notes(
            &mut Skeleton { word: word.clone(), ..Skeleton::default() },
            &word.tapes[self.own_tapes[0]],
            &mut notes,
        );
        let text = |wanted| {
            notes
                .iter()
                .filter(|(note, _)| *note == wanted)
                .map(|(_, text)| *text)
                .collect::<Vec<_>>()
                .join("; ")
        };
        (0..self.note_names().len()).map(text).collect()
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
            notices: Vec::new(),
        }
    }

    pub fn is_compiled_from(&self, sources: &Sources) -> bool {
        self.header.added == sources.added
            && self.source_texts().eq(sources.files.iter().map(|file| (&*file.key, file.text.as_bytes())))
    }
}
