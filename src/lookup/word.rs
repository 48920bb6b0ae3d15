//! One result of look-up.

use crate::grammar::{FeatureSet, Field, NOTHING, Query, Symbol, Value};

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word {
    pub values: Vec<Value>,
    /// On a lexical tape, [`NOTHING`] stands between two morphemes.
    pub tapes: Vec<Vec<Symbol>>,
}

/// Drops the morpheme boundaries that do not stand between two symbols.
pub fn tidy(tape: &mut Vec<Symbol>) {
    let mut last = NOTHING;
    tape.retain(|&symbol| std::mem::replace(&mut last, symbol) != NOTHING || symbol != NOTHING);
    tape.pop_if(|symbol| *symbol == NOTHING);
}

impl Word {
    /// The query that asks for this word's tapes and values.
    pub fn as_query(&self) -> Query {
        let plain = |symbols: &Vec<Symbol>| {
            Some(symbols.iter().copied().filter(|&symbol| symbol != NOTHING).collect())
        };
        Query { tapes: self.tapes.iter().map(plain).collect(), features: FeatureSet::of_word(&self.values) }
    }

    pub fn fits_in(&self, query: &Query, field: Field) -> bool {
        match field {
            Field::Tape(tape) => query.tapes[tape]
                .iter()
                .all(|wanted| self.tapes[tape].iter().filter(|&&s| s != NOTHING).eq(wanted)),
            Field::Feature(feature) => query.features.allows(feature, self.values[feature]),
        }
    }
}
