//! What the rules still ask of the rest of a word, for strategy `fast`. A [`Duty`] arises where a
//! span begins, with the contexts whose left sides hold there. It follows the span to its end, and
//! then the right sides, of which one must match or none may. A rule's features are decided by the
//! next boundary.

use rustc_hash::FxHashMap;

use super::Constraints;
use super::constraints::Setting;
use super::table::{BOUNDARY, DEAD, Table};
use crate::automata::{Interner, Label, SliceInterner, State};
use crate::lexicon::{Boundary, Outlook};

/// A right side under way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Match {
    state: State,
    condition: Option<u32>,
}

#[derive(PartialEq, Eq, Hash)]
struct Duty {
    /// Until the span has ended, its constraint and its state.
    span: Option<(usize, State)>,
    wanted: bool,
    matches: Vec<Match>,
}

/// The duties that one leaves after a step, or `None` if it fails. A span may both end and go on.
type Heirs = Option<[Option<u32>; 2]>;

/// All duties that have been met, and all sets of them, numbered. What a step does is remembered for
/// both, since the sets are many and have the same few members.
pub struct Duties<'a> {
    constraints: &'a Constraints,
    rights: Table,
    all: Interner<Duty>,
    sets: SliceInterner,
    heirs: FxHashMap<(u32, Label), Heirs>,
    steps: FxHashMap<(u32, u32, Label), Option<u32>>,
    /// By a duty or a set, and the number of an outlook.
    narrower_duties: FxHashMap<(u32, u32), Heirs>,
    narrower_sets: FxHashMap<(u32, u32), Option<u32>>,
    set: Vec<u32>,
}

impl<'a> Duties<'a> {
    /// Is empty, and apart from the empty set: no span comes before the first boundary.
    pub const BEFORE_THE_WORD: u32 = 0;

    pub fn new(constraints: &'a Constraints, rights: Table) -> Self {
        let (all, heirs, steps, narrower_duties, narrower_sets, set) = Default::default();
        let sets = SliceInterner::starting_with(&[u32::MAX]);
        Self { constraints, rights, all, sets, heirs, steps, narrower_duties, narrower_sets, set }
    }

    pub fn volume(&self) -> usize {
        let remembered =
            self.heirs.len() + self.steps.len() + self.narrower_duties.len() + self.narrower_sets.len();
        self.sets.volume() + 12 * self.all.count() + 2 * remembered
    }

    /// The set that arises before `column`, where `holds` tells which left sides do. `starting` has
    /// the constraints for each column. `None` for a piece that breaks a restriction by its left side
    /// alone, as most that are offered do.
    pub fn begun(
        &mut self,
        column: Label,
        starting: &[Vec<usize>],
        holds: impl Fn(u32) -> bool,
    ) -> Option<u32> {
        let spanning =
            starting[column as usize].iter().filter(|_| column != BOUNDARY).map(|&at| (at, Some((at, 0))));
        self.set.clear();
        for (at, span) in spanning.chain(starting[BOUNDARY as usize].iter().map(|&at| (at, None))) {
            let constraint = &self.constraints.all[at];
            let held = constraint.contexts.iter().filter(|one| holds(one.left));
            let begin = |one: &Setting| Match {
                state: self.rights.starts[one.right as usize],
                condition: one.condition,
            };
            let duty = Duty { span, wanted: constraint.restricts, matches: held.map(begin).collect() };
            let ends =
                || constraint.spans.step(0, column).is_some_and(|next| constraint.spans.is_final(next));
            if duty.wanted && duty.matches.is_empty() && span.is_some() && ends() {
                return None;
            }
            self.set.extend(duty.matters().then(|| self.all.intern(duty)));
        }
        Some(self.numbered())
    }

    /// The set that `open` and `begun` leave after `label`. `None` if a duty fails.
    #[inline]
    pub fn step(&mut self, open: u32, begun: u32, label: Label, boundary: Option<&Boundary>) -> Option<u32> {
        if let Some(&known) = self.steps.get(&(open, begun, label)) {
            return known;
        }
        let sets: &[u32] = if open == Self::BEFORE_THE_WORD { &[] } else { &[open, begun] };
        let next = self.mapped(sets, |duties, duty| {
            duties.heirs.get(&(duty, label)).copied().unwrap_or_else(|| {
                let heirs = duties.stepped(duty, label, boundary);
                *duties.heirs.entry((duty, label)).or_insert(heirs)
            })
        });
        *self.steps.entry((open, begun, label)).or_insert(next)
    }

