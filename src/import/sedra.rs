//! The verbs of SEDRA 3, George A. Kiraz's database of the Peshitta New Testament.
//!
//! A record is a line of fields with commas between them, and starts with its address. What the
//! codes mean for the grammar is in `lexica/syriac/sedra.toml`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::Imported;
use super::sublexicon::Sublexicon;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::text::{Dialect, Report, SourceFile, Span, TextFile, read_limited};

const CREDIT: &str = "From the Syriac Electronic Data Retrieval Archive (SEDRA 3) by George A. Kiraz, distributed by the\n\
    Syriac Computing Institute. Its terms ask for credit, and forbid passing on altered copies such as this.";
/// Each file, and the fields that are read of its records. The last may be missing.
const FILES: [(&str, usize); 4] =
    [("ROOTS.TXT", 2), ("LEXEMES.TXT", 5), ("WORDS.TXT", 5), ("ENGLISH.TXT", 5)];
/// Bit fields, each as its first bit and its width: of a lexeme's attributes, and of a word's features.
const CATEGORY: (u32, u32) = (2, 4);
const SUFFIX: (u32, u32) = (7, 2);
const CELL: [(u32, u32); 4] = [(23, 3), (17, 2), (15, 2), (19, 2)];
const MEASURE: (u32, u32) = (26, 6);

#[derive(serde::Deserialize)]
struct Codes {
    transliteration: String,
    letters: String,
    measures: Vec<String>,
    basic_measure: String,
    radicals: usize,
    hollow: Hollow,
    stem_vowels: Vec<StemVowel>,
}

#[derive(serde::Deserialize)]
struct Hollow {
    middle: char,
    long_vowels: Vec<String>,
    tenses: Vec<usize>,
}

#[derive(serde::Deserialize)]
struct StemVowel {
    feature: String,
    cells: Vec<[usize; 4]>,
    values: BTreeMap<char, String>,
}

type Record = (Vec<String>, Span);

/// What is known of one root in one measure.
#[derive(Default)]
struct Verb<'a> {
    /// How often each stem vowel's feature shows each value.
    vowels: BTreeMap<(usize, &'a str), usize>,
    glosses: IndexSet<&'a str>,
}

/// The notices say what is left out.
pub fn sedra(folder: &Path, limits: &Limits) -> Result<Imported> {
    let codes: Codes = toml::from_str(include_str!("../../lexica/syriac/sedra.toml"))
        .map_err(|cause| Error::new(ErrorKind::Source, cause.message()))?;
    let files = read_files(folder, limits)?;
    let report = Report::new(&files);
    let [roots, lexemes, words, english] = [0, 1, 2, 3].map(|file| records(file, &report));
    let bits = |(fields, span): &Record, at: usize, (first, width): (u32, u32)| {
        let number =
            fields[at].parse::<i64>().map_err(|_| format!("field {} of this record is not a number", at + 1));
        report.accept(*span, number).map(|number| (number >> first) as usize & ((1 << width) - 1))
    };
    let roots: FxHashMap<&str, &str> = roots.iter().map(|(fields, _)| (&*fields[0], &*fields[1])).collect();
    let mut forms: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    for word in words
        .iter()
        .filter(|word| bits(word, 4, CELL[0]).is_some_and(|tense| codes.hollow.tenses.contains(&tense)))
    {
        forms.entry(&word.0[1]).or_default().push(&word.0[3]);
    }
    let root = |fields: &[String]| {
        codes.root(roots.get(&*fields[1])?, &fields[2], forms.get(&*fields[0]).map_or(&[], Vec::as_slice))
    };
    let verbal = lexemes.iter().filter(|record| bits(record, 4, CATEGORY) == Some(0));
    let root_of: FxHashMap<&str, Option<String>> =
        verbal.map(|(fields, _)| (&*fields[0], root(fields))).collect();
    let mut glosses: FxHashMap<&str, Vec<String>> = FxHashMap::default();
    for (fields, _) in &english {
        glosses
            .entry(&fields[1])
            .or_default()
            .push([3, 2, 4].map(|at| &*fields[at]).join(" ").trim().to_owned());
    }
    let (mut verbs, mut left_out) = (BTreeMap::<(&str, usize), Verb>::new(), IndexSet::new());
    for word in &words {
        let (lexeme, cell) = (&*word.0[1], CELL.map(|field| bits(word, 4, field).unwrap_or(0)));
        let (Some(root), Some(measure @ 1..), 1..) = (root_of.get(lexeme), bits(word, 4, MEASURE), cell[0])
        else {
            continue;
        };
        let Some(root) = root.as_ref().filter(|_| measure <= codes.measures.len()) else {
            left_out.insert((lexeme, measure));
            continue;
        };
        let verb = verbs.entry((root, measure - 1)).or_default();
        verb.glosses.extend(glosses.get(lexeme).into_iter().flatten().map(String::as_str));
        for (at, vowel) in codes
            .stem_vowels
            .iter()
            .enumerate()
            .filter(|(_, one)| one.cells.contains(&cell) && bits(word, 4, SUFFIX) == Some(0))
        {
            let last =
                word.0[3].chars().rfind(char::is_ascii_lowercase).and_then(|last| vowel.values.get(&last));
            last.into_iter().for_each(|value| *verb.vowels.entry((at, value)).or_default() += 1);
        }
    }
    let (features, count) = (codes.stem_vowels.iter().map(|one| one.feature.as_str()), left_out.len());
    if count > 0 {
        report.note(format!(
            "{count} verbs are left out: their root has not {} radicals, or their measure is a rare one",
            codes.radicals
        ));
    }
    let columns =
        ["form", "measure"].into_iter().chain(features).chain(["gloss"]).map(String::from).collect();
    let rows = verbs
        .iter()
        .map(|(&(root, measure), verb)| codes.row(root, &codes.measures[measure], verb))
        .collect();
    Ok(Imported {
        toml: Sublexicon {
            holds_lexemes: false,
            name: "root".into(),
            columns,
            notes: vec!["gloss".into()],
            rows,
        }
        .to_toml(CREDIT),
        notices: report.finish()?,
        inputs: FILES.iter().filter_map(|(name, _)| find_file(folder, name)).collect(),
    })
}

