//! What is suspect in a grammar that compiles.

use super::derive::Study;
use crate::automata::{Label, Outcome};
use crate::compile::{Compiler, Purpose, Surface};
use crate::error::{Diagnostic, Result, Severity};
use crate::grammar::{Grammar, Lexeme, Script, Symbol};
use crate::lookup::Emitted;
use crate::text::{Report, Span, abridged};

/// The size of a grammar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Census {
    /// As they are written.
    pub partition_rules: usize,
    /// Those of all surface tapes.
    pub rewrite_rules: usize,
    /// Those that are no stems of lexemes.
    pub entries: usize,
    /// Each blocks regular forms, or supplies irregular ones.
    pub exceptions: usize,
    /// The different forms that have an exception.
    pub irregular_entries: usize,
    /// The words that are entered as a dictionary prints them.
    pub lexemes: usize,
    /// The lexemes' stems that no pattern fits.
    pub whole_stems: usize,
    /// The lexemes that have a root, and whose lemma is a whole stem all the same.
    pub unused_roots: usize,
}

/// All warnings and notes, those of compiling included.
pub fn check(compiler: &Compiler) -> Result<Vec<Diagnostic>> {
    let grammar = compiler.grammar;
    let rules = compiler.rules()?;
    let study = Study::new(compiler, false)?;
    let mut walker = compiler.walker(study.pieces)?;
    let words = compiler.partitions(&mut walker)?;
    let surface = compiler
        .stage("applying the rewrite rules", || Surface::new(&words, &walker, rules, Purpose::Check))?;
    let underlying = Surface::underlying(&words, &walker);
    let idle_rewrite_rules = || -> Outcome<_> {
        let mut warnings = study.idle_rewrite_rules(&underlying)?;
        for other in study.of_other_tapes() {
            warnings.extend(other.idle_rewrite_rules(&underlying)?);
        }
        Ok(warnings)
    };
    let found = [
        grammar.notices.clone(),
        rules.warnings.clone(),
        compiler.stage("looking for conflicts", || study.conflicts(&mut walker))?,
        compiler
            .stage("looking for idle partition rules", || study.idle_partition_rules(&words, &mut walker))?,
        compiler.stage("looking for idle rewrite rules", idle_rewrite_rules)?,
        study.cycles(&surface),
        study.unused_roots(),
        compiler.stage("looking for entries without words", || study.barren_entries(&surface, &walker))?,
    ];
    Ok(found.concat())
}

impl Census {
    pub(crate) fn of(grammar: &Grammar) -> Self {
        let (exceptions, irregular_entries) =
            grammar.lexicon.as_ref().map(|lexicon| lexicon.exception_counts()).unwrap_or_default();
        let entries = || grammar.sublexica().iter().flat_map(|one| &one.entries);
        let lexemes = || grammar.sublexica().iter().flat_map(|one| &one.lexemes);
        // A whole stem counts once, whichever endings it takes.
        let whole =
            entries().filter(|entry| entry.is_whole_stem()).map(|entry| (entry.lexeme, &entry.further_forms));
        Self {
            partition_rules: grammar.rules.len(),
            rewrite_rules: grammar.cascade.len()
                + grammar.other_cascades.values().map(Vec::len).sum::<usize>(),
            entries: entries().filter(|entry| entry.lexeme.is_none()).count(),
            exceptions,
            irregular_entries,
            lexemes: lexemes().count(),
            whole_stems: whole.collect::<rustc_hash::FxHashSet<_>>().len(),
            unused_roots: lexemes().filter(|lexeme| lexeme.has_unused_root).count(),
        }
    }
}

impl Study<'_> {
    /// Such a root may be a slip, or the word irregular. Those of a shipped lexicon are irregular.
    fn unused_roots(&self) -> Vec<Diagnostic> {
        let sources = self.compiler.sources;
        let report = Report::new(&sources.files);
        let lexemes = self.grammar.sublexica().iter().flat_map(|one| &one.lexemes);
        let note = |lexeme: &Lexeme| {
            let message =
                format!("no pattern fits `{}` with its root, so it stays whole", abridged(&lexeme.lemma));
            report.locate(Severity::Note, lexeme.span, message)
        };
        lexemes
            .filter(|lexeme| lexeme.has_unused_root && !sources.is_shipped(lexeme.span.file))
            .map(note)
            .collect()
    }

    /// A cycle that reads lexical symbols and writes nothing gives a word infinitely many analyses,
    /// and one that only writes gives it infinitely many forms.
    fn cycles(&self, Surface { fsa, labels }: &Surface) -> Vec<Diagnostic> {
        let vocabulary = &self.grammar.vocabulary;
        let symbols = |label: Label, of_form: bool| -> Vec<Symbol> {
            let said = labels[label].iter().filter_map(|&packed| match Emitted::unpack(packed) {
                Emitted::Symbol { tape, symbol } => {
                    ((tape == vocabulary.form_tape()) == of_form).then_some(symbol)
                }
                _ => None,
            });
            said.collect()
        };
        let mut warnings = Vec::new();
        for of_form in [false, true] {
            let is_one_sided: Vec<bool> =
                (0..labels.count()).map(Label::at).map(|label| symbols(label, !of_form).is_empty()).collect();
            let among = fsa.among_cycles(|label| is_one_sided[label]);
            let one_sided = fsa.rebuild(|state, arcs| {
                arcs.extend(
                    fsa.arcs(state)
                        .iter()
                        .filter(|arc| among[state] && among[arc.target] && is_one_sided[arc.label]),
                );
            });
            let mut loops = one_sided
                .all_arcs()
                .filter(|(_, arc)| !symbols(arc.label, of_form).is_empty())
                .filter_map(|(source, arc)| {
                    let back = one_sided
                        .with_finals(|state| state == source)
                        .starting_at(arc.target)
                        .shortest_string()?;
                    Some(
                        [arc.label]
                            .into_iter()
                            .chain(back)
                            .flat_map(|label| symbols(label, of_form))
                            .collect::<Vec<_>>(),
                    )
                });
            if let Some(repeated) = loops.next().map(|symbols| vocabulary.write(&symbols, Script::Native)) {
                warnings.push(self.compiler.warning(Span::NOWHERE, match of_form {
                    false => format!("a cycle gives infinitely many analyses: lexical `{repeated}` can repeat with nothing on the surface"),
                    true => format!("a cycle gives infinitely many forms: `{repeated}` can be inserted again and again"),
                }));
            }
        }
        warnings
    }
}
