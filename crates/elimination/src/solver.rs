//! Systems, ranks and kernels of a matrix of [`Scalar`]s: the choice of arithmetic.

use bandex_core::structure::{Structure, inverse, permuted};
use bandex_core::{Context, Error, Field, Result, Ring, Scalar, Scalars, Singularity, Sparse};
use rayon::prelude::*;

use crate::{Budget, Lu, Words};

/// Vectors of one length.
pub type Columns = Vec<Vec<Scalar>>;

/// A matrix prepared for solving. Right-hand sides have its number of rows, and are in its field.
#[derive(Debug)]
pub struct Solver {
    structure: Structure,
    shape: (usize, usize),
    engine: Engine,
}

/// Each works on the arranged matrix.
#[derive(Debug)]
enum Engine {
    Scalars(Scalars, Lu<Scalar>),
    Words(Words, Lu<u64>),
}

impl Solver {
    /// Prepares a matrix of any shape.
    pub fn new(field: &Scalars, matrix: &Sparse<Scalar>, context: &Context) -> Result<Self> {
        let structure = Structure::of(matrix);
        context.explain(|| format!("structure: {structure}"));
        let arranged = structure.arrange(matrix);
        context.explain(|| "method: band LU with pivoting".into());
        let engine = match field.modulus().and_then(Words::of).filter(|_| matrix.is_rational()) {
            Some(words) => {
                Engine::Words(words, Lu::new(&words, &words.matrix(&arranged), context)?)
            }
            None => Engine::Scalars(field.clone(), Lu::new(field, &arranged, context)?),
        };
        Ok(Self { structure, shape: (matrix.rows(), matrix.columns()), engine })
    }

    /// The rank.
    pub fn rank(&self, _context: &Context) -> Result<usize> {
        Ok(match &self.engine {
            Engine::Scalars(_, lu) => lu.rank(),
            Engine::Words(_, lu) => lu.rank(),
        })
    }

    /// Refuses a matrix that has no inverse.
    pub fn require_inverse(&self, context: &Context) -> Result<()> {
        let rank = self.rank(context)?;
        if (rank, rank) != self.shape {
            return Err(Error::singular(Singularity::NoInverse, rank, self.shape.0));
        }
        Ok(())
    }

    /// The only solution for each column of `right`.
    pub fn solve(&self, right: &Sparse<Scalar>, context: &Context) -> Result<Columns> {
        let (solution, rank) = (self.solve_any(right, context)?, self.rank(context)?);
        if rank < self.shape.1 {
            return Err(Error::singular(Singularity::InfinitelyMany, rank, self.shape.0));
        }
        Ok(solution)
    }

    /// Some solution for each column of `right`.
    pub fn solve_any(&self, right: &Sparse<Scalar>, context: &Context) -> Result<Columns> {
        let right = self.arrange_rows(right);
        let solution = match &self.engine {
            Engine::Scalars(field, lu) => solve_each(field, lu, &right, Scalar::clone, context)?,
            Engine::Words(words, lu) => {
                solve_each(words, lu, &words.matrix(&right), |&x| words.residue(x).into(), context)?
            }
        };
        match solution {
            Some(columns) => Ok(columns.into_iter().map(|x| self.restore(x)).collect()),
            None => {
                Err(Error::singular(Singularity::NoSolution, self.rank(context)?, self.shape.0))
            }
        }
    }

    /// A basis of the kernel.
    pub fn kernel(&self, context: &Context) -> Result<Columns> {
        let budget = Budget::new("the nullspace", context);
        let basis = match &self.engine {
            Engine::Scalars(field, lu) => lu.kernel(field, &budget)?,
            Engine::Words(words, lu) => {
                let residues = |x: Vec<u64>| x.iter().map(|&x| words.residue(x).into()).collect();
                lu.kernel(words, &budget)?.into_iter().map(residues).collect()
            }
        };
        Ok(basis.into_iter().map(|x| self.restore(x)).collect())
    }

    /// The diagonal of the inverse.
    pub fn inverse_diagonal(&self, context: &Context) -> Result<Vec<Scalar>> {
        self.require_inverse(context)?;
        let positions = |original: fn(&Structure, usize) -> usize| {
            let order = (0..self.shape.0).map(|i| original(&self.structure, i) as u32);
            inverse(&order.collect::<Vec<_>>()).into_iter().map(|position| position as usize)
        };
        let places: Vec<_> =
            positions(Structure::original_column).zip(positions(Structure::original_row)).collect();
        let budget = Budget::new("the diagonal of the inverse", context);
        match &self.engine {
            Engine::Scalars(field, lu) => lu.inverse_entries(field, &places, &budget),
            Engine::Words(words, lu) => {
                let entries = lu.inverse_entries(words, &places, &budget)?;
                Ok(entries.into_iter().map(|x| words.residue(x).into()).collect())
            }
        }
    }

    fn arrange_rows(&self, right: &Sparse<Scalar>) -> Sparse<Scalar> {
        let rows: Vec<u32> =
            (0..right.rows()).map(|i| self.structure.original_row(i) as u32).collect();
        permuted(right, &rows, &(0..right.columns() as u32).collect::<Vec<_>>())
    }

    /// Puts the unknowns back in their original order.
    fn restore(&self, arranged: Vec<Scalar>) -> Vec<Scalar> {
        let mut original = vec![Scalars::EXACT.zero(); arranged.len()];
        for (j, value) in arranged.into_iter().enumerate() {
            original[self.structure.original_column(j)] = value;
        }
        original
    }
}

fn solve_each<F: Field>(
    field: &F,
    lu: &Lu<F::Element>,
    right: &Sparse<F::Element>,
    to_scalar: impl Fn(&F::Element) -> Scalar + Sync,
    context: &Context,
) -> Result<Option<Columns>> {
    let (columns, budget) = (right.transpose(), Budget::new("the solution", context));
    let solve = |index: usize| {
        let mut column = vec![field.zero(); right.rows()];
        columns.row(index).for_each(|(i, value)| column[i] = value.clone());
        Ok(lu.solve(field, &column, &budget)?.map(|x| x.iter().map(&to_scalar).collect()))
    };
    (0..columns.rows()).into_par_iter().map(solve).collect()
}
