//! The `symbols` and `fold` statements, with their ranges spelt out.

use rustc_hash::FxHashSet;

use super::declarations::choice;
use super::terms::feature_set;
use crate::grammar::rules::scope::Scope;
use crate::grammar::vocabulary::folds::{Cue, Fold};
use crate::grammar::vocabulary::symbols::Declared;
use crate::grammar::{Symbols, Vocabulary};
use crate::syntax::{self, Name, Statement, WrittenCharacters};
use crate::text::{Report, is_assigned, is_mark, nfc};

/// Leaves room for the rewrite compilers' auxiliary symbols on one side of a pair.
const MOST_SYMBOLS: usize = 10_000;
/// Ranges may bring the folds up to this many.
const MOST_FOLDS: usize = 10_000;

pub fn symbols(statements: &[Statement], report: &Report) -> Symbols {
    let mut declared = Vec::new();
    let mut seen = FxHashSet::default();
    for statement in statements {
        let Statement::Symbols(list) = statement else { continue };
        for (characters, spelling) in list {
            for Name { value: name, span } in symbol_names(characters) {
                let spelling = spelling.as_ref().map_or(&name, |spelling| &spelling.value).clone();
                if name.is_empty() || name.contains(char::is_control) || spelling.contains(char::is_control) {
                    report.error(span, "a symbol needs a name, and cannot hold control characters");
                } else if !seen.insert(name.clone()) {
                    report.error(span, format!("the symbol `{name}` is declared already"));
                } else if declared.len() == MOST_SYMBOLS {
                    report.past_limit::<()>(span, format!("a grammar has at most {MOST_SYMBOLS} symbols"));
                    report.withhold_further_errors();
                    return Symbols::new(declared);
                } else {
                    declared.push(Declared {
                        name,
                        spelling,
                        is_point: false,
                        is_unprinted: false,
                        is_unread: false,
                    });
                }
            }
        }
    }
    Symbols::new(declared)
}

/// A range leaves out the gaps in Unicode, and the characters that NFC never lets through.
fn symbol_names(characters: &WrittenCharacters) -> Vec<Name> {
    match characters {
        WrittenCharacters::Text(name) => vec![name.clone()],
        WrittenCharacters::Range(range) => {
            let usable = range.value.clone().filter(|&c| is_assigned(c) && nfc(c.into()).chars().eq([c]));
            usable.take(MOST_SYMBOLS + 1).map(|c| Name { value: c.into(), span: range.span }).collect()
        }
    }
}

pub fn folds(statements: &[Statement], vocabulary: &Vocabulary, report: &Report) -> Vec<Fold> {
    let mut folds = Vec::new();
    for statement in statements {
        let Statement::Fold(syntax::Fold { typed, meant, after, tape, .. }) = statement else { continue };
        let tape = tape.as_ref().and_then(|tape| choice("tape", tape, vocabulary.tape_names(), report));
        warn_of_spaced_range(typed, report);
        let typed = typed_characters(typed, MOST_FOLDS.saturating_sub(folds.len()), report);
        let after = typed_characters(after, MOST_FOLDS, report);
        let mut new: Vec<Fold> = typed
            .into_iter()
            .map(|typed| Fold { typed, meant: Vec::new(), after: after.clone(), tape })
            .collect();
        for target in meant {
            match target {
                WrittenCharacters::Text(text) => {
                    new.iter_mut().for_each(|fold| fold.meant.push(text.value.clone()))
                }
                WrittenCharacters::Range(range) if range.value.clone().count() == new.len() => {
                    new.iter_mut().zip(range.value.clone()).for_each(|(fold, c)| fold.meant.push(c.into()))
                }
                WrittenCharacters::Range(range) => {
                    report.error(range.span, "a range after `->` has one character for each before it");
                    new.clear();
                }
            }
        }
        folds.extend(new);
    }
    // A fold for one tape outranks one for all, and so it is with letters.
    folds.sort_by_key(|fold| (fold.tape.is_none(), fold.after.is_empty()));
    folds
}

/// What the characters of `fold` say of a word that is typed with them, if it has an `if`.
pub fn cues(fold: &syntax::Fold, scope: &Scope) -> Vec<Cue> {
    let Some(first) = fold.conditions.iter().flatten().next() else { return Vec::new() };
    if !fold.after.is_empty() || fold.tape.is_some() {
        scope.report.error(
            first.values.span,
            "a fold with `if` holds in the whole word, and takes no `after` or `on`",
        );
    }
    let words: Vec<_> = fold.conditions.iter().map(|terms| feature_set(terms, scope)).collect();
    // Its faults were reported with the fold itself.
    let typed = typed_characters(&fold.typed, MOST_FOLDS, &Report::new(scope.report.files));
    typed.into_iter().map(|typed| Cue { typed, words: words.clone() }).collect()
}

/// Marks that a fold always takes out of a typed word cannot be asked of it.
pub fn excuse_dropped_marks(vocabulary: &mut Vocabulary) {
    for symbol in vocabulary.symbols.all() {
        let spelling = &vocabulary.symbols.get(symbol).spelling;
        if !spelling.is_empty() && spelling.chars().all(|c| is_mark(c) && vocabulary.passes_over(c)) {
            vocabulary.symbols.mark_as_unread(symbol);
        }
    }
}

fn typed_characters(written: &[WrittenCharacters], room: usize, report: &Report) -> Vec<char> {
    let mut typed = Vec::new();
    for characters in written {
        match characters {
            WrittenCharacters::Text(text) if text.value.chars().count() == 1 => {
                typed.extend(text.value.chars())
            }
            WrittenCharacters::Text(text) => {
                report.error(text.span, "a fold starts from one character, or a range")
            }
            WrittenCharacters::Range(range) if typed.len() + range.value.clone().count() > room => {
                report.past_limit::<()>(range.span, format!("ranges fold at most {MOST_FOLDS} characters"));
            }
            WrittenCharacters::Range(range) => typed.extend(range.value.clone()),
        }
    }
    typed
}

fn warn_of_spaced_range(typed: &[WrittenCharacters], report: &Report) {
    for three in typed.windows(3) {
        if let WrittenCharacters::Text(middle) = &three[1]
            && middle.value == "-"
            && middle.span.end - middle.span.start == 1
        {
            report.warn(
                middle.span,
                "this folds the hyphen itself: quote it if that is meant, and write a range without spaces",
            );
        }
    }
}
