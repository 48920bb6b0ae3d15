//! Partition rules and rewrite rules: a heading, then a clause a line.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{space0, usize as number};
use nom::combinator::{not, opt, value, verify};
use nom::multi::{many1, separated_list1};
use nom::sequence::{delimited, preceded, terminated};

use super::lexeme::{Parsed, Syntax, expect, failure, keyword, line_break, rewrite_arrow, token};
use super::*;

const CLAUSES: [&str; 6] = ["where", "example", "require", "forbid", "avoid", "worsen"];

fn arrow(input: &str) -> Parsed<'_, Arrow> {
    alt((
        value(Arrow::Both, alt((token("<=>"), token("⇔")))),
        value(Arrow::Requires, alt((token("<="), token("⇐")))),
        value(Arrow::Allows, alt((token("=>"), token("⇒")))),
        value(Arrow::Prohibits, alt((token("/<="), token("/⇐")))),
    ))
    .parse(input)
}

impl<'a> Syntax<'a> {
    pub fn rule(self, input: &'a str) -> Parsed<'a, Rule> {
        let (mut rest, name) = expect("the rule's name", |i| self.word(i))(input)?;
        let mut rule =
            Rule { name, correspondences: Vec::new(), variables: Vec::new(), examples: Vec::new() };
        while let Some(clause) = self.next_clause(&mut rest, &mut rule.variables, &mut rule.examples)? {
            let arrow = terminated(expect("`=>`, `<=`, `<=>` or `/<=`", arrow), opt(line_break));
            let contexts = expect("a context such as `_`", |i| self.contexts(i));
            let (after, (centre, arrow, contexts)) =
                (expect("a centre", |i| self.expression(i)), arrow, contexts).parse(clause)?;
            rule.correspondences.push(Correspondence { centre, arrow, contexts });
            rest = after;
        }
        if rule.correspondences.is_empty() {
            return failure(
                input,
                "after `:` or on an indented line, a rule needs a centre, an arrow and a context",
            );
        }
        Ok((rest, rule))
    }

    pub fn rewrite(self, input: &'a str) -> Parsed<'a, Rewrite> {
        let (mut rest, mut rule) = self.rewrite_heading(input)?;
        while let Some(clause) = self.next_clause(&mut rest, &mut rule.variables, &mut rule.examples)? {
            if let (after, Some(constraint)) = opt(|i| self.constraint(i)).parse(clause)? {
                rule.constraints.push(constraint);
                rest = after;
                continue;
            }
            let to = opt(preceded(rewrite_arrow, expect("what it becomes, or `0`", |i| self.expression(i))));
            let contexts = opt(preceded(
                (token("/"), opt(line_break)),
                expect("a context with `_`", |i| self.contexts(i)),
            ));
            let (after, (from, to, contexts)) =
                (expect("what is rewritten", |i| self.expression(i)), to, contexts).parse(clause)?;
            let (after, contexts) = match contexts {
                Some(contexts) => (after, contexts),
                None => self.bare_condition(after)?,
            };
            rule.changes.push(Change { from, to, contexts });
            rest = after;
        }
        if rule.changes.is_empty() {
            return failure(
                input,
                "after `:` or on an indented line, a rewrite rule needs a change such as `a -> b`",
            );
        }
        Ok((rest, rule))
    }

    /// The name and what follows it: modes, `before RULE`, `after RULE` and `on TAPE`.
    fn rewrite_heading(self, input: &'a str) -> Parsed<'a, Rewrite> {
        let (mut rest, name) = expect("the rule's name", |i| self.word(i))(input)?;
        let mut rule = Rewrite {
            name,
            modes: Vec::new(),
            placement: None,
            tape: None,
            changes: Vec::new(),
            constraints: Vec::new(),
            variables: Vec::new(),
            examples: Vec::new(),
        };
        while let (after, Some(word)) = opt(|i| self.word(i)).parse(rest)? {
            let mut argument = preceded(opt(token("=")), expect("a name", |i| self.word(i)));
            let is_repeated = match word.value.as_str() {
                "on" => {
                    let (after, tape) = argument.parse(after)?;
                    rest = after;
                    rule.tape.replace(tape).is_some()
                }
                side @ ("before" | "after") => {
                    let (after, other) = argument.parse(after)?;
                    rest = after;
                    let placement =
                        if side == "before" { Placement::Before(other) } else { Placement::After(other) };
                    rule.placement.replace(placement).is_some()
                }
                _ if token("=")(after).is_ok() => {
                    let (after, values) = argument.parse(after)?;
                    rest = after;
                    rule.modes.push(Term { name: Some(word), negated: false, values });
                    false
                }
                _ => {
                    rest = after;
                    rule.modes.push(Term { name: None, negated: false, values: word });
                    false
                }
            };
            if is_repeated {
                return failure(after, "a rule has one place in the order, and works on one tape");
            }
        }
        Ok((rest, rule))
    }

    /// Takes in `where` and `example` clauses, and stops at the start of any other.
    fn next_clause(
        self,
        rest: &mut &'a str,
        variables: &mut Vec<Matched>,
        examples: &mut Vec<Example>,
    ) -> Result<Option<&'a str>, nom::Err<super::lexeme::Fault<'a>>> {
        let start = || alt((terminated(token(":"), opt(line_break)), line_break));
        loop {
            if let (after, Some(groups)) =
                opt(preceded((opt(start()), keyword("where")), |i| self.variables(i))).parse(rest)?
            {
                variables.extend(groups);
                *rest = after;
            } else if let (after, Some(example)) =
                opt(preceded((start(), keyword("example")), |i| self.example(i))).parse(rest)?
            {
                examples.push(example);
                *rest = after;
            } else {
                return opt(start()).parse(rest).map(|(after, found)| found.map(|_| after));
            }
        }
    }

    /// `a -> b if pos=verb` is short for `a -> b / _ if pos=verb`.
    fn bare_condition(self, input: &'a str) -> Parsed<'a, Vec<Context>> {
        let (rest, condition) = opt(preceded(keyword("if"), |i| self.terms(i))).parse(input)?;
        let nothing = || Expr { value: Node::Empty, span: self.span(input, input) };
        let context = condition.map(|condition| Context { left: nothing(), right: nothing(), condition });
        Ok((rest, Vec::from_iter(context)))
    }

    fn contexts(self, input: &'a str) -> Parsed<'a, Vec<Context>> {
        let side = |i| self.expression_or_nothing(i);
        let condition = opt(preceded(keyword("if"), |i| self.terms(i))).map(Option::unwrap_or_default);
        let context = (side, token("_"), side, condition);
        let context = context.map(|(left, _, right, condition)| Context { left, right, condition });
        let other_clause = verify(|i| self.word(i), |word: &Name| CLAUSES.contains(&word.value.as_str()));
        let next_line = terminated(line_break, not(other_clause));
        separated_list1(alt((terminated(token(";"), opt(line_break)), next_line)), context).parse(input)
    }

    /// `X in C, Y in V`, or with `matched` at the end for variables that go in step.
    fn variables(self, input: &'a str) -> Parsed<'a, Vec<Matched>> {
        let bracketed = delimited(token("("), |i| self.members(i), expect("`)`", token(")")));
        let class = (|i| self.name(i)).map(|name: Name| Members {
            included: vec![Expr { value: Node::Name(name.value), span: name.span }],
            excluded: Vec::new(),
        });
        let range = expect("a class, or a list in brackets", alt((bracketed, class)));
        let variable =
            (expect("a variable", |i| self.name(i)), preceded(expect("`in`", keyword("in")), range));
        let (rest, (all, matched)) =
            (separated_list1(token(","), variable), opt(keyword("matched"))).parse(input)?;
        Ok((rest, if matched.is_some() { vec![all] } else { all.into_iter().map(|one| vec![one]).collect() }))
    }

    fn constraint(self, input: &'a str) -> Parsed<'a, Constraint> {
        let pattern = || expect("a pattern", |i| self.expression(i));
        let output = || preceded(expect("`output`", keyword("output")), pattern());
        let offence = alt((
            preceded(keyword("output"), pattern()).map(Offence::Output),
            value(Offence::Change, keyword("change")),
            value(Offence::RepeatedInsertion, keyword("repeated-insertion")),
        ));
        let offence = expect("`output`, `change` or `repeated-insertion`", offence);
        let depth = opt(preceded(
            (token(";"), expect("`permute`", keyword("permute")), space0),
            expect("a number", number),
        ));
        alt((
            preceded(keyword("require"), output()).map(Constraint::Require),
            preceded(keyword("forbid"), output()).map(Constraint::Forbid),
            preceded(keyword("worsen"), pattern()).map(Constraint::Worsen),
            preceded(keyword("avoid"), (offence, depth))
                .map(|(offence, depth)| Constraint::Avoid { offence, permutations: depth.unwrap_or(0) }),
        ))
        .parse(input)
    }

    pub fn terms(self, input: &'a str) -> Parsed<'a, Vec<Term>> {
        let relation = alt((value(false, token("=")), value(true, alt((token("!="), token("≠"))))));
        let named = (|i| self.word(i), relation, expect("a value", |i| self.literal(i)));
        let term = alt((
            named.map(|(name, negated, values)| Term { name: Some(name), negated, values }),
            (|i| self.literal(i)).map(|values| Term { name: None, negated: false, values }),
        ));
        expect("`name=value`", many1(terminated(term, opt(token(","))))).parse(input)
    }

    pub fn example(self, input: &'a str) -> Parsed<'a, Example> {
        let forms =
            expect("the forms, or `0` for none", many1(terminated(|i| self.literal(i), opt(token(",")))));
        let (rest, found) = self.spanned(input, (|i| self.terms(i), expect("`->`", rewrite_arrow), forms))?;
        let (query, _, mut forms) = found.value;
        forms.retain(|form| !matches!(form.value.as_str(), "0" | "∅"));
        Ok((rest, Example { query, forms, span: found.span }))
    }
}
