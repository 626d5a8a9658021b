//! A band with a few full rows and columns, as a plain band of a higher order.
//!
//! The band is cut into short segments. A full row gets a partial sum in each, and a full column a
//! copy of its unknown. These new unknowns have a unit triangle as their own block, and its Schur
//! complement is the given matrix. So the determinant, the nullity and the inverse are kept.

use bandex_kernels::{guard, pages};

use super::{Structure, inverse, is_odd};
use crate::{Context, Quantity, Result, Scalar, Scalars, Sparse, SparseBuilder};

/// A line with fewer non-zeros is never full.
const LEAST_FULL: usize = 16;
/// A full line has this many times the non-zeros of the median line. It is an estimate.
const FULL_OVER_MEDIAN: usize = 3;
/// The chains lengthen the band, so they must make it this many times narrower than its fullest
/// line. It is an estimate.
const LEAST_NARROWING: usize = 5;

/// The full lines of a matrix, and where everything stands in the plain band.
#[derive(Clone, Debug)]
pub struct Border {
    /// The full rows and the full columns, in ascending order.
    full: [Vec<usize>; 2],
    /// The place of each row and of each column, before the chains are put between them.
    places: [Vec<u32>; 2],
    segment: usize,
}

const ROWS: usize = 0;
const COLUMNS: usize = 1;

impl Border {
    /// `None` unless a few full lines make the matrix far wider than the rest of it is.
    pub fn of<T>(matrix: &Sparse<T>) -> Option<Self> {
        let (lower, upper) = matrix.bandwidths();
        if lower + upper + 1 < LEAST_FULL {
            return None;
        }
        guard::reserve::<[usize; 3]>(matrix.rows() + matrix.columns());
        let row_counts = (0..matrix.rows()).map(|i| matrix.row_slices(i).0.len()).collect();
        let mut counts: [Vec<usize>; 2] = [row_counts, vec![0; matrix.columns()]];
        matrix.entries().for_each(|(_, j, _)| counts[COLUMNS][j] += 1);
        let fullest = *counts.iter().flatten().max().filter(|&&count| count >= LEAST_FULL)?;
        let mut all = counts.concat();
        let middle = all.len() / 2;
        let least = LEAST_FULL.max(FULL_OVER_MEDIAN * *all.select_nth_unstable(middle).1);
        let full = counts.each_ref().map(|counts| {
            (0..counts.len()).filter(|&line| counts[line] >= least).collect::<Vec<_>>()
        });
        let lines = full[ROWS].len() + full[COLUMNS].len();
        if lines == 0 || LEAST_NARROWING * (lines + 1) > fullest {
            return None;
        }
        let is_inner = |i, j| counts[ROWS][i] < least && counts[COLUMNS][j] < least;
        let (places, width) = narrowest_places(matrix, is_inner);
        (LEAST_NARROWING * (lines + width) <= fullest).then(|| Self {
            full,
            places,
            segment: width.max(1),
        })
    }

    /// How many rows and columns are full.
    pub fn lines(&self) -> usize {
        self.full[ROWS].len() + self.full[COLUMNS].len()
    }

    /// How many rows, and as many columns, the band has more than the matrix.
    pub fn added(&self) -> usize {
        self.segments() * self.lines()
    }

    /// The row of the band that takes the right-hand side of a row of the matrix.
    pub fn row(&self, row: usize) -> usize {
        self.position(ROWS, row)
    }

    /// The column of the band that has the unknown of a column of the matrix.
    pub fn column(&self, column: usize) -> usize {
        self.position(COLUMNS, column)
    }

    /// Whether the diagonal of the matrix lies on that of the band.
    pub fn keeps_diagonal(&self) -> bool {
        self.places[ROWS] == self.places[COLUMNS]
    }

    fn segments(&self) -> usize {
        self.places[ROWS].len().max(self.places[COLUMNS].len()).div_ceil(self.segment)
    }

    fn home(&self, side: usize, line: usize) -> usize {
        self.places[side][line] as usize / self.segment
    }

    /// A segment has the links of the columns' chains, its own lines, and the links of the rows'.
    fn position(&self, side: usize, line: usize) -> usize {
        let links = self.home(side, line) * self.lines() + self.full[COLUMNS].len();
        self.places[side][line] as usize + links
    }

    /// The row and the column of the link in `segment`, for the full line `index` of a side.
    fn link(&self, side: usize, index: usize, segment: usize) -> [usize; 2] {
        let (own, offset) = match side {
            ROWS => (segment + 1, self.full[COLUMNS].len() + index),
            _ => (segment, index),
        };
        let lines_before = |places: &Vec<u32>| places.len().min(own * self.segment);
        self.places.each_ref().map(|places| lines_before(places) + segment * self.lines() + offset)
    }

