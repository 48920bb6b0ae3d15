//! The pronouns, particles, numerals and adverbs. The grammar has most of them, and knows more about them
//! than SEDRA says. So they get entries only for the forms that it lacks.

use indexmap::IndexMap;

use super::codes::Codes;
use super::records::{Lexeme, SedraWord, Suffix};
use super::row::{Row, Stem};
use super::spelling::{is_vowel, undotted};
use super::trial::Trial;

/// `None` if the grammar lacks nothing of `lexeme`.
pub fn row(lexeme: &Lexeme, pos: &str, shipped: &Trial, codes: &Codes) -> Option<Row> {
    let is_unknown = |word: &str| shipped.analyses_as(word, lexeme.lemma()).is_empty();
    let attested = lexeme.words.iter().filter(|word| word.count > 0 && is_unknown(&word.pointed));
    let (bare, suffixed): (Vec<&SedraWord>, Vec<&SedraWord>) =
        attested.partition(|word| word.suffix == Suffix::None);
    let headword = lexeme.headword().map(|(_, pointed)| pointed).filter(|pointed| is_unknown(pointed));
    let forms = headword.into_iter().chain(bare.iter().filter_map(|word| word.host.as_deref()));
    let mut stems = IndexMap::new();
    for form in forms.filter(|form| form.contains(is_vowel) && is_unknown(form)) {
        stems.entry(undotted(form)).or_insert(form);
    }
    if stems.is_empty() {
        return None;
    }
    let mut row = Row::new(codes.in_script(lexeme.lemma()));
    row.set("pos", pos);
    if !suffixed.is_empty() {
        let ends_like_a_plural =
            |word: &&SedraWord| codes.endings.plural_suffixes.iter().any(|it| word.pointed.ends_with(it));
        row.set("suffixes", if suffixed.iter().any(ends_like_a_plural) { "plural" } else { "singular" });
    }
    for (at, form) in stems.into_values().enumerate() {
        let printed = codes.in_script(form);
        if printed != row.lemma {
            row.add_stem(if at == 0 { "stem" } else { "variant" }, Stem::new(printed));
        }
    }
    Some(row)
}
