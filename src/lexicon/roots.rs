//! Where the walk of a sublexicon starts.
//!
//! A stem is a tuple, and must not mix its root with another stem's pattern. So the stems are grouped
//! by all but their root, and each group starts by itself:
//!
//! ```text
//!     pattern c1vc2vːc3, vocalism ia:   the trie of ktb, ḥsb, …
//!     pattern c1vc2vc3,  vocalism u:    the trie of ktb, sfn, …
//! ```
//!
//! An ordinary sublexicon is one such group.

use indexmap::IndexMap;

use super::agreement::Agreement;
use super::tries::{NodeId, Tries};
use crate::automata::{Calculus, Outcome};
use crate::grammar::{Entry, FeatureSet, OpenEntry, Pattern, Regular, Sublexicon, Symbol, Vocabulary};

/// A node for each tape of a sublexicon.
pub type Start = Vec<NodeId>;

pub struct Roots {
    pub regular: Vec<Start>,
    pub irregular: NodeId,
}

pub struct Planter<'a> {
    pub tries: &'a mut Tries,
    pub agreement: &'a mut Agreement,
    pub vocabulary: &'a Vocabulary,
    pub calculus: &'a Calculus,
}

impl Planter<'_> {
    pub fn listed(&mut self, sublexicon: &Sublexicon) -> Outcome<Roots> {
        let mut groups: IndexMap<&[Vec<Symbol>], Vec<&Entry>> = IndexMap::new();
        for entry in &sublexicon.entries {
            groups.entry(&entry.further_forms).or_default().push(entry);
        }
        let mut regular = Vec::new();
        for (further_forms, entries) in groups {
            let uses = entries.into_iter().flat_map(|entry| {
                sublexicon
                    .regular_uses(entry)
                    .into_iter()
                    .map(|features| (entry.form.chunks(1).collect(), features))
            });
            let mut start = vec![self.trie(uses)?];
            for form in further_forms {
                start.push(self.only(form)?);
            }
            regular.push(start);
        }
        regular.extend(self.open(&sublexicon.open_entries)?);
        let stems: Vec<_> =
            sublexicon.entries.iter().flat_map(|entry| sublexicon.irregular_uses(entry)).collect();
        let irregular = self.trie(
            stems.iter().map(|(stem, features)| (vec![std::slice::from_ref(stem)], features.clone())),
        )?;
        Ok(Roots { regular, irregular })
    }

    pub fn unlisted(&mut self, sublexicon: &Sublexicon) -> Outcome<Roots> {
        if !sublexicon.unlisted_stems.is_empty() {
            return Ok(Roots { regular: self.open(&sublexicon.unlisted_stems)?, irregular: self.trie([])? });
        }
        let shapes = sublexicon
            .unlisted
            .iter()
            .map(|(sets, features)| (sets.iter().map(Vec::as_slice).collect(), features.clone()));
        Ok(Roots { regular: vec![vec![self.trie(shapes)?]], irregular: self.trie([])? })
    }

    /// These have all the same root, so it is the second tape that varies within a group.
    fn open(&mut self, entries: &[OpenEntry]) -> Outcome<Vec<Start>> {
        let varying = usize::from(entries.iter().any(|entry| entry.forms.len() > 1));
        let mut groups: IndexMap<Vec<&Pattern>, IndexMap<&Pattern, Vec<&FeatureSet>>> = IndexMap::new();
        for entry in entries {
            let mut fixed: Vec<&Pattern> = entry.forms.iter().collect();
            let form = fixed.remove(varying);
            groups.entry(fixed).or_default().entry(form).or_default().push(&entry.features);
        }
        let mut starts = Vec::new();
        for (fixed, entries) in groups {
            let mut start = fixed.into_iter().map(|form| self.any_of(form)).collect::<Outcome<Start>>()?;
            start.insert(varying, self.languages(entries)?);
            starts.push(start);
        }
        Ok(starts)
    }

    /// The trie of one string, which asks nothing of the features.
    pub fn only(&mut self, form: &[Symbol]) -> Outcome<NodeId> {
        self.trie([(form.chunks(1).collect(), self.vocabulary.features.anything())])
    }

    /// The same for all strings of `forms`.
    pub fn any_of(&mut self, forms: &Pattern) -> Outcome<NodeId> {
        self.languages([(forms, vec![&self.vocabulary.features.anything()])])
    }

    fn languages<'b>(
        &mut self,
        entries: impl IntoIterator<Item = (&'b Pattern, Vec<&'b FeatureSet>)>,
    ) -> Outcome<NodeId> {
        let regular =
            Regular { calculus: self.calculus, alphabet: &self.vocabulary.symbols.all(), tuples: &[] };
        let languages = entries.into_iter().map(|(forms, features)| Ok((regular.language(forms)?, features)));
        self.tries.add_languages(&languages.collect::<Outcome<Vec<_>>>()?, self.agreement, self.calculus)
    }

    fn trie<'b>(
        &mut self,
        entries: impl IntoIterator<Item = (Vec<&'b [Symbol]>, FeatureSet)>,
    ) -> Outcome<NodeId> {
        self.tries.add(entries, self.agreement, self.calculus)
    }
}
