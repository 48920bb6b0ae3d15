//! One result of look-up.

use std::ops::Range;

use crate::grammar::{FeatureSet, Field, NOTHING, Query, Symbol, Value};
use crate::lookup::EntryId;

/// Few tapes have more symbols. Room for so many spares growing it step by step.
pub const USUAL_LENGTH: usize = 24;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SymbolWord {
    pub values: Vec<Value>,
    /// On a lexical tape, [`NOTHING`] stands between two morphemes.
    pub tapes: Vec<Vec<Symbol>>,
    pub morphemes: Morphemes,
    /// Those of its morphemes that have a lemma or notes.
    pub entries: Vec<EntryId>,
    /// The spelling rules that changed a letter of it as it was typed.
    pub spellings: Vec<usize>,
}

/// The morphemes of a word, tape by tape, with their symbols end to end.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Morphemes {
    symbols: Vec<Symbol>,
    parts: Vec<MorphemePart>,
}

/// What a morpheme has on one tape.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct MorphemePart {
    tape: usize,
    sublexicon: usize,
    symbols: Range<usize>,
}

impl Morphemes {
    pub fn with_room() -> Self {
        Self { symbols: Vec::with_capacity(USUAL_LENGTH), parts: Vec::with_capacity(USUAL_LENGTH / 3) }
    }

    pub fn add(&mut self, sublexicon: usize, tape: usize, symbols: &[Symbol]) {
        let start = self.symbols.len();
        self.symbols.extend_from_slice(symbols);
        self.parts.push(MorphemePart { tape, sublexicon, symbols: start..self.symbols.len() });
    }

    /// What each morpheme of `sublexicon` has on `tape`.
    pub fn of(&self, sublexicon: usize, tape: usize) -> impl Iterator<Item = &[Symbol]> {
        let parts = self.parts.iter().filter(move |part| part.tape == tape && part.sublexicon == sublexicon);
        parts.map(|part| &self.symbols[part.symbols.clone()])
    }
}

/// Drops the morpheme boundaries that do not stand between two symbols.
pub fn tidy(tape: &mut Vec<Symbol>) {
    let mut last = NOTHING;
    tape.retain(|&symbol| std::mem::replace(&mut last, symbol) != NOTHING || symbol != NOTHING);
    tape.pop_if(|symbol| *symbol == NOTHING);
}

impl SymbolWord {
    /// The query that asks for this word's tapes and values.
    pub fn as_query(&self) -> Query {
        let plain = |symbols: &Vec<Symbol>| {
            Some(symbols.iter().copied().filter(|&symbol| symbol != NOTHING).collect())
        };
        Query {
            tapes: self.tapes.iter().map(plain).collect(),
            morphemes: Vec::new(),
            lemma: None,
            features: FeatureSet::of_word(&self.values),
        }
    }

    /// Any word fits a lemma.
    pub fn fits_in(&self, query: &Query, field: Field) -> bool {
        match field {
            Field::Tape(tape) => query.tapes[tape]
                .iter()
                .all(|wanted| self.tapes[tape].iter().filter(|&&s| s != NOTHING).eq(wanted)),
            Field::Feature(feature) => query.features.allows(feature, self.values[feature]),
            Field::Lemma => true,
            Field::Sublexicon(sublexicon) => query
                .morpheme(sublexicon)
                .is_none_or(|term| self.morphemes.of(sublexicon, term.tape).any(|form| form == term.form)),
        }
    }
}
