//! How likely each result is, and which are too unlikely to give.

use super::values::Respelling;
use super::{Match, Results};
use crate::grammar::{Points, Script};
use crate::lookup::Frozen;

/// The weight of a spelling that is only read.
const RESPELT: f64 = 0.1;

/// The most that a stem can weigh with its entries, and with an ending too.
pub struct Bound {
    stem: usize,
    of_stem: f64,
    of_paths: f64,
}

/// The highest weights among some matches.
#[derive(Default)]
struct Highest {
    /// Of those that nothing can put out.
    safe: f64,
    /// Of those that give way to another word of the same form.
    yielding: f64,
}

impl Highest {
    #[inline]
    fn take_in(&mut self, matches: &[Match]) {
        for result in matches {
            if result.values.yields {
                self.yielding = self.yielding.max(result.weight);
            } else if result.values.respelling == Respelling::Nothing {
                self.safe = self.safe.max(result.weight);
            }
        }
    }

    /// Whether the matches below the highest safe one cannot matter. They do if a derived word is likelier still,
    /// since any may block it.
    fn decides(&self) -> bool {
        self.safe > self.yielding
    }
}

impl Results {
    /// The weight of result number `at`, apart from its entries.
    pub fn weight_of_form(&self, at: usize) -> f64 {
        let values = self.matches.all[at].values;
        if values.respelling == Respelling::Nothing { values.weight } else { values.weight * RESPELT }
    }

    /// Keeps the `most` likeliest results, likeliest first. One that needs other letters ranks below all others.
    pub fn keep_best(&mut self, most: usize, machine: &Frozen) {
        if self.count() < 2 {
            return self.matches.all.truncate(most);
        }
        self.weigh(machine);
        let is_misspelt = |result: &Match| result.values.respelling == Respelling::Letters;
        self.matches
            .all
            .sort_by(|a, b| is_misspelt(a).cmp(&is_misspelt(b)).then(b.weight.total_cmp(&a.weight)));
        self.matches.all.truncate(most);
    }

    pub fn weight(&self, at: usize, machine: &Frozen) -> f64 {
        self.weight_of_form(at) * machine.weight_of(self.entries(at))
    }

    /// Makes matches of the paths, but not of all that [`Results::drop_outweighed`] would drop. Two in three are
    /// known for such by their weights alone, if the stem that may be the likeliest comes first. That saves a
    /// quarter of the time.
    pub fn identify_likeliest(&mut self, machine: &Frozen) {
        let mut bounds = std::mem::take(&mut self.bounds);
        bounds.clear();
        bounds.extend((0..self.paths.stems.len()).map(|stem| self.bound(stem, machine)));
        bounds.sort_unstable_by(|a, b| b.of_paths.total_cmp(&a.of_paths));
        let mut highest = Highest::default();
        for bound in &bounds {
            if bound.of_paths < highest.safe {
                break;
            }
            let first = self.count();
            self.identify(bound.stem, highest.safe / bound.of_stem, machine);
            self.weigh_from(first, machine);
            highest.take_in(&self.matches.all[first..]);
        }
        self.bounds = bounds;
        if highest.safe > 0.0 && !highest.decides() {
            self.matches.clear();
            self.identify_all(machine);
        } else {
            self.matches.stems = self.paths.stems.len();
            self.matches.are_weighed = true;
        }
    }

    #[inline]
    fn bound(&self, number: usize, machine: &Frozen) -> Bound {
        let stem = &self.paths.stems[number];
        let morphemes = stem.morphemes.of(&self.paths.morphemes).iter();
        let of_entries: f64 =
            morphemes.map(|one| machine.listing(one.fingerprint).highest_weight()).product();
        let likeliest = self.endings().after(stem.contexts, stem.endings).next();
        let of_stem = stem.weight * of_entries;
        Bound {
            stem: number,
            of_stem,
            of_paths: of_stem * likeliest.map_or(0.0, |(_, ending)| ending.weight),
        }
    }

    /// Drops the results that are less likely than one which nothing can put out. That spares ordering them.
    pub fn drop_outweighed(&mut self, machine: &Frozen) {
        self.weigh(machine);
        let mut highest = Highest::default();
        highest.take_in(&self.matches.all);
        if highest.decides() {
            self.matches.all.retain(|result| result.weight >= highest.safe);
        }
    }

    /// Gives each result its weight.
    pub fn weigh(&mut self, machine: &Frozen) {
        if !self.matches.are_weighed {
            self.weigh_from(0, machine);
            self.matches.are_weighed = true;
        }
    }

    #[inline]
    fn weigh_from(&mut self, first: usize, machine: &Frozen) {
        for at in first..self.count() {
            self.matches.all[at].weight = self.weight(at, machine);
        }
    }

    /// Generation keeps all, and so does the analysis of a word that has all its points.
    #[inline]
    pub fn drop_improbable(&mut self, machine: &Frozen) {
        if self.matching.is_none_or(|matching| matching.points != Points::Optional) {
            return;
        }
        if self.has_cutoffs && self.matches.all.iter().any(|result| result.values.cutoff > 0.0) {
            self.apply_cutoffs(machine);
        }
        if self.matches.all.iter().any(|result| result.values.yields) {
            self.drop_blocked(machine);
        }
    }

    /// A result in another spelling than the standard one puts none out.
    fn apply_cutoffs(&mut self, machine: &Frozen) {
        self.weigh(machine);
        let standard =
            self.matches.all.iter().filter(|result| result.values.respelling == Respelling::Nothing);
        let highest = standard.map(|result| result.weight).fold(0.0, f64::max);
        self.matches.all.retain(|result| result.weight >= highest * f64::from(result.values.cutoff));
    }

    /// Drops each derived word that gives way to another of the same form.
    fn drop_blocked(&mut self, machine: &Frozen) {
        let mut matches = std::mem::take(&mut self.matches.all);
        let form = |result: &Match| machine.form_text(self.path_of(result), Script::Native);
        let blocking: Vec<Vec<u8>> =
            matches.iter().filter(|result| !result.values.yields).map(form).collect();
        matches.retain(|result| !result.values.yields || !blocking.contains(&form(result)));
        self.matches.all = matches;
    }
}
