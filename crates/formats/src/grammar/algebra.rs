//! Matrix expressions: sums, products and powers of matrices and scalars, evaluated as they are read.

use bandex_core::formula::Formula;
use bandex_core::matrix::arithmetic::Operation;
use bandex_core::matrix::band::{Description, Diagonal, Pattern};
use bandex_core::{Error, Limit, Result, Scalar, Scalars};

use super::{Parser, Spacing, Wanted};
use crate::fault::{Advice, Span};
use crate::{Reading, Settings};

/// Reads the arguments of a call and its closing bracket. It gets the span of the name.
pub(super) type Call = for<'a> fn(&mut Parser<'a>, Span) -> Result<Description>;

/// The calls that give a matrix. A new one needs only a row here.
const CALLS: &[(&str, Call)] = &[
    ("tridiag", |parser, name| parser.band(name)),
    ("band", |parser, name| parser.band(name)),
    ("block_band", |parser, name| parser.block_band(name)),
    ("matrix", |parser, name| parser.matrix_of_any_system(name)),
    ("eye", |parser, _| parser.identity()),
    ("transpose", |parser, name| parser.transposed(name)),
    ("kron", |parser, name| parser.kronecker(name)),
];

/// The value of a part of an expression.
pub(super) enum Operand {
    Scalar(Scalar),
    Matrix(Description),
}

impl Settings {
    /// The whole text as a matrix expression. The arithmetic is exact, and the entries that it
    /// stores are then rounded as the reading asks.
    pub(crate) fn matrix_expression(&self, text: &str) -> Result<Description> {
        let evaluate = |modulus| {
            let settings = Self { reading: Reading::Decimal, modulus, ..self.clone() };
            let mut parser = Parser::new(text, &settings);
            parser.skip_assignment();
            let description = parser.matrix_expression()?;
            parser.finish_statement().map(|()| description)
        };
        // Residues give the same result wherever every operand has one.
        let modulus = self.modulus.clone().filter(|_| self.reading == Reading::Decimal);
        let description = match evaluate(modulus.clone()) {
            Err(Error::Input(_)) if modulus.is_some() => evaluate(None),
            outcome => outcome,
        };
        match description? {
            Description::Entries(entries) if self.reading != Reading::Decimal => entries
                .map_into(&Scalars::EXACT, |value| self.reading.finite(value.clone()))
                .map(Description::Entries),
            description => Ok(description),
        }
    }
}

