//! Running text to CoNLL-U, as it arrives.

use super::conllu_sentences::ConlluWriter;
use super::coverage::UnknownWords;
use super::output::Pipe;
use super::{Input, Summary, TableWriter};
use crate::api::Machine;
use crate::error::{Error, ErrorKind, Result};
use crate::text::abridged;

impl TableWriter<'_> {
    pub(super) fn write_conllu(mut self, machine: &Machine, inputs: Vec<Input>) -> Result<Summary> {
        if machine.listed().vocabulary().conllu.is_empty() {
            return Err(Error::new(ErrorKind::Query, "this grammar has no `conllu` statement"));
        }
        let mut writer = ConlluWriter::new(machine);
        writer.has_notes = self.notes;
        writer.has_unimorph = self.unimorph;
        let mut pipe = Pipe { out: &mut *self.out, is_closed: false };
        let mut summary = Summary::default();
        let mut unknown = UnknownWords::default();
        for Input(origin) in inputs {
            let mut input = origin.open(machine.options())?;
            while let Some(lines) = input.next_run(false, &self.notifier)? {
                let sentences = writer.sentences(&lines)?;
                summary.inputs += sentences.words;
                summary.misses += sentences.unknown.len();
                unknown.add(sentences.unknown.into_iter().map(abridged));
                pipe.send(sentences.text.as_bytes())?;
                if pipe.is_closed {
                    return Ok(Summary { is_cut_short: true, ..summary });
                }
            }
        }
        Ok(Summary { commonest_unknown: unknown.commonest(), ..summary })
    }
}
