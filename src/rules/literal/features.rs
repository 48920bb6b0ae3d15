//! Equations 20-22, which fold the features of rules into their right contexts. As Kiraz says, they serve
//! Kaplan and Kay's construction as well as his own.

use super::alphabet::TupleAlphabet;
use super::padded::{PaddedContext, PaddedRules};
use crate::automata::{Arc, Calculus, Fsa, Outcome, State};

/// Equation 20: Centers = ℘ ([(⋃ τ) ℘]⁺ Φ ℘)*.
///
/// The last τ of a morpheme is ♭. It has no mark before Φ here, or an insertion could be forced between the two.
pub fn centers(alphabet: &TupleAlphabet) -> Fsa {
    let mark = Fsa::string(&[alphabet.mark()]);
    let tau = Fsa::union(alphabet.centres.iter().skip(1).map(|centre| Fsa::string(centre)));
    let partitions = Fsa::concat([&tau, &mark]).star();
    let end = Fsa::concat([Fsa::string(&[alphabet.boundary()]), Fsa::one_of(alphabet.phi())]);
    Fsa::concat([&mark, &Fsa::concat([&partitions, &end, &mark]).star()])
}

/// Equation 21: 𝓛 = Insert_Φ(λ).
pub fn left_context(context: &PaddedContext, rules: &PaddedRules) -> Fsa {
    rules.lambda(context).insert(&rules.alphabet.phi())
}

/// Equation 22: 𝓡 = Insert_Φ(ρ) ∩ π* φ π_φ*.
fn with_features(
    rho: &Fsa,
    context: &PaddedContext,
    alphabet: &TupleAlphabet,
    calculus: &Calculus,
) -> Outcome {
    let inserted = rho.insert(&alphabet.phi());
    let Some(phi) = &context.features else { return Ok(inserted) };
    let first_is_phi =
        [Fsa::any_string(alphabet.pi()), Fsa::one_of(phi.clone()), Fsa::any_string(alphabet.pi_phi())];
    calculus.intersect(&inserted, &Fsa::concat(first_is_phi))
}

/// The 𝓡 of a restriction.
pub fn right_context(context: &PaddedContext, rules: &PaddedRules, calculus: &Calculus) -> Outcome {
    with_features(&rules.rho(context), context, &rules.alphabet, calculus)
}

/// That of an obligatory rule. It is never empty, since no morpheme is there after the last mark.
pub fn right_context_in_word(context: &PaddedContext, rules: &PaddedRules, calculus: &Calculus) -> Outcome {
    with_features(&without_empty_string(&rules.rho(context)), context, &rules.alphabet, calculus)
}

/// A new start, which is not final, leads into a copy of `dfa`.
fn without_empty_string(dfa: &Fsa) -> Fsa {
    let shifted =
        |state| dfa.arcs(state).iter().map(|arc| Arc { target: arc.target.shifted(1), ..*arc }).collect();
    let mut fsa = Fsa::without_states();
    fsa.push_state(false, &mut shifted(State::START));
    dfa.states().for_each(|state| fsa.push_state(dfa.is_final(state), &mut shifted(state)));
    fsa
}
