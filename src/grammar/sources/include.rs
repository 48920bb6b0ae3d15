//! One list of statements from a grammar and all that it includes.
//!
//! An included file's statements stand where it is named. `replace`, `drop`, `before` and `after`
//! then edit the list so far, so that no later stage needs to know of them.

use std::mem::discriminant;

use crate::grammar::Sources;
use crate::limits::Limits;
use crate::syntax::{self, Name, Placement, Statement};
use crate::text::{Report, Span, unknown};

/// Includes nest at most this deep.
const DEEPEST: usize = 50;

pub fn statements(file: usize, sources: &Sources, limits: &Limits, report: &Report) -> Vec<Statement> {
    spliced(file, sources, limits, report).statements
}

/// The statements of the whole grammar, once for each included grammar that has a lexicon and other
/// rules, with those rules in place of its own. The outermost comes first.
pub fn with_included_rules(sources: &Sources, limits: &Limits) -> Vec<Vec<Statement>> {
    let report = Report::new(&sources.files);
    let places = |rules: &[Statement]| -> Vec<Span> { rules.iter().filter_map(place_of_rule).collect() };
    let whole = spliced(0, sources, limits, &report);
    let mut seen = vec![Vec::new(), places(&whole.statements)];
    let mut all = Vec::new();
    for &file in whole.done.iter().rev().skip(1) {
        let included = statements(file, sources, limits, &report);
        let has_lexicon = included.iter().any(|one| matches!(one, Statement::Lexicon(_)));
        if has_lexicon && !seen.contains(&places(&included)) {
            seen.push(places(&included));
            let mut mixed = statements(0, sources, limits, &report);
            mixed.retain(|one| place_of_rule(one).is_none());
            mixed.extend(included.into_iter().filter(|one| place_of_rule(one).is_some()));
            all.push(mixed);
        }
    }
    all
}

/// `None` for a statement that has no part in making a form.
fn place_of_rule(statement: &Statement) -> Option<Span> {
    match statement {
        Statement::Rule(rule) => Some(rule.name.span),
        Statement::Apply(path) => Some(path.span),
        _ => statement.ordered_rule().map(|rule| rule.name.span),
    }
}

fn spliced<'a>(file: usize, sources: &'a Sources, limits: &'a Limits, report: &'a Report<'a>) -> Splicer<'a> {
    let mut splicer =
        Splicer { sources, limits, report, statements: Vec::new(), open: Vec::new(), done: Vec::new() };
    splicer.add_file(file);
    splicer
}

struct Splicer<'a> {
    sources: &'a Sources,
    limits: &'a Limits,
    report: &'a Report<'a>,
    statements: Vec<Statement>,
    /// The files that are being read, each included by the one before.
    open: Vec<usize>,
    done: Vec<usize>,
}

impl Splicer<'_> {
    fn add_file(&mut self, file: usize) {
        self.open.push(file);
        for statement in syntax::parse(file, self.limits.nesting, self.report) {
            match statement {
                Statement::Include(path) => self.include(&path),
                Statement::Replace(statement) => self.replace(*statement),
                Statement::Drop(names) => names.iter().for_each(|name| self.drop(name)),
                statement => self.insert(statement, self.statements.len()),
            }
        }
        self.open.pop();
        self.done.push(file);
    }

    /// A file that two others include is read once.
    fn include(&mut self, path: &Name) {
        let cause = match self.sources.resolve(path.span.file, &path.value) {
            None => "this file was not read with the grammar".into(),
            Some(file) if self.done.contains(&file) => return,
            Some(file) if self.open.contains(&file) => {
                let circle = self.open.iter().skip_while(|&&open| open != file).chain([&file]);
                let names: Vec<&str> = circle.map(|&at| &*self.sources.files[at].shown).collect();
                format!("these files include each other in a circle: {}", names.join(" -> "))
            }
            Some(_) if self.open.len() >= DEEPEST => format!("includes nest at most {DEEPEST} deep"),
            Some(file) => return self.add_file(file),
        };
        self.report.error(path.span, cause);
        self.report.withhold_further_errors();
    }

    fn replace(&mut self, statement: Statement) {
        let Some(name) = statement.name() else { return };
        if let Some(at) = self.position(name, |other| discriminant(other) == discriminant(&statement)) {
            self.statements.remove(at);
            self.insert(statement, at);
        }
    }

    fn drop(&mut self, name: &Name) {
        let can_go = |other: &Statement| !matches!(other, Statement::Class(..) | Statement::Define(..));
        if let Some(at) = self.position(name, can_go) {
            self.statements.remove(at);
        }
    }

    /// Puts `statement` where it asks to be, or else at the `usual` position.
    fn insert(&mut self, statement: Statement, usual: usize) {
        let placement = statement.ordered_rule().and_then(|rule| rule.placement.as_ref());
        let is_alike = |other: &Statement| discriminant(other) == discriminant(&statement);
        let asked = match placement {
            Some(Placement::Before(other)) => self.position(other, is_alike),
            Some(Placement::After(other)) => {
                self.position(other, is_alike).map(|at| self.after_followers(at))
            }
            None => None,
        };
        self.statements.insert(asked.unwrap_or(usual), statement);
    }

    /// The position after statement `at` and those that were put after it, which keep their order.
    fn after_followers(&self, at: usize) -> usize {
        let mut leaders: Vec<&str> = self.statements[at].name().iter().map(|name| &*name.value).collect();
        for statement in &self.statements[at + 1..] {
            if let Some(rule) = statement.ordered_rule()
                && let Some(Placement::After(other)) = &rule.placement
                && leaders.contains(&&*other.value)
            {
                leaders.push(&rule.name.value);
            } else {
                break;
            }
        }
        at + leaders.len()
    }

    /// Where the earlier statement with this `name` is, among those that are `eligible`.
    fn position(&self, name: &Name, eligible: impl Fn(&Statement) -> bool) -> Option<usize> {
        let candidates = self.statements.iter().enumerate().filter(|(_, statement)| eligible(statement));
        let named: Vec<(usize, &str)> =
            candidates.filter_map(|(at, one)| Some((at, &*one.name()?.value))).collect();
        if let Some(&(at, _)) = named.iter().find(|(_, known)| *known == name.value) {
            return Some(at);
        }
        let cause =
            if self.statements.iter().filter_map(Statement::name).any(|known| known.value == name.value) {
                format!("`{}` is another kind of statement", name.value)
            } else {
                unknown("earlier rule", &name.value, named.iter().map(|(_, known)| *known))
            };
        self.report.fail(name.span, cause)
    }
}
