//! Strings of padded tuples with partition marks, on which `ekp` and `kk` both work.
//!
//! A morpheme is `ω d₁ ω d₂ ω … ω`, between two boundaries Φ. Labels are the tuples, then ω, then
//! one for each set of conditions that a boundary can make true, then the lexicon's own boundaries.
//! A rule is compiled over one label for each group that it cannot tell apart.

use std::cmp::Ordering;

use super::Constraints;
use super::constraints::Constraint;
use crate::automata::{Arc, Calculus, EPSILON, Fsa, IdInterner, Interner, Label, Outcome, State};
use crate::grammar::MORPHEME_EDGE;
use crate::lexicon::Walker;

pub struct Marked<'a> {
    pub calculus: &'a Calculus,
    /// Centers ∩ Lexicon: Kiraz, equations 18 and 20. The rules alone would need a state for every
    /// set of conditions still open, so the lexicon comes first.
    pub centres: Fsa,
    pub omega: Label,
    constraints: &'a Constraints,
    /// Each piece as a string of tuples.
    spelt: IdInterner<Label, Vec<Label>>,
    truths: Interner<Vec<u32>>,
    /// For each of the lexicon's boundaries, its set in `truths`.
    truths_of: Vec<u32>,
}

/// One constraint over its own small alphabet.
pub struct Rule {
    pub restricts: bool,
    /// From an ω to an ω. The empty span is one ω.
    pub spans: Fsa,
    /// Whole left and right sides without ω, the features folded into the right one.
    pub contexts: Vec<(Fsa, Fsa)>,
    /// The labels that stand for groups. ω is not among them.
    pub alphabet: Vec<Label>,
    /// For each label, the one that stands for it.
    pub groups: Vec<Label>,
    /// This label and all above it are unused.
    pub spare: Label,
}

/// All that a rule can tell of a label.
#[derive(PartialEq, Eq, Hash)]
enum Behaviour {
    /// Where it leads from each state of the rule's automata.
    Tuple(Vec<Option<State>>),
    Mark,
    /// Whether it meets the condition of each context.
    Boundary(Vec<bool>),
}

impl<'a> Marked<'a> {
    pub fn new<'b: 'a>(constraints: &'a Constraints, walker: &mut Walker<'b>) -> Outcome<Self> {
        let lexicon = walker.machine()?;
        let mut spelt = IdInterner::starting_with(Vec::new());
        let mut truths = Interner::default();
        for piece in walker.pieces.labels() {
            spelt.intern(constraints.sides.spell(walker.pieces.centre(piece)));
        }
        let truths_of =
            walker.boundaries.iter().map(|boundary| truths.intern(boundary.truths.clone())).collect();
        let calculus = walker.calculus;
        let omega = Label::of_position(constraints.sides.tuples.len());
        let mut marked =
            Self { calculus, centres: Fsa::nothing(), omega, constraints, spelt, truths, truths_of };
        marked.centres = calculus.minimal(&marked.with_marks(&lexicon, |state| lexicon.is_final(state)))?;
        Ok(marked)
    }

    fn first_boundary(&self) -> Label {
        self.omega.next().plus(self.truths.count() as u32)
    }

    /// Every label that a rule can see.
    fn alphabet(&self) -> impl Iterator<Item = Label> + use<> {
        Label::FIRST.until(self.first_boundary())
    }

    /// Spells out the pieces of `fsa`. An ω follows each label, but for one that ends the word.
    fn with_marks(&self, fsa: &Fsa, ends_word: impl Fn(State) -> bool) -> Fsa {
        let mut builder = fsa.states_only();
        let count = fsa.state_count() as u32;
        for state in fsa.states() {
            let before = builder.add_state();
            builder.add_arc(before, self.omega, state);
        }
        for (source, Arc { label, target }) in fsa.all_arcs() {
            let target = if ends_word(target) { target } else { target.shifted(count) };
            match label.number_from(Label::at(self.spelt.count())) {
                Some(boundary) => builder.add_arc(source, self.first_boundary().plus(boundary), target),
                None => builder.add_path(source, &self.spelt[label], target),
            }
        }
        builder.finish()
    }

