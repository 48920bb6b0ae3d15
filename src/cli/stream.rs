//! Answering many inputs on all cores, in order and in bounded memory.

use std::io::{self, Read};
use std::path::Path;

use wazn::Options;
use wazn::internal::{Found, Lines};

use super::messages::say;
use super::output::{Output, Shape};
use super::{Failure, Result, Verdict};

/// Fewer inputs than this are not worth a thread.
const LEAST_SHARE: usize = 256;
/// The rows for more inputs would push the machine out of the processor's cache.
const MOST_SHARE: usize = 1500;
/// A worker hands its text over when it has this many bytes.
const MOST_TEXT: usize = 4 << 20;
/// Warnings about single inputs are only counted after this many.
const MOST_WARNINGS: usize = 20;

/// One worker's buffers, which share no cache line with another's.
#[derive(Default)]
#[repr(align(128))]
pub struct Sheet<'a> {
    pub text: Vec<u8>,
    pub found: Found,
    pub notes: Vec<(usize, &'a str)>,
    pub warnings: Vec<String>,
    /// Messages about inputs that are wrong, and not merely unknown.
    pub errors: Vec<String>,
    /// The inputs without a result, where they are wanted.
    pub misses: Vec<String>,
}

pub struct Stream<'a> {
    output: Output,
    pub sheets: Vec<Sheet<'a>>,
    warnings: usize,
    verdict: Verdict,
}

impl<'a> Stream<'a> {
    pub fn new(shape: &Shape) -> Self {
        Self {
            output: Output::new(shape),
            sheets: vec![Sheet::default()],
            warnings: 0,
            verdict: Verdict::Success,
        }
    }

    /// Answers `inputs` and writes the rows.
    pub fn answer<T: Sync>(
        &mut self,
        inputs: &[T],
        answer: &(impl Fn(&T, &mut Sheet<'a>) + Sync),
    ) -> io::Result<()> {
        if inputs.len() >= 2 * LEAST_SHARE && self.sheets.len() == 1 {
            self.sheets
                .resize_with(std::thread::available_parallelism().map_or(1, usize::from), Sheet::default);
        }
        let rounds = inputs.len().div_ceil(self.sheets.len() * MOST_SHARE).max(1);
        inputs
            .chunks(inputs.len().div_ceil(rounds).max(1))
            .try_for_each(|round| self.answer_round(round, answer))
    }

    fn answer_round<T: Sync>(
        &mut self,
        inputs: &[T],
        answer: &(impl Fn(&T, &mut Sheet<'a>) + Sync),
    ) -> io::Result<()> {
        let fill = |share: &[T], sheet: &mut Sheet<'a>| {
            share
                .iter()
                .take_while(|input| (sheet.text.len() < MOST_TEXT).then(|| answer(input, sheet)).is_some())
                .count()
        };
        let shares: Vec<&[T]> =
            inputs.chunks(inputs.len().div_ceil(self.sheets.len()).max(LEAST_SHARE)).collect();
        // A share for which no thread can be had is done below, like the rest of one that is too long.
        let done: Vec<usize> = std::thread::scope(|scope| {
            let mut work = shares.iter().zip(&mut self.sheets);
            let own = work.next();
            let others: Vec<_> = work
                .map(|(share, sheet)| std::thread::Builder::new().spawn_scoped(scope, || fill(share, sheet)))
                .collect();
            let own = own.map(|(share, sheet)| fill(share, sheet));
            let join = |worker: std::thread::ScopedJoinHandle<usize>| {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            };
            own.into_iter().chain(others.into_iter().map(|worker| worker.map_or(0, join))).collect()
        });
        for (at, (share, mut done)) in shares.into_iter().zip(done).enumerate() {
            self.hand_over(at)?;
            while done < share.len() {
                done += fill(&share[done..], &mut self.sheets[at]);
                self.hand_over(at)?;
            }
        }
        Ok(())
    }

    fn hand_over(&mut self, at: usize) -> io::Result<()> {
        let sheet = &mut self.sheets[at];
        self.output.write(&sheet.text)?;
        sheet.text.clear();
        for warning in sheet.warnings.drain(..) {
            self.warnings += 1;
            if self.warnings <= MOST_WARNINGS {
                say(warning);
            }
        }
        for error in sheet.errors.drain(..) {
            self.verdict = Verdict::BadInput;
            say(error);
        }
        Ok(())
    }

    pub fn finish(self) -> Result {
        self.output.finish()?;
        if self.warnings > MOST_WARNINGS {
            say(format!("note: {} more warnings", self.warnings - MOST_WARNINGS));
        }
        Ok(self.verdict)
    }
}

/// A file or standard input, read as it arrives.
pub struct Input {
    lines: Lines<Box<dyn Read>>,
    pub name: String,
}

impl Input {
    pub fn open(path: &Path, options: &Options) -> Result<Self> {
        let is_standard = path == Path::new("-");
        let name = if is_standard { "standard input".into() } else { path.display().to_string() };
        let reader: Box<dyn Read> = match is_standard {
            true => Box::new(io::stdin()),
            false => Box::new(
                std::fs::File::open(path)
                    .map_err(|cause| Failure::Input(format!("cannot read {name}: {cause}")))?,
            ),
        };
        Ok(Self { lines: Lines::new(reader, &name, options.encoding), name })
    }

    /// The next whole lines, or with `at_spaces` whole words.
    pub fn next_run(&mut self, at_spaces: bool) -> Result<Option<String>> {
        let run = self
            .lines
            .next_run(at_spaces)
            .map_err(|cause| Failure::Input(format!("cannot read {}: {cause}", self.name)))?;
        self.lines.notes.drain(..).for_each(say);
        Ok(run)
    }
}
