//! From a name or a path to a machine.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::stages::with_stages;
use super::{Machine, Workbench, cache};
use crate::error::{Diagnostic, Error, ErrorKind, Remedy, Result};
use crate::grammar::{Reading, Sources, shipped_grammars};
use crate::limits::Limits;
use crate::lookup::{Frozen, Memory, Stored, is_compiled};
use crate::rewrite::Construction;
use crate::rules::Strategy;
use crate::text::{Encoding, is_workbook, open_limited, read_limited};

/// How a grammar is read and compiled.
///
/// ```
/// let mut options = wazn::Options::default();
/// options.strategy = wazn::Strategy::Kk;
/// options.limits.results = 100;
/// let machine = options.open("ekp1996")?;
/// assert_eq!(machine.generate(&[("lexical", "cd")])?[0].form(), "cbd");
/// # Ok::<(), wazn::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// TOML lexica and tables whose entries are added to the grammar's own.
    pub lexica: Vec<PathBuf>,
    /// How the partition rules are compiled.
    pub strategy: Strategy,
    /// How the rewrite rules are compiled.
    pub construction: Construction,
    /// When to refuse.
    pub limits: Limits,
    /// The encoding of files that do not show theirs.
    pub encoding: Option<Encoding>,
    /// A folder in which compiled grammars are kept and found again. By default there is none.
    pub cache: Option<PathBuf>,
    /// Is told of each stage of a compilation as it begins, and with `None` that it is over.
    pub progress: Option<fn(Option<&str>)>,
    /// A flag that another thread can set. Compiling then ends soon, with [`ErrorKind::Interrupted`].
    pub interrupt: Option<Arc<AtomicBool>>,
}

enum Located {
    Sources(Sources),
    Compiled(Stored),
}

impl Options {
    /// Opens a grammar file, a compiled file, or one of the [`shipped_grammars`].
    pub fn open(&self, grammar: impl AsRef<Path>) -> Result<Machine> {
        self.open_located(self.locate(grammar.as_ref())?)
    }

    /// Opens what [`Machine::to_bytes`] has given.
    pub fn open_bytes(&self, bytes: &[u8]) -> Result<Machine> {
        let name = "the compiled grammar";
        let held =
            Memory::read(bytes, bytes.len()).map_err(|cause| Error::io("hold", name.as_ref(), &cause))?;
        self.open_located(Located::Compiled(Stored::read(held, name, &self.limits)?))
    }

    /// Reads the files of what [`Options::open`] takes, and compiles nothing yet.
    pub fn workbench(&self, grammar: impl AsRef<Path>) -> Result<Workbench> {
        Ok(Workbench::new(self.with_lexica(self.locate(grammar.as_ref())?)?, self))
    }

    fn open_located(&self, located: Located) -> Result<Machine> {
        match located {
            Located::Compiled(Stored::Machine(frozen)) if self.lexica.is_empty() => {
                Ok(Machine::new(*frozen, Vec::new(), None, self))
            }
            Located::Compiled(Stored::Outdated(sources)) if self.lexica.is_empty() => self.migrated(&sources),
            located => self.machine(self.with_lexica(located)?),
        }
    }

    /// Compiles a grammar from texts, each with its file name. The first is the grammar, and the
    /// others are the files that it names.
    ///
    /// ```
    /// let rules = "symbols a b\nrewrite raising: a -> b / _ #";
    /// let machine = wazn::Options::default().compile(&[("raising.wazn", rules)])?;
    /// assert_eq!(machine.generate(&[("lexical", "aa")])?[0].form(), "ab");
    /// # Ok::<(), wazn::Error>(())
    /// ```
    pub fn compile(&self, texts: &[(&str, &str)]) -> Result<Machine> {
        self.machine(self.with_lexica(Located::Sources(Sources::in_memory(texts, self.reading())?))?)
    }

    fn reading(&self) -> Reading<'_> {
        Reading { limits: &self.limits, encoding: self.encoding }
    }

    fn locate(&self, path: &Path) -> Result<Located> {
        let name = path.to_string_lossy();
        let is_bare = path.components().count() == 1 && path.extension().is_none() && !path.exists();
        if is_bare || !path.is_file() && shipped_grammars().any(|shipped| shipped == name) {
            return Sources::shipped(&name, self.reading()).map(Located::Sources);
        }
        let failed = |cause| Error::io("read", path, &cause);
        let limit = self.limits.file_size;
        // A pipe has no size, and must be read whole before it can be held.
        let bytes = if path.is_file() {
            open_limited(path, limit).map(|(file, size)| Memory::read(file, size))?
        } else {
            read_limited(path, limit).map(|bytes| Memory::read(&bytes[..], bytes.len()))?
        };
        let bytes = bytes.map_err(failed)?;
        if is_compiled(&bytes) {
            Ok(Located::Compiled(Stored::read(bytes, &name, &self.limits)?))
        } else if is_workbook(&bytes)
            || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        {
            let message = format!("{name} is a lexicon, and a grammar is needed");
            Err(Error::new(ErrorKind::Source, message).with_remedy(Remedy::AddAsLexicon))
        } else {
            Sources::on_disk(path, &bytes, self.reading()).map(Located::Sources)
        }
    }

    fn with_lexica(&self, located: Located) -> Result<Sources> {
        let mut sources = match located {
            Located::Sources(sources) | Located::Compiled(Stored::Outdated(sources)) => sources,
            Located::Compiled(Stored::Machine(frozen)) => frozen.sources()?,
        };
        self.lexica.iter().try_for_each(|path| sources.add_lexicon(path, self.reading()))?;
        Ok(sources)
    }

    pub(super) fn machine(&self, sources: Sources) -> Result<Machine> {
        let (frozen, notices) = self.frozen(&sources, false)?;
        Ok(Machine::new(frozen, notices, Some(sources), self))
    }

    /// The machine of a file of an earlier format. That was compiled once, perhaps with raised limits, so
    /// none on its size may refuse it now. Its warnings were given then.
    fn migrated(&self, sources: &Sources) -> Result<Machine> {
        let mut options = self.clone();
        options.limits =
            Limits { nesting: usize::MAX, expansion: usize::MAX, states: usize::MAX, ..self.limits };
        let (mut frozen, _) = options.frozen(sources, false)?;
        frozen.limits = self.limits.clone();
        Ok(Machine::new(frozen, Vec::new(), None, self))
    }

    /// From the cache, or else compiled.
    pub(super) fn frozen(&self, sources: &Sources, unlisted: bool) -> Result<(Frozen, Vec<Diagnostic>)> {
        let entry = cache::CacheEntry::of(self, sources, unlisted);
        if let Some(found) = entry.as_ref().and_then(|entry| entry.load(&self.limits)) {
            return Ok(found);
        }
        let (frozen, notices) = with_stages(self, sources, |stages| {
            let grammar = stages.grammar()?;
            if unlisted { Ok((stages.guesser(&grammar)?, Vec::new())) } else { stages.listed(grammar) }
        })?;
        entry.and_then(|entry| entry.store(&frozen, &notices));
        Ok((frozen, notices))
    }
}
