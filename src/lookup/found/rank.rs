//! How likely each result is, and which are too unlikely to give.

use super::{Found, Hit};
use crate::grammar::Points;
use crate::lookup::Frozen;
use crate::lookup::values::Respelling;

/// The weight of a spelling that is only read.
const RESPELT: f64 = 0.1;

impl Found {
    /// The weight of result number `at`, apart from its entries.
    pub fn weight_of_form(&self, at: usize) -> f64 {
        let values = self.hits[at].values;
        if values.respelling == Respelling::Nothing { values.weight } else { values.weight * RESPELT }
    }

    /// Keeps the `most` likeliest results, likeliest first. One that needs other letters ranks below all others.
    pub fn keep_best(&mut self, most: usize, machine: &Frozen) {
        let weighed = |at: usize| (self.weight(at, machine), self.hits[at].clone());
        let mut ranked: Vec<(f64, Hit)> = (0..self.count()).map(weighed).collect();
        let is_misspelt = |hit: &Hit| hit.values.respelling == Respelling::Letters;
        ranked.sort_by(|a, b| is_misspelt(&a.1).cmp(&is_misspelt(&b.1)).then(b.0.total_cmp(&a.0)));
        self.hits.clear();
        self.hits.extend(ranked.into_iter().take(most).map(|(_, hit)| hit));
    }

    pub(in crate::lookup) fn weight(&self, at: usize, machine: &Frozen) -> f64 {
        self.weight_of_form(at) * machine.weight_of(self.entries(at))
    }

    /// Drops the results that are less likely than one which nothing can put out. That spares ordering them.
    /// If a derived word is likelier still, all stay, since any may block it.
    pub(super) fn drop_outweighed(&mut self, machine: &Frozen) {
        self.weigh(machine);
        let weighed = || self.hits.iter().map(|hit| hit.values).zip(self.weights.iter().copied());
        let safe = weighed().filter(|(values, _)| !values.yields && values.respelling == Respelling::Nothing);
        let highest = safe.map(|(_, weight)| weight).fold(0.0, f64::max);
        if !weighed().any(|(values, weight)| values.yields && weight >= highest) {
            let mut weights = self.weights.iter();
            self.hits.retain(|_| weights.next().is_some_and(|&weight| weight >= highest));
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
        if self.has_cutoffs && self.hits.iter().any(|hit| hit.values.cutoff > 0.0) {
            self.apply_cutoffs(machine);
        }
        if self.hits.iter().any(|hit| hit.values.yields) {
            self.drop_blocked(machine);
        }
    }

    /// A result in another spelling than the standard one puts none out.
    fn apply_cutoffs(&mut self, machine: &Frozen) {
        self.weigh(machine);
        let weights = &self.weights;
        let standard =
            weights.iter().zip(&self.hits).filter(|(_, hit)| hit.values.respelling == Respelling::Nothing);
        let highest = standard.map(|(weight, _)| *weight).fold(0.0, f64::max);
        let mut each = weights.iter();
        self.hits.retain(|hit| {
            each.next().is_some_and(|&weight| weight >= highest * f64::from(hit.values.cutoff))
        });
    }

    /// Drops each derived word that gives way to another of the same form.
    fn drop_blocked(&mut self, machine: &Frozen) {
        let Self { hits, paths, .. } = self;
        let form = |hit: &Hit| machine.form_text(&paths.outputs[hit.path.clone()]);
        let blocking: Vec<Vec<u8>> = hits.iter().filter(|hit| !hit.values.yields).map(form).collect();
        hits.retain(|hit| !hit.values.yields || !blocking.contains(&form(hit)));
    }
}
