//! Horner's rule with a proved error bound, at the precision that a tolerance needs.

use std::sync::OnceLock;

use bandex_core::ball::{Ball, Dyadic, Magnitude};
use bandex_core::{Context, Result, Scalar};

use crate::arithmetic::{Arithmetic, Complex, Longs, Quad, Quads, tight_ball};

/// The precision doubles from level to level, so no memory holds the last of these.
const LEVELS: usize = 40;

/// Products of this many bits take long enough for a checkpoint after each.
const SLOW_PRECISION: u64 = 1 << 14;

/// A polynomial without symbols, with its coefficients converted once for each precision.
pub struct Evaluator {
    /// The constant term first.
    pub coefficients: Vec<Scalar>,
    /// At least their absolute values.
    pub sizes: Vec<Magnitude>,
    /// Level 0. It is left out if an exponent could outgrow 64 bits.
    quads: Option<Vec<[Quad; 2]>>,
    longs: Vec<OnceLock<Vec<[Dyadic; 2]>>>,
}

fn precision(level: usize) -> u64 {
    Quads::PRECISION << level
}

fn longs(level: usize) -> Complex<Longs> {
    Complex(Longs::new(precision(level)))
}

impl Evaluator {
    pub fn new(coefficients: Vec<Scalar>) -> Self {
        let sizes = coefficients.iter().map(|c| tight_ball(c, -8).abs_up()).collect();
        let quads = (coefficients.iter().all(Quads::suit))
            .then(|| coefficients.iter().map(|c| Complex(Quads).number(c)).collect());
        Self { coefficients, sizes, quads, longs: (0..LEVELS).map(|_| OnceLock::new()).collect() }
    }

    /// A ball that holds the value at a point, with a radius of at most `tolerance`.
    pub fn within(&self, point: &Ball, tolerance: Magnitude, context: &Context) -> Result<Ball> {
        self.until(point, tolerance, None, context).map(|(value, _)| value)
    }

    /// The same, or with a radius of at most `2^exponent` times the value if that comes sooner.
    ///
    /// That is not tried below `first_level`. The level that was enough comes with the value.
    pub fn relative(
        &self,
        point: &Ball,
        (exponent, tolerance): (i128, Magnitude),
        first_level: usize,
        context: &Context,
    ) -> Result<(Ball, usize)> {
        self.until(point, tolerance, Some((exponent, first_level)), context)
    }

    fn until(
        &self,
        point: &Ball,
        tolerance: Magnitude,
        relative: Option<(i128, usize)>,
        context: &Context,
    ) -> Result<(Ball, usize)> {
        debug_assert!(point.radius().is_zero());
        let error_in_units = self.error_in_units(point);
        for level in usize::from(self.quads.is_none()).. {
            let unit = match level {
                0 => Complex(Quads).unit_exponent(),
                _ => longs(level).unit_exponent(),
            };
            let error = error_in_units.shifted(unit);
            if error > tolerance && relative.is_none_or(|(_, first_level)| level < first_level) {
                continue;
            }
            let value = self.at_level(point, level, error, context)?;
            let is_sharp = |(exponent, _)| error <= value.abs_down().shifted(exponent);
            if error <= tolerance || relative.is_some_and(is_sharp) {
                return Ok((value, level));
            }
        }
        unreachable!("the limit on memory ends the levels")
    }

    /// At least the error of Horner's rule, in unit roundoffs: `(4n + 4) sum |a_k| |z|^k`.
    fn error_in_units(&self, point: &Ball) -> Magnitude {
        let size = point.abs_up();
        let horner = |sum: Magnitude, &next| sum.mul_up(size).add_up(next);
        let sum = self.sizes.iter().rev().fold(Magnitude::ZERO, horner);
        sum.mul_up(Magnitude::new(4.0 * self.sizes.len() as f64, 0))
    }

    fn at_level(
        &self,
        point: &Ball,
        level: usize,
        error: Magnitude,
        context: &Context,
    ) -> Result<Ball> {
        if let (0, Some(quads)) = (level, &self.quads) {
            return horner(Complex(Quads), quads, point, error, context);
        }
        // Two parts to a coefficient, and the lower levels take as much again.
        let bytes = self.sizes.len() as f64 * precision(level) as f64 / 2.0;
        context.limits.check_result_bytes("the polynomial at this precision", bytes)?;
        let cell = &self.longs[level];
        let coefficients = match cell.get() {
            Some(coefficients) => coefficients,
            None => {
                let convert = |c| context.checkpoint().map(|()| longs(level).number(c));
                let converted = self.coefficients.iter().map(convert).collect::<Result<_>>()?;
                cell.get_or_init(|| converted)
            }
        };
        horner(longs(level), coefficients, point, error, context)
    }
}

fn horner<A: Arithmetic>(
    arithmetic: A,
    coefficients: &[A::Element],
    point: &Ball,
    error: Magnitude,
    context: &Context,
) -> Result<Ball> {
    context.checkpoint()?;
    let (point, mut value) = (arithmetic.midpoint(point), arithmetic.zero());
    for coefficient in coefficients.iter().rev() {
        if arithmetic.precision() >= SLOW_PRECISION {
            context.checkpoint()?;
        }
        value = arithmetic.add(&arithmetic.mul(&value, &point), coefficient);
    }
    Ok(arithmetic.ball(&value, error))
}
