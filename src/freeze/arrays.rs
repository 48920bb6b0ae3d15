//! From the machine of steps to the flat arrays of a compiled file.

use super::guides::Guides;
use super::stepped::Stepped;
use crate::automata::{Arc, Interner, Label, Outcome, Overflow, SliceInterner, State};
use crate::grammar::MOST_TAPES;
use crate::lookup::file::bits::{BitPlaces, Block, set_bit};
use crate::lookup::file::layout::{
    ArcOutput, Gate, INTO_ENDING, MOST_COUNTED, OUTPUT_BITS, STATE_HEAD, group_of, row_of,
};
use crate::lookup::file::numbers::{Records, bytes_of, put_number};
use crate::lookup::spelling::{Letter, Pointing, SILENT};
use crate::lookup::{Contexts, Emitted};

/// The sections that hold the machine itself.
#[derive(Default)]
pub struct GraphSections {
    pub arcs: Vec<u8>,
    pub states: Vec<u8>,
    pub guides: Vec<u8>,
    pub outputs: Vec<u8>,
    pub forms: Vec<u8>,
    pub tapes: Vec<u8>,
    pub stretches: Vec<u8>,
    /// This and the rest are for the [`FileHeader`](crate::lookup::machine::FileHeader).
    pub output_sets: u32,
    pub gates: Vec<Gate>,
    pub groups_after_in_endings: [u32; Letter::BITS as usize],
}

/// The outputs and their records, each stored once.
struct Outputs<'a> {
    form_tape: usize,
    places: &'a BitPlaces,
    all: Interner<ArcOutput>,
    forms: Interner<Vec<u8>>,
    tapes: Interner<Vec<u8>>,
    stretches: Interner<Vec<u8>>,
    sets: &'a mut Interner<Vec<Block>>,
}

impl Outputs<'_> {
    /// The number of the output that says `packed`.
    fn add(&mut self, packed: &[u32]) -> u32 {
        let mut form = Vec::new();
        let mut tapes = Vec::new();
        let mut values = self.places.empty_row();
        let mut open: [Vec<u8>; MOST_TAPES] = Default::default();
        for said in packed.iter().copied().map(Emitted::unpack) {
            match said {
                Emitted::Symbol { tape, symbol } if tape != self.form_tape => {
                    put_number(symbol.index(), &mut open[tape]);
                }
                Emitted::MorphemeEnd { tape, sublexicon } => {
                    self.put_stretch(tape, Some(sublexicon), &mut open[tape], &mut tapes);
                }
                _ => match self.places.of_said(said) {
                    Some(bit) => set_bit(&mut values, bit),
                    None => form.extend(said.pack().to_le_bytes()),
                },
            }
        }
        for (tape, symbols) in open.iter_mut().enumerate().filter(|(_, symbols)| !symbols.is_empty()) {
            self.put_stretch(tape, None, symbols, &mut tapes);
        }
        self.all.intern(ArcOutput {
            form: self.forms.intern(form),
            tapes: self.tapes.intern(tapes),
            values: self.sets.intern(values),
        })
    }

    /// Adds a [`TapeStretch`](crate::lookup::decoded::TapeStretch) to `record`, and empties `symbols`.
    fn put_stretch(&mut self, tape: usize, end: Option<usize>, symbols: &mut Vec<u8>, record: &mut Vec<u8>) {
        let mut stretch = Vec::new();
        put_number(tape, &mut stretch);
        put_number(end.map_or(0, |sublexicon| sublexicon + 1), &mut stretch);
        stretch.append(symbols);
        record.extend(self.stretches.intern(stretch).to_le_bytes());
    }
}

/// What the arcs into a state need to know of it.
#[derive(Clone, Copy)]
struct Outline {
    place: u32,
    groups: u32,
    ahead_of_silence: u32,
    viable: Contexts,
    /// No path from it has anything on the main tape.
    is_in_ending: bool,
}

impl Outline {
    fn ahead(self) -> u32 {
        self.groups & !group_of(SILENT) | self.ahead_of_silence
    }

    /// The words of an arc that leads here.
    fn arc_into(self, gate: u32, contexts: Contexts, output: u32) -> [u32; 4] {
        [gate << 16 | u32::from((contexts & self.viable).0), output, self.place, self.flagged_ahead()]
    }

    fn flagged_ahead(self) -> u32 {
        if self.is_in_ending { self.ahead() | INTO_ENDING } else { self.ahead() }
    }
}

