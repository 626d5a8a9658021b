//! Bands packed into a rectangle, a diagonal to each row or column.

use std::str::FromStr;

use bandex_core::{Error, Result, Scalar, Scalars, Sparse, Triplets};

use crate::fault::{Advice, quoted};
use crate::grid::Grid;

/// How a rectangle `ab` holds a band with `lower` diagonals below the main one and `upper` above.
///
/// Indices count from 0. Whatever lies in the unused corners is ignored. The text form is the
/// name and the widths: `scipy:2,1`, `lapack:2,1`, `gbsv:2,1`, `gbmv:2,1`, `row-aligned:2,1`,
/// `compact:2,1`, `hermitian-upper:2` or `hermitian-lower:2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are described above")]
pub enum BandStorage {
    /// `ab[upper + i - j][j] = a[i][j]`, as in SciPy's `solve_banded` and BLAS.
    Scipy { lower: usize, upper: usize },
    /// [`Gbsv`](Self::Gbsv) or [`Gbmv`](Self::Gbmv), if the shape or the empty rows show which.
    Lapack { lower: usize, upper: usize },
    /// `ab[upper + i - j][i] = a[i][j]`: each entry stands under the number of its row.
    RowAligned { lower: usize, upper: usize },
    /// `ab[i][lower + j - i] = a[i][j]`: each row of the matrix, without its zeros.
    Compact { lower: usize, upper: usize },
    /// The upper half of a symmetric or Hermitian band: `ab[upper + i - j][j] = a[i][j]`.
    HermitianUpper { upper: usize },
    /// The lower half of a symmetric or Hermitian band: `ab[i - j][j] = a[i][j]`.
    HermitianLower { lower: usize },
    /// As `Scipy`, with `lower` rows of workspace on top and any number of unused rows below.
    Gbsv { lower: usize, upper: usize },
    /// As `Scipy`, with any number of unused rows below. This is the array of `gbsvx` too.
    Gbmv { lower: usize, upper: usize },
}

impl BandStorage {
    fn widths(self) -> (i128, i128) {
        match self {
            Self::Scipy { lower, upper }
            | Self::Lapack { lower, upper }
            | Self::Gbsv { lower, upper }
            | Self::Gbmv { lower, upper }
            | Self::RowAligned { lower, upper }
            | Self::Compact { lower, upper } => (lower as i128, upper as i128),
            Self::HermitianUpper { upper } => (0, upper as i128),
            Self::HermitianLower { lower } => (lower as i128, 0),
        }
    }

    /// The rows above the highest diagonal.
    fn workspace(self) -> i128 {
        if matches!(self, Self::Gbsv { .. }) { self.widths().0 } else { 0 }
    }

    /// Which of LAPACK's two layouts is meant, given the rows of the entries that are not zero.
    fn resolved(self, rows: usize, filled: impl Iterator<Item = usize>) -> Result<Self> {
        let Self::Lapack { lower, upper } = self else { return Ok(self) };
        let band = lower.saturating_add(upper).saturating_add(1);
        let with_workspace = band.saturating_add(lower);
        if lower == 0 || rows < with_workspace {
            return Ok(Self::Gbmv { lower, upper });
        }
        // The first `lower` rows are read by one layout alone, and those after the band by the other.
        let (top, bottom) = filled.fold((false, false), |(top, bottom), row| {
            (top || row < lower, bottom || (band..with_workspace).contains(&row))
        });
        match (top, bottom, rows == with_workspace) {
            (false, true, _) | (true, true, true) | (false, false, true) => Ok(Self::Gbsv { lower, upper }),
            (true, false, false) => Ok(Self::Gbmv { lower, upper }),
            _ => Err(Error::input(format!(
                "LAPACK's band storage of {rows} rows may or may not start with workspace"
            ))
            .help(format!(
                "name the layout gbsv:{lower},{upper} if it does, or gbmv:{lower},{upper} if the band starts in the first row"
            ))),
        }
    }

    /// The order of the matrix in a rectangle of this shape.
    fn order(self, (rows, columns): (usize, usize)) -> Result<usize> {
        let (lower, upper) = self.widths();
        let needed = self.workspace() + lower + upper + 1;
        let (found, order, what) = match self {
            Self::Compact { .. } => (columns, rows, "columns"),
            _ => (rows, columns, "rows"),
        };
        let may_be_padded = matches!(self, Self::Gbsv { .. } | Self::Gbmv { .. });
        let fits = found as i128 == needed || may_be_padded && found as i128 > needed;
        if !fits && (rows, columns) != (0, 0) {
            let least = if may_be_padded { "at least " } else { "" };
            return Err(Error::input(format!(
                "band storage of {lower} diagonals below the main one and {upper} above \
                 has {least}{needed} {what}, but this has {found}"
            )));
        }
        Ok(order)
    }

