//! A compiled grammar.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::{Opened, Options, Words};
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::grammar::{Script, Sources};
use crate::lookup::{Found, Frozen, Matching};
use crate::text::OutputFile;

/// A compiled grammar. It can be shared between threads.
pub struct Machine {
    listed: Frozen,
    /// The same grammar with any well-formed entry. A compiled file holds it; else it is compiled when it is
    /// first needed.
    unlisted: OnceLock<Result<Frozen>>,
    notices: Vec<Diagnostic>,
    /// `None` if they are only known from the compiled file.
    sources: Option<Sources>,
    options: Options,
    script: Script,
    guesses: bool,
    is_strict: bool,
    best: Option<usize>,
}

/// The machine that gave the results.
#[derive(Clone, Copy)]
pub struct Answer<'a> {
    pub frozen: &'a Frozen,
    pub is_unlisted: bool,
}

impl Machine {
    pub(super) fn new(
        listed: Frozen,
        notices: Vec<Diagnostic>,
        sources: Option<Sources>,
        options: &Options,
    ) -> Self {
        Self {
            listed,
            unlisted: OnceLock::new(),
            notices,
            sources,
            options: options.clone(),
            script: Script::Native,
            guesses: false,
            is_strict: false,
            best: None,
        }
    }

    /// Opens a grammar file, a compiled file or a shipped grammar, with the default [`Options`].
    pub fn open(grammar: impl AsRef<Path>) -> Result<Self> {
        Options::default().open(grammar)
    }

    /// Writes results in `script` from now on.
    pub fn with_script(self, script: Script) -> Self {
        Self { script, ..self }
    }

    /// The script with this name: `native`, `latin`, or one that the grammar declares.
    pub fn script(&self, name: &str) -> Result<Script> {
        self.listed.vocabulary().find_script(name).map_err(|cause| Error::new(ErrorKind::Query, cause))
    }

    /// Keeps only the `most` likeliest analyses of a word from now on, likeliest first. `None` keeps all.
    pub fn with_best(self, most: Option<usize>) -> Self {
        Self { best: most, ..self }
    }

    /// Whether to fall back on well-formed entries that the lexicon lacks, where there is no result.
    pub fn with_guessing(self, guesses: bool) -> Self {
        Self { guesses, ..self }
    }

    /// Whether analysis leaves out the spellings that change a letter of the standard one.
    pub fn with_strict_spelling(self, is_strict: bool) -> Self {
        Self { is_strict, ..self }
    }

    /// The warnings and notes from compiling.
    pub fn notices(&self) -> &[Diagnostic] {
        &self.notices
    }

    /// Writes the compiled file, all or nothing. It refuses to replace the grammar or a lexicon.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let inputs: &[PathBuf] = self.sources.as_ref().map_or(&[], |sources| &sources.paths);
        let output = OutputFile::new(path.as_ref(), inputs)?;
        let mut whole = None;
        if self.listed.can_guess()
            && !self.listed.holds_guesser()
            && let Ok(guesser) = self.guesser()
        {
            whole = Some(self.listed.with_guesser(guesser)?);
        }
        output.write(|file| file.write_all(whole.as_ref().unwrap_or(&self.listed).bytes()))
    }

    /// The words that have these values on their tapes, for their features, as their `lemma` or as the
    /// morpheme of a sublexicon. `a|b` is either value, and `*` is any.
    pub fn generate(&self, query: &[(&str, &str)]) -> Result<Words> {
        let terms = query.iter().map(|&(name, value)| (Some(name), false, value));
        let query = self
            .listed
            .vocabulary()
            .query(terms, self.script)
            .map_err(|(_, cause)| Error::new(ErrorKind::Query, cause))?
            .query;
        self.listed.expect_queries(1);
        self.collect(|frozen, found| frozen.generate(&query, found))
    }

    /// The analyses of a word. A point that is there must match, and a missing one is unknown.
    pub fn analyze(&self, word: &str) -> Result<Words> {
        self.analyses(word, Matching::new(false, self.is_strict))
    }

    /// The analyses of a word that has all its points.
    pub fn analyze_exact(&self, word: &str) -> Result<Words> {
        self.analyses(word, Matching::new(true, self.is_strict))
    }

    fn analyses(&self, word: &str, matching: Matching) -> Result<Words> {
        self.collect(|frozen, found| {
            frozen.analyze(
                word,
                Matching { script: self.script, wants_likeliest: self.best == Some(1), ..matching },
                found,
            )?;
            if let Some(most) = self.best {
                found.keep_best(most, frozen);
            }
            Ok(())
        })
    }

    fn collect(&self, ask: impl Fn(&Frozen, &mut Found) -> Result<()>) -> Result<Words> {
        let mut found = Found::default();
        let answer = Answer::find(self, self.guesses, &mut found, ask)?;
        Ok(Words::new(&found, answer, self.script))
    }

    fn sources(&self) -> Result<Cow<'_, Sources>> {
        match &self.sources {
            Some(sources) => Ok(Cow::Borrowed(sources)),
            None => self.listed.sources().map(Cow::Owned),
        }
    }

    fn guesser(&self) -> Result<&Frozen> {
        let compiled = || Ok(self.options.frozen(&*self.sources()?, true)?.0);
        let guesser = self.unlisted.get_or_init(|| self.listed.guesser().unwrap_or_else(compiled));
        guesser.as_ref().map_err(Error::clone)
    }
}

impl std::fmt::Debug for Machine {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Machine").field("bytes", &self.listed.bytes().len()).finish_non_exhaustive()
    }
}

impl<'a> Answer<'a> {
    pub fn listed(machine: &'a Machine) -> Self {
        Self { frozen: &machine.listed, is_unlisted: false }
    }

    /// Asks the machine, and if it has no result and `guesses`, the one with unlisted entries.
    #[inline]
    pub fn find(
        machine: &'a Machine,
        guesses: bool,
        found: &mut Found,
        mut ask: impl FnMut(&Frozen, &mut Found) -> Result<()>,
    ) -> Result<Self> {
        ask(&machine.listed, found)?;
        if found.count() > 0 || !guesses || !machine.listed.can_guess() {
            return Ok(Self::listed(machine));
        }
        let frozen = machine.guesser()?;
        ask(frozen, found)?;
        Ok(Self { frozen, is_unlisted: true })
    }
}

impl Opened {
    /// What `machine` was compiled from.
    pub fn of(machine: &Machine) -> Result<Self> {
        Ok(Self { sources: machine.sources()?.into_owned() })
    }
}
