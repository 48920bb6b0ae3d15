//! Why no entries make a word that fits a query.

use rustc_hash::FxHashSet;

use crate::grammar::{Entry, FeatureSet, Field, Grammar, Lexicon, Query, Slot, Sources, Sublexicon};
use crate::text::Report;

/// The entries that are named for one part of a query.
const MOST_NAMED: usize = 3;
/// A lexicon with more ways than this to begin a word is not searched to its end.
const MOST_BEGINNINGS: usize = 200_000;

/// `None` if some entries do fit.
pub fn describe(grammar: &Grammar, sources: &Sources, query: &Query) -> Option<String> {
    let (vocabulary, lexicon) = (&grammar.vocabulary, grammar.lexicon.as_ref()?);
    if has_word(lexicon, query, grammar) {
        return None;
    }
    // Each part that is not needed for the failure is freed.
    let (mut core, mut needed) = (query.clone(), Vec::new());
    for field in vocabulary.fields().collect::<Vec<_>>().into_iter().rev() {
        let mut freer = core.clone();
        match field {
            Field::Tape(tape) => freer.tapes[tape] = None,
            Field::Feature(feature) => freer.features.0[feature] = vocabulary.features.full_mask(feature),
        }
        if freer != core && has_word(lexicon, &freer, grammar) {
            needed.insert(0, field)
        } else {
            core = freer
        }
    }
    let terms: Vec<String> = needed.iter().map(|&field| vocabulary.show_term(query, field)).collect();
    let witnesses: Vec<Vec<(&Sublexicon, &Entry)>> =
        needed.iter().map(|&field| witnesses(lexicon, query, field)).collect();
    let shapes =
        lexicon.sublexica.iter().flat_map(|one| one.unlisted.iter().map(move |(sets, _)| (one.tape, sets)));
    let mut well_formed = shapes.filter(|(tape, sets)| {
        let has_shape = |form: &Vec<_>| {
            form.len() == sets.len() && form.iter().zip(*sets).all(|(symbol, set)| set.contains(symbol))
        };
        core.tapes[*tape].as_ref().is_some_and(has_shape)
    });
    let advice = if well_formed.next().is_some() { "; --guess takes it as an unlisted entry" } else { "" };
    match needed[..] {
        [] => return Some("no entries of this lexicon agree with each other".into()),
        [Field::Tape(_)] if witnesses[0].is_empty() => {
            return Some(format!("no entry has {}{advice}", terms[0]));
        }
        _ => {}
    }
    let hull = |entries: &Vec<(_, &Entry)>| {
        let mut hull = FeatureSet(vec![0; vocabulary.features.count()]);
        entries.iter().for_each(|(_, entry)| hull.widen(&entry.features));
        hull
    };
    let hulls: Vec<FeatureSet> = witnesses
        .iter()
        .filter(|entries| !entries.is_empty())
        .map(hull)
        .chain([core.features.clone()])
        .collect();
    let clashing =
        hulls.iter().enumerate().find_map(|(at, a)| hulls[at + 1..].iter().find_map(|b| a.clash(b)));
    let (report, is_tape) = (Report::new(&sources.files), |field: &Field| matches!(field, Field::Tape(_)));
    let show = |(sublexicon, entry): &(&Sublexicon, &Entry)| {
        let mut shown = entry.features.clone();
        let is_shown = |f: usize| {
            clashing
                .map_or(needed.contains(&Field::Feature(f)) || needed.iter().all(is_tape), |only| only == f)
        };
        (0..shown.0.len())
            .filter(|&f| !is_shown(f))
            .for_each(|f| shown.0[f] = vocabulary.features.full_mask(f));
        let (form, features) =
            (vocabulary.write_on(&entry.form, sublexicon.tape), vocabulary.features.show(&shown));
        let form = if form.is_empty() { "0".into() } else { form };
        (!features.is_empty())
            .then(|| format!("{} {form} ({}) has {features}", sublexicon.name, report.position(entry.span)))
    };
    let mut named: indexmap::IndexSet<String> = indexmap::IndexSet::new();

    for (field, entries) in
        needed.iter().zip(&witnesses).filter(|(field, _)| is_tape(field) || !is_tape(&needed[0]))
    {
        // Of the many entries with some value, only those that exclude the rest of the query say anything.
        let telling = entries
            .iter()
            .filter(|(_, entry)| is_tape(field) || entry.features.clash(&core.features).is_some());
        let mut all = telling.filter_map(show);
        named.extend(all.by_ref().take(MOST_NAMED));
        named.extend(all.next().map(|_| "…".into()));
    }
    let entries =
        if named.is_empty() { String::new() } else { format!(": {}", Vec::from_iter(named).join("; ")) };
    Some(format!("no entries agree with {}{entries}{advice}", terms.join(" and ")))
}

/// The entries that could give a word what `query` asks for in `field`.
fn witnesses<'a>(lexicon: &'a Lexicon, query: &Query, field: Field) -> Vec<(&'a Sublexicon, &'a Entry)> {
    let entries = lexicon.sublexica.iter().flat_map(|one| one.entries.iter().map(move |entry| (one, entry)));
    let gives = |(one, entry): &(&Sublexicon, &Entry)| match field {
        Field::Tape(tape) => one.tape == tape && query.tapes[tape].as_ref() == Some(&entry.form),
        Field::Feature(f) => {
            entry.features.supplies(f)
                && entry.features.allowed(f).any(|value| query.features.allows(f, value))
        }
    };
    entries.filter(gives).collect()
}

pub(super) fn has_word(lexicon: &Lexicon, query: &Query, grammar: &Grammar) -> bool {
    // What the query asks of the features, without supplying any.
    let (Some(open), _) = grammar.vocabulary.features.anything().split(&query.features) else { return false };
    let fill = |template: &Vec<Slot>| {
        let mut beginnings = FxHashSet::from_iter([(vec![0; query.tapes.len()], open.clone())]);
        for slot in template {
            let skipped = if slot.optional { beginnings.clone() } else { FxHashSet::default() };
            for sublexicon in slot.sublexica.iter().map(|&at| &lexicon.sublexica[at]) {
                let wanted = query.tapes[sublexicon.tape].as_ref();
                let entries: FxHashSet<_> = sublexicon
                    .entries
                    .iter()
                    .map(|entry| (wanted.map_or(&[][..], |_| &entry.form), &entry.features))
                    .collect();
                let continued = beginnings.iter().flat_map(|(matched, so_far)| {
                    entries.iter().filter_map(move |(form, features)| {
                        wanted
                            .is_none_or(|wanted| wanted[matched[sublexicon.tape]..].starts_with(form))
                            .then_some(())?;
                        let mut further = (matched.clone(), so_far.unify(features)?);
                        further.0[sublexicon.tape] += form.len();
                        Some(further)
                    })
                });
                let continued: Vec<_> = continued.take(MOST_BEGINNINGS).collect();
                if continued.len() == MOST_BEGINNINGS {
                    return true;
                }
                beginnings = continued.into_iter().collect();
            }
            beginnings.extend(skipped);
        }
        let is_lexical = |tape: usize| !grammar.vocabulary.tapes[tape].is_surface;
        beginnings.iter().any(|(matched, features)| {
            query.tapes.iter().enumerate().all(|(tape, wanted)| {
                !is_lexical(tape) || wanted.as_ref().is_none_or(|all| all.len() == matched[tape])
            }) && (0..features.0.len()).all(|feature| features.outcomes(feature).next().is_some())
        })
    };
    lexicon.templates.iter().any(fill)
}
