//! A look through a workbook before calamine reads it.
//!
//! calamine trusts a file: it unpacks any amount, reserves room for any count that is stated, and
//! does not stop at the end of an .ods that was cut short. Nor does it report the merged cells of one.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::sheet::{CELL_SIZE, Merge};
use super::{Outcome, Refusal};

pub enum Kind {
    Xlsx,
    Ods,
}

pub struct Survey {
    pub kind: Kind,
    /// For each sheet of an .ods.
    pub merges: Vec<Vec<Merge>>,
}

impl Survey {
    /// `limit` is in bytes, for all parts when unpacked, and for what their counts would make of them.
    pub fn of(bytes: &[u8], limit: usize) -> Outcome<Self> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(Refusal::damaged)?;
        let kind = if archive.index_for_name("content.xml").is_some() {
            Kind::Ods
        } else if archive.index_for_name("[Content_Types].xml").is_some()
            && archive.index_for_name("word/document.xml").is_none()
        {
            Kind::Xlsx
        } else {
            return Err(Refusal::Unreadable("is a ZIP archive, and no .xlsx or .ods workbook".into()));
        };
        let mut walk = Walk { limit: limit as u64, ..Walk::default() };
        let mut room = (limit as u64).saturating_add(1);
        for number in 0..archive.len() {
            let part = archive.by_index(number).map_err(Refusal::damaged)?;
            let name = part.name_raw().to_ascii_lowercase();
            let has_cells = name == b"content.xml" || name.starts_with(b"xl") && name.ends_with(b".xml");
            // The size that the archive states may be false, so the bytes are counted.
            let mut part = BufReader::new(part.take(room));
            let walked = if has_cells { walk.through(&mut part) } else { Ok(()) };
            io::copy(&mut part, &mut io::sink()).map_err(Refusal::damaged)?;
            room = part.get_ref().limit();
            if room == 0 {
                return Err(Refusal::TooLarge);
            }
            walked?;
        }
        Ok(Self { kind, merges: walk.merges })
    }
}

/// A walk through the XML parts. An .ods writes equal rows and cells once, with a count.
#[derive(Default)]
struct Walk {
    limit: u64,
    /// The bytes that the repeated text and the finished sheets will take.
    size: u64,
    merges: Vec<Vec<Merge>>,
    /// Where the present cell ends, and how often its row and it are repeated.
    row: u64,
    column: u64,
    row_repeats: u64,
    column_repeats: u64,
    /// The rectangle of the present sheet that holds something.
    height: u64,
    width: u64,
}

impl Walk {
    fn through(&mut self, part: impl BufRead) -> Outcome<()> {
        let mut reader = quick_xml::Reader::from_reader(part);
        reader.config_mut().expand_empty_elements = true;
        let mut buffer = Vec::new();
        let mut depth = 0_usize;
        loop {
            match reader.read_event_into(&mut buffer).map_err(Refusal::damaged)? {
                Event::Start(element) => {
                    depth += 1;
                    self.enter(&element)?;
                }
                Event::End(element) => {
                    depth = depth.saturating_sub(1);
                    if element.name().as_ref() == "table:table-row" {
                        self.column_repeats = 0;
                    }
                }
                Event::Text(text) => self.add_text(text.len() as u64),
                Event::GeneralRef(_) => self.add_text(1),
                Event::Eof if depth == 0 => return Ok(()),
                Event::Eof => return Err(Refusal::damaged("a part of it is cut short")),
                _ => {}
            }
            if self.size.saturating_add(self.rectangle_size()) > self.limit {
                return Err(Refusal::TooLarge);
            }
            buffer.clear();
        }
    }

    fn enter(&mut self, element: &BytesStart) -> Outcome<()> {
        let count = |name: &str| {
            let attribute = element.try_get_attribute(name).ok().flatten();
            attribute.and_then(|attribute| attribute.value.parse::<u64>().ok()).unwrap_or(1)
        };
        match element.name().as_ref() {
            "table:table" => {
                let size = self.size.saturating_add(self.rectangle_size());
                let merges = std::mem::take(&mut self.merges);
                *self = Self { limit: self.limit, size, merges, ..Self::default() };
                self.merges.push(Vec::new());
            }
            "table:table-row" => {
                self.row_repeats = count("table:number-rows-repeated");
                self.row = self.row.saturating_add(self.row_repeats);
                self.column = 0;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                self.note_merge(count("table:number-rows-spanned"));
                self.column_repeats = count("table:number-columns-repeated");
                self.column = self.column.saturating_add(self.column_repeats);
                if element.contains("office:") || element.contains("table:formula") {
                    self.height = self.row;
                    self.width = self.width.max(self.column);
                    self.add_text(element.len() as u64);
                }
            }
            "text:s" => {
                self.size = self.size.saturating_add(count("text:c"));
                self.add_text(count("text:c"));
            }
            // The numbers of an .xlsx: of its shared strings, of a shared formula, and of cells.
            _ => {
                let stated = match element.local_name().as_ref() {
                    "c" | "row" | "f" | "dimension" | "mergeCell" if !has_sound_references(element) => {
                        return Err(Refusal::damaged("it names a cell that no sheet can have"));
                    }
                    "sst" => count("uniqueCount"),
                    "f" => count("si"),
                    _ => 0,
                };
                if stated.saturating_mul(CELL_SIZE as u64) > self.limit {
                    return Err(Refusal::TooLarge);
                }
            }
        }
        Ok(())
    }

    fn note_merge(&mut self, rows: u64) {
        let narrow = |number: u64| u32::try_from(number).unwrap_or(u32::MAX);
        if let Some(merges) = self.merges.last_mut()
            && rows > 1
        {
            let row = self.row.saturating_sub(1);
            let last_row = narrow(row.saturating_add(rows - 1));
            merges.push(Merge { first: (narrow(row), narrow(self.column)), last_row });
        }
    }

    /// Counts the further copies of some text in the present cell.
    fn add_text(&mut self, length: u64) {
        let copies = self.row_repeats.saturating_mul(self.column_repeats).saturating_sub(1);
        self.size = self.size.saturating_add(length.saturating_mul(copies));
    }

    fn rectangle_size(&self) -> u64 {
        self.height.saturating_mul(self.width).saturating_mul(CELL_SIZE as u64)
    }
}

/// The last cell of a sheet is XFD1048576.
fn has_sound_references(element: &BytesStart) -> bool {
    let is_sound = |cell: &str| {
        let digits = cell.matches(|c: char| c.is_ascii_digit()).count();
        digits <= 7 && cell.len() - digits <= 3
    };
    let mut references = ["r", "ref"].into_iter().filter_map(|name| element.try_get_attribute(name).ok()?);
    references.all(|reference| reference.value.replace('$', "").split(':').all(is_sound))
}
