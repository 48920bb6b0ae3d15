//! Views of the arcs and states of a compiled file, and of what arcs say. `docs/file-format.md` has
//! the layout.

use std::hint::select_unpredictable;

use prefetch_index::prefetch_index;
use serde::{Deserialize, Serialize};

use super::contexts::Contexts;
use super::emitted::Emitted;
use super::numbers::{Records, U32s};
use crate::grammar::Symbol;
use crate::lookup::analysis::spelling::{Letter, Pointing};

/// The words of an arc.
pub type ArcBytes = [[u8; 4]; 4];

/// The number of the arc that leads to the start, and reads and says nothing. Its run is empty.
pub const ENTRY: u32 = 0;
/// The low bits of an arc's second word are its output. The high ones count the arcs from it to the end
/// of its run, up to [`MOST_COUNTED`].
pub const OUTPUT_BITS: u32 = 24;
pub const MOST_COUNTED: usize = 0xFF;
/// Among the groups ahead of an arc, this bit says that only an [ending](crate::lookup::results::endings) follows. It is that of
/// the silent letter, which never comes next.
pub const INTO_ENDING: u32 = 1;

/// What an arc adds to a word: a record for the form, one for the other tapes, and a set of values.
/// Number 0 of each is empty.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ArcOutput {
    pub form: u32,
    pub tapes: u32,
    pub values: u32,
}

/// What a form's record says: symbols of the form, and what is typed in their place.
#[inline]
pub fn form_record(section: Records<'_>, number: u32) -> impl Iterator<Item = Emitted> + Clone {
    U32s::of(section.get(number)).iter().map(Emitted::unpack)
}

/// What an arc reads, apart from the group of its letter. Few are different, so an arc has just a number.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Gate {
    /// [`row_of`] its letter.
    pub row: u32,
    /// The marks before that.
    pub pointing: Pointing,
}

/// The arcs of a state are grouped by this bit of their letter.
#[inline]
pub fn group_of(letter: Letter) -> u32 {
    1 << (letter % u32::BITS)
}

/// Tells the letters of one group apart.
#[inline]
pub fn row_of(letter: Letter) -> u32 {
    letter / u32::BITS
}

/// An arc: its gate and contexts, its output, its target, and what can be read after it.
#[derive(Clone, Copy)]
pub struct StoredArc<'a>(pub &'a ArcBytes);

impl StoredArc<'_> {
    #[inline]
    fn word(self, at: usize) -> u32 {
        u32::from_le_bytes(self.0[at])
    }

    #[inline]
    pub fn gate(self) -> usize {
        self.word(0) as usize >> 16
    }

    /// Those in which a word can pass here and be finished.
    #[inline]
    pub fn contexts(self) -> Contexts {
        Contexts(self.word(0) as u16)
    }

    #[inline]
    pub fn output(self) -> u32 {
        self.word(1) & ((1 << OUTPUT_BITS) - 1)
    }

    #[inline]
    fn rest_of_run(self) -> usize {
        (self.word(1) >> OUTPUT_BITS) as usize
    }

    #[inline]
    pub fn target(self) -> StoredState {
        StoredState(self.word(2))
    }

    /// The groups of the letters that can come next, after any silent arcs. They spare most visits to a
    /// dead end. See [`INTO_ENDING`] too.
    #[inline]
    pub fn ahead(self) -> u32 {
        self.word(3)
    }

    #[inline]
    pub fn ends_word(self) -> bool {
        self.ahead() == INTO_ENDING
    }
}

/// A state, as its place in its section. There stand its groups, the groups ahead of its silent arcs, and
/// for each group the number of its first arc. The arcs of a group are a *run*, and equal runs are stored once.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct StoredState(u32);

impl StoredState {
    #[inline]
    pub fn place(self) -> u32 {
        self.0
    }
}

/// The words of a state before those of its groups.
pub const STATE_HEAD: usize = 2;

/// The sections of arcs, of states and of outputs.
#[derive(Clone, Copy)]
pub struct Graph<'a> {
    pub arcs: &'a [ArcBytes],
    pub states: U32s<'a>,
    pub outputs: U32s<'a>,
}

impl<'a> Graph<'a> {
    #[inline]
    pub fn step(self, number: u32) -> Option<StoredArc<'a>> {
        self.arcs.get(number as usize).map(StoredArc)
    }

    #[inline]
    pub fn output(self, number: u32) -> ArcOutput {
        let [form, tapes, values] =
            self.outputs.array((number as usize).saturating_mul(3)).unwrap_or_default();
        ArcOutput { form, tapes, values }
    }

    pub fn output_count(self) -> u32 {
        (self.outputs.0.len() / 3) as u32
    }

    pub fn start(self) -> StoredState {
        self.step(ENTRY).map(StoredArc::target).unwrap_or_default()
    }

    /// Asks for the memory of a state that may soon be needed.
    #[inline]
    pub fn prefetch(self, state: StoredState) {
        prefetch_index(self.states.0, state.0 as usize);
    }

    /// The first arc of `state` in `group`, and the first of its silent arcs if a letter of that group can
    /// follow one. Either is [`ENTRY`] if there is none.
    #[inline]
    pub fn runs_for(self, state: StoredState, group: u32) -> Runs {
        let place = state.0 as usize;
        let [groups, ahead_of_silence, first] = self.states.array(place).unwrap_or_default();
        let own = self.states.get(place + STATE_HEAD + (groups & (group - 1)).count_ones() as usize);
        Runs {
            letter: select_unpredictable(groups & group != 0, own, ENTRY),
            silent: select_unpredictable(ahead_of_silence & group != 0, first, ENTRY),
        }
    }

    /// The first arc of each group of `state`.
    #[inline]
    pub fn all_runs(self, state: StoredState) -> impl Iterator<Item = u32> {
        let groups = self.states.get(state.0 as usize);
        self.states.part(state.0 as usize + STATE_HEAD, groups.count_ones() as usize).iter()
    }

    /// The run that starts with arc number `first`.
    #[inline]
    pub fn run(self, first: u32) -> &'a [ArcBytes] {
        let rest = self.arcs.get(first as usize..).unwrap_or_default();
        let mut length = 0;
        while let Some(arc) = rest.get(length) {
            let counted = StoredArc(arc).rest_of_run();
            if counted < MOST_COUNTED {
                return rest.get(..length + counted).unwrap_or_default();
            }
            length += MOST_COUNTED - 1;
        }
        &[]
    }
}

/// The numbers of the arcs with which two runs start.
#[derive(Clone, Copy)]
pub struct Runs {
    pub letter: u32,
    pub silent: u32,
}

/// A *guide* beside each arc tells generation what lies that way. Its low bits are the number of its set, and
/// the high ones its [`lead`].
pub const SET_BITS: u32 = 24;
/// The lead of an arc that has nothing on the main tape.
pub const NO_LEAD: u8 = 0;

/// A symbol cut down to the bits that a guide has to spare.
pub fn lead(symbol: Symbol) -> u8 {
    1 + (symbol.0 % 255) as u8
}
