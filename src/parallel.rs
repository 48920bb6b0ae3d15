//! Independent jobs on all cores.
//!
//! The threads end with the call, so a program that uses the library keeps none and can fork.

use std::panic::resume_unwind;
use std::sync::{Mutex, PoisonError};
use std::thread::{Builder, available_parallelism, scope};

/// That of a program's first thread, which the limits on nesting are chosen for.
const STACK_SIZE: usize = 8 << 20;

/// What `job` gives for each of `items`, in their order. They are begun in that order too.
pub fn map<T: Send, R: Send>(items: impl IntoIterator<Item = T>, job: impl Fn(T) -> R + Sync) -> Vec<R> {
    let items: Vec<T> = items.into_iter().collect();
    let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
    // With one thread to spare, three long jobs on two cores end together.
    let threads = if items.len() > 1 && cores() > 1 { items.len().min(cores() + 1) } else { 1 };
    let waiting = Mutex::new(items.into_iter().zip(&mut results));
    let take = || waiting.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work = || {
        while let Some((item, result)) = take() {
            *result = Some(job(item));
        }
    };
    scope(|scope| {
        for _ in 1..threads {
            // Where no thread can be had, the others do its work.
            Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work).ok();
        }
        work();
    });
    results.into_iter().flatten().collect()
}

fn cores() -> usize {
    available_parallelism().map_or(1, usize::from)
}

/// What `first` and `second` give. They run side by side if they can.
pub fn both<A: Send, B>(first: impl Fn() -> A + Sync, second: impl FnOnce() -> B) -> (A, B) {
    scope(|scope| {
        let thread = Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, &first);
        let of_second = second();
        let of_first = match thread {
            Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
            Err(_) => first(),
        };
        (of_first, of_second)
    })
}
