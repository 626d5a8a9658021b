//! Entries in any order, on their way into a [`Sparse`] matrix.

use bandex_kernels::guard;

use crate::{Error, Result, Ring, Sparse};

/// Values and their places. If they come row after row, they are never copied again.
#[derive(Debug, Default)]
pub struct Triplets<T> {
    /// The row of each value, counted from 0.
    pub rows: Vec<u32>,
    /// Its column.
    pub columns: Vec<u32>,
    /// The values, which may be zero.
    pub values: Vec<T>,
}

impl<T: Clone> Triplets<T> {
    /// None yet, with room for this many.
    pub fn with_capacity(entries: usize) -> Self {
        guard::reserve::<(u64, T)>(entries);
        let (rows, columns) = (Vec::with_capacity(entries), Vec::with_capacity(entries));
        Self { rows, columns, values: Vec::with_capacity(entries) }
    }

    /// From `(row, column, value)`.
    ///
    /// # Errors
    /// If an index is outside the shape, or there are 2^32 rows or columns or more.
    pub fn inside(
        (rows, columns): (usize, usize),
        entries: impl Iterator<Item = (usize, usize, T)>,
    ) -> Result<Self> {
        if u32::try_from(rows.max(columns)).is_err() {
            return Err(Error::input(format!("a {rows} x {columns} matrix is too large to store")));
        }
        let mut triplets = Self::with_capacity(entries.size_hint().0);
        for (i, j, value) in entries {
            if i >= rows || j >= columns {
                return Err(Error::input(format!(
                    "the index ({i}, {j}), counted from 0, is outside a {rows} x {columns} matrix"
                )));
            }
            triplets.push(i, j, value);
        }
        Ok(triplets)
    }

    /// Adds a value. An index past 32 bits is cut, so the caller must refuse such a shape.
    #[inline]
    pub fn push(&mut self, row: usize, column: usize, value: T) {
        guard::push(&mut self.rows, row as u32);
        guard::push(&mut self.columns, column as u32);
        guard::push(&mut self.values, value);
    }

    /// Moves those of `other` to the end.
    pub fn append(&mut self, other: &mut Self) {
        self.rows.append(&mut other.rows);
        self.columns.append(&mut other.columns);
        self.values.append(&mut other.values);
    }

    /// The matrix of a shape that holds every place, and whether any values were added up.
    pub fn assemble<R: Ring<Element = T>>(
        mut self,
        ring: &R,
        (rows, columns): (usize, usize),
    ) -> (Sparse<T>, bool) {
        guard::reserve::<usize>(rows);
        let mut starts = vec![0; rows + 1];
        self.rows.iter().for_each(|&row| starts[row as usize + 1] += 1);
        (0..rows).for_each(|row| starts[row + 1] += starts[row]);
        if !self.rows.is_sorted() {
            self.group_by_row(ring, &mut starts);
        }
        self.rows = Vec::new();
        let is_clean = |row: &[usize]| self.columns[row[0]..row[1]].is_sorted_by(|a, b| a < b);
        let clean = starts.windows(2).all(is_clean) && !self.values.iter().any(|x| ring.is_zero(x));
        let added = !clean && self.tidy_rows(ring, &mut starts);
        (Sparse::from_parts(columns, starts, self.columns, self.values), added)
    }

    /// A stable counting sort, which leaves `starts` as it found it.
    fn group_by_row<R: Ring<Element = T>>(&mut self, ring: &R, starts: &mut [usize]) {
        let count = self.values.len();
        guard::reserve::<(u32, T)>(count);
        let (mut columns, mut values) = (vec![0; count], vec![ring.zero(); count]);
        let old = self.rows.iter().zip(&self.columns).zip(std::mem::take(&mut self.values));
        for ((&row, &column), value) in old {
            let next = &mut starts[row as usize];
            (columns[*next], values[*next]) = (column, value);
            *next += 1;
        }
        starts.rotate_right(1);
        starts[0] = 0;
        (self.columns, self.values) = (columns, values);
    }

    /// Sorts each row, adds up its duplicates and drops its zeros. Tells whether it added any.
    fn tidy_rows<R: Ring<Element = T>>(&mut self, ring: &R, starts: &mut [usize]) -> bool {
        let (mut row, mut start, mut kept, mut added) = (Vec::new(), 0, 0, false);
        let zero = ring.zero();
        for end in &mut starts[1..] {
            let take = |value: &mut T| std::mem::replace(value, zero.clone());
            let values = self.values[start..*end].iter_mut().map(take);
            row.extend(self.columns[start..*end].iter().copied().zip(values));
            row.sort_unstable_by_key(|(column, _)| *column);
            row.dedup_by(|next, first| {
                let same = next.0 == first.0;
                if same {
                    (first.1, added) = (ring.add(&first.1, &next.1), true);
                }
                same
            });
            for (column, value) in row.drain(..).filter(|(_, value)| !ring.is_zero(value)) {
                (self.columns[kept], self.values[kept]) = (column, value);
                kept += 1;
            }
            (start, *end) = (*end, kept);
        }
        self.columns.truncate(kept);
        self.values.truncate(kept);
        added
    }
}

#[cfg(test)]
mod tests {
    use crate::{Scalar, Scalars, Sparse};

    #[test]
    fn values_in_any_order_add_up_and_leave_no_zero() {
        let listed = [(2, 1, 5), (0, 2, 1), (0, 0, 3), (2, 1, -5), (1, 1, 0), (0, 2, 6), (2, 0, 4)];
        let listed = listed.map(|(i, j, value)| (i, j, Scalar::from(value)));
        let rows = [[3, 0, 7], [0, 0, 0], [4, 0, 0]].map(|row| row.map(Scalar::from).to_vec());
        assert_eq!(
            Sparse::from_entries(&Scalars::EXACT, (3, 3), listed.to_vec()),
            Sparse::from_rows(&Scalars::EXACT, rows.to_vec())
        );
    }
}
