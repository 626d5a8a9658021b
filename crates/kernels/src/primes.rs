//! The one source of primes to work modulo. Each sequence is the same in every run.

use std::convert::Infallible;

use malachite::base::num::arithmetic::traits::ModPow;
use malachite::base::num::factorization::traits::IsPrime;

use crate::{OnceBox, map_if};

/// The primes below 2^62.
pub static WORD: Primes = Primes::down_from((1 << 62) - 57, 2);
/// The primes below 2^62 that are 3 modulo 4, so that -1 is not a square.
pub static INERT: Primes = Primes::down_from((1 << 62) - 57, 4);
/// The primes for [lanes](crate::lanes): below 2^45 and 1 modulo 4, so that -1 is a square.
pub static LANE: Primes = Primes::down_from((1 << crate::lanes::PRIME_BITS) - 55, 4);
/// A prime with no pattern in its bits, which is unlikely to divide a structured determinant.
pub const UNSTRUCTURED: u64 = 0x9e37_79b9_7f4a_7c55;

/// The candidates of one task, among which are 6 to 8 primes.
const CANDIDATES: u64 = 128;
/// The most tasks between two checkpoints.
const TASKS_PER_ROUND: usize = 512;

/// The primes of a descending arithmetic progression. Those that were found are kept.
pub struct Primes {
    greatest: u64,
    step: u64,
    found: OnceBox<Round>,
}

/// The primes that some tasks found. Threads that race to add a round find the same primes.
struct Round {
    primes: Vec<u64>,
    /// The number of the first task after these.
    end: usize,
    next: OnceBox<Round>,
}

impl Primes {
    const fn down_from(greatest: u64, step: u64) -> Self {
        Self { greatest, step, found: OnceBox::new() }
    }

    /// The first `count` primes. A long search calls `checkpoint`, and stops at its error.
    pub fn first<E>(
        &self,
        count: usize,
        checkpoint: impl Fn() -> Result<(), E>,
    ) -> Result<Vec<u64>, E> {
        let (mut primes, mut last) = (Vec::with_capacity(count), None);
        while primes.len() < count {
            let missing = count - primes.len();
            let round = self.after(last, missing, &checkpoint)?;
            primes.extend(round.primes.iter().take(missing));
            last = Some(round);
        }
        Ok(primes)
    }

    /// The prime with this index. Most work needs only the first.
    #[inline]
    pub fn nth(&self, index: usize) -> u64 {
        if index == 0 {
            return self.greatest;
        }
        self.iter().nth(index).expect("the rounds have no end")
    }

    /// All the primes, from the greatest down. The first needs no search.
    pub fn iter(&self) -> impl Iterator<Item = u64> {
        let mut last = None;
        let rounds = std::iter::repeat_with(move || {
            // The rounds grow by about an eighth, so that a walk along them is short.
            let wanted = last.map_or(0, |round: &Round| round.end);
            let Ok(round) = self.after(last, wanted, || Ok::<_, Infallible>(()));
            last = Some(round);
            &round.primes
        });
        std::iter::once(self.greatest).chain(rounds.flatten().copied().skip(1))
    }

    /// The round after `last`. If it is new, it has about `wanted` primes.
    fn after<'a, E>(
        &'a self,
        last: Option<&'a Round>,
        wanted: usize,
        checkpoint: impl Fn() -> Result<(), E>,
    ) -> Result<&'a Round, E> {
        let (place, start) = last.map_or((&self.found, 0), |round| (&round.next, round.end));
        place.get_or_try_init(|| {
            checkpoint()?;
            let end = start + wanted.div_ceil(8).clamp(1, TASKS_PER_ROUND);
            let fresh = map_if(end > start + 1, (start..end).collect(), |task| self.search(task));
            Ok(Box::new(Round { primes: fresh.concat(), end, next: OnceBox::new() }))
        })
    }

    fn search(&self, task: usize) -> Vec<u64> {
        let steps = task as u64 * CANDIDATES..(task as u64 + 1) * CANDIDATES;
        steps.map(|steps| self.greatest - self.step * steps).filter(u64::is_prime).collect()
    }
}

/// The primes from `least` up.
pub fn ascending(least: u64) -> impl Iterator<Item = u64> {
    (least..).filter(u64::is_prime)
}

/// A square root of -1 modulo a prime that is 1 modulo 4.
pub fn imaginary_unit(prime: u64) -> u64 {
    let mut roots = (2..prime).map(|base| base.mod_pow(prime / 4, prime));
    roots.find(|&root| root != 1 && root != prime - 1).expect("half of all bases serve")
}

#[test]
fn each_sequence_has_all_the_primes_of_its_class_in_order() {
    for (primes, bits, class) in [(&WORD, 62, [1, 3]), (&INERT, 62, [3, 3]), (&LANE, 45, [1, 1])] {
        let all = (0..1u64 << bits).rev().filter(|n| class.contains(&(n % 4)) && n.is_prime());
        let expected: Vec<u64> = all.take(60).collect();
        assert!(primes.iter().take(20).eq(expected[..20].iter().copied()));
        assert_eq!(primes.first(60, || Ok::<_, ()>(())), Ok(expected));
    }
}
