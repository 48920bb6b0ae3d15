//! The weights of lemmas, from a counted word list or an annotated table.
//!
//! A count of كتب may belong to كَتَبَ or to كِتَاب. Where no `lemma` says which, it is shared between them in
//! proportion to their weights, the shares are summed to new weights, and that is repeated. So the words
//! that are not ambiguous, يكتب and الكتاب, decide those that are. This is expectation-maximisation.

use std::path::Path;

use indexmap::IndexMap;
use unicode_normalization::UnicodeNormalization;

use super::Imported;
use super::sublexicon::quoted;
use crate::api::{Machine, Options};
use crate::error::{Error, ErrorKind, Result};
use crate::grammar::{LEMMA_FIELD, Script};
use crate::lookup::{Frozen, Matching, Results};
use crate::text::{
    Header, Report, SourceFile, Span, TextFile, abridged, clean, find_name, is_mark, with_ascii_digits,
};

/// More would let the first guess at the weights fade, which is all that tells some lemmas apart.
const ROUNDS: usize = 5;
/// The count of a lemma that some word could have, and none is taken to have.
const UNSEEN: f64 = 1e-4;
/// Weights are counts in this many words.
const SAMPLE: f64 = 1e6;

/// Sums of such counts stay finite.
const MOST_COUNTED: f64 = 1e30;

const WORD_COLUMNS: &[&str] = &["word", "form"];
const COUNT_COLUMNS: &[&str] = &["count", "frequency", "freq"];

const NEEDS_HEADER: &str = "a table needs a header that names the column `word`";

/// A word and its lemma, which may be empty, with their count.
type WordCounts = IndexMap<(String, String), f64>;

/// The lemmas that a counted word may have.
struct Observation {
    count: f64,
    /// The number of each, and the weight of the word as a form of it.
    lemmas: Vec<(usize, f64)>,
}

/// Weights for the lemmas of `machine`, from a table with the column `word` and any of `count` and `lemma`, or from
/// lines of a word and its count.
pub fn weights(counts: impl AsRef<Path>, machine: &Machine) -> Result<Imported> {
    let mut imported = learn(counts.as_ref(), machine.listed(), machine.options())?;
    imported.inputs.extend_from_slice(machine.workbench()?.files());
    Ok(imported)
}

fn learn(path: &Path, machine: &Frozen, options: &Options) -> Result<Imported> {
    let Some(lemma_note) = machine.lemma_note() else {
        return Err(Error::new(
            ErrorKind::Source,
            "this grammar's lexicon has no lemmas, which the weights are for",
        ));
    };
    let TextFile { shown, text, note, path } =
        TextFile::read(path, options.encoding, options.limits.file_size)?;
    let files = [SourceFile { key: String::new(), shown, text }];
    let report = Report::new(&files);
    let counts = counts(&files[0], &report);
    let mut corpus = Corpus { machine, lemma_note, lemmas: IndexMap::new(), found: Results::default() };
    let observations: Vec<Observation> =
        counts.iter().filter_map(|((word, lemma), &count)| corpus.observe(word, lemma, count)).collect();
    let total: f64 = counts.values().sum();
    let used: f64 = observations.iter().map(|one| one.count).sum();
    if used == 0.0 {
        report.finish_after(note.as_slice())?;
        let cause =
            format!("no word of {} has an analysis, a count above 0 and a lemma that fits", files[0].shown);
        return Err(Error::new(ErrorKind::Source, cause));
    }
    let mut weights: Vec<f64> = corpus.lemmas.values().copied().collect();
    for _ in 0..ROUNDS {
        weights = expected_counts(&observations, &weights);
    }
    let mut rows: Vec<(&String, f64)> = corpus.lemmas.keys().zip(weights).collect();
    rows.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(b.0)));
    let others = if used < total { "; the others have no analysis, or none with their lemma" } else { "" };
    report.note(format!("{} lemmas have weights from {used:.0} of {total:.0} words{others}", rows.len()));
    let notices = report.finish_after(note.as_slice())?;
    let mut toml = String::from("# How often each lemma comes in a million words.\n[weights.lemma]\n");
    for (lemma, count) in rows {
        toml += &format!("{} = {}\n", quoted(lemma), rounded(count / total * SAMPLE));
    }
    Ok(Imported { toml, notices, inputs: Vec::from_iter(path) })
}

/// To three digits.
fn rounded(number: f64) -> f64 {
    format!("{number:.2e}").parse().unwrap_or(number)
}

fn expected_counts(observations: &[Observation], weights: &[f64]) -> Vec<f64> {
    let mut counts = vec![UNSEEN; weights.len()];
    for Observation { count, lemmas } in observations {
        let chance = |&(lemma, of_form): &(usize, f64)| (weights[lemma] * of_form).max(f64::MIN_POSITIVE);
        let all: f64 = lemmas.iter().map(chance).sum();
        lemmas.iter().for_each(|one| counts[one.0] += count * (chance(one) / all));
    }
    counts
}

struct Corpus<'a> {
    machine: &'a Frozen,
    lemma_note: usize,
    /// Each lemma of an entry that some word may have, with the weight that it has so far.
    lemmas: IndexMap<String, f64>,
    found: Results,
}

/// One analysis of a word.
struct PossibleLemma {
    /// In [`Corpus::lemmas`].
    number: usize,
    weight_of_form: f64,
    /// As results show it.
    lemma: String,
}

