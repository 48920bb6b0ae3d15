//! Results as rows of text, fast enough for millions of them.
//!
//! Results differ endlessly in their forms, but have few different *inflections*: the patterns, affixes and
//! values. A row is therefore put together from three parts, of which two are printed once and then copied.
//!
//! ```text
//!     yaktubūna    vc1c2vc3    ktb    au  y+ūna  I  imperfect  3  m  pl    kataba  write
//!     the form     inflection  lexeme inflection                           lexeme
//! ```

mod buffers;
mod format;
mod layout;
mod places;
mod templates;

pub use buffers::RowBuffers;
pub use format::{CELL_END, ROW_END, RowFormat, Style};
pub use layout::Layout;
pub use places::{PlaceColumn, TextPlace};
