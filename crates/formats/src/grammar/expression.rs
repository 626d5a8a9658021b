//! Sums, products and powers. Whatever has no variable in it is evaluated as it is read.

use bandex_core::formula::{Formula, Function};
use bandex_core::{Error, Result};

use super::{Parser, Spacing};
use crate::fault::Advice;
use crate::number::Numeral;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Formula> {
        self.skip_blank();
        let start = self.at;
        let first = self.term()?;
        let Some(mut negative) = self.sign_between_terms() else { return Ok(first) };
        let mut terms = vec![first];
        loop {
            let term = self.term()?;
            terms.push(if negative { self.negated(term) } else { term });
            match self.sign_between_terms() {
                Some(next) => negative = next,
                None => return self.fold(Formula::Sum(terms), start),
            }
        }
    }

    /// Moves to where an operator could stand, and gives the place that it left.
    fn seek_operator(&mut self) -> usize {
        let before = self.at;
        match self.spacing {
            Spacing::Separates | Spacing::SeparatesComplex => self.skip_space(),
            Spacing::Ignored | Spacing::Multiplies => _ = self.skip_blank(),
        }
        // On single entries, MATLAB's and Julia's `.*`, `./` and `.^` are the plain operators.
        if let [b'.', b'*' | b'/' | b'^', ..] = self.rest().as_bytes() {
            self.at += 1;
        }
        before
    }

    /// Takes a binary `+` or `-`, and tells whether it was the minus.
    fn sign_between_terms(&mut self) -> Option<bool> {
        let before = self.seek_operator();
        if let [sign @ (b'+' | b'-'), after @ ..] = self.rest().as_bytes() {
            let looks_unary =
                self.at > before && !after.first().is_some_and(u8::is_ascii_whitespace);
            let starts_entry = match self.spacing {
                Spacing::Separates => looks_unary,
                Spacing::SeparatesComplex => looks_unary && self.text[..before].ends_with('j'),
                Spacing::Ignored | Spacing::Multiplies => false,
            };
            if !starts_entry {
                self.at += 1;
                return Some(*sign == b'-');
            }
        }
        self.at = before;
        None
    }

    fn term(&mut self) -> Result<Formula> {
        self.skip_blank();
        let start = self.at;
        let first = self.signed()?;
        let (mut factors, mut divided) = (Vec::new(), false);
        while let Some(divides) = self.operator_between_factors(divided)? {
            self.skip_blank();
            let from = self.at;
            let factor = self.signed()?;
            factors.push(if divides {
                self.refuse_bare_imaginary(from, "a/2i")?;
                self.fold(Formula::Reciprocal(factor.into()), from)?
            } else {
                factor
            });
            divided = divides;
        }
        if factors.is_empty() {
            return Ok(first);
        }
        factors.insert(0, first);
        self.fold(Formula::Product(factors), start)
    }

    /// Takes what joins two factors, and tells whether it divides.
    fn operator_between_factors(&mut self, after_division: bool) -> Result<Option<bool>> {
        let before = self.seek_operator();
        let start = self.at;
        if self.eat("//") {
            if after_division || !self.variables.is_empty() {
                let error =
                    self.fault(start..self.at, "`//` is a fraction in Julia, a floor in Python");
                return Err(error.help("write a/b or floor(a/b)"));
            }
            return Ok(Some(true));
        }
        if self.eat("/") || self.eat("÷") {
            return Ok(Some(true));
        }
        let is_mark = self.at > before && self.spacing == Spacing::Separates && self.is_lone_star();
        if !is_mark && ["*", "×", "·", "⋅"].iter().any(|sign| self.eat(sign))
            || self.latex
                && (self.eat_command("cdot") || self.eat_command("times") || self.eat("\\*"))
        {
            return Ok(Some(false));
        }
        if self.spacing == Spacing::Multiplies && self.starts_implied_factor() {
            if after_division && self.latex {
                let error = self.fault(start..start + 1, "a/bc may mean (a/b)c or a/(bc)");
                return Err(error.help("use \\frac"));
            }
            return Ok(Some(false));
        }
        self.at = before;
        Ok(None)
    }

    /// A `*` that ends a row marks an unused corner of band storage.
    fn is_lone_star(&self) -> bool {
        let after = self.rest().strip_prefix('*').map(|rest| rest.trim_start_matches([' ', '\t']));
        after.is_some_and(|after| after.starts_with([';', ']', '\n', '\r', '*']))
    }

    /// A numeral never starts one: `1 2` is more likely a missing comma than a product.
    fn starts_implied_factor(&self) -> bool {
        if self.latex {
            return self.starts_latex_factor();
        }
        self.peek().is_some_and(|c| c.is_alphabetic() || c == '(' || c == '√')
    }

    /// Languages disagree on whether the `i` of `1/2i` and `2i^2` binds to its numeral.
    pub(super) fn refuse_bare_imaginary(&self, start: usize, example: &str) -> Result<()> {
        let written = self.text[start..self.at].trim_start_matches(['+', '-']);
        let suffix = Numeral::scan(written).map(|numeral| &written[numeral.length..]);
        if matches!(suffix, Some("i" | "j" | "im" | "I" | "J")) {
            let error = self.fault(start..self.at, format!("the form {example} is ambiguous"));
            return Err(error.help("use brackets, or `*I`"));
        }
        Ok(())
    }

    fn signed(&mut self) -> Result<Formula> {
        let mut negative = false;
        loop {
            self.skip_blank();
            if self.eat("-") {
                negative = !negative;
            } else if !self.eat("+") {
                let power = self.power()?;
                return Ok(if negative { self.negated(power) } else { power });
            }
        }
    }

    pub(super) fn power(&mut self) -> Result<Formula> {
        let start = self.at;
        let mut base = if self.latex { self.latex_atom()? } else { self.atom()? };
        if self.rest().starts_with("!!") {
            let error = self.fault(self.at..self.at + 2, "`!!` may be a double factorial");
            return Err(error.help(
                "write prod(2*k - 1, k=1..n) for (2n - 1)!!, 2^n*n! for (2n)!!, \
                 prod(2*k - mod(n, 2), k=1..ceil(n/2)) for n!!, or (n!)!",
            ));
        }
        // `n!=3` is a comparison, and `n!==6` one of a factorial.
        if (!self.rest().starts_with("!=") || self.rest().starts_with("!==")) && self.eat("!") {
            base = self.fold(Formula::Call(Function::Factorial, vec![base]), start)?;
        }
        let Some(exponent) = self.exponent(start)? else { return Ok(base) };
        self.fold(Formula::Power(base.into(), exponent.into()), start)
    }

    /// The exponent, if one follows the base that was written from `start` on.
    pub(super) fn exponent(&mut self, start: usize) -> Result<Option<Formula>> {
        if let Some(exponent) = self.superscript()? {
            return Ok(Some(exponent));
        }
        let before = self.seek_operator();
        let length =
            if self.rest().starts_with("**") { 2 } else { usize::from(self.peek() == Some('^')) };
        let operator = std::mem::replace(&mut self.at, before);
        if length == 0 {
            return Ok(None);
        }
        self.refuse_bare_imaginary(start, "2i^2")?;
        self.at = operator + length;
        let from = self.at;
        let exponent = self.nested(self.spacing, |parser| {
            if parser.latex { parser.latex_argument() } else { parser.signed() }
        })?;
        self.refuse_bare_imaginary(from, "a^2i").map(|()| Some(exponent))
    }

    fn superscript(&mut self) -> Result<Option<Formula>> {
        let mut digits = String::new();
        while let Some(digit) = SUPERSCRIPTS.iter().position(|&c| Some(c) == self.peek()) {
            self.at += SUPERSCRIPTS[digit].len_utf8();
            digits.push(char::from(b'0' + digit as u8));
        }
        let Some(numeral) = Numeral::scan(&digits) else { return Ok(None) };
        self.numeral_value(numeral, false).map(|exponent| Some(Formula::Constant(exponent)))
    }

    fn negated(&self, formula: Formula) -> Formula {
        match formula {
            Formula::Constant(value) => Formula::Constant(-value),
            _ => Formula::Negative(formula.into()),
        }
    }

    /// Evaluates a formula, read from `start` on, whose operands are all constants.
    pub(super) fn fold(&mut self, formula: Formula, start: usize) -> Result<Formula> {
        if !formula.operands().all(|operand| matches!(operand, Formula::Constant(_))) {
            return Ok(formula);
        }
        self.evaluated(formula, start)
    }

    /// The value of a formula with no variable in it. One with a root is left to the prover, which
    /// alone can tell whether a divisor in it is 0.
    pub(super) fn evaluated(&mut self, formula: Formula, start: usize) -> Result<Formula> {
        if self.holds_root(&formula) {
            return Ok(formula);
        }
        let value = formula.evaluate_in(&[], &self.settings.context);
        if self.is_lazy && matches!(value, Err(Error::Input(_) | Error::Limit { .. })) {
            return Ok(formula);
        }
        let value = value.and_then(|value| self.account(&value).map(|()| value));
        value.map(Formula::Constant).map_err(|error| error.within(self.text, start..self.at))
    }
}

pub(super) fn is_superscript(c: char) -> bool {
    SUPERSCRIPTS.contains(&c)
}
