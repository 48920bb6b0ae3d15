//! The lexicon: sublexica, the templates that join them into words, and exceptions.

pub mod derived;
pub mod lexeme;
pub mod weights;

use std::sync::Arc;

use self::weights::{Cutoff, LemmaWeight};
use super::rules::partition::padded;
use super::{Centre, DerivedWords, FeatureSet, Lexeme, LexemeClass, Pattern, Symbol, Vocabulary, Weight};
use crate::text::Span;

#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    pub sublexica: Vec<Sublexicon>,
    pub templates: Vec<Vec<Slot>>,
    /// The names of the notes, such as `gloss`.
    pub notes: Vec<String>,
    /// Each table of lexemes, as its file and the sublexicon of its first row.
    pub lexeme_tables: Vec<(usize, usize)>,
    /// Stem `n` stands on its tape as one symbol, the `n + 1`th after the declared ones.
    pub irregular_stems: Vec<IrregularStem>,
    pub derived: Vec<DerivedWords>,
    pub cutoffs: Vec<Cutoff>,
    /// Of two for one lemma, the later holds.
    pub lemma_weights: Vec<LemmaWeight>,
}

#[derive(Clone, Debug, Default)]
pub struct Sublexicon {
    pub name: String,
    pub tape: usize,
    /// In a sublexicon of lexemes, `tape` is that of the root, and a stem is on these too.
    pub further_tapes: Vec<usize>,
    /// As the sources have them, equal ones merged. For lexemes, their stems.
    pub entries: Vec<Entry>,
    /// The forms in which a dictionary may cite an entry, the usual one first.
    pub citations: Vec<FeatureSet>,
    /// What the sources say of lexemes. [`crate::dictionary`] makes `lexemes` and `entries` of it.
    pub class: Option<LexemeClass>,
    pub lexemes: Vec<Lexeme>,
    /// Entries that stand for many, in the lexica that printed stems are fitted to.
    pub open_entries: Vec<OpenEntry>,
    pub exceptions: Vec<Exception>,
    /// The shapes that an entry may have though it is not listed: a set for each symbol.
    pub unlisted: Vec<(Vec<Vec<Symbol>>, FeatureSet)>,
    /// The same for the stem of a lexeme.
    pub unlisted_stems: Vec<OpenEntry>,
    /// The features that do not tell entries apart, each with the mask of an entry that is silent on it.
    /// Where that is "no value", an entry names the values that its words may have besides.
    pub usual: Vec<(usize, u128)>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub form: Vec<Symbol>,
    /// One for each of [`Sublexicon::further_tapes`].
    pub further_forms: Vec<Vec<Symbol>>,
    /// The position in [`Sublexicon::lexemes`] of the lexeme that has this stem.
    pub lexeme: Option<usize>,
    pub features: FeatureSet,
    /// Each note's position in [`Lexicon::notes`], and its text.
    pub notes: Vec<(usize, String)>,
    pub weight: Option<Weight>,
    pub span: Span,
}

/// Any string of each pattern, on the sublexicon's tapes in their order.
#[derive(Clone, Debug)]
pub struct OpenEntry {
    pub forms: Vec<Pattern>,
    pub features: FeatureSet,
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

impl Entry {
    pub fn new(form: Vec<Symbol>, features: FeatureSet, span: Span) -> Self {
        Self {
            form,
            further_forms: Vec::new(),
            lexeme: None,
            features,
            notes: Vec::new(),
            weight: None,
            span,
        }
    }

    /// One for each of [`Sublexicon::tapes`].
    pub fn forms(&self) -> impl Iterator<Item = &[Symbol]> + Clone {
        std::iter::once(&self.form).chain(&self.further_forms).map(Vec::as_slice)
    }

    /// Whether this is a lexeme's stem that has no root.
    pub fn is_whole_stem(&self) -> bool {
        self.lexeme.is_some() && self.form.is_empty()
    }
}

impl Sublexicon {
    pub fn tapes(&self) -> impl Iterator<Item = usize> + Clone {
        std::iter::once(self.tape).chain(self.further_tapes.iter().copied())
    }

    pub fn admits_unlisted(&self) -> bool {
        !self.unlisted.is_empty() || !self.unlisted_stems.is_empty()
    }

    /// The features of everything that it can put into a word.
    pub fn feature_sets(&self) -> impl Iterator<Item = &FeatureSet> {
        let listed = self.entries.iter().map(|entry| &entry.features);
        let open = self.open_entries.iter().chain(&self.unlisted_stems).map(|entry| &entry.features);
        listed.chain(open).chain(self.unlisted.iter().map(|(_, features)| features))
    }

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
        self.irregular_stems.get(symbol.number_from(vocabulary.symbols.last().next())? as usize)
    }

    /// The centres that pair each irregular stem with its surface.
    pub fn irregular_centres(&self, vocabulary: &Vocabulary) -> Vec<Centre> {
        let centre = |(stem, symbol): (&IrregularStem, Symbol)| {
            let mut strings = vec![Vec::new(); vocabulary.tapes.len()];
            (strings[stem.tape], strings[vocabulary.form_tape()]) = (vec![symbol], stem.surface.clone());
            padded(&strings)
        };
        self.irregular_stems.iter().zip(vocabulary.symbols.last().next().onwards()).map(centre).collect()
    }

    /// Whether some template has `tape` in more than one slot.
    pub fn has_several_morphemes(&self, tape: usize) -> bool {
        let has_tape =
            |slot: &&Slot| slot.sublexica.iter().any(|&at| self.sublexica[at].tapes().any(|own| own == tape));
        self.templates.iter().any(|template| template.iter().filter(has_tape).count() > 1)
    }

    /// A copy with just the templates in which an unlisted entry can stand, and no lexeme that gives way to one.
    pub fn guessable(&self) -> Self {
        let mut copy = self.without_lexemes_of(Sublexicon::admits_unlisted);
        let admits_unlisted =
            |slot: &Slot| slot.sublexica.iter().any(|&at| self.sublexica[at].admits_unlisted());
        copy.templates.retain(|template| template.iter().any(admits_unlisted));
        copy
    }

    /// A copy without the written lexemes of the sublexica that are `chosen`.
    pub fn without_lexemes_of(&self, chosen: impl Fn(&Sublexicon) -> bool) -> Self {
        let mut copy = self.clone();
        for sublexicon in copy.sublexica.iter_mut().filter(|one| chosen(one)) {
            if let Some(class) = &mut sublexicon.class {
                class.written = Arc::default();
            }
        }
        copy
    }

    /// The classes of lexemes, each with the number of its sublexicon.
    pub fn classes(&self) -> impl Iterator<Item = (usize, &LexemeClass)> + Clone {
        self.sublexica.iter().enumerate().filter_map(|(at, one)| Some((at, one.class.as_ref()?)))
    }

    pub fn is_in_a_template(&self, sublexicon: usize) -> bool {
        self.templates.iter().flatten().any(|slot| slot.sublexica.contains(&sublexicon))
    }

    /// How many exceptions there are, and for how many different forms.
    pub fn exception_counts(&self) -> (usize, usize) {
        let all =
            self.sublexica.iter().flat_map(|one| one.exceptions.iter().map(move |e| (&one.name, &e.form)));
        (all.clone().count(), all.collect::<std::collections::BTreeSet<_>>().len())
    }
}
