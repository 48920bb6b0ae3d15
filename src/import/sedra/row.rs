//! A lexeme as a line of TOML.

use indexmap::IndexMap;

use crate::import::sublexicon::quoted;

pub struct Row {
    pub lemma: String,
    cells: IndexMap<&'static str, String>,
    /// By their role.
    stems: IndexMap<&'static str, Vec<Stem>>,
}

#[derive(PartialEq)]
pub struct Stem {
    pub printed: String,
    /// Where that is not the lexeme's.
    pub gender: Option<&'static str>,
}

impl Stem {
    pub fn new(printed: String) -> Self {
        Self { printed, gender: None }
    }

    fn to_toml(&self) -> String {
        match self.gender {
            Some(gender) => format!("{{ printed = {}, gender = {} }}", quoted(&self.printed), quoted(gender)),
            None => quoted(&self.printed),
        }
    }
}

impl Row {
    pub fn new(lemma: String) -> Self {
        Self { lemma, cells: IndexMap::new(), stems: IndexMap::new() }
    }

    /// An empty `value` says nothing.
    pub fn set(&mut self, key: &'static str, value: &str) {
        if !value.is_empty() {
            self.cells.insert(key, value.to_owned());
        }
    }

    pub fn add_stem(&mut self, role: &'static str, stem: Stem) {
        let stems = self.stems.entry(role).or_default();
        if !stems.contains(&stem) {
            stems.push(stem);
        }
    }

    /// Whether it lists a form beside the one that it is cited in.
    pub fn is_irregular(&self) -> bool {
        let cited = self.stems.get("stem").map_or(&self.lemma, |stems| &stems[0].printed);
        self.stems.values().flatten().any(|stem| stem.printed != *cited)
    }

    fn to_toml(&self) -> String {
        let mut cells = vec![format!("lemma = {}", quoted(&self.lemma))];
        for (role, stems) in &self.stems {
            cells.push(format!(
                "{role} = [{}]",
                stems.iter().map(Stem::to_toml).collect::<Vec<_>>().join(", ")
            ));
        }
        cells.extend(self.cells.iter().map(|(key, value)| format!("{key} = {}", quoted(value))));
        format!("  {{ {} }},\n", cells.join(", "))
    }
}

/// The table that adds `rows` to a class of lexemes.
pub fn table(class: &str, rows: &[Row]) -> String {
    let rows: String = rows.iter().map(Row::to_toml).collect();
    format!("\n[lexemes.{class}]\nnotes = [\"gloss\"]\nentries = [\n{rows}]\n")
}