impl Stepped {
    /// The sets of outputs and guides are added to `sets`, whose first must be the empty one.
    pub fn sections(
        &self,
        main_tape: usize,
        form_tape: usize,
        places: &BitPlaces,
        sets: &mut Interner<Vec<Block>>,
    ) -> Outcome<GraphSections> {
        let mut sections = GraphSections::default();
        let outputs = self.store_outputs(form_tape, places, sets, &mut sections);
        let mut gates = Interner::starting_with(Gate { row: 0, pointing: Pointing::default() });
        let mut gate_of_label = vec![None; self.steps.count()];
        let outlines = self.outlines(main_tape);
        sections.groups_after_in_endings = self.groups_after_in_endings(&outlines);
        let mut guides = Guides::new(self, main_tape, places, sets);
        let mut arcs = vec![outlines[0].arc_into(0, Contexts::ALL, 0)];
        let mut guide_words = vec![0];
        let mut states = Vec::new();
        // A third of the arcs are in runs that several states have.
        let mut runs = SliceInterner::default();
        let mut run_starts = Vec::new();
        let mut run = Vec::new();
        let mut row: Vec<Arc> = Vec::new();
        for (state, outline) in self.fsa.states().zip(&outlines) {
            row.clear();
            row.extend(self.fsa.arcs(state));
            row.sort_by_key(|arc| self.group(arc.label));
            states.extend([outline.groups, outline.ahead_of_silence]);
            for group in row.chunk_by(|a, b| self.group(a.label) == self.group(b.label)) {
                run.clear();
                run.extend(group.iter().flat_map(|arc| [arc.label.0, arc.target.0]));
                if let Some(&start) = run_starts.get(runs.intern(&run) as usize) {
                    states.push(start);
                    continue;
                }
                run_starts.push(arcs.len() as u32);
                states.push(arcs.len() as u32);
                for (passed, &arc) in group.iter().enumerate() {
                    let rest = (group.len() - passed).min(MOST_COUNTED) as u32;
                    let step = self.steps[arc.label];
                    let gate = *gate_of_label[arc.label].get_or_insert_with(|| {
                        gates.intern(Gate {
                            row: row_of(step.letter),
                            pointing: self.pointings[step.pointing],
                        })
                    });
                    arcs.push(outlines[arc.target].arc_into(
                        gate,
                        step.contexts,
                        rest << OUTPUT_BITS | outputs[step.output as usize],
                    ));
                    guide_words.push(guides.of(arc));
                }
            }
        }
        // Analysis reads the first group of a state before it asks whether there is one.
        states.push(0);
        if gates.count() > 1 << 16 || self.outputs.count() > 1 << OUTPUT_BITS {
            return Err(Overflow::Format);
        }
        Ok(GraphSections {
            arcs: bytes_of(arcs.as_flattened()),
            states: bytes_of(&states),
            guides: bytes_of(&guide_words),
            gates: gates.iter().copied().collect(),
            ..sections
        })
    }

    fn group(&self, label: Label) -> u32 {
        group_of(self.steps[label].letter)
    }

    /// Fills the sections of outputs and of their records, and gives the new number of each output.
    fn store_outputs(
        &self,
        form_tape: usize,
        places: &BitPlaces,
        sets: &mut Interner<Vec<Block>>,
        sections: &mut GraphSections,
    ) -> Vec<u32> {
        let mut outputs = Outputs {
            form_tape,
            places,
            all: Interner::default(),
            forms: Interner::default(),
            tapes: Interner::default(),
            stretches: Interner::default(),
            sets,
        };
        let numbers = (0..self.outputs.count() as u32).map(|old| outputs.add(&self.outputs[old])).collect();
        let words: Vec<u32> = outputs.all.iter().flat_map(|one| [one.form, one.tapes, one.values]).collect();
        sections.outputs = bytes_of(&words);
        sections.forms = Records::section(&outputs.forms.into_values());
        sections.tapes = Records::section(&outputs.tapes.into_values());
        sections.stretches = Records::section(&outputs.stretches.into_values());
        sections.output_sets = outputs.sets.count() as u32;
        numbers
    }

    fn outlines(&self, main_tape: usize) -> Vec<Outline> {
        let fsa = &self.fsa;
        let mut outlines = Vec::new();
        let mut place = 0;
        for (state, viable) in fsa.states().zip(self.viable_contexts(fsa)) {
            let groups = fsa.arcs(state).iter().fold(0, |all, arc| all | self.group(arc.label));
            // In a machine with cycles, it stays at that.
            let ahead_of_silence = if groups & group_of(SILENT) == 0 { 0 } else { !group_of(SILENT) };
            outlines.push(Outline {
                place,
                groups,
                ahead_of_silence,
                viable,
                is_in_ending: fsa.is_final(state),
            });
            place += STATE_HEAD as u32 + groups.count_ones();
        }
        let is_on_main_tape = |&packed: &u32| match Emitted::unpack(packed) {
            Emitted::Symbol { tape, .. } | Emitted::MorphemeEnd { tape, .. } => tape == main_tape,
            _ => false,
        };
        let writes_main_tape: Vec<bool> =
            self.steps.iter().map(|step| self.outputs[step.output].iter().any(is_on_main_tape)).collect();
        for state in fsa.leaves_first().unwrap_or_default() {
            let is_in_ending = |arc: &Arc| !writes_main_tape[arc.label] && outlines[arc.target].is_in_ending;
            outlines[state].is_in_ending = fsa.arcs(state).iter().all(is_in_ending);
            outlines[state].ahead_of_silence = self.ahead_of_silence(state, &outlines);
        }
        outlines
    }

    fn groups_after_in_endings(&self, outlines: &[Outline]) -> [u32; Letter::BITS as usize] {
        let mut groups = [0; Letter::BITS as usize];
        for (_, arc) in self.fsa.all_arcs().filter(|&(state, _)| outlines[state].is_in_ending) {
            let group = self.group(arc.label).trailing_zeros() as usize;
            groups[group] |= outlines[arc.target].flagged_ahead();
        }
        groups
    }

    fn ahead_of_silence(&self, state: State, outlines: &[Outline]) -> u32 {
        let silent = self.fsa.arcs(state).iter().filter(|arc| self.steps[arc.label].letter == SILENT);
        silent.fold(0, |all, arc| all | outlines[arc.target].ahead())
    }
}
