//! Results and matrices as text and files.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use bandex_core::{Context, Sparse};
use bandex_formats::{Output as Body, band_text, entries_text};

use super::{Format, Value, WriteError};
use crate::matrix::Source;
use crate::{Error, Limits, Matrix, Monitor, Result, Rounded, Rounding};

/// A result, ready to be written in any [`Format`]. Its values are exact or rounded, and no
/// format ever rounds them again.
///
/// ```
/// use bandex::Matrix;
/// use bandex::io::{Format, Output};
///
/// let output = Output::vector(Matrix::parse("[2 1; 1 2]")?.solve([1, 0])?);
/// let mut json = Vec::new();
/// output.write(Format::Json, &mut json)?;
/// assert_eq!(json, b"{\"result\": [\"2/3\", \"-1/3\"]}\n");
/// assert!(output.write(Format::Npy, &mut Vec::new()).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Output {
    body: Body,
    keys: Vec<(String, Body)>,
    context: Context,
}

impl Output {
    fn new(body: Body) -> Self {
        Self { body, keys: Vec::new(), context: Context::default() }
    }

    /// One value.
    pub fn scalar(value: impl Into<Value>) -> Self {
        Self::new(Body::scalar(value.into()))
    }

    /// A column of values.
    pub fn vector(values: impl IntoIterator<Item: Into<Value>>) -> Self {
        Self::new(Body::vector(values.into_iter().map(Into::into).collect()))
    }

    /// A matrix, row by row. Rows that differ in length make a list of vectors.
    pub fn rows(rows: impl IntoIterator<Item: IntoIterator<Item: Into<Value>>>) -> Self {
        let rows = rows.into_iter().map(|row| row.into_iter().map(Into::into).collect());
        Self::new(Body::rows(rows.collect()))
    }

    /// The entries of a matrix, under its limits. Matrix Market leaves the zeros out.
    ///
    /// # Errors
    /// If the entries cannot be stored.
    pub fn matrix(matrix: &Matrix) -> Result<Self> {
        Ok(Self { context: matrix.context.clone(), ..Self::new(Body::sparse(matrix.sparse()?)) })
    }

    /// As [`matrix`](Self::matrix), with each entry correctly rounded.
    ///
    /// # Errors
    /// If the entries cannot be stored, hold a symbol, or are residues modulo a prime.
    pub fn matrix_rounded(matrix: &Matrix, rounding: Rounding) -> Result<Self> {
        if matrix.modulus().is_some() {
            return Err(Error::input("residues modulo a prime cannot be rounded"));
        }
        let body = Body::sparse_rounded(matrix.sparse()?, rounding, &matrix.context)?;
        Ok(Self { context: matrix.context.clone(), ..Self::new(body) })
    }

    /// A rounded factor from [`Matrix::factor`]. Its zeros are written as `rounding` writes them.
    ///
    /// # Errors
    /// If the number of digits is out of range.
    pub fn rounded_factor(entries: &Sparse<Rounded>, rounding: Rounding) -> Result<Self> {
        Body::rounded_entries(entries, rounding).map(Self::new)
    }

    /// The same result, in which each value with symbols is written as the product of
    /// [`Scalar::factor_list`](crate::Scalar::factor_list).
    ///
    /// # Errors
    /// If factoring is past a limit, or the monitor stops it.
    pub fn factored(mut self) -> Result<Self> {
        self.body.factor(&self.context).map(|()| self)
    }

