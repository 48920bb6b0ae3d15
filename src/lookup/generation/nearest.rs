//! The generated word that comes nearest to one that is not generated.

use super::exhaustive::Forms;
use crate::automata::{Alignment, Calculus, Fsa, ONE_EDIT};
use crate::error::Result;
use crate::grammar::Query;
use crate::lookup::{Frozen, Results, SymbolWord};

/// Among all words of a language, one that is further off than this has nothing to do with the case.
const MOST_EDITS: usize = 2;

impl Frozen {
    /// The word of `query` whose form is nearest to one of `forms`, and the edits that lead there. If
    /// the query names no tape, such as the root, only a close one counts.
    ///
    /// A clitic can stand in for a missing syllable by chance, so a word that departs from the
    /// lexicon's defaults must be nearer by a whole edit for each feature in which it does.
    pub fn nearest(&self, query: &Query, forms: &Fsa) -> Result<Option<(SymbolWord, Alignment)>> {
        let vocabulary = self.vocabulary();
        let mut plain = query.clone();
        for feature in 0..vocabulary.features.count() {
            if !query.features.restricts(feature, &vocabulary.features) {
                plain.features.0[feature] = vocabulary.defaults.0[feature];
            }
        }
        let of_plain = self.nearest_of(&plain, forms)?;
        let of_any = if plain == *query { None } else { self.nearest_of(query, forms)? };
        let handicap = |word: &SymbolWord| {
            let values = word.values.iter().enumerate();
            let departures = values.filter(|&(feature, &value)| !plain.features.allows(feature, value));
            departures.count().max(1) * ONE_EDIT
        };
        Ok(match (of_plain, of_any) {
            (Some(plain), Some(any)) if any.1.cost + handicap(&any.0) <= plain.1.cost => Some(any),
            (plain, any) => plain.or(any),
        })
    }

    fn nearest_of(&self, query: &Query, forms: &Fsa) -> Result<Option<(SymbolWord, Alignment)>> {
        let calculus = Calculus::new(self.limits.states, None);
        let alphabet = self.vocabulary().symbols.all();
        let mut found = Results::default();
        let wanted = query.lemma.as_deref().map(|lemma| self.entries_of_lemma(lemma)).transpose()?;
        let mut near = forms.clone();
        for _ in 0..MOST_EDITS {
            near = calculus
                .within_one_edit(&near, &alphabet)
                .map_err(|overflow| overflow.during("looking for the nearest form"))?;
            found.clear();
            found.wanted.clone_from(&wanted);
            self.search(Some(query), Forms::Written(&near), &mut found)?;
            found.settle(self);
            if found.count() > 0 {
                break;
            }
        }
        if found.count() == 0 && (query.lemma.is_some() || query.tapes.iter().any(Option::is_some)) {
            self.generate(query, &mut found)?;
        }
        let aligned = found.words(self).into_iter().filter_map(|word| {
            let alignment = Alignment::to_language(&word.tapes[self.vocabulary().form_tape()], forms)?;
            Some((word, alignment))
        });
        Ok(aligned.min_by_key(|(_, alignment)| alignment.cost))
    }
}
