//! The primes that the lanes work modulo.

use std::sync::{Mutex, PoisonError};

use bandex_core::{Context, Result};
use malachite::base::num::arithmetic::traits::ModPow;
use malachite::base::num::factorization::traits::IsPrime;
use rayon::prelude::*;

use super::lanes::PRIME_BITS;

/// The candidates of one task, among which are about 8 primes.
const CANDIDATES: u64 = 128;
/// The most tasks between two checkpoints.
const TASKS_PER_ROUND: usize = 512;

/// The primes found so far, and the number of tasks that found them.
static FOUND: Mutex<(Vec<u64>, usize)> = Mutex::new((Vec::new(), 0));

/// The `count` greatest primes below 2^45 that are 1 modulo 4, so that -1 is a square.
pub fn greatest(count: usize, context: &Context) -> Result<Vec<u64>> {
    let lock = || FOUND.lock().unwrap_or_else(PoisonError::into_inner);
    loop {
        // The lock is not held during the search: a waiting thread may take up a task that needs it.
        let (missing, start) = match &*lock() {
            (primes, _) if primes.len() >= count => return Ok(primes[..count].to_vec()),
            (primes, tasks) => (count - primes.len(), *tasks),
        };
        context.checkpoint()?;
        let tasks = start..start + missing.div_ceil(8).min(TASKS_PER_ROUND);
        let fresh: Vec<u64> = tasks.clone().into_par_iter().flat_map_iter(search).collect();
        let mut found = lock();
        if found.1 == start {
            found.0.extend(fresh);
            found.1 = tasks.end;
        }
    }
}

fn search(task: usize) -> impl Iterator<Item = u64> {
    let steps = task as u64 * CANDIDATES..(task as u64 + 1) * CANDIDATES;
    steps.map(|step| (1 << PRIME_BITS) - 3 - 4 * step).filter(u64::is_prime)
}

/// A square root of -1 modulo one of these primes.
pub fn imaginary_unit(prime: u64) -> u64 {
    let mut roots = (2..prime).map(|base| base.mod_pow(prime / 4, prime));
    roots.find(|&root| root != 1 && root != prime - 1).expect("half of all bases serve")
}
