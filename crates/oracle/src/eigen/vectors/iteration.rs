//! An eigenvector of a Hermitian band by Rayleigh quotient iteration, with a bound from its
//! residual and the gap to the other eigenvalues (Davis and Kahan, 1970).

use bandex_core::ball::{Ball, Dyadic, Magnitude};
use bandex_core::{Result, Scalar};

use super::balls::{BallOf, FloatBalls};
use super::twisted::ROWS_PER_CHECKPOINT;
use crate::arithmetic::Arithmetic;
use crate::certify::{Factors, Pivoting};
use crate::eigen::counts::Counter;
use crate::eigen::enclose::{Enclosure, compare};
use crate::eigen::form;
use crate::eigen::round::rational;

/// A gap counts only if it is this many bits above the width of the enclosure, so that inverse
/// iteration converges quickly.
pub const GAP_BITS: i128 = 16;

/// The solves with each factorization. The shift has about half of its bits right, or more.
const SOLVES: usize = 2;

/// The search for the eigenvector of the only eigenvalue between `ends`.
pub struct Iteration<'a> {
    counter: &'a Counter<'a>,
    ends: &'a [Dyadic; 2],
    enclosure: &'a Enclosure,
    /// The best estimate of the eigenvalue.
    shift: Dyadic,
    vector: Vec<Ball>,
}

impl<'a> Iteration<'a> {
    pub fn new(counter: &'a Counter<'a>, ends: &'a [Dyadic; 2], enclosure: &'a Enclosure) -> Self {
        // A start without a pattern is orthogonal to no likely vector.
        let start = |i: usize| Dyadic::from_f64((i as f64 + 1.0).powi(2).sin());
        let vector = (0..counter.order()).map(|i| Ball::real(start(i), Magnitude::ZERO)).collect();
        Self { counter, ends, enclosure, shift: enclosure.centre(), vector }
    }

    /// Improves the vector, and encloses a unit eigenvector unless the precision is too low.
    pub fn step<A: Arithmetic>(&mut self, arithmetic: A) -> Result<Option<Vec<BallOf<A>>>> {
        let (Counter { matrix, context, norm_exponent, .. }, balls) =
            (self.counter, FloatBalls(arithmetic));
        let widths = matrix.bandwidths();
        let bytes = (3 * widths.0 + 8) as f64 * (64 + arithmetic.precision() / 8) as f64;
        context
            .limits
            .check_result_bytes("the factors in floating point", matrix.rows() as f64 * bytes)?;
        // At an exact eigenvalue there would be no last pivot.
        let nudge = Dyadic::new(3, norm_exponent + arithmetic.unit_exponent() + 2);
        if nudge.abs_up().shifted(GAP_BITS)
            > self.ends[1].clone().plus(self.ends[0].clone().negated()).abs_up()
        {
            return Ok(None);
        }
        let shift = -Scalar::from(rational(&self.shift.clone().plus(nudge)));
        let shifted = form::plus(matrix, |i| Some((i, shift.clone())));
        let Some(factors) = Factors::new(arithmetic, &shifted, widths, Pivoting::Partial, context)?
        else {
            return Ok(None);
        };
        let mut x: Vec<_> = self.vector.iter().map(|ball| arithmetic.midpoint(ball)).collect();
        (0..SOLVES).try_for_each(|_| factors.solve(&mut x))?;
        let x: Vec<_> = x.into_iter().map(|value| balls.around(value, Magnitude::ZERO)).collect();
        let Some(scale) = balls.reciprocal_norm(&x) else { return Ok(None) };
        let mut unit: Vec<_> = x.iter().map(|component| balls.mul(component, &scale)).collect();
        self.vector = unit.iter().map(|component| balls.ball(component)).collect();

        let (mut image, mut quotient) = (Vec::with_capacity(x.len()), balls.integer(0));
        for (i, component) in x.iter().enumerate() {
            if i.is_multiple_of(ROWS_PER_CHECKPOINT) {
                context.checkpoint()?;
            }
            let terms = matrix.row(i).map(|(j, entry)| balls.mul(&balls.scalar(entry), &x[j]));
            image.push(terms.fold(balls.integer(0), |sum, term| balls.add(&sum, &term)));
            quotient = balls.add(&quotient, &balls.mul(&balls.conjugate(component), &image[i]));
        }
        let quotient =
            balls.ball(&balls.mul(&quotient, &balls.mul(&scale, &scale))).midpoint().0.clone();
        let gaps = [(&quotient, &self.ends[0]), (&self.ends[1], &quotient)]
            .map(|(above, below)| above.clone().plus(below.clone().negated()));
        if gaps.iter().any(|gap| gap.mantissa <= 0u32) {
            return Ok(None);
        }
        let eigenvalue = balls.of_ball(&Ball::real(quotient.clone(), Magnitude::ZERO));
        let Enclosure { low, high, .. } = self.enclosure;
        if compare(&low.shift, &quotient).is_lt() && compare(&quotient, &high.shift).is_lt() {
            self.shift = quotient;
        }
        let residuals =
            image.iter().zip(&x).map(|(y, x)| balls.sub(y, &balls.mul(&eigenvalue, x)).abs_up());
        let squares = residuals.fold(Magnitude::ZERO, |sum, size| sum.add_up(size.mul_up(size)));
        let residual = squares.sqrt_up().mul_up(scale.abs_up());
        let [below, above] = gaps.map(|gap| residual.div_up(gap.abs_down()));
        // The distance to the nearest unit eigenvector is at most sqrt(2) times the sine.
        let distance = below.max(above).shifted(1);
        unit.iter_mut().for_each(|component| component.radius = component.radius.add_up(distance));
        Ok(Some(unit))
    }
}
