//! Gathering the files of a grammar, from disk or from those embedded in the library.

use std::path::{Path, PathBuf};

use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::syntax::{self, Statement};
use crate::text::{Encoding, Report, SourceFile, TextFile, clean, is_direction_mark, unknown};

macro_rules! embedded {
    ($($path:literal),* $(,)?) => { &[$(($path, include_str!(concat!("../../", $path)))),*] };
}

const SHIPPED: &[(&str, &str)] = embedded![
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
    "lexica/kiraz1997.toml",
    "lexica/arabic/morphemes.toml",
    "lexica/arabic/verbs.toml",
    "lexica/syriac/morphemes.toml",
    "lexica/syriac/verbs.toml",
];

/// The names of the grammars that are embedded in the library.
pub fn shipped_grammars() -> impl Iterator<Item = &'static str> + Clone {
    SHIPPED.iter().filter_map(|(path, _)| path.strip_prefix("grammars/")?.strip_suffix(".wazn"))
}

/// How files are read.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub limits: &'a Limits,
    pub encoding: Option<Encoding>,
}

impl Reading<'_> {
    pub fn file(self, path: &Path) -> Result<TextFile> {
        TextFile::read(path, self.encoding, self.limits.file_size)
    }
}

/// The text of everything that a grammar is made from. The first file is the grammar itself.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    pub files: Vec<SourceFile>,
    /// The lexica that were added from outside the grammar, as positions in `files`.
    pub added: Vec<usize>,
    /// The files that were read from disk.
    pub paths: Vec<PathBuf>,
    pub notices: Vec<Diagnostic>,
}

impl Sources {
    pub fn shipped(name: &str, reading: Reading) -> Result<Self> {
        let find =
            |path: &str| SHIPPED.iter().find(|(known, _)| *known == path).map(|(_, text)| text.as_bytes());
        let missing = || {
            let nearest = unknown("shipped grammar", name, shipped_grammars());
            Error::new(ErrorKind::Io, format!("there is no such file, and it is an {nearest}"))
        };
        Self::gather(&format!("{name}.wazn"), reading, |key| {
            let path = beside("grammars/", key);
            let bytes = find(&path).ok_or_else(missing)?;
            TextFile::decode(path, bytes, None)
        })
    }

    /// The grammar in `bytes`, which were read from `path`, with the files that it names.
    pub fn on_disk(path: &Path, bytes: &[u8], reading: Reading) -> Result<Self> {
        let main = path.file_name().unwrap_or_default().to_string_lossy();
        Self::gather(&main, reading, |key| {
            if key != main {
                return reading.file(&path.with_file_name(key));
            }
            let file = TextFile::decode(path.display().to_string(), bytes, reading.encoding)?;
            Ok(TextFile { path: Some(path.to_owned()), ..file })
        })
    }

    /// A grammar from texts in memory, the first of which is the grammar file.
    pub fn in_memory(files: &[(&str, &str)], reading: Reading) -> Result<Self> {
        Self::gather(files.first().map_or("", |(name, _)| name), reading, |key| {
            let found = files.iter().find(|(name, _)| *name == key);
            let (_, text) =
                found.ok_or_else(|| Error::new(ErrorKind::Io, format!("no text is given for {key}")))?;
            TextFile::decode(key.to_owned(), text.as_bytes(), reading.encoding)
        })
    }

    pub fn add_lexicon(&mut self, path: &Path, reading: Reading) -> Result<()> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let key = format!("added {}: {name}", self.added.len() + 1);
        let file = reading.file(path)?;
        self.added.push(self.files.len());
        self.push(key, file, without_direction_marks);
        Ok(())
    }

    /// The file that `written`, in file number `from`, refers to.
    pub fn resolve(&self, from: usize, written: &str) -> Option<usize> {
        let key = beside(&self.files[from].key, written);
        self.files.iter().position(|file| file.key == key)
    }

    fn gather(main: &str, reading: Reading, read: impl Fn(&str) -> Result<TextFile>) -> Result<Self> {
        let mut sources = Self::default();
        sources.push(main.to_owned(), read(main)?, |text| clean(text).into_owned());
        let mut failures = Vec::new();
        // Mistakes of syntax are reported when the grammar is built.
        for statement in syntax::parse(0, reading.limits.nesting, &Report::new(&sources.files)) {
            let (path, tidy): (_, fn(&str) -> String) = match statement {
                Statement::Lexicon(path) => (path, without_direction_marks),
                Statement::Apply(path) => (path, |text| clean(text).into_owned()),
                _ => continue,
            };
            if sources.resolve(0, &path.value).is_none() {
                let key = beside(main, &path.value);
                match read(&key) {
                    Ok(file) => sources.push(key, file, tidy),
                    Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                    Err(error) => failures.push((path.span, error)),
                }
            }
        }
        let report = Report::new(&sources.files);
        failures.iter().for_each(|(span, error)| report.error(*span, error.diagnostics()[0].message()));
        report.finish_after(&sources.notices)?;
        Ok(sources)
    }

    fn push(&mut self, key: String, file: TextFile, tidy: fn(&str) -> String) {
        self.notices.extend(file.note);
        self.paths.extend(file.path);
        self.files.push(SourceFile { key, shown: file.shown, text: tidy(&file.text) });
    }
}

/// A lexicon is not cleaned as a whole, since a gloss may need its joiners.
fn without_direction_marks(text: &str) -> String {
    text.replace(is_direction_mark, "").replace('\u{A0}', " ")
}

/// The path `written`, taken from the folder of `file`.
fn beside(file: &str, written: &str) -> String {
    if Path::new(written).is_absolute() {
        return written.to_owned();
    }
    let mut parts: Vec<&str> = file.split('/').collect();
    parts.pop();
    for part in written.split(['/', '\\']).filter(|part| !matches!(*part, "." | "")) {
        if part == ".." && parts.last().is_some_and(|last| *last != "..") {
            parts.pop();
        } else {
            parts.push(part);
        }
    }
    parts.join("/")
}
