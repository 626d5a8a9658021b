//! Sums, products and powers of matrices, and their operators.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use bandex_core::matrix::arithmetic::{MatrixArithmetic, Operation};
use bandex_core::matrix::band::{Diagonal, Pattern};
use bandex_core::{Scalars, Sparse};

use crate::matrix::Source;
use crate::{Error, Matrix, Result, Scalar};

/// Arithmetic is exact and touches only non-zeros, so a band stays a band. A long periodic band
/// stays a description, at any order. The result has the settings of `self`, and the modulus of
/// either operand.
///
/// The operators `+`, `-`, `*` and `/` panic where these methods return an error.
///
/// ```
/// use bandex::{Matrix, Scalar};
///
/// let t = Matrix::parse("tridiag(-1, 2, -1, n=3)")?;
/// let identity = Matrix::identity(3);
/// let grid = t.kron(&identity)? + identity.kron(&t)?;
/// assert_eq!(grid.det()?, 100_352.into());
/// assert_eq!(&t * &t - &t * Scalar::from(2), Matrix::parse("[1 -2 1; -2 2 -2; 1 -2 1]")?);
/// assert!(t.checked_mul(&grid).is_err());
/// # Ok::<(), bandex::Error>(())
/// ```
impl Matrix {
    /// The identity matrix. Its entries are stored only when they are needed.
    pub fn identity(order: u64) -> Self {
        let pattern = Pattern::new(vec![Diagonal::Constant(Scalar::ONE)], None);
        Self::new(Source::Band(pattern.expect("one diagonal is the main one"), order))
    }

    /// `self + other`.
    ///
    /// # Errors
    /// [`Error::Input`] if the shapes do not fit or the moduli differ. [`Error::Limit`] if the
    /// result would be too large.
    pub fn checked_add(&self, other: &Self) -> Result<Self> {
        self.apply(&Operation::Sum, Some(other))
    }

    /// `self - other`.
    ///
    /// # Errors
    /// As for [`checked_add`](Self::checked_add).
    pub fn checked_sub(&self, other: &Self) -> Result<Self> {
        self.apply(&Operation::Difference, Some(other))
    }

    /// The matrix product `self other`.
    ///
    /// # Errors
    /// As for [`checked_add`](Self::checked_add).
    pub fn checked_mul(&self, other: &Self) -> Result<Self> {
        self.apply(&Operation::Product, Some(other))
    }

    /// The Kronecker product: each entry of `self` times the whole of `other`.
    ///
    /// # Errors
    /// If the moduli differ, or the result would be too large.
    pub fn kron(&self, other: &Self) -> Result<Self> {
        self.apply(&Operation::Kronecker, Some(other))
    }

    /// Each entry times `factor`.
    ///
    /// # Errors
    /// If the factor has no residue, or the result would be too large.
    pub fn scale(&self, factor: impl Into<Scalar>) -> Result<Self> {
        self.apply(&Operation::Multiple(factor.into()), None)
    }

    /// A power. A negative exponent gives that of the inverse.
    ///
    /// # Errors
    /// If the matrix is not square, an inverse does not exist, or the result would be too large.
    pub fn pow(&self, exponent: i64) -> Result<Self> {
        let power = Operation::Power(exponent.unsigned_abs());
        if exponent >= 0 {
            return self.apply(&power, None);
        }
        self.with_entries(Sparse::from_rows(&self.field, self.inverse()?)?).apply(&power, None)
    }

    /// Rows and columns exchanged.
    ///
    /// # Errors
    /// If the entries cannot be stored.
    pub fn transpose(&self) -> Result<Self> {
        self.apply(&Operation::Transpose, None)
    }

    /// The transpose, with each entry conjugated.
    ///
    /// # Errors
    /// If an entry has a symbol, whose conjugate is not known, or the entries cannot be stored.
    pub fn conjugate_transpose(&self) -> Result<Self> {
        let transpose = self.transpose()?;
        let conjugate = |value: &Scalar| {
            self.context.checkpoint()?;
            bandex_formats::conjugate(value)
        };
        Ok(self.with_source(match &*transpose.source {
            Source::Entries(entries) => {
                Source::Entries(entries.map_into(&Scalars::EXACT, conjugate)?.into())
            }
            Source::Band(pattern, order) => Source::Band(pattern.map_constants(conjugate)?, *order),
        }))
    }

