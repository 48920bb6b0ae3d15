//! A sheet of an .xlsx or .ods workbook as tab-separated text, with row *n* on line *n*.
//!
//! Everything that reads tables then reads workbooks too, and a compiled file keeps the text.

mod sheet;
mod survey;

use std::io::Cursor;

use calamine::{Data, DataRef, Ods, Reader, SheetType, SheetVisible, Xlsx};
use sheet::{Merge, Sheet};
use survey::{Kind, Survey};

use super::{abridged, find_name, unknown};
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::limits::Limit;

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// That of the older Office files, and of newer ones with a password.
const OLE_SIGNATURE: &[u8] = b"\xD0\xCF\x11\xE0";

/// Why a workbook is not read. The text follows the file's name.
enum Refusal {
    TooLarge,
    Unreadable(String),
}

impl Refusal {
    fn damaged(cause: impl std::fmt::Display) -> Self {
        Self::Unreadable(format!("is a damaged workbook: {}", abridged(&cause.to_string())))
    }
}

type Outcome<T> = std::result::Result<T, Refusal>;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(OLE_SIGNATURE)
}

/// The sheet named `wanted`, or else the first that holds a table, and a note on any others.
/// Neither the unpacked file nor the text may pass `mebibytes`.
pub fn read_workbook(
    name: &str,
    bytes: &[u8],
    wanted: Option<&str>,
    mebibytes: usize,
) -> Result<(String, Option<Diagnostic>)> {
    let sheets =
        sheets(bytes, wanted, mebibytes.saturating_mul(1 << 20)).map_err(|refusal| match refusal {
            Refusal::TooLarge => Error::past_limit(
                Limit::FileSize(mebibytes),
                format!("{name} is larger than {mebibytes} MiB when unpacked"),
            ),
            Refusal::Unreadable(cause) => Error::new(ErrorKind::Source, format!("{name} {cause}")),
        })?;
    let Some(sheets) = sheets else { return Ok((String::new(), None)) };
    let note = sheets.note_on_others(name);
    Ok((sheets.text, note))
}

struct Sheets {
    /// The name of the sheet that is read, and its text.
    read: String,
    text: String,
    passed_over: Vec<String>,
}

impl Sheets {
    fn note_on_others(&self, workbook: &str) -> Option<Diagnostic> {
        let others: Vec<String> = self.passed_over.iter().map(|other| abridged(other)).collect();
        let example = others.first()?;
        Some(Diagnostic::note(format!(
            "{workbook}: reading the sheet {}, and not {}; '{workbook}#{example}' names another",
            abridged(&self.read),
            others.join(", ")
        )))
    }
}

/// `None` if all are empty.
fn sheets(bytes: &[u8], wanted: Option<&str>, limit: usize) -> Outcome<Option<Sheets>> {
    if bytes.starts_with(OLE_SIGNATURE) {
        let advice = "is an old Office file or has a password; save it as .xlsx, .ods or CSV without one";
        return Err(Refusal::Unreadable(advice.into()));
    }
    let survey = Survey::of(bytes, limit)?;
    let mut workbook = match survey.kind {
        Kind::Xlsx => Workbook::Xlsx(Box::new(Xlsx::new(Cursor::new(bytes)).map_err(Refusal::damaged)?)),
        Kind::Ods => Workbook::Ods(Box::new(Ods::new(Cursor::new(bytes)).map_err(Refusal::damaged)?)),
    };
    let mut chosen: Option<(usize, Sheet)> = None;
    let mut names = Vec::new();
    for (number, name) in workbook.candidates(wanted)? {
        let mut sheet = Sheet::new(limit);
        match &mut workbook {
            Workbook::Xlsx(xlsx) => fill_from_xlsx(&mut sheet, xlsx, &name)?,
            Workbook::Ods(ods) => fill_from_ods(&mut sheet, ods, &name, survey.merges.get(number))?,
        }
        if sheet.is_empty() {
            continue;
        }
        if chosen.as_ref().is_none_or(|(_, earlier)| earlier.is_prose() && !sheet.is_prose()) {
            chosen = Some((names.len(), sheet));
        }
        names.push(name);
    }
    let Some((at, sheet)) = chosen else { return Ok(None) };
    Ok(Some(Sheets { read: names.remove(at), text: sheet.into_text()?, passed_over: names }))
}

type Bytes<'a> = Cursor<&'a [u8]>;

enum Workbook<'a> {
    Xlsx(Box<Xlsx<Bytes<'a>>>),
    Ods(Box<Ods<Bytes<'a>>>),
}

impl Workbook<'_> {
    /// The positions and names of the sheets that may be meant, the hidden ones last.
    fn candidates(&self, wanted: Option<&str>) -> Outcome<Vec<(usize, String)>> {
        let all = match self {
            Self::Xlsx(xlsx) => xlsx.sheets_metadata(),
            Self::Ods(ods) => ods.sheets_metadata(),
        };
        let names = all.iter().map(|sheet| sheet.name.as_str());
        let mut numbers: Vec<usize> = match wanted {
            None => (0..all.len()).filter(|&at| all[at].typ == SheetType::WorkSheet).collect(),
            Some(wanted) => match find_name(wanted, names.clone()) {
                Some(at) => vec![at],
                None => {
                    return Err(Refusal::Unreadable(format!("has an {}", unknown("sheet", wanted, names))));
                }
            },
        };
        numbers.sort_by_key(|&at| all[at].visible != SheetVisible::Visible);
        Ok(numbers.into_iter().map(|at| (at, all[at].name.clone())).collect())
    }
}

/// Cell by cell: a stray one far from the others would make the whole rectangle huge.
fn fill_from_xlsx(sheet: &mut Sheet, xlsx: &mut Xlsx<Bytes>, name: &str) -> Outcome<()> {
    let mut cells = xlsx.worksheet_cells_reader(name).map_err(Refusal::damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(Refusal::damaged)? {
        if cell.value == DataRef::Empty && cell.formula.is_some() {
            sheet.uncomputed_row.get_or_insert(cell.pos.0);
        }
        sheet.set(cell.pos, &Data::from(cell.value))?;
    }
    drop(cells);
    for merged in xlsx.merge_cells_by_sheet_name(name).map_err(Refusal::damaged)? {
        sheet.fill_down(Merge { first: merged.start, last_row: merged.end.0 })?;
    }
    Ok(())
}

fn fill_from_ods(
    sheet: &mut Sheet,
    ods: &mut Ods<Bytes>,
    name: &str,
    merges: Option<&Vec<Merge>>,
) -> Outcome<()> {
    let range = ods.worksheet_range(name).map_err(Refusal::damaged)?;
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, value) in range.used_cells() {
        sheet.set((top + row as u32, left + column as u32), value)?;
    }
    merges.into_iter().flatten().try_for_each(|&merge| sheet.fill_down(merge))
}
