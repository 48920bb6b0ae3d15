//! The exhaustive search, for when following every path would not end: it builds the part of the machine
//! that fits, and lists its shortest words.

use super::demands::{Demands, Onward, Spellings};
use super::filter::{Filter, Position};
use crate::automata::{Calculus, Fsa, Label, State};
use crate::error::Result;
use crate::grammar::Query;
use crate::lookup::{Frozen, Results};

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
    pub fn search(&self, query: Option<&Query>, forms: Forms, found: &mut Results) -> Result<()> {
        let graph = self.graph();
        let any_word = self.vocabulary().any_word();
        let query = query.unwrap_or(&any_word);
        let spellings = if matches!(forms, Forms::Typed(_)) { Spellings::Any } else { Spellings::Standard };
        let mut demands = Demands::default();
        demands.ask(&query.features, spellings, self);
        let filter = Filter::new(self, query, &demands);
        let mut arcs = Vec::new();
        let forms = match forms {
            Forms::Any => None,
            Forms::Written(fsa) | Forms::Typed(fsa) => Some(fsa),
        };
        let calculus = Calculus::new(self.limits.states, None);
        // The labels are the numbers of outputs. The empty one has that of ε.
        let fitting = calculus.explore(Some((Position::start(graph), State::START)), |&key, moves| {
            let Some((position, spelt)) = key else { return Ok(true) };
            filter.select(&position, &mut arcs);
            for arc in arcs.drain(..) {
                let mut typed = self.typed_symbols(graph.output(arc.output).form);
                let spelt = forms
                    .map_or(Some(spelt), |forms| typed.try_fold(spelt, |at, symbol| forms.step(at, symbol)));
                let Some(spelt) = spelt else { continue };
                let Some(after) = filter.pass(arc, &position) else { continue };
                if arc.onward != Onward::Nothing {
                    moves.push((Label(arc.output), Some((after, spelt))));
                } else if forms.is_none_or(|forms| forms.is_final(spelt)) {
                    moves.push((Label(arc.output), None));
                }
            }
            Ok(false)
        });
        let fitting = fitting
            .and_then(|fsa| calculus.minimal(&fsa))
            .map_err(|overflow| overflow.during("searching for words"))?;
        let limit = self.limits.results;
        let mut length = 0;
        for (count, path) in fitting.strings().enumerate() {
            length += path.len();
            found.paths.add(path.iter().map(|output| output.0), self);
            if count >= limit && (count - limit).is_multiple_of(limit / 4 + 1) {
                found.settle(self);
            }
            if count / PATHS_PER_RESULT > limit.max(1000) || length / ARCS_PER_RESULT > limit.max(1000) {
                found.cap();
            }
            if found.is_capped() {
                break;
            }
        }
        Ok(())
    }
}
