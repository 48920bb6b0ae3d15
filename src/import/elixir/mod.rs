//! The lexicon of ElixirFM, by Otakar Smrž after Tim Buckwalter, for the grammar `arabic`.

mod morphs;
mod sounds;
mod verbs;
mod xml;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use self::xml::Entry;
use super::Imported;
use super::sublexicon::Sublexicon;
use crate::api::Options;
use crate::error::{Error, ErrorKind, Result};
use crate::text::{Report, SourceFile, TextFile};

const CREDIT: &str = "From the lexicon of ElixirFM by Otakar Smrž, after Tim Buckwalter's.\n\
    It is under the GNU General Public License, version 3, and so is this file.";
/// Where a clone has the files.
const FOLDER_IN_CLONE: &str = "TrEd/elixir/data";
const EXTENSION: &str = ".elixir.xml";

const NOMINAL_COLUMNS: [&str; 8] =
    ["lemma", "pos", "root", "plural", "feminine", "declension", "article", "gloss"];
const CLOSED_COLUMNS: [&str; 3] = ["lemma", "pos", "gloss"];
/// Each kind of entry with its part of speech.
const NOMINAL_KINDS: [(&str, &str); 5] =
    [("Noun", "noun"), ("Adj", "adjective"), ("Num", "numeral"), ("Xtra", "name"), ("Zero", "name")];
const CLOSED_KINDS: [(&str, &str); 6] = [
    ("Prep", "preposition"),
    ("Conj", "conjunction"),
    ("Part", "particle"),
    ("Pron", "pronoun"),
    ("Adv", "adverb"),
    ("Intj", "interjection"),
];

/// Why something is left out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Omission {
    Compound,
    Abbreviation,
    PassiveVerb,
    OtherVerb,
    Unknown,
    FurtherStem,
    Masdar,
}

impl Omission {
    fn description(self) -> &'static str {
        match self {
            Self::Compound => "entries of several words",
            Self::Abbreviation => "letters and abbreviations",
            Self::PassiveVerb => "verbs that are only passive",
            Self::OtherVerb => "verbs without a root, irregular, or of a measure that the grammar lacks",
            Self::Unknown => "entries in a notation that is not known",
            Self::FurtherStem => "plurals and feminines in a notation that is not known",
            Self::Masdar => "verbal nouns of a rare pattern, whose verbs are kept",
        }
    }
}

struct ElixirLexicon {
    verbs: Sublexicon,
    nominals: Sublexicon,
    closed: Sublexicon,
    omitted: BTreeMap<Omission, usize>,
}

/// The lexicon of ElixirFM, for the grammar `arabic`. `folder` is a clone of it, or holds the files `*.elixir.xml`.
pub fn elixir(folder: impl AsRef<Path>, options: &Options) -> Result<Imported> {
    let folder = folder.as_ref();
    let inputs = find_files(folder)?;
    let mut files = Vec::new();
    let mut notes = Vec::new();
    for path in &inputs {
        let TextFile { shown, text, note, .. } =
            TextFile::read(path, options.encoding, options.limits.file_size)?;
        notes.extend(note);
        files.push(SourceFile { key: String::new(), shown, text });
    }
    let report = Report::new(&files);
    let entries: Vec<Entry> =
        (0..files.len()).filter_map(|file| xml::entries(file, &report)).flatten().collect();
    let mut lexicon = ElixirLexicon {
        verbs: sublexicon("root", &verbs::COLUMNS),
        nominals: sublexicon("nominal", &NOMINAL_COLUMNS),
        closed: sublexicon("closed", &CLOSED_COLUMNS),
        omitted: BTreeMap::new(),
    };
    for entry in &entries {
        if let Err(omission) = lexicon.add(entry) {
            lexicon.omit(omission, 1);
        }
    }
    let ElixirLexicon { verbs, nominals, closed, omitted } = lexicon;
    report.note(format!(
        "{} entries give {} verbs, {} nouns, adjectives and names, and {} other words",
        entries.len(),
        verbs.rows.len(),
        nominals.rows.len(),
        closed.rows.len()
    ));
    for (omission, count) in omitted {
        report.note(format!("left out: {count} {}", omission.description()));
    }
    let notices = report.finish_after(&notes)?;
    if entries.is_empty() {
        return Err(Error::new(
            ErrorKind::Source,
            format!("the files in {} have no entries", folder.display()),
        ));
    }
    let toml = [verbs.to_toml(CREDIT), nominals.to_toml(""), closed.to_toml("")].join("\n");
    Ok(Imported { toml, notices, inputs })
}

