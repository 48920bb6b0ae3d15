//! The scripts in which words are read and written.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use crate::grammar::{Field, Vocabulary};
use crate::syntax::Name;
use crate::text::{Report, find_name, nfc, unknown};

const BUILT_IN: [(&str, Script); 2] = [("native", Script::Native), ("latin", Script::Latin)];

/// How forms and tapes are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Script {
    /// In the spellings that the grammar declares.
    #[default]
    Native,
    /// In the names of the symbols, after the grammar's `romanise` rules.
    Latin,
    /// In one of the grammar's `script` statements, which [`Machine::script`](crate::Machine::script)
    /// finds by name. Words are then read in it too.
    Declared(usize),
}

/// A script with one character for each of the native one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Transliteration {
    pub name: String,
    /// Each native character, and its counterpart. Of two with the same counterpart, the first is read.
    pub characters: Vec<(char, char)>,
}

impl Transliteration {
    /// Marks are replaced in the order of their symbols, which is that of speech.
    pub fn write(&self, native: &str) -> String {
        let counterpart = |c: char| self.characters.iter().find(|pair| pair.0 == c).map(|pair| pair.1);
        let mut written = String::new();
        for c in native.chars() {
            match counterpart(c) {
                Some(own) => written.push(own),
                None => written.extend([c].into_iter().nfd().map(|part| counterpart(part).unwrap_or(part))),
            }
        }
        nfc(written)
    }

    fn read(&self, text: &str) -> String {
        let native = |c: char| self.characters.iter().find(|pair| pair.1 == c).map_or(c, |pair| pair.0);
        text.chars().map(native).collect()
    }
}

impl Vocabulary {
    pub fn find_script(&self, name: &str) -> Result<Script, String> {
        let declared = self.scripts.iter().map(|script| script.name.as_str());
        let names = BUILT_IN.into_iter().map(|(name, _)| name).chain(declared);
        match find_name(name, names.clone()) {
            Some(at) if at < BUILT_IN.len() => Ok(BUILT_IN[at].1),
            Some(at) => Ok(Script::Declared(at - BUILT_IN.len())),
            None => Err(unknown("script", name, names)),
        }
    }

    pub fn transliteration(&self, script: Script) -> Option<&Transliteration> {
        if let Script::Declared(number) = script { self.scripts.get(number) } else { None }
    }

    /// `text` as the native script has it. The romanisation is recognised later, and stays.
    pub fn in_native<'a>(&self, text: &'a str, script: Script) -> Cow<'a, str> {
        self.transliteration(script).map_or(text.into(), |table| table.read(text).into())
    }

    /// The same for the value of a term, if results write its `field` in `script`.
    pub fn term_in_native<'a>(&self, field: Field, value: &'a str, script: Script) -> Cow<'a, str> {
        let is_written = match field {
            Field::Tape(tape) => !self.tapes[tape].is_transliterated,
            Field::Sublexicon(at) => !self.tapes[self.sublexica[at].tapes[0]].is_transliterated,
            Field::Lemma => true,
            Field::Feature(_) => false,
        };
        if is_written && value.trim() != "*" { self.in_native(value, script) } else { value.into() }
    }

    /// A second statement with the same name adds characters.
    pub fn declare_script(&mut self, name: &Name, pairs: &[(Name, Name)], report: &Report) {
        let number = match self.find_script(&name.value) {
            Ok(Script::Declared(known)) => known,
            Ok(_) => return report.error(name.span, format!("the name `{}` is taken", name.value)),
            Err(_) => {
                self.scripts.push(Transliteration { name: name.value.clone(), characters: Vec::new() });
                self.scripts.len() - 1
            }
        };
        let character = |text: &Name| {
            let only = text.value.parse::<char>().ok();
            only.or_else(|| report.fail(text.span, "a script pairs one character with one character"))
        };
        let characters = &mut self.scripts[number].characters;
        for (native, counterpart) in pairs {
            let Some(pair) = character(native).zip(character(counterpart)) else { continue };
            if characters.iter().any(|known| known.0 == pair.0) {
                report.error(native.span, "this character is in the script already");
            }
            characters.push(pair);
        }
    }
}
