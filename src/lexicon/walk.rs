//! Walking the tries of a slot together, and from slot to slot.
//!
//! A piece moves each trie on by what it has on that trie's tape. With the pattern `c1vc2vc3`, the root `ktb` and
//! the vocalism `aa` in one slot:
//!
//! ```text
//!     piece        pattern     root   vocalism
//!     k:c1:k:0     c1          k
//!     a:v:0:a      c1 v        k      a
//!     …
//!     b:c3:b:0     c1vc2vc3    ktb    aa         an entry ends in each trie
//!     Φ                                          their features unify, and the next slot begins
//! ```
//!
//! A piece is offered only if all tries can read it, and the entries below their nodes can still agree. So the
//! cross product of the sublexica is never built.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::agreement::{Agreement, Boundary, CLASH, Choice};
use super::known::{KnownCache, KnownConditions, KnownId};
use super::places::{Place, PlaceInSlot, Places};
use super::roots::{Planter, Roots};
use super::slots::{self, SlotPlan};
use super::tries::{NodeId, Tries};
use crate::automata::{Calculus, IdInterner, Interner, Label, Outcome};
use crate::grammar::{Condition, FeatureSet, Grammar, Pattern, Pieces, Slot, Sublexicon};
use crate::lookup::Contexts;

/// The boundaries that can close a morpheme, each with the choice that it leaves.
pub(super) type Closings = Rc<[(Label, Choice)]>;

pub struct Walker<'a> {
    pub grammar: &'a Grammar,
    pub pieces: &'a Pieces,
    pub calculus: &'a Calculus,
    /// Boundary `n` has the `n + 1`th label after the pieces.
    pub boundaries: Interner<Boundary>,
    pub(super) slots: Vec<SlotPlan>,
    pub(super) firsts: Vec<Option<usize>>,
    pub(super) agreement: Agreement,
    pub(super) tries: Tries,
    /// One for each sublexicon.
    roots: Vec<Roots>,
    /// A trie with just the empty entry, and one with every string.
    pub(super) blank: NodeId,
    free: NodeId,
    pub(super) places: Places,
    closings: FxHashMap<(Option<usize>, Choice, bool), Closings>,
    entrances: FxHashMap<(usize, Choice), Rc<[Place]>>,
    /// Unless agreement is put off.
    pub(super) agrees: bool,
    /// Agreement across the largest slot is left to look-up.
    pub(super) shares_stems: bool,
    pub known: IdInterner<KnownId, KnownConditions>,
    pub(super) known_cache: KnownCache,
}

impl<'a> Walker<'a> {
    pub fn new(grammar: &'a Grammar, pieces: &'a Pieces, calculus: &'a Calculus) -> Outcome<Self> {
        Self::of_templates(grammar, &grammar.templates(), pieces, calculus)
    }

    /// The walker of just one template, whose machine has [`Contexts`].
    pub fn for_look_up(
        grammar: &'a Grammar,
        template: &[Slot],
        pieces: &'a Pieces,
        calculus: &'a Calculus,
    ) -> Outcome<Self> {
        Ok(Self { shares_stems: true, ..Self::of_templates(grammar, &[template], pieces, calculus)? })
    }

    fn of_templates(
        grammar: &'a Grammar,
        templates: &[&[Slot]],
        pieces: &'a Pieces,
        calculus: &'a Calculus,
    ) -> Outcome<Self> {
        let (slots, firsts) = slots::plan(grammar, templates, pieces);
        let vocabulary = &grammar.vocabulary;
        let mut agreement = Agreement::new(&vocabulary.features);
        let mut tries = Tries::default();
        let mut planter = Planter { tries: &mut tries, agreement: &mut agreement, vocabulary, calculus };
        let blank = planter.only(&[])?;
        let free = planter.any_of(&Pattern::any_string())?;
        let mut roots = Vec::new();
        for (at, sublexicon) in grammar.sublexica().iter().enumerate() {
            let is_used = slots.iter().any(|slot| slot.sublexica.contains(&at));
            roots.push(if is_used {
                planter.listed(sublexicon)?
            } else {
                planter.listed(&Sublexicon::default())?
            });
        }
        Ok(Self {
            grammar,
            pieces,
            calculus,
            boundaries: Interner::default(),
            slots,
            firsts,
            agreement,
            tries,
            roots,
            blank,
            free,
            places: Places::new(),
            closings: FxHashMap::default(),
            entrances: FxHashMap::default(),
            agrees: true,
            shares_stems: false,
            known: IdInterner::default(),
            known_cache: KnownCache::default(),
        })
    }

