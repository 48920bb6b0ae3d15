//! The checked model of a grammar: tapes, symbols, features, expanded rules and the lexicon.
//!
//! Every name is resolved and every variable expanded here, so later stages meet no mistakes.

mod lexicon;
mod lexicon_files;
mod query;
mod rules;
mod sources;
mod statements;
mod vocabulary;

pub use lexicon::derived::{DerivedWords, OwnLemma};
pub use lexicon::lexeme::{LEMMA, Lexeme, LexemeClass, Shape, StemSpelling, WrittenLexeme, WrittenStem};
pub use lexicon::weights::{WEIGHT_KEY, Weight};
pub use lexicon::{Entry, Lexicon, OpenEntry, Slot, Sublexicon};
pub use query::ignored_column::IgnoredColumn;
pub use query::progress::Progress;
pub use query::{Field, LEMMA_FIELD, Query, Terms};
pub use rules::partition::{Case, Centre, Condition, Context, Strings, Tuple, View, strings_of};
pub use rules::pattern::Pattern;
pub use rules::pieces::Pieces;
pub use rules::regular::{MORPHEME_EDGE, Regular};
pub use rules::rewrite::{Constraint, Direction, Length, Offence, Part, Rewrite, joined, without_boundaries};
pub use sources::shipped::shipped_grammars;
pub use sources::{Reading, Sources};
pub use statements::declarations::MOST_TAPES;
pub use vocabulary::Vocabulary;
pub use vocabulary::features::{ABSENT, Feature, FeatureSet, Features, Value};
pub use vocabulary::scripts::Script;
pub use vocabulary::symbols::{BOUNDARY, CLOSE, Declared, NOTHING, OPEN, Points, Symbol, Symbols};
pub use vocabulary::universal::UniversalTags;

use std::collections::BTreeMap;

use crate::error::Diagnostic;
use crate::syntax::Name;
use crate::text::Span;

pub use crate::syntax::Arrow;

#[derive(Clone, Debug)]
pub struct Grammar {
    pub vocabulary: Vocabulary,
    pub settings: Settings,
    /// The names of the partition rules, as written.
    pub rules: Vec<Name>,
    /// The partition rules, one for each binding of their variables.
    pub cases: Vec<Case>,
    /// `None` when the lexical tapes may hold any strings.
    pub lexicon: Option<Lexicon>,
    /// The ordered rules on the first surface tape.
    pub cascade: Vec<Step>,
    /// Those on each other surface tape that has any.
    pub other_cascades: BTreeMap<usize, Vec<Step>>,
    /// Each makes of a finished form one that is read, but never written.
    pub spellings: Vec<Rewrite>,
    /// Those of them that are also written, under the position of their declared script.
    pub written_spellings: BTreeMap<usize, Vec<Rewrite>>,
    /// The ordered rules from a finished form to its romanisation.
    pub romanisation: Vec<Step>,
    pub examples: Vec<Example>,
    pub paradigms: Vec<ParadigmLayout>,
    /// Warnings and notes from reading the sources.
    pub notices: Vec<Diagnostic>,
}

impl Grammar {
    /// The tape of the open class: that of the sublexicon that admits unlisted entries, or else the
    /// one named `root`, or else that of the largest.
    pub fn main_tape(&self) -> usize {
        let main = self
            .sublexica()
            .iter()
            .max_by_key(|one| (!one.unlisted.is_empty(), self.is_root(one.tape), one.entries.len()));
        main.map_or_else(|| self.vocabulary.lexical_tapes()[0], |one| one.tape)
    }

    /// Whether the template with this `number` has to wait for the stems of the lexemes. All do if those may
    /// decide which tape is the main one.
    pub fn template_needs_lexemes(&self, number: usize) -> bool {
        let sublexica = self.sublexica();
        let decides_main_tape = |one: &Sublexicon| !one.unlisted.is_empty() || self.is_root(one.tape);
        let mut own = self.templates()[number].iter().flat_map(|slot| &slot.sublexica);
        !sublexica.iter().any(decides_main_tape) || own.any(|&at| sublexica[at].class.is_some())
    }

    pub fn is_root(&self, tape: usize) -> bool {
        self.vocabulary.tapes[tape].name == "root"
    }

