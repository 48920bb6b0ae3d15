//! Dividing the input of analysis into words.

use crate::api::Machine;
use crate::lookup::WordFinder;

pub enum Splitter<'a> {
    /// A list with any white space between its words.
    AtSpaces,
    /// The same for a grammar whose words can hold a space.
    AtOtherWhiteSpace,
    RunningText(Box<WordFinder<'a>>),
}

pub struct Split<'t> {
    pub words: Vec<&'t str>,
    /// They are known to have no control characters.
    pub are_plain: bool,
}

impl<'a> Splitter<'a> {
    pub fn new(machine: &'a Machine, is_text: bool) -> Self {
        let frozen = machine.listed();
        let symbols = &frozen.vocabulary().symbols;
        if is_text {
            Self::RunningText(Box::new(WordFinder::new(frozen, machine.matching())))
        } else if symbols.all().into_iter().any(|symbol| symbols.get(symbol).spelling.contains(' ')) {
            Self::AtOtherWhiteSpace
        } else {
            Self::AtSpaces
        }
    }

    pub fn parts_at_spaces(&self) -> bool {
        !matches!(self, Self::AtOtherWhiteSpace)
    }

    pub fn split<'t>(&mut self, text: &'t str) -> Split<'t> {
        let (mut words, are_plain) = match self {
            Self::RunningText(finder) => (finder.words(text), false),
            // Most input is a word to a line, which is much faster to divide.
            _ if !text.bytes().fold(false, |any, byte| any | may_start_space_or_control(byte)) => {
                (lines(text), true)
            }
            Self::AtSpaces => (text.split(char::is_whitespace).collect(), false),
            Self::AtOtherWhiteSpace => (text.split(|c: char| c != ' ' && c.is_whitespace()).collect(), false),
        };
        words.retain(|word| !word.is_empty());
        Split { words, are_plain }
    }
}

pub fn lines(text: &str) -> Vec<&str> {
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]);
    let mut start = 0;
    ends.map(|end| &text[std::mem::replace(&mut start, end + 1)..end]).collect()
}

/// Whether some white space or control character other than a line feed starts with `byte` in UTF-8.
fn may_start_space_or_control(byte: u8) -> bool {
    (byte <= b' ') & (byte != b'\n') | (byte == 0x7F) | (byte == 0xC2) | (byte.wrapping_sub(0xE1) < 3)
}