    /// From now on, a sublexicon that declares shapes for unlisted entries holds those instead.
    pub fn admit_unlisted(&mut self) -> Outcome<()> {
        let vocabulary = &self.grammar.vocabulary;
        let mut planter = Planter {
            tries: &mut self.tries,
            agreement: &mut self.agreement,
            vocabulary,
            calculus: self.calculus,
        };
        for (at, (roots, sublexicon)) in self.roots.iter_mut().zip(self.grammar.sublexica()).enumerate() {
            if sublexicon.admits_unlisted() && self.slots.iter().any(|slot| slot.sublexica.contains(&at)) {
                *roots = planter.unlisted(sublexicon)?;
            }
        }
        Ok(())
    }

    /// The boundary that `label` stands for, unless it is a piece.
    pub fn boundary(&self, label: Label) -> Option<&Boundary> {
        label.number_from(self.pieces.end()).map(|number| &self.boundaries[number])
    }

    /// The label of the same boundary, for just these `contexts`.
    pub(super) fn within(&mut self, label: Label, contexts: Contexts) -> Label {
        let boundary = Boundary { contexts, ..self.boundary(label).cloned().unwrap_or_default() };
        self.label_of(boundary)
    }

    fn label_of(&mut self, boundary: Boundary) -> Label {
        self.pieces.end().plus(self.boundaries.intern(boundary))
    }

    pub fn all_slots(&self) -> std::ops::Range<usize> {
        0..self.slots.len()
    }

    pub fn sublexica_of(&self, slot: usize) -> &[usize] {
        &self.slots[slot].sublexica
    }

    /// The slot that `place` is in, unless it is the start or the end.
    pub fn slot_of(&self, place: Place) -> Option<usize> {
        self.places.get(place).map(|place| place.slot)
    }

    /// Holds all words that have `slot`.
    pub fn possible_in(&self, slot: usize) -> &FeatureSet {
        &self.slots[slot].possible
    }

    pub fn pieces_in(&self, slot: usize) -> impl Iterator<Item = Label> {
        self.slots[slot].pieces.all()
    }

    /// The rule conditions that can hold of some morpheme in `slot`, in rising order.
    pub fn conditions_in(&self, slot: usize) -> Vec<u32> {
        self.slots[slot].conditions.iter().map(|(number, _)| *number).collect()
    }

    /// Whether all of `conditions` could hold of one morpheme, as far as its template tells.
    pub fn can_meet(&self, conditions: &[Condition]) -> bool {
        self.slots.iter().any(|slot| {
            let narrowed = |words: FeatureSet, one: &Condition| {
                if one.admits(&slot.sublexica) { words.unify(&one.features) } else { None }
            };
            conditions.iter().try_fold(slot.possible.clone(), narrowed).is_some()
        })
    }

    pub fn slots_after(&self, slot: usize) -> impl Iterator<Item = usize> {
        let mut later = indexmap::IndexSet::from([slot]);
        let mut at = 0;
        while let Some(&next) = later.get_index(at) {
            later.extend(self.slots[next].next.iter().flatten());
            at += 1;
        }
        later.into_iter().skip(1)
    }

    /// The whole lexicon, with every way to divide its words into pieces.
    pub fn machine(&mut self) -> Outcome {
        let calculus = self.calculus;
        let mut steps = Vec::new();
        calculus.minimal(&calculus.explore(Place::START, |&place, moves| {
            self.moves(place, |_, _| Some(()), &mut steps)?;
            moves.extend(steps.drain(..).map(|(label, (next, ()))| (label, next)));
            Ok(place == Place::END)
        })?)
    }

    /// The moves from `place` for which `follow` finds a state of its own.
    pub fn moves<T: Clone>(
        &mut self,
        place: Place,
        mut follow: impl FnMut(Label, Option<&Boundary>) -> Option<T>,
        moves: &mut Vec<(Label, (Place, T))>,
    ) -> Outcome<()> {
        let Some(mut place) = self.places.get(place) else {
            let open = self.agreement.open();
            return if place == Place::START {
                self.boundary_moves(None, open, follow, moves)
            } else {
                Ok(())
            };
        };
        self.piece_moves(place, &mut follow, moves);
        let PlaceInSlot { slot, mut choice, .. } = place;
        let ends = place.nodes().iter().map(|&node| self.tries.node(node).ends);
        if ends.clone().any(|entries| entries == CLASH) {
            return Ok(());
        }
        for entries in ends {
            choice = self.agreement.unify(choice, entries);
        }
        self.boundary_moves(Some(slot), choice, follow, moves)
    }

    #[inline]
    fn piece_moves<T>(
        &mut self,
        mut place: PlaceInSlot,
        mut follow: impl FnMut(Label, Option<&Boundary>) -> Option<T>,
        moves: &mut Vec<(Label, (Place, T))>,
    ) {
        let Self { slots, tries, agreement, places, .. } = self;
        let PlaceInSlot { slot, choice, .. } = place;
        let before = agreement.hull(choice);
        slots[slot].pieces.walk(tries, place.nodes(), &mut |pieces, nodes| {
            if tries.hull_below(nodes, before, agreement).is_none() {
                return;
            }
            let mut target = None;
            for &piece in pieces {
                if let Some(state) = follow(piece, None) {
                    let target = *target.get_or_insert_with(|| places.intern(slot, choice, nodes));
                    moves.push((piece, (target, state)));
                }
            }
        });
    }

