//! Integer numerators over one denominator, and their reduction to lowest terms.

use std::collections::HashMap;
use std::sync::Arc;

use bandex_core::scalar::Fraction;
use bandex_core::{Context, Result, Scalar, Sparse};
use bandex_kernels::try_each_mut;
use malachite::base::num::arithmetic::traits::{
    AddMulAssign, DivExact, DivExactAssign, DivRem, Gcd, ModMulPrecomputed,
    ModMulPrecomputedAssign, Square,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};
use rayon::prelude::*;

use super::lifting::Entry;
use super::tridiagonal::Witness;

/// Neighbours that are reduced together. A run pays for two full gcds, and a longer one leaves more
/// for the gcd of each entry where the denominators drift. Set by `benches/src/bin/solves.rs`.
const RUN: usize = 128;

/// Up to this many bits a gcd costs no more than a product modulo the denominator.
/// Set by `benches/src/bin/solves.rs`.
const CHEAP_GCD_BITS: u64 = 128;

/// What an entry takes beside its digits, once it is a [`Scalar`].
pub const ENTRY_BYTES: f64 = 80.0;

/// A vector of fractions that need not be in lowest terms.
#[derive(Clone, Debug)]
pub struct Quotients {
    pub numerators: Vec<Integer>,
    /// Not zero.
    pub denominator: Natural,
    /// Every prime that divides the denominator and a numerator divides the witness or the number.
    pub hint: Option<(Arc<Witness>, Natural)>,
}

impl Quotients {
    /// From a denominator of either sign.
    pub fn new(mut numerators: Vec<Integer>, denominator: &Integer) -> Self {
        if *denominator < 0u32 {
            numerators.iter_mut().for_each(|y| *y = -std::mem::take(y));
        }
        Self { numerators, denominator: denominator.unsigned_abs_ref().clone(), hint: None }
    }

    /// Multiplies the vector by a fraction that is not zero.
    pub fn scale(&mut self, factor: &Fraction, context: &Context) -> Result<()> {
        self.denominator *= &**factor.denominator();
        if let Some((_, number)) = &mut self.hint {
            *number *= factor.numerator().unsigned_abs_ref() * &**factor.denominator();
        }
        self.multiply(factor.numerator(), context)
    }

    /// The numerators over a multiple of the denominator.
    pub fn over(mut self, denominator: &Natural, context: &Context) -> Result<Vec<Integer>> {
        self.multiply(&denominator.div_exact(&self.denominator).into(), context)?;
        Ok(self.numerators)
    }

    fn multiply(&mut self, factor: &Integer, context: &Context) -> Result<()> {
        if *factor == 1u32 {
            return Ok(());
        }
        try_each_mut(&mut self.numerators, RUN, |_, y| {
            *y *= factor;
            context.checkpoint()
        })
    }

    /// Roughly the memory of the entries in lowest terms.
    pub fn bytes(&self) -> u64 {
        self.numerators.iter().map(|y| ENTRY_BYTES as u64 + y.significant_bits() / 8).sum()
    }

    /// Whether this is a solution of `matrix x = b`, where `b` is the row `index` of `right`.
    pub fn solves<E: Entry>(
        &self,
        matrix: &Sparse<E>,
        (right, index): (&Sparse<E>, usize),
        context: &Context,
    ) -> Result<bool> {
        let negated = -Integer::from(&self.denominator);
        let holds = |i: usize| {
            let mut sum = right.get(index, i).map_or(Integer::ZERO, |b| &*b.integer() * &negated);
            matrix.row(i).for_each(|(j, a)| sum.add_mul_assign(&*a.integer(), &self.numerators[j]));
            sum == 0u32 && context.checkpoint().is_ok()
        };
        let verdict = (0..matrix.rows()).into_par_iter().with_min_len(RUN).all(holds);
        context.checkpoint().map(|()| verdict)
    }

    /// A divisor of the denominator that has the same gcd with each numerator.
    fn suspect_part(&self, context: &Context) -> Result<Natural> {
        let Some((witness, number)) = &self.hint else {
            return Ok(self.denominator.clone());
        };
        let mut part = (witness.value(context)? * number).gcd(&self.denominator);
        loop {
            let next = (&part).square().gcd(&self.denominator);
            if next == part {
                return Ok(part);
            }
            part = next;
        }
    }

