//! `det` and `per`.

use bandex::io::{self, Output};
use bandex::{Matrix, Rounding, Scalar};
use clap::Args;

use crate::answer::{Answer, Values};
use crate::destination::FormatRestriction;
use crate::failure::{ROUND_OR_REDUCE, Result};
use crate::job::Job;
use crate::options::{Operand, ResultKind, Traced};
use crate::session::Session;

pub const DET_EXAMPLES: &str = "\
Examples:
  bandex det '[1 2; 3 4]'
  bandex det 'tridiag(c, a, b, n=4)'
  bandex det 'tridiag(1, 4, 1, n=10^12)' --digits 15
  bandex det 'tridiag(1, 4, 1, n=10^12)' --log
  bandex det 'band(1, 3, 7, 2, 1, n=10^18)' --mod 2^61-1
  bandex det 'tridiag(1, 2, 3, n=6, k=2)' --method k-detgtri --steps";

pub const PER_EXAMPLES: &str = "\
Examples:
  bandex per '[1 2; 3 4]'
  bandex per 'band(1, 1, 1, 1, 1, n=100, cyclic=true)'
  bandex per 'tridiag(1, 1, 1, n=9, k=3)' --method sogabe-yilmaz --steps";

#[derive(Args)]
pub struct Value<const IS_PERMANENT: bool> {
    #[command(flatten)]
    operand: Operand,
    #[command(flatten)]
    result_kind: ResultKind,
    #[command(flatten)]
    traced: Traced,
}

#[derive(Args)]
pub struct Determinant {
    #[command(flatten)]
    value: Value<false>,

    /// Give the sign and ln |det|, correctly rounded [default: --round f64]
    #[arg(long, conflicts_with_all = ["mod", "steps"])]
    log: bool,
}

impl Job for Determinant {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        if !self.log {
            return self.value.run(session);
        }
        let Value { operand, result_kind, traced } = &self.value;
        let a = session.matrix(operand, None)?.with_method(traced.choice.method);
        session.start_computing()?;
        sign_and_log(&a, result_kind.rounding().unwrap_or(Rounding::F64))
    }

    fn format_restriction(&self) -> Option<FormatRestriction> {
        self.value.format_restriction()
    }

    fn smaller_result(&self) -> Option<&'static str> {
        self.value.smaller_result().filter(|_| !self.log)
    }
}

/// A real sign is written as an integer.
fn sign_and_log(a: &Matrix, rounding: Rounding) -> Result<Answer> {
    let (sign, log) = a.slogdet(rounding)?;
    let unit = [-1, 0, 1]
        .map(Scalar::from)
        .into_iter()
        .find(|unit| rounding.round(unit).is_ok_and(|unit| unit == sign));
    let first: io::Value = unit.map_or_else(|| (&sign).into(), Into::into);
    let mut answer = Answer::new(Output::vector([first, log.into()]));
    if sign.is_zero() {
        // The logarithm of 0 is no overflow.
        answer.notes.clear();
    }
    Ok(answer)
}

impl<const IS_PERMANENT: bool> Job for Value<IS_PERMANENT> {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        let a = session.matrix(&self.operand, Some(&self.result_kind.prime))?;
        let (a, rounding) = (a.with_method(self.traced.choice.method), self.result_kind.rounding());
        session.start_computing()?;
        if self.traced.steps {
            let (value, steps) =
                if IS_PERMANENT { a.per_with_steps() } else { a.det_with_steps() }?;
            return Ok(Answer::exact(Values::One(value), rounding)?.with_steps(steps));
        }
        match rounding {
            Some(to) if IS_PERMANENT => Ok(Answer::rounded(Values::One(a.per_rounded(to)?))),
            Some(to) => Ok(Answer::rounded(Values::One(a.det_rounded(to)?))),
            None => Answer::exact(Values::One(if IS_PERMANENT { a.per() } else { a.det() }?), None),
        }
    }

    fn format_restriction(&self) -> Option<FormatRestriction> {
        self.traced.steps.then_some(FormatRestriction::STEPS)
    }

    fn smaller_result(&self) -> Option<&'static str> {
        self.result_kind.is_exact().then_some(ROUND_OR_REDUCE)
    }
}
