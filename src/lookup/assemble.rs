//! From a grammar to the bytes of its compiled file.

use super::entry_table::{EntrySections, EntryTable};
use super::layout::section_of_sets;
use super::machine::{Header, SpellingRule};
use super::stepped::Stepped;
use super::stored_sources::SourceList;
use super::{Frozen, file, spelling, writers};
use crate::automata::Interner;
use crate::compile::{Compiler, Purpose};
use crate::error::{Error, Result};
use crate::grammar::{Grammar, LEMMA_FIELD, Sublexicon};
use crate::limits::Limits;
use crate::text::find_name;

/// All of a compiled file but its entries.
struct Parts {
    header: Header,
    /// Arcs, states, own records and shared records.
    graph: [Vec<u32>; 4],
    futures: Vec<u32>,
    writers: Vec<u32>,
    sources: String,
}

impl Frozen {
    /// With `unlisted`, the sublexica hold their shapes for unlisted entries.
    pub fn compile(compiler: &Compiler, unlisted: bool, limits: &Limits) -> Result<Self> {
        let mut parts = Parts::new(compiler, unlisted, Purpose::LookUp)?;
        let bare = parts.seal(&EntrySections::default(), &[], limits)?;
        if unlisted {
            return Ok(bare);
        }
        let Some(lexicon) = &compiler.grammar.lexicon else { return Ok(bare) };
        (compiler.progress)("working out the lemmas");
        let table = EntryTable::new(lexicon, &bare)?;
        drop(bare);
        parts.header.listed_sublexica = table.sublexica(&compiler.grammar.vocabulary.features);
        parts.seal(&table.sections(), &section_of_sets(table.sets.iter()), limits)
    }

    /// A machine that knows nothing of its entries.
    pub fn compile_bare(compiler: &Compiler, purpose: Purpose, limits: &Limits) -> Result<Self> {
        Parts::new(compiler, false, purpose)?.seal(&EntrySections::default(), &[], limits)
    }
}

impl Parts {
    fn new(compiler: &Compiler, unlisted: bool, purpose: Purpose) -> Result<Self> {
        let grammar = compiler.grammar;
        let vocabulary = &grammar.vocabulary;
        let surface = compiler.surface(unlisted, purpose)?;
        let script = spelling::Script::of(vocabulary);
        let stepped = compiler.stage("laying the machine out for look-up", || {
            Stepped::new(&surface, &script, vocabulary, &compiler.calculus)
        })?;
        drop(surface);
        let main_tape = grammar.main_tape();
        let mut futures = Interner::default();
        let graph = stepped.sections([main_tape, vocabulary.form_tape()], vocabulary, &mut futures);
        let notes = grammar.lexicon.as_ref().map(|lexicon| lexicon.notes.clone()).unwrap_or_default();
        let writers: Vec<Vec<u32>> =
            compiler.rules()?.writers.iter().map(|fsa| writers::flattened(fsa.as_ref())).collect();
        let header = Header {
            vocabulary: vocabulary.clone(),
            script,
            pointings: stepped.pointings.iter().copied().collect(),
            repeated_marks: stepped.repeated_marks,
            states: stepped.fsa.state_count(),
            main_tape,
            lemma_note: lemma_note(grammar, &notes),
            notes,
            listed_sublexica: Vec::new(),
            spellings: spelling_rules(compiler)?,
            writer_sizes: writers.iter().map(Vec::len).collect(),
            can_guess: grammar.sublexica().iter().any(Sublexicon::admits_unlisted),
            sources: SourceList::of(compiler.sources),
        };
        Ok(Self {
            header,
            graph,
            futures: section_of_sets(futures.iter()),
            writers: writers.concat(),
            sources: compiler.sources.files.iter().map(|file| &*file.text).collect(),
        })
    }

    fn seal(&self, table: &EntrySections, entry_sets: &[u32], limits: &Limits) -> Result<Frozen> {
        let [arcs, states, own, shared] = &self.graph;
        let words = [
            arcs,
            states,
            own,
            shared,
            &self.futures,
            &table.listings,
            &table.entries,
            entry_sets,
            &self.writers,
        ];
        let bytes = serde_json::to_vec(&self.header)
            .map_err(Into::into)
            .and_then(|json| file::seal(words, [table.text.as_bytes(), self.sources.as_bytes(), &json]))
            .map_err(|cause| Error::io("hold", "the new machine".as_ref(), &cause))?;
        Frozen::read(bytes, "the new machine", limits)
    }
}

/// A lemma is stored as a note: the lexicon's own of that name, or else one after all others.
fn lemma_note(grammar: &Grammar, notes: &[String]) -> Option<usize> {
    let own = find_name(LEMMA_FIELD, notes.iter().map(String::as_str));
    grammar.vocabulary.has_lemmas().then_some(own.unwrap_or(notes.len()))
}

fn spelling_rules(compiler: &Compiler) -> Result<Vec<SpellingRule>> {
    let rules = compiler.grammar.spellings.iter();
    rules
        .map(|rule| {
            Ok(SpellingRule {
                name: rule.name.value.clone(),
                changes_letters: compiler.changes_letters(rule)?,
            })
        })
        .collect()
}
