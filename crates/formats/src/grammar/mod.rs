//! The one grammar: expressions, bracket literals, LaTeX matrices and band descriptions.

mod algebra;
mod atom;
mod blocks;
mod call;
mod claim;
mod constructor;
mod definitions;
mod expression;
mod latex;
mod latex_frame;
mod latex_functions;
mod latex_names;
mod literal;
mod lookahead;
mod maxima;
mod operands;
mod pasted;

use std::collections::BTreeSet;

use bandex_core::formula::Formula;
use bandex_core::{Error, Limit, Remedy, Result, Scalar};

use crate::Settings;
use crate::exponents::ExponentDigits;
use crate::fault::{Advice, Span, fault, incomplete, quoted};
use crate::grid::Cell;
use crate::number::Numeral;
use crate::placeholder::placeholder;
pub(crate) use atom::is_reserved;
pub use claim::{WrittenClaim, WrittenRoot};
pub(crate) use literal::Wanted;

/// The deepest that brackets and powers may nest. It keeps the stack well under 1 MB.
const DEEPEST: usize = 100;
const ELLIPSES: [&str; 6] = ["...", "…", "⋯", "⋮", "⋱", "⋰"];
const STEPS_BETWEEN_CHECKPOINTS: u64 = 1 << 12;
/// What starts the exponent of a numeral, such as `2e-1`.
const EXPONENT_LETTERS: [&str; 5] = ["e", "E", "d", "D", "Q"];
/// Symbols that other systems read as constants. Each gets a notice, unless the preceding letter
/// of the alphabet is a symbol too.
const LOOK_ALIKES: [(&str, &str, Result<Remedy, &str>); 6] = [
    ("i", "h", Ok(Remedy::ImaginaryI)),
    ("j", "h", Ok(Remedy::ImaginaryJ)),
    ("E", "D", Err("Euler's number")),
    ("pi", "", Err("3.14159...")),
    ("Pi", "", Err("3.14159...")),
    ("π", "", Err("3.14159...")),
];

/// What white space between two operands means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Spacing {
    /// Nothing: an operator must stand between them.
    Ignored,
    /// A new entry, as in MATLAB, where `[1 -1]` has two and `[1 - 1]` one.
    Separates,
    /// The same, but NumPy pads the real part of a complex number: `[1. +2.j 3.5-1.j]`.
    SeparatesComplex,
    /// A product, as in Mathematica and LaTeX.
    Multiplies,
}

