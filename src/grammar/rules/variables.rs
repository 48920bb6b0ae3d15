//! Variables. Each way of binding those that a rule uses makes a rule of its own.

use super::binding::Binding;
use super::scope::Scope;
use crate::syntax::{Context, Expr, Matched, Node, Sign};
use crate::text::Span;

/// For each group of variables that go in step, its bindings.
pub struct Variables<'a>(Vec<Vec<Binding<'a>>>);

impl<'a> Variables<'a> {
    pub fn new(groups: &'a [Matched], scope: &Scope) -> Self {
        let mut declared: Vec<&str> = Vec::new();
        let mut resolve = |group: &'a Matched| {
            let mut bindings: Vec<Binding> = Vec::new();
            for (position, (name, members)) in group.iter().enumerate() {
                if scope.is_free(name) && declared.contains(&name.value.as_str()) {
                    scope.report.error(name.span, "this variable is declared already");
                }
                declared.push(&name.value);
                let mut values = scope.members(members);
                if position == 0 {
                    bindings.resize(values.len().max(1), Binding::default());
                }
                if values.is_empty() {
                    scope.report.error(members.included[0].span, "this list is empty");
                } else if values.len() != bindings.len() {
                    let these = values.len();
                    let those = bindings.len();
                    scope
                        .report
                        .error(name.span, format!("matched lists differ in length: {those} and {these}"));
                }
                values.resize(bindings.len(), scope.alphabet.iter().copied().take(1).collect());
                bindings
                    .iter_mut()
                    .zip(values)
                    .for_each(|(binding, value)| binding.values.push((&name.value, value)));
            }
            bindings
        };
        Self(groups.iter().map(&mut resolve).collect())
    }

    /// Every binding of the variables and Greek letters that a centre and its contexts use.
    pub fn bindings(
        &self,
        centre: &[&Expr],
        contexts: &[Context],
        span: Span,
        scope: &Scope,
    ) -> Vec<Binding<'a>> {
        let mut names = Vec::new();
        let mut letters = Vec::new();
        let sides = contexts.iter().flat_map(|context| [&context.left, &context.right]);
        for expr in centre.iter().copied().chain(sides) {
            expr.visit(&mut |expr| match &expr.value {
                Node::Name(name) => names.push(name.as_str()),
                Node::Matrix(specifications) => {
                    letters.extend(specifications.iter().filter_map(|(sign, _)| match sign {
                        Sign::Variable { letter, .. } => Some(*letter),
                        _ => None,
                    }))
                }
                _ => {}
            });
        }
        letters.sort_unstable();
        letters.dedup();
        let signed = |letter| {
            [true, false].map(|sign| Binding { values: Vec::new(), signs: vec![(letter, sign)] }).to_vec()
        };
        let mut all = vec![Binding::default()];
        for group in self.0.iter().cloned().chain(letters.into_iter().map(signed)) {
            // An unused variable keeps one value, so that a slip for it is pointed to its name.
            let is_used = !group[0].signs.is_empty() || group[0].names().any(|name| names.contains(&name));
            let group = if is_used { &group[..] } else { &group[..1] };
            if all.len().saturating_mul(group.len()) > scope.limits.expansion {
                return scope.too_many(span).unwrap_or_default();
            }
            let joined = |a: &Binding<'a>, b: &Binding<'a>| Binding {
                values: [&a.values[..], &b.values].concat(),
                signs: [&a.signs[..], &b.signs].concat(),
            };
            all = all.iter().flat_map(|a| group.iter().map(move |b| joined(a, b))).collect();
        }
        all
    }
}
