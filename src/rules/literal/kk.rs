//! The construction of Kaplan and Kay (1994), section 7: each rule becomes the language of the strings that keep
//! it, and these are intersected.
//!
//! It works on strings with marks, so that it can describe partitions. Contexts are whole sides, and ignore
//! the marks: λ stands for the paper's π*λ, and ρ for ρπ*.

use super::features::{centers, left_context, right_context, right_context_in_word};
use super::padded::{ObligatoryRule, Omitted, PaddedContext, PaddedRules, Restriction};
use crate::automata::{Calculus, EPSILON, Fsa, Label, Outcome};
use crate::grammar::{Centre, NOTHING};

/// Section 7.5: the intersection of all rules.
pub fn gram(rules: &PaddedRules, calculus: &Calculus) -> Outcome {
    let pi = Pi { labels: rules.alphabet.all(), rules, calculus };
    let restrictions = rules.restrictions.iter().map(|rule| pi.restriction(rule));
    let coercions = rules.obligations.iter().map(|rule| pi.coercion(rule));
    calculus.minimal(&calculus.intersect_all(centers(&rules.alphabet), restrictions.chain(coercions))?)
}

/// The strings that break `rule`, in one part for each context and each kind of centre.
pub fn violations(rule: &ObligatoryRule, rules: &PaddedRules, calculus: &Calculus) -> Outcome<Vec<Fsa>> {
    Pi { labels: rules.alphabet.all(), rules, calculus }.violations(rule)
}

/// The feasible labels, over which complements are taken.
struct Pi<'a> {
    labels: Vec<Label>,
    rules: &'a PaddedRules,
    calculus: &'a Calculus,
}

struct Surroundings {
    lambda: Fsa,
    rho: Fsa,
}

/// <ᵏ and >ᵏ
#[derive(Clone, Copy)]
struct Brackets {
    open: Label,
    close: Label,
}

