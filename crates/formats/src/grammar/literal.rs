//! Matrices in brackets, as MATLAB, Julia, NumPy, SymPy, Mathematica and PARI write them.

use bandex_core::{Remedy, Result, Scalar};

use super::{Parser, Spacing};
use crate::fault::{Advice, Span, quoted};
use crate::grid::{Cell, Grid, Rows};
use crate::number::{data_numeral, plain_number};
use crate::padding::{Padding, padding};

/// Calls and types that may stand around a literal without changing its entries.
const WRAPPERS: [&str; 21] = [
    "array",
    "asarray",
    "matrix",
    "Matrix",
    "ImmutableMatrix",
    "ImmutableDenseMatrix",
    "MutableDenseMatrix",
    "Mat",
    "sym",
    "sparse",
    "vector",
    "Float32",
    "Float64",
    "BigFloat",
    "Int32",
    "ComplexF32",
    "Int",
    "Int64",
    "BigInt",
    "ComplexF64",
    "Any",
];

/// What the caller needs, which decides whether the lines of a flat list are rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Matrix,
    /// One or more columns of this length.
    Columns(u64),
    /// A list of any length.
    List,
}

/// What stood between the entries of a row.
#[derive(Default)]
struct Separators {
    comma: bool,
    /// The first entry separated by a space alone, and the first of those that starts with a sign.
    space: Option<Span>,
    signed: Option<Span>,
}

