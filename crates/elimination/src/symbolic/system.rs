//! One block of a system, as polynomials: its solutions, its kernel and its rank.

use std::ops::Range;

use bandex_core::symbolic::{
    Multivariate, Multivariates, PolynomialRows, Profile, image_at_a_point,
};
use bandex_core::{
    Budget, Context, Quantity, Result, Ring, Scalar, Scalars, Sparse, SparseBuilder,
};
use bandex_kernels::try_map_if;
use bandex_recurrences::transfer;

use super::cost::Cost;
use crate::bareiss::FractionFree;
use crate::{Columns, Lu};

/// The rank, if one image in a finite field proves it to be as large as the shape allows.
pub(super) fn full_rank(block: &Sparse<Scalar>, context: &Context) -> Result<Option<usize>> {
    let (field, image) = image_at_a_point(block)?;
    let rank = Lu::new(&field, &image, &context.quiet())?.rank();
    Ok((rank == block.rows().min(block.columns())).then_some(rank))
}

/// What solving a block gave.
#[derive(Debug)]
pub(super) struct Solution {
    pub rank: usize,
    /// `None` if some right-hand side has no solution.
    pub columns: Option<Columns>,
    /// The answer holds wherever the entries are defined and this minor is not zero.
    pub minor: Scalar,
}

/// `[A | B]` without denominators. Each row is scaled, and then each column of `B`.
#[derive(Debug)]
pub(super) struct System<'a> {
    rows: PolynomialRows<'a>,
    /// A row for each right-hand side.
    right: Sparse<Scalar>,
    right_multipliers: Vec<Scalar>,
    cost: Cost,
}

impl<'a> System<'a> {
    /// `right` has a row for each right-hand side.
    pub fn new(
        block: &'a Sparse<Scalar>,
        right: &Sparse<Scalar>,
        context: &Context,
    ) -> Result<Self> {
        let rows = PolynomialRows::of(block, context)?;
        let scaled = right.with_values(
            right.entries().map(|(_, i, value)| value * &rows.multipliers[i]).collect(),
        );
        let PolynomialRows { matrix, multipliers: right_multipliers } =
            PolynomialRows::of(&scaled, context)?;
        let cost = Cost::of(&rows.matrix);
        cost.check_one_symbol(&context.limits)?;
        Ok(Self { rows, right: matrix.into_owned(), right_multipliers, cost })
    }

    /// A block with no right-hand side.
    pub fn homogeneous(block: &'a Sparse<Scalar>, context: &Context) -> Result<Self> {
        Self::new(block, &SparseBuilder::new(block.rows(), 0).finish(), context)
    }

    fn unknowns(&self) -> usize {
        self.rows.matrix.columns()
    }

    /// Whether a determinant for each of `count` entries is faster than solving for every
    /// right-hand side by elimination.
    pub fn prefers_cramer(&self, count: usize) -> bool {
        let order = self.unknowns();
        order == self.rows.matrix.rows()
            && self.cost.sweep() * (count + 1) as f64 <= self.cost.elimination(self.right.rows())
    }

    /// Refuses `count` entries of a solution, each a quotient of two minors, that will not fit.
    /// Common factors and short numerators may leave a fraction of that size.
    fn check_forecast(&self, count: usize, context: &Context) -> Result<()> {
        let wanted = (Quantity::Determinant, count.div_ceil(4));
        self.cost.check_forecast("the solution", &self.rows.matrix, wanted, context)
    }

    /// Runs `work` on `[A | B]` in a ring with room for it.
    fn in_ring<T>(
        &self,
        context: &Context,
        work: impl FnOnce(&Multivariates, &Sparse<Multivariate>, &Context) -> Result<T>,
    ) -> Result<T> {
        let (matrix, unknowns) = (&self.rows.matrix, self.unknowns());
        let right = self.right.entries().map(|(column, i, value)| (i, unknowns + column, value));
        let entries = matrix.entries().chain(right).map(|(i, j, value)| (i, j, value.clone()));
        let shape = (matrix.rows(), unknowns + self.right.rows());
        let augmented = Sparse::from_entries(&Scalars::EXACT, shape, entries.collect())?;
        Budget::on_trial("each minor", self.cost.bytes(), context, |limited| {
            Multivariates::run(&Profile::of(&augmented), None, limited, |ring| {
                work(ring, &ring.matrix(&augmented)?, limited)
            })
        })
    }