/// A cursor in a text, with the dialect in force there.
pub(crate) struct Parser<'a> {
    text: &'a str,
    at: usize,
    end: usize,
    settings: &'a Settings,
    spacing: Spacing,
    latex: bool,
    /// Whether a call of Julia has been met, where `ones(n)` is a vector.
    is_julia: bool,
    /// The free variables of a formula.
    variables: Vec<&'a str>,
    /// Those of them that a sum or product binds.
    bound: Vec<&'a str>,
    /// Whether what is read may never be evaluated.
    is_lazy: bool,
    /// The names that have had a varying index, and those such as `a_n` that were taken as they are.
    stems: BTreeSet<String>,
    bare_names: BTreeSet<String>,
    /// Whether `n` is the order of a band, and so no symbol.
    in_band: bool,
    /// In an equation, what the members of the family are called.
    member: Option<&'a str>,
    /// In a claim, the roots met so far.
    roots: Option<Vec<WrittenRoot>>,
    depth: usize,
    steps: u64,
    /// The memory of the large values so far, since a short text such as `9^9^7` can need much.
    bytes: f64,
    exponent_digits: Option<ExponentDigits>,
    /// The symbols met so far.
    pub symbols: BTreeSet<String>,
    /// The first symbol `i` or `j`, and the first numeral with that letter after it.
    letter_i: [(Option<Span>, Option<Span>); 2],
    /// The same for each of the `EXPONENT_LETTERS`, in numerals where a product needs no `*`.
    letter_e: [(Option<Span>, Option<Span>); EXPONENT_LETTERS.len()],
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, settings: &'a Settings) -> Self {
        Self {
            text,
            at: 0,
            end: text.len(),
            settings,
            spacing: Spacing::Ignored,
            latex: false,
            is_julia: false,
            variables: Vec::new(),
            bound: Vec::new(),
            is_lazy: false,
            stems: settings.indexed_stems.clone(),
            bare_names: BTreeSet::new(),
            in_band: false,
            member: None,
            roots: None,
            depth: 0,
            steps: 0,
            bytes: 0.0,
            exponent_digits: None,
            symbols: BTreeSet::new(),
            letter_i: Default::default(),
            letter_e: Default::default(),
        }
    }

    /// The whole text as a formula in these variables.
    pub fn whole_formula(mut self, variables: &[&'a str]) -> Result<Formula> {
        self.variables = variables.to_vec();
        let formula = self.expression()?;
        self.finish().map(|()| formula)
    }

    /// The bytes `span` as one entry.
    pub fn field(&mut self, span: Span) -> Result<Cell> {
        (self.at, self.end) = (span.start, span.end);
        let (cell, _) = self.cell()?;
        self.expect_end().map(|()| cell)
    }

    /// Checks that nothing is left, and that nothing read was ambiguous.
    pub fn finish(&mut self) -> Result<()> {
        self.expect_end()?;
        self.finish_symbols()
    }

    /// As [`finish`](Self::finish), after the `;`, or Maxima's `$`, that may end a statement.
    pub fn finish_statement(&mut self) -> Result<()> {
        let _ = self.accept(";") || self.accept("$");
        self.skip_blank();
        let start = self.at;
        if self.name().is_some()
            && (self.accept("=") || self.rest().starts_with('(') && self.rest().contains('='))
        {
            let error = self.fault(start..self.at, "a second statement follows the matrix");
            return Err(error.help("keep one matrix, with only definitions of scalars before it"));
        }
        self.at = start;
        self.finish()
    }

    /// Checks that no letter stood both for a symbol and for the imaginary unit or an exponent.
    pub fn finish_symbols(&self) -> Result<()> {
        for (letter, uses) in ["i", "j"].iter().zip(&self.letter_i) {
            if let (Some(symbol), Some(unit)) = uses {
                let unit = quoted(&self.text[unit.clone()]);
                let message = format!("`{letter}` is a symbol here, but imaginary in {unit}");
                let help = format!("write I for the imaginary unit, or 2*{letter} for a product");
                return Err(self.fault(symbol.clone(), message).help(help));
            }
        }
        for (letter, uses) in EXPONENT_LETTERS.iter().zip(&self.letter_e) {
            if let (Some(_), Some(numeral)) = uses {
                let written = quoted(&self.text[numeral.clone()]);
                let message = format!("{written} may be one number, or hold the symbol `{letter}`");
                let help = format!("write a power of 10, or put `*` before {letter} for a product");
                return Err(self.fault(numeral.clone(), message).help(help));
            }
        }
        for (name, neighbour, meaning) in LOOK_ALIKES {
            if self.symbols.contains(name) && !self.symbols.contains(neighbour) {
                let (context, remark) =
                    (&self.settings.context, format!("`{name}` is read as a symbol"));
                match meaning {
                    Ok(remedy) => context.advise(&remark, remedy),
                    Err(constant) => context.notice(|| format!("{remark}, not as {constant}")),
                }
            }
        }
        Ok(())
    }

    fn expect_end(&mut self) -> Result<()> {
        self.skip_blank();
        if self.rest().is_empty() { Ok(()) } else { Err(self.expected("the end")) }
    }

    /// One entry, rounded as the settings ask, and where it stood.
    fn cell(&mut self) -> Result<(Cell, Span)> {
        self.skip_blank();
        let start = self.at;
        if let Some(cell) = self.placeholder() {
            return Ok((cell, start..self.at));
        }
        let Formula::Constant(value) = self.expression()? else {
            unreachable!("an expression without variables is folded");
        };
        let span = start..self.at;
        let cell = self.settings.reading.apply(value);
        Ok((cell.map_err(|error| error.within(self.text, span.clone()))?, span))
    }

    /// Takes a word such as `nan` that is a whole entry.
    fn placeholder(&mut self) -> Option<Cell> {
        const LONGEST: usize = 24;
        let rest = self.rest();
        if self.spacing == Spacing::SeparatesComplex {
            let number = &rest[..=rest.find('j')?];
            return placeholder(number).inspect(|_| self.at += number.len());
        }
        let ends = |b: u8| b.is_ascii_whitespace() || b",;]}&\\".contains(&b);
        let length = rest.bytes().take(LONGEST).take_while(|&b| !ends(b)).count();
        let word =
            rest.get(..length).filter(|word| length < LONGEST && !matches!(*word, "" | "-"))?;
        let cell = placeholder(word)?;
        self.at += length;
        Some(cell)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..self.end]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    /// Takes `token` if it comes next after any white space.
    fn accept(&mut self, token: &str) -> bool {
        let start = self.at;
        self.skip_blank();
        let found = self.eat(token);
        self.at = if found { self.at } else { start };
        found
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.accept(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// Skips spaces, comments and MATLAB's continuations, up to the end of the line.
    fn skip_space(&mut self) {
        loop {
            let rest = self.rest();
            let after = rest.trim_start_matches([' ', '\t']);
            self.at += rest.len() - after.len();
            let line = || after.find(['\n', '\r']).unwrap_or(after.len());
            match after.as_bytes() {
                [b'%', ..] | [b'#', b' ' | b'#', ..] if self.opens_comment() => self.at += line(),
                [b'.', b'.', b'.', ..] if !self.latex && self.is_continuation(&after[..line()]) => {
                    self.at += line();
                    let _ = self.eat("\r\n") || self.eat("\n") || self.eat("\r");
                }
                _ if self.latex && self.skip_latex_space() => {}
                _ => return,
            }
        }
    }

    /// `%` is also a remainder and a percentage, so `n % 2`, `[7 % 2, 1]` and `5%` open no comment.
    fn opens_comment(&self) -> bool {
        if self.latex || self.rest().starts_with('#') {
            return true;
        } else if crate::maxima::constant(self.rest()).is_some() {
            return false;
        }
        let before = &self.text[..self.at];
        let ends_operand = |c: char| c.is_alphanumeric() || ").".contains(c);
        if !before.trim_end_matches([' ', '\t']).ends_with(ends_operand) {
            return true;
        }
        let divisor = self.rest()[1..].trim_start_matches(' ');
        let after = divisor.trim_start_matches(|c: char| c.is_ascii_digit());
        let is_remainder = after.len() < divisor.len() && after.starts_with([',', ']', ')']);
        self.spacing == Spacing::Separates && !before.ends_with(ends_operand) && !is_remainder
    }

    /// Dots alone on a line are NumPy's mark for rows left out.
    fn is_continuation(&self, line: &str) -> bool {
        let before = self.text[..self.at].trim_end_matches([' ', '\t']);
        let after = line[3..].trim_start();
        (after.is_empty() || after.starts_with('%'))
            && line.len() < self.rest().len()
            && !before.ends_with(['\n', '\r'])
    }

    /// Skips line ends too, and tells whether there was one.
    fn skip_blank(&mut self) -> bool {
        let mut crossed = false;
        loop {
            self.skip_space();
            if !(self.eat("\n") || self.eat("\r")) {
                return crossed;
            }
            crossed = true;
        }
    }

    /// Runs `parse` one level further in, with another meaning of spaces.
    fn nested<T>(
        &mut self,
        spacing: Spacing,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.depth >= DEEPEST {
            let message = format!("brackets and powers nest deeper than the limit of {DEEPEST}");
            return Err(Error::limit(Limit::Nesting, message).within(self.text, self.at..self.at));
        }
        let outer = std::mem::replace(&mut self.spacing, spacing);
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        self.spacing = outer;
        result
    }

    /// The value of a numeral, within the limits.
    pub fn numeral_value(&mut self, numeral: Numeral, negative: bool) -> Result<Scalar> {
        if !numeral.is_modest() {
            self.check_exponents()?;
        }
        let value = numeral.value(negative, &self.settings.context.limits)?;
        self.account(&value).map(|()| value)
    }

    fn check_exponents(&mut self) -> Result<()> {
        let limits = &self.settings.context.limits;
        self.exponent_digits
            .get_or_insert_with(|| ExponentDigits::in_text(self.text, limits))
            .check(limits)
    }

    /// Counts a value that was just made, against the limit on memory and the monitor's patience.
    fn account(&mut self, value: &Scalar) -> Result<()> {
        const LARGE: u64 = 1 << 10;
        let (bytes, context) = (value.bytes(), &self.settings.context);
        self.steps += 1;
        if bytes > LARGE {
            self.check_exponents()?;
            self.bytes += bytes as f64;
            context.limits.check_result_bytes("the numbers in the input", self.bytes)?;
        }
        if bytes > LARGE || self.steps.is_multiple_of(STEPS_BETWEEN_CHECKPOINTS) {
            context.checkpoint()?;
        }
        Ok(())
    }

    fn fault(&self, span: Span, message: impl Into<String>) -> Error {
        fault(self.text, span, message)
    }

    /// The error for finding something else here than `what`.
    fn expected(&mut self, what: &str) -> Error {
        self.skip_blank();
        let rest = self.rest();
        if let Some(dots) = ELLIPSES.iter().find(|dots| rest.starts_with(**dots)) {
            return incomplete(self.text, self.at..self.at + dots.len());
        }
        let Some(first) = self.peek() else {
            let end = self.text[..self.at].trim_end().len();
            return self.fault(end..end, format!("expected {what}, but the text ends here"));
        };
        let word = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
        let found = &rest[..word.max(first.len_utf8())];
        let error = self.fault(
            self.at..self.at + found.len(),
            format!("expected {what}, found {}", quoted(found)),
        );
        match first {
            '%' => error.help("a remainder is written mod(a, b), and 5% is 5/100"),
            _ if first.is_alphanumeric() || first == '(' => error.help(
                "a product needs `*` between its factors, and a list `,` between its entries",
            ),
            _ => error,
        }
    }
}
