//! The search for all roots at once: Aberth's iteration (1973) on the secular form of the
//! polynomial (Bini and Robol 2014), from circles that the Newton polygon gives (Bini 1996).
//!
//! With nodes `b_j` and Weierstrass corrections `w_j`,
//! `p(x) = (1 + sum w_j / (x - b_j)) prod (x - b_j)`. The better the nodes, the better conditioned
//! that form is, so the iteration runs in hardware floats whatever the coefficients are.

use std::f64::consts::TAU;

use bandex_core::ball::Magnitude;
use bandex_core::{Context, Result};

use super::approximate::{Approximate, Wide};

/// After this many sweeps it pays to evaluate the polynomial at the new points.
const MOST_SWEEPS: usize = 40;

/// The corrections are good to about 2 to this power, and so is the secular form.
const NOISE_EXPONENT: i64 = -44;

/// Within this exponent, no product of three values leaves the range of `f64`.
pub const PLAIN_EXPONENT: i64 = 150;

/// Any angle that keeps the points off the axes, where real coefficients would hold them.
const TILT: f64 = 0.7;

/// A point for each root of a polynomial with coefficients of these sizes, of degree 2 or more,
/// which has 0 as a simple root at most.
pub fn starting_points(sizes: &[Magnitude]) -> Vec<Wide> {
    let mut hull: Vec<(usize, f64)> = Vec::new();
    let slope = |from: (usize, f64), to: (usize, f64)| (to.1 - from.1) / (to.0 - from.0) as f64;
    for (power, size) in sizes.iter().enumerate().filter(|(_, size)| !size.is_zero()) {
        let corner = (power, size.log2());
        // Circles of nearly one radius become one, so that no two points coincide.
        while let [.., first, last] = hull[..]
            && slope(first, last) <= slope(last, corner) + 1e-3
        {
            hull.pop();
        }
        hull.push(corner);
    }
    let mut points = vec![Wide::from_f64(0.0); hull[0].0];
    for edge in hull.windows(2) {
        let (count, log_radius) = (edge[1].0 - edge[0].0, -slope(edge[0], edge[1]));
        let (radius, exponent) = (log_radius.rem_euclid(1.0).exp2(), log_radius.floor() as i64);
        points.extend((0..count).map(|k| {
            let turns = k as f64 / count as f64 + edge[0].0 as f64 / (sizes.len() - 1) as f64;
            let (sine, cosine) = (TAU * turns + TILT).sin_cos();
            Wide::new(radius * cosine, radius * sine, exponent)
        }));
    }
    points
}

/// The secular form. Only differences of nodes occur, so a tight cluster loses no digits.
pub struct Secular<'a> {
    /// Row i holds each `b_i - b_j`.
    pub differences: Vec<&'a [Wide]>,
    pub corrections: Vec<Wide>,
}

impl Secular<'_> {
    /// The way from each node to a better one. It is 0 for those that are not `moving`.
    pub fn offsets(&self, moving: Vec<usize>, context: &Context) -> Result<Vec<Wide>> {
        let is_plain = |value: &Wide| value.exponent().abs() <= PLAIN_EXPONENT;
        let row_is_plain = |&i: &usize| {
            let mut row = self.differences[i].iter().enumerate();
            is_plain(&self.corrections[i]) && row.all(|(j, value)| j == i || is_plain(value))
        };
        let none_is_large = self.corrections.iter().all(|w| w.exponent() <= PLAIN_EXPONENT);
        match none_is_large && moving.iter().all(row_is_plain) {
            true => self.iterate::<false>(moving, context),
            false => self.iterate::<true>(moving, context),
        }
    }

    fn iterate<const WIDE: bool>(
        &self,
        mut moving: Vec<usize>,
        context: &Context,
    ) -> Result<Vec<Wide>> {
        let corrections: Vec<_> = self.corrections.iter().map(|w| w.convert::<WIDE>()).collect();
        let mut offsets = vec![Approximate::from_f64(0.0); corrections.len()];
        for _ in 0..MOST_SWEEPS {
            context.checkpoint()?;
            moving.retain(|&i| match self.step(i, &corrections, &offsets) {
                Some(step) => {
                    offsets[i] = offsets[i] - step;
                    !step.is_below(offsets[i], NOISE_EXPONENT)
                }
                None => false,
            });
        }
        Ok(offsets.into_iter().map(Approximate::convert).collect())
    }

    /// Aberth's step at `x = b_i + offsets[i]`, unless the value there is lost in the noise.
    ///
    /// The pole at `b_i` is multiplied out: `p(x)` is `w_i + (x - b_i) rest(x)`, times the other
    /// factors `x - b_j`.
    fn step<const WIDE: bool>(
        &self,
        i: usize,
        corrections: &[Approximate<WIDE>],
        offsets: &[Approximate<WIDE>],
    ) -> Option<Approximate<WIDE>> {
        let [zero, one] = [0.0, 1.0].map(Approximate::<WIDE>::from_f64);
        let (mut rest, mut rest_size, mut rest_slope, mut repulsion) = (one, one, zero, zero);
        for (j, difference) in self.differences[i].iter().enumerate().filter(|(j, _)| *j != i) {
            let from_node = difference.convert() + offsets[i];
            let inverse = from_node.reciprocal();
            let term = corrections[j] * inverse;
            (rest, rest_size) = (rest + term, rest_size + term.size());
            rest_slope = rest_slope - term * inverse;
            repulsion = repulsion + (inverse - (from_node - offsets[j]).reciprocal());
        }
        let value = corrections[i] + offsets[i] * rest;
        if value.is_below(corrections[i].size() + offsets[i].size() * rest_size, NOISE_EXPONENT) {
            return None;
        }
        let step = value * (rest + offsets[i] * rest_slope + value * repulsion).reciprocal();
        (offsets[i] - step).is_finite().then_some(step)
    }
}
