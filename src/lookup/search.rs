//! The careful search, for when depth first would not end: it builds the part of the machine that
//! fits, and lists its shortest words.

use super::file::Section;
use super::generate::{Filter, Progress};
use super::layout::Block;
use super::spelling::WORD_END;
use super::{Found, Frozen};
use crate::automata::{Calculus, EPSILON, Fsa};
use crate::error::Result;
use crate::grammar::Query;

/// A search depth first is given up after this many steps, or at this depth.
pub const MOST_STEPS: usize = 30_000;
pub const MOST_DEPTH: usize = 200;
/// Different paths can make one word. This many are followed for each result that is allowed.
const PATHS_PER_RESULT: usize = 8;
/// Words that grow without end stop at this many arcs for each result that is allowed.
const ARCS_PER_RESULT: usize = 300;

impl Frozen {
    /// Fills `found` with the words that fit `query`, and whose form `forms` accepts.
    pub(super) fn search(&self, query: Option<&Query>, forms: Option<&Fsa>, found: &mut Found) -> Result<()> {
        let (states, outputs) = (self.words(Section::States), self.words(Section::Outputs));
        let filter = query.map(|query| Filter::new(self, query));
        let calculus = Calculus::new(self.limits.states, None);
        let fitting = calculus.explore(Some((0, Progress::default(), 0)), |&key, moves| {
            let Some((state, progress, spelt)) = key else { return Ok(true) };
            moves.extend(Block::at(states, state).steps().filter_map(|(letter, step)| {
                let (shared, [main, form]) = outputs.output(step.output());

                let spelt = forms.map_or(Some(spelt), |forms| {
                    form.iter().try_fold(spelt, |spelt, symbol| forms.step(spelt, symbol))
                })?;
                let progress =
                    filter.as_ref().map_or(Some(progress), |filter| filter.pass(letter, step, progress))?;
                let label = if shared == 0 && main.0.is_empty() && form.0.is_empty() {
                    EPSILON
                } else {
                    step.output() + 1
                };
                match letter {
                    WORD_END => forms.is_none_or(|forms| forms.is_final(spelt)).then_some((label, None)),
                    _ => Some((label, Some((step.target(), progress, spelt)))),
                }
            }));
            Ok(false)
        });
        let fitting = fitting
            .and_then(|fsa| calculus.minimal(&fsa))
            .map_err(|overflow| overflow.during("searching for words"))?;
        found.clear();
        let (limit, mut arcs) = (self.limits.results, 0);
        for (count, path) in fitting.strings().enumerate() {
            arcs += path.len();
            found.path = path.into_iter().map(|label| label - 1).collect();
            found.add_path(self);
            if count >= limit && (count - limit).is_multiple_of(limit / 4 + 1) {
                found.settle(limit);
            }
            found.is_capped |=
                count / PATHS_PER_RESULT > limit.max(1000) || arcs / ARCS_PER_RESULT > limit.max(1000);
            if found.is_capped {
                break;
            }
        }
        Ok(())
    }
}
