//! What a path says of its word, one item to a 32-bit word.
//!
//! The high half names a field: a tape, a feature, or one of a few others. The low half is its value.

use super::contexts::Contexts;
use crate::automata::Label;
use crate::grammar::{MOST_TAPES, Symbol, Value};

const FIRST_FEATURE: u32 = MOST_TAPES as u32;
/// On a tape, the values from here on end a morpheme.
const FIRST_END: u32 = 0x8000;
const SPELLING: u32 = 0x100;
const TYPED: u32 = 0x101;
const UNTYPED: u32 = 0x102;
const CONTEXTS: u32 = 0xFFFD;
const SLOT: u32 = 0xFFFE;
const WORD_END: u32 = 0xFFFF;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emitted {
    Symbol {
        tape: usize,
        symbol: Symbol,
    },
    /// The symbols of `tape` since the last end are an entry of `sublexicon`.
    MorphemeEnd {
        tape: usize,
        sublexicon: usize,
    },
    Value {
        feature: usize,
        value: Value,
    },
    /// The spelling rule with this number applies.
    Spelling(usize),
    /// A symbol that is typed in that spelling, and that the form lacks.
    Typed(Symbol),
    /// A symbol of the form that is not typed in that spelling.
    Untyped(Symbol),
    /// Words pass here in just these. No record of a compiled file has this or the next two.
    Contexts(Contexts),
    /// A morpheme of this slot starts.
    Slot(usize),
    WordEnd,
}

impl Emitted {
    pub fn pack(self) -> u32 {
        let (field, value) = match self {
            Self::Symbol { tape, symbol } => (tape as u32, symbol.0),
            Self::MorphemeEnd { tape, sublexicon } => (tape as u32, FIRST_END + sublexicon as u32),
            Self::Value { feature, value } => (FIRST_FEATURE + feature as u32, value.into()),
            Self::Spelling(rule) => (SPELLING, rule as u32),
            Self::Typed(symbol) => (TYPED, symbol.0),
            Self::Untyped(symbol) => (UNTYPED, symbol.0),
            Self::Contexts(contexts) => (CONTEXTS, contexts.0.into()),
            Self::Slot(slot) => (SLOT, slot as u32),
            Self::WordEnd => (WORD_END, 0),
        };
        field << 16 | value
    }

    #[inline]
    pub fn unpack(packed: u32) -> Self {
        let value = packed & 0xFFFF;
        match packed >> 16 {
            tape @ ..FIRST_FEATURE if value < FIRST_END => {
                Self::Symbol { tape: tape as usize, symbol: Label(value) }
            }
            tape @ ..FIRST_FEATURE => {
                Self::MorphemeEnd { tape: tape as usize, sublexicon: (value - FIRST_END) as usize }
            }
            field @ ..SPELLING => {
                Self::Value { feature: (field - FIRST_FEATURE) as usize, value: value as Value & 127 }
            }
            SPELLING => Self::Spelling(value as usize),
            TYPED => Self::Typed(Label(value)),
            UNTYPED => Self::Untyped(Label(value)),
            CONTEXTS => Self::Contexts(Contexts(value as u16)),
            SLOT => Self::Slot(value as usize),
            _ => Self::WordEnd,
        }
    }

    pub fn symbol(self) -> Option<Symbol> {
        if let Self::Symbol { symbol, .. } = self { Some(symbol) } else { None }
    }

    /// The symbol that it puts on `wanted`.
    pub fn symbol_on(self, wanted: usize) -> Option<Symbol> {
        match self {
            Self::Symbol { tape, symbol } if tape == wanted => Some(symbol),
            _ => None,
        }
    }

    /// The symbol that it adds to the word as that is typed.
    pub fn typed(self, form_tape: usize) -> Option<Symbol> {
        if let Self::Typed(symbol) = self { Some(symbol) } else { self.symbol_on(form_tape) }
    }

    /// Whether two packed words speak of the same tape or feature.
    pub fn share_field(a: &u32, b: &u32) -> bool {
        a >> 16 == b >> 16
    }
}
