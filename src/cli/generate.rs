//! `wazn generate`.

use super::arguments::Generate;
use super::messages::{say, with_advice};
use super::{Result, Verdict, tables, terms};

pub fn run(arguments: &Generate) -> Result {
    let machine = arguments.source.machine_with(&arguments.rows.wording)?;
    let query = terms::query(arguments.terms.iter().map(String::as_str));
    let writer = arguments.rows.writer(arguments.format);
    if let Some(path) = &arguments.batch {
        let summary = writer.generate_batch(&machine, tables::input(path)?, &query)?;
        return Ok(if summary.mistakes == 0 { Verdict::Success } else { Verdict::BadInput });
    }
    if writer.generate(&machine, &query)?.misses == 0 {
        return Ok(Verdict::Success);
    }
    say(format!("no result: {}", with_advice(&machine.why_not_generated(&query)?)));
    Ok(Verdict::Negative)
}
