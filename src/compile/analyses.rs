//! What the labels of the partition machine say of a word, its form aside.

use rustc_hash::FxHashMap;

use crate::automata::{Label, SliceInterner};
use crate::grammar::{NOTHING, Symbol, Value};
use crate::lexicon::{Boundary, Walker};

/// Features are numbered from here among the fields, after the tapes.
const FIRST_FEATURE: u32 = 16;
const MORPHEME_END: u32 = 0xFFFF;
const SLOT: u32 = 0xFFFE;
/// Holding the morphemes of a tape with more entries would cost too many states.
const MOST_HELD: usize = 300;

/// One thing that a path says of its word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emitted {
    /// [`NOTHING`] is the start of a morpheme, on a tape that can have several.
    Symbol {
        tape: usize,
        symbol: Symbol,
    },
    Value {
        feature: usize,
        value: Value,
    },
    /// These two are for [`Purpose::Check`], and no compiled file has them.
    MorphemeEnd,
    Slot(usize),
}

impl Emitted {
    /// The field in the high half, and its value in the low one.
    pub fn pack(self) -> u32 {
        match self {
            Self::Symbol { tape, symbol } => (tape as u32) << 16 | symbol,
            Self::Value { feature, value } => (FIRST_FEATURE + feature as u32) << 16 | u32::from(value),
            Self::MorphemeEnd => MORPHEME_END << 16,
            Self::Slot(slot) => SLOT << 16 | slot as u32,
        }
    }

    pub fn symbol(self) -> Option<Symbol> {
        if let Self::Symbol { symbol, .. } = self { Some(symbol) } else { None }
    }

    /// Whether two packed words speak of the same tape or feature.
    pub fn share_field(a: &u32, b: &u32) -> bool {
        a >> 16 == b >> 16
    }

    #[inline]
    pub fn unpack(packed: u32) -> Self {
        match packed >> 16 {
            MORPHEME_END => Self::MorphemeEnd,
            SLOT => Self::Slot(packed as usize & 0xFFFF),
            tape @ ..FIRST_FEATURE => Self::Symbol { tape: tape as usize, symbol: packed & 0xFFFF },
            field => Self::Value { feature: (field - FIRST_FEATURE) as usize, value: packed as Value & 127 },
        }
    }
}

/// What the machine of all words is built for, which decides how its morphemes are told apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The start of a morpheme is marked on a tape that can have several.
    LookUp,
    /// Every morpheme is said whole, but for those of the main tape.
    Export,
    /// The same, and each has its slot before it and its end after it.
    Check,
}

pub struct Analyses<'a> {
    walker: &'a Walker<'a>,
    purpose: Purpose,
    /// The tapes whose symbols are held until their morpheme ends.
    held_tapes: Vec<usize>,
    /// Strings of packed [`Emitted`]. Number 0 is empty.
    pub strings: SliceInterner,
    steps: FxHashMap<(u32, Label), (u32, u32)>,
}

impl<'a> Analyses<'a> {
    pub fn new(walker: &'a Walker<'a>, purpose: Purpose) -> Self {
        let (grammar, strings) = (walker.grammar, SliceInterner::starting_with(&[]));
        let is_small = |&tape: &usize| {
            grammar.lexicon.as_ref().is_some_and(|lexicon| {
                let entries: usize = lexicon
                    .sublexica
                    .iter()
                    .filter(|one| one.tape == tape)
                    .map(|one| one.entries.len())
                    .sum();
                tape != grammar.main_tape() && (purpose != Purpose::LookUp || entries <= MOST_HELD)
            })
        };
        let held_tapes = grammar.vocabulary.lexical_tapes().into_iter().filter(is_small).collect();
        Self { walker, purpose, held_tapes, strings, steps: FxHashMap::default() }
    }

    /// What `label` says after the symbols in `held`, and what is held then.
    pub fn step(&mut self, held: u32, label: Label) -> (u32, u32) {
        if let Some(&known) = self.steps.get(&(held, label)) {
            return known;
        }
        let (grammar, mut kept, mut said) = (self.walker.grammar, self.strings[held].to_vec(), Vec::new());
        if let Some(boundary) = self.walker.boundary(label) {
            said.extend(
                boundary.values.iter().map(|&(feature, value)| Emitted::Value { feature, value }.pack()),
            );
            said.append(&mut kept);
            said.extend(self.joint(boundary).into_iter().map(Emitted::pack));
        } else {
            for tape in grammar.vocabulary.named_tapes() {
                let symbols = grammar.as_listed(&self.walker.pieces.strings(label)[tape]);
                let list = if self.held_tapes.contains(&tape) { &mut kept } else { &mut said };
                list.extend(symbols.into_iter().map(|symbol| Emitted::Symbol { tape, symbol }.pack()));
            }
            kept.sort_by_key(|packed| packed >> 16);
        }
        let step = (self.strings.intern(&said), self.strings.intern(&kept));
        self.steps.insert((held, label), step);
        step
    }

    /// How the meeting of two morphemes is marked.
    fn joint(&self, boundary: &Boundary) -> Vec<Emitted> {
        if self.purpose == Purpose::Check {
            return [Emitted::MorphemeEnd].into_iter().chain(boundary.next.map(Emitted::Slot)).collect();
        }
        let slot = boundary.next.filter(|_| self.purpose == Purpose::LookUp);
        let Some((lexicon, slot)) = self.walker.grammar.lexicon.as_ref().zip(slot) else {
            return Vec::new();
        };
        let tapes = self.walker.sublexica_of(slot).iter().map(|&at| lexicon.sublexica[at].tape);
        tapes
            .filter(|&tape| lexicon.has_several_morphemes(tape))
            .map(|tape| Emitted::Symbol { tape, symbol: NOTHING })
            .collect()
    }
}