    /// The same result, with other limits on factoring and writing it.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.context.limits = limits;
        self
    }

    /// Whether a rounded value in the result was too large for its type, and so is infinite.
    pub fn overflowed(&self) -> bool {
        self.body.overflowed()
    }

    /// Parts with names, such as the factors `L` and `U`. Only text, JSON and LaTeX hold them.
    #[doc(hidden)]
    pub fn record(parts: impl IntoIterator<Item = (impl Into<String>, Self)>) -> Self {
        let (names, parts): (Vec<String>, Vec<Self>) =
            parts.into_iter().map(|(name, part)| (name.into(), part)).unzip();
        Self::of_parts(parts, |bodies| Body::record(names.into_iter().zip(bodies).collect()))
    }

    /// Parts in order. Only text, JSON and LaTeX hold them.
    #[doc(hidden)]
    pub fn list(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::of_parts(parts.into_iter().collect(), Body::list)
    }

    /// The whole keeps the limits and the monitor of its first part.
    fn of_parts(parts: Vec<Self>, join: impl FnOnce(Vec<Body>) -> Body) -> Self {
        let context = parts.first().map(|part| part.context.clone()).unwrap_or_default();
        Self { context, ..Self::new(join(parts.into_iter().map(|part| part.body).collect())) }
    }

    /// Plain text. Every format escapes it as it needs.
    #[doc(hidden)]
    pub fn text(text: impl Into<String>) -> Self {
        Self::new(Body::plain(text.into()))
    }

    /// A count or an index, which is a number in JSON.
    #[doc(hidden)]
    pub fn integer(value: u64) -> Self {
        Self::new(Body::plain(value))
    }

    /// A measurement, which is a number in JSON. NaN and infinities are the strings `NaN` and `inf`.
    #[doc(hidden)]
    pub fn float(value: f64) -> Self {
        if value.is_finite() {
            Self::new(Body::plain(value))
        } else {
            Self::text(value.to_string())
        }
    }

    /// `true` or `false`.
    #[doc(hidden)]
    pub fn boolean(value: bool) -> Self {
        Self::new(Body::plain(value))
    }

    /// `null`.
    #[doc(hidden)]
    pub fn null() -> Self {
        Self::new(Body::plain(()))
    }

    /// A part that is JSON already.
    ///
    /// # Errors
    /// If the text is not JSON.
    #[doc(hidden)]
    pub fn json(text: &str) -> Result<Self> {
        Body::json(text).map(Self::new)
    }

    /// Adds a key beside `result` in JSON. The other formats leave it out.
    #[must_use]
    #[doc(hidden)]
    pub fn with_key(mut self, name: impl Into<String>, part: Self) -> Self {
        self.keys.push((name.into(), part.body));
        self
    }

    /// Lets a monitor stop the writing.
    #[must_use]
    pub fn with_monitor(mut self, monitor: Arc<dyn Monitor>) -> Self {
        self.context.monitor = Some(monitor);
        self
    }

    /// Writes the result, through a buffer of its own.
    ///
    /// # Errors
    /// If the format cannot hold the exact values, in which case nothing is written, or `out` fails.
    pub fn write(&self, format: Format, mut out: impl Write) -> Result<(), WriteError> {
        self.body.write(format, &self.keys, &mut out, &self.context)
    }

    /// Writes a file. An old one is replaced only when the whole of the new one is on disk.
    ///
    /// # Errors
    /// As [`write`](Self::write), and if the file cannot be replaced.
    pub fn save(&self, format: Format, path: impl AsRef<Path>) -> Result<(), WriteError> {
        self.body.save(format, &self.keys, path.as_ref(), &self.context)
    }
}

impl Matrix {
    /// Text that [`parse`](Self::parse) reads back as the same matrix. A described band stays a
    /// description, whatever its order. The modulus and the other settings are not part of it.
    ///
    /// # Errors
    /// If the zeros of a rectangle with symbols, which must be written in full, are past
    /// [`Limits::result_bytes`](crate::Limits::result_bytes).
    ///
    /// # Examples
    /// ```
    /// use bandex::Matrix;
    ///
    /// let matrix = Matrix::parse("tridiag(-1, 0.5, -1, n=10^18)")?;
    /// assert_eq!(matrix.to_text()?, "tridiag(-1, 1/2, -1, n=1000000000000000000)");
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn to_text(&self) -> Result<String> {
        match &*self.source {
            Source::Entries(entries) => entries_text(entries, &self.context.limits),
            Source::Band(pattern, order) => Ok(band_text(pattern, *order)),
        }
    }

    /// Whether the matrix was given by its diagonals, and not entry by entry.
    #[doc(hidden)]
    pub fn is_described(&self) -> bool {
        matches!(*self.source, Source::Band(..))
    }
}
