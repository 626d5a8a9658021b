//! `charpoly`.

use bandex::Scalar;
use bandex::io::Format;
use clap::Args;

use crate::answer::{Answer, Values};
use crate::destination::FormatRestriction;
use crate::failure::{Failure, REDUCE, Result};
use crate::job::Job;
use crate::options::{MethodChoice, Operand, ResultKind};
use crate::session::{Session, within};

pub const EXAMPLES: &str = "\
Examples:
  bandex charpoly 'tridiag(1, 0, 1, n=6)'
  bandex charpoly '[x 1; 1 0]' --var t
  bandex charpoly '[0.1 2; 3 4]' --coefficients --digits 5";

#[derive(Args)]
pub struct Charpoly {
    #[command(flatten)]
    operand: Operand,

    /// The name of the variable
    #[arg(long, value_name = "NAME", default_value = "x")]
    var: String,

    /// List the coefficients, the constant term first
    #[arg(long, conflicts_with = "var")]
    coefficients: bool,

    #[command(flatten)]
    result_kind: ResultKind,
    #[command(flatten)]
    choice: MethodChoice,
}

impl Job for Charpoly {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        let variable = Scalar::symbol(&self.var).map_err(within("--var"))?;
        let rounding = self.result_kind.rounding();
        if rounding.is_some() && !self.coefficients {
            return Err(Failure::usage("a polynomial is written exactly, so it cannot be rounded")
                .help("--coefficients lists its coefficients, which can"));
        }
        let a = session.matrix(&self.operand, Some(&self.result_kind.prime))?;
        let a = a.with_method(self.choice.method);
        session.start_computing()?;
        if self.coefficients {
            return Answer::exact(Values::List(a.charpoly()?), rounding);
        }
        if a.symbols().contains(&variable.to_string()) {
            let message =
                format!("{variable} is a symbol of the matrix, so it cannot be the variable");
            return Err(Failure::usage(message).help("choose another name with --var NAME"));
        }
        Answer::exact(Values::One(Scalar::from_coefficients(&a.charpoly()?, &variable)), None)
    }

    fn format_restriction(&self) -> Option<FormatRestriction> {
        let formats = &[Format::Text, Format::Json, Format::Latex, Format::Csv];
        let name = "a polynomial (--coefficients gives a list)";
        (!self.coefficients).then_some(FormatRestriction { name, formats })
    }

    fn smaller_result(&self) -> Option<&'static str> {
        self.result_kind.is_exact().then_some(REDUCE)
    }
}
