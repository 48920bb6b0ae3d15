//! What is suspect in a grammar that compiles.

use super::derive::Study;
use crate::automata::{Fsa, Label, Outcome, input_of, output_of};
use crate::compile::{Compiler, Emitted, Purpose, Surface};
use crate::error::{Diagnostic, Result};
use crate::grammar::{Arrow, Case, Script, Step, Symbol};
use crate::lexicon::Walker;
use crate::rules::{Constraints, Engine};
use crate::text::Span;

/// The size of a grammar.
pub struct Census {
    pub partition_rules: usize,
    pub rewrite_rules: usize,
    pub entries: usize,
    pub exceptions: usize,
    /// The different forms that have an exception.
    pub irregular_entries: usize,
}

/// All warnings and notes, those of compiling included.
pub fn check(compiler: &Compiler) -> Result<(Vec<Diagnostic>, Census)> {
    let (grammar, study) = (compiler.grammar, Study::new(compiler, false)?);
    let mut walker = compiler.walker(&study.pieces)?;
    let words = compiler.partitions(&study.constraints, &mut walker)?;
    let surface = compiler.stage("applying the rewrite rules", || {
        Surface::new(&words, &walker, &study.rewrites, Purpose::Check)
    })?;
    let found = [
        grammar.notices.clone(),
        study.rewrites.warnings.clone(),
        compiler.romanisation()?.1,
        compiler.stage("looking for conflicts", || study.conflicts(&mut walker))?,
        compiler
            .stage("looking for idle partition rules", || study.idle_partition_rules(&words, &mut walker))?,
        compiler.stage("looking for idle rewrite rules", || study.idle_rewrite_rules(&words, &walker))?,
        study.cycles(&surface),
        compiler.stage("looking for entries without words", || study.barren_entries(&surface, &walker))?,
    ];
    let (exceptions, irregular_entries) =
        grammar.lexicon.as_ref().map(|lexicon| lexicon.exception_counts()).unwrap_or_default();
    let entries =
        grammar.lexicon.iter().flat_map(|lexicon| &lexicon.sublexica).map(|one| one.entries.len()).sum();
    let census = Census {
        partition_rules: grammar.rules.len(),
        rewrite_rules: grammar.cascade.len(),
        entries,
        exceptions,
        irregular_entries,
    };
    Ok((found.concat(), census))
}

