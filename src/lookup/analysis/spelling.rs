//! Words as letters, each with a set of marks. A set has no order, so the order of typing is moot.

use std::hint::select_unpredictable;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::grammar::{Declared, Points, Vocabulary};
use crate::text::{clean, is_mark};

/// One bit for each of [`Characters::marks`].
pub type Marks = u64;
/// See [`letter_at`].
pub type Letter = u32;

/// An arc with this letter reads only marks.
pub const SILENT: Letter = 0;
/// Follows the last letter of a word.
pub const WORD_END: Letter = 1;
const FIRST_LETTER: Letter = 2;
/// Stands for a character that cannot be read as it is.
const UNCLEAN: Letter = Letter::MAX;
/// A word is tried in at most this many spellings, where folds offer a choice.
const MOST_VARIANTS: usize = 256;
/// The scripts of the Middle East and Europe lie below this character.
const DENSE: usize = 0x900;

/// The characters of all spellings, decomposed.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Characters {
    letters: Vec<char>,
    /// Marks past the 64th count as letters.
    marks: Vec<char>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Letter(Letter),
    Mark(Marks),
}

/// The number of the letter at a position of [`Characters::letters`]. The first two of each 32 numbers
/// are passed over, so that [`SILENT`] and [`WORD_END`] have their groups of arcs to themselves.
fn letter_at(position: usize) -> Letter {
    let position = position as Letter;
    let in_a_row = Letter::BITS - FIRST_LETTER;
    position / in_a_row * Letter::BITS + FIRST_LETTER + position % in_a_row
}

impl Characters {
    pub fn of(vocabulary: &Vocabulary) -> Self {
        let spellings = vocabulary
            .symbols
            .all()
            .into_iter()
            .flat_map(|symbol| vocabulary.symbols.get(symbol).spelling.nfd());
        let (mut marks, mut letters): (Vec<char>, Vec<char>) =
            spellings.collect::<std::collections::BTreeSet<_>>().into_iter().partition(|&c| is_mark(c));
        letters.extend(marks.split_off(marks.len().min(Marks::BITS as usize)));
        letters.sort_unstable();
        Self { letters, marks }
    }

    /// The units of `text`, or its first character that no spelling has.
    pub fn units(&self, text: &str) -> Result<Vec<Unit>, char> {
        let unit = |c: char| match self.marks.iter().take(Marks::BITS as usize).position(|&mark| mark == c) {
            Some(bit) => Ok(Unit::Mark(1 << bit)),
            None => self.letters.binary_search(&c).map(|at| Unit::Letter(letter_at(at))).map_err(|_| c),
        };
        text.nfd().map(unit).collect()
    }
}

/// A word as the arcs read it: each letter, and last [`WORD_END`], with the marks that precede it.
pub type Typed = Vec<(Marks, Letter)>;

/// A table for reading words quickly.
pub struct Spelling {
    dense: Vec<Character>,
    sparse: FxHashMap<char, Character>,
}

/// One that needs no cleaning.
#[derive(Clone, Copy)]
struct Character {
    /// [`SILENT`] for a mark.
    letter: Letter,
    marks: Marks,
    /// Its canonical combining class, and the highest that may stand before it.
    class: u8,
    highest_before: u8,
}

impl Character {
    const UNCLEAN: Self = Self { letter: UNCLEAN, marks: 0, class: 0, highest_before: 0 };
}

/// What [`Spelling::read_plain`] finds.
pub struct PlainWord {
    pub letters: usize,
    /// The marks of each letter have rising classes. So it is in NFC, and has none twice.
    pub is_orderly: bool,
}

impl Spelling {
    pub fn new(characters: &Characters, vocabulary: &Vocabulary) -> Self {
        let texts =
            vocabulary.symbols.all().into_iter().map(|symbol| &*vocabulary.symbols.get(symbol).spelling);
        let mut dense = vec![Character::UNCLEAN; DENSE];
        let mut sparse = FxHashMap::default();
        for c in texts.flat_map(str::chars).filter(|&c| !vocabulary.is_folded(c)) {
            let (letter, marks) = match characters.units(c.encode_utf8(&mut [0; 4])).as_deref() {
                // A mark that composes may make a letter that is folded.
                Ok([Unit::Mark(mark)]) if is_nfc_quick([c].into_iter()) == IsNormalized::Yes => {
                    (SILENT, *mark)
                }
                Ok([Unit::Letter(letter)]) => (*letter, 0),
                Ok([Unit::Letter(letter), Unit::Mark(mark)]) => (*letter, *mark),
                _ => continue,
            };
            let class = canonical_combining_class(c);
            // NFC leaves marks of class 0 as they come, so no order of them is the only one.
            let reading = match class {
                0 if letter == SILENT => Character { letter, marks, class: u8::MAX, highest_before: 0 },
                0 => Character { letter, marks, class, highest_before: u8::MAX },
                _ => Character { letter, marks, class, highest_before: class - 1 },
            };
            match dense.get_mut(c as usize) {
                Some(slot) => *slot = reading,
                None => drop(sparse.insert(c, reading)),
            }
        }
        Self { dense, sparse }
    }

