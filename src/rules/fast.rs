//! Strategy `fast`: no rule becomes an automaton of its own. A state of all rules together is worked
//! out when the lexicon first leads to it, and then remembered. It has two halves, which vary
//! apart: the state of every left side, and the [`Duties`] that are still open.

use rustc_hash::FxHashMap;

use super::Constraints;
use super::duties::{Begun, Duties};
use super::table::{BOUNDARY, DEAD, Table};
use crate::automata::{Label, Outcome, SliceInterner, State};
use crate::grammar::Pieces;
use crate::lexicon::{Boundary, Walker};

pub fn compile(constraints: &Constraints, walker: &mut Walker) -> Outcome {
    let (calculus, mut engine) = (walker.calculus, Engine::new(constraints, walker.pieces));
    calculus.minimal(&calculus.explore((Walker::START, Engine::START), |&(place, state), moves| {
        walker.moves(place, |label, boundary| engine.step(state, label, boundary), moves)?;
        moves.retain_mut(|(_, (place, state))| {
            let Some(outlook) = walker.outlook(*place) else { return true };
            engine.narrowed(*state, outlook, walker).map(|narrower| *state = narrower).is_some()
        });
        calculus.check(0, engine.volume())?;
        Ok(place == Walker::END && engine.accepts(state))
    })?)
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct RuleState {
    lefts: u32,
    duties: u32,
}

pub struct Engine<'a> {
    constraints: &'a Constraints,
    table: Table,

    /// For each piece, the constraints with a span that starts with it. Under [`BOUNDARY`] are
    /// those with the empty span.
    starting: Vec<Vec<usize>>,
    lefts: SliceInterner,
    /// For each state of the left sides and each column: where they go, and what begins there.
    left_steps: Vec<FxHashMap<Label, Option<(u32, u32)>>>,
    step_count: usize,
    /// For each outlook, which left sides can still be asked about.
    needed: FxHashMap<u32, Vec<bool>>,
    narrowings: FxHashMap<(u32, u32), u32>,
    duties: Duties<'a>,
}

impl<'a> Engine<'a> {
    pub const START: RuleState = RuleState { lefts: 0, duties: Duties::BEFORE_THE_WORD };

    pub fn new(constraints: &'a Constraints, pieces: &Pieces) -> Self {
        let sides = &constraints.sides;
        let [table, rights] = [&sides.lefts, &sides.rights].map(|all| Table::new(all, sides, pieces));
        let mut starting = vec![Vec::new(); pieces.count() as usize + 1];
        for (at, spans) in constraints.all.iter().map(|constraint| &constraint.spans).enumerate() {
            let firsts =
                spans.arcs(0).iter().map(|arc| arc.label).chain(spans.is_final(0).then_some(BOUNDARY));
            firsts.for_each(|column| starting[column as usize].push(at));
        }
        let (mut lefts, (left_steps, needed, narrowings)) = (SliceInterner::default(), Default::default());
        lefts.intern(&table.starts);
        let duties = Duties::new(constraints, rights);
        Self { constraints, table, starting, lefts, left_steps, step_count: 0, needed, narrowings, duties }
    }

    /// The memory in use, in the units of [`Calculus::check`](crate::automata::Calculus::check).
    pub fn volume(&self) -> usize {
        self.lefts.volume() + 2 * self.step_count + self.duties.volume()
    }

    /// `None` once a rule is broken for good.
    pub fn step(&mut self, state: RuleState, label: Label, boundary: Option<&Boundary>) -> Option<RuleState> {
        let column = if boundary.is_some() { BOUNDARY } else { label };
        self.left_steps.resize_with(self.lefts.count(), FxHashMap::default);
        let (lefts, begun) =
            self.left_steps[state.lefts as usize].get(&column).copied().unwrap_or_else(|| {
                let step = self.left_step(state.lefts, column);
                self.left_steps[state.lefts as usize].insert(column, step);
                self.step_count += 1;
                step
            })?;
        Some(RuleState { lefts, duties: self.duties.step(state.duties, begun, label, boundary)? })
    }

    /// Whether the word may end here.
    pub fn accepts(&self, state: RuleState) -> bool {
        self.duties.are_met(state.duties)
    }

    /// `None` for a piece that breaks a restriction by its left side alone, as most that are
    /// offered do.
    fn left_step(&mut self, lefts: u32, column: Label) -> Option<(u32, u32)> {
        let (states, targets) = (&self.lefts[lefts], &self.table.columns[column as usize]);
        let begin = |column: Label| {
            let trackers = self.starting[column as usize]
                .iter()
                .map(|&at| self.duties.tracker(at, |left| self.table.finals[states[left as usize] as usize]));
            trackers.filter(|tracker| tracker.matters(self.constraints))
        };
        let mut begun = Begun { empty: Vec::new(), spans: Vec::new() };
        for tracker in begin(column).filter(|_| column != BOUNDARY) {
            begun.spans.push(Some(tracker).filter(|tracker| !tracker.fails_on(column, self.constraints))?);
        }
        begun.empty.extend(begin(BOUNDARY));
        let next: Vec<State> = states.iter().map(|&state| targets[state as usize]).collect();
        Some((self.lefts.intern(&next), self.duties.number(begun)))
    }

    /// `state` without what the lexicon has decided already. This changes no result, but finds dead
    /// ends early, and makes states equal that differ only in what no longer matters.
    fn narrowed(&mut self, state: RuleState, outlook: u32, walker: &Walker) -> Option<RuleState> {
        let duties = self.duties.narrowed(state.duties, outlook, &walker.outlooks[outlook])?;
        if let Some(&lefts) = self.narrowings.get(&(state.lefts, outlook)) {
            return Some(RuleState { lefts, duties });
        } else if !self.needed.contains_key(&outlook) {
            self.needed.insert(outlook, self.lefts_needed(outlook, walker));
        }
        let states = self.lefts[state.lefts].iter().zip(&self.needed[&outlook]);
        let lefts = self.lefts.intern(
            &states.map(|(&state, &is_needed)| if is_needed { state } else { DEAD }).collect::<Vec<_>>(),
        );
        self.narrowings.insert((state.lefts, outlook), lefts);
        Some(RuleState { lefts, duties })
    }

    fn lefts_needed(&self, outlook: u32, walker: &Walker) -> Vec<bool> {
        let (outlook, mut needed) = (&walker.outlooks[outlook], vec![false; self.table.starts.len()]);
        for (pieces, is_later) in walker.pieces_from(outlook.slot).into_iter().zip([false, true]) {
            let mut can_start = vec![false; self.constraints.all.len()];
            pieces
                .into_iter()
                .chain([BOUNDARY])
                .flat_map(|column| &self.starting[column as usize])
                .for_each(|&at| can_start[at] = true);
            for context in self
                .constraints
                .all
                .iter()
                .zip(can_start)
                .filter(|(_, can)| *can)
                .flat_map(|(one, _)| &one.contexts)
            {
                needed[context.left as usize] |= is_later
                    || context.condition.is_none_or(|asked| self.constraints.holds(asked, &outlook.possible));
            }
        }
        needed
    }
}
