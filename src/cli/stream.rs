//! Answering many inputs on several cores, in order and in bounded memory.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use wazn::internal::{Ahead, Found, Trails};

use super::Result;
use super::known_cells::KnownCells;
use super::messages::{Mistake, Mistakes, say};
use super::output::{Output, Shape};
use super::places::Place;
use super::templates::RowTemplates;

/// A worker takes this many inputs at a time, whose rows still fit the processor's cache.
const SHARE: usize = 32 * Trails::WORDS;
/// Each worker fills tables of its own, which takes a fifth of a second and tens of megabytes. So another joins
/// only after each such time that all have worked together, and they lose at most a tenth of their time by it.
const WORK_FOR_WORKER: Duration = Duration::from_secs(2);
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
    /// For generating the lemmas that no entry holds.
    pub lemmas: Found,
    pub ahead: Ahead,
    pub cells: KnownCells,
    /// Those of listed words, and those of guesses.
    pub templates: [RowTemplates; 2],
    pub notes: Vec<&'a [u8]>,
    /// The position of the present input among those that the stream was given together.
    pub input: usize,
    /// Its place in running text.
    pub place: Place,
    pub warnings: Vec<String>,
    /// The inputs that are wrong, and not merely unknown.
    pub errors: Vec<Mistake>,
    /// The inputs without a result, where they are wanted.
    pub misses: Vec<String>,
}

impl Sheet<'_> {
    /// Asks for the memory of the rows that were looked ahead at.
    pub fn prefetch_templates(&self) {
        let RowTemplates { of_skeletons, of_lexemes, .. } = &self.templates[0];
        for finding in self.ahead.findings() {
            of_skeletons.prefetch_place(finding.fingerprints.skeleton);
            of_lexemes.prefetch_place(finding.lexeme);
        }
        for finding in self.ahead.findings() {
            of_skeletons.prefetch(finding.fingerprints.skeleton);
            of_lexemes.prefetch(finding.lexeme);
        }
    }
}

pub struct Stream<'a> {
    sink: Sink,
    pub sheets: Vec<Sheet<'a>>,
    /// How many workers the user has asked for.
    threads: Option<u16>,
    /// The time of all workers so far.
    work: Duration,
}

/// Where the workers hand over, one after another.
struct Sink {
    output: Output,
    warnings: usize,
    mistakes: Mistakes,
    /// The share whose rows come next.
    turn: usize,
    failure: Option<io::Error>,
}

/// Lets the other workers through if its own has panicked.
struct Leaving<'a, 'b>(&'a Mutex<&'b mut Sink>, &'a Condvar);

impl Drop for Leaving<'_, '_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.lock().unwrap_or_else(PoisonError::into_inner).failure = Some(io::ErrorKind::Other.into());
            self.1.notify_all();
        }
    }
}

impl<'a> Stream<'a> {
    pub fn new(shape: &Shape, threads: Option<u16>) -> Self {
        let sink = Sink {
            output: Output::new(shape),
            warnings: 0,
            mistakes: Mistakes::default(),
            turn: 0,
            failure: None,
        };
        Self { sink, sheets: vec![Sheet::default()], threads, work: Duration::ZERO }
    }

    /// How many workers there should be by now.
    fn workers(&self) -> usize {
        let earned = 1 + self.work.div_duration_f64(WORK_FOR_WORKER) as usize;
        match self.threads {
            Some(threads) => threads.into(),
            None if earned <= self.sheets.len() => earned,
            None => earned.min(std::thread::available_parallelism().map_or(1, usize::from)),
        }
    }

    /// Answers `inputs` and writes the rows. `answer` gets a group of them, with each position in turn.
    pub fn answer<T: Sync>(
        &mut self,
        inputs: &[T],
        answer: &(impl Fn(&[T], usize, &mut Sheet<'a>) + Sync),
    ) -> io::Result<()> {
        let shares: Vec<&[T]> = inputs.chunks(SHARE).collect();
        let workers = self.workers().min(shares.len());
        self.sheets.resize_with(self.sheets.len().max(workers), Sheet::default);
        let started = Instant::now();
        self.sink.turn = 0;
        let (taken, sink, turned) = (AtomicUsize::new(0), Mutex::new(&mut self.sink), Condvar::new());
        // `None` once the output has failed or is closed.
        let hand_over = |share: usize, sheet: &mut Sheet, is_whole: bool| {
            let mut sink =
                turned.wait_while(sink.lock().ok()?, |sink| sink.turn != share && sink.takes_more()).ok()?;
            sink.failure = sink.failure.take().or_else(|| sink.take(sheet).err());
            sink.turn += usize::from(is_whole);
            turned.notify_all();
            sink.takes_more().then_some(())
        };
        let work = |sheet: &mut Sheet<'a>| -> Option<()> {
            let _leaving = Leaving(&sink, &turned);
            loop {
                let share = taken.fetch_add(1, Ordering::Relaxed);
                sheet.input = share.saturating_mul(SHARE);
                for group in shares.get(share)?.chunks(Trails::WORDS) {
                    for at in 0..group.len() {
                        answer(group, at, sheet);
                        sheet.input += 1;
                        if sheet.text.len() > MOST_TEXT {
                            hand_over(share, sheet, false)?;
                        }
                    }
                }
                hand_over(share, sheet, true)?;
            }
        };
        std::thread::scope(|scope| {
            let mut sheets = self.sheets.iter_mut().take(workers);
            let own = sheets.next();
            // Where no thread can be had, the others do its work.
            sheets.for_each(|sheet| drop(std::thread::Builder::new().spawn_scoped(scope, || work(sheet))));
            own.and_then(work);
        });
        self.work += started.elapsed() * workers as u32;
        self.sink.failure.take().map_or(Ok(()), Err)
    }

    /// Whether nobody reads the rows any more, so that the rest of the input can be left.
    pub fn is_closed(&self) -> bool {
        self.sink.output.is_closed()
    }

    pub fn finish(self) -> Result {
        let Sink { output, warnings, mistakes, .. } = self.sink;
        output.finish()?;
        if warnings > MOST_WARNINGS {
            say(format!("note: {} more warnings", warnings - MOST_WARNINGS));
        }
        Ok(mistakes.finish())
    }
}

impl Sink {
    fn takes_more(&self) -> bool {
        self.failure.is_none() && !self.output.is_closed()
    }

    fn take(&mut self, sheet: &mut Sheet) -> io::Result<()> {
        self.output.write(&sheet.text)?;
        sheet.text.clear();
        for warning in sheet.warnings.drain(..) {
            self.warnings += 1;
            if self.warnings <= MOST_WARNINGS {
                say(warning);
            }
        }
        sheet.errors.drain(..).for_each(|mistake| self.mistakes.add(mistake));
        Ok(())
    }
}
