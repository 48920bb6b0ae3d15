//! The words of each template. They are compiled side by side; joining them and all the rest takes one core.

use std::sync::OnceLock;

use super::stepped::Stepped;
use crate::compile::{Compiler, Purpose};
use crate::error::Result;
use crate::grammar::Grammar;
use crate::lookup::spelling::Characters;
use crate::parallel;

pub const LAYING_OUT: &str = "laying the machine out for look-up";

/// What the sublexica hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entries {
    Listed,
    /// Their shapes for unlisted entries, where they have any.
    Unlisted,
}

pub struct TemplateMachines {
    entries: Entries,
    purpose: Purpose,
    machines: Vec<OnceLock<Result<Stepped>>>,
}

impl TemplateMachines {
    /// None is compiled yet.
    pub fn new(grammar: &Grammar, entries: Entries, purpose: Purpose) -> Self {
        Self { entries, purpose, machines: grammar.templates().iter().map(|_| OnceLock::new()).collect() }
    }

    /// Compiles the template with this `number`, or waits for the thread that does.
    pub fn compile(&self, number: usize, compiler: &Compiler) {
        self.machines[number].get_or_init(|| self.machine(number, compiler));
    }

    /// Compiles those that are left, and gives all.
    pub fn finish(mut self, compiler: &Compiler) -> Result<Vec<Stepped>> {
        compiler.rules()?;
        let machines = std::mem::take(&mut self.machines).into_iter().enumerate();
        let finished = parallel::map(machines, |(number, machine)| {
            machine.into_inner().unwrap_or_else(|| self.machine(number, compiler))
        });
        finished.into_iter().collect()
    }

    fn machine(&self, number: usize, compiler: &Compiler) -> Result<Stepped> {
        let compiler = compiler.aside();
        let vocabulary = &compiler.grammar.vocabulary;
        let template = compiler.grammar.templates()[number];
        let surface =
            compiler.surface_for_look_up(template, self.entries == Entries::Unlisted, self.purpose)?;
        let characters = Characters::of(vocabulary);
        compiler.stage(LAYING_OUT, || Stepped::new(&surface, &characters, vocabulary, &compiler.calculus))
    }
}
