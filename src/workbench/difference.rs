//! Why the grammar does not generate an expected word: the nearest form that it does generate, where
//! the two differ, and the rule that made or could have made the difference.

use super::Reason;
use super::derive::{Search, Study};
use super::expected::Expected;
use super::why_not::EntryVerdict;
use crate::automata::{Alignment, Edit, Outcome, Overflow};
use crate::error::Result;
use crate::grammar::{NOTHING, Query, Script, Symbol};
use crate::interpreter::PartitionedWord;
use crate::lexicon::Walker;
use crate::lookup::{Frozen, SymbolWord};

/// Where no word is near and no root is named, only a lexicon up to this size is searched for a blocked one.
const MOST_ENTRIES_SEARCHED: usize = 2000;
const NONE_NEAR: &str = "no form that it generates is near";
const TOO_MANY_SUSPECTS: &str =
    "the search for a rule that blocks it passes the limit on states; a query with more features narrows it";
const NO_RULE: &str =
    "no one rule could make the difference, in any context: a rule or an entry may be missing";

/// A place in a string of symbols.
#[derive(Clone, Copy)]
enum FormSite {
    Symbol(usize),
    /// Before the symbol with this number, where one is lacking.
    Gap(usize),
}

impl Study<'_> {
    /// Why no word that fits `query` has the `expected` form. The cause has a line for each finding.
    pub fn why_not_form(
        &self,
        machine: &Frozen,
        query: &Query,
        expected: &Expected,
        script: Script,
    ) -> Result<Reason> {
        let forms = &expected.forms;
        let nearest = machine.nearest(query, forms)?;
        let query = &match self.entries_for(machine, query, nearest.as_ref().map(|(word, _)| word))? {
            EntryVerdict::Fit(query) => query,
            EntryVerdict::Clash(reason) => return Ok(reason),
        };
        self.compiler.stage("looking for the reason", || {
            let walker = &mut self.walker()?;
            let suspects = nearest.as_ref().map_or(query.clone(), |(word, _)| self.suspects(query, word));
            let entries: usize = self.grammar.sublexica().iter().map(|one| one.entries.len()).sum();
            if nearest.is_none()
                && suspects.tapes.iter().all(Option::is_none)
                && entries > MOST_ENTRIES_SEARCHED
            {
                return Ok(Reason::of(NONE_NEAR.into()));
            }
            let searched = match self.blocking_rewrite(&suspects, Some(forms), walker)? {
                None => self.blocking_partition(&suspects, Some(forms), walker),
                found => Ok(found),
            };
            let blocked = match searched {
                // The nearest form is worth telling all the same.
                Err(Overflow::States(_)) if nearest.is_some() => Some(Reason::of(TOO_MANY_SUSPECTS.into())),
                outcome => outcome?,
            };
            match (nearest, blocked) {
                (Some((word, alignment)), blocked) => {
                    let mut reason = self.rules_between(&word, &alignment, expected, blocked, walker)?;
                    let nearest = self.nearest_form(machine, &word, query, script);
                    reason.cause = [nearest, self.first_difference(&alignment), reason.cause].join("\n");
                    Ok(reason)
                }
                (None, Some(blocked)) => Ok(blocked),
                (None, None) if Search { query: Some(query), ..self.search() }.has_any(walker)? => {
                    Ok(Reason::of(NONE_NEAR.into()))
                }
                (None, None) => self.blocked_query(query, walker),
            }
        })
    }

    /// The words among which the reason is sought. Those of the `nearest` word's root are few.
    fn suspects(&self, query: &Query, nearest: &SymbolWord) -> Query {
        let vocabulary = &self.grammar.vocabulary;
        let mut suspects = query.clone();
        let main_tape = self.grammar.main_tape();
        if !vocabulary.tapes[main_tape].has_several_morphemes && self.grammar.lexicon.is_some() {
            suspects.tapes[main_tape] = nearest.as_query().tapes.swap_remove(main_tape);
        }
        suspects
    }

    /// The rules that part the nearest `word` from the `expected` one. `blocked` names one that would
    /// let the expected word through if it were relaxed.
    fn rules_between(
        &self,
        word: &SymbolWord,
        alignment: &Alignment,
        expected: &Expected,
        blocked: Option<Reason>,
        walker: &mut Walker,
    ) -> Outcome<Reason> {
        let form = self.form_of(word)?;
        let Some(derivation) = self.derivation_of(word, &form, walker)? else {
            return Ok(blocked.unwrap_or(Reason::of(NO_RULE.into())));
        };
        let history = self.history(&derivation, Some(&form))?;
        let unfired = self.unfired_rules(&derivation, &form, expected)?;
        let mut lines = Vec::new();
        let attempt = match blocked {
            Some(blocked) if !(blocked.is_far_fetched && unfired.gives_form) => {
                lines.push(blocked.cause);
                if unfired.gives_form {
                    lines.extend(unfired.lines);
                }
                blocked.attempt
            }
            _ => {
                lines.extend(self.maker(alignment, &history, &derivation));
                if unfired.lines.is_empty() {
                    lines.push(NO_RULE.into());
                }
                lines.extend(unfired.lines);
                Some(self.lay_out(&derivation, Some(&form), &[])?)
            }
        };
        Ok(Reason { attempt, ..Reason::of(lines.join("\n")) })
    }

    fn nearest_form(&self, machine: &Frozen, word: &SymbolWord, query: &Query, script: Script) -> String {
        let vocabulary = &self.grammar.vocabulary;
        let main_tape = self.grammar.main_tape();
        let mut terms = Vec::new();
        if query.tapes[main_tape].is_none() {
            terms.push(format!(
                "{}={}",
                vocabulary.tapes[main_tape].name,
                machine.text(word, main_tape, script)
            ));
        }
        for (feature, &value) in word.values.iter().enumerate() {
            if value != 0
                && query.features.allowed(feature).count() > 1
                && !vocabulary.features.is_hidden(feature)
            {
                terms.push(vocabulary.features.term(feature, value));
            }
        }
        let form = machine.text(word, vocabulary.form_tape(), script);
        if terms.is_empty() {
            format!("the nearest form is {form}")
        } else {
            format!("the nearest form is {form}, with {}", terms.join(" "))
        }
    }

    fn first_difference(&self, alignment: &Alignment) -> String {
        let is_kept = |edit: &&Edit| matches!(edit, Edit::Keep(_));
        let same: Vec<Symbol> =
            alignment.edits.iter().take_while(is_kept).filter_map(|edit| edit.given()).collect();
        let rest = &alignment.edits[same.len()..];
        let (differing, after) = rest.split_at(rest.iter().take_while(|edit| !is_kept(edit)).count());
        let side = |of: fn(Edit) -> Option<Symbol>| {
            self.quoted(&Vec::from_iter(differing.iter().copied().filter_map(of)))
        };
        let place =
            if same.is_empty() { "at the start".into() } else { format!("after {}", self.quoted(&same)) };
        let later = if after.iter().all(|edit| is_kept(&edit)) { "" } else { ", and again further on" };
        format!(
            "the two differ {place}{later}: it has {} where {} is expected",
            side(Edit::given),
            side(Edit::wanted)
        )
    }

    /// The rule that last touched the place of the first difference.
    fn maker(
        &self,
        alignment: &Alignment,
        history: &[Vec<Symbol>],
        derivation: &PartitionedWord,
    ) -> Option<String> {
        let at = alignment.edits.iter().position(|edit| !matches!(edit, Edit::Keep(_)))?;
        let mut position =
            if let Edit::Add(_) = alignment.edits[at] { FormSite::Gap(at) } else { FormSite::Symbol(at) };
        for (stage, two) in history.windows(2).enumerate().rev() {
            match before_stage(position, &Alignment::between(&two[0], &two[1])) {
                Some(earlier) => position = earlier,
                None => {
                    let before = self.quoted(&two[0]);
                    let after = self.quoted(&two[1]);
                    return Some(format!(
                        "{} made that: it turns {before} into {after}",
                        self.named_stage(stage)
                    ));
                }
            }
        }
        let FormSite::Symbol(at) = position else { return None };
        self.partition_that_wrote(at, derivation)
    }

    /// The partition, with its rule, that wrote symbol number `at` of the form before any rewriting.
    fn partition_that_wrote(&self, at: usize, derivation: &PartitionedWord) -> Option<String> {
        if self.grammar.rules.is_empty() {
            return None;
        }
        let tape = self.grammar.vocabulary.form_tape();
        let mut written = 0;
        let stretch = derivation.partitions().find(|&stretch| {
            written += derivation.tuples(stretch).iter().filter(|tuple| tuple[tape] != NOTHING).count();
            written > at
        })?;
        let rule = self.named(derivation.licences(self.grammar, stretch).next()?);
        let centre = self.grammar.show_centre(&derivation.tuples(stretch));
        let sublexica = &derivation.morphemes[stretch.morpheme].sublexica;
        let morpheme = self.grammar.lexicon.as_ref().map(|lexicon| {
            let names: Vec<&str> = sublexica.iter().map(|&at| &*lexicon.sublexica[at].name).collect();
            format!(" in the {}", names.join("+"))
        });
        Some(format!(
            "the rule {rule} made that, with the partition {centre}{}",
            morpheme.unwrap_or_default()
        ))
    }
}

/// Where a position of a stage's output was in its input, or `None` if the stage changed what is there.
fn before_stage(position: FormSite, stage: &Alignment) -> Option<FormSite> {
    let mut read = 0;
    let mut written = 0;
    for &edit in &stage.edits {
        match (position, edit) {
            (FormSite::Symbol(at), Edit::Keep(_)) if at == written => return Some(FormSite::Symbol(read)),
            (FormSite::Symbol(at), Edit::Replace { .. } | Edit::Add(_)) if at == written => return None,
            (FormSite::Gap(at), Edit::Drop(_)) if at == written => return None,
            (FormSite::Gap(at), _) if at == written => break,
            _ => {}
        }
        read += usize::from(edit.given().is_some());
        written += usize::from(edit.wanted().is_some());
    }
    Some(FormSite::Gap(read))
}
