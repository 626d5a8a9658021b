//! Lines that were copied from a session of Python, MATLAB, Octave, Julia or Sage with their prompts.

use std::borrow::Cow;

use bandex_core::Context;

use crate::fault::{quoted, span_of};
use crate::form::filled_lines;
use crate::table::blanked;

/// The prompt that opens a line.
fn prompt(line: &str) -> Option<&str> {
    let numbered = |open: &str, close: &str| {
        line.strip_prefix(open)?
            .trim_start_matches(|c: char| c.is_ascii_digit())
            .strip_prefix(close)
    };
    let command = [">>> ", ">> ", "julia> ", "sage: "].iter().find_map(|it| line.strip_prefix(it));
    let command =
        command.or_else(|| numbered("In [", "]: ")).or_else(|| numbered("octave:", "> "))?;
    Some(&line[..line.len() - command.len()])
}

/// The output, if some follows the commands at the top. Otherwise the commands themselves.
pub(crate) fn without_prompts<'a>(text: &'a str, context: &Context) -> Cow<'a, str> {
    let commands = || filled_lines(text).map_while(|line| Some((prompt(line)?, line)));
    let Some((_, last)) = commands().last() else { return text.into() };
    let goes_on = last.matches(['(', '[', '{']).count() > last.matches([')', ']', '}']).count();
    let end = span_of(text, last).end;
    if goes_on || text[end..].trim().is_empty() {
        return blanked(text, commands().map(|(prompt, _)| span_of(text, prompt)));
    }
    context.notice(|| format!("skipped the command {}", quoted(last)));
    blanked(text, Some(0..end))
}
