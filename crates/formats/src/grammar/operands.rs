//! Carries out one operation of a matrix expression, on descriptions where it can.

use bandex_core::matrix::arithmetic::{MatrixArithmetic, Operation};
use bandex_core::matrix::band::Description;
use bandex_core::{Error, Result, Scalar, Scalars, Sparse};

use super::Parser;
use crate::fault::{Advice, Span};

impl Parser<'_> {
    /// The result of an operation that was written from `start` to here.
    pub(super) fn applied(
        &self,
        operation: Operation,
        operands: Vec<Description>,
        start: usize,
    ) -> Result<Description> {
        let result = || {
            let shapes = operands.iter().map(shape).collect::<Result<Vec<_>>>()?;
            operation.check_shapes(&shapes)?;
            let field = self.settings.modulus.clone().map_or(Scalars::EXACT, Scalars::modulo);
            let arithmetic = MatrixArithmetic { field: &field, context: &self.settings.context };
            let operation = operation.embedded(&field)?;
            let patterns = operands.iter().map(|operand| match operand {
                Description::Band(pattern, _) => Some(pattern),
                _ => None,
            });
            if let Some(patterns) = patterns.collect::<Option<Vec<_>>>()
                && let Some(pattern) = arithmetic.described(&operation, &patterns, shapes[0].0)?
            {
                return Ok(Description::Band(pattern, shapes[0].0));
            }
            let embedded = |operand| match self.stored(operand, start..self.at)? {
                entries if field.modulus().is_none() => Ok(entries),
                entries => entries.map_into(&field, |value| field.embed(value)),
            };
            let entries = operands.into_iter().map(embedded).collect::<Result<Vec<_>>>()?;
            arithmetic
                .stored(&operation, &entries.iter().collect::<Vec<_>>())
                .map(Description::Entries)
        };
        result().map_err(|error| error.within(self.text, start..self.at))
    }

    /// The entries of an operand that was written at `span`.
    pub(super) fn stored(&self, operand: Description, span: Span) -> Result<Sparse<Scalar>> {
        let entries = match operand {
            Description::Entries(entries) => Ok(entries),
            Description::Band(pattern, order) => pattern.materialize(order, &self.settings.context),
            Description::Family(..) => Err(needs_order()),
        };
        entries.map_err(|error| error.within(self.text, span))
    }
}

fn shape(operand: &Description) -> Result<(u64, u64)> {
    match operand {
        Description::Entries(entries) => Ok((entries.rows() as u64, entries.columns() as u64)),
        Description::Band(_, order) => Ok((*order, *order)),
        Description::Family(..) => Err(needs_order()),
    }
}

fn needs_order() -> Error {
    Error::input("a band with no order is a family, and can be no operand or block")
        .help("give the order, as in tridiag(1, 2, 1, n=10)")
}
