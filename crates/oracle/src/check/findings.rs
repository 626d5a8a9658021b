//! The errors that a check finds, gathered column by column.

use bandex_core::Sparse;
use bandex_core::ball::{Magnitude, power_of_two};

use super::backward::{Backward, modulus, ratio, smallest_normal};
use super::ulps::{FRACTION_BITS, Measure};
use super::{Candidate, format_of};

/// The conditioning is blamed only for an error this many times the backward error.
pub const LEAST_AMPLIFICATION: f64 = 10.0;

/// How near the data is for which a result is exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stability {
    /// Further than a stable method leaves it.
    Unstable,
    /// Within a few roundings in norm.
    InNorm,
    /// Within a few roundings of each entry.
    Entrywise {
        /// Whether the error is far larger than that.
        amplified: bool,
    },
}

/// The errors of a [`Candidate`].
#[derive(Clone, Debug)]
pub struct Findings {
    /// For each value, row after row. That of a complex value is the larger of its two parts.
    pub ulps: Vec<f64>,
    /// An upper bound on the errors that count as 0 there, unless every value is exact.
    pub unmeasured_ulps: f64,
    /// How many values are the exact ones rounded.
    pub correctly_rounded: usize,
    /// Whether some exact value is too large for the type.
    pub overflows: bool,
    /// The largest error over the largest exact value, in the worst column.
    pub forward_error: f64,
    /// The same, where the largest exact value counts as at least the smallest normal float.
    pub forward_apart_from_underflow: f64,
    /// Whether a column that is not zero lies wholly below the normal range.
    pub underflows: bool,
    /// For a solution or an inverse.
    pub backward: Option<Backward>,
    /// An estimate of the condition number in the infinity norm; `None` for a singular matrix.
    pub condition: Option<Magnitude>,
    /// An estimate of the componentwise condition of a determinant that is not zero.
    pub determinant_condition: Option<Magnitude>,
    /// The relative error that counts as a few roundings.
    pub tolerance: f64,
    /// An error of up to this many ulps is ordinary rounding.
    pub ordinary_ulps: f64,
    /// How near the data is for which the result is exact.
    pub stability: Stability,
}

/// The errors of one column.
pub(super) struct Errors {
    pub ulps: Vec<f64>,
    pub correctly_rounded: usize,
    pub overflows: bool,
    /// The largest error and the largest exact value.
    pub error: Magnitude,
    pub largest: Magnitude,
    /// What the forward error divides by.
    pub divisor: Magnitude,
}

impl Findings {
    pub(super) fn new<T>(candidate: &Candidate, matrix: &Sparse<T>) -> Self {
        let fullest = (0..matrix.rows()).map(|i| matrix.row_slices(i).0.len()).max().unwrap_or(0);
        // Elimination and substitution round about 3 times for each entry of a row.
        let roundings = 4.0 * (fullest + 1) as f64;
        Self {
            unmeasured_ulps: 0.0,
            ordinary_ulps: roundings,
            ulps: vec![0.0; candidate.values().len()],
            correctly_rounded: 0,
            overflows: false,
            forward_error: 0.0,
            backward: None,
            condition: None,
            tolerance: roundings * power_of_two(-format_of(candidate).bits),
            forward_apart_from_underflow: 0.0,
            underflows: false,
            determinant_condition: None,
            stability: Stability::Unstable,
        }
    }

    /// Takes in the measures of one column, with one or two for each value.
    pub(super) fn include(&mut self, candidate: &Candidate, column: usize, measures: &[Measure]) {
        let values = measures.chunks_exact(measures.len() / candidate.shape().0);
        let largest = |size: fn(&Measure) -> Magnitude| {
            let sizes = values.clone().map(|parts| modulus(parts.iter().map(size)));
            sizes.fold(Magnitude::ZERO, Magnitude::max)
        };
        let ulps = |parts: &[Measure]| parts.iter().map(|part| part.ulps).fold(0.0, f64::max);
        let is_correct = |parts: &&[Measure]| parts.iter().all(|part| part.correctly_rounded);
        let error = largest(|part| part.error);
        // The error of a column of zeros is the exact value itself, however little is known of it.
        let is_zero = (0..candidate.shape().0)
            .all(|row| [0, 1].map(|part| candidate.part(row, column, part)) == [0.0; 2]);
        let errors = Errors {
            ulps: values.clone().map(ulps).collect(),
            correctly_rounded: values.clone().filter(is_correct).count(),
            overflows: measures.iter().any(|part| part.overflows),
            error,
            divisor: if is_zero { error } else { largest(|part| part.least_size) },
            largest: largest(|part| part.size),
        };
        self.include_errors(candidate, column, errors);
    }

    pub(super) fn include_errors(&mut self, candidate: &Candidate, column: usize, errors: Errors) {
        let Errors { ulps, correctly_rounded, overflows, error, largest, divisor } = errors;
        match candidate.shape().1 {
            1 => self.ulps = ulps,
            columns => (self.ulps[column..].iter_mut().step_by(columns).zip(ulps))
                .for_each(|(target, ulps)| *target = ulps),
        }
        self.correctly_rounded += correctly_rounded;
        self.overflows |= overflows;
        self.forward_error = self.forward_error.max(ratio(error, divisor));
        let tiny = smallest_normal(format_of(candidate));
        self.underflows |= !largest.is_zero() && largest < tiny;
        self.forward_apart_from_underflow =
            self.forward_apart_from_underflow.max(ratio(error, largest.max(tiny)));
    }

    /// Takes in the backward errors, after every column.
    pub(super) fn judge(&mut self, backward: Backward) {
        let [componentwise, normwise] =
            [backward.componentwise, backward.normwise].map(|change| change.apart_from_underflow);
        let amplified = self.forward_apart_from_underflow
            > self.tolerance.max(LEAST_AMPLIFICATION * componentwise);
        self.stability = match (normwise <= self.tolerance, componentwise <= self.tolerance) {
            (false, _) => Stability::Unstable,
            (true, false) => Stability::InNorm,
            (true, true) => Stability::Entrywise { amplified },
        };
        self.backward = Some(backward);
    }

    /// `is_exact` is known exactly. An error too small to measure must still fail a gate at zero.
    pub(super) fn finish(mut self, candidate: &Candidate, is_exact: bool) -> Self {
        if !candidate.is_finite() {
            self.forward_error = f64::INFINITY;
            self.backward = self.backward.map(|_| Backward::INFINITE);
        }
        if !is_exact {
            self.unmeasured_ulps = power_of_two(-FRACTION_BITS);
            self.forward_error = self.forward_error.max(f64::MIN_POSITIVE);
        }
        self
    }
}
