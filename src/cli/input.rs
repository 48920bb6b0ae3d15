//! A file or standard input, read as it arrives.

use std::path::Path;

use same_file::Handle;
use wazn::Options;
use wazn::internal::Lines;

use super::messages::say;
use super::{Failure, Result};

pub struct Input(Lines);

impl Input {
    pub fn open(path: &Path, options: &Options) -> Result<Self> {
        let lines = Lines::open(path, options.encoding, options.limits.file_size)?;
        if is_standard_output(path) {
            return Err(Failure::Input(format!(
                "{} is the output too, and would grow without end",
                lines.name
            )));
        }
        Ok(Self(lines))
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

/// As after `--batch FILE >> FILE`. A terminal is both input and output, and does no harm.
fn is_standard_output(input: &Path) -> bool {
    let Ok(output) = Handle::stdout() else { return false };
    if !output.as_file().metadata().is_ok_and(|about| about.is_file()) {
        false
    } else if input == Path::new("-") {
        Handle::stdin().is_ok_and(|input| input == output)
    } else {
        input.is_file() && Handle::from_path(input).is_ok_and(|input| input == output)
    }
}