    pub fn rank(&self, context: &Context) -> Result<usize> {
        self.in_ring(context, |ring, matrix, limited| {
            Ok(FractionFree::new(ring, matrix, self.unknowns(), limited)?.rank())
        })
    }

    /// For each free column, the vector of the kernel that is 1 there and 0 at the others.
    pub fn kernel(&self, budget: &Budget, context: &Context) -> Result<Columns> {
        self.in_ring(context, |ring, matrix, limited| {
            let form = FractionFree::new(ring, matrix, self.unknowns(), limited)?;
            let divisor = -ring.scalar(form.denominator().clone())?;
            let vector = |column| {
                let mut vector = quotients(
                    ring,
                    form.numerators(ring, column, &Budget::new("the nullspace", context))?,
                    &divisor,
                    budget,
                )?;
                vector[column] = Scalar::ONE;
                Ok(vector)
            };
            try_map_if(true, form.free_columns().collect(), vector)
        })
    }

    /// Some solution for each right-hand side.
    pub fn solve(&self, budget: &Budget, context: &Context) -> Result<Solution> {
        let (unknowns, count) = (self.unknowns(), self.right.rows());
        self.check_forecast(unknowns * count, context)?;
        if self.prefers_cramer(unknowns * count) {
            let places: Vec<_> =
                (0..count).flat_map(|column| (0..unknowns).map(move |j| (j, column))).collect();
            if let Some((values, minor)) = self.by_cramer(&places, budget, context)? {
                let columns =
                    Some(values.chunks(unknowns.max(1)).map(<[Scalar]>::to_vec).collect());
                return Ok(Solution { rank: unknowns, columns, minor });
            }
        }
        self.by_elimination(|_| 0..unknowns, budget, context)
    }

    /// The unknown k for the right-hand side k, and the determinant, which is not zero.
    pub fn diagonal(&self, budget: &Budget, context: &Context) -> Result<(Vec<Scalar>, Scalar)> {
        let order = self.unknowns();
        self.check_forecast(order, context)?;
        let places: Vec<_> = (0..order).map(|k| (k, k)).collect();
        if self.prefers_cramer(order)
            && let Some(found) = self.by_cramer(&places, budget, context)?
        {
            return Ok(found);
        }
        let solution = self.by_elimination(|k| k..k + 1, budget, context)?;
        Ok((solution.columns.unwrap_or_default().concat(), solution.minor))
    }

    /// The numerator of the minor of the rows as they were given.
    fn unscaled(&self, minor: Scalar) -> Result<Scalar> {
        let mut multipliers = self.rows.multipliers.iter().filter(|factor| factor.has_symbols());
        multipliers
            .try_fold(minor, |minor, factor| minor.divide(factor).map(|rest| rest.numerator()))
    }

