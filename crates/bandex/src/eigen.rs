//! Eigenvalues, eigenvectors, singular values and inertia.

use bandex_core::Sparse;
use bandex_oracle::eigen::{self, Locus, Spectrum, Toeplitz};

use crate::matrix::Source;
use crate::operation::Operation;
use crate::oracle::Engine;
use crate::{Error, Matrix, Remedy, Result, Rounded, Rounding, Scalar};
pub use bandex_oracle::eigen::Selection;

/// Which eigenvalues or singular values are wanted, and how they are rounded. The default is all of
/// them, to `f64`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EigenOptions {
    /// Which values.
    pub selection: Selection,
    /// What each value, and each component of a vector, is rounded to.
    pub rounding: Rounding,
}

impl Default for EigenOptions {
    fn default() -> Self {
        Self { selection: Selection::All, rounding: Rounding::F64 }
    }
}

impl EigenOptions {
    /// The same options, for other values.
    #[must_use]
    pub fn with_selection(self, selection: Selection) -> Self {
        Self { selection, ..self }
    }

    /// The same options, with another rounding.
    #[must_use]
    pub fn with_rounding(self, rounding: Rounding) -> Self {
        Self { rounding, ..self }
    }
}

/// Eigenvalues, rising, and a vector for each.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Eigenpairs {
    /// The eigenvalues.
    pub values: Vec<Rounded>,
    /// The unit vector of each value whose first non-zero component is positive.
    pub vectors: Vec<Vec<Rounded>>,
}

/// How many eigenvalues of a Hermitian matrix have each sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inertia {
    /// Those below zero.
    pub negative: u64,
    /// Those that are exactly zero.
    pub zero: u64,
    /// Those above zero.
    pub positive: u64,
}

impl Matrix {
    /// The eigenvalues with their multiplicities, each correctly rounded, by rising real part and
    /// then imaginary part.
    ///
    /// For a Hermitian band, and a tridiagonal matrix whose opposite entries have products of one
    /// sign, each value takes time linear in the order. Any other matrix gets the certified roots of
    /// its characteristic polynomial, which is practical up to orders of some hundreds.
    ///
    /// # Errors
    /// [`Error::Input`](crate::Error::Input) if the matrix is not square or has a symbol, or the selection does not fit;
    /// [`Error::Limit`](crate::Error::Limit) if the work would be past a limit.
    ///
    /// # Examples
    /// ```
    /// use bandex::{EigenOptions, Matrix, Selection};
    ///
    /// let a = Matrix::parse("tridiag(-1, 2, -1, n=10^12)")?;
    /// let seventh = a.eigenvalues(&EigenOptions::default().with_selection(Selection::Indices(6..7)))?;
    /// assert_eq!(seventh[0].to_f64(), Some(4.836106156524113e-22));
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn eigenvalues(&self, options: &EigenOptions) -> Result<Vec<Rounded>> {
        let (selection, rounding) = (&options.selection, options.rounding);
        self.require_spectrum(rounding)?;
        self.require_square()?;
        if let Some((band, line)) = self.closed_form().filter(|_| selection.is_rational()) {
            return line.eigenvalues(selection, rounding, || band.eigenvalues(selection, rounding));
        }
        let (entries, engine) = (self.numbers("rounded eigenvalues need")?, Engine::of(self));
        match Spectrum::of(entries, &engine, &self.context) {
            Some((spectrum, line)) => {
                line.eigenvalues(selection, rounding, || spectrum.eigenvalues(selection, rounding))
            }
            None => self.eigenvalues_as_roots(entries, options),
        }
    }

