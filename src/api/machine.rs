//! A compiled grammar, with the settings by which it is asked.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use super::searcher::IdleWorkspaces;
use super::{Options, Searcher, Words, Workbench};
use crate::compile::{Compiler, Size};
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::grammar::{Script, Sources, Terms};
use crate::lookup::{Answer, Frozen, Matching, Results, WordFinder};
use crate::text::{OutputFile, clean};

/// A compiled grammar. It can be shared between threads.
///
/// A clone is cheap: it shares the grammar, and has settings of its own.
///
/// # Queries
///
/// A query is a list of terms, each a name and a value.
///
/// | term | asks for |
/// | --- | --- |
/// | `("root", "ktb")` | this on a tape, or as the `lemma`, or as the morpheme of a sublexicon |
/// | `("tense", "perfect")`, `("", "perfect")` | this value; the name may go if only one feature has it |
/// | `("tense", "perfect\|jussive")`, `("tense!", "perfect")` | either value; any other or none |
/// | `("gender", "-")`, `("object", "*")` | no value; anything, whatever the lexicon's default |
#[derive(Clone)]
pub struct Machine {
    pub(super) shared: Arc<Shared>,
    pub(crate) settings: MachineSettings,
}

/// What the clones of a machine have in common.
pub(super) struct Shared {
    listed: Frozen,
    /// The same grammar with any well-formed entry. A compiled file holds it; else it is compiled when it is
    /// first needed.
    unlisted: OnceLock<Result<Frozen>>,
    notices: Vec<Diagnostic>,
    /// The sources of a compiled file are unpacked when they are first needed.
    workbench: OnceLock<Result<Workbench>>,
    options: Options,
    pub(super) idle: IdleWorkspaces,
}

#[derive(Clone, Default)]
pub(crate) struct MachineSettings {
    pub script: Script,
    pub guesses: bool,
    pub is_strict: bool,
    pub is_exact: bool,
    pub best: Option<usize>,
    interrupt: Option<Arc<AtomicBool>>,
}

impl Machine {
    pub(super) fn new(
        listed: Frozen,
        notices: Vec<Diagnostic>,
        sources: Option<Sources>,
        options: &Options,
    ) -> Self {
        let options = Options { interrupt: None, ..options.clone() };
        let workbench = match sources {
            Some(sources) => OnceLock::from(Ok(Workbench::new(sources, &options))),
            None => OnceLock::new(),
        };
        let idle = IdleWorkspaces::default();
        let shared = Shared { listed, unlisted: OnceLock::new(), notices, workbench, options, idle };
        Self { shared: Arc::new(shared), settings: MachineSettings::default() }
    }

    /// Opens a grammar file, a compiled file or a shipped grammar, with the default [`Options`].
    pub fn open(grammar: impl AsRef<Path>) -> Result<Self> {
        Options::default().open(grammar)
    }

    /// Writes results in `script` from now on.
    pub fn with_script(mut self, script: Script) -> Self {
        self.settings.script = script;
        self
    }

    /// Keeps only the `most` likeliest analyses of a word from now on, likeliest first. `None` keeps all.
    pub fn with_best(mut self, most: Option<usize>) -> Self {
        self.settings.best = most;
        self
    }

    /// Whether to fall back on well-formed entries that the lexicon lacks, where there is no result.
    pub fn with_guessing(mut self, guesses: bool) -> Self {
        self.settings.guesses = guesses;
        self
    }

    /// Whether analysis leaves out the spellings that change a letter of the standard one.
    pub fn with_strict_spelling(mut self, is_strict: bool) -> Self {
        self.settings.is_strict = is_strict;
        self
    }

    /// Whether analysis takes each word to have all its points.
    pub fn with_exact_points(mut self, is_exact: bool) -> Self {
        self.settings.is_exact = is_exact;
        self
    }

