//! Regular expressions with every name resolved.

use crate::grammar::{NOTHING, Symbol};

/// Over the symbols of one tape, over tuples, or over pairs, as its place in a rule decides.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// One of these symbols.
    Symbols(Vec<Symbol>),
    /// One tuple. Each element is a set that may hold [`NOTHING`], or `None` for anything.
    Tuple(Vec<Option<Vec<Symbol>>>),
    /// One symbol or tuple, which is never a boundary.
    Any,
    MorphemeBoundary,
    WordBoundary,
    Sequence(Vec<Pattern>),
    Union(Vec<Pattern>),
    Intersection(Vec<Pattern>),
    Difference(Box<Pattern>, Box<Pattern>),
    Star(Box<Pattern>),
    /// Each string of the first rewritten as each string of the second.
    Cross(Box<Pattern>, Box<Pattern>),
}

impl Pattern {
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    pub fn string(symbols: &[Symbol]) -> Self {
        match symbols {
            [one] => Self::Symbols(vec![*one]),
            _ => Self::Sequence(symbols.iter().map(|&symbol| Self::Symbols(vec![symbol])).collect()),
        }
    }

    pub fn cross(self, output: Self) -> Self {
        Self::Cross(Box::new(self), Box::new(output))
    }

    pub fn any_string() -> Self {
        Self::Star(Box::new(Self::Any))
    }

    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Sequence(parts) | Self::Union(parts) | Self::Intersection(parts) => parts.iter().collect(),
            Self::Difference(a, b) | Self::Cross(a, b) => vec![a, b],
            Self::Star(inner) => vec![inner],
            _ => Vec::new(),
        }
    }

    /// Whether this is one tuple, and `tuple` fits it.
    pub fn fits(&self, tuple: &[Symbol]) -> bool {
        let Self::Tuple(sets) = self else { return false };
        sets.iter().zip(tuple).all(|(set, symbol)| set.as_ref().is_none_or(|set| set.contains(symbol)))
    }

    pub fn contains(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.contains(test))
    }

    pub fn names_boundary(&self) -> bool {
        self.contains(&|part| *part == Self::MorphemeBoundary)
    }

    /// The symbols, if this is a choice among single symbols of `alphabet` and the empty string.
    pub fn as_set(&self, alphabet: &[Symbol]) -> Option<Vec<Symbol>> {
        let sets = || self.parts().iter().map(|part| part.as_set(alphabet)).collect::<Option<Vec<_>>>();
        let filtered = |keep_shared: bool| {
            let mut sets = sets()?.into_iter();
            let mut first = sets.next()?;
            sets.for_each(|other| first.retain(|symbol| other.contains(symbol) == keep_shared));
            Some(first)
        };
        match self {
            Self::Symbols(symbols) => Some(symbols.clone()),
            Self::Any => Some(alphabet.to_vec()),
            Self::Sequence(parts) if parts.is_empty() => Some(vec![NOTHING]),
            Self::Union(_) => Some(sets()?.concat()),
            Self::Intersection(_) => filtered(true),
            Self::Difference(..) => filtered(false),
            _ => None,
        }
    }
}
