//! Parts of a grammar written as its author would write them, for messages and drawings.

use crate::grammar::{BOUNDARY, Condition, Grammar, NOTHING, Script, Symbol, Tuple};

impl Grammar {
    /// An irregular stem is shown as its entry's form.
    pub fn show_symbol(&self, symbol: Symbol) -> String {
        if symbol == NOTHING {
            "0".into()
        } else {
            self.vocabulary.write(&self.as_listed(&[symbol]), Script::Latin)
        }
    }

    /// A symbol of a string that rewrite rules read.
    pub fn show_surface_symbol(&self, symbol: Symbol) -> String {
        if symbol == BOUNDARY { "+".into() } else { self.show_symbol(symbol) }
    }

    pub fn show_centre(&self, centre: &[Tuple]) -> String {
        let tuple = |tuple: &Tuple| {
            tuple.iter().map(|&symbol| self.show_symbol(symbol)).collect::<Vec<_>>().join(":")
        };
        if centre.is_empty() {
            "nothing".into()
        } else {
            centre.iter().map(tuple).collect::<Vec<_>>().join(" ")
        }
    }

    pub fn show_condition(&self, condition: &Condition) -> String {
        let name =
            |at: &usize| self.lexicon.iter().map(|lexicon| &*lexicon.sublexica[*at].name).collect::<String>();
        let sublexica = condition.sublexica.iter().map(|(listed, wanted)| {
            format!(
                "sublexicon{}{}",
                if *wanted { "=" } else { "!=" },
                listed.iter().map(name).collect::<Vec<_>>().join("|")
            )
        });
        let features =
            Some(self.vocabulary.features.show(&condition.features)).filter(|terms| !terms.is_empty());
        features.into_iter().chain(sublexica).collect::<Vec<_>>().join(" ")
    }

    /// The name of the rule with this number, or what the compiler's own rules stand for.
    pub fn rule_name(&self, rule: Option<usize>) -> &str {
        match rule {
            Some(rule) => &self.rules[rule].value,
            None if self.rules.is_empty() => "copy",
            None => "exception",
        }
    }
}
