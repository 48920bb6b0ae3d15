//! What is said beside a table, kept short however many rows give cause for it.

use std::cell::RefCell;

use indexmap::IndexMap;

use crate::error::Diagnostic;

/// Rows with further kinds of mistake are only counted, and so are further warnings about single inputs.
const MOST_SAID: usize = 20;

/// The caller's function, which both the reading and the writing of a table use.
pub struct Notifier<'a>(RefCell<Box<dyn FnMut(Diagnostic) + 'a>>);

impl<'a> Notifier<'a> {
    pub fn new(notify: impl FnMut(Diagnostic) + 'a) -> Self {
        Self(RefCell::new(Box::new(notify)))
    }

    pub fn say(&self, notice: Diagnostic) {
        self.0.borrow_mut()(notice);
    }
}

/// What is wrong with one row of a table.
pub struct Mistake {
    pub place: String,
    pub cause: Diagnostic,
}

/// Says each cause of a mistake once, however many rows have it.
#[derive(Default)]
pub struct Tally {
    /// For each cause that was said, how many rows had it.
    causes: IndexMap<String, usize>,
    unsaid: usize,
    warnings: usize,
}

impl Tally {
    pub fn mistake(&mut self, Mistake { place, cause }: Mistake, notifier: &Notifier) {
        if let Some(rows) = self.causes.get_mut(cause.message()) {
            *rows += 1;
        } else if self.causes.len() < MOST_SAID {
            self.causes.insert(cause.message().into(), 1);
            notifier.say(cause.after(&format!("{place}: ")));
        } else {
            self.unsaid += 1;
        }
    }

    pub fn warning(&mut self, warning: Diagnostic, notifier: &Notifier) {
        self.warnings += 1;
        if self.warnings <= MOST_SAID {
            notifier.say(warning);
        }
    }

    /// Sums up what was not said, and counts the rows with a mistake.
    pub fn finish(self, notifier: &Notifier) -> usize {
        if self.warnings > MOST_SAID {
            notifier.say(Diagnostic::note(format!("{} more warnings", self.warnings - MOST_SAID)));
        }
        for (cause, rows) in self.causes.iter().filter(|(_, rows)| **rows > 1) {
            notifier.say(Diagnostic::note(format!("{rows} rows in all have this mistake: {cause}")));
        }
        if self.unsaid > 0 {
            notifier.say(Diagnostic::note(format!("{} more rows have other mistakes", self.unsaid)));
        }
        self.causes.values().sum::<usize>() + self.unsaid
    }
}
