//! Walking the tries of a slot together, and from slot to slot.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::agreement::{Agreement, Boundary, CLASH, Choice, Cube};
use super::contexts::Contexts;
use super::roots::{Planter, Roots};
use super::slots::{self, SlotPlan};
use super::tries::{NodeId, Tries};
use crate::automata::{Calculus, Interner, Label, Outcome, SliceInterner};
use crate::grammar::{Condition, FeatureSet, Grammar, MOST_TAPES, Pattern, Pieces, Slot, Sublexicon};

/// A state of the lexicon: `[slot, choice, a node for each tape…]`, numbered.
pub type Place = u32;

/// The boundaries that can close a morpheme, each with the choice that it leaves.
pub(super) type Closings = Rc<[(Label, Choice)]>;

/// What can be told at a place, before its morpheme ends.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Outlook {
    pub slot: usize,
    /// The rule conditions that may still hold of the morpheme, and those that are sure to, in rising order.
    pub possible: Vec<u32>,
    pub certain: Vec<u32>,
}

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
    places: SliceInterner,
    closings: FxHashMap<(Option<usize>, Choice, bool), Closings>,
    entrances: FxHashMap<(usize, Choice), Rc<[Place]>>,
    /// Unless agreement is put off.
    pub(super) agrees: bool,
    /// Agreement across the largest slot is left to look-up.
    pub(super) shares_stems: bool,
    pub outlooks: Interner<Outlook>,
    outlook_of_hull: FxHashMap<(u32, Option<Cube>), u32>,
    outlook_of_place: Vec<Option<u32>>,
}

