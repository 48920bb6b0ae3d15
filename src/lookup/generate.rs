//! Generation: depth first, along the arcs whose [guides](super::guides) fit the query.

use super::decoded::Decoded;
use super::demands::{Candidate, Demands, Index, Onward, Spellings};
use super::endings::Endings;
use super::extent::Extent;
use super::fingerprints;
use super::found::Recollection;
use super::guides::{NO_LEAD, lead};
use super::layout::{Graph, Target};
use super::paths::Paths;
use super::root_index::RootPath;
use super::search::{Forms, MOST_DEPTH, MOST_STEPS};
use super::{Found, Frozen};
use crate::error::Result;
use crate::grammar::{Progress, Query};
use crate::lexicon::Contexts;

/// How far a path has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Position {
    pub state: Target,
    pub contexts: Contexts,
    pub progress: Progress,
}

impl Position {
    pub fn start(graph: Graph) -> Self {
        Self { state: graph.start(), contexts: Contexts::ALL, progress: Progress::default() }
    }
}

/// A query, ready to be held against arcs.
pub struct Filter<'a> {
    machine: &'a Frozen,
    query: &'a Query,
    demands: &'a Demands,
    index: Index<'a>,
    decoded: &'a Decoded,
    main_tape: usize,
    /// The query asks about another tape too, or about single morphemes.
    reads_all_tapes: bool,
}

impl<'a> Filter<'a> {
    pub fn new(machine: &'a Frozen, query: &'a Query, demands: &'a Demands) -> Self {
        let main_tape = machine.main_tape();
        let asks_about_other = |(tape, wanted): (usize, &Option<_>)| tape != main_tape && wanted.is_some();
        Self {
            machine,
            query,
            demands,
            index: Index::of(machine),
            decoded: machine.decoded(),
            main_tape,
            reads_all_tapes: !query.morphemes.is_empty()
                || query.tapes.iter().enumerate().any(asks_about_other),
        }
    }

    /// Adds the arcs from `position` whose guides and contexts fit.
    #[inline]
    pub fn select(&self, position: &Position, candidates: &mut Vec<Candidate>) {
        let rest = position.progress.rest_of(self.query, self.main_tape);
        let next =
            self.query.tapes[self.main_tape].as_ref().map(|_| rest.first().copied().map_or(NO_LEAD, lead));
        self.index.for_each_arc(position.state, position.contexts, |step, number| {
            let guide = self.index.guide(number);
            let has_lead = next.is_none_or(|next| (guide.lead == NO_LEAD) | (guide.lead == next));
            if has_lead && self.index.meets(guide.set, self.demands) {
                self.index.graph.prefetch(step.target());
                candidates.push(self.index.candidate(step, guide));
            }
        });
    }

    /// The position after an `arc` that [`Filter::select`] gave, if its tapes fit.
    #[inline]
    pub fn pass(&self, arc: Candidate, before: &Position) -> Option<Position> {
        let query = self.query;
        let contexts = before.contexts & arc.contexts;
        let mut progress = before.progress;
        if self.reads_all_tapes || arc.lead != NO_LEAD {
            self.read(arc.output, &mut progress)?;
        }
        let can_finish = match arc.onward {
            Onward::Nothing => progress.is_complete(query),
            Onward::Ending | Onward::RestOfStem => progress.rest_of(query, self.main_tape).is_empty(),
            Onward::Anything => true,
        };
        can_finish.then_some(Position { state: arc.target, contexts, progress })
    }

    /// `None` if the tapes of `output` do not fit.
    #[inline]
    fn read(&self, output: u32, progress: &mut Progress) -> Option<()> {
        for stretch in self.decoded.stretches(self.decoded.output(output)) {
            stretch.symbols.iter().try_for_each(|&symbol| progress.read(self.query, stretch.tape, symbol))?;
            if let Some(sublexicon) = stretch.end {
                progress.end_morpheme(self.query, stretch.tape, sublexicon);
            }
        }
        Some(())
    }

    /// The progress after the `outputs` of a stem that has the query's root, if the other tapes fit.
    #[inline]
    fn after_stem(&self, outputs: &[u32]) -> Option<Progress> {
        if !self.reads_all_tapes {
            return Progress::after_all_of(self.query, self.main_tape);
        }
        let mut progress = Progress::default();
        outputs.iter().try_for_each(|&output| self.read(output, &mut progress))?;
        Some(progress)
    }

