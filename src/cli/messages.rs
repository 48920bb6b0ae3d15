//! Standard error: messages, and progress on a terminal.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressState, ProgressStyle};
use wazn::{Diagnostic, Limit, Remedy};

/// A compilation shorter than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(300);

static SPINNER: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// A closed standard error is no reason to stop.
pub fn say(message: impl Display) {
    writeln!(io::stderr(), "{message}").ok();
}

/// A library's remedy in terms of the command's flags.
fn advice(remedy: Remedy) -> Option<&'static str> {
    Some(match remedy {
        Remedy::Raise(Limit::FileSize(_)) => "--max-file-size raises the limit",
        Remedy::Raise(Limit::Nesting(_)) => "--max-nesting raises the limit",
        Remedy::Raise(Limit::Expansion(_)) => "--max-expansion raises the limit",
        Remedy::Raise(Limit::States(_)) => "--max-states raises the limit",
        Remedy::Raise(Limit::Results(_)) => "--max-results raises the limit",
        Remedy::Raise(Limit::Time(_)) => "--max-seconds raises the limit",
        Remedy::NameEncoding => "--encoding names the right encoding",
        Remedy::AddAsLexicon => "--lexicon adds it to one",
        Remedy::UseGerdemann => "--rewrite gerdemann has no such limit",
        Remedy::Guess => "--guess tries roots and stems that the lexicon lacks",
        Remedy::AllowOtherSpellings => "--strict takes no other",
        Remedy::AllowMissingPoints => "--exact needs every point",
        Remedy::ReadRunningText => "--text reads that",
        Remedy::DrawOneRule => "--rule draws one rule",
        _ => return None,
    })
}

/// The message, with the flag that may help.
pub fn with_advice(diagnostic: &Diagnostic) -> String {
    match diagnostic.remedy().and_then(advice) {
        Some(advice) => format!("{}; {advice}", diagnostic.message()),
        None => diagnostic.message().into(),
    }
}

/// The same after its severity, and with its place.
pub fn worded(diagnostic: &Diagnostic) -> String {
    let excerpt = diagnostic.excerpt().map(|lines| format!("\n{lines}"));
    format!("{}: {}{}", diagnostic.severity(), with_advice(diagnostic), excerpt.unwrap_or_default())
}

pub fn report(diagnostic: &Diagnostic) {
    say(worded(diagnostic));
}

/// Shows the stage that has begun, or with `None` takes the line away.
pub fn progress(stage: Option<&str>) {
    let Ok(mut spinner) = SPINNER.lock() else { return };
    match stage {
        Some(_) if !io::stderr().is_terminal() => {}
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
