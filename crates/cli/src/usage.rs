//! The top of the command line, and what is said when it cannot be understood.

use std::ffi::OsString;
use std::io::Write;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::commands::Command;
use crate::failure::{Failure, Result, Status, unless_pipe_closed};

const AFTER_HELP: &str = "\
A MATRIX is a file (Matrix Market, .npy, .npz, .mat, .xlsx, CSV or other text), - for
standard input, a literal such as '[1 2; 3 4]', or a band, lowest diagonal first:
  tridiag(SUB, DIAG, SUPER, options)    band(D1, ..., Dm, options)
  a diagonal   2   x + 1   [2, -1, 3]   cycle(a, b)   i -> n - i
  options      n=1000  k=4  lower=1  cyclic=true  flip=true  at(1,1)=9
A FAMILY is a band with no order, or with one such as n=3*m.

Examples:
  bandex det '[1 2; 3 4]'
  bandex solve 'tridiag(-1, 2, -1, n=1000)' ones --round f64
  bandex inv '[a 1; 1 b]' --format latex
  bandex prove 'tridiag(-1, 2, -1)' 'n + 1'

Exit status: 0 done, 1 the answer is no, 2 bad input or usage, 3 past a limit or undecided.";

/// Exact linear algebra for banded matrices
#[derive(Parser)]
#[command(name = "bandex", bin_name = "bandex", version, after_help = AFTER_HELP)]
struct CommandLine {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
pub enum Action {
    #[command(flatten)]
    Compute(Box<Command>),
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

impl Action {
    pub fn run(&self) -> Result<Status> {
        match self {
            Self::Compute(command) => command.run(),
            Self::Completions { shell } => print_completions(*shell),
        }
    }
}

fn print_completions(shell: Shell) -> Result<Status> {
    // The generator panics when a write fails, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut grammar(), "bandex", &mut script);
    unless_pipe_closed(std::io::stdout().write_all(&script)).map(|()| Status::Done)
}

pub fn grammar() -> clap::Command {
    CommandLine::command()
}

pub fn parse(arguments: &[OsString]) -> Result<Action, clap::Error> {
    CommandLine::try_parse_from(arguments).map(|line| line.action)
}

/// Prints the help, the version or the complaint that `error` stands for.
pub fn report(error: &clap::Error, arguments: &[OsString]) -> Result<Status> {
    if !error.use_stderr() {
        return unless_pipe_closed(error.print()).map(|()| Status::Done);
    }
    if let Some(failure) = misplaced_option(arguments) {
        return Err(failure);
    }
    let _ = error.print();
    Ok(Status::BadInput)
}

/// The complaint about an option that exists, but not where it was given.
fn misplaced_option(arguments: &[OsString]) -> Option<Failure> {
    let (grammar, first) = (grammar(), arguments.get(1)?.to_str()?);
    let command = grammar.find_subcommand(first).map(clap::Command::get_name);
    let words = arguments[1..].iter().filter_map(|word| word.to_str());
    let mut options =
        words.take_while(|&word| word != "--").filter_map(|word| word.split('=').next());
    options.find_map(|option| {
        let takers = commands_that_take(&grammar, option);
        let example = takers.first()?;
        match command {
            Some(name) if !takers.contains(&name) => Some(
                Failure::usage(format!("{option} does not apply to `bandex {name}`"))
                    .help(format!("it is an option of {}", takers.join(", "))),
            ),
            None if first.starts_with(option) => {
                Some(Failure::usage(format!("{option} stands before the command")).help(format!(
                    "the command comes first, as in `bandex {example} ... {option}`"
                )))
            }
            _ => None,
        }
    })
}

fn commands_that_take<'a>(grammar: &'a clap::Command, option: &str) -> Vec<&'a str> {
    let Some(long) = option.strip_prefix("--") else { return Vec::new() };
    (grammar.get_subcommands())
        .filter(|command| command.get_arguments().any(|known| known.get_long() == Some(long)))
        .map(clap::Command::get_name)
        .collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_grammar_is_consistent() {
        super::grammar().debug_assert();
    }
}
