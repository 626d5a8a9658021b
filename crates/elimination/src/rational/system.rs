//! Systems with an invertible integer matrix: the choice of method.
//!
//! Hadamard's bound says how large a solution may be, but many are far smaller. So two methods
//! whose cost follows the true size get a share of the time first: lifting, which finds a small
//! common denominator, and elimination on fractions, which finds many small ones.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use bandex_core::{Algorithm, Budget, Context, Error, Result, Scalar, Scalars, Sparse};
use bandex_kernels::{OnceBox, try_map_all, try_map_if};
use malachite::{Integer, Natural};

use super::Vector;
use super::fields::{factor, fields};
use super::forecast::Forecast;
use super::lifting::Lifting;
use super::quotients::{ENTRY_BYTES, Quotients};
use super::recurrence::Recurrence;
use super::tridiagonal::{self, Witness};
use crate::modular::adjugate::Adjugate;
use crate::modular::bounds;
use crate::modular::envelope::Envelope;
use crate::modular::selected::Selected;
use crate::{Lu, WordField};

// Set by `benches/src/bin/solves.rs`.
/// Elimination on fractions gives up at an entry of more bytes than this.
const SMALL_FRACTION_BYTES: u64 = 320;
/// Right-hand sides that take fewer nanoseconds than this in all stay on one thread.
const THREADED_TIME: f64 = 40_000.0;

/// Lifting holds a digit of an unknown twice: as it was found, and in the numerator.
pub const DIGIT_BYTES: f64 = 16.0;

/// The result of `work` on fractions, unless one of them grows large.
fn while_small<T>(context: &Context, work: impl FnOnce(&Budget) -> Result<T>) -> Result<Option<T>> {
    unless_refused(work(
        &Budget::new("the fractions", context).with_largest_entry(SMALL_FRACTION_BYTES),
    ))
}

/// What is too large for one method may suit the next.
fn unless_refused<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Limit { .. }) => Ok(None),
        result => result.map(Some),
    }
}

/// The factors over the rationals, if their entries are small.
pub fn small_factors(matrix: &Sparse<Integer>, context: &Context) -> Result<Option<Lu<Scalar>>> {
    let matrix = matrix.map(|a| a.clone().into());
    while_small(context, |budget| Lu::within(&Scalars::EXACT, &matrix, budget))
}

/// An invertible matrix. Right-hand sides come as the rows of a matrix.
#[derive(Debug)]
pub struct System {
    matrix: Arc<Sparse<Integer>>,
    words: WordField,
    lu: Lu<u64>,
    envelope: Envelope,
    minor_bits: f64,
    /// Present if the matrix is tridiagonal.
    witness: Option<Arc<Witness>>,
    fractions: OnceBox<Option<Lu<Scalar>>>,
}

/// How the numerators over the determinant would be found.
pub struct Plan {
    forecast: Forecast,
    recurrence: Recurrence,
    by_minors: bool,
    bytes: f64,
    /// The nanoseconds, or `None` if the result may be past the limit.
    pub time: Option<f64>,
}

impl Plan {
    fn is_threaded(&self) -> bool {
        self.time.is_none_or(|time| time >= THREADED_TIME)
    }
}

impl System {
    /// From factors that show the matrix to be invertible.
    pub fn with_factors(matrix: Arc<Sparse<Integer>>, words: WordField, lu: Lu<u64>) -> Self {
        Self {
            envelope: Envelope::of(&matrix),
            minor_bits: bounds::minor_bits(&matrix, matrix.values()),
            witness: (matrix.bandwidths() == (1, 1)).then(|| Witness::new(matrix.clone()).into()),
            fractions: OnceBox::new(),
            matrix,
            words,
            lu,
        }
    }

    /// From a matrix that is known to be invertible.
    pub fn new(matrix: Sparse<Integer>, context: &Context) -> Result<Self> {
        for words in fields() {
            let lu = factor(&words, &matrix, context)?;
            if lu.is_invertible() {
                return Ok(Self::with_factors(matrix.into(), words, lu));
            }
        }
        unreachable!("no determinant in memory is a multiple of every prime")
    }

