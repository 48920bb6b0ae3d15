//! A derivation as it is shown.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::{Morph, RuleSource};

/// Past this width, the columns have numbers for their rules, and a key follows.
const WIDEST: usize = 100;

/// How one word comes about. Displaying it shows its tapes and its rewritings as text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derivation {
    /// The finished form.
    pub form: String,
    /// The name of its pattern, if it has one, and its features as terms.
    pub features: String,
    /// The names of the tapes.
    pub tapes: Vec<String>,
    pub(crate) form_tape: usize,
    /// From the start of the word to its end.
    pub partitions: Vec<Partition>,
    /// What the partitions give, and then what each rewrite rule that changes it makes of that.
    pub steps: Vec<Rewriting>,
    /// The form, cut into its morphemes. Those that leave no trace in it are left out.
    pub morphs: Vec<Morph>,
}

/// A stretch of all tapes that one partition rule licenses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Partition {
    /// The number of its morpheme in the word.
    pub morpheme: usize,
    /// For each tape and each tuple, the symbol's name.
    pub symbols: Vec<Vec<Option<String>>>,
    /// The name of its rule, or `✗` if it is at fault.
    pub rule: String,
    /// That rule as it is written. An exception has none.
    pub source: Option<RuleSource>,
}

/// One step from the partitions to the form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rewriting {
    /// The name of the rule.
    pub rule: String,
    /// The names of the symbols after it, with spaces between them.
    pub result: String,
    /// The rule as it is written, or the rules that apply together. The first step has none.
    pub sources: Vec<RuleSource>,
}

impl Derivation {
    /// The tapes that hold something, the form's last.
    pub(super) fn tiers(&self) -> Vec<usize> {
        let is_used = |&tape: &usize| {
            self.partitions.iter().flat_map(|partition| &partition.symbols[tape]).any(Option::is_some)
        };
        (0..self.tapes.len())
            .filter(is_used)
            .filter(|&tape| tape != self.form_tape)
            .chain([self.form_tape])
            .collect()
    }

    /// The different rules, in the order of their first use.
    pub(super) fn rules(&self) -> indexmap::IndexSet<&str> {
        self.partitions.iter().map(|partition| &*partition.rule).filter(|rule| *rule != "✗").collect()
    }

    /// The cells of each column of its table. With `has_key` a rule is given by its number.
    fn table(&self, has_key: bool) -> Vec<Vec<String>> {
        let tiers = self.tiers();
        let rules = self.rules();
        let names = tiers.iter().map(|&tape| self.tapes[tape].clone());
        let mut table = vec![names.chain(["rule".into()]).collect()];
        for (at, partition) in self.partitions.iter().enumerate() {
            if at > 0 && self.partitions[at - 1].morpheme != partition.morpheme {
                table.push(vec!["+".into(); tiers.len()]);
            }
            let cell = |&tape: &usize| {
                let names: Vec<&str> = partition.symbols[tape].iter().flatten().map(String::as_str).collect();
                if names.is_empty() { "·".into() } else { names.join(" ") }
            };
            let rule = match rules.get_index_of(&*partition.rule) {
                Some(at) if has_key => (at + 1).to_string(),
                _ => partition.rule.clone(),
            };
            table.push(tiers.iter().map(cell).chain([rule]).collect());
        }
        table
    }
}

fn padded(text: &str, width: usize) -> String {
    format!("  {text}{}", " ".repeat(width - text.width()))
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let has_key =
            self.partitions.iter().map(|partition| partition.rule.width() + 2).sum::<usize>() > WIDEST;
        let table = self.table(has_key);
        writeln!(f, "{}", format!("{}  {}", self.form, self.features).trim_end())?;
        for row in 0..table[0].len() {
            let cell = |cells: &Vec<String>| {
                let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
                padded(cells.get(row).map_or("", |cell| cell), width)
            };
            writeln!(f, "{}", table.iter().map(cell).collect::<String>().trim_end())?;
        }
        if has_key {
            for (rule, number) in self.rules().iter().zip(1..) {
                writeln!(f, "{number:>6}  {rule}")?;
            }
        }
        if self.steps.len() > 1 {
            let width = self.steps.iter().map(|step| step.rule.width()).max().unwrap_or(0);
            writeln!(f)?;
            for Rewriting { rule, result, .. } in &self.steps {
                writeln!(f, "{}  {result}", padded(rule, width))?;
            }
        }
        Ok(())
    }
}
