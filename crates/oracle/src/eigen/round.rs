//! From enclosures to correctly rounded eigenvalues, with ties and zeros settled exactly.

use std::collections::HashMap;
use std::ops::Range;

use bandex_core::ball::{Ball, Dyadic, Magnitude};
use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::{Integer, Progress, Rational, Result, Scalar};
use bandex_kernels::try_map_if;
use malachite::base::num::arithmetic::traits::{Abs, Floor, FloorLogBase, Pow, PowerOf2};

use super::counts::{Counter, HARDWARE_BITS, dyadic, size};
use super::enclose::{Enclosure, Goal, Search, next_precision};
use super::{Exact, estimate};

/// The eigenvalues of one task: enough to fill the vector lanes in all but its last rounds.
const EIGENVALUES_PER_TASK: usize = 512;

/// Below this many operations in one sweep for each eigenvalue, tasks run on one thread.
const THREADED_OPERATIONS: usize = 1 << 14;

/// A rounded eigenvalue, and a point that rounds to the same, by which values are sorted.
#[derive(Clone)]
pub struct Eigenvalue {
    pub value: Rounded,
    pub point: Dyadic,
}

/// The rounding of a point.
pub fn round_point(rounding: Rounding, point: &Dyadic) -> Eigenvalue {
    let value = rounding.round_ball(&Ball::real(point.clone(), Magnitude::ZERO));
    Eigenvalue { value: value.expect("an exact ball has one rounding"), point: point.clone() }
}

pub fn rational(value: &Dyadic) -> Rational {
    Rational::from(&value.mantissa) << value.exponent as i64
}

/// The distance between the rounded values around one that is not zero.
fn unit_in_last_place(value: &Dyadic, rounding: Rounding) -> Option<Rational> {
    Some(match (rounding, rounding.format()) {
        (Rounding::Digits(digits), _) => {
            let exponent: i64 = rational(value).abs().floor_log_base(10u64);
            Rational::from(10).pow(exponent + 1 - i64::from(digits))
        }
        (_, format) => Rational::power_of_2(format?.gap_exponent(value.top()) as i64),
    })
}

/// A centre and a radius that span nearly all that rounds as `point` does. They only guide a search.
pub fn rounding_interval(point: &Dyadic, rounding: Rounding) -> Option<(Dyadic, Magnitude)> {
    let nearest = round_point(rounding, point).value.to_exact().filter(|value| !value.is_zero())?;
    let centre = dyadic(&nearest, rounding.bits() + 32);
    // At a power of the base, the unit on the side of zero is the smaller one.
    let hair = centre.clone().shifted(-i128::from(rounding.bits()) - 16);
    let unit = unit_in_last_place(&centre.clone().plus(hair.negated()), rounding)?;
    Some((centre, size(&unit.into()).mul_up(Magnitude::new(0.4999, 0))))
}

/// The one point of `low..=high` at which the rounding changes, if they are close enough to say.
///
/// Beside a power of the base, the next such point is still more than half a unit away.
pub fn tie_between(low: &Dyadic, high: &Dyadic, rounding: Rounding) -> Option<Scalar> {
    if low.is_zero() {
        return None;
    }
    let ends = [low, high].map(rational);
    let unit = unit_in_last_place(low, rounding)?;
    let half = Rational::from_signeds(1, 2);
    let units: Integer = (&ends[0] / &unit).floor();
    let tie = (Rational::from(units) + half) * &unit;
    let is_narrow = (&ends[1] - &ends[0]) << 6u32 < unit;
    (is_narrow && ends[0] <= tie && tie <= ends[1]).then(|| tie.into())
}

/// Runs `work` on runs of the indices, on threads if that pays, and joins the results.
pub fn in_tasks<T: Send>(
    counter: &Counter,
    indices: Range<usize>,
    work: impl Fn(Range<usize>) -> Result<Vec<T>> + Send + Sync,
) -> Result<Vec<T>> {
    let threaded = indices.len() * counter.operations() > THREADED_OPERATIONS;
    let shared = if threaded { rayon::current_num_threads() } else { 1 };
    let count = indices.len().div_ceil(EIGENVALUES_PER_TASK).next_multiple_of(shared);
    let length = indices.len().div_ceil(count.max(1)).max(1);
    let runs = indices.clone().step_by(length).map(|start| start..indices.end.min(start + length));
    Ok(try_map_if(threaded, runs.collect(), work)?.into_iter().flatten().collect())
}

