//! Matrices from rows, entries and diagonals.

use bandex_core::formula::Formula;
use bandex_core::matrix::band::{self, Indexing, Pattern, Position, Replacement};
use bandex_core::{Scalars, Sparse, Triplets};
use bandex_formats::{band_text, family_text};

use crate::io::{BandStorage, ReadOptions};
use crate::matrix::Source;
use crate::{Error, IntoScalar, Limits, Matrix, Result, Scalar};

impl Matrix {
    /// From rows of equal length.
    ///
    /// # Errors
    /// If the rows differ in length.
    pub fn from_rows<R>(rows: impl IntoIterator<Item = R>) -> Result<Self>
    where
        R: IntoIterator<Item: Into<Scalar>>,
    {
        Self::try_from_rows(rows)
    }

    /// As [`from_rows`](Self::from_rows), for floats too. They mean their exact binary values.
    ///
    /// ```
    /// let matrix = bandex::Matrix::try_from_rows([[0.5, 1.0], [0.25, 2.0]])?;
    /// assert_eq!(matrix.det()?.to_string(), "3/4");
    /// # Ok::<(), bandex::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the rows differ in length, or an entry is not finite.
    pub fn try_from_rows<R>(rows: impl IntoIterator<Item = R>) -> Result<Self>
    where
        R: IntoIterator<Item: IntoScalar>,
    {
        let row = |(i, row): (usize, R)| {
            row.into_iter().enumerate().map(|(j, value)| entry(value, (i, j))).collect()
        };
        let rows = rows.into_iter().enumerate().map(row).collect::<Result<_>>()?;
        Sparse::from_rows(&Scalars::EXACT, rows).map(Self::from_sparse)
    }

