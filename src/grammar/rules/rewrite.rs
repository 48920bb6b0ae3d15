//! Rewrite rules. Variables, contexts and feature matrices all expand to the parts of one batch.

use rustc_hash::FxHashMap;

use super::binding::Binding;
use super::scope::{Scope, Site};
use super::variables::Variables;
use crate::grammar::statements::declarations::choice;
use crate::grammar::{BOUNDARY, FeatureSet, NOTHING, OPEN, Pattern, Symbol};
use crate::syntax::{self, Change, Expr, Name, Node, Sign};
use crate::text::Span;

/// Each part needs auxiliary symbols of its own.
const MOST_PARTS: usize = 4000;
const MOST_PERMUTATIONS: usize = 20;

#[derive(Clone, Debug)]
pub struct Rewrite {
    pub name: Name,
    pub parts: Vec<Part>,
    /// Where each side of a context first stands in the grammar.
    pub written_sides: FxHashMap<Pattern, Span>,
    pub direction: Direction,
    pub optional: bool,
    /// No insertion directly follows another.
    pub once: bool,
    /// An application never overlaps a match that starts earlier and is left alone.
    pub leftmost: bool,
    pub length: Option<Length>,
    /// In order of rank.
    pub constraints: Vec<Constraint>,
    pub block: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    /// A relation: a symbol outside a [`Pattern::Cross`] stays as it is.
    pub centre: Pattern,
    pub left: Pattern,
    pub right: Pattern,
    /// The words that it applies in, if not all.
    pub condition: Option<FeatureSet>,
}

impl Rewrite {
    pub fn conditions(&self) -> impl Iterator<Item = &FeatureSet> {
        self.parts.iter().filter_map(|part| part.condition.as_ref())
    }

    /// The rule as it is in a word, where `holds` tells which conditions do. `None` if nothing is left of it.
    pub fn in_word(&self, holds: impl Fn(&FeatureSet) -> bool) -> Option<Self> {
        let mut rule = self.clone();
        rule.parts.retain(|part| part.condition.as_ref().is_none_or(&holds));
        (!rule.parts.is_empty()).then_some(rule)
    }

    pub fn names_boundary(&self) -> bool {
        self.parts.iter().any(|part| part.left.names_boundary() || part.right.names_boundary())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    LeftToRight,
    RightToLeft,
    Simultaneous,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Longest,
    Shortest,
}

#[derive(Clone, Debug)]
pub enum Constraint {
    /// The output holds a match.
    Require(Pattern),
    Forbid(Pattern),
    /// Of the candidates for one input, those with the fewest offences stay.
    Avoid {
        offence: Offence,
        permutations: usize,
    },
    /// A candidate goes if this turns another's bracketed input into its own.
    Worsen(Pattern),
}

#[derive(Clone, Debug)]
pub enum Offence {
    Output(Pattern),
    Change,
    RepeatedInsertion,
}

const MODES: [&str; 11] = [
    "left-to-right",
    "right-to-left",
    "simultaneous",
    "obligatory",
    "optional",
    "longest",
    "shortest",
    "once",
    "leftmost",
    "rightmost",
    "block",
];

impl Scope<'_> {
    pub fn rewrite(&self, written: &syntax::Rewrite) -> Rewrite {
        self.start_rule();
        let variables = Variables::new(&written.variables, self);
        let mut parts = indexmap::IndexSet::new();
        let mut written_sides = FxHashMap::default();
        for change in &written.changes {
            let conditions: Vec<_> =
                change.contexts.iter().map(|context| self.word_condition(&context.condition)).collect();
            let sides: Vec<&Expr> = std::iter::once(&change.from).chain(&change.to).collect();
            for binding in variables.bindings(&sides, &change.contexts, written.name.span, self) {
                let centre = self.change(change, &binding).unwrap_or(Pattern::EMPTY);
                let mut side = |expr: &Expr| {
                    let pattern = self.pattern(expr, &binding, Site::Around).unwrap_or(Pattern::EMPTY);
                    written_sides.entry(pattern.clone()).or_insert(expr.span);
                    pattern
                };
                for (context, condition) in change.contexts.iter().zip(&conditions) {
                    parts.insert(Part {
                        centre: centre.clone(),
                        left: side(&context.left),
                        right: side(&context.right),
                        condition: condition.clone(),
                    });
                }
                if change.contexts.is_empty() {
                    parts.insert(Part {
                        centre,
                        left: Pattern::EMPTY,
                        right: Pattern::EMPTY,
                        condition: None,
                    });
                }
            }
        }
        let mut rule = Rewrite {
            name: written.name.clone(),
            parts: merged(parts),
            written_sides,
            direction: Direction::LeftToRight,
            optional: false,
            once: false,
            leftmost: false,
            length: None,
            constraints: written
                .constraints
                .iter()
                .filter_map(|one| self.constraint(one, &written.name))
                .collect(),
            block: None,
        };
        if rule.parts.len() > MOST_PARTS {
            self.report.past_limit::<()>(
                written.name.span,
                format!("a rewrite rule has at most {MOST_PARTS} contexts"),
            );
        }
        self.set_modes(&mut rule, &written.modes);
        rule
    }

