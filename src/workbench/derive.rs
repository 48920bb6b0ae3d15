//! Finding derivations: the lexicon, the rules, the cascade and a query, walked together.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::automata::{Calculus, EPSILON, Fsa, Label, Outcome, State};
use crate::compile::{Compiler, Rewrites, cascade_input, said_by};
use crate::error::Result;
use crate::grammar::{FeatureSet, Grammar, Pieces, Progress, Query, Step, Symbol, joined, strings_of};
use crate::interpreter::{Morpheme, PartitionedWord};
use crate::lexicon::{Place, Walker};
use crate::lookup::Emitted;
use crate::rewrite::{Cascade, Variants, divided};
use crate::rules::{Constraints, Engine, RuleState};

/// A grammar with its rules compiled, and its lexicon not yet walked.
pub struct Study<'a> {
    pub(super) compiler: &'a Compiler<'a>,
    pub(super) grammar: &'a Grammar,
    pub(super) pieces: &'a Pieces,
    pub(super) constraints: &'a Constraints,
    /// The surface tape whose rewriting is followed, its rules, and their transducers.
    pub(super) tape: usize,
    pub(super) cascade: &'a [Step],
    pub(super) rewrites: &'a Rewrites,
    other_rewrites: &'a BTreeMap<usize, Rewrites>,
    /// The sublexica hold their shapes for unlisted entries.
    pub(super) is_unlisted: bool,
}

impl<'a> Study<'a> {
    pub fn new(compiler: &'a Compiler<'a>, is_unlisted: bool) -> Result<Self> {
        let rules = compiler.rules()?;
        Ok(Self {
            compiler,
            grammar: compiler.grammar,
            pieces: &rules.pieces,
            constraints: &rules.constraints,
            tape: compiler.grammar.vocabulary.form_tape(),
            cascade: &compiler.grammar.cascade,
            rewrites: &rules.rewrites,
            other_rewrites: &rules.other_rewrites,
            is_unlisted,
        })
    }

    /// The same study of each further surface tape that has rewrite rules.
    pub(super) fn of_other_tapes(&self) -> impl Iterator<Item = Self> {
        self.other_rewrites.iter().map(|(&tape, rewrites)| Self {
            tape,
            cascade: &self.grammar.other_cascades[&tape],
            rewrites,
            ..*self
        })
    }

    pub(super) fn walker(&self) -> Outcome<Walker<'_>> {
        let mut walker = Walker::new(self.grammar, self.pieces, &self.compiler.calculus)?;
        if self.is_unlisted {
            walker.admit_unlisted()?;
        }
        Ok(walker)
    }

    /// A search through all rules, for any word.
    pub(super) fn search(&self) -> Search<'_> {
        let engine = Some(Engine::new(self.constraints, self.pieces));
        Search { engine, surface: self.surface_walk(&self.rewrites.variants()), query: None, forms: None }
    }

    /// `stages` stand in for those of the grammar.
    pub(super) fn surface_walk<'b>(&self, stages: &[&'b Variants]) -> SurfaceWalk<'b> {
        SurfaceWalk {
            stages: stages.to_vec(),
            reads_boundaries: !stages.is_empty() && self.rewrites.reads_boundaries(),
            kinds: Vec::new(),
            cascades: Vec::new(),
            inputs: FxHashMap::default(),
        }
    }

    /// What the partitions of `derivation` give the first rewrite rule.
    pub(super) fn underlying(&self, derivation: &PartitionedWord) -> Vec<Symbol> {
        let vocabulary = &self.grammar.vocabulary;
        let form_of = |morpheme: &Morpheme| {
            strings_of(morpheme.pieces.iter().flatten(), vocabulary.tapes.len()).swap_remove(self.tape)
        };
        let morphemes: Vec<Vec<Symbol>> = derivation.morphemes.iter().map(form_of).collect();
        if self.rewrites.reads_boundaries() {
            joined(morphemes.iter().map(Vec::as_slice))
        } else {
            morphemes.concat()
        }
    }
}

