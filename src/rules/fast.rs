//! Strategy `fast`: no rule becomes an automaton of its own. One state of all rules together is
//! worked out when the lexicon first leads to it, and then remembered. It holds
//!
//! - the state of every left side;
//! - a *tracker* for each span that has begun, with the contexts whose left sides held there;
//! - a *duty* for each span that has ended: a set of right sides under way, of which one must
//!   match, or none may. A rule's features are decided by the next boundary.

use rustc_hash::FxHashMap;

use super::Constraints;
use crate::automata::{Fsa, Interner, Label, Outcome, SliceInterner, State};
use crate::grammar::{MORPHEME_EDGE, Pieces};
use crate::lexicon::{Boundary, Outlook, Walker};

/// `[left sides, number of trackers, trackers…, duties…]`, numbered.
pub type RuleState = u32;

/// The column of the boundary in a [`Table`]. Those of the pieces are their labels.
const BOUNDARY: Label = 0;
const DEAD: State = State::MAX;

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

/// A side that reads whole pieces.
struct Table {
    width: usize,
    targets: Vec<State>,
    finals: Vec<bool>,
    /// Nothing that follows can undo the match.
    sure: Vec<bool>,
}

impl Table {
    fn new(side: &Fsa, columns: &[Vec<Label>]) -> Self {
        let row = |state| columns.iter().map(move |labels| side.run(state, labels).unwrap_or(DEAD));
        Self {
            width: columns.len(),
            targets: side.states().flat_map(row).collect(),
            finals: side.states().map(|state| side.is_final(state)).collect(),
            sure: side.states().map(|state| side.is_final(state) && row(state).all(|next| next == state)).collect(),
        }
    }

    fn step(&self, state: State, column: Label) -> State {
        if state == DEAD { DEAD } else { self.targets[state as usize * self.width + column as usize] }
    }

    fn is_final(&self, state: State) -> bool {
        state != DEAD && self.finals[state as usize]
    }
}

/// A right side under way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Match {
    side: u32,
    state: State,
    condition: Option<u32>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Tracker {
    constraint: usize,
    state: State,
    matches: Vec<Match>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Duty {
    wanted: bool,
    matches: Vec<Match>,
}

pub struct Engine<'a> {
    constraints: &'a Constraints,
    lefts: Vec<Table>,
    rights: Vec<Table>,
    /// For each piece, the constraints with a span that starts with it. Under [`BOUNDARY`] are
    /// those with the empty span.
    starting: Vec<Vec<usize>>,
    left_states: SliceInterner,
    left_steps: FxHashMap<(u32, Label), u32>,
    trackers: Interner<Tracker>,
    duties: Interner<Duty>,
    states: SliceInterner,
    /// A small table for each state, since its steps are asked for together.
 steps: Vec<FxHashMap<Label, RuleState>>,
 step_count: usize,
    narrowings: FxHashMap<(RuleState, u32), Option<RuleState>>,
    /// For an outlook, whether each left side can still be asked about.
    needed_lefts: FxHashMap<u32, Vec<bool>>,
}

impl<'a> Engine<'a> {
    pub const START: RuleState = 0;

    pub fn new(constraints: &'a Constraints, pieces: &Pieces) -> Self {
        let sides = &constraints.sides;
        let spelt = pieces.labels().map(|piece| sides.spell(pieces.centre(piece)));
        let columns: Vec<Vec<Label>> = [vec![MORPHEME_EDGE]].into_iter().chain(spelt).collect();
        let [lefts, rights] = [&sides.lefts, &sides.rights].map(|all| all.iter().map(|side| Table::new(side, &columns)));
        let mut starting = vec![Vec::new(); columns.len()];
        for (at, spans) in constraints.all.iter().map(|constraint| &constraint.spans).enumerate() {
            let firsts = spans.arcs(0).iter().map(|arc| arc.label).chain(spans.is_final(0).then_some(BOUNDARY));
            firsts.for_each(|column| starting[column as usize].push(at));
        }
        let (mut left_states, mut states) = (SliceInterner::default(), SliceInterner::default());
        left_states.intern(&vec![0; sides.lefts.count()]);
        states.intern(&[]);
        let (lefts, rights, (left_steps, trackers, duties, steps)) = (lefts.collect(), rights.collect(), Default::default());
        let (narrowings, needed_lefts) = Default::default();
        Self { constraints, lefts, rights, starting, left_states, left_steps, trackers, duties, states, steps, step_count: 0, narrowings, needed_lefts }
    }