    /// An application can span morphemes, so its condition is about the whole word.
    fn word_condition(&self, terms: &[syntax::Term]) -> Option<FeatureSet> {
        let mut names = terms.iter().filter_map(|term| term.name.as_ref());
        if let Some(name) = names.find(|name| name.value == "sublexicon") {
            return self
                .report
                .fail(name.span, "a rewrite rule sees the word's features and `+`, but no sublexicon");
        }
        self.condition(terms, None).map(|condition| condition.features)
    }

    fn set_modes(&self, rule: &mut Rewrite, modes: &[syntax::Term]) {
        let mut given: Vec<(usize, &Name)> = Vec::new();
        for term in modes {
            let word = term.name.as_ref().unwrap_or(&term.values);
            let Some(mode) = choice("mode", word, MODES.into_iter(), self.report) else { continue };
            let group = [0, 0, 0, 1, 1, 2, 2, 3, 4, 4, 5][mode];
            if let Some((_, earlier)) = given.iter().find(|(known, _)| *known == group) {
                self.report.error(word.span, format!("this cannot go with `{}`", earlier.value));
            } else if term.name.is_some() != (MODES[mode] == "block") {
                self.report.error(word.span, "only a block has a name, as in `block=NAME`");
            }
            given.push((group, word));
            match MODES[mode] {
                "right-to-left" => rule.direction = Direction::RightToLeft,
                "simultaneous" => (rule.direction, rule.once) = (Direction::Simultaneous, true),
                "optional" => rule.optional = true,
                "longest" => rule.length = Some(Length::Longest),
                "shortest" => rule.length = Some(Length::Shortest),
                "once" => rule.once = true,
                "leftmost" | "rightmost" => rule.leftmost = true,
                "block" => rule.block = Some(term.values.value.clone()),
                _ => {}
            }
        }
        if let Some((_, word)) = given.iter().find(|(group, _)| *group == 4)
            && word.value.eq_ignore_ascii_case("rightmost") != (rule.direction == Direction::RightToLeft)
        {
            self.report.error(
                word.span,
                "`rightmost` goes with `right-to-left`, and `leftmost` with the other directions",
            );
        }
    }

    fn change(&self, change: &Change, binding: &Binding) -> Option<Pattern> {
        let Some(to) = &change.to else {
            let centre = self.pattern(&change.from, binding, Site::Transducer)?;
            return match centre.contains(&|part| matches!(part, Pattern::Cross(..))) {
                true => Some(centre),
                false => self
                    .report
                    .fail(change.from.span, "expected `->` after this, or pairs such as `a:b` in it"),
            };
        };
        if let Node::Matrix(specifications) = &to.value {
            return self.changed_properties(&change.from, specifications, binding);
        }
        let [from, to] = [&change.from, to].map(|side| self.pattern(side, binding, Site::Side));
        Some(from?.cross(to?))
    }

