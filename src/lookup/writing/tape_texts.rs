//! The tapes of a result in the grammar's own script, put together from ready-made texts of its records.
//!
//! Writing symbol by symbol is left for very long words and other scripts.

use super::glyphs::{Glyph, Line};
use crate::grammar::Script;
use crate::lookup::Frozen;
use crate::lookup::results::paths::Path;

/// How far the morphemes of a tape have come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reached {
    Start,
    InMorpheme,
    AfterMorpheme,
}

impl Frozen {
    /// Appends one tape of `path` to `text`.
    pub fn write_tape(&self, path: Path, tape: usize, script: Script, text: &mut Vec<u8>) {
        if script == Script::Native {
            let mut line = Line::EMPTY;
            if tape == self.form_tape() {
                self.assemble_form(path, &mut line);
            } else {
                self.assemble_morphemes(path, tape, &mut line);
            }
            if line.append_to(text) {
                return;
            }
        }
        let mut symbols = Vec::new();
        self.spell(path, tape, &mut symbols);
        text.extend_from_slice(self.written(&symbols, tape, script).as_bytes());
    }

    pub fn form_text(&self, path: Path, script: Script) -> Vec<u8> {
        let mut text = Vec::new();
        self.write_tape(path, self.form_tape(), script, &mut text);
        text
    }

    /// Adds what some `outputs` have of the form.
    #[inline]
    pub fn extend_form(&self, outputs: &[u32], line: &mut Line) {
        let decoded = self.decoded();
        let glyph = |&output| decoded.forms.get(decoded.output(output).form as usize).unwrap_or(&Glyph::NONE);
        line.extend(outputs.iter().map(glyph));
    }

    #[inline]
    fn assemble_form(&self, path: Path, line: &mut Line) {
        self.extend_form(path.stem, line);
        if path.ending_form.is_none() {
            self.extend_form(path.ending, line);
        } else {
            line.extend([path.ending_form]);
        }
    }

    #[inline]
    fn assemble_morphemes(&self, path: Path, tape: usize, line: &mut Line) {
        let mut reached = Reached::Start;
        self.stretches_of(path.outputs()).filter(|stretch| stretch.tape == tape).for_each(|stretch| {
            if !stretch.symbols.is_empty() {
                if reached == Reached::AfterMorpheme {
                    line.extend([&Glyph::PLUS]);
                }
                line.extend([&stretch.glyph]);
                reached = Reached::InMorpheme;
            }
            if stretch.end.is_some() && reached == Reached::InMorpheme {
                reached = Reached::AfterMorpheme;
            }
        });
    }
}