/// Feeds the form tape of a walk to the cascade.
pub struct SurfaceWalk<'a> {
    stages: Vec<&'a Variants>,
    reads_boundaries: bool,
    /// The kinds of word that the conditions tell apart, each with its place in `cascades`. A walk guesses
    /// one, and keeps to it.
    kinds: Vec<(FeatureSet, usize)>,
    cascades: Vec<Cascade<'a>>,
    inputs: FxHashMap<(Label, usize), u32>,
}

impl SurfaceWalk<'_> {
    fn divide(&mut self, words: &FeatureSet, calculus: &Calculus) -> Outcome<()> {
        let conditions: IndexSet<FeatureSet> =
            self.stages.iter().flat_map(|stage| stage.conditions.clone()).collect();
        let conditions = Vec::from_iter(conditions);
        let mut truths = IndexSet::new();
        for kind in divided(words, &conditions, calculus)? {
            let holds = |condition: &FeatureSet| kind.is_within(condition);
            let (at, is_new) = truths.insert_full(conditions.iter().map(holds).collect::<Vec<_>>());
            if is_new {
                self.cascades.push(Cascade::new(self.stages.iter().map(|stage| stage.get(&holds))));
            }
            self.kinds.push((kind, at));
        }
        Ok(())
    }

    /// The string that a label of the walker gives the cascade with this number to read.
    fn input(&mut self, label: Label, cascade: usize, walker: &Walker) -> u32 {
        *self.inputs.entry((label, cascade)).or_insert_with(|| {
            let said = said_by(label, walker).into_iter().map(Emitted::unpack);
            let input = cascade_input(said, walker.grammar.vocabulary.form_tape(), self.reads_boundaries);
            self.cascades[cascade].strings.intern(&input)
        })
    }
}

pub struct Search<'a> {
    /// Without it, any piece may stand anywhere.
    pub engine: Option<Engine<'a>>,
    pub surface: SurfaceWalk<'a>,
    /// Its lemma is not heeded.
    pub query: Option<&'a Query>,
    /// The finished forms that are wanted, as a deterministic automaton.
    pub forms: Option<&'a Fsa>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Spot {
    /// In [`SurfaceWalk::kinds`]. `None` before the first step.
    kind: Option<usize>,
    place: Place,
    rules: RuleState,
    cascade: State,
    /// What the cascade has still to read.
    rest: u32,
    /// The state of [`Search::forms`].
    spelt: State,
    pub progress: Progress,
}

