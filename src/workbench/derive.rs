//! Finding derivations: the lexicon, the rules, the cascade and a query, walked together.

use crate::automata::{EPSILON, Fsa, Label, Outcome, State};
use crate::compile::{Compiler, Rewrites, SurfaceWalk};
use crate::error::Result;
use crate::grammar::{Grammar, MOST_TAPES, Pieces, Query, Symbol};
use crate::interpreter::{Derivation, Morpheme};
use crate::lexicon::{Place, Walker};
use crate::rules::{Constraints, Engine, RuleState};

/// A grammar with its rules compiled, and its lexicon not yet walked.
pub struct Study<'a> {
    pub(super) compiler: &'a Compiler<'a>,
    pub(super) grammar: &'a Grammar,
    pub(super) pieces: Pieces,
    pub(super) constraints: Constraints,
    pub(super) rewrites: Rewrites,
    /// The sublexica hold their shapes for unlisted entries.
    pub(super) is_unlisted: bool,
}

impl<'a> Study<'a> {
    pub fn new(compiler: &'a Compiler<'a>, is_unlisted: bool) -> Result<Self> {
        let (grammar, pieces) = (compiler.grammar, Pieces::of(compiler.grammar));
        let (constraints, rewrites) = (compiler.constraints(&pieces)?, compiler.rewrites(&grammar.cascade)?);
        Ok(Self { compiler, grammar, pieces, constraints, rewrites, is_unlisted })
    }

    pub(super) fn walker(&self) -> Outcome<Walker<'_>> {
        let mut walker = Walker::new(self.grammar, &self.pieces, &self.compiler.calculus)?;
        if self.is_unlisted {
            walker.admit_unlisted()?;
        }
        Ok(walker)
    }

    /// A search through all rules, for any word.
    pub(super) fn search(&self) -> Search<'_> {
        let engine = Some(Engine::new(&self.constraints, &self.pieces));
        Search { engine, surface: SurfaceWalk::new(self.rewrites.machines()), query: None, forms: None }
    }

    /// What the partitions of `derivation` write, before any rewrite rule.
    pub(super) fn underlying(&self, derivation: &Derivation) -> Vec<Symbol> {
        let tuples = derivation.morphemes.iter().flat_map(|morpheme| morpheme.pieces.iter().flatten());
        crate::grammar::strings_of(tuples, self.grammar.vocabulary.tapes.len())
            .swap_remove(self.grammar.vocabulary.form_tape())
    }
}

pub struct Search<'a> {
    /// Without it, any piece may stand anywhere.
    pub engine: Option<Engine<'a>>,
    pub surface: SurfaceWalk<'a>,
    pub query: Option<&'a Query>,
    /// The finished forms that are wanted, as a deterministic automaton.
    pub forms: Option<&'a Fsa>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Spot {
    place: Place,
    rules: RuleState,
    cascade: State,
    /// What the cascade has still to read.
    rest: u32,
    /// The state of [`Search::forms`].
    spelt: State,
    /// How much of each of the query's tapes has been matched.
    pub progress: [u16; MOST_TAPES],
}

impl Spot {
    pub fn symbols_matched(&self) -> usize {
        self.progress.iter().map(|&at| usize::from(at)).sum()
    }
}

impl Search<'_> {
    /// Lists the moves from `spot`, and tells whether a word ends there.
    pub fn expand(
        &mut self,
        walker: &mut Walker,
        spot: Spot,
        moves: &mut Vec<(Label, Spot)>,
    ) -> Outcome<bool> {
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
            let Some(progress) = self.matched(label, spot.progress, walker) else { continue };
            let input = if label == EPSILON { spot.rest } else { self.surface.input(label, walker) };
            for number in self.surface.cascade.runs(spot.cascade, input) {
                let run = self.surface.cascade.run(number);
                let spelt = self.forms.map_or(Some(0), |forms| {
                    forms.run(spot.spelt, &self.surface.cascade.strings[run.written])
                });
                moves.extend(spelt.map(|spelt| {
                    (label, Spot { place, rules, cascade: run.state, rest: run.rest, spelt, progress })
                }));
            }
        }
        let tapes = self.query.iter().flat_map(|query| &query.tapes);
        Ok(spot.place == Walker::END
            && spot.rest == 0
            && self.engine.as_ref().is_none_or(|engine| engine.accepts(spot.rules))
            && self.forms.is_none_or(|forms| forms.is_final(spot.spelt))
            && tapes
                .zip(spot.progress)
                .all(|(wanted, at)| wanted.as_ref().is_none_or(|all| all.len() == at as usize)))
    }

    fn matched(
        &self,
        label: Label,
        mut progress: [u16; MOST_TAPES],
        walker: &Walker,
    ) -> Option<[u16; MOST_TAPES]> {
        let Some(query) = self.query.filter(|_| label != EPSILON) else { return Some(progress) };
        if let Some(boundary) = walker.boundary(label) {
            return boundary
                .values
                .iter()
                .all(|&(feature, value)| query.features.allows(feature, value))
                .then_some(progress);
        }
        for ((wanted, symbols), at) in query.tapes.iter().zip(walker.pieces.strings(label)).zip(&mut progress)
        {
            if let Some(wanted) = wanted {
                let symbols = walker.grammar.as_listed(symbols);
                *at = at.checked_add(
                    wanted[*at as usize..].starts_with(&symbols).then_some(symbols.len() as u16)?,
                )?;
            }
        }
        Some(progress)
    }

    /// The shortest derivations, at most `count`.
    pub fn derivations(&mut self, walker: &mut Walker, count: usize) -> Outcome<Vec<Derivation>> {
        let calculus = walker.calculus;
        let all = calculus
            .minimal(&calculus.explore(Spot::default(), |&spot, moves| self.expand(walker, spot, moves))?)?;
        Ok(all.strings().take(count).map(|labels| derivation(&labels, walker)).collect())
    }

    pub fn first(&mut self, walker: &mut Walker) -> Outcome<Option<Derivation>> {
        Ok(self.derivations(walker, 1)?.pop())
    }

    pub fn has_any(&mut self, walker: &mut Walker) -> Outcome<bool> {
        walker.calculus.reaches_final(Spot::default(), |&spot, moves| self.expand(walker, spot, moves))
    }
}

/// The derivation that a string of the walker's labels stands for.
pub fn derivation(labels: &[Label], walker: &Walker) -> Derivation {
    let (mut morphemes, mut values) =
        (Vec::<Morpheme>::new(), vec![0; walker.grammar.vocabulary.features.count()]);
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
    Derivation { morphemes, values }
}
