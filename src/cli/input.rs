//! A file or standard input, read as it arrives.

use std::path::Path;

use wazn::Options;
use wazn::internal::Lines;

use super::Result;
use super::messages::say;

pub struct Input(Lines);

impl Input {
    pub fn open(path: &Path, options: &Options) -> Result<Self> {
        Ok(Self(Lines::open(path, options.encoding, options.limits.file_size)?))
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The next whole lines, or with `at_spaces` whole words.
    pub fn next_run(&mut self, at_spaces: bool) -> Result<Option<String>> {
        let run = self.0.next_run(at_spaces)?;
        self.0.notes.drain(..).for_each(say);
        Ok(run)
    }
}
