//! Equations 13-18: the cross product of the sublexica, and its intersection with the rules.
//!
//! The paper has one cross product, and leaves morphotactics and unification aside. Here each slot of a template
//! has its own, these are concatenated, and the features of entries that stand together must unify.

use super::Gram;
use super::alphabet::{PartitionKind, TupleAlphabet, instances};
use crate::automata::{Builder, Calculus, Fsa, Interner, Label, Outcome, State};
use crate::grammar::{FeatureSet, NOTHING};
use crate::lexicon::{AlikeEntries, Walker};

/// ♭ on one tape. The labels of the feature structures of its sublexicon follow.
const BOUNDARY: Label = Label(1 << 30);

/// *Lex* of equation 18.
pub struct Lex<'a> {
    /// Over the first tuple with each lexical side, ♭, and the `endings`.
    pub fsa: Fsa,
    gram: &'a Gram,
    /// The members of the lexicon's own Φ. Their labels follow those of the alphabet.
    endings: Interner<MorphemeEnd>,
}

/// The instantiated features of a morpheme.
#[derive(PartialEq, Eq, Hash)]
struct MorphemeEnd {
    slot: usize,
    features: FeatureSet,
    /// The label that the rules' automaton reads for it.
    phi: Label,
}

/// A label of the cross product, and what it has on each lexical tape.
struct LexicalTuple {
    label: Label,
    parts: Vec<Label>,
}

/// Equation 13: Lᵢ = ⋃ μ ♭ φ.
fn sublexicon(entries: &[AlikeEntries], calculus: &Calculus) -> Outcome {
    let ends = feasible_features(entries).map(|(phi, _)| Fsa::string(&[BOUNDARY, phi]));
    let words = entries.iter().zip(ends).map(|(entry, end)| Fsa::concat([&entry.forms, &end]));
    calculus.minimal(&Fsa::union(words))
}

/// Equation 14: Fᵢ = ⋃ φ, each with its label.
fn feasible_features(entries: &[AlikeEntries]) -> impl Iterator<Item = (Label, &FeatureSet)> {
    BOUNDARY.next().onwards().zip(entries.iter().map(|entry| &entry.features))
}

/// Equation 15: Φ = 0* × F₁ × F₂ × …, each tuple with what its members unify to.
fn feature_tuples(
    sublexica: &[Vec<AlikeEntries>],
    walker: &Walker,
) -> Outcome<Vec<(Vec<Label>, FeatureSet)>> {
    let mut tuples = vec![(Vec::new(), walker.grammar.vocabulary.features.anything())];
    for entries in sublexica {
        for (labels, so_far) in std::mem::take(&mut tuples) {
            for (label, features) in feasible_features(entries) {
                tuples.extend(so_far.unify(features).map(|both| ([&labels[..], &[label]].concat(), both)));
            }
            walker.calculus.check(0, tuples.len() * so_far.weight())?;
        }
    }
    Ok(tuples)
}

/// Project⁻¹(π): the lexical sides of the feasible tuples, and ♭.
fn lexical_columns(alphabet: &TupleAlphabet) -> Vec<LexicalTuple> {
    let firsts = alphabet.tuples().filter(|&(label, _)| alphabet.with_any_surface(label)[0] == label);
    let columns = firsts.map(|(label, tuple)| LexicalTuple { label, parts: alphabet.lexical_side(tuple) });
    let boundary =
        LexicalTuple { label: alphabet.boundary(), parts: vec![BOUNDARY; alphabet.lexical_tapes.len()] };
    columns.chain([boundary]).collect()
}

/// Equation 17: L₁ × L₂ × …, with zeros inserted throughout, and reduced to the `columns` of Project⁻¹(π_φ).
fn cross_product(sublexica: &[Fsa], columns: &[LexicalTuple], calculus: &Calculus) -> Outcome {
    let step = |((fsa, &state), &part): ((&Fsa, &State), &Label)| match part {
        NOTHING => Some(state),
        _ => fsa.step(state, part),
    };
    calculus.minimal(&calculus.explore(vec![State::START; sublexica.len()], |states, moves| {
        for LexicalTuple { label, parts } in columns {
            let targets = sublexica.iter().zip(states).zip(parts).map(step);
            moves.extend(targets.collect::<Option<Vec<_>>>().map(|targets| (*label, targets)));
        }
        Ok(sublexica.iter().zip(states).all(|(fsa, &state)| fsa.is_final(state)))
    })?)
}

