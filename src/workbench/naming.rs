//! Rules and symbols as messages name them.

use super::derive::Study;
use crate::grammar::{Case, Step, Symbol};
use crate::text::{Report, Span, abridged};

impl Study<'_> {
    /// `file:line`.
    pub(super) fn position(&self, span: Span) -> String {
        Report::new(&self.compiler.sources.files).position(span)
    }

    /// What the grammar's author wrote at `span`, on one line.
    pub(super) fn source_text(&self, span: Span) -> String {
        let text = self.compiler.sources.files[span.file].text.get(span.start..span.end).unwrap_or_default();
        abridged(&text.split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// A partition rule, with its place if it has one.
    pub(super) fn named(&self, case: &Case) -> String {
        let place = case.rule.map(|rule| format!(" ({})", self.position(self.grammar.rules[rule].span)));
        format!("`{}`{}", self.grammar.rule_name(case.rule), place.unwrap_or_default())
    }

    /// The names of the rules of a stage of the cascade.
    pub(super) fn stage_name(&self, stage: usize) -> String {
        self.steps_of(stage).iter().map(|step| &*step.name().value).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn steps_of(&self, stage: usize) -> &[Step] {
        &self.cascade[self.rewrites.stages[stage].plan.steps.clone()]
    }

    pub(super) fn named_stage(&self, stage: usize) -> String {
        let first = &self.cascade[self.rewrites.stages[stage].plan.steps.start];
        format!("the rewrite rule `{}` ({})", self.stage_name(stage), self.position(first.name().span))
    }

    /// Symbols by their names, as rules have them.
    pub(super) fn symbol_names(&self, symbols: &[Symbol]) -> String {
        symbols.iter().map(|&symbol| self.grammar.show_surface_symbol(symbol)).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn quoted(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() { "nothing".into() } else { format!("`{}`", self.symbol_names(symbols)) }
    }
}