    /// The memory in use, in the units of [`Calculus::check`](crate::automata::Calculus::check).
    pub fn volume(&self) -> usize {
        self.states.volume() + self.left_states.volume() + self.step_count + 8 * self.duties.count()
    }

    /// `None` once a rule is broken for good.
    pub fn step(&mut self, state: RuleState, label: Label, boundary: Option<&Boundary>) -> Option<RuleState> {
        self.steps.resize_with(self.states.count(), FxHashMap::default);
        if let Some(&known) = self.steps[state as usize].get(&label) {
            return (known != DEAD).then_some(known);
        }
        let next = self.work_out(state, if boundary.is_some() { BOUNDARY } else { label }, boundary);
        self.steps[state as usize].insert(label, next.unwrap_or(DEAD));
        self.step_count += 1;
        next
    }

    /// `state` without what the lexicon has decided already. This changes no result, but finds dead
    /// ends early, and makes states equal that differ only in what no longer matters.
    fn narrowed(&mut self, state: RuleState, outlook: u32, walker: &Walker) -> Option<RuleState> {
        if let Some(&known) = self.narrowings.get(&(state, outlook)) {
            return known;
        }
        if !self.needed_lefts.contains_key(&outlook) {
            self.needed_lefts.insert(outlook, self.lefts_needed(&walker.outlooks[outlook], walker));
        }
        let (left, trackers, duties) = self.parts(state);
        let lefts = self.left_states[left].iter().zip(&self.needed_lefts[&outlook]);
        let lefts: Vec<State> = lefts.map(|(&state, &is_needed)| if is_needed { state } else { DEAD }).collect();
        let (Outlook { possible, certain, .. }, holds) = (&walker.outlooks[outlook], |asked, truths| self.constraints.holds(asked, truths));
        let decided = |one: &Match| {
            let condition = one.condition.filter(|&asked| !holds(asked, certain));
            condition.is_none_or(|asked| holds(asked, possible)).then_some(Match { condition, ..*one })
        };
        let (trackers, mut open) = (trackers.iter().map(|&tracker| self.trackers[tracker].clone()), Vec::new());
        let trackers = trackers.map(|one| Tracker { matches: one.matches.iter().filter_map(decided).collect(), ..one });
        let trackers = trackers.filter(|one| self.constraints.all[one.constraint].restricts || !one.matches.is_empty()).collect();
        let mut duties = duties.iter().map(|&duty| &self.duties[duty]);
        let kept = duties.try_for_each(|duty| self.settle(Duty { matches: duty.matches.iter().filter_map(decided).collect(), ..*duty }, &mut open));
        let left = self.left_states.intern(&lefts);
        let narrower = kept.map(|()| self.state_of(left, trackers, open));
        self.narrowings.insert((state, outlook), narrower);
        narrower
    }

    fn lefts_needed(&self, outlook: &Outlook, walker: &Walker) -> Vec<bool> {
        let mut needed = vec![false; self.lefts.len()];
        for (pieces, is_later) in walker.pieces_from(outlook.slot).into_iter().zip([false, true]) {
            let constraints = pieces.into_iter().chain([BOUNDARY]).flat_map(|column| &self.starting[column as usize]);
            for context in constraints.flat_map(|&at| &self.constraints.all[at].contexts) {
                needed[context.left as usize] |= is_later || context.condition.is_none_or(|asked| self.constraints.holds(asked, &outlook.possible));
            }
        }
        needed
    }

    /// Whether the word may end here.
    pub fn accepts(&self, state: RuleState) -> bool {
        self.parts(state).2.iter().map(|&duty| &self.duties[duty]).all(|duty| {
            duty.matches.iter().any(|one| self.rights[one.side as usize].is_final(one.state)) == duty.wanted
        })
    }

    fn parts(&self, state: RuleState) -> (u32, &[u32], &[u32]) {
        match &self.states[state] {
            [left, count, rest @ ..] => (*left, &rest[..*count as usize], &rest[*count as usize..]),
            _ => (0, &[], &[]),
        }
    }

