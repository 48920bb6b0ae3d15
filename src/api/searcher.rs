//! Look-up with scratch space that is kept from word to word.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Machine, Word, Words};
use crate::error::Result;
use crate::grammar::Script;
use crate::lookup::{Answer, Frozen, Matching, PathFinder};
use crate::rows::{Layout, ROW_END, RowBuffers};

/// Each can grow to about 100 MB.
const MOST_IDLE: usize = 16;

/// Analyses and generates on one thread, with the settings of the [`Machine`] that made it.
///
/// It remembers the beginnings and endings of words, so it gets faster as it is used. When it is dropped, the
/// machine keeps that memory for the next one.
///
/// ```
/// let mut searcher = wazn::Machine::open("kiraz1997")?.searcher();
/// let mut counts = Vec::new();
/// for analyses in searcher.analyze_many(&["ktab", "katteb", "kateb"]) {
///     counts.push(analyses?.len());
/// }
/// assert_eq!(counts, [1, 1, 0]);
/// # Ok::<(), wazn::Error>(())
/// ```
pub struct Searcher {
    machine: Machine,
    /// `None` until it is first used.
    workspace: Option<Box<Workspace>>,
}

/// The buffers for results in one script.
struct Workspace {
    script: Script,
    layout: Layout,
    names: Arc<[String]>,
    buffers: RowBuffers,
}

/// Those that no searcher has at present, the oldest first.
#[derive(Default)]
#[expect(clippy::vec_box, reason = "they are large, and are handed to and fro")]
pub(super) struct IdleWorkspaces(Mutex<Vec<Box<Workspace>>>);

impl Searcher {
    pub(super) fn new(machine: Machine) -> Self {
        Self { machine, workspace: None }
    }

    fn parts(&mut self) -> (&Machine, &mut Workspace) {
        let Self { machine, workspace } = self;
        let taken = || machine.shared.idle.take(machine.settings.script, machine.listed());
        (machine, workspace.get_or_insert_with(taken))
    }

    /// As [`Machine::generate`].
    pub fn generate(&mut self, query: &[(&str, &str)]) -> Result<Words> {
        let (machine, workspace) = self.parts();
        let query = machine.terms(query)?.query;
        machine.listed().expect_queries(1);
        let answer =
            machine.find(&mut workspace.buffers.found, |frozen, found| frozen.generate(&query, found))?;
        Ok(workspace.words("", answer))
    }

    /// As [`Machine::analyze`].
    pub fn analyze(&mut self, word: &str) -> Result<Words> {
        let (machine, workspace) = self.parts();
        let matching = machine.ranked_matching();
        let answer = machine
            .find(&mut workspace.buffers.found, |frozen, found| frozen.analyze(word, matching, found))?;
        machine.keep_best(answer, &mut workspace.buffers);
        Ok(workspace.words(word, answer))
    }

    /// The analyses of each of `words`, in their order. It is faster than one call for each, since it looks
    /// several up together.
    pub fn analyze_many<'a>(
        &'a mut self,
        words: &'a [impl AsRef<str>],
    ) -> impl Iterator<Item = Result<Words>> {
        let (machine, workspace) = self.parts();
        let mut groups = words.chunks(PathFinder::WORDS);
        let mut group: Vec<&str> = Vec::new();
        let mut positions = 0..0;
        std::iter::from_fn(move || {
            if positions.is_empty() {
                group.clear();
                group.extend(groups.next()?.iter().map(AsRef::as_ref));
                positions = 0..group.len();
            }
            let at = positions.next()?;
            Some(machine.analyze_among(&group, at, &mut workspace.buffers).map(|answer| {
                machine.keep_best(answer, &mut workspace.buffers);
                workspace.words(group[at], answer)
            }))
        })
    }
}

impl Drop for Searcher {
    fn drop(&mut self) {
        if let Some(workspace) = self.workspace.take()
            && !std::thread::panicking()
        {
            self.machine.shared.idle.keep(workspace);
        }
    }
}

impl std::fmt::Debug for Searcher {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Searcher").field("machine", &self.machine).finish_non_exhaustive()
    }
}

impl Workspace {
    fn new(script: Script, frozen: &Frozen) -> Self {
        let layout = Layout::of_all_cells(frozen, script);
        Self { script, names: layout.format.names().into(), layout, buffers: RowBuffers::default() }
    }

    /// The results that its buffers have. `typed` is the word that was analysed, if any.
    #[inline]
    fn words(&mut self, typed: &str, answer: Answer) -> Words {
        let buffers = &mut self.buffers;
        let mut words = Vec::with_capacity(buffers.found.count());
        if buffers.found.count() > 0 {
            buffers.text.clear();
            self.layout.complete(0, typed, answer, buffers);
            let mut start = 0;
            for end in memchr::memchr_iter(ROW_END, &buffers.text) {
                words.push(Word::new(&buffers.text[start..end], &self.names, answer.is_unlisted));
                start = end + 1;
            }
        }
        Words::new(words, buffers.found.is_capped())
    }
}

impl IdleWorkspaces {
    #[expect(clippy::vec_box, reason = "see the field")]
    fn lock(&self) -> MutexGuard<'_, Vec<Box<Workspace>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take(&self, script: Script, frozen: &Frozen) -> Box<Workspace> {
        let mut idle = self.lock();
        match idle.iter().rposition(|workspace| workspace.script == script) {
            Some(at) => idle.remove(at),
            None => Box::new(Workspace::new(script, frozen)),
        }
    }

    fn keep(&self, workspace: Box<Workspace>) {
        let mut idle = self.lock();
        if idle.len() == MOST_IDLE {
            idle.remove(0);
        }
        idle.push(workspace);
    }
}

/// What searchers and tables do alike.
impl Machine {
    #[inline]
    fn ranked_matching(&self) -> Matching {
        Matching { wants_likeliest: self.settings.best == Some(1), ..self.matching() }
    }

    /// Analyses number `at` of a `group` of words, which must be asked for in their order.
    #[inline]
    pub(crate) fn analyze_among(
        &self,
        group: &[&str],
        at: usize,
        buffers: &mut RowBuffers,
    ) -> Result<Answer<'_>> {
        let matching = self.ranked_matching();
        if at == 0 {
            self.listed().look_ahead(group, matching, &mut buffers.ahead, &mut buffers.found);
            buffers.prefetch_templates();
        }
        self.find(&mut buffers.found, |frozen, found| {
            frozen.analyze_among(group, at, matching, &mut buffers.ahead, found)
        })
    }

    #[inline]
    pub(crate) fn keep_best(&self, answer: Answer, buffers: &mut RowBuffers) {
        if let Some(most) = self.settings.best {
            buffers.found.keep_best(most, answer.frozen);
        }
    }
}