impl<'a> Walker<'a> {
    pub const START: Place = 0;
    pub const END: Place = 1;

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
        let mut places = SliceInterner::starting_with(&[Self::START]);
        places.intern(&[Self::END]);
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
            places,
            closings: FxHashMap::default(),
            entrances: FxHashMap::default(),
            agrees: true,
            shares_stems: false,
            outlooks: Interner::default(),
            outlook_of_hull: FxHashMap::default(),
            outlook_of_place: Vec::new(),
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
        label.checked_sub(self.pieces.count() + 1).map(|number| &self.boundaries[number])
    }

    /// The label of the same boundary, for just these `contexts`.
    pub(super) fn within(&mut self, label: Label, contexts: Contexts) -> Label {
        let boundary = Boundary { contexts, ..self.boundary(label).cloned().unwrap_or_default() };
        self.label_of(boundary)
    }

    fn label_of(&mut self, boundary: Boundary) -> Label {
        self.pieces.count() + 1 + self.boundaries.intern(boundary)
    }

    pub fn all_slots(&self) -> std::ops::Range<usize> {
        0..self.slots.len()
    }

    pub fn sublexica_of(&self, slot: usize) -> &[usize] {
        &self.slots[slot].sublexica
    }

    /// The slot that `place` is in, unless it is the start or the end.
    pub fn slot_of(&self, place: Place) -> Option<usize> {
        (place > Self::END).then(|| self.places[place][0] as usize)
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
        let (mut later, mut at) = (indexmap::IndexSet::from([slot]), 0);
        while let Some(&next) = later.get_index(at) {
            later.extend(self.slots[next].next.iter().flatten());
            at += 1;
        }
        later.into_iter().skip(1)
    }

    /// The number of the outlook from a place inside a morpheme.
    pub fn outlook(&mut self, place: Place) -> Option<u32> {
        while self.outlook_of_place.len() <= place as usize {
            let outlook = self.find_outlook(self.outlook_of_place.len() as Place);
            self.outlook_of_place.push(outlook);
        }
        self.outlook_of_place[place as usize]
    }

    fn find_outlook(&mut self, place: Place) -> Option<u32> {
        let [slot, choice, ref nodes @ ..] = self.places[place] else { return None };
        let (agreement, tries) = (&mut self.agreement, &self.tries);
        let hull = nodes
            .iter()
            .try_fold(agreement.hull(choice), |cube, &node| agreement.meet(cube, tries.node(node).hull));
        Some(*self.outlook_of_hull.entry((slot, hull)).or_insert_with(|| {
            let passing = |passes: fn(&FeatureSet, &FeatureSet) -> bool| {
                let conditions = self.slots[slot as usize].conditions.iter();
                let passed =
                    conditions.filter(|(_, test)| hull.is_some_and(|hull| passes(agreement.set(hull), test)));
                passed.map(|(number, _)| *number).collect()
            };
            let (possible, certain) =
                (passing(|set, test| set.clash(test).is_none()), passing(FeatureSet::is_within));
            self.outlooks.intern(Outlook { slot: slot as usize, possible, certain })
        }))
    }

    /// The whole lexicon, with every way to divide its words into pieces.
    pub fn machine(&mut self) -> Outcome {
        let (calculus, mut steps) = (self.calculus, Vec::new());
        calculus.minimal(&calculus.explore(Self::START, |&place, moves| {
            self.moves(place, |_, _| Some(()), &mut steps)?;
            moves.extend(steps.drain(..).map(|(label, (next, ()))| (label, next)));
            Ok(place == Self::END)
        })?)
    }

    /// The moves from `place` for which `follow` finds a state of its own.
    pub fn moves<T: Clone>(
        &mut self,
        place: Place,
        mut follow: impl FnMut(Label, Option<&Boundary>) -> Option<T>,
        moves: &mut Vec<(Label, (Place, T))>,
    ) -> Outcome<()> {
        let (mut key, mut next, length) =
            ([0; 2 + MOST_TAPES], [0; 2 + MOST_TAPES], self.places[place].len());
        key[..length].copy_from_slice(&self.places[place]);
        let (slot, choice) = match &mut key[..length] {
            [slot, choice, nodes @ ..] => {
                let Self { slots, tries, agreement, places, .. } = &mut *self;
                next[..2].copy_from_slice(&[*slot, *choice]);
                let hull = agreement.hull(*choice);
                slots[*slot as usize].pieces.walk(tries, nodes, &mut |pieces, nodes| {
                    if nodes
                        .iter()
                        .try_fold(hull, |cube, &node| agreement.meet(cube, tries.node(node).hull))
                        .is_none()
                    {
                        return;
                    }
                    next[2..length].copy_from_slice(nodes);
                    let followed = pieces.iter().filter_map(|&piece| Some((piece, follow(piece, None)?)));
                    let mut target = None;
                    for (piece, state) in followed {
                        moves.push((
                            piece,
                            (*target.get_or_insert_with(|| places.intern(&next[..length])), state),
                        ));
                    }
                });
                let mut ends = nodes.iter().map(|&node| self.tries.node(node).ends);
                if ends.clone().any(|entries| entries == CLASH) {
                    return Ok(());
                }
                (
                    Some(*slot as usize),
                    ends.by_ref().fold(*choice, |so_far, entries| self.agreement.unify(so_far, entries)),
                )
            }
            _ if place == Self::START => (None, self.agreement.open()),
            _ => return Ok(()),
        };
        for &(label, choice) in self.closings(slot, choice)?.iter() {
            let boundary = self.boundary(label);
            if let Some(state) = follow(label, boundary) {
                match boundary.and_then(|boundary| boundary.next) {
                    Some(slot) => moves.extend(
                        self.enter(slot, choice)?.iter().map(|&place| (label, (place, state.clone()))),
                    ),
                    None => moves.push((label, (Self::END, state))),
                }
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
        let head = [slot as u32, self.agreement.unify(choice, possible)];
        let starts = self.starts(slot)?;
        let places: Rc<[Place]> =
            starts.iter().map(|nodes| self.places.intern(&[&head, &nodes[..]].concat())).collect();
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
        let (plan, open) = (slot.map(|slot| &self.slots[slot]), self.agreement.open());
        let is_settled = |&feature: &usize| {
            plan.is_none_or(|plan| plan.live[feature])
                && start.next.is_none_or(|next| !self.slots[next].live[feature])
        };
        let settled: Vec<usize> =
            (0..self.grammar.vocabulary.features.count()).filter(|f| self.agrees && is_settled(f)).collect();
        let conditions = plan.filter(|_| judges).map_or(&[][..], |plan| &plan.conditions);
        let parts = self.agreement.close(choice, conditions, &settled, &start, self.calculus)?;
        self.calculus.check(0, self.boundaries.count() * 16)?;
        let label = |(boundary, left): (Boundary, Choice)| {
            let (unchecked, left) = if self.agrees { (None, left) } else { (Some(left), open) };
            (self.label_of(Boundary { unchecked, ..boundary }), left)
        };
        Ok(parts.into_iter().map(label).collect())
    }
}