impl Study<'_> {
    /// A rule is idle if no word has its centre in its context. For a prohibition, that is asked of
    /// the words before any rule.
    fn idle_partition_rules(&self, words: &Fsa, walker: &mut Walker) -> Outcome<Vec<Diagnostic>> {
        let (grammar, calculus, mut warnings, mut unruled) =
            (self.grammar, &self.compiler.calculus, Vec::new(), None);
        for (rule, name) in grammar.rules.iter().enumerate() {
            let cases = grammar.cases.iter().filter(|case| case.rule == Some(rule));
            let prohibits = cases.clone().all(|case| case.arrow == Arrow::Prohibits);
            let uses: Vec<Case> =
                cases.map(|case| Case { arrow: Arrow::Prohibits, ..case.clone() }).collect();
            let uses = Constraints::of_cases(&uses, grammar, &self.pieces, calculus)?;
            if prohibits && unruled.is_none() {
                unruled = Some(walker.machine()?);
            }
            let (words, mut engine) =
                (unruled.as_ref().filter(|_| prohibits).unwrap_or(words), Engine::new(&uses, &self.pieces));
            let is_used = calculus.reaches_final((0, Engine::START), |&(state, unused), moves| {
                for arc in words.arcs(state) {
                    let Some(unused) = engine.step(unused, arc.label, walker.boundary(arc.label)) else {
                        return Ok(true);
                    };
                    moves.push((arc.label, (arc.target, unused)));
                }
                Ok(words.is_final(state) && !engine.accepts(unused))
            })?;
            if !is_used {
                let message = format!(
                    "the rule `{}` can never apply: no word has its centre in its context",
                    name.value
                );
                warnings.push(self.compiler.warning(name.span, message));
            }
        }
        Ok(warnings)
    }

    fn idle_rewrite_rules(&self, words: &Fsa, walker: &Walker) -> Outcome<Vec<Diagnostic>> {
        let (calculus, tape, mut warnings) =
            (&self.compiler.calculus, self.grammar.vocabulary.form_tape(), Vec::new());
        let mut forms = words.states_only();
        for (source, arc) in words.all_arcs() {
            forms.add_path(
                source,
                if walker.boundary(arc.label).is_some() {
                    &[]
                } else {
                    &self.pieces.strings(arc.label)[tape]
                },
                arc.target,
            );
        }
        let mut forms = calculus.minimal(&forms.finish())?;
        for stage in &self.rewrites.stages {
            let mut reached = forms.clone();
            for at in stage.steps.clone() {
                let applied = calculus.compose(&reached.identity(), &self.rewrites.transducers[at])?;
                let changes = applied.all_arcs().any(|(_, arc)| input_of(arc.label) != output_of(arc.label));
                let image = calculus.minimal(&applied.range())?;
                if let Step::Rewrite(rule) = &self.grammar.cascade[at]
                    && !changes
                    && image == reached
                {
                    let message = format!(
                        "the rule `{}` can never apply: no word that reaches it is changed",
                        rule.name.value
                    );
                    warnings.push(self.compiler.warning(rule.name.span, message));
                }
                // In a block, a rule may also see what an earlier one would have changed.
                reached = if stage.steps.len() == 1 {
                    image
                } else {
                    calculus.minimal(&Fsa::union([reached, image]))?
                };
            }
            forms =
                if stage.steps.len() == 1 { reached } else { calculus.image(&forms, &stage.transducer)? };
        }
        Ok(warnings)
    }

    /// A cycle that reads lexical symbols and writes nothing gives a word infinitely many analyses,
    /// and one that only writes gives it infinitely many forms.
    fn cycles(&self, Surface { fsa, labels }: &Surface) -> Vec<Diagnostic> {
        let vocabulary = &self.grammar.vocabulary;
        let symbols = |label: Label, of_form: bool| -> Vec<Symbol> {
            let said = labels[label].iter().filter_map(|&packed| match Emitted::unpack(packed) {
                Emitted::Symbol { tape, symbol } => {
                    ((tape == vocabulary.form_tape()) == of_form).then_some(symbol)
                }
                _ => None,
            });
            said.collect()
        };
        let mut warnings = Vec::new();
        for of_form in [false, true] {
            let is_one_sided: Vec<bool> =
                (0..labels.count() as Label).map(|label| symbols(label, !of_form).is_empty()).collect();
            let among = fsa.among_cycles(|label| is_one_sided[label as usize]);
            let one_sided = fsa.rebuild(|state, arcs| {
                arcs.extend(fsa.arcs(state).iter().filter(|arc| {
                    among[state as usize] && among[arc.target as usize] && is_one_sided[arc.label as usize]
                }));
            });
            let mut loops = one_sided
                .all_arcs()
                .filter(|(_, arc)| !symbols(arc.label, of_form).is_empty())
                .filter_map(|(source, arc)| {
                    let back = one_sided
                        .with_finals(|state| state == source)
                        .starting_at(arc.target)
                        .shortest_string()?;
                    Some(
                        [arc.label]
                            .into_iter()
                            .chain(back)
                            .flat_map(|label| symbols(label, of_form))
                            .collect::<Vec<_>>(),
                    )
                });
            if let Some(repeated) = loops.next().map(|symbols| vocabulary.write(&symbols, Script::Native)) {
                warnings.push(self.compiler.warning(Span::NOWHERE, match of_form {
                    false => format!("a cycle gives infinitely many analyses: lexical `{repeated}` can repeat with nothing on the surface"),
                    true => format!("a cycle gives infinitely many forms: `{repeated}` can be inserted again and again"),
                }));
            }
        }
        warnings
    }
}
