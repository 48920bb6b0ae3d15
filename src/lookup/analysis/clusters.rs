//! Typed words as the arcs read them: each letter with the marks before it.
//!
//! `kataba` has the clusters `k`, `a t`, `a b`, and `a` with the end of the word.

use super::spelling::{self, Letter, Marks, SILENT};
use crate::grammar::Points;
use crate::lookup::Frozen;
use crate::lookup::file::fingerprints;
use crate::lookup::file::layout::group_of;

/// In bytes. No language has such words, and a longer one could take long to refuse.
pub const LONGEST_WORD: usize = 2000;

#[derive(Clone, Copy, Default)]
pub struct Cluster {
    pub marks: Marks,
    pub letter: Letter,
    /// The number of its word.
    pub word: u32,
    /// The fingerprint of the rest of the word from here on, or 0 if no ending has those letters.
    pub ending: u64,
}

impl Cluster {
    #[inline]
    pub fn group(&self) -> u32 {
        group_of(self.letter)
    }

    /// The fingerprint of some clusters with this one added to them.
    #[inline]
    pub fn added_to(&self, others: u64) -> u64 {
        fingerprints::with_pair(others, self.marks, self.letter.into())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Typing {
    /// No other text has its clusters and is in NFC.
    Orderly,
    Readable,
    /// Only the exhaustive search can tell what it is.
    Unusual,
}

/// One way to read a word. Folds can give it several.
#[derive(Clone, Copy)]
pub struct WordReading {
    /// In [`Clusters::all`].
    pub start: usize,
    pub letters: usize,
}

/// Those of some words.
#[derive(Default)]
pub struct Clusters {
    /// After those of each reading stands a silent one, where its paths stop. The buffer only grows, and
    /// what lies past `count` means nothing.
    pub all: Vec<Cluster>,
    count: usize,
    pub readings: Vec<WordReading>,
}

/// The fingerprint of no clusters. What is remembered under one kind of `points` does not hold for another.
pub fn seed(points: Points) -> u64 {
    fingerprints::with_pair(0, 0, 1 + points as u64)
}

impl Clusters {
    pub fn clear(&mut self) {
        self.count = 0;
        self.readings.clear();
    }

    /// Adds the readings of word number `word`, and says what kind of text it is.
    #[inline]
    pub fn read(&mut self, word: u32, text: &str, points: Points, machine: &Frozen) -> Typing {
        if text.len() > LONGEST_WORD {
            return Typing::Unusual;
        }
        let room = self.room(text.len());
        let put = |at: usize, marks, letter| room[at] = Cluster { marks, letter, word, ending: 0 };
        let Some(plain) = machine.spelling.read_plain(text, put) else {
            return self.read_folded(word, text, points, machine);
        };
        self.finish(plain.letters, points, machine);
        if plain.is_orderly { Typing::Orderly } else { Typing::Readable }
    }

    /// All marks of word number `word`.
    pub fn marks_of(&self, word: u32) -> Marks {
        let own = self.readings.iter().filter(|reading| self.all[reading.start].word == word);
        own.flat_map(|reading| &self.all[reading.start..][..=reading.letters])
            .fold(0, |all, one| all | one.marks)
    }

    #[inline(never)]
    fn read_folded(&mut self, word: u32, text: &str, points: Points, machine: &Frozen) -> Typing {
        let Ok(readings) = spelling::readings(text, &machine.header.characters, machine.vocabulary()) else {
            // Text that is not in the script may be in the romanisation.
            return if machine.has_latin_names() { Typing::Unusual } else { Typing::Readable };
        };
        for reading in readings {
            let letters = reading.len() - 1;
            for (cluster, (marks, letter)) in self.room(letters).iter_mut().zip(reading) {
                *cluster = Cluster { marks, letter, word, ending: 0 };
            }
            self.finish(letters, points, machine);
        }
        Typing::Readable
    }

    /// Enough for a reading with so many `letters`.
    #[inline]
    fn room(&mut self, letters: usize) -> &mut [Cluster] {
        let end = self.count + letters + 2;
        if self.all.len() < end {
            self.all.resize(end, Cluster::default());
        }
        &mut self.all[self.count..end]
    }

    /// Takes in the reading that was written into the room.
    #[inline]
    fn finish(&mut self, letters: usize, points: Points, machine: &Frozen) {
        let start = self.count;
        let word = self.all[start].word;
        let mut next = Cluster { marks: 0, letter: SILENT, word, ending: seed(points) };
        self.all[start + letters + 1] = next;
        for cluster in self.all[start..=start + letters].iter_mut().rev() {
            if machine.groups_after_in_endings(cluster.letter) & next.group() == 0 {
                break;
            }
            cluster.ending = cluster.added_to(next.ending);
            next = *cluster;
        }
        self.readings.push(WordReading { start, letters });
        self.count += letters + 2;
    }
}
