//! The grammars that are embedded in the library, with their parts and lexica.

use crate::error::{Error, ErrorKind, Result};
use crate::text::{TextFile, unknown};

macro_rules! embedded {
    ($($path:literal),* $(,)?) => { &[$(($path, include_str!(concat!("../../../", $path)))),*] };
}

const FILES: &[(&str, &str)] = embedded![
    "grammars/arabic.wazn",
    "grammars/syriac.wazn",
    "grammars/kiraz1997.wazn",
    "grammars/ekp1996.wazn",
    "grammars/nasal-assimilation.wazn",
    "grammars/gidabal.wazn",
    "grammars/slovak.wazn",
    "grammars/turkish-harmony.wazn",
    "grammars/german-devoicing.wazn",
    "grammars/optimal-epenthesis.wazn",
    "grammars/weak-spots.wazn",
    "grammars/broken-plural.wazn",
    "grammars/arabic/alphabet.wazn",
    "grammars/arabic/derivation.wazn",
    "grammars/arabic/noun.wazn",
    "grammars/arabic/other-spellings.wazn",
    "grammars/arabic/phonology.wazn",
    "grammars/arabic/romanisation.wazn",
    "grammars/arabic/spelling.wazn",
    "grammars/arabic/stems.wazn",
    "grammars/arabic/tables.wazn",
    "grammars/arabic/tags.wazn",
    "grammars/arabic/verb.wazn",
    "grammars/syriac/alphabet.wazn",
    "grammars/syriac/eastern.wazn",
    "grammars/syriac/noun.wazn",
    "grammars/syriac/other-spellings.wazn",
    "grammars/syriac/phonology.wazn",
    "grammars/syriac/romanisation.wazn",
    "grammars/syriac/spelling.wazn",
    "grammars/syriac/stems.wazn",
    "grammars/syriac/tables.wazn",
    "grammars/syriac/tags.wazn",
    "grammars/syriac/verb.wazn",
    "lexica/arabic/clitics.toml",
    "lexica/arabic/closed.toml",
    "lexica/arabic/derivation.toml",
    "lexica/arabic/endings.toml",
    "lexica/arabic/energetic.toml",
    "lexica/arabic/morphemes.toml",
    "lexica/arabic/nouns.toml",
    "lexica/arabic/numerals.toml",
    "lexica/arabic/patterns.toml",
    "lexica/arabic/verbal-nouns.toml",
    "lexica/arabic/verbs.toml",
    "lexica/arabic/weights.toml",
    "lexica/arabic/words/ghayn-to-mim.toml",
    "lexica/arabic/words/hamza-to-ha.toml",
    "lexica/arabic/words/kha-to-sin.toml",
    "lexica/arabic/words/loanwords.toml",
    "lexica/arabic/words/names.toml",
    "lexica/arabic/words/nun-to-ya.toml",
    "lexica/arabic/words/shin-to-ayn.toml",
    "lexica/broken-plural.toml",
    "lexica/kiraz1997.toml",
    "lexica/syriac/closed.toml",
    "lexica/syriac/contractions.toml",
    "lexica/syriac/derivation.toml",
    "lexica/syriac/endings.toml",
    "lexica/syriac/morphemes.toml",
    "lexica/syriac/nouns.toml",
    "lexica/syriac/numerals.toml",
    "lexica/syriac/patterns.toml",
    "lexica/syriac/verbs.toml",
    "lexica/syriac/weights.toml",
    "lexica/syriac/words/alaph-to-lamadh.toml",
    "lexica/syriac/words/mim-to-taw.toml",
    "lexica/syriac/words/names.toml",
    "lexica/syriac/words/verbs.toml",
];

/// The names of the grammars that are embedded in the library.
pub fn shipped_grammars() -> impl Iterator<Item = &'static str> + Clone {
    let grammars = FILES.iter().filter_map(|(path, _)| path.strip_prefix("grammars/")?.strip_suffix(".wazn"));
    grammars.filter(|name| !name.contains('/'))
}

/// The text of the file at `path` in the repository.
pub fn text(path: &str) -> Option<&'static str> {
    FILES.iter().find(|(known, _)| *known == path).map(|(_, text)| *text)
}

pub fn file(path: &str) -> Result<TextFile> {
    let missing = || {
        let name = path.trim_start_matches("grammars/").trim_end_matches(".wazn");
        let nearest = unknown("shipped grammar", name, shipped_grammars());
        Error::new(ErrorKind::Io, format!("there is no such file, and it is an {nearest}"))
    };
    TextFile::decode(path.to_owned(), text(path).ok_or_else(missing)?.as_bytes(), None)
}
