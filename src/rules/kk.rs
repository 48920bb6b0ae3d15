//! The two-level construction of Kaplan and Kay (1994), section 7, on any number of tapes: each
//! rule becomes the language of the strings that keep it, and these are intersected.

use super::marked::{Marked, Rule};
use crate::automata::{Calculus, EPSILON, Fsa, Label, Outcome};

pub fn compile(marked: &Marked) -> Outcome {
    let allowed = marked.rules().try_fold(marked.centres.clone(), |allowed, rule| {
        let rule = rule?;
        let pi = Pi { calculus: marked.calculus, labels: [&rule.alphabet[..], &[marked.omega]].concat() };
        let group = |label| rule.groups[label];
        marked.calculus.intersect_grouped(&allowed, &pi.language_of(&rule, marked.omega)?, group)
    })?;
    marked.without_marks(&allowed)
}

/// The alphabet that complements are taken over. Contexts are whole sides here, so λ stands for the
/// paper's π*λ, and ρ for ρπ*.
struct Pi<'a> {
    calculus: &'a Calculus,
    labels: Vec<Label>,
}

impl Pi<'_> {
    fn language_of(&self, rule: &Rule, omega: Label) -> Outcome {
        let contexts: Vec<(Fsa, Fsa)> = rule
            .contexts
            .iter()
            .map(|(lambda, rho)| (lambda.insert(&[omega]), rho.insert(&[omega])))
            .collect();
        match &contexts[..] {
            [(lambda, rho)] if rule.restricts => self.restrict(&rule.spans, lambda, rho),
            [(lambda, rho)] => self.coerce(&rule.spans, lambda, rho),
            _ => self.compound(&rule.spans, &contexts, rule.spare),
        }
    }

    fn star(&self) -> Fsa {
        Fsa::any_string(self.labels.clone())
    }

    /// Restrict(τ, λ, ρ) = If-S-then-P(π*λ, τπ*) ∩ If-P-then-S(π*τ, ρπ*).
    fn restrict(&self, tau: &Fsa, lambda: &Fsa, rho: &Fsa) -> Outcome {
        let preceded = self.calculus.if_s_then_p(lambda, &Fsa::concat([tau, &self.star()]), &self.labels)?;
        let followed = self.calculus.if_p_then_s(&Fsa::concat([&self.star(), tau]), rho, &self.labels)?;
        self.calculus.intersect(&preceded, &followed)
    }

    /// Coerce(τ, λ, ρ) = ¬(π* λ τ̄ ρ π*), where τ̄ holds the other realisations of τ's domain. The
    /// cases for epenthesis differ only in τ̄, and prohibition has τ itself in its place.
    fn coerce(&self, tau_bar: &Fsa, lambda: &Fsa, rho: &Fsa) -> Outcome {
        self.calculus.complement(&Fsa::concat([lambda, tau_bar, rho]), &self.labels)
    }

    /// A rule with several contexts: every τ has an indexed bracket, bracket i stands only in
    /// context i, and then the brackets go. The paper also closes the bracket. That is not needed
    /// where all of τ is equally long, and without it two occurrences may overlap.
    fn compound(&self, tau: &Fsa, contexts: &[(Fsa, Fsa)], first_bracket: Label) -> Outcome {
        let brackets: Vec<Label> = first_bracket.onwards().take(contexts.len()).collect();
        let pi = Pi { calculus: self.calculus, labels: [&self.labels[..], &brackets].concat() };
        let ignoring = |fsa: &Fsa| fsa.insert(&brackets);
        let unbracketed = Fsa::concat([Fsa::one_of(self.labels.clone()), pi.star()]);
        let tau_next = self.calculus.intersect(&Fsa::concat([ignoring(tau), pi.star()]), &unbracketed)?;
        let bracket_last = Fsa::concat([pi.star(), Fsa::one_of(brackets.clone())]);
        let all_bracketed = self.calculus.if_s_then_p(&bracket_last, &tau_next, &pi.labels)?;
        let in_context = brackets.iter().zip(contexts).map(|(&bracket, (lambda, rho))| {
            pi.restrict(&Fsa::string(&[bracket]), &ignoring(lambda), &ignoring(&Fsa::concat([tau, rho])))
        });
        let bracketed = self.calculus.intersect_all(all_bracketed, in_context)?;
        self.calculus
            .minimal(&bracketed.relabel(|label| [if label < first_bracket { label } else { EPSILON }]))
    }
}