    /// A copy for the templates that need no lexemes.
    pub fn without_lexemes(&self) -> Self {
        self.with_lexicon(
            self.lexicon.as_ref().map(|lexicon| lexicon.without_lexemes_of(|_| true)).unwrap_or_default(),
        )
    }

    /// A copy with another lexicon.
    pub fn with_lexicon(&self, lexicon: Lexicon) -> Self {
        Self {
            vocabulary: self.vocabulary.clone(),
            settings: self.settings,
            rules: self.rules.clone(),
            cases: self.cases.clone(),
            lexicon: Some(lexicon),
            cascade: self.cascade.clone(),
            other_cascades: self.other_cascades.clone(),
            spellings: self.spellings.clone(),
            written_spellings: self.written_spellings.clone(),
            romanisation: self.romanisation.clone(),
            examples: Vec::new(),
            paradigms: Vec::new(),
            notices: Vec::new(),
        }
    }

    /// A grammar without a lexicon has one template, whose one slot takes any strings.
    pub fn templates(&self) -> Vec<&[Slot]> {
        static FREE: [Slot; 1] = [Slot { sublexica: Vec::new(), optional: false }];
        match &self.lexicon {
            Some(lexicon) => lexicon.templates.iter().map(Vec::as_slice).collect(),
            None => vec![&FREE],
        }
    }

    pub fn sublexica(&self) -> &[Sublexicon] {
        self.lexicon.as_ref().map_or(&[], |lexicon| &lexicon.sublexica)
    }

    /// The ordered rules of all surface tapes, and those of the romanisation.
    pub fn steps(&self) -> impl Iterator<Item = &Step> + Clone {
        self.cascade.iter().chain(self.other_cascades.values().flatten()).chain(&self.romanisation)
    }

    /// A tape's symbols with each irregular stem put back as the form of its entry.
    pub fn as_listed(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        let stem = |symbol| self.lexicon.as_ref()?.irregular_stem(symbol, &self.vocabulary);
        symbols
            .iter()
            .flat_map(|symbol| stem(*symbol).map_or(std::slice::from_ref(symbol), |stem| &stem.form))
            .copied()
            .collect()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// Koskenniemi's reading, with feasible pairs and no partitions.
    pub parallel: bool,
    pub coercion: Coercion,
    /// In the parallel reading, an epenthesis rule governs a run of insertions, not just one.
    pub epenthesis_covers_runs: bool,
}

/// Which stretches an obligatory rule governs: the variants of condition (2) of Definition 2.6.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Coercion {
    /// (2)
    #[default]
    AnyRun,
    /// (2i)
    OnePartition,
    /// (2ii)
    AtMostOnePartition,
}

#[derive(Clone, Debug)]
pub enum Step {
    Rewrite(Rewrite),
    /// A two-tape grammar, and for each of its symbols the one of the same name here.
    TwoLevel {
        name: Name,
        grammar: Box<Grammar>,
        symbols: Vec<Symbol>,
    },
}

impl Step {
    pub fn name(&self) -> &Name {
        match self {
            Self::Rewrite(rule) => &rule.name,
            Self::TwoLevel { name, .. } => name,
        }
    }

    pub fn rewrite(&self) -> Option<&Rewrite> {
        match self {
            Self::Rewrite(rule) => Some(rule),
            Self::TwoLevel { .. } => None,
        }
    }

    /// The block of exclusive alternatives that this step is in.
    pub fn block(&self) -> Option<&str> {
        self.rewrite()?.block.as_deref()
    }
}

/// A query and all the forms that it should give.
#[derive(Clone, Debug)]
pub struct Example {
    pub query: Query,
    pub forms: Vec<String>,
    pub span: Span,
    /// The forms are those of a `spelling` rule: the query's words must be read so, and not written so.
    pub is_read_only: bool,
}

/// The layout of a table of forms. An axis lists features, each with its values in order.
#[derive(Clone, Debug)]
pub struct ParadigmLayout {
    pub title: String,
    pub condition: FeatureSet,
    pub rows: Vec<(usize, Vec<Value>)>,
    pub columns: Vec<(usize, Vec<Value>)>,
}
