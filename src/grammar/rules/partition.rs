//! Partition rules. Kiraz's tuples and EKP's per-tape strings both become padded centres.

use super::binding::Binding;
use super::scope::{Scope, Site};
use super::variables::Variables;
use crate::grammar::statements::declarations::choice;
use crate::grammar::{Arrow, FeatureSet, Lexicon, NOTHING, Pattern, Symbol};
use crate::syntax::{self, Expr, Name, Node, Term};
use crate::text::Span;

/// One symbol or [`NOTHING`] for each tape.
pub type Tuple = Vec<Symbol>;
/// A same-length string of tuples, none of them all [`NOTHING`].
pub type Centre = Vec<Tuple>;
/// One unpadded string for each tape.
pub type Strings = Vec<Vec<Symbol>>;

/// One correspondence of a rule under one binding.
#[derive(Clone, Debug)]
pub struct Case {
    /// `None` for what the compiler adds: irregular stems, and the identity of a rewrite grammar.
    pub rule: Option<usize>,
    pub centres: Vec<Centre>,
    pub arrow: Arrow,
    pub contexts: Vec<Context>,
    /// Where the left and the right side of each context stand, if the grammar has them.
    pub written_sides: Vec<[Span; 2]>,
}

/// A side holds when all its views do.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Context {
    pub left: Vec<View>,
    pub right: Vec<View>,
    /// As written there is at most one. Where two contexts are joined, all must hold.
    pub conditions: Vec<Condition>,
}

/// A pattern over one tape, or with `tape: None` over whole tuples.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct View {
    pub tape: Option<usize>,
    pub pattern: Pattern,
}

/// What a rule asks of the morpheme that holds its centre.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    pub features: FeatureSet,
    /// Lists of sublexica, and for each whether the morpheme must be from one of them or from none.
    pub sublexica: Vec<(Vec<usize>, bool)>,
}

impl Condition {
    pub fn admits(&self, sublexica: &[usize]) -> bool {
        self.sublexica
            .iter()
            .all(|(listed, wanted)| listed.iter().any(|one| sublexica.contains(one)) == *wanted)
    }
}

impl Case {
    pub fn licenses(&self) -> bool {
        matches!(self.arrow, Arrow::Allows | Arrow::Both)
    }

    pub fn coerces(&self) -> bool {
        self.arrow != Arrow::Allows
    }

    /// A rule that allows `centres` anywhere.
    pub fn free(centres: Vec<Centre>) -> Self {
        Self {
            rule: None,
            centres,
            arrow: Arrow::Allows,
            contexts: vec![Context::default()],
            written_sides: Vec::new(),
        }
    }
}

pub fn strings_of<'a>(tuples: impl IntoIterator<Item = &'a Tuple> + Clone, tapes: usize) -> Strings {
    let on =
        |tape: usize| tuples.clone().into_iter().map(|tuple| tuple[tape]).filter(|&s| s != NOTHING).collect();
    (0..tapes).map(on).collect()
}

/// EKP, equation 1: zeros on the right make the strings equally long.
pub fn padded(strings: &[Vec<Symbol>]) -> Centre {
    let length = strings.iter().map(Vec::len).max().unwrap_or(0);
    (0..length)
        .map(|at| strings.iter().map(|string| string.get(at).copied().unwrap_or(NOTHING)).collect())
        .collect()
}

/// Every way to take one item from each list.
fn choices<T: Clone>(lists: &[Vec<T>], span: Span, scope: &Scope) -> Option<Vec<Vec<T>>> {
    lists.iter().try_fold(vec![Vec::new()], |all, list| {
        if all.len().saturating_mul(list.len()) > scope.limits.expansion {
            return scope.too_many(span);
        }
        scope.spend(all.len() * list.len(), span)?;
        let longer = |start: &Vec<T>, item: &T| [&start[..], std::slice::from_ref(item)].concat();
        Some(all.iter().flat_map(|start| list.iter().map(move |item| longer(start, item))).collect())
    })
}

/// How an expression describes the tapes.
enum Description {
    /// `<…>`, or a name for one: a pattern for each tape.
    PerTape(Vec<View>),
    /// One pattern over whole tuples.
    OfTuples,
}

