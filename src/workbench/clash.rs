//! Why no entries make a word that fits a query.

use rustc_hash::FxHashSet;

use super::Reason;
use crate::error::Remedy;
use crate::grammar::{
    Entry, FeatureSet, Field, Grammar, Lexicon, Progress, Query, Slot, Sources, Sublexicon,
};
use crate::text::Report;

/// The entries that are named for one part of a query.
const MOST_NAMED: usize = 3;
/// A lexicon with more ways than this to begin a word is not searched to its end.
const MOST_BEGINNINGS: usize = 200_000;

/// `None` if some entries do fit. `suggestion` ends the message if the main tape is at fault.
pub fn describe(grammar: &Grammar, sources: &Sources, query: &Query, suggestion: &str) -> Option<Reason> {
    let vocabulary = &grammar.vocabulary;
    let lexicon = grammar.lexicon.as_ref()?;
    if has_word(lexicon, query, grammar) {
        return None;
    }
    // Each part that is not needed for the failure is freed.
    let mut core = query.clone();
    let mut needed = Vec::new();
    for field in vocabulary.fields().collect::<Vec<_>>().into_iter().rev() {
        let mut freer = core.clone();
        freer.free(field, &vocabulary.features);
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
    let remedy = well_formed.next().map(|_| Remedy::Guess);
    match needed[..] {
        [] => return Some(Reason::of("no entries of this lexicon agree with each other".into())),
        [field @ (Field::Tape(_) | Field::Sublexicon(_))] if witnesses[0].is_empty() => {
            let suggestion = if field == Field::Tape(grammar.main_tape()) { suggestion } else { "" };
            return Some(Reason { remedy, ..Reason::of(format!("no entry has {}{suggestion}", terms[0])) });
        }
        _ => {}
    }
    let hull = |entries: &Vec<(_, &Entry)>| {
        FeatureSet::hull(entries.iter().map(|(_, entry)| &entry.features), vocabulary.features.count())
    };
    let hulls: Vec<FeatureSet> = witnesses
        .iter()
        .filter(|entries| !entries.is_empty())
        .map(hull)
        .chain([core.features.clone()])
        .collect();
    let clashing =
        hulls.iter().enumerate().find_map(|(at, a)| hulls[at + 1..].iter().find_map(|b| a.clash(b)));
    let report = Report::new(&sources.files);
    let is_tape = |field: &Field| !matches!(field, Field::Feature(_));
    let show = |(sublexicon, entry): &(&Sublexicon, &Entry)| {
        let mut shown = entry.features.clone();
        let is_shown = |f: usize| {
            clashing
                .map_or(needed.contains(&Field::Feature(f)) || needed.iter().all(is_tape), |only| only == f)
        };
        (0..shown.0.len())
            .filter(|&f| !is_shown(f))
            .for_each(|f| shown.0[f] = vocabulary.features.full_mask(f));
        let form = vocabulary.write_on(&entry.form, sublexicon.tape);
        let features = vocabulary.features.show(&shown);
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
    Some(Reason { remedy, ..Reason::of(format!("no entries agree with {}{entries}", terms.join(" and "))) })
}

/// The entries that could give a word what `query` asks for in `field`.
fn witnesses<'a>(lexicon: &'a Lexicon, query: &Query, field: Field) -> Vec<(&'a Sublexicon, &'a Entry)> {
    let gives = |at: usize, entry: &Entry| match field {
        Field::Tape(tape) => lexicon.sublexica[at]
            .tapes()
            .zip(entry.forms())
            .any(|(own, form)| own == tape && query.tapes[tape].as_deref() == Some(form)),
        Field::Sublexicon(wanted) => {
            at == wanted && query.morpheme(at).is_some_and(|term| term.form == entry.form)
        }
        Field::Lemma => false,
        Field::Feature(f) => {
            entry.features.supplies(f)
                && entry.features.allowed(f).any(|value| query.features.allows(f, value))
        }
    };
    let mut witnesses = Vec::new();
    for (at, one) in lexicon.sublexica.iter().enumerate() {
        witnesses.extend(one.entries.iter().filter(|entry| gives(at, entry)).map(|entry| (one, entry)));
    }
    witnesses
}

pub(super) fn has_word(lexicon: &Lexicon, query: &Query, grammar: &Grammar) -> bool {
    // What the query asks of the features, without supplying any.
    let (Some(open), _) = grammar.vocabulary.features.anything().split(&query.features) else { return false };
    lexicon.templates.iter().any(|template| fills(template, lexicon, query, &open, grammar))
}

/// Whether entries that agree with each other and with `open` make a word of `query` in `template`.
fn fills<'a>(
    template: &[Slot],
    lexicon: &'a Lexicon,
    query: &Query,
    open: &FeatureSet,
    grammar: &Grammar,
) -> bool {
    let mut beginnings = FxHashSet::from_iter([(Progress::default(), open.clone())]);
    for slot in template {
        let skipped = if slot.optional { beginnings.clone() } else { FxHashSet::default() };
        for &at in &slot.sublexica {
            let sublexicon = &lexicon.sublexica[at];
            // Entries differ only in their features, but on the tapes that the query asks about.
            let mut seen = FxHashSet::default();
            let is_new = |entry: &&'a Entry| {
                let asked = sublexicon.tapes().zip(entry.forms()).filter(|(tape, _)| query.asks_about(*tape));
                seen.insert((asked.collect::<Vec<_>>(), &entry.features))
            };
            let entries: Vec<&Entry> = sublexicon.entries.iter().filter(is_new).collect();
            let mut continued = FxHashSet::default();
            for (progress, so_far) in &beginnings {
                for entry in &entries {
                    if let Some(further) = after_entry(*progress, query, at, sublexicon, entry)
                        && let Some(both) = so_far.unify(&entry.features)
                    {
                        continued.insert((further, both));
                    }
                }
                if continued.len() >= MOST_BEGINNINGS {
                    return true;
                }
            }
            beginnings = continued;
        }
        beginnings.extend(skipped);
    }
    beginnings.iter().any(|(progress, features)| {
        grammar.vocabulary.lexical_tapes().into_iter().all(|tape| progress.rest_of(query, tape).is_empty())
            && progress.has_all_morphemes(query)
            && (0..features.0.len()).all(|feature| features.outcomes(feature).next().is_some())
    })
}

fn after_entry(
    mut progress: Progress,
    query: &Query,
    at: usize,
    sublexicon: &Sublexicon,
    entry: &Entry,
) -> Option<Progress> {
    for (tape, form) in sublexicon.tapes().zip(entry.forms()) {
        form.iter().try_for_each(|&symbol| progress.read(query, tape, symbol))?;
        progress.end_morpheme(query, tape, at);
    }
    Some(progress)
}
