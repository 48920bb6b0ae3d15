//! Every derivation of a small grammar up to a size, by brute force.

use std::collections::BTreeSet;

use super::{Morpheme, PartitionedWord};
use crate::grammar::{ABSENT, Centre, FeatureSet, Grammar, Slot, Strings, Value, strings_of};

/// The derivations with at most `size` pieces that the grammar accepts.
pub fn accepted(grammar: &Grammar, size: usize) -> BTreeSet<PartitionedWord> {
    let mut derivations = candidates(grammar, size);
    derivations.retain(|derivation| derivation.faults(grammar).is_empty());
    derivations
}

/// Those that the centres and the lexicon allow, whatever the contexts say.
pub fn candidates(grammar: &Grammar, size: usize) -> BTreeSet<PartitionedWord> {
    let mut centres: Vec<Centre> = if grammar.settings.parallel {
        grammar.cases.iter().flat_map(|case| case.centres.concat()).map(|pair| vec![pair]).collect()
    } else {
        grammar.cases.iter().filter(|case| case.licenses()).flat_map(|case| case.centres.clone()).collect()
    };
    centres.retain(|centre| !centre.is_empty());
    let mut runs: BTreeSet<Vec<Centre>> = [Vec::new()].into();
    for _ in 0..size {
        let longer = |run: &Vec<Centre>| {
            centres.iter().map(|centre| [&run[..], std::slice::from_ref(centre)].concat()).collect::<Vec<_>>()
        };
        runs.extend(runs.iter().flat_map(longer).collect::<Vec<_>>());
    }
    let templates = grammar
        .lexicon
        .as_ref()
        .map_or(vec![vec![Slot { sublexica: vec![], optional: false }]], |one| one.templates.clone());
    let mut derivations = BTreeSet::new();
    for template in templates {
        let mut words: Vec<(Vec<Morpheme>, Vec<FeatureSet>)> = vec![Default::default()];
        for slot in template {
            let mut longer = if slot.optional { words.clone() } else { Vec::new() };
            for pieces in &runs {
                let morpheme = Morpheme { sublexica: slot.sublexica.clone(), pieces: pieces.clone() };
                for entries in
                    fillings(grammar, &slot, &strings_of(&pieces.concat(), grammar.vocabulary.tapes.len()))
                {
                    for (morphemes, sets) in &words {
                        if morphemes.iter().map(|one| one.pieces.len()).sum::<usize>() + pieces.len() <= size
                        {
                            longer.push((
                                [morphemes, std::slice::from_ref(&morpheme)].concat(),
                                [&sets[..], &entries].concat(),
                            ));
                        }
                    }
                }
            }
            words = longer;
        }
        for (morphemes, sets) in words {
            derivations.extend(
                agreeing(grammar, &sets)
                    .into_iter()
                    .map(|values| PartitionedWord { morphemes: morphemes.clone(), values }),
            );
        }
    }
    derivations
}

/// The features of each set of entries with which `strings` fill `slot`.
fn fillings(grammar: &Grammar, slot: &Slot, strings: &Strings) -> Vec<Vec<FeatureSet>> {
    let Some(lexicon) = &grammar.lexicon else { return vec![Vec::new()] };
    let members = || slot.sublexica.iter().map(|&at| &lexicon.sublexica[at]);
    let is_empty_but_for = |tapes: &[usize]| {
        grammar
            .vocabulary
            .lexical_tapes()
            .iter()
            .all(|tape| tapes.contains(tape) || strings[*tape].is_empty())
    };
    let mut all = if is_empty_but_for(&members().flat_map(|one| one.tapes()).collect::<Vec<_>>()) {
        vec![Vec::new()]
    } else {
        Vec::new()
    };
    for one in members() {
        let uses = one
            .entries
            .iter()
            .filter(|entry| one.tapes().zip(entry.forms()).all(|(tape, form)| strings[tape] == form))
            .flat_map(|entry| one.regular_uses(entry));
        all = uses
            .flat_map(|set| all.iter().map(move |sets| [sets, std::slice::from_ref(&set)].concat()))
            .collect();
    }
    for one in members().filter(|one| is_empty_but_for(&[one.tape])) {
        let stems = one.entries.iter().flat_map(|entry| one.irregular_uses(entry));
        all.extend(stems.filter(|(stem, _)| strings[one.tape] == [*stem]).map(|(_, set)| vec![set]));
    }
    all
}

/// The feature structures that all entries allow, where each value comes from some entry.
fn agreeing(grammar: &Grammar, entries: &[FeatureSet]) -> Vec<Vec<Value>> {
    let features = grammar.vocabulary.features.0.iter().enumerate();
    features.fold(vec![Vec::new()], |structures, (at, feature)| {
        let is_supplied = entries.iter().any(|entry| entry.supplies(at));
        let fits = |&value: &Value| {
            entries.iter().all(|entry| entry.allows(at, value)) && is_supplied != (value == ABSENT)
        };
        let values = (0..=feature.values.len() as Value).filter(fits);
        values
            .flat_map(|value| structures.iter().map(move |values| [values, &[value][..]].concat()))
            .collect()
    })
}
