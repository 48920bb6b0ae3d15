//! The threads that work out answers, so that a slow one holds up no other.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hyper::StatusCode;
use tokio::sync::Semaphore;

use super::problem::Problem;

/// Further requests wait for their turn.
const MOST_AT_ONCE: usize = 16;

pub struct Workers(Arc<Semaphore>);

/// Sets its flag when it is dropped.
struct Interrupter(Arc<AtomicBool>);

impl Drop for Interrupter {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Workers {
    pub fn new() -> Self {
        Self(Arc::new(Semaphore::new(MOST_AT_ONCE)))
    }

    /// The flag that `job` gets is set once nobody waits for it: at the time limit, or when the client has gone.
    pub async fn run(
        &self,
        job: impl FnOnce(Arc<AtomicBool>) -> Result<String, Problem> + Send + 'static,
    ) -> Result<String, Problem> {
        let turn = Arc::clone(&self.0).acquire_owned().await;
        let interrupter = Interrupter(Arc::default());
        let flag = Arc::clone(&interrupter.0);
        let worker = tokio::task::spawn_blocking(move || {
            let _held_to_the_end = turn;
            job(flag)
        });
        worker.await.unwrap_or_else(|cause| {
            Err(Problem::new(StatusCode::INTERNAL_SERVER_ERROR, format!("this is a bug in wazn: {cause}")))
        })
    }
}
