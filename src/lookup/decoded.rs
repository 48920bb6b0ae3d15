//! The outputs of a machine, made ready for use when the first word is looked up.

use prefetch_index::prefetch_index;

use super::Frozen;
use super::analysis::repeated_marks::MarkUse;
use super::containers::extent::Extent;
use super::file::envelope::Section;
use super::file::fingerprints::Digits;
use super::file::numbers::{Cursor, U32s};
use super::results::values::ValuesSummary;
use super::writing::glyphs::Glyph;
use crate::automata::{Label, SliceInterner};
use crate::grammar::{NOTHING, Symbol};

/// Some symbols of one tape. The record of an output for the tapes is a list of these.
pub struct TapeStretch {
    pub glyph: Glyph,
    pub tape: usize,
    pub symbols: Box<[Symbol]>,
    /// The sublexicon of the morpheme that ends after them, if one does.
    pub end: Option<usize>,
}

/// What a stretch adds to the fingerprint of its morpheme. Only the tapes of listed sublexica have these.
#[derive(Clone, Copy)]
pub struct KeyPart {
    pub digits: Digits,
    pub tape: u8,
    pub listed_end: Option<ListedEnd>,
}

/// The end of a morpheme whose sublexicon has entries in the table. Those on all its tapes come together,
/// by rising tape.
#[derive(Clone, Copy)]
pub struct ListedEnd {
    pub sublexicon: u16,
    /// The first tape of the sublexicon. No other in the same slot has it.
    pub owner: u8,
    pub is_first: bool,
}

/// Two of these fill a line of the processor's cache.
#[derive(Clone, Default)]
#[repr(align(32))]
pub struct DecodedOutput {
    /// The fingerprint of its values and spelling rules.
    pub values: u64,
    /// That of its values, or a little more.
    pub weight: f32,
    /// The number of its record for the form.
    pub form: u32,
    /// The number of what it has on the main tape, or 0 for nothing.
    pub main_tape: u32,
    /// The same for the others.
    pub other_tapes: u32,
    /// Where its part of [`Decoded::key_parts`] starts, and how long that is.
    first_key_part: u32,
    key_part_count: u16,
    /// See [`MarkUse::may_repeat`].
    pub may_repeat: bool,
    /// Its part of the form may differ from what is typed for it with all points.
    pub may_differ: bool,
}

#[derive(Clone, Copy, Default)]
struct TapesRecord {
    /// As in [`DecodedOutput`].
    main_tape: u32,
    other_tapes: u32,
    /// In [`Decoded::stretch_numbers`].
    stretches: Extent,
    /// In [`Decoded::key_parts`].
    key_parts: Extent,
}

#[derive(Default)]
pub struct Decoded {
    outputs: Vec<DecodedOutput>,
    /// Stands for an output that the file lacks.
    empty: DecodedOutput,
    /// For each output, its part of `stretch_numbers`.
    stretches_of_outputs: Vec<Extent>,
    stretches: Vec<TapeStretch>,
    stretch_numbers: Vec<u32>,
    key_parts: Vec<KeyPart>,
    /// The text of each record for the form.
    pub forms: Vec<Glyph>,
    /// The symbols of each.
    form_symbols: Vec<Box<[Symbol]>>,
    /// What each does with marks.
    pub mark_uses: Vec<MarkUse>,
}

impl Decoded {
    pub fn new(machine: &Frozen) -> Self {
        let form_symbols: Vec<Box<[Symbol]>> = (0..machine.records(Section::Forms).count())
            .map(|record| machine.form_symbols(record).collect())
            .collect();
        let form = |symbols| Glyph::of(&machine.vocabulary().write_on(symbols, machine.form_tape()));
        let stored = machine.records(Section::Stretches);
        let mut decoded = Self {
            stretches: (0..stored.count()).map_while(|at| stretch(stored.get(at), machine)).collect(),
            forms: form_symbols.iter().map(|symbols| form(symbols)).collect(),
            mark_uses: machine.mark_uses_of_records(),
            ..Self::default()
        };
        let records = decoded.read_tapes(machine);
        let values = summaries_of_values(machine);
        let differing: Vec<bool> = (0..)
            .zip(&form_symbols)
            .map(|(record, symbols)| is_typed_otherwise(record, symbols, machine))
            .collect();
        let graph = machine.graph();
        let tapes_of = |number| records.get(graph.output(number).tapes as usize).copied().unwrap_or_default();
        let output = |number| {
            let stored = graph.output(number);
            let of_values = values.get(stored.values as usize).copied().unwrap_or_default();
            let marks = decoded.mark_uses.get(stored.form as usize).copied().unwrap_or_default();
            let tapes = tapes_of(number);
            DecodedOutput {
                may_repeat: marks.may_repeat(machine.header.repeated_marks),
                may_differ: differing.get(stored.form as usize) != Some(&false),
                values: of_values.fingerprint,
                weight: of_values.weight,
                form: stored.form,
                first_key_part: tapes.key_parts.start,
                key_part_count: tapes.key_parts.range().len() as u16,
                main_tape: tapes.main_tape,
                other_tapes: tapes.other_tapes,
            }
        };
        Self {
            outputs: (0..graph.output_count()).map(output).collect(),
            stretches_of_outputs: (0..graph.output_count())
                .map(|number| tapes_of(number).stretches)
                .collect(),
            form_symbols,
            ..decoded
        }
    }

