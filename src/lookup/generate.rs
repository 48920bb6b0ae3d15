//! Generation: depth first, along the arcs that agree with the query and can still satisfy it.

use super::file::Section;
use super::layout::{Graph, Output, Step, Target, Words, lead};
use super::search::{Forms, MOST_DEPTH, MOST_STEPS};
use super::spelling::WORD_END;
use super::{Found, Frozen};
use crate::compile::Emitted;
use crate::error::Result;
use crate::grammar::{Progress, Query};

/// A query, ready to be held against arcs.
pub struct Filter<'a> {
    query: &'a Query,
    /// The features that it does not leave free.
    restricted: Vec<usize>,
    /// Paths may take the spellings that are only read.
    allows_spellings: bool,
    graph: Graph<'a>,
    own: Words<'a>,
    shared: Words<'a>,
    sets: Words<'a>,
    machine: &'a Frozen,
}

impl<'a> Filter<'a> {
    pub fn new(machine: &'a Frozen, query: &'a Query, allows_spellings: bool) -> Self {
        let vocabulary = machine.vocabulary();
        let is_restricted = |&feature: &usize| query.features.restricts(feature, &vocabulary.features);
        let restricted = (0..vocabulary.features.count()).filter(is_restricted).collect();
        let [own, shared, sets] =
            [Section::Own, Section::Shared, Section::Sets].map(|one| machine.words(one));
        Self { query, restricted, allows_spellings, graph: machine.graph(), own, shared, sets, machine }
    }

    /// The progress after `step`, if the query allows it.
    pub fn pass(&self, step: Step, mut progress: Progress) -> Option<Progress> {
        let query = self.query;
        let main_tape = self.machine.own_tapes[0];
        for said in self.shared.record(step.output().shared) {
            match said {
                Emitted::Value { feature, value } if query.features.0.get(feature)? >> value & 1 == 1 => {}
                Emitted::Symbol { tape, symbol } => progress.read(query, tape, symbol)?,
                Emitted::MorphemeEnd { tape, .. } if tape == main_tape => {}
                Emitted::MorphemeEnd { tape, sublexicon } => progress.end_morpheme(query, tape, sublexicon),
                Emitted::Spelling(_) if self.allows_spellings => {}
                _ => return None,
            }
        }
        for said in self.own.record(step.output().own) {
            match said {
                Emitted::Symbol { tape, symbol } if tape == main_tape => {
                    progress.read(query, tape, symbol)?
                }
                Emitted::MorphemeEnd { tape, sublexicon } => progress.end_morpheme(query, tape, sublexicon),
                _ => {}
            }
        }
        let can_finish = if step.letter() == WORD_END {
            progress.is_complete(query)
        } else if self.graph.has_ended_main_tape(step.target())
            && !progress.rest_of(query, main_tape).is_empty()
        {
            false
        } else {
            let future = self.sets.part(self.graph.future(step.target()), 4 * query.features.0.len());
            future.meets(&query.features, &self.restricted)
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
        let next = self.query.tapes[main_tape]
            .as_ref()
            .map(|_| progress.rest_of(self.query, main_tape).first().map_or(0, |&symbol| lead(symbol)));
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
        let filter = Filter::new(self, query, false);
        let mut path = std::mem::take(&mut found.path);
        path.clear();
        let visited =
            filter.visit(self.graph().start(), Progress::default(), &mut { MOST_STEPS }, &mut path, found);
        found.path = path;
        match visited {
            Some(()) => Ok(()),
            None => self.search(Some(query), Forms::Any, found),
        }
    }
}
