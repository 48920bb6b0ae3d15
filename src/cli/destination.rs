//! Where a command's output goes: standard output, or a file that is none of its inputs.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use wazn::OutputFile;

use super::Result;

/// Standard output. Once its reader has gone, as `head` does, the rest is thrown away, so that the
/// command still ends with its own exit code.
#[derive(Default)]
pub struct Stdout {
    is_closed: bool,
}

impl Stdout {
    fn unless_closed(&mut self, act: impl FnOnce(io::Stdout) -> io::Result<()>) -> io::Result<()> {
        if self.is_closed {
            return Ok(());
        }
        match act(io::stdout()) {
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => {
                self.is_closed = true;
                Ok(())
            }
            outcome => outcome,
        }
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unless_closed(|mut out| out.write_all(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_closed(|mut out| out.flush())
    }
}

pub enum Destination {
    Stdout,
    File(OutputFile),
}

impl Destination {
    /// No path, or `-`, is standard output.
    pub fn new(path: Option<&Path>, inputs: &[PathBuf]) -> Result<Self> {
        match path {
            Some(path) if path != Path::new("-") => Ok(Self::File(OutputFile::new(path, inputs)?)),
            _ => Ok(Self::Stdout),
        }
    }

    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        match self {
            Self::File(file) => Ok(file.write(write)?),
            Self::Stdout => {
                let mut out = io::BufWriter::new(Stdout::default());
                write(&mut out)?;
                Ok(out.flush()?)
            }
        }
    }

    pub fn write_text(&self, text: &str) -> Result<()> {
        self.write(|out| out.write_all(text.as_bytes()))
    }
}
