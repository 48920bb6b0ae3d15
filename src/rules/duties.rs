//! What the rules still ask of the rest of a word, for strategy `fast`:
//!
//! - a *tracker* for each span that has begun, with the contexts whose left sides held there;
//! - a *duty* for each span that has ended: a set of right sides under way, of which one must
//!   match, or none may. A rule's features are decided by the next boundary.

use rustc_hash::FxHashMap;

use super::Constraints;
use super::table::{BOUNDARY, DEAD, Table};
use crate::automata::{Interner, Label, State};
use crate::lexicon::{Boundary, Outlook};

/// A right side under way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Match {
    state: State,
    condition: Option<u32>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tracker {
    constraint: usize,
    state: State,
    matches: Vec<Match>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Duty {
    wanted: bool,
    matches: Vec<Match>,
}

/// The trackers that begin with one step: of the empty spans before it, and of its piece.
#[derive(PartialEq, Eq, Hash)]
pub struct Begun {
    pub empty: Vec<Tracker>,
    pub spans: Vec<Tracker>,
}

#[derive(Default, PartialEq, Eq, Hash)]
struct Open {
    has_word_begun: bool,
    trackers: Vec<Tracker>,
    duties: Vec<Duty>,
}

/// All sets of open trackers and duties that have been met, numbered.
pub struct Duties<'a> {
    constraints: &'a Constraints,
    rights: Table,
    open: Interner<Open>,
    begun: Interner<Begun>,
    steps: FxHashMap<(u32, u32, Label), Option<u32>>,
    narrowings: FxHashMap<(u32, u32), Option<u32>>,
    volume: usize,
}

impl Tracker {
    /// A prohibition with no context left forbids nothing.
    pub fn matters(&self, constraints: &Constraints) -> bool {
        constraints.all[self.constraint].restricts || !self.matches.is_empty()
    }

    /// Whether `piece` ends a restricted span that has no context left.
    pub fn fails_on(&self, piece: Label, constraints: &Constraints) -> bool {
        let spans = &constraints.all[self.constraint].spans;
        self.matches.is_empty() && spans.step(self.state, piece).is_some_and(|next| spans.is_final(next))
    }
}

impl<'a> Duties<'a> {
    pub const BEFORE_THE_WORD: u32 = 0;

    pub fn new(constraints: &'a Constraints, rights: Table) -> Self {
        let (begun, steps, narrowings) = Default::default();
        Self {
            constraints,
            rights,
            open: Interner::starting_with(Open::default()),
            begun,
            steps,
            narrowings,
            volume: 0,
        }
    }

    pub fn volume(&self) -> usize {
        self.volume + 2 * self.steps.len()
    }

    /// A tracker for a span that starts where `holds` tells which left sides do.
    pub fn tracker(&self, constraint: usize, holds: impl Fn(u32) -> bool) -> Tracker {
        let held = self.constraints.all[constraint].contexts.iter().filter(|one| holds(one.left));
        let matches =
            held.map(|one| Match { state: self.rights.starts[one.right as usize], condition: one.condition });
        Tracker { constraint, state: 0, matches: matches.collect() }
    }

    pub fn number(&mut self, begun: Begun) -> u32 {
        self.begun.intern(begun)
    }

    /// `None` if a duty fails.
    pub fn step(&mut self, open: u32, begun: u32, label: Label, boundary: Option<&Boundary>) -> Option<u32> {
        if let Some(&known) = self.steps.get(&(open, begun, label)) {
            return known;
        }
        let next =
            self.stepped(&self.open[open], &self.begun[begun], label, boundary).map(|next| self.intern(next));
        self.steps.insert((open, begun, label), next);
        next
    }