    pub fn plan(&self, right: &Sparse<Integer>, budget: &Budget) -> Plan {
        let forecast = self.forecast(right);
        let from_middle = self.witness.is_some() || right.rows() < rayon::current_num_threads();
        let recurrence = Recurrence::new(&self.matrix, from_middle);
        let by_minors =
            self.witness.is_some() && matches!(recurrence.seeds[..], [i, j] if j == i + 1);
        let seeds = match by_minors {
            true => forecast.recurrence() / 2.0,
            false => {
                self.adjugate(right, &recurrence.seeds, budget.context()).nanoseconds(forecast.bits)
            }
        };
        let bytes = forecast.order * forecast.sides * (ENTRY_BYTES + forecast.bits / 8.0);
        let time = budget.allows(bytes).then(|| seeds + forecast.recurrence());
        Plan { forecast, recurrence, by_minors, bytes, time }
    }

    /// The solutions, by the fastest method.
    pub fn solve(&self, right: &Sparse<Integer>, budget: &Budget) -> Result<Vec<Vector>> {
        let plan = self.plan(right, budget);
        let solutions = match self.lift(right, &plan, budget)? {
            Some(solutions) => solutions,
            None => match self.solve_in_fractions(right, &plan, budget)? {
                Some(solutions) => return Ok(solutions.into_iter().map(Vector::Reduced).collect()),
                None => self.over_determinant(right, &plan, budget)?,
            },
        };
        Ok(solutions.into_iter().map(Vector::Quotients).collect())
    }

    /// The solutions, if lifting finds them in the time that it deserves.
    pub fn lift(
        &self,
        right: &Sparse<Integer>,
        plan: &Plan,
        budget: &Budget,
    ) -> Result<Option<Vec<Quotients>>> {
        let (Forecast { order, sides, .. }, context) = (&plan.forecast, budget.context());
        let room = context.limits.result_bytes as f64 / (DIGIT_BYTES * order);
        let digits = plan.forecast.digits_to_lift(plan.time).min(room as usize);
        if digits < 2 || !budget.allows(order * sides * ENTRY_BYTES) {
            return Ok(None);
        }
        let lifting = Lifting::new(&self.matrix, (&self.words, &self.lu), right, context);
        let own = Budget::new("the solution", context);
        let progress = context.stage("lifting", (digits * right.rows()) as u64);
        let left = AtomicUsize::new(right.rows());
        let lift = |index| {
            let solution = lifting.solve((right, index), digits, &progress)?;
            let bytes = solution.as_ref().map_or(0, Quotients::bytes);
            own.charge([bytes])?;
            own.foresee(bytes as f64 * (left.fetch_sub(1, Ordering::Relaxed) - 1) as f64)?;
            Ok(solution)
        };
        let solutions = try_map_all(plan.is_threaded(), (0..right.rows()).collect(), lift);
        let Some(solutions) = unless_refused(solutions)?.flatten() else {
            return Ok(None);
        };
        context.report(Algorithm::Lifting);
        budget.charge(solutions.iter().map(Quotients::bytes))?;
        Ok(Some(solutions))
    }

    /// Whether elimination on fractions deserves a try.
    pub fn favours_fractions(&self, plan: &Plan) -> bool {
        let rival = plan.time.map(|time| time + plan.forecast.sides * plan.forecast.reduction());
        plan.forecast.favours_fractions(self.envelope.products, rival)
    }

    fn fractions(&self, context: &Context) -> Result<Option<&Lu<Scalar>>> {
        if self.fractions.get().is_none() {
            let factors = small_factors(&self.matrix, context)?;
            self.fractions.get_or_init(|| Box::new(factors));
        }
        Ok(self.fractions.get().and_then(Option::as_ref))
    }

    fn solve_in_fractions(
        &self,
        right: &Sparse<Integer>,
        plan: &Plan,
        budget: &Budget,
    ) -> Result<Option<Vec<Vec<Scalar>>>> {
        let context = budget.context();
        let factors = if self.favours_fractions(plan) { self.fractions(context)? } else { None };
        let Some(lu) = factors else {
            return Ok(None);
        };
        let right = right.map(|b| b.clone().into());
        let solutions =
            while_small(context, |own| lu.solve_rows(&Scalars::EXACT, &right, own))?.flatten();
        if let Some(solutions) = &solutions {
            context.report(Algorithm::LuOnFractions);
            budget.charge(solutions.iter().flatten().map(Scalar::bytes))?;
        }
        Ok(solutions)
    }

