//! One value for each variable of a rule, and one sign for each of its Greek letters.

use crate::grammar::Symbol;

#[derive(Clone, Debug, Default)]
pub struct Binding<'a> {
    pub values: Vec<(&'a str, Vec<Symbol>)>,
    pub signs: Vec<(char, bool)>,
}

impl Binding<'_> {
    pub fn value(&self, name: &str) -> Option<&[Symbol]> {
        self.values.iter().find(|(known, _)| *known == name).map(|(_, value)| &value[..])
    }

    pub fn sign(&self, letter: char) -> Option<bool> {
        self.signs.iter().find(|(known, _)| *known == letter).map(|&(_, sign)| sign)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.values.iter().map(|&(name, _)| name)
    }
}
