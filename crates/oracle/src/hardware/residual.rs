//! The residual of a solution in two floats, summed in three, with a bound on what is dropped.

use bandex_core::{Context, Result};
use bandex_kernels::double_double::{two_product, two_sum};
use bandex_kernels::moduli::{Vector, floats_are_standard};
use bandex_kernels::{try_map_if, widest_vectors};
use pulp::{Scalar, Simd, WithSimd, bytemuck};

use super::ROWS_PER_TASK;
use super::band::{FloatBand, Right};

/// The sums of so many vectors of rows stay in the first cache while the diagonals pass.
const VECTORS_PER_BLOCK: usize = 32;

/// An inexact number is within `2 u` times this of its two floats, relative to the high one.
const INEXACTNESS: f64 = 1.0 / (1u64 << 51) as f64;

/// The sum of `levels`, of which only the last has been rounded.
#[derive(Clone, Copy)]
struct Sum<S: Simd> {
    levels: [Vector<S>; 3],
    /// The sizes of all that went into the last level.
    mass: Vector<S>,
    /// The sizes of the products.
    products: Vector<S>,
}

impl<S: Simd> Sum<S> {
    #[inline(always)]
    fn new(simd: S, first: Vector<S>) -> Self {
        let zero = simd.splat_f64s(0.0);
        Self { levels: [first, zero, zero], mass: zero, products: zero }
    }

    /// The sum, and an uncertainty: it is within `2 u` times that, after so many roundings in the last level.
    #[inline(always)]
    fn finish(&self, simd: S, roundings: Vector<S>) -> (Vector<S>, Vector<S>) {
        let leading = two_sum(simd, self.levels[0], self.levels[1]);
        let rest = simd.add_f64s(leading.low, self.levels[2]);
        let sum = simd.add_f64s(leading.high, rest);
        let uncertainty = simd.add_f64s(simd.abs_f64s(rest), simd.abs_f64s(sum));
        (sum, simd.mul_add_f64s(roundings, self.mass, uncertainty))
    }

    #[inline(always)]
    fn add_small(&mut self, simd: S, value: Vector<S>) {
        self.levels[2] = simd.add_f64s(self.levels[2], value);
        self.mass = simd.add_f64s(self.mass, simd.abs_f64s(value));
    }

    #[inline(always)]
    fn add_middle(&mut self, simd: S, value: Vector<S>) {
        let sum = two_sum(simd, self.levels[1], value);
        self.levels[1] = sum.high;
        self.add_small(simd, sum.low);
    }

    /// Adds `entry high`, with 2 roundings in the last level.
    #[inline(always)]
    fn add_product(&mut self, simd: S, entry: Vector<S>, high: Vector<S>) {
        let product = two_product(simd, entry, high);
        let sum = two_sum(simd, self.levels[0], product.high);
        self.levels[0] = sum.high;
        self.add_middle(simd, sum.low);
        self.add_middle(simd, product.low);
        self.products = simd.add_f64s(self.products, simd.abs_f64s(product.high));
    }

    /// Adds `entry low`, with 2 more.
    #[inline(always)]
    fn add_small_product(&mut self, simd: S, entry: Vector<S>, low: Vector<S>) {
        let product = two_product(simd, entry, low);
        self.add_middle(simd, product.high);
        self.add_small(simd, product.low);
    }
}

/// One row of the residual of a solution in plain floats.
pub struct RowResidual(Sum<Scalar>, f64);

impl RowResidual {
    #[inline(always)]
    pub fn new(right: f64) -> Self {
        Self(Sum::new(Scalar, right), 0.0)
    }

    #[inline(always)]
    pub fn subtract(&mut self, entry: f64, x: f64) {
        self.0.add_product(Scalar, -entry, x);
        self.1 += 2.0;
    }

    /// The residual, and an uncertainty: if no product underflowed, it is within `2 u` times that.
    #[inline(always)]
    pub fn finish(&self) -> (f64, f64) {
        self.0.finish(Scalar, self.1)
    }
}

