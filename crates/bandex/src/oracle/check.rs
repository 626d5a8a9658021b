//! Judging the floats of another program.

use super::report::Judged;
use super::{Candidate, Report};
use crate::inverse::as_no_inverse;
use crate::{Error, Matrix, Result};

impl Matrix {
    /// Judges a computed solution of `A X = right`, which has a column for each of `right`.
    ///
    /// For a fixed band, time and memory are linear in the order.
    ///
    /// # Errors
    /// [`Error::Singular`] if there is no one solution to compare with. An input error if the
    /// shapes do not fit, or there is a symbol or a modulus.
    ///
    /// # Examples
    /// ```
    /// use bandex::Matrix;
    ///
    /// let a = Matrix::from_rows([[2, 1], [1, 2]])?;
    /// let b = Matrix::from_rows([[3], [3]])?;
    /// let computed = [1.0, 1.0 + 2.0 * f64::EPSILON];
    /// let report = a.check_solution(&b, &computed.as_slice().into())?;
    /// assert_eq!((report.max_ulps(), report.worst_place()), (2.0, Some((1, 0))));
    /// assert_eq!(report.correctly_rounded(), 1);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn check_solution(&self, right: &Matrix, computed: &Candidate) -> Result<Report> {
        self.with_oracle(|oracle| {
            let (columns, real) = self.numeric_columns(right)?;
            require_shape(computed, "solution", (oracle.matrix.rows(), right.shape().1 as usize))?;
            let findings = oracle.check_solution(real, |index| columns.get(index), computed)?;
            Ok(Report::new(Judged::Solution, computed, findings))
        })
    }

    /// Judges a computed determinant.
    ///
    /// # Errors
    /// If the matrix is not square, `computed` is not one value, or there is a symbol or a modulus.
    ///
    /// # Examples
    /// ```
    /// let a = bandex::Matrix::from_rows([[14, 2], [10, 0]])?;
    /// assert_eq!(a.check_det(&(-19.999999999999996).into())?.max_ulps(), 1.0);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn check_det(&self, computed: &Candidate) -> Result<Report> {
        require_shape(computed, "determinant", (1, 1))?;
        let findings = self.with_oracle(|oracle| oracle.check_determinant(computed))?;
        Ok(Report::new(Judged::Determinant, computed, findings))
    }

    /// Judges a computed inverse, as the solution of `A X = I`.
    ///
    /// # Errors
    /// As for [`check_solution`](Self::check_solution).
    ///
    /// # Examples
    /// A slice is one column, until [`Candidate::with_columns`] cuts it into rows.
    /// ```
    /// use bandex::{Matrix, oracle::Candidate};
    ///
    /// let computed = Candidate::from([1.0, -2.0, 0.0, 1.0].as_slice()).with_columns(2)?;
    /// let report = Matrix::from_rows([[1, 2], [0, 1]])?.check_inverse(&computed)?;
    /// assert_eq!(report.correctly_rounded(), 4);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn check_inverse(&self, computed: &Candidate) -> Result<Report> {
        let findings = self.with_oracle(|oracle| {
            let order = oracle.matrix.rows();
            require_shape(computed, "inverse", (order, order))?;
            oracle.check_inverse(computed)
        });
        Ok(Report::new(Judged::Inverse, computed, findings.map_err(as_no_inverse)?))
    }
}

fn require_shape(computed: &Candidate, subject: &str, wanted: (usize, usize)) -> Result<()> {
    let ((rows, columns), (wanted_rows, wanted_columns)) = (computed.shape(), wanted);
    if computed.shape() == wanted || rows == 0 && wanted_rows == 0 {
        return Ok(());
    }
    Err(Error::input(format!(
        "the computed {subject} is {rows} x {columns}, but the exact one is {wanted_rows} x {wanted_columns}"
    )))
}
