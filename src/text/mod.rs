//! Text as users really save and type it: encodings, Unicode variants, tables and file handling.

mod decode;
mod files;
mod output_file;
mod report;
mod suggest;
mod table;
mod unicode;

pub use decode::{Encoding, Lines, decode};
pub use files::{open_limited, read_limited};
pub use output_file::{OutputFile, is_draft, remove_abandoned};
pub use report::{Report, SourceFile, Span, Spanned};
pub use suggest::{abridged, find_name, near_miss, unknown};
pub use table::{Cell, Dialect, Header, Row};
pub use unicode::{clean, is_direction_mark, is_mark, is_right_to_left, is_word_character, nfc, printable};
