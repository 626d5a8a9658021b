//! Exact answers about one part of a root: its side of a number, and its rounding.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use bandex_core::ball::{Ball, Balls, Magnitude};
use bandex_core::polynomial::square_free::cofactor;
use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::scalar::Fraction;
use bandex_core::{Context, Result, Ring, Scalar};

use super::discs::{Disc, SquareFree};
use super::polynomials::translated;

/// A disc is first shrunk to this many bits past those that are asked for.
const GUARD_BITS: u64 = 12;

/// A part that is still undecided with this many bits past them is tested for a tie.
const TIE_TEST_BITS: u64 = 40;

/// The real or the imaginary part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Real,
    Imaginary,
}

impl Part {
    pub fn of(self, ball: &Ball) -> Ball {
        match self {
            Self::Real => ball.real_part(),
            Self::Imaginary => ball.imaginary_part(),
        }
    }
}

/// The points at which this part has this real value.
type LevelSet = (Part, Scalar);

/// A square-free polynomial, and what is known of the lines that its roots may lie on.
pub struct Roots {
    pub polynomial: SquareFree,
    /// The factor that has the roots whose mirror image in the line is no root.
    unpaired: Mutex<HashMap<LevelSet, Arc<Vec<Scalar>>>>,
}

/// The sign of a real ball, if all its numbers have one.
pub fn sign(ball: &Ball) -> Option<Ordering> {
    match ball.is_zero() {
        true => Some(Ordering::Equal),
        false if ball.may_be_zero() => None,
        false => ball.midpoint().0.mantissa.partial_cmp(&0u32),
    }
}

impl Roots {
    pub fn new(coefficients: Vec<Scalar>) -> Self {
        Self { polynomial: SquareFree::new(coefficients), unpaired: Mutex::default() }
    }

    /// How a part of the root compares with a real number without symbols.
    pub fn compare(
        &self,
        disc: &mut Disc,
        (part, value): (Part, &Scalar),
        context: &Context,
    ) -> Result<Ordering> {
        loop {
            if let Some(order) = self.try_to_compare(disc, (part, value), context)? {
                return Ok(order);
            }
            self.double_the_digits(disc, context)?;
        }
    }

    /// The root, with each part rounded once.
    pub fn round(&self, disc: &mut Disc, rounding: Rounding, context: &Context) -> Result<Rounded> {
        let size = if disc.ball.may_be_zero() { disc.gap } else { disc.ball.abs_down() };
        let goal = size.shifted(-i128::from(rounding.bits() + GUARD_BITS));
        self.polynomial.shrink(disc, goal, context)?;
        let real = self.round_part(disc, Part::Real, rounding, context)?;
        Ok(Rounded::complex(real, self.round_part(disc, Part::Imaginary, rounding, context)?))
    }

    fn round_part(
        &self,
        disc: &mut Disc,
        part: Part,
        rounding: Rounding,
        context: &Context,
    ) -> Result<Rounded> {
        loop {
            let ball = part.of(&disc.ball);
            if let Some(rounded) = rounding.round_ball(&ball) {
                return Ok(rounded);
            }
            if let Some(value) = likely_value(&ball, rounding)
                && self.try_to_compare(disc, (part, &value), context)? == Some(Ordering::Equal)
            {
                return rounding.round(&value);
            }
            self.double_the_digits(disc, context)?;
        }
    }

    fn double_the_digits(&self, disc: &mut Disc, context: &Context) -> Result<()> {
        let radius = disc.ball.radius();
        self.polynomial.shrink(disc, radius.mul_up(radius).div_up(disc.gap), context)
    }

    /// `None` if the disc is too large to tell.
    fn try_to_compare(
        &self,
        disc: &Disc,
        (part, value): (Part, &Scalar),
        context: &Context,
    ) -> Result<Option<Ordering>> {
        let balls = precision_of(disc, value)?;
        let distance = balls.sub(&part.of(&disc.ball), &balls.scalar(value)?);
        if let Some(order) = sign(&distance) {
            return Ok(Some(order));
        }
        // The mirror image is then too near the root to be another root.
        if distance.abs_up() > disc.gap.shifted(-3) {
            return Ok(None);
        }
        let unpaired = self.unpaired((part, value.clone()), context)?;
        if unpaired.len() > self.polynomial.degree() {
            return Ok(None);
        }
        Ok(has_no_root_in(&unpaired, disc, balls, context)?.then_some(Ordering::Equal))
    }

