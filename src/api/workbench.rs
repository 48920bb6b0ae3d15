//! The sources of a grammar, and what is done with them besides look-up.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::stages::{WholeMachine, with_stages};
use super::{Machine, Options};
use crate::automata::Interrupt;
use crate::compile::{self, Comparison, Compiler, Measurement, Rules};
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::export::{self, Transducer};
use crate::grammar::{Grammar, Sources};
use crate::limits::Limits;
use crate::rewrite::Construction;
use crate::rules::Strategy;
use crate::text::OutputFile;
use crate::workbench::{self, Census};

/// A grammar's files, to be checked, measured and exported. [`Options::workbench`] and [`Machine::workbench`]
/// give one. The first call that needs them checks the sources and finds the stems of the lexemes.
///
/// ```
/// let workbench = wazn::Options::default().workbench("kiraz1997")?;
/// assert!(workbench.check()?.is_empty());
/// assert!(workbench.rule_to_dot("R7")?.starts_with("digraph"));
/// # Ok::<(), wazn::Error>(())
/// ```
pub struct Workbench {
    pub(crate) sources: Sources,
    options: Options,
    /// The grammar without the stems of its lexemes, which take long to find.
    declarations: OnceLock<Result<Grammar>>,
    whole: OnceLock<Result<WholeGrammar>>,
}

struct WholeGrammar {
    grammar: Grammar,
    rules: Arc<OnceLock<Rules>>,
}

impl Workbench {
    pub(super) fn new(sources: Sources, options: &Options) -> Self {
        Self { sources, options: options.clone(), declarations: OnceLock::new(), whole: OnceLock::new() }
    }

    /// The sources that were read from disk. A compiled file is none of them.
    pub fn files(&self) -> &[PathBuf] {
        &self.sources.paths
    }

    /// The machine as it is saved, with that for guesses inside it. The cache is not used.
    pub fn compile(&self) -> Result<Machine> {
        let WholeMachine { frozen, notices, guesser_refusal } =
            with_stages(&self.options, &self.sources, |stages| stages.whole(stages.grammar()?))?;
        let machine = Machine::new(frozen, notices, Some(self.sources.clone()), &self.options);
        if let Some(refusal) = guesser_refusal {
            machine.give_up_guesser(refusal);
        }
        Ok(machine)
    }

    /// The warnings and notes from reading the sources.
    pub fn notices(&self) -> Result<&[Diagnostic]> {
        Ok(&self.grammar()?.notices)
    }

    /// Those, and warnings of conflicts, idle rules, entries without words, and cycles.
    pub fn check(&self) -> Result<Vec<Diagnostic>> {
        self.study(workbench::check)
    }

    /// How many rules and entries there are.
    pub fn census(&self) -> Result<Census> {
        Ok(Census::of(self.grammar()?))
    }

    /// Compiles the partition rules by each of `strategies` and the rewrite rules by each [`Construction`], and
    /// proves the machines equivalent. Each has the limits to itself, and a short run is repeated.
    pub fn compare(&self, strategies: &[Strategy]) -> Result<Comparison> {
        self.study(|compiler| compile::compare(strategies, compiler, &self.options.limits))
    }

    /// One run of a strategy, from the checked grammar to the minimal machine with its lexicon.
    pub fn measure_strategy(&self, strategy: Strategy, limits: &Limits) -> Result<Measurement> {
        self.study(|compiler| Ok(compile::measure_strategy(strategy, compiler, limits)))
    }

    /// One run of a construction, which makes a minimal transducer of each rewrite rule.
    pub fn measure_construction(&self, construction: Construction, limits: &Limits) -> Result<Measurement> {
        self.study(|compiler| Ok(compile::measure_construction(construction, compiler, limits)))
    }

    /// All words as a minimal two-tape transducer.
    pub fn transducer(&self) -> Result<Transducer> {
        self.study(export::att)
    }

    /// The automaton of all partition rules, without the lexicon.
    pub fn rules_alone(&self) -> Result<Transducer> {
        self.study(export::rules_alone)
    }

    /// A drawing for Graphviz of the rule with this `name`.
    pub fn rule_to_dot(&self, name: &str) -> Result<String> {
        self.study(|compiler| export::rule_drawing(compiler, name))
    }

    /// Writes all sources into `folder`, and gives their paths with the grammar's first. They are there to be
    /// edited, so it refuses to replace a file that differs.
    pub fn write_sources(&self, folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
        let files = self.sources.exported(&self.options.limits);
        let paths: Vec<PathBuf> = files.iter().map(|file| folder.as_ref().join(&file.path)).collect();
        let mut missing = Vec::new();
        for (file, path) in files.iter().zip(&paths) {
            if !path.exists() {
                missing.push((path, file.text.as_bytes()));
            } else if !std::fs::read(path).is_ok_and(|bytes| bytes == file.text.as_bytes()) {
                let message = format!("{} is there already and differs; name another folder", path.display());
                return Err(Error::new(ErrorKind::Io, message));
            }
        }
        for (path, text) in missing {
            let parent = path.parent().unwrap_or(folder.as_ref());
            std::fs::create_dir_all(parent).map_err(|cause| Error::io("make", parent, &cause))?;
            OutputFile::new(path, &[])?.write(|out| out.write_all(text))?;
        }
        Ok(paths)
    }
}

impl Workbench {
    fn whole(&self) -> Result<&WholeGrammar> {
        let build = || {
            with_stages(&self.options, &self.sources, |stages| {
                let grammar = stages.add_lexemes(stages.grammar()?)?;
                let rules = stages.compiler(&grammar).rules;
                Ok(WholeGrammar { grammar, rules })
            })
        };
        self.whole.get_or_init(build).as_ref().map_err(Error::clone)
    }

    pub(crate) fn grammar(&self) -> Result<&Grammar> {
        Ok(&self.whole()?.grammar)
    }

    pub(super) fn declarations(&self) -> Result<&Grammar> {
        let build = || Grammar::build(&self.sources, &self.options.limits);
        self.declarations.get_or_init(build).as_ref().map_err(Error::clone)
    }

    pub(crate) fn study<T>(&self, job: impl FnOnce(&Compiler) -> Result<T>) -> Result<T> {
        self.study_until(self.options.interrupt.clone(), job)
    }

    pub(super) fn study_until<T>(
        &self,
        interrupt: Option<Interrupt>,
        job: impl FnOnce(&Compiler) -> Result<T>,
    ) -> Result<T> {
        let WholeGrammar { grammar, rules } = self.whole()?;
        with_stages(&Options { interrupt, ..self.options.clone() }, &self.sources, |stages| {
            job(&Compiler { rules: Arc::clone(rules), ..stages.compiler(grammar) })
        })
    }
}

impl std::fmt::Debug for Workbench {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Workbench").field("files", &self.files()).finish_non_exhaustive()
    }
}
