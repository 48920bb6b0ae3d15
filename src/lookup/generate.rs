//! Generation: depth first, along the arcs that agree with the query and can still satisfy it.

use super::file::Section;
use super::layout::{Graph, Output, Step, Target, Words, lead};
use super::search::{MOST_DEPTH, MOST_STEPS};
use super::spelling::WORD_END;
use super::{Found, Frozen};
use crate::compile::Emitted;
use crate::error::Result;
use crate::grammar::{MOST_TAPES, NOTHING, Query, Symbol};

/// How much of each of the query's tapes has been matched.
pub type Progress = [u32; MOST_TAPES];

/// A query, ready to be held against arcs.
pub struct Filter<'a> {
    query: &'a Query,
    /// The features that it does not leave free.
    restricted: Vec<usize>,
    graph: Graph<'a>,
    own: Words<'a>,
    shared: Words<'a>,
    sets: Words<'a>,
    machine: &'a Frozen,
}

impl<'a> Filter<'a> {
    pub fn new(machine: &'a Frozen, query: &'a Query) -> Self {
        let vocabulary = machine.vocabulary();
        let is_restricted = |&feature: &usize| query.features.restricts(feature, &vocabulary.features);
        let restricted = (0..vocabulary.features.count()).filter(is_restricted).collect();
        let [own, shared, sets] =
            [Section::Own, Section::Shared, Section::Sets].map(|one| machine.words(one));
        Self { query, restricted, graph: machine.graph(), own, shared, sets, machine }
    }

    /// The progress after `step`, if the query allows it.
    pub fn pass(&self, step: Step, mut progress: Progress) -> Option<Progress> {
        let mut read = |tape: usize, symbol: Symbol| {
            if let Some(wanted) = self.query.tapes.get(tape)?.as_ref().filter(|_| symbol != NOTHING) {
                wanted.get(progress[tape] as usize).filter(|&&next| next == symbol)?;
                progress[tape] += 1;
            }
            Some(())
        };
        for said in self.shared.record(step.output().shared) {
            match said {
                Emitted::Symbol { tape, symbol } => read(tape, symbol)?,
                Emitted::Value { feature, value }
                    if self.query.features.0.get(feature)? >> value & 1 == 1 => {}
                _ => return None,
            }
        }
        let main_tape = self.machine.own_tapes[0];
        self.own.symbols(step.output().own, main_tape).try_for_each(|symbol| read(main_tape, symbol))?;
        let can_finish = if step.letter() == WORD_END {
            self.query
                .tapes
                .iter()
                .zip(progress)
                .all(|(wanted, at)| wanted.as_ref().is_none_or(|all| all.len() == at as usize))
        } else {
            let future = self.sets.part(self.graph.future(step.target()), 4 * self.query.features.0.len());
            future.meets(&self.query.features, &self.restricted)
        };
        can_finish.then_some(progress)
    }

    /// `None` if the search is too long to be done this way.
    fn visit(
        &self,
        state: Target,
        progress: Progress,
        steps_left: &mut usize,
        path: &mut Vec<Output>,
        found: &mut Found,
    ) -> Option<()> {
        let main_tape = self.machine.own_tapes[0];
        let wanted = self.query.tapes.get(main_tape).and_then(Option::as_ref);
        let next =
            wanted.map(|symbols| symbols.get(progress[main_tape] as usize).map_or(0, |&symbol| lead(symbol)));
        for step in self
            .graph
            .steps(state)
            .filter(|step| step.lead() == 0 || next.is_none_or(|next| step.lead() == next))
        {
            let Some(progress) = self.pass(step, progress) else { continue };
            *steps_left = steps_left.checked_sub(1).filter(|_| path.len() < MOST_DEPTH)?;
            if step.letter() == WORD_END {
                found.add(self.machine, path.iter().rev().copied(), [step.output()]);
            } else {
                path.push(step.output());
                self.visit(step.target(), progress, steps_left, path, found)?;
                path.pop();
            }
        }
        Some(())
    }
}

impl Frozen {
    /// Fills `found` with the words that `query` asks for.
    pub fn generate(&self, query: &Query, found: &mut Found) -> Result<()> {
        found.clear();
        let (filter, mut path) = (Filter::new(self, query), std::mem::take(&mut found.path));
        path.clear();
        let visited =
            filter.visit(self.graph().start(), Progress::default(), &mut { MOST_STEPS }, &mut path, found);
        found.path = path;
        if visited.is_none() {
            self.search(Some(query), None, found)?;
        }
        found.settle(self);
        Ok(())
    }
}
