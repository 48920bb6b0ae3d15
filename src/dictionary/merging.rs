//! Joining a lexeme that two files have.
//!
//! Two rows of one file are two lexemes, since their author has kept them apart, unless they are the
//! same throughout. A row of a later file joins the first earlier lexeme that could be the same word.

use rustc_hash::FxHashMap;

use super::fitted::{Fitted, Stem};
use crate::grammar::{FeatureSet, LEMMA, Strings};

struct Kept {
    lexeme: Fitted,
    /// Of its first row, among all rows.
    position: usize,
    /// The last file that has added to it.
    last_file: usize,
}

pub fn merged(lexemes: Vec<Fitted>) -> Vec<Fitted> {
    let mut kept: Vec<Kept> = Vec::with_capacity(lexemes.len());
    // Two spellings of a lemma are fitted to one stem. zaman and the adverb zamanan differ in its features.
    let mut by_stem = FxHashMap::<(Strings, FeatureSet), Vec<usize>>::default();
    // A stem that is given on the tapes may differ from the one that its printed form is fitted to, and
    // one of two lexica may know no root.
    let mut by_spelling = FxHashMap::<String, Vec<usize>>::default();
    for (position, lexeme) in with_fuller_rows_first(lexemes) {
        let file = lexeme.span.file;
        let stem = lexeme.lemma_stem();
        let is_fitted = !stem.form.is_empty();
        let same_stem = if is_fitted {
            by_stem.entry((stem.forms.clone(), stem.features.clone())).or_default()
        } else {
            &mut Vec::new()
        };
        let same_spelling = by_spelling.entry(lexeme.spelling.clone()).or_default();
        let has_no_other_root = |&at: &usize| {
            let root = &kept[at].lexeme.root;
            *root == lexeme.root || root.is_empty() || lexeme.root.is_empty()
        };
        let mut candidates =
            same_stem.iter().copied().chain(same_spelling.iter().copied().filter(has_no_other_root));
        if candidates.clone().any(|at| kept[at].lexeme.repeats(&lexeme)) {
            continue;
        }
        let joined = candidates.find(|&at| kept[at].last_file != file && kept[at].lexeme.could_be(&lexeme));
        if let Some(at) = joined {
            kept[at].last_file = file;
            kept[at].lexeme.absorb(lexeme);
        } else {
            same_stem.push(kept.len());
            same_spelling.push(kept.len());
            kept.push(Kept { lexeme, position, last_file: file });
        }
    }
    kept.sort_by_cached_key(|one| one.position);
    kept.into_iter().map(|one| one.lexeme).collect()
}

/// Each with its position. Of a file's homographs, one that shares a plural is a surer match than one
/// that lists none, and so gets the first chance to join.
fn with_fuller_rows_first(lexemes: Vec<Fitted>) -> Vec<(usize, Fitted)> {
    let mut numbered: Vec<(usize, Fitted)> = lexemes.into_iter().enumerate().collect();
    for of_file in numbered.chunk_by_mut(|a, b| a.1.span.file == b.1.span.file) {
        of_file.sort_by_cached_key(|(_, lexeme)| lexeme.stems[LEMMA + 1..].iter().all(Option::is_none));
    }
    numbered
}

fn are_alike(a: &Stem, b: &Stem) -> bool {
    a.forms == b.forms && a.features == b.features && a.own_features == b.own_features
}

impl Fitted {
    pub fn lemma_stem(&self) -> &Stem {
        &self.stems[LEMMA].as_deref().unwrap_or_default()[0]
    }

    /// The stems of each role but the lemma's, if both list that role.
    fn listed_by_both<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (&'a Vec<Stem>, &'a Vec<Stem>)> {
        self.stems
            .iter()
            .zip(&other.stems)
            .skip(LEMMA + 1)
            .filter_map(|(own, theirs)| own.as_ref().zip(theirs.as_ref()))
    }

    /// Whether `other` says just what this does.
    fn repeats(&self, other: &Self) -> bool {
        let same_stems = |(own, theirs): (&Option<Vec<Stem>>, &Option<Vec<Stem>>)| match (own, theirs) {
            (Some(own), Some(theirs)) => {
                own.len() == theirs.len() && own.iter().zip(theirs).all(|(a, b)| are_alike(a, b))
            }
            _ => own.is_none() && theirs.is_none(),
        };
        self.lemma == other.lemma
            && self.notes == other.notes
            && self.features == other.features
            && self.root == other.root
            && self.stems.iter().zip(&other.stems).all(same_stems)
    }

    /// They agree, and share a plural if both list any. So for each role.
    fn could_be(&self, other: &Self) -> bool {
        let share = |(own, theirs): (&Vec<Stem>, &Vec<Stem>)| {
            own.is_empty()
                || theirs.is_empty()
                || own.iter().any(|stem| theirs.iter().any(|other| stem.forms == other.forms))
        };
        self.features.clash(&other.features).is_none() && self.listed_by_both(other).all(share)
    }

    /// The lemma is spelt as the `later` one has it, which is likely the user's own.
    fn absorb(&mut self, later: Self) {
        self.lemma = later.lemma;
        self.weight = later.weight.or(self.weight);
        self.features = self.features.unify(&later.features).unwrap_or(later.features);
        for (own, theirs) in self.stems.iter_mut().zip(later.stems).skip(LEMMA + 1) {
            // A row that is silent would have had the regular stems, and must not lose them by joining.
            if theirs.is_none() && own.as_ref().is_some_and(Vec::is_empty) {
                *own = None;
            }
            let Some(theirs) = theirs else { continue };
            let own = own.get_or_insert_default();
            for stem in theirs {
                if own.iter().all(|known| !are_alike(known, &stem)) {
                    own.push(stem);
                }
            }
        }
        for note in later.notes {
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
    }
}
