//! The slots of all templates in one list, with what each must know of the features.

use super::piece_index::PieceIndex;
use crate::grammar::{
    Centre, FeatureSet, Features, Grammar, Lexicon, NOTHING, Pieces, Slot, Sublexicon, Symbol,
};

pub struct SlotPlan {
    /// Empty in a grammar without a lexicon.
    pub sublexica: Vec<usize>,
    /// In the twin of a slot that one irregular stem fills alone, the stem's sublexicon.
    pub irregular: Option<usize>,
    pub pieces: PieceIndex,
    /// The conditions of the rules that can apply here, by number.
    pub conditions: Vec<(u32, FeatureSet)>,
    /// Holds all words of the template. The rules need not be tried on an entry that clashes with it.
    pub possible: FeatureSet,
    /// For each feature, whether this slot or a later one reads it.
    pub live: Vec<bool>,
    /// What may follow: slots, and `None` for the end of the word.
    pub next: Vec<Option<usize>>,
}

/// The plans, and those with which a word can start.
pub fn plan(
    grammar: &Grammar,
    templates: &[&[Slot]],
    pieces: &Pieces,
) -> (Vec<SlotPlan>, Vec<Option<usize>>) {
    let empty = Lexicon::default();
    let lexicon = grammar.lexicon.as_ref().unwrap_or(&empty);
    let features = &grammar.vocabulary.features;
    let lexical_tapes = grammar.vocabulary.lexical_tapes();
    let mut plans = Vec::new();
    let mut firsts = Vec::new();
    for template in templates {
        let mut live = vec![false; features.count()];
        let mut next = vec![None];
        let possible = possible_in(template, lexicon, features);
        for slot in template.iter().rev() {
            let members = slot.sublexica.iter().map(|&at| &lexicon.sublexica[at]);
            let mut conditions = conditions_in(slot, lexicon, grammar, pieces);
            conditions.retain(|(_, test)| test.clash(&possible).is_none());
            let entries = members
                .clone()
                .flat_map(|one| one.feature_sets().chain(one.exceptions.iter().map(|e| &e.cells)));
            let anything = features.anything();
            for set in entries.chain(conditions.iter().map(|(_, test)| test)) {
                (0..live.len()).for_each(|feature| live[feature] |= set.0[feature] != anything.0[feature]);
            }
            let tapes: Vec<usize> = members.flat_map(Sublexicon::tapes).collect();
            let tapes = if tapes.is_empty() { &lexical_tapes } else { &tapes };
            let has_stems =
                |at: &usize| lexicon.sublexica[*at].exceptions.iter().any(|e| !e.stems.is_empty());
            let first = plans.len();
            for irregular in
                [None].into_iter().chain(slot.sublexica.iter().copied().filter(has_stems).map(Some))
            {
                plans.push(SlotPlan {
                    sublexica: slot.sublexica.clone(),
                    irregular,
                    pieces: PieceIndex::new(pieces, tapes, &lexical_tapes),
                    conditions: conditions.clone(),
                    possible: possible.clone(),
                    live: live.clone(),
                    next: next.clone(),
                });
            }
            next.retain(|_| slot.optional);
            next.extend((first..plans.len()).map(Some));
        }
        firsts.extend(next);
    }
    (plans, firsts)
}

/// What the sublexica allow that every word of `template` takes an entry from.
fn possible_in(template: &[Slot], lexicon: &Lexicon, features: &Features) -> FeatureSet {
    let mut possible = features.anything();
    for slot in template.iter().filter(|slot| !slot.optional) {
        let members = slot.sublexica.iter().map(|&at| &lexicon.sublexica[at]);
        // An irregular stem fills its slot alone.
        if slot.sublexica.len() > 1 && members.clone().any(|one| !one.exceptions.is_empty()) {
            continue;
        }
        for one in members {
            let hull = FeatureSet::hull(one.feature_sets(), features.count());
            possible = possible.unify(&hull.as_demand()).unwrap_or(possible);
        }
    }
    possible
}

/// A condition matters in a slot only if the slot's entries have the symbols of its rule's centre.
fn conditions_in(
    slot: &Slot,
    lexicon: &Lexicon,
    grammar: &Grammar,
    pieces: &Pieces,
) -> Vec<(u32, FeatureSet)> {
    let mut present = rustc_hash::FxHashSet::<(usize, Symbol)>::default();
    for one in slot.sublexica.iter().map(|&at| &lexicon.sublexica[at]) {
        let shapes = one.unlisted.iter().flat_map(|(sets, _)| sets.iter().flatten());
        present.extend(shapes.map(|&symbol| (one.tape, symbol)));
        for (tape, form) in one.entries.iter().flat_map(|entry| one.tapes().zip(entry.forms())) {
            present.extend(form.iter().map(|&symbol| (tape, symbol)));
        }
        if !one.open_entries.is_empty() || !one.unlisted_stems.is_empty() {
            for tape in one.tapes() {
                present.extend(grammar.vocabulary.symbols.all().into_iter().map(|symbol| (tape, symbol)));
            }
        }
    }
    let lexical_tapes = grammar.vocabulary.lexical_tapes();
    let fits = |centre: &Centre| {
        let mut symbols =
            centre.iter().flat_map(|tuple| lexical_tapes.iter().map(|&tape| (tape, tuple[tape])));
        slot.sublexica.is_empty() || symbols.all(|symbol| symbol.1 == NOTHING || present.contains(&symbol))
    };
    let contexts =
        grammar.cases.iter().filter(|case| case.centres.iter().any(fits)).flat_map(|case| &case.contexts);
    let asked = contexts.flat_map(|context| &context.conditions).filter(|one| one.admits(&slot.sublexica));
    let mut numbers: Vec<u32> = asked.filter_map(|condition| pieces.conditions.find(condition)).collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers.into_iter().map(|number| (number, pieces.conditions[number].features.clone())).collect()
}
