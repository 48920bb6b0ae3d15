//! The commands that make a file of a whole grammar: `compile` and `export`.

use std::path::Path;

use wazn::Workbench;
use wazn::report::Size;

use super::arguments::{Compile, Export, Exported};
use super::destination::Destination;
use super::messages::{report, say};
use super::{Failure, Result, Verdict};

pub fn compile(arguments: &Compile) -> Result {
    let workbench = arguments.source.workbench()?;
    // A compiled file may be updated in place: the new one holds all its sources.
    let destination = Destination::new(Some(&arguments.output), workbench.files())?;
    let machine = workbench.compile()?;
    machine.notices().iter().for_each(report);
    let bytes = machine.to_bytes()?;
    destination.write(|out| out.write_all(&bytes))?;
    let Size { states, arcs, .. } = machine.size();
    say(format!("{}: {states} states, {arcs} arcs, {} bytes", arguments.output.display(), bytes.len()));
    Ok(Verdict::Success)
}

pub fn export(arguments: &Export) -> Result {
    let workbench = arguments.source.workbench()?;
    if arguments.rule.is_some() && arguments.to != Exported::Dot {
        return Err(Failure::Input("--rule goes with --to dot".into()));
    } else if arguments.to == Exported::Sources {
        return export_sources(&workbench, arguments);
    }
    let destination = Destination::new(arguments.output.as_deref(), &arguments.source.inputs(&workbench))?;
    workbench.notices()?.iter().for_each(report);
    if let Some(rule) = &arguments.rule {
        destination.write_text(&workbench.rule_to_dot(rule)?)?;
        return Ok(Verdict::Success);
    }
    let transducer = if arguments.rules_alone { workbench.rules_alone()? } else { workbench.transducer()? };
    if arguments.to == Exported::Dot {
        destination.write_text(&transducer.to_dot()?)?;
    } else {
        transducer.warning().into_iter().for_each(report);
        destination.write(|out| transducer.write_att(out))?;
    }
    Ok(Verdict::Success)
}

fn export_sources(workbench: &Workbench, arguments: &Export) -> Result {
    if arguments.rules_alone {
        return Err(Failure::Input("--rules-alone goes with --to dot or --to att".into()));
    }
    let Some(folder) = arguments.output.as_deref().filter(|folder| *folder != Path::new("-")) else {
        return Err(Failure::Input("--to sources needs a folder: -o DIR".into()));
    };
    let paths = workbench.write_sources(folder)?;
    say(format!("{} files; the grammar is {}", paths.len(), paths[0].display()));
    Ok(Verdict::Success)
}
