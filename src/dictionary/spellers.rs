//! The machines that the printed stems of one class of lexemes are analysed with. Each is compiled when
//! it is first needed, by whichever thread that is.

use std::sync::OnceLock;

use super::shapes;
use crate::compile::{Compiler, Purpose};
use crate::error::{Error, Result};
use crate::grammar::{LexemeClass, Shape};
use crate::limits::Limits;
use crate::lookup::Frozen;

/// The machines that read other spellings take longer to compile, and few lexica need them.
pub const PURPOSES: [Purpose; 2] = [Purpose::StandardLookUp, Purpose::LookUp];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Patterned,
    Whole,
}

/// Names one of the machines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Speller {
    pub kind: Kind,
    pub purpose: Purpose,
    /// In [`Spellers::rule_sets`].
    pub rules: usize,
}

pub struct Spellers<'a> {
    /// The grammar's compiler, and then one for each included grammar with other rules.
    pub rule_sets: &'a [Compiler<'a>],
    /// The number of the class's sublexicon.
    pub own: usize,
    pub class: &'a LexemeClass,
    pub shapes: Vec<Shape>,
    limits: &'a Limits,
    machines: Vec<(Speller, OnceLock<Result<Frozen>>)>,
}

impl<'a> Spellers<'a> {
    pub fn new(
        rule_sets: &'a [Compiler<'a>],
        own: usize,
        class: &'a LexemeClass,
        limits: &'a Limits,
    ) -> Self {
        let mut machines = Vec::new();
        for rules in 0..rule_sets.len() {
            for purpose in PURPOSES {
                let kinds = [Kind::Patterned, Kind::Whole];
                machines.extend(kinds.map(|kind| (Speller { kind, purpose, rules }, OnceLock::new())));
            }
        }
        let shapes = class.shapes(&rule_sets[0].grammar.vocabulary.features);
        Self { rule_sets, own, class, shapes, limits, machines }
    }

    pub fn machine(&self, speller: Speller) -> Result<&Frozen> {
        let at = self.machines.iter().position(|(own, _)| *own == speller).unwrap_or(0);
        self.machines[at].1.get_or_init(|| self.compile(speller)).as_ref().map_err(Error::clone)
    }

    fn compile(&self, speller: Speller) -> Result<Frozen> {
        let entries = match speller.kind {
            Kind::Patterned => shapes::patterned(self.class, &self.shapes),
            Kind::Whole => shapes::whole(self.class),
        };
        let compiler = &self.rule_sets[speller.rules];
        (compiler.progress)("fitting the stems of the lexemes");
        shapes::machine(compiler, self.own, self.class, entries, speller.purpose, self.limits)
    }
}
