//! The rules with their centres and contexts padded (EKP, equations 1-3), and otherwise as they are written.
//! Both literal constructions start from these.

use indexmap::IndexMap;

use super::alphabet::TupleAlphabet;
use crate::automata::{Calculus, Fsa, Label, Outcome, State};
use crate::grammar::{
    Arrow, Case, Centre, Coercion, Context, Grammar, MORPHEME_EDGE, Pieces, Settings, Strings, strings_of,
};
use crate::rules::sides::Sides;

pub struct PaddedRules {
    pub(super) alphabet: TupleAlphabet,
    pub(super) settings: Settings,
    pub(super) restrictions: Vec<Restriction>,
    pub(super) obligations: Vec<ObligatoryRule>,
    sides: Sides,
    tapes: usize,
}

/// τ ⇒ λ¹ _ ρ¹; λ² _ ρ²; …
pub struct Restriction {
    /// One string of tuples, with a mark between two partitions.
    pub centre: Vec<Label>,
    pub contexts: Vec<PaddedContext>,
}

/// τ ⇐ λ¹ _ ρ¹; λ² _ ρ²; …, or the same with /⇐.
pub struct ObligatoryRule {
    pub centres: Vec<Centre>,
    pub prohibits: bool,
    pub contexts: Vec<PaddedContext>,
}

#[derive(Clone)]
pub struct PaddedContext {
    /// In [`Sides`].
    left: u32,
    right: u32,
    /// φ: the members of Φ that have the rule's features, if it has any.
    pub features: Option<Vec<Label>>,
    pub omitted: Omitted,
}

/// The side that a context leaves out.
#[derive(Clone, Copy)]
pub enum Omitted {
    Neither,
    Left,
    /// Or both.
    Right,
}

impl PaddedRules {
    /// Its operations are not counted, since Figure 4 takes the contexts as given.
    pub fn new(grammar: &Grammar, pieces: &Pieces, calculus: &Calculus) -> Outcome<Self> {
        let calculus = &calculus.aside();
        let sides = Sides::new(pieces);
        let mut rules = Self {
            alphabet: TupleAlphabet::new(grammar, pieces, &sides, calculus)?,
            settings: grammar.settings,
            restrictions: Vec::new(),
            obligations: Vec::new(),
            sides,
            tapes: grammar.vocabulary.tapes.len(),
        };
        // By Definition 2.6 of EKP, a centre needs a context of any one rule that has it.
        let mut contexts_of = IndexMap::<&Centre, Vec<PaddedContext>>::new();
        for case in &grammar.cases {
            let contexts = case.contexts.iter().map(|context| rules.padded(context, pieces, calculus));
            let contexts: Vec<PaddedContext> = contexts.collect::<Outcome<_>>()?;
            for centre in licensed_by(case) {
                if grammar.settings.parallel {
                    rules.restrict(centre, contexts.clone());
                } else {
                    contexts_of.entry(centre).or_default().extend_from_slice(&contexts);
                }
            }
            if case.coerces() {
                let prohibits = case.arrow == Arrow::Prohibits;
                rules.obligations.push(ObligatoryRule { centres: case.centres.clone(), prohibits, contexts });
            }
        }
        contexts_of.into_iter().for_each(|(centre, contexts)| rules.restrict(centre, contexts));
        Ok(rules)
    }

    fn padded(&mut self, context: &Context, pieces: &Pieces, calculus: &Calculus) -> Outcome<PaddedContext> {
        let asked: Vec<u32> =
            context.conditions.iter().filter_map(|one| pieces.conditions.find(one)).collect();
        let kinds = (0..).zip(self.alphabet.kinds.iter());
        let fitting = kinds.filter(|(_, truths)| asked.iter().all(|one| truths.contains(one)));
        let phi = fitting.map(|(kind, _)| self.alphabet.phi_of(kind));
        Ok(PaddedContext {
            features: if asked.is_empty() { None } else { Some(phi.collect()) },
            left: self.sides.side(true, &context.left, calculus)?,
            right: self.sides.side(false, &context.right, calculus)?,
            omitted: match (&context.left[..], &context.right[..]) {
                (_, []) => Omitted::Right,
                ([], _) => Omitted::Left,
                _ => Omitted::Neither,
            },
        })
    }