    /// The way back: what stands between two ω becomes one piece again.
    pub fn without_marks(&self, fsa: &Fsa) -> Outcome {
        self.calculus.minimal(&self.calculus.explore(State::START, |&start, moves| {
            let mut paths = vec![(start, Vec::new())];
            while let Some((state, tuples)) = paths.pop() {
                for &Arc { label, target } in fsa.arcs(state) {
                    if let Some(boundary) = label.number_from(self.first_boundary()) {
                        moves.push((
                            Label::at(self.spelt.count()).plus(boundary),
                            fsa.step(target, self.omega).unwrap_or(target),
                        ));
                    } else if label == self.omega {
                        moves.extend(self.spelt.find(&tuples).map(|piece| (piece, target)));
                    } else {
                        paths.push((target, [&tuples[..], &[label]].concat()));
                    }
                }
            }
            Ok(fsa.is_final(start))
        })?)
    }

    pub fn rules(&self) -> impl Iterator<Item = Outcome<Rule>> {
        self.constraints.all.iter().map(|constraint| self.rule(constraint))
    }

    fn rule(&self, constraint: &Constraint) -> Outcome<Rule> {
        let calculus = self.calculus.aside();
        let sides = &self.constraints.sides;
        let omega = self.omega;
        let spans = Fsa::concat([Fsa::string(&[omega]), self.with_marks(&constraint.spans, |_| false)]);
        let spans = calculus.minimal(&spans)?;
        let settings = constraint.contexts.iter();
        let machines = settings
            .clone()
            .flat_map(|one| [&sides.lefts[one.left], &sides.rights[one.right]])
            .chain([&spans]);
        let holds = |label: Label, condition| {
            self.constraints.holds(condition, &self.truths[label.0 - omega.next().0])
        };
        let behaviour = |label: Label| match label.cmp(&omega) {
            Ordering::Less => Behaviour::Tuple(
                machines
                    .clone()
                    .flat_map(|fsa| fsa.states().map(move |state| fsa.step(state, label)))
                    .collect(),
            ),
            Ordering::Equal => Behaviour::Mark,
            Ordering::Greater => Behaviour::Boundary(
                settings.clone().map(|one| one.condition.is_some_and(|asked| holds(label, asked))).collect(),
            ),
        };
        let mut firsts = rustc_hash::FxHashMap::default();
        let group = |label: Label| *firsts.entry(behaviour(label)).or_insert(label);
        let mut groups: Vec<Label> = [EPSILON].into_iter().chain(self.alphabet().map(group)).collect();
        for &truths in &self.truths_of {
            groups.push(groups[omega.next().plus(truths)]);
        }
        let alphabet: Vec<Label> =
            self.alphabet().filter(|&label| groups[label] == label && label != omega).collect();
        let (tuples, boundaries) = alphabet.split_at(alphabet.partition_point(|&label| label < omega));
        let grouped = |fsa: &Fsa| {
            fsa.relabel(|label| match label {
                MORPHEME_EDGE => boundaries.to_vec(),
                _ if groups[label] == label => vec![label],
                _ => Vec::new(),
            })
        };
        let mut contexts = Vec::new();
        for one in settings.clone() {
            let mut right = grouped(&sides.rights[one.right]);
            // Kiraz, equation 22: the next Φ carries the rule's features.
            if let Some(asked) = one.condition {
                let carrying = Fsa::one_of(boundaries.iter().copied().filter(|&label| holds(label, asked)));
                let folded = [Fsa::any_string(tuples.to_vec()), carrying, Fsa::any_string(alphabet.clone())];
                right = calculus.intersect(&right, &Fsa::concat(folded))?;
            }
            contexts.push((grouped(&sides.lefts[one.left]), right));
        }
        let spans = grouped(&spans);
        let spare = self.first_boundary();
        Ok(Rule { restricts: constraint.restricts, spans, contexts, alphabet, groups, spare })
    }
}
