//! The Smith normal form.

use bandex_core::Algorithm;
use bandex_elimination::smith;

use crate::operation::Operation;
use crate::{Error, Matrix, Result, Scalar};

impl Matrix {
    /// The diagonal of the Smith normal form of an integer matrix of any shape. Each of these
    /// invariant factors divides the next, and zeros come last.
    ///
    /// # Errors
    /// If an entry is not an integer, there is a modulus, or the work would be past a limit.
    ///
    /// # Examples
    /// ```
    /// let factors = bandex::Matrix::from_rows([[2, 0], [0, 3]])?.smith()?;
    /// assert_eq!(factors, [1.into(), 6.into()]);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn smith(&self) -> Result<Vec<Scalar>> {
        self.method.require(Operation::Smith)?;
        if let Some(prime) = self.modulus() {
            let message = format!("the Smith form is of integers, not of residues modulo {prime}");
            return Err(Error::input(message));
        }
        let entries = self.sparse()?;
        if let Some((i, j, value)) = entries.entries().find(|entry| !entry.2.is_integer()) {
            let (i, j, value) = (i + 1, j + 1, value.abridged());
            let message = format!("the Smith form needs integers, and entry ({i}, {j}) is {value}");
            return Err(Error::input(message));
        }
        if let Some(bordered) = self.bordered()? {
            return Ok(bordered.band.smith()?.split_off(bordered.border.added()));
        }
        self.context.report(Algorithm::Smith);
        let quiet = self.quiet();
        let determinant = if entries.order().is_ok() { quiet.det()? } else { Scalar::ZERO };
        let minor = |rows: &[u32], columns: &[u32]| quiet.submatrix_at(rows, columns)?.det();
        smith::diagonal(entries, determinant, minor, || quiet.independent_lines(), &self.context)
    }
}
