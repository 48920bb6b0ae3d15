//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::import::Import;
use super::source::{LIMITS, Source, seconds};

#[derive(Parser)]
#[command(name = "wazn", version, about, max_term_width = 100, after_help = overview())]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

fn overview() -> String {
    let shipped: Vec<&str> = wazn::shipped_grammars().collect();
    format!("Shipped grammars: {}\n\nExample:\n  wazn paradigm arabic root=كتب measure=I", shipped.join(", "))
}

#[derive(Subcommand)]
pub enum Command {
    /// Make the forms that fit a query
    #[command(
        after_help = "Example:\n  wazn generate arabic root=كتب measure=X tense=perfect voice=active person=3"
    )]
    Generate(Generate),
    /// Find the lemmas, roots and features of words
    #[command(
        alias = "analyse",
        after_help = "Examples:\n  wazn analyze arabic فكتبوه\n  wazn analyze arabic --text --best 1 ذهب الولد إلى مدرسته"
    )]
    Analyze(Analyze),
    /// Lay the forms of a word out in tables
    #[command(
        after_help = "Examples:\n  wazn paradigm arabic كتاب\n  wazn paradigm arabic root=قول measure=I --html qala.html"
    )]
    Paradigm(Paradigm),
    /// Show how a word comes about, or why it does not
    #[command(
        after_help = "Examples:\n  wazn explain kiraz1997 katteb\n  wazn explain kiraz1997 root=ktb vocalism=aa --expect katab"
    )]
    Explain(Explain),
    /// Read, conjugate and debug on a page in the browser
    #[command(after_help = "Example:\n  wazn serve arabic")]
    Serve(Serve),
    /// Look for conflicts, idle rules, entries without words, and cycles
    #[command(after_help = "Example:\n  wazn check kiraz1997 --deny-warnings")]
    Check(Check),
    /// Hold a grammar to its own examples, or to a table of attested forms
    #[command(after_help = "Example:\n  wazn test syriac")]
    Test(Test),
    /// Write a grammar's machine to a file, which other commands take in its place
    #[command(after_help = "Example:\n  wazn compile arabic -o arabic.wzn")]
    Compile(Compile),
    /// Compile in every way, measure each, and prove the machines equivalent
    #[command(after_help = "Example:\n  wazn compare kiraz1997")]
    Compare(Compare),
    /// Write a transducer for foma and HFST, a drawing for Graphviz, or the grammar's own files
    #[command(
        after_help = "Examples:\n  wazn export kiraz1997 --to att -o kiraz.att\n  wazn export kiraz1997 --to dot --rule R7 -o r7.dot\n  wazn export arabic --to sources -o my-arabic"
    )]
    Export(Export),
    /// Turn a lexicon from elsewhere into a TOML sublexicon
    #[command(subcommand, after_help = "Example:\n  wazn import table verbs.csv -o verbs.toml")]
    Import(Import),
    /// Print the script that completes wazn's commands in a shell
    #[command(after_help = "Example:\n  wazn completions bash")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub source: Source,
    /// A lemma, tape, sublexicon or feature with its value. a|b is either, * is any, and - is none
    #[arg(value_name = "NAME=VALUE")]
    pub terms: Vec<String>,
    /// Take a query from each row of a table, or with - of standard input
    #[arg(long, value_name = "FILE")]
    pub batch: Option<PathBuf>,
    /// By default a table on a terminal, and otherwise tsv
    #[arg(long)]
    pub format: Option<Format>,
    #[command(flatten)]
    pub rows: Rows,
}

#[derive(Args)]
pub struct Analyze {
    #[command(flatten)]
    pub source: Source,
    /// Without any, words are read from --file or standard input
    #[arg(value_name = "WORD")]
    pub words: Vec<String>,
    /// Read the words or the text from a file; may be repeated
    #[arg(long, value_name = "FILE", conflicts_with = "words")]
    pub file: Vec<PathBuf>,
    /// Take each word to have all its points
    #[arg(long)]
    pub exact: bool,
    /// Leave out the spellings that change a letter of the standard one
    #[arg(long)]
    pub strict: bool,
    /// Keep the N likeliest analyses of each word, likeliest first
    #[arg(long, value_name = "N")]
    pub best: Option<NonZeroUsize>,
    /// Take running text: split off punctuation, give each word's place, and sum up the coverage
    #[arg(long)]
    pub text: bool,
    /// By default a table on a terminal, and otherwise tsv. conllu takes running text, and its likeliest analyses
    #[arg(long)]
    pub format: Option<AnalysisFormat>,
    #[command(flatten)]
    pub rows: Rows,
}

