//! A matrix with a few full lines, and the plain band that answers for it.

use bandex_core::matrix::structure::{Border, signed_hessenberg};
use bandex_core::{Algorithm, Scalars, Sparse};
use bandex_elimination::Solution;

use crate::{Error, Matrix, Method, Quantity, Result, Rounded, Rounding, Scalar};

/// An operation asks the band, and keeps the unknowns that are the matrix's own.
#[derive(Clone, Debug)]
pub(crate) struct Bordered {
    pub band: Matrix,
    pub border: Border,
}

impl Matrix {
    /// The entries, unless a method was named or they are refused, which the operation will say.
    fn entries_to_rewrite(&self) -> Result<Option<&Sparse<Scalar>>> {
        match (self.method == Method::Auto).then(|| self.sparse()) {
            None | Some(Err(Error::Input(_) | Error::Limit { .. })) => Ok(None),
            Some(entries) => entries.map(Some),
        }
    }

    /// `None` unless the matrix is a band with a few full rows or columns.
    pub(crate) fn bordered(&self) -> Result<Option<Bordered>> {
        self.bordered_if(Quantity::Determinant, |_| true)
    }

    /// The same, if the diagonal of the band's inverse holds that of this one's.
    pub(crate) fn bordered_on_diagonal(&self) -> Result<Option<Bordered>> {
        self.bordered_if(Quantity::Determinant, Border::keeps_diagonal)
    }

    fn bordered_if(
        &self,
        quantity: Quantity,
        fits: fn(&Border) -> bool,
    ) -> Result<Option<Bordered>> {
        let Some(entries) = self.entries_to_rewrite()? else { return Ok(None) };
        let Some(border) = Border::of(entries).filter(fits) else { return Ok(None) };
        self.context.report(Algorithm::PartialSums { lines: border.lines() });
        let band = self.with_entries(border.band(entries, quantity, &self.context)?);
        Ok(Some(Bordered { band, border }))
    }

    /// Another matrix and a quantity of it, which is this one's and far cheaper.
    pub(crate) fn with_cheaper_value(
        &self,
        quantity: Quantity,
    ) -> Result<Option<(Self, Quantity)>> {
        self.require_square()?;
        let Some(entries) = self.entries_to_rewrite()? else { return Ok(None) };
        if quantity == Quantity::Permanent
            && let Some(signed) = signed_hessenberg(entries)
        {
            self.context.report(Algorithm::Hessenberg);
            return Ok(Some((self.with_entries(signed), Quantity::Determinant)));
        }
        // The value of a triangle is the product of its diagonal.
        if entries.entries().all(|(i, j, _)| i <= j) || entries.entries().all(|(i, j, _)| i >= j) {
            return Ok(None);
        }
        Ok(self.bordered_if(quantity, |_| true)?.map(|bordered| (bordered.band, quantity)))
    }
}

impl Bordered {
    /// Asks the band. An error then speaks of the rank and the order of the matrix.
    pub fn ask<T>(&self, question: impl FnOnce(&Matrix) -> Result<T>) -> Result<T> {
        let added = self.border.added();
        question(&self.band).map_err(|error| match error {
            Error::Singular { kind, rank: Some(rank), order, .. } => {
                Error::singular(kind, rank - added, order as usize - added)
            }
            Error::Singular { kind, order, .. } => {
                Error::singular_of_unknown_rank(kind, order - added as u64)
            }
            other => other,
        })
    }

    /// Asks the band about a system, whose right-hand sides have been checked.
    pub fn solve<T>(
        &self,
        right: &Sparse<Scalar>,
        question: impl FnOnce(&Matrix, &Matrix) -> Result<T>,
    ) -> Result<T> {
        let entries = right.entries().map(|(i, j, b)| (self.border.row(i), j, b.clone()));
        let shape = (right.rows() + self.border.added(), right.columns());
        let right = Sparse::from_entries(&Scalars::EXACT, shape, entries.collect())?;
        self.ask(|band| question(band, &Matrix::from_sparse(right)))
    }

    /// As [`solve`](Self::solve), without the helper unknowns.
    pub fn solution(
        &self,
        right: &Sparse<Scalar>,
        question: impl FnOnce(&Matrix, &Matrix) -> Result<Solution>,
    ) -> Result<Solution> {
        Ok(self.solve(right, question)?.only(self.columns()))
    }

    /// The rows of a solution, rounded.
    pub fn solve_rounded(&self, right: &Sparse<Scalar>, to: Rounding) -> Result<Vec<Vec<Rounded>>> {
        let unknowns: Vec<_> = self.columns().collect();
        self.solve(right, |band, right| band.solve_rounded_for(&unknowns, right, to))
    }

    /// The columns of the band that are those of the matrix.
    fn columns(&self) -> impl ExactSizeIterator<Item = usize> {
        let count = self.band.shape().1 as usize - self.border.added();
        (0..count).map(|column| self.border.column(column))
    }

    /// Of one value for each unknown of the band, those of the matrix.
    pub fn own<T: Clone>(&self, values: Vec<T>) -> Vec<T> {
        self.columns().map(|column| values[column].clone()).collect()
    }

    /// [`own`](Self::own) for each vector.
    pub fn each_own<T: Clone>(&self, vectors: Vec<Vec<T>>) -> Vec<Vec<T>> {
        vectors.into_iter().map(|vector| self.own(vector)).collect()
    }
}
