//! `rank` and `nullspace`.

use clap::Args;

use crate::answer::{Answer, Values};
use crate::failure::{ROUND_OR_REDUCE, Result};
use crate::job::Job;
use crate::options::{MethodChoice, Operand, Prime, ResultKind};
use crate::session::Session;

pub const RANK_EXAMPLES: &str = "\
Examples:
  bandex rank '[1 2 3; 2 4 6]'
  bandex rank 'tridiag(1, 1, 1, n=300, cyclic=true)' --mod 2";

pub const NULLSPACE_EXAMPLES: &str = "\
Examples:
  bandex nullspace '[1 2 3; 2 4 6]'
  bandex nullspace 'tridiag(1, x, 1, n=5)' --subs x=-1";

#[derive(Args)]
pub struct Rank {
    #[command(flatten)]
    operand: Operand,
    #[command(flatten)]
    prime: Prime,
    #[command(flatten)]
    choice: MethodChoice,
}

impl Job for Rank {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        let a = session.matrix(&self.operand, Some(&self.prime))?;
        let a = a.with_method(self.choice.method);
        session.start_computing()?;
        Answer::exact(Values::One(a.rank()?.into()), None)
    }
}

#[derive(Args)]
pub struct Nullspace {
    #[command(flatten)]
    operand: Operand,
    #[command(flatten)]
    result_kind: ResultKind,
    #[command(flatten)]
    choice: MethodChoice,
}

impl Job for Nullspace {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        let a = session.matrix(&self.operand, Some(&self.result_kind.prime))?;
        let a = a.with_method(self.choice.method);
        session.start_computing()?;
        let (is_empty, answer) = match self.result_kind.rounding() {
            Some(rounding) => {
                let basis = a.nullspace_rounded(rounding)?;
                (basis.is_empty(), Answer::rounded(Values::Rows(basis)))
            }
            None => {
                let basis = a.nullspace()?;
                (basis.is_empty(), Answer::exact(Values::Rows(basis), None)?)
            }
        };
        let note = is_empty.then(|| "the basis is empty: only x = 0 solves A x = 0".into());
        Ok(answer.with_note(note))
    }

    fn smaller_result(&self) -> Option<&'static str> {
        self.result_kind.is_exact().then_some(ROUND_OR_REDUCE)
    }
}
