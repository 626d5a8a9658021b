//! `solve`.

use std::ffi::OsString;

use bandex::io::Output;
use bandex::{Error, Matrix, Outcome, Singularity};
use clap::{Args, ValueHint};

use crate::answer::{Answer, Values};
use crate::destination::FormatRestriction;
use crate::failure::{Failure, REDUCE, ROUND, ROUND_OR_REDUCE, Result};
use crate::job::Job;
use crate::options::{Operand, ResultKind, Traced};
use crate::session::Session;

pub const EXAMPLES: &str = "\
Examples:
  bandex solve '[2 1; 1 3]' '[1, 0]'
  bandex solve 'tridiag(-1, 2, -1, n=1000)' 'i -> 1/i' --round f64 -o x.npy
  bandex solve '[1 1; 1 1]' '[2, 2]' --any
  bandex solve '[1 0; 1 1; 0 1]' '[1, 1, 1]' --least-squares
  bandex solve 'tridiag(1, 0, 1, n=4)' ones --method k-transtri-2 --steps";

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    operand: Operand,

    /// One or more columns: a file, a literal, ones, or 'i -> formula'
    #[arg(value_name = "RHS", value_hint = ValueHint::FilePath)]
    right: OsString,

    /// Give one solution where there are many; the matrix may have any shape
    #[arg(long, conflicts_with = "steps")]
    any: bool,

    /// Give the solution of least norm among those of least residual; for any shape and rank
    #[arg(long, conflicts_with_all = ["any", "steps", "common_denominator", "mod"])]
    least_squares: bool,

    /// Give numerators over one denominator, not reduced, which is far cheaper
    #[arg(long, conflicts_with_all = ["any", "steps", "digits", "round", "mod"])]
    common_denominator: bool,

    #[command(flatten)]
    result_kind: ResultKind,
    #[command(flatten)]
    traced: Traced,
}

impl Solve {
    fn answer(&self, a: &Matrix, b: &Matrix) -> Result<Answer> {
        let rounding = self.result_kind.rounding();
        let exact = |rows| Answer::exact(Values::solution(rows, b), rounding);
        let advise = |error| with_advice(error, a);
        if self.any {
            exact(a.solve_many_any(b)?)
        } else if self.least_squares {
            match a.least_squares(b, rounding)? {
                Outcome::Exact(rows) => exact(rows),
                Outcome::Rounded(rows) => Ok(Answer::rounded(Values::solution(rows, b))),
            }
        } else if self.traced.steps {
            let (rows, steps) = a.solve_with_steps(b)?;
            Ok(exact(rows)?.with_steps(steps))
        } else if self.common_denominator {
            let (rows, denominator) = a.solve_many_den(b).map_err(advise)?;
            let numerators = Values::solution(rows, b).into_output();
            let parts = [("numerators", numerators), ("denominator", Output::scalar(denominator))];
            Ok(Answer::new(Output::record(parts)))
        } else if let Some(rounding) = rounding {
            let rows = a.solve_many_rounded(b, rounding).map_err(advise)?;
            Ok(Answer::rounded(Values::solution(rows, b)))
        } else {
            exact(a.solve_many(b).map_err(advise)?)
        }
    }
}

/// Points to `--any` where that would help.
fn with_advice(error: Error, a: &Matrix) -> Failure {
    match error {
        Error::Singular { kind: Singularity::InfinitelyMany, .. } => {
            Failure::from(error).help("--any gives one of them, and `bandex nullspace` the rest")
        }
        Error::Input(_) if a.shape().0 != a.shape().1 => Failure::from(error)
            .help("--any solves a system of any shape, and --least-squares fits one"),
        _ => error.into(),
    }
}

impl Job for Solve {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        let a = session.matrix(&self.operand, Some(&self.result_kind.prime))?;
        let b = session.right_side(&self.right, &a)?;
        session.start_computing()?;
        self.answer(&a.with_method(self.traced.choice.method), &b)
    }

    fn format_restriction(&self) -> Option<FormatRestriction> {
        let fractions = FormatRestriction::document("numerators and a denominator");
        (self.traced.steps.then_some(FormatRestriction::STEPS))
            .or(self.common_denominator.then_some(fractions))
    }

    fn smaller_result(&self) -> Option<&'static str> {
        let way = if self.least_squares { ROUND } else { ROUND_OR_REDUCE };
        self.result_kind.is_exact().then_some(if self.any { REDUCE } else { way })
    }
}
