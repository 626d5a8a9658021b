//! Error-free sums and products, and numbers that are a sum of two `f64`, in each lane of a vector.
//!
//! Below, u is 2^-53. Every bound needs [the default mode](crate::moduli::floats_are_standard). An
//! overflow leaves an infinity or a NaN in the result. Sums are untouched by underflow; a product or
//! fused product that underflows adds an error of at most 2^-1075.
//!
//! Products are always fused, in software where the processor cannot, so every instruction set gives
//! the same bits. [`pulp::Scalar`] is the one with plain `f64` for its vector. Every function here is
//! inlined, so that it is compiled for the instruction set of its caller.

use pulp::Simd;

use crate::moduli::Vector;

/// The unit roundoff u of `f64`.
pub const UNIT: f64 = f64::EPSILON / 2.0;

/// The number `high + low`, with `|low| <= u |high|`.
#[derive(Clone, Copy, Debug)]
pub struct DoubleDouble<S: Simd> {
    /// The float nearest to the number.
    pub high: Vector<S>,
    /// The rest.
    pub low: Vector<S>,
}

/// `a + b` exactly (Knuth).
#[inline(always)]
pub fn two_sum<S: Simd>(simd: S, a: Vector<S>, b: Vector<S>) -> DoubleDouble<S> {
    let high = simd.add_f64s(a, b);
    let from_b = simd.sub_f64s(high, a);
    let from_a = simd.sub_f64s(high, from_b);
    DoubleDouble { high, low: simd.add_f64s(simd.sub_f64s(a, from_a), simd.sub_f64s(b, from_b)) }
}

/// `a + b` exactly, if `a` is 0 or its exponent is at least that of `b` (Dekker).
#[inline(always)]
pub fn fast_two_sum<S: Simd>(simd: S, a: Vector<S>, b: Vector<S>) -> DoubleDouble<S> {
    let high = simd.add_f64s(a, b);
    DoubleDouble { high, low: simd.sub_f64s(b, simd.sub_f64s(high, a)) }
}

/// `a b`, exactly if it is 0 or at least 2^-969 in magnitude, and otherwise within 2^-1075.
#[inline(always)]
pub fn two_product<S: Simd>(simd: S, a: Vector<S>, b: Vector<S>) -> DoubleDouble<S> {
    let high = simd.mul_f64s(a, b);
    DoubleDouble { high, low: simd.mul_add_f64s(a, b, simd.neg_f64s(high)) }
}

impl<S: Simd> DoubleDouble<S> {
    /// A vector of floats.
    #[inline(always)]
    pub fn new(simd: S, high: Vector<S>) -> Self {
        Self { high, low: simd.splat_f64s(0.0) }
    }

    /// One number in every lane.
    #[inline(always)]
    pub fn splat(simd: S, high: f64, low: f64) -> Self {
        Self { high: simd.splat_f64s(high), low: simd.splat_f64s(low) }
    }

    /// `-self`.
    #[inline(always)]
    pub fn neg(self, simd: S) -> Self {
        Self { high: simd.neg_f64s(self.high), low: simd.neg_f64s(self.low) }
    }

    /// The sum, with a relative error below 4 u^2 (Joldes, Muller and Popescu, 2017).
    #[inline(always)]
    pub fn add(self, simd: S, other: Self) -> Self {
        let highs = two_sum(simd, self.high, other.high);
        let lows = two_sum(simd, self.low, other.low);
        let sum = fast_two_sum(simd, highs.high, simd.add_f64s(highs.low, lows.high));
        fast_two_sum(simd, sum.high, simd.add_f64s(sum.low, lows.low))
    }

    /// The difference, as [`add`](Self::add).
    #[inline(always)]
    pub fn sub(self, simd: S, other: Self) -> Self {
        self.add(simd, other.neg(simd))
    }

    /// The product, with a relative error below 7 u^2: the two fused steps round values of about
    /// 2 u and 3 u times the product, and `low low` is dropped.
    #[inline(always)]
    pub fn mul(self, simd: S, other: Self) -> Self {
        let product = two_product(simd, self.high, other.high);
        let low = simd.mul_add_f64s(self.high, other.low, product.low);
        fast_two_sum(simd, product.high, simd.mul_add_f64s(self.low, other.high, low))
    }

    /// The quotient, with a relative error below 12 u^2 if nothing underflows.
    ///
    /// The remainder of the high parts is exact. Its two corrections round values of about 2 u and
    /// 3 u times `self`. Dividing it by `other.high` alone, and rounding that, add 3 u^2 each.
    #[inline(always)]
    pub fn div(self, simd: S, other: Self) -> Self {
        let quotient = simd.div_f64s(self.high, other.high);
        let rest = simd.negate_mul_add_f64s(quotient, other.high, self.high);
        let rest = simd.negate_mul_add_f64s(quotient, other.low, simd.add_f64s(rest, self.low));
        fast_two_sum(simd, quotient, simd.div_f64s(rest, other.high))
    }
}

#[cfg(test)]
mod tests {
    use malachite::Rational;
    use malachite::base::num::arithmetic::traits::Abs;
    use pulp::Scalar;

    use super::*;

    fn exact(value: DoubleDouble<Scalar>) -> Rational {
        Rational::try_from(value.high).unwrap() + Rational::try_from(value.low).unwrap()
    }

    #[test]
    fn each_operation_keeps_its_bound() {
        let simd = Scalar::new();
        let number = |k: u32| two_sum(simd, f64::from(k).tan(), f64::from(k).cos() * 1e-16);
        for k in 1..400 {
            // Every other pair nearly cancels.
            let a = number(k);
            let b = if k % 2 == 0 { number(k + 999) } else { two_sum(simd, -a.high, a.low / 3.0) };
            let float = |value| exact(DoubleDouble::new(simd, value));
            for (found, wanted, units) in [
                (two_sum(simd, a.low, b.high), float(a.low) + float(b.high), 0.0),
                (two_product(simd, a.high, b.high), float(a.high) * float(b.high), 0.0),
                (a.add(simd, b), exact(a) + exact(b), 4.0),
                (a.sub(simd, b), exact(a) - exact(b), 4.0),
                (a.mul(simd, b), exact(a) * exact(b), 7.0),
                (a.div(simd, b), exact(a) / exact(b), 12.0),
            ] {
                assert!(
                    (exact(found) - &wanted).abs() <= wanted.abs() * float(units * UNIT * UNIT)
                );
            }
        }
    }
}
