//! Resolving the names in an expression: symbols, classes, definitions, properties and variables.

use std::cell::Cell;

use indexmap::IndexMap;

use super::binding::Binding;
use crate::grammar::statements::declarations::choice;
use crate::grammar::{CLOSE, Features, NOTHING, OPEN, Pattern, Symbol, Vocabulary};
use crate::limits::{Limit, Limits};
use crate::syntax::{Expr, Members, Name, Node, Sign, Statement};
use crate::text::{Report, Span, unknown};

/// A pattern may have this many nodes for each case that the limit allows a rule.
const NODES_PER_CASE: usize = 50;
/// Levels of the tree that one level of brackets can add.
const NODES_PER_LEVEL: usize = 3;
const DEEPEST: usize = 600;

/// Where an expression stands, which decides what it may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    /// One tape in a partition rule.
    Tape,
    /// Whole tuples in a partition rule.
    Tuples,
    /// A context or constraint of a rewrite rule.
    Around,
    /// One side of a rewrite rule's arrow.
    Side,
    /// A rewrite rule's centre, written as pairs.
    Transducer,
    /// As `Transducer`, with `OPEN` and `CLOSE`.
    Worsener,
    /// One side of a pair in a worsener.
    Markup,
}

/// For each symbol, counted from 1, whether it has the property; `None` if unspecified.
pub type Property = Vec<Option<bool>>;

pub struct Scope<'a> {
    pub vocabulary: &'a Vocabulary,
    /// The features as they are after the lexica of each grammar file. A value that is written without
    /// its feature's name is looked for in the earliest first, so that no later lexicon can make it ambiguous.
    pub earlier_features: &'a [Features],
    pub report: &'a Report<'a>,
    pub limits: &'a Limits,
    pub alphabet: Vec<Symbol>,
    pub properties: IndexMap<&'a str, Property>,
    classes: IndexMap<&'a str, Vec<Symbol>>,
    definitions: IndexMap<&'a str, &'a Expr>,
    /// Nodes made for the present rule.
    nodes: Cell<usize>,
    depth: Cell<usize>,
}

impl<'a> Scope<'a> {
    pub fn new(
        statements: &'a [Statement],
        vocabulary: &'a Vocabulary,
        earlier_features: &'a [Features],
        limits: &'a Limits,
        report: &'a Report<'a>,
    ) -> Self {
        let mut scope = Self {
            vocabulary,
            earlier_features,
            report,
            limits,
            alphabet: vocabulary.symbols.all(),
            properties: IndexMap::new(),
            classes: IndexMap::new(),
            definitions: IndexMap::new(),
            nodes: Cell::new(0),
            depth: Cell::new(0),
        };
        for statement in statements {
            scope.start_rule();
            match statement {
                Statement::Class(name, members) if scope.is_free(name) => {
                    let symbols = scope.extended_class(name, members, statements);
                    scope.classes.insert(&name.value, symbols);
                }
                Statement::Extend(name, _) if scope.class(&name.value).is_none() => {
                    report.error(name.span, unknown("class", &name.value, scope.classes.keys().copied()));
                }
                Statement::Define(name, body) if scope.is_free(name) => {
                    // One with a mistake is kept as empty, so that it cannot refer to itself.
                    let is_sound = scope.check_names(body);
                    match is_sound {
                        true => scope.definitions.insert(&name.value, body).map(drop),
                        false => scope.classes.insert(&name.value, Vec::new()).map(drop),
                    };
                }
                Statement::Property { name, plus, minus } => scope.declare_property(name, plus, minus),
                _ => {}
            }
        }
        scope
    }

    /// Members that `+=` adds count from the start, so the classes made of this one have them too.
    fn extended_class(&self, name: &Name, members: &Members, statements: &[Statement]) -> Vec<Symbol> {
        let mut symbols = indexmap::IndexSet::<Symbol>::from_iter(self.symbol_list(members));
        for statement in statements {
            if let Statement::Extend(extended, more) = statement
                && extended.value == name.value
            {
                symbols.extend(self.symbol_list(more));
            }
        }
        symbols.into_iter().collect()
    }

    pub fn start_rule(&self) {
        self.nodes.set(0);
    }

    /// Reports a name that would hide another.
    pub fn is_free(&self, name: &Name) -> bool {
        let is_taken = self.names().any(|known| known == name.value);
        if is_taken {
            let advice = if self.classes.contains_key(&*name.value) {
                "; `+=` adds members to a class, and `replace class` gives it others"
            } else if self.definitions.contains_key(&*name.value) {
                "; `replace define` gives it another meaning"
            } else {
                ""
            };
            let cause = format!("`{}` already names a symbol, class or definition{advice}", name.value);
            self.report.error(name.span, cause);
        }
        !is_taken
    }