    /// From `(row, column, value)`, counted from 0 and in any order. Values at one place add up.
    ///
    /// # Errors
    /// If an index is outside the shape, or the shape is past the default limit on the order.
    pub fn from_entries<T: Into<Scalar>>(
        shape: (usize, usize),
        entries: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self> {
        Self::try_from_entries(shape, entries)
    }

    /// As [`from_entries`](Self::from_entries), for floats too.
    ///
    /// # Errors
    /// As there, and if a value is not finite.
    pub fn try_from_entries<T: IntoScalar>(
        shape: (usize, usize),
        entries: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self> {
        Self::from_entries_within(shape, entries, &Limits::default())
    }

    /// As [`from_entries`](Self::from_entries), under another limit on the order.
    ///
    /// # Errors
    /// If an index is outside the shape, or the shape is past that limit.
    #[doc(hidden)]
    pub fn from_entries_within<T: IntoScalar>(
        shape: (usize, usize),
        entries: impl IntoIterator<Item = (usize, usize, T)>,
        limits: &Limits,
    ) -> Result<Self> {
        limits.check_order(shape.0.max(shape.1) as u64)?;
        let mut outcome = Ok(());
        let entries = entries.into_iter().map_while(|(i, j, value)| {
            entry(value, (i, j))
                .map(|value| (i, j, value))
                .map_err(|error| outcome = Err(error))
                .ok()
        });
        let triplets = Triplets::inside(shape, entries)?;
        outcome.map(|()| Self::from_sparse(triplets.assemble(&Scalars::EXACT, shape).0))
    }

    /// From the entries below, on and above the main diagonal. [`Band`] builds every other band.
    ///
    /// ```
    /// let matrix = bandex::Matrix::tridiagonal([1, 1], [2, 3, 4], [5, 6])?;
    /// assert_eq!(matrix.det()?.to_string(), "-8");
    /// # Ok::<(), bandex::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless `below` and `above` are each one shorter than `main`.
    pub fn tridiagonal(
        below: impl IntoIterator<Item: Into<Scalar>>,
        main: impl IntoIterator<Item: Into<Scalar>>,
        above: impl IntoIterator<Item: Into<Scalar>>,
    ) -> Result<Self> {
        Self::try_tridiagonal(below, main, above)
    }

    /// As [`tridiagonal`](Self::tridiagonal), for floats too.
    ///
    /// # Errors
    /// As there, and if an entry is not finite.
    pub fn try_tridiagonal(
        below: impl IntoIterator<Item: IntoScalar>,
        main: impl IntoIterator<Item: IntoScalar>,
        above: impl IntoIterator<Item: IntoScalar>,
    ) -> Result<Self> {
        Band::new([
            Diagonal::try_list(below)?,
            Diagonal::try_list(main)?,
            Diagonal::try_list(above)?,
        ])
        .build()
    }

    /// From the rows of a rectangle that holds the diagonals. Floats mean their exact binary
    /// values, and the unused corners may hold anything, NaN included.
    ///
    /// ```
    /// use bandex::{Matrix, io::BandStorage};
    ///
    /// let ab = [[f64::NAN, 1.0], [2.0, 0.5], [3.0, f64::NAN]];
    /// let matrix = Matrix::from_band_storage(BandStorage::Scipy { lower: 1, upper: 1 }, ab)?;
    /// assert_eq!(matrix.to_text()?, "[[2, 1], [3, 1/2]]");
    /// # Ok::<(), bandex::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the rectangle does not fit `storage`, or an entry that is used is not a finite number.
    pub fn from_band_storage<T: TryInto<Scalar, Error: std::fmt::Display>>(
        storage: BandStorage,
        rows: impl IntoIterator<Item: IntoIterator<Item = T>>,
    ) -> Result<Self> {
        let rows: Vec<Vec<T>> = rows.into_iter().map(Vec::from_iter).collect();
        let shape = (rows.len(), rows.first().map_or(0, Vec::len));
        if rows.iter().any(|row| row.len() != shape.1) {
            return Err(Error::input("the rows of the band storage differ in length"));
        }
        Limits::default().check_order(shape.0.max(shape.1) as u64)?;
        let entries = rows.into_iter().enumerate().flat_map(|(i, row)| {
            row.into_iter().enumerate().map(move |(j, value)| {
                let refusal = |cause| {
                    Error::input(format!("at the index ({i}, {j}) of the band storage, {cause}"))
                };
                (i, j, value.try_into().map_err(refusal))
            })
        });
        Self::from_band_entries(storage, shape, entries)
    }

    /// The matrix of one column, which keeps the memory of `values`.
    #[doc(hidden)]
    pub fn from_column(values: Vec<Scalar>) -> Self {
        Self::from_sparse(Sparse::from_column(values))
    }

    /// As [`from_band_storage`](Self::from_band_storage), from `(row, column, value)` of the rectangle.
    ///
    /// # Errors
    /// As there. The error of a value counts only if that value is used.
    #[doc(hidden)]
    pub fn from_band_entries(
        storage: BandStorage,
        shape: (usize, usize),
        entries: impl Iterator<Item = (usize, usize, Result<Scalar>)>,
    ) -> Result<Self> {
        storage.unpack(shape, entries).map(Self::from_sparse)
    }
}

pub(crate) fn entry(value: impl IntoScalar, (i, j): (usize, usize)) -> Result<Scalar> {
    let refusal = |cause| Error::input(format!("at the index ({i}, {j}), counted from 0, {cause}"));
    value.into_scalar().map_err(refusal)
}

/// The entries of one diagonal of a [`Band`], from its top-left end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagonal(pub(crate) band::Diagonal);

impl Diagonal {
    /// One value throughout.
    pub fn constant(value: impl Into<Scalar>) -> Self {
        Self(band::Diagonal::Constant(value.into()))
    }

    /// Each entry. The length must fit the order exactly, and gives it if nothing else does.
    pub fn list(values: impl IntoIterator<Item: Into<Scalar>>) -> Self {
        Self(band::Diagonal::List(values.into_iter().map(Into::into).collect()))
    }

    /// As [`list`](Self::list), for floats too.
    ///
    /// # Errors
    /// If an entry is not finite.
    pub fn try_list(values: impl IntoIterator<Item: IntoScalar>) -> Result<Self> {
        let entry = |(index, value): (usize, _)| {
            let refusal =
                |cause| Error::input(format!("at the index {index}, counted from 0, {cause}"));
            IntoScalar::into_scalar(value).map_err(refusal)
        };
        let values = values.into_iter().enumerate().map(entry).collect::<Result<_>>()?;
        Ok(Self(band::Diagonal::List(values)))
    }

    /// These values, over and over.
    pub fn cycle(values: impl IntoIterator<Item: Into<Scalar>>) -> Self {
        Self(band::Diagonal::Cycle(values.into_iter().map(Into::into).collect()))
    }
}

/// Any form that `band(...)` takes in text, such as `2*x`, `cycle(1, 2)` or `i -> n - i`.
impl std::str::FromStr for Diagonal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        ReadOptions::new().diagonal(text)
    }
}

/// Builds a matrix from its diagonals, as `band(...)` does in text.
///
/// The entries are stored only when an operation needs them, so the order may be huge.
///
/// ```
/// use bandex::{Band, Diagonal};
///
/// let diagonals = [Diagonal::constant(-1), Diagonal::cycle([2, 3]), Diagonal::constant(-1)];
/// let matrix = Band::new(diagonals).order(3).replace(2, 2, 1).build()?;
/// assert_eq!(matrix.det()?.to_string(), "3");
/// # Ok::<(), bandex::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Band {
    pub(crate) diagonals: Vec<band::Diagonal>,
    lower: Option<usize>,
    order: Option<u64>,
    spacing: u64,
    cyclic: bool,
    flip: bool,
    /// `None` stands for every row or column.
    replacements: Vec<(Option<u64>, Option<u64>, Formula)>,
}

impl Band {
    /// From the lowest diagonal to the highest. The middle one is the main one, unless
    /// [`lower`](Self::lower) says otherwise.
    pub fn new(diagonals: impl IntoIterator<Item = Diagonal>) -> Self {
        let diagonals = diagonals.into_iter().map(|diagonal| diagonal.0).collect();
        Self {
            diagonals,
            lower: None,
            order: None,
            spacing: 1,
            cyclic: false,
            flip: false,
            replacements: Vec::new(),
        }
    }