impl Scope<'_> {
    pub fn cases(&self, index: usize, rule: &syntax::Rule, lexicon: Option<&Lexicon>) -> Vec<Case> {
        self.start_rule();
        let variables = Variables::new(&rule.variables, self);
        let mut cases = Vec::new();
        for syntax::Correspondence { centre, arrow, contexts } in &rule.correspondences {
            let conditions: Vec<_> =
                contexts.iter().map(|context| self.condition(&context.condition, lexicon)).collect();
            for binding in variables.bindings(&[centre], contexts, rule.name.span, self) {
                let resolve = |(context, condition): (&syntax::Context, &Option<Condition>)| Context {
                    left: self.views(&context.left, &binding).unwrap_or_default(),
                    right: self.views(&context.right, &binding).unwrap_or_default(),
                    conditions: condition.iter().cloned().collect(),
                };
                let written_sides =
                    contexts.iter().map(|context| [context.left.span, context.right.span]).collect();
                let contexts = contexts.iter().zip(&conditions).map(resolve).collect();
                let centres = self.centres(centre, &binding).unwrap_or_default();
                cases.push(Case { rule: Some(index), centres, arrow: *arrow, contexts, written_sides });
            }
        }
        cases
    }

    /// `None` if an error was reported.
    fn description(&self, expr: &Expr, binding: &Binding) -> Option<Description> {
        let mut expr = expr;
        while let Some(body) = if let Node::Name(name) = &expr.value { self.definition(name) } else { None } {
            expr = body;
        }
        let Node::Tapes(fields) = &expr.value else { return Some(Description::OfTuples) };
        if fields.iter().any(|(name, _)| name.is_none())
            && !self.vocabulary.tuple_widths.contains(&fields.len())
        {
            return self.wrong_width(fields.len(), expr.span);
        }
        let mut seen = Vec::new();
        let view = |(position, (name, inner)): (usize, &(Option<Name>, Expr))| {
            let pattern = self.pattern(inner, binding, Site::Tape);
            let named = |name| choice("tape", name, self.vocabulary.tape_names(), self.report);
            let tape = name.as_ref().map_or(Some(position), named)?;
            if seen.contains(&tape) {
                return self.report.fail(inner.span, "this tape is described already");
            }
            seen.push(tape);
            Some(View { tape: Some(tape), pattern: pattern? })
        };
        // Every field is looked at, so that all errors are reported.
        let views: Vec<Option<View>> = fields.iter().enumerate().map(view).collect();
        views.into_iter().collect::<Option<_>>().map(Description::PerTape)
    }

    fn views(&self, expr: &Expr, binding: &Binding) -> Option<Vec<View>> {
        let mut views = match self.description(expr, binding)? {
            Description::PerTape(views) => views,
            Description::OfTuples => {
                vec![View { tape: None, pattern: self.pattern(expr, binding, Site::Tuples)? }]
            }
        };
        views.retain(|view| view.pattern != Pattern::EMPTY);
        Some(views)
    }

    fn centres(&self, expr: &Expr, binding: &Binding) -> Option<Vec<Centre>> {
        let mut centres = match self.description(expr, binding)? {
            Description::PerTape(views) => {
                let mut tapes = vec![vec![Vec::new()]; self.vocabulary.tapes.len()];
                for view in views {
                    tapes[view.tape?] =
                        self.finite(&view.pattern, expr.span)?.into_iter().map(|s| s.concat()).collect();
                }
                choices(&tapes, expr.span, self)?.iter().map(|strings| padded(strings)).collect()
            }
            Description::OfTuples => self.finite(&self.pattern(expr, binding, Site::Tuples)?, expr.span)?,
        };
        for centre in &mut centres {
            centre.retain(|tuple| tuple.iter().any(|&symbol| symbol != NOTHING));
            centre.iter_mut().for_each(|tuple| tuple.resize(self.vocabulary.tapes.len(), NOTHING));
        }
        centres.sort();
        centres.dedup();
        Some(centres)
    }

    /// The strings of a finite pattern. A symbol counts as a tuple of width one.
    fn finite(&self, pattern: &Pattern, span: Span) -> Option<Vec<Centre>> {
        let parts = || pattern.parts().iter().map(|part| self.finite(part, span)).collect::<Option<Vec<_>>>();
        let unbounded = || {
            self.report
                .fail(span, "a centre is a finite choice of strings, without `.`, `*`, `+`, `~` or `#`")
        };
        match pattern {
            Pattern::Tuple(elements) => match elements.iter().cloned().collect::<Option<Vec<_>>>() {
                Some(sets) => {
                    Some(choices(&sets, span, self)?.into_iter().map(|tuple| vec![tuple]).collect())
                }
                None => unbounded(),
            },
            Pattern::Symbols(symbols) => Some(symbols.iter().map(|&symbol| vec![vec![symbol]]).collect()),
            Pattern::Sequence(_) => {
                Some(choices(&parts()?, span, self)?.iter().map(|pieces| pieces.concat()).collect())
            }
            Pattern::Union(_) => Some(parts()?.concat()),
            Pattern::Intersection(_) | Pattern::Difference(..) => {
                parts()?.into_iter().reduce(|mut kept, other| {
                    kept.retain(|centre| {
                        other.contains(centre) == matches!(pattern, Pattern::Intersection(_))
                    });
                    kept
                })
            }
            _ => unbounded(),
        }
    }

    pub fn condition(&self, terms: &[Term], lexicon: Option<&Lexicon>) -> Option<Condition> {
        let features = &self.vocabulary.features;
        let mut condition = Condition { features: features.anything(), sublexica: Vec::new() };
        for term in terms {
            if term.name.as_ref().is_some_and(|name| name.value == "sublexicon") {
                let known =
                    lexicon.iter().flat_map(|lexicon| &lexicon.sublexica).map(|one| one.name.as_str());
                let names = term
                    .values
                    .value
                    .split('|')
                    .map(|name| Name { value: name.into(), span: term.values.span });
                let listed = names.filter_map(|name| choice("sublexicon", &name, known.clone(), self.report));
                condition.sublexica.push((listed.collect(), !term.negated));
            } else if let Some(feature) = self.feature_of(term) {
                let mask = features.mask(feature, &term.values.value, term.negated);
                condition.features.0[feature] &=
                    self.report.accept(term.values.span, mask).unwrap_or(u128::MAX);
            }
        }
        (!terms.is_empty()).then_some(condition)
    }

    pub fn feature_of(&self, term: &Term) -> Option<usize> {
        match &term.name {
            Some(name) => choice("feature", name, self.vocabulary.features.names(), self.report),
            None => {
                let values = &term.values.value;
                let earliest =
                    self.earlier_features.iter().find_map(|features| features.owner_of(values).ok());
                earliest.or_else(|| {
                    self.report.accept(term.values.span, self.vocabulary.features.owner_of(values))
                })
            }
        }
    }
}
