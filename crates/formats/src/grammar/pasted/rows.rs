//! Matrices that are given row by row: Maxima's `matrix([..], [..])` and SymPy's `Matrix(m, n, [..])`.

use bandex_core::Result;
use bandex_core::matrix::band::Description;

use crate::fault::{Span, entries};
use crate::grammar::{Parser, Spacing};
use crate::grid::Rows;

impl Parser<'_> {
    /// The rest of `matrix(`, which three systems use.
    pub(in crate::grammar) fn matrix_of_any_system(&mut self, name: Span) -> Result<Description> {
        self.skip_blank();
        match self.peek() {
            Some('[') => self.listed_rows(),
            Some('0'..='9') => self.sized_or_whole(name),
            _ => self.matrix_by_formula(name),
        }
    }

    /// A list in which only commas part the entries, since a long one is broken over lines.
    fn comma_list(&mut self, rows: &mut Rows) -> Result<Span> {
        self.expect("[")?;
        let start = self.at - 1;
        self.nested(Spacing::Ignored, |parser| parser.inner_list(rows, "]"))?;
        Ok(start..self.at)
    }

    fn listed_rows(&mut self) -> Result<Description> {
        let mut rows = Rows::default();
        loop {
            let span = self.comma_list(&mut rows)?;
            rows.end_row(span);
            if !self.accept(",") {
                self.expect(")")?;
                let grid = rows.finish(self.text, &self.settings.context)?;
                return grid.complete(self.text).map(Description::Entries);
            }
        }
    }

    /// Two sizes and all the entries, or any one matrix.
    pub(super) fn sized_or_whole(&mut self, name: Span) -> Result<Description> {
        if !self.outer_characters().any(|(_, byte)| byte == b',') {
            return self.matrix_argument(")");
        }
        const FORMS: &str = "Matrix(rows, columns, [entries]), Matrix([[row], [row]]) or matrix((i, j) -> formula, n=6)";
        let mut sizes = [0; 2];
        for size in &mut sizes {
            let argument = self.pasted_argument()?;
            if argument.scalar().is_none() || !self.accept(",") {
                return Err(self.misused(name, FORMS));
            }
            *size = self.size(&argument)?;
        }
        self.skip_blank();
        if self.peek().is_some_and(char::is_alphabetic) {
            return Err(self.misused(name, FORMS));
        }
        let [height, width] = sizes;
        let mut list = Rows::default();
        let span = self.comma_list(&mut list)?;
        self.expect(")")?;
        let count = list.filled as u64;
        if height.checked_mul(width) != Some(count) {
            let message = format!("a {height} x {width} matrix cannot have {}", entries(count));
            return Err(self.fault(span, message));
        }
        list.end_row(span);
        let list = list.finish(self.text, &self.settings.context)?.complete(self.text)?;
        let place = |(_, k, value): (_, usize, &_)| {
            (k as u64 / width, k as u64 % width, Clone::clone(value))
        };
        self.placed((height, width), list.entries().map(place))
    }
}
