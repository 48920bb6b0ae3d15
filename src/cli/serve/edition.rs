//! The grammar as it was last compiled, and how the latest try has ended.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Once, OnceLock};

use hyper::StatusCode;
use tokio::sync::watch::Sender;
use wazn::report::TestReport;
use wazn::{Diagnostic, Machine, Options, Workbench};

use super::problem::Problem;
use crate::cli::messages::report;
use crate::cli::source::Source;

/// The grammar of one revision of the files.
pub struct Edition {
    pub revision: u64,
    pub machine: Machine,
    pub examples: OnceLock<wazn::Result<TestReport>>,
    pub warnings: OnceLock<wazn::Result<Vec<Diagnostic>>>,
    /// The machine's own cannot be interrupted.
    workbench: Workbench,
    check_begun: Once,
    is_replaced: Arc<AtomicBool>,
}

#[derive(Clone, Default)]
pub enum Compilation {
    #[default]
    Running,
    Succeeded,
    Failed(wazn::Error),
}

#[derive(Clone, Default)]
pub struct Latest {
    /// It counts the compilations that have begun.
    pub revision: u64,
    pub compilation: Compilation,
    pub last_good: Option<Arc<Edition>>,
    /// Those that are watched.
    pub files: Vec<PathBuf>,
    interrupt: Arc<AtomicBool>,
}

pub struct Editions {
    pub grammar: PathBuf,
    pub options: Options,
    latest: Sender<Latest>,
}

impl Editions {
    pub fn new(source: &Source) -> Self {
        let mut options = source.options();
        options.progress = None;
        Self { grammar: source.grammar.clone(), options, latest: Sender::default() }
    }

    pub fn latest(&self) -> Latest {
        self.latest.borrow().clone()
    }

    /// It waits only as long as there is none, and one is being compiled.
    pub async fn last_good(&self) -> Result<Arc<Edition>, Problem> {
        let is_settled = |latest: &Latest| {
            latest.last_good.is_some() || !matches!(latest.compilation, Compilation::Running)
        };
        let mut changes = self.latest.subscribe();
        let latest = changes.wait_for(is_settled).await.map(|latest| latest.clone()).unwrap_or_default();
        latest.last_good.ok_or_else(|| {
            let errors = match latest.compilation {
                Compilation::Failed(error) => error.to_string(),
                _ => String::new(),
            };
            Problem::new(
                StatusCode::CONFLICT,
                format!("the grammar has errors, and has never compiled:\n{errors}"),
            )
        })
    }

    /// Gives up the compilation that is running, and begins another on a thread of its own.
    pub fn compile_again(self: &Arc<Self>, files: Vec<PathBuf>) {
        let old = self.latest();
        old.interrupt.store(true, Ordering::Relaxed);
        let revision = old.revision + 1;
        let interrupt = Arc::new(AtomicBool::new(false));
        self.latest.send_modify(|latest| {
            latest.revision = revision;
            latest.compilation = Compilation::Running;
            latest.files = files;
            latest.interrupt = Arc::clone(&interrupt);
        });
        let editions = Arc::clone(self);
        std::thread::spawn(move || {
            let outcome = editions.compile(revision, interrupt);
            if !editions.settle(revision, outcome.clone()) {
                return;
            }
            match outcome {
                Ok(edition) => {
                    edition.machine.notices().iter().for_each(report);
                    edition.prepare();
                }
                Err(error) => error.diagnostics().iter().for_each(report),
            }
        });
    }

    fn compile(&self, revision: u64, interrupt: Arc<AtomicBool>) -> wazn::Result<Arc<Edition>> {
        let is_replaced = Arc::new(AtomicBool::new(false));
        let mut options = self.options.clone();
        options.interrupt = Some(Arc::clone(&is_replaced));
        let workbench = options.workbench(&self.grammar)?;
        options.interrupt = Some(interrupt);
        // Each saved draft would leave a machine in the cache.
        if revision > 1 {
            options.cache = None;
        }
        Ok(Arc::new(Edition {
            revision,
            machine: options.open(&self.grammar)?,
            examples: OnceLock::new(),
            warnings: OnceLock::new(),
            workbench,
            check_begun: Once::new(),
            is_replaced,
        }))
    }

    /// Makes the `outcome` known, and tells whether its `revision` was still the latest.
    fn settle(&self, revision: u64, outcome: wazn::Result<Arc<Edition>>) -> bool {
        self.latest.send_if_modified(|latest| {
            if latest.revision != revision {
                return false;
            }
            match outcome {
                Ok(edition) => {
                    if let Some(old) = latest.last_good.replace(edition) {
                        old.is_replaced.store(true, Ordering::Relaxed);
                    }
                    latest.compilation = Compilation::Succeeded;
                }
                Err(error) => latest.compilation = Compilation::Failed(error),
            }
            true
        })
    }
}

impl Edition {
    /// Does now what the first derivation would have to wait for, and tests the examples.
    fn prepare(&self) {
        let machine = self.machine.clone().with_interrupt(Arc::clone(&self.is_replaced));
        // A failure shows again where a derivation is asked for.
        machine.derivations(&[]).ok();
        self.examples.get_or_init(|| machine.test_examples());
    }

    /// Checking takes many seconds for a whole language, and a reader does not need it. So it begins on request.
    pub fn begin_check(self: &Arc<Self>) {
        self.check_begun.call_once(|| {
            let edition = Arc::clone(self);
            std::thread::spawn(move || {
                edition.warnings.get_or_init(|| edition.workbench.check());
            });
        });
    }
}
