//! Why a query has no result. Each part of the grammar is relaxed in turn, and the one whose relaxing
//! lets a word through is named.

use indexmap::IndexSet;

use super::derive::{Search, Spot, Study};
use super::{Reason, clash, suggestions};
use crate::automata::{Fsa, Outcome, Overflow};
use crate::error::Result;
use crate::grammar::{FeatureSet, Field, Query, Script, Symbol};
use crate::interpreter::{Fault, PartitionedWord, Stretch};
use crate::lexicon::Walker;
use crate::lookup::{EntryUse, Frozen, Results, SymbolWord};

/// The ways to divide a word that are judged, in search of the one with the fewest faults.
const MOST_JUDGED: usize = 3000;
const MOST_NAMED: usize = 3;

/// What the entries alone say of a query.
pub(super) enum EntryVerdict {
    /// Some fit it, so the rules are at fault. The query has one stem in place of its lemma.
    Fit(Query),
    Clash(Reason),
}

impl Study<'_> {
    /// Why nothing fits `query`, in one line.
    pub fn why_not(&self, machine: &Frozen, query: &Query) -> Result<Reason> {
        match self.entries_for(machine, query, None)? {
            EntryVerdict::Fit(query) => self
                .compiler
                .stage("looking for the reason", || self.blocked_query(&query, &mut self.walker()?)),
            EntryVerdict::Clash(reason) => Ok(reason),
        }
    }

    /// Of a lemma's stems, that of the `nearest` word is taken, if there is one.
    pub(super) fn entries_for(
        &self,
        machine: &Frozen,
        query: &Query,
        nearest: Option<&SymbolWord>,
    ) -> Result<EntryVerdict> {
        let asked = query;
        let mut query = query.clone();
        if let Some(lemma) = &query.lemma {
            let uses: Vec<_> = machine
                .entries_of_lemma(lemma)?
                .into_iter()
                .flat_map(|entry| machine.uses_of(entry))
                .collect();
            let fitting = uses.iter().filter(|one| one.features.clash(&query.features).is_none());
            let best =
                fitting.min_by_key(|one| nearest.is_some_and(|word| !one.features.allows_all(&word.values)));
            let Some(narrower) = best.and_then(|one| machine.query_for(one, &query)) else {
                return Ok(EntryVerdict::Clash(Reason::of(self.lemma_clash(machine, &query, lemma, &uses)?)));
            };
            query = narrower;
        }
        if self.is_unlisted {
            return Ok(EntryVerdict::Fit(query));
        }
        let clash = clash::describe(
            self.grammar,
            self.compiler.sources,
            &query,
            &suggestions::roots(machine, &query)?,
        );
        Ok(match clash {
            None => EntryVerdict::Fit(query),
            // The entries that clash would be those of any word with the same pattern.
            Some(_) if asked.lemma.is_some() => {
                EntryVerdict::Clash(Reason::of(self.lacking_values(machine, asked)?))
            }
            Some(reason) => EntryVerdict::Clash(reason),
        })
    }

    /// The terms of `query` that no word of its lemma has together.
    fn lacking_values(&self, machine: &Frozen, query: &Query) -> Result<String> {
        let vocabulary = &self.grammar.vocabulary;
        let mut core = query.clone();
        let mut terms = Vec::new();
        let mut found = Results::default();
        for field in vocabulary.given_fields(query).into_iter().filter(|&field| field != Field::Lemma) {
            let mut freer = core.clone();
            freer.free(field, &vocabulary.features);
            machine.generate(&freer, &mut found)?;
            if found.count() > 0 {
                terms.push(vocabulary.show_term(query, field));
            } else {
                core = freer;
            }
        }
        let lemma = vocabulary.show_term(query, Field::Lemma);
        let with = if terms.is_empty() { String::new() } else { format!(" with {}", terms.join(" and ")) };
        Ok(format!("{lemma} has no word{with}{}", suggestions::other_features(machine, query)?))
    }

    /// Why none of the `uses` of the entries with this `lemma` fits `query`.
    fn lemma_clash(&self, machine: &Frozen, query: &Query, lemma: &str, uses: &[EntryUse]) -> Result<String> {
        let vocabulary = &self.grammar.vocabulary;
        let term = vocabulary.show_term(query, Field::Lemma);
        if uses.is_empty() {
            return Ok(format!("no entry has {term}{}", suggestions::lemmas(machine, lemma)?));
        }
        let excludes = |feature: usize, set: &FeatureSet| {
            set.allowed(feature).all(|value| !query.features.allows(feature, value))
        };
        let features = || 0..vocabulary.features.count();
        let mut fields: Vec<Field> = features()
            .filter(|&at| uses.iter().all(|one| excludes(at, &one.features)))
            .map(Field::Feature)
            .collect();
        if fields.is_empty() {
            fields =
                vocabulary.given_fields(query).into_iter().filter(|&field| field != Field::Lemma).collect();
        }
        let terms: Vec<String> = fields.into_iter().map(|field| vocabulary.show_term(query, field)).collect();
        Ok(format!("{term} has no stem with {}", terms.join(" ")))
    }

    /// Why the rules make no word of the entries that fit `query`.
    pub(super) fn blocked_query(&self, query: &Query, walker: &mut Walker) -> Outcome<Reason> {
        let mut partitions = Search { surface: self.surface_walk(&[]), query: Some(query), ..self.search() };
        let reason = if partitions.has_any(walker)? {
            let together = || Reason::of("the rewrite rules together have no output for it".into());
            Some(self.blocking_rewrite(query, None, walker)?.unwrap_or_else(together))
        } else {
            self.blocking_partition(query, None, walker)?
        };
        match reason {
            Some(reason) => Ok(reason),
            None => self.dead_end(query, walker).map(Reason::of),
        }
    }

    /// The first rewrite rule without which there would be a word, with one of `forms` if given.
    pub(super) fn blocking_rewrite(
        &self,
        query: &Query,
        forms: Option<&Fsa>,
        walker: &mut Walker,
    ) -> Outcome<Option<Reason>> {
        let calculus = &self.compiler.calculus;
        let mut optional = Vec::new();
        for stage in &self.rewrites.stages {
            let idle = stage.plan.idle(calculus)?;
            optional
                .push(stage.variants.map(|transducer| calculus.minimal(&Fsa::union([transducer, &idle])))?);
        }
        let relaxing = |relaxed: &[usize]| {
            let mut stages = self.rewrites.variants();
            relaxed.iter().for_each(|&at| stages[at] = &optional[at]);
            Search { surface: self.surface_walk(&stages), query: Some(query), forms, ..self.search() }
        };
        // Mostly no rule is to blame, which one search with all of them optional shows. Else they are halved.
        let numbers = Vec::from_iter(0..optional.len());
        let mut groups = vec![&numbers[..]];
        while let Some(group) = groups.pop() {
            if let [at] = *group {
                if let Some(derivation) = relaxing(group).first(walker)? {
                    return self.blocked_by_stage(at, &derivation).map(Some);
                }
            } else if !group.is_empty() && may_have_any(relaxing(group), walker)? {
                let (earlier, later) = group.split_at(group.len() / 2);
                groups.extend([later, earlier]);
            }
        }
        Ok(None)
    }

    /// Without the stage with this number, `derivation` would give a word.
    fn blocked_by_stage(&self, at: usize, derivation: &PartitionedWord) -> Outcome<Reason> {
        let write = |symbols: &[Symbol]| self.grammar.vocabulary.write(symbols, Script::Native);
        let strings = self.history(derivation, None)?;
        let effect = match strings.get(at..at + 2) {
            Some([before, after]) => format!("turns {} into {}", write(before), write(after)),
            _ => format!("has no output for {}", write(&strings[strings.len() - 1])),
        };
        let reason = Reason::of(format!("{} blocks it: it {effect}", self.named_stage(at)));
        Ok(Reason { attempt: Some(self.lay_out(derivation, None, &[])?), ..reason })
    }

    /// The faults of the best word that there would be if any centre could stand anywhere.
    pub(super) fn blocking_partition(
        &self,
        query: &Query,
        forms: Option<&Fsa>,
        walker: &mut Walker,
    ) -> Outcome<Option<Reason>> {
        let mut free = Search { engine: None, query: Some(query), forms, ..self.search() };
        let attempts = free.derivations(walker, MOST_JUDGED)?;
        let judged = attempts.iter().map(|attempt| (attempt.faults(self.grammar), attempt));
        let weight = |(faults, attempt): &(Vec<Fault>, &PartitionedWord)| {
            faults.iter().map(|&fault| self.weight(fault, attempt)).sum::<usize>()
        };
        let Some((faults, attempt)) = judged.filter(|(faults, _)| !faults.is_empty()).min_by_key(weight)
        else {
            return Ok(None);
        };
        let causes: IndexSet<String> = faults.iter().map(|&fault| self.fault(fault, attempt)).collect();
        let mut stretches: Vec<Stretch> =
            faults.iter().map(|(Fault::Unlicensed(at) | Fault::Disallowed(at, _))| *at).collect();
        stretches.sort_unstable();
        stretches.dedup();
        Ok(Some(Reason {
            cause: causes.into_iter().take(MOST_NAMED).collect::<Vec<_>>().join("; and "),
            remedy: None,
            attempt: Some(self.lay_out(attempt, forms, &stretches)?),
            is_far_fetched: stretches.len() > 1
                || faults.iter().any(|&fault| self.lacks_features(fault, attempt)),
        }))
    }

    /// Why there is no word even with every centre allowed anywhere.
    fn dead_end(&self, query: &Query, walker: &mut Walker) -> Outcome<String> {
        let vocabulary = &self.grammar.vocabulary;
        let sublexica = self.grammar.sublexica().iter();
        let mut exceptions = sublexica.flat_map(|one| {
            one.exceptions.iter().filter(|e| query.tapes[one.tape].as_ref() == Some(&e.form))
        });
        let covers = |cells: &FeatureSet| query.features.split(cells).1.is_empty();
        if let Some(exception) = exceptions.find(|one| !one.keeps_regular && covers(&one.cells)) {
            let cells = vocabulary.features.show(&exception.cells);
            return Ok(format!(
                "an exception for {} blocks the regular forms{}{cells}",
                vocabulary.write(&exception.form, Script::Native),
                if cells.is_empty() { "" } else { " with " }
            ));
        }
        let mut tapes = query.tapes.iter().enumerate();
        if let Some(cause) = tapes.find_map(|(tape, wanted)| self.unread_symbol(wanted.as_ref()?, tape)) {
            return Ok(cause);
        }
        let mut free = Search { engine: None, query: Some(query), ..self.search() };
        let mut furthest = Spot::default();
        self.compiler.calculus.reaches_final(furthest, |&spot, moves| {
            furthest = std::cmp::max_by_key(spot, furthest, |one| one.progress.symbols_matched());
            free.expand(walker, spot, moves)
        })?;
        let mut rests = Vec::new();
        for tape in 0..query.tapes.len() {
            let rest = furthest.progress.rest_of(query, tape);
            if !rest.is_empty() {
                rests.push(format!(
                    "`{}` on the {} tape",
                    vocabulary.write_on(rest, tape),
                    vocabulary.tapes[tape].name
                ));
            }
        }
        Ok(if rests.is_empty() {
            "the rules cannot line up any entries that agree, as when a pattern has more slots than the root fills".into()
        } else {
            format!("the rules leave {} over, with any entries that agree", rests.join(" and "))
        })
    }

    /// Says so if `symbols` have one that no partition has on `tape`.
    pub(super) fn unread_symbol(&self, symbols: &[Symbol], tape: usize) -> Option<String> {
        let is_read = |symbol: &&Symbol| {
            self.pieces.labels().any(|piece| self.pieces.strings(piece)[tape].contains(symbol))
        };
        let symbol = symbols.iter().find(|symbol| !is_read(symbol))?;
        Some(format!(
            "no rule licenses {} on the {} tape",
            self.quoted(&[*symbol]),
            self.grammar.vocabulary.tapes[tape].name
        ))
    }
}

/// Many optional rules may pass the limit together, where each by itself would not.
fn may_have_any(mut search: Search, walker: &mut Walker) -> Outcome<bool> {
    match search.has_any(walker) {
        Err(Overflow::States(_)) => Ok(true),
        outcome => outcome,
    }
}
