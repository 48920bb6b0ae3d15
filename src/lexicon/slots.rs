//! The slots of all templates in one list, with what each must know of the features.

use super::tries::PieceIndex;
use crate::grammar::{Centre, FeatureSet, Grammar, Lexicon, NOTHING, Pieces, Slot, Symbol};

pub struct SlotPlan {
    /// Empty in a grammar without a lexicon.
    pub sublexica: Vec<usize>,
    /// In the twin of a slot that one irregular stem fills alone, the stem's sublexicon.
    pub irregular: Option<usize>,
    pub pieces: PieceIndex,
    /// The conditions of the rules that can apply here, by number.
    pub conditions: Vec<(u32, FeatureSet)>,
    /// For each feature, whether this slot or a later one reads it.
    pub live: Vec<bool>,
    /// What may follow: slots, and `None` for the end of the word.
    pub next: Vec<Option<usize>>,
}

/// The plans, and those with which a word can start.
pub fn plan(grammar: &Grammar, pieces: &Pieces) -> (Vec<SlotPlan>, Vec<Option<usize>>) {
    let templates = vec![vec![Slot { sublexica: Vec::new(), optional: false }]];
    let free = Lexicon { templates, ..Lexicon::default() };
    let lexicon = grammar.lexicon.as_ref().unwrap_or(&free);
    let (features, lexical_tapes) = (&grammar.vocabulary.features, grammar.vocabulary.lexical_tapes());
    let (mut plans, mut firsts) = (Vec::new(), Vec::new());
    for template in &lexicon.templates {
        let (mut live, mut next) = (vec![false; features.count()], vec![None]);
        for slot in template.iter().rev() {
            let members = slot.sublexica.iter().map(|&at| &lexicon.sublexica[at]);
            let conditions = conditions_in(slot, lexicon, grammar, pieces);
            let entries = members.clone().flat_map(|one| {
                let listed = one.entries.iter().map(|entry| &entry.features);
                listed
                    .chain(one.exceptions.iter().map(|e| &e.cells))
                    .chain(one.unlisted.iter().map(|(_, set)| set))
            });
            let anything = features.anything();
            for set in entries.chain(conditions.iter().map(|(_, test)| test)) {
                (0..live.len()).for_each(|feature| live[feature] |= set.0[feature] != anything.0[feature]);
            }
            let tapes: Vec<usize> = members.map(|one| one.tape).collect();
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
        present
            .extend(one.entries.iter().flat_map(|entry| &entry.form).chain(shapes).map(|&s| (one.tape, s)));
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
