//! `inv`.

use bandex::{Matrix, Rounded, Rounding, Scalar};
use clap::{ArgGroup, Args};

use crate::answer::{Answer, Values};
use crate::destination::FormatRestriction;
use crate::failure::{ROUND_OR_REDUCE, Result};
use crate::job::Job;
use crate::options::{Operand, ResultKind, Traced, values};
use crate::session::Session;

pub const EXAMPLES: &str = "\
Examples:
  bandex inv '[a 1; 1 b]' --format latex
  bandex inv 'tridiag(-1, 2, -1, n=100000)' --entry 300,70000
  bandex inv 'tridiag(1, 4, 1, n=1000)' --diagonal --digits 20
  bandex inv 'band(1, 2, 1, 0, 1, n=11)' --method wang --steps";

#[derive(Args)]
#[command(group = ArgGroup::new("part").conflicts_with("steps"))]
pub struct Inverse {
    #[command(flatten)]
    operand: Operand,

    /// Only the entry in row I and column J, counted from 1
    #[arg(long, value_name = "I,J", group = "part", value_parser = values::place)]
    #[arg(allow_hyphen_values = true)]
    entry: Option<(u64, u64)>,

    /// Only column J, counted from 1
    #[arg(long, value_name = "J", group = "part", value_parser = values::index)]
    #[arg(allow_negative_numbers = true)]
    column: Option<u64>,

    /// Only the diagonal
    #[arg(long, group = "part")]
    diagonal: bool,

    #[command(flatten)]
    result_kind: ResultKind,
    #[command(flatten)]
    traced: Traced,
}

impl Inverse {
    fn exact(&self, a: &Matrix) -> bandex::Result<Values<Scalar>> {
        match (self.entry, self.column) {
            (Some((row, column)), _) => a.inverse_entry(row, column).map(Values::One),
            (_, Some(column)) => a.inverse_column(column).map(Values::List),
            _ if self.diagonal => a.inverse_diagonal().map(Values::List),
            _ => a.inverse().map(Values::Rows),
        }
    }

    fn rounded(&self, a: &Matrix, to: Rounding) -> bandex::Result<Values<Rounded>> {
        match (self.entry, self.column) {
            (Some((row, column)), _) => a.inverse_entry_rounded(row, column, to).map(Values::One),
            (_, Some(column)) => a.inverse_column_rounded(column, to).map(Values::List),
            _ if self.diagonal => a.inverse_diagonal_rounded(to).map(Values::List),
            _ => a.inverse_rounded(to).map(Values::Rows),
        }
    }
}

impl Job for Inverse {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        let a = session.matrix(&self.operand, Some(&self.result_kind.prime))?;
        let (a, rounding) = (a.with_method(self.traced.choice.method), self.result_kind.rounding());
        session.start_computing()?;
        if self.traced.steps {
            let (rows, steps) = a.inverse_with_steps()?;
            return Ok(Answer::exact(Values::Rows(rows), rounding)?.with_steps(steps));
        }
        match rounding {
            Some(rounding) => Ok(Answer::rounded(self.rounded(&a, rounding)?)),
            None => Answer::exact(self.exact(&a)?, None),
        }
    }

    fn format_restriction(&self) -> Option<FormatRestriction> {
        self.traced.steps.then_some(FormatRestriction::STEPS)
    }

    fn smaller_result(&self) -> Option<&'static str> {
        let is_whole = self.entry.is_none() && self.column.is_none() && !self.diagonal;
        match (is_whole, self.result_kind.is_exact()) {
            (true, true) => Some(
                "--entry, --column and --diagonal give a part, --digits N rounds, and --mod P reduces",
            ),
            (true, false) => Some("--entry, --column and --diagonal give a part of the inverse"),
            (false, is_exact) => is_exact.then_some(ROUND_OR_REDUCE),
        }
    }
}
