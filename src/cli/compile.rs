//! The commands that make a file or a report of a whole grammar: `compile`, `compare`, `export`
//! and `import`.

use std::path::Path;
use std::time::Duration;

use wazn::Options;
use wazn::internal::{Answer, Opened, Row, TableImport, att, dot, sedra};

use super::arguments::{Compare, Compile, Export, Exported, Format, Import, Source};
use super::messages::{self, say};
use super::output::{Output, Shape, document};
use super::{Failure, Result, Verdict};

/// How long `compare` gives each strategy, unless it is told.
const TIME_FOR_EACH: Duration = Duration::from_secs(60);
const COMPARED: [&str; 10] = [
    "strategy",
    "seconds",
    "states",
    "arcs",
    "largest",
    "intersections",
    "determinisations",
    "predicted_intersections",
    "predicted_determinisations",
    "status",
];

pub fn compile(arguments: &Compile) -> Result {
    let mut options = arguments.source.options();
    options.cache = None;
    let machine = opened(&arguments.source, &options, Some(&arguments.output))?.machine(&options)?;
    machine.notices().iter().for_each(say);
    let frozen = Answer::listed(&machine).frozen;
    document(Some(&arguments.output), |out| out.write_all(frozen.bytes()))?;
    let (states, arcs) = frozen.size();
    say(format!(
        "{}: {states} states, {arcs} arcs, {} bytes",
        arguments.output.display(),
        frozen.bytes().len()
    ));
    Ok(Verdict::Success)
}

/// Opens the grammar, unless `output` is one of the files that it is made of.
fn opened(source: &Source, options: &Options, output: Option<&Path>) -> Result<Opened> {
    let opened = Opened::new(&source.grammar, options)?;
    let is_shipped =
        |file: &str| !source.grammar.exists() && !source.lexicon.iter().any(|added| added == Path::new(file));
    let files = opened.sources.files.iter().filter(|file| !is_shipped(&file.shown));
    refuse_to_overwrite(files.map(|file| Path::new(&file.shown)), output)?;
    Ok(opened)
}

fn refuse_to_overwrite<'a>(inputs: impl IntoIterator<Item = &'a Path>, output: Option<&Path>) -> Result<()> {
    let existing = output.and_then(|output| output.canonicalize().ok());
    match inputs.into_iter().find(|input| existing.is_some() && input.canonicalize().ok() == existing) {
        Some(input) => {
            Err(Failure::Input(format!("{} is an input, and would be overwritten", input.display())))
        }
        None => Ok(()),
    }
}

pub fn compare(arguments: &Compare) -> Result {
    let mut options = arguments.source.options();
    options.limits.time.get_or_insert(TIME_FOR_EACH);
    let comparison = Opened::new(&arguments.source.grammar, &options)?.study(&options, |compiler| {
        wazn::internal::compare(compiler.grammar, compiler.sources, &options.limits, compiler.progress)
    })?;
    let (shape, mut text) =
        (Shape::new(COMPARED.map(String::from).into(), Format::chosen(arguments.format)), Vec::new());
    for Row { name, time, size, counts, predicted, .. } in &comparison.rows {
        let [size_cells, predicted] =
            [size.clone().ok(), *predicted].map(|two| [two.map(|two| two.0), two.map(|two| two.1)]);
        let counted = [counts.largest, counts.intersections, counts.determinisations].map(Some);
        let numbers = size_cells
            .into_iter()
            .chain(counted)
            .chain(predicted)
            .map(|number| number.map(|n| n.to_string()).unwrap_or_default());
        let status =
            size.as_ref().map_or_else(|error| format!("limit: {}", messages::cause(error)), |_| "ok".into());
        let cells = [name.to_string(), format!("{:.6}", time.as_secs_f64())]
            .into_iter()
            .chain(numbers)
            .chain([status]);
        cells.enumerate().for_each(|(at, cell)| shape.text_cell(at, &mut text, &cell));
    }
    let mut output = Output::new(&shape);
    output.write(&text)?;
    output.finish()?;
    let finished = comparison.rows.iter().filter(|row| row.size.is_ok()).count();
    say(match &comparison.difference {
        Some(difference) => format!("the machines differ: {difference}"),
        None if finished == comparison.rows.len() => "the machines are equivalent".into(),
        None if finished > 1 => {
            "the machines that were finished are equivalent; the others passed a limit".into()
        }
        None => "too few machines were finished to compare them".into(),
    });
    Ok(Verdict::of(comparison.difference.is_none()))
}

pub fn export(arguments: &Export) -> Result {
    let (options, output) = (arguments.source.options(), arguments.output.as_deref());
    let opened = opened(&arguments.source, &options, output)?;
    match (arguments.to, arguments.rule.as_deref()) {
        (Exported::Att, Some(_)) => return Err(Failure::Input("--rule goes with --to dot".into())),
        (Exported::Att, None) => {
            let transducer = opened.study(&options, att)?;
            document(output, |out| transducer.write(out))?;
        }
        (Exported::Dot, rule) => {
            let drawing = opened.study(&options, |compiler| dot(compiler, rule))?;
            document(output, |out| out.write_all(drawing.as_bytes()))?;
        }
    }
    Ok(Verdict::Success)
}

pub fn import(source: &Import) -> Result {
    let ((toml, notices), output) = match source {
        Import::Sedra { dir, output, reading } => (sedra(dir, &reading.options().limits)?, output),
        Import::Table { file, grammar, form, note, output, reading } => {
            let (mut options, plain) =
                (reading.options(), TableImport { grammar: None, form: form.as_deref(), notes: note });
            refuse_to_overwrite([file.as_path()], output.as_deref())?;
            options.lexica = vec![file.clone()];
            let imported = match grammar {
                Some(grammar) => Opened::new(grammar, &options)?.study(&options, |compiler| {
                    TableImport { grammar: Some(compiler.grammar), ..plain }.run(file, &options)
                }),
                None => plain.run(file, &options),
            };
            (imported?, output)
        }
    };
    notices.iter().for_each(say);
    document(output.as_deref(), |out| out.write_all(toml.as_bytes()))?;
    Ok(Verdict::Success)
}
