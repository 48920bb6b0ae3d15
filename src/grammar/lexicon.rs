//! The lexicon: sublexica, the templates that join them into words, and exceptions.

use super::partition::padded;
use super::{Centre, FeatureSet, Symbol, Vocabulary};
use crate::text::Span;

#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    pub sublexica: Vec<Sublexicon>,
    pub templates: Vec<Vec<Slot>>,
    /// The names of the notes, such as `gloss`.
    pub notes: Vec<String>,
    /// Stem `n` stands on its tape as one symbol, the `n + 1`th after the declared ones.
    pub irregular_stems: Vec<IrregularStem>,
}

#[derive(Clone, Debug, Default)]
pub struct Sublexicon {
    pub name: String,
    pub tape: usize,
    /// As the sources have them, equal ones merged.
    pub entries: Vec<Entry>,
    pub exceptions: Vec<Exception>,
    /// The shapes that an entry may have though it is not listed: a set for each symbol.
    pub unlisted: Vec<(Vec<Vec<Symbol>>, FeatureSet)>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub form: Vec<Symbol>,
    pub features: FeatureSet,
    /// Each note's position in [`Lexicon::notes`], and its text.
    pub notes: Vec<(usize, String)>,
    pub span: Span,
}

/// In the words that have `cells`, the entries with `form` give way to irregular stems.
#[derive(Clone, Debug)]
pub struct Exception {
    pub form: Vec<Symbol>,
    pub cells: FeatureSet,
    /// The symbols that stand for the stems. With none, the words do not exist.
    pub stems: Vec<Symbol>,
    pub keeps_regular: bool,
}

#[derive(Clone, Debug)]
pub struct IrregularStem {
    pub tape: usize,
    pub form: Vec<Symbol>,
    pub surface: Vec<Symbol>,
}

/// One morpheme of a word: an entry from each of `sublexica`, which are on different tapes.
#[derive(Clone, Debug)]
pub struct Slot {
    pub sublexica: Vec<usize>,
    pub optional: bool,
}

impl Sublexicon {
    /// The features with which `entry` is regular.
    pub fn regular_uses(&self, entry: &Entry) -> Vec<FeatureSet> {
        let blocking = self.exceptions.iter().filter(|e| e.form == entry.form && !e.keeps_regular);
        blocking.fold(vec![entry.features.clone()], |left, exception| {
            left.iter().flat_map(|features| features.split(&exception.cells).1).collect()
        })
    }

    /// The irregular stems of `entry`, each of which fills a slot by itself, with their features.
    pub fn irregular_uses(&self, entry: &Entry) -> Vec<(Symbol, FeatureSet)> {
        let own = self.exceptions.iter().filter(|exception| exception.form == entry.form);
        let cells = own.filter_map(|exception| Some((exception, entry.features.unify(&exception.cells)?)));
        cells
            .flat_map(|(exception, cells)| exception.stems.iter().map(move |&stem| (stem, cells.clone())))
            .collect()
    }
}

impl Lexicon {
    pub fn irregular_stem(&self, symbol: Symbol, vocabulary: &Vocabulary) -> Option<&IrregularStem> {
        self.irregular_stems.get(symbol.checked_sub(vocabulary.symbols.count() + 1)? as usize)
    }

    /// The centres that pair each irregular stem with its surface.
    pub fn irregular_centres(&self, vocabulary: &Vocabulary) -> Vec<Centre> {
        let centre = |(stem, symbol): (&IrregularStem, Symbol)| {
            let mut strings = vec![Vec::new(); vocabulary.tapes.len()];
            (strings[stem.tape], strings[vocabulary.form_tape()]) = (vec![symbol], stem.surface.clone());
            padded(&strings)
        };
        self.irregular_stems.iter().zip(vocabulary.symbols.count() + 1..).map(centre).collect()
    }

    /// Whether some template has `tape` in more than one slot.
    pub fn has_several_morphemes(&self, tape: usize) -> bool {
        let has_tape = |slot: &&Slot| slot.sublexica.iter().any(|&at| self.sublexica[at].tape == tape);
        self.templates.iter().any(|template| template.iter().filter(has_tape).count() > 1)
    }

    /// How many exceptions there are, and for how many different forms.
    pub fn exception_counts(&self) -> (usize, usize) {
        let all =
            self.sublexica.iter().flat_map(|one| one.exceptions.iter().map(move |e| (&one.name, &e.form)));
        (all.clone().count(), all.collect::<std::collections::BTreeSet<_>>().len())
    }
}
