//! The rank and the nullspace.

use bandex_elimination::{Independent, dense, small, submatrix};

use crate::classify::Class;
use crate::operation::Operation;
use crate::oracle::round_rows;
use crate::{Matrix, Method, Result, Rounded, Rounding, Scalar};

impl Matrix {
    /// The rank of a matrix of any shape. With symbols, the rank at almost all of their values.
    ///
    /// # Errors
    /// If the work would be past a limit.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(bandex::Matrix::from_rows([[1, 2, 3], [2, 4, 6]])?.rank()?, 1);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn rank(&self) -> Result<usize> {
        self.method.require(Operation::Rank)?;
        match self.classify()? {
            Class::Rewritten(bordered) => Ok(bordered.band.rank()? - bordered.border.added()),
            Class::Small(entries) => small::rank(entries, &self.context)?
                .map_or_else(|| Ok(self.solver(entries)?.rank()), Ok),
            Class::Rational(entries) | Class::Residues(entries) => Ok(self.solver(entries)?.rank()),
            Class::Symbolic(entries) => self.symbolic(entries).rank(),
            Class::SymbolicResidues(entries) => self.residue_solver(entries).rank(),
        }
    }

    /// A basis of the vectors `x` with `A x = 0`, for a matrix of any shape.
    ///
    /// There is one vector for each column that depends on those to its left. It is 1 at that
    /// column and 0 at the other such columns.
    ///
    /// # Errors
    /// If the basis would be too large.
    ///
    /// # Examples
    /// ```
    /// use bandex::{Matrix, Scalar};
    ///
    /// let basis = Matrix::from_rows([[1, 2], [2, 4]])?.nullspace()?;
    /// assert_eq!(basis, [[Scalar::from(-2), Scalar::ONE]]);
    /// # Ok::<(), bandex::Error>(())
    /// ```
    pub fn nullspace(&self) -> Result<Vec<Vec<Scalar>>> {
        self.method.require(Operation::Nullspace)?;
        let basis = self.kernel()?;
        self.in_field(|field| dense::standard_basis(field, basis, &self.context))
    }

    /// The same basis, with each entry rounded once.
    ///
    /// The exact basis is not formed. For a fixed band with independent rows, or a square one with
    /// one vector in its basis, the time for each vector is close to linear.
    ///
    /// # Errors
    /// As for [`nullspace`](Self::nullspace), and an input error if there is a symbol or a modulus.
    pub fn nullspace_rounded(&self, rounding: Rounding) -> Result<Vec<Vec<Rounded>>> {
        self.require_rounding(rounding)?;
        let Some(lines) = self.leftmost_pivots()? else {
            return round_rows(&self.nullspace()?, rounding);
        };
        let width = self.shape().1 as usize;
        let free = lines.free_columns(width);
        let bytes = rounding.bytes(free.len() as f64 * width as f64);
        self.context.limits.check_result_bytes("the nullspace", bytes)?;
        if free.is_empty() {
            return Ok(Vec::new());
        }
        let right = Self::from_sparse(submatrix(self.sparse()?, &lines.rows, &free).map(|a| -a));
        let pivots = self.submatrix_at(&lines.rows, &lines.columns)?;
        let units = [rounding.round(&Scalar::ZERO)?, rounding.round(&Scalar::ONE)?];
        Ok(lines.basis(width, pivots.solve_many_rounded(&right, rounding)?, units))
    }

    /// The lines of a largest invertible submatrix.
    pub(crate) fn independent_lines(&self) -> Result<Independent> {
        let entries = self.sparse()?;
        let lines = Independent::of_image(entries, &self.context)?;
        if self.has_rank_at_most(lines.rows.len())? {
            return Ok(lines);
        }
        Ok(Independent::of(&self.lu()?, (entries.rows(), entries.columns())))
    }

    /// The same, where each other column is proved to depend on those to its left. `None` if the
    /// exact engine is to be asked.
    fn leftmost_pivots(&self) -> Result<Option<Independent>> {
        let entries = self.sparse()?;
        if self.method != Method::Auto || !self.symbols().is_empty() {
            return Ok(None);
        }
        let lines = Independent::of_image(entries, &self.context)?;
        let has_rank_at_most = |left, rank| self.with_entries(left).quiet().has_rank_at_most(rank);
        Ok(lines.are_leftmost(entries, has_rank_at_most)?.then_some(lines))
    }

    /// A determinant is far cheaper than a rank, whose proof is a kernel.
    fn has_rank_at_most(&self, rank: usize) -> Result<bool> {
        let (rows, columns) = self.shape();
        Ok(match rows.min(columns).saturating_sub(rank as u64) {
            0 => true,
            1 if rows == columns => self.det()?.is_zero(),
            _ => self.rank()? <= rank,
        })
    }

    /// The entries at these rows and columns, of which the columns are in ascending order.
    pub(crate) fn submatrix_at(&self, rows: &[u32], columns: &[u32]) -> Result<Self> {
        Ok(self.with_entries(submatrix(self.sparse()?, rows, columns)))
    }

    /// Any basis of the nullspace.
    fn kernel(&self) -> Result<Vec<Vec<Scalar>>> {
        match self.classify()? {
            Class::Rewritten(bordered) => Ok(bordered.each_own(bordered.band.kernel()?)),
            Class::Small(entries) | Class::Rational(entries) | Class::Residues(entries) => {
                self.solver(entries)?.kernel(&self.context)
            }
            Class::Symbolic(entries) => self.symbolic(entries).kernel(),
            Class::SymbolicResidues(entries) => self.residue_solver(entries).kernel(),
        }
    }
}
