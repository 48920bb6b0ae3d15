//! Reading a word that is typed in the romanisation.

use indexmap::IndexSet;

use super::spelling;
use crate::automata::{Calculus, Fsa, Outcome};
use crate::grammar::{Points, Script};
use crate::lookup::Frozen;
use crate::text::{clean, nfc};

impl Frozen {
    pub fn has_latin_names(&self) -> bool {
        let symbols = &self.vocabulary().symbols;
        symbols
            .last()
            .and_earlier()
            .map(|symbol| symbols.get(symbol))
            .any(|symbol| symbol.name != symbol.spelling)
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
            for symbol in symbols.last().and_earlier() {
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
    pub fn foreign_to_romanisation(&self, word: &str) -> Option<char> {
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
    pub fn romanised_as(&self, word: &str, points: Points, calculus: &Calculus) -> Outcome {
        let variants = self.latin_variants(word);
        let each = variants.iter().map(|text| self.named_as(text, points, calculus));
        let names = calculus.minimal(&Fsa::union(each.collect::<Outcome<Vec<_>>>()?))?;
        match self.writer(Script::Latin) {
            Some(romaniser) if !names.accepts_nothing() => {
                Ok(calculus.compose(romaniser, &names.identity())?.domain())
            }
            _ => Ok(names),
        }
    }
}
