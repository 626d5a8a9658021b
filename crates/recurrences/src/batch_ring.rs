//! Rings that evaluate many sums of products in one batch.

use bandex_core::ball::{Ball, Balls};
use bandex_core::ring::{Integers, sum_of_terms};
use bandex_core::{Budget, Context, Domain, Error, Integer, Result, Ring, Scalar, Scalars};
use bandex_kernels::map_if;
use bandex_kernels::products::{self, Term};
use malachite::base::num::arithmetic::traits::DivExact;
use malachite::base::num::logic::traits::SignificantBits;

/// Quotients by a shorter divisor do not pay for waking a thread. Set by `benches/compare cliffs`.
const THREADED_BITS: u64 = 4096;

/// A ring that takes in scalars, and may share work between products.
pub trait BatchRing: Ring {
    /// The image of a scalar that is known to have one.
    fn image(&self, value: &Scalar) -> Result<Self::Element>;

    /// Whether values can grow without end. Residues and balls fill their length and then stop.
    fn is_unbounded(&self) -> bool {
        true
    }

    /// The value of each sum of terms.
    fn sums_of_products(
        &self,
        operands: &[&Self::Element],
        sums: &[Vec<Term>],
        context: &Context,
    ) -> Result<Vec<Self::Element>> {
        let sum =
            |terms: &Vec<Term>| context.checkpoint().map(|()| sum_of_terms(self, operands, terms));
        sums.iter().map(sum).collect()
    }

    /// Each value over a divisor that divides it.
    fn divide_each(&self, values: Vec<Self::Element>, divisor: &Self::Element) -> Vec<Self::Element>
    where
        Self: Domain,
    {
        map_if(true, values, |value| self.divide_exact(&value, divisor))
    }

    /// Refuses the square of a value, for a reason other than the growth of the values so far.
    fn check_square(&self, _value: &Self::Element, _context: &Context) -> Result<()> {
        Ok(())
    }

    /// Takes the values after a squaring, when the exponent has yet to grow by the factor `left`.
    fn check_growth<'e>(
        &self,
        budget: &mut Budget,
        values: impl IntoIterator<Item = &'e Self::Element>,
        left: f64,
    ) -> Result<()>
    where
        Self::Element: 'e,
    {
        match values.into_iter().max_by_key(|value| self.bytes(value)) {
            Some(largest)
                if self.is_unbounded()
                    && budget.squared(self.bytes(largest), left)?
                    && left > 1.0 =>
            {
                self.check_square(largest, budget.context())
            }
            _ => budget.context().checkpoint(),
        }
    }
}

/// For the powers of a matrix of this order, whose entries take at most `bytes` each.
pub fn power_budget(order: usize, bytes: u64, copies: usize, context: &Context) -> Budget {
    /// Powers that grow like a polynomial in the exponent stop doubling in size well below this,
    /// beside what the order and the entries explain.
    const LEAST_TRUSTED_BYTES: u64 = 1024;
    Budget::for_power(LEAST_TRUSTED_BYTES + 2 * bytes + order as u64, copies, context)
}

#[doc(hidden)]
impl BatchRing for Integers {
    fn image(&self, value: &Scalar) -> Result<Integer> {
        value.to_integer().ok_or_else(|| Error::input(format!("{value} is not an integer")))
    }

    fn sums_of_products(
        &self,
        operands: &[&Integer],
        sums: &[Vec<Term>],
        context: &Context,
    ) -> Result<Vec<Integer>> {
        context.checkpoint()?;
        Ok(products::sums_of_products(operands, sums))
    }

    fn divide_each(&self, values: Vec<Integer>, divisor: &Integer) -> Vec<Integer> {
        map_if(divisor.significant_bits() >= THREADED_BITS, values, |value| {
            value.div_exact(divisor)
        })
    }
}

#[doc(hidden)]
impl BatchRing for Scalars {
    fn image(&self, value: &Scalar) -> Result<Scalar> {
        self.embed(value)
    }

    fn is_unbounded(&self) -> bool {
        self.modulus().is_none()
    }

    fn check_square(&self, value: &Scalar, context: &Context) -> Result<()> {
        if !value.has_symbols() {
            return Ok(());
        }
        context.limits.check_result_bytes("the exact value", value.power_bytes(2))
    }
}

impl BatchRing for Balls {
    fn image(&self, value: &Scalar) -> Result<Ball> {
        self.scalar(value)
    }

    fn is_unbounded(&self) -> bool {
        false
    }
}
