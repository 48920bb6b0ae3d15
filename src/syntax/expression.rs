//! Regular expressions. From loose to tight: `|`, `&`, `-`, sequence, `~`, `*` `+` `?`, `:`.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{char, one_of, satisfy};
use nom::combinator::{not, opt, value};
use nom::multi::{many0, many1, separated_list1};
use nom::sequence::{delimited, preceded, terminated};

use super::lexeme::{Parsed, Syntax, expect, failure, token};
use super::{Expr, Members, Name, Node, Sign};
use crate::text::Spanned;

const SOMETHING: &str = "a symbol, class or bracket";

fn minus(input: &str) -> Parsed<'_, &str> {
    terminated(token("-"), not(char('>'))).parse(input)
}

fn joined(mut parts: Vec<Expr>, join: fn(Vec<Expr>) -> Node) -> Expr {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    Spanned { span: parts[0].span.to(parts[parts.len() - 1].span), value: join(parts) }
}

impl<'a> Syntax<'a> {
    pub fn expression(self, input: &'a str) -> Parsed<'a, Expr> {
        self.chain(input, Self::intersection, |i| token("|")(i), Node::Union)
    }

    /// An expression, or the empty string where none is written.
    pub fn expression_or_nothing(self, input: &'a str) -> Parsed<'a, Expr> {
        let (rest, found) = opt(|i| self.expression(i)).parse(input)?;
        Ok((rest, found.unwrap_or(Spanned { value: Node::Empty, span: self.span(input, input) })))
    }

    pub fn members(self, input: &'a str) -> Parsed<'a, Members> {
        let excluded = opt(preceded(minus, |i| self.member_list(i))).map(Option::unwrap_or_default);
        (|i| self.member_list(i), excluded)
            .map(|(included, excluded)| Members { included, excluded })
            .parse(input)
    }

    pub fn member_list(self, input: &'a str) -> Parsed<'a, Vec<Expr>> {
        expect("a symbol or class", many1(|i| self.primary(i)))(input)
    }

    fn intersection(self, input: &'a str) -> Parsed<'a, Expr> {
        self.chain(input, Self::difference, |i| token("&")(i), Node::Intersection)
    }

    fn difference(self, input: &'a str) -> Parsed<'a, Expr> {
        self.chain(input, Self::sequence, minus, Node::Difference)
    }

    fn chain(
        self,
        input: &'a str,
        operand: fn(Self, &'a str) -> Parsed<'a, Expr>,
        operator: fn(&'a str) -> Parsed<'a, &'a str>,
        join: fn(Vec<Expr>) -> Node,
    ) -> Parsed<'a, Expr> {
        let (rest, first) = operand(self, input)?;
        let (rest, mut parts) =
            many0(preceded(operator, expect(SOMETHING, |i| operand(self, i)))).parse(rest)?;
        parts.insert(0, first);
        Ok((rest, joined(parts, join)))
    }

    fn sequence(self, input: &'a str) -> Parsed<'a, Expr> {
        let complement = preceded(char('~'), expect(SOMETHING, |i| self.repetition(i)));
        let mut complement = complement.map(|inner| Node::Complement(Box::new(inner)));
        let item = alt((|i| self.spanned(i, |i| complement.parse(i)), |i| self.repetition(i)));
        many1(item).map(|parts| joined(parts, Node::Sequence)).parse(input)
    }

    fn repetition(self, input: &'a str) -> Parsed<'a, Expr> {
        let (after, inner) =
            self.chain(input, Self::primary, |i| nom::bytes::complete::tag(":")(i), Node::Tuple)?;
        let (rest, Some(operator)) = opt(one_of("*+?")).parse(after)? else {
            return Ok((after, inner));
        };
        if operator == '+' && rest.starts_with(char::is_alphanumeric) {
            return failure(after, "write `a + b` for a morpheme boundary, or `a+ b` for one or more of `a`");
        }
        let span = inner.span.to(self.span(rest, rest));
        let repeated = match operator {
            '*' => Node::Star,
            '+' => Node::Plus,
            _ => Node::Optional,
        };
        Ok((rest, Spanned { value: repeated(Box::new(inner)), span }))
    }

    fn primary(self, input: &'a str) -> Parsed<'a, Expr> {
        let group = delimited(char('('), |i| self.expression_or_nothing(i), expect("`)`", token(")")));
        let choices = separated_list1(token(","), expect(SOMETHING, |i| self.expression(i)));
        let matrix = many0(terminated(|i| self.specification(i), opt(token(","))));
        let node = alt((
            group.map(|inner| inner.value),
            delimited(char('{'), choices, expect("`,` or `}`", token("}"))).map(Node::Union),
            delimited(char('['), matrix, expect("a property such as `+voice`, or `]`", token("]")))
                .map(Node::Matrix),
            |i| self.tapes(i),
            (|i| self.quoted(i)).map(|text: Name| Node::Text(text.value)),
            value(Node::Any, char('.')),
            value(Node::MorphemeBoundary, char('+')),
            value(Node::WordBoundary, char('#')),
            value(Node::Empty, char('∅')),
            (|i| self.name(i))
                .map(|name: Name| if name.value == "0" { Node::Empty } else { Node::Name(name.value) }),
        ));
        self.spanned(input, node)
    }

    fn tapes(self, input: &'a str) -> Parsed<'a, Node> {
        let open = terminated(one_of("<⟨"), not(char('=')));
        let field =
            (opt(terminated(|i| self.word(i), token(":"))), expect(SOMETHING, |i| self.expression(i)));
        let close = expect("`,` or `>`", alt((token(">"), token("⟩"))));
        delimited(open, separated_list1(token(","), field), close).map(Node::Tapes).parse(input)
    }

    fn specification(self, input: &'a str) -> Parsed<'a, (Sign, Name)> {
        let variable = (opt(token("-")), preceded(token(""), satisfy(|c| ('α'..='ω').contains(&c))));
        let sign = alt((
            variable.map(|(minus, letter)| Sign::Variable { letter, negated: minus.is_some() }),
            value(Sign::Plus, token("+")),
            value(Sign::Minus, alt((token("-"), token("−")))),
            value(Sign::Unspecified, token("0")),
        ));
        (sign, expect("a property", |i| self.name(i))).parse(input)
    }
}
