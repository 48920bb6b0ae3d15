//! How a word comes about: its partitions with their rules, and then each rewriting.

use super::derive::{Search, Study};
use super::pattern_names::PatternNames;
use super::{Derivation, Partition, Rewriting};
use crate::automata::{Fsa, Outcome, State};
use crate::error::Result;
use crate::grammar::{NOTHING, Script, Symbol, Value, without_boundaries};
use crate::interpreter::{PartitionedWord, Stretch};
use crate::lexicon::Walker;
use crate::lookup::SymbolWord;

impl Study<'_> {
    /// The derivation of each of these results of look-up.
    pub fn explain(&self, words: &[SymbolWord]) -> Result<Vec<Option<Derivation>>> {
        self.compiler.stage("finding the derivation", || {
            let mut walker = self.walker()?;
            words.iter().map(|word| self.explain_one(word, &mut walker)).collect()
        })
    }

    fn explain_one(&self, word: &SymbolWord, walker: &mut Walker) -> Outcome<Option<Derivation>> {
        let form = self.form_of(word)?;
        let found = self.derivation_of(word, &form, walker)?;
        let Some(derivation) = found else { return Ok(None) };
        let mut explanation = self.lay_out(&derivation, Some(&form), &[])?;
        if let Some(name) = PatternNames::new(self.grammar).of(word) {
            explanation.features.insert_str(0, &format!("{name}  "));
        }
        for study in self.of_other_tapes() {
            let strings = study.history(&derivation, Some(&study.form_of(word)?))?;
            let name = &self.grammar.vocabulary.tapes[study.tape].name;
            explanation.steps.extend(
                study
                    .changes(&strings)
                    .map(|step| Rewriting { rule: format!("{} on {name}", step.rule), ..step }),
            );
        }
        Ok(Some(explanation))
    }

    /// The name and the output of each stage that changes one of `strings` into the next.
    fn changes(&self, strings: &[Vec<Symbol>]) -> impl Iterator<Item = Rewriting> {
        let changes = strings.windows(2).enumerate().filter(|(_, two)| two[0] != two[1]);
        changes.map(|(stage, two)| Rewriting {
            rule: self.stage_name(stage),
            result: self.symbol_names(&two[1]),
            sources: self.steps_of(stage).iter().filter_map(|step| self.rule_source(step.name())).collect(),
        })
    }

    /// The automaton that accepts just the form of `word`.
    pub(super) fn form_of(&self, word: &SymbolWord) -> Outcome<Fsa> {
        self.compiler.calculus.minimal(&Fsa::string(&word.tapes[self.tape]))
    }

    /// `form` accepts just that of `word`.
    pub(super) fn derivation_of(
        &self,
        word: &SymbolWord,
        form: &Fsa,
        walker: &mut Walker,
    ) -> Outcome<Option<PartitionedWord>> {
        let mut query = word.as_query();
        query.tapes[self.grammar.vocabulary.form_tape()] = None;
        self.grammar.other_cascades.keys().for_each(|&tape| query.tapes[tape] = None);
        Search { query: Some(&query), forms: Some(form), ..self.search() }.first(walker)
    }

    /// Shows `derivation` on its way to one of `forms`, with a mark on the `faulty` stretches.
    pub(super) fn lay_out(
        &self,
        derivation: &PartitionedWord,
        forms: Option<&Fsa>,
        faulty: &[Stretch],
    ) -> Outcome<Derivation> {
        let grammar = self.grammar;
        let vocabulary = &self.grammar.vocabulary;
        let partition = |stretch: Stretch| {
            let tuples = derivation.tuples(stretch);
            let name = |symbol| (symbol != NOTHING).then(|| grammar.show_symbol(symbol));
            let symbols = (0..vocabulary.tapes.len())
                .map(|tape| tuples.iter().map(|tuple| name(tuple[tape])).collect())
                .collect();
            let covers = |fault: &Stretch| {
                fault.morpheme == stretch.morpheme && (fault.start..fault.end).contains(&stretch.start)
            };
            let (rule, source) = match derivation.licences(grammar, stretch).next() {
                _ if faulty.iter().any(covers) => ("✗", None),
                Some(case) => {
                    let source = case.rule.and_then(|rule| self.rule_source(&grammar.rules[rule]));
                    (grammar.rule_name(case.rule), source)
                }
                None => ("feasible", None),
            };
            Partition { morpheme: stretch.morpheme, symbols, rule: rule.into(), source }
        };
        let history = self.history_with_boundaries(derivation, forms)?;
        let strings: Vec<_> = history.iter().map(|string| without_boundaries(string)).collect();
        let first_step = Rewriting {
            rule: "partitions".into(),
            result: self.symbol_names(&strings[0]),
            sources: Vec::new(),
        };
        let values = (0..vocabulary.features.count()).filter(|&feature| derivation.values[feature] != 0);
        let term = |feature| vocabulary.features.term(feature, derivation.values[feature]);
        Ok(Derivation {
            form: vocabulary.write(&strings[strings.len() - 1], Script::Native),
            features: values.map(term).collect::<Vec<_>>().join(" "),
            tapes: vocabulary.tape_names().map(String::from).collect(),
            form_tape: vocabulary.form_tape(),
            partitions: derivation.partitions().map(partition).collect(),
            steps: [first_step].into_iter().chain(self.changes(&strings)).collect(),
            morphs: self.morphs(derivation, &history),
        })
    }

    /// The transducer of each stage, as it is in a word with these `values`.
    pub(super) fn stages_for(&self, values: &[Value]) -> Vec<&Fsa> {
        self.rewrites.transducers(&|condition| condition.allows_all(values))
    }

    /// The string before each stage and after the last, on a way to one of `forms` if there is one.
    /// It ends early where a stage has no output.
    pub(super) fn history(
        &self,
        derivation: &PartitionedWord,
        forms: Option<&Fsa>,
    ) -> Outcome<Vec<Vec<Symbol>>> {
        Ok(self
            .history_with_boundaries(derivation, forms)?
            .iter()
            .map(|string| without_boundaries(string))
            .collect())
    }

    /// The same, as the stages see it.
    pub(super) fn history_with_boundaries(
        &self,
        derivation: &PartitionedWord,
        forms: Option<&Fsa>,
    ) -> Outcome<Vec<Vec<Symbol>>> {
        let calculus = &self.compiler.calculus;
        let stages = self.stages_for(&derivation.values);
        let mut sets = vec![Fsa::string(&self.underlying(derivation))];
        for stage in &stages {
            let next = calculus.image(&sets[sets.len() - 1], stage)?;
            if next.accepts_nothing() {
                break;
            }
            sets.push(next);
        }
        let last = &sets[sets.len() - 1];
        let wanted = forms
            .map(|forms| calculus.intersect(last, forms))
            .transpose()?
            .and_then(|both| both.shortest_string());
        let mut strings = vec![wanted.or_else(|| last.shortest_string()).unwrap_or_default()];
        for (before, stage) in sets.iter().zip(stages).take(sets.len() - 1).rev() {
            let after = &strings[strings.len() - 1];
            let changes =
                calculus.compose_all(&before.identity(), [stage, &Fsa::string(after).identity()])?;
            let sources = calculus.minimal(&changes.domain())?;
            let is_unchanged = sources.run(State::START, after).is_some_and(|end| sources.is_final(end));
            strings.push(if is_unchanged {
                after.clone()
            } else {
                sources.shortest_string().unwrap_or_default()
            });
        }
        strings.reverse();
        Ok(strings)
    }
}
