//! Text as users really save and type it: encodings, Unicode variants, tables and file handling.

mod aligned;
mod decode;
mod dialect;
mod errors;
mod files;
mod header;
mod lines;
mod output_file;
mod report;
mod sentences;
mod suggest;
mod unicode;
mod workbook;

pub use aligned::aligned_row;
pub use decode::Encoding;
pub use dialect::{Cell, Dialect, Row};
pub use files::{TextFile, open_limited, read_limited};
pub use header::Header;
pub use lines::Lines;
pub use output_file::{OutputFile, is_draft, remove_abandoned};
pub use report::{Report, SourceFile, Span, Spanned};
pub use sentences::{Token, TokenKind, sentences, tokens};
pub use suggest::{abridged, find_name, near_miss, nearest_advice, unknown};
pub use unicode::{
    clean, is_assigned, is_direction_mark, is_filler, is_mark, is_right_to_left, is_word_character, nfc,
    printable, with_ascii_digits,
};
pub use workbook::is_workbook;
