//! Generation: depth first, along the arcs whose [guides](super::guides) fit the query.

use super::decoded::Decoded;
use super::demands::{Candidate, Demands, Index, Onward, Spellings};
use super::guides::{NO_LEAD, lead};
use super::layout::{Graph, Target};
use super::paths::Paths;
use super::root_index::{Stem, Stems};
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
            Onward::Ending => progress.rest_of(query, self.main_tape).is_empty(),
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
}

/// The buffers of a depth-first search.
#[derive(Default)]
pub struct Descent {
    /// Those of the arcs that it has passed.
    outputs: Vec<u32>,
    /// The arcs to be tried, from each state on its path.
    candidates: Vec<Candidate>,
    steps: usize,
}

impl Descent {
    /// `None` if the search is too long to be done this way.
    fn visit(
        &mut self,
        position: &Position,
        filter: &Filter,
        machine: &Frozen,
        paths: &mut Paths,
    ) -> Option<()> {
        let first = self.candidates.len();
        filter.select(position, &mut self.candidates);
        for at in first..self.candidates.len() {
            let arc = self.candidates[at];
            let Some(after) = filter.pass(arc, position) else { continue };
            self.steps += 1;
            if self.steps > MOST_STEPS || self.outputs.len() > MOST_DEPTH {
                return None;
            }
            self.outputs.push(arc.output);
            if arc.onward == Onward::Nothing {
                paths.add(machine, |outputs| outputs.extend(&self.outputs));
            } else {
                self.visit(&after, filter, machine, paths)?;
            }
            self.outputs.pop();
        }
        self.candidates.truncate(first);
        Some(())
    }

    /// Begins a search that counts as having made so many `steps`.
    pub fn restart(&mut self, steps: usize) {
        self.outputs.clear();
        self.candidates.clear();
        self.steps = steps;
    }

    fn search(&mut self, filter: &Filter, machine: &Frozen, paths: &mut Paths) -> Option<()> {
        self.restart(0);
        let Some(stems) = machine.indexed(filter.query) else {
            return self.visit(&Position::start(filter.index.graph), filter, machine, paths);
        };
        let mut fitting = stems.likely(filter.demands).filter(|stem| stems.meets(stem, filter.demands));
        fitting.try_for_each(|stem| self.go_on_from(stem, stems, filter, machine, paths))
    }

    /// Adds the paths that begin with `stem`, which is one of `stems` and has the query's features.
    pub fn go_on_from(
        &mut self,
        stem: &Stem,
        stems: Stems,
        filter: &Filter,
        machine: &Frozen,
        paths: &mut Paths,
    ) -> Option<()> {
        stems.outputs_of(stem, &mut self.outputs);
        let Some(progress) = filter.after_stem(&self.outputs) else { return Some(()) };
        if stem.onward != Onward::Nothing {
            let position = Position { state: stem.target, contexts: stem.contexts, progress };
            self.visit(&position, filter, machine, paths)?;
        } else if progress.is_complete(filter.query) {
            paths.add(machine, |outputs| outputs.extend(&self.outputs));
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

    /// Adds the paths of the words of `query`, its lemma aside. Some may come twice.
    pub(super) fn add_words(&self, query: &Query, found: &mut Found) -> Result<()> {
        found.matching = None;
        let Found { demands, descent, paths, .. } = found;
        demands.ask(&query.features, Spellings::Standard, self);
        let visited = descent.search(&Filter::new(self, query, demands), self, paths);
        match visited {
            Some(()) => Ok(()),
            None => self.search(Some(query), Forms::Any, found),
        }
    }
}