impl Search<'_> {
    /// Lists the moves from `spot`, and tells whether a word ends there.
    pub fn expand(
        &mut self,
        walker: &mut Walker,
        spot: Spot,
        moves: &mut Vec<(Label, Spot)>,
    ) -> Outcome<bool> {
        let Some(kind) = spot.kind else {
            self.guess_kinds(walker, moves)?;
            return Ok(false);
        };
        let mut steps = Vec::new();
        if spot.rest == 0 {
            let engine = &mut self.engine;
            walker.moves(
                spot.place,
                |label, boundary| {
                    engine.as_mut().map_or(Some(Engine::START), |e| e.step(spot.rules, label, boundary))
                },
                &mut steps,
            )?;
        } else {
            steps.push((EPSILON, (spot.place, spot.rules)));
        }
        for (label, (place, rules)) in steps {
            let Some(progress) = self.matched(label, kind, spot, walker) else { continue };
            let Some(rules) =
                self.engine.as_mut().map_or(Some(rules), |engine| engine.narrowed(rules, place, walker))
            else {
                continue;
            };
            let (_, at) = self.surface.kinds[kind];
            let input = if label == EPSILON { spot.rest } else { self.surface.input(label, at, walker) };
            let cascade = &mut self.surface.cascades[at];
            for number in cascade.runs(spot.cascade, input) {
                let run = cascade.run(number);
                let written = &cascade.strings[run.written];
                if let Some(spelt) =
                    self.forms.map_or(Some(State::START), |forms| forms.run(spot.spelt, written))
                {
                    moves.push((
                        label,
                        Spot { place, rules, cascade: run.state, rest: run.rest, spelt, progress, ..spot },
                    ));
                }
            }
        }
        Ok(spot.place == Place::END
            && spot.rest == 0
            && self.engine.as_ref().is_none_or(|engine| engine.accepts(spot.rules))
            && self.forms.is_none_or(|forms| forms.is_final(spot.spelt))
            && self.query.is_none_or(|query| spot.progress.is_complete(query)))
    }

    fn guess_kinds(&mut self, walker: &Walker, moves: &mut Vec<(Label, Spot)>) -> Outcome<()> {
        if self.surface.kinds.is_empty() {
            let anything = walker.grammar.vocabulary.features.anything();
            self.surface.divide(self.query.map_or(&anything, |query| &query.features), walker.calculus)?;
        }
        moves.extend(
            (0..self.surface.kinds.len()).map(|kind| (EPSILON, Spot { kind: Some(kind), ..Spot::default() })),
        );
        Ok(())
    }

    /// The progress after `label`, if the query and the `kind` of word allow it.
    fn matched(&self, label: Label, kind: usize, spot: Spot, walker: &Walker) -> Option<Progress> {
        let mut progress = spot.progress;
        let boundary = walker.boundary(label);
        let (words, _) = &self.surface.kinds[kind];
        let mut values = boundary.iter().flat_map(|boundary| &boundary.values);
        if !values.all(|&(feature, value)| words.allows(feature, value)) {
            return None;
        }
        if let Some(next) = boundary.and_then(|boundary| boundary.next)
            && walker.possible_in(next).clash(words).is_some()
        {
            return None;
        }
        if label == EPSILON {
            return Some(progress);
        }
        let Some(query) = self.query else { return Some(progress) };
        if boundary.is_some() {
            for &sublexicon in walker.slot_of(spot.place).map_or(&[][..], |slot| walker.sublexica_of(slot)) {
                walker.grammar.sublexica()[sublexicon]
                    .tapes()
                    .for_each(|tape| progress.end_morpheme(query, tape, sublexicon));
            }
            return Some(progress);
        }
        for (tape, symbols) in
            walker.pieces.strings(label).iter().enumerate().filter(|(tape, _)| query.asks_about(*tape))
        {
            walker
                .grammar
                .as_listed(symbols)
                .into_iter()
                .try_for_each(|symbol| progress.read(query, tape, symbol))?;
        }
        Some(progress)
    }

    /// The shortest derivations, at most `count`.
    pub fn derivations(&mut self, walker: &mut Walker, count: usize) -> Outcome<Vec<PartitionedWord>> {
        let calculus = walker.calculus;
        let all = calculus
            .minimal(&calculus.explore(Spot::default(), |&spot, moves| self.expand(walker, spot, moves))?)?;
        Ok(all.strings().take(count).map(|labels| partitioned_word(&labels, walker)).collect())
    }

    pub fn first(&mut self, walker: &mut Walker) -> Outcome<Option<PartitionedWord>> {
        Ok(self.derivations(walker, 1)?.pop())
    }

    pub fn has_any(&mut self, walker: &mut Walker) -> Outcome<bool> {
        walker.calculus.reaches_final(Spot::default(), |&spot, moves| self.expand(walker, spot, moves))
    }
}

/// The derivation that a string of the walker's labels stands for.
pub fn partitioned_word(labels: &[Label], walker: &Walker) -> PartitionedWord {
    let mut morphemes = Vec::<Morpheme>::new();
    let mut values = vec![0; walker.grammar.vocabulary.features.count()];
    for &label in labels {
        match walker.boundary(label) {
            Some(boundary) => {
                boundary.values.iter().for_each(|&(feature, value)| values[feature] = value);
                morphemes.extend(boundary.next.map(|slot| Morpheme {
                    sublexica: walker.sublexica_of(slot).to_vec(),
                    pieces: Vec::new(),
                }));
            }
            None => morphemes
                .last_mut()
                .into_iter()
                .for_each(|last| last.pieces.push(walker.pieces.centre(label).clone())),
        }
    }
    PartitionedWord { morphemes, values }
}
