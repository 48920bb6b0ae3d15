//! The commands that make a file of a whole grammar: `compile` and `export`.

use std::path::Path;

use wazn::Options;
use wazn::internal::{Answer, Compiler, Opened, att, dot, rules_alone};

use super::arguments::{Compile, Export, Exported};
use super::destination::Destination;
use super::messages::say;
use super::{Failure, Result, Verdict};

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

pub fn export(arguments: &Export) -> Result {
    let options = arguments.source.options();
    let opened = Opened::new(&arguments.source.grammar, &options)?;
    let inputs = arguments.source.inputs(&opened);
    let output = arguments.output.as_deref();
    match (arguments.to, arguments.rule.as_deref()) {
        (Exported::Att | Exported::Sources, Some(_)) => {
            return Err(Failure::Input("--rule goes with --to dot".into()));
        }
        (Exported::Sources, None) if arguments.rules_alone => {
            return Err(Failure::Input("--rules-alone goes with --to dot or --to att".into()));
        }
        (Exported::Sources, None) => {
            let folder = output.filter(|folder| *folder != Path::new("-"));
            let folder =
                folder.ok_or_else(|| Failure::Input("--to sources needs a folder: -o DIR".into()))?;
            export_sources(&opened, folder, &options)?;
        }
        (Exported::Att, None) => {
            let destination = Destination::new(output, &inputs)?;
            let transducer =
                study_aloud(&opened, &options, if arguments.rules_alone { rules_alone } else { att })?;
            transducer.warning.iter().for_each(say);
            destination.write(|out| transducer.write(out))?;
        }
        (Exported::Dot, _) if arguments.rules_alone => {
            let destination = Destination::new(output, &inputs)?;
            destination.write_text(&study_aloud(&opened, &options, rules_alone)?.drawing()?)?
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
