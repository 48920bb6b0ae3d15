//! The subtractive construction of Grimley-Evans, Kiraz and Pulman (1996), with the features of
//! Kiraz (1997): from all strings of centres, take away those that break a rule.

use super::marked::{Marked, Rule};
use crate::automata::{Fsa, Outcome, Subtrahend};

/// EKP, equation 11: Centers − (⋃ Restrict ∪ ⋃ Coerce). The union is determinised lazily, and looks ahead in the
/// lexicon. Kiraz's equation 28, which determinises it whole, is in [`super::literal`].
pub fn subtract_union(marked: &Marked) -> Outcome {
    let terms = marked
        .rules()
        .map(|rule| rule.and_then(|rule| Ok(Subtrahend { dfa: term(&rule, marked)?, groups: rule.groups })));
    marked.without_marks(
        &marked.calculus.subtract_union(&marked.centres, &terms.collect::<Outcome<Vec<_>>>()?)?,
    )
}

/// Kiraz, equation 29: (…((Centers − r₁) − r₂) …) − rₙ.
pub fn subtract_stepwise(marked: &Marked) -> Outcome {
    let allowed = marked.rules().try_fold(marked.centres.clone(), |allowed, rule| {
        let rule = rule?;
        let group = |label| rule.groups[label];
        marked.calculus.difference_grouped(&allowed, &term(&rule, marked)?, group)
    })?;
    marked.without_marks(&allowed)
}

/// The strings that break `rule`.
fn term(rule: &Rule, marked: &Marked) -> Outcome {
    marked.calculus.minimal(&if rule.restricts { restrict(rule, marked)? } else { coerce(rule, marked) })
}

/// EKP, equation 7; Kiraz, equations 23-25: Sub(ωcω, τ) ∘ Intro(ω) (π* τ π* − ⋃ l τ r).
fn restrict(rule: &Rule, marked: &Marked) -> Outcome {
    let pi_star = Fsa::any_string(rule.alphabet.clone());
    let tau = Fsa::string(&[rule.spare]);
    let allowed = Fsa::union(rule.contexts.iter().map(|(left, right)| Fsa::concat([left, &tau, right])));
    let elsewhere = marked.calculus.difference(&Fsa::concat([&pi_star, &tau, &pi_star]), &allowed)?;
    Ok(elsewhere.insert(&[marked.omega]).substitute(rule.spare, &rule.spans))
}

/// EKP, equation 10; Kiraz, equation 26: Intro(ω) (l ω (cₗ − cₛ) ω r). The spans come with their
/// marks, and the empty one with a single ω, which is the work of Sub(ω, ωω).
fn coerce(rule: &Rule, marked: &Marked) -> Fsa {
    let intro = |side: &Fsa| side.insert(&[marked.omega]);
    Fsa::union(
        rule.contexts.iter().map(|(left, right)| Fsa::concat([&intro(left), &rule.spans, &intro(right)])),
    )
}
