//! The error of one float, in units of the gap between floats at the exact value.

use bandex_core::ball::{Ball, Balls, Dyadic, Magnitude};
use bandex_core::rounding::Format;
use bandex_core::{Result, Scalar};

use crate::refine::{Judge, Place};

/// An error below 2 to the minus this many ulps counts as 0, so that a ball around the computed
/// value can be judged. Any other is rounded up to an `f64`, which makes a gate on it exact.
pub const FRACTION_BITS: i32 = 60;

/// Every boundary between two measurements is a multiple of 2 to the minus this.
const FINEST_BITS: i128 = 1074 + FRACTION_BITS as i128 + 53;

/// A size that is known to this many bits enters the forward error as it is.
pub const NORM_ACCURACY: i32 = 40;

/// One real part of a computed value, beside the exact one.
#[derive(Clone, Copy, Debug)]
pub struct Measure {
    pub ulps: f64,
    pub correctly_rounded: bool,
    /// Whether the exact value rounds to an infinity.
    pub overflows: bool,
    /// The absolute error, to [`NORM_ACCURACY`] or else an upper bound.
    pub error: Magnitude,
    /// The size of the exact value, nearly.
    pub size: Magnitude,
    /// The same, to [`NORM_ACCURACY`] or else a lower bound.
    pub least_size: Magnitude,
}

/// Each field is monotonic in the exact value while the others stay the same, so the two ends of a
/// ball speak for all of it.
#[derive(PartialEq)]
struct Reading {
    /// The sign of a normal value and the exponent of its gap, where they matter.
    binade: Option<(bool, i128)>,
    signed_ulps: f64,
    correctly_rounded: bool,
    overflows: bool,
}

fn read(format: Format, computed: f64, exact: Dyadic) -> Reading {
    let nearest = format.round(&exact);
    let (correctly_rounded, overflows) = (nearest == computed, nearest.is_infinite());
    if overflows || !computed.is_finite() {
        let signed_ulps = if overflows { nearest } else { f64::INFINITY };
        return Reading { binade: None, signed_ulps, correctly_rounded, overflows };
    }
    // Nearer to zero than any other boundary, only the sign matters.
    let exact = match exact.is_zero() || exact.top() >= -FINEST_BITS {
        true => exact,
        false => Dyadic::new(if exact.mantissa < 0u32 { -1 } else { 1 }, -FINEST_BITS - 1),
    };
    let gap = format.gap_exponent(if exact.is_zero() { -FINEST_BITS } else { exact.top() });
    let positive = gap == i128::from(format.least_exponent) || nearest > 0.0;
    let signed_ulps = away_from_zero(exact.plus(Dyadic::from_f64(-computed)).shifted(-gap));
    let binade = (signed_ulps != 0.0).then_some((positive, gap));
    Reading { binade, signed_ulps, correctly_rounded, overflows }
}

/// The next `f64` that is at least as far from zero, or 0 for an error too small to measure.
fn away_from_zero(ulps: Dyadic) -> f64 {
    if ulps.is_zero() || ulps.top() <= -i128::from(FRACTION_BITS) {
        return 0.0;
    }
    // A cut rounds down, so it is made on the negative side.
    let (sign, negative) = if ulps.mantissa < 0u32 { (1.0, ulps) } else { (-1.0, ulps.negated()) };
    sign * Format::F64.round(&negative.cut(53).0)
}

/// The error of `computed` for every exact value in a real ball, or `None` if they may differ.
pub fn measure(format: Format, computed: f64, exact: &Ball) -> Option<Measure> {
    let [low, high] =
        exact.ends_to_depth(FINEST_BITS as u64).map(|end| read(format, computed, end));
    let (midpoint, given) = (exact.midpoint().0, if computed.is_finite() { computed } else { 0.0 });
    let error = midpoint.clone().sum(Dyadic::from_f64(-given), 128).0.abs_down();
    let is_known = |size: Magnitude| exact.radius().shifted(NORM_ACCURACY.into()) <= size;
    let size = midpoint.abs_down();
    (low == high).then(|| Measure {
        ulps: low.signed_ulps.abs(),
        correctly_rounded: low.correctly_rounded,
        overflows: low.overflows,
        error: if is_known(error) { error } else { error.add_up(exact.radius()) },
        size,
        least_size: if is_known(size) { size } else { exact.abs_down() },
    })
}

/// The same for a real value. Boundaries are dyadic, so its ball leaves them or becomes exact.
pub fn measure_exactly(format: Format, computed: f64, exact: &Scalar) -> Result<Measure> {
    let mut precision = 192;
    loop {
        if let Some(measure) = measure(format, computed, &Balls::new(precision).scalar(exact)?) {
            return Ok(measure);
        }
        precision *= 2;
    }
}

/// Measures columns of computed values against the solutions of a real system.
pub struct Ruler<'a> {
    pub format: Format,
    pub columns: &'a [Vec<f64>],
}

impl Judge for Ruler<'_> {
    type Verdict = Measure;

    /// The solve is for the error itself.
    fn bits(&self) -> u64 {
        64
    }

    fn resolution(&self) -> u64 {
        FINEST_BITS as u64 + 2
    }

    fn vanishing_radius(&self) -> Option<Magnitude> {
        Some(self.format.largest_that_vanishes().shifted(-i128::from(FRACTION_BITS)))
    }

    fn on_ball(&self, place: Place, ball: &Ball) -> Option<Measure> {
        measure(self.format, self.columns[place.column][place.index], ball)
    }

    fn on_exact(&self, place: Place, value: &Scalar) -> Result<Measure> {
        measure_exactly(self.format, self.columns[place.column][place.index], value)
    }
}