impl Parser<'_> {
    /// The call that starts here, the span of its name, and the place after its bracket.
    pub(super) fn matrix_call(&mut self) -> Option<(Call, Span, usize)> {
        let start = self.at;
        let _ = ["np.", "numpy.", "sympy.", "sp.", "scipy."].iter().any(|prefix| self.eat(prefix));
        self.eat("sparse.");
        let (from, name, to) = (self.at, self.name(), self.at);
        let call = CALLS
            .iter()
            .chain(super::pasted::CALLS)
            .find(|call| name == Some(call.0))
            .filter(|_| self.accept("("));
        let inside = std::mem::replace(&mut self.at, start);
        call.filter(|_| !self.starts_literal()).map(|call| (call.1, from..to, inside))
    }

    /// A matrix, a band or a family.
    pub(super) fn matrix_expression(&mut self) -> Result<Description> {
        self.skip_blank();
        let start = self.at;
        match self.nested(Spacing::Ignored, Self::matrix_sum)? {
            Operand::Matrix(description) => Ok(description),
            Operand::Scalar(_) => {
                Err(self.fault(start..self.at, "expected a matrix, found a scalar"))
            }
        }
    }

    pub(super) fn matrix_sum(&mut self) -> Result<Operand> {
        self.skip_blank();
        let start = self.at;
        let mut sum = self.matrix_product()?;
        while let Some(sign) = ["+", "-"].into_iter().find(|sign| self.accept(sign)) {
            let term = self.matrix_product()?;
            let operation = if sign == "+" { Operation::Sum } else { Operation::Difference };
            sum = match (sum, term) {
                (Operand::Matrix(a), Operand::Matrix(b)) => {
                    self.apply(operation, vec![a, b], start)?
                }
                (Operand::Scalar(a), Operand::Scalar(b)) => {
                    let terms = [a, if sign == "+" { b } else { -b }].map(Formula::Constant);
                    self.scalar_operand(Formula::Sum(terms.into()), start)?
                }
                _ => {
                    let error = self.fault(start..self.at, "a scalar cannot be added to a matrix");
                    return Err(error.help("write c*eye(n) for a multiple of the identity"));
                }
            };
        }
        Ok(sum)
    }

    fn matrix_product(&mut self) -> Result<Operand> {
        self.skip_blank();
        let start = self.at;
        let mut product = self.matrix_signed()?;
        let signs = ["*", "@", "×", "·", "⋅", ".*", "/", "./"];
        while let Some(sign) = signs.into_iter().find(|sign| self.accept(sign)) {
            self.skip_blank();
            let from = self.at;
            let factor = match self.matrix_signed()? {
                Operand::Scalar(divisor) if sign.ends_with('/') => {
                    self.refuse_bare_imaginary(from, "a/2i")?;
                    self.scalar_operand(
                        Formula::Reciprocal(Formula::Constant(divisor).into()),
                        from,
                    )?
                }
                Operand::Matrix(_) if sign.ends_with('/') => {
                    let error = self.fault(from..self.at, "a matrix cannot be a divisor");
                    return Err(error.help("multiply by its inverse, A^-1"));
                }
                factor => factor,
            };
            product = match (product, factor) {
                (Operand::Matrix(_), Operand::Matrix(_)) if sign == ".*" => {
                    return Err(self.entrywise(sign, start));
                }
                (Operand::Matrix(a), Operand::Matrix(b)) => {
                    self.apply(Operation::Product, vec![a, b], start)?
                }
                (Operand::Matrix(a), Operand::Scalar(c))
                | (Operand::Scalar(c), Operand::Matrix(a)) => {
                    self.apply(Operation::Multiple(c), vec![a], start)?
                }
                (Operand::Scalar(a), Operand::Scalar(b)) => self.scalar_operand(
                    Formula::Product([a, b].map(Formula::Constant).into()),
                    start,
                )?,
            };
        }
        Ok(product)
    }

    fn entrywise(&self, sign: &str, start: usize) -> Error {
        let message = format!("`{sign}` works entry by entry, which is no matrix operation here");
        self.fault(start..self.at, message).help("leave out the dot for the product or the power")
    }

    fn matrix_signed(&mut self) -> Result<Operand> {
        let (start, mut negative) = (self.at, false);
        while let Some(sign) = ["+", "-"].into_iter().find(|sign| self.accept(sign)) {
            negative ^= sign == "-";
        }
        match self.matrix_power()? {
            Operand::Scalar(value) if negative => Ok(Operand::Scalar(-value)),
            Operand::Matrix(a) if negative => {
                self.apply(Operation::Multiple(-Scalar::ONE), vec![a], start)
            }
            operand => Ok(operand),
        }
    }

    fn matrix_power(&mut self) -> Result<Operand> {
        self.skip_blank();
        let start = self.at;
        let mut base = match self.matrix_atom()? {
            Some(base) => base,
            None => return self.power().and_then(|value| self.scalar_operand(value, start)),
        };
        while let Some(mark) = [".'", "'", ".T"].into_iter().find(|mark| self.eat(mark)) {
            let entries = self.transposable(base, mark, start)?;
            base = self.applied(Operation::Transpose, vec![entries], start)?;
        }
        if self.accept(".^") {
            return Err(self.entrywise(".^", start));
        }
        let Some(exponent) = self.exponent(start)? else { return Ok(Operand::Matrix(base)) };
        let span = start..self.at;
        let exponent = match exponent {
            Formula::Constant(value) => value.to_integer(),
            _ => None,
        };
        let exponent = exponent.ok_or_else(|| {
            self.fault(span.clone(), "the exponent of a matrix must be an integer")
        })?;
        let count = u64::try_from(exponent.unsigned_abs_ref()).map_err(|_| {
            Error::limit(Limit::Scope, "the exponent is past 2^64").within(self.text, span.clone())
        })?;
        if exponent < 0u32 {
            if self.settings.modulus.is_some() {
                // The base may be residues already, whose inverse over the rationals means nothing.
                return Err(self.fault(span, "an inverse is taken before the residues"));
            }
            let entries = self.stored(base, span.clone())?;
            let unavailable = || self.fault(span.clone(), "the exponent cannot be negative here");
            let inverse =
                self.settings.inverse.ok_or_else(unavailable)?(entries, &self.settings.context);
            base = Description::Entries(inverse.map_err(|error| error.within(self.text, span))?);
        }
        self.apply(Operation::Power(count), vec![base], start)
    }

    /// MATLAB's `'` conjugates too, so it is taken only where that changes nothing.
    fn transposable(&mut self, base: Description, mark: &str, start: usize) -> Result<Description> {
        if mark != "'" {
            return Ok(base);
        }
        let entries = self.stored(base, start..self.at)?;
        if !entries.is_rational() {
            let error = self.fault(self.at - 1..self.at, "`'` also conjugates the entries");
            return Err(error.help("write `.'` or transpose() for the plain transpose"));
        }
        Ok(Description::Entries(entries))
    }

    /// A call, a literal or a matrix in brackets; `None` if a scalar comes next.
    fn matrix_atom(&mut self) -> Result<Option<Description>> {
        let start = self.at;
        if let Some((call, name, inside)) = self.matrix_call() {
            self.at = inside;
            let in_band = self.in_band;
            let description = self.nested(Spacing::Ignored, |parser| call(parser, name));
            self.in_band = in_band;
            return description.map(Some);
        }
        if self.starts_literal() {
            return Ok(Some(Description::Entries(
                self.literal(Wanted::Matrix)?.complete(self.text)?,
            )));
        }
        let holds_matrix = self.accept("(") && (self.skip_blank(), self.holds_matrix()).1;
        self.at = start;
        if !holds_matrix {
            return Ok(None);
        }
        self.expect("(")?;
        self.matrix_argument(")").map(Some)
    }

    /// A matrix expression, and the comma or bracket after it.
    pub(super) fn matrix_argument(&mut self, close: &str) -> Result<Description> {
        let description = self.matrix_expression()?;
        self.expect(close).map(|()| description)
    }

    fn scalar_operand(&mut self, formula: Formula, start: usize) -> Result<Operand> {
        match self.fold(formula, start)? {
            Formula::Constant(value) => Ok(Operand::Scalar(value)),
            _ => Err(self.fault(start..self.at, "a factor of a matrix cannot vary with an index")),
        }
    }

    fn identity(&mut self) -> Result<Description> {
        self.skip_blank();
        let order = self.count("the order of eye", 0)?;
        self.expect(")")?;
        Ok(Description::Band(Pattern::new(vec![Diagonal::Constant(Scalar::ONE)], None)?, order))
    }

    fn transposed(&mut self, name: Span) -> Result<Description> {
        let operand = self.matrix_argument(")")?;
        self.applied(Operation::Transpose, vec![operand], name.start)
    }

    fn kronecker(&mut self, name: Span) -> Result<Description> {
        let mut product = self.matrix_argument(",")?;
        loop {
            let factor = self.matrix_expression()?;
            let is_last = !self.accept(",");
            self.expect(if is_last { ")" } else { "" })?;
            product = self.applied(Operation::Kronecker, vec![product, factor], name.start)?;
            if is_last {
                return Ok(product);
            }
        }
    }

    fn apply(
        &self,
        operation: Operation,
        operands: Vec<Description>,
        start: usize,
    ) -> Result<Operand> {
        self.applied(operation, operands, start).map(Operand::Matrix)
    }
}
