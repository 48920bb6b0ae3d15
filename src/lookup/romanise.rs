//! Forms to their romanisation, and back.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::file::Section;
use super::{Frozen, spelling};
use crate::automata::{Builder, Calculus, EPSILON, Fsa, MAX_PAIRED_LABEL, Outcome, output_of, path_to};
use crate::grammar::{Points, Symbol};
use crate::text::{clean, nfc};

/// The label that stands for "is final" in the section, where ε:ε cannot occur.
const FINAL: u32 = EPSILON;

/// A transducer as triples of source, label and target.
pub fn flattened(fsa: Option<&Fsa>) -> Vec<u32> {
    let Some(fsa) = fsa else { return Vec::new() };
    let finals = fsa.states().filter(|&state| fsa.is_final(state)).map(|state| [state, FINAL, state]);
    fsa.all_arcs().map(|(source, arc)| [source, arc.label, arc.target]).chain(finals).flatten().collect()
}

impl Frozen {
    fn romaniser(&self) -> Option<&Fsa> {
        let read = || {
            let triples: Vec<[u32; 3]> = self.words(Section::Romanisation).groups().collect();
            let last = triples.iter().map(|&[source, _, target]| source.max(target) as usize).max()?;
            let mut builder = Builder::with_states((last <= triples.len()).then_some(last + 1)?);
            for [source, label, target] in triples {
                if label == FINAL {
                    builder.set_final(source, true)
                } else {
                    builder.add_arc(source, label, target)
                }
            }
            Some(builder.finish())
        };
        self.romanisation.get_or_init(read).as_ref()
    }

    /// The shortest result of the `romanise` rules.
    pub(super) fn romanised(&self, form: &[Symbol]) -> Option<Vec<Symbol>> {
        let romaniser = self.romaniser().filter(|_| form.iter().all(|&symbol| symbol <= MAX_PAIRED_LABEL))?;
        // Breadth first over a state and the symbols read, each with its parent and what led to it.
        let mut reached = IndexMap::with_capacity_and_hasher(8 * form.len(), FxBuildHasher);
        reached.insert((0, 0), (0, EPSILON));
        for number in 0..self.limits.states {
            let (&(state, at), _) = reached.get_index(number)?;
            if at == form.len() && romaniser.is_final(state) {
                let mut written = Vec::new();
                path_to(number, |at| reached[at], &mut written);
                return Some(written);
            }
            for (read, at) in [(EPSILON, at)].into_iter().chain(form.get(at).map(|&symbol| (symbol, at + 1)))
            {
                for arc in romaniser.arcs_reading(state, read) {
                    reached.entry((arc.target, at)).or_insert((number, output_of(arc.label)));
                }
            }
        }
        None
    }

    pub(super) fn has_latin_names(&self) -> bool {
        let symbols = &self.vocabulary().symbols;
        (1..=symbols.count()).map(|symbol| symbols.get(symbol)).any(|symbol| symbol.name != symbol.spelling)
    }

    /// What `word` may spell in the names of symbols: itself, and what the folds make of it.
    fn latin_variants(&self, word: &str) -> IndexSet<String> {
        let folded = spelling::variants(word, self.vocabulary()).into_iter().map(nfc);
        folded.chain([clean(word).into_owned()]).collect()
    }

    /// The strings of symbols whose names spell `text`. It may lack the points that `points` allows.
    fn named_as(&self, text: &str, points: Points, calculus: &Calculus) -> Outcome {
        let symbols = &self.vocabulary().symbols;
        calculus.explore(0, |&at, moves| {
            for symbol in 1..=symbols.count() {
                let declared = symbols.get(symbol);
                if text[at..].starts_with(&declared.name) {
                    moves.push((symbol, at + declared.name.len()));
                }
                if declared.may_lack_marks(points) && at > 0 {
                    moves.push((symbol, at));
                }
            }
            Ok(at == text.len())
        })
    }

    /// The character at which `word` stops being a string of the names of symbols, if it does.
    pub(super) fn foreign_to_romanisation(&self, word: &str) -> Option<char> {
        let symbols = &self.vocabulary().symbols;
        let unread = |text: &String| {
            let mut is_reached = vec![false; text.len() + 1];
            is_reached[0] = true;
            let mut furthest = 0;
            for at in 0..=text.len() {
                if is_reached[at] {
                    furthest = at;
                    let names = symbols.names().filter(|name| text[at..].starts_with(name));
                    names.for_each(|name| is_reached[at + name.len()] = true);
                }
            }
            text[furthest..].to_owned()
        };
        self.latin_variants(word).iter().map(unread).min_by_key(String::len)?.chars().next()
    }

    /// The forms whose romanisation is `word`.
    pub(super) fn romanised_as(&self, word: &str, points: Points, calculus: &Calculus) -> Outcome {
        let variants = self.latin_variants(word);
        let each = variants.iter().map(|text| self.named_as(text, points, calculus));
        let names = calculus.minimal(&Fsa::union(each.collect::<Outcome<Vec<_>>>()?))?;
        match self.romaniser() {
            Some(romaniser) if !names.accepts_nothing() => {
                Ok(calculus.compose(romaniser, &names.identity())?.domain())
            }
            _ => Ok(names),
        }
    }
}
