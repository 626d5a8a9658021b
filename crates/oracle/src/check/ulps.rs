//! The error of one float, in units of the gap between floats at the exact value.

use bandex_core::ball::{Ball, Balls, Dyadic, Magnitude};
use bandex_core::rounding::Format;
use bandex_core::{Result, Scalar};
use malachite::base::num::arithmetic::traits::ShrRound;
use malachite::base::rounding_modes::RoundingMode;

use crate::settle::{Judge, Place};

/// An error is measured to 2 to the minus this many ulps, and then rounded to an `f64`.
pub const FRACTION_BITS: i32 = 60;

/// Every boundary between two measurements is a multiple of 2 to the minus this.
const FINEST_BITS: i128 = 1074 + FRACTION_BITS as i128 + 1;

/// One real part of a computed value, beside the exact one.
#[derive(Clone, Copy, Debug)]
pub struct Measure {
    pub ulps: f64,
    pub correctly_rounded: bool,
    /// Whether the exact value rounds to an infinity.
    pub overflows: bool,
    /// The absolute error and the size of the exact value, nearly.
    pub error: Magnitude,
    pub size: Magnitude,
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
    let exact = if exact.is_zero() || exact.top() < -FINEST_BITS { Dyadic::ZERO } else { exact };
    let gap = format.gap_exponent(if exact.is_zero() { -FINEST_BITS } else { exact.top() });
    let positive = gap == i128::from(format.least_exponent) || nearest > 0.0;
    let error = exact.plus(Dyadic::from_f64(-computed));
    let shift = (gap - i128::from(FRACTION_BITS) - error.exponent) as i64;
    let (units, _) = error.mantissa.shr_round(shift, RoundingMode::Nearest);
    let signed_ulps = Format::F64.round(&Dyadic::new(units, -i128::from(FRACTION_BITS)));
    let binade = (signed_ulps != 0.0).then_some((positive, gap));
    Reading { binade, signed_ulps, correctly_rounded, overflows }
}

/// The error of `computed` for every exact value in a real ball, or `None` if they may differ.
pub fn measure(format: Format, computed: f64, exact: &Ball) -> Option<Measure> {
    let [low, high] = exact.ends(FINEST_BITS as u64 / 8).map(|end| read(format, computed, end));
    let (midpoint, given) = (exact.midpoint().0, if computed.is_finite() { computed } else { 0.0 });
    (low == high).then(|| Measure {
        ulps: low.signed_ulps.abs(),
        correctly_rounded: low.correctly_rounded,
        overflows: low.overflows,
        error: midpoint.clone().sum(Dyadic::from_f64(-given), 128).0.abs_down(),
        size: midpoint.abs_down(),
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