    /// Once another thread sets `flag`, the search for a derivation or a reason ends with
    /// [`ErrorKind::Interrupted`].
    pub fn with_interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.settings.interrupt = Some(flag);
        self
    }

    /// The script with this name: `native`, `latin`, or one that the grammar declares.
    pub fn script(&self, name: &str) -> Result<Script> {
        self.listed().vocabulary().find_script(name).map_err(|cause| Error::new(ErrorKind::Query, cause))
    }

    /// Whether some feature has this value.
    pub fn has_value(&self, value: &str) -> bool {
        self.listed().vocabulary().features.has_value(&clean(value))
    }

    /// Whether the lexicon says which unlisted entries are well formed.
    pub fn can_guess(&self) -> bool {
        self.listed().can_guess()
    }

    /// The warnings and notes from compiling.
    pub fn notices(&self) -> &[Diagnostic] {
        &self.shared.notices
    }

    /// How large the machine for look-up is.
    pub fn size(&self) -> Size {
        let header = &self.listed().header;
        Size { states: header.states, arcs: header.arcs }
    }

    /// What this was compiled from.
    pub fn workbench(&self) -> Result<&Workbench> {
        let unpacked = || Ok(Workbench::new(self.listed().sources()?, &self.shared.options));
        self.shared.workbench.get_or_init(unpacked).as_ref().map_err(Error::clone)
    }

    /// The content of the compiled file, which [`Options::open_bytes`] takes.
    pub fn to_bytes(&self) -> Result<Cow<'_, [u8]>> {
        let listed = self.listed();
        if listed.can_guess()
            && !listed.holds_guesser()
            && let Ok(guesser) = self.guesser()
        {
            return Ok(listed.with_guesser(guesser)?.bytes().to_vec().into());
        }
        Ok(listed.bytes().into())
    }

    /// Writes the compiled file, all or nothing. It refuses to replace the grammar or a lexicon.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let workbench = self.shared.workbench.get().and_then(|outcome| outcome.as_ref().ok());
        let output = OutputFile::new(path.as_ref(), workbench.map_or(&[], Workbench::files))?;
        let bytes = self.to_bytes()?;
        output.write(|file| file.write_all(&bytes))
    }

    /// A searcher with the present settings, for many words or queries on one thread.
    pub fn searcher(&self) -> Searcher {
        Searcher::new(self.clone())
    }

    /// The words that fit a [query](Machine#queries).
    pub fn generate(&self, query: &[(&str, &str)]) -> Result<Words> {
        self.searcher().generate(query)
    }

    /// The analyses of a word. A point that is there must match, and a missing one is unknown.
    pub fn analyze(&self, word: &str) -> Result<Words> {
        self.searcher().analyze(word)
    }

    /// The analyses of a word that has all its points.
    pub fn analyze_exact(&self, word: &str) -> Result<Words> {
        Searcher::new(self.clone().with_exact_points(true)).analyze(word)
    }

    /// The bytes of each word in running `text`, without punctuation and numbers.
    pub fn find_words(&self, text: &str) -> Vec<Range<usize>> {
        let place = |word: &str| {
            let start = word.as_ptr().addr() - text.as_ptr().addr();
            start..start + word.len()
        };
        WordFinder::new(self.listed(), self.matching()).words(text).into_iter().map(place).collect()
    }
}

impl Machine {
    #[inline]
    pub(crate) fn listed(&self) -> &Frozen {
        &self.shared.listed
    }

    pub(crate) fn options(&self) -> &Options {
        &self.shared.options
    }

    /// How a word is analysed when all its analyses are wanted.
    pub(crate) fn matching(&self) -> Matching {
        let MachineSettings { script, is_exact, is_strict, .. } = self.settings;
        Matching { script, ..Matching::new(is_exact, is_strict) }
    }

    pub(crate) fn terms(&self, query: &[(&str, &str)]) -> Result<Terms> {
        let cleaned: Vec<_> = query.iter().map(|(name, value)| (clean(name), clean(value))).collect();
        let terms = cleaned.iter().map(|(name, value)| match &**name {
            "" => (None, false, &**value),
            name => (Some(name.trim_end_matches('!')), name.ends_with('!'), &**value),
        });
        let read = self.listed().vocabulary().query(terms, self.settings.script);
        read.map_err(|(_, cause)| Error::new(ErrorKind::Query, cause))
    }

    /// Asks the machine, and if it has no result and guessing is on, the one with unlisted entries.
    #[inline]
    pub(crate) fn find(
        &self,
        found: &mut Results,
        mut ask: impl FnMut(&Frozen, &mut Results) -> Result<()>,
    ) -> Result<Answer<'_>> {
        ask(self.listed(), found)?;
        if found.count() > 0 || !self.is_guessing() {
            return Ok(Answer::listed(self.listed()));
        }
        let frozen = self.guesser()?;
        ask(frozen, found)?;
        Ok(Answer { frozen, is_unlisted: true })
    }

    pub(super) fn is_guessing(&self) -> bool {
        self.settings.guesses && self.can_guess()
    }

    /// Runs `job` on the grammar itself.
    pub(super) fn study<T>(&self, job: impl FnOnce(&Compiler) -> Result<T>) -> Result<T> {
        self.workbench()?.study_until(self.settings.interrupt.clone(), job)
    }

    /// Compiling the machine for guesses has ended in `refusal`, and is not to be tried again.
    pub(super) fn give_up_guesser(&self, refusal: Error) {
        self.shared.unlisted.get_or_init(|| Err(refusal));
    }

    pub(super) fn guesser(&self) -> Result<&Frozen> {
        let compiled = || Ok(self.options().frozen(&self.workbench()?.sources, true)?.0);
        let guesser = self.shared.unlisted.get_or_init(|| self.listed().guesser().unwrap_or_else(compiled));
        guesser.as_ref().map_err(Error::clone)
    }
}

impl std::fmt::Debug for Machine {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Machine").field("bytes", &self.listed().bytes().len()).finish_non_exhaustive()
    }
}