    /// Kaplan and Kay, section 5.6: what the output matrix does not mention is carried over.
    fn changed_properties(
        &self,
        from: &Expr,
        specifications: &[(Sign, Name)],
        binding: &Binding,
    ) -> Option<Pattern> {
        let changes = self.matrix(specifications, binding)?;
        let matrix_of = |symbol: Symbol| self.properties.values().map(move |property| property[symbol]);
        let name = |symbol: Symbol| &self.vocabulary.symbols.get(symbol).name;
        let changed = |symbol: Symbol| {
            let mut wanted: Vec<_> = matrix_of(symbol).collect();
            changes.iter().for_each(|&(property, value)| wanted[property] = value);
            self.spend(self.alphabet.len() / 10, from.span)?;
            let fitting: Vec<Symbol> =
                self.alphabet.iter().copied().filter(|&s| matrix_of(s).eq(wanted.iter().copied())).collect();
            let result = match fitting[..] {
                _ if fitting.contains(&symbol) => Ok(symbol),
                [only] => Ok(only),
                [] => Err(format!("no symbol is like `{}` but for the changed properties", name(symbol))),
                [a, b, ..] => Err(format!(
                    "`{}` could become `{}` or `{}`, which no property tells apart",
                    name(symbol),
                    name(a),
                    name(b)
                )),
            };
            Some(Pattern::string(&[symbol]).cross(Pattern::string(&[self.report.accept(from.span, result)?])))
        };
        let inputs = self.set(from, binding, Site::Side)?;
        if inputs.contains(&NOTHING) {
            return self.report.fail(from.span, "a matrix changes a symbol, and cannot insert one");
        }
        inputs.into_iter().map(changed).collect::<Option<_>>().map(Pattern::Union)
    }

    fn constraint(&self, written: &syntax::Constraint, rule: &Name) -> Option<Constraint> {
        let pattern = |expr: &Expr, site| {
            let pattern = self.pattern(expr, &Binding::default(), site)?;
            if pattern.names_boundary() {
                return self
                    .report
                    .fail(expr.span, "a constraint looks across morpheme boundaries, and cannot name one");
            }
            Some(pattern)
        };
        Some(match written {
            syntax::Constraint::Require(expr) => Constraint::Require(pattern(expr, Site::Around)?),
            syntax::Constraint::Forbid(expr) => Constraint::Forbid(pattern(expr, Site::Around)?),
            syntax::Constraint::Avoid { permutations, .. } if *permutations > MOST_PERMUTATIONS => {
                return self
                    .report
                    .past_limit(rule.span, format!("stars are permuted at most {MOST_PERMUTATIONS} times"));
            }
            syntax::Constraint::Avoid { offence, permutations } => Constraint::Avoid {
                permutations: *permutations,
                offence: match offence {
                    syntax::Offence::Output(expr) => Offence::Output(pattern(expr, Site::Around)?),
                    syntax::Offence::Change => Offence::Change,
                    syntax::Offence::RepeatedInsertion => Offence::RepeatedInsertion,
                },
            },
            syntax::Constraint::Worsen(expr) => {
                let worsener = pattern(expr, Site::Worsener)?;
                let is_letter = |part: &Pattern| match part {
                    Pattern::Symbols(symbols) => symbols.iter().any(|&symbol| symbol < OPEN),
                    other => *other == Pattern::Any,
                };
                if worsener.contains(&|part| matches!(part, Pattern::Cross(..)) && part.contains(&is_letter))
                {
                    return self
                        .report
                        .fail(expr.span, "a worsener may only move, add or remove OPEN and CLOSE");
                }
                Constraint::Worsen(worsener)
            }
        })
    }
}

/// Parts with the same contexts as one, which spares their brackets.
fn merged(parts: impl IntoIterator<Item = Part>) -> Vec<Part> {
    let mut centres = indexmap::IndexMap::<_, Vec<Pattern>>::new();
    for Part { centre, left, right, condition } in parts {
        centres.entry((left, right, condition)).or_default().push(centre);
    }
    centres
        .into_iter()
        .map(|((left, right, condition), centres)| Part {
            centre: Pattern::Union(centres),
            left,
            right,
            condition,
        })
        .collect()
}

pub fn without_boundaries(surface: &[Symbol]) -> Vec<Symbol> {
    surface.iter().copied().filter(|&symbol| symbol != BOUNDARY).collect()
}

/// The morphemes that are not empty, with a [`BOUNDARY`] between each two.
pub fn joined<'a>(morphemes: impl Iterator<Item = &'a [Symbol]>) -> Vec<Symbol> {
    morphemes.filter(|morpheme| !morpheme.is_empty()).collect::<Vec<_>>().join(&BOUNDARY)
}
