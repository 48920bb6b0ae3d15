//! Running the command in a folder of its own.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use unicode_normalization::UnicodeNormalization;
use wazn::{Machine, Options};

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

/// Shared by all tests, so that a shipped grammar is compiled once.
pub fn cache() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache")
}

/// Splits a command line at spaces outside single quotes.
pub fn arguments(line: &str) -> Vec<String> {
    let parts = line
        .split('\'')
        .enumerate()
        .map(|(at, part)| if at % 2 == 1 { part.replace(' ', "\0") } else { part.into() });
    parts
        .collect::<String>()
        .split(' ')
        .filter(|word| !word.is_empty())
        .map(|word| word.replace('\0', " "))
        .collect()
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_wazn"), line);
        command.env("WAZN_CACHE", cache());
        command
    }

    pub fn program(&self, name: &str, line: &str) -> Command {
        let mut command = Command::new(name);
        command
            .args(arguments(line))
            .current_dir(self.0.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        self.pipe(line, "")
    }

    pub fn pipe(&self, line: &str, input: impl AsRef<[u8]>) -> Run {
        finish(self.command(line), input.as_ref())
    }
}

pub fn finish(mut command: Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap_or_else(|cause| panic!("cannot run {command:?}: {cause}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { code: output.status.code().unwrap_or(-1), out, err }
}

pub fn wazn(line: &str) -> Run {
    Folder::with(&[]).run(line)
}

impl Run {
    /// The cells of one column of the TSV output, every row of which must be whole.
    pub fn column(&self, name: &str) -> Vec<&str> {
        let mut rows = self.out.lines().map(|line| line.split('\t').collect::<Vec<_>>());
        let header = rows.next().unwrap_or_else(|| panic!("no output: {self:?}"));
        let at = header
            .iter()
            .position(|own| *own == name)
            .unwrap_or_else(|| panic!("no column {name}: {self:?}"));
        rows.inspect(|row| assert_eq!(row.len(), header.len(), "{row:?}")).map(|row| row[at]).collect()
    }

    /// The different values of a column, sorted, with spaces between them.
    pub fn values(&self, name: &str) -> String {
        Vec::from_iter(self.column(name).into_iter().collect::<BTreeSet<_>>()).join(" ")
    }

    /// Asserts the exit code, and that the output or the messages hold each of `parts`.
    #[track_caller]
    pub fn says(&self, code: i32, parts: &[&str]) -> &Self {
        assert_eq!(self.code, code, "{self:?}");
        parts.iter().for_each(|part| {
            assert!(
                self.out.contains(part) || self.err.contains(part),
                "`{part}` is not in\n{}{}",
                self.out,
                self.err
            )
        });
        self
    }
}

pub fn shipped(name: &str) -> Machine {
    let mut options = Options::default();
    options.cache = Some(cache());
    options.open(name).unwrap()
}

pub fn compiled(rules: &str) -> Machine {
    Options::default().compile(&[("test.wazn", rules)]).unwrap_or_else(|error| panic!("{error}\n{rules}"))
}

/// The forms of a lexical string, sorted, with spaces between them.
pub fn forms(machine: &Machine, lexical: &str) -> String {
    let words = machine.generate(&[("lexical", lexical)]).unwrap();
    Vec::from_iter(words.iter().map(wazn::Word::form).collect::<BTreeSet<_>>()).join(" ")
}

/// A small root-and-pattern grammar and its lexicon.
pub const TOY: [(&str, &str); 2] = [
    (
        "toy.wazn",
        "tapes surface pattern root\nsymbols k t b q w l y a i C\nclass Radical = k t b q w l y\nlexicon \"toy.toml\"\n\
         rule radical: X:C:X => _ where X in Radical\nrule vowel: V:V:0 => _ where V in (a i)\n",
    ),
    (
        "toy.toml",
        "[features]\nvoice = ['active', 'passive']\n[sublexicon.pattern]\n\
         entries = [{ form = 'CaCaC', voice = 'active' }, { form = 'CiCiC', voice = 'passive' }]\n\
         [sublexicon.root]\nentries = ['ktb', { form = 'qwl', voice = 'active' }]\n",
    ),
];

/// [`TOY`] with more statements.
pub fn toy(more: &str) -> Folder {
    Folder::with(&[(TOY[0].0, &format!("{}{more}", TOY[0].1)), TOY[1]])
}

pub fn nfc(text: &str) -> String {
    text.nfc().collect()
}