/// Some rows of a residual, from `start` on.
struct Task<'a> {
    band: &'a FloatBand,
    right: &'a Right,
    solution: [&'a [f64]; 2],
    start: usize,
    residual: &'a mut [f64],
    uncertainties: &'a mut [f64],
}

#[inline(always)]
fn vectors<S: Simd>(values: &[f64], start: usize, count: usize) -> &[Vector<S>] {
    bytemuck::cast_slice(&values[start..][..count * S::F64_LANES])
}

impl WithSimd for Task<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { band, right, solution: [high, low], .. } = self;
        let zero = simd.splat_f64s(0.0);
        let used = |diagonals: &[Vec<f64>]| diagonals.iter().filter(|d| !d.is_empty()).count();
        let roundings = simd.splat_f64s(4.0 * (used(&band.diagonals) + used(&band.lows)) as f64);
        let [of_band, of_right] = [band.is_exact, right.low.is_empty()]
            .map(|is_exact| if is_exact { 0.0 } else { INEXACTNESS });
        let (of_band, of_right) = (simd.splat_f64s(of_band), simd.splat_f64s(of_right));
        let residual: &mut [Vector<S>] = bytemuck::cast_slice_mut(self.residual);
        let uncertainties: &mut [Vector<S>] = bytemuck::cast_slice_mut(self.uncertainties);
        let mut start = self.start;
        for (residual, uncertainties) in
            residual.chunks_mut(VECTORS_PER_BLOCK).zip(uncertainties.chunks_mut(VECTORS_PER_BLOCK))
        {
            let (count, b) = (residual.len(), vectors::<S>(&right.high, start, residual.len()));
            let mut sums = [Sum::new(simd, zero); VECTORS_PER_BLOCK];
            let sums = &mut sums[..count];
            for k in 0..count {
                sums[k].levels[0] = b[k];
                if !right.low.is_empty() {
                    sums[k].levels[1] = vectors::<S>(&right.low, start, count)[k];
                }
            }
            for diagonals in [&band.diagonals, &band.lows] {
                for (index, diagonal) in diagonals.iter().enumerate() {
                    if diagonal.is_empty() {
                        continue;
                    }
                    let entries = vectors::<S>(diagonal, start, count);
                    let high = vectors::<S>(high, start + index, count);
                    let low = vectors::<S>(low, start + index, count);
                    for k in 0..count {
                        let entry = simd.neg_f64s(entries[k]);
                        sums[k].add_product(simd, entry, high[k]);
                        sums[k].add_small_product(simd, entry, low[k]);
                    }
                }
            }
            for (k, sum) in sums.iter().enumerate() {
                let (value, uncertainty) = sum.finish(simd, roundings);
                let uncertainty = simd.mul_add_f64s(of_band, sum.products, uncertainty);
                residual[k] = value;
                uncertainties[k] = simd.mul_add_f64s(of_right, simd.abs_f64s(b[k]), uncertainty);
            }
            start += count * S::F64_LANES;
        }
    }
}

impl FloatBand {
    /// Writes `b - A z`, which is within `2 u uncertainties` of the exact value apart from underflow.
    ///
    /// All vectors are padded. The two of z also have `lower` zeros before them and `upper` after,
    /// and `|low| <= u |high|`. False if a thread is not in the default floating-point mode.
    pub(super) fn residual(
        &self,
        right: &Right,
        solution: [&[f64]; 2],
        [residual, uncertainties]: [&mut [f64]; 2],
        context: &Context,
    ) -> Result<bool> {
        let chunks =
            residual.chunks_mut(ROWS_PER_TASK).zip(uncertainties.chunks_mut(ROWS_PER_TASK));
        let tasks: Vec<_> = (0..).step_by(ROWS_PER_TASK).zip(chunks).collect();
        let modes = try_map_if(tasks.len() > 1, tasks, |(start, (residual, uncertainties))| {
            widest_vectors().dispatch(Task {
                band: self,
                right,
                solution,
                start,
                residual,
                uncertainties,
            });
            context.checkpoint().map(|()| floats_are_standard())
        })?;
        Ok(!modes.contains(&false))
    }
}
