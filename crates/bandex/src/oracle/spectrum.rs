//! Judging the eigenvalues, eigenvectors and singular values of another program.

use std::ops::Range;

use bandex_oracle::check::SpectrumCheck;
use bandex_oracle::require_numbers;

use super::{Candidate, SpectrumReport};
use crate::{EigenOptions, Error, Matrix, Result, Selection};

impl Matrix {
    /// Judges computed eigenvalues, in any order: all of them, or those at `indices` in the order
    /// of [`eigenvalues`](Self::eigenvalues).
    ///
    /// # Errors
    /// As for [`eigenvalues`](Self::eigenvalues), and an input error if their number does not fit.
    ///
    /// # Examples
    /// ```
    /// let a = bandex::Matrix::from_rows([[2, -1], [-1, 2]])?;
    /// let report = a.check_eigenvalues(&[1.0, 3.0000000000000004].as_slice().into(), None)?;
    /// assert_eq!((report.max_ulps(), report.worst_index()), (Some(1.0), Some(1)));
    /// assert!(report.is_stable());
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn check_eigenvalues(
        &self,
        values: &Candidate,
        indices: Option<Range<u64>>,
    ) -> Result<SpectrumReport> {
        self.check_spectrum(false, Some(values), None, indices)
    }

    /// Judges computed eigenvectors, one to a column, by their residuals and, for a Hermitian
    /// matrix, their orthogonality. Any sign passes, and so does any basis of a cluster.
    ///
    /// With `values`, those are judged too, and column k goes with value k. Without, the columns
    /// must be in the order of the exact eigenvalues.
    ///
    /// # Errors
    /// As for [`check_eigenvalues`](Self::check_eigenvalues).
    pub fn check_eigenvectors(
        &self,
        vectors: &Candidate,
        values: Option<&Candidate>,
        indices: Option<Range<u64>>,
    ) -> Result<SpectrumReport> {
        self.check_spectrum(false, values, Some(vectors), indices)
    }

    /// Judges computed singular values, as [`check_eigenvalues`](Self::check_eigenvalues) does.
    ///
    /// # Errors
    /// As for that.
    pub fn check_singular_values(
        &self,
        values: &Candidate,
        indices: Option<Range<u64>>,
    ) -> Result<SpectrumReport> {
        self.check_spectrum(true, Some(values), None, indices)
    }

    fn check_spectrum(
        &self,
        is_singular: bool,
        values: Option<&Candidate>,
        vectors: Option<&Candidate>,
        indices: Option<Range<u64>>,
    ) -> Result<SpectrumReport> {
        self.require_no_modulus()?;
        let matrix = if is_singular { self.sparse()? } else { self.square()? };
        require_numbers(matrix.values())?;
        let selection = indices.map_or(Selection::All, Selection::Indices);
        let indices = selection.indices(matrix.rows().min(matrix.columns()) as u64, |_| Ok(0))?;
        require_fit(values, vectors, (matrix.rows(), (indices.end - indices.start) as usize))?;
        let options = EigenOptions::default().with_selection(selection);
        let exact = |rounding| match is_singular {
            true => self.singular_values(&options.clone().with_rounding(rounding)),
            false => self.eigenvalues(&options.clone().with_rounding(rounding)),
        };
        let least_singular_value = |entries, rounding| {
            let (shifted, order) = (self.with_entries(entries).quiet(), self.shape().0);
            let last = options.clone().with_selection(Selection::Indices(order - 1..order));
            Ok(shifted.singular_values(&last.with_rounding(rounding))?.remove(0))
        };
        let check = SpectrumCheck {
            matrix,
            is_singular,
            first: indices.start as usize,
            exact: &exact,
            least_singular_value: &least_singular_value,
            context: &self.context,
        };
        check.judge(values, vectors).map(SpectrumReport::new)
    }
}

fn require_fit(
    values: Option<&Candidate>,
    vectors: Option<&Candidate>,
    (order, count): (usize, usize),
) -> Result<()> {
    let fits = |floats: &&Candidate, shape: (usize, usize)| {
        floats.shape() == shape || floats.values().is_empty() && count == 0
    };
    let message = if let Some(values) = values.filter(|values| !fits(values, (count, 1))) {
        match values.shape() {
            (found, 1) => format!("there are {found} computed values, but {count} exact ones"),
            (rows, columns) => {
                format!("the computed values are {rows} x {columns}, not one column")
            }
        }
    } else if let Some(vectors) = vectors.filter(|vectors| !fits(vectors, (order, count))) {
        let (rows, columns) = vectors.shape();
        format!(
            "the computed vectors are {rows} x {columns}, but the exact ones are {order} x {count}"
        )
    } else if let Some((values, vectors)) = values.zip(vectors)
        && values.float_type() != vectors.float_type()
    {
        let (first, second) = (values.float_type(), vectors.float_type());
        format!("the computed values are of {first}, but the vectors are of {second}")
    } else {
        return Ok(());
    };
    Err(Error::input(message))
}
