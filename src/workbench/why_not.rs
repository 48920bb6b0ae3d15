//! Why a query has no result, or not the expected one. Each part of the grammar is relaxed in turn,
//! and the one whose relaxing lets the word through is named.

use super::derive::{Search, Spot, Study};
use super::{Explanation, clash};
use crate::automata::{Fsa, Outcome};
use crate::compile::SurfaceWalk;
use crate::error::Result;
use crate::grammar::{Arrow, Case, Centre, FeatureSet, Query, Script, Symbol, strings_of};
use crate::interpreter::{Derivation, Fault, Stretch};
use crate::lexicon::Walker;
use crate::text::Report;

/// The ways to divide a word that are judged, in search of the one with the fewest faults.
const MOST_JUDGED: usize = 3000;

pub struct Reason {
    /// One line.
    pub cause: String,
    /// The derivation that comes nearest.
    pub attempt: Option<Explanation>,
}

impl Study<'_> {
    /// Why nothing fits `query`, or if `forms` are expected, why none of them does.
    pub fn why_not(&self, query: &Query, forms: Option<&Fsa>) -> Result<Reason> {
        if let Some(cause) =
            clash::describe(self.grammar, self.compiler.sources, query).filter(|_| !self.is_unlisted)
        {
            return Ok(Reason { cause, attempt: None });
        }
        self.compiler.stage("looking for the reason", || {
            let walker = &mut self.walker()?;
            if let Some(reason) = self.blocking_rewrite(query, forms, walker)? {
                return Ok(reason);
            }
            let distances = forms.map(Fsa::distances_to_final);
            let distance = |spot: &Spot| distances.as_ref().and_then(|all| all[spot.spelt as usize]);
            let gain = |spot: &Spot| {
                (
                    std::cmp::Reverse(distance(spot)),
                    spot.progress.iter().map(|&at| at as usize).sum::<usize>(),
                )
            };
            let mut furthest = Spot::default();
            let mut free = Search { engine: None, query: Some(query), forms, ..self.search() };
            let attempts = free.derivations(walker, MOST_JUDGED, |spot| {
                furthest = std::cmp::max_by_key(spot, furthest, gain)
            })?;
            let judged = attempts.iter().map(|attempt| (attempt.faults(self.grammar), attempt));
            // A rule that blocks says more than a partition that lacks one.
            let weight = |faults: &[Fault]| {
                faults.iter().map(|fault| if let Fault::Unlicensed(_) = fault { 3 } else { 2 }).sum::<usize>()
            };
            let Some((faults, attempt)) =
                judged.filter(|(faults, _)| !faults.is_empty()).min_by_key(|(faults, _)| weight(faults))
            else {
                return Ok(Reason { cause: self.dead_end(query, forms, furthest), attempt: None });
            };
            let causes: indexmap::IndexSet<String> =
                faults.iter().map(|&fault| self.fault(fault, attempt)).collect();
            let stretches: Vec<Stretch> =
                faults.iter().map(|(Fault::Unlicensed(at) | Fault::Disallowed(at, _))| *at).collect();
            let cause = causes.into_iter().take(3).collect::<Vec<_>>().join("; and ");
            Ok(Reason { cause, attempt: Some(self.lay_out(attempt, forms, &stretches)?) })
        })
    }

    /// The first rewrite rule without which the word would come.
    fn blocking_rewrite(
        &self,
        query: &Query,
        forms: Option<&Fsa>,
        walker: &mut Walker,
    ) -> Outcome<Option<Reason>> {
        let (calculus, vocabulary) = (&self.compiler.calculus, &self.grammar.vocabulary);
        let write = |symbols: &[Symbol]| vocabulary.write(symbols, Script::Native);
        let copy = Fsa::any_string(vocabulary.symbols.all()).identity();

        for (at, stage) in self.rewrites.stages.iter().enumerate() {
            let optional = calculus.minimal(&Fsa::union([&stage.transducer, &copy]))?;
            let stages = self
                .rewrites
                .machines()
                .enumerate()
                .map(|(other, machine)| if other == at { &optional } else { machine });
            let mut relaxed =
                Search { surface: SurfaceWalk::new(stages), query: Some(query), forms, ..self.search() };
            let Some(derivation) = relaxed.first(walker)? else { continue };
            let strings = self.history(self.underlying(&derivation), None)?;
            let effect = match strings.get(at..at + 2) {
                Some([before, after]) => format!("turns {} into {}", write(before), write(after)),
                _ => format!("has no output for {}", write(&strings[strings.len() - 1])),
            };
            let place = Report::new(&self.compiler.sources.files)
                .position(self.grammar.cascade[stage.steps.start].name().span);
            let cause =
                format!("the rewrite rule `{}` ({place}) blocks it: it {effect}", self.stage_name(at));
            return Ok(Some(Reason { cause, attempt: Some(self.lay_out(&derivation, None, &[])?) }));
        }
        Ok(None)
    }

    fn named(&self, case: &Case) -> String {
        let place = |rule: usize| {
            format!(
                " ({})",
                Report::new(&self.compiler.sources.files).position(self.grammar.rules[rule].span)
            )
        };
        format!("`{}`{}", self.grammar.rule_name(case.rule), case.rule.map(place).unwrap_or_default())
    }

    fn fault(&self, fault: Fault, attempt: &Derivation) -> String {
        let grammar = self.grammar;
        match fault {
            Fault::Disallowed(stretch, case) => {
                let (tuples, tapes) = (attempt.tuples(stretch), grammar.vocabulary.tapes.len());
                let lexical = |tuples: &Centre| {
                    grammar
                        .vocabulary
                        .lexical_tapes()
                        .iter()
                        .map(|&t| strings_of(tuples, tapes).swap_remove(t))
                        .collect::<Vec<_>>()
                };
                let wanted: Vec<String> = case
                    .centres
                    .iter()
                    .filter(|centre| lexical(centre) == lexical(&tuples))
                    .map(|c| grammar.show_centre(c))
                    .collect();
                let demand = match case.arrow {
                    Arrow::Prohibits => "prohibits".into(),
                    _ => format!("requires {} in place of", wanted.join(" or ")),
                };
                format!(
                    "the rule {} blocks it: it {demand} {} here",
                    self.named(case),
                    grammar.show_centre(&tuples)
                )
            }
            Fault::Unlicensed(stretch) => {
                let tuples = attempt.tuples(stretch);
                let lack = |case: &Case| {
                    let nearly = case.contexts.iter().find(|context| attempt.sides_hold(context, stretch));
                    match nearly.and_then(|context| context.conditions.first()) {
                        Some(condition) => {
                            format!("{} needs {}", self.named(case), grammar.show_condition(condition))
                        }
                        None => format!("{} needs another context", self.named(case)),
                    }
                };
                let cases =
                    grammar.cases.iter().filter(|case| case.licenses() && case.centres.contains(&tuples));
                let lacks: indexmap::IndexSet<String> = cases.map(lack).collect();
                format!(
                    "no rule licenses the partition {} here: {}",
                    grammar.show_centre(&tuples),
                    Vec::from_iter(lacks).join(", ")
                )
            }
        }
    }

    /// Where the search stuck even with every centre allowed anywhere.
    fn dead_end(&self, query: &Query, forms: Option<&Fsa>, furthest: Spot) -> String {
        let vocabulary = &self.grammar.vocabulary;
        let write = |symbols: &[Symbol]| vocabulary.write(symbols, Script::Native);
        let sublexica = self.grammar.lexicon.iter().flat_map(|lexicon| &lexicon.sublexica);
        let mut exceptions = sublexica.flat_map(|one| {
            one.exceptions.iter().filter(|e| query.tapes[one.tape].as_ref() == Some(&e.form))
        });
        let covers = |cells: &FeatureSet| query.features.split(cells).1.is_empty();
        if let Some(exception) = exceptions.find(|one| !one.keeps_regular && covers(&one.cells)) {
            return format!(
                "an exception for {} blocks the regular forms with {}",
                write(&exception.form),
                vocabulary.features.show(&exception.cells)
            );
        }
        let left = query.tapes.iter().zip(furthest.progress).zip(vocabulary.tape_names());
        let left = left.filter_map(|((wanted, at), name)| {
            Some((wanted.as_ref()?.get(at as usize..).filter(|rest| !rest.is_empty())?, name))
        });
        let mut rests: Vec<String> =
            left.map(|(rest, name)| format!("`{}` on the {name} tape", write(rest))).collect();
        if let Some(forms) = forms {
            match forms.starting_at(furthest.spelt).shortest_string().filter(|rest| !rest.is_empty()) {
                Some(rest) => rests.push(format!("`{}` in the form", write(&rest))),
                None => rests.push("the end of the form".into()),
            }
        }
        if rests.is_empty() {
            return "no rule licenses a partition for some symbol of the entries that fit".into();
        }
        format!("no rule licenses a partition that goes on with {}", rests.join(" and "))
    }
}