#[derive(Args)]
pub struct Paradigm {
    #[command(flatten)]
    pub source: Source,
    /// A query, any form of a word, or both
    #[arg(value_name = "NAME=VALUE | WORD")]
    pub terms: Vec<String>,
    /// Write a web page to a file, or with - to standard output
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    #[command(flatten)]
    pub wording: Wording,
}

#[derive(Args)]
pub struct Explain {
    #[command(flatten)]
    pub source: Source,
    /// A query, a word, or both
    #[arg(value_name = "NAME=VALUE | WORD", required_unless_present = "expect")]
    pub terms: Vec<String>,
    /// The form that the query should give; the same as a WORD
    #[arg(long, value_name = "WORD")]
    pub expect: Option<String>,
    /// Take the word to have all its points
    #[arg(long)]
    pub exact: bool,
    /// Draw the result to a file, or with - to standard output
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    #[command(flatten)]
    pub wording: Wording,
}

#[derive(Args)]
pub struct Serve {
    #[command(flatten)]
    pub source: Source,
    /// 0 takes a free port. By default 8437, or a free one if that is taken
    #[arg(long, value_name = "N")]
    pub port: Option<u16>,
    /// Do not open the browser
    #[arg(long)]
    pub no_open: bool,
    /// How long one request may take to arrive, and to be answered
    #[arg(long, help_heading = LIMITS, value_name = "SECONDS", default_value = "20", value_parser = seconds)]
    pub max_request_seconds: Duration,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub source: Source,
    /// Exit with 1 if there is a warning
    #[arg(long)]
    pub deny_warnings: bool,
}

#[derive(Args)]
pub struct Test {
    #[command(flatten)]
    pub source: Source,
    /// Queries, with the expected form in a column named form
    pub table: Option<PathBuf>,
    /// Show forms that were not expected, but do not fail on them
    #[arg(long)]
    pub allow_surplus: bool,
}

#[derive(Args)]
pub struct Compile {
    #[command(flatten)]
    pub source: Source,
    /// The compiled file
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
}

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    pub source: Source,
    /// Add the two strategies that compile the rules alone, with columns for each of their phases
    #[arg(long)]
    pub literal: bool,
    /// By default a table on a terminal, and otherwise tsv
    #[arg(long)]
    pub format: Option<Format>,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub source: Source,
    /// The format
    #[arg(long)]
    pub to: Exported,
    /// Draw this rule alone
    #[arg(long, value_name = "NAME")]
    pub rule: Option<String>,
    /// Take the automaton of all partition rules, without the lexicon
    #[arg(long, conflicts_with = "rule")]
    pub rules_alone: bool,
    /// By default, standard output; for sources, a folder
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Exported {
    Att,
    Dot,
    Sources,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Table,
    Tsv,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum AnalysisFormat {
    Table,
    Tsv,
    Json,
    Conllu,
}

#[derive(Args)]
pub struct Rows {
    /// Give only these columns after those of the input, as in form,lemma,gloss
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub columns: Vec<String>,
    /// Add the columns of glosses and other notes, which a table has anyway
    #[arg(long)]
    pub notes: bool,
    /// Add a column of UniMorph tags
    #[arg(long)]
    pub unimorph: bool,
    /// Work with this many threads; by default one more joins for every two seconds of work, up to all cores
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    #[command(flatten)]
    pub wording: Wording,
}

#[derive(Args)]
pub struct Wording {
    /// The script of the results: native, latin, or one that the grammar declares, which is then read too
    #[arg(long, value_name = "NAME", default_value = "native")]
    pub script: String,
    /// Where the lexicon has no answer, try any well-formed root or stem, and mark the result as unlisted
    #[arg(long, alias = "unlisted")]
    pub guess: bool,
}

impl Analyze {
    /// The words on the command line, unless they are to be read from files.
    pub fn listed_words(&self) -> Option<&[String]> {
        (!self.words.is_empty() && self.words != ["-"]).then_some(&self.words)
    }

    /// `-` is standard input.
    pub fn files(&self) -> Vec<PathBuf> {
        if self.file.is_empty() { vec!["-".into()] } else { self.file.clone() }
    }
}
