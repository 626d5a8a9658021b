//! The eigenvalues of a constant tridiagonal band, from their closed form.
//!
//! With a on the diagonal and a product b > 0 of opposite entries, the k-th from below is
//! `a - 2 sqrt(b) cos(k pi / (n + 1))`.

use std::cmp::Ordering;
use std::ops::Range;

use bandex_core::ball::{Ball, Balls, Dyadic, Magnitude};
use bandex_core::matrix::band::{Diagonal, Pattern};
use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::{Algorithm, Context, Result, Ring, Scalar};
use bandex_kernels::try_map_if;
use malachite::base::num::arithmetic::traits::CheckedSqrt;

use super::form::sign;
use super::{Locus, Selection};

/// Below this order, the counts on the stored band are as quick.
const LEAST_ORDER: u64 = 1000;

/// The eigenvalues of one task, which computes the constants once.
const EIGENVALUES_PER_TASK: u64 = 256;

/// A band with a rational diagonal entry and a positive rational product.
pub struct Toeplitz<'a> {
    diagonal: Scalar,
    product: Scalar,
    order: u64,
    context: &'a Context,
}

/// The constants of the closed form at one precision.
struct Constants {
    balls: Balls,
    diagonal: Ball,
    twice_root: Ball,
    /// `pi / (n + 1)`.
    angle: Ball,
}

impl<'a> Toeplitz<'a> {
    /// The closed form of a long band that has one, and its real part if the product is negative:
    /// the closed form then gives the imaginary parts.
    pub fn of(pattern: &Pattern, order: u64, context: &'a Context) -> Option<(Self, Locus)> {
        let [below, diagonal, above] =
            Self::constants_of(pattern).filter(|_| order >= LEAST_ORDER)?;
        let (diagonal, product) = (diagonal.clone(), below * above);
        if !diagonal.is_rational() || !product.is_rational() {
            return None;
        }
        match sign(&product) {
            Ordering::Less => {
                let turned = Self { diagonal: Scalar::ZERO, product: -product, order, context };
                Some((turned, Locus::Vertical(diagonal)))
            }
            _ => Some((Self { diagonal, product, order, context }, Locus::Real)),
        }
    }

    /// Whether the pattern is a constant tridiagonal band that is Hermitian.
    pub fn is_hermitian(pattern: &Pattern) -> bool {
        Self::constants_of(pattern).is_some_and(|[below, _, above]| below.conjugate() == *above)
    }

    fn constants_of(pattern: &Pattern) -> Option<[&Scalar; 3]> {
        use Diagonal::Constant;
        let [Constant(below), Constant(diagonal), Constant(above)] = &pattern.diagonals[..] else {
            return None;
        };
        let is_plain = (pattern.lower, pattern.spacing) == (1, 1)
            && !(pattern.cyclic || pattern.flip)
            && pattern.replacements.is_empty();
        let values = [below, diagonal, above];
        (is_plain && !values.iter().any(|value| value.has_symbols())).then_some(values)
    }

    /// The selected eigenvalues, rising.
    pub fn eigenvalues(&self, selection: &Selection, rounding: Rounding) -> Result<Vec<Rounded>> {
        let indices = selection.indices(self.order, |shift| Ok(self.indices_at(shift)?.end))?;
        super::check_size(indices.end - indices.start, rounding, self.context)?;
        self.context.report(Algorithm::ToeplitzEigenvalues);
        let progress = self.context.stage("eigenvalues", indices.end - indices.start);
        let starts: Vec<_> = indices.clone().step_by(EIGENVALUES_PER_TASK as usize).collect();
        let runs = try_map_if(starts.len() > 1, starts, |start| {
            let mut by_precision = vec![self.constants(rounding.bits() + 75)?];
            let run = start..indices.end.min(start.saturating_add(EIGENVALUES_PER_TASK));
            run.map(|index| {
                progress.advance(1)?;
                match self.rational(index) {
                    Some(value) => rounding.round(&value),
                    None => self
                        .decide(index, &mut by_precision, |_, ball| Ok(rounding.round_ball(&ball))),
                }
            })
            .collect::<Result<Vec<_>>>()
        })?;
        Ok(runs.concat())
    }

    /// The indices of the eigenvalues that equal a rational `shift`.
    pub fn indices_at(&self, shift: &Scalar) -> Result<Range<u64>> {
        if self.product.is_zero() {
            let side = sign(&(&self.diagonal - shift));
            return Ok(self.order * u64::from(side.is_lt())..self.order * u64::from(side.is_le()));
        }
        let (mut low, mut high, mut by_precision) = (0, self.order, vec![self.constants(128)?]);
        while low < high {
            let middle = low + (high - low) / 2;
            let side = match self.rational(middle) {
                Some(value) => sign(&(&value - shift)),
                None => self.decide(middle, &mut by_precision, |balls, ball| {
                    let gap = balls.sub(&ball, &balls.scalar(shift)?);
                    Ok((!gap.may_be_zero()).then(|| gap.midpoint().0.mantissa.cmp(&0.into())))
                })?,
            };
            match side {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Ok(middle..middle + 1),
                Ordering::Greater => high = middle,
            }
        }
        Ok(low..low)
    }

