//! `factor`.

use bandex::io::Output;
use bandex::papers::UlForm;
use bandex::{Matrix, Outcome};
use clap::{Args, ValueEnum};

use crate::answer::Answer;
use crate::destination::FormatRestriction;
use crate::failure::{Failure, REDUCE, ROUND, ROUND_OR_REDUCE, Result};
use crate::job::Job;
use crate::options::{MethodChoice, Operand, ResultKind};
use crate::session::Session;

pub const EXAMPLES: &str = "\
Examples:
  bandex factor '[0 2; 3 4]'
  bandex factor 'tridiag(1, 4, 1, n=3)' --form cholesky
  bandex factor 'tridiag(1, 3, 2, n=5, k=2)' --form ul-crout --steps
  bandex factor 'tridiag(-1, 2, -1, n=100)' --only U --round f64 -o U.mtx";

#[derive(Clone, Copy, ValueEnum)]
enum Form {
    Plu,
    Ldl,
    Cholesky,
    UlDoolittle,
    UlCrout,
}

#[derive(Args)]
pub struct Factor {
    #[command(flatten)]
    operand: Operand,

    /// A = P L U; A = L D L* or L L* for a Hermitian matrix; or A = U L for a k-tridiagonal matrix
    #[arg(long, default_value = "plu")]
    form: Form,

    /// Give just one of the factors
    #[arg(long, value_name = "FACTOR", value_parser = ["P", "L", "U", "D"], ignore_case = true)]
    only: Option<String>,

    /// With a UL form, show the intermediate values too
    #[arg(long)]
    steps: bool,

    #[command(flatten)]
    result_kind: ResultKind,
    #[command(flatten)]
    choice: MethodChoice,
}

impl Factor {
    fn form(&self) -> Result<bandex::Form> {
        let form = match self.form {
            Form::Plu => bandex::Form::Plu,
            Form::Ldl => bandex::Form::Ldl,
            Form::Cholesky => bandex::Form::Cholesky,
            Form::UlDoolittle => bandex::Form::Ul(UlForm::Doolittle),
            Form::UlCrout => bandex::Form::Ul(UlForm::Crout),
        };
        let value = self.form.to_possible_value().expect("no form is hidden");
        if self.steps && !matches!(form, bandex::Form::Ul(_)) {
            return Err(Failure::usage(format!(
                "the form {} has no steps to show",
                value.get_name()
            ))
            .help("--form ul-doolittle and --form ul-crout do"));
        }
        match self.only.as_deref().map(str::to_ascii_uppercase) {
            Some(only) if !form.names().contains(&&*only) => {
                let other = if only == "D" { "ldl" } else { "plu" };
                Err(Failure::usage(format!("the form {} has no factor {only}", value.get_name()))
                    .help(format!("--form {other} does")))
            }
            _ => Ok(form),
        }
    }

    /// The factors that were asked for, each as `written` gives it.
    fn answer<T>(
        &self,
        form: bandex::Form,
        factors: &[T],
        written: impl Fn(&T) -> bandex::Result<Output>,
    ) -> Result<Answer> {
        let mut named = form.names().iter().zip(factors);
        if let Some(only) = &self.only {
            let (_, factor) = named.find(|it| only.eq_ignore_ascii_case(it.0)).expect("a factor");
            return Ok(Answer::new(written(factor)?));
        }
        let parts = named.map(|(name, factor)| Ok((*name, written(factor)?)));
        Ok(Answer::new(Output::record(parts.collect::<Result<Vec<_>>>()?)))
    }
}

impl Job for Factor {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        let (form, rounding) = (self.form()?, self.result_kind.rounding());
        let a = session.matrix(&self.operand, Some(&self.result_kind.prime))?;
        let a = a.with_method(self.choice.method);
        session.start_computing()?;
        if let (bandex::Form::Ul(ul_form), true) = (form, self.steps) {
            let (factors, steps) = a.ul_with_steps(ul_form)?;
            let written = |factor: &Matrix| match rounding {
                Some(rounding) => Output::matrix_rounded(factor, rounding),
                None => Output::matrix(factor),
            };
            return Ok(self.answer(form, &[factors.u, factors.l], written)?.with_steps(steps));
        }
        match a.factor(form, rounding)? {
            Outcome::Exact(factors) => self.answer(form, &factors, Output::matrix),
            Outcome::Rounded(factors) => self.answer(form, &factors, |factor| {
                let output = Output::rounded_factor(factor, rounding.expect("it was asked for"))?;
                Ok(output.with_limits(session.common.limits.to_limits()))
            }),
        }
    }

    fn format_restriction(&self) -> Option<FormatRestriction> {
        let several = FormatRestriction::document("several factors (--only picks one)");
        self.steps.then_some(FormatRestriction::STEPS).or(self.only.is_none().then_some(several))
    }

    fn smaller_result(&self) -> Option<&'static str> {
        self.result_kind.is_exact().then_some(match self.form {
            Form::Plu | Form::Ldl => ROUND_OR_REDUCE,
            Form::Cholesky => ROUND,
            Form::UlDoolittle | Form::UlCrout => REDUCE,
        })
    }
}