    /// The solutions as numerators over the determinant.
    pub fn over_determinant(
        &self,
        right: &Sparse<Integer>,
        plan: &Plan,
        budget: &Budget,
    ) -> Result<Vec<Quotients>> {
        budget.charge([plan.bytes as u64])?;
        let (context, seeds) = (budget.context(), &plan.recurrence.seeds);
        let progress = context.stage("solving", right.rows() as u64);
        let run = |index, mut seeds: Quotients| {
            // A prime that divides all the numerators divides this one.
            seeds.hint = seeds.numerators.first().and_then(|y| self.hint(y.unsigned_abs_ref()));
            let solution = plan.recurrence.run(&self.matrix, (right, index), seeds, context)?;
            progress.advance(1).map(|()| solution)
        };
        let (sides, threaded) = (0..right.rows(), plan.is_threaded());
        if plan.by_minors {
            context.report(Algorithm::MinorsAndRecurrence);
            let seeds =
                |index| tridiagonal::neighbours(&self.matrix, (right, index), seeds[0], context);
            return try_map_if(threaded, sides.collect(), |index| run(index, seeds(index)?));
        }
        context.report(Algorithm::ModularLuAndRecurrence { unknowns: seeds.len() });
        let adjugate = self.adjugate(right, seeds, context);
        let (determinant, numerators) = adjugate.numerators(plan.forecast.bits)?;
        let mut numerators = numerators.into_iter();
        let take =
            |_| Quotients::new(numerators.by_ref().take(seeds.len()).collect(), &determinant);
        let seeds = sides.map(take).enumerate().collect();
        try_map_if(threaded, seeds, |(index, seeds)| run(index, seeds))
    }

    /// The entries of the inverse at `places`.
    pub fn inverse_entries(
        &self,
        places: &[(usize, usize)],
        budget: &Budget,
    ) -> Result<Vec<Scalar>> {
        let context = budget.context();
        let selected = Selected::new(&self.matrix, &self.envelope, places, context);
        // On fractions this takes the steps of a solve for each diagonal that it reaches.
        let mut forecast = Forecast::new(&self.matrix, self.lu.size(), &[], self.minor_bits);
        let distance: f64 = places.iter().map(|&(i, j)| i.abs_diff(j) as f64).sum();
        forecast.sides = self.envelope.widest as f64 + distance / forecast.order;
        let by_minors = self.witness.is_some() && places.iter().all(|(i, j)| i == j);
        let time = if by_minors { 0.0 } else { selected.nanoseconds(forecast.bits) };
        let bytes = places.len() as f64 * (ENTRY_BYTES + forecast.bits / 8.0);

        let rival = budget.allows(bytes).then(|| time + forecast.reduction());
        if forecast.favours_fractions(self.envelope.products, rival)
            && let Some(lu) = self.fractions(context)?
            && let Some(entries) =
                while_small(context, |own| lu.inverse_entries(&Scalars::EXACT, places, own))?
        {
            context.report(Algorithm::Takahashi);
            return budget.charge(entries.iter().map(Scalar::bytes)).map(|()| entries);
        }
        budget.charge([bytes as u64])?;
        if by_minors {
            context.report(Algorithm::MinorProducts);
            let mut diagonal = tridiagonal::inverse_diagonal(&self.matrix, context)?;
            diagonal.hint = self.hint(&Natural::from(1u32));
            let diagonal = diagonal.reduce(context)?;
            return Ok(places.iter().map(|&(i, _)| diagonal[i].clone()).collect());
        }
        context.report(Algorithm::ModularLu);
        let (determinant, numerators) = selected.cofactors(forecast.bits)?;
        Quotients::new(numerators, &determinant).reduce(context)
    }

    fn hint(&self, number: &Natural) -> Option<(Arc<Witness>, Natural)> {
        self.witness.clone().map(|witness| (witness, number.clone()))
    }

    fn forecast(&self, right: &Sparse<Integer>) -> Forecast {
        let sides =
            (0..right.rows()).map(|index| bounds::right_side_bits(right.row_slices(index).1));
        let bits = self.minor_bits + sides.fold(0.0, f64::max);
        let mut forecast = Forecast::new(&self.matrix, self.lu.size(), right.values(), bits);
        forecast.sides = right.rows() as f64;
        forecast
    }

    fn adjugate<'a>(
        &'a self,
        right: &'a Sparse<Integer>,
        wanted: &'a [usize],
        context: &'a Context,
    ) -> Adjugate<'a> {
        Adjugate { matrix: &self.matrix, envelope: &self.envelope, right, wanted, context }
    }
}