    /// The eigenvalue, if it is rational. Then so is `4 cos^2`, which by Niven's theorem happens
    /// only at multiples of 30 and of 45 degrees.
    fn rational(&self, index: u64) -> Option<Scalar> {
        if self.product.is_zero() {
            return Some(self.diagonal.clone());
        }
        let (twelfths, parts) = (12 * (u128::from(index) + 1), u128::from(self.order) + 1);
        let square = match twelfths.is_multiple_of(parts).then_some(twelfths / parts)? {
            6 => 0,
            4 | 8 => 1,
            3 | 9 => 2,
            2 | 10 => 3,
            _ => return None,
        };
        let root =
            Scalar::from((&self.product * &Scalar::from(square)).to_rational()?.checked_sqrt()?);
        Some(if twelfths < 6 * parts { &self.diagonal - &root } else { &self.diagonal + &root })
    }

    /// Doubles the precision until `judge` answers for an irrational eigenvalue.
    fn decide<T>(
        &self,
        index: u64,
        by_precision: &mut Vec<Constants>,
        judge: impl Fn(&Balls, Ball) -> Result<Option<T>>,
    ) -> Result<T> {
        let mut level = 0;
        loop {
            if level == by_precision.len() {
                by_precision.push(self.constants(2 * by_precision[level - 1].balls.precision())?);
            }
            let Constants { balls, diagonal, twice_root, angle } = &by_precision[level];
            let angle = balls.mul(angle, &exactly(u128::from(index) + 1));
            let offset = balls.mul(twice_root, &cosine(balls, angle, self.context)?);
            if let Some(verdict) = judge(balls, balls.sub(diagonal, &offset))? {
                return Ok(verdict);
            }
            level += 1;
        }
    }

    fn constants(&self, precision: u64) -> Result<Constants> {
        let balls = Balls::new(precision);
        // sqrt(p / q) = sqrt(p q) / q.
        let (above, below) = self.product.to_numerator_and_denominator().expect("it is rational");
        let (root, error) = Dyadic::sqrt(&(above.unsigned_abs_ref() * &below), precision);
        let twice_root =
            balls.divide(&Ball::real(root, error).shifted(1), &balls.scalar(&below.into())?);
        // Machin's formula.
        let [fifth, rest] = [5, 239].map(|x| arc_cotangent(&balls, x, self.context));
        let pi = balls.sub(&fifth?.shifted(4), &rest?.shifted(2));
        Ok(Constants {
            diagonal: balls.scalar(&self.diagonal)?,
            twice_root: twice_root.expect("a denominator is not zero"),
            angle: over(&balls, &pi, u128::from(self.order) + 1),
            balls,
        })
    }
}

fn exactly(value: u128) -> Ball {
    Ball::real(Dyadic::new(value, 0), Magnitude::ZERO)
}

fn over(balls: &Balls, value: &Ball, divisor: u128) -> Ball {
    balls.divide(value, &exactly(divisor)).expect("the divisor is not zero")
}

/// The sum of an alternating series of falling terms. The first one left out bounds the rest.
fn alternating_sum(
    balls: &Balls,
    context: &Context,
    mut term: impl FnMut(u128) -> Ball,
) -> Result<Ball> {
    let mut sum = term(0);
    let least = sum.abs_up().shifted(-i128::from(balls.precision()));
    let mut k = 1;
    loop {
        context.checkpoint()?;
        let next = term(k);
        if next.abs_up() <= least {
            return Ok(sum.widened(next.abs_up(), true));
        }
        sum = balls.sum(sum, if k % 2 == 1 { next.negated() } else { next });
        k += 1;
    }
}

fn arc_cotangent(balls: &Balls, x: u128, context: &Context) -> Result<Ball> {
    let mut power = exactly(x);
    alternating_sum(balls, context, |k| {
        power = over(balls, &power, x * x);
        over(balls, &power, 2 * k + 1)
    })
}

/// The cosine of an angle in (0, pi): the series of `v = 1 - cos` at a small part of the angle,
/// which is then doubled by `v -> 2 v (2 - v)`.
fn cosine(balls: &Balls, angle: Ball, context: &Context) -> Result<Ball> {
    let halvings = 2 + balls.precision().isqrt() / 2;
    let small = angle.shifted(-i128::from(halvings));
    let (square, mut term) = (balls.mul(&small, &small), exactly(1));
    let mut versine = alternating_sum(balls, context, |k| {
        term = over(balls, &balls.mul(&term, &square), (2 * k + 1) * (2 * k + 2));
        term.clone()
    })?;
    for _ in 0..halvings {
        context.checkpoint()?;
        versine = balls.mul(&versine, &balls.sub(&exactly(2), &versine)).shifted(1);
    }
    Ok(balls.sub(&exactly(1), &versine))
}