    /// Where in the matrix an entry of the rectangle belongs, unless it is unused.
    fn place(self, order: usize, (row, column): (usize, usize)) -> Option<(usize, usize)> {
        let ((lower, upper), row, column) = (self.widths(), row as i128, column as i128);
        let (i, j) = match self {
            Self::Compact { .. } => (row, row + column - lower),
            Self::RowAligned { .. } => (column, column + upper - row),
            _ => (column + row - self.workspace() - upper, column),
        };
        let inside = |index: i128| usize::try_from(index).ok().filter(|&index| index < order);
        inside(i).zip(inside(j)).filter(|_| (-lower..=upper).contains(&(j - i)))
    }

    /// The matrix whose storage has this shape and these `(row, column, value)` entries.
    #[doc(hidden)]
    pub fn unpack(
        self,
        shape: (usize, usize),
        entries: impl Iterator<Item = (usize, usize, Result<Scalar>)>,
    ) -> Result<Sparse<Scalar>> {
        if !matches!(self, Self::Lapack { .. }) {
            return self.unpack_resolved(shape, entries);
        }
        let entries: Vec<_> = entries.collect();
        let filled = entries.iter().filter(|entry| entry.2.as_ref().is_ok_and(|x| !x.is_zero()));
        self.resolved(shape.0, filled.map(|entry| entry.0))?
            .unpack_resolved(shape, entries.into_iter())
    }

    fn unpack_resolved(
        self,
        shape: (usize, usize),
        entries: impl Iterator<Item = (usize, usize, Result<Scalar>)>,
    ) -> Result<Sparse<Scalar>> {
        let order = self.order(shape)?;
        let is_half = matches!(self, Self::HermitianUpper { .. } | Self::HermitianLower { .. });
        let mut listed = Triplets::with_capacity(entries.size_hint().0);
        for (row, column, value) in entries {
            let Some((i, j)) = self.place(order, (row, column)) else { continue };
            let value = value?;
            if is_half {
                let image = conjugate(&value)?;
                if i != j {
                    listed.push(j, i, image);
                } else if image != value {
                    let message = format!("entry {} of a Hermitian diagonal is not real", i + 1);
                    return Err(Error::input(message));
                }
            }
            listed.push(i, j, value);
        }
        Ok(listed.assemble(&Scalars::EXACT, (order, order)).0)
    }

    pub(crate) fn unpack_grid(self, grid: Grid, text: &str) -> Result<Sparse<Scalar>> {
        // A plain list is read as a column, and is the one row of a diagonal matrix.
        let is_list = grid.shape().1 == 1 && self.widths() == (0, 0);
        let grid =
            if is_list && !matches!(self, Self::Compact { .. }) { grid.transpose() } else { grid };
        let storage = self.resolved(grid.shape().0, grid.entries.entries().map(|entry| entry.0))?;
        let (shape, order) = (grid.shape(), storage.order(grid.shape())?);
        let is_used =
            |gap: &&crate::grid::Gap| storage.place(order, (gap.row, gap.column)).is_some();
        if let Some(gap) = grid.gaps.iter().find(is_used) {
            return Err(gap.error(text));
        }
        storage.unpack(shape, grid.entries.entries().map(|(i, j, value)| (i, j, Ok(value.clone()))))
    }
}

/// The complex conjugate.
///
/// # Errors
/// If the value has a symbol.
pub fn conjugate(value: &Scalar) -> Result<Scalar> {
    if value.has_symbols() {
        return Err(Error::input("an entry with a symbol has no known conjugate"));
    }
    Ok(value.conjugate())
}

impl FromStr for BandStorage {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, widths) = text.split_once(':').unwrap_or((text, ""));
        let widths: Option<Vec<usize>> = widths.split(',').map(|w| w.trim().parse().ok()).collect();
        match (name, widths.as_deref()) {
            ("scipy", Some(&[lower, upper])) => Ok(Self::Scipy { lower, upper }),
            ("lapack", Some(&[lower, upper])) => Ok(Self::Lapack { lower, upper }),
            ("gbsv", Some(&[lower, upper])) => Ok(Self::Gbsv { lower, upper }),
            ("gbmv", Some(&[lower, upper])) => Ok(Self::Gbmv { lower, upper }),
            ("row-aligned", Some(&[lower, upper])) => Ok(Self::RowAligned { lower, upper }),
            ("compact", Some(&[lower, upper])) => Ok(Self::Compact { lower, upper }),
            ("hermitian-upper", Some(&[upper])) => Ok(Self::HermitianUpper { upper }),
            ("hermitian-lower", Some(&[lower])) => Ok(Self::HermitianLower { lower }),
            _ => Err(Error::input(format!("{} is not a band storage", quoted(text))).help(
                "write scipy:L,U, lapack:L,U, gbsv:L,U, gbmv:L,U, row-aligned:L,U, compact:L,U, \
                 hermitian-upper:U or hermitian-lower:L, for L diagonals below the main one and U above",
            )),
        }
    }
}
