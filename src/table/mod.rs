//! Words, text and queries in bulk: from files and streams to TSV, JSON, aligned tables or CoNLL-U.
//!
//! The rows are written as the input arrives, in its order and in bounded memory.
//!
//! ```
//! use wazn::table::{Input, TableWriter};
//!
//! let machine = wazn::Machine::open("kiraz1997")?;
//! let mut text = Vec::new();
//! let mut writer = TableWriter::new(&mut text, |notice| eprintln!("{notice}"));
//! writer.columns = vec!["root".into()];
//! let summary = writer.analyze(&machine, vec![Input::stream("words", &b"ktab kateb"[..])])?;
//! assert_eq!(text, b"word\troot\nktab\tktb\nkateb\t\n");
//! assert_eq!((summary.inputs, summary.misses), (2, 1));
//! # Ok::<(), wazn::Error>(())
//! ```

mod analyze;
mod attested;
mod batch;
mod columns;
mod conllu;
mod conllu_sentences;
mod coverage;
mod generate;
mod input;
mod known_cells;
mod notices;
mod output;
mod split;
mod stream;

pub use self::coverage::Summary;
pub use self::input::Input;

use std::io::Write;

use self::notices::Notifier;
use self::output::Output;
use crate::error::{Diagnostic, Result};
use crate::rows::RowFormat;

/// How rows are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Tab-separated, with a header and all columns.
    #[default]
    Tsv,
    /// An array of objects.
    Json,
    /// Aligned, with the notes and without the columns that are empty.
    Table,
    /// That of Universal Dependencies. It takes running text, and gives each word its likeliest analysis.
    Conllu,
}

/// Writes one table. The [`Machine`](crate::Machine)'s settings hold for it.
#[non_exhaustive]
pub struct TableWriter<'a> {
    /// TSV by default.
    pub format: Format,
    /// If there are any, just these columns follow those of the input.
    pub columns: Vec<String>,
    /// Adds the glosses and other notes.
    pub notes: bool,
    /// Adds a column of UniMorph tags.
    pub unimorph: bool,
    /// The input of analysis is running text. Punctuation is split off, and a row ends in its word's place.
    pub running_text: bool,
    /// By default there is one at first, and another joins for every two seconds of work, up to all cores.
    pub threads: Option<usize>,
    /// An aligned table gets the direction marks that keep right-to-left cells in their columns on a terminal.
    pub for_terminal: bool,
    out: Box<dyn Write + 'a>,
    notifier: Notifier<'a>,
}

impl<'a> TableWriter<'a> {
    /// The rows go to `out`, until that reports a broken pipe. `notify` gets the notes and warnings, and the errors
    /// that concern single rows.
    pub fn new(out: impl Write + 'a, notify: impl FnMut(Diagnostic) + 'a) -> Self {
        Self {
            format: Format::default(),
            columns: Vec::new(),
            notes: false,
            unimorph: false,
            running_text: false,
            threads: None,
            for_terminal: false,
            out: Box::new(out),
            notifier: Notifier::new(notify),
        }
    }

    /// Writes `rows` of the caller's own, with a cell for each of `names`. Missing cells are empty.
    pub fn write_rows(mut self, names: &[&str], rows: &[Vec<String>]) -> Result<()> {
        let format = RowFormat::new(names.iter().map(|&name| name.into()).collect(), self.style()?);
        let mut text = Vec::new();
        for row in rows {
            for at in 0..names.len() {
                format.text_cell(at, &mut text, row.get(at).map_or("", String::as_str));
            }
        }
        let mut output = Output::new(&mut *self.out, &format, self.for_terminal);
        output.write(&text)?;
        output.finish()
    }
}
