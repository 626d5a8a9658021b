//! The p-adic lifting of Dixon (1982), which stops as soon as it finds the solution.
//!
//! The digits only suggest a solution. It is returned once `A y = D b` holds in integers, which is
//! a proof, since a matrix that is invertible modulo a prime has no other.

use std::borrow::Cow;

use bandex_core::{Context, Progress, Result, Scalar, Sparse};
use bandex_kernels::{pages, try_each_mut};
use malachite::base::num::arithmetic::traits::{
    BalancedMod, DivExactAssign, Mod, Pow, Square, SubMulAssign, UnsignedAbs,
};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};
use rayon::prelude::*;

use super::THREADED_ENTRIES;
use super::quotients::Quotients;
use crate::{Lu, WordField};

/// The primes are just below 2 to this power.
pub const DIGIT_BITS: u64 = 62;

/// A fraction is tried only if it has this many bits fewer than the modulus, so few tries fail.
const MARGIN_BITS: u64 = 24;

/// Residuals stay in machine words if the entries have at most this many bits.
///
/// A row has under 2^32 entries, so the magnitudes in it add up to `S < 2^126`. The next residual
/// is at most `|r| / p + S`, which stays below 2^127.
const NARROW_BITS: u64 = 94;

/// Products of words go to a thread in batches of at least this many.
const SHARED_PRODUCTS: usize = 1 << 15;

/// A copy in words is faster to read, but not worth its memory beyond this.
const MOST_COPIED_ENTRIES: usize = 1 << 20;

/// An entry that is an integer.
pub trait Entry: Sync {
    fn integer(&self) -> Cow<'_, Integer>;
}

impl Entry for Integer {
    #[inline]
    fn integer(&self) -> Cow<'_, Integer> {
        Cow::Borrowed(self)
    }
}

impl Entry for Scalar {
    #[inline]
    fn integer(&self) -> Cow<'_, Integer> {
        Cow::Owned(self.to_i64().expect("a machine integer").into())
    }
}

/// A matrix with its factors modulo a prime, where it is invertible.
pub struct Lifting<'a, E> {
    matrix: &'a Sparse<E>,
    /// Whether the matrix and the right-hand sides are within [`NARROW_BITS`].
    is_narrow: bool,
    /// A narrow matrix again, in words, unless it has more than [`MOST_COPIED_ENTRIES`].
    copy: Option<Sparse<i128>>,
    words: &'a WordField,
    lu: &'a Lu<u64>,
    context: &'a Context,
}

/// Whether residuals against these values stay in machine words.
pub fn are_narrow(values: &[impl Entry]) -> bool {
    values.iter().all(|value| value.integer().significant_bits() <= NARROW_BITS)
}

/// Numbers from 1 to 256 without a pattern.
pub fn weight(index: usize) -> u64 {
    1 + ((index as u64 + 1).wrapping_pow(3).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56)
}

/// For each unknown, the next digit, its working copies, and a numerator of `count` digits.
fn step_bytes(count: usize) -> f64 {
    (3 * size_of::<u64>() + size_of::<Integer>() + count * size_of::<u64>() / 2) as f64
}

fn narrowed(value: &impl Entry) -> i128 {
    i128::try_from(&*value.integer()).expect("a narrow value")
}

/// `(b - A x) / p^k` for the digits `x` so far.
enum Residual {
    Narrow(Vec<i128>),
    Wide(Vec<Integer>),
}

impl<'a, E: Entry> Lifting<'a, E> {
    pub fn new(
        matrix: &'a Sparse<E>,
        (words, lu): (&'a WordField, &'a Lu<u64>),
        right: &Sparse<E>,
        context: &'a Context,
    ) -> Self {
        let is_narrow = are_narrow(matrix.values()) && are_narrow(right.values());
        let is_copied = is_narrow && matrix.values().len() <= MOST_COPIED_ENTRIES;
        Self {
            matrix,
            is_narrow,
            copy: is_copied.then(|| matrix.map(narrowed)),
            words,
            lu,
            context,
        }
    }

    /// The solution for the row `index` of `right`, if `most` digits are enough to find it.
    pub fn solve(
        &self,
        (right, index): (&Sparse<E>, usize),
        most: usize,
        progress: &Progress,
    ) -> Result<Option<Quotients>> {
        let entry = |i| right.get(index, i).map(|b| b.integer().into_owned()).unwrap_or_default();
        let b = (0..self.matrix.rows()).map(entry);
        bandex_kernels::guard::reserve::<i128>(self.matrix.rows());
        let mut residual = match self.is_narrow {
            true => Residual::Narrow(b.map(|b| narrowed(&b)).collect()),
            false => Residual::Wide(b.collect()),
        };
        let mut expansion = Expansion::new(self.words.prime());
        let mut next_try = 2;
        for count in 1..=most {
            self.context
                .limits
                .check_memory("lifting", self.matrix.rows() as f64 * step_bytes(count))?;
            expansion.push(self.next_digits(&mut residual)?);
            progress.advance(1)?;
            if count == next_try || count == most {
                next_try += next_try.div_ceil(4);
                if let Some(guess) = expansion.guess(self.context)?
                    && guess.solves(self.matrix, (right, index), self.context)?
                {
                    return Ok(Some(guess));
                }
            }
        }
        Ok(None)
    }

