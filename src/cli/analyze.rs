//! `wazn analyze`.

use std::path::Path;

use wazn::internal::{Answer, Found, Frozen, Matching, abridged, clean, is_mark, printable};
use wazn::{Machine, Options, Script};

use super::arguments::{AnalysisFormat, Analyze, Format};
use super::coverage::Coverage;
use super::input::Input;
use super::messages::{self, say};
use super::places::{Place, PlaceColumn};
use super::rows::{Layout, Task};
use super::split::{Split, Splitter};
use super::stream::{Sheet, Stream};
use super::{Result, Verdict, conllu};

pub fn run(arguments: &Analyze) -> Result {
    let options = arguments.source.options();
    let machine = arguments.source.machine(&options)?;
    let matching = arguments.matching(machine.script(&arguments.rows.wording.script)?);
    let format = match arguments.format {
        Some(AnalysisFormat::Conllu) => return conllu::write(&machine, arguments, matching, &options),
        Some(AnalysisFormat::Table) => Some(Format::Table),
        Some(AnalysisFormat::Tsv) => Some(Format::Tsv),
        Some(AnalysisFormat::Json) => Some(Format::Json),
        None => None,
    };
    let task = if arguments.text {
        Task::RunningText(PlaceColumn::all(arguments.file.len()))
    } else {
        Task::Analysis
    };
    let layout =
        Layout::new(Answer::listed(&machine).frozen, task, &["word".into()], format, &arguments.rows)?;
    let wants_likeliest = arguments.best.is_some_and(|most| most.get() == 1);
    write_rows(&machine, &layout, arguments, Matching { wants_likeliest, ..matching }, &options)
}

fn write_rows<'a>(
    machine: &'a Machine,
    layout: &Layout,
    arguments: &Analyze,
    matching: Matching,
    options: &Options,
) -> Result {
    let listed = Answer::listed(machine);
    let guesses = arguments.rows.wording.guess;
    let answer = |words: &[&str], at: usize, are_plain: bool, sheet: &mut Sheet<'a>| {
        let word = words[at];
        if at == 0 {
            listed.frozen.look_ahead(words, matching, &mut sheet.ahead, &mut sheet.found);
            sheet.prefetch_templates();
        }
        let answer = Answer::find(machine, guesses, &mut sheet.found, |frozen, found| {
            frozen.analyze_among(words, at, matching, &mut sheet.ahead, found)
        });
        let answer = answer.unwrap_or_else(|error| {
            sheet.warnings.push(format!("warning: {}", messages::cause(&error)));
            listed
        });
        let found = &sheet.found;
        if found.is_capped() {
            sheet.warnings.push(messages::capped(&format!("`{}`", abridged(word)), found.count()));
        } else if arguments.text && found.count() == 0 {
            sheet.misses.push(abridged(word));
        }
        if let Some(most) = arguments.best {
            sheet.found.keep_best(most.get(), answer.frozen);
        }
        let (start, shape) = (sheet.text.len(), &layout.shape);
        shape.cell(0, &mut sheet.text, |text| {
            if are_plain { text.extend_from_slice(word.as_bytes()) } else { shape.append(text, word) }
        });
        layout.complete(start, word, answer, sheet);
    };
    let mut splitter = Splitter::new(listed.frozen, arguments, matching);
    let mut stream = Stream::new(&layout.shape, arguments.rows.threads);
    let mut coverage = Coverage::default();
    // Tells whether more is wanted. `place` is that of the start of `text`, of which the words are parts.
    let mut take = |Split { words, are_plain }: Split, text: &str, place: &mut Place| -> Result<bool> {
        let places = if arguments.text { place.pass(text, &words) } else { Vec::new() };
        stream.answer(&words, &|words, at, sheet| {
            if let Some(place) = places.get(sheet.input) {
                sheet.place.clone_from(place);
            }
            answer(words, at, are_plain, sheet)
        })?;
        coverage.add(words.len(), stream.sheets.iter_mut().flat_map(|sheet| sheet.misses.drain(..)));
        Ok(!stream.is_closed())
    };

    if let Some(words) = arguments.listed_words() {
        if let Some(name) = words.iter().find(|word| names_a_file(word)) {
            say(format!(
                "note: `{0}` is analysed as it stands; to read that file, write --file {0}",
                printable(name)
            ));
        }
        let text = words.join(" ");
        let split = if arguments.text {
            splitter.split(&text)
        } else {
            Split { words: words.iter().map(|word| word.trim()).collect(), are_plain: false }
        };
        take(split, &text, &mut Place::default())?;
    } else {
        'files: for path in arguments.files() {
            let mut input = Input::open(&path, options)?;
            let mut place = Place::start_of(input.name());
            while let Some(run) = input.next_run(splitter.parts_at_spaces())? {
                if !take(splitter.split(&run), &run, &mut place)? {
                    break 'files;
                }
            }
        }
    }
    let has_result = stream.sheets[0].found.count() > 0;
    let is_whole = !stream.is_closed();
    let verdict = stream.finish()?;
    match arguments.listed_words() {
        _ if arguments.text && !is_whole => {}
        _ if arguments.text => coverage.sum_up(listed.frozen.can_guess() && !guesses),
        Some([word]) if !has_result => {
            let word = listed.frozen.vocabulary().in_native(word.trim(), matching.script);
            say(format!("no result: {}", reason(listed.frozen, &word, arguments)));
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
        "--guess tries roots and stems that the lexicon lacks, and "
    } else {
        ""
    };
    format!("no entries and rules give `{}`; {advice}`wazn explain` says more", abridged(word))
}
