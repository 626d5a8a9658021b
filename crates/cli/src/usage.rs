//! The top of the command line, and what is said when it cannot be understood.

use std::ffi::OsString;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, Parser};

use crate::commands::Command;
use crate::failure::{Failure, Result, Status, unless_pipe_closed};

const AFTER_HELP: &str = "\
A MATRIX is a file (Matrix Market, .npy, CSV or other columns of text), - for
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

Exit status: 0 done, 1 the answer is no, 2 bad input or usage, 3 past a limit.";

/// Exact linear algebra for banded matrices
#[derive(Parser)]
#[command(name = "bandex", bin_name = "bandex", version, after_help = AFTER_HELP)]
struct Line {
    #[command(subcommand)]
    command: Command,
}

pub fn grammar() -> clap::Command {
    Line::command()
}

pub fn parse(arguments: &[OsString]) -> Result<Command, clap::Error> {
    Line::try_parse_from(arguments).map(|line| line.command)
}

/// Prints the help, the version or the complaint that `error` stands for.
pub fn report(error: &clap::Error, arguments: &[OsString]) -> Result<Status> {
    if !error.use_stderr() {
        return unless_pipe_closed(error.print()).map(|()| Status::Done);
    }
    if let Some(failure) = misplaced_option(error, arguments) {
        return Err(failure);
    }
    let _ = error.print();
    Ok(Status::BadInput)
}

/// The complaint about an option that exists, but not where it was given.
fn misplaced_option(error: &clap::Error, arguments: &[OsString]) -> Option<Failure> {
    let (ErrorKind::UnknownArgument, ContextValue::String(option)) =
        (error.kind(), error.get(ContextKind::InvalidArg)?)
    else {
        return None;
    };
    let (grammar, long) = (grammar(), option.strip_prefix("--")?);
    let takers: Vec<&str> = grammar
        .get_subcommands()
        .filter(|command| command.get_arguments().any(|known| known.get_long() == Some(long)))
        .map(clap::Command::get_name)
        .collect();
    let example = takers.first()?;
    Some(match grammar.find_subcommand(arguments.get(1)?).map(clap::Command::get_name) {
        Some(name) if takers.contains(&name) => return None,
        Some(name) => Failure::usage(format!("{option} does not apply to `bandex {name}`"))
            .help(format!("it is an option of {}", takers.join(", "))),
        None => Failure::usage(format!("{option} comes before the command"))
            .help(format!("the command is first, as in `bandex {example} ... {option} ...`")),
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_grammar_is_consistent() {
        super::grammar().debug_assert();
    }
}
