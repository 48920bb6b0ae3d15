//! The tapes of a result in the grammar's own script, put together from ready-made texts of its records.
//!
//! Writing symbol by symbol is left for very long words and other scripts.

use super::Frozen;
use super::glyphs::{Glyph, Line};
use super::paths::Path;
use crate::grammar::Script;

impl Frozen {
    pub(super) fn form_text(&self, path: Path) -> Vec<u8> {
        let mut line = Line::EMPTY;
        self.extend_form(path.stem, &mut line);
        self.end_form(path, &mut line);
        match line.text() {
            Some(text) => text.to_vec(),
            None => self.write_symbols(path, self.form_tape(), Script::Native).into_bytes(),
        }
    }

    #[inline(never)]
    fn write_symbols(&self, path: Path, tape: usize, script: Script) -> String {
        let mut symbols = Vec::new();
        self.spell(path, tape, &mut symbols);
        self.written(&symbols, tape, script)
    }

    #[inline]
    pub(super) fn extend_form(&self, outputs: &[u32], line: &mut Line) {
        let decoded = self.decoded();
        let glyph = |&output| decoded.forms.get(decoded.output(output).form as usize).unwrap_or(&Glyph::NONE);
        line.extend(outputs.iter().map(glyph));
    }

    /// Adds the form of the ending of `path`.
    #[inline]
    fn end_form(&self, path: Path, line: &mut Line) {
        if path.ending_form.is_none() {
            self.extend_form(path.ending, line);
        } else {
            line.extend([path.ending_form]);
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
    stem: StemTexts,
    form: Line,
}

/// The texts of a path up to its ending. The next result mostly has the same.
#[derive(Default)]
struct StemTexts {
    /// The serial number of its machine.
    machine: u32,
    outputs: Vec<u32>,
    main: Line,
    form: Line,
}

impl TapeTexts {
    /// Makes the main tape and the form of `path` ready to be written.
    #[inline]
    pub fn assemble_own(&mut self, path: Path, machine: &Frozen) {
        let decoded = machine.decoded();
        let outputs = path.stem;
        let stem = &mut self.stem;
        if stem.machine != machine.serial || !stem.outputs.iter().eq(outputs) {
            stem.machine = machine.serial;
            stem.outputs.clear();
            stem.outputs.extend_from_slice(outputs);
            stem.main.clear();
            stem.form.clear();
            let glyph = |&output| {
                decoded.mains.get(decoded.output(output).tapes.main as usize).unwrap_or(&Glyph::NONE)
            };
            stem.main.extend(outputs.iter().map(glyph));
            machine.extend_form(outputs, &mut stem.form);
        }
        self.form.clone_from(&stem.form);
        machine.end_form(path, &mut self.form);
    }

    /// The same for the other tapes.
    pub fn assemble_others(&mut self, path: Path, machine: &Frozen) {
        let empty = || TapeText { line: Line::EMPTY, position: Position::Start };
        self.tapes.resize_with(machine.vocabulary().tapes.len(), empty);
        for tape in &mut self.tapes {
            tape.line.clear();
            tape.position = Position::Start;
        }
        let decoded = machine.decoded();
        for output in path.outputs() {
            for stretch in decoded.stretches(decoded.output(output)) {
                let tape = &mut self.tapes[stretch.tape];
                if !stretch.symbols.is_empty() {
                    if tape.position == Position::AfterMorpheme {
                        tape.line.extend([&Glyph::PLUS]);
                    }
                    tape.line.extend([&stretch.glyph]);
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
    pub fn write(&mut self, path: Path, tape: usize, machine: &Frozen, script: Script, text: &mut Vec<u8>) {
        let line = if tape == machine.form_tape() {
            &mut self.form
        } else if tape == machine.main_tape() {
            &mut self.stem.main
        } else {
            &mut self.tapes[tape].line
        };
        if script != Script::Native || !line.append_to(text) {
            text.extend_from_slice(machine.write_symbols(path, tape, script).as_bytes());
        }
    }
}
