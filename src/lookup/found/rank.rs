//! How likely each result is, and which are too unlikely to give.

use super::{Found, Hit};
use crate::grammar::{Points, Script};
use crate::lookup::Frozen;
use crate::lookup::skeletons::Respelling;

/// The weight of a spelling that is only read.
const RESPELT: f64 = 0.1;

impl Found {
    /// The weight of result number `at`, apart from its entries.
    pub fn weight_of_form(&self, at: usize) -> f64 {
        let skeleton = self.hits[at].skeleton;
        let weight = self.skeletons.all[skeleton.number as usize].weight;
        if skeleton.respelling == Respelling::Nothing { weight } else { weight * RESPELT }
    }

    /// Keeps the `most` likeliest results, likeliest first. One that needs other letters ranks below all others.
    pub fn keep_best(&mut self, most: usize, machine: &Frozen) {
        let weighed = |at: usize| (self.weight(at, machine), self.hits[at].clone());
        let mut ranked: Vec<(f64, Hit)> = (0..self.count()).map(weighed).collect();
        let is_misspelt = |hit: &Hit| hit.skeleton.respelling == Respelling::Letters;
        ranked.sort_by(|a, b| is_misspelt(&a.1).cmp(&is_misspelt(&b.1)).then(b.0.total_cmp(&a.0)));
        self.hits.clear();
        self.hits.extend(ranked.into_iter().take(most).map(|(_, hit)| hit));
    }

    pub(in crate::lookup) fn weight(&self, at: usize, machine: &Frozen) -> f64 {
        self.weight_of_form(at) * machine.weight_of(self.entries(at))
    }

    /// Generation keeps all, and so does the analysis of a word that has all its points.
    #[inline]
    pub(super) fn drop_improbable(&mut self, machine: &Frozen) {
        if self.matching.is_none_or(|matching| matching.points != Points::Optional) {
            return;
        }
        if self.has_cutoffs && self.hits.iter().any(|hit| hit.skeleton.cutoff > 0.0) {
            self.apply_cutoffs(machine);
        }
        if self.hits.iter().any(|hit| hit.skeleton.yields) {
            self.drop_blocked(machine);
        }
    }

    /// A result in another spelling than the standard one puts none out.
    fn apply_cutoffs(&mut self, machine: &Frozen) {
        let weights: Vec<f64> = (0..self.count()).map(|at| self.weight(at, machine)).collect();
        let standard =
            weights.iter().zip(&self.hits).filter(|(_, hit)| hit.skeleton.respelling == Respelling::Nothing);
        let highest = standard.map(|(weight, _)| *weight).fold(0.0, f64::max);
        let mut weights = weights.into_iter();
        self.hits.retain(|hit| {
            weights.next().is_some_and(|weight| weight >= highest * f64::from(hit.skeleton.cutoff))
        });
    }

    /// Drops each derived word that gives way to another of the same form.
    fn drop_blocked(&mut self, machine: &Frozen) {
        let Self { hits, records, .. } = self;
        let form = |hit: &Hit| {
            let mut text = Vec::new();
            machine.write(&records[hit.records.clone()], 1, Script::Native, &mut text);
            text
        };
        let blocking: Vec<Vec<u8>> = hits.iter().filter(|hit| !hit.skeleton.yields).map(form).collect();
        hits.retain(|hit| !hit.skeleton.yields || !blocking.contains(&form(hit)));
    }
}