    fn work_out(&mut self, state: RuleState, column: Label, boundary: Option<&Boundary>) -> Option<RuleState> {
        let (left, trackers, duties) = self.parts(state);
        let begin = |&constraint: &usize| self.begin(constraint, left);
        // Before the first boundary there is no place for an empty span.
        let empty = self.starting[BOUNDARY as usize].iter().filter(|_| state != Self::START).filter_map(begin);
        let empty: Vec<Duty> = empty.map(|tracker| self.duty_of(&tracker)).collect();
        let mut open = Vec::new();
        for duty in duties.iter().map(|&duty| &self.duties[duty]).chain(&empty) {
            let matches = duty.matches.iter().filter_map(|&one| self.advance(one, column, boundary)).collect();
            self.settle(Duty { wanted: duty.wanted, matches }, &mut open)?;
        }
        let mut unfinished = Vec::new();
        if boundary.is_none() {
            let begun = self.starting[column as usize].iter().filter_map(begin);
            for mut tracker in trackers.iter().map(|&tracker| self.trackers[tracker].clone()).chain(begun) {
                let spans = &self.constraints.all[tracker.constraint].spans;
                let Some(next) = spans.step(tracker.state, column) else { continue };
                if spans.is_final(next) {
                    self.settle(self.duty_of(&tracker), &mut open)?;
                }
                tracker.state = next;
                unfinished.extend((!spans.arcs(next).is_empty()).then_some(tracker));
            }
        }
        let left = self.step_lefts(left, column);
        Some(self.state_of(left, unfinished, open))
    }

    fn state_of(&mut self, left: u32, trackers: Vec<Tracker>, duties: Vec<Duty>) -> RuleState {
        let trackers = sorted(trackers.into_iter().map(|tracker| self.trackers.intern(tracker)).collect());
        let duties = sorted(duties.into_iter().map(|duty| self.duties.intern(duty)).collect());
        self.states.intern(&[&[left, trackers.len() as u32][..], &trackers, &duties].concat())
    }

    /// A tracker for a span that starts here, unless no context could forbid it.
    fn begin(&self, at: usize, left: u32) -> Option<Tracker> {
        let (constraint, states) = (&self.constraints.all[at], &self.left_states[left]);
        let held = constraint.contexts.iter().filter(|one| self.lefts[one.left as usize].is_final(states[one.left as usize]));
        let matches: Vec<Match> = held.map(|one| Match { side: one.right, state: 0, condition: one.condition }).collect();
        (constraint.restricts || !matches.is_empty()).then_some(Tracker { constraint: at, state: 0, matches })
    }

    fn duty_of(&self, tracker: &Tracker) -> Duty {
        Duty { wanted: self.constraints.all[tracker.constraint].restricts, matches: tracker.matches.clone() }
    }

    fn advance(&self, one: Match, column: Label, boundary: Option<&Boundary>) -> Option<Match> {
        let state = self.rights[one.side as usize].step(one.state, column);
        let fails = boundary.zip(one.condition).is_some_and(|(boundary, asked)| !self.constraints.holds(asked, &boundary.truths));
        (state != DEAD && !fails).then_some(Match { state, condition: one.condition.filter(|_| boundary.is_none()), ..one })
    }

    /// Adds `duty` to `open` if it is undecided. `None` if it has failed.
    fn settle(&self, duty: Duty, open: &mut Vec<Duty>) -> Option<()> {
        let is_sure = |one: &Match| one.condition.is_none() && self.rights[one.side as usize].sure[one.state as usize];
        let has_matched = duty.matches.iter().any(is_sure);
        if has_matched || duty.matches.is_empty() {
            return (has_matched == duty.wanted).then_some(());
        }
        open.push(Duty { matches: sorted(duty.matches), ..duty });
        Some(())
    }

    fn step_lefts(&mut self, left: u32, column: Label) -> u32 {
        *self.left_steps.entry((left, column)).or_insert_with(|| {
            let states = self.lefts.iter().zip(&self.left_states[left]);
            let next: Vec<State> = states.map(|(table, &state)| table.step(state, column)).collect();
            self.left_states.intern(&next)
        })
    }
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}
