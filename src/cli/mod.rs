//! Arguments, reading and printing. Nothing here knows linguistics.

mod analyze;
mod arguments;
mod batch;
mod compare;
mod compile;
mod conllu;
mod coverage;
mod destination;
mod explain;
mod generate;
mod import;
mod input;
mod known_cells;
mod messages;
mod output;
mod paradigm;
mod places;
mod rows;
mod source;
mod split;
mod stream;
mod templates;
mod terms;
mod verify;

use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::{Arguments, Command};
use destination::Destination;
use messages::say;

/// How a command ended, if it could be carried out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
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

pub fn main() -> ExitCode {
    let outcome = run(Arguments::parse().command);
    messages::progress(None);
    ExitCode::from(match outcome {
        Ok(verdict) => verdict,
        Err(failure) => {
            say(failure);
            Verdict::BadInput
        }
    } as u8)
}

fn run(command: Command) -> Result {
    match command {
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Analyze(arguments) => analyze::run(&arguments),
        Command::Paradigm(arguments) => paradigm::run(&arguments),
        Command::Explain(arguments) => explain::run(&arguments),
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