/// Section 7.3.
impl Pi<'_> {
    fn star(&self) -> Fsa {
        Fsa::any_string(self.labels.clone())
    }

    fn sides(&self, context: &PaddedContext, right: &Fsa) -> Surroundings {
        let mark = [self.rules.alphabet.mark()];
        Surroundings { lambda: left_context(context, self.rules).insert(&mark), rho: right.insert(&mark) }
    }

    fn restriction(&self, rule: &Restriction) -> Outcome {
        let mark = [self.rules.alphabet.mark()];
        let tau = [&mark, &rule.centre[..], &mark].concat();
        let sides = |context| Ok(self.sides(context, &right_context(context, self.rules, self.calculus)?));
        match &rule.contexts.iter().map(sides).collect::<Outcome<Vec<_>>>()?[..] {
            [only] => self.restrict(&Fsa::string(&tau), only),
            several => self.compound_restrict(&tau, several),
        }
    }

    /// Restrict(τ, λ, ρ) = If-S-then-P(π*λ, τπ*) ∩ If-P-then-S(π*τ, ρπ*).
    fn restrict(&self, tau: &Fsa, Surroundings { lambda, rho }: &Surroundings) -> Outcome {
        let preceded = self.calculus.if_s_then_p(lambda, &Fsa::concat([tau, &self.star()]), &self.labels)?;
        let followed = self.calculus.if_p_then_s(&Fsa::concat([&self.star(), tau]), rho, &self.labels)?;
        self.calculus.intersect(&preceded, &followed)
    }

    /// Intro(m) ∘ [Enclosed(τ) ∩ ⋂ Leftcontext(λᵏ, <ᵏ) ∩ Rightcontext(ρᵏ, >ᵏ)] ∘ Intro(m)⁻¹.
    fn compound_restrict(&self, tau: &[Label], contexts: &[Surroundings]) -> Outcome {
        let first = self.rules.alphabet.spare();
        let m: Vec<Label> = first.onwards().take(2 * contexts.len()).collect();
        let pairs: Vec<Brackets> = m.chunks(2).map(|two| Brackets { open: two[0], close: two[1] }).collect();
        let pi = Pi { labels: [&self.labels[..], &m].concat(), ..*self };
        let mut bracketed = pi.enclosed(tau, &pairs, &m)?;
        for (pair, Surroundings { lambda, rho }) in pairs.iter().zip(contexts) {
            bracketed =
                self.calculus.intersect(&bracketed, &pi.leftcontext(&lambda.insert(&m), pair.open)?)?;
            bracketed =
                self.calculus.intersect(&bracketed, &pi.rightcontext(&rho.insert(&m), pair.close)?)?;
        }
        self.calculus.minimal(&bracketed.relabel(|label| [if label < first { label } else { EPSILON }]))
    }

    /// Matching brackets enclose every τ: some <ᵏ stands before it, and after <ᵏτ stands >ᵏ.
    ///
    /// The paper has [⋃ Restrict(τ, <ᵏ, >ᵏ)]*. That says so only of a single pair, since the star can
    /// cut a longer τ in two, and with its marks every τ is longer.
    fn enclosed(&self, tau: &[Label], pairs: &[Brackets], m: &[Label]) -> Outcome {
        // Two occurrences may overlap, and each then holds a bracket of the other.
        let inner = Fsa::string(&tau[1..tau.len() - 1]).insert(m);
        let mark = Fsa::string(&[self.rules.alphabet.mark()]);
        let tau = Fsa::concat([&mark, &inner, &mark]);
        let any_open = Fsa::concat([self.star(), Fsa::one_of(pairs.iter().map(|pair| pair.open))]);
        let opened =
            self.calculus.if_s_then_p(&any_open, &Fsa::concat([&tau, &self.star()]), &self.labels)?;
        let closed = pairs.iter().map(|pair| {
            let prefix = Fsa::concat([&self.star(), &Fsa::string(&[pair.open]), &tau]);
            let suffix = Fsa::concat([Fsa::string(&[pair.close]), self.star()]);
            self.calculus.if_p_then_s(&prefix, &suffix, &self.labels)
        });
        self.calculus.intersect_all(opened, closed)
    }

    /// Leftcontext(λ, l) = If-S-then-P(π*λₘ, lπ*).
    fn leftcontext(&self, lambda: &Fsa, bracket: Label) -> Outcome {
        self.calculus.if_s_then_p(lambda, &Fsa::concat([Fsa::string(&[bracket]), self.star()]), &self.labels)
    }

    /// Rightcontext(ρ, r) = If-P-then-S(π*r, ρₘπ*).
    fn rightcontext(&self, rho: &Fsa, bracket: Label) -> Outcome {
        self.calculus.if_p_then_s(&Fsa::concat([self.star(), Fsa::string(&[bracket])]), rho, &self.labels)
    }
}

