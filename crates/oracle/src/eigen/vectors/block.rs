//! The eigenvectors of one connected Hermitian block, each at the precision that it needs.

use std::ops::Range;

use bandex_core::ball::Dyadic;
use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::{Algorithm, Context, Progress, Result};

use super::algebra::Algebra;
use super::balls::BallOf;
use super::components::{Prover, Request};
use super::iteration::{GAP_BITS, Iteration};
use super::nodes::Segments;
use super::twisted::Twisted;
use crate::arithmetic::{Arithmetic, Complex, Quads, at_precision};
use crate::eigen::counts::{Bound, Counter, HARDWARE_BITS, Probe};
use crate::eigen::enclose::{Enclosure, Goal, Search};
use crate::eigen::estimate;
use crate::eigen::form::Form;
use crate::eigen::round::in_tasks;

/// The precision after the first. Two doublings then reach 1280 bits, where a ball around a
/// component that is exactly 0 rounds to 0 in `f64`.
const SECOND_PRECISION: u64 = 320;

/// An enclosure is narrowed to this many bits less than the precision. The last ones take the most
/// counts.
const SLACK_BITS: u64 = 48;

/// Exact tests wait for this many bits beyond those wanted for each row, up to [`MOST_SPARE_BITS`],
/// since their cost grows faster with the order.
const SPARE_BITS_PER_ROW: u64 = 16;
const MOST_SPARE_BITS: u64 = 1024;

/// The distances at which the gap is tried. Both sides together fill about one batch of lanes.
const GAP_TRIALS: i128 = 12;

/// The vector of one eigenvalue.
pub enum Vector {
    Unique(Vec<Rounded>),
    /// The eigenvalue has this multiplicity.
    Repeated(usize),
}

/// What lies around an enclosure.
enum Surroundings {
    /// Points beyond which all other eigenvalues lie, strictly.
    Isolated([Dyadic; 2]),
    /// At most this many eigenvalues lie between these points, or at them.
    Crowded(usize, [Dyadic; 2]),
}

/// Runs `$work` with `$arithmetic` bound to the real or complex arithmetic of a precision.
macro_rules! in_arithmetic {
    ($is_real:expr, $precision:expr, |$arithmetic:ident| $work:expr) => {
        at_precision!($precision, |$arithmetic| if $is_real {
            $work
        } else {
            let $arithmetic = Complex($arithmetic);
            $work
        })
    };
}

/// Refuses a block whose first try at a vector would not fit. Later tries make their own checks.
pub fn check_room(rows: usize, context: &Context) -> Result<()> {
    /// Measured on long bands.
    const BYTES_PER_ROW: f64 = 1000.0;
    context.limits.check_memory("the work on an eigenvector", rows as f64 * BYTES_PER_ROW)
}

fn next_precision(precision: u64) -> u64 {
    (2 * precision).max(SECOND_PRECISION)
}

pub struct Block<'a> {
    pub counter: &'a Counter<'a>,
    pub algebra: Algebra<'a>,
    pub rounding: Rounding,
    /// The rows, in the order in which the user gave them.
    pub given_order: Vec<usize>,
    pub is_real: bool,
}

