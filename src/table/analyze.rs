//! The table of the analyses of words or of running text.

use super::columns::Task;
use super::input::Origin;
use super::split::{Split, Splitter};
use super::stream::{Stream, Turn, Worker};
use super::{Format, Input, Summary, TableWriter};
use crate::api::Machine;
use crate::error::{Diagnostic, Result};
use crate::lookup::Answer;
use crate::rows::{Layout, PlaceColumn, TextPlace};
use crate::text::abridged;

impl TableWriter<'_> {
    /// Writes a row for each analysis of each word of `inputs`. It starts with the `word` as it was typed. A word
    /// without any gets one row, whose `form` is empty.
    pub fn analyze(mut self, machine: &Machine, inputs: Vec<Input>) -> Result<Summary> {
        if self.format == Format::Conllu {
            return self.write_conllu(machine, inputs);
        }
        let is_text = self.running_text;
        let task = if is_text { Task::RunningText(PlaceColumn::all(inputs.len())) } else { Task::Analysis };
        let job = AnalysisJob { machine, layout: self.layout(machine, task, &["word".into()])?, is_text };
        let mut splitter = Splitter::new(machine, is_text);
        let mut stream = Stream::new(&mut self, &job.layout.format);
        for Input(origin) in inputs {
            if stream.is_closed() {
                break;
            }
            if let Origin::Words(words) = &origin {
                let text = words.join(" ");
                let split = if is_text {
                    splitter.split(&text)
                } else {
                    Split { words: words.iter().map(|word| word.trim()).collect(), are_plain: false }
                };
                job.answer_all(split, &text, &mut TextPlace::default(), &mut stream)?;
                continue;
            }
            let mut input = origin.open(machine.options())?;
            let mut place = TextPlace::start_of(input.name());
            while !stream.is_closed()
                && let Some(run) = input.next_run(splitter.parts_at_spaces(), stream.notifier())?
            {
                job.answer_all(splitter.split(&run), &run, &mut place, &mut stream)?;
            }
        }
        stream.finish()
    }
}

struct AnalysisJob<'a> {
    machine: &'a Machine,
    layout: Layout,
    is_text: bool,
}

impl AnalysisJob<'_> {
    /// In running text, the words are parts of `text`, which starts at `place`.
    fn answer_all(&self, split: Split, text: &str, place: &mut TextPlace, stream: &mut Stream) -> Result<()> {
        let places = if self.is_text { place.pass(text, &split.words) } else { Vec::new() };
        stream.answer(&split.words, &|turn, worker| {
            if let Some(place) = places.get(turn.number) {
                worker.buffers.place.clone_from(place);
            }
            self.answer(turn, split.are_plain, worker);
        })
    }

    #[inline]
    fn answer(&self, Turn { group, at, .. }: Turn<&str>, is_plain: bool, worker: &mut Worker) {
        let word = group[at];
        let answer = self.machine.analyze_among(group, at, &mut worker.buffers).unwrap_or_else(|error| {
            let cause = error.cause();
            worker.warnings.push(Diagnostic::warning(cause.message()).with_remedy(cause.remedy));
            Answer::listed(self.machine.listed())
        });
        let found = &worker.buffers.found;
        if found.is_capped() {
            worker.warnings.push(Diagnostic::capped(&format!("`{}`", abridged(word)), found.count()));
        } else if self.is_text && found.count() == 0 {
            worker.unknown.push(abridged(word));
        }
        worker.count_miss();
        let buffers = &mut worker.buffers;
        self.machine.keep_best(answer, buffers);
        let start = buffers.text.len();
        let format = &self.layout.format;
        format.cell(0, &mut buffers.text, |text| {
            if is_plain { text.extend_from_slice(word.as_bytes()) } else { format.append(text, word) }
        });
        self.layout.complete(start, word, answer, buffers);
    }
}
