//! The commands. Each file holds the arguments of one, and its calls to the library.

mod charpoly;
mod check;
mod factor;
mod family;
mod info;
mod inverse;
mod rank;
mod solve;
mod value;

use std::io::Write;

use bandex::io::{Format, Reading};
use clap::{Args, Subcommand};
use clap_complete::Shell;

use crate::answer::Answer;
use crate::failure::{Result, Status, unless_pipe_closed};
use crate::options::Common;
use crate::session::{self, Session};
use crate::usage;

/// What differs from one command to the next.
pub trait Job: Sync {
    /// Reads the input, calls [`Session::start_computing`], and computes.
    fn run(&self, session: &mut Session) -> Result<Answer>;

    /// What will be written that is more than one array of numbers.
    fn wordy_part(&self) -> Option<Wordy> {
        None
    }

    /// How to ask for less, if the result is too large to hold.
    fn smaller_result(&self) -> Option<&'static str> {
        None
    }

    fn default_reading(&self) -> Reading {
        Reading::Decimal
    }
}

/// Something that only some formats can hold.
#[derive(Clone, Copy)]
pub struct Wordy {
    pub name: &'static str,
    pub formats: &'static [Format],
}

impl Wordy {
    const STEPS: Self = Self::document("the steps");

    const fn document(name: &'static str) -> Self {
        Self { name, formats: &[Format::Text, Format::Json, Format::Latex] }
    }

    const fn report(name: &'static str) -> Self {
        Self { name, formats: &[Format::Text, Format::Json] }
    }
}

const ROUND_OR_REDUCE: &str =
    "--digits N gives the result correctly rounded, and --mod P gives it modulo a prime";
const REDUCE: &str = "--mod P gives the result modulo a prime";

#[derive(Args)]
pub struct WithCommon<T: Args> {
    #[command(flatten)]
    job: T,
    #[command(flatten)]
    common: Common,
}

impl<T: Args + Job> WithCommon<T> {
    fn run(&self) -> Result<Status> {
        session::run(&self.job, &self.common)
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// The determinant
    #[command(after_help = value::DET_EXAMPLES)]
    Det(WithCommon<value::Value<false>>),
    /// The permanent
    #[command(after_help = value::PER_EXAMPLES)]
    Per(WithCommon<value::Value<true>>),
    /// Solve A x = b, for one right-hand side or several
    #[command(after_help = solve::EXAMPLES)]
    Solve(WithCommon<solve::Solve>),
    /// The inverse, or one entry, one column or the diagonal of it
    #[command(after_help = inverse::EXAMPLES)]
    Inv(WithCommon<inverse::Inverse>),
    /// The characteristic polynomial det(x I - A)
    #[command(after_help = charpoly::EXAMPLES)]
    Charpoly(WithCommon<charpoly::Charpoly>),
    /// The factors of A = P L U or A = U L
    #[command(after_help = factor::EXAMPLES)]
    Factor(WithCommon<factor::Factor>),
    /// The rank
    #[command(after_help = rank::RANK_EXAMPLES)]
    Rank(WithCommon<rank::Rank>),
    /// A basis of the solutions of A x = 0, one vector to a row
    #[command(after_help = rank::NULLSPACE_EXAMPLES)]
    Nullspace(WithCommon<rank::Nullspace>),
    /// The order, domain and structure, with a picture of the non-zeros
    #[command(after_help = info::EXAMPLES)]
    Info(WithCommon<info::Info>),
    /// Judge a solution, determinant or inverse that was computed in floats
    #[command(after_help = check::EXAMPLES)]
    Check(WithCommon<check::Check>),
    /// The determinants or permanents of a family, for n = 1, 2, ...
    #[command(after_help = family::SEQUENCE_EXAMPLES)]
    Sequence(WithCommon<family::Sequence>),
    /// The recurrence, generating function and closed form of a family
    #[command(after_help = family::FORMULA_EXAMPLES)]
    Formula(WithCommon<family::Formula>),
    /// Prove a formula for every n, or give the first n where it fails
    #[command(after_help = family::PROVE_EXAMPLES)]
    Prove(WithCommon<family::Prove>),
    /// Print a script that completes commands and options in a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell
        shell: Shell,
    },
}

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  mkdir -p ~/.local/share/bash-completion/completions ~/.config/fish/completions
  bandex completions bash > ~/.local/share/bash-completion/completions/bandex
  bandex completions fish > ~/.config/fish/completions/bandex.fish";

impl Command {
    pub fn run(&self) -> Result<Status> {
        match self {
            Self::Det(command) => command.run(),
            Self::Per(command) => command.run(),
            Self::Solve(command) => command.run(),
            Self::Inv(command) => command.run(),
            Self::Charpoly(command) => command.run(),
            Self::Factor(command) => command.run(),
            Self::Rank(command) => command.run(),
            Self::Nullspace(command) => command.run(),
            Self::Info(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Sequence(command) => command.run(),
            Self::Formula(command) => command.run(),
            Self::Prove(command) => command.run(),
            Self::Completions { shell } => print_completions(*shell),
        }
    }
}

fn print_completions(shell: Shell) -> Result<Status> {
    // The generator panics when a write fails, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut usage::grammar(), "bandex", &mut script);
    unless_pipe_closed(std::io::stdout().write_all(&script)).map(|()| Status::Done)
}
