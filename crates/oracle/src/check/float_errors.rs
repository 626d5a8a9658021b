//! The errors of a solution, from hardware floats. The ulps are those that the exact path gives.

use bandex_core::ball::{Magnitude, power_of_two};
use bandex_core::matrix::structure::Border;
use bandex_core::rounding::Format;
use bandex_core::{Context, Result};
use bandex_kernels::double_double::{UNIT, two_sum};
use bandex_kernels::moduli::floats_are_standard;
use pulp::Scalar;

use super::ulps::{FRACTION_BITS, NORM_ACCURACY, measure};
use super::{Candidate, Errors, format_of};
use crate::hardware::{Enclosure, ScalarBand, decide, exponent_of, shifted, zeros};

/// The solution to its last bit, and then its error to the last bit of that.
pub const BITS: u64 = 106;

/// One real part of a computed value, beside the exact one. Sizes are in the scale of the enclosure.
#[derive(Clone, Copy, Default)]
struct Deviation {
    ulps: f64,
    is_misrounded: bool,
    overflows: bool,
    error: f64,
    /// How far `error` may be from the true one, apart from its own rounding.
    uncertainty: f64,
    size: f64,
}

impl Deviation {
    /// The worse of two, with sizes joined as `join` says.
    #[inline(always)]
    fn with(self, other: Self, join: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            ulps: self.ulps.max(other.ulps),
            is_misrounded: self.is_misrounded | other.is_misrounded,
            overflows: self.overflows | other.overflows,
            error: join(self.error, other.error),
            uncertainty: join(self.uncertainty, other.uncertainty),
            size: join(self.size, other.size),
        }
    }

    /// `None` if the ball leaves the measurement open.
    #[inline(always)]
    fn of(found: &Enclosure, index: usize, computed: f64, format: Format) -> Option<Self> {
        let ([first, second, third], shift) = (found.terms.map(|terms| terms[index]), found.shift);
        let scaled = shifted(computed, shift);
        // The error is `error.high + error.low`, to within `uncertainty`: only `rest` is rounded.
        let near = two_sum(Scalar, first, -scaled);
        let nearer = two_sum(Scalar, near.high, second);
        let rest = near.low + nearer.low + third;
        let error = two_sum(Scalar, nearer.high, rest);
        let rounded = near.low.abs() + nearer.low.abs() + third.abs();
        let uncertainty = 2.0 * found.radii[index] + 4.0 * UNIT * rounded;
        let size = (first + (second + third)).abs();
        if !(error.high.is_finite() && (computed == 0.0 || scaled.abs() > f64::MIN_POSITIVE)) {
            return None;
        }

        // The exact value has the exponent of `first` if all else is too small to change that.
        let reach = 2.0 * (second.abs() + third.abs() + found.radii[index]) + 4.0 * UNIT * size;
        let top = exponent_of(first) + 1 - shift;
        let gap = (top - format.bits).max(format.least_exponent);
        let is_outward = (error.low < 0.0) == (error.high < 0.0);
        let above = f64::from_bits(error.high.abs().to_bits() + u64::from(is_outward));
        let ulps = shifted(above, (-gap - shift).clamp(-3000, 3000));
        let is_plain = reach > f64::MIN_POSITIVE
            && reach < size
            && exponent_of(first - reach) == exponent_of(first + reach)
            && top < format.overflow_exponent
            && error.low.abs() > uncertainty + f64::MIN_POSITIVE
            && ulps > power_of_two(1 - FRACTION_BITS)
            && ulps.is_finite()
            && ulps != 0.5;
        let (ulps, is_misrounded, overflows) = match is_plain {
            true => (ulps, ulps > 0.5, false),
            false => {
                let measure = measure(format, computed, &found.ball(index))?;
                (measure.ulps, !measure.correctly_rounded, measure.overflows)
            }
        };
        Some(Self { ulps, is_misrounded, overflows, error: error.high.abs(), uncertainty, size })
    }
}

/// The errors of one column of a finite candidate, or `None` if the enclosure leaves one open.
/// With a border, the band is the plain one that it made.
pub fn errors(
    (band, border): (&ScalarBand, Option<&Border>),
    found: &Enclosure,
    (candidate, column): (&Candidate, usize),
    context: &Context,
) -> Result<Option<Errors>> {
    let (format, mut ulps) = (format_of(candidate), zeros(candidate.shape().0));
    let chunks = decide(0, &mut ulps, context, |start, chunk| {
        floats_are_standard().then_some(())?;
        let (mut worst, mut correct) = (Deviation::default(), 0);
        for (row, ulps) in (start..).zip(chunk) {
            let place = band.place(border.map_or(row, |border| border.column(row)));
            let part = |part| {
                Deviation::of(found, place + part, candidate.part(row, column, part), format)
            };
            let value =
                if band.parts() == 1 { part(0)? } else { part(0)?.with(part(1)?, f64::hypot) };
            (*ulps, worst) = (value.ulps, worst.with(value, f64::max));
            correct += usize::from(!value.is_misrounded);
        }
        Some((worst, correct))
    })?;
    let Some(chunks) = chunks else { return Ok(None) };
    let worst =
        chunks.iter().fold(Deviation::default(), |worst, chunk| worst.with(chunk.0, f64::max));
    let is_known = worst.error.min(worst.size) >= power_of_two(NORM_ACCURACY) * worst.uncertainty
        && (worst.error + worst.size).is_finite();
    let unscaled = |size| Magnitude::new(size, (-found.shift).into());
    Ok(is_known.then(|| Errors {
        ulps,
        correctly_rounded: chunks.iter().map(|chunk| chunk.1).sum(),
        overflows: worst.overflows,
        error: unscaled(worst.error),
        largest: unscaled(worst.size),
        divisor: unscaled(worst.size),
    }))
}
