//! What the rules still ask of the rest of a word.
//!
//! An [`Obligation`] arises where the centre of a rule begins, with those of its contexts whose left sides hold
//! there. It follows the centre to its end, and then the right sides, of which one must match or none may. A rule's
//! features are decided by the next boundary. For `d:t t:t => _ V if measure=II`:
//!
//! ```text
//!     after   the obligation is
//!     d:t     inside its centre
//!     t:t     V must follow, in a morpheme with measure=II
//!     a:a     the morpheme must have measure=II
//!     Φ       met or broken
//! ```

use rustc_hash::FxHashMap;

use super::side_table::{BOUNDARY, DEAD, SideTable};
use crate::automata::{IdInterner, IdSliceInterner, Label, State, id_type};
use crate::lexicon::{Boundary, KnownConditions, KnownId};
use crate::rules::Constraints;
use crate::rules::constraints::Setting;

id_type!(ObligationId);
id_type!(ObligationSet);

impl ObligationSet {
    /// It is empty, and yet not the empty set: no centre comes before the first boundary.
    pub const BEFORE_THE_WORD: Self = Self(0);
}

/// A right context that may still match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct RightContext {
    state: State,
    /// Its features, until they are decided.
    condition: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum CentrePosition {
    /// In this state of the centres of the constraint with this number.
    Inside {
        constraint: usize,
        state: State,
    },
    After,
}

#[derive(PartialEq, Eq, Hash)]
struct Obligation {
    position: CentrePosition,
    /// One of the contexts must match. Otherwise none may.
    must_match: bool,
    contexts: Vec<RightContext>,
}

#[derive(Clone, Copy)]
enum Status {
    Met,
    Broken,
    Open(ObligationId),
}

/// What becomes of an obligation by one step. It divides where a centre may both end and go on.
#[derive(Clone, Copy)]
struct Successors {
    after_centre: Status,
    in_centre: Status,
}

impl Successors {
    const NONE: Self = Self { after_centre: Status::Met, in_centre: Status::Met };
}

/// All obligations that have come up, and all sets of them. What a step does is remembered for
/// both, since the sets are many and have the same few members. A set is `None` if a member is broken.
pub struct Obligations<'a> {
    constraints: &'a Constraints,
    rights: SideTable,
    all: IdInterner<ObligationId, Obligation>,
    sets: IdSliceInterner<ObligationSet, ObligationId>,
    steps: FxHashMap<(ObligationId, Label), Successors>,
    steps_of_sets: FxHashMap<(ObligationSet, ObligationSet, Label), Option<ObligationSet>>,
    narrowings: FxHashMap<(ObligationId, KnownId), Successors>,
    narrowings_of_sets: FxHashMap<(ObligationSet, KnownId), Option<ObligationSet>>,
    /// The set that is being put together.
    members: Vec<ObligationId>,
}

impl<'a> Obligations<'a> {
    pub fn new(constraints: &'a Constraints, rights: SideTable) -> Self {
        Self {
            constraints,
            rights,
            all: IdInterner::default(),
            sets: IdSliceInterner::starting_with(&[ObligationId(u32::MAX)]),
            steps: FxHashMap::default(),
            steps_of_sets: FxHashMap::default(),
            narrowings: FxHashMap::default(),
            narrowings_of_sets: FxHashMap::default(),
            members: Vec::new(),
        }
    }

    pub fn volume(&self) -> usize {
        let remembered = self.steps.len()
            + self.steps_of_sets.len()
            + self.narrowings.len()
            + self.narrowings_of_sets.len();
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
    ) -> Option<ObligationSet> {
        self.members.clear();
        if column != BOUNDARY {
            for &number in &starting[column] {
                let constraint = &self.constraints.all[number];
                let position = CentrePosition::Inside { constraint: number, state: State::START };
                let obligation = self.obligation(number, position, &holds);
                let is_whole_centre = || {
                    constraint
                        .spans
                        .step(State::START, column)
                        .is_some_and(|next| constraint.spans.is_final(next))
                };
                if obligation.must_match && obligation.contexts.is_empty() && is_whole_centre() {
                    return None;
                }
                self.add(obligation)?;
            }
        }
        for &number in &starting[BOUNDARY] {
            self.add(self.obligation(number, CentrePosition::After, &holds))?;
        }
        Some(self.finished_set())
    }

    /// That of the constraint with this `number`, with the contexts whose left side `holds`.
    fn obligation(&self, number: usize, position: CentrePosition, holds: impl Fn(u32) -> bool) -> Obligation {
        let constraint = &self.constraints.all[number];
        let right_side = |one: &Setting| RightContext {
            state: self.rights.starts[one.right as usize],
            condition: one.condition,
        };
        let contexts = constraint.contexts.iter().filter(|one| holds(one.left)).map(right_side).collect();
        Obligation { position, must_match: constraint.restricts, contexts }
    }

    /// The set that `open` and `begun` leave after `label`.
    #[inline]
    pub fn step(
        &mut self,
        open: ObligationSet,
        begun: ObligationSet,
        label: Label,
        boundary: Option<&Boundary>,
    ) -> Option<ObligationSet> {
        if let Some(&known) = self.steps_of_sets.get(&(open, begun, label)) {
            return known;
        }
        let sets: &[ObligationSet] =
            if open == ObligationSet::BEFORE_THE_WORD { &[] } else { &[open, begun] };
        let next = self.successors_of(sets, |this, id| {
            this.steps.get(&(id, label)).copied().unwrap_or_else(|| {
                let successors = this.stepped(id, label, boundary);
                *this.steps.entry((id, label)).or_insert(successors)
            })
        });
        *self.steps_of_sets.entry((open, begun, label)).or_insert(next)
    }

