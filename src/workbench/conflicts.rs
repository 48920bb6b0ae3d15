//! Obligatory rules that demand different things of one stretch of a word.

use super::derive::{Study, partitioned_word};
use crate::automata::{Fsa, Outcome};
use crate::error::Diagnostic;
use crate::grammar::{Arrow, Case, Centre, Context, FeatureSet, Strings, strings_of};
use crate::interpreter::PartitionedWord;
use crate::lexicon::{Place, Walker};
use crate::rules::{Constraints, Engine};

/// The lexical strings of a case's centres, each with what the case says of it.
type Realisations = indexmap::IndexMap<Strings, Vec<Strings>>;

impl Study<'_> {
    pub(super) fn conflicts(&self, walker: &mut Walker) -> Outcome<Vec<Diagnostic>> {
        let grammar = self.grammar;
        let mut warnings = Vec::new();
        let mut by_input: indexmap::IndexMap<Strings, Vec<(&Case, Vec<Strings>)>> = indexmap::IndexMap::new();
        for case in grammar.cases.iter().filter(|case| case.coerces()) {
            self.demands(case)
                .into_iter()
                .for_each(|(input, outputs)| by_input.entry(input).or_default().push((case, outputs)));
        }
        // For each pair of rules, a case that every word breaks in which they meet.
        let mut suspects: indexmap::IndexMap<[Option<usize>; 2], Vec<Case>> = indexmap::IndexMap::new();
        for (input, demands) in &by_input {
            for (at, (a, these)) in demands.iter().enumerate() {
                for (b, those) in &demands[at + 1..] {
                    let can_agree = match (a.arrow == Arrow::Prohibits, b.arrow == Arrow::Prohibits) {
                        (true, true) => true,
                        (true, false) => those.iter().any(|one| !these.contains(one)),
                        (false, is_prohibition) => {
                            these.iter().any(|one| those.contains(one) != is_prohibition)
                        }
                    };
                    let contexts = a
                        .contexts
                        .iter()
                        .flat_map(|x| b.contexts.iter().map(move |y| joint(x, y)))
                        .filter(|both| walker.can_meet(&both.conditions))
                        .collect::<Vec<_>>();
                    if !can_agree && !contexts.is_empty() {
                        let is_about_input =
                            |centre: &&Centre| self.lexical(&strings_of(*centre, input.len())) == *input;
                        let centres: Vec<Centre> = a.centres.iter().filter(is_about_input).cloned().collect();
                        let meeting = |arrow| Case {
                            rule: None,
                            centres: centres.clone(),
                            arrow,
                            contexts: contexts.clone(),
                            written_sides: Vec::new(),
                        };
                        suspects
                            .entry([a.rule, b.rule])
                            .or_default()
                            .extend([meeting(Arrow::Requires), meeting(Arrow::Prohibits)]);
                    }
                }
            }
        }
        for (rules, meetings) in suspects {
            // The word must keep all other rules, and may have the centres of these two as it likes.
            let eased =
                grammar.cases.iter().filter(|case| !rules.contains(&case.rule) || case.licenses()).map(
                    |case| match rules.contains(&case.rule) {
                        true => Case { arrow: Arrow::Allows, ..case.clone() },
                        false => case.clone(),
                    },
                );
            if let Some(word) = self.word_that_breaks(&meetings, &eased.collect::<Vec<_>>(), walker)? {
                let [first, second] = rules.map(|rule| grammar.rule_name(rule));
                let names = if rules[0] == rules[1] {
                    format!("two cases of `{first}`")
                } else {
                    format!("the rules `{first}` and `{second}`")
                };
                let message = format!(
                    "{names} conflict: both are obligatory in {}, which therefore has no form",
                    self.example(&word)
                );
                warnings.push(
                    self.compiler
                        .warning(rules[1].map(|rule| grammar.rules[rule].span).unwrap_or_default(), message),
                );
            }
        }
        Ok(warnings)
    }

    pub(super) fn lexical(&self, strings: &Strings) -> Strings {
        let tapes = strings.iter().zip(&self.grammar.vocabulary.tapes);
        tapes.map(|(symbols, tape)| if tape.is_surface { Vec::new() } else { symbols.clone() }).collect()
    }

    fn demands(&self, case: &Case) -> Realisations {
        let mut demands = Realisations::new();
        for strings in
            case.centres.iter().map(|centre| strings_of(centre, self.grammar.vocabulary.tapes.len()))
        {
            demands.entry(self.lexical(&strings)).or_default().push(strings);
        }
        demands
    }

    /// A shortest word of the lexicon that keeps the rules in `kept`, and breaks one in `broken`.
    fn word_that_breaks(
        &self,
        broken: &[Case],
        kept: &[Case],
        walker: &mut Walker,
    ) -> Outcome<Option<PartitionedWord>> {
        let calculus = &self.compiler.calculus;
        let [broken, kept] =
            [broken, kept].map(|cases| Constraints::of_cases(cases, self.grammar, self.pieces, calculus));
        let broken = broken?;
        let kept = kept?;
        let sides = &broken.sides;
        if broken
            .all
            .iter()
            .flat_map(|one| &one.contexts)
            .all(|one| sides.lefts[one.left].accepts_nothing() || sides.rights[one.right].accepts_nothing())
        {
            return Ok(None);
        }
        // Most suspects are cleared by the far smaller lexicon in which morphemes need not agree.
        if walker.without_agreement(|walker| self.words_that_break(&broken, &kept, walker))?.accepts_nothing()
        {
            return Ok(None);
        }
        let words = self.words_that_break(&broken, &kept, walker)?;
        Ok(words.shortest_string().map(|labels| partitioned_word(&labels, walker)))
    }

    fn words_that_break(
        &self,
        broken: &Constraints,
        kept: &Constraints,
        walker: &mut Walker,
    ) -> Outcome<Fsa> {
        let mut broken = Engine::new(broken, self.pieces);
        let mut kept = Engine::new(kept, self.pieces);
        let mut steps = Vec::new();
        self.compiler.calculus.explore(
            (Place::START, Engine::START, Some(Engine::START)),
            |&(place, state, unbroken), moves| {
                let follow = |label, boundary: Option<&_>| {
                    Some((
                        kept.step(state, label, boundary)?,
                        unbroken.and_then(|at| broken.step(at, label, boundary)),
                    ))
                };
                walker.moves(place, follow, &mut steps)?;
                for (label, (place, (state, unbroken))) in steps.drain(..) {
                    if let Some(state) = kept.narrowed(state, place, walker) {
                        moves.push((
                            label,
                            (place, state, unbroken.and_then(|at| broken.narrowed(at, place, walker))),
                        ));
                    }
                }
                Ok(place == Place::END
                    && kept.accepts(state)
                    && unbroken.is_none_or(|at| !broken.accepts(at)))
            },
        )
    }

    /// A derivation as the query that asks for it.
    pub(super) fn example(&self, word: &PartitionedWord) -> String {
        let grammar = self.grammar;
        let vocabulary = &self.grammar.vocabulary;
        let strings = strings_of(
            word.morphemes.iter().flat_map(|one| one.pieces.iter().flatten()),
            vocabulary.tapes.len(),
        );
        let tapes = vocabulary.lexical_tapes().into_iter().filter(|&tape| !strings[tape].is_empty());
        let tapes = tapes.map(|tape| {
            format!(
                "{}={}",
                vocabulary.tapes[tape].name,
                vocabulary.write_on(&grammar.as_listed(&strings[tape]), tape)
            )
        });
        let mut features = FeatureSet::of_word(&word.values);
        (0..word.values.len())
            .filter(|&f| word.values[f] == 0)
            .for_each(|f| features.0[f] = vocabulary.features.full_mask(f));
        let terms: Vec<String> =
            tapes.chain([vocabulary.features.show(&features)]).filter(|term| !term.is_empty()).collect();
        if terms.is_empty() { "the empty word".into() } else { terms.join(" ") }
    }
}

/// The context in which both hold.
fn joint(a: &Context, b: &Context) -> Context {
    Context {
        left: [&a.left[..], &b.left].concat(),
        right: [&a.right[..], &b.right].concat(),
        conditions: [&a.conditions[..], &b.conditions].concat(),
    }
}