impl Block<'_> {
    /// The vectors of these eigenvalues. They are complete up to the first repeated one.
    pub fn vectors(&self, indices: Range<usize>, progress: &Progress) -> Result<Vec<Vector>> {
        let Counter { matrix, context, form, .. } = self.counter;
        in_tasks(self.counter, indices, |indices| {
            check_room(matrix.rows(), context)?;
            let open = estimate::guesses(self.counter, &indices)?;
            let mut search = Search { counter: self.counter, precision: HARDWARE_BITS, open };
            search.narrow(Goal::Bits(HARDWARE_BITS), |_| false)?;
            search.open.sort_unstable_by_key(|enclosure| enclosure.indices.start);
            // The usual case converts the entries once.
            let in_quads =
                (*form == Form::Tridiagonal && self.is_real).then(|| Twisted::new(Quads, matrix));
            let mut vectors = Vec::new();
            for mut enclosure in search.open {
                for index in enclosure.indices.clone() {
                    enclosure.indices = index..index + 1;
                    let first =
                        in_quads.as_ref().map(|twisted| twisted.vector(&enclosure.ball(), context));
                    let first = (first.transpose()?.flatten())
                        .map(|v| self.round_twisted(Quads, &v, &enclosure, HARDWARE_BITS));
                    vectors.push(match first.transpose()?.flatten() {
                        Some(vector) => Vector::Unique(vector),
                        None => self.refine(enclosure.clone(), in_quads.is_some())?,
                    });
                    if let Some(Vector::Repeated(_)) = vectors.last() {
                        return Ok(vectors);
                    }
                    progress.advance(1)?;
                }
            }
            Ok(vectors)
        })
    }

    fn request<'a>(&'a self, ends: Option<&'a [Dyadic; 2]>) -> Request<'a> {
        let prover = ends.map(|ends| Prover { algebra: &self.algebra, ends });
        Request {
            rounding: self.rounding,
            given_order: &self.given_order,
            is_real: self.is_real,
            prover,
        }
    }

    fn is_time_for_algebra(&self, precision: u64) -> bool {
        let spare = (SPARE_BITS_PER_ROW * self.counter.order() as u64).min(MOST_SPARE_BITS);
        precision >= (self.rounding.bits() + spare).max(SECOND_PRECISION)
    }

    /// Narrows the enclosure of one eigenvalue at rising precision, until its vector is decided.
    fn refine(&self, enclosure: Enclosure, mut was_tried: bool) -> Result<Vector> {
        let mut search =
            Search { counter: self.counter, precision: HARDWARE_BITS, open: vec![enclosure] };
        loop {
            let (enclosure, precision) = (&search.open[0], search.precision);
            if self.counter.form != Form::Tridiagonal {
                // No distance isolates an enclosure that holds several.
                let trials = if enclosure.held() > 1 { 1 } else { GAP_TRIALS };
                match self.surroundings(enclosure, precision, trials)? {
                    Surroundings::Isolated(ends) => {
                        return self.iterate(enclosure, &ends, precision);
                    }
                    Surroundings::Crowded(count @ 2.., ends)
                        if precision >= SECOND_PRECISION
                            && self.algebra.has_multiple_root(count, &ends, precision)? =>
                    {
                        return Ok(Vector::Repeated(count));
                    }
                    Surroundings::Crowded(..) => {}
                }
            } else if !std::mem::take(&mut was_tried)
                && precision > self.rounding.bits()
                && enclosure.held() == 1
                && let Some(vector) = self.twist(enclosure, precision)?
            {
                return Ok(Vector::Unique(vector));
            }
            search.raise(next_precision(precision));
            let bits = search.precision - SLACK_BITS;
            let mut narrow = Vec::new();
            search.narrow(Goal::Bits(bits), |enclosure| {
                let is_done =
                    enclosure.width() < enclosure.centre().abs_up().shifted(-i128::from(bits));
                narrow.extend(is_done.then(|| enclosure.clone()));
                is_done
            })?;
            search.open.append(&mut narrow);
        }
    }

    fn twist(&self, enclosure: &Enclosure, precision: u64) -> Result<Option<Vec<Rounded>>> {
        let Counter { matrix, context, .. } = self.counter;
        context.report(Algorithm::TwistedFactorization { bits: precision });
        let bytes = matrix.rows() as f64 * (1600 + 2 * precision) as f64;
        context.limits.check_result_bytes("the factors in floating point", bytes)?;
        in_arithmetic!(self.is_real, precision, |arithmetic| {
            let Some(vector) =
                Twisted::new(arithmetic, matrix).vector(&enclosure.ball(), context)?
            else {
                return Ok(None);
            };
            let rounded = self.round_twisted(arithmetic, &vector, enclosure, precision)?;
            if rounded.is_some() || !self.is_time_for_algebra(precision) {
                return Ok(rounded);
            }
            match self.surroundings(enclosure, precision, GAP_TRIALS)? {
                Surroundings::Isolated(ends) => {
                    self.request(Some(&ends)).round(arithmetic, &vector)
                }
                Surroundings::Crowded(..) => Ok(None),
            }
        })
    }

    /// Rounds the vector of a tridiagonal block. If that fails, the components that may be zero
    /// are tried as its nodes.
    fn round_twisted<A: Arithmetic>(
        &self,
        arithmetic: A,
        vector: &[BallOf<A>],
        enclosure: &Enclosure,
        precision: u64,
    ) -> Result<Option<Vec<Rounded>>> {
        if let Some(rounded) = self.request(None).round(arithmetic, vector)? {
            return Ok(Some(rounded));
        }
        let may_be_zero = |i: &usize| vector[*i].abs_down().is_zero();
        let nodes: Vec<_> = (0..vector.len()).filter(may_be_zero).collect();
        let Some(segments) = Segments::between(self.counter, &nodes) else { return Ok(None) };
        let others: Vec<_> = self.given_order.iter().copied().filter(|i| !may_be_zero(i)).collect();
        let request = Request { given_order: &others, ..self.request(None) };
        let Some(rounded) = request.round(arithmetic, vector)? else { return Ok(None) };
        let Surroundings::Isolated(ends) = self.surroundings(enclosure, precision, 1)? else {
            return Ok(None);
        };
        Ok(segments.share_an_eigenvalue(&self.algebra, &ends, precision)?.then_some(rounded))
    }

    fn iterate(
        &self,
        enclosure: &Enclosure,
        ends: &[Dyadic; 2],
        mut precision: u64,
    ) -> Result<Vector> {
        let mut iteration = Iteration::new(self.counter, ends, enclosure);
        loop {
            if precision > HARDWARE_BITS {
                self.counter.context.report(Algorithm::InverseIteration { bits: precision });
            }
            let request = self.request(self.is_time_for_algebra(precision).then_some(ends));
            let rounded = in_arithmetic!(self.is_real, precision, |arithmetic| {
                iteration.step(arithmetic)?.map(|vector| request.round(arithmetic, &vector))
            });
            if let Some(vector) = rounded.transpose()?.flatten() {
                return Ok(Vector::Unique(vector));
            }
            precision = next_precision(precision);
        }
    }

    /// Counts at so many distances from the enclosure, and takes the greatest that isolates it.
    fn surroundings(
        &self,
        enclosure: &Enclosure,
        precision: u64,
        trials: i128,
    ) -> Result<Surroundings> {
        let (centre, least) = (enclosure.centre(), enclosure.width().parts().1 + GAP_BITS);
        let span = (self.counter.norm_exponent - least).max(0);
        let pair = |trial: i128| {
            [(-1, Bound::Lower), (1, Bound::Upper)].map(|(side, bound)| {
                let distance = Dyadic::new(side, least + span * trial / trials);
                Probe { shift: centre.clone().plus(distance), bound }
            })
        };
        let probes: Vec<_> = (0..trials).flat_map(pair).collect();
        let counts = self.counter.counts(&probes, precision)?;
        let ends = |trial: usize| [0, 1].map(|side| probes[2 * trial + side].shift.clone());
        let held = counts.chunks(2).map(|pair| pair[1].below - pair[0].below).enumerate();
        let (trial, count) = held.rev().min_by_key(|&(_, count)| count).expect("there are trials");
        Ok(if count == 1 {
            Surroundings::Isolated(ends(trial))
        } else {
            Surroundings::Crowded(count, ends(trial))
        })
    }
}
