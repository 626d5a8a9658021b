//! Determinants and permanents: the choice of method.

use bandex_core::Ring;
use bandex_core::structure::{Structure, block_of};
use bandex_recurrences::transfer;

use crate::{Matrix, Quantity, Result, Scalar};

impl Matrix {
    /// The determinant.
    ///
    /// # Errors
    /// If the matrix is not square.
    pub fn det(&self) -> Result<Scalar> {
        self.value(Quantity::Determinant)
    }

    /// The permanent.
    ///
    /// # Errors
    /// If the matrix is not square.
    pub fn per(&self) -> Result<Scalar> {
        self.value(Quantity::Permanent)
    }

    pub(crate) fn value(&self, quantity: Quantity) -> Result<Scalar> {
        let entries = self.square()?;
        let structure = Structure::of(entries);
        if !structure.has_square_blocks() {
            return Ok(Scalar::ZERO);
        }
        let arranged = structure.arrange(entries);
        let values = structure.blocks().iter().map(|block| {
            transfer::sweep(&self.field, &block_of(&arranged, block), quantity, &self.context)
        });
        let value = self.field.product(&values.collect::<Result<Vec<_>>>()?);
        let negated = quantity == Quantity::Determinant && structure.negates_determinant();
        Ok(if negated { self.field.neg(&value) } else { value })
    }
}
