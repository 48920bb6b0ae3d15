//! From a checked grammar to its machines: that of the listed entries, and that for guesses.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use super::Options;
use crate::automata::{Calculus, Overflow};
use crate::compile::{Compiler, Purpose, Rules};
use crate::error::{Diagnostic, Error, Result};
use crate::freeze::{Entries, TemplateMachines};
use crate::grammar::{Grammar, Sources, Sublexicon};
use crate::lookup::Frozen;
use crate::{dictionary, parallel};

/// What the compilers of one grammar's machines have in common.
pub struct Stages<'a> {
    options: &'a Options,
    sources: &'a Sources,
    progress: &'a (dyn Fn(&str) + Sync),
    calculus: Calculus,
    rules: Arc<OnceLock<Rules>>,
}

/// What is saved of a grammar.
pub struct WholeMachine {
    pub frozen: Frozen,
    pub notices: Vec<Diagnostic>,
    /// Why `frozen` lacks the machine for guesses, if the grammar should have one.
    pub guesser_refusal: Option<Error>,
}

/// Runs `job`, within the limit on time and with its progress told.
pub fn with_stages<T>(
    options: &Options,
    sources: &Sources,
    job: impl FnOnce(&Stages) -> Result<T>,
) -> Result<T> {
    let tell = |stage: Option<&str>| options.progress.into_iter().for_each(|progress| progress(stage));
    let stages = Stages {
        options,
        sources,
        progress: &|stage: &str| tell(Some(stage)),
        calculus: Calculus::new(options.limits.states, options.limits.time)
            .with_interrupt(options.interrupt.clone()),
        rules: Arc::default(),
    };
    let outcome = job(&stages);
    tell(None);
    // Some stages go on without a part that was given up, and what they make must not be kept.
    if outcome.is_ok() && stages.calculus.is_interrupted() {
        return Err(Overflow::Interrupted.during("compiling"));
    }
    outcome
}

impl Stages<'_> {
    /// Checks the sources.
    pub fn grammar(&self) -> Result<Grammar> {
        (self.progress)("reading the grammar");
        Grammar::build(self.sources, &self.options.limits)
    }

    pub fn compiler<'b>(&'b self, grammar: &'b Grammar) -> Compiler<'b> {
        Compiler {
            grammar,
            sources: self.sources,
            calculus: self.calculus.aside(),
            strategy: self.options.strategy,
            construction: self.options.construction,
            progress: self.progress,
            rules: Arc::clone(&self.rules),
        }
    }

    /// Finds the stems of the lexemes, and puts them into the lexicon.
    pub fn add_lexemes(&self, mut grammar: Grammar) -> Result<Grammar> {
        let (lexemes, notices) = dictionary::lexemes(&self.compiler(&grammar), &self.options.limits)?;
        grammar.notices.extend(notices);
        lexemes.into_iter().for_each(|lexemes| lexemes.put_into(&mut grammar));
        Ok(grammar)
    }

    /// Adds the lexemes to `grammar`, and compiles its templates. Fitting the lexemes leaves a core idle at
    /// times, so one thread starts on the templates without any. That saves a tenth of the time for all of Arabic.
    fn compile_templates(&self, grammar: Grammar) -> Result<(Grammar, TemplateMachines)> {
        let templates = TemplateMachines::new(&grammar, Entries::Listed, Purpose::LookUp);
        let (waiting, ready): (Vec<usize>, Vec<usize>) =
            (0..grammar.templates().len()).partition(|&number| grammar.template_needs_lexemes(number));
        // Both threads need the rules at once.
        self.compiler(&grammar).rules()?;
        let bare = grammar.without_lexemes();
        let has_failed = AtomicBool::new(false);
        let compile_ready = || {
            let compiler = self.compiler(&bare);
            for &number in ready.iter().take_while(|_| !has_failed.load(Ordering::Relaxed)) {
                templates.compile(number, &compiler);
            }
        };
        let ((), grammar) = parallel::both(compile_ready, || {
            let grammar =
                self.add_lexemes(grammar).inspect_err(|_| has_failed.store(true, Ordering::Relaxed))?;
            let compiler = self.compiler(&grammar);
            for numbers in [&waiting, &ready] {
                parallel::map(numbers, |&number| templates.compile(number, &compiler));
            }
            Ok(grammar)
        });
        grammar.map(|grammar| (grammar, templates))
    }

    /// The machine of the listed entries, and the warnings about it.
    pub fn listed(&self, grammar: Grammar) -> Result<(Frozen, Vec<Diagnostic>)> {
        let (grammar, templates) = self.compile_templates(grammar)?;
        let compiler = self.compiler(&grammar);
        with_notices(Frozen::of_templates(templates, &compiler, &self.options.limits)?, &compiler)
    }

    pub fn guesser(&self, grammar: &Grammar) -> Result<Frozen> {
        let grammar = self.add_lexemes(guessable(grammar))?;
        Frozen::compile_guesser(&self.compiler(&grammar), &self.options.limits)
    }

    /// Both machines in one. If that for guesses passes a limit, it is left out, and only a guess fails.
    pub fn whole(&self, grammar: Grammar) -> Result<WholeMachine> {
        if !grammar.sublexica().iter().any(Sublexicon::admits_unlisted) {
            let (frozen, notices) = self.listed(grammar)?;
            return Ok(WholeMachine { frozen, notices, guesser_refusal: None });
        }
        let guessable = guessable(&grammar);
        let (grammar, templates) = self.compile_templates(grammar)?;
        let compiler = self.compiler(&grammar);
        // What is left of the first machine leaves the other cores idle.
        let (guesser, listed) = parallel::both(
            || self.guesser(&guessable),
            || Frozen::of_templates(templates, &compiler, &self.options.limits),
        );
        let frozen = match &guesser {
            Ok(guesser) => listed?.with_guesser(guesser)?,
            Err(_) => listed?,
        };
        let (frozen, notices) = with_notices(frozen, &compiler)?;
        Ok(WholeMachine { frozen, notices, guesser_refusal: guesser.err() })
    }
}

/// `grammar` with just the entries that guesses need.
fn guessable(grammar: &Grammar) -> Grammar {
    grammar.with_lexicon(grammar.lexicon.as_ref().map(|lexicon| lexicon.guessable()).unwrap_or_default())
}

fn with_notices(frozen: Frozen, compiler: &Compiler) -> Result<(Frozen, Vec<Diagnostic>)> {
    let mut notices = [&compiler.grammar.notices[..], &compiler.rules()?.warnings].concat();
    notices.extend(unused_weights(compiler, &frozen));
    Ok((frozen, notices))
}

/// A warning about the lemmas in `[weights]` that the lexicon lacks.
fn unused_weights(compiler: &Compiler, frozen: &Frozen) -> Option<Diagnostic> {
    let mut unused =
        compiler.grammar.lexicon.as_ref()?.lemma_weights.iter().filter(|one| !frozen.has_lemma(&one.lemma));
    let first = unused.next()?;
    let others = match unused.count() {
        0 => String::new(),
        count => format!("; the same holds for {count} more"),
    };
    Some(
        compiler
            .warning(first.span, format!("no entry has just this lemma, so its weight goes unused{others}")),
    )
}