    /// Gives the unknowns that are `wanted` for each right-hand side.
    fn by_elimination(
        &self,
        wanted: impl Fn(usize) -> Range<usize> + Sync,
        budget: &Budget,
        context: &Context,
    ) -> Result<Solution> {
        let (unknowns, count) = (self.unknowns(), self.right.rows());
        let has_roots =
            self.cost.profile.roots > 0 || self.right.values().iter().any(Scalar::has_roots);
        self.in_ring(context, |ring, matrix, limited| {
            let form = FractionFree::new(ring, matrix, unknowns, limited)?;
            let minor = ring.scalar(form.denominator().clone())?;
            let column = |index: usize| {
                let (column, own) = (unknowns + index, &Budget::new("the solution", context));
                // A factor that cancels in the last unknown mostly cancels in all, and to leave it
                // out from the start saves a long gcd for each. With roots it may not divide.
                let mut reduced = None;
                if !has_roots && wanted(index).len() > 1 {
                    let last = ring.scalar(form.last_numerator(ring, column))?.divide(&minor)?;
                    let parts =
                        [last.numerator(), last.denominator()].map(|part| ring.element(&part));
                    let numerators =
                        form.numerators_from(ring, column, parts, |a, b| ring.quotient(a, b), own)?;
                    reduced = numerators.map(|numerators| (numerators, last.denominator()));
                }
                let (mut numerators, denominator) = match reduced {
                    Some(reduced) => reduced,
                    None => (form.numerators(ring, column, own)?, minor.clone()),
                };
                let numerators = numerators.drain(wanted(index)).collect();
                quotients(
                    ring,
                    numerators,
                    &(&denominator * &self.right_multipliers[index]),
                    budget,
                )
            };
            let columns =
                form.is_consistent().then(|| try_map_if(true, (0..count).collect(), column));
            Ok(Solution {
                rank: form.rank(),
                columns: columns.transpose()?,
                minor: self.unscaled(minor)?,
            })
        })
    }

    /// The entries at `(unknown, right-hand side)` by Cramer's rule, and the determinant, unless
    /// that is zero. No value on the way is much larger than the entry itself.
    fn by_cramer(
        &self,
        places: &[(usize, usize)],
        budget: &Budget,
        context: &Context,
    ) -> Result<Option<(Vec<Scalar>, Scalar)>> {
        let order = self.unknowns();
        self.in_ring(context, |ring, matrix, limited| {
            let quiet = limited.quiet();
            let determinant = |place| {
                let square = replaced(matrix, order, place);
                transfer::sweep(ring, &square, Quantity::Determinant, &quiet)
            };
            let minor = ring.scalar(determinant(None)?)?;
            if minor.is_zero() {
                return Ok(None);
            }
            let progress = context.stage("expanding the minors", places.len() as u64);
            let entry = |&(unknown, column): &(usize, usize)| {
                let numerator = ring.scalar(determinant(Some((unknown, order + column)))?)?;
                let value = numerator.divide(&(&minor * &self.right_multipliers[column]))?;
                budget.charge([value.bytes()])?;
                progress.advance(1).map(|()| value)
            };
            // Entries are of like size, so one from the middle foretells the memory of all.
            if let Some(&(unknown, column)) =
                places.get(places.len() / 2).filter(|_| places.len() > order)
            {
                let sample =
                    ring.bytes(&determinant(Some((unknown, order + column)))?) + minor.bytes();
                context.limits.check_result_bytes(
                    "the solution",
                    sample as f64 * places.len() as f64 / 2.0,
                )?;
            }
            Ok(Some((try_map_if(true, places.iter().collect(), entry)?, self.unscaled(minor)?)))
        })
    }
}

/// The first `order` columns, in which column `place.0` is replaced by column `place.1`.
fn replaced<T: Clone>(
    matrix: &Sparse<T>,
    order: usize,
    place: Option<(usize, usize)>,
) -> Sparse<T> {
    let (target, source) = place.unwrap_or((order, usize::MAX));
    let mut builder = SparseBuilder::new(order, 0);
    for i in 0..order {
        let own = || matrix.row(i).take_while(|entry| entry.0 < order);
        let (before, after) =
            (own().filter(|entry| entry.0 < target), own().filter(|entry| entry.0 > target));
        for (j, value) in
            before.chain(matrix.get(i, source).map(|value| (target, value))).chain(after)
        {
            builder.push(j, value.clone());
        }
        builder.end_row();
    }
    builder.finish()
}

fn quotients(
    ring: &Multivariates,
    numerators: Vec<Multivariate>,
    divisor: &Scalar,
    budget: &Budget,
) -> Result<Vec<Scalar>> {
    let quotient = |numerator| {
        let value = ring.scalar(numerator)?.divide(divisor)?;
        budget.charge([value.bytes()]).map(|()| value)
    };
    try_map_if(true, numerators, quotient)
}
