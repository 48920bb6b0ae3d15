//! Long calls that Ctrl-C can end.
//!
//! Python notices a signal only on its main thread, and only when it is asked to. So the work is done on another
//! thread, while the caller's waits and asks.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::prelude::*;

use crate::reports::exception;

const BETWEEN_CHECKS: Duration = Duration::from_millis(50);
/// No less than a program's main thread has.
const STACK_BYTES: usize = 16 << 20;

/// Runs `job` without the interpreter's lock. After a signal this returns at once, and sets the flag that `job` has.
pub fn interruptibly<T: Send + 'static>(
    py: Python,
    job: impl FnOnce(Arc<AtomicBool>) -> wazn::Result<T> + Send + 'static,
) -> PyResult<T> {
    let flag = Arc::new(AtomicBool::new(false));
    let flag_of_job = Arc::clone(&flag);
    let (sender, receiver) = channel();
    let worker = std::thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || sender.send(job(flag_of_job)).ok())?;
    let outcome = py.detach(move || {
        loop {
            match receiver.recv_timeout(BETWEEN_CHECKS) {
                Ok(outcome) => return Ok(outcome),
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
                Err(RecvTimeoutError::Disconnected) => {
                    std::panic::resume_unwind(worker.join().err().unwrap_or_else(|| Box::new(())))
                }
            }
        }
    });
    match outcome {
        Ok(outcome) => outcome.map_err(|error| exception(py, &error)),
        Err(signal) => {
            flag.store(true, Ordering::Relaxed);
            Err(signal)
        }
    }
}
