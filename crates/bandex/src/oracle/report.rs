//! The report of a check, and its text.

use std::f64::consts::LOG10_2;
use std::fmt;

use bandex_core::ball::Magnitude;
use bandex_core::rounding::Rounding;
use bandex_oracle::check::{Change, Findings};

use super::Candidate;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Judged {
    Solution,
    Determinant,
    Inverse,
}

impl fmt::Display for Judged {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Solution => "solution",
            Self::Determinant => "determinant",
            Self::Inverse => "inverse",
        })
    }
}

/// How far computed floats are from the exact values. `Display` gives it as a few lines of text.
///
/// An error in ulps is `|computed - exact|` over the gap between floats at the exact value, rounded
/// up to an `f64`. That of a complex value is the larger error of its two parts. It is infinite for
/// NaN and infinities, and where the exact value overflows.
#[derive(Clone, Debug)]
pub struct Report {
    pub(super) subject: Judged,
    pub(super) shape: (usize, usize),
    float_type: Rounding,
    pub(super) is_finite: bool,
    reading: Option<String>,
    pub(super) findings: Findings,
    worst: Option<usize>,
}

impl Report {
    pub(super) fn new(subject: Judged, computed: &Candidate, findings: Findings) -> Self {
        let ulps = &findings.ulps;
        let worst =
            (0..ulps.len()).reduce(|at, next| if ulps[next] > ulps[at] { next } else { at });
        let worst = worst.filter(|&worst| ulps[worst] >= findings.unmeasured_ulps);
        let (shape, float_type, is_finite) =
            (computed.shape(), computed.float_type(), computed.is_finite());
        Self { subject, shape, float_type, is_finite, reading: None, findings, worst }
    }

    /// The same report, saying how the decimals of the input were read.
    #[must_use]
    #[doc(hidden)]
    pub fn with_reading(self, reading: impl fmt::Display) -> Self {
        Self { reading: Some(reading.to_string()), ..self }
    }

    /// What [`with_reading`](Self::with_reading) was told.
    #[doc(hidden)]
    pub fn reading(&self) -> Option<&str> {
        self.reading.as_deref()
    }

    /// The type whose ulps are counted.
    pub fn float_type(&self) -> Rounding {
        self.float_type
    }

    /// The numbers of rows and columns that were judged.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The error of each value in ulps, row after row. One below 2^-60 is given as 0.
    pub fn ulps(&self) -> &[f64] {
        &self.findings.ulps
    }

    /// The worst error in ulps. It is 0 only if every value is exact, and otherwise at least 2^-60.
    pub fn max_ulps(&self) -> f64 {
        self.worst.map_or(0.0, |worst| self.ulps()[worst]).max(self.findings.unmeasured_ulps)
    }

    /// The row and column of the first worst error, counted from 0. `None` if there is no value, or
    /// if every error is too small to measure.
    pub fn worst_place(&self) -> Option<(usize, usize)> {
        self.worst.map(|worst| (worst / self.shape.1, worst % self.shape.1))
    }

    /// How many values are the exact ones, correctly rounded.
    pub fn correctly_rounded(&self) -> usize {
        self.findings.correctly_rounded
    }

    /// The largest error over the largest exact value, in the worst column.
    pub fn forward_error(&self) -> f64 {
        self.findings.forward_error
    }

    /// The least relative change to each entry of A and b that makes the computed solution exact,
    /// in the worst column: `max |b - A x| / (|A| |x| + |b|)`. A determinant has none.
    pub fn backward_error(&self) -> Option<f64> {
        self.findings.backward.map(|backward| backward.componentwise.least)
    }

    /// The least relative change to A and b in the infinity norm that makes the computed solution
    /// exact, in the worst column: `|b - A x| / (|A| |x| + |b|)`. A determinant has none.
    ///
    /// An inverse counts as one vector, and has the smaller of the errors of `A X = I` and `X A = I`.
    pub fn normwise_backward_error(&self) -> Option<f64> {
        self.findings.backward.map(|backward| backward.normwise.least)
    }