/// The eigenvalues with these indices, rising.
pub fn eigenvalues(
    counter: &Counter,
    indices: Range<usize>,
    rounding: Rounding,
    exact: &dyn Exact,
    progress: &Progress,
) -> Result<Vec<Eigenvalue>> {
    in_tasks(counter, indices, |indices| {
        let open = estimate::guesses(counter, &indices)?;
        let mut search = Search { counter, precision: HARDWARE_BITS, open };
        let mut task =
            Task { counter, rounding, exact, found: Vec::new(), zeros: None, ties: HashMap::new() };
        let mut reported = 0;
        loop {
            search.narrow(Goal::Rounded(rounding), |enclosure| task.take(enclosure))?;
            for enclosure in std::mem::take(&mut search.open) {
                task.decide_exactly(enclosure, &mut search.open)?;
            }
            progress.advance(task.found[reported..].iter().map(|run| run.0.len() as u64).sum())?;
            reported = task.found.len();
            if search.open.is_empty() {
                break;
            }
            search.raise(next_precision(search.precision, rounding.bits()));
        }
        task.found.sort_unstable_by_key(|run| run.0.start);
        Ok(task
            .found
            .into_iter()
            .flat_map(|(run, value)| std::iter::repeat_n(value, run.len()))
            .collect())
    })
}

struct Task<'a> {
    counter: &'a Counter<'a>,
    rounding: Rounding,
    exact: &'a dyn Exact,
    found: Vec<(Range<usize>, Eigenvalue)>,
    /// The indices of the eigenvalues that are 0, once that was asked.
    zeros: Option<Range<usize>>,
    /// The indices at each tie that was asked about.
    ties: HashMap<Scalar, Range<usize>>,
}

impl Task<'_> {
    /// Takes an enclosure whose points all round alike.
    fn take(&mut self, enclosure: &Enclosure) -> bool {
        let ball = enclosure.ball();
        let Some(value) = self.rounding.round_ball(&ball) else { return false };
        self.found.push((
            enclosure.indices.clone(),
            Eigenvalue { value, point: ball.midpoint().0.clone() },
        ));
        true
    }

    /// Decides what no precision might. The rest of the enclosure goes back to `open`.
    fn decide_exactly(&mut self, enclosure: Enclosure, open: &mut Vec<Enclosure>) -> Result<()> {
        let (low, high) = (&enclosure.low.shift, &enclosure.high.shift);
        let Range { start, end } = enclosure.indices;
        let around = |at: &Range<usize>| {
            let [first, second] = [at.start, at.end].map(|index| index.clamp(start, end));
            [start..first, first..second, second..end]
        };
        if enclosure.ball().may_be_zero() {
            if self.zeros.is_none() {
                self.zeros = Some(self.counter.zeros(self.exact)?.unwrap_or(0..0));
            }
            let [before, zeros, after] = around(self.zeros.as_ref().unwrap_or(&(0..0)));
            self.found.push((zeros, round_point(self.rounding, &Dyadic::ZERO)));
            for indices in [before, after].into_iter().filter(|rest| !rest.is_empty()) {
                let mut rest = enclosure.clone();
                rest.indices = indices;
                open.push(rest);
            }
            return Ok(());
        }
        let Some(tie) = tie_between(low, high, self.rounding) else {
            open.push(enclosure);
            return Ok(());
        };
        if !self.ties.contains_key(&tie) {
            self.ties.insert(tie.clone(), self.counter.indices_at(&tie, self.exact)?);
        }
        let [low, high] = [low, high].map(|end| round_point(self.rounding, end));
        let at_tie =
            if self.rounding.round(&tie)? == low.value { low.clone() } else { high.clone() };
        self.found.extend(around(&self.ties[&tie]).into_iter().zip([low, at_tie, high]));
        Ok(())
    }
}
