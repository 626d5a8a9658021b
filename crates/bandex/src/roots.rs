//! Eigenvalues as roots of the characteristic polynomial: exact, or of a matrix with no symmetry.

use bandex_core::Sparse;
pub use bandex_oracle::roots::Algebraic;
use bandex_oracle::roots::{Block, Spectrum, block_polynomials, exact_roots};

use crate::operation::Operation;
use crate::{EigenOptions, InputError, Matrix, Result, Rounded, Scalar, Selection};

impl Matrix {
    /// The eigenvalues with their multiplicities, exactly: as rationals and square roots where they
    /// are such, and otherwise as numbered roots of irreducible polynomials.
    ///
    /// Numbers come by rising real part and then imaginary part, where parts that agree to 64
    /// digits may count as equal. Values with symbols have no order, and cannot be selected.
    ///
    /// # Errors
    /// [`Error::Input`](crate::Error::Input) if the matrix is not square or has a modulus, or the
    /// selection does not fit. [`Error::Limit`](crate::Error::Limit) if the work would be past a
    /// limit, or a factor of degree 3 or more has symbols that no shift and scaling removes.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Matrix, Selection};
    ///
    /// let values = Matrix::parse("[0 1; 1 1]")?.exact_eigenvalues(&Selection::All)?;
    /// assert_eq!(values[1].to_string(), "1/2 + sqrt(5)/2");
    /// let values = Matrix::parse("[0 1 0; 0 0 1; 1 1 0]")?.exact_eigenvalues(&Selection::All)?;
    /// assert_eq!(values[2].to_string(), "CRootOf(x^3 - x - 1, 0)");
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn exact_eigenvalues(&self, selection: &Selection) -> Result<Vec<Algebraic>> {
        self.method.require(Operation::Eigenvalues)?;
        if let Some(prime) = self.modulus() {
            let error = InputError::new(format!("eigenvalues are not found modulo {prime}"));
            return Err(error.help("leave out the modulus").into());
        }
        let entries = self.square()?;
        if let Some(name) = self.symbols().first().filter(|_| *selection != Selection::All) {
            let message = format!("eigenvalues with the symbol {name} have no order to select by");
            return Err(InputError::new(message).help(format!("give {name} a value")).into());
        }
        self.select_roots(entries, selection, |polynomials, interval| {
            exact_roots(polynomials, interval, &self.context)
        })
    }

    /// The rounded eigenvalues of any square matrix without symbols.
    pub(crate) fn eigenvalues_as_roots(
        &self,
        entries: &Sparse<Scalar>,
        options: &EigenOptions,
    ) -> Result<Vec<Rounded>> {
        let (context, rounding) = (&self.context, options.rounding);
        let bytes = entries.rows() as f64 * rounding.bits() as f64 / 4.0;
        context.limits.check_result_bytes("the answer", bytes)?;
        self.select_roots(entries, &options.selection, |polynomials, interval| {
            let all = Spectrum::of(polynomials, context)?;
            let kept = if let Some(ends) = interval { all.within(ends, context)? } else { all };
            kept.rounded(rounding, context)
        })
    }

    /// `roots` gets the polynomials of the blocks, and gives the values in the interval, in order.
    fn select_roots<T>(
        &self,
        entries: &Sparse<Scalar>,
        selection: &Selection,
        roots: impl FnOnce(Vec<Block>, Option<[Option<&Scalar>; 2]>) -> Result<Vec<T>>,
    ) -> Result<Vec<T>> {
        let indices = selection.indices(entries.rows() as u64, |_| Ok(0))?;
        let charpoly = |block: Sparse<Scalar>| {
            let is_whole = block.rows() == entries.rows();
            let block = self.with_entries(block);
            if is_whole { block } else { block.quiet() }.charpoly()
        };
        let polynomials = block_polynomials(entries, &charpoly, &self.context)?;
        if let Selection::Interval(low, high) = selection {
            return roots(polynomials, Some([low.as_ref(), high.as_ref()]));
        }
        Ok(roots(polynomials, None)?.drain(indices.start as usize..indices.end as usize).collect())
    }
}
