//! `wazn analyze`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use wazn::internal::{Answer, Found, Frozen, Matching, abridged, clean, is_mark, printable};
use wazn::{Machine, Options, Script};

use super::arguments::Analyze;
use super::input::Input;
use super::messages::{self, say};
use super::rows::{Layout, Task};
use super::split::{Split, Splitter};
use super::stream::{Sheet, Stream};
use super::{Result, Verdict};

/// The different unknown words that are counted. Past it the rarest are forgotten.
const MOST_UNKNOWN: usize = 100_000;
const COMMONEST_SHOWN: usize = 10;

pub fn run(arguments: &Analyze) -> Result {
    let options = arguments.source.options();
    analyze(&arguments.source.machine(&options)?, arguments, &options)
}

fn analyze<'a>(machine: &'a Machine, arguments: &Analyze, options: &Options) -> Result {
    let (listed, guesses) = (Answer::listed(machine), arguments.rows.wording.guess);
    let matching = arguments.matching();
    let layout = Layout::new(listed.frozen, Task::Analysis, &["word".into()], &arguments.rows)?;
    let answer = |words: &[&str], at: usize, are_plain: bool, sheet: &mut Sheet<'a>| {
        let word = words[at];
        if at == 0 {
            listed.frozen.look_ahead(words, matching, &mut sheet.found);
            sheet.found.skeletons_ahead().for_each(|number| sheet.templates.prefetch(number));
        }
        let answer = Answer::find(machine, guesses, &mut sheet.found, |frozen, found| {
            frozen.analyze_among(words, at, matching, found)
        });
        let answer = answer.unwrap_or_else(|error| {
            sheet.warnings.push(format!("warning: {}", messages::cause(&error)));
            listed
        });
        let found = &sheet.found;
        if found.is_capped {
            sheet.warnings.push(messages::capped(&format!("`{}`", abridged(word)), found.count()));
        } else if arguments.text && found.count() == 0 {
            sheet.misses.push(abridged(word));
        }
        let (start, shape) = (sheet.text.len(), &layout.shape);
        shape.cell(0, &mut sheet.text, |text| {
            if are_plain { text.extend_from_slice(word.as_bytes()) } else { shape.append(text, word) }
        });
        layout.complete(start, answer, sheet);
    };
    let mut splitter = Splitter::new(listed.frozen, arguments);
    let mut stream = Stream::new(&layout.shape);
    let mut coverage = Coverage::default();
    // Tells whether more is wanted.
    let mut take = |Split { words, are_plain }: Split| -> Result<bool> {
        stream.answer(&words, &|words, at, sheet| answer(words, at, are_plain, sheet))?;
        coverage.add(words.len(), stream.sheets.iter_mut().flat_map(|sheet| sheet.misses.drain(..)));
        Ok(!stream.is_closed())
    };

    let is_listed = !arguments.words.is_empty() && arguments.words != ["-"];
    if is_listed {
        if let Some(name) = arguments.words.iter().find(|word| names_a_file(word)) {
            say(format!(
                "note: `{0}` is analysed as it stands; to read that file, write --file {0}",
                printable(name)
            ));
        }
        take(splitter.split_arguments(&arguments.words))?;
    } else {
        let standard_input = [PathBuf::from("-")];
        'files: for path in if arguments.file.is_empty() { &standard_input } else { &arguments.file[..] } {
            let mut input = Input::open(path, options)?;
            while let Some(run) = input.next_run(splitter.parts_at_spaces())? {
                if !take(splitter.split(&run))? {
                    break 'files;
                }
            }
        }
    }
    let has_result = stream.sheets[0].found.count() > 0;
    let is_whole = !stream.is_closed();
    let verdict = stream.finish()?;
    match &arguments.words[..] {
        _ if arguments.text && !is_whole => {}
        _ if arguments.text => coverage.sum_up(listed.frozen.can_guess() && !guesses),
        [word] if is_listed && !has_result => {
            say(format!("no result: {}", reason(listed.frozen, word.trim(), arguments)));
            return Ok(Verdict::Negative);
        }
        _ => {}
    }
    Ok(verdict)
}

fn names_a_file(argument: &str) -> bool {
    let path = Path::new(argument);
    path.is_file() || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
}

/// What can be told without the grammar's sources.
fn reason(frozen: &Frozen, word: &str, arguments: &Analyze) -> String {
    if let Some(foreign) = frozen.foreign_character(word) {
        return format!(
            "`{}` (U+{:04X}) is not in the alphabet of this grammar",
            abridged(&foreign.to_string()),
            foreign as u32
        );
    }
    let mut found = Found::default();
    let mut first_form = |word: &str, is_exact: bool, is_strict: bool| {
        frozen.analyze(word, Matching::new(is_exact, is_strict), &mut found).ok()?;
        found
            .words(frozen)
            .first()
            .map(|word| frozen.text(word, frozen.vocabulary().form_tape(), Script::Native))
    };
    if arguments.strict
        && let Some(form) = first_form(word, arguments.exact, false)
    {
        return format!("--strict takes only the standard spelling, which is {form}");
    } else if arguments.exact
        && let Some(form) = first_form(word, false, arguments.strict)
    {
        return format!("--exact needs every point, as in {form}");
    } else if let Some(form) = first_form(&clean(word).replace(is_mark, ""), false, arguments.strict) {
        return format!("no word has these points, though {form} has these letters");
    }
    let advice = if frozen.can_guess() && !arguments.rows.wording.guess {
        "--guess tries roots that the lexicon lacks, and "
    } else {
        ""
    };
    format!("no entries and rules give `{}`; {advice}`wazn explain` says more", abridged(word))
}

#[derive(Default)]
struct Coverage {
    words: usize,
    misses: usize,
    unknown: HashMap<String, usize>,
}

impl Coverage {
    fn add(&mut self, words: usize, misses: impl Iterator<Item = String>) {
        self.words += words;
        for word in misses {
            self.misses += 1;
            *self.unknown.entry(word).or_default() += 1;
        }
        for rarest in 1.. {
            if self.unknown.len() <= MOST_UNKNOWN {
                break;
            }
            self.unknown.retain(|_, count| *count > rarest);
        }
    }

    fn sum_up(self, could_guess: bool) {
        let known = self.words - self.misses;
        say(format!(
            "coverage: {known} of {} words ({:.1}%)",
            self.words,
            100.0 * known as f64 / self.words.max(1) as f64
        ));
        let mut unknown: Vec<_> =
            self.unknown.into_iter().map(|(word, count)| (std::cmp::Reverse(count), word)).collect();
        unknown.sort_unstable();
        if !unknown.is_empty() {
            say(format!(
                "commonest unknown words{}:",
                if could_guess { " (--guess proposes roots)" } else { "" }
            ));
        }
        unknown.iter().take(COMMONEST_SHOWN).for_each(|(count, word)| say(format!("{:>7}  {word}", count.0)));
    }
}
