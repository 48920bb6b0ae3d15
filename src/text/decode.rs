//! From bytes to text: the one place that knows encodings and line ends.

use std::str::FromStr;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1256};

use crate::error::{Diagnostic, Error, ErrorKind, Remedy};

/// A text encoding, parsed from a label such as `utf-16le` or `windows-1256`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(label: &str) -> Result<Self, Self::Err> {
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self).ok_or_else(|| {
            let known = ["utf-8", "utf-16le", "utf-16be", "windows-1256", "iso-8859-6", "windows-1255"];
            Error::new(ErrorKind::Source, super::unknown("encoding", label, known))
        })
    }
}

/// The encoding that `bytes` show, and whether it is a guess. A byte-order mark outranks
/// `fallback`, which outranks the look of the bytes.
pub(super) fn detect(bytes: &[u8], fallback: Option<Encoding>) -> (&'static encoding_rs::Encoding, bool) {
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
    // Counting takes long, and the count matters only beside invalid bytes.
    let mut valid = if rest.is_empty() { usize::from(!whole.is_ascii()) } else { starts(whole) };
    let mut invalid = 0;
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

pub(super) fn guessed(name: &str) -> Diagnostic {
    Diagnostic::note(format!("{name} is not UTF-8 and is read as windows-1256"))
        .with_remedy(Remedy::NameEncoding)
}

/// A whole file as text with `\n` for line ends, or the number of the line that cannot be decoded.
pub fn decode(
    name: &str,
    bytes: &[u8],
    fallback: Option<Encoding>,
) -> Result<(String, Option<Diagnostic>), String> {
    let (encoding, is_guess) = detect(bytes, fallback);
    let (text, had_errors) = encoding.decode_with_bom_removal(bytes);
    let has_return = memchr::memchr(b'\r', text.as_bytes()).is_some();
    let text = if has_return { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() };
    if had_errors {
        let line = text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER)).unwrap_or(0) + 1;
        return Err(format!("{name}, line {line}, is not valid {}", encoding.name()));
    }
    Ok((text, is_guess.then(|| guessed(name))))
}
