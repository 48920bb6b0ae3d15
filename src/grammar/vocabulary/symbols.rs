//! The alphabet. Rules call a symbol by its name; words show its spelling.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::automata::Label;
use crate::text::{abridged, is_mark, nearest_advice};

pub type Symbol = Label;

/// The padding `0`, which is no symbol.
pub const NOTHING: Symbol = Label(0);
/// The brackets around an application, as a worsener sees them.
pub const OPEN: Symbol = Label(0xFFFE);
pub const CLOSE: Symbol = Label(0xFFFF);
/// Stands between two morphemes of a surface string, for as long as some later rule names `+`.
pub const BOUNDARY: Symbol = Label(0x7000);

/// What may stand between the symbols of a typed string, unless it is a symbol itself.
const SEPARATORS: &str = "-‐‑–—+.·,\u{60C}";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Declared {
    pub name: String,
    pub spelling: String,
    /// A reader may leave out its combining marks.
    pub is_point: bool,
    /// Even a dictionary may.
    pub is_unprinted: bool,
    /// A fold takes its marks out of every typed word.
    pub is_unread: bool,
}

/// How many of its marks a typed word must have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Points {
    #[default]
    Optional,
    /// All that a dictionary prints.
    Printed,
    Complete,
}

impl Declared {
    pub fn may_lack_marks(&self, points: Points) -> bool {
        match points {
            _ if self.is_unread => true,
            Points::Optional => self.is_point,
            Points::Printed => self.is_unprinted,
            Points::Complete => false,
        }
    }
}

/// Symbol `n` is `declared[n - 1]`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Symbols {
    declared: Vec<Declared>,
    /// Names and spellings by first character, longest first.
    #[serde(skip)]
    readings: OnceLock<FxHashMap<char, Vec<(String, Symbol)>>>,
}

impl Symbols {
    pub fn new(declared: Vec<Declared>) -> Self {
        Self { declared, readings: OnceLock::new() }
    }

    pub fn count(&self) -> u32 {
        self.declared.len() as u32
    }

    pub fn last(&self) -> Symbol {
        Label(self.count())
    }

    pub fn all(&self) -> Vec<Symbol> {
        self.last().and_earlier().collect()
    }

    pub fn get(&self, symbol: Symbol) -> &Declared {
        &self.declared[symbol.position()]
    }

    /// `None` for [`NOTHING`], and for what only a compiled file that was tampered with can hold.
    pub fn declared(&self, symbol: Symbol) -> Option<&Declared> {
        self.declared.get(symbol.number_from(Symbol::FIRST)? as usize)
    }

    pub fn mark_as_point(&mut self, symbol: Symbol) {
        self.declared[symbol.position()].is_point = true;
    }

    pub fn mark_as_unprinted(&mut self, symbol: Symbol) {
        self.mark_as_point(symbol);
        self.declared[symbol.position()].is_unprinted = true;
    }

    pub fn mark_as_unread(&mut self, symbol: Symbol) {
        self.declared[symbol.position()].is_unread = true;
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.declared.iter().map(|symbol| symbol.name.as_str())
    }

    /// The symbol with this name, or else the first with this spelling.
    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.candidates(text.chars().next()?)
            .iter()
            .find(|(known, _)| known == text)
            .map(|&(_, symbol)| symbol)
    }

    /// Divides clean text into names and spellings, taking the longest each time. Marks on one
    /// letter are put in the order of their declaration.
    pub fn read(&self, text: &str) -> Result<Vec<Symbol>, String> {
        let mut symbols = Vec::new();
        let mut rest = text;
        let mut marks = 0;
        while let Some(first) = rest.chars().next() {
            match self.candidates(first).iter().find(|(known, _)| rest.starts_with(known)) {
                Some((known, symbol)) => {
                    symbols.push(*symbol);
                    marks = if is_mark(first) { marks + 1 } else { 0 };
                    let run = symbols.len() - marks.min(8);
                    symbols[run..].sort_unstable();
                    rest = &rest[known.len()..];
                }
                None if first.is_whitespace() || SEPARATORS.contains(first) => {
                    rest = &rest[first.len_utf8()..]
                }
                None => {
                    let token: String = rest.chars().take_while(|c| !c.is_whitespace()).take(2).collect();
                    let unread =
                        if token.ends_with(|c: char| c.is_ascii_digit()) { token } else { first.into() };
                    let advice = nearest_advice(&unread, self.names());
                    return Err(format!(
                        "unknown symbol `{}` (U+{:04X}){advice}",
                        abridged(&unread),
                        first as u32
                    ));
                }
            }
        }
        Ok(symbols)
    }

    fn candidates(&self, first: char) -> &[(String, Symbol)] {
        let readings = self.readings.get_or_init(|| {
            let mut readings: FxHashMap<char, Vec<(String, Symbol)>> = FxHashMap::default();
            let names = self.declared.iter().map(|symbol| &symbol.name).zip(Symbol::FIRST.onwards());
            for (text, symbol) in
                names.chain(self.declared.iter().map(|symbol| &symbol.spelling).zip(Symbol::FIRST.onwards()))
            {
                if let Some(first) = text.chars().next() {
                    readings.entry(first).or_default().push((text.clone(), symbol));
                }
            }
            readings
                .values_mut()
                .for_each(|list| list.sort_by_key(|(text, _)| std::cmp::Reverse(text.len())));
            readings
        });
        readings.get(&first).map_or(&[], Vec::as_slice)
    }
}