    /// The largest normwise backward error that is [stable](Self::is_stable): 30 unit roundoffs, and
    /// one more for every 4 updates that partial pivoting makes to one row. A determinant has none.
    pub fn stability_bound(&self) -> Option<f64> {
        self.findings.backward.map(|_| self.findings.tolerance)
    }

    /// For a determinant, an estimate of its relative change over that of the entries, at worst. It
    /// is at least the order, and infinite for a singular matrix.
    pub fn determinant_condition(&self) -> Option<f64> {
        let condition = self.findings.determinant_condition;
        (self.subject == Judged::Determinant)
            .then(|| condition.map_or(f64::INFINITY, Magnitude::to_f64_up))
    }

    /// An estimate, not a bound, of the condition number in the infinity norm. It is infinite for a
    /// singular matrix, and past the range of `f64`.
    pub fn condition_estimate(&self) -> f64 {
        self.findings.condition.map_or(f64::INFINITY, |condition| condition.to_f64_up())
    }

    /// The worst error and its place, counted from 1.
    pub(super) fn worst_in_words(&self) -> String {
        let ulps = self.max_ulps();
        if self.worst.is_none() && ulps > 0.0 {
            return "not 0, but below 2^-60 ulp".into();
        }
        let error = format!("{} {}", short(ulps), if ulps == 1.0 { "ulp" } else { "ulps" });
        match self.worst_place().filter(|_| self.subject != Judged::Determinant && ulps > 0.0) {
            Some((row, _)) if self.shape.1 == 1 => format!("{error}, at index {}", row + 1),
            Some((row, column)) => format!("{error}, at row {}, column {}", row + 1, column + 1),
            None => error,
        }
    }
}

/// Two digits of a condition number, which may be past the range of `f64`.
fn rough(condition: Option<Magnitude>) -> String {
    match condition.map(|condition| (condition, condition.to_f64_up())) {
        Some((huge, f64::INFINITY)) => format!("1e{:.0}", huge.log2() * LOG10_2),
        Some((_, condition)) => format!("{condition:.1e}"),
        None => "inf".into(),
    }
}

/// Three or four significant digits. A whole number is shown only for one.
pub(super) fn short(value: f64) -> String {
    match value {
        0.0..1e6 if (value * 4.0).fract() == 0.0 => value.to_string(),
        // Just above a round number, few digits would hide why a gate fails.
        0.1..1e3 if (value * 4.0).fract() < 0.002 => value.to_string(),
        0.1..1e3 => format!("{value:.3}"),
        _ => format!("{value:.3e}"),
    }
}

pub(super) fn reading_in_words(reading: Option<&str>) -> String {
    match reading {
        Some("decimal") => "read as decimal: each entry is exactly as written".into(),
        Some(float) => format!("read as {float}: each entry is its nearest float"),
        None => "taken exactly as given".into(),
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reading = reading_in_words(self.reading());
        let (correct, count) = (self.correctly_rounded(), self.ulps().len());
        writeln!(f, "input               {reading}")?;
        writeln!(f, "worst error         {}", self.worst_in_words())?;
        writeln!(f, "correctly rounded   {correct} of {count}, in {}", self.float_type)?;
        writeln!(f, "forward error       {:.2e} (normwise)", self.forward_error())?;
        let Findings { backward, tolerance, condition, determinant_condition, .. } = self.findings;
        if let Some(backward) = backward {
            let apart = |change: Change| match change.is_excused(tolerance) {
                true => format!("; {:.2e} apart from underflow", change.apart_from_underflow),
                false => String::new(),
            };
            let (normwise, componentwise) = (backward.normwise, backward.componentwise);
            writeln!(
                f,
                "backward error      {:.2e} (normwise{}; stable up to {tolerance:.2e})",
                normwise.least,
                apart(normwise)
            )?;
            writeln!(
                f,
                "                    {:.2e} (componentwise{})",
                componentwise.least,
                apart(componentwise)
            )?;
        }
        let (condition, kind) = match self.subject {
            Judged::Determinant => (determinant_condition, "of the determinant, entry by entry"),
            _ => (condition, "in the infinity norm"),
        };
        writeln!(f, "condition number    {} (an estimate, {kind})", rough(condition))?;
        f.write_str(&self.sentence())
    }
}
