//! `symbols`, `script` and `fold`.
//!
//! `symbols` and `fold` take ranges of characters such as `a-z` and `"\u{591}"-"\u{5AF}"`.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{char, none_of, satisfy};
use nom::combinator::{map_opt, not, opt, verify};
use nom::multi::{many0, many1, separated_list1};
use nom::sequence::{preceded, separated_pair, terminated};

use super::lexeme::{Parsed, Syntax, expect, failure, keyword, line_break, rewrite_arrow, string, token};
use super::{Fold, Name, Statement, WrittenCharacters};

/// One character, bare or quoted.
fn character(input: &str) -> Parsed<'_, char> {
    let quoted = map_opt(string, |text| text.parse().ok());
    alt((quoted, verify(none_of("\"->=,;"), |c| !c.is_whitespace()))).parse(input)
}

impl<'a> Syntax<'a> {
    pub fn symbols(self, input: &'a str) -> Parsed<'a, Statement> {
        let spelling = opt(preceded(token("="), expect("a spelling", |i| self.literal(i))));
        let name = alt((|i| self.name(i), |i| self.quoted(i))).map(WrittenCharacters::Text);
        let symbol = alt(((|i| self.range(i)).map(|range| (range, None)), (name, spelling)));
        expect("symbols", many1(preceded(opt(line_break), symbol))).map(Statement::Symbols).parse(input)
    }

    pub fn script(self, input: &'a str) -> Parsed<'a, Statement> {
        let native = alt((|i| self.name(i), |i| self.quoted(i)));
        let pair =
            separated_pair(native, expect("`=`", token("=")), expect("a character", |i| self.literal(i)));
        let pairs = expect("pairs of characters, such as `ب=b`", many1(preceded(opt(line_break), pair)));
        (expect("the name of the script", |i| self.word(i)), pairs)
            .map(|(name, pairs)| Statement::Script(name, pairs))
            .parse(input)
    }

    pub fn fold(self, input: &'a str) -> Parsed<'a, Statement> {
        let (rest, typed) =
            terminated(|i| self.fold_side(i, true), expect("`->`", rewrite_arrow)).parse(input)?;
        // Where no range is folded, `a-b` after the arrow is a text of three characters.
        let has_range = typed.iter().any(|one| matches!(one, WrittenCharacters::Range(_)));
        let (rest, meant) = self.fold_side(rest, has_range)?;
        let (rest, after) = opt(preceded(keyword("after"), |i| self.fold_side(i, true))).parse(rest)?;
        let (rest, tape) = opt(preceded(keyword("on"), expect("a tape", |i| self.word(i)))).parse(rest)?;
        let alternatives = separated_list1(token(";"), |i| self.terms(i));
        let (rest, conditions) = opt(preceded(keyword("if"), alternatives)).parse(rest)?;
        let after = after.unwrap_or_default();
        let conditions = conditions.unwrap_or_default();
        Ok((rest, Statement::Fold(Fold { typed, meant, after, tape, conditions })))
    }

    /// A keyword ends it, but for the first text, which may be `if` or `after`.
    fn fold_side(self, input: &'a str, takes_ranges: bool) -> Parsed<'a, Vec<WrittenCharacters>> {
        let item = move |input| {
            let mut text =
                verify(|i| self.literal(i), |text: &Name| text.value != "on").map(WrittenCharacters::Text);
            if takes_ranges { alt((|i| self.range(i), text)).parse(input) } else { text.parse(input) }
        };
        let (rest, first) = expect("a character", item)(input)?;
        let (rest, mut items) =
            many0(preceded(not(alt((keyword("after"), keyword("if")))), item)).parse(rest)?;
        items.insert(0, first);
        Ok((rest, items))
    }

    fn range(self, input: &'a str) -> Parsed<'a, WrittenCharacters> {
        let ends = separated_pair(character, char('-'), character).map(|(first, last)| first..=last);
        let (rest, range) = self.spanned(input, terminated(ends, not(satisfy(|c| !c.is_whitespace()))))?;
        if range.value.is_empty() {
            return failure(input, "this range runs backwards: the lower code point comes first");
        }
        Ok((rest, WrittenCharacters::Range(range)))
    }
}
