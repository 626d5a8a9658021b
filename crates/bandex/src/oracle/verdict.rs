//! What is to blame for an error. The sentence is made from the same facts as the verdict.

use bandex_oracle::check::{LEAST_AMPLIFICATION, Stability};

use super::Report;
use super::report::{Judged, short};

/// From this relative error on, not even the first digit is right.
const NO_DIGIT: f64 = 0.5;

/// What is to blame for the error. This is advice: unlike the errors, it is not proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// Nothing: the error is a few roundings, value by value or in norm.
    Accurate,
    /// The problem: the result is exact for data within a few roundings, entry by entry.
    Conditioning,
    /// The solver: the result is not backward stable even in norm, or is NaN or infinite.
    Solver,
    /// The float type: the exact result is too large for it, or too small.
    Range,
    /// No fault: the result is backward stable in norm, though not entry by entry.
    Stable,
}

impl Verdict {
    /// `accurate`, `conditioning`, `solver`, `range` or `stable`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Accurate => "accurate",
            Self::Conditioning => "conditioning",
            Self::Solver => "solver",
            Self::Range => "range",
            Self::Stable => "stable",
        }
    }
}

/// The cases of the verdicts, in the order in which they are tried.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    Overflow,
    NotFinite,
    Unstable,
    Rounding,
    Underflow,
    OnlyInNorm,
    Conditioning,
    RoundingInNorm,
}

impl Report {
    /// Whether the result is backward stable in norm, apart from underflow.
    ///
    /// For a solution or an inverse, the normwise backward error is at most
    /// [`stability_bound`](Self::stability_bound). For a determinant, the error is one that a few
    /// roundings of the largest entries could cause, by an estimate.
    pub fn is_stable(&self) -> bool {
        self.is_finite && self.findings.stability > Stability::Unstable
    }

    fn cause(&self) -> Cause {
        let findings = &self.findings;
        let [error, apart] = [findings.forward_error, findings.forward_apart_from_underflow];
        match findings.stability {
            _ if findings.overflows => Cause::Overflow,
            _ if !self.is_finite => Cause::NotFinite,
            Stability::Unstable => Cause::Unstable,
            _ if self.max_ulps() <= findings.ordinary_ulps => Cause::Rounding,
            _ if findings.underflows
                && apart <= LEAST_AMPLIFICATION * findings.tolerance
                && error > findings.tolerance =>
            {
                Cause::Underflow
            }
            Stability::InNorm => Cause::OnlyInNorm,
            Stability::Entrywise { amplified } if amplified || error >= NO_DIGIT => {
                Cause::Conditioning
            }
            Stability::Entrywise { .. } => Cause::RoundingInNorm,
        }
    }

    /// What is to blame. It is the solver only if the result is not [stable](Self::is_stable).
    pub fn verdict(&self) -> Verdict {
        match self.cause() {
            Cause::Overflow | Cause::Underflow => Verdict::Range,
            Cause::NotFinite | Cause::Unstable => Verdict::Solver,
            Cause::Rounding | Cause::RoundingInNorm => Verdict::Accurate,
            Cause::OnlyInNorm => Verdict::Stable,
            Cause::Conditioning => Verdict::Conditioning,
        }
    }

    /// The [`verdict`](Self::verdict) in plain words. If no digit is right, it says that first.
    pub fn sentence(&self) -> String {
        let (subject, cause) = (self.subject, self.cause());
        let has_digits = self.forward_error() < NO_DIGIT
            || matches!(cause, Cause::Overflow | Cause::NotFinite | Cause::Rounding);
        let opening = match subject {
            _ if has_digits => String::new(),
            Judged::Determinant => "No digit of the determinant is right. ".into(),
            _ => format!("No digit of the {subject} is right, measured in norm. "),
        };
        opening + &self.reason(cause)
    }

    fn reason(&self, cause: Cause) -> String {
        const NEITHER: &str = "Neither the solver nor the conditioning is to blame";
        let (subject, float_type) = (self.subject, self.float_type());
        let is_determinant = subject == Judged::Determinant;
        let underflow = if self.underflow_shows() { ", apart from underflow" } else { "" };
        match cause {
            Cause::Overflow => {
                let finite = self.ulps().iter().copied().filter(|ulps| ulps.is_finite());
                let worst = finite.fold(0.0, f64::max);
                let rest = match worst > self.findings.ordinary_ulps {
                    true => format!(", though values within its range are off by up to {} ulps too", short(worst)),
                    false => String::new(),
                };
                format!("The float type is to blame first: the exact {subject} is too large for {float_type}{rest}.")
            }
            Cause::Underflow => {
                format!("The float type is to blame: the exact {subject} is below the normal range of {float_type}.")
            }
            Cause::NotFinite => {
                format!("The solver is to blame: it gave NaN or an infinity, and the exact {subject} is finite.")
            }
            Cause::Unstable if is_determinant => {
                "The solver is to blame: by the estimate, a few roundings in the matrix cannot cause this error.".into()
            }
            Cause::Unstable => {
                "The solver is to blame: it is not backward stable, even in norm.".into()
            }
            Cause::Rounding if self.correctly_rounded() == self.ulps().len() => {
                format!("{NEITHER}: the {subject} is correctly rounded{}.", self.remark_on_underflow())
            }
            Cause::Rounding => {
                format!("{NEITHER}: an error this small is ordinary rounding{}.", self.remark_on_underflow())
            }
            Cause::RoundingInNorm if is_determinant => {
                format!("{NEITHER}: the roundings of all the pivots can add up to this error.")
            }
            Cause::RoundingInNorm => {
                format!("{NEITHER}: the solver is backward stable{underflow}, and the error is ordinary rounding beside the largest value.")
            }
            Cause::Conditioning if is_determinant => {
                "The problem's conditioning is to blame: by the estimate, a few roundings in the matrix could cause this error.".into()
            }
            Cause::Conditioning => {
                format!("The problem's conditioning is to blame: the solver is backward stable{underflow}, exact for data within a few roundings of these.")
            }
            Cause::OnlyInNorm if is_determinant => {
                "The solver is stable in norm but not entry by entry: by the estimate, a few roundings of the largest entries, or of the logarithm, could cause this error.".into()
            }
            Cause::OnlyInNorm => {
                let rest = match self.forward_error() > self.findings.tolerance {
                    true => "The condition number turns that into the forward error, which iterative refinement may reduce",
                    false => "The error is ordinary rounding beside the largest value",
                };
                format!("The solver is backward stable in norm{underflow}, as partial pivoting is, but not entry by entry. {rest}.")
            }
        }
    }

    fn remark_on_underflow(&self) -> &'static str {
        let shows = self.underflow_shows()
            || self.findings.underflows && self.forward_error() > self.findings.tolerance;
        if shows { ", and values underflow" } else { "" }
    }

    /// Whether a backward error in the report is large only because of underflow.
    fn underflow_shows(&self) -> bool {
        self.findings.backward.is_some_and(|backward| {
            [backward.componentwise, backward.normwise]
                .iter()
                .any(|error| error.is_excused(self.findings.tolerance))
        })
    }
}
