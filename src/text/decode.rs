//! From bytes to text: the one place that knows encodings and line ends.

use std::io::{self, Read};
use std::str::FromStr;

use encoding_rs::{Decoder, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1256};

use crate::error::Diagnostic;

const READ_SIZE: usize = 1 << 19;
/// A stream's line is cut here, so that memory stays bounded.
const LONGEST_LINE: usize = 1 << 22;

/// A text encoding, parsed from a label such as `utf-16le` or `windows-1256`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = crate::Error;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self).ok_or_else(|| {
            let known = ["utf-8", "utf-16le", "utf-16be", "windows-1256", "iso-8859-6", "windows-1255"];
            crate::Error::new(crate::ErrorKind::Source, super::unknown("encoding", label, known))
        })
    }
}

/// The encoding that `bytes` show, and whether it is a guess. A byte-order mark outranks
/// `fallback`, which outranks the look of the bytes.
fn detect(bytes: &[u8], fallback: Option<Encoding>) -> (&'static encoding_rs::Encoding, bool) {
    if let Some(marked) = encoding_rs::Encoding::for_bom(bytes).map(|(encoding, _)| encoding) {
        return (marked, false);
    }
    let head = &bytes[..bytes.len().min(4096)];
    // In UTF-16, every other byte of Latin, Hebrew, Arabic and Syriac text is below 8.
    let are_high_bytes = |first| {
        let low = head.iter().skip(first).step_by(2).filter(|&&byte| byte < 8).count();
        low >= 2 && low * 10 >= head.len() * 4 && head.iter().any(|&byte| byte >= 8)
    };
    let (whole, rest) = bytes.split_at(encoding_rs::Encoding::utf8_valid_up_to(bytes));
    let starts = |text: &[u8]| text.iter().filter(|&&byte| byte >= 0xC0).count();
    let (mut valid, mut invalid) = (starts(whole), 0);
    for chunk in rest.utf8_chunks() {
        valid += starts(chunk.valid().as_bytes());
        invalid += chunk.invalid().len();
    }
    let ends_early = std::str::from_utf8(rest).is_err_and(|error| error.error_len().is_none());
    match fallback {
        _ if are_high_bytes(1) => (UTF_16LE, false),
        _ if are_high_bytes(0) => (UTF_16BE, false),
        // One option covers all files of a call, and those in UTF-8 are unmistakable.
        _ if valid > 0 && (invalid == 0 || ends_early) => (UTF_8, false),
        Some(Encoding(given)) => (given, false),
        None if invalid > valid && !ends_early => (WINDOWS_1256, true),
        None => (UTF_8, false),
    }
}

fn guessed(name: &str) -> Diagnostic {
    Diagnostic::note(format!("{name} is not UTF-8 and is read as windows-1256; --encoding names another"))
}

/// A whole file as text with `\n` for line ends, or the number of the line that cannot be decoded.
pub fn decode(
    name: &str,
    bytes: &[u8],
    fallback: Option<Encoding>,
) -> Result<(String, Option<Diagnostic>), String> {
    let (encoding, is_guess) = detect(bytes, fallback);
    let (text, had_errors) = encoding.decode_with_bom_removal(bytes);
    let text =
        if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() };
    if had_errors {
        let line = text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER)).unwrap_or(0) + 1;
        return Err(format!(
            "{name}, line {line}, is not valid {}; --encoding names the right one",
            encoding.name()
        ));
    }
    Ok((text, is_guess.then(|| guessed(name))))
}

/// A stream read as runs of whole lines, each run as soon as it has arrived.
pub struct Lines<R> {
    input: R,
    name: String,
    fallback: Option<Encoding>,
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

impl<R: Read> Lines<R> {
    pub fn new(input: R, name: &str, fallback: Option<Encoding>) -> Self {
        Self {
            input,
            name: name.into(),
            fallback,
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
    pub fn next_run(&mut self, at_spaces: bool) -> io::Result<Option<String>> {
        let ends_item = |c: char| c == '\n' || at_spaces && c == ' ';
        loop {
            let (mut text, ended) = self.read_some()?;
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

    fn read_some(&mut self) -> io::Result<(String, bool)> {
        let count = loop {
            match self.input.read(&mut self.bytes) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        let bytes = &self.bytes[..count];
        if self.decoder.is_none() && bytes.iter().any(|byte| !(8..0x80).contains(byte)) {
            let (encoding, is_guess) = detect(bytes, self.fallback);
            self.notes.extend(is_guess.then(|| guessed(&self.name)));
            self.decoder = Some(encoding.new_decoder_with_bom_removal());
        }
        let mut text = String::with_capacity(count * 3 + 16);
        match &mut self.decoder {
            None => text.push_str(&String::from_utf8_lossy(bytes)),
            Some(decoder) => {
                if decoder.decode_to_string(bytes, &mut text, count == 0).2 {
                    let (name, encoding) = (&self.name, decoder.encoding().name());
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
        Ok((text, count == 0))
    }
}