    /// Reads a word that is clean already. `put` gets the position of each letter, the marks before it and the
    /// letter, and last the same for [`WORD_END`]. A later call for a position overrules.
    #[inline]
    pub fn read_plain(&self, word: &str, mut put: impl FnMut(usize, Marks, Letter)) -> Option<PlainWord> {
        let mut marks = 0;
        let mut letters = 0;
        let mut last_class = 0;
        let mut is_orderly = true;
        for c in word.chars() {
            let read = self.dense.get(c as usize).unwrap_or_else(|| self.rare(c));
            if read.letter == UNCLEAN {
                return None;
            }
            // Whether a mark or a letter comes next cannot be foreseen, so no branch asks.
            put(letters, marks, read.letter);
            letters += usize::from(read.letter != SILENT);
            marks = read.marks | select_unpredictable(read.letter == SILENT, marks, 0);
            is_orderly &= last_class <= read.highest_before;
            last_class = read.class;
        }
        put(letters, marks, WORD_END);
        Some(PlainWord { letters, is_orderly })
    }

    #[inline(never)]
    fn rare(&self, c: char) -> &Character {
        self.sparse.get(&c).unwrap_or(&Character::UNCLEAN)
    }
}

/// The texts that the folds make of a word as it was typed.
pub fn variants(word: &str, vocabulary: &Vocabulary) -> Vec<String> {
    let mut variants = vec![String::new()];
    for (c, fold) in vocabulary.with_folds(&clean(word), vocabulary.form_tape()) {
        match fold {
            None => variants.iter_mut().for_each(|variant| variant.push(c)),
            Some(fold) => {
                let each = fold
                    .meant
                    .iter()
                    .flat_map(|meant| variants.iter().map(move |variant| format!("{variant}{meant}")));
                variants = each.take(MOST_VARIANTS).collect();
            }
        }
    }
    variants
}

/// Every reading of a word as it was typed, or a character that the script lacks.
pub fn readings(word: &str, characters: &Characters, vocabulary: &Vocabulary) -> Result<Vec<Typed>, char> {
    let read = |variant: &String| {
        let mut typed = Typed::new();
        let mut marks = 0;
        for unit in characters.units(variant)?.into_iter().chain([Unit::Letter(WORD_END)]) {
            match unit {
                Unit::Mark(mark) => marks |= mark,
                Unit::Letter(letter) => typed.push((std::mem::take(&mut marks), letter)),
            }
        }
        Ok(typed)
    };
    variants(word, vocabulary).iter().map(read).collect()
}

/// The marks that a stretch of a form has, and those of them that a reader cannot leave out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Pointing {
    pub all: Marks,
    pub required: Marks,
    /// Those that a dictionary does not leave out.
    pub printed: Marks,
}

impl Pointing {
    pub fn of(mark: Marks, symbol: &Declared) -> Self {
        if symbol.is_unread {
            return Self::default();
        }
        let unless_optional = |points| if symbol.may_lack_marks(points) { 0 } else { mark };
        Self {
            all: mark,
            required: unless_optional(Points::Optional),
            printed: unless_optional(Points::Printed),
        }
    }

    pub fn compulsory(mark: Marks) -> Self {
        Self { all: mark, required: mark, printed: mark }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            all: self.all | other.all,
            required: self.required | other.required,
            printed: self.printed | other.printed,
        }
    }

    /// With the marks required that a word with such `points` must have.
    pub fn requiring(self, points: Points) -> Self {
        match points {
            Points::Optional => self,
            Points::Printed => Self { required: self.printed, ..self },
            Points::Complete => Self { required: self.all, ..self },
        }
    }
}