    /// How many of the diagonals lie below the main one.
    pub fn lower(self, lower: usize) -> Self {
        Self { lower: Some(lower), ..self }
    }

    /// The order n. It is needed only if no diagonal is a list.
    pub fn order(self, order: u64) -> Self {
        Self { order: Some(order), ..self }
    }

    /// The distance k between neighbouring diagonals. Three of them make a k-tridiagonal matrix.
    pub fn spacing(self, spacing: u64) -> Self {
        Self { spacing, ..self }
    }

    /// Whether each diagonal has n entries and wraps into the corner, as in GSL.
    /// Entries that land on one place add up.
    pub fn cyclic(self, cyclic: bool) -> Self {
        Self { cyclic, ..self }
    }

    /// Whether the order of the columns is reversed, after any entries are replaced.
    pub fn flip(self, flip: bool) -> Self {
        Self { flip, ..self }
    }

    /// Replaces the entry at a row and a column, counted from 0. It may lie outside the band.
    pub fn replace(mut self, row: u64, column: u64, value: impl Into<Scalar>) -> Self {
        self.replacements.push((Some(row), Some(column), Formula::Constant(value.into())));
        self
    }

    /// Replaces every entry of a row, counted from 0. A later replacement wins.
    pub fn replace_row(mut self, row: u64, value: impl Into<Scalar>) -> Self {
        self.replacements.push((Some(row), None, Formula::Constant(value.into())));
        self
    }

    /// Replaces every entry of a column, counted from 0. A later replacement wins.
    pub fn replace_column(mut self, column: u64, value: impl Into<Scalar>) -> Self {
        self.replacements.push((None, Some(column), Formula::Constant(value.into())));
        self
    }

    /// As [`replace`](Self::replace), from text in which n is the order, as it is after `at`.
    /// `None` stands for every row or column.
    ///
    /// # Errors
    /// If the text is malformed, or past the limits.
    #[doc(hidden)]
    pub fn replace_by_text(
        mut self,
        (row, column): (Option<u64>, Option<u64>),
        text: &str,
        options: &ReadOptions,
    ) -> Result<Self> {
        let variables: &[&str] = if row.and(column).is_some() { &["n"] } else { &["i", "j", "n"] };
        self.replacements.push((row, column, options.formula(text, variables)?));
        Ok(self)
    }

    /// The matrix.
    ///
    /// # Errors
    /// If there is no main diagonal or no order, the spacing is 0, a list does not fit the order,
    /// a cycle is empty, or a replaced entry is outside the matrix.
    pub fn build(self) -> Result<Matrix> {
        let (pattern, order) = self.into_pattern()?;
        let order = order
            .ok_or_else(|| Error::input("a band with no list of entries needs its order n"))?;
        Ok(Matrix::new(Source::Band(pattern, order)))
    }

    /// The band as text. With no order and no list, that is the text of a family.
    ///
    /// # Errors
    /// As [`build`](Self::build), but for the order.
    #[doc(hidden)]
    pub fn to_text(&self) -> Result<String> {
        Ok(match self.clone().into_pattern()? {
            (pattern, Some(order)) => band_text(&pattern, order),
            (pattern, None) => {
                family_text(&pattern, &Indexing { name: "n".into(), step: 1, offset: 0 })
            }
        })
    }

    pub(crate) fn into_pattern(self) -> Result<(Pattern, Option<u64>)> {
        let Self { diagonals, lower, order, spacing, cyclic, flip, replacements } = self;
        if spacing == 0 {
            return Err(Error::input("k must be at least 1"));
        }
        let mut pattern = Pattern { spacing, cyclic, flip, ..Pattern::new(diagonals, lower)? };
        let order = order.or_else(|| pattern.order_from_lists());
        for diagonal in 0..pattern.diagonals.len() {
            pattern.check_diagonal(diagonal, order.unwrap_or(0))?;
        }
        let line = |index: Option<u64>| index.map_or(Some(None), |k| position(k, order).map(Some));
        for (i, j, value) in replacements {
            let (row, column) = line(i).zip(line(j)).ok_or_else(|| {
                let [i, j] = [i, j].map(|index| index.map_or("any".into(), |k| k.to_string()));
                Error::input(format!("the index ({i}, {j}), counted from 0, is outside the matrix"))
            })?;
            pattern.replacements.push(Replacement { row, column, value });
        }
        Ok((pattern, order))
    }
}

/// A row or column inside the matrix, counted from the top unless that is too far for a word.
fn position(index: u64, order: Option<u64>) -> Option<Position> {
    let from_bottom = order.unwrap_or(u64::MAX).checked_sub(index)?.checked_sub(1)?;
    match i64::try_from(index + 1) {
        Ok(offset) => Some(Position { per_order: 0, offset }),
        Err(_) => order.map(|_| Position { per_order: 1, offset: -from_bottom.cast_signed() }),
    }
}
