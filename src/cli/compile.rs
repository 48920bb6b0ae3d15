//! The commands that make a file or a report of a whole grammar: `compile`, `compare` and `export`.

use std::path::Path;
use std::time::Duration;

use wazn::Options;
use wazn::internal::{Answer, Compiler, Opened, Row, att, dot};

use super::arguments::{Compare, Compile, Export, Exported, Format};
use super::destination::Destination;
use super::messages::{self, say};
use super::output::{Output, Shape};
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
    let options = arguments.source.options();
    let opened = Opened::new(&arguments.source.grammar, &options)?;
    // A compiled file may be updated in place: the new one holds all its sources.
    let destination = Destination::new(Some(&arguments.output), &opened.sources.paths)?;
    let machine = opened.whole_machine(&options)?;
    machine.notices().iter().for_each(say);
    let frozen = Answer::listed(&machine).frozen;
    destination.write(|out| out.write_all(frozen.bytes()))?;
    let (states, arcs) = frozen.size();
    say(format!(
        "{}: {states} states, {arcs} arcs, {} bytes",
        arguments.output.display(),
        frozen.bytes().len()
    ));
    Ok(Verdict::Success)
}

/// Runs `job`, and prints what there is to say about the sources.
pub fn study_aloud<T>(
    opened: &Opened,
    options: &Options,
    job: impl FnOnce(&Compiler) -> wazn::Result<T>,
) -> Result<T> {
    let (notices, outcome) =
        opened.study(options, |compiler| Ok((compiler.grammar.notices.clone(), job(compiler))))?;
    notices.iter().for_each(say);
    Ok(outcome?)
}

pub fn compare(arguments: &Compare) -> Result {
    let mut options = arguments.source.options();
    options.limits.time.get_or_insert(TIME_FOR_EACH);
    let opened = Opened::new(&arguments.source.grammar, &options)?;
    let comparison = study_aloud(&opened, &options, |compiler| {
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
    let options = arguments.source.options();
    let opened = Opened::new(&arguments.source.grammar, &options)?;
    let inputs = arguments.source.inputs(&opened);
    let output = arguments.output.as_deref();
    match (arguments.to, arguments.rule.as_deref()) {
        (Exported::Att | Exported::Sources, Some(_)) => {
            return Err(Failure::Input("--rule goes with --to dot".into()));
        }
        (Exported::Sources, None) => {
            let folder = output.filter(|folder| *folder != Path::new("-"));
            let folder =
                folder.ok_or_else(|| Failure::Input("--to sources needs a folder: -o DIR".into()))?;
            export_sources(&opened, folder, &options)?;
        }
        (Exported::Att, None) => {
            let destination = Destination::new(output, &inputs)?;
            let transducer = study_aloud(&opened, &options, att)?;
            transducer.warning.iter().for_each(say);
            destination.write(|out| transducer.write(out))?;
        }
        (Exported::Dot, rule) => {
            let destination = Destination::new(output, &inputs)?;
            destination.write_text(&study_aloud(&opened, &options, |compiler| dot(compiler, rule))?)?
        }
    }
    Ok(Verdict::Success)
}

/// The files are there to be edited, so none that differs is replaced.
fn export_sources(opened: &Opened, folder: &Path, options: &Options) -> Result<()> {
    let files = opened.sources.exported(&options.limits);
    let mut missing = Vec::new();
    for file in &files {
        let path = folder.join(&file.path);
        if !path.exists() {
            missing.push((path, &file.text));
        } else if !std::fs::read(&path).is_ok_and(|bytes| bytes == file.text.as_bytes()) {
            return Err(Failure::Input(format!(
                "{} is there already and differs; name another folder",
                path.display()
            )));
        }
    }
    for (path, text) in missing {
        let parent = path.parent().unwrap_or(folder);
        std::fs::create_dir_all(parent)
            .map_err(|cause| Failure::Input(format!("cannot make {}: {cause}", parent.display())))?;
        Destination::new(Some(&path), &[])?.write_text(text)?;
    }
    say(format!("{} files; the grammar is {}", files.len(), folder.join(&files[0].path).display()));
    Ok(())
}