    /// `open` with the conditions decided that `outlook`, which has this `number`, can decide.
    #[inline]
    pub fn narrowed(&mut self, open: u32, number: u32, outlook: &Outlook) -> Option<u32> {
        if let Some(&known) = self.narrower_sets.get(&(open, number)) {
            return known;
        }
        let narrower = self.mapped(&[open], |duties, duty| {
            duties.narrower_duties.get(&(duty, number)).copied().unwrap_or_else(|| {
                let heirs = duties.decided(duty, outlook);
                *duties.narrower_duties.entry((duty, number)).or_insert(heirs)
            })
        });
        *self.narrower_sets.entry((open, number)).or_insert(narrower)
    }

    /// Whether the word may end with these.
    pub fn are_met(&self, open: u32) -> bool {
        let has_matched = |one: &Match| self.rights.finals[one.state as usize];
        let is_met = |duty: &Duty| duty.span.is_some() || duty.matches.iter().any(has_matched) == duty.wanted;
        open == Self::BEFORE_THE_WORD || self.sets[open].iter().all(|&duty| is_met(&self.all[duty]))
    }

    /// The set of the heirs of all members of `sets`.
    #[inline(never)]
    fn mapped(&mut self, sets: &[u32], heirs: impl Fn(&mut Self, u32) -> Heirs) -> Option<u32> {
        self.set.clear();
        for &set in sets {
            for at in 0..self.sets[set].len() {
                let heirs = heirs(self, self.sets[set][at])?;
                self.set.extend(heirs.into_iter().flatten());
            }
        }
        Some(self.numbered())
    }

    fn numbered(&mut self) -> u32 {
        self.set.sort_unstable();
        self.set.dedup();
        self.sets.intern(&self.set)
    }

    fn stepped(&mut self, duty: u32, label: Label, boundary: Option<&Boundary>) -> Heirs {
        let Duty { span, wanted, ref matches } = self.all[duty];
        let Some((constraint, state)) = span else {
            let matches = matches.iter().filter_map(|&one| self.advance(one, label, boundary)).collect();
            return Some([self.settled(wanted, matches)?, None]);
        };
        let (spans, matches) = (&self.constraints.all[constraint].spans, matches.clone());
        let Some(state) = spans.step(state, label).filter(|_| boundary.is_none()) else {
            return Some([None; 2]);
        };
        let ended = if spans.is_final(state) { self.settled(wanted, matches.clone())? } else { None };
        let going_on = Duty { span: Some((constraint, state)), wanted, matches };
        Some([ended, (!spans.arcs(state).is_empty()).then(|| self.all.intern(going_on))])
    }

    fn advance(&self, one: Match, label: Label, boundary: Option<&Boundary>) -> Option<Match> {
        let column = if boundary.is_some() { BOUNDARY } else { label };
        let state = self.rights.columns[column as usize][one.state as usize];
        let fails = boundary
            .zip(one.condition)
            .is_some_and(|(boundary, asked)| !self.constraints.holds(asked, &boundary.truths));
        (state != DEAD && !fails)
            .then_some(Match { state, condition: one.condition.filter(|_| boundary.is_none()) })
    }

    fn decided(&mut self, duty: u32, outlook: &Outlook) -> Heirs {
        let decide = |one: &Match| {
            let condition = one.condition.filter(|&asked| !self.constraints.holds(asked, &outlook.certain));
            let can_hold = condition.is_none_or(|asked| self.constraints.holds(asked, &outlook.possible));
            can_hold.then_some(Match { condition, ..*one })
        };
        let duty =
            Duty { matches: self.all[duty].matches.iter().filter_map(decide).collect(), ..self.all[duty] };
        match duty.span {
            Some(_) => Some([duty.matters().then(|| self.all.intern(duty)), None]),
            None => Some([self.settled(duty.wanted, duty.matches)?, None]),
        }
    }

    /// The duty of a span that has ended, unless it is met. `None` if it has failed.
    fn settled(&mut self, wanted: bool, mut matches: Vec<Match>) -> Option<Option<u32>> {
        let has_matched =
            matches.iter().any(|one| one.condition.is_none() && self.rights.sure[one.state as usize]);
        if has_matched || matches.is_empty() {
            return (has_matched == wanted).then_some(None);
        }
        matches.sort_unstable();
        matches.dedup();
        Some(Some(self.all.intern(Duty { span: None, wanted, matches })))
    }
}

impl Duty {
    /// A prohibition with no context left forbids nothing.
    fn matters(&self) -> bool {
        self.wanted || !self.matches.is_empty()
    }
}