    /// `open` with the conditions decided that are `known`. That has the id `known_id`.
    #[inline]
    pub fn narrowed(
        &mut self,
        open: ObligationSet,
        known_id: KnownId,
        known: &KnownConditions,
    ) -> Option<ObligationSet> {
        if let Some(&narrower) = self.narrowings_of_sets.get(&(open, known_id)) {
            return narrower;
        }
        let narrower = self.successors_of(&[open], |this, id| {
            this.narrowings.get(&(id, known_id)).copied().unwrap_or_else(|| {
                let successors = this.decided(id, known);
                *this.narrowings.entry((id, known_id)).or_insert(successors)
            })
        });
        *self.narrowings_of_sets.entry((open, known_id)).or_insert(narrower)
    }

    /// Whether the word may end with these.
    pub fn are_met(&self, open: ObligationSet) -> bool {
        let has_matched = |context: &RightContext| self.rights.finals[context.state];
        let is_met = |obligation: &Obligation| match obligation.position {
            CentrePosition::Inside { .. } => true,
            CentrePosition::After => obligation.contexts.iter().any(has_matched) == obligation.must_match,
        };
        open == ObligationSet::BEFORE_THE_WORD || self.sets[open].iter().all(|&id| is_met(&self.all[id]))
    }

    /// The set of the `successors` of all members of `sets`.
    #[inline(never)]
    fn successors_of(
        &mut self,
        sets: &[ObligationSet],
        successors: impl Fn(&mut Self, ObligationId) -> Successors,
    ) -> Option<ObligationSet> {
        self.members.clear();
        for &set in sets {
            for at in 0..self.sets[set].len() {
                let Successors { after_centre, in_centre } = successors(self, self.sets[set][at]);
                self.take_in(after_centre)?;
                self.take_in(in_centre)?;
            }
        }
        Some(self.finished_set())
    }

    fn add(&mut self, obligation: Obligation) -> Option<()> {
        let status = self.opened(obligation);
        self.take_in(status)
    }

    /// `None` if it is broken.
    #[inline]
    fn take_in(&mut self, status: Status) -> Option<()> {
        match status {
            Status::Met => {}
            Status::Broken => return None,
            Status::Open(id) => self.members.push(id),
        }
        Some(())
    }

    fn finished_set(&mut self) -> ObligationSet {
        self.members.sort_unstable();
        self.members.dedup();
        self.sets.intern(&self.members)
    }

    fn stepped(&mut self, id: ObligationId, label: Label, boundary: Option<&Boundary>) -> Successors {
        let Obligation { position, must_match, ref contexts } = self.all[id];
        let CentrePosition::Inside { constraint, state } = position else {
            let contexts =
                contexts.iter().filter_map(|&context| self.advance(context, label, boundary)).collect();
            return Successors { after_centre: self.judged(must_match, contexts), ..Successors::NONE };
        };
        // No centre reaches across a boundary.
        if boundary.is_some() {
            return Successors::NONE;
        }
        let centres = &self.constraints.all[constraint].spans;
        let Some(state) = centres.step(state, label) else { return Successors::NONE };
        let contexts = contexts.clone();
        let mut successors = Successors::NONE;
        if centres.is_final(state) {
            successors.after_centre = self.judged(must_match, contexts.clone());
        }
        if !centres.arcs(state).is_empty() {
            let position = CentrePosition::Inside { constraint, state };
            successors.in_centre = self.opened(Obligation { position, must_match, contexts });
        }
        successors
    }

    /// `None` once `context` cannot match.
    fn advance(
        &self,
        context: RightContext,
        label: Label,
        boundary: Option<&Boundary>,
    ) -> Option<RightContext> {
        let next = match boundary {
            None => RightContext { state: self.rights.columns[label][context.state], ..context },
            Some(boundary)
                if context.condition.is_none_or(|asked| self.constraints.holds(asked, &boundary.truths)) =>
            {
                RightContext { state: self.rights.columns[BOUNDARY][context.state], condition: None }
            }
            Some(_) => return None,
        };
        (next.state != DEAD).then_some(next)
    }

    fn decided(&mut self, id: ObligationId, known: &KnownConditions) -> Successors {
        let decide = |&context: &RightContext| match context.condition {
            Some(asked) if self.constraints.holds(asked, &known.certain) => {
                Some(RightContext { condition: None, ..context })
            }
            Some(asked) if !self.constraints.holds(asked, &known.possible) => None,
            _ => Some(context),
        };
        let Obligation { position, must_match, ref contexts } = self.all[id];
        let contexts = contexts.iter().filter_map(decide).collect();
        match position {
            CentrePosition::Inside { .. } => Successors {
                in_centre: self.opened(Obligation { position, must_match, contexts }),
                ..Successors::NONE
            },
            CentrePosition::After => {
                Successors { after_centre: self.judged(must_match, contexts), ..Successors::NONE }
            }
        }
    }

    /// A prohibition with no context left forbids nothing.
    fn opened(&mut self, obligation: Obligation) -> Status {
        if obligation.must_match || !obligation.contexts.is_empty() {
            Status::Open(self.all.intern(obligation))
        } else {
            Status::Met
        }
    }

    /// The status of an obligation whose centre has ended.
    fn judged(&mut self, must_match: bool, mut contexts: Vec<RightContext>) -> Status {
        let has_matched = contexts.iter().any(|one| one.condition.is_none() && self.rights.sure[one.state]);
        if has_matched || contexts.is_empty() {
            return if has_matched == must_match { Status::Met } else { Status::Broken };
        }
        contexts.sort_unstable();
        contexts.dedup();
        Status::Open(self.all.intern(Obligation { position: CentrePosition::After, must_match, contexts }))
    }
}
