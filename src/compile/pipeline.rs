//! Running the stages, and saying which of them passed a limit.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::{Purpose, Rewrites, Surface};
use crate::automata::{Calculus, Fsa, Outcome};
use crate::error::{Diagnostic, Result, Severity};
use crate::grammar::{Grammar, Pieces, Slot, Sources};
use crate::lexicon::Walker;
use crate::limits::Limits;
use crate::rewrite::Construction;
use crate::rules::{Constraints, Gram, Paper, Strategy};
use crate::text::{Report, Span};

pub(super) const RULES_ALONE: &str = "compiling the partition rules without the lexicon";
pub(super) const RULES_WITH_LEXICON: &str = "applying the partition rules to the lexicon";
/// Unless a limit is given. The hundreds of rules of a language can take many minutes before one machine is too large.
const TIME_FOR_RULES_ALONE: Duration = Duration::from_secs(60);

pub struct Compiler<'a> {
    pub grammar: &'a Grammar,
    pub sources: &'a Sources,
    pub calculus: Calculus,
    pub strategy: Strategy,
    pub construction: Construction,
    /// Is told of each stage as it begins.
    pub progress: &'a (dyn Fn(&str) + Sync),
    /// See [`Compiler::rules`].
    pub rules: Arc<OnceLock<Rules>>,
}

/// All of a grammar that can be compiled without its lexicon.
pub struct Rules {
    pub pieces: Pieces,
    pub constraints: Constraints,
    /// With a literal strategy, the automaton of the partition rules.
    gram: Option<Gram>,
    /// The cascade of the form, and those of other surface tapes.
    pub rewrites: Rewrites,
    pub other_rewrites: BTreeMap<usize, Rewrites>,
    pub spellings: Option<Rewrites>,
    /// What a finished form goes through to be written: in the romanisation, and then in each declared script.
    pub writers: Vec<Option<Fsa>>,
    /// They name paths of this computer, and are no part of a compiled file.
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Compiler<'a> {
    pub fn new(grammar: &'a Grammar, sources: &'a Sources, limits: &Limits) -> Self {
        Self {
            grammar,
            sources,
            calculus: Calculus::new(limits.states, limits.time),
            strategy: Strategy::default(),
            construction: Construction::default(),
            progress: &|_| {},
            rules: Arc::default(),
        }
    }

    /// A silent compiler of the same grammar, which has done nothing yet and has these `limits` to itself.
    pub fn afresh(&self, limits: &Limits) -> Self {
        let compiler = Self::new(self.grammar, self.sources, limits);
        Self { calculus: compiler.calculus.with_interrupt(self.calculus.interrupt.clone()), ..compiler }
    }

    /// Runs one stage, whose name completes "while …".
    pub fn stage<T>(&self, name: &str, job: impl FnOnce() -> Outcome<T>) -> Result<T> {
        (self.progress)(name);
        job().map_err(|overflow| overflow.during(name))
    }

    pub fn warning(&self, span: Span, message: String) -> Diagnostic {
        Report::new(&self.sources.files).locate(Severity::Warning, span, message)
    }

    pub fn constraints(&self, pieces: &Pieces) -> Result<Constraints> {
        self.stage("compiling the contexts of the partition rules", || {
            Constraints::new(self.grammar, pieces, &self.calculus.aside())
        })
    }

    pub fn walker<'b>(&'b self, pieces: &'b Pieces) -> Result<Walker<'b>> {
        self.stage("building the lexicon's tries", || Walker::new(self.grammar, pieces, &self.calculus))
    }

    pub fn gram(&self, pieces: &Pieces, paper: Paper) -> Result<Gram> {
        self.stage(RULES_ALONE, || {
            Gram::of(self.grammar, pieces, paper, &self.calculus.with_default_time(TIME_FOR_RULES_ALONE))
        })
    }

    /// The minimal machine of the partition rules with the lexicon.
    pub fn partitions(&self, walker: &mut Walker) -> Result<Fsa> {
        let rules = self.rules()?;
        self.stage(RULES_WITH_LEXICON, || match &rules.gram {
            Some(gram) => walker.agreeing_last(|walker| gram.with_lexicon(walker)),
            None => self.strategy.compile(&rules.constraints, walker),
        })
    }

    /// Compiled on first use.
    pub fn rules(&self) -> Result<&Rules> {
        if let Some(rules) = self.rules.get() {
            return Ok(rules);
        }
        let pieces = Pieces::of(self.grammar);
        let constraints = self.constraints(&pieces)?;
        let gram = self.strategy.paper().map(|paper| self.gram(&pieces, paper)).transpose()?;
        let rewrites = self.rewrites(&self.grammar.cascade)?;
        let others = self.grammar.other_cascades.iter();
        let other_rewrites: BTreeMap<_, _> =
            others.map(|(&tape, steps)| Ok((tape, self.rewrites(steps)?))).collect::<Result<_>>()?;
        let spellings = self.spellings()?;
        let (romanisation, of_romanisation) = self.romanisation()?;
        let writers = [romanisation].into_iter().chain(self.script_writers()?).collect();
        let cascades = [&rewrites].into_iter().chain(other_rewrites.values());
        let warnings = cascades.flat_map(|cascade| cascade.warnings.clone()).chain(of_romanisation).collect();
        Ok(self.rules.get_or_init(|| Rules {
            pieces,
            constraints,
            gram,
            rewrites,
            other_rewrites,
            spellings,
            writers,
            warnings,
        }))
    }

    /// The compiler of another `grammar` from the same sources.
    pub fn of_other(&self, grammar: &'a Grammar) -> Self {
        Self { grammar, calculus: self.calculus.aside(), rules: Arc::default(), ..*self }
    }

    /// The compiler of a `grammar` that has the same rules as this one, and another lexicon.
    pub fn with_lexicon_of<'b>(&self, grammar: &'b Grammar) -> Result<Compiler<'b>>
    where
        'a: 'b,
    {
        self.rules()?;
        Ok(Compiler { grammar, ..self.aside() })
    }

    /// The same compiler for another thread.
    pub fn aside(&self) -> Self {
        Self { calculus: self.calculus.aside(), rules: Arc::clone(&self.rules), ..*self }
    }

    /// All words, with agreement compiled in.
    pub fn surface(&self, purpose: Purpose) -> Result<Surface> {
        self.surface_of(self.walker(&self.rules()?.pieces)?, purpose)
    }

    /// The words of `template`, with [`Contexts`](crate::lookup::Contexts). With `unlisted`, the sublexica
    /// hold their shapes for unlisted entries.
    pub fn surface_for_look_up(
        &self,
        template: &[Slot],
        unlisted: bool,
        purpose: Purpose,
    ) -> Result<Surface> {
        let pieces = &self.rules()?.pieces;
        let mut walker = self.stage("building the lexicon's tries", || {
            Walker::for_look_up(self.grammar, template, pieces, &self.calculus)
        })?;
        if unlisted {
            self.stage("building the shapes of unlisted entries", || walker.admit_unlisted())?;
        }
        self.surface_of(walker, purpose)
    }

    fn surface_of(&self, mut walker: Walker, purpose: Purpose) -> Result<Surface> {
        let rules = self.rules()?;
        let partitions = self.partitions(&mut walker)?;
        self.stage("applying the rewrite rules to the words", || {
            Surface::new(&partitions, &walker, rules, purpose)
        })
    }
}
