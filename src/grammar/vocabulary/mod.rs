//! What is needed to read a query and to print a result. A compiled file keeps it.

pub mod features;
pub mod folds;
pub mod masks;
pub mod scripts;
pub mod symbols;
pub mod universal;

use serde::{Deserialize, Serialize};

use self::features::MOST_VALUES;
use self::folds::{Cue, Fold};
use self::scripts::Transliteration;
use self::universal::UniversalRule;
use super::lexicon::weights::{Cutoff, ValueWeight};
use super::{DerivedWords, FeatureSet, Features, Lexicon, MOST_TAPES, Script, Symbol, Symbols, Value};
use crate::text::{nfc, with_ascii_digits};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tape {
    pub name: String,
    pub is_surface: bool,
    /// It is written in the names of its symbols, whatever the script.
    pub is_transliterated: bool,
    /// A word can have more than one morpheme on it.
    pub has_several_morphemes: bool,
}

/// What look-up must know of a sublexicon.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SublexiconOutline {
    pub name: String,
    pub tapes: Vec<usize>,
    /// The forms in which a dictionary may cite an entry. Without any, the entries have no lemmas.
    pub citations: Vec<FeatureSet>,
    pub holds_lexemes: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Vocabulary {
    /// In the order of a tuple's elements.
    pub tapes: Vec<Tape>,
    /// A tuple may be this wide. It lacks the tapes that an including grammar has added.
    #[serde(skip)]
    pub tuple_widths: Vec<usize>,
    pub symbols: Symbols,
    pub features: Features,
    /// What a query means by leaving a feature out.
    pub defaults: FeatureSet,
    /// Features whose default lapses, each with those of which a query must name one for that.
    pub lapsing_defaults: Vec<(usize, Vec<usize>)>,
    pub sublexica: Vec<SublexiconOutline>,
    pub folds: Vec<Fold>,
    pub cues: Vec<Cue>,
    /// The UniMorph tags that each set of words gets.
    pub unimorph: Vec<(FeatureSet, Vec<String>)>,
    pub conllu: Vec<UniversalRule>,
    pub scripts: Vec<Transliteration>,
    pub weights: Vec<ValueWeight>,
    pub cutoffs: Vec<Cutoff>,
    pub derived: Vec<DerivedWords>,
}

impl Vocabulary {
    /// Whether the parts fit each other, as they do unless a compiled file was tampered with.
    pub fn is_consistent(&self) -> bool {
        let own_lemmas = self.derived.iter().filter_map(|kind| kind.lemma.as_ref());
        let mut sets = self
            .unimorph
            .iter()
            .map(|(set, _)| set)
            .chain([&self.defaults])
            .chain(self.cues.iter().flat_map(|cue| &cue.words))
            .chain(self.cutoffs.iter().map(|cutoff| &cutoff.words))
            .chain(self.conllu.iter().map(|rule| &rule.words))
            .chain(self.derived.iter().map(|kind| &kind.words))
            .chain(own_lemmas.clone().map(|lemma| &lemma.features))
            .chain(self.sublexica.iter().flat_map(|one| &one.citations));
        (2..=MOST_TAPES).contains(&self.tapes.len())
            && self.features.0.iter().all(|feature| feature.values.len() <= MOST_VALUES)
            && sets.all(|set| set.0.len() == self.features.count())
            && own_lemmas.flat_map(|lemma| &lemma.kept).all(|&feature| feature < self.features.count())
            && self.folds.iter().all(|fold| !fold.meant.is_empty())
            && self.lapsing_defaults.iter().all(|(feature, _)| *feature < self.features.count())
            && self
                .sublexica
                .iter()
                .all(|one| !one.tapes.is_empty() && one.tapes.iter().all(|&tape| tape < self.tapes.len()))
    }

    pub fn outline(&mut self, lexicon: &Lexicon) {
        for (at, tape) in self.tapes.iter_mut().enumerate() {
            tape.has_several_morphemes = lexicon.has_several_morphemes(at);
        }
        self.derived = lexicon.derived.clone();
        self.cutoffs = lexicon.cutoffs.clone();
        for one in &lexicon.sublexica {
            self.sublexica.push(SublexiconOutline {
                name: one.name.clone(),
                tapes: one.tapes().collect(),
                citations: one.citations.clone(),
                holds_lexemes: one.class.is_some(),
            });
        }
    }

    pub fn has_lemmas(&self) -> bool {
        self.sublexica.iter().any(|one| !one.citations.is_empty())
    }

    /// The first surface tape, which holds the form.
    pub fn form_tape(&self) -> usize {
        self.tapes.iter().position(|tape| tape.is_surface).unwrap_or(0)
    }

    pub fn lexical_tapes(&self) -> Vec<usize> {
        (0..self.tapes.len()).filter(|&tape| !self.tapes[tape].is_surface).collect()
    }

    /// The tapes that have columns of their own.
    pub fn named_tapes(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let form = self.form_tape();
        (0..self.tapes.len()).filter(move |&tape| tape != form)
    }

    pub fn tape_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.tapes.iter().map(|tape| tape.name.as_str())
    }

    /// The UniMorph tags of a word with these values, in the order of their declaration.
    pub fn unimorph_tags(&self, values: &[Value]) -> String {
        let tags =
            self.unimorph.iter().filter(|(words, _)| words.allows_all(values)).flat_map(|(_, tags)| tags);
        tags.map(String::as_str).collect::<Vec<_>>().join(";")
    }

    pub fn read(&self, text: &str, tape: usize) -> Result<Vec<Symbol>, String> {
        let text = self.folded(text, tape);
        self.symbols.read(&text).or_else(|cause| self.symbols.read(&with_ascii_digits(&text)).or(Err(cause)))
    }

    /// The form of an entry. `0` is the empty one.
    pub fn read_entry(&self, text: &str, tape: usize) -> Result<Vec<Symbol>, String> {
        match text.trim() {
            zero @ ("0" | "∅") if self.symbols.find(zero).is_none() => Ok(Vec::new()),
            _ => self.read(text, tape),
        }
    }

    /// `symbols` as results show them on `tape`.
    pub fn write_on(&self, symbols: &[Symbol], tape: usize) -> String {
        self.write(symbols, if self.tapes[tape].is_transliterated { Script::Latin } else { Script::Native })
    }

    pub fn write(&self, symbols: &[Symbol], script: Script) -> String {
        let declared = symbols.iter().filter_map(|&symbol| self.symbols.declared(symbol));
        let text: String = declared
            .map(|symbol| if script == Script::Latin { &*symbol.name } else { &*symbol.spelling })
            .collect();
        match self.transliteration(script) {
            Some(table) => table.write(&text),
            None => nfc(text),
        }
    }
}
