//! `wazn import`.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand, ValueHint};
use wazn::Options;
use wazn::internal::{Answer, Imported, Opened, TableImport, elixir, sedra, weights};

use super::compile::study_aloud;
use super::destination::Destination;
use super::messages::say;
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
    let (imported, output) = match source {
        Import::Sedra { dir, files: Files { output, reading } } => (sedra(dir, &reading.options())?, output),
        Import::Elixir { dir, files: Files { output, reading } } => {
            (elixir(dir, &reading.options())?, output)
        }
        Import::Weights { file, grammar, lexicon, files: Files { output, reading } } => {
            let mut options = reading.options();
            options.lexica.clone_from(lexicon);
            options.cache = cache_folder();
            let machine = options.open(grammar)?;
            machine.notices().iter().for_each(say);
            let mut imported = weights(file, Answer::listed(&machine).frozen, &options)?;
            imported.inputs.extend(Opened::of(&machine)?.sources.paths);
            imported.inputs.push(grammar.clone());
            (imported, output)
        }
        Import::Table { file, grammar, form, note, files: Files { output, reading } } => {
            let import = TableImport { grammar: None, file: 0, form: form.as_deref(), notes: note };
            let imported = match grammar {
                Some(grammar) => import_checked(import, file, grammar, reading.options())?,
                None => import.run(file, &reading.options())?,
            };
            (imported, output)
        }
    };
    let destination = Destination::new(output.as_deref(), &imported.inputs)?;
    imported.notices.iter().for_each(say);
    destination.write_text(&imported.toml)?;
    Ok(Verdict::Success)
}

/// Reading `table` as a lexicon of `grammar` is what checks it.
fn import_checked(
    import: TableImport,
    table: &Path,
    grammar: &Path,
    mut options: Options,
) -> Result<Imported> {
    options.lexica = vec![table.to_owned()];
    let opened = Opened::new(grammar, &options)?;
    let mut imported = study_aloud(&opened, &options, |compiler| {
        TableImport { grammar: Some(compiler.grammar), file: compiler.sources.files.len() - 1, ..import }
            .run(table, &options)
    })?;
    // The grammar's reading of the table has said all this.
    imported.notices.clear();
    imported.inputs.extend(opened.sources.paths);
    imported.inputs.push(grammar.to_owned());
    Ok(imported)
}