/// Section 7.4.
impl Pi<'_> {
    /// ⋂ Coerce(τ, λᵏ, ρᵏ), where Coerce is the complement of what breaks the rule.
    fn coercion(&self, rule: &ObligatoryRule) -> Outcome {
        let violations = self.violations(rule)?;
        let mut coerced = violations.iter().map(|strings| self.calculus.complement(strings, &self.labels));
        let first = coerced.next().unwrap_or_else(|| Ok(self.star()))?;
        self.calculus.intersect_all(first, coerced)
    }

    /// The epenthetic centres of a rule and its others make a rule each.
    fn violations(&self, rule: &ObligatoryRule) -> Outcome<Vec<Fsa>> {
        let lexical_tapes = &self.rules.alphabet.lexical_tapes;
        let is_epenthetic = |centre: &Centre| {
            centre.iter().all(|tuple| lexical_tapes.iter().all(|&tape| tuple[tape] == NOTHING))
        };
        // The empty centre forbids insertions, but only between partitions: it is no string of pairs.
        let counts = |centre: &&Centre| !centre.is_empty() || !self.rules.settings.parallel;
        let (epenthetic, others): (Vec<Centre>, Vec<Centre>) =
            rule.centres.iter().filter(counts).cloned().partition(is_epenthetic);
        let mut violations = Vec::new();
        for context in &rule.contexts {
            let sides = self.sides(context, &right_context_in_word(context, self.rules, self.calculus)?);
            if rule.prohibits {
                violations.push(self.between(&self.tau(&[&epenthetic[..], &others].concat())?, &sides)?);
                continue;
            }
            if !others.is_empty() {
                violations.push(self.miswritten(&self.domain(&others)?, &others, &sides)?);
            }
            if !epenthetic.is_empty() {
                violations.push(self.without_epenthesis(&epenthetic, context.omitted, &sides)?);
            }
        }
        Ok(violations)
    }

    /// The strings of `centres`. Where there are partitions, their padding does not matter.
    fn tau(&self, centres: &[Centre]) -> Outcome {
        if self.rules.settings.parallel {
            Ok(Fsa::union(centres.iter().map(|centre| Fsa::string(&self.rules.labels_of(centre)))))
        } else {
            self.rules.in_any_padding(centres, self.calculus)
        }
    }

    /// Id(Dom(τ)) ∘ π*.
    fn domain(&self, centres: &[Centre]) -> Outcome {
        if self.rules.settings.parallel {
            Ok(self.tau(centres)?.relabel(|label| self.rules.alphabet.with_any_surface(label)))
        } else {
            self.rules.lexical_sides(centres, self.calculus)
        }
    }

    /// π*λ [Id(X) ∘ ¬τ] ρπ*, where `x` is Id(X) ∘ π*.
    fn miswritten(&self, x: &Fsa, centres: &[Centre], sides: &Surroundings) -> Outcome {
        let not_tau = self.calculus.complement(&self.tau(centres)?, &self.labels)?;
        self.between(&self.calculus.intersect(x, &not_tau)?, sides)
    }

    fn between(&self, strings: &Fsa, Surroundings { lambda, rho }: &Surroundings) -> Outcome {
        Ok(Fsa::concat([lambda, &self.rules.as_runs(strings, self.calculus)?, rho]))
    }

    /// The paper's three cases for epenthesis. EKP's Definition 2.6 always means the second.
    fn without_epenthesis(&self, centres: &[Centre], omitted: Omitted, sides: &Surroundings) -> Outcome {
        let settings = self.rules.settings;
        match omitted {
            Omitted::Left | Omitted::Right if settings.parallel => {
                self.not_adjoining(centres, omitted, sides)
            }
            // X = Dom(τ ∪ {ε:ε})
            _ if settings.parallel && !settings.epenthesis_covers_runs => {
                self.miswritten(&self.domain(centres)?.optional(), centres, sides)
            }
            // X = 0*
            _ => self.miswritten(&self.rules.lexical_sides(centres, self.calculus)?, centres, sides),
        }
    }

    /// With one context: π*λ ¬(τπ*), or ¬(π*τ) ρπ*.
    fn not_adjoining(
        &self,
        centres: &[Centre],
        omitted: Omitted,
        Surroundings { lambda, rho }: &Surroundings,
    ) -> Outcome {
        let alphabet = &self.rules.alphabet;
        let no_pairs: Vec<Label> = alphabet.boundary().until(alphabet.spare()).collect();
        let tau = self.tau(centres)?.insert(&no_pairs);
        let lacking = |side, with_tau: [&Fsa; 2]| {
            self.calculus.intersect(side, &self.calculus.complement(&Fsa::concat(with_tau), &self.labels)?)
        };
        let mark = Fsa::string(&[alphabet.mark()]);
        Ok(match omitted {
            Omitted::Left => Fsa::concat([&lacking(lambda, [&self.star(), &tau])?, &mark, rho]),
            _ => Fsa::concat([lambda, &mark, &lacking(rho, [&tau, &self.star()])?]),
        })
    }
}
