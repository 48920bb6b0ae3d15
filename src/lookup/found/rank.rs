//! How likely each result is, and which are too unlikely to give.

use super::{Found, Hit};
use crate::grammar::{Points, Script};
use crate::lookup::Frozen;
use crate::lookup::values::Respelling;

/// The weight of a spelling that is only read.
const RESPELT: f64 = 0.1;

/// The most that a stem can weigh with its entries, and with an ending too.
pub struct Bound {
    stem: usize,
    of_stem: f64,
    of_paths: f64,
}

/// The highest weights among some hits.
#[derive(Default)]
struct Highest {
    /// Of those that nothing can put out.
    safe: f64,
    /// Of those that give way to another word of the same form.
    yielding: f64,
}

impl Highest {
    #[inline]
    fn take_in(&mut self, hits: &[Hit]) {
        for hit in hits {
            if hit.values.yields {
                self.yielding = self.yielding.max(hit.weight);
            } else if hit.values.respelling == Respelling::Nothing {
                self.safe = self.safe.max(hit.weight);
            }
        }
    }

    /// Whether the hits below the highest safe one cannot matter. They do if a derived word is likelier still,
    /// since any may block it.
    fn decides(&self) -> bool {
        self.safe > self.yielding
    }
}

impl Found {
    /// The weight of result number `at`, apart from its entries.
    pub fn weight_of_form(&self, at: usize) -> f64 {
        let values = self.hits.all[at].values;
        if values.respelling == Respelling::Nothing { values.weight } else { values.weight * RESPELT }
    }

    /// Keeps the `most` likeliest results, likeliest first. One that needs other letters ranks below all others.
    pub fn keep_best(&mut self, most: usize, machine: &Frozen) {
        if self.count() < 2 {
            return self.hits.all.truncate(most);
        }
        self.weigh(machine);
        let is_misspelt = |hit: &Hit| hit.values.respelling == Respelling::Letters;
        self.hits.all.sort_by(|a, b| is_misspelt(a).cmp(&is_misspelt(b)).then(b.weight.total_cmp(&a.weight)));
        self.hits.all.truncate(most);
    }

    pub(in crate::lookup) fn weight(&self, at: usize, machine: &Frozen) -> f64 {
        self.weight_of_form(at) * machine.weight_of(self.entries(at))
    }

    /// Makes hits of the paths, but not of all that [`Found::drop_outweighed`] would drop. Two in three are
    /// known for such by their weights alone, if the stem that may be the likeliest comes first. That saves a
    /// quarter of the time.
    pub(super) fn identify_likeliest(&mut self, machine: &Frozen) {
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
            highest.take_in(&self.hits.all[first..]);
        }
        self.bounds = bounds;
        if highest.safe > 0.0 && !highest.decides() {
            self.hits.clear();
            self.identify_all(machine);
        } else {
            self.hits.stems = self.paths.stems.len();
            self.hits.are_weighed = true;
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
    pub(super) fn drop_outweighed(&mut self, machine: &Frozen) {
        self.weigh(machine);
        let mut highest = Highest::default();
        highest.take_in(&self.hits.all);
        if highest.decides() {
            self.hits.all.retain(|hit| hit.weight >= highest.safe);
        }
    }

    /// Gives each hit its weight.
    pub(super) fn weigh(&mut self, machine: &Frozen) {
        if !self.hits.are_weighed {
            self.weigh_from(0, machine);
            self.hits.are_weighed = true;
        }
    }

    #[inline]
    fn weigh_from(&mut self, first: usize, machine: &Frozen) {
        for at in first..self.count() {
            self.hits.all[at].weight = self.weight(at, machine);
        }
    }

    /// Generation keeps all, and so does the analysis of a word that has all its points.
    #[inline]
    pub(super) fn drop_improbable(&mut self, machine: &Frozen) {
        if self.matching.is_none_or(|matching| matching.points != Points::Optional) {
            return;
        }
        if self.has_cutoffs && self.hits.all.iter().any(|hit| hit.values.cutoff > 0.0) {
            self.apply_cutoffs(machine);
        }
        if self.hits.all.iter().any(|hit| hit.values.yields) {
            self.drop_blocked(machine);
        }
    }

    /// A result in another spelling than the standard one puts none out.
    fn apply_cutoffs(&mut self, machine: &Frozen) {
        self.weigh(machine);
        let standard = self.hits.all.iter().filter(|hit| hit.values.respelling == Respelling::Nothing);
        let highest = standard.map(|hit| hit.weight).fold(0.0, f64::max);
        self.hits.all.retain(|hit| hit.weight >= highest * f64::from(hit.values.cutoff));
    }

    /// Drops each derived word that gives way to another of the same form.
    fn drop_blocked(&mut self, machine: &Frozen) {
        let mut hits = std::mem::take(&mut self.hits.all);
        let form = |hit: &Hit| machine.form_text(self.path_of(hit), Script::Native);
        let blocking: Vec<Vec<u8>> = hits.iter().filter(|hit| !hit.values.yields).map(form).collect();
        hits.retain(|hit| !hit.values.yields || !blocking.contains(&form(hit)));
        self.hits.all = hits;
    }
}
