//! `wazn import`.

use std::path::Path;

use wazn::Options;
use wazn::internal::{Answer, Imported, Opened, TableImport, elixir, sedra, weights};

use super::arguments::{Import, cache_folder};
use super::compile::study_aloud;
use super::destination::Destination;
use super::messages::say;
use super::{Result, Verdict};

pub fn run(source: &Import) -> Result {
    let (imported, output) = match source {
        Import::Sedra { dir, output, reading } => (sedra(dir, &reading.options().limits)?, output),
        Import::Elixir { dir, output, reading } => (elixir(dir, &reading.options())?, output),
        Import::Weights { file, grammar, lexicon, output, reading } => {
            let mut options = reading.options();
            options.lexica.clone_from(lexicon);
            options.cache = cache_folder();
            let machine = options.open(grammar)?;
            machine.notices().iter().for_each(say);
            let mut imported = weights(file, Answer::listed(&machine).frozen, &options)?;
            imported.inputs.extend(Opened::from(&machine).sources.paths);
            imported.inputs.push(grammar.clone());
            (imported, output)
        }
        Import::Table { file, grammar, form, note, output, reading } => {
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
