//! Generation: depth first, along the arcs that agree with the query and can still satisfy it.

use super::file::Section;
use super::layout::{Block, Step, Words, lead};
use super::search::{MOST_DEPTH, MOST_STEPS};
use super::spelling::{Letter, WORD_END};
use super::{Found, Frozen};
use crate::error::Result;
use crate::grammar::{MOST_TAPES, NOTHING, Query};

/// How much of each of the query's tapes has been matched.
pub type Progress = [u32; MOST_TAPES];

/// A query, ready to be held against arcs.
pub struct Filter<'a> {
    query: &'a Query,
    /// The features that it does not leave free.
    restricted: Vec<usize>,
    states: Words<'a>,
    outputs: Words<'a>,
    sets: Words<'a>,
    index_tape: usize,
    machine: &'a Frozen,
}

impl<'a> Filter<'a> {
    pub fn new(machine: &'a Frozen, query: &'a Query) -> Self {
        let vocabulary = machine.vocabulary();
        let is_restricted = |&feature: &usize| query.features.restricts(feature, &vocabulary.features);
        let restricted = (0..vocabulary.features.count()).filter(is_restricted).collect();
        let [states, outputs, sets] =
            [Section::States, Section::Outputs, Section::Sets].map(|section| machine.words(section));
        Self { query, restricted, states, outputs, sets, index_tape: machine.header.index_tape, machine }
    }

    /// The progress after `step`, if the query allows it.
    pub fn pass(&self, letter: Letter, step: Step, mut progress: Progress) -> Option<Progress> {
        let (shared, [main, _]) = self.outputs.output(step.output());
        let (values, symbols) = self.outputs.shared(shared);
        for (feature, value) in values.halves() {
            self.query.features.0.get(feature)?.checked_shr(value).filter(|mask| mask & 1 == 1)?;
        }
        for (tape, symbol) in main
            .iter()
            .map(|symbol| (self.index_tape, symbol))
            .chain(symbols.halves())
            .filter(|&(_, symbol)| symbol != NOTHING)
        {
            if let Some(wanted) = self.query.tapes.get(tape)? {
                wanted.get(progress[tape] as usize).filter(|&&next| next == symbol)?;
                progress[tape] += 1;
            }
        }
        let can_finish = if letter == WORD_END {
            self.query
                .tapes
                .iter()
                .zip(progress)
                .all(|(wanted, at)| wanted.as_ref().is_none_or(|all| all.len() == at as usize))
        } else {
            let future = self
                .sets
                .part(Block::at(self.states, step.target()).future as usize, 4 * self.query.features.0.len());
            future.meets(&self.query.features, &self.restricted)
        };
        can_finish.then_some(progress)
    }

    /// `None` if the search is too long to be done this way.
    fn visit(&self, state: u32, progress: Progress, steps_left: &mut usize, found: &mut Found) -> Option<()> {
        let wanted = self.query.tapes.get(self.index_tape).and_then(Option::as_ref);
        let next = wanted
            .map(|symbols| symbols.get(progress[self.index_tape] as usize).map_or(0, |&symbol| lead(symbol)));
        for (letter, step) in Block::at(self.states, state)
            .steps()
            .filter(|(_, step)| step.lead() == 0 || next.is_none_or(|next| step.lead() == next))
        {
            let Some(progress) = self.pass(letter, step, progress) else { continue };
            *steps_left = steps_left.checked_sub(1).filter(|_| found.path.len() < MOST_DEPTH)?;
            found.path.push(step.output());
            if letter == WORD_END {
                found.add_path(self.machine);
            } else {
                self.visit(step.target(), progress, steps_left, found)?;
            }
            found.path.pop();
        }
        Some(())
    }
}

impl Frozen {
    /// Fills `found` with the words that `query` asks for.
    pub fn generate(&self, query: &Query, found: &mut Found) -> Result<()> {
        found.clear();
        found.path.clear();
        if Filter::new(self, query).visit(0, Progress::default(), &mut { MOST_STEPS }, found).is_none() {
            self.search(Some(query), None, found)?;
        }
        found.settle(self.limits.results);
        Ok(())
    }
}
