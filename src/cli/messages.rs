//! Standard error: messages, and progress on a terminal.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::Duration;

use indexmap::IndexMap;
use indicatif::{ProgressBar, ProgressState, ProgressStyle};

use super::Verdict;

/// Rows with further kinds of mistake are only counted.
const MOST_CAUSES: usize = 20;
/// A compilation shorter than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(300);

static SPINNER: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// A closed standard error is no reason to stop.
pub fn say(message: impl Display) {
    writeln!(io::stderr(), "{message}").ok();
}

/// The message of an error that concerns one input only.
pub fn cause(error: &wazn::Error) -> &str {
    error.diagnostics()[0].message()
}

pub fn capped(what: &str, shown: usize) -> String {
    format!(
        "warning: {what} has too many results, perhaps infinitely many, and is capped at {shown}; --max-results raises the limit"
    )
}

/// What is wrong with one row of a table.
pub struct Mistake {
    pub place: String,
    pub cause: String,
}

/// Says each cause once, however many rows have it.
#[derive(Default)]
pub struct Mistakes {
    /// For each cause that was said, how many more rows had it.
    repeats: IndexMap<String, usize>,
    unsaid: usize,
}

impl Mistakes {
    pub fn add(&mut self, Mistake { place, cause }: Mistake) {
        if let Some(repeats) = self.repeats.get_mut(&cause) {
            *repeats += 1;
        } else if self.repeats.len() < MOST_CAUSES {
            say(format!("error: {place}: {cause}"));
            self.repeats.insert(cause, 0);
        } else {
            self.unsaid += 1;
        }
    }

    /// Sums up what was not said.
    pub fn finish(self) -> Verdict {
        for (cause, repeats) in self.repeats.iter().filter(|(_, repeats)| **repeats > 0) {
            say(format!("note: {} rows in all have this mistake: {cause}", repeats + 1));
        }
        if self.unsaid > 0 {
            say(format!("note: {} more rows have other mistakes", self.unsaid));
        }
        if self.repeats.is_empty() { Verdict::Success } else { Verdict::BadInput }
    }
}

/// Shows the stage that has begun, or with `None` takes the line away.
pub fn progress(stage: Option<&str>) {
    let Ok(mut spinner) = SPINNER.lock() else { return };
    match stage.filter(|_| io::stderr().is_terminal()) {
        Some(stage) => spinner.get_or_insert_with(new_spinner).set_message(stage.to_owned()),
        None => spinner.take().into_iter().for_each(|spinner| spinner.finish_and_clear()),
    }
}

fn new_spinner() -> ProgressBar {
    let elapsed = |state: &ProgressState, line: &mut dyn std::fmt::Write| {
        write!(line, "{:.1} s", state.elapsed().as_secs_f64()).ok();
    };
    let style = ProgressStyle::with_template("{spinner} {seconds}  {wide_msg}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    let spinner = ProgressBar::hidden().with_style(style.with_key("seconds", elapsed));
    let waiting = spinner.downgrade();
    std::thread::spawn(move || {
        std::thread::sleep(PATIENCE);
        if let Some(spinner) = waiting.upgrade().filter(|spinner| !spinner.is_finished()) {
            spinner.set_draw_target(indicatif::ProgressDrawTarget::stderr());
            spinner.enable_steady_tick(Duration::from_millis(100));
        }
    });
    spinner
}
