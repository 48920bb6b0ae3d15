//! A cascade as a list of stages: Kaplan and Kay, section 6. A stage is one rule, or a block of
//! exclusive alternatives with the rules that stand between them.

use std::ops::Range;

use crate::automata::{Calculus, Fsa, Outcome};
use crate::grammar::Step;

pub struct Stage {
    pub steps: Range<usize>,
    pub transducer: Fsa,
}

/// `transducers` has one for each of `steps`.
pub fn stages(steps: &[Step], transducers: &[Fsa], calculus: &Calculus) -> Outcome<Vec<Stage>> {
    let (mut stages, mut start, mut end) = (Vec::new(), 0, 0);
    for (at, step) in steps.iter().enumerate() {
        let last_of_block =
            step.block().and_then(|block| steps.iter().rposition(|other| other.block() == Some(block)));
        end = end.max(last_of_block.unwrap_or(at) + 1);
        if end == at + 1 {
            let members: Vec<_> = (start..end).map(|at| (steps[at].block(), &transducers[at])).collect();
            stages.push(Stage { steps: start..end, transducer: alternatives(&members, calculus)? });
            start = end;
        }
    }
    Ok(stages)
}

/// The union, over each choice of one rule from each block, of the composition of what is left.
fn alternatives(members: &[(Option<&str>, &Fsa)], calculus: &Calculus) -> Outcome {
    let Some(block) = members.iter().find_map(|(block, _)| *block) else {
        return calculus.compose_all(members[0].1, members[1..].iter().map(|(_, transducer)| *transducer));
    };
    let choose = |chosen: usize| {
        let kept = members.iter().enumerate().filter(|(at, member)| *at == chosen || member.0 != Some(block));
        let kept: Vec<_> =
            kept.map(|(at, &(block, transducer))| (block.filter(|_| at != chosen), transducer)).collect();
        alternatives(&kept, calculus)
    };
    let choices = (0..members.len()).filter(|&at| members[at].0 == Some(block)).map(choose);
    calculus.minimal(&Fsa::union(choices.collect::<Outcome<Vec<_>>>()?))
}