    /// The eigenvalues and unit eigenvectors of a Hermitian matrix, each component correctly rounded.
    ///
    /// A matrix that falls into independent blocks has vectors that lie in one block each.
    /// Eigenvalues of different blocks that agree to about 40 digits beyond those asked for count
    /// as equal, and come in the order of their blocks.
    ///
    /// # Errors
    /// [`Error::RepeatedEigenvalue`](crate::Error::RepeatedEigenvalue) if a selected eigenvalue is repeated within one block;
    /// [`Error::Input`](crate::Error::Input) if the matrix is not Hermitian; and as for [`eigenvalues`](Self::eigenvalues).
    ///
    /// # Examples
    /// ```
    /// let pairs = bandex::Matrix::from_rows([[9, 12], [12, 16]])?.eigenvectors(&Default::default())?;
    /// assert_eq!(format!("{:?}", pairs.values), "[0.0, 25.0]");
    /// assert_eq!(format!("{:?}", pairs.vectors), "[[0.8, -0.6], [0.6, 0.8]]");
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn eigenvectors(&self, options: &EigenOptions) -> Result<Eigenpairs> {
        self.require_spectrum(options.rounding)?;
        self.require_square()?;
        let engine = Engine::of(self);
        let need = "eigenvectors need";
        let spectrum = Spectrum::of_hermitian(self.numbers(need)?, need, &engine, &self.context)?;
        let (values, vectors) = spectrum.eigenvectors(&options.selection, options.rounding)?;
        Ok(Eigenpairs { values, vectors })
    }

    /// The singular values of a matrix of any shape, each correctly rounded, falling.
    ///
    /// # Errors
    /// As for [`eigenvalues`](Self::eigenvalues).
    ///
    /// # Examples
    /// ```
    /// let a = bandex::Matrix::from_rows([[3, 0, 4], [0, -7, 0]])?;
    /// let values = a.singular_values(&Default::default())?;
    /// assert_eq!([values[0].to_f64(), values[1].to_f64()], [Some(7.0), Some(5.0)]);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn singular_values(&self, options: &EigenOptions) -> Result<Vec<Rounded>> {
        let EigenOptions { selection, rounding } = options;
        self.require_spectrum(*rounding)?;
        eigen::singular_values(
            self.numbers("singular values need")?,
            selection,
            *rounding,
            &Engine::of(self),
            &self.context,
        )
    }

    /// The exact inertia of `A - shift I`, for a Hermitian matrix A and a real shift.
    ///
    /// # Errors
    /// [`Error::Input`](crate::Error::Input) if the matrix is not Hermitian or has a symbol, or the shift is not real.
    ///
    /// # Examples
    /// ```
    /// let inertia = bandex::Matrix::parse("tridiag(-1, 2, -1, n=9)")?.inertia(2)?;
    /// assert_eq!((inertia.negative, inertia.zero, inertia.positive), (4, 1, 4));
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn inertia(&self, shift: impl Into<Scalar>) -> Result<Inertia> {
        let shift = shift.into();
        self.require_spectrum(Rounding::F64)?;
        self.require_square()?;
        let zeros = match (self.closed_form(), &*self.source) {
            (Some((band, _)), Source::Band(pattern, _))
                if shift.is_rational() && Toeplitz::is_hermitian(pattern) =>
            {
                band.indices_at(&shift)?
            }
            _ => {
                let engine = Engine::of(self);
                let spectrum = Spectrum::of_hermitian(
                    self.numbers("the inertia needs")?,
                    "the inertia needs",
                    &engine,
                    &self.context,
                )?;
                let zeros = spectrum.indices_at(&shift)?;
                zeros.start as u64..zeros.end as u64
            }
        };
        let positive = self.shape().0 - zeros.end;
        Ok(Inertia { negative: zeros.start, zero: zeros.end - zeros.start, positive })
    }

    fn require_spectrum(&self, rounding: Rounding) -> Result<()> {
        self.method.require(Operation::Eigenvalues)?;
        self.require_no_modulus()?;
        rounding.validate()
    }

    /// The entries, unless one has a symbol. `need` starts the refusal.
    fn numbers(&self, need: &str) -> Result<&Sparse<Scalar>> {
        let entries = self.sparse()?;
        let Some(value) = entries.values().iter().find(|value| value.has_symbols()) else {
            return Ok(entries);
        };
        let message = format!("{need} numbers, but an entry has the symbol {}", value.symbols()[0]);
        Err(Error::input(message).with_remedy(Remedy::Substitute))
    }

    fn closed_form(&self) -> Option<(Toeplitz<'_>, Locus)> {
        match &*self.source {
            Source::Band(pattern, order) => Toeplitz::of(pattern, *order, &self.context),
            Source::Entries(_) => None,
        }
    }
}
