//! From an enclosure of a unit eigenvector to its rounded components.

use bandex_core::ball::{Ball, Dyadic};
use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::{Result, Scalar};

use super::algebra::{Algebra, Claim};
use super::balls::{BallOf, FloatBalls};
use crate::arithmetic::Arithmetic;
use crate::eigen::round::tie_between;

/// The means to test a claim about one eigenvector exactly.
pub struct Prover<'a> {
    pub algebra: &'a Algebra<'a>,
    /// They hold the eigenvalue and no other.
    pub ends: &'a [Dyadic; 2],
}

/// What is asked of the components.
pub struct Request<'a> {
    pub rounding: Rounding,
    /// The rows, in the order in which the user gave them. Any that is left out is zero.
    pub given_order: &'a [usize],
    pub is_real: bool,
    /// `None` while a higher precision is the cheaper thing to try.
    pub prover: Option<Prover<'a>>,
}

impl Request<'_> {
    /// The rounded vector whose first non-zero component is positive, unless a part is undecided.
    pub fn round<A: Arithmetic>(
        &self,
        arithmetic: A,
        vector: &[BallOf<A>],
    ) -> Result<Option<Vec<Rounded>>> {
        let (balls, rounding) = (FloatBalls(arithmetic), self.rounding);
        let proves = |component, leading, imaginary, value| match &self.prover {
            Some(Prover { algebra, ends }) => algebra.proves(
                Claim { component, leading, imaginary, value },
                ends,
                arithmetic.precision(),
            ),
            None => Ok(false),
        };
        let mut rounded = vec![rounding.round(&Scalar::ZERO)?; vector.len()];
        let mut rest = self.given_order;
        while let [first, others @ ..] = rest
            && vector[*first].abs_down().is_zero()
        {
            if !proves(*first, *first, false, Scalar::ZERO)? {
                return Ok(None);
            }
            rest = others;
        }
        let leading = *rest.first().expect("a unit vector is not zero");
        let phase = if self.is_real {
            balls.integer(if balls.ball(&vector[leading]).midpoint().0.mantissa < 0u32 {
                -1
            } else {
                1
            })
        } else {
            let Some(scale) = balls.reciprocal_norm(&vector[leading..=leading]) else {
                return Ok(None);
            };
            balls.mul(&balls.conjugate(&vector[leading]), &scale)
        };
        for &i in rest {
            let component = balls.mul(&vector[i], &phase);
            let quad = arithmetic.as_quad(&component.value).zip(rounding.format());
            if let Some(float) =
                quad.and_then(|(quad, format)| quad.nearest(component.radius, format))
            {
                rounded[i] = Rounded::from_float(float, rounding);
                continue;
            }
            let part = |ball: Ball, imaginary| {
                if let Some(rounded) = rounding.round_ball(&ball) {
                    return Ok(Some(rounded));
                }
                let [low, high] = ball.ends(rounding.bits());
                let suspect = if ball.may_be_zero() {
                    Some(Scalar::ZERO)
                } else {
                    tie_between(&low, &high, rounding)
                };
                match suspect {
                    Some(value) if proves(i, leading, imaginary, value.clone())? => {
                        rounding.round(&value).map(Some)
                    }
                    _ => Ok(None),
                }
            };
            let ball = balls.ball(&component);
            let imaginary = if i == leading { Ball::ZERO } else { ball.imaginary_part() };
            let Some(real) = part(ball.real_part(), false)? else { return Ok(None) };
            let Some(imaginary) = part(imaginary, true)? else { return Ok(None) };
            rounded[i] = Rounded::complex(real, imaginary);
        }
        Ok(Some(rounded))
    }
}
