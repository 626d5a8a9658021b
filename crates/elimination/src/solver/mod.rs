//! Systems, ranks and kernels of a matrix of [`Scalar`]s, part by part.

mod engine;
mod part;
mod solution;

use bandex_core::{Budget, Context, Error, Result, Scalar, Scalars, Singularity, Sparse};

use engine::Engine;
use part::Part;
pub use solution::Solution;

/// Vectors of one length.
pub type Columns = Vec<Vec<Scalar>>;

/// A matrix prepared for solving. Right-hand sides have its number of rows, and are in its field.
/// They are rational if the matrix is.
#[derive(Debug)]
pub struct Solver {
    parts: Vec<Part>,
    shape: (usize, usize),
    rank: usize,
}

impl Solver {
    /// Prepares a matrix of any shape, and finds its rank.
    pub fn new(field: &Scalars, matrix: &Sparse<Scalar>, context: &Context) -> Result<Self> {
        let parts = part::split(field, matrix, context)?;
        let rank = parts.iter().map(|part| part.engine.rank()).sum();
        Ok(Self { parts, shape: (matrix.rows(), matrix.columns()), rank })
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Refuses a matrix that has no inverse.
    pub fn require_inverse(&self) -> Result<()> {
        self.require((self.rank, self.rank) == self.shape, Singularity::NoInverse)
    }

    /// The only solution for each column of `right`, in lowest terms.
    pub fn solve(&self, right: &Sparse<Scalar>, context: &Context) -> Result<Columns> {
        self.solution(right, context)?.reduce(context)
    }

    /// The only solution for each column of `right`, in the form that is cheapest to find.
    pub fn solution(&self, right: &Sparse<Scalar>, context: &Context) -> Result<Solution> {
        self.require_consistency(right, context)?;
        self.require(self.rank == self.shape.1, Singularity::InfinitelyMany)?;
        self.consistent_solution(right, context)
    }

    /// Some solution for each column of `right`.
    pub fn solve_any(&self, right: &Sparse<Scalar>, context: &Context) -> Result<Columns> {
        self.require_consistency(right, context)?;
        self.consistent_solution(right, context)?.reduce(context)
    }

    /// A basis of the kernel.
    pub fn kernel(&self, context: &Context) -> Result<Columns> {
        let (width, what) = (self.shape.1, "the nullspace");
        let bytes = (width - self.rank) as f64 * width as f64 * size_of::<Scalar>() as f64;
        context.limits.check_result_bytes(what, bytes)?;
        let bases = self.each_part(what, context, |_, part, budget| {
            let scatter = |local: Vec<Scalar>| {
                let mut x = vec![Scalar::ZERO; width];
                part.columns.iter().zip(local).for_each(|(&j, value)| x[j as usize] = value);
                x
            };
            Ok(part.engine.kernel(budget)?.into_iter().map(scatter).collect::<Columns>())
        })?;
        Ok(bases.into_iter().flatten().collect())
    }

    /// The diagonal of the inverse.
    pub fn inverse_diagonal(&self, context: &Context) -> Result<Vec<Scalar>> {
        self.require_inverse()?;
        let mut homes = vec![(0, 0); self.shape.0];
        for (index, part) in self.parts.iter().enumerate() {
            part.rows.iter().enumerate().for_each(|(i, &row)| homes[row as usize] = (index, i));
        }
        // An entry whose row and column are in different parts is 0.
        let pieces =
            self.each_part("the diagonal of the inverse", context, |index, part, budget| {
                let places = part.columns.iter().map(|&column| homes[column as usize]).enumerate();
                let places: Vec<_> =
                    places.filter_map(|(j, (home, i))| (home == index).then_some((j, i))).collect();
                let entries = part.engine.inverse_entries(&places, budget)?;
                Ok(places.iter().map(|&(j, _)| part.columns[j]).zip(entries).collect::<Vec<_>>())
            })?;
        let mut diagonal = vec![Scalar::ZERO; self.shape.0];
        pieces.into_iter().flatten().for_each(|(k, value)| diagonal[k as usize] = value);
        Ok(diagonal)
    }

    fn require(&self, condition: bool, otherwise: Singularity) -> Result<()> {
        if condition { Ok(()) } else { Err(Error::singular(otherwise, self.rank, self.shape.0)) }
    }

    fn require_consistency(&self, right: &Sparse<Scalar>, context: &Context) -> Result<()> {
        if self.rank == self.shape.0 {
            return Ok(());
        }
        let verdicts = self.each_part("the solution", context, |_, part, budget| {
            part.engine.is_consistent(&part.sides(right).1, budget)
        })?;
        self.require(verdicts.into_iter().all(|verdict| verdict), Singularity::NoSolution)
    }

    fn consistent_solution(&self, right: &Sparse<Scalar>, context: &Context) -> Result<Solution> {
        let pieces = self.each_part("the solution", context, |_, part, budget| {
            let (used, sides) = part.sides(right);
            let vectors = part.engine.solve(&sides, budget)?.expect("consistent right-hand sides");
            Ok(solution::pieces(part, used, vectors))
        })?;
        Ok(Solution::new(self.shape.1, right.columns(), pieces.into_iter().flatten().collect()))
    }

    /// Works on the parts in parallel, with one budget for `what` they make.
    fn each_part<T: Send>(
        &self,
        what: &'static str,
        context: &Context,
        work: impl Fn(usize, &Part, &Budget) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let (budget, parts) =
            (Budget::new(what, context), Vec::from_iter(self.parts.iter().enumerate()));
        context.each_task(
            true,
            &parts,
            |(_, part)| (matches!(part.engine, Engine::Rationals(_)), part.rows.len()),
            |&(index, part), context| work(index, part, &budget.under(context)),
        )
    }
}
