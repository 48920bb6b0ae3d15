//! Statements, each known by its first word.

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{eof, opt, value};
use nom::multi::{many0, many1, separated_list1};
use nom::sequence::preceded;

use super::lexeme::{Parsed, Syntax, expect, failure, keyword, line_break, rewrite_arrow, token};
use super::{CliticSide, ConlluLine, Expr, Members, Node, Paradigm, Statement, WrittenClitic};
use crate::text::{Span, unknown};

const KEYWORDS: [&str; 25] = [
    "include",
    "replace",
    "drop",
    "tapes",
    "surfaces",
    "transliterate",
    "symbols",
    "points",
    "unprinted",
    "class",
    "define",
    "property",
    "lexicon",
    "apply",
    "set",
    "fold",
    "rule",
    "rewrite",
    "romanise",
    "spelling",
    "example",
    "paradigm",
    "unimorph",
    "conllu",
    "script",
];

impl<'a> Syntax<'a> {
    pub fn whole_statement(self, input: &'a str) -> Result<Statement, (Span, String)> {
        match (|i| self.statement(i), expect("the end of the statement", eof)).parse(input) {
            Ok((_, (statement, _))) => Ok(statement),
            Err(nom::Err::Error(fault) | nom::Err::Failure(fault)) => {
                let end = fault.at.find(char::is_whitespace).unwrap_or(fault.at.len());
                Err((self.span(fault.at, &fault.at[end..]), fault.message.into_owned()))
            }
            Err(nom::Err::Incomplete(_)) => {
                Err((self.span(input, input), "the statement is incomplete".into()))
            }
        }
    }

