//! The machine of all words, with arcs that are steps from letter to letter.

use crate::automata::{Arc, Calculus, Fsa, IdInterner, Interner, Label, Outcome, SliceInterner};
use crate::lookup::Contexts;
use crate::lookup::repeated_marks::{MarkUse, repeated_marks};
use crate::lookup::spelling::{Letter, Marks, Pointing, SILENT};

/// What a label reads and says.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StepLabel {
    pub letter: Letter,
    /// In [`Stepped::pointings`].
    pub pointing: u32,
    /// The marks that it has twice.
    pub repeated: Marks,
    pub contexts: Contexts,
    /// In [`Stepped::outputs`].
    pub output: u32,
}

pub struct Stepped {
    pub fsa: Fsa,
    pub steps: IdInterner<Label, StepLabel>,
    pub pointings: Interner<Pointing>,
    /// Strings of packed [`Emitted`](crate::lookup::Emitted).
    pub outputs: SliceInterner,
    pub repeated_marks: Marks,
}

impl Stepped {
    /// The minimal machine of the words of `fsa`, which has the labels of this one.
    pub fn with_words(self, fsa: Fsa, calculus: &Calculus) -> Outcome<Self> {
        let fsa = calculus.minimal(&self.without_impassable_arcs(fsa))?;
        let mark_uses: Vec<MarkUse> = self.steps.iter().map(|step| self.mark_use(step)).collect();
        Ok(Self { repeated_marks: repeated_marks(&fsa, &mark_uses), fsa, ..self })
    }

    fn mark_use(&self, step: &StepLabel) -> MarkUse {
        let mut marks = MarkUse::of_marks(self.pointings[step.pointing].all);
        marks.repeated = step.repeated;
        if step.letter == SILENT { marks } else { marks.then(MarkUse::LETTER) }
    }

    pub fn empty() -> Self {
        let epsilon =
            StepLabel { letter: SILENT, pointing: 0, repeated: 0, contexts: Contexts::ALL, output: 0 };
        Self {
            fsa: Fsa::nothing(),
            steps: IdInterner::starting_with(epsilon),
            pointings: Interner::starting_with(Pointing::default()),
            outputs: SliceInterner::starting_with(&[]),
            repeated_marks: 0,
        }
    }

    /// For each state, the contexts in which a word can be finished from it. In a machine with cycles, all.
    pub fn viable_contexts(&self, fsa: &Fsa) -> Vec<Contexts> {
        let mut viable = vec![Contexts::ALL; fsa.state_count()];
        for state in fsa.leaves_first().unwrap_or_default().into_iter().filter(|&state| !fsa.is_final(state))
        {
            let ways = fsa.arcs(state).iter().map(|arc| self.steps[arc.label].contexts & viable[arc.target]);
            viable[state] = ways.fold(Contexts::NONE, |all, one| all | one);
        }
        viable
    }

    /// `fsa` without the arcs for which no context fits both a way to them and a way on.
    fn without_impassable_arcs(&self, fsa: Fsa) -> Fsa {
        let Some(order) = fsa.leaves_first() else { return fsa };
        let viable = self.viable_contexts(&fsa);
        let mut reached = vec![Contexts::NONE; fsa.state_count()];
        reached[0] = Contexts::ALL;
        let after =
            |before: Contexts, arc: &Arc| before & self.steps[arc.label].contexts & viable[arc.target];
        for state in order.into_iter().rev() {
            for arc in fsa.arcs(state) {
                reached[arc.target] = reached[arc.target] | after(reached[state], arc);
            }
        }
        fsa.rebuild(|state, arcs| {
            arcs.extend(fsa.arcs(state).iter().filter(|arc| !after(reached[state], arc).is_empty()));
        })
    }

    /// The words of all `parts`.
    pub fn union(parts: Vec<Self>, calculus: &Calculus) -> Outcome<Self> {
        let mut stepped = Self::empty();
        let machines: Vec<Fsa> = parts.into_iter().map(|part| stepped.adopt(&part)).collect();
        stepped.fsa = calculus.minimal(&Fsa::union(machines))?;
        Ok(stepped)
    }

    /// The machine of `part`, with labels of this one.
    fn adopt(&mut self, part: &Self) -> Fsa {
        self.repeated_marks |= part.repeated_marks;
        let mut labels = vec![None; part.steps.count()];
        part.fsa.relabel(|old| {
            [*labels[old].get_or_insert_with(|| {
                let step = part.steps[old];
                let pointing = self.pointings.intern(part.pointings[step.pointing]);
                let output = self.outputs.intern(&part.outputs[step.output]);
                self.steps.intern(StepLabel { pointing, output, ..step })
            })]
        })
    }
}
