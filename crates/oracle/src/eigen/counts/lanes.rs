//! Counts in hardware, with a shift in each vector lane: rough in `f64`, proved in double-double.

use bandex_core::ball::Magnitude;
use bandex_core::{Context, Result};
use bandex_kernels::double_double::{DoubleDouble, two_sum};
use bandex_kernels::moduli::Vector;
use bandex_kernels::widest_vectors;
use pulp::{Simd, WithSimd, bytemuck};

use super::recurrence::{Pivoting, Rows, sweep};

/// A row waits for the division of the row above, so this many vectors are worked on side by side.
const VECTORS: usize = 4;

/// The matrix is scaled to a norm just below 2 to this power. Then `b / q` cannot overflow for a
/// pivot of the size of [`TINY`].
pub const NORM_EXPONENT: i32 = 250;

/// Products of opposite entries below 2 to this power are dropped, so that the rest keep all bits.
pub const LEAST_PRODUCT_EXPONENT: i128 = -900;

/// 2^-448. Every pivot is pushed by this too, which covers underflow and the dropped products.
pub const TINY: f64 = f64::from_bits((1023 - 448) << 52);

/// The unit e of double-double, 2^-102 or 16 u^2. The worst operation is the quotient, at 12 u^2.
const UNIT: f64 = f64::from_bits((1023 - 102) << 52);

/// 2^70. A pivot that overflows when multiplied by this has a reciprocal that is short of bits.
const HEADROOM: f64 = f64::from_bits((1023 + 70) << 52);

/// A scaled shift as a sum of two floats, and the sign of the push on its pivots.
#[derive(Clone, Copy)]
pub struct Shift {
    pub value: [f64; 2],
    pub push: f64,
}

/// What the pivots at one shift came to.
#[derive(Clone, Copy)]
pub struct Tally {
    pub negative: usize,
    /// The absolute value of the scaled determinant, or `None` after an overflow or a zero divisor.
    pub determinant: Option<Magnitude>,
}

/// How many shifts cost no more than one.
pub fn batch_size() -> usize {
    struct Size;
    impl WithSimd for Size {
        type Output = usize;

        fn with_simd<S: Simd>(self, _: S) -> usize {
            VECTORS * S::F64_LANES
        }
    }
    widest_vectors().dispatch(Size)
}

/// One sweep over a matrix that was scaled by `2^scale`, for 1 to [`batch_size`] shifts.
pub struct Batch<'a, const PROVED: bool> {
    pub rows: &'a Rows<[f64; 2]>,
    pub scale: i128,
    pub shifts: &'a [Shift],
    pub context: &'a Context,
}

impl<const PROVED: bool> Batch<'_, PROVED> {
    pub fn run(self) -> Result<Vec<Tally>> {
        widest_vectors().dispatch(self)
    }

    #[inline(always)]
    fn with_vectors<S: Simd, const K: usize>(self, simd: S) -> Result<Vec<Tally>> {
        let [zero, one] = [simd.splat_f64s(0.0), simd.splat_f64s(1.0)];
        let (mut high, mut low, mut push) = ([zero; K], [zero; K], [zero; K]);
        for lane in 0..K * S::F64_LANES {
            let shift = self.shifts[lane.min(self.shifts.len() - 1)];
            bytemuck::cast_slice_mut(&mut high)[lane] = shift.value[0];
            bytemuck::cast_slice_mut(&mut low)[lane] = shift.value[1];
            bytemuck::cast_slice_mut(&mut push)[lane] = shift.push;
        }
        let mut shift = [DoubleDouble::new(simd, zero); K];
        for k in 0..K {
            shift[k] = DoubleDouble { high: high[k], low: low[k] };
        }
        let mut lanes = Lanes::<S, K, PROVED> {
            simd,
            scale: self.scale,
            shift,
            push,
            negative: [simd.splat_u64s(0); K],
            mantissa: [one; K],
            exponent: [simd.splat_u64s(0); K],
            factors: 0,
            alarm: [zero; K],
        };
        sweep(&mut lanes, self.rows, self.context)?;
        let Lanes { negative, mantissa, exponent, factors, alarm, .. } = lanes;
        let [negative, exponent] =
            [&negative, &exponent].map(|v| bytemuck::cast_slice::<_, u64>(v));
        let [mantissa, alarm] = [&mantissa, &alarm].map(|v| bytemuck::cast_slice::<_, f64>(v));
        let tally = |lane: usize| Tally {
            negative: negative[lane] as usize,
            determinant: (alarm[lane] == 0.0).then(|| {
                Magnitude::new(
                    mantissa[lane],
                    i128::from(exponent[lane]) - 1023 * i128::from(factors),
                )
            }),
        };
        Ok((0..self.shifts.len()).map(tally).collect())
    }
}

impl<const PROVED: bool> WithSimd for Batch<'_, PROVED> {
    type Output = Result<Vec<Tally>>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        match self.shifts.len() <= S::F64_LANES {
            true => self.with_vectors::<S, 1>(simd),
            false => self.with_vectors::<S, VECTORS>(simd),
        }
    }
}

/// K vectors of shifts. Unless `PROVED`, only the high parts are used, and the push is just enough
/// to keep a pivot from being zero.
struct Lanes<S: Simd, const K: usize, const PROVED: bool> {
    simd: S,
    scale: i128,
    shift: [DoubleDouble<S>; K],
    push: [Vector<S>; K],
    negative: [S::u64s; K],
    /// The determinant is `mantissa 2^(exponent - 1023 factors)`.
    mantissa: [Vector<S>; K],
    exponent: [S::u64s; K],
    factors: u64,
    /// 0, or NaN once a pivot was huge or not finite.
    alarm: [Vector<S>; K],
}