    fn statement(self, input: &'a str) -> Parsed<'a, Statement> {
        let (rest, first) =
            expect("a statement such as `rule`; a rule's further lines are indented", |i| self.word(i))(
                input,
            )?;
        let words = || expect("the names of tapes", many1(|i| self.word(i)));
        let named = || {
            (expect("a name", |i| self.name(i)), expect("`=`", token("=")), opt(line_break))
                .map(|head| head.0)
        };
        let path = || expect("a file name in quotation marks", |i| self.quoted(i));
        match first.value.as_str() {
            "tapes" => words().map(Statement::Tapes).parse(rest),
            "surfaces" => words().map(Statement::Surfaces).parse(rest),
            "transliterate" => words().map(Statement::Transliterate).parse(rest),
            "symbols" => self.symbols(rest),
            "points" => (|i| self.members(i)).map(Statement::Points).parse(rest),
            "unprinted" => (|i| self.members(i)).map(Statement::Unprinted).parse(rest),
            "class" => self.class(rest),
            "include" => path().map(Statement::Include).parse(rest),
            "replace" => self.replacement(rest),
            "drop" => {
                let name = preceded(opt(line_break), alt((|i| self.quoted(i), |i| self.word(i))));
                expect("the names of rules", many1(name)).map(Statement::Drop).parse(rest)
            }
            "define" => {
                let body = expect("an expression", |i| self.expression(i));
                (named(), body).map(|(name, body)| Statement::Define(name, body)).parse(rest)
            }
            "property" => {
                let signed = |sign| opt(preceded((opt(line_break), token(sign)), |i| self.member_list(i)));
                let (rest, (name, plus, minus)) = (named(), signed("+"), signed("-")).parse(rest)?;
                Ok((
                    rest,
                    Statement::Property {
                        name,
                        plus: plus.unwrap_or_default(),
                        minus: minus.unwrap_or_default(),
                    },
                ))
            }
            "lexicon" => path().map(Statement::Lexicon).parse(rest),
            "apply" => path().map(Statement::Apply).parse(rest),
            "set" => (
                expect("a setting", |i| self.word(i)),
                expect("`=`", token("=")),
                expect("a value", |i| self.word(i)),
            )
                .map(|(setting, _, value)| Statement::Set { setting, value })
                .parse(rest),
            "fold" => self.fold(rest),
            "rule" => (|i| self.rule(i)).map(Statement::Rule).parse(rest),
            "rewrite" => (|i| self.rewrite(i)).map(Statement::Rewrite).parse(rest),
            "romanise" => (|i| self.rewrite(i)).map(Statement::Romanise).parse(rest),
            "spelling" => (|i| self.rewrite(i)).map(Statement::Spelling).parse(rest),
            "example" => (|i| self.example(i)).map(Statement::Example).parse(rest),
            "paradigm" => self.paradigm(rest),
            "unimorph" => {
                let line = (
                    |i| self.terms(i),
                    expect("`->`", rewrite_arrow),
                    expect("tags", many1(|i| self.word(i))),
                );
                let lines = separated_list1(line_break, line.map(|(terms, _, tags)| (terms, tags)));
                preceded(opt(line_break), lines).map(Statement::Unimorph).parse(rest)
            }
            "conllu" => {
                let lines = separated_list1(line_break, |i| self.conllu_line(i));
                preceded(opt(line_break), lines).map(Statement::Conllu).parse(rest)
            }
            "script" => self.script(rest),
            other => failure(
                input,
                unknown("statement", other, KEYWORDS) + "; a rule's further lines are indented",
            ),
        }
    }

    fn conllu_line(self, input: &'a str) -> Parsed<'a, ConlluLine> {
        let side =
            alt((value(CliticSide::Before, keyword("before")), value(CliticSide::After, keyword("after"))));
        let clitic = (side, |i| self.quoted(i), opt(|i| self.quoted(i)), expect("`if`", keyword("if")))
            .map(|(side, form, lemma, _)| WrittenClitic { side, form, lemma });
        let tags = expect("tags", many1(|i| self.literal(i)));
        (opt(clitic), |i| self.terms(i), expect("`->`", rewrite_arrow), tags)
            .map(|(clitic, terms, _, tags)| ConlluLine { clitic, terms, tags })
            .parse(input)
    }

    fn replacement(self, input: &'a str) -> Parsed<'a, Statement> {
        let misuse = || failure(input, "`replace` stands before a whole rule, class, definition or paradigm");
        if keyword("replace")(input).is_ok() {
            return misuse();
        }
        match self.statement(input)? {
            (rest, statement) if statement.name().is_some() => {
                Ok((rest, Statement::Replace(Box::new(statement))))
            }
            _ => misuse(),
        }
    }

    fn class(self, input: &'a str) -> Parsed<'a, Statement> {
        let (rest, name) = expect("a name", |i| self.name(i))(input)?;
        let (rest, operator) = expect("`=`", alt((token("="), token("+="))))(rest)?;
        let (rest, members) = preceded(opt(line_break), |i| self.class_lines(i)).parse(rest)?;
        Ok((
            rest,
            if operator == "=" { Statement::Class(name, members) } else { Statement::Extend(name, members) },
        ))
    }

    fn class_lines(self, input: &'a str) -> Parsed<'a, Members> {
        let (rest, lines) = separated_list1(line_break, |i| self.members(i)).parse(input)?;
        let (included, excluded): (Vec<Vec<Expr>>, Vec<Vec<Expr>>) =
            lines.into_iter().map(|line| (line.included, line.excluded)).unzip();
        let members = Members { included: included.concat(), excluded: excluded.concat() };
        match members.included.iter().any(|member| matches!(member.value, Node::Empty)) {
            true => failure(input, "a class holds symbols, and `0` is none"),
            false => Ok((rest, members)),
        }
    }

    fn paradigm(self, input: &'a str) -> Parsed<'a, Statement> {
        let axis = |name| {
            many0(preceded((line_break, keyword(name)), |i| self.terms(i))).map(|lines| lines.concat())
        };
        let condition = opt(preceded(keyword("if"), |i| self.terms(i))).map(Option::unwrap_or_default);
        (expect("a title in quotation marks", |i| self.quoted(i)), condition, axis("rows"), axis("columns"))
            .map(|(title, condition, rows, columns)| {
                Statement::Paradigm(Paradigm { title, condition, rows, columns })
            })
            .parse(input)
    }
}
