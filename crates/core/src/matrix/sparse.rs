//! Storage by rows of the non-zero entries alone.

use bandex_kernels::{guard, pages};

use crate::{Error, Result, Ring, Scalar, Triplets};

/// A matrix that stores no zero. Each row is sorted by column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sparse<T> {
    columns: usize,
    row_starts: Vec<usize>,
    indices: Vec<u32>,
    values: Vec<T>,
}

impl<T> Sparse<T> {
    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.row_starts.len() - 1
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The order of a square matrix.
    ///
    /// # Errors
    /// If the matrix is not square.
    pub fn order(&self) -> Result<usize> {
        let (rows, columns) = (self.rows(), self.columns);
        if rows != columns {
            let message = format!("the matrix is not square: it is {rows} x {columns}");
            return Err(Error::input(message));
        }
        Ok(rows)
    }

    /// Every non-zero value, row after row.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// The columns and the values of the non-zeros in a row.
    #[doc(hidden)]
    #[inline]
    pub fn row_slices(&self, row: usize) -> (&[u32], &[T]) {
        let range = self.row_starts[row]..self.row_starts[row + 1];
        (&self.indices[range.clone()], &self.values[range])
    }

    /// The `(column, value)` pairs of a row.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row(&self, row: usize) -> impl DoubleEndedIterator<Item = (usize, &T)> + Clone {
        let (indices, values) = self.row_slices(row);
        indices.iter().map(|&column| column as usize).zip(values)
    }

    /// Every `(row, column, value)`, row after row.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, &T)> + Clone {
        (0..self.rows()).flat_map(|i| self.row(i).map(move |(j, value)| (i, j, value)))
    }

    /// The entry, or `None` where it is zero or outside the matrix.
    pub fn get(&self, row: usize, column: usize) -> Option<&T> {
        let (indices, values) = (row < self.rows()).then(|| self.row_slices(row))?;
        let position = indices.binary_search(&u32::try_from(column).ok()?).ok()?;
        Some(&values[position])
    }

    /// How many diagonals lie below and above the main one, out to the furthest non-zero.
    pub fn bandwidths(&self) -> (usize, usize) {
        (0..self.rows()).fold((0, 0), |(lower, upper), i| match self.row_slices(i).0 {
            [] => (lower, upper),
            columns => (
                lower.max(i.saturating_sub(columns[0] as usize)),
                upper.max((columns[columns.len() - 1] as usize).saturating_sub(i)),
            ),
        })
    }

    /// The same pattern with other values. `convert` must not give a zero.
    #[doc(hidden)]
    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Sparse<U> {
        guard::reserve::<U>(self.values.len());
        self.with_values(self.values.iter().map(convert).collect())
    }

    /// The same pattern with other non-zero values, in the order of [`values`](Self::values).
    #[doc(hidden)]
    pub fn with_values<U>(&self, values: Vec<U>) -> Sparse<U> {
        assert_eq!(values.len(), self.values.len());
        guard::reserve::<u32>(2 * self.row_starts.len() + self.indices.len());
        let (row_starts, indices) = (self.row_starts.clone(), self.indices.clone());
        Sparse { columns: self.columns, row_starts, indices, values }
    }

    /// From compressed rows, each sorted by column and without a zero.
    #[doc(hidden)]
    pub fn from_parts(
        columns: usize,
        row_starts: Vec<usize>,
        indices: Vec<u32>,
        values: Vec<T>,
    ) -> Self {
        assert_eq!((row_starts.last(), indices.len()), (Some(&values.len()), values.len()));
        Self { columns, row_starts, indices, values }
    }

    /// The image in `ring`, without the entries that become zero.
    ///
    /// # Errors
    /// The first error of `convert`.
    #[doc(hidden)]
    pub fn map_into<R: Ring>(
        &self,
        ring: &R,
        mut convert: impl FnMut(&T) -> Result<R::Element>,
    ) -> Result<Sparse<R::Element>> {
        let mut builder = SparseBuilder::new(self.columns, self.values.len());
        for i in 0..self.rows() {
            for (j, value) in self.row(i) {
                builder.push_unless_zero(ring, j, convert(value)?);
            }
            builder.end_row();
        }
        Ok(builder.finish())
    }

    /// From `(row, column, value)` in any order. Values at one place add up.
    ///
    /// # Errors
    /// If an index is outside the matrix, or there are 2^32 rows or columns or more.
    pub fn from_entries<R: Ring<Element = T>>(
        ring: &R,
        shape: (usize, usize),
        entries: Vec<(usize, usize, T)>,
    ) -> Result<Self>
    where
        T: Clone,
    {
        Ok(Triplets::inside(shape, entries.into_iter())?.assemble(ring, shape).0)
    }

    /// From rows of equal length, zeros included.
    ///
    /// # Errors
    /// If the rows differ in length.
    pub fn from_rows<R: Ring<Element = T>>(ring: &R, rows: Vec<Vec<T>>) -> Result<Self> {
        let columns = rows.first().map_or(0, Vec::len);
        let mut builder = SparseBuilder::new(columns, 0);
        for (i, row) in rows.into_iter().enumerate() {
            if row.len() != columns {
                let message =
                    format!("row {} has {} entries, but row 1 has {columns}", i + 1, row.len());
                return Err(Error::input(message));
            }
            for (j, value) in row.into_iter().enumerate() {
                builder.push_unless_zero(ring, j, value);
            }
            builder.end_row();
        }
        Ok(builder.finish())
    }
}

