//! What SEDRA's codes mean for the grammar, as `lexica/syriac/sedra.toml` says it.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::error::{Error, ErrorKind, Result};
use crate::text::nfc;

#[derive(Deserialize)]
pub struct Codes {
    transliteration: String,
    script: String,
    pub categories: Vec<String>,
    pub verbs: VerbCodes,
    pub endings: Endings,
}

#[derive(Deserialize)]
pub struct VerbCodes {
    pub forms: Vec<Form>,
    pub of_four_radicals: Vec<String>,
    pub after_a_letter: Vec<String>,
    pub perfect_vowel: StemVowel,
    pub imperfect_vowel: StemVowel,
}

#[derive(Deserialize)]
pub struct Form {
    pub measure: String,
    /// The letters of the root that it has in the grammar, with digits for those of SEDRA's.
    pub root: Option<String>,
}

#[derive(Deserialize)]
pub struct StemVowel {
    pub cells: Vec<[usize; 4]>,
    pub values: BTreeMap<char, String>,
}

#[derive(Deserialize)]
pub struct Endings {
    pub plural_suffixes: Vec<String>,
    pub vowel_suffixes: Vec<String>,
    pub other_suffixes: Vec<String>,
    pub plural_states: Vec<[String; 2]>,
}

impl Codes {
    pub fn read() -> Result<Self> {
        toml::from_str(include_str!("../../../lexica/syriac/sedra.toml"))
            .map_err(|cause| Error::new(ErrorKind::Source, cause.message()))
    }

    /// `text` in the Syriac script. The hyphen of a compound stays, and seyame goes.
    pub fn in_script(&self, text: &str) -> String {
        let convert = |code: char| match self.transliteration.find(code) {
            Some(at) => self.script.chars().nth(at),
            None => (code != '*').then_some(code),
        };
        nfc(text.chars().filter_map(convert).collect())
    }
}