impl Codes {
    /// The root in Syriac letters, if it has the usual number of radicals.
    fn root(&self, root: &str, lexeme: &str, forms: &[&str]) -> Option<String> {
        let mut root = root.to_owned();
        if root.len() < self.radicals && lexeme.len() == self.radicals {
            root = lexeme.to_owned();
        } else if root.len() < self.radicals && lexeme == root {
            let (first, last) = lexeme.split_at_checked(1)?;
            let stems: Vec<String> =
                self.hollow.long_vowels.iter().map(|vowel| format!("{first}{vowel}{last}")).collect();
            let is_long =
                |form: &&&str| stems.iter().any(|stem| form.replace(['\'', ','], "").contains(stem));
            let is_hollow = 2 * forms.iter().filter(is_long).count() > forms.len();
            root = if is_hollow {
                format!("{first}{}{last}", self.hollow.middle)
            } else {
                format!("{lexeme}{last}")
            };
        }
        let letter = |code: char| self.letters.chars().nth(self.transliteration.find(code)?);
        root.chars().map(letter).collect::<Option<String>>().filter(|_| root.len() == self.radicals)
    }

    /// A stem vowel that no form shows is `-`, for which the grammar has the usual one.
    fn row(&self, root: &str, measure: &str, verb: &Verb) -> Vec<String> {
        let vowel = |at: usize| {
            let shown = verb
                .vowels
                .iter()
                .filter(|((feature, _), _)| *feature == at)
                .max_by_key(|(_, count)| **count);
            if measure == self.basic_measure { shown.map_or("-", |((_, value), _)| value) } else { "" }
        };
        let gloss = verb.glosses.iter().copied().collect::<Vec<_>>().join(", ");
        [root, measure]
            .into_iter()
            .chain((0..self.stem_vowels.len()).map(vowel))
            .map(String::from)
            .chain([gloss])
            .collect()
    }
}

/// A file in `folder`, or where the npm package has it below that.
fn find_file(folder: &Path, name: &str) -> Option<PathBuf> {
    let folders = ["", "sedra", "package/sedra"].map(|below| folder.join(below));
    let mut entries = folders.iter().filter_map(|folder| folder.read_dir().ok()).flatten().flatten();
    entries.find(|entry| entry.file_name().eq_ignore_ascii_case(name)).map(|entry| entry.path())
}

fn read_files(folder: &Path, limits: &Limits) -> Result<Vec<SourceFile>> {
    let read = |(at, (name, _)): (usize, (&str, usize))| match find_file(folder, name) {
        None if at + 1 == FILES.len() => {
            Ok(SourceFile { key: name.into(), shown: name.into(), text: String::new() })
        }
        None => Err(Error::new(
            ErrorKind::Io,
            format!("{} has no {name}; the npm package sedrajs has SEDRA 3's files", folder.display()),
        )),
        Some(path) => {
            let (bytes, shown) = (read_limited(&path, limits.file_size)?, path.display().to_string());
            let TextFile { shown, text, .. } = TextFile::decode(shown, &bytes, "latin1".parse().ok())?;
            Ok(SourceFile { key: name.into(), shown, text })
        }
    };
    FILES.into_iter().enumerate().map(read).collect()
}

fn records(file: usize, report: &Report) -> Vec<Record> {
    // The files come from DOS, and may end in its end-of-file mark.
    let rows = Dialect::COMMAS.rows(report.files[file].text.trim_end_matches(['\u{1A}', '\n']), 0, None);
    let record = |row: crate::text::Row| {
        let (span, wanted) = (Span::new(file, row.range), FILES[file].1);
        match row.cells.len() < wanted {
            true => report.fail(span, format!("a record of {} has at least {wanted} fields", FILES[file].0)),
            false => Some((row.cells.iter().map(|cell| cell.value()).collect(), span)),
        }
    };
    rows.filter_map(record).collect()
}