    /// Which of two factors that multiply to the polynomial has the root. Only one of them has.
    pub fn is_root_of_first(
        &self,
        disc: &mut Disc,
        [first, second]: [&[Scalar]; 2],
        context: &Context,
    ) -> Result<bool> {
        loop {
            let balls = precision_of(disc, &Scalar::ZERO)?;
            if has_no_root_in(second, disc, balls, context)? {
                return Ok(true);
            }
            if has_no_root_in(first, disc, balls, context)? {
                return Ok(false);
            }
            self.double_the_digits(disc, context)?;
        }
    }

    fn unpaired(&self, line: LevelSet, context: &Context) -> Result<Arc<Vec<Scalar>>> {
        let known = || self.unpaired.lock().expect("nothing panics under the lock");
        if let Some(factor) = known().get(&line) {
            return Ok(factor.clone());
        }
        let p = &self.polynomial.values.coefficients;
        let factor = Arc::new(cofactor(p, &mirrored(p, &line, context)?)?);
        known().insert(line, factor.clone());
        Ok(factor)
    }
}

/// Horner's rule on the whole disc. `false` proves nothing.
fn has_no_root_in(p: &[Scalar], disc: &Disc, balls: Balls, context: &Context) -> Result<bool> {
    let mut value = Ball::ZERO;
    for coefficient in p.iter().rev() {
        context.checkpoint()?;
        value = balls.sum(balls.mul(&value, &disc.ball), balls.scalar(coefficient)?);
    }
    Ok(!value.may_be_zero())
}

/// Balls whose rounding errors shrink with the disc.
fn precision_of(disc: &Disc, value: &Scalar) -> Result<Balls> {
    let size = disc.ball.abs_up().max(Balls::new(64).scalar(value)?.abs_up()).max(disc.gap);
    Ok(Balls::new((size.log2() - disc.ball.radius().log2()) as u64 + 64))
}

/// The monic polynomial whose roots are the mirror images of those of `p`.
fn mirrored(p: &[Scalar], (part, value): &LevelSet, context: &Context) -> Result<Vec<Scalar>> {
    let (mut image, twice): (Vec<_>, _) =
        (p.iter().map(Scalar::conjugate).collect(), value + value);
    match part {
        // z becomes 2t - conj(z).
        Part::Real => {
            image.iter_mut().rev().skip(1).step_by(2).for_each(|c| *c = -&*c);
            translated(&image, &-twice, context)
        }
        // z becomes conj(z) + 2t I.
        Part::Imaginary => translated(&image, &Scalar::complex(&Scalar::ZERO, &-twice), context),
    }
}

/// The zero or tie that a real ball seems to hold. A wrong guess costs time and nothing else.
fn likely_value(ball: &Ball, rounding: Rounding) -> Option<Scalar> {
    if ball.may_be_zero() {
        return Some(Scalar::ZERO);
    }
    if ball.radius() > ball.abs_down().shifted(-i128::from(rounding.bits() + TIE_TEST_BITS)) {
        return None;
    }
    let centre = ball.clone().split().0;
    if let Rounding::Digits(digits) = rounding {
        return Rounding::Digits(digits + 1).round_ball(&centre)?.to_exact();
    }
    // A tie has one bit more than a float. Half a unit of that bit makes the cut a rounding.
    let centre = centre.midpoint().0.clone();
    let half = Magnitude::power_of_two(centre.top() - i128::from(rounding.bits()) - 4);
    let (tie, _) = centre.plus(half.into()).cut(rounding.bits() + 2);
    Some(Fraction::dyadic(tie.mantissa, i64::try_from(tie.exponent).ok()?).into())
}
