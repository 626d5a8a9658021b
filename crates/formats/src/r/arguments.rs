//! Takes a call in R's syntax apart, one level at a time. Nothing is evaluated.

use crate::form::after_assignment;

/// A call such as `c(a = 1, 2)`.
pub(super) struct Call<'a> {
    pub function: &'a str,
    /// The name of each argument, which may be empty, and its text.
    pub arguments: Vec<(&'a str, &'a str)>,
}

impl<'a> Call<'a> {
    /// `None` unless the whole text is one call.
    pub fn parse(text: &'a str) -> Option<Self> {
        let (function, inside) = text.strip_suffix(')')?.split_once('(')?;
        let (mut arguments, mut start, mut depth) = (Vec::new(), 0, 0usize);
        let (mut quote, mut is_escaped) = (None, false);
        for (at, byte) in inside.bytes().enumerate() {
            match (quote, byte) {
                _ if is_escaped => is_escaped = false,
                (Some(_), b'\\') => is_escaped = true,
                (Some(open), _) => quote = (byte != open).then_some(open),
                (None, b'"' | b'`' | b'\'') => quote = Some(byte),
                (None, b'(') => depth += 1,
                (None, b')') => depth = depth.checked_sub(1)?,
                (None, b',') if depth == 0 => {
                    arguments.push(named(&inside[start..at]));
                    start = at + 1;
                }
                _ => {}
            }
        }
        if start > 0 || !inside.trim().is_empty() {
            arguments.push(named(&inside[start..]));
        }
        (depth == 0 && quote.is_none()).then(|| Self { function: function.trim(), arguments })
    }

    /// The argument with one of these names.
    pub fn named(&self, names: &[&str]) -> Option<&'a str> {
        self.arguments.iter().find(|(name, _)| names.contains(name)).map(|(_, value)| *value)
    }

    /// The arguments without a name.
    pub fn positional(&self) -> impl Iterator<Item = &'a str> {
        self.arguments.iter().filter(|(name, _)| name.is_empty()).map(|(_, value)| *value)
    }
}

fn named(argument: &str) -> (&str, &str) {
    let argument = argument.trim();
    let quoted = argument.strip_prefix('`').and_then(|rest| rest.split_once("` ="));
    if let Some((name, value)) = quoted {
        return (name, value.trim_start());
    }
    let value = after_assignment(argument);
    match argument[..argument.len() - value.len()].trim_end().strip_suffix('=') {
        Some(name) => (name.trim_end(), value),
        None => ("", argument),
    }
}
