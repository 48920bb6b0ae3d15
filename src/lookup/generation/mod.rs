//! Generation: depth first, along the arcs whose [guides](crate::freeze::guides) fit the query.

pub mod demands;
pub mod exhaustive;
pub mod filter;
pub mod nearest;
pub mod root_index;

use self::demands::{Candidate, Onward, Spellings};
use self::exhaustive::{Forms, MOST_DEPTH, MOST_STEPS};
use self::filter::{Filter, Position};
use self::root_index::RootPath;
use super::containers::extent::Extent;
use super::file::fingerprints;
use super::file::layout::StoredState;
use super::results::SearchCache;
use super::results::endings::Endings;
use super::results::paths::Paths;
use super::{Frozen, Results};
use crate::error::Result;
use crate::grammar::Query;
use crate::lookup::Contexts;

/// The buffers of a depth-first search.
#[derive(Default)]
pub struct Descent {
    /// Those of the arcs that it has passed.
    outputs: Vec<u32>,
    /// The arcs to be tried, from each state on its path.
    candidates: Vec<Candidate>,
    steps_left: usize,
    arrivals: Vec<StemEnd>,
    /// The outputs of those.
    stems: Vec<u32>,
}

/// A path that has come to an ending.
#[derive(Clone, Copy)]
struct StemEnd {
    /// In [`Descent::stems`].
    outputs: Extent,
    position: Position,
    /// That of its state and of the demands.
    fingerprint: u64,
}

/// A search for the words of one query. Its methods give `None` if it is too long to be done this way.
pub struct Generator<'a> {
    pub filter: Filter<'a>,
    pub descent: &'a mut Descent,
    pub cache: &'a mut SearchCache,
    pub paths: &'a mut Paths,
}

impl Descent {
    pub fn restart(&mut self, most_steps: usize) {
        self.outputs.clear();
        self.candidates.clear();
        self.steps_left = most_steps;
        self.arrivals.clear();
        self.stems.clear();
    }

    #[inline]
    fn count(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        (self.outputs.len() <= MOST_DEPTH).then_some(())
    }

    /// Adds the endings from `state` that have the features of the query.
    #[inline(never)]
    fn find_endings(
        &mut self,
        state: StoredState,
        contexts: Contexts,
        filter: &Filter,
        endings: &mut Endings,
    ) -> Option<()> {
        let index = &filter.index;
        let mut outcome = Some(());
        index.for_each_arc(state, contexts, |step, number| {
            if outcome.is_none() || !index.meets(index.guide(number).set, filter.demands) {
                return;
            }
            let contexts = contexts & step.contexts();
            self.outputs.push(step.output());
            outcome = self.count(1);
            if step.ends_word() {
                endings.add(&self.outputs, contexts, filter.machine);
            } else if outcome.is_some() {
                outcome = self.find_endings(step.target(), contexts, filter, endings);
            }
            self.outputs.pop();
        });
        outcome
    }
}

