//! A bound on `|U^-1| |L^-1| (2 u P t + G |L| |U| v + underflow)`, in the time of a factorisation.
//!
//! G is diagonal, with `(c + 2 w + 8) u` for a row that was updated c times, where U has w diagonals
//! above its main one. An overflow anywhere leaves an infinity or a NaN in the bound.

use bandex_core::Result;
use bandex_kernels::double_double::UNIT;

use super::band::zeros;
use super::ellipsoid::Ellipsoid;
use super::factors::Factors;
use super::shape::{Length, fused, shaped};

/// Covers the roundings in the bound itself, which add and multiply only positive numbers.
const SAFETY: f64 = 1.001;

/// 2^-1000: far above the error of one underflow, and itself a normal float.
const TINY: f64 = f64::from_bits((1023 - 1000) << 52);

/// `TINY` times this covers the underflows that no vector multiplies, even after a factor of u.
const ABSOLUTE: f64 = (1u64 << 40) as f64;

/// 2^-900. No component of v is smaller, so the underflow of a solution is small beside it.
pub const LEAST_TRIAL: f64 = f64::from_bits((1023 - 900) << 52);

/// [`Method::RecentTerms`] counts at most so many terms for each multiplier of a step. The inverse of
/// a random band decays well within them.
const TERMS_PER_MULTIPLIER: usize = 128;

/// How many vectors v are tried with one method.
const ATTEMPTS: usize = 3;

/// How a bound passes through a triangle. Each is sound; they differ in what they lose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Absolute values. They lose nothing in a bidiagonal factor or an M-matrix, and may lose
    /// exponentially much elsewhere.
    Sizes,
    /// An ellipsoid that gives old terms more weight, which suits an inverse that decays.
    RecentTerms,
    /// An ellipsoid with equal weights, which loses at most the root of the order.
    AllTerms,
}

/// The vectors of a bound.
pub struct Bound {
    /// v.
    pub trial: Vec<f64>,
    /// The bound y.
    pub radii: Vec<f64>,
}