    /// The entries in lowest terms. Equal denominators are mostly shared.
    pub fn reduce(self, context: &Context) -> Result<Vec<Scalar>> {
        if self.denominator.significant_bits() <= CHEAP_GCD_BITS && self.numerators.len() <= RUN {
            let reduce =
                |y| Fraction::new(y, self.denominator.clone()).expect("a denominator").into();
            return context
                .checkpoint()
                .map(|()| self.numerators.into_iter().map(reduce).collect());
        }
        let suspect = self.suspect_part(context)?;
        let Self { mut numerators, denominator, .. } = self;
        let progress = context.stage("reducing fractions", numerators.len() as u64);
        let runs = numerators.par_chunks_mut(RUN).map_init(HashMap::new, |known, run| {
            let common = take_common_factor(run, &suspect, context)?;
            let rest = (&denominator).div_exact(&common);
            let shared = shared_factors(run, &(&suspect).div_exact(&common), context)?;
            progress.advance(run.len() as u64)?;
            let reduce = |y: &mut Integer| {
                context.checkpoint()?;
                Ok(lowest_terms(std::mem::take(y), &shared, |factor| {
                    let entry = known.entry(factor * &common);
                    entry.or_insert_with(|| Arc::new((&rest).div_exact(factor))).clone()
                }))
            };
            run.iter_mut().map(reduce).collect()
        });
        let runs = runs.collect::<Result<Vec<Vec<Scalar>>>>()?;
        drop(numerators);
        let mut entries = bandex_kernels::pages::with_capacity(runs.iter().map(Vec::len).sum());
        entries.extend(runs.into_iter().flatten());
        Ok(entries)
    }
}

/// Divides the run by its greatest common divisor with the denominator, and gives that.
fn take_common_factor(
    run: &mut [Integer],
    denominator: &Natural,
    context: &Context,
) -> Result<Natural> {
    let mut common = Integer::from(denominator);
    for index in 0..run.len() {
        if common == 1u32 {
            break;
        }
        let (quotient, remainder) = (&run[index]).div_rem(&common);
        if remainder == 0u32 {
            run[index] = quotient;
            continue;
        }
        let smaller = Integer::from(remainder.unsigned_abs_ref().gcd(common.unsigned_abs_ref()));
        let lost = std::mem::replace(&mut common, smaller).div_exact(&common);
        run[..index].iter_mut().for_each(|y| *y *= &lost);
        run[index] = quotient * lost + remainder.div_exact(&common);
        context.checkpoint()?;
    }
    Ok(common.unsigned_abs_ref().clone())
}

/// A divisor of the denominator that has the same gcd with each non-zero entry of the run: the gcd
/// of the denominator and the product of those entries.
fn shared_factors(run: &[Integer], denominator: &Natural, context: &Context) -> Result<Natural> {
    if denominator.significant_bits() <= CHEAP_GCD_BITS {
        return Ok(denominator.clone());
    }
    let data = ModMulPrecomputed::<Natural>::precompute_mod_mul_data(denominator);
    let mut product = Natural::ONE;
    for y in run.iter().filter(|y| **y != 0u32) {
        product.mod_mul_precomputed_assign(y.unsigned_abs_ref() % denominator, denominator, &data);
        context.checkpoint()?;
    }
    Ok(product.gcd(denominator))
}

/// `denominator(factor)` is the denominator with a factor of `shared` taken out.
fn lowest_terms(
    mut numerator: Integer,
    shared: &Natural,
    denominator: impl FnOnce(&Natural) -> Arc<Natural>,
) -> Scalar {
    if numerator == 0u32 {
        return Scalar::ZERO;
    }
    let factor = (numerator.unsigned_abs_ref() % shared).gcd(shared);
    if factor != 1u32 {
        numerator.mutate_unsigned_abs(|magnitude| magnitude.div_exact_assign(&factor));
    }
    Fraction::from_coprime(numerator, denominator(&factor)).into()
}
