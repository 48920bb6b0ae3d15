//! Why a query or a word has no result, in one line.

use super::Machine;
use crate::error::{Diagnostic, Remedy, Result};
use crate::grammar::{Query, Script};
use crate::lookup::{Matching, Results};
use crate::text::{abridged, clean, is_mark};
use crate::workbench::Study;

impl Machine {
    /// Why no word fits a [query](Machine#queries) for which [`Machine::generate`] gives none.
    pub fn why_not_generated(&self, query: &[(&str, &str)]) -> Result<Diagnostic> {
        Ok(self.reason_for_query(&self.terms(query)?.query))
    }

    pub(super) fn reason_for_query(&self, query: &Query) -> Diagnostic {
        match self.study(|compiler| Study::new(compiler, self.is_guessing())?.why_not(self.listed(), query)) {
            Ok(reason) => Diagnostic::note(reason.cause).with_remedy(reason.remedy),
            // The search for a reason may pass a limit that the query did not.
            Err(error) => {
                let cause = error.cause();
                Diagnostic::note(format!("no reason was found, as {}", cause.message))
                    .with_remedy(cause.remedy)
            }
        }
    }

    /// Why [`Machine::analyze`] gives nothing for `word`, as far as look-up can tell. [`Machine::explain`] takes
    /// longer, and says more.
    pub fn why_not_analyzed(&self, word: &str) -> Diagnostic {
        let frozen = self.listed();
        let settings = &self.settings;
        let word = &*frozen.vocabulary().in_native(word.trim(), settings.script);
        if let Some(foreign) = frozen.foreign_character(word) {
            let quoted = abridged(&foreign.to_string());
            let code = u32::from(foreign);
            return Diagnostic::note(format!(
                "`{quoted}` (U+{code:04X}) is not in the alphabet of this grammar"
            ));
        }
        let mut found = Results::default();
        let mut first_form = |word: &str, matching: Matching| {
            frozen.analyze(word, matching, &mut found).ok()?;
            found.words(frozen).first().map(|word| frozen.text(word, frozen.form_tape(), Script::Native))
        };
        let with_any_points = Matching::new(false, settings.is_strict);
        if settings.is_strict
            && let Some(form) = first_form(word, Matching::new(settings.is_exact, false))
        {
            Diagnostic::note(format!("the standard spelling is {form}"))
                .with_remedy(Remedy::AllowOtherSpellings)
        } else if settings.is_exact
            && let Some(form) = first_form(word, with_any_points)
        {
            Diagnostic::note(format!("it lacks some points of {form}"))
                .with_remedy(Remedy::AllowMissingPoints)
        } else if let Some(form) = first_form(&clean(word).replace(is_mark, ""), with_any_points) {
            Diagnostic::note(format!("no word has these points, though {form} has these letters"))
        } else {
            self.unknown_word(word)
        }
    }

    pub(super) fn unknown_word(&self, word: &str) -> Diagnostic {
        Diagnostic::note(format!("no entries and rules give `{}`", abridged(word)))
            .with_remedy(self.guessing_remedy())
    }

    pub(super) fn guessing_remedy(&self) -> Option<Remedy> {
        if self.can_guess() && !self.settings.guesses { Some(Remedy::Guess) } else { None }
    }
}
