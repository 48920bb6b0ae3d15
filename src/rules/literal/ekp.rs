//! The subtractive construction, as Kiraz (1997) gives it with features.
//!
//! His expressions have π_φ* before 𝓛 and after 𝓡. Here those belong to the contexts already.

use super::features::{centers, left_context, right_context, right_context_in_word};
use super::kk;
use super::padded::{ObligatoryRule, PaddedRules, Restriction};
use crate::automata::{Calculus, Fsa, Label, Outcome};

struct Equations<'a> {
    rules: &'a PaddedRules,
    calculus: &'a Calculus,
}

/// Equations 8 and 11: CR = Centers − ⋃ Restrict, and SC = CR − ⋃ Coerce.
pub fn gram(rules: &PaddedRules, calculus: &Calculus) -> Outcome {
    let ekp = Equations { rules, calculus };
    let restricts = rules.restrictions.iter().map(|rule| ekp.restrict(rule));
    let cr = ekp.minus_union(&centers(&rules.alphabet), restricts, &rules.alphabet.all())?;
    let coerces = rules.obligations.iter().map(|rule| ekp.coerce(rule));
    ekp.minus_union(&cr, coerces, &rules.alphabet.all())
}

impl Equations<'_> {
    /// Equation 27: A − B = A ∩ ¬B, where B is the union of `terms`.
    fn minus_union(&self, a: &Fsa, terms: impl IntoIterator<Item = Outcome>, labels: &[Label]) -> Outcome {
        self.calculus.intersect(a, &self.none_of(terms, labels)?)
    }

    /// Equation 28: ¬(a₁ ∪ a₂ ∪ … ∪ aₙ). The union is determinised whole, and once.
    fn none_of(&self, terms: impl IntoIterator<Item = Outcome>, labels: &[Label]) -> Outcome {
        self.calculus.complement(&self.calculus.union(terms)?, labels)
    }

    /// The placeholder for τ.
    fn omega(&self) -> Label {
        self.rules.alphabet.spare()
    }

    /// ℘ ω ℘, as in equation 7.
    fn marked_omega(&self) -> Fsa {
        let mark = self.rules.alphabet.mark();
        Fsa::string(&[mark, self.omega(), mark])
    }

    /// Equation 23: A = (π ∪ πΦ)* τ π_φ*.
    fn anywhere(&self) -> Fsa {
        let alphabet = &self.rules.alphabet;
        let pi = Fsa::one_of(alphabet.pi());
        let before = Fsa::union([&pi, &Fsa::concat([&pi, &Fsa::one_of(alphabet.phi())])]).star();
        Fsa::concat([before, self.marked_omega(), Fsa::any_string(alphabet.pi_phi())])
    }

    /// Equation 24: B = ⋃ 𝓛ᵏ τ 𝓡ᵏ.
    fn in_context(&self, rule: &Restriction) -> Outcome {
        self.calculus.union(rule.contexts.iter().map(|context| {
            let right = right_context(context, self.rules, self.calculus)?;
            Ok(Fsa::concat([left_context(context, self.rules), self.marked_omega(), right]))
        }))
    }

    /// Equation 25: Restrict(τ) = Substitute(τ, ω) ∘ Insert_℘ ∘ (A − B).
    fn restrict(&self, rule: &Restriction) -> Outcome {
        let alphabet = &self.rules.alphabet;
        let labels = [alphabet.all(), vec![self.omega()]].concat();
        let elsewhere = self.minus_union(&self.anywhere(), [self.in_context(rule)], &labels)?;
        Ok(elsewhere.insert(&[alphabet.mark()]).substitute(self.omega(), &Fsa::string(&rule.centre)))
    }

    /// Equation 9: τ′ has the lexical side of τ, and another surface. A prohibition has τ in its place.
    fn wrong_surfaces(&self, rule: &ObligatoryRule) -> Outcome {
        let tau = self.rules.in_any_padding(&rule.centres, self.calculus)?;
        if rule.prohibits {
            return Ok(tau);
        }
        let with_any_surface = self.rules.lexical_sides(&rule.centres, self.calculus)?;
        self.minus_union(&with_any_surface, [Ok(tau)], &self.rules.alphabet.pi())
    }

    /// Equation 26: Coerce(τ′) = Insert_℘ ∘ ⋃ 𝓛ᵏ ℘ τ′ ℘ 𝓡ᵏ.
    fn coerce(&self, rule: &ObligatoryRule) -> Outcome {
        if self.rules.settings.parallel {
            // That reading is Kaplan and Kay's, and so are the cases for epenthesis that footnote 12 leaves open.
            return self.calculus.union(kk::violations(rule, self.rules, self.calculus)?.into_iter().map(Ok));
        }
        let mark = [self.rules.alphabet.mark()];
        let wrong = self.rules.as_runs(&self.wrong_surfaces(rule)?, self.calculus)?;
        self.calculus.union(rule.contexts.iter().map(|context| {
            let left = left_context(context, self.rules).insert(&mark);
            let right = right_context_in_word(context, self.rules, self.calculus)?.insert(&mark);
            Ok(Fsa::concat([&left, &wrong, &right]))
        }))
    }
}
