//! Putting a lexicon together from TOML files and tables.

use rustc_hash::FxHashMap;

use super::declarations::choice;
use super::scope::Scope;
use super::{Entry, FeatureSet, Lexicon, Slot, Sublexicon, Symbol};
use crate::syntax::Name;
use crate::text::{Span, find_name};

const MOST_SLOTS: usize = 64;

pub struct Assembly<'a> {
    pub scope: &'a Scope<'a>,
    pub lexicon: Lexicon,
    /// Where each entry is, by its sublexicon, form and features.
    positions: FxHashMap<(usize, Vec<Symbol>, FeatureSet), usize>,
    declared_at: Vec<Span>,
}

impl<'a> Assembly<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        Self { scope, lexicon: Lexicon::default(), positions: FxHashMap::default(), declared_at: Vec::new() }
    }

    pub fn find_sublexicon(&self, name: &str) -> Option<usize> {
        find_name(name, self.lexicon.sublexica.iter().map(|one| one.name.as_str()))
    }

    pub fn new_sublexicon(&mut self, name: &Name, tape: usize) -> usize {
        self.declared_at.push(name.span);
        self.lexicon.sublexica.push(Sublexicon { name: name.value.clone(), tape, ..Sublexicon::default() });
        self.lexicon.sublexica.len() - 1
    }

    pub fn note(&mut self, name: &str) -> usize {
        find_name(name, self.lexicon.notes.iter().map(String::as_str)).unwrap_or_else(|| {
            self.lexicon.notes.push(name.into());
            self.lexicon.notes.len() - 1
        })
    }

    /// Adds an entry, or just its notes if there is an equal one.
    pub fn add(&mut self, sublexicon: usize, entry: Entry) {
        let entries = &mut self.lexicon.sublexica[sublexicon].entries;
        let key = (sublexicon, entry.form.clone(), entry.features.clone());
        let position = *self.positions.entry(key).or_insert(entries.len());
        match entries.get_mut(position) {
            Some(known) => {
                let fresh: Vec<_> =
                    entry.notes.into_iter().filter(|note| !known.notes.contains(note)).collect();
                known.notes.extend(fresh);
            }
            None => entries.push(entry),
        }
    }

    /// Reads a template such as `prefix? pattern+root suffix`.
    pub fn add_template(&mut self, template: &Name) {
        let (report, sublexica) = (self.scope.report, &self.lexicon.sublexica);
        let slot = |word: &str| {
            let names = word
                .trim_end_matches('?')
                .split('+')
                .map(|name| Name { value: name.into(), span: template.span });
            let known = sublexica.iter().map(|one| one.name.as_str());
            let members: Vec<usize> =
                names.filter_map(|name| choice("sublexicon", &name, known.clone(), report)).collect();
            if (1..members.len())
                .any(|at| members[..at].iter().any(|&m| sublexica[m].tape == sublexica[members[at]].tape))
            {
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
        let (report, sublexica) = (self.scope.report, &self.lexicon.sublexica);
        if self.lexicon.templates.is_empty() {
            for (index, one) in sublexica.iter().enumerate() {
                if sublexica[..index].iter().any(|earlier| earlier.tape == one.tape) {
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
            if !self.lexicon.templates.iter().flatten().any(|slot| slot.sublexica.contains(&index)) {
                report.error(
                    self.declared_at[index],
                    format!("no template uses the sublexicon `{}`", one.name),
                );
            }
        }
        (!sublexica.is_empty()).then_some(self.lexicon)
    }
}
