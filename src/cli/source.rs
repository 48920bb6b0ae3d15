//! The arguments that say which grammar to open, and how to read and compile it.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use wazn::{Construction, Encoding, Limits, Machine, Options, Strategy, Workbench};

use super::arguments::Wording;
use super::{Result, messages};

#[derive(Args)]
pub struct Source {
    /// A grammar file, a compiled file, or the name of a shipped grammar
    pub grammar: PathBuf,
    /// Add the entries of a TOML lexicon, or of a table of roots or lexemes; may be repeated
    #[arg(long, value_name = "FILE")]
    pub lexicon: Vec<PathBuf>,
    /// How partition rules are compiled
    #[arg(long, help_heading = COMPILING, default_value = Strategy::default().name(),
        value_parser = one_of(Strategy::ALL.iter().chain(Strategy::LITERAL).map(|one| (one.name(), *one))))]
    strategy: Strategy,
    /// How rewrite rules are compiled
    #[arg(long, help_heading = COMPILING, default_value = Construction::default().name(),
        value_parser = one_of(Construction::ALL.iter().map(|one| (one.name(), *one))))]
    rewrite: Construction,
    /// Neither read nor write the cache, which is in the folder WAZN_CACHE or the user's own
    #[arg(long, help_heading = COMPILING)]
    no_cache: bool,
    /// How deeply brackets and definitions may nest
    #[arg(long, help_heading = LIMITS, value_name = "N", default_value_t = Limits::default().nesting)]
    max_nesting: usize,
    /// How many cases one rule may expand to
    #[arg(long, help_heading = LIMITS, value_name = "N", default_value_t = Limits::default().expansion)]
    max_expansion: usize,
    /// How many states any machine may have
    #[arg(long, help_heading = LIMITS, value_name = "N", default_value_t = Limits::default().states)]
    max_states: usize,
    /// How many results one query or word may have
    #[arg(long, help_heading = LIMITS, value_name = "N", default_value_t = Limits::default().results as u32,
        value_parser = clap::value_parser!(u32).range(1..))]
    max_results: u32,
    /// How long compiling may take; in compare, each strategy. There, and for a literal strategy, 60 by default
    #[arg(long, help_heading = LIMITS, value_name = "SECONDS", value_parser = seconds)]
    max_seconds: Option<Duration>,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
pub struct Reading {
    /// The encoding of input that does not show its own, such as windows-1256
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<Encoding>,
    /// How large a grammar, lexicon, unpacked workbook or compiled file may be
    #[arg(long, help_heading = LIMITS, value_name = "MIB", default_value_t = Limits::default().file_size)]
    max_file_size: usize,
}

const COMPILING: &str = "Compiling";
pub const LIMITS: &str = "Limits";

fn one_of<T: Copy + Default + Send + Sync + 'static>(
    named: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let named: Vec<_> = named.into_iter().collect();
    let names = PossibleValuesParser::new(named.iter().map(|(name, _)| *name));
    names.map(move |given| {
        named.iter().find(|(name, _)| *name == given).map(|(_, value)| *value).unwrap_or_default()
    })
}

pub fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds")
}

fn encoding(label: &str) -> std::result::Result<Encoding, String> {
    label.parse().map_err(|error: wazn::Error| error.diagnostics()[0].message().to_owned())
}

pub fn cache_folder() -> Option<PathBuf> {
    let named = std::env::var_os("WAZN_CACHE").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    named.or_else(|| Some(dirs::cache_dir()?.join("wazn")))
}

impl Reading {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.encoding = self.encoding;
        options.limits.file_size = self.max_file_size;
        options.progress = Some(messages::progress);
        options
    }
}

impl Source {
    pub fn options(&self) -> Options {
        let mut options = self.reading.options();
        options.lexica.clone_from(&self.lexicon);
        options.strategy = self.strategy;
        options.construction = self.rewrite;
        options.cache = if self.no_cache { None } else { cache_folder() };
        options.limits.nesting = self.max_nesting;
        options.limits.expansion = self.max_expansion;
        options.limits.states = self.max_states;
        options.limits.results = self.max_results as usize;
        options.limits.time = self.max_seconds;
        options
    }

    /// Opens the grammar, and prints what there is to say about it.
    pub fn machine(&self) -> Result<Machine> {
        let machine = self.options().open(&self.grammar)?;
        machine.notices().iter().for_each(messages::report);
        Ok(machine)
    }

    /// The same with the settings of `wording`.
    pub fn machine_with(&self, wording: &Wording) -> Result<Machine> {
        let machine = self.machine()?;
        let script = machine.script(&wording.script)?;
        Ok(machine.with_script(script).with_guessing(wording.guess))
    }

    pub fn workbench(&self) -> Result<Workbench> {
        Ok(self.options().workbench(&self.grammar)?)
    }

    /// The files that `workbench` was read from. That may be a compiled file, which is none of its sources.
    pub fn inputs(&self, workbench: &Workbench) -> Vec<PathBuf> {
        [workbench.files(), std::slice::from_ref(&self.grammar)].concat()
    }
}
