//! The command: arguments, messages and exit codes, on the public library alone.

mod analyze;
mod arguments;
mod compare;
mod compile;
mod destination;
mod explain;
mod generate;
mod import;
mod messages;
mod paradigm;
mod serve;
pub mod source;
mod tables;
mod terms;
mod verify;

use std::ffi::OsString;
use std::io;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};
use self::destination::Destination;
use self::messages::{report, say};

/// How a command ended, if it could be carried out.
#[derive(Clone, Copy)]
pub enum Verdict {
    Success = 0,
    /// A single query had no result, or a test failed.
    Negative = 1,
    /// Some of the input was bad, and the rest was answered.
    BadInput = 2,
}

impl Verdict {
    fn of(is_success: bool) -> Self {
        if is_success { Self::Success } else { Self::Negative }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Library(#[from] wazn::Error),
    #[error("error: cannot write the output: {0}")]
    Output(#[from] io::Error),
    #[error("error: {0}")]
    Input(String),
}

pub type Result<T = Verdict> = std::result::Result<T, Failure>;

/// Runs a command line, which starts with the program's name, and gives the exit code.
pub fn main(line: impl IntoIterator<Item = OsString>) -> u8 {
    let outcome = match Arguments::try_parse_from(line) {
        Ok(arguments) => run(arguments.command),
        Err(usage) => {
            usage.print().ok();
            Ok(if usage.use_stderr() { Verdict::BadInput } else { Verdict::Success })
        }
    };
    messages::progress(None);
    let verdict = outcome.unwrap_or_else(|failure| {
        match failure {
            Failure::Library(error) => error.diagnostics().iter().for_each(report),
            other => say(other),
        }
        Verdict::BadInput
    });
    verdict as u8
}

fn run(command: Command) -> Result {
    match command {
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Analyze(arguments) => analyze::run(&arguments),
        Command::Paradigm(arguments) => paradigm::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Serve(arguments) => serve::run(&arguments),
        Command::Check(arguments) => verify::check(&arguments),
        Command::Test(arguments) => verify::test(&arguments),
        Command::Compile(arguments) => compile::compile(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Export(arguments) => compile::export(&arguments),
        Command::Import(source) => import::run(&source),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "wazn", &mut script);
            Destination::Stdout.write(|out| out.write_all(&script))?;
            Ok(Verdict::Success)
        }
    }
}
