//! Which columns a table has.

use super::{Format, TableWriter};
use crate::api::Machine;
use crate::error::{Error, ErrorKind, Remedy, Result};
use crate::lookup::{Column, Extras, Frozen};
use crate::rows::{Layout, PlaceColumn, Style};
use crate::text::{find_name, unknown};

/// What the rows answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Generation,
    Analysis,
    /// The rows end in these columns.
    RunningText(&'static [PlaceColumn]),
}

impl TableWriter<'_> {
    pub(super) fn style(&self) -> Result<Style> {
        match self.format {
            Format::Table => Ok(Style::Unaligned),
            Format::Tsv => Ok(Style::Tsv),
            Format::Json => Ok(Style::Json),
            Format::Conllu => Err(Error::new(ErrorKind::Query, "CoNLL-U holds only analyses")),
        }
    }

    /// A column that is among the `inputs` is not given again.
    pub(super) fn layout(&self, machine: &Machine, task: Task, inputs: &[String]) -> Result<Layout> {
        let frozen = machine.listed();
        let has_tags = !frozen.vocabulary().unimorph.is_empty();
        if self.unimorph && !has_tags {
            return Err(Error::new(ErrorKind::Query, "this grammar has no `unimorph` statement"));
        }
        let are_chosen = !self.columns.is_empty();
        let extras = Extras {
            notes: self.notes || self.format == Format::Table || are_chosen,
            unimorph: self.unimorph || are_chosen && has_tags,
            unlisted: machine.settings.guesses || are_chosen,
            spelling: task != Task::Generation,
        };
        let mut columns = Column::all(frozen, extras);
        columns.retain(|column| find_name(column.name(frozen), inputs.iter().map(String::as_str)).is_none());
        let mut places = if let Task::RunningText(places) = task { places.to_vec() } else { Vec::new() };
        if are_chosen {
            columns = chosen(&self.columns, &columns, inputs, &places, frozen)?;
            places.retain(|place| self.columns.iter().any(|name| name.trim() == place.name()));
        }
        Ok(Layout::new(frozen, inputs, columns, places, self.style()?, machine.settings.script))
    }
}

/// Those of `columns` that are `wanted`, in that order. The other names are those of `inputs` and `places`.
fn chosen(
    wanted: &[String],
    columns: &[Column],
    inputs: &[String],
    places: &[PlaceColumn],
    frozen: &Frozen,
) -> Result<Vec<Column>> {
    let own = columns.iter().map(|column| column.name(frozen));
    let names = own.chain(inputs.iter().map(String::as_str)).chain(places.iter().map(|place| place.name()));
    let refusal = |message: String| Error::new(ErrorKind::Query, message);
    let mut chosen = Vec::new();
    for name in wanted {
        let at = find_name(name.trim(), names.clone()).ok_or_else(|| match name.trim() {
            "line" | "start" | "end" => refusal(format!("the column `{name}` comes with running text"))
                .with_remedy(Remedy::ReadRunningText),
            "file" => refusal("the column `file` comes with running text from several files".into()),
            _ => refusal(unknown("column", name, names.clone())),
        })?;
        if let Some(column) = columns.get(at)
            && !chosen.contains(column)
        {
            chosen.push(*column);
        }
    }
    Ok(chosen)
}
