//! The threads that do the work.

use std::num::NonZero;

use crate::failure::{Failure, Result};

/// As much as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;
/// Each thread reserves about 72 MiB of addresses, for its stack and its arena in glibc's malloc.
/// This keeps all of that near an eighth of a capped address space.
const ADDRESSES_PER_THREAD: u64 = 512 << 20;

/// Runs `work` on a pool of its own, since a host program may have set up the global one.
pub fn run_on<T: Send>(count: Option<u16>, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let count = count.map_or_else(default_count, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).stack_size(STACK_BYTES).build();
    let refusal = |cause| {
        Failure::usage(format!("cannot start {count} threads: {cause}"))
            .help("ask for fewer with --threads")
    };
    pool.map_err(refusal)?.install(work)
}

fn default_count() -> usize {
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    let limits = std::fs::read_to_string("/proc/self/limits").unwrap_or_default();
    cores.min(most_threads(&limits).unwrap_or(cores))
}

/// How many threads fit under `ulimit -v`, from Linux's table of a process's limits.
fn most_threads(limits: &str) -> Option<usize> {
    let values = limits.lines().find_map(|line| line.strip_prefix("Max address space"))?;
    let cap: u64 = values.split_whitespace().next()?.parse().ok()?;
    usize::try_from((cap / ADDRESSES_PER_THREAD).max(1)).ok()
}

#[cfg(test)]
mod tests {
    use super::most_threads;

    #[test]
    fn a_cap_on_addresses_caps_the_threads() {
        let table = |cap| format!("Max file size  7  7  bytes\nMax address space  {cap}  9  bytes");
        assert_eq!(most_threads(&table("4294967296")), Some(8));
        assert_eq!(most_threads(&table("1000")), Some(1));
        assert_eq!(most_threads(&table("unlimited")), None);
    }
}
