//! The tapes of a result in the grammar's own script, put together from ready-made texts of its records.
//!
//! Writing symbol by symbol is left for very long words and other scripts.

use super::Frozen;
use super::glyphs::{Glyph, Line};
use crate::grammar::Script;

impl Frozen {
    pub(super) fn form_text(&self, path: &[u32]) -> Vec<u8> {
        let mut line = Line::EMPTY;
        self.assemble_form(path, &mut line);
        match line.text() {
            Some(text) => text.to_vec(),
            None => self.write_symbols(path, self.form_tape(), Script::Native).into_bytes(),
        }
    }

    #[inline(never)]
    fn write_symbols(&self, path: &[u32], tape: usize, script: Script) -> String {
        let mut symbols = Vec::new();
        self.spell(path, tape, &mut symbols);
        self.written(&symbols, tape, script)
    }

    #[inline]
    fn assemble_form(&self, path: &[u32], line: &mut Line) {
        let decoded = self.decoded();
        line.clear();
        for &output in path {
            line.push(decoded.forms.get(decoded.output(output).form as usize).unwrap_or(&Glyph::NONE));
        }
    }
}

/// How far the morphemes of a tape have come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Start,
    InMorpheme,
    AfterMorpheme,
}

struct TapeText {
    line: Line,
    position: Position,
}

/// The tapes of one result.
#[derive(Default)]
pub struct TapeTexts {
    tapes: Vec<TapeText>,
}

impl TapeTexts {
    /// Makes the main tape and the form of `path` ready to be written.
    #[inline]
    pub fn assemble_own(&mut self, path: &[u32], machine: &Frozen) {
        self.make_room(machine);
        let decoded = machine.decoded();
        let Ok([main, form]) = self.tapes.get_disjoint_mut([machine.main_tape(), machine.form_tape()]) else {
            return;
        };
        main.line.clear();
        form.line.clear();
        for output in path.iter().map(|&number| decoded.output(number)) {
            main.line.push(decoded.mains.get(output.tapes.main as usize).unwrap_or(&Glyph::NONE));
            form.line.push(decoded.forms.get(output.form as usize).unwrap_or(&Glyph::NONE));
        }
    }

    #[inline]
    fn make_room(&mut self, machine: &Frozen) {
        let empty = || TapeText { line: Line::EMPTY, position: Position::Start };
        self.tapes.resize_with(machine.vocabulary().tapes.len(), empty);
    }

    /// The same for the other tapes.
    pub fn assemble_others(&mut self, path: &[u32], machine: &Frozen) {
        self.make_room(machine);
        for tape in &mut self.tapes {
            tape.line.clear();
            tape.position = Position::Start;
        }
        let decoded = machine.decoded();
        for &output in path {
            for stretch in decoded.stretches(decoded.output(output)) {
                let tape = &mut self.tapes[stretch.tape];
                if !stretch.symbols.is_empty() {
                    if tape.position == Position::AfterMorpheme {
                        tape.line.push(&Glyph::PLUS);
                    }
                    tape.line.push(&stretch.glyph);
                    tape.position = Position::InMorpheme;
                }
                if stretch.end.is_some() && tape.position == Position::InMorpheme {
                    tape.position = Position::AfterMorpheme;
                }
            }
        }
    }

    /// Appends a tape of the `path` that was last assembled.
    #[inline]
    pub fn write(&self, path: &[u32], tape: usize, machine: &Frozen, script: Script, text: &mut Vec<u8>) {
        if script != Script::Native || !self.tapes[tape].line.append_to(text) {
            text.extend_from_slice(machine.write_symbols(path, tape, script).as_bytes());
        }
    }
}
