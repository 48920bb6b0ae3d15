//! A cascade as a list of stages: Kaplan and Kay, section 6. A stage is one rule, or a block of
//! exclusive alternatives with the rules that stand between them.

use std::ops::Range;

use super::{Alphabet, Variants, boundaries};
use crate::automata::{Calculus, Fsa, Outcome};
use crate::grammar::{FeatureSet, Rewrite, Step, Symbol};

/// Which steps make a stage, and what it does with morpheme boundaries. They cost time, so they are
/// erased by the last stage that names one.
#[derive(Clone)]
pub struct StagePlan {
    pub steps: Range<usize>,
    pub input: Alphabet,
    pub keeps_boundaries: bool,
}

pub struct Stage {
    pub plan: StagePlan,
    pub variants: Variants,
}

/// `count` is that of the grammar's symbols.
pub fn plan(steps: &[Step], last_symbol: Symbol) -> Vec<StagePlan> {
    let names_boundary = |steps: &[Step]| steps.iter().filter_map(Step::rewrite).any(Rewrite::names_boundary);
    let mut plans = Vec::new();
    let mut start = 0;
    let mut end = 0;
    for (at, step) in steps.iter().enumerate() {
        let last_of_block =
            step.block().and_then(|block| steps.iter().rposition(|other| other.block() == Some(block)));
        end = end.max(last_of_block.unwrap_or(at) + 1);
        if end == at + 1 {
            let input = Alphabet { last_symbol, has_boundaries: names_boundary(&steps[start..]) };
            plans.push(StagePlan {
                steps: start..end,
                input,
                keeps_boundaries: names_boundary(&steps[end..]),
            });
            start = end;
        }
    }
    plans
}

impl StagePlan {
    /// `compiled` has the transducers of all `steps` up to this stage's last.
    pub fn join(
        self,
        steps: &[Step],
        compiled: &[Variants],
        all_words: &FeatureSet,
        calculus: &Calculus,
    ) -> Outcome<Stage> {
        let conditions = compiled[self.steps.clone()].iter().flat_map(|step| &step.conditions);
        let variants = Variants::new(conditions, all_words, calculus, |holds| {
            let members: Vec<_> =
                self.steps.clone().map(|at| (steps[at].block(), compiled[at].get(holds))).collect();
            self.finished(alternatives(&members, calculus)?, calculus)
        })?;
        Ok(Stage { plan: self, variants })
    }

    /// What the stage does where none of its rules applies.
    pub fn idle(&self, calculus: &Calculus) -> Outcome {
        self.finished(self.input.copying(), calculus)
    }

    fn finished(&self, mut transducer: Fsa, calculus: &Calculus) -> Outcome {
        if self.input.has_boundaries && self.steps.start == 0 {
            transducer = calculus.compose(&boundaries::tidying(self.input.last_symbol), &transducer)?;
        }
        if self.input.has_boundaries && !self.keeps_boundaries {
            transducer = boundaries::erasing(&transducer, calculus)?;
        }
        Ok(transducer)
    }
}

/// The union, over each choice of one rule from each block, of the composition of what is left.
fn alternatives(members: &[(Option<&str>, &Fsa)], calculus: &Calculus) -> Outcome {
    let Some(block) = members.iter().find_map(|(block, _)| *block) else {
        return calculus.compose_all(members[0].1, members[1..].iter().map(|(_, transducer)| *transducer));
    };
    let choose = |chosen: usize| {
        let kept = members.iter().enumerate().filter(|(at, member)| *at == chosen || member.0 != Some(block));
        let kept: Vec<_> = kept
            .map(|(at, &(block, transducer))| (if at == chosen { None } else { block }, transducer))
            .collect();
        alternatives(&kept, calculus)
    };
    let choices = (0..members.len()).filter(|&at| members[at].0 == Some(block)).map(choose);
    calculus.minimal(&Fsa::union(choices.collect::<Outcome<Vec<_>>>()?))
}
