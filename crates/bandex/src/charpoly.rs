//! The characteristic polynomial.

use bandex_elimination::charpoly;

use crate::classify::Class;
use crate::operation::Operation;
use crate::{Matrix, Result, Scalar};

impl Matrix {
    /// The n + 1 coefficients of det(x I - A), the constant term first.
    ///
    /// # Errors
    /// [`Error::Input`](crate::Error::Input) if the matrix is not square;
    /// [`Error::Limit`](crate::Error::Limit) if the answer is too large to hold.
    ///
    /// # Examples
    /// ```
    /// let a = bandex::Matrix::from_rows([[1, 2], [3, 4]])?;
    /// assert_eq!(a.charpoly()?, [-2, -5, 1].map(bandex::Scalar::from));
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn charpoly(&self) -> Result<Vec<Scalar>> {
        let Self { field, context, .. } = self;
        let strategy = self.strategy(Operation::Charpoly)?;
        let bytes = self.shape().0 as f64 * size_of::<Scalar>() as f64;
        context.limits.check_result_bytes("the polynomial", bytes)?;
        self.require_square()?;
        match self.classify_as_given()? {
            Class::Small(entries) | Class::Rational(entries) | Class::Residues(entries) => {
                charpoly::of_numbers(field, entries, strategy, context)
            }
            Class::Symbolic(entries) => charpoly::of_expressions(entries, None, strategy, context),
            Class::SymbolicResidues(entries) => {
                let modulus = self.early_modulus(entries);
                let coefficients = charpoly::of_expressions(entries, modulus, strategy, context)?;
                coefficients.iter().map(|coefficient| field.embed(coefficient)).collect()
            }
        }
    }
}
