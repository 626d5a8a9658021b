//! Work that is shared between threads only when there is enough of it.

use rayon::prelude::*;

use crate::guard;

/// Runs both, at once if `threaded`. Waking a thread takes longer than all of a small problem.
pub fn join_if<A: Send, B: Send>(
    threaded: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if threaded { rayon::join(first, second) } else { (first(), second()) }
}

/// The result of each task in order, found on all threads if `threaded`.
pub fn map_if<T: Send, U: Send>(
    threaded: bool,
    tasks: Vec<T>,
    work: impl Fn(T) -> U + Send + Sync,
) -> Vec<U> {
    let work = |task| {
        guard::poll();
        work(task)
    };
    match threaded {
        true => tasks.into_par_iter().map(work).collect(),
        false => tasks.into_iter().map(work).collect(),
    }
}

/// As [`map_if`], for work that stops at an error.
pub fn try_map_if<T: Send, U: Send, E: Send>(
    threaded: bool,
    tasks: Vec<T>,
    work: impl Fn(T) -> Result<U, E> + Send + Sync,
) -> Result<Vec<U>, E> {
    match threaded {
        true => tasks.into_par_iter().map(work).collect(),
        false => tasks.into_iter().map(work).collect(),
    }
}
