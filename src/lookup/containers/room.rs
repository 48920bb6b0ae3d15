//! Room for the tables that look-up fills.

/// A table that has this many bytes is taken to serve a long run.
const IN_EARNEST: usize = 64 << 10;

/// Reserves the `most_bytes` that `table` may come to, once it is used in earnest. Pages cost nothing until they
/// are written, while each doubling writes all once more. That saves an eighth of the page faults of a long run.
#[inline]
pub fn make_room<T>(table: &mut Vec<T>, most_bytes: usize) {
    if size_of_val(&table[..]) > IN_EARNEST {
        table.reserve_exact((most_bytes / size_of::<T>()).saturating_sub(table.len()));
    }
}
