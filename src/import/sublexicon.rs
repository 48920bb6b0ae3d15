//! Writing a sublexicon, an entry to a line.

use toml::Value;

pub struct Sublexicon {
    pub name: String,
    pub holds_lexemes: bool,
    /// The first is `form`, or for lexemes `lemma`.
    pub columns: Vec<String>,
    pub notes: Vec<String>,
    pub rows: indexmap::IndexSet<Vec<String>>,
}

/// A string on one line, which `toml` would break at a line end.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7F}', "\\u007F")
}

impl Sublexicon {
    /// `comment` goes above it.
    pub fn to_toml(&self, comment: &str) -> String {
        let array = |items: &[String]| {
            format!("[{}]", items.iter().map(|item| quoted(item)).collect::<Vec<_>>().join(", "))
        };
        let is_bare = !self.name.is_empty()
            && self.name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
        let name = if is_bare { self.name.clone() } else { Value::from(&*self.name).to_string() };
        let table = if self.holds_lexemes { "lexemes" } else { "sublexicon" };
        let comment: String = comment.lines().map(|line| format!("# {line}\n")).collect();
        let rows: String = self.rows.iter().map(|row| format!("  {},\n", array(row))).collect();
        format!(
            "{comment}[{table}.{name}]\nnotes = {}\ncolumns = {}\nentries = [\n{rows}]\n",
            array(&self.notes),
            array(&self.columns)
        )
    }
}