/// An array of K values. A closure would not be compiled for the caller's instruction set.
macro_rules! each {
    ($like:expr, |$k:ident| $value:expr) => {{
        let mut values = $like;
        #[allow(clippy::needless_range_loop)]
        for $k in 0..K {
            values[$k] = $value;
        }
        values
    }};
}

impl<S: Simd, const K: usize, const PROVED: bool> Lanes<S, K, PROVED> {
    /// `a - b + push`, within `4 u^2 (|a| + |b|) + 2 u |push|`.
    #[inline(always)]
    fn difference(
        &self,
        a: DoubleDouble<S>,
        b: DoubleDouble<S>,
        push: Option<Vector<S>>,
    ) -> DoubleDouble<S> {
        let simd = self.simd;
        let (highs, mut lows) =
            (two_sum(simd, a.high, simd.neg_f64s(b.high)), simd.sub_f64s(a.low, b.low));
        if let Some(push) = push {
            lows = simd.add_f64s(lows, push);
        }
        two_sum(simd, highs.high, simd.add_f64s(highs.low, lows))
    }

    /// The bits of each lane, shifted right.
    #[inline(always)]
    fn leading_bits(&self, value: Vector<S>, dropped: u32) -> S::u64s {
        let mut bits = [self.simd.transmute_u64s_f64s(value)];
        for lane in bytemuck::cast_slice_mut::<_, u64>(&mut bits) {
            *lane >>= dropped;
        }
        bits[0]
    }
}

impl<S: Simd, const K: usize, const PROVED: bool> Pivoting for Lanes<S, K, PROVED> {
    type Entry = [f64; 2];
    type Number = [DoubleDouble<S>; K];
    type Size = [Vector<S>; K];

    #[inline(always)]
    fn shift(&self) -> Self::Number {
        self.shift
    }

    #[inline(always)]
    fn one(&self) -> Self::Number {
        self.entry(&[1.0, 0.0])
    }

    #[inline(always)]
    fn entry(&self, &[high, low]: &[f64; 2]) -> Self::Number {
        [DoubleDouble::splat(self.simd, high, if PROVED { low } else { 0.0 }); K]
    }

    #[inline(always)]
    fn sub(&self, a: &Self::Number, b: &Self::Number) -> Self::Number {
        each!(*a, |k| match PROVED {
            true => self.difference(a[k], b[k], None),
            false => DoubleDouble::new(self.simd, self.simd.sub_f64s(a[k].high, b[k].high)),
        })
    }

    #[inline(always)]
    fn mul(&self, a: &Self::Number, b: &Self::Number) -> Self::Number {
        each!(*a, |k| match PROVED {
            true => a[k].mul(self.simd, b[k]),
            false => DoubleDouble::new(self.simd, self.simd.mul_f64s(a[k].high, b[k].high)),
        })
    }

    #[inline(always)]
    fn div(&self, a: &Self::Number, b: &Self::Number) -> Self::Number {
        each!(*a, |k| match PROVED {
            true => a[k].div(self.simd, b[k]),
            false => DoubleDouble::new(self.simd, self.simd.div_f64s(a[k].high, b[k].high)),
        })
    }

    #[inline(always)]
    fn size(&self, a: &Self::Number) -> Self::Size {
        each!(self.push, |k| self.simd.abs_f64s(a[k].high))
    }

    #[inline(always)]
    fn row_sum(&self, sum: Magnitude) -> Self::Size {
        [self.simd.splat_f64s(sum.shifted(self.scale).to_f64_up()); K]
    }

    #[inline(always)]
    fn add_sizes(&self, a: Self::Size, factor: f64, b: Self::Size) -> Self::Size {
        each!(a, |k| self.simd.mul_add_e_f64s(self.simd.splat_f64s(factor), b[k], a[k]))
    }

    #[inline(always)]
    fn pivot(
        &self,
        a: &Self::Number,
        b: &Self::Number,
        units: f64,
        size: Self::Size,
    ) -> Self::Number {
        let simd = self.simd;
        let (units, tiny) = (simd.splat_f64s(units * UNIT), simd.splat_f64s(TINY));
        each!(*a, |k| match PROVED {
            true => {
                let push = simd.mul_f64s(self.push[k], simd.mul_add_e_f64s(units, size[k], tiny));
                self.difference(a[k], b[k], Some(push))
            }
            false =>
                DoubleDouble::new(simd, simd.add_f64s(simd.sub_f64s(a[k].high, b[k].high), tiny)),
        })
    }

    #[inline(always)]
    fn record(&mut self, pivot: &Self::Number, is_factor: bool) {
        let simd = self.simd;
        let fraction = simd.splat_f64s(f64::from_bits((1 << 52) - 1));
        self.factors += u64::from(is_factor);
        for (k, pivot) in pivot.iter().enumerate() {
            self.negative[k] = simd.add_u64s(self.negative[k], self.leading_bits(pivot.high, 63));
            if PROVED {
                let raised = simd.mul_f64s(pivot.high, simd.splat_f64s(HEADROOM));
                self.alarm[k] = simd.mul_add_e_f64s(raised, simd.splat_f64s(0.0), self.alarm[k]);
            }
            if is_factor {
                let product = simd.mul_f64s(self.mantissa[k], simd.abs_f64s(pivot.high));
                self.exponent[k] = simd.add_u64s(self.exponent[k], self.leading_bits(product, 52));
                self.mantissa[k] =
                    simd.or_f64s(simd.and_f64s(product, fraction), simd.splat_f64s(1.0));
            }
        }
    }
}