impl Generator<'_> {
    fn run(&mut self, most_steps: usize) -> Option<()> {
        let Filter { machine, query, demands, index, .. } = self.filter;
        self.descent.restart(most_steps);
        if let Some(roots) = machine.root_index()
            && let Some(root) = roots.key_of(query, machine)
        {
            let mut outcome = Some(());
            roots.for_each_likely(root, demands, |path| {
                if outcome.is_some() && roots.meets(path, demands) {
                    outcome = self.go_on_from(path, roots.outputs_of(path));
                }
            });
            outcome?;
        } else {
            self.visit(&Position::start(index.graph))?;
        }
        self.finish()
    }

    /// Follows the paths that begin with `path`, which has these `outputs`, and the query's root and features.
    #[inline]
    pub fn go_on_from(&mut self, path: &RootPath, outputs: &[u32]) -> Option<()> {
        let Some(progress) = self.filter.after_stem(outputs) else { return Some(()) };
        if path.onward == Onward::Nothing && !progress.is_complete(self.filter.query) {
            return Some(());
        }
        self.descent.outputs.clear();
        self.descent.outputs.extend_from_slice(outputs);
        self.go_on(&Position { state: path.target, contexts: path.contexts, progress }, path.onward)
    }

    /// Follows the paths through `position`, from which there is this way `onward`.
    #[inline]
    fn go_on(&mut self, &position: &Position, onward: Onward) -> Option<()> {
        let Descent { outputs, arrivals, stems, .. } = self.descent;
        match onward {
            Onward::Nothing => self.paths.add(outputs.iter().copied(), self.filter.machine),
            Onward::Ending => {
                let state = position.state.place().into();
                let fingerprint = fingerprints::with_number(self.filter.demands.fingerprint, state);
                self.cache.endings.prefetch_list(fingerprint);
                let start = stems.len();
                stems.extend_from_slice(outputs);
                outputs.iter().rev().take(2).for_each(|&output| self.filter.decoded.prefetch(output));
                arrivals.push(StemEnd { outputs: Extent::since(start, stems), position, fingerprint });
            }
            Onward::RestOfStem | Onward::Anything => self.visit(&position)?,
        }
        Some(())
    }

    fn visit(&mut self, position: &Position) -> Option<()> {
        let first = self.descent.candidates.len();
        self.filter.select(position, &mut self.descent.candidates);
        for at in first..self.descent.candidates.len() {
            let arc = self.descent.candidates[at];
            let Some(after) = self.filter.pass(arc, position) else { continue };
            self.descent.count(1)?;
            self.descent.outputs.push(arc.output);
            self.go_on(&after, arc.onward)?;
            self.descent.outputs.pop();
        }
        self.descent.candidates.truncate(first);
        Some(())
    }

    /// Joins the paths that were followed to their endings, and adds them.
    pub fn finish(&mut self) -> Option<()> {
        let Self { filter, descent, cache, paths } = self;
        let endings = &mut cache.endings;
        for at in 0..descent.arrivals.len() {
            let StemEnd { outputs, position, fingerprint } = descent.arrivals[at];
            let list = endings.list(fingerprint, |endings| {
                descent.outputs.clear();
                descent.find_endings(position.state, Contexts::ALL, filter, endings)
            })?;
            descent.count(list.count())?;
            let stem = outputs.of(&descent.stems);
            if !filter.reads_all_tapes {
                let write = |outputs: &mut Vec<u32>| outputs.extend_from_slice(stem);
                paths.add_with_endings(write, position.contexts, list, endings, filter.machine);
                continue;
            }
            for (_, ending) in endings.after(position.contexts, list) {
                let ending = endings.outputs_of(ending);
                if filter.is_completed_by(ending, position.progress) {
                    paths.add(stem.iter().chain(ending).copied(), filter.machine);
                }
            }
        }
        Some(())
    }
}

impl Frozen {
    /// Fills `found` with the words that `query` asks for.
    pub fn generate(&self, query: &Query, found: &mut Results) -> Result<()> {
        if let Some(lemma) = &query.lemma {
            return self.generate_lemma(lemma, query, found);
        }
        found.clear();
        self.add_words(query, found)?;
        found.settle(self);
        Ok(())
    }

    /// The same in any order, with repeats and past the limit on results. `None` if that takes more steps.
    pub fn generate_unordered(&self, query: &Query, most_steps: usize, found: &mut Results) -> Option<()> {
        found.clear();
        self.descend(query, most_steps, found)?;
        found.identify_all(self);
        Some(())
    }

    /// Adds the paths of the words of `query`, its lemma aside. Some may come twice.
    pub fn add_words(&self, query: &Query, found: &mut Results) -> Result<()> {
        match self.descend(query, MOST_STEPS, found) {
            Some(()) => Ok(()),
            None => self.search(Some(query), Forms::Any, found),
        }
    }

    fn descend(&self, query: &Query, most_steps: usize, found: &mut Results) -> Option<()> {
        found.matching = None;
        let Results { demands, descent, paths, cache, .. } = found;
        demands.ask(&query.features, Spellings::Standard, self);
        let filter = Filter::new(self, query, demands);
        let cache = if paths.stems.is_empty() { cache.for_new_search(self) } else { cache.of(self) };
        Generator { filter, descent, cache, paths }.run(most_steps)
    }
}
