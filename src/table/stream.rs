//! Answering many inputs on several cores, in order and in bounded memory.
//!
//! The work goes in rounds. Each worker answers one share of the inputs, and then the rows of all are written.

use std::ops::Range;
use std::time::{Duration, Instant};

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use super::coverage::UnknownWords;
use super::known_cells::KnownCells;
use super::notices::{Mistake, Notifier, Tally};
use super::output::Output;
use super::{Summary, TableWriter};
use crate::error::{Diagnostic, Result};
use crate::lookup::PathFinder;
use crate::rows::{RowBuffers, RowFormat};

/// A lone worker takes this many inputs at a time, whose rows still fit the processor's cache.
const SMALL_SHARE: usize = 32 * PathFinder::WORDS;
/// Several take up to this many each, so that they seldom wait for each other.
const LARGE_SHARE: usize = 256 * PathFinder::WORDS;
/// Each worker fills tables of its own, which takes a fifth of a second and tens of megabytes. So another joins
/// only after each such time that all have worked together, and they lose at most a tenth of their time by it.
const WORK_FOR_WORKER: Duration = Duration::from_secs(2);
/// A worker pauses until its text is written when that has this many bytes.
const MOST_TEXT: usize = 4 << 20;

/// Its buffers share no cache line with another's.
#[derive(Default)]
#[repr(align(128))]
pub struct Worker {
    pub buffers: RowBuffers,
    pub cells: KnownCells,
    pub warnings: Vec<Diagnostic>,
    /// The inputs that are wrong, and not merely unknown.
    pub mistakes: Vec<Mistake>,
    /// The words of running text that have no result.
    pub unknown: Vec<String>,
    misses: usize,
    /// The numbers of the inputs that it has still to answer.
    share: Range<usize>,
}

/// One input, with those that are looked up together with it.
pub struct Turn<'a, T> {
    pub group: &'a [T],
    /// Its position in the group, and among all that the stream was given together.
    pub at: usize,
    pub number: usize,
}

impl Worker {
    fn work<T>(&mut self, inputs: &[T], answer: &impl Fn(Turn<T>, &mut Self)) {
        while self.buffers.text.len() <= MOST_TEXT
            && let Some(number) = self.share.next()
        {
            let at = number % PathFinder::WORDS;
            let rest = &inputs[number - at..];
            answer(Turn { group: &rest[..rest.len().min(PathFinder::WORDS)], at, number }, self);
        }
    }

    /// Counts the present input as a miss if it has no result.
    #[inline]
    pub fn count_miss(&mut self) {
        self.misses += usize::from(self.buffers.found.count() == 0);
    }
}

pub struct Stream<'a, 'n> {
    sink: Sink<'a, 'n>,
    workers: Vec<Worker>,
    /// The threads of all workers but the first, which runs on the caller's.
    pool: Option<ThreadPool>,
    /// How many workers the caller has asked for.
    threads: Option<usize>,
    /// The time of all workers so far.
    work: Duration,
}

/// Where the workers hand over, one after another.
struct Sink<'a, 'n> {
    output: Output<'a>,
    notifier: &'a Notifier<'n>,
    tally: Tally,
    unknown: UnknownWords,
    summary: Summary,
}

impl<'a, 'n> Stream<'a, 'n> {
    pub fn new(writer: &'a mut TableWriter<'n>, format: &RowFormat) -> Self {
        let sink = Sink {
            output: Output::new(&mut *writer.out, format, writer.for_terminal),
            notifier: &writer.notifier,
            tally: Tally::default(),
            unknown: UnknownWords::default(),
            summary: Summary::default(),
        };
        Self {
            sink,
            workers: vec![Worker::default()],
            pool: None,
            threads: writer.threads,
            work: Duration::ZERO,
        }
    }

    pub fn notifier(&self) -> &'a Notifier<'n> {
        self.sink.notifier
    }

    /// Adds the workers that there should be by now, as far as so many `inputs` keep them busy.
    fn hire(&mut self, inputs: usize) {
        let earned = 1 + self.work.div_duration_f64(WORK_FOR_WORKER) as usize;
        let wanted = match self.threads {
            Some(threads) => threads,
            None if earned <= self.workers.len() => return,
            None => earned.min(std::thread::available_parallelism().map_or(1, usize::from)),
        };
        let wanted = wanted.min(inputs.div_ceil(SMALL_SHARE));
        // Where no thread can be had, the others do its work.
        if wanted > self.workers.len()
            && let Ok(pool) = ThreadPoolBuilder::new().num_threads(wanted - 1).build()
        {
            self.pool = Some(pool);
            self.workers.resize_with(wanted, Worker::default);
        }
    }

    /// Answers `inputs` and writes the rows.
    pub fn answer<T: Sync>(
        &mut self,
        inputs: &[T],
        answer: &(impl Fn(Turn<T>, &mut Worker) + Sync),
    ) -> Result<()> {
        self.hire(inputs.len());
        let started = Instant::now();
        let mut next = 0;
        while next < inputs.len() && !self.is_closed() {
            let even = (inputs.len() - next).div_ceil(self.workers.len()).next_multiple_of(PathFinder::WORDS);
            let size = if self.pool.is_some() { even.clamp(SMALL_SHARE, LARGE_SHARE) } else { SMALL_SHARE };
            for worker in &mut self.workers {
                worker.share = next..inputs.len().min(next + size);
                next = worker.share.end;
            }
            self.work_side_by_side(inputs, answer);
            for worker in &mut self.workers {
                self.sink.take(worker)?;
                while !worker.share.is_empty() && !self.sink.output.pipe.is_closed {
                    worker.work(inputs, answer);
                    self.sink.take(worker)?;
                }
            }
        }
        self.work += started.elapsed() * self.workers.len() as u32;
        self.sink.summary.inputs += next;
        Ok(())
    }

    fn work_side_by_side<T: Sync>(&mut self, inputs: &[T], answer: &(impl Fn(Turn<T>, &mut Worker) + Sync)) {
        let (Some(pool), [first, others @ ..]) = (&self.pool, &mut self.workers[..]) else { return };
        pool.in_place_scope(|scope| {
            for worker in others.iter_mut().filter(|worker| !worker.share.is_empty()) {
                scope.spawn(|_| worker.work(inputs, answer));
            }
            first.work(inputs, answer);
        });
    }

    /// Whether nobody reads the rows any more, so that the rest of the input can be left.
    pub fn is_closed(&self) -> bool {
        self.sink.output.pipe.is_closed
    }

    pub fn finish(self) -> Result<Summary> {
        let is_cut_short = self.is_closed();
        let Sink { output, notifier, tally, unknown, summary } = self.sink;
        output.finish()?;
        Ok(Summary {
            mistakes: tally.finish(notifier),
            commonest_unknown: unknown.commonest(),
            is_cut_short,
            ..summary
        })
    }
}

impl Sink<'_, '_> {
    fn take(&mut self, worker: &mut Worker) -> Result<()> {
        self.output.write(&worker.buffers.text)?;
        worker.buffers.text.clear();
        worker.warnings.drain(..).for_each(|warning| self.tally.warning(warning, self.notifier));
        worker.mistakes.drain(..).for_each(|mistake| self.tally.mistake(mistake, self.notifier));
        self.unknown.add(worker.unknown.drain(..));
        self.summary.misses += std::mem::take(&mut worker.misses);
        Ok(())
    }
}
