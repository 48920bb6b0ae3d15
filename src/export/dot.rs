//! Drawings for Graphviz, of a small machine or of one rule.

use std::fmt::Write;

use indexmap::IndexMap;

use super::att::Transducer;
use crate::automata::{Fsa, Label, Outcome, input_of, output_of};
use crate::compile::Compiler;
use crate::error::{Error, ErrorKind, Remedy, Result};
use crate::grammar::{Case, Pieces, Rewrite, Step};
use crate::lexicon::Boundary;
use crate::rewrite::Alphabet;
use crate::rules::{Constraints, Engine};
use crate::text::{find_name, unknown};

/// Graphviz takes minutes over more, and nobody could read the result.
const MOST_STATES: usize = 400;
/// The labels that are spelt out on one edge.
const MOST_LABELS: usize = 8;

pub fn rule_drawing(compiler: &Compiler, name: &str) -> Result<String> {
    let grammar = compiler.grammar;
    let spellings: Vec<Step> = grammar.spellings.iter().cloned().map(Step::Rewrite).collect();
    let steps: Vec<_> = grammar.steps().chain(&spellings).collect();
    let names =
        grammar.rules.iter().chain(steps.iter().map(|step| step.name())).map(|name| name.value.as_str());
    let at = find_name(name, names.clone())
        .ok_or_else(|| Error::new(ErrorKind::Query, unknown("rule", name, names)))?;
    if let Some(step) = at.checked_sub(grammar.rules.len()) {
        let has_boundaries = steps[step].rewrite().is_some_and(Rewrite::names_boundary);
        let input = Alphabet { last_symbol: grammar.vocabulary.symbols.last(), has_boundaries };
        // It is drawn as it is where all its conditions hold.
        let transducer = compiler
            .stage("compiling the rule", || compiler.step(steps[step], &|_| true, input, &mut Vec::new()))?;
        return drawing(&transducer, |label| {
            pair(grammar.show_surface_symbol(input_of(label)), grammar.show_surface_symbol(output_of(label)))
        });
    }
    let pieces = Pieces::of(grammar);
    let cases: Vec<Case> = grammar.cases.iter().filter(|case| case.rule == Some(at)).cloned().collect();
    let asked = cases
        .iter()
        .flat_map(|case| &case.contexts)
        .flat_map(|one| &one.conditions)
        .filter_map(|one| pieces.conditions.find(one));
    let truths: Vec<Option<u32>> =
        [None].into_iter().chain(asked.map(Some)).collect::<indexmap::IndexSet<_>>().into_iter().collect();
    let machine = compiler.stage("compiling the rule", || one_rule(&cases, &truths, &pieces, compiler))?;
    drawing(&machine, |label| match label.number_from(pieces.end()).map(|at| truths[at as usize]) {
        None => grammar.show_centre(pieces.centre(label)),
        Some(None) => "+".into(),
        Some(Some(condition)) => format!("+ [{}]", grammar.show_condition(&pieces.conditions[condition])),
    })
}

impl Transducer {
    /// A drawing for Graphviz. One of more than 400 states is refused.
    pub fn to_dot(&self) -> Result<String> {
        let side = |symbol: &str| if symbol.is_empty() { "0".to_owned() } else { symbol.to_owned() };
        drawing(&self.fsa, |label| pair(side(&self.pairs[label].0), side(&self.pairs[label].1)))
    }
}

fn pair(above: String, below: String) -> String {
    if above == below { above } else { format!("{above}:{below}") }
}

/// The strings of pieces that keep one rule. A boundary makes at most one condition true.
fn one_rule(cases: &[Case], truths: &[Option<u32>], pieces: &Pieces, compiler: &Compiler) -> Outcome {
    let calculus = &compiler.calculus;
    let constraints = Constraints::of_cases(cases, compiler.grammar, pieces, calculus)?;
    let mut engine = Engine::new(&constraints, pieces);
    let boundary = |truth: &Option<u32>| Boundary {
        next: Some(0),
        truths: truth.iter().copied().collect(),
        ..Boundary::default()
    };
    let boundaries: Vec<(Label, Boundary)> =
        pieces.end().onwards().zip(truths.iter().map(boundary)).collect();
    let Some(start) = engine.step(Engine::START, boundaries[0].0, Some(&boundaries[0].1)) else {
        return Ok(Fsa::nothing());
    };
    calculus.minimal(&calculus.explore((start, false), |&(state, has_ended), moves| {
        let labels = pieces
            .labels()
            .map(|piece| (piece, None))
            .chain(boundaries.iter().map(|(label, one)| (*label, Some(one))));
        moves.extend(labels.filter_map(|(label, boundary)| {
            Some((label, (engine.step(state, label, boundary)?, boundary.is_some())))
        }));
        Ok(has_ended && engine.accepts(state))
    })?)
}

fn drawing(fsa: &Fsa, name: impl Fn(Label) -> String) -> Result<String> {
    if fsa.state_count() > MOST_STATES {
        let message =
            format!("this machine has {} states, and at most {MOST_STATES} are drawn", fsa.state_count());
        return Err(Error::new(ErrorKind::Limit, message).with_remedy(Remedy::DrawOneRule));
    }
    let mut text = String::from(
        "digraph wazn {\n  rankdir=LR;\n  node [shape=circle];\n  start [shape=point];\n  start -> 0;\n",
    );
    let mut edges: IndexMap<_, Vec<Label>> = IndexMap::new();
    fsa.all_arcs().for_each(|(source, arc)| edges.entry((source, arc.target)).or_default().push(arc.label));
    for state in fsa.states().filter(|&state| fsa.is_final(state)) {
        writeln!(text, "  {state} [shape=doublecircle];").ok();
    }
    for ((source, target), labels) in edges {
        let escaped =
            |&label: &Label| name(label).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let more = (labels.len() > MOST_LABELS).then(|| format!("and {} more", labels.len() - MOST_LABELS));
        let lines: Vec<String> = labels.iter().take(MOST_LABELS).map(escaped).chain(more).collect();
        writeln!(text, "  {source} -> {target} [label=\"{}\"];", lines.join("\\n")).ok();
    }
    Ok(text + "}\n")
}
