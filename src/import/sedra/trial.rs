//! The `syriac` grammar with a draft of the lexicon, to see which attested words that explains.

use super::codes::Codes;
use super::spelling::undotted;
use crate::api::{Machine, Options, Word};
use crate::error::Result;
use crate::text::is_mark;

pub struct Trial<'a> {
    machine: Machine,
    codes: &'a Codes,
}

impl<'a> Trial<'a> {
    /// `draft` is a TOML lexicon, and may be empty.
    pub fn new(draft: &str, codes: &'a Codes, options: &Options) -> Result<Self> {
        let mut options = options.clone();
        options.lexica.clear();
        options.encoding = None;
        let grammar = "include \"syriac\"\nlexicon \"draft-of-sedra.toml\"";
        let machine = options.compile(&[("trial.wazn", grammar), ("draft-of-sedra.toml", draft)])?;
        Ok(Self { machine, codes })
    }

    /// The analyses of a word in SEDRA's transliteration that are not freely derived. Its hard and soft
    /// dots are left out, since no entry should be chosen or added for their sake.
    pub fn analyses(&self, word: &str) -> Vec<Word> {
        let Ok(words) = self.machine.analyze(&self.codes.in_script(&undotted(word))) else {
            return Vec::new();
        };
        words.into_iter().filter(|word| matches!(field(word, "derivation"), "" | "qattil")).collect()
    }

    /// Those that are no verbs, and whose lemma has the letters of `lemma`.
    pub fn analyses_as(&self, word: &str, lemma: &str) -> Vec<Word> {
        let wanted = self.codes.in_script(lemma).replace(is_mark, "");
        let mut all = self.analyses(word);
        all.retain(|word| {
            field(word, "pos") != "verb" && field(word, "lemma").replace(is_mark, "") == wanted
        });
        all
    }
}

/// Empty where `word` has no value.
pub fn field<'a>(word: &'a Word, name: &str) -> &'a str {
    word.get(name).unwrap_or_default()
}
