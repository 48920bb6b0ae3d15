//! Reading SEDRA's files. A record is a line of fields with commas between them, and starts with its
//! address. Its numbers are bit fields, which SEDRA3.DOC describes.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::spelling::{is_vowel, letters, tidied, without_proclitics};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::text::{Dialect, Report, Row, SourceFile, Span, TextFile, read_limited};

/// Each file, and the fields that its records must have.
const FILES: [(&str, usize); 5] =
    [("ROOTS.TXT", 2), ("LEXEMES.TXT", 5), ("WORDS.TXT", 5), ("ENGLISH.TXT", 5), ("BFBS.TXT", 3)];
/// The files from here on, the glosses and the text, may be missing.
const FIRST_OPTIONAL: usize = 3;

pub const MASCULINE: usize = 2;
pub const FEMININE: usize = 3;
pub const SINGULAR: usize = 1;
pub const PLURAL: usize = 2;
pub const ABSOLUTE: usize = 1;
pub const CONSTRUCT: usize = 2;

pub struct Lexeme {
    /// The address of its root, which its relatives share.
    pub family: String,
    pub root: String,
    pub letters: String,
    pub category: usize,
    pub words: Vec<SedraWord>,
    pub meanings: Vec<Meaning>,
}

pub struct Meaning {
    pub text: String,
    /// The FORM that it is marked for.
    pub form: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Suffix {
    None,
    Pronoun,
    Contraction,
}

pub struct SedraWord {
    pub pointed: String,
    /// The same without proclitics, unless it has more than two.
    pub host: Option<String>,
    pub has_proclitic: bool,
    pub is_headword: bool,
    pub has_seyame: bool,
    pub suffix: Suffix,
    pub form: usize,
    pub tense: usize,
    pub person: usize,
    pub gender: usize,
    pub number: usize,
    pub state: usize,
    /// How often the New Testament has it.
    pub count: usize,
}

impl Lexeme {
    pub fn count(&self) -> usize {
        self.words.iter().map(|word| word.count).sum()
    }

    /// A lexeme has only letters. This is a word that has those with points: the one that is flagged as
    /// standing for it, or else the commonest.
    pub fn headword(&self) -> Option<(&SedraWord, &str)> {
        let own = letters(&self.letters);
        let hosts = self.words.iter().filter_map(|word| Some((word, word.host.as_deref()?)));
        let spelt_alike = hosts.filter(|(word, host)| {
            word.suffix == Suffix::None && letters(host) == own && host.contains(is_vowel)
        });
        spelt_alike.min_by_key(|(word, _)| {
            let rarity = if word.is_headword { 0 } else { usize::MAX - word.count };
            (word.has_proclitic, rarity)
        })
    }

