//! What stands around a matrix in LaTeX: its name, a factor, its brackets and its environment.

use bandex_core::formula::Formula;
use bandex_core::{Result, Scalar, Scalars};

use super::{Parser, Spacing};
use crate::fault::{Advice, Span};
use crate::grid::{Grid, Rows};

/// The matrices of plain TeX, whose rows stand in braces.
const PLAIN: [&str; 2] = ["\\pmatrix{", "\\matrix{"];
const MATH_OPENS: [&str; 3] = ["\\[", "\\(", "$"];
const BRACKETS: [&str; 7] = ["\\lbrack", "\\lparen", "\\lbrace", "\\{", "(", "[", "."];
/// Marks that make the whole a determinant or a norm.
const BARS: [&str; 7] = ["\\lvert", "\\lVert", "\\vert", "\\Vert", "\\det", "\\|", "|"];
const CLOSES: [&str; 17] = [
    "\\rbrack", "\\rparen", "\\rbrace", "\\rvert", "\\rVert", "\\vert", "\\Vert", "\\}", "\\|",
    "\\]", "\\)", ")", "]", "|", "$", ".", ",",
];

impl<'a> Parser<'a> {
    /// Whether the text holds a LaTeX environment.
    pub fn holds_latex(&self) -> bool {
        self.rest().contains('\\') && self.next_environment().is_some()
    }

    /// How far ahead the next environment, or matrix of plain TeX, starts.
    fn next_environment(&self) -> Option<usize> {
        ["\\begin{"].iter().chain(&PLAIN).find_map(|opening| self.rest().find(opening))
    }

    /// The one matrix in the text, exact.
    pub fn latex_matrix(&mut self) -> Result<Grid> {
        self.latex = true;
        let (environment, factor) = self.latex_opening()?;
        if environment == "array" {
            if self.accept("[") {
                self.skip_past(']')?;
            }
            let columns = self.latex_group()?;
            self.skip_blank();
            if columns.trim_start_matches('|').find('|') == Some(1) && self.peek() == Some('&') {
                let message = "the first row and column may be labels, since their corner is empty";
                let help = "take them out, or write 0 in the corner";
                return Err(self.fault(self.at..self.at + 1, message).help(help));
            }
        } else if environment.ends_with('*') && self.eat("[") {
            self.skip_past(']')?;
        }
        let mut rows = Rows::default();
        let close = if environment.is_empty() { "}" } else { "\\end" };
        self.nested(Spacing::Multiplies, |parser| parser.latex_rows(&mut rows, close))?;
        let start = self.at;
        if !environment.is_empty() && self.latex_group()? != environment {
            return Err(self.fault(start..self.at, format!("expected the end of {environment}")));
        }
        while self.skip_among(&CLOSES) || self.eat_command("end") && self.latex_group().is_ok() {}
        if !self.rest().is_empty() && !self.rest().starts_with(';') {
            let what = match self.rest().contains("\\begin{") {
                true => "a second matrix follows the first",
                false => "nothing may follow a matrix in LaTeX",
            };
            let help = "keep one matrix; operators apply to literals, as in [1 2; 3 4]^-1";
            let length = self.peek().map_or(0, char::len_utf8);
            return Err(self.fault(self.at..self.at + length, what).help(help));
        }
        self.remark_on_names();
        let mut grid = rows.finish(self.text, &self.settings.context)?;
        if let Some(factor) = factor {
            grid.entries = grid.entries.map_into(&Scalars::EXACT, |value| {
                let product = [&factor, value].map(|part| Formula::Constant(part.clone()));
                self.constant(Formula::Product(product.into()), start)
            })?;
        }
        Ok(grid)
    }

    /// Two habits of print that are read in another way than they may be meant.
    fn remark_on_names(&self) {
        let context = &self.settings.context;
        let has_letter = |after: &str| after.trim_start().starts_with(char::is_alphabetic);
        if self.symbols.contains("Delta") && self.text.split("\\Delta").skip(1).any(has_letter) {
            context
                .notice(|| "\\Delta before a letter is a factor; \\Delta_x is one symbol".into());
        }
        let mut words = self.text.split(|c: char| !c.is_alphabetic() && c != '_');
        let is_capital = |name: &String| name.len() == 1 && name.starts_with(char::is_uppercase);
        if self.symbols.iter().any(is_capital) && words.any(|word| word == "I") {
            context.notice(|| {
                "`I` is the imaginary unit, and other capitals are scalars, not blocks".into()
            });
        }
    }

