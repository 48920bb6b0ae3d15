//! Input that is answered as it arrives.

use std::io::{self, Read};
use std::path::Path;

use encoding_rs::Decoder;

use super::decode::{Encoding, detect, guessed};
use super::files::{split_sheet, within_limit};
use super::workbook::{is_workbook, read_workbook};
use crate::error::{Diagnostic, Error, Result};

/// Decoding touches three times as much, so four times this size costs a long run 7 MB more.
const READ_SIZE: usize = 1 << 17;
/// A stream's line is cut here, so that memory stays bounded.
const LONGEST_LINE: usize = 1 << 22;

/// A file or a stream, read as runs of whole lines, each run as soon as it has arrived.
pub struct Lines {
    input: Box<dyn Read>,
    pub name: String,
    fallback: Option<Encoding>,
    /// If the input is a workbook: the sheet that is wanted, and the most MiB that it may have.
    sheet: Option<String>,
    mebibytes: usize,
    has_begun: bool,
    /// `None` while all has been ASCII, which tells no encoding from another.
    decoder: Option<Decoder>,
    bytes: Vec<u8>,
    /// Text after the last line end.
    partial: String,
    after_return: bool,
    /// The rest of a line that was cut is being passed over.
    skipping: bool,
    pub notes: Vec<Diagnostic>,
}

impl Lines {
    pub fn open(path: &Path, fallback: Option<Encoding>, mebibytes: usize) -> Result<Self> {
        let (file, sheet) = split_sheet(path);
        let opened = std::fs::File::open(&file).map_err(|cause| Error::io("read", path, &cause))?;
        Ok(Self { sheet, ..Self::new(Box::new(opened), path.display().to_string(), fallback, mebibytes) })
    }

    pub fn new(input: Box<dyn Read>, name: String, fallback: Option<Encoding>, mebibytes: usize) -> Self {
        Self {
            input,
            name,
            fallback,
            sheet: None,
            mebibytes,
            has_begun: false,
            decoder: None,
            bytes: vec![0; READ_SIZE],
            partial: String::new(),
            after_return: false,
            skipping: false,
            notes: Vec::new(),
        }
    }

    /// The next lines, or `None` at the end. A line too long to hold is parted at a space if
    /// `at_spaces`, and is otherwise cut short, with a note.
    pub fn next_run(&mut self, at_spaces: bool) -> Result<Option<String>> {
        let ends_item = |c: char| c == '\n' || at_spaces && c == ' ';
        loop {
            let count = self.read_some()?;
            let is_first = !std::mem::replace(&mut self.has_begun, true);
            if is_first && (is_workbook(&self.bytes[..count]) || self.sheet.is_some()) {
                return self.whole_workbook(count).map(Some);
            }
            let ended = count == 0;
            let mut text = self.decoded(count);
            if self.skipping {
                let end = text.find(ends_item);
                self.skipping = end.is_none();
                text.drain(..end.unwrap_or(text.len()));
            }
            let complete = text.rfind(ends_item).map(|at| self.partial.len() + at + 1);
            self.partial.push_str(&text);
            if let Some(end) = complete.or((ended && !self.partial.is_empty()).then_some(self.partial.len()))
            {
                let rest = self.partial.split_off(end);
                return Ok(Some(std::mem::replace(&mut self.partial, rest)));
            } else if ended {
                return Ok(None);
            } else if self.partial.len() > LONGEST_LINE && !self.skipping {
                self.skipping = true;
                self.partial.push('…');
                self.notes.push(Diagnostic::note(format!(
                    "{} has a line of over 4 MiB, which is cut short",
                    self.name
                )));
            }
        }
    }

    /// Fills the start of `bytes`, and counts them.
    fn read_some(&mut self) -> Result<usize> {
        loop {
            match self.input.read(&mut self.bytes) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => return outcome.map_err(|cause| Error::io("read", self.name.as_ref(), &cause)),
            }
        }
    }

    /// A workbook cannot be streamed. Its first `count` bytes are read already.
    fn whole_workbook(&mut self, mut count: usize) -> Result<String> {
        let mut whole = Vec::new();
        while count > 0 {
            whole.extend_from_slice(&self.bytes[..count]);
            within_limit(whole.len() as u64, self.name.as_ref(), self.mebibytes)?;
            count = self.read_some()?;
        }
        let (text, note) = read_workbook(&self.name, &whole, self.sheet.as_deref(), self.mebibytes)?;
        self.notes.extend(note);
        Ok(text)
    }

    /// The text of the first `count` bytes. With none, the input has ended.
    fn decoded(&mut self, count: usize) -> String {
        let bytes = &self.bytes[..count];
        if self.decoder.is_none() && bytes.iter().any(|byte| !(8..0x80).contains(byte)) {
            let (encoding, is_guess) = detect(bytes, self.fallback);
            if is_guess {
                self.notes.push(guessed(&self.name));
            }
            self.decoder = Some(encoding.new_decoder_with_bom_removal());
        }
        let mut text = String::with_capacity(count * 3 + 16);
        match &mut self.decoder {
            None => text.push_str(&String::from_utf8_lossy(bytes)),
            Some(decoder) => {
                if decoder.decode_to_string(bytes, &mut text, count == 0).2 {
                    let name = &self.name;
                    let encoding = decoder.encoding().name();
                    self.notes.push(Diagnostic::note(format!(
                        "{name} has bytes that are not {encoding}, shown as �"
                    )));
                }
            }
        }
        if count == 0 {
            self.decoder = None;
        }
        let continues_return = std::mem::replace(&mut self.after_return, text.ends_with('\r'));
        if continues_return && text.starts_with('\n') {
            text.remove(0);
        }
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        text
    }
}
