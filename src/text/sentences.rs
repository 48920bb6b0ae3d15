//! Dividing a line of running text into tokens and sentences.

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

/// Full stops and marks of question and exclamation, in the Latin, Arabic, Hebrew and Syriac scripts.
const SENTENCE_ENDS: &str = ".!?…\u{61F}\u{6D4}\u{6DD}\u{5C3}\u{700}\u{701}\u{702}";
/// Between two digits, these are part of the number.
const INSIDE_NUMBERS: &str = ".,:\u{66B}\u{66C}";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    Number,
    Punctuation,
    Symbol,
}

#[derive(Debug)]
pub struct Token<'a> {
    pub text: &'a str,
    pub kind: TokenKind,
    pub has_space_after: bool,
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || c.is_control()
}

/// All of `line` but its white space. `words` are parts of it, in their order.
pub fn tokens<'a>(line: &'a str, words: &[&'a str]) -> Vec<Token<'a>> {
    let mut words = words.iter().peekable();
    let mut tokens = Vec::new();
    let mut rest = line.trim_start_matches(is_space);
    while let Some(first) = rest.chars().next() {
        let (kind, length) = match words.next_if(|word| word.as_ptr() == rest.as_ptr()) {
            Some(word) => (TokenKind::Word, word.len()),
            None if first.is_numeric() => {
                let room =
                    words.peek().map_or(rest.len(), |word| word.as_ptr().addr() - rest.as_ptr().addr());
                (TokenKind::Number, length_of_number(&rest[..room]))
            }
            None if first.general_category_group() == GeneralCategoryGroup::Punctuation => {
                (TokenKind::Punctuation, first.len_utf8())
            }
            None => (TokenKind::Symbol, first.len_utf8()),
        };
        let (text, after) = rest.split_at(length);
        rest = after.trim_start_matches(is_space);
        tokens.push(Token { text, kind, has_space_after: after.is_empty() || rest.len() < after.len() });
    }
    tokens
}

fn length_of_number(text: &str) -> usize {
    let mut rest = text.trim_start_matches(char::is_numeric);
    while let Some(more) = rest.strip_prefix(|c| INSIDE_NUMBERS.contains(c))
        && more.starts_with(char::is_numeric)
    {
        rest = more.trim_start_matches(char::is_numeric);
    }
    text.len() - rest.len()
}

/// A sentence ends at the first space after its stop and any closing brackets or quotation marks.
/// The point after a single letter is no stop.
pub fn sentences<'a, 'b>(tokens: &'b [Token<'a>]) -> impl Iterator<Item = &'b [Token<'a>]> {
    let closes = |c: char| {
        use GeneralCategory::{ClosePunctuation, FinalPunctuation};
        matches!(c, '"' | '\'') || matches!(c.general_category(), ClosePunctuation | FinalPunctuation)
    };
    let mut has_stop = false;
    let mut follows_initial = false;
    tokens.split_inclusive(move |token| {
        let abbreviates = follows_initial && token.text == ".";
        follows_initial =
            token.kind == TokenKind::Word && token.text.chars().count() == 1 && !token.has_space_after;
        let is_stop = token.kind != TokenKind::Word && SENTENCE_ENDS.contains(token.text) && !abbreviates;
        has_stop = is_stop || has_stop && token.text.chars().all(closes);
        token.has_space_after && std::mem::take(&mut has_stop)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stop_ends_a_sentence_only_before_a_space() {
        let line = "It costs 3.50$ (J. Doe.) «Why?» So";
        let words: Vec<&str> =
            line.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
        let tokens = tokens(line, &words);
        let texts =
            |sentence: &[Token]| sentence.iter().map(|token| token.text).collect::<Vec<_>>().join("|");
        assert_eq!(
            Vec::from_iter(sentences(&tokens).map(texts)),
            ["It|costs|3.50|$|(|J|.|Doe|.|)", "«|Why|?|»", "So"]
        );
    }
}
