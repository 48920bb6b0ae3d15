//! A lexeme whose stems have been put on the tapes.

use crate::grammar::{FeatureSet, Features, Strings, Symbol, Weight};
use crate::text::Span;

pub struct Fitted {
    pub lemma: String,
    /// The lemma in the symbols of a finished form.
    pub form: Vec<Symbol>,
    /// That form as text, with all its points; or the lemma itself, if it is not in those symbols.
    pub spelling: String,
    pub root: Vec<Symbol>,
    /// Those that the lexicon gives.
    pub features: FeatureSet,
    /// As in a written lexeme. The lemma has at least one.
    pub stems: Vec<Option<Vec<Stem>>>,
    pub notes: Vec<(usize, String)>,
    pub weight: Option<Weight>,
    pub span: Span,
}

#[derive(Clone)]
pub struct Stem {
    /// One for each of the sublexicon's tapes.
    pub forms: Strings,
    /// What its class and its pattern say, with one value wherever they leave a choice.
    pub features: FeatureSet,
    /// What the lexicon says of this stem alone.
    pub own_features: Option<FeatureSet>,
    /// The word that it was fitted to. Empty if it was given on the tapes.
    pub form: Vec<Symbol>,
    pub span: Span,
}

impl Stem {
    /// What the other stems of a lexeme take from this one, its lemma's: all that results show.
    pub fn inherited(&self, given: &FeatureSet, features: &Features) -> FeatureSet {
        let mut inherited = self.features.overruled_by(given, features);
        for feature in (0..features.count()).filter(|&feature| features.is_hidden(feature)) {
            inherited.0[feature] = features.full_mask(feature);
        }
        inherited
    }
}