fn find_files(folder: &Path) -> Result<Vec<PathBuf>> {
    for folder in [folder.to_owned(), folder.join(FOLDER_IN_CLONE)] {
        let all = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let mut paths: Vec<PathBuf> =
            all.filter(|path| path.to_string_lossy().to_lowercase().ends_with(EXTENSION)).collect();
        if !paths.is_empty() {
            paths.sort();
            return Ok(paths);
        }
    }
    let folder = folder.display();
    Err(Error::new(
        ErrorKind::Io,
        format!(
            "{folder} has no file *{EXTENSION}; name a clone of otakar-smrz/elixir-fm, or its folder {FOLDER_IN_CLONE}"
        ),
    ))
}

fn sublexicon(name: &str, columns: &[&str]) -> Sublexicon {
    Sublexicon {
        name: name.into(),
        holds_lexemes: columns[0] == "lemma",
        columns: columns.iter().map(|&column| column.into()).collect(),
        notes: vec!["gloss".into()],
        rows: Default::default(),
    }
}

impl ElixirLexicon {
    fn omit(&mut self, omission: Omission, count: usize) {
        if count > 0 {
            *self.omitted.entry(omission).or_default() += count;
        }
    }

    fn add(&mut self, entry: &Entry) -> std::result::Result<(), Omission> {
        let gloss = Vec::from_iter(entry.all("reflex")).join(", ");
        let part_of_speech = |kinds: &[(&str, &'static str)]| {
            kinds.iter().find(|(kind, _)| *kind == entry.kind).map(|(_, part_of_speech)| *part_of_speech)
        };
        if entry.root.contains('-') {
            return Err(Omission::Compound);
        } else if entry.kind == "Verb" {
            for mut row in verbs::rows(entry)? {
                row.push(gloss.clone());
                self.verbs.rows.insert(row);
            }
            self.omit(Omission::Masdar, verbs::omitted_masdars(entry));
        } else if let Some(part_of_speech) = part_of_speech(&NOMINAL_KINDS) {
            self.add_nominal(entry, part_of_speech, gloss).ok_or(Omission::Unknown)?;
        } else if let Some(part_of_speech) = part_of_speech(&CLOSED_KINDS) {
            let morphs = entry.first("morphs");
            if morphs::without_article(morphs).is_some() {
                return Err(Omission::Compound);
            }
            let sounds = morphs::word(&entry.root, morphs).filter(|sounds| sounds::is_word(sounds));
            let lemma = sounds::written_whole(&sounds.ok_or(Omission::Unknown)?);
            self.closed.rows.insert(vec![lemma, part_of_speech.into(), gloss]);
        } else if entry.kind == "Ynit" || entry.kind == "Grph" {
            return Err(Omission::Abbreviation);
        } else {
            return Err(Omission::Unknown);
        }
        Ok(())
    }

    fn add_nominal(&mut self, entry: &Entry, part_of_speech: &str, gloss: String) -> Option<()> {
        let morphs = entry.first("morphs");
        let lemma = printed(entry, morphs)?;
        let mut plurals = self.further_stems(entry, "plural");
        // A limit is a template of tags, in which P says that the word is only plural.
        if entry.first("fst").contains('P') && !plurals.contains(&lemma) {
            plurals.insert(0, lemma.clone());
        }
        let feminines = self.further_stems(entry, "femini");
        let radicals = morphs::radicals(&entry.root).filter(|radicals| matches!(radicals.len(), 3 | 4));
        self.nominals.rows.insert(vec![
            lemma,
            part_of_speech.into(),
            String::from_iter(radicals.unwrap_or_default()),
            plurals.join("|"),
            feminines.join("|"),
            entry.first("except").to_lowercase(),
            if morphs::without_article(morphs).is_some() { "fixed" } else { "" }.into(),
            gloss,
        ]);
        Some(())
    }

    fn further_stems(&mut self, entry: &Entry, field: &str) -> Vec<String> {
        let stems: Vec<String> = entry.all(field).filter_map(|morphs| printed(entry, morphs)).collect();
        self.omit(Omission::FurtherStem, entry.all(field).count() - stems.len());
        stems
    }
}

/// As a dictionary prints it, without the article.
fn printed(entry: &Entry, morphs: &str) -> Option<String> {
    let sounds = morphs::word(&entry.root, morphs::without_article(morphs).unwrap_or(morphs))?;
    sounds::is_word(&sounds).then(|| sounds::written(&sounds))
}
