//! The threads that do the work.

use std::num::NonZero;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};

use bandex::Guard;

use crate::failure::{Failure, Result};

/// As much as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;
/// Each thread reserves about 72 MiB of addresses, for its stack and its arena in glibc's malloc.
/// This keeps all of that near an eighth of a capped address space.
const ADDRESSES_PER_THREAD: u64 = 512 << 20;

/// Runs `work` on a pool of its own, since a host program may have set up the global one.
/// The calling thread watches the memory meanwhile.
pub fn run_on<T: Send>(count: Option<u16>, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let count = count.map_or_else(default_count, usize::from);
    let guard = Arc::new(Guard::default());
    let shared = Arc::clone(&guard);
    let builder = rayon::ThreadPoolBuilder::new().num_threads(count).stack_size(STACK_BYTES);
    let pool = builder.start_handler(move |_| Arc::clone(&shared).adopt()).build();
    let refusal = |cause| {
        Failure::usage(format!("cannot start {count} threads: {cause}"))
            .help("ask for fewer with --threads")
    };
    #[cfg(unix)]
    exit_past_limit_on_abort();
    let (mut watch, (sender, receiver)) = (guard.watch(), mpsc::sync_channel(1));
    let outcome = pool.map_err(refusal)?.in_place_scope(|scope| {
        scope.spawn(move |_| drop(sender.send(bandex::unless_stopped(work))));
        loop {
            match receiver.recv_timeout(watch.interval()) {
                Err(RecvTimeoutError::Timeout) => watch.look(),
                outcome => break outcome,
            }
        }
    });
    outcome.expect("the scope passes on a panic")?
}

/// The last resort under a cap on memory. When an allocation that nothing foresaw fails, Rust says
/// so and aborts, and the status is then that of any other work past a limit.
#[cfg(unix)]
fn exit_past_limit_on_abort() {
    use signal_hook::{consts::SIGABRT, flag::register_conditional_shutdown};

    if bandex::is_capped() {
        let status = crate::failure::Status::PastLimit as i32;
        let _ = register_conditional_shutdown(SIGABRT, status, Arc::new(true.into()));
    }
}

fn default_count() -> usize {
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    let fitting = bandex::address_cap().map_or(u64::MAX, |cap| cap / ADDRESSES_PER_THREAD);
    fitting.clamp(1, cores as u64) as usize
}