    fn restrict(&mut self, centre: &Centre, contexts: Vec<PaddedContext>) {
        let mut labels = self.labels_of(centre);
        if self.settings.parallel {
            labels = labels.chunks(1).collect::<Vec<_>>().join(&self.alphabet.mark());
        }
        self.restrictions.push(Restriction { centre: labels, contexts });
    }

    /// The n and the Σkᵢ of Figure 4. A rule with ⇔ counts as two.
    pub fn rules_and_contexts(&self) -> (usize, usize) {
        let of_restrictions = self.restrictions.iter().map(|rule| rule.contexts.len());
        let of_obligations = self.obligations.iter().map(|rule| rule.contexts.len());
        (self.restrictions.len() + self.obligations.len(), of_restrictions.chain(of_obligations).sum())
    }

    /// `centre` must have only feasible tuples.
    pub(super) fn labels_of(&self, centre: &Centre) -> Vec<Label> {
        self.sides.spell(centre)
    }

    /// π*λ: all that may stand before a centre.
    pub(super) fn lambda(&self, context: &PaddedContext) -> Fsa {
        let side = &self.sides.lefts[context.left];
        // A context may ask for a boundary at the start of a word, where these strings have none.
        let start = side.step(State::START, MORPHEME_EDGE);
        start.map_or_else(Fsa::nothing, |start| self.with_boundaries(&side.starting_at(start)))
    }

    /// ρπ*: all that may stand after it.
    pub(super) fn rho(&self, context: &PaddedContext) -> Fsa {
        self.with_boundaries(&self.sides.rights[context.right])
    }

    fn with_boundaries(&self, side: &Fsa) -> Fsa {
        side.relabel(|label| [if label == MORPHEME_EDGE { self.alphabet.boundary() } else { label }])
    }

    /// The `centres`, with zeros anywhere: EKP's c⁰.
    pub(super) fn in_any_padding(&self, centres: &[Centre], calculus: &Calculus) -> Outcome {
        self.spelling_any(centres, &Vec::from_iter(0..self.tapes), calculus)
    }

    /// The same with any surface: EKP's cₗ⁰.
    pub(super) fn lexical_sides(&self, centres: &[Centre], calculus: &Calculus) -> Outcome {
        self.spelling_any(centres, &self.alphabet.lexical_tapes, calculus)
    }

    fn spelling_any(&self, centres: &[Centre], tapes: &[usize], calculus: &Calculus) -> Outcome {
        let strings = centres.iter().map(|centre| strings_of(centre, self.tapes));
        let spelt = strings.map(|strings: Strings| self.alphabet.spelling(&strings, tapes, calculus));
        calculus.aside().minimal(&Fsa::union(spelt.collect::<Outcome<Vec<_>>>()?))
    }

    /// The `strings` of tuples as the runs of partitions that an obligatory rule governs, from mark to mark.
    /// The empty run is a single mark, as after EKP's Sub(ω, ωω).
    pub(super) fn as_runs(&self, strings: &Fsa, calculus: &Calculus) -> Outcome {
        let strings = calculus.determinize(strings)?;
        let mark = Fsa::string(&[self.alphabet.mark()]);
        let coercion = if self.settings.parallel { Coercion::AnyRun } else { self.settings.coercion };
        let inside = match coercion {
            Coercion::AnyRun => strings.insert(&[self.alphabet.mark()]),
            Coercion::OnePartition | Coercion::AtMostOnePartition => strings.clone().into_owned(),
        };
        let runs = Fsa::concat([&mark, &inside, &mark]);
        let has_empty_run = strings.is_final(State::START) && coercion != Coercion::OnePartition;
        Ok(if has_empty_run { Fsa::union([runs, mark]) } else { runs })
    }
}

fn licensed_by(case: &Case) -> impl Iterator<Item = &Centre> {
    let centres = if case.licenses() { &case.centres[..] } else { &[] };
    centres.iter().filter(|centre| !centre.is_empty())
}