impl<'a> Lex<'a> {
    /// It takes only the alphabet from `gram`.
    pub fn new(gram: &'a Gram, walker: &Walker) -> Outcome<Self> {
        let mut lexicon = Self { fsa: Fsa::nothing(), gram, endings: Interner::default() };
        // A state for the start, one for the end, and one before each slot.
        let mut builder = Builder::with_states(2 + walker.all_slots().len());
        let before = |slot: Option<usize>| State::at(slot.map_or(1, |slot| 2 + slot));
        builder.set_final(before(None), true);
        for &first in walker.slots_next_to(None) {
            builder.add_path(State::START, &[], before(first));
        }
        for slot in walker.all_slots() {
            let products =
                walker.entries_in(slot)?.into_iter().map(|group| lexicon.product(&group, slot, walker));
            let morphemes = walker.calculus.union(products)?;
            for &next in walker.slots_next_to(Some(slot)) {
                builder.add_language(before(Some(slot)), &morphemes, before(next));
            }
        }
        lexicon.fsa = walker.calculus.minimal(&builder.finish())?;
        Ok(lexicon)
    }

    /// The morphemes of `slot` that take one entry from each of `sublexica`.
    fn product(&mut self, sublexica: &[Vec<AlikeEntries>], slot: usize, walker: &Walker) -> Outcome {
        let alphabet = &self.gram.alphabet;
        let calculus = walker.calculus;
        let mut columns = lexical_columns(alphabet);
        for (parts, features) in feature_tuples(sublexica, walker)? {
            for instance in instances(features, walker.sublexica_of(slot), walker.pieces, calculus)? {
                // Every instance is of some kind, since the kinds are the instances of all features.
                let Some(kind) = alphabet.kinds.find(&instance.truths) else { continue };
                let ending = MorphemeEnd { slot, features: instance.features, phi: alphabet.phi_of(kind) };
                columns.push(LexicalTuple {
                    label: alphabet.spare().plus(self.endings.intern(ending)),
                    parts: parts.clone(),
                });
            }
            calculus.check(0, columns.len() * sublexica.len())?;
        }
        let automata = sublexica.iter().map(|entries| sublexicon(entries, calculus));
        cross_product(&automata.collect::<Outcome<Vec<_>>>()?, &columns, calculus)
    }

    fn ending(&self, label: Label) -> Option<&MorphemeEnd> {
        label.number_from(self.gram.alphabet.spare()).map(|number| &self.endings[number])
    }

    /// Equation 18: L = (Project₁(π)* × Lex) ∩ Gram.
    pub fn intersect(&self, calculus: &Calculus) -> Outcome {
        let Gram { fsa: gram, alphabet } = self.gram;
        let surfaces: Vec<Vec<Label>> =
            alphabet.pi().into_iter().map(|one| alphabet.with_any_surface(one)).collect();
        let with_any_surface = |label: Label| surfaces.get(label.position()).cloned().unwrap_or(vec![label]);
        let lex = self.fsa.relabel(with_any_surface).insert(&[alphabet.mark()]);
        calculus.intersect_grouped(&lex, gram, |label| self.ending(label).map_or(label, |ending| ending.phi))
    }

    /// The `words` of equation 18 over the pieces and the boundaries of `walker`.
    pub fn without_marks(&self, words: &Fsa, walker: &mut Walker) -> Outcome {
        let alphabet = &self.gram.alphabet;
        let calculus = walker.calculus;
        let Some(first) = words.step(State::START, alphabet.mark()) else { return Ok(Fsa::nothing()) };
        let anything = walker.grammar.vocabulary.features.anything();
        calculus.minimal(&calculus.explore(WordPosition::Start, |&stage, moves| {
            match stage {
                WordPosition::Start => moves.extend(boundaries(None, &anything, first, walker)?),
                WordPosition::Within { slot, state } => {
                    for (partition, target) in alphabet.partitions_after(state, words) {
                        match partition {
                            PartitionKind::Piece(piece) => {
                                moves.push((piece, WordPosition::Within { slot, state: target }))
                            }
                            PartitionKind::End(label) => {
                                let Some(ending) = self.ending(label).filter(|one| one.slot == slot) else {
                                    continue;
                                };
                                moves.extend(boundaries(Some(slot), &ending.features, target, walker)?);
                            }
                        }
                    }
                }
                WordPosition::End(state) => return Ok(words.is_final(state)),
            }
            Ok(false)
        })?)
    }
}

/// How far a word has come. A boundary names the slot that follows, which is guessed and borne out at its end.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum WordPosition {
    Start,
    Within { slot: usize, state: State },
    End(State),
}

/// The moves that end a morpheme of `slot` with these `features`, or with `None` start a word.
fn boundaries(
    slot: Option<usize>,
    features: &FeatureSet,
    state: State,
    walker: &mut Walker,
) -> Outcome<Vec<(Label, WordPosition)>> {
    let labels = walker.boundaries_after(slot, features)?;
    let stage = |label| match walker.boundary(label).and_then(|boundary| boundary.next) {
        Some(slot) => WordPosition::Within { slot, state },
        None => WordPosition::End(state),
    };
    Ok(labels.into_iter().map(|label| (label, stage(label))).collect())
}
