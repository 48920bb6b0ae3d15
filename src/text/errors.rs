//! The errors of one run, gathered so that one mistake gives one message.
//!
//! A letter that is not declared may spoil some rules and five hundred entries. A wrong
//! encoding spoils them with twenty messages that differ only in the letter that they quote. Either
//! way the first place is shown, and the others are counted.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::Span;
use super::suggest::NONE_DECLARED;

/// Further messages than this are only counted.
const MOST_KEPT: usize = 1000;
const MOST_SHOWN: usize = 100;
/// More messages of one kind than this, in one file, are taken to have one cause.
const MOST_ALIKE: usize = 10;

#[derive(Default)]
pub struct Errors {
    /// A rule is resolved once for each binding of its variables, and only the first failure counts.
    seen: FxHashSet<Span>,
    by_cause: IndexMap<String, Group>,
    unkept: usize,
}

/// The places of one mistake, and the message of the first.
pub struct Group {
    pub message: String,
    pub places: Vec<Span>,
    /// Whether the later places have messages of their own, of the same kind.
    pub is_mixed: bool,
}

impl Errors {
    pub fn is_empty(&self) -> bool {
        self.by_cause.is_empty()
    }

    pub fn add(&mut self, span: Span, message: String) {
        if !self.seen.insert(span) {
            return;
        }
        let cause = cause_of(&message);
        if let Some(group) = self.by_cause.get_mut(&cause) {
            group.places.push(span);
            if span < group.places[0] {
                let last = group.places.len() - 1;
                group.places.swap(0, last);
                group.message = message;
            }
        } else if self.by_cause.len() < MOST_KEPT {
            self.by_cause.insert(cause, Group { message, places: vec![span], is_mixed: false });
        } else {
            self.unkept += 1;
        }
    }

    /// The groups to show, in the order of their first places, and how many errors they leave out.
    pub fn grouped(self) -> (Vec<Group>, usize) {
        let mut kinds: IndexMap<(usize, String), Vec<Group>> = IndexMap::new();
        for mut group in self.by_cause.into_values() {
            group.places.sort_unstable();
            kinds.entry((group.places[0].file, kind_of(&group.message))).or_default().push(group);
        }
        let mut groups = Vec::new();
        for mut alike in kinds.into_values() {
            if alike.len() > MOST_ALIKE {
                alike.sort_by_key(|group| group.places[0]);
                let mut places: Vec<Span> = alike.iter().flat_map(|group| group.places.clone()).collect();
                places.sort_unstable();
                groups.push(Group { message: alike.swap_remove(0).message, places, is_mixed: true });
            } else {
                groups.extend(alike);
            }
        }
        groups.sort_by_key(|group| group.places[0]);
        let unshown = groups.split_off(groups.len().min(MOST_SHOWN));
        (groups, self.unkept + unshown.iter().map(|group| group.places.len()).sum::<usize>())
    }
}

/// An unknown name is one mistake, however a rule, an entry and an example word it. So is a missing
/// lexicon, whichever of its features is asked for.
fn cause_of(message: &str) -> String {
    let name = message.split_once("unknown ").and_then(|(_, rest)| rest.split('`').nth(1));
    match name {
        _ if message.ends_with(NONE_DECLARED) => NONE_DECLARED.into(),
        Some(name) => format!("unknown {name}"),
        None => message.to_owned(),
    }
}

/// The words of a message up to what it quotes, or all of it if it starts with a quotation.
fn kind_of(message: &str) -> String {
    message.split('`').next().filter(|start| !start.is_empty()).unwrap_or(message).to_owned()
}
