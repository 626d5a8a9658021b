//! Work that is shared between threads only when there is enough of it.

/// Runs both, at once if `threaded`. Waking a thread takes longer than all of a small problem.
pub fn join_if<A: Send, B: Send>(
    threaded: bool,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if threaded { rayon::join(first, second) } else { (first(), second()) }
}
