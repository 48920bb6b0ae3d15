//! The last stage of compiling: from the machine of all words to the bytes that look-up reads.

mod arrays;
mod assemble;
mod cutting;
mod entry_table;
mod guides;
mod stepped;
mod template_machines;

pub use template_machines::{Entries, TemplateMachines};
