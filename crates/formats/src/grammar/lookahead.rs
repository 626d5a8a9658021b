//! Tells a matrix expression from a table or a literal, without evaluating anything.

use super::Parser;
use crate::number::Numeral;
use crate::table::is_from_r;

impl Parser<'_> {
    /// Whether the text from here is a matrix expression, other than one plain literal.
    pub fn starts_matrix_expression(&mut self) -> bool {
        let start = self.at;
        let found = if self.starts_literal() {
            self.operator_follows_literal()
        } else {
            // A header such as `x-[m]` looks like one, but its table goes on.
            let text = self.rest().trim_end().trim_end_matches(';');
            let is_closed = text.ends_with([']', '}', ')', '\'']) || !text.contains(['\n', '\r']);
            self.holds_matrix() && (is_closed || !self.starts_literal())
        };
        self.at = start;
        found
    }

    fn operator_follows_literal(&mut self) -> bool {
        self.at += self.rest().find(['(', '[', '{']).unwrap_or(0);
        self.skip_brackets();
        let _ = [".'", "'", "~", ".T"].iter().any(|mark| self.eat(mark));
        self.skip_space();
        match self.rest().as_bytes() {
            [b'/', b'/', ..] => false,
            // R prints a vector as `[1] -5 6`.
            [b'+' | b'-', ..] => !is_from_r(self.text) || self.holds_matrix(),
            [b'*' | b'/' | b'^' | b'@', ..] | [b'.', b'*' | b'/' | b'^', ..] => true,
            _ => false,
        }
    }

    /// Moves from an opening bracket to just past the one that closes it, or to the end.
    pub(super) fn skip_brackets(&mut self) {
        let mut depth = 0isize;
        let length = self.rest().bytes().position(|byte| {
            depth += isize::from(b"([{".contains(&byte)) - isize::from(b")]}".contains(&byte));
            depth == 0
        });
        self.at = length.map_or(self.end, |length| self.at + length + 1);
    }

    /// Moves over scalars and operators on this line, and tells whether a matrix stopped it.
    pub(super) fn holds_matrix(&mut self) -> bool {
        let (mut depth, mut after_operand) = (0, false);
        loop {
            self.at = self.end - self.rest().trim_start_matches(' ').len();
            if ["+", "-", "*", "/", "^", "@", ".*"].iter().any(|sign| self.eat(sign)) {
                after_operand = false;
            } else if after_operand {
                if depth > 0 && self.eat(")") {
                    depth -= 1;
                } else if !self.eat("!") {
                    return false;
                }
            } else if self.matrix_call().is_some() || self.starts_literal() {
                return true;
            } else if self.eat("(") {
                depth += 1;
            } else {
                let digits = Numeral::scan(self.rest()).map_or(0, |numeral| numeral.length);
                self.at += digits;
                if self.name().is_none() && digits == 0 {
                    return false;
                }
                if self.rest().starts_with(['(', '[']) {
                    self.skip_brackets();
                }
                after_operand = true;
            }
        }
    }
}