    /// Whether an ending with these `outputs` has what the query still wants after `progress`.
    #[inline]
    fn is_completed_by(&self, outputs: &[u32], mut progress: Progress) -> bool {
        outputs.iter().all(|&output| self.read(output, &mut progress).is_some())
            && progress.is_complete(self.query)
    }
}

/// The buffers of a depth-first search.
#[derive(Default)]
pub struct Descent {
    /// Those of the arcs that it has passed.
    outputs: Vec<u32>,
    /// The arcs to be tried, from each state on its path.
    candidates: Vec<Candidate>,
    steps: usize,
    arrivals: Vec<Arrival>,
    /// The outputs of those.
    stems: Vec<u32>,
}

/// A path that has come to an ending.
#[derive(Clone, Copy)]
struct Arrival {
    /// In [`Descent::stems`].
    outputs: Extent,
    position: Position,
    /// That of its state and of the demands.
    fingerprint: u64,
}

/// A search for the words of one query. Its methods give `None` if it is too long to be done this way.
pub struct Search<'a> {
    pub filter: Filter<'a>,
    pub descent: &'a mut Descent,
    pub memory: &'a mut Recollection,
    pub paths: &'a mut Paths,
}

impl Descent {
    pub fn restart(&mut self) {
        self.outputs.clear();
        self.candidates.clear();
        self.steps = 0;
        self.arrivals.clear();
        self.stems.clear();
    }

    #[inline]
    fn count(&mut self, steps: usize) -> Option<()> {
        self.steps += steps;
        (self.steps <= MOST_STEPS && self.outputs.len() <= MOST_DEPTH).then_some(())
    }

    /// Adds the endings from `state` that have the features of the query.
    #[inline(never)]
    fn find_endings(
        &mut self,
        (state, contexts): (Target, Contexts),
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
                outcome = self.find_endings((step.target(), contexts), filter, endings);
            }
            self.outputs.pop();
        });
        outcome
    }
}

impl Search<'_> {
    fn run(&mut self) -> Option<()> {
        let Filter { machine, query, demands, index, .. } = self.filter;
        self.descent.restart();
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
                self.memory.endings.prefetch_list(fingerprint);
                let start = stems.len();
                stems.extend_from_slice(outputs);
                outputs.iter().rev().take(2).for_each(|&output| self.filter.decoded.prefetch(output));
                arrivals.push(Arrival { outputs: Extent::since(start, stems), position, fingerprint });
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
        let Self { filter, descent, memory, paths } = self;
        let endings = &mut memory.endings;
        for at in 0..descent.arrivals.len() {
            let Arrival { outputs, position, fingerprint } = descent.arrivals[at];
            let list = endings.list(fingerprint, |endings| {
                descent.outputs.clear();
                descent.find_endings((position.state, Contexts::ALL), filter, endings)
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
    pub fn generate(&self, query: &Query, found: &mut Found) -> Result<()> {
        if let Some(lemma) = &query.lemma {
            return self.generate_lemma(lemma, query, found);
        }
        found.clear();
        self.add_words(query, found)?;
        found.settle(self);
        Ok(())
    }

    /// The same in any order, with repeats and past the limit on results. `None` if that needs the careful search.
    pub(super) fn generate_unordered(&self, query: &Query, found: &mut Found) -> Option<()> {
        found.clear();
        self.descend(query, found)?;
        found.identify_all(self);
        Some(())
    }

    /// Adds the paths of the words of `query`, its lemma aside. Some may come twice.
    pub(super) fn add_words(&self, query: &Query, found: &mut Found) -> Result<()> {
        match self.descend(query, found) {
            Some(()) => Ok(()),
            None => self.search(Some(query), Forms::Any, found),
        }
    }

    fn descend(&self, query: &Query, found: &mut Found) -> Option<()> {
        found.matching = None;
        let Found { demands, descent, paths, memory, .. } = found;
        demands.ask(&query.features, Spellings::Standard, self);
        let filter = Filter::new(self, query, demands);
        let memory = if paths.stems.is_empty() { memory.for_new_search(self) } else { memory.of(self) };
        Search { filter, descent, memory, paths }.run()
    }
}
