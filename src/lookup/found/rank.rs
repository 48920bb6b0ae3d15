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
        let weighed = |at: usize| (self.weight(at, machine), self.hits.all[at]);
        let mut ranked: Vec<(f64, Hit)> = (0..self.count()).map(weighed).collect();
        let is_misspelt = |hit: &Hit| hit.values.respelling == Respelling::Letters;
        ranked.sort_by(|a, b| is_misspelt(&a.1).cmp(&is_misspelt(&b.1)).then(b.0.total_cmp(&a.0)));
        self.hits.all.clear();
        self.hits.all.extend(ranked.into_iter().take(most).map(|(_, hit)| hit));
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
        let mut highest_safe = 0.0_f64;
        let mut highest_yielding = 0.0_f64;
        for bound in &bounds {
            if bound.of_paths < highest_safe {
                break;
            }
            let first = self.count();
            self.identify(bound.stem, highest_safe / bound.of_stem, machine);
            for at in first..self.count() {
                let values = self.hits.all[at].values;
                if values.yields {
                    highest_yielding = highest_yielding.max(self.weight(at, machine));
                } else if values.respelling == Respelling::Nothing {
                    highest_safe = highest_safe.max(self.weight(at, machine));
                }
            }
        }
        if highest_safe > 0.0 && highest_yielding >= highest_safe {
            self.hits.all.clear();
            (0..bounds.len()).for_each(|stem| self.identify(stem, 0.0, machine));
        }
        self.bounds = bounds;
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
    /// If a derived word is likelier still, all stay, since any may block it.
    pub(super) fn drop_outweighed(&mut self, machine: &Frozen) {
        self.weigh(machine);
        let weighed = || self.hits.all.iter().map(|hit| hit.values).zip(self.weights.iter().copied());
        let safe = weighed().filter(|(values, _)| !values.yields && values.respelling == Respelling::Nothing);
        let highest = safe.map(|(_, weight)| weight).fold(0.0, f64::max);
        if !weighed().any(|(values, weight)| values.yields && weight >= highest) {
            let mut weights = self.weights.iter();
            self.hits.all.retain(|_| weights.next().is_some_and(|&weight| weight >= highest));
        }
    }

    /// Fills [`Found::weights`], with one for each result.
    fn weigh(&mut self, machine: &Frozen) {
        let mut weights = std::mem::take(&mut self.weights);
        weights.clear();
        weights.extend((0..self.count()).map(|at| self.weight(at, machine)));
        self.weights = weights;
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
        let weights = &self.weights;
        let standard = weights
            .iter()
            .zip(&self.hits.all)
            .filter(|(_, hit)| hit.values.respelling == Respelling::Nothing);
        let highest = standard.map(|(weight, _)| *weight).fold(0.0, f64::max);
        let mut each = weights.iter();
        self.hits.all.retain(|hit| {
            each.next().is_some_and(|&weight| weight >= highest * f64::from(hit.values.cutoff))
        });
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