impl Corpus<'_> {
    /// `None` if `word` has no analysis with this `lemma`.
    fn observe(&mut self, word: &str, lemma: &str, count: f64) -> Option<Observation> {
        let machine = self.machine;
        machine.analyze(word, Matching::default(), &mut self.found).ok()?;
        let mut candidates = Vec::new();
        let mut texts = Vec::new();
        for at in 0..self.found.count() {
            let entries = machine.with_lemmas(self.found.entries(at));
            machine.find_notes(&entries, self.lemma_note, &mut texts);
            for &text in &texts {
                let known = self.lemmas.entry(text.to_owned());
                let number = known.index();
                known.or_insert(machine.weight_of(&entries));
                let shown = if self.found.row_key(at).has_own_lemma && !lemma.is_empty() {
                    machine.lemma(&self.found.word(at, machine), false, Script::Native)
                } else {
                    text.to_owned()
                };
                candidates.push(PossibleLemma {
                    number,
                    weight_of_form: self.found.weight_of_form(at),
                    lemma: shown,
                });
            }
        }
        if !lemma.is_empty() {
            let closest = candidates.iter().filter_map(|one| distance(lemma, &one.lemma)).min()?;
            candidates.retain(|one| distance(lemma, &one.lemma) == Some(closest));
        }
        // A lemma counts by its likeliest analysis, as it does in ranking.
        let mut lemmas = IndexMap::<usize, f64>::new();
        for candidate in candidates {
            let best = lemmas.entry(candidate.number).or_default();
            *best = best.max(candidate.weight_of_form);
        }
        (!lemmas.is_empty()).then(|| Observation { count, lemmas: lemmas.into_iter().collect() })
    }
}

/// How far the marks of a `given` lemma are from those of our `own`, if the letters are the same.
/// Corpora point their lemmas in many ways, and one without marks is as near to all.
fn distance(given: &str, own: &str) -> Option<usize> {
    let letters = |text: &str| text.nfd().filter(|&c| !is_mark(c)).collect::<String>();
    if letters(given) != letters(own) {
        return None;
    }
    Some(if given.contains(is_mark) { strsim::levenshtein(given, own) } else { 0 })
}

fn counts(file: &SourceFile, report: &Report) -> WordCounts {
    let names = [WORD_COLUMNS, COUNT_COLUMNS, &[LEMMA_FIELD]].concat();
    let header = Header::find(&file.text, &names);
    let written = header.as_ref().map(Header::names).unwrap_or_default();
    let column = |choices: &[&str]| {
        choices.iter().find_map(|name| find_name(name, written.iter().map(String::as_str)))
    };
    let lemma = column(&[LEMMA_FIELD]);
    let (Some(header), Some(word)) = (&header, column(WORD_COLUMNS).or(lemma)) else {
        return counts_without_header(&file.text, report);
    };
    header.titles(&file.shown, &file.text).into_iter().for_each(|message| report.note(message));
    let count = column(COUNT_COLUMNS);
    let mut counts = WordCounts::new();
    for row in header.rows(&file.text, header.row.range.end) {
        if let Some(fault) = &row.fault {
            report.error(Span::new(0, row.range.clone()), fault);
            continue;
        }
        let times = match count.map(|at| &row.cells[at]) {
            Some(cell) => report.accept(Span::new(0, cell.range.clone()), read_count(&cell.text)),
            None => Some(1.0),
        };
        let lemma = lemma.map(|at| row.cells[at].value()).unwrap_or_default();
        *counts.entry((row.cells[word].value(), lemma)).or_default() += times.unwrap_or(0.0);
    }
    counts
}

/// Each line is a word, with its count before or after it, or without one.
fn counts_without_header(text: &str, report: &Report) -> WordCounts {
    let mut counts = WordCounts::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let span = Span::new(0, start..start + line.trim_end().len());
        start += line.len();
        let line = clean(line);
        let fields =
            line.split(|c: char| c.is_whitespace() || ",;،؛\"".contains(c)).filter(|field| !field.is_empty());
        let counted = match Vec::from_iter(fields)[..] {
            [] => continue,
            [word] => Ok((word, 1.0)),
            [first, second] => match (read_count(first), read_count(second)) {
                // Such a word is a number, which no lexicon has.
                (Ok(_), Ok(_)) => continue,
                (Ok(count), _) => Ok((second, count)),
                (_, Ok(count)) => Ok((first, count)),
                (_, Err(cause)) => Err(format!("{cause}; {NEEDS_HEADER}")),
            },
            _ => Err(format!("expected a word and its count; {NEEDS_HEADER}")),
        };
        if let Some((word, count)) = report.accept(span, counted) {
            *counts.entry((word.to_owned(), String::new())).or_default() += count;
        }
    }
    counts
}

fn read_count(text: &str) -> std::result::Result<f64, String> {
    let digits = with_ascii_digits(clean(text).trim()).into_owned();
    let shown = abridged(text.trim());
    if digits.split_once('.').is_some_and(|(whole, rest)| whole != "0" && whole.len() <= 3 && rest.len() == 3)
    {
        return Err(format!(
            "the point in `{shown}` may part thousands; write counts without one, or with fewer decimals"
        ));
    }
    match digits.parse::<f64>() {
        Ok(count) if (0.0..MOST_COUNTED).contains(&count) => Ok(count),
        _ => Err(format!("a count is a number from 0 up, in digits alone, and not `{shown}`")),
    }
}