impl Factors<'_> {
    /// The methods worth trying, the most promising first.
    pub fn methods(&self) -> &'static [Method] {
        let all = &[Method::Sizes, Method::RecentTerms, Method::AllTerms];
        let is_short = self.band.order <= TERMS_PER_MULTIPLIER;
        match (self.shape, self.exchanges.is_empty()) {
            ((2, 2), _) => &all[..1],
            _ if is_short => &all[..2],
            (_, true) => all,
            (_, false) => &all[1..],
        }
    }

    /// Whether the spectral radius of M is proved to be below 1.
    pub fn is_regular(&self) -> Result<bool> {
        let order = self.band.order;
        let (nothing, mut bound) =
            (zeros(order), Bound { trial: zeros(order), radii: zeros(order) });
        for &method in self.methods() {
            bound.trial.fill(1.0);
            if self.contract(&mut bound, &nothing, &nothing, method)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Raises v until `|correction| + y < v`, which makes y a bound on the error. False if it gave
    /// up. The error of the residual is within `2 u uncertainties`, and v is at least [`LEAST_TRIAL`].
    pub fn contract(
        &self,
        Bound { trial, radii }: &mut Bound,
        correction: &[f64],
        uncertainties: &[f64],
        method: Method,
    ) -> Result<bool> {
        let is_gamble = method == Method::Sizes && self.shape != (2, 2);
        for _ in 0..if is_gamble { 1 } else { ATTEMPTS } {
            shaped!(self.shape, |rows, columns| {
                self.through_lower(rows, columns, [uncertainties, trial], radii, method)?;
                self.through_upper(columns, radii, method)
            })?;
            let (contracts, is_finite) = fused(
                #[inline(always)]
                || {
                    let (mut contracts, mut is_finite) = (true, true);
                    for ((v, y), d) in trial.iter().zip(radii.iter_mut()).zip(correction) {
                        *y *= SAFETY;
                        // Rounding is monotonic, so this holds for the exact sum too.
                        contracts &= d.abs() + *y < *v;
                        is_finite &= y.is_finite();
                    }
                    (contracts, is_finite)
                },
            );
            if contracts || !is_finite {
                return Ok(contracts);
            }
            // A component that is zero, or lost in its error, is given the size of that error.
            trial.iter_mut().zip(&*radii).for_each(|(v, y)| *v += 256.0 * y);
        }
        Ok(false)
    }

    /// An ellipsoid for a triangle, unless absolute values are to be used.
    #[inline(always)]
    fn ellipsoid<L: Length>(length: L, method: Method) -> Option<Ellipsoid<L>> {
        let reach = length.get() - 1;
        let horizon = match method {
            _ if reach <= 1 => return None,
            Method::Sizes => return None,
            Method::RecentTerms => (TERMS_PER_MULTIPLIER * reach) as f64,
            Method::AllTerms => f64::INFINITY,
        };
        Some(Ellipsoid::new(length, horizon))
    }

    /// A pending row affects nothing until it is the pivot row, so its term may be added then.
    #[inline(always)]
    fn through_lower<R: Length, C: Length>(
        &self,
        rows: R,
        columns: C,
        [uncertainties, trial]: [&[f64]; 2],
        bounds: &mut [f64],
        method: Method,
    ) -> Result<()> {
        let (lower, length) = (rows.get() - 1, columns.get());
        let at = |values: &[f64], index: usize| values.get(index).copied().unwrap_or(0.0);
        let fresh = (2 * (length - 1) + 8) as f64;
        // For each pending row: t and its part of `|L| |U| v`; its roundings; and the bound on it.
        let (mut sums, mut counts, mut sizes) =
            (rows.array(0.0), rows.array(fresh), rows.array(0.0));
        let (sums, counts, sizes) = (sums.as_mut(), counts.as_mut(), sizes.as_mut());
        for (i, sum) in sums.iter_mut().enumerate() {
            *sum = at(uncertainties, i);
        }
        let mut ellipsoid = Self::ellipsoid(rows, method);
        for (step, bound) in bounds.iter_mut().enumerate() {
            self.checkpoint(step)?;
            let row = &self.rows[step * length..][..length];
            let multipliers = &self.multipliers[step * lower..][..lower];
            let (mut product, mut reached) = (trial[step] / row[0].abs(), ABSOLUTE);
            for (j, entry) in row.iter().enumerate().skip(1) {
                let v = at(trial, step + j);
                (product, reached) = (entry.abs().mul_add(v, product), reached + v);
            }
            let underflow = TINY * (product + reached);

            let other = self.exchange(step);
            let (sum, count, size) = match self.exchanges.is_empty() {
                true => (sums[0], counts[0], sizes[0]),
                false => {
                    (rows.take(sums, other), rows.take(counts, other), rows.take(sizes, other))
                }
            };
            let term = count * UNIT * (sum + product + underflow);
            for (i, multiplier) in multipliers.iter().enumerate() {
                sums[i] = sums[i + 1] + multiplier.abs().mul_add(product, underflow);
                counts[i] = counts[i + 1] + 1.0;
            }
            (sums[lower], counts[lower]) = (at(uncertainties, step + 1 + lower), fresh);
            if let Some(ellipsoid) = &mut ellipsoid {
                ellipsoid.exchange(other);
                *bound = ellipsoid.step(term, multipliers);
            } else {
                *bound = size + term;
                for (i, multiplier) in multipliers.iter().enumerate() {
                    sizes[i] = multiplier.abs().mul_add(*bound, sizes[i + 1]);
                }
                sizes[lower] = 0.0;
            }
        }
        Ok(())
    }

    /// Multiplies by `|U^-1|`: row by row with sizes, and column by column with an ellipsoid.
    #[inline(always)]
    fn through_upper<C: Length>(
        &self,
        columns: C,
        bounds: &mut [f64],
        method: Method,
    ) -> Result<()> {
        let length = columns.get();
        let (mut ellipsoid, mut values) = (Self::ellipsoid(columns, method), columns.array(0.0));
        let values = values.as_mut();
        for (step, bound) in bounds.iter_mut().enumerate().rev() {
            self.checkpoint(step)?;
            let (row, mut sum) = (&self.rows[step * length..][..length], *bound + TINY);
            if let Some(ellipsoid) = &mut ellipsoid {
                for above in 1..length {
                    let entry =
                        step.checked_sub(above).map_or(0.0, |i| self.rows[i * length + above]);
                    values[above - 1] = entry * row[0];
                }
                *bound = (ellipsoid.step(sum, values) + TINY).mul_add(row[0].abs(), TINY);
            } else {
                for j in (1..length).rev() {
                    values[j] = values[j - 1];
                    sum = row[j].abs().mul_add(values[j], sum);
                }
                values[0] = sum.mul_add(row[0].abs(), TINY);
                *bound = values[0];
            }
        }
        Ok(())
    }
}