    /// The plain band that has the `quantity` of the matrix.
    pub fn band(
        &self,
        matrix: &Sparse<Scalar>,
        quantity: Quantity,
        context: &Context,
    ) -> Result<Sparse<Scalar>> {
        let shape = (matrix.rows() + self.added(), matrix.columns() + self.added());
        context.limits.check_order(shape.0.max(shape.1) as u64)?;
        let bytes = (2 * self.added() * size_of::<(usize, usize, Scalar)>()) as f64;
        context.limits.check_result_bytes("the partial sums of the full lines", bytes)?;
        let mut entries = pages::with_capacity(matrix.values().len() + 2 * self.added());
        for (i, j, value) in matrix.entries() {
            let [row, column] = [(ROWS, i), (COLUMNS, j)]
                .map(|(side, line)| self.full[side].binary_search(&line).ok());
            let (row, column) = match (row, column) {
                (Some(index), _) => {
                    (self.link(ROWS, index, self.home(COLUMNS, j))[ROWS], self.column(j))
                }
                (_, Some(index)) => {
                    (self.row(i), self.link(COLUMNS, index, self.home(ROWS, i))[COLUMNS])
                }
                _ => (self.row(i), self.column(j)),
            };
            entries.push((row, column, value.clone()));
        }
        let is_signed = quantity == Quantity::Determinant;
        let coupling = Scalar::from(if is_signed { -1 } else { 1 });
        for side in [ROWS, COLUMNS] {
            for (index, &line) in self.full[side].iter().enumerate() {
                context.checkpoint()?;
                let home = self.home(side, line);
                for segment in 0..self.segments() {
                    let link = self.link(side, index, segment);
                    // Each link leads towards the line itself.
                    let mut next = link;
                    next[side] = match segment.cmp(&home) {
                        std::cmp::Ordering::Less => self.link(side, index, segment + 1)[side],
                        std::cmp::Ordering::Equal => self.position(side, line),
                        std::cmp::Ordering::Greater => self.link(side, index, segment - 1)[side],
                    };
                    entries.push((link[ROWS], link[COLUMNS], Scalar::ONE));
                    entries.push((next[ROWS], next[COLUMNS], coupling.clone()));
                }
            }
        }
        if is_signed && is_odd(&self.places[ROWS]) != is_odd(&self.places[COLUMNS]) {
            // The row of a link has 0 on the right, so its sign changes the determinant alone.
            let link = self.link(if self.full[ROWS].is_empty() { COLUMNS } else { ROWS }, 0, 0);
            let in_row = entries.iter_mut().filter(|entry| entry.0 == link[ROWS]);
            in_row.for_each(|entry| entry.2 = -&entry.2);
        }
        Sparse::from_entries(&Scalars::EXACT, shape, entries)
    }
}

/// Places for the rows and columns that keep the inner entries near the diagonal, and how near.
fn narrowest_places<T>(
    matrix: &Sparse<T>,
    is_inner: impl Fn(usize, usize) -> bool,
) -> ([Vec<u32>; 2], usize) {
    let shape = [matrix.rows(), matrix.columns()];
    let inner = |i| matrix.row(i).map(|(j, _)| j).filter(|&j| is_inner(i, j)).collect::<Vec<_>>();
    let with_width = |places: [Vec<u32>; 2]| {
        let entries = matrix.entries().filter(|&(i, j, _)| is_inner(i, j));
        let width = entries.map(|(i, j, _)| places[ROWS][i].abs_diff(places[COLUMNS][j])).max();
        (places, width.unwrap_or(0) as usize)
    };
    let mut best = with_width(shape.map(|count| (0..count as u32).collect()));
    // With its diagonal filled in, a matrix mostly gets one order for both rows and columns.
    for fills_diagonal in [true, false] {
        if best.1 <= 2 {
            break;
        }
        let mut pattern = SparseBuilder::new(shape[COLUMNS], matrix.values().len());
        for i in 0..shape[ROWS] {
            let mut columns = inner(i);
            if let Err(at) = columns.binary_search(&i)
                && fills_diagonal
                && i < shape[COLUMNS]
            {
                columns.insert(at, i);
            }
            columns.into_iter().for_each(|j| pattern.push(j, ()));
            pattern.end_row();
        }
        let orders = Structure::of(&pattern.finish()).orders;
        let found = orders.map(|(rows, columns)| with_width([inverse(&rows), inverse(&columns)]));
        best = found.filter(|found| 2 * found.1 <= best.1).unwrap_or(best);
    }
    best
}