    pub fn class(&self, name: &str) -> Option<&[Symbol]> {
        self.classes.get(name).map(Vec::as_slice)
    }

    pub fn definition(&self, name: &str) -> Option<&'a Expr> {
        self.definitions.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.classes.keys().chain(self.definitions.keys()).copied().chain(self.vocabulary.symbols.names())
    }

    /// The strings of one tape that the definition, class or symbol with this name stands for.
    pub fn defined_strings(&self, name: &Name) -> Option<Pattern> {
        self.start_rule();
        self.named(name.value.trim(), name.span, &Binding::default(), Site::Side)
    }

    /// The members of a list in order, each a string of symbols.
    pub fn members(&self, members: &Members) -> Vec<Vec<Symbol>> {
        let strings = |list: &[Expr]| -> Vec<Vec<Symbol>> {
            list.iter().filter_map(|one| self.member(one)).flatten().collect()
        };
        let mut included = strings(&members.included);
        let excluded = strings(&members.excluded);
        if let (Some(before), Some(after)) = (members.included.last(), members.excluded.first())
            && before.span.end + 1 == after.span.start
            && excluded.first().is_some_and(|first| !included.contains(first))
        {
            let advice = "`-` takes members away here, and this one was not listed; only `symbols` and `fold` take ranges";
            self.report.warn(before.span.to(after.span), advice);
        }
        included.retain(|member| !excluded.contains(member));
        included
    }

    pub fn symbol_list(&self, members: &Members) -> Vec<Symbol> {
        let all = self.members(members);
        if all.iter().any(|member| member.len() != 1) {
            self.report.error(members.included[0].span, "each member of this list must be one symbol");
        }
        all.concat().into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect()
    }

    fn member(&self, expr: &Expr) -> Option<Vec<Vec<Symbol>>> {
        if let Node::Text(text) = &expr.value {
            return Some(vec![self.text(text, expr.span)?]);
        }
        let set = self.set(expr, &Binding::default(), Site::Side)?;
        self.spend(set.len(), expr.span)?;
        Some(set.into_iter().map(|symbol| if symbol == NOTHING { vec![] } else { vec![symbol] }).collect())
    }

    pub fn set(&self, expr: &Expr, binding: &Binding, site: Site) -> Option<Vec<Symbol>> {
        let set = self.pattern(expr, binding, site)?.as_set(&self.alphabet);
        set.or_else(|| self.report.fail(expr.span, "expected one symbol, `0` or a class here"))
    }

    fn text(&self, text: &str, span: Span) -> Option<Vec<Symbol>> {
        self.report.accept(span, self.vocabulary.symbols.read(text))
    }

    pub fn pattern(&self, expr: &Expr, binding: &Binding, site: Site) -> Option<Pattern> {
        self.spend(1, expr.span)?;
        if self.depth.get() > self.limits.nesting.saturating_mul(NODES_PER_LEVEL).min(DEEPEST) {
            let limit = Limit::Nesting(self.limits.nesting);
            self.report.past_raisable_limit(expr.span, limit, "definitions nest too deeply here");
            return None;
        }
        self.depth.set(self.depth.get() + 1);
        let pattern = self.node(expr, binding, site);
        self.depth.set(self.depth.get() - 1);
        pattern
    }

    /// Counts work done for the present rule. Only the step that passes the limit reports it.
    pub fn spend(&self, nodes: usize, span: Span) -> Option<()> {
        let spent = self.nodes.get();
        let limit = self.limits.expansion.saturating_mul(NODES_PER_CASE);
        self.nodes.set(spent.saturating_add(nodes));
        match self.nodes.get() > limit {
            true if spent > limit => None,
            true => self.too_many(span),
            false => Some(()),
        }
    }

    pub fn too_many<T>(&self, span: Span) -> Option<T> {
        let limit = self.limits.expansion;
        self.report.past_raisable_limit(
            span,
            Limit::Expansion(limit),
            &format!("this expands to more than {limit} cases"),
        );
        None
    }

    fn node(&self, expr: &Expr, binding: &Binding, site: Site) -> Option<Pattern> {
        let one = |inner: &Expr| self.pattern(inner, binding, site);
        // All parts are resolved before any failure counts, so that each is reported.
        let all = |parts: &[Expr]| {
            parts.iter().map(one).collect::<Vec<_>>().into_iter().collect::<Option<Vec<_>>>()
        };
        let fail = |message: &str| self.report.fail(expr.span, message);
        let has_pairs = matches!(site, Site::Transducer | Site::Worsener);
        Some(match &expr.value {
            Node::Name(name) => return self.named(name, expr.span, binding, site),
            Node::Text(text) => {
                self.lifted(Pattern::string(&self.text(text, expr.span)?), expr.span, site)?
            }
            Node::Matrix(specifications) => {
                let wanted = self.matrix(specifications, binding)?;
                let fits =
                    |&symbol: &Symbol| wanted.iter().all(|&(p, value)| self.properties[p][symbol] == value);
                self.lifted(
                    Pattern::Symbols(self.alphabet.iter().copied().filter(fits).collect()),
                    expr.span,
                    site,
                )?
            }
            Node::Empty => Pattern::EMPTY,
            Node::Any => Pattern::Any,
            Node::MorphemeBoundary if matches!(site, Site::Tape | Site::Tuples | Site::Around) => {
                Pattern::MorphemeBoundary
            }
            Node::MorphemeBoundary => return fail("`+` can only stand in a context"),
            Node::WordBoundary if matches!(site, Site::Tape | Site::Tuples | Site::Around) => {
                Pattern::WordBoundary
            }
            Node::WordBoundary => return fail("`#` can only stand in a context"),
            Node::Tuple(elements) if site == Site::Tuples => self.tuple(elements, expr.span, binding)?,
            Node::Tuple(elements) if has_pairs && elements.len() == 2 => {
                let side = if site == Site::Worsener { Site::Markup } else { Site::Side };
                let [input, output] = [0, 1].map(|at| self.pattern(&elements[at], binding, side));
                input?.cross(output?)
            }
            Node::Tuple(_) if has_pairs => {
                return fail("a pair in a rewrite rule has 2 elements, input:output");
            }
            Node::Tuple(_) => return fail("a tuple cannot stand here, where one tape is described"),
            Node::Tapes(_) => {
                return fail("`<…>` is a whole centre, or a whole side of a context, in a partition rule");
            }
            Node::Sequence(parts) => Pattern::Sequence(all(parts)?),
            Node::Union(parts) => Pattern::Union(all(parts)?),
            Node::Intersection(_) | Node::Difference(_) | Node::Complement(_) if has_pairs => {
                return self.node(
                    expr,
                    binding,
                    if site == Site::Worsener { Site::Markup } else { Site::Side },
                );
            }
            Node::Intersection(parts) => Pattern::Intersection(all(parts)?),
            Node::Difference(parts) => {
                let mut parts = all(parts)?;
                Pattern::Difference(Box::new(parts.remove(0)), Box::new(Pattern::Union(parts)))
            }
            Node::Complement(inner) => {
                Pattern::Difference(Box::new(Pattern::any_string()), Box::new(one(inner)?))
            }
            Node::Star(inner) => Pattern::Star(Box::new(one(inner)?)),
            Node::Plus(inner) => Pattern::Sequence(vec![one(inner)?, Pattern::Star(Box::new(one(inner)?))]),
            Node::Optional(inner) => Pattern::Union(vec![one(inner)?, Pattern::EMPTY]),
        })
    }

    fn named(&self, name: &str, span: Span, binding: &Binding, site: Site) -> Option<Pattern> {
        let in_worsener = matches!(site, Site::Worsener | Site::Markup);
        let pattern = if let Some(symbols) = binding.value(name) {
            Pattern::string(symbols)
        } else if let Some(symbols) = self.class(name) {
            self.spend(symbols.len() / NODES_PER_CASE, span)?;
            Pattern::Symbols(symbols.to_vec())
        } else if let Some(body) = self.definition(name) {
            return self.pattern(body, &Binding::default(), site);
        } else if in_worsener && matches!(name, "OPEN" | "CLOSE") {
            Pattern::string(&[if name == "OPEN" { OPEN } else { CLOSE }])
        } else {
            Pattern::string(&[self.symbol(name, span, binding)?])
        };
        self.lifted(pattern, span, site)
    }

    fn symbol(&self, name: &str, span: Span, binding: &Binding) -> Option<Symbol> {
        let symbols = &self.vocabulary.symbols;
        symbols.find(name).or_else(|| {
            let mut message = unknown("symbol or class", name, self.names().chain(binding.names()));
            if symbols.read(name).is_ok() {
                message += &format!("; for a run of symbols, write \"{name}\"");
            }
            self.report.fail(span, message)
        })
    }

    /// Among tuples, a symbol alone is the pair of it with itself.
    fn lifted(&self, pattern: Pattern, span: Span, site: Site) -> Option<Pattern> {
        let identity = |&symbol: &Symbol| Pattern::Tuple(vec![Some(vec![symbol]); 2]);
        match pattern {
            _ if site != Site::Tuples => Some(pattern),
            Pattern::Sequence(parts) => parts
                .into_iter()
                .map(|part| self.lifted(part, span, site))
                .collect::<Option<_>>()
                .map(Pattern::Sequence),
            Pattern::Symbols(symbols) if self.vocabulary.tuple_widths.contains(&2) => {
                Some(Pattern::Union(symbols.iter().map(identity).collect()))
            }
            _ => self.wrong_width(1, span),
        }
    }

    fn tuple(&self, elements: &[Expr], span: Span, binding: &Binding) -> Option<Pattern> {
        let element = |expr: &Expr| match expr.value {
            Node::Any => Some(None),
            _ => self.set(expr, binding, Site::Side).map(Some),
        };
        let resolved: Vec<_> = elements.iter().map(element).collect();
        if !self.vocabulary.tuple_widths.contains(&elements.len()) {
            return self.wrong_width(elements.len(), span);
        }
        resolved.into_iter().collect::<Option<_>>().map(Pattern::Tuple)
    }

    pub fn wrong_width<T>(&self, width: usize, span: Span) -> Option<T> {
        let names: Vec<&str> = self.vocabulary.tape_names().collect();
        let count = names.len();
        let order = names.join(":");
        self.report.fail(span, format!("this tuple has width {width}, but there are {count} tapes, {order}"))
    }

    /// Each property of a matrix, with the value that it must have.
    pub fn matrix(
        &self,
        specifications: &[(Sign, Name)],
        binding: &Binding,
    ) -> Option<Vec<(usize, Option<bool>)>> {
        let resolve = |(sign, name): &(Sign, Name)| {
            let value = match *sign {
                Sign::Plus | Sign::Minus => Some(*sign == Sign::Plus),
                Sign::Unspecified => None,
                Sign::Variable { letter, negated } => {
                    let unbound =
                        || self.report.fail(name.span, format!("`{letter}` can only stand in a rule itself"));
                    Some(binding.sign(letter).or_else(unbound)? != negated)
                }
            };
            Some((choice("property", name, self.properties.keys().copied(), self.report)?, value))
        };
        specifications.iter().map(resolve).collect()
    }

    fn declare_property(&mut self, name: &'a Name, plus: &[Expr], minus: &[Expr]) {
        let mut values = vec![None; self.alphabet.len() + 1];
        for (expr, value) in plus.iter().map(|e| (e, true)).chain(minus.iter().map(|e| (e, false))) {
            for symbol in self.member(expr).into_iter().flatten().flatten() {
                if values[symbol].replace(value) == Some(!value) {
                    let symbol = &self.vocabulary.symbols.get(symbol).name;
                    self.report.error(expr.span, format!("`{symbol}` is both +{0} and -{0}", name.value));
                }
            }
        }
        if self.properties.insert(&name.value, values).is_some() {
            self.report.error(name.span, "this property is declared already");
        }
    }

    /// A definition is resolved where it is used, but its names are checked even if it never is.
    fn check_names(&self, body: &Expr) -> bool {
        let mut is_sound = true;
        body.visit(&mut |expr| {
            is_sound &= match &expr.value {
                Node::Name(name) if self.names().any(|known| known == name) => true,
                Node::Name(name) => self.symbol(name, expr.span, &Binding::default()).is_some(),
                Node::Text(text) => self.text(text, expr.span).is_some(),
                Node::Matrix(specifications) => self.matrix(specifications, &Binding::default()).is_some(),
                Node::Tuple(elements)
                    if elements.len() != 2 && !self.vocabulary.tuple_widths.contains(&elements.len()) =>
                {
                    self.wrong_width::<()>(elements.len(), expr.span).is_some()
                }
                Node::Tapes(fields) => (fields.iter().filter_map(|(name, _)| name.as_ref()))
                    .all(|name| choice("tape", name, self.vocabulary.tape_names(), self.report).is_some()),
                _ => true,
            };
        });
        is_sound
    }
}