    /// The entries at these rows and columns, counted from 0, in any order and with repeats.
    ///
    /// ```
    /// let a = bandex::Matrix::parse("[1 2 3; 4 5 6]")?;
    /// assert_eq!(a.submatrix(0..2, [2, 0])?.to_string(), "[[3, 1], [6, 4]]");
    /// # Ok::<(), bandex::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an index is outside the matrix, or the entries cannot be stored.
    pub fn submatrix(
        &self,
        rows: impl IntoIterator<Item = usize>,
        columns: impl IntoIterator<Item = usize>,
    ) -> Result<Self> {
        let (entries, (height, width)) = (self.sparse()?, self.shape());
        let inside = |line: &str, index: usize, count: u64| match index as u64 >= count {
            true => Err(Error::input(format!(
                "the {line} {index}, counted from 0, is outside a {height} x {width} matrix"
            ))),
            false => Ok(index),
        };
        let rows =
            rows.into_iter().map(|i| inside("row", i, height)).collect::<Result<Vec<_>>>()?;
        let columns = columns.into_iter().map(|j| inside("column", j, width));
        let columns = columns.collect::<Result<Vec<_>>>()?;
        Ok(self.with_entries(self.arithmetic().submatrix(entries, &rows, &columns)?))
    }

    fn arithmetic(&self) -> MatrixArithmetic<'_> {
        MatrixArithmetic { field: &self.field, context: &self.context }
    }

    fn apply(&self, operation: &Operation, other: Option<&Self>) -> Result<Self> {
        match (self.modulus(), other.map(|other| (other, other.modulus()))) {
            (Some(own), Some((_, Some(theirs)))) if own != theirs => {
                let message = format!("one matrix is modulo {own}, and the other modulo {theirs}");
                return Err(Error::input(message));
            }
            (Some(own), Some((other, None))) => {
                return self.apply(operation, Some(&other.with_modulus(own.clone())));
            }
            (None, Some((_, Some(theirs)))) => {
                return self.with_modulus(theirs.clone()).apply(operation, other);
            }
            _ => {}
        }
        let operands: Vec<&Self> = [self].into_iter().chain(other).collect();
        operation.check_shapes(&operands.iter().map(|a| a.shape()).collect::<Vec<_>>())?;
        let (operation, order) = (operation.embedded(&self.field)?, self.shape().0);
        let patterns = operands.iter().map(|operand| match &*operand.source {
            Source::Band(pattern, _) => Some(pattern),
            Source::Entries(_) => None,
        });
        if let Some(patterns) = patterns.collect::<Option<Vec<_>>>()
            && let Some(pattern) = self.arithmetic().described(&operation, &patterns, order)?
        {
            return Ok(self.with_source(Source::Band(pattern, order)));
        }
        let entries = operands.iter().map(|a| a.sparse()).collect::<Result<Vec<_>>>()?;
        Ok(self.with_entries(self.arithmetic().stored(&operation, &entries)?))
    }
}

#[track_caller]
fn or_panic<T>(result: Result<T>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

/// An operator for each way of owning or borrowing its operands.
macro_rules! operator {
    ($trait:ident, $method:ident, $left:ty, $right:ty, $checked:expr) => {
        operator!(@one $trait, $method, $left, $right, $checked);
        operator!(@one $trait, $method, &$left, $right, $checked);
        operator!(@one $trait, $method, $left, &$right, $checked);
        operator!(@one $trait, $method, &$left, &$right, $checked);
    };
    (@one $trait:ident, $method:ident, $left:ty, $right:ty, $checked:expr) => {
        impl $trait<$right> for $left {
            type Output = Matrix;

            #[track_caller]
            fn $method(self, other: $right) -> Matrix {
                or_panic($checked(&self, &other))
            }
        }
    };
}

operator!(Add, add, Matrix, Matrix, Matrix::checked_add);
operator!(Sub, sub, Matrix, Matrix, Matrix::checked_sub);
operator!(Mul, mul, Matrix, Matrix, Matrix::checked_mul);
operator!(Mul, mul, Matrix, Scalar, multiple);
operator!(Div, div, Matrix, Scalar, quotient);

fn multiple(matrix: &Matrix, factor: &Scalar) -> Result<Matrix> {
    matrix.scale(factor)
}

fn quotient(matrix: &Matrix, divisor: &Scalar) -> Result<Matrix> {
    matrix.scale(Scalar::ONE.divide(divisor)?)
}

impl Neg for &Matrix {
    type Output = Matrix;

    #[track_caller]
    fn neg(self) -> Matrix {
        or_panic(self.scale(-1))
    }
}

impl Neg for Matrix {
    type Output = Matrix;

    #[track_caller]
    fn neg(self) -> Matrix {
        -&self
    }
}

/// Whether the moduli, the shapes and the entries are equal, however the matrices were given.
///
/// # Panics
/// If the descriptions do not settle it and the entries cannot be stored.
/// [`Matrix::has_entries_of`] returns that as an error.
impl PartialEq for Matrix {
    #[track_caller]
    fn eq(&self, other: &Self) -> bool {
        self.modulus() == other.modulus() && or_panic(self.has_entries_of(other))
    }
}

/// The text of [`Matrix::to_text`], or the shape alone if that is past the limits.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_text() {
            Ok(text) => f.write_str(&text)?,
            Err(_) => write!(f, "a matrix of {} x {}", self.shape().0, self.shape().1)?,
        }
        self.modulus().map_or(Ok(()), |modulus| write!(f, " modulo {modulus}"))
    }
}
