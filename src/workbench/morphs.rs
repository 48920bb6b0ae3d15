//! A finished form, cut into what its morphemes have become.
//!
//! The partitions tell each symbol's morpheme, and whether it is a radical. Both are handed on through the
//! rewrite rules, from a symbol to the one that it is [aligned](super::alignment) with:
//!
//! ```text
//!     y + a Q H u L + ū n a      the partitions, with the radicals in capitals
//!     y + a Q Ū L + ū n a        after `hollow-contraction`
//! ```

use std::ops::Range;

use super::alignment::sources;
use super::derive::Study;
use crate::grammar::{BOUNDARY, Centre, Entry, Script, Sublexicon, Symbol, strings_of};
use crate::interpreter::PartitionedWord;

/// What one morpheme has become in a finished form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Morph {
    /// Its letters and points, in the native script. An ending may be a point alone.
    pub text: String,
    /// The bytes of the text that come from the tape `root`.
    pub radicals: Vec<Range<usize>>,
    /// Its part in the word.
    pub kind: MorphKind,
    /// The name of its sublexicon; for a stem, that of the root's. It is empty in a grammar without a lexicon.
    pub sublexicon: String,
}

/// The part that a [`Morph`] has in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MorphKind {
    /// What the grammar's `conllu` statement makes a word of its own.
    Clitic,
    /// Anything else before the stem.
    Prefix,
    /// The morpheme that has the lemma, or else the root.
    Stem,
    /// Anything else after it.
    Ending,
}

/// A surface symbol, and where it comes from.
#[derive(Clone, Copy)]
struct TracedSymbol {
    symbol: Symbol,
    morpheme: usize,
    is_radical: bool,
}

impl Study<'_> {
    /// `history` has the string before each stage and after the last, with its boundaries.
    pub(super) fn morphs(&self, derivation: &PartitionedWord, history: &[Vec<Symbol>]) -> Vec<Morph> {
        let mut traced = self.traced_partitions(derivation);
        for changed in history.windows(2).filter(|two| two[0] != two[1]) {
            traced = self.handed_on(&traced, &changed[1]);
        }
        traced.retain(|one| self.is_written(one.symbol));
        let mains: Vec<_> = derivation.morphemes.iter().map(|one| self.main_of(&one.sublexica)).collect();
        let stem = (0..mains.len()).rev().max_by_key(|&at| mains[at].map(|main| self.claim_to_stem(main)));
        let mut morphs = Vec::new();
        for symbols in traced.chunk_by(|a, b| a.morpheme == b.morpheme) {
            let morpheme = symbols[0].morpheme;
            let main = mains.get(morpheme).copied().flatten();
            let kind = match stem {
                Some(stem) if morpheme != stem && main.is_some_and(|main| self.holds_clitics(main)) => {
                    MorphKind::Clitic
                }
                Some(stem) if morpheme < stem => MorphKind::Prefix,
                Some(stem) if morpheme > stem => MorphKind::Ending,
                _ => MorphKind::Stem,
            };
            morphs.push(self.morph(symbols, kind, main));
        }
        morphs
    }

    fn morph(&self, symbols: &[TracedSymbol], kind: MorphKind, main: Option<&Sublexicon>) -> Morph {
        let mut text = String::new();
        let mut radicals = Vec::new();
        for run in symbols.chunk_by(|a, b| a.is_radical == b.is_radical) {
            let start = text.len();
            text += &self.grammar.vocabulary.write(&symbols_of(run), Script::Native);
            if run[0].is_radical {
                radicals.push(start..text.len());
            }
        }
        Morph { text, radicals, kind, sublexicon: main.map(|main| main.name.clone()).unwrap_or_default() }
    }

    /// What [`Study::underlying`] gives, with the origins.
    fn traced_partitions(&self, derivation: &PartitionedWord) -> Vec<TracedSymbol> {
        let mut traced = Vec::new();
        for (morpheme, one) in derivation.morphemes.iter().enumerate() {
            let own: Vec<_> =
                one.pieces.iter().flat_map(|piece| self.traced_piece(piece, morpheme)).collect();
            if self.rewrites.reads_boundaries() && !traced.is_empty() && !own.is_empty() {
                traced.push(TracedSymbol { symbol: BOUNDARY, morpheme, is_radical: false });
            }
            traced.extend(own);
        }
        traced
    }

    fn traced_piece(&self, piece: &Centre, morpheme: usize) -> Vec<TracedSymbol> {
        let vocabulary = &self.grammar.vocabulary;
        let strings = strings_of(piece, vocabulary.tapes.len());
        let root_tape = (0..strings.len()).find(|&tape| self.grammar.is_root(tape));
        let root = root_tape.map_or(Vec::new(), |tape| self.grammar.as_listed(&strings[tape]));
        let surface = &strings[self.tape];
        let trace = |(&symbol, source): (&Symbol, Option<usize>)| {
            // A rule may write a radical twice.
            TracedSymbol { symbol, morpheme, is_radical: source.is_some() || root.contains(&symbol) }
        };
        surface.iter().zip(sources(&root, surface, &vocabulary.symbols)).map(trace).collect()
    }

    /// An added symbol joins the morpheme before it, unless that has ended.
    fn handed_on(&self, before: &[TracedSymbol], after: &[Symbol]) -> Vec<TracedSymbol> {
        let sources = sources(&symbols_of(before), after, &self.grammar.vocabulary.symbols);
        let mut traced: Vec<TracedSymbol> = Vec::new();
        for (at, &symbol) in after.iter().enumerate() {
            if let Some(source) = sources[at] {
                traced.push(TracedSymbol { symbol, ..before[source] });
                continue;
            }
            let next = sources[at..].iter().flatten().next().map(|&source| before[source]);
            let neighbour = match traced.last().copied() {
                Some(last) if self.is_written(last.symbol) => Some(last),
                last => next.or(last),
            };
            let morpheme = neighbour.map_or(0, |neighbour| neighbour.morpheme);
            traced.push(TracedSymbol { symbol, morpheme, is_radical: false });
        }
        traced
    }

    fn is_written(&self, symbol: Symbol) -> bool {
        self.grammar.vocabulary.symbols.declared(symbol).is_some_and(|declared| !declared.spelling.is_empty())
    }

    /// Of the `sublexica` that make a morpheme together, the one that it is named for.
    fn main_of(&self, sublexica: &[usize]) -> Option<&Sublexicon> {
        sublexica.iter().map(|&at| &self.grammar.sublexica()[at]).max_by_key(|one| self.claim_to_stem(one))
    }

    /// The morpheme with the greatest is the stem.
    fn claim_to_stem(&self, sublexicon: &Sublexicon) -> impl Ord + use<> {
        let has_lemmas = !sublexicon.citations.is_empty() || sublexicon.class.is_some();
        (
            has_lemmas,
            sublexicon.admits_unlisted(),
            self.grammar.is_root(sublexicon.tape),
            sublexicon.entries.len(),
        )
    }

    fn holds_clitics(&self, sublexicon: &Sublexicon) -> bool {
        let features = self.grammar.vocabulary.clitic_features();
        let is_clitic = |entry: &Entry| features.iter().any(|&feature| entry.features.supplies(feature));
        sublexicon.entries.iter().filter(|entry| !entry.form.is_empty()).all(is_clitic)
    }
}

fn symbols_of(traced: &[TracedSymbol]) -> Vec<Symbol> {
    traced.iter().map(|one| one.symbol).collect()
}