    /// Those after a morpheme of `slot` that leaves `choice`, or with `None` at the start of a word.
    fn boundary_moves<T: Clone>(
        &mut self,
        slot: Option<usize>,
        choice: Choice,
        mut follow: impl FnMut(Label, Option<&Boundary>) -> Option<T>,
        moves: &mut Vec<(Label, (Place, T))>,
    ) -> Outcome<()> {
        for &(label, left) in self.closings(slot, choice)?.iter() {
            let boundary = self.boundary(label);
            let Some(state) = follow(label, boundary) else { continue };
            match boundary.and_then(|boundary| boundary.next) {
                Some(next) => {
                    moves.extend(self.enter(next, left)?.iter().map(|&place| (label, (place, state.clone()))))
                }
                None => moves.push((label, (Place::END, state))),
            }
        }
        Ok(())
    }

    /// The places at which a morpheme of `slot` can begin.
    fn enter(&mut self, slot: usize, choice: Choice) -> Outcome<Rc<[Place]>> {
        if let Some(known) = self.entrances.get(&(slot, choice)) {
            return Ok(known.clone());
        }
        let possible = self.agreement.cube(self.slots[slot].possible.clone());
        let possible = self.agreement.choice(vec![possible]);
        let narrowed = self.agreement.unify(choice, possible);
        let starts = self.starts(slot)?;
        let places: Rc<[Place]> =
            starts.iter().map(|nodes| self.places.intern(slot, narrowed, nodes)).collect();
        self.entrances.insert((slot, choice), places.clone());
        Ok(places)
    }

    /// The nodes at which a morpheme of `slot` can begin, with one for each of its tapes.
    pub(super) fn starts(&self, slot: usize) -> Outcome<Vec<Vec<NodeId>>> {
        let plan = &self.slots[slot];
        let mut keys = vec![Vec::new()];
        if plan.sublexica.is_empty() {
            keys[0].resize(self.grammar.vocabulary.lexical_tapes().len(), self.free);
        }
        for &at in &plan.sublexica {
            let alone;
            let starts = match plan.irregular {
                None => &self.roots[at].regular[..],
                Some(own) => {
                    let node = if own == at { self.roots[at].irregular } else { self.blank };
                    alone = [vec![node; self.grammar.sublexica()[at].tapes().count()]];
                    &alone
                }
            };
            self.calculus.check(keys.len().saturating_mul(starts.len()), 0)?;
            keys = keys
                .iter()
                .flat_map(|key| starts.iter().map(move |start| [&key[..], start].concat()))
                .collect();
        }
        Ok(keys)
    }

    /// The ways to end a morpheme of `slot`, or with `None` to start a word.
    pub(super) fn closings(&mut self, slot: Option<usize>, choice: Choice) -> Outcome<Closings> {
        let key = (slot, choice, self.agrees);
        if let Some(known) = self.closings.get(&key) {
            return Ok(known.clone());
        }
        let mut closings: Vec<(Label, Choice)> = Vec::new();
        for next in self.slots_next_to(slot).to_vec() {
            closings.extend(self.close(slot, Boundary { next, ..Boundary::default() }, choice, true)?.iter());
        }
        Ok(self.closings.entry(key).or_insert(closings.into()).clone())
    }

    /// The labels that complete `start` with the values that it settles, and if `judges` with the
    /// conditions that hold. Each comes with the choice that it leaves.
    pub(super) fn close(
        &mut self,
        slot: Option<usize>,
        start: Boundary,
        choice: Choice,
        judges: bool,
    ) -> Outcome<Closings> {
        let plan = slot.map(|slot| &self.slots[slot]);
        let open = self.agreement.open();
        let is_settled = |&feature: &usize| {
            plan.is_none_or(|plan| plan.live[feature])
                && start.next.is_none_or(|next| !self.slots[next].live[feature])
        };
        let settled: Vec<usize> =
            (0..self.grammar.vocabulary.features.count()).filter(|f| self.agrees && is_settled(f)).collect();
        let conditions = match plan {
            Some(plan) if judges => &plan.conditions[..],
            _ => &[],
        };
        let parts = self.agreement.close(choice, conditions, &settled, &start, self.calculus)?;
        self.calculus.check(0, self.boundaries.count() * 16)?;
        let label = |(boundary, left): (Boundary, Choice)| {
            let (unchecked, left) = if self.agrees { (None, left) } else { (Some(left), open) };
            (self.label_of(Boundary { unchecked, ..boundary }), left)
        };
        Ok(parts.into_iter().map(label).collect())
    }
}
