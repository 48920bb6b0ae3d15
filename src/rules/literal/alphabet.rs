//! The labels of the literal constructions: the tuples, then ♭, then ℘, then Φ.
//!
//! Without a lexicon there are no entries to take feature structures from. So Φ has one member for each *kind*
//! of morpheme that the rules tell apart. `if f=x` and `if f=x|y` make three: x, y, and all others.

use crate::automata::{Arc, Calculus, Fsa, IdInterner, Interner, Label, Outcome, State};
use crate::grammar::{FeatureSet, Grammar, NOTHING, Pieces, Symbol, Tuple};
use crate::rules::sides::Sides;

pub struct TupleAlphabet {
    /// Tuple `n` has the label `n + 1`.
    tuples: Vec<Tuple>,
    pub lexical_tapes: Vec<usize>,
    /// Each piece as a string of tuples, under its own label.
    pub centres: IdInterner<Label, Vec<Label>>,
    /// For each member of Φ, the numbers of the conditions that hold.
    pub kinds: Interner<Vec<u32>>,
}

/// What stands between two marks.
#[derive(Clone, Copy)]
pub enum PartitionKind {
    Piece(Label),
    /// ♭, and this label after it.
    End(Label),
}

/// Some feature structures, of all of which the same conditions hold.
pub struct Instance {
    pub truths: Vec<u32>,
    pub features: FeatureSet,
}

/// Section 5.1: `features` of a morpheme from `sublexica`, instantiated as far as any rule asks.
pub fn instances(
    features: FeatureSet,
    sublexica: &[usize],
    pieces: &Pieces,
    calculus: &Calculus,
) -> Outcome<Vec<Instance>> {
    let weight = features.weight();
    let mut all = vec![Instance { truths: Vec::new(), features }];
    for (number, condition) in (0..).zip(pieces.conditions.iter()).filter(|(_, one)| one.admits(sublexica)) {
        for Instance { mut truths, features } in std::mem::take(&mut all) {
            let (inside, outside) = features.split(&condition.features);
            all.extend(outside.into_iter().map(|features| Instance { truths: truths.clone(), features }));
            if let Some(features) = inside {
                truths.push(number);
                all.push(Instance { truths, features });
            }
            calculus.check(0, all.len() * weight)?;
        }
    }
    Ok(all)
}

impl TupleAlphabet {
    pub fn new(grammar: &Grammar, pieces: &Pieces, sides: &Sides, calculus: &Calculus) -> Outcome<Self> {
        let mut centres = IdInterner::starting_with(Vec::new());
        for piece in pieces.labels() {
            centres.intern(sides.spell(pieces.centre(piece)));
        }
        let mut kinds = Interner::default();
        for slot in grammar.templates().into_iter().flatten() {
            let anything = grammar.vocabulary.features.anything();
            for instance in instances(anything, &slot.sublexica, pieces, calculus)? {
                kinds.intern(instance.truths);
            }
        }
        let lexical_tapes = grammar.vocabulary.lexical_tapes();
        Ok(Self { tuples: sides.tuples.clone(), lexical_tapes, centres, kinds })
    }

    /// ♭
    pub fn boundary(&self) -> Label {
        Label::of_position(self.tuples.len())
    }

    /// ℘
    pub fn mark(&self) -> Label {
        self.boundary().next()
    }

    /// The member of Φ for this `kind`.
    pub fn phi_of(&self, kind: u32) -> Label {
        self.mark().next().plus(kind)
    }

    pub fn kind_of(&self, phi: Label) -> u32 {
        phi.0 - self.phi_of(0).0
    }

    /// This label and all above it are unused.
    pub fn spare(&self) -> Label {
        self.phi_of(self.kinds.count() as u32)
    }

    /// Each with its label.
    pub fn tuples(&self) -> impl Iterator<Item = (Label, &Tuple)> {
        Label::FIRST.onwards().zip(&self.tuples)
    }

    /// π: the feasible tuples, with ♭.
    pub fn pi(&self) -> Vec<Label> {
        self.boundary().and_earlier().collect()
    }

    pub fn phi(&self) -> Vec<Label> {
        self.phi_of(0).until(self.spare()).collect()
    }

    /// Equation 16: π_φ = π ∪ Φ.
    pub fn pi_phi(&self) -> Vec<Label> {
        [self.pi(), self.phi()].concat()
    }

    pub fn all(&self) -> Vec<Label> {
        Label::FIRST.until(self.spare()).collect()
    }

    /// Project⁻¹: what `tuple` has on the lexical tapes.
    pub fn lexical_side(&self, tuple: &Tuple) -> Vec<Symbol> {
        self.lexical_tapes.iter().map(|&tape| tuple[tape]).collect()
    }

    /// The tuples with the lexical side of this one. Any other label stands for itself.
    pub fn with_any_surface(&self, label: Label) -> Vec<Label> {
        let Some(own) = self.tuples.get(label.position()) else { return vec![label] };
        let agrees = |other: &Tuple| self.lexical_tapes.iter().all(|&tape| other[tape] == own[tape]);
        self.tuples().filter(|(_, other)| agrees(other)).map(|(label, _)| label).collect()
    }

    /// EKP, equation 2: the strings of tuples that spell `strings` on these `tapes`, with zeros anywhere.
    pub fn spelling(&self, strings: &[Vec<Symbol>], tapes: &[usize], calculus: &Calculus) -> Outcome {
        let after = |read: usize, tape: usize, tuple: &Tuple| match tuple[tape] {
            NOTHING => Some(read),
            symbol => (strings[tape].get(read) == Some(&symbol)).then_some(read + 1),
        };
        // A state has the number of symbols that were read on each of the tapes.
        calculus.explore(vec![0; tapes.len()], |lengths, moves| {
            for (label, tuple) in self.tuples() {
                let next = lengths.iter().zip(tapes).map(|(&read, &tape)| after(read, tape, tuple));
                moves.extend(next.collect::<Option<Vec<_>>>().map(|next| (label, next)));
            }
            Ok(lengths.iter().zip(tapes).all(|(&read, &tape)| read == strings[tape].len()))
        })
    }

    /// The partitions that follow a mark at `state`, each with the state after the next mark.
    pub fn partitions_after(&self, state: State, fsa: &Fsa) -> Vec<(PartitionKind, State)> {
        let mut partitions = Vec::new();
        let mut paths = vec![(state, Vec::new())];
        while let Some((state, labels)) = paths.pop() {
            for &Arc { label, target } in fsa.arcs(state) {
                if label != self.mark() {
                    paths.push((target, [&labels[..], &[label]].concat()));
                } else if let Some(piece) = self.centres.find(&labels) {
                    partitions.push((PartitionKind::Piece(piece), target));
                } else if let [_, phi] = labels[..] {
                    partitions.push((PartitionKind::End(phi), target));
                }
            }
        }
        partitions
    }
}