    fn next_digits(&self, residual: &mut Residual) -> Result<Vec<u64>> {
        let (words, prime) = (self.words, self.words.prime());
        let elements: Vec<u64> = match residual {
            Residual::Narrow(r) => r.iter().map(|&r| words.element_of_wide(r)).collect(),
            Residual::Wide(r) => r.iter().map(|r| words.element_of(r)).collect(),
        };
        let subtract =
            |start, terms: (&[u32], &[u64]), x: &[u64]| Ok(words.subtract_terms(start, terms, x));
        let mut digits =
            self.lu.solve_by(words, &elements, subtract)?.expect("an invertible matrix");
        digits.iter_mut().for_each(|digit| *digit = words.residue(*digit));
        match residual {
            Residual::Narrow(r) => {
                // The quotient is exact and fits, so it may be found modulo 2^128.
                let half = i128::from(words.prime_inverse());
                let inverse =
                    half.wrapping_mul(2i128.wrapping_sub(half.wrapping_mul(prime.into())));
                let least = (SHARED_PRODUCTS * r.len()).div_ceil(self.matrix.values().len());
                r.par_iter_mut().enumerate().with_min_len(least).for_each(|(i, r)| {
                    let subtract = |r: i128, j: usize, a: i128| {
                        r.wrapping_sub(a.wrapping_mul(digits[j].into()))
                    };
                    let rest = match &self.copy {
                        Some(copy) => copy.row(i).fold(*r, |r, (j, &a)| subtract(r, j, a)),
                        None => {
                            self.matrix.row(i).fold(*r, |r, (j, a)| subtract(r, j, narrowed(a)))
                        }
                    };
                    *r = rest.wrapping_mul(inverse);
                });
            }
            Residual::Wide(r) => {
                r.par_iter_mut().enumerate().with_min_len(THREADED_ENTRIES).for_each(|(i, r)| {
                    self.matrix.row(i).for_each(|(j, a)| {
                        r.sub_mul_assign(&*a.integer(), Integer::from(digits[j]))
                    });
                    r.div_exact_assign(Integer::from(prime));
                });
            }
        }
        Ok(digits)
    }
}

/// The solution modulo a power of the prime.
struct Expansion {
    /// The prime to the powers 1, 2, 4, ...
    squares: Vec<Natural>,
    /// For each power of the prime, a digit of each unknown.
    digits: Vec<Vec<u64>>,
    /// For each power of the prime, a weighted sum of those digits.
    sums: Vec<u128>,
}

impl Expansion {
    fn new(prime: u64) -> Self {
        Self { squares: vec![prime.into()], digits: Vec::new(), sums: Vec::new() }
    }

    fn push(&mut self, digits: Vec<u64>) {
        self.sums.push(
            digits.iter().enumerate().map(|(j, &x)| u128::from(weight(j)) * u128::from(x)).sum(),
        );
        self.digits.push(digits);
        if self.digits.len() > 1 << self.squares.len() {
            self.squares.push((&self.squares[self.squares.len() - 1]).square());
        }
    }

    /// The number with the digits at `start..start + count`.
    fn number(&self, digit: &impl Fn(usize) -> u128, start: usize, count: usize) -> Natural {
        if count == 1 {
            return digit(start).into();
        }
        let level = (count - 1).ilog2() as usize;
        let high = self.number(digit, start + (1 << level), count - (1 << level));
        high * &self.squares[level] + self.number(digit, start, 1 << level)
    }

    /// A vector of small fractions with these digits, if there seems to be one.
    fn guess(&self, context: &Context) -> Result<Option<Quotients>> {
        // The weighted sum has the common denominator, but for a few small factors.
        let count = self.digits.len();
        let modulus = (&self.squares[0]).pow(count as u64);
        let sum = self.number(&|k| self.sums[k], 0, count) % &modulus;
        let half = (modulus.significant_bits() - MARGIN_BITS) / 2;
        let Some(mut denominator) = denominator_of(&sum, &modulus, half) else {
            return Ok(None);
        };

        // With the denominator known, half of the digits give the numerators.
        let count = count.min(count / 2 + 2);
        let modulus = Integer::from((&self.squares[0]).pow(count as u64));
        let numerator = |j: usize| {
            let x = self.number(&|k| self.digits[k][j].into(), 0, count);
            context.checkpoint().map(|()| Integer::from(x * &denominator).balanced_mod(&modulus))
        };
        // Filled in place, since collecting results would hold them twice.
        let mut numerators = pages::with_capacity(self.digits[0].len());
        numerators.resize(self.digits[0].len(), Integer::default());
        try_each_mut(&mut numerators, THREADED_ENTRIES, |j, y| {
            numerator(j).map(|value| *y = value)
        })?;
        let bits = modulus.significant_bits() - MARGIN_BITS;
        while let Some(large) = numerators.iter().find(|y| y.significant_bits() > bits) {
            let residue = large.mod_op(&modulus).unsigned_abs();
            let missing = denominator_of(&residue, modulus.unsigned_abs_ref(), MARGIN_BITS);
            let Some(missing) = missing.filter(|_| denominator.significant_bits() < bits) else {
                return Ok(None);
            };
            denominator *= &missing;
            let missing = Integer::from(missing);
            numerators.iter_mut().for_each(|y| *y = (&*y * &missing).balanced_mod(&modulus));
            context.checkpoint()?;
        }
        Ok(Some(Quotients { numerators, denominator, hint: None }))
    }
}

/// The denominator, of at most `bits` bits, of a fraction with this residue and with the margin.
fn denominator_of(residue: &Natural, modulus: &Natural, bits: u64) -> Option<Natural> {
    let numerator_bits = modulus.significant_bits() - MARGIN_BITS - bits;
    let bounds = [numerator_bits, bits].map(|bits| (Natural::ONE << bits) - Natural::ONE);
    let fraction = Rational::reconstruct_with_bounds_ref(residue, modulus, &bounds[0], &bounds[1]);
    fraction.map(Rational::into_denominator)
}
