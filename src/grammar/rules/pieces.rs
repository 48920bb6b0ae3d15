//! The possible partitions of a grammar, numbered. Every strategy's machine reads these.

use crate::automata::{Interner, Label};
use crate::grammar::{Case, Centre, Condition, Grammar, Strings, Tuple, strings_of};

/// EKP's set D of padded centres (equation 3), or the feasible pairs of the parallel reading.
/// Piece `n` has the label `n + 1`.
pub struct Pieces {
    centres: Vec<Centre>,
    strings: Vec<Strings>,
    /// All that rules ask of a morpheme's features.
    pub conditions: Interner<Condition>,
}

impl Pieces {
    pub fn of(grammar: &Grammar) -> Self {
        let cases = grammar.cases.iter();
        let mut centres: Vec<Centre> = if grammar.settings.parallel {
            cases.flat_map(|case| case.centres.iter().flatten()).map(|pair| vec![pair.clone()]).collect()
        } else {
            cases.filter(|case| case.licenses()).flat_map(|case: &Case| case.centres.clone()).collect()
        };
        centres.retain(|centre| !centre.is_empty());
        centres.sort();
        centres.dedup();
        let mut conditions = Interner::default();
        for condition in grammar.cases.iter().flat_map(|case| &case.contexts).flat_map(|one| &one.conditions)
        {
            conditions.intern(condition.clone());
        }
        let strings =
            centres.iter().map(|centre| strings_of(centre, grammar.vocabulary.tapes.len())).collect();
        Self { centres, strings, conditions }
    }

    pub fn count(&self) -> usize {
        self.centres.len()
    }

    /// The first label that is no piece.
    pub fn end(&self) -> Label {
        Label::of_position(self.count())
    }

    pub fn labels(&self) -> impl DoubleEndedIterator<Item = Label> + Clone + use<> {
        Label::FIRST.until(self.end())
    }

    pub fn centre(&self, label: Label) -> &Centre {
        &self.centres[label.position()]
    }

    pub fn strings(&self, label: Label) -> &Strings {
        &self.strings[label.position()]
    }

    pub fn find(&self, centre: &[Tuple]) -> Option<Label> {
        self.centres.binary_search_by(|known| known[..].cmp(centre)).ok().map(Label::of_position)
    }
}
