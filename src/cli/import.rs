//! `wazn import`.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueHint};
use wazn::import;

use super::destination::Destination;
use super::messages::report;
use super::source::{Reading, cache_folder};
use super::{Result, Verdict};

#[derive(Subcommand)]
pub enum Import {
    /// The lexemes of SEDRA 3, for the syriac grammar
    #[command(after_help = "Example:\n  wazn import sedra package/sedra -o sedra.toml")]
    Sedra {
        /// The folder with ROOTS.TXT, LEXEMES.TXT and WORDS.TXT, and if possible ENGLISH.TXT and BFBS.TXT
        #[arg(value_hint = ValueHint::DirPath)]
        dir: PathBuf,
        #[command(flatten)]
        files: Files,
    },
    /// The lexicon of ElixirFM, for the arabic grammar
    #[command(after_help = "Example:\n  wazn import elixir elixir-fm -o elixir.toml")]
    Elixir {
        /// A clone of ElixirFM, or its folder with the files *.elixir.xml
        #[arg(value_hint = ValueHint::DirPath)]
        dir: PathBuf,
        #[command(flatten)]
        files: Files,
    },
    /// The weights for --best, from a counted word list or an annotated table
    #[command(after_help = "Example:\n  wazn import weights counts.tsv --grammar arabic -o weights.toml")]
    Weights {
        /// A table with the column word, and any of count and lemma; or lines of a word and its count
        file: PathBuf,
        /// The grammar that analyses the words
        #[arg(long)]
        grammar: PathBuf,
        /// A further lexicon of that grammar; may be repeated
        #[arg(long, value_name = "FILE")]
        lexicon: Vec<PathBuf>,
        #[command(flatten)]
        files: Files,
    },
    /// A table with a header: CSV, TSV, .xlsx or .ods
    #[command(after_help = "Example:\n  wazn import table verbs.csv --grammar arabic -o verbs.toml")]
    Table {
        /// The table
        file: PathBuf,
        /// Check the entries against this grammar, and learn from it which columns are features
        #[arg(long)]
        grammar: Option<PathBuf>,
        /// The column of the forms, named for its sublexicon [default: root, or else the first]
        #[arg(long, value_name = "COLUMN")]
        form: Option<String>,
        /// A column that is a note and no feature, besides gloss, lemma and their like
        #[arg(long, value_name = "COLUMN", conflicts_with = "grammar")]
        note: Vec<String>,
        #[command(flatten)]
        files: Files,
    },
}

#[derive(Args)]
pub struct Files {
    /// By default, standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(source: &Import) -> Result {
    let (Import::Sedra { files, .. }
    | Import::Elixir { files, .. }
    | Import::Weights { files, .. }
    | Import::Table { files, .. }) = source;
    let mut options = files.reading.options();
    let mut inputs = Vec::new();
    let imported = match source {
        Import::Sedra { dir, .. } => import::sedra(dir, &options)?,
        Import::Elixir { dir, .. } => import::elixir(dir, &options)?,
        Import::Weights { file, grammar, lexicon, .. } => {
            options.lexica.clone_from(lexicon);
            options.cache = cache_folder();
            let machine = options.open(grammar)?;
            machine.notices().iter().for_each(report);
            inputs.push(grammar.clone());
            import::weights(file, &machine)?
        }
        Import::Table { file, grammar: Some(grammar), form, .. } => {
            inputs.push(grammar.clone());
            import::table_for(grammar, file, form.as_deref(), &options)?
        }
        Import::Table { file, grammar: None, form, note, .. } => {
            import::table(file, form.as_deref(), note, &options)?
        }
    };
    inputs.extend(imported.inputs);
    let destination = Destination::new(files.output.as_deref(), &inputs)?;
    imported.notices.iter().for_each(report);
    destination.write_text(&imported.toml)?;
    Ok(Verdict::Success)
}