impl<T: Clone> Sparse<T> {
    /// Rows and columns exchanged.
    #[must_use]
    pub fn transpose(&self) -> Self {
        guard::reserve::<u8>(16 * self.columns + (4 + size_of::<T>()) * self.values.len());
        let mut row_starts = vec![0; self.columns + 1];
        for &column in &self.indices {
            row_starts[column as usize + 1] += 1;
        }
        for column in 0..self.columns {
            row_starts[column + 1] += row_starts[column];
        }
        let mut next = row_starts.clone();
        let (mut indices, mut values) = (self.indices.clone(), self.values.clone());
        for (i, j, value) in self.entries() {
            (indices[next[j]], values[next[j]]) = (i as u32, value.clone());
            next[j] += 1;
        }
        Self { columns: self.rows(), row_starts, indices, values }
    }

    /// Every row in full, zeros included. For small matrices and for results.
    pub fn to_rows<R: Ring<Element = T>>(&self, ring: &R) -> Vec<Vec<T>> {
        guard::reserve::<T>(self.rows().saturating_mul(self.columns + 2));
        let mut rows = vec![vec![ring.zero(); self.columns]; self.rows()];
        for (i, j, value) in self.entries() {
            rows[i][j] = value.clone();
        }
        rows
    }
}

impl Sparse<Scalar> {
    /// The matrix of one column, zeros included.
    #[doc(hidden)]
    pub fn from_column(mut values: Vec<Scalar>) -> Self {
        let (mut row_starts, mut count) = (pages::with_capacity(values.len() + 1), 0);
        row_starts.push(0);
        row_starts.extend(values.iter().map(|value| {
            count += usize::from(!value.is_zero());
            count
        }));
        if count < values.len() {
            values.retain(|value| !value.is_zero());
        }
        Self { columns: 1, row_starts, indices: vec![0; count], values }
    }

    /// Whether every entry is a rational number.
    #[doc(hidden)]
    pub fn is_rational(&self) -> bool {
        self.values.iter().all(Scalar::is_rational)
    }
}

/// Gives back much unused room, which counts against a cap on addresses.
fn trim<T>(buffer: &mut Vec<T>) {
    if size_of_val(buffer.spare_capacity_mut()) as u64 >= guard::UNASKED_BYTES {
        buffer.shrink_to_fit();
    }
}

/// Builds a [`Sparse`] matrix row by row, each row from left to right.
#[derive(Debug)]
pub struct SparseBuilder<T>(Sparse<T>);

impl<T> SparseBuilder<T> {
    /// An empty matrix with room for `capacity` entries. `columns` must fit in 32 bits.
    pub fn new(columns: usize, capacity: usize) -> Self {
        // Small matrices then allocate once.
        Self::with_rows(capacity.min(64), columns, capacity)
    }

    /// As [`new`](Self::new), when the number of rows is known too.
    pub fn with_rows(rows: usize, columns: usize, capacity: usize) -> Self {
        let (indices, values) = (pages::with_capacity(capacity), pages::with_capacity(capacity));
        let mut row_starts = pages::with_capacity(rows + 1);
        row_starts.push(0);
        Self(Sparse { columns, row_starts, indices, values })
    }

    /// Runs `work`, which adds most of the rows, while an idle thread maps their pages.
    pub fn fill<U: Send>(&mut self, work: impl FnOnce(&mut Self) -> U + Send) -> U
    where
        T: Send,
    {
        let Sparse { row_starts, indices, values, .. } = &self.0;
        let rooms = [pages::room(row_starts), pages::room(indices), pages::room(values)];
        pages::fill(&rooms, || work(self))
    }

    /// Adds a value that is not zero, to the right of those in the current row.
    #[inline]
    pub fn push(&mut self, column: usize, value: T) {
        let matrix = &mut self.0;
        debug_assert!(column < matrix.columns);
        debug_assert!(
            matrix.indices[matrix.row_starts[matrix.rows()]..]
                .last()
                .is_none_or(|&last| (last as usize) < column)
        );
        guard::push(&mut matrix.indices, column as u32);
        guard::push(&mut matrix.values, value);
    }

    /// As [`push`](Self::push), for a value that may be zero.
    #[inline]
    pub fn push_unless_zero<R: Ring<Element = T>>(&mut self, ring: &R, column: usize, value: T) {
        if !ring.is_zero(&value) {
            self.push(column, value);
        }
    }

    /// Ends the current row.
    #[inline]
    pub fn end_row(&mut self) {
        guard::push(&mut self.0.row_starts, self.0.values.len());
    }

    /// The rows ended so far, to read while more are added.
    #[inline]
    pub fn finished(&self) -> &Sparse<T> {
        &self.0
    }

    /// The matrix of the rows ended so far.
    pub fn finish(mut self) -> Sparse<T> {
        debug_assert_eq!(self.0.row_starts.last(), Some(&self.0.values.len()));
        trim(&mut self.0.row_starts);
        trim(&mut self.0.indices);
        trim(&mut self.0.values);
        self.0
    }
}
