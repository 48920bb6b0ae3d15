//! From a grammar to the bytes of its compiled file.

use super::arrays::GraphSections;
use super::entry_table::{EntrySections, EntryTable};
use super::stepped::Stepped;
use super::template_machines::{Entries, LAYING_OUT, TemplateMachines};
use crate::automata::{Interner, Overflow};
use crate::compile::{Compiler, Purpose};
use crate::error::{Error, Result};
use crate::grammar::{Grammar, LEMMA_FIELD, Sublexicon};
use crate::limits::Limits;
use crate::lookup::file::bits::{BitPlaces, Block};
use crate::lookup::file::envelope::{self, Section};
use crate::lookup::file::header::{FileHeader, SpellingRule};
use crate::lookup::file::layout::SET_BITS;
use crate::lookup::file::numbers::bytes_of;
use crate::lookup::file::sources::{self, SourceList};
use crate::lookup::{Frozen, Memory, flattened, spelling};
use crate::parallel;
use crate::text::find_name;

/// What a compiled file is made of.
struct Parts {
    header: FileHeader,
    graph: GraphSections,
    sets: Interner<Vec<Block>>,
    entries: EntrySections,
    writers: Vec<u8>,
    sources: Vec<u8>,
}

impl Frozen {
    /// The machine of the listed entries.
    #[cfg(test)]
    pub fn compile(compiler: &Compiler, limits: &Limits) -> Result<Self> {
        let templates = TemplateMachines::new(compiler.grammar, Entries::Listed, Purpose::LookUp);
        Self::of_templates(templates, compiler, limits)
    }

    /// The machine of the listed entries, where some `templates` may be compiled already.
    pub fn of_templates(templates: TemplateMachines, compiler: &Compiler, limits: &Limits) -> Result<Self> {
        let mut parts = Parts::new(templates, compiler)?;
        let (sources, added) =
            parallel::both(|| sources::packed(compiler.sources), || parts.add_entries(compiler, limits));
        added?;
        let machine = Parts { sources, ..parts }.seal(limits)?;
        let lemmas = machine.lemma_section();
        if lemmas.is_empty() { Ok(machine) } else { machine.with_section(Section::Lemmas, &lemmas) }
    }

    /// The same machine with the `guesser` inside it.
    pub fn with_guesser(&self, guesser: &Self) -> Result<Self> {
        self.with_section(Section::Guesser, guesser.bytes())
    }

    fn with_section(&self, section: Section, bytes: &[u8]) -> Result<Self> {
        let mut sections = self.all_sections();
        sections[section as usize] = bytes;
        opened(envelope::seal(sections), &self.limits)
    }

    /// The machine in which the sublexica hold their shapes for unlisted entries. It has no sources.
    pub fn compile_guesser(compiler: &Compiler, limits: &Limits) -> Result<Self> {
        let templates = TemplateMachines::new(compiler.grammar, Entries::Unlisted, Purpose::LookUp);
        Parts::new(templates, compiler)?.seal(limits)
    }

    /// A machine that knows nothing of its entries or its sources.
    pub fn compile_bare(compiler: &Compiler, purpose: Purpose, limits: &Limits) -> Result<Self> {
        Parts::new(TemplateMachines::new(compiler.grammar, Entries::Listed, purpose), compiler)?.seal(limits)
    }
}

impl Parts {
    fn new(templates: TemplateMachines, compiler: &Compiler) -> Result<Self> {
        let parts = templates.finish(compiler)?;
        let grammar = compiler.grammar;
        let vocabulary = &grammar.vocabulary;
        let stepped = compiler.stage(LAYING_OUT, || Stepped::union(parts, &compiler.calculus))?;
        let main_tape = grammar.main_tape();
        let places = BitPlaces::new(&vocabulary.features, grammar.spellings.len());
        let mut sets = Interner::starting_with(places.empty_row());
        let graph = compiler.stage(LAYING_OUT, || {
            let graph = stepped.sections(main_tape, vocabulary.form_tape(), &places, &mut sets)?;
            if sets.count() > 1 << SET_BITS { Err(Overflow::Format) } else { Ok(graph) }
        })?;
        let notes = grammar.lexicon.as_ref().map(|lexicon| lexicon.notes.clone()).unwrap_or_default();
        let writers: Vec<Vec<u32>> =
            compiler.rules()?.writers.iter().map(|fsa| flattened(fsa.as_ref())).collect();
        let header = FileHeader {
            vocabulary: vocabulary.clone(),
            characters: spelling::Characters::of(vocabulary),
            output_sets: graph.output_sets,
            gates: graph.gates.clone(),
            groups_after_in_endings: graph.groups_after_in_endings,
            repeated_marks: stepped.repeated_marks,
            states: stepped.fsa.state_count(),
            arcs: stepped.fsa.arc_count(),
            main_tape,
            lemma_note: lemma_note(grammar, &notes),
            notes,
            has_plain_notes: true,
            listed_sublexica: Vec::new(),
            spellings: spelling_rules(compiler)?,
            writer_sizes: writers.iter().map(Vec::len).collect(),
            can_guess: grammar.sublexica().iter().any(Sublexicon::admits_unlisted),
            sources: SourceList::of(compiler.sources),
        };
        Ok(Self {
            header,
            graph,
            sets,
            entries: EntrySections::default(),
            writers: bytes_of(&writers.concat()),
            sources: Vec::new(),
        })
    }

    fn add_entries(&mut self, compiler: &Compiler, limits: &Limits) -> Result<()> {
        let Some(lexicon) = &compiler.grammar.lexicon else { return Ok(()) };
        // The user's limit on results must not change which form is a lemma.
        let mut limits = limits.clone();
        limits.results = Limits::default().results;
        let bare = self.seal(&limits)?;
        (compiler.progress)("working out the lemmas");
        self.entries = EntryTable::new(lexicon, &bare, &mut self.sets)?.sections();
        self.header.has_plain_notes = self.entries.has_plain_notes;
        self.header.listed_sublexica.clone_from(&self.entries.sublexica);
        Ok(())
    }

    fn seal(&self, limits: &Limits) -> Result<Frozen> {
        let Self { graph, entries, .. } = self;
        let sets: Vec<u8> = self.sets.iter().flatten().flat_map(|block| block.to_le_bytes()).collect();
        let sealed = |header: Vec<u8>| {
            envelope::seal([
                &graph.arcs,
                &graph.states,
                &graph.guides,
                &graph.outputs,
                &graph.forms,
                &graph.tapes,
                &graph.stretches,
                &sets,
                &entries.listings,
                &entries.weights,
                &entries.entries,
                &[],
                &self.writers,
                &[],
                &self.sources,
                &header,
            ])
        };
        opened(serde_json::to_vec(&self.header).map_err(Into::into).and_then(sealed), limits)
    }
}

fn opened(sealed: std::io::Result<Memory>, limits: &Limits) -> Result<Frozen> {
    let name = "the new machine";
    Frozen::read(sealed.map_err(|cause| Error::io("hold", name.as_ref(), &cause))?, name, limits)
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
