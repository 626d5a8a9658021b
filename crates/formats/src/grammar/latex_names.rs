//! What may follow a letter in LaTeX and is part of its name: a subscript, primes, or an index in
//! brackets. `f(x)` may be a call or a product, and is refused.

use bandex_core::Result;

use super::Parser;
use crate::fault::{Advice, quoted};

/// How far ahead a closing bracket is looked for.
const LONGEST_ARGUMENT: usize = 1 << 10;

/// Whether a sign stands between two terms, outside all brackets.
pub(super) fn is_sum(text: &str) -> bool {
    let mut depth = 0i64;
    text.trim_start().bytes().enumerate().any(|(at, byte)| {
        depth += i64::from(b"({".contains(&byte)) - i64::from(b")}".contains(&byte));
        at > 0 && depth == 0 && b"+-".contains(&byte)
    })
}

/// The length of the group that opens a text, with its brackets.
fn group_length(text: &str, (open, close): (u8, u8)) -> Option<usize> {
    let mut depth = 0i64;
    let end = text.bytes().take(LONGEST_ARGUMENT).position(|byte| {
        depth += i64::from(byte == open) - i64::from(byte == close);
        depth == 0
    });
    end.filter(|&end| end > 0).map(|end| end + 1)
}

impl Parser<'_> {
    /// Adds them to the name of the symbol that started at `start`: `a_1'` is `a_1_prime`.
    pub(super) fn latex_decorations(&mut self, name: &mut String, start: usize) -> Result<()> {
        let letter = self.text[start..self.at].trim();
        let mut primes = self.primes();
        if self.accept("_") {
            *name += &format!("_{}", self.latex_subscript()?);
            primes += self.primes();
        }
        *name += &"_prime".repeat(primes);
        self.refuse_upper_index(start)?;
        if name != "I" {
            *name += &self.latex_index(letter, start)?;
        }
        Ok(())
    }

    /// `a^{(2)}` mostly numbers the steps of an algorithm, or is a derivative.
    fn refuse_upper_index(&self, start: usize) -> Result<()> {
        let Some(inside) = self.rest().strip_prefix("^{(") else { return Ok(()) };
        let Some(after) =
            inside.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(")}")
        else {
            return Ok(());
        };
        let span = start..self.end - after.len();
        let message =
            format!("{} may be a power or have an upper index", quoted(&self.text[span.clone()]));
        Err(self.fault(span, message).help("leave out the round brackets, or write a subscript"))
    }

    fn primes(&mut self) -> usize {
        let mut count = 0;
        loop {
            let group = self.rest().strip_prefix("^{").unwrap_or_default();
            let after = group.trim_start_matches("\\prime");
            if self.eat("'") || self.eat("′") || self.eat("^\\prime") {
                count += 1;
            } else if after.len() < group.len() && after.starts_with('}') {
                count += (group.len() - after.len()) / "\\prime".len();
                self.at = self.end - after.len() + 1;
            } else {
                return count;
            }
        }
    }

    /// Takes `(0)` or `(1, 2)`, and gives it as a subscript. Brackets that must hold a factor stay.
    fn latex_index(&mut self, letter: &str, start: usize) -> Result<String> {
        let end = self.at;
        let has_power = self.skip_latex_power();
        let is_spaced =
            self.rest().starts_with([' ', '\n', '\r', '~']) || self.rest().starts_with("\\,");
        self.skip_blank();
        // SymPy writes a call as `f{\left(x \right)}`.
        let has_brace = self.eat("{");
        self.skip_blank();
        let length = self.rest().starts_with('(').then(|| group_length(self.rest(), (b'(', b')')));
        let open = std::mem::replace(&mut self.at, end);
        let Some(length) = length else { return Ok(String::new()) };
        let close = open + length.unwrap_or(1);
        let inside = self.text.get(open + 1..close - 1).unwrap_or_default().replace("\\right", "");
        let is_digits = |part: &str| part.trim().parse::<u64>().is_ok() && !part.contains('+');
        if inside.split(',').all(is_digits) && !has_power {
            self.at = close;
            if has_brace {
                self.expect("}")?;
            }
            let index = |part: &str| format!("_{}", part.trim().parse::<u64>().unwrap_or(0));
            return Ok(inside.split(',').map(index).collect());
        }
        // No function is its own argument, as n would be in `n(n - 1)`.
        let mut words = inside.split(|c: char| !c.is_alphabetic() && c != '\\' && c != '_');
        let is_own_argument = words.any(|word| word == letter);
        let is_set_off =
            (is_spaced || has_power) && !has_brace && (length.is_none() || is_sum(&inside));
        if is_own_argument || is_set_off {
            return Ok(String::new());
        }
        let written = quoted(&self.text[start..close]);
        let error =
            self.fault(start..close, format!("{written} may be a function's value or a product"));
        Err(error.help(
            "put `\\cdot` before the bracket for a product, or give the value a name such as f_1",
        ))
    }

    /// Moves over `^2` or `^{...}`, without reading it.
    fn skip_latex_power(&mut self) -> bool {
        let Some(exponent) = self.rest().strip_prefix('^') else { return false };
        let one = exponent.chars().next().map_or(0, char::len_utf8);
        self.at += 1 + group_length(exponent, (b'{', b'}')).unwrap_or(one);
        true
    }
}