    fn constant(&mut self, formula: Formula, start: usize) -> Result<Scalar> {
        match self.fold(formula, start)? {
            Formula::Constant(value) => Ok(value),
            _ => unreachable!("an expression without variables is folded"),
        }
    }

    fn skip_among(&mut self, tokens: &[&str]) -> bool {
        self.skip_blank();
        tokens.iter().any(|token| self.eat(token))
    }

    /// Takes everything up to the name of the matrix environment. Gives that, which in plain TeX
    /// is empty, and any factor.
    fn latex_opening(&mut self) -> Result<(&'a str, Option<Scalar>)> {
        let (mut is_named, mut has_bars, mut factor) = (false, false, None::<(Scalar, Span)>);
        loop {
            while self.skip_among(&MATH_OPENS) {}
            let start = self.at;
            let before = &self.rest()[..self.next_environment().unwrap_or(0)];
            if let Some(equals) = before.rfind('=').filter(|_| !is_named) {
                (self.at, is_named) = (start + equals + 1, true);
                continue;
            }
            has_bars |= self.skip_frame();
            let is_plain = PLAIN.iter().any(|opening| self.eat(opening));
            if is_plain || self.eat_command("begin") {
                let name = if is_plain { "" } else { self.latex_group()? };
                if !is_plain && name != "array" && !name.trim_end_matches('*').ends_with("matrix") {
                    continue;
                }
                if let Some((_, span)) =
                    factor.as_ref().filter(|_| has_bars || name.starts_with(['v', 'V']))
                {
                    let message = "a factor before a determinant is not a factor of its matrix";
                    return Err(self
                        .fault(span.clone(), message)
                        .help("leave it out, or put it into one row"));
                }
                return Ok((name, factor.map(|(value, _)| value)));
            } else if factor.is_some() || before.is_empty() {
                return Err(self.expected("a matrix or array environment"));
            }
            factor = Some(self.latex_factor(start..start + before.len())?);
        }
    }

    /// Tells whether there were bars among them.
    fn skip_frame(&mut self) -> bool {
        let mut has_bars = false;
        loop {
            if self.skip_among(&BARS) {
                has_bars = true;
            } else if !self.skip_among(&BRACKETS) {
                return has_bars;
            }
        }
    }

    /// The product at the start of `span`, before the brackets that end it.
    fn latex_factor(&mut self, span: Span) -> Result<(Scalar, Span)> {
        const MOST_BRACKETS: usize = 12;
        const JOINS: [&str; 11] = [
            "\\left", "\\bigl", "\\Bigl", "\\big", "\\Big", "\\cdot", "\\times", "*", "\\,", "\\;",
            "\\!",
        ];
        let mut written = self.text[span.clone()].trim_end();
        for _ in 0..MOST_BRACKETS {
            let mut marks = BARS.iter().chain(&BRACKETS).chain(&JOINS);
            written =
                marks.find_map(|mark| written.strip_suffix(mark)).unwrap_or(written).trim_end();
        }
        let (span, end) = (span.start..span.start + written.len(), self.end);
        (self.at, self.end) = (span.start, span.end);
        let factor = match written {
            "-" => Ok(Formula::Constant((-1).into())),
            _ => self
                .nested(Spacing::Multiplies, Self::expression)
                .and_then(|f| self.expect_end().map(|()| f)),
        };
        (self.at, self.end) = (span.end, end);
        let help = "only a name with `=`, or one factor, may stand before the matrix";
        let factor = self.constant(factor.map_err(|error| error.help(help))?, span.start)?;
        let is_capital = |name: &str| name.starts_with(|c: char| c.is_ascii_uppercase());
        if super::latex_names::is_sum(written)
            || written.ends_with('I')
            || factor.symbols().into_iter().any(is_capital)
        {
            return Err(self.fault(span, "this may be a matrix or a sum, not a factor").help(help));
        }
        while self.skip_among(&["\\cdot", "\\times", "*"]) {}
        Ok((factor, span))
    }
}