    /// The same with the conditions decided that `outlook`, which has this `number`, can decide.
    pub fn narrowed(&mut self, open: u32, number: u32, outlook: &Outlook) -> Option<u32> {
        if let Some(&known) = self.narrowings.get(&(open, number)) {
            return known;
        }
        let decided = |matches: &[Match]| {
            let decide = |one: &Match| {
                let condition =
                    one.condition.filter(|&asked| !self.constraints.holds(asked, &outlook.certain));
                condition
                    .is_none_or(|asked| self.constraints.holds(asked, &outlook.possible))
                    .then_some(Match { condition, ..*one })
            };
            matches.iter().filter_map(decide).collect()
        };
        let trackers =
            self.open[open].trackers.iter().map(|one| Tracker { matches: decided(&one.matches), ..*one });
        let mut next = Open {
            has_word_begun: true,
            trackers: trackers.filter(|one| one.matters(self.constraints)).collect(),
            duties: Vec::new(),
        };
        let kept = self.open[open]
            .duties
            .iter()
            .try_for_each(|duty| self.settle(duty.wanted, decided(&duty.matches), &mut next));
        let narrower = kept.map(|()| self.intern(next));
        self.narrowings.insert((open, number), narrower);
        narrower
    }

    /// Whether the word may end with these.
    pub fn are_met(&self, open: u32) -> bool {
        let has_matched = |one: &Match| self.rights.finals[one.state as usize];
        self.open[open].duties.iter().all(|duty| duty.matches.iter().any(has_matched) == duty.wanted)
    }

    fn intern(&mut self, mut open: Open) -> u32 {
        open.trackers.sort_unstable();
        open.duties.sort_unstable();
        open.trackers.dedup();
        open.duties.dedup();
        let (known, weight) = (self.open.count(), 8 * (1 + open.trackers.len() + open.duties.len()));
        let number = self.open.intern(open);
        self.volume += weight * (self.open.count() - known);
        number
    }

    fn stepped(&self, open: &Open, begun: &Begun, label: Label, boundary: Option<&Boundary>) -> Option<Open> {
        let (column, mut next) = (
            if boundary.is_some() { BOUNDARY } else { label },
            Open { has_word_begun: true, ..Open::default() },
        );
        let restricts = |tracker: &Tracker| self.constraints.all[tracker.constraint].restricts;
        let empty = begun
            .empty
            .iter()
            .filter(|_| open.has_word_begun)
            .map(|tracker| (restricts(tracker), &tracker.matches));
        for (wanted, matches) in open.duties.iter().map(|duty| (duty.wanted, &duty.matches)).chain(empty) {
            self.settle(
                wanted,
                matches.iter().filter_map(|&one| self.advance(one, column, boundary)).collect(),
                &mut next,
            )?;
        }
        for tracker in open.trackers.iter().chain(&begun.spans).filter(|_| boundary.is_none()) {
            let spans = &self.constraints.all[tracker.constraint].spans;
            let Some(state) = spans.step(tracker.state, column) else { continue };
            if spans.is_final(state) {
                self.settle(restricts(tracker), tracker.matches.clone(), &mut next)?;
            }
            next.trackers
                .extend((!spans.arcs(state).is_empty()).then(|| Tracker { state, ..tracker.clone() }));
        }
        Some(next)
    }

    fn advance(&self, one: Match, column: Label, boundary: Option<&Boundary>) -> Option<Match> {
        let state = self.rights.columns[column as usize][one.state as usize];
        let fails = boundary
            .zip(one.condition)
            .is_some_and(|(boundary, asked)| !self.constraints.holds(asked, &boundary.truths));
        (state != DEAD && !fails)
            .then_some(Match { state, condition: one.condition.filter(|_| boundary.is_none()) })
    }

    /// Adds a duty to `open` if it is undecided. `None` if it has failed.
    fn settle(&self, wanted: bool, mut matches: Vec<Match>, open: &mut Open) -> Option<()> {
        let has_matched =
            matches.iter().any(|one| one.condition.is_none() && self.rights.sure[one.state as usize]);
        if has_matched || matches.is_empty() {
            return (has_matched == wanted).then_some(());
        }
        matches.sort_unstable();
        matches.dedup();
        open.duties.push(Duty { wanted, matches });
        Some(())
    }
}
