//! The smallest pieces of the language, and parse errors. Each parser skips the spaces before it.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while_m_n, take_while1};
use nom::character::complete::{char, none_of, one_of, space0};
use nom::combinator::{map_opt, verify};
use nom::error::{ErrorKind, ParseError};
use nom::multi::fold_many0;
use nom::sequence::{delimited, preceded};
use nom::{Offset, Parser};

use super::Name;
use crate::text::{Span, Spanned, abridged, nfc};

/// What cannot be in the name of a symbol or class.
const OPERATORS: &str = "()[]{}<>⟨⟩|&~*+?:;,=_/#.\"-→⇒⇐⇔∅!≠";
/// What cannot be in the name of a tape, rule, feature or value.
const SEPARATORS: &str = "()[]{}<>⟨⟩:;,=\"→!≠|";

pub type Parsed<'a, T> = nom::IResult<&'a str, T, Fault<'a>>;

#[derive(Debug)]
pub struct Fault<'a> {
    pub at: &'a str,
    pub message: Cow<'static, str>,
}

impl<'a> ParseError<&'a str> for Fault<'a> {
    fn from_error_kind(at: &'a str, _: ErrorKind) -> Self {
        Self { at, message: "this is not expected here".into() }
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

pub fn failure<'a, T>(at: &'a str, message: impl Into<Cow<'static, str>>) -> Parsed<'a, T> {
    Err(nom::Err::Failure(Fault { at: at.trim_start_matches([' ', '\t']), message: message.into() }))
}

/// Makes it an error for `parser` to find nothing.
pub fn expect<'a, T>(
    what: &'static str,
    mut parser: impl Parser<&'a str, Output = T, Error = Fault<'a>>,
) -> impl FnMut(&'a str) -> Parsed<'a, T> {
    move |input| match parser.parse(input) {
        Err(nom::Err::Error(_)) => {
            let line = input.split('\n').next().unwrap_or_default();
            let found = line.split_whitespace().next().map(|word| format!("`{}`", abridged(word)));
            failure(
                input,
                format!("expected {what}, found {}", found.as_deref().unwrap_or("the end of the line")),
            )
        }
        other => other,
    }
}

pub fn token<'a>(text: &'static str) -> impl FnMut(&'a str) -> Parsed<'a, &'a str> {
    move |input| preceded(space0, tag(text)).parse(input)
}

pub fn keyword<'a>(text: &'static str) -> impl FnMut(&'a str) -> Parsed<'a, &'a str> {
    move |input| preceded(space0, verify(run_without(SEPARATORS), |word: &str| word == text)).parse(input)
}

pub fn line_break(input: &str) -> Parsed<'_, &str> {
    preceded(token("\n"), nom::character::complete::multispace0).parse(input)
}

pub fn rewrite_arrow(input: &str) -> Parsed<'_, &str> {
    alt((token("->"), token("→"))).parse(input)
}

fn run_without<'a>(excluded: &'static str) -> impl FnMut(&'a str) -> Parsed<'a, &'a str> {
    move |input| take_while1(|c: char| !c.is_whitespace() && !excluded.contains(c)).parse(input)
}

pub fn string(input: &str) -> Parsed<'_, String> {
    let code = delimited(tag("u{"), take_while_m_n(1, 6, |c: char| c.is_ascii_hexdigit()), char('}'));
    let code_point = map_opt(code, |digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?));
    let escape =
        preceded(char('\\'), expect("`\\\"`, `\\\\` or `\\u{…}`", alt((one_of("\\\""), code_point))));
    let body = fold_many0(alt((escape, none_of("\"\n"))), String::new, |mut text, c| {
        text.push(c);
        text
    });
    delimited(char('"'), body, expect("a closing `\"`", char('"'))).map(nfc).parse(input)
}

/// The file being parsed. Parsers that make spans are its methods.
#[derive(Clone, Copy)]
pub struct Syntax<'a> {
    pub file: usize,
    pub text: &'a str,
}

impl<'a> Syntax<'a> {
    pub fn span(self, from: &str, to: &str) -> Span {
        Span::new(self.file, self.text.offset(from)..self.text.offset(to))
    }

    pub fn spanned<T>(
        self,
        input: &'a str,
        mut parser: impl Parser<&'a str, Output = T, Error = Fault<'a>>,
    ) -> Parsed<'a, Spanned<T>> {
        let (start, _) = space0(input)?;
        let (rest, value) = parser.parse(start)?;
        Ok((rest, Spanned { value, span: self.span(start, rest) }))
    }

    /// The name of a symbol, class, definition, variable or property.
    pub fn name(self, input: &'a str) -> Parsed<'a, Name> {
        let unreserved = |name: &str| !matches!(name, "if" | "where");
        self.spanned(input, verify(run_without(OPERATORS), unreserved).map(String::from))
    }

    /// The name of a tape, rule or feature.
    pub fn word(self, input: &'a str) -> Parsed<'a, Name> {
        self.spanned(input, run_without(SEPARATORS).map(String::from))
    }

    pub fn quoted(self, input: &'a str) -> Parsed<'a, Name> {
        self.spanned(input, string)
    }

    /// A value, a word or a spelling: quoted, or anything up to a space.
    pub fn literal(self, input: &'a str) -> Parsed<'a, Name> {
        let bare = verify(run_without(",;\""), |text: &str| !matches!(text, "->" | "→" | "where"));
        self.spanned(input, alt((string, bare.map(String::from))))
    }
}
