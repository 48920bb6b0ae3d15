//! Tapes, symbols, settings and folds: what must be known before any rule or entry is read.

use super::alphabet;
use crate::grammar::vocabulary::Tape;
use crate::grammar::{Coercion, Settings, Vocabulary};
use crate::syntax::{self, Name, Statement};
use crate::text::{Report, find_name, unknown};

pub const MOST_TAPES: usize = 16;
/// Columns and words that a tape or feature would be confused with.
pub const RESERVED: [&str; 5] = ["form", "word", "sublexicon", "unlisted", "unimorph"];

pub fn vocabulary(statements: &[Statement], report: &Report) -> Vocabulary {
    let (tapes, tuple_widths) = tapes(statements, report);
    let mut vocabulary = Vocabulary { tapes, tuple_widths, ..Vocabulary::default() };
    vocabulary.symbols = alphabet::symbols(statements, report);
    vocabulary.folds = alphabet::folds(statements, &vocabulary, report);
    alphabet::excuse_dropped_marks(&mut vocabulary);
    vocabulary
}

/// The position of `name` among `known`.
pub fn choice<'a>(
    what: &str,
    name: &Name,
    known: impl Iterator<Item = &'a str> + Clone,
    report: &Report,
) -> Option<usize> {
    find_name(&name.value, known.clone())
        .or_else(|| report.fail(name.span, unknown(what, &name.value, known)))
}

/// Whether no tapes are declared, or none before the rules of an included grammar.
fn has_default_tapes(statements: &[Statement]) -> bool {
    let mut files_with_rules = Vec::new();
    for statement in statements {
        match statement {
            Statement::Tapes(names) => {
                return files_with_rules.iter().any(|&file| file != names[0].span.file);
            }
            Statement::Rule(syntax::Rule { name, .. }) | Statement::Rewrite(syntax::Rewrite { name, .. }) => {
                files_with_rules.push(name.span.file)
            }
            _ => {}
        }
    }
    true
}

/// The tapes, and how many there are after each declaration.
fn tapes(statements: &[Statement], report: &Report) -> (Vec<Tape>, Vec<usize>) {
    let tape = |name: &str| Tape {
        name: name.into(),
        is_surface: name == "surface",
        is_transliterated: false,
        has_several_morphemes: false,
    };
    let mut tapes: Vec<Tape> = Vec::new();
    let mut widths = Vec::new();
    let mut files = Vec::new();
    if has_default_tapes(statements) {
        tapes.extend([tape("lexical"), tape("surface")]);
        widths.push(tapes.len());
    }
    for statement in statements {
        let Statement::Tapes(names) = statement else { continue };
        if files.contains(&names[0].span.file) {
            report.error(names[0].span, "the tapes are declared already");
            continue;
        }
        files.push(names[0].span.file);
        // An including grammar may list the tapes that it inherits before its own.
        let inherited = names.iter().zip(&tapes).take_while(|(name, known)| name.value == known.name).count();
        for name in &names[inherited..] {
            if tapes.iter().any(|known| known.name == name.value) || RESERVED.contains(&name.value.as_str()) {
                report.error(name.span, format!("the name `{}` is taken", name.value));
            } else if tapes.len() == MOST_TAPES {
                report.past_limit::<()>(name.span, format!("a grammar has at most {MOST_TAPES} tapes"));
            } else {
                tapes.push(tape(&name.value));
            }
        }
        widths.push(tapes.len());
    }
    for statement in statements {
        let (Statement::Surfaces(names) | Statement::Transliterate(names)) = statement else { continue };
        for name in names {
            if let Some(index) = choice("tape", name, tapes.iter().map(|tape| tape.name.as_str()), report) {
                let Tape { is_surface, is_transliterated, .. } = &mut tapes[index];
                *if let Statement::Surfaces(_) = statement { is_surface } else { is_transliterated } = true;
            }
        }
    }
    if tapes.iter().all(|tape| tape.is_surface) || tapes.iter().all(|tape| !tape.is_surface) {
        let first = statements.iter().find_map(|s| match s {
            Statement::Tapes(names) | Statement::Surfaces(names) => Some(names[0].span),
            _ => None,
        });
        let advice = "a grammar needs a lexical tape and a surface tape, which is named `surface` or listed by `surfaces`";
        report.error(first.unwrap_or_default(), advice);
        tapes.push(tape(if tapes.iter().any(|tape| tape.is_surface) { "lexical" } else { "surface" }));
    }
    widths.push(tapes.len());
    (tapes, widths)
}

pub fn settings(statements: &[Statement], vocabulary: &Vocabulary, report: &Report) -> Settings {
    let mut settings = Settings::default();
    let mut given: [Option<&Name>; 3] = [None; 3];
    for statement in statements {
        let Statement::Set { setting, value } = statement else { continue };
        let pick =
            |known: &[&'static str]| choice("value", value, known.iter().copied(), report).unwrap_or(0);
        let Some(index) =
            choice("setting", setting, ["reading", "coercion", "epenthesis"].into_iter(), report)
        else {
            continue;
        };
        if given[index].replace(setting).is_some_and(|earlier| earlier.span.file == setting.span.file) {
            report.error(setting.span, "this is set already");
        }
        let coercions = [Coercion::AnyRun, Coercion::OnePartition, Coercion::AtMostOnePartition];
        match index {
            0 => settings.parallel = pick(&["partition", "parallel"]) == 1,
            1 => settings.coercion = coercions[pick(&["2", "2i", "2ii"])],
            _ => settings.epenthesis_covers_runs = pick(&["single", "runs"]) == 1,
        }
    }
    match given {
        [_, Some(name), _] if settings.parallel => {
            report.error(name.span, "the parallel reading has no partitions")
        }
        [_, _, Some(name)] if !settings.parallel => {
            report.error(name.span, "this goes with `set reading = parallel`")
        }
        [Some(name), ..] if settings.parallel && vocabulary.tapes.len() != 2 => {
            report.error(name.span, "the parallel reading is for two tapes");
        }
        _ => {}
    }
    settings
}
