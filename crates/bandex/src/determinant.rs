//! Determinants and permanents.

use bandex_elimination::determinant::Request;
use bandex_elimination::small;
use bandex_families::huge;

use crate::classify::Class;
use crate::{Matrix, Quantity, Result, Scalar};

impl Matrix {
    /// The determinant. That of the 0 x 0 matrix is 1.
    ///
    /// On a narrow band the time is close to linear in the size of the answer.
    ///
    /// # Errors
    /// [`Error::Input`](crate::Error::Input) if the matrix is not square, or a named method does not fit it;
    /// [`Error::Limit`](crate::Error::Limit) if the answer is too large to hold.
    ///
    /// # Examples
    /// ```
    /// let a = bandex::Matrix::from_rows([[2, -1, 0], [-1, 2, -1], [0, -1, 2]])?;
    /// assert_eq!(a.det()?, 4.into());
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn det(&self) -> Result<Scalar> {
        self.value(Quantity::Determinant)
    }

    /// The permanent: the determinant's sum with every sign positive.
    ///
    /// The time is close to linear in the size of the answer, and exponential in the bandwidth.
    ///
    /// # Errors
    /// As for [`det`](Self::det), and [`Error::Limit`](crate::Error::Limit) if the band is wider than
    /// [`Limits::permanent_bandwidth`](crate::Limits::permanent_bandwidth).
    ///
    /// # Examples
    /// ```
    /// let a = bandex::Matrix::from_rows([[1, 2], [3, 4]])?;
    /// assert_eq!(a.per()?, 10.into());
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn per(&self) -> Result<Scalar> {
        self.value(Quantity::Permanent)
    }

    pub(crate) fn value(&self, quantity: Quantity) -> Result<Scalar> {
        if self.method.is_from_paper() {
            return Ok(self.traced_value(quantity, false)?.0);
        }
        let (strategy, context) = (self.strategy(quantity.into())?, &self.context);
        if let Some(value) = self.as_periodic(quantity, huge::value)? {
            return Ok(value);
        }
        self.require_square()?;
        let request = Request { quantity, strategy, context };
        match self.classify_with(|matrix| matrix.with_cheaper_value(quantity))? {
            Class::Rewritten((other, quantity)) => other.value(quantity),
            Class::Small(entries) => small::value(entries, quantity, context)
                .map_or_else(|| request.of_rationals(entries), Ok),
            Class::Rational(entries) => request.of_rationals(entries),
            Class::Residues(entries) => request.of_residues(&self.field, entries),
            Class::Symbolic(entries) => request.of_expressions(entries, None),
            Class::SymbolicResidues(entries) => {
                self.field.embed(&request.of_expressions(entries, self.early_modulus(entries))?)
            }
        }
    }
}
