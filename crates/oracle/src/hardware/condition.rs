//! The estimate of `certify::condition` (Hager 1984; Higham 1988), in `f64`.

use bandex_core::ball::{Magnitude, power_of_two};
use bandex_core::{Context, Result};

use super::band::{FloatBand, zeros};
use super::factors::{Factors, Pivoting};

/// The search nearly always ends within this many steps.
const STEPS: usize = 3;

/// Rows whose scales are further apart than 2 to this power are left to longer floats.
const MOST_SPREAD: i32 = 600;

/// A bound allows for growth in U, but an estimate would report the error that it causes as the
/// norm of the inverse. Ordinary growth is far below this.
const MOST_GROWTH: f64 = 4096.0;

impl FloatBand {
    /// The largest row sum of `|A^-1|` that was found: seldom far below the true one. `None` if
    /// `f64` cannot tell.
    pub fn inverse_norm(&self, context: &Context) -> Result<Option<Magnitude>> {
        let exponents = self.exponents.iter().map(|&exponent| i32::from(exponent));
        let least = exponents.clone().min().expect("a row");
        if exponents.clone().any(|exponent| exponent - least > MOST_SPREAD) {
            return Ok(None);
        }
        // These undo the scaling of the rows, apart from one common factor.
        let weights = exponents.map(|exponent| power_of_two(least - exponent));
        for pivoting in Pivoting::to_try(self) {
            if let Some(factors) = Factors::new(self, pivoting, context)?
                && !factors.have_grown()
                && factors.is_regular()?
            {
                let norm = Some(factors.inverse_norm(weights)?).filter(|norm| norm.is_finite());
                return Ok(norm.map(|norm| Magnitude::new(norm, (-least).into())));
            }
        }
        Ok(None)
    }
}

impl Factors<'_> {
    /// The rows of the band have largest entries near 1. A pivot grows by the entries above it.
    fn have_grown(&self) -> bool {
        let is_large = |value: &f64| value.abs() > MOST_GROWTH;
        (0..self.band.order).any(|step| self.row(step)[1..].iter().any(is_large))
    }

    /// For the inverse with its columns times `weights`. An overflow gives an infinity or a NaN.
    fn inverse_norm(&self, weights: impl Iterator<Item = f64> + Clone) -> Result<f64> {
        let (order, mut x) = (self.band.order, zeros(self.band.order));
        let gain = |x: &mut [f64], before: f64| -> Result<f64> {
            self.solve_transposed(x)?;
            Ok(x.iter().zip(weights.clone()).map(|(x, weight)| x.abs() * weight).sum::<f64>()
                / before)
        };
        for (i, value) in x.iter_mut().enumerate() {
            *value = (order + i) as f64 * if i.is_multiple_of(2) { 1.0 } else { -1.0 };
        }
        let extra = gain(&mut x, order as f64 * (3 * order - 1) as f64 / 2.0)?;
        x.fill(1.0);
        let (mut best, mut last) = (gain(&mut x, order as f64)?, None);
        for _ in 0..STEPS {
            x.iter_mut()
                .zip(weights.clone())
                .for_each(|(x, weight)| *x = weight.copysign(*x + 0.0));
            let largest = self.solve(&mut x)?;
            let Some(steepest) = x.iter().position(|x| x.abs() == largest && x.is_finite()) else {
                return Ok(f64::NAN);
            };
            if last.replace(steepest) == Some(steepest) {
                break;
            }
            x.fill(0.0);
            x[steepest] = 1.0;
            match gain(&mut x, 1.0)? {
                found if found <= best => break,
                found => best = found,
            }
        }
        Ok(if best.is_nan() || extra <= best { best } else { extra })
    }
}
