//! Putting a lexicon together from TOML files and tables.

use rustc_hash::FxHashMap;

use crate::grammar::rules::scope::Scope;
use crate::grammar::statements::declarations::{RESERVED, choice};
use crate::grammar::{Entry, FeatureSet, Lexicon, Slot, Sublexicon, Symbol};
use crate::syntax::Name;
use crate::text::{Span, find_name};

const MOST_SLOTS: usize = 64;
const MOST_SUBLEXICA: usize = 10_000;

pub struct Assembly<'a> {
    pub scope: &'a Scope<'a>,
    pub lexicon: Lexicon,
    /// Where each entry is, by its sublexicon, form and features.
    positions: FxHashMap<(usize, Vec<Symbol>, FeatureSet), usize>,
    declared_at: Vec<Span>,
    field_names: Vec<&'a str>,
}

impl<'a> Assembly<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        Self {
            scope,
            lexicon: Lexicon::default(),
            positions: FxHashMap::default(),
            declared_at: Vec::new(),
            field_names: scope.vocabulary.field_names().collect(),
        }
    }

    pub fn find_sublexicon(&self, name: &str) -> Option<usize> {
        find_name(name, self.lexicon.sublexica.iter().map(|one| one.name.as_str()))
    }

    pub fn new_sublexicon(&mut self, name: &Name, tape: usize) -> usize {
        if self.declared_at.len() == MOST_SUBLEXICA {
            self.scope
                .report
                .past_limit::<()>(name.span, format!("a lexicon has at most {MOST_SUBLEXICA} sublexica"));
        }
        self.declared_at.push(name.span);
        self.lexicon.sublexica.push(Sublexicon { name: name.value.clone(), tape, ..Sublexicon::default() });
        self.lexicon.sublexica.len() - 1
    }

    /// A note cannot have the name of another column, and then gets `_note` after it.
    pub fn note_name(&self, name: &str) -> String {
        let is_taken =
            find_name(name, self.field_names.iter().copied()).is_some() || RESERVED.contains(&name);
        if is_taken { format!("{name}_note") } else { name.to_owned() }
    }

    pub fn declare_note(&mut self, name: &Name) {
        let vocabulary = self.scope.vocabulary;
        let is_taken = vocabulary.field(&name.value).is_ok_and(|field| !vocabulary.is_newcomer(field));
        if is_taken || RESERVED.contains(&name.value.as_str()) {
            self.scope.report.error(name.span, format!("the name `{}` is taken", name.value));
        }
        self.note(&name.value);
    }

    pub fn note(&mut self, name: &str) -> usize {
        let name = &self.note_name(name);
        find_name(name, self.lexicon.notes.iter().map(String::as_str)).unwrap_or_else(|| {
            self.lexicon.notes.push(name.into());
            self.lexicon.notes.len() - 1
        })
    }

    /// Adds an entry, or merges it with an equal one.
    pub fn add(&mut self, sublexicon: usize, entry: Entry) {
        let features = &self.scope.vocabulary.features;
        let Sublexicon { entries, usual, .. } = &mut self.lexicon.sublexica[sublexicon];
        let mut telling = entry.features.clone();
        usual.iter().for_each(|&(feature, _)| telling.0[feature] = features.full_mask(feature));
        let position =
            *self.positions.entry((sublexicon, entry.form.clone(), telling)).or_insert(entries.len());
        let Some(known) = entries.get_mut(position) else { return entries.push(entry) };
        for &(feature, mask) in
            usual.iter().filter(|(feature, _)| entry.features.restricts(*feature, features))
        {
            if mask == FeatureSet::NO_VALUE && known.features.restricts(feature, features) {
                known.features.0[feature] |= entry.features.0[feature];
            } else {
                known.features.0[feature] = entry.features.0[feature];
            }
        }
        known.weight = entry.weight.or(known.weight);
        for note in entry.notes {
            if !known.notes.contains(&note) {
                known.notes.push(note);
            }
        }
    }

    /// Gives each entry the usual value of a feature on which all that it was merged from are silent.
    fn fill_in_usual_values(&mut self) {
        let features = &self.scope.vocabulary.features;
        for Sublexicon { entries, unlisted, usual, .. } in &mut self.lexicon.sublexica {
            let listed = entries.iter_mut().map(|entry| &mut entry.features);
            for set in listed.chain(unlisted.iter_mut().map(|(_, set)| set)) {
                for &(feature, mask) in &*usual {
                    if !set.restricts(feature, features) {
                        set.0[feature] = mask;
                    } else if mask == FeatureSet::NO_VALUE {
                        set.0[feature] |= mask;
                    }
                }
            }
        }
    }

    /// Reads a template such as `prefix? pattern+root suffix`.
    pub fn add_template(&mut self, template: &Name) {
        let report = self.scope.report;
        let sublexica = &self.lexicon.sublexica;
        let slot = |word: &str| {
            let names = word
                .trim_end_matches('?')
                .split('+')
                .map(|name| Name { value: name.into(), span: template.span });
            let known = sublexica.iter().map(|one| one.name.as_str());
            let members: Vec<usize> =
                names.filter_map(|name| choice("sublexicon", &name, known.clone(), report)).collect();
            if share_a_tape(members.iter().map(|&at| &sublexica[at])) {
                report.error(template.span, format!("`{word}` joins two sublexica of one tape"));
            }
            Slot { sublexica: members, optional: word.ends_with('?') }
        };
        let joined = template.value.split('+').map(str::trim).collect::<Vec<_>>().join("+");
        let slots: Vec<Slot> = joined.split_whitespace().map(slot).collect();
        if slots.iter().all(|slot| slot.optional) || slots.len() > MOST_SLOTS {
            report.error(
                template.span,
                format!("a template has a slot that is not optional, and at most {MOST_SLOTS} slots"),
            );
        }
        self.lexicon.templates.push(slots);
    }

    /// `None` if no file has given a sublexicon.
    pub fn finish(mut self) -> Option<Lexicon> {
        self.fill_in_usual_values();
        let report = self.scope.report;
        let sublexica = &self.lexicon.sublexica;
        if self.lexicon.templates.is_empty() {
            for (index, one) in sublexica.iter().enumerate() {
                if sublexica[..index].iter().any(|earlier| share_a_tape([earlier, one].into_iter())) {
                    report.error(
                        self.declared_at[index],
                        "with two sublexica on a tape, [templates] must say which follows which",
                    );
                }
            }
            self.lexicon
                .templates
                .push(vec![Slot { sublexica: (0..sublexica.len()).collect(), optional: false }]);
        }
        for (index, one) in sublexica.iter().enumerate() {
            if !self.lexicon.is_in_a_template(index) {
                report.error(
                    self.declared_at[index],
                    format!("no template uses the sublexicon `{}`", one.name),
                );
            }
        }
        (!sublexica.is_empty()).then_some(self.lexicon)
    }
}

fn share_a_tape<'a>(sublexica: impl Iterator<Item = &'a Sublexicon>) -> bool {
    let mut seen = rustc_hash::FxHashSet::default();
    sublexica.flat_map(Sublexicon::tapes).any(|tape| !seen.insert(tape))
}
