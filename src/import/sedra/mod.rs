//! SEDRA 3, George A. Kiraz's database of the Peshitta New Testament, as a lexicon for `syriac`.
//!
//! SEDRA lists every attested word under its lexeme. The import writes the lexemes, and uses the words as
//! evidence only: it compiles a draft, analyses them with that, and mends the entries that fail.

mod closed;
mod codes;
mod nominals;
mod records;
mod row;
mod spelling;
mod trial;
mod verbs;

use std::path::Path;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use self::codes::Codes;
use self::nominals::Nominal;
use self::records::Lexeme;
use self::row::Row;
use self::trial::Trial;
use super::Imported;
use crate::api::Options;
use crate::error::Result;
use crate::text::Report;

const CREDIT: &str = "From the Syriac Electronic Data Retrieval Archive (SEDRA 3) by George A. Kiraz, distributed by the\n\
    Syriac Computing Institute. Its terms ask for credit, and forbid passing on altered copies such as this.";

/// Turns counts in the New Testament into weights, which are counts in a million words.
#[derive(Clone, Copy)]
struct Scale {
    words: usize,
}

impl Scale {
    /// A word that the text lacks gets the least weight.
    fn weight(self, count: usize) -> String {
        (count as f64 * 1e6 / self.words.max(1) as f64).round().max(1.0).to_string()
    }
}

fn gloss<'a>(meanings: impl Iterator<Item = &'a str>) -> String {
    Vec::from_iter(meanings.collect::<IndexSet<_>>()).join(", ")
}

/// The lexemes of SEDRA 3, for the grammar `syriac`. `folder` holds `ROOTS.TXT`, `LEXEMES.TXT` and `WORDS.TXT`.
pub fn sedra(folder: impl AsRef<Path>, options: &Options) -> Result<Imported> {
    let folder = folder.as_ref();
    let codes = Codes::read()?;
    let files = records::read_files(folder, &options.limits)?;
    let reading = Report::new(&files);
    let lexemes = records::lexemes(&reading);
    let mut notices = reading.finish()?;
    let scale = Scale { words: lexemes.iter().map(Lexeme::count).sum() };
    let described = |mut row: Row, lexeme: &Lexeme| {
        row.set("weight", &scale.weight(lexeme.count()));
        row.set("gloss", &gloss(lexeme.meanings.iter().map(|meaning| meaning.text.as_str())));
        row
    };

    let shipped = Trial::new("", &codes, options)?;
    let verb_roots = verb_roots(&lexemes, &codes);
    let mut verbs = Vec::new();
    let mut nominals = Vec::new();
    let mut closed = Vec::new();
    let mut known = 0;
    let mut left_out = 0;
    for lexeme in &lexemes {
        match codes.categories.get(lexeme.category).map(String::as_str) {
            Some("verb") => {
                let own = verbs::verbs_of(lexeme, &codes);
                left_out +=
                    own.iter().filter(|verb| verb.is_left_out()).count() + usize::from(own.is_empty());
                verbs.extend(own);
            }
            Some(pos @ ("noun" | "adjective" | "name")) => {
                let verb_root = verb_roots.get(&*lexeme.family).map(String::as_str);
                match Nominal::new(lexeme, pos, verb_root, &shipped, &codes) {
                    Some(nominal) => nominals.push(nominal),
                    None => left_out += 1,
                }
            }
            Some(pos) => match closed::row(lexeme, pos, &shipped, &codes) {
                Some(row) => closed.push(described(row, lexeme)),
                None if lexeme.headword().is_some() || lexeme.count() > 0 => known += 1,
                None => left_out += 1,
            },
            None => left_out += 1,
        }
    }
    drop(shipped);

    let regular: Vec<Row> = nominals.iter().map(|nominal| nominal.regular(&codes)).collect();
    let draft = verbs::draft(&verbs).to_toml("") + &row::table("nominal", &regular);
    let trial = Trial::new(&draft, &codes, options)?;
    let roots = verbs::chosen(&verbs, &trial, &codes, scale);
    let nominals: Vec<Row> =
        nominals.iter().map(|nominal| described(nominal.completed(&trial, &codes), nominal.lexeme)).collect();

    let report = Report::new(&files);
    let irregular = nominals.iter().chain(&closed).filter(|row| row.is_irregular()).count();
    report.note(format!(
        "{} verbs and {} other lexemes, of which {irregular} list an irregular form; the grammar has {known} more already",
        roots.rows.len(),
        nominals.len() + closed.len()
    ));
    if left_out > 0 {
        report.note(format!(
            "{left_out} lexemes or measures are left out: SEDRA has no pointed word of them, no measure, or no root of three or four radicals"
        ));
    }
    notices.extend(report.finish()?);
    let toml = roots.to_toml(CREDIT) + &row::table("nominal", &nominals) + &row::table("closed", &closed);
    Ok(Imported { toml, notices, inputs: records::paths(folder) })
}

/// For each family with a verb of three letters, that verb.
fn verb_roots<'a>(lexemes: &'a [Lexeme], codes: &Codes) -> FxHashMap<&'a str, String> {
    let is_verb = |lexeme: &&Lexeme| codes.categories.get(lexeme.category).is_some_and(|pos| pos == "verb");
    let triliteral = lexemes.iter().filter(is_verb).filter(|verb| verb.letters.len() == 3);
    triliteral.map(|verb| (&*verb.family, codes.in_script(&verb.letters))).collect()
}
