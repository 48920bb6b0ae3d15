//! The features of a lexeme's stems, and the stems that follow from them by rule.
//!
//! From the weakest source to the strongest, a stem's features come from
//!
//! 1. its class and its pattern;
//! 2. the lexeme. The lemma's stem takes all that the lexicon gives. The others take that stem's
//!    features, but for the hidden ones: a plural has its singular's gender, and its own declension;
//! 3. its role, such as `number=pl`. Only for the lemma's stem is the lexeme stronger;
//! 4. what the lexicon says of this stem alone.

use super::fitted::{Fitted, Stem};
use crate::automata::Interner;
use crate::grammar::{Entry, FeatureSet, Features, LEMMA, Lexeme, LexemeClass, Script, Symbol, Vocabulary};

/// Some lexemes in a row, and their stems.
#[derive(Default)]
pub struct Share {
    pub lexemes: Vec<Lexeme>,
    pub stems: Vec<Entry>,
    sets: Interner<FeatureSet>,
}

/// Adds `lexeme`, which has this `number` in its sublexicon, and its stems.
pub fn add(lexeme: Fitted, number: usize, class: &LexemeClass, vocabulary: &Vocabulary, all: &mut Share) {
    let features = &vocabulary.features;
    let inherited = lexeme.lemma_stem().inherited(&lexeme.features, features);
    let mut stems: Vec<Stem> = Vec::new();
    let mut suppletive = Vec::new();
    let mut replacement = None;
    for (role, listed) in lexeme.stems.iter().enumerate() {
        for stem in listed.iter().flatten() {
            let set = features_of(
                stem,
                role,
                if role == LEMMA { &lexeme.features } else { &inherited },
                class,
                features,
            );
            if role != LEMMA
                && class.roles[role].replaces_lemma
                && read_alike(&stem.form, &lexeme.form, vocabulary)
            {
                replacement = Some(set.clone());
            }
            let stem = Stem { features: set, ..stem.clone() };
            // Such a stem serves a few forms only, and no regular stem is made of it.
            if class.roles[role].is_suppletive {
                suppletive.push(stem);
            } else {
                stems.push(stem);
            }
        }
    }
    let mut lemma_stems = lexeme.stems[LEMMA].as_ref().map_or(0, Vec::len);
    let of_lemma = match replacement {
        Some(of_replacement) => {
            stems.remove(0);
            lemma_stems -= 1;
            of_replacement
        }
        None => stems[0].features.clone(),
    };
    add_regular(&mut stems, &lexeme, class, features);
    let unsupplanted = without_supplanted(&stems[..lemma_stems], &lexeme, class);
    stems.splice(..lemma_stems, unsupplanted);
    stems.extend(suppletive);
    for Stem { mut forms, features, span, .. } in stems {
        let further_forms = forms.split_off(1);
        all.stems.push(Entry {
            further_forms,
            lexeme: Some(number),
            ..Entry::new(forms.remove(0), all.sets.shared(features), span)
        });
    }
    let has_unused_root = lexeme.lemma_stem().forms[0] != lexeme.root && !lexeme.root.is_empty();
    let Fitted { lemma, form, notes, weight, span, .. } = lexeme;
    let features = all.sets.shared(of_lemma);
    all.lexemes.push(Lexeme { lemma, form, features, notes, weight, has_unused_root, span });
}

/// A plural sign, which no reader needs, does not tell two forms apart.
fn read_alike(one: &[Symbol], other: &[Symbol], vocabulary: &Vocabulary) -> bool {
    let as_read = |form| vocabulary.folded(&vocabulary.write(form, Script::Native), vocabulary.form_tape());
    one == other || as_read(one) == as_read(other)
}

/// The stems of a lemma, without the words for which `lexeme` lists a suppletive one.
fn without_supplanted(of_lemma: &[Stem], lexeme: &Fitted, class: &LexemeClass) -> Vec<Stem> {
    let mut left = of_lemma.to_vec();
    for (role, listed) in class.roles.iter().zip(&lexeme.stems) {
        if role.is_suppletive && listed.is_some() {
            left = left.iter().flat_map(|stem| outside(stem, &role.features)).collect();
        }
    }
    left
}

/// What is left of `stem` without the `words` that another one supplies.
fn outside(stem: &Stem, words: &FeatureSet) -> Vec<Stem> {
    let (_, others) = stem.features.split(words);
    others.into_iter().map(|features| Stem { features, ..stem.clone() }).collect()
}

fn features_of(
    stem: &Stem,
    role: usize,
    of_lexeme: &FeatureSet,
    class: &LexemeClass,
    features: &Features,
) -> FeatureSet {
    let general = &class.roles[role].features;
    // Where a role leaves a choice, as among the kinds of plural, the fitting has made it.
    let mask = |feature| {
        let is_chosen = general.restricts(feature, features)
            && stem.features.allowed(feature).all(|value| general.allows(feature, value));
        if is_chosen { stem.features.0[feature] } else { general.0[feature] }
    };
    let of_role = FeatureSet((0..features.count()).map(mask).collect());
    let [weaker, stronger] = if role == LEMMA { [&of_role, of_lexeme] } else { [of_lexeme, &of_role] };
    let set = stem.features.overruled_by(weaker, features).overruled_by(stronger, features);
    stem.own_features.as_ref().map_or(set.clone(), |own| set.overruled_by(own, features))
}

/// Each rule sees the stems that the rules before it have added.
fn add_regular(stems: &mut Vec<Stem>, lexeme: &Fitted, class: &LexemeClass, features: &Features) {
    for rule in &class.regular {
        let is_listed = |role: usize| lexeme.stems[role].is_some();
        if rule.unless_listed.is_some_and(is_listed) || !rule.if_listed.is_none_or(is_listed) {
            continue;
        }
        if rule.unless.as_ref().is_some_and(|test| stems.iter().any(|stem| stem.features.is_within(test))) {
            continue;
        }
        for at in 0..stems.len() {
            if !stems[at].features.is_within(&rule.condition) {
                continue;
            }
            let mut stem = stems[at].clone();
            if let Some(pattern) = rule.pattern.map(|at| &class.patterns[at]) {
                if stem.forms[0].is_empty() {
                    continue;
                }
                stem.forms.splice(1.., pattern.forms.iter().cloned());
                for feature in (0..features.count())
                    .filter(|&at| features.is_hidden(at) && pattern.features.restricts(at, features))
                {
                    stem.features.0[feature] = pattern.features.0[feature];
                }
            }
            stem.features = stem.features.overruled_by(&rule.features, features);
            if stems.iter().all(|known| known.forms != stem.forms || known.features != stem.features) {
                stems.push(stem);
            }
        }
    }
}