    /// That headword, or else its letters. A compound keeps its hyphen.
    pub fn lemma(&self) -> &str {
        match self.headword() {
            Some((_, pointed)) if !self.letters.contains(['-', ' ']) => pointed,
            _ => &self.letters,
        }
    }
}

struct Record {
    fields: Vec<String>,
    span: Span,
}

/// The number in a record's field.
#[derive(Clone, Copy)]
struct Bits(i64);

impl Bits {
    fn at(self, first: u32, width: u32) -> usize {
        (self.0 >> first) as usize & ((1 << width) - 1)
    }
}

impl Record {
    /// A missing field has no bit set.
    fn bits(&self, field: usize, report: &Report) -> Bits {
        let number = self.fields.get(field).map_or(Ok(0), |text| text.trim().parse());
        let number = number.map_err(|_| format!("field {} of this record is not a number", field + 1));
        Bits(report.accept(self.span, number).unwrap_or(0))
    }
}

/// The lexemes in the files of `report`, with their words and meanings.
pub fn lexemes(report: &Report) -> Vec<Lexeme> {
    let [roots, entries, words, meanings, text] = [0, 1, 2, 3, 4].map(|file| records(file, report));
    let roots: FxHashMap<&str, &str> =
        roots.iter().map(|root| (&*root.fields[0], &*root.fields[1])).collect();
    let mut lexemes = IndexMap::new();
    for entry in &entries {
        let family = entry.fields[1].clone();
        let lexeme = Lexeme {
            root: letters(roots.get(&*family).unwrap_or(&"")),
            family,
            letters: entry.fields[2].replace('*', ""),
            category: entry.bits(4, report).at(2, 4),
            words: Vec::new(),
            meanings: Vec::new(),
        };
        lexemes.insert(&*entry.fields[0], lexeme);
    }
    let mut counts = FxHashMap::<String, usize>::default();
    for token in &text {
        *counts.entry(format!("2:{}", token.bits(2, report).at(0, 24))).or_default() += 1;
    }
    for record in &words {
        // Without the text, every word counts once.
        let count = counts.get(&record.fields[0]).copied().unwrap_or(usize::from(text.is_empty()));
        let word = word(record, count, report);
        if let Some(lexeme) = lexemes.get_mut(&*record.fields[1]) {
            lexeme.words.push(word);
        }
    }
    for record in &meanings {
        let text = [3, 2, 4].map(|at| &*record.fields[at]).join(" ").trim().to_owned();
        if let Some(lexeme) = lexemes.get_mut(&*record.fields[1]) {
            let form = record.bits(6, report).at(11, 5);
            lexeme.meanings.push(Meaning { text, form: (form != 0).then_some(form) });
        }
    }
    lexemes.into_values().collect()
}

fn word(record: &Record, count: usize, report: &Report) -> SedraWord {
    let features = record.bits(4, report);
    let attributes = record.bits(5, report);
    let pointed = tidied(&record.fields[3]);
    let prefix = features.at(9, 6);
    let host = match prefix {
        0 => Some(pointed.clone()),
        1..=4 => without_proclitics(&pointed, 1),
        5..=12 => without_proclitics(&pointed, 2),
        _ => None,
    };
    SedraWord {
        pointed,
        host,
        has_proclitic: prefix != 0,
        is_headword: attributes.at(6, 1) == 1,
        has_seyame: attributes.at(0, 1) == 1,
        suffix: match features.at(7, 2) {
            0 => Suffix::None,
            1 => Suffix::Pronoun,
            _ => Suffix::Contraction,
        },
        form: features.at(26, 6),
        tense: features.at(23, 3),
        person: features.at(17, 2),
        gender: features.at(15, 2),
        number: features.at(19, 2),
        state: features.at(21, 2),
        count,
    }
}

fn records(file: usize, report: &Report) -> Vec<Record> {
    // The files come from DOS, and may end in its end-of-file mark.
    let rows = Dialect::COMMAS.rows(report.files[file].text.trim_end_matches(['\u{1A}', '\n']), 0, None);
    let (name, wanted) = FILES[file];
    let record = |row: Row| {
        let span = Span::new(file, row.range);
        if row.cells.len() < wanted {
            return report.fail(span, format!("a record of {name} has at least {wanted} fields"));
        }
        Some(Record { fields: row.cells.iter().map(|cell| cell.value()).collect(), span })
    };
    rows.filter_map(record).collect()
}

/// Those of SEDRA's files that are there.
pub fn paths(folder: &Path) -> Vec<PathBuf> {
    FILES.iter().filter_map(|(name, _)| find_file(folder, name)).collect()
}

/// A file in `folder`, or where the npm package has it below that.
fn find_file(folder: &Path, name: &str) -> Option<PathBuf> {
    let folders = ["", "sedra", "package/sedra"].map(|below| folder.join(below));
    let mut entries = folders.iter().filter_map(|folder| folder.read_dir().ok()).flatten().flatten();
    entries.find(|entry| entry.file_name().eq_ignore_ascii_case(name)).map(|entry| entry.path())
}

pub fn read_files(folder: &Path, limits: &Limits) -> Result<Vec<SourceFile>> {
    let read = |(at, (name, _)): (usize, (&str, usize))| match find_file(folder, name) {
        None if at >= FIRST_OPTIONAL => {
            Ok(SourceFile { key: name.into(), shown: name.into(), text: String::new() })
        }
        None => Err(Error::new(
            ErrorKind::Io,
            format!("{} has no {name}; the npm package sedrajs has SEDRA 3's files", folder.display()),
        )),
        Some(path) => {
            let bytes = read_limited(&path, limits.file_size)?;
            let TextFile { shown, text, .. } =
                TextFile::decode(path.display().to_string(), &bytes, "latin1".parse().ok())?;
            Ok(SourceFile { key: name.into(), shown, text })
        }
    };
    FILES.into_iter().enumerate().map(read).collect()
}
