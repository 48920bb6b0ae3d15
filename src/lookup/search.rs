//! The careful search, for when following every path would not end: it builds the part of the machine
//! that fits, and lists its shortest words.

use super::file::Section;
use super::generate::Filter;
use super::layout::Output;
use super::spelling::WORD_END;
use super::{Found, Frozen};
use crate::automata::{Calculus, Fsa, Interner};
use crate::error::Result;
use crate::grammar::{Progress, Query};

/// Following every path is given up after this many steps, or at this depth.
pub const MOST_STEPS: usize = 30_000;
pub const MOST_DEPTH: usize = 200;
/// Different paths can make one word. This many are followed for each result that is allowed.
const PATHS_PER_RESULT: usize = 8;
/// Words that grow without end stop at this many arcs for each result that is allowed.
const ARCS_PER_RESULT: usize = 300;

/// The forms that a search is for, as deterministic automata.
#[derive(Clone, Copy)]
pub enum Forms<'a> {
    Any,
    Written(&'a Fsa),
    /// In any spelling that is read.
    Typed(&'a Fsa),
}

impl Frozen {
    /// Adds to `found` the words that fit `query`, its lemma aside, and have one of `forms`.
    pub(super) fn search(&self, query: Option<&Query>, forms: Forms, found: &mut Found) -> Result<()> {
        let (graph, own) = (self.graph(), self.words(Section::Own));
        let filter = query.map(|query| Filter::new(self, query, matches!(forms, Forms::Typed(_))));
        let forms = match forms {
            Forms::Any => None,
            Forms::Written(fsa) | Forms::Typed(fsa) => Some(fsa),
        };
        // The empty output has the number of ε.
        let (calculus, mut outputs) =
            (Calculus::new(self.limits.states, None), Interner::starting_with(Output::default()));
        let fitting = calculus.explore(Some((graph.start(), Progress::default(), 0)), |&key, moves| {
            let Some((state, progress, spelt)) = key else { return Ok(true) };
            moves.extend(graph.steps(state).filter_map(|step| {
                let mut form = own.typed(step.output().own, self.own_tapes[1]);
                let spelt = forms.map_or(Some(spelt), |forms| {
                    form.try_fold(spelt, |spelt, symbol| forms.step(spelt, symbol))
                })?;
                let progress =
                    filter.as_ref().map_or(Some(progress), |filter| filter.pass(step, progress))?;
                let label = outputs.intern(step.output());
                match step.letter() {
                    WORD_END => forms.is_none_or(|forms| forms.is_final(spelt)).then_some((label, None)),
                    _ => Some((label, Some((step.target(), progress, spelt)))),
                }
            }));
            Ok(false)
        });
        let fitting = fitting
            .and_then(|fsa| calculus.minimal(&fsa))
            .map_err(|overflow| overflow.during("searching for words"))?;
        let (limit, mut length) = (self.limits.results, 0);
        for (count, path) in fitting.strings().enumerate() {
            length += path.len();
            found.add(self, path.iter().rev().map(|&label| outputs[label]), [Output::default()]);
            if count >= limit && (count - limit).is_multiple_of(limit / 4 + 1) {
                found.settle(self);
            }
            found.is_capped |=
                count / PATHS_PER_RESULT > limit.max(1000) || length / ARCS_PER_RESULT > limit.max(1000);
            if found.is_capped {
                break;
            }
        }
        Ok(())
    }
}
