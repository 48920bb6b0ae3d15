//! Lexemes: the words of a dictionary, each of which names its own stems.
//!
//! ```text
//!     lemma   root  plural          stems, as root + pattern + vocalism
//!     kitāb   ktb   kutub           ktb c1vc2vːc3 ia (sg|du),  ktb c1vc2vc3 u (pl)
//! ```
//!
//! The left is a [`WrittenLexeme`]. A [`LexemeClass`] says how to get to the right.

use std::sync::Arc;

use crate::grammar::{FeatureSet, Features, Pattern, Strings, Symbol, Weight};
use crate::syntax::Name;
use crate::text::{Span, nfc};

/// The position of the role `lemma`.
pub const LEMMA: usize = 0;

#[derive(Clone, Debug, Default)]
pub struct LexemeClass {
    /// Every stem has these. Where they leave a choice, a stem takes one value.
    pub features: FeatureSet,
    /// The same, but its pattern or its lexeme may overrule these.
    pub usual: FeatureSet,
    /// The kinds of stem, such as `plural`. The first is the lemma's.
    pub roles: Vec<Role>,
    /// In the order of preference.
    pub patterns: Vec<Shape>,
    /// Each can follow any of the patterns, and its features overrule the pattern's.
    pub endings: Vec<Shape>,
    pub whole_shapes: Vec<WholeShape>,
    pub regular: Vec<RegularStem>,
    /// Copies of a lexicon share these.
    pub written: Arc<Vec<WrittenLexeme>>,
}

#[derive(Clone, Debug)]
pub struct Role {
    pub name: String,
    pub features: FeatureSet,
    /// A lexeme whose lemma is spelt like such a stem has no stem of the lemma's role.
    pub replaces_lemma: bool,
    /// A lexeme that lists such a stem does not use its lemma's in words with these features.
    pub is_suppletive: bool,
}

/// What a stem has beside its root.
#[derive(Clone, Debug)]
pub struct Shape {
    /// As grammarians write it.
    pub name: String,
    /// One for each tape but the root's.
    pub forms: Strings,
    pub features: FeatureSet,
}

/// The stems that fit no pattern, and are any string of `forms`: one for each of the sublexicon's tapes.
#[derive(Clone, Debug)]
pub struct WholeShape {
    pub forms: Vec<Pattern>,
    pub features: FeatureSet,
}

/// A stem that no lexicon needs to list, made of each stem that fits `condition`.
#[derive(Clone, Debug)]
pub struct RegularStem {
    pub condition: FeatureSet,
    /// A lexeme that has a stem with these features gets none.
    pub unless: Option<FeatureSet>,
    /// A lexeme that lists this role has no such stem.
    pub unless_listed: Option<usize>,
    /// Only a lexeme that lists this one has.
    pub if_listed: Option<usize>,
    /// The position in [`LexemeClass::patterns`] of the new stem's pattern, if that is another.
    pub pattern: Option<usize>,
    /// These overrule the features of the stem that it is made of.
    pub features: FeatureSet,
}

#[derive(Clone, Debug)]
pub struct WrittenLexeme {
    pub lemma: Name,
    /// Empty if it has none.
    pub root: Vec<Symbol>,
    pub features: FeatureSet,
    /// For each role, its stems. `None` if the lexicon is silent, and empty if it says that there are none.
    pub stems: Vec<Option<Vec<WrittenStem>>>,
    pub notes: Vec<(usize, String)>,
    pub weight: Option<Weight>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct WrittenStem {
    pub spelling: StemSpelling,
    /// Those that are given for this stem alone.
    pub features: Option<FeatureSet>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum StemSpelling {
    /// As a dictionary prints it.
    Printed(String),
    /// One string for each of the sublexicon's tapes.
    OnTapes(Strings),
}

/// A lexeme whose stems are known. They are the entries that point to it.
#[derive(Clone, Debug)]
pub struct Lexeme {
    /// As the lexicon has it.
    pub lemma: String,
    /// The same in the symbols of a finished form.
    pub form: Vec<Symbol>,
    /// Those of the lemma's own stem.
    pub features: FeatureSet,
    pub notes: Vec<(usize, String)>,
    pub weight: Option<Weight>,
    /// The lexicon gives it a root, but no pattern fits that and the lemma.
    pub has_unused_root: bool,
    pub span: Span,
}

impl WrittenStem {
    /// The stems in a cell, which `|` parts. `-` is none, and an empty cell says nothing.
    pub fn printed(cell: &str, span: Span) -> Option<Vec<Self>> {
        let texts = cell.split('|').map(str::trim).filter(|text| !matches!(*text, "" | "-"));
        let stem = |text: &str| Self { spelling: StemSpelling::Printed(text.into()), features: None, span };
        (!cell.trim().is_empty()).then(|| texts.map(stem).collect())
    }
}

impl LexemeClass {
    pub fn find_role(&self, name: &str) -> Option<usize> {
        crate::text::find_name(name, self.roles.iter().map(|role| role.name.as_str()))
    }

    /// The features of a stem whose pattern has `own`.
    pub fn with_pattern(&self, own: &FeatureSet, features: &Features) -> FeatureSet {
        self.features.overruled_by(&self.usual, features).overruled_by(own, features)
    }

    /// Why no lexeme of this class can have the `given` features, if none can.
    pub fn refusal(&self, given: &FeatureSet, features: &Features) -> Option<String> {
        let feature = self.features.clash(given)?;
        let term = format!("{}={}", features.name(feature), features.show_values(given, feature));
        Some(format!(
            "no lexeme can have {term}; such an entry goes into a table of its own, without further stems"
        ))
    }

    /// The patterns, and then each with each ending, unless that makes one of the patterns.
    pub fn shapes(&self, features: &Features) -> Vec<Shape> {
        let mut shapes = self.patterns.clone();
        for ending in &self.endings {
            for pattern in &self.patterns {
                let forms: Strings =
                    pattern.forms.iter().zip(&ending.forms).map(|(a, b)| [&a[..], b].concat()).collect();
                if self.patterns.iter().all(|listed| listed.forms != forms) {
                    let name = nfc(format!("{}{}", pattern.name, ending.name));
                    shapes.push(Shape {
                        name,
                        forms,
                        features: pattern.features.overruled_by(&ending.features, features),
                    });
                }
            }
        }
        shapes
    }
}
