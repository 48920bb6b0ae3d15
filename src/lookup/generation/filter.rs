//! Holding arcs against a query: first their [guides](crate::freeze::guides), and then what they have on the tapes.

use super::demands::{Candidate, Demands, Index, Onward};
use crate::grammar::{Progress, Query};
use crate::lookup::decoded::Decoded;
use crate::lookup::file::layout::{Graph, NO_LEAD, StoredState, lead};
use crate::lookup::{Contexts, Frozen};

/// How far a path has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Position {
    pub state: StoredState,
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
    pub machine: &'a Frozen,
    pub query: &'a Query,
    pub demands: &'a Demands,
    pub index: Index<'a>,
    pub decoded: &'a Decoded,
    main_tape: usize,
    /// The query asks about another tape too, or about single morphemes.
    pub reads_all_tapes: bool,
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
        for stretch in self.decoded.stretches(output) {
            stretch.symbols.iter().try_for_each(|&symbol| progress.read(self.query, stretch.tape, symbol))?;
            if let Some(sublexicon) = stretch.end {
                progress.end_morpheme(self.query, stretch.tape, sublexicon);
            }
        }
        Some(())
    }

    /// The progress after the `outputs` of a stem that has the query's root, if the other tapes fit.
    #[inline]
    pub fn after_stem(&self, outputs: &[u32]) -> Option<Progress> {
        if !self.reads_all_tapes {
            return Progress::after_all_of(self.query, self.main_tape);
        }
        let mut progress = Progress::default();
        outputs.iter().try_for_each(|&output| self.read(output, &mut progress))?;
        Some(progress)
    }

    /// Whether an ending with these `outputs` has what the query still wants after `progress`.
    #[inline]
    pub fn is_completed_by(&self, outputs: &[u32], mut progress: Progress) -> bool {
        outputs.iter().all(|&output| self.read(output, &mut progress).is_some())
            && progress.is_complete(self.query)
    }
}