    fn read_tapes(&mut self, machine: &Frozen) -> Vec<TapesRecord> {
        let key_parts: Vec<Option<KeyPart>> =
            self.stretches.iter().map(|one| key_part(one, machine)).collect();
        let section = machine.records(Section::Tapes);
        let mut mains = SliceInterner::starting_with(&[]);
        let shows_ends = machine.vocabulary().tapes[machine.main_tape()].has_several_morphemes;
        let mut others = SliceInterner::starting_with(&[]);
        let mut main = Vec::new();
        let mut other = Vec::new();
        let record = |number| {
            main.clear();
            other.clear();
            let first_stretch = self.stretch_numbers.len();
            let first_part = self.key_parts.len();
            // A damaged file may have records that overlap, and would then take any amount of memory.
            for stretch in U32s::of(section.get(number)).iter().take(section.0.len() - first_stretch) {
                let Some(part) = key_parts.get(stretch as usize) else { continue };
                self.stretch_numbers.push(stretch);
                self.key_parts.extend(part);
                let own = &self.stretches[stretch as usize];
                if own.tape != machine.main_tape() {
                    other.push(stretch);
                    continue;
                }
                main.extend(&own.symbols);
                if shows_ends && own.end.is_some() {
                    main.push(NOTHING);
                }
            }
            TapesRecord {
                main_tape: mains.intern(&main),
                other_tapes: others.intern(&other),
                stretches: Extent::since(first_stretch, &self.stretch_numbers),
                key_parts: Extent::since(first_part, &self.key_parts),
            }
        };
        (0..section.count()).map(record).collect()
    }

    #[inline]
    pub fn output(&self, number: u32) -> &DecodedOutput {
        self.outputs.get(number as usize).unwrap_or(&self.empty)
    }

    /// What the output with this `number` adds to the form.
    #[inline]
    pub fn form_symbols(&self, number: u32) -> &[Symbol] {
        self.form_symbols.get(self.output(number).form as usize).map_or(&[], |symbols| symbols)
    }

    /// Asks for the memory of an output that will soon be needed.
    #[inline]
    pub fn prefetch(&self, number: u32) {
        prefetch_index(&self.outputs, number as usize);
    }

    /// The same for its key parts, once that has come.
    #[inline]
    pub fn prefetch_key_parts(&self, number: u32) {
        prefetch_index(&self.key_parts, self.output(number).first_key_part as usize);
    }

    /// What the output with this `number` has on all tapes but the form's.
    #[inline]
    pub fn stretches(&self, number: u32) -> impl Iterator<Item = &TapeStretch> {
        let numbers = self.stretches_of_outputs.get(number as usize).copied().unwrap_or_default();
        numbers.of(&self.stretch_numbers).iter().map(|&stretch| &self.stretches[stretch as usize])
    }

    #[inline]
    pub fn key_parts(&self, output: &DecodedOutput) -> &[KeyPart] {
        &self.key_parts[output.first_key_part as usize..][..output.key_part_count.into()]
    }
}

/// Whether the `record` for the form, which has these `symbols`, is not typed just as it is written.
fn is_typed_otherwise(record: u32, symbols: &[Symbol], machine: &Frozen) -> bool {
    let vocabulary = machine.vocabulary();
    let is_unread = |&symbol: &Symbol| vocabulary.symbols.declared(symbol).is_none_or(|one| one.is_unread);
    vocabulary.tapes[machine.form_tape()].is_transliterated
        || symbols.iter().any(is_unread)
        || machine.typed_symbols(record).ne(symbols.iter().copied())
}

/// One for each set that an output has.
fn summaries_of_values(machine: &Frozen) -> Vec<ValuesSummary> {
    let sets = machine.sets();
    let meanings = machine.meanings();
    (0..machine.header.output_sets.min(sets.count())).map(|set| meanings.summary(sets.get(set))).collect()
}

/// `None` if the record is unsound.
fn stretch(record: &[u8], machine: &Frozen) -> Option<TapeStretch> {
    let vocabulary = machine.vocabulary();
    let mut numbers = Cursor(record);
    let tape = numbers.next()? as usize;
    let end = (numbers.next()? as usize).checked_sub(1);
    if tape >= vocabulary.tapes.len() {
        return None;
    }
    let symbols: Box<[Symbol]> = numbers.map(Label).collect();
    Some(TapeStretch { glyph: Glyph::of(&vocabulary.write_on(&symbols, tape)), tape, symbols, end })
}

fn key_part(stretch: &TapeStretch, machine: &Frozen) -> Option<KeyPart> {
    let listed = &machine.header.listed_sublexica;
    let tapes_of = |sublexicon: usize| &machine.vocabulary().sublexica[sublexicon].tapes;
    if !listed.iter().any(|&sublexicon| tapes_of(sublexicon).contains(&stretch.tape)) {
        return None;
    }
    let part = KeyPart { digits: Digits::of(&stretch.symbols), tape: stretch.tape as u8, listed_end: None };
    Some(match stretch.end {
        None => part,
        Some(sublexicon) if listed.contains(&sublexicon) => {
            let tapes = tapes_of(sublexicon);
            let is_first = tapes.iter().all(|&other| other >= stretch.tape);
            let end = ListedEnd { sublexicon: sublexicon as u16, owner: tapes[0] as u8, is_first };
            KeyPart { listed_end: Some(end), ..part }
        }
        Some(_) => KeyPart { digits: Digits::RESTART, ..part },
    })
}
