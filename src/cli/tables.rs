//! The input and the output of the commands that write a table.

use std::io::{self, IsTerminal};
use std::path::Path;

use same_file::Handle;
use wazn::table::{self, Input, TableWriter};

use super::arguments::{Format, Rows};
use super::messages::report;
use super::{Failure, Result};

/// It writes to standard output: by default an aligned table on a terminal, and otherwise TSV.
pub fn writer(format: Option<Format>) -> TableWriter<'static> {
    let mut writer = TableWriter::new(io::stdout(), |notice| report(&notice));
    writer.for_terminal = io::stdout().is_terminal();
    writer.format = match format {
        Some(Format::Json) => table::Format::Json,
        Some(Format::Table) => table::Format::Table,
        None if writer.for_terminal => table::Format::Table,
        Some(Format::Tsv) | None => table::Format::Tsv,
    };
    writer
}

impl Rows {
    pub fn writer(&self, format: Option<Format>) -> TableWriter<'static> {
        let mut writer = writer(format);
        writer.columns.clone_from(&self.columns);
        writer.notes = self.notes;
        writer.unimorph = self.unimorph;
        writer.threads = self.threads.map(usize::from);
        writer
    }
}

/// `-` is standard input.
pub fn input(path: &Path) -> Result<Input> {
    let is_piped = path == Path::new("-");
    let name = if is_piped { "standard input".into() } else { path.display().to_string() };
    if is_standard_output(path) {
        return Err(Failure::Input(format!("{name} is the output too, and would grow without end")));
    }
    Ok(if is_piped { Input::stream(name, io::stdin()) } else { Input::file(path) })
}

/// As after `--batch FILE >> FILE`. A terminal is both input and output, and does no harm.
fn is_standard_output(input: &Path) -> bool {
    let Ok(output) = Handle::stdout() else { return false };
    if !output.as_file().metadata().is_ok_and(|about| about.is_file()) {
        false
    } else if input == Path::new("-") {
        Handle::stdin().is_ok_and(|input| input == output)
    } else {
        input.is_file() && Handle::from_path(input).is_ok_and(|input| input == output)
    }
}
