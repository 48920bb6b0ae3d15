//! A grammar in parts, so that one that fails a test can be cut down to what matters.

use std::fmt;

use crate::error::Result;
use crate::grammar::{Grammar, Reading, Sources};
use crate::limits::Limits;

#[derive(Clone)]
pub struct Recipe {
    /// The tapes, the symbols and the settings.
    pub head: String,
    pub rules: Vec<RuleText>,
    /// The features and the template. It is empty if there is no lexicon.
    pub lexicon_head: String,
    pub sublexica: Vec<SublexiconText>,
}

#[derive(Clone)]
pub struct RuleText {
    pub centre: String,
    pub arrow: String,
    pub contexts: Vec<ContextText>,
}

#[derive(Clone, Default)]
pub struct ContextText {
    pub left: String,
    pub right: String,
    pub condition: String,
}

#[derive(Clone)]
pub struct SublexiconText {
    pub head: String,
    pub entries: Vec<String>,
    pub exceptions: String,
}

impl Recipe {
    fn rules_text(&self) -> String {
        let mut text = self.head.clone();
        if !self.lexicon_head.is_empty() {
            text += "lexicon \"words.toml\"\n";
        }
        for (number, RuleText { centre, arrow, contexts }) in self.rules.iter().enumerate() {
            let context = |one: &ContextText| format!("{} _ {} {}", one.left, one.right, one.condition);
            let contexts: Vec<String> = contexts.iter().map(context).collect();
            text += &format!("rule r{number}: {centre} {arrow} {}\n", contexts.join(" ; "));
        }
        text
    }

    fn lexicon_text(&self) -> String {
        let mut text = self.lexicon_head.clone();
        for SublexiconText { head, entries, exceptions } in &self.sublexica {
            text += &format!("{head}entries = [{}]\n{exceptions}", entries.join(", "));
        }
        text
    }

    pub fn build(&self) -> Result<(Grammar, Sources)> {
        let limits = &Limits::default();
        let texts = [("random.wazn", &*self.rules_text()), ("words.toml", &*self.lexicon_text())];
        let sources = Sources::in_memory(&texts, Reading { limits, encoding: None })?;
        Ok((Grammar::build(&sources, limits)?, sources))
    }

    /// Each lacks one part of this one.
    fn smaller(&self) -> Vec<Self> {
        let mut all = Vec::new();
        let mut add = |change: &dyn Fn(&mut Self)| {
            let mut copy = self.clone();
            change(&mut copy);
            all.push(copy);
        };
        add(&|copy| {
            copy.lexicon_head.clear();
            copy.sublexica.clear();
        });
        for (at, rule) in self.rules.iter().enumerate() {
            add(&|copy| drop(copy.rules.remove(at)));
            for context in 0..rule.contexts.len() {
                add(&|copy| drop(copy.rules[at].contexts.remove(context)));
                add(&|copy| copy.rules[at].contexts[context].left.clear());
                add(&|copy| copy.rules[at].contexts[context].right.clear());
                add(&|copy| copy.rules[at].contexts[context].condition.clear());
            }
        }
        for (at, sublexicon) in self.sublexica.iter().enumerate() {
            add(&|copy| copy.sublexica[at].exceptions.clear());
            for entry in 0..sublexicon.entries.len() {
                add(&|copy| drop(copy.sublexica[at].entries.remove(entry)));
            }
        }
        let length = self.to_string().len();
        all.retain(|copy| copy.to_string().len() < length);
        all
    }

    /// A sound grammar that still `fails`, and would not without any one more part.
    pub fn shrunk(mut self, fails: impl Fn(&Self) -> bool) -> Self {
        while let Some(smaller) = self.smaller().into_iter().find(|one| one.build().is_ok() && fails(one)) {
            self = smaller;
        }
        self
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}\n{}", self.rules_text(), self.lexicon_text())
    }
}