impl Parser<'_> {
    /// Whether a literal starts here.
    pub fn starts_literal(&mut self) -> bool {
        let start = self.at;
        let found = self.skip_wrapper().is_some() || self.rest().starts_with(['[', '{']);
        self.at = start;
        found
    }

    /// Skips `A =`, `var A =`, `A:`, `%1 =`, `(%o1)` or `Out[1]=`, and any comments before the matrix.
    pub fn skip_assignment(&mut self) {
        let prompt = self.rest().trim_start().strip_prefix('%');
        let after = prompt.map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
        if let Some(after) = after.and_then(|after| after.strip_prefix(" =")) {
            self.at = self.end - after.len();
        }
        self.skip_blank();
        if self.rest().starts_with("(%o") || self.rest().starts_with("(%i") {
            let after = self.rest()[3..].strip_prefix(|c: char| c.is_ascii_digit());
            let after = after.and_then(|rest| {
                rest.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(')')
            });
            self.at = after.map_or(self.at, |after| self.end - after.trim_start().len());
        }
        let start = self.at;
        let _ = ["var ", "let ", "const "].iter().any(|word| self.eat(word));
        if self.eat("Out[") {
            self.at += self.rest().bytes().take_while(u8::is_ascii_digit).count();
            self.at = if self.eat("]=") || self.eat("]:") { self.at } else { start };
        } else if self.name().is_none() || ![":=", "=", ":"].iter().any(|sign| self.accept(sign)) {
            self.at = start;
        }
        self.skip_blank();
    }

    /// Takes the start of a call or a type around a literal. Tells whether it is a call.
    fn skip_wrapper(&mut self) -> Option<bool> {
        let start = self.at;
        let _ = ["np.", "numpy.", "sympy.", "sp."].iter().any(|prefix| self.eat(prefix));
        let name = self.name().unwrap_or_default();
        let is_generic = matches!(name, "Rational" | "Complex")
            && ["{Int64}", "{BigInt}"].iter().any(|it| self.eat(it));
        if is_generic || WRAPPERS.contains(&name) {
            let is_call = self.eat("(");
            if is_call {
                self.skip_blank();
            }
            if self.rest().starts_with('[') && !(is_call && self.has_more_arguments()) {
                return Some(is_call);
            }
        }
        self.at = start;
        None
    }

    /// Whether the list that starts here is the first of several, as in `sparse([1], [1], [5])`.
    fn has_more_arguments(&mut self) -> bool {
        let start = self.at;
        self.skip_brackets();
        let found = self.accept(",") && !["dtype", "shape", ")"].iter().any(|end| self.accept(end));
        self.at = start;
        found
    }

    /// A literal with whatever stands around it.
    pub fn literal(&mut self, wanted: Wanted) -> Result<Grid> {
        let start = self.at;
        let in_call = self.skip_wrapper() == Some(true);
        let is_array = self.text[start..self.at].contains("array");
        if matches!(&self.text[start..self.at], "Float32" | "ComplexF32") {
            self.remark_on_f32();
        }
        let mut grid = self.brackets(if is_array { Wanted::List } else { wanted }, wanted)?;
        if self.accept("//") {
            self.expect("MatrixForm")?;
        }
        if in_call {
            self.skip_keywords()?;
        }
        if self.eat(".'") || self.eat("~") || self.eat(".T") {
            grid = grid.transpose();
        } else if self.eat("'") {
            if !grid.entries.is_rational() {
                let error = self.fault(self.at - 1..self.at, "`'` also conjugates the entries");
                return Err(error.help("write `.'` for the plain transpose"));
            }
            grid = grid.transpose();
        }
        Ok(grid)
    }

    /// Takes NumPy's `, dtype=...` and the closing bracket of the call.
    fn skip_keywords(&mut self) -> Result<()> {
        while self.accept(",") && self.accept("dtype") {
            self.expect("=")?;
            self.skip_blank();
            let rest = self.rest();
            let name = &rest[..rest.find([',', ')']).unwrap_or(rest.len())];
            if name.contains("float32") || name.contains("complex64") {
                self.remark_on_f32();
            }
            self.at += name.len();
        }
        self.expect(")")
    }

    fn remark_on_f32(&self) {
        self.settings.context.advise("the array is of f32", Remedy::ReadAsF32);
    }

    /// Entries with no square brackets: R's `c(5, 6)`, PARI's `Mat(5)` and MATLAB's `ans = 5`.
    pub fn bare_column(&mut self) -> Result<Option<Grid>> {
        let (rest, mut rows) = (self.rest().trim_end().trim_end_matches(';'), Rows::default());
        let is_assigned = self.text[..self.at].trim_end_matches(' ').ends_with('=');
        if rest.ends_with(')') && (self.eat("c(") || self.eat("Mat(")) {
            self.nested(Spacing::Ignored, |parser| parser.inner_list(&mut rows, ")"))?;
        } else if is_assigned && rest.split('/').all(|part| data_numeral(part).is_some()) {
            self.entry(&mut rows)?;
        } else {
            return Ok(None);
        }
        rows.end_row(0..self.at);
        rows.finish_column(&self.settings.context).map(Some)
    }

    /// What spaces mean in the square brackets that were just opened.
    fn spacing_in_brackets(&self, is_from_numpy: bool) -> Result<Spacing> {
        match padding(self.rest()) {
            Padding::Absent => Ok(Spacing::Separates),
            Padding::Possible if !is_from_numpy => {
                let message = "the imaginary parts here may be entries of their own, as in MATLAB";
                Err(self
                    .fault(self.at - 1..self.at, message)
                    .help("put commas between the entries, and no space inside a complex number"))
            }
            _ => Ok(Spacing::SeparatesComplex),
        }
    }

    /// `flat` is what a list without inner brackets is taken for.
    fn brackets(&mut self, flat: Wanted, wanted: Wanted) -> Result<Grid> {
        let (open, close) = if self.peek() == Some('{') { ("{", "}") } else { ("[", "]") };
        const SHORT_LINE: usize = 30;
        let start = self.at;
        self.expect(open)?;
        let is_from_numpy = self.rest().trim_start().starts_with('[')
            || self.text[..start].trim_end().ends_with("array(");
        let spacing = match open {
            "{" => Spacing::Multiplies,
            _ => self.spacing_in_brackets(is_from_numpy)?,
        };
        let mut rows = Rows::default();
        self.skip_blank();
        if self.rest().starts_with(open) {
            self.inner_lists(&mut rows, (open, close), spacing)?;
            return rows.finish(self.text, &self.settings.context);
        }
        let mut has_semicolon =
            self.nested(spacing, |parser| parser.flat_rows(&mut rows, close))?;
        // PARI shows each row in brackets of its own, on a line of its own.
        while wanted != Wanted::List && !has_semicolon && self.next_line_opens(open) {
            has_semicolon = self.nested(spacing, |parser| parser.flat_rows(&mut rows, close))?;
        }
        let is_list =
            open == "{" || flat == Wanted::List || flat == Wanted::Columns(rows.total() as u64);
        // NumPy breaks only long lines, so short ones of equal length are the rows of a matrix.
        let written = &self.text[start..self.at];
        let is_matrix =
            rows.is_matrix() && written.len() < SHORT_LINE * rows.count() && !written.contains(',');
        if is_list && !is_matrix && !has_semicolon && rows.total() > 0 {
            return rows.finish_column(&self.settings.context);
        }
        rows.finish(self.text, &self.settings.context)
    }

    fn next_line_opens(&mut self, open: &str) -> bool {
        let start = self.at;
        let found = self.skip_blank() && self.eat(open);
        self.at = if found { self.at } else { start };
        found
    }

    /// The rows of `[[1, 2], [3, 4]]`, after the first bracket.
    fn inner_lists(
        &mut self,
        rows: &mut Rows,
        (open, close): (&str, &str),
        spacing: Spacing,
    ) -> Result<()> {
        loop {
            self.expect(open)?;
            let start = self.at - 1;
            let has_comma = open == "[" && has_outer_comma(self.rest());
            let spacing = if has_comma { Spacing::Ignored } else { spacing };
            self.nested(spacing, |parser| parser.inner_list(rows, close))?;
            rows.end_row(start..self.at);
            let separated = self.skip_blank() | (self.accept(",") || self.accept(";"));
            if self.accept(close) {
                return Ok(());
            }
            if has_comma && !separated && self.rest().starts_with(open) {
                let error =
                    self.fault(self.at..self.at + 1, "lists side by side are columns in Julia");
                return Err(error.help("put a comma between the lists if they are rows"));
            }
        }
    }

    pub(super) fn inner_list(&mut self, rows: &mut Rows, close: &str) -> Result<()> {
        let spaces_separate =
            matches!(self.spacing, Spacing::Separates | Spacing::SeparatesComplex);
        while !self.accept(close) {
            self.skip_blank();
            let span = self.entry(rows)?;
            let is_set_off = self.skip_blank() || self.at > span.end;
            if !(self.eat(",") || spaces_separate && is_set_off || self.rest().starts_with(close)) {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(())
    }

    /// The rows of `[1 2; 3 4]`, after the bracket. Tells whether a semicolon ended any.
    fn flat_rows(&mut self, rows: &mut Rows, close: &str) -> Result<bool> {
        let mut has_semicolon = false;
        loop {
            self.skip_blank();
            if self.eat(close) {
                return Ok(has_semicolon);
            } else if self.eat(";") {
                has_semicolon = true;
                self.refuse_double_semicolon(close)?;
            } else {
                self.flat_row(rows, close)?;
            }
        }
    }

    /// After a semicolon. Julia ends a matrix of one column with `;;`, which is harmless.
    fn refuse_double_semicolon(&mut self, close: &str) -> Result<()> {
        let start = self.at - 1;
        while self.eat(";") {}
        let span = start..self.at;
        self.skip_blank();
        if span.len() == 1 || self.rest().starts_with(close) {
            return Ok(());
        }
        let error = self.fault(span, "`;;` starts a column in Julia, but a row in MATLAB");
        Err(error.help("write the matrix row by row, with one `;` between the rows"))
    }

    fn flat_row(&mut self, rows: &mut Rows, close: &str) -> Result<()> {
        let (start, mut separators) = (self.at, Separators::default());
        let mut last = self.entry(rows)?;
        loop {
            self.skip_space();
            let comma = self.eat(",");
            self.skip_space();
            if self.rest().starts_with([';', '\n', '\r']) || self.rest().starts_with(close) {
                break;
            }
            if !comma
                && (self.at == last.end
                    || self.spacing == Spacing::Multiplies
                    || self.rest().is_empty())
            {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            last = self.entry(rows)?;
            separators.comma |= comma;
            if !comma {
                separators.space.get_or_insert(last.clone());
                if self.text[last.clone()].starts_with(['+', '-']) {
                    separators.signed.get_or_insert(last.clone());
                }
            }
        }
        rows.end_row(start..last.end);
        self.check_separators(separators)
    }

    /// MATLAB lets commas and spaces mix, but other languages read `[1, 2 -3]` as two entries,
    /// and `[1,5 2,5]` may have decimal commas.
    fn check_separators(&self, separators: Separators) -> Result<()> {
        let Separators { comma: true, space: Some(space), signed } = separators else {
            return Ok(());
        };
        let span = signed.unwrap_or(space);
        let written = quoted(&self.text[span.clone()]);
        let message = format!("this row has commas, but only a space sets off {written}");
        Err(self.fault(span, message).help("put a comma between all entries, and spaces on both sides of an operator or on neither"))
    }

    fn entry(&mut self, rows: &mut Rows) -> Result<Span> {
        let (cell, span) = match self.lone_number() {
            Some((value, span)) => (Cell::Value(value), span),
            None => self.cell()?,
        };
        rows.push(cell, span.clone());
        Ok(span)
    }

    /// Takes a number that is plainly a whole entry, as most are, without the grammar.
    fn lone_number(&mut self) -> Option<(Scalar, Span)> {
        let rest = self.rest();
        let length = rest.bytes().position(|b| !b.is_ascii_digit() && !b".-".contains(&b))?;
        let ends = match rest.as_bytes()[length..] {
            [b',' | b';' | b']' | b'}', ..] => true,
            [b' ', b'0'..=b'9', ..] | [b' ', b'-', b'0'..=b'9', ..] => {
                self.spacing == Spacing::Separates
            }
            _ => false,
        };
        if !ends {
            return None;
        }
        let settings = self.settings;
        let value = plain_number(&rest[..length], settings.reading, &settings.context.limits)?;
        self.at += length;
        Some((value, self.at - length..self.at))
    }
}

/// Whether the list that starts here has a comma of its own.
fn has_outer_comma(list: &str) -> bool {
    let mut depth = 0usize;
    for byte in list.bytes() {
        match byte {
            b'(' | b'[' => depth += 1,
            b')' | b']' if depth == 0 => return false,
            b')' | b']' => depth -= 1,
            b',' if depth == 0 => return true,
            _ => {}
        }
    }
    false
}
