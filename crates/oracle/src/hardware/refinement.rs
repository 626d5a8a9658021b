//! The refinement of one right-hand side, until its enclosure is good enough or stops improving.

use bandex_core::Result;
use bandex_core::ball::power_of_two;
use bandex_kernels::double_double::{UNIT, two_sum};
use bandex_kernels::moduli::floats_are_standard;
use pulp::Scalar;

use super::band::{Right, exponent_of, zeros};
use super::enclosure::Enclosure;
use super::error_bound::{Bound, LEAST_TRIAL, Method};
use super::factors::Factors;
use super::shape::fused;

/// Each correction gains at least this factor, or the refinement has stalled.
const LEAST_GAIN: f64 = 8.0;

/// At a gain of 2^6 each, these corrections fill two floats.
const MOST_CORRECTIONS: usize = 18;

/// A correction this far below the solution is near the end of what two floats hold.
const MOST_USEFUL_BITS: i32 = 90;

/// A bound is tried once the correction is this many bits below those needed.
const GUARD_BITS: i32 = 8;

/// v starts this many bits below those needed, at the first bound and at later ones. A larger v
/// contracts more readily, and a smaller one gives a tighter bound.
const TRIAL_BITS: [i32; 2] = [20, 40];

/// The product of two floats of at least 2 to this power is exactly two floats.
const LEAST_EXACT_FACTOR: i32 = -480;

/// A scaled system `A x = b`, with `x = high + low + correction` nearly.
pub struct Refinement<'a> {
    factors: &'a Factors<'a>,
    right: Right,
    /// The solution of the scaled system is 2 to this power times the one that is wanted.
    shift: i32,
    /// Both have as many zeros before them as the band has lower diagonals.
    high: Vec<f64>,
    low: Vec<f64>,
    correction: Vec<f64>,
    uncertainties: Vec<f64>,
    bound: Bound,
}

impl<'a> Refinement<'a> {
    /// `None` if the right-hand side does not suit, or this thread's floats do not.
    pub fn new(factors: &'a Factors<'a>, mut right: Right) -> Option<Self> {
        let band = factors.band;
        let shift = band.scale(&mut right).filter(|_| floats_are_standard())?;
        for values in [&mut right.high, &mut right.low] {
            if !values.is_empty() {
                values.reserve_exact(band.length() - band.order);
                values.resize(band.length(), 0.0);
            }
        }
        let [high, low] = [(); 2].map(|()| zeros(band.lower + band.length() + band.upper));
        let [correction, uncertainties] = [(); 2].map(|()| zeros(band.length()));
        let bound = Bound { trial: zeros(band.order), radii: zeros(band.order) };
        Some(Self { factors, right, shift, high, low, correction, uncertainties, bound })
    }

    /// The first verdict that `judge` gives, which takes about `bits` correct bits.
    pub fn run<T>(
        mut self,
        bits: u64,
        judge: impl Fn(&Enclosure) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let (factors, band, bits) = (self.factors, self.factors.band, bits as i32);
        self.high[band.lower..][..band.length()].copy_from_slice(&self.right.high);
        let size = factors.solve(&mut self.high[band.lower..])?;
        let goal = size * power_of_two(-(bits + GUARD_BITS).min(MOST_USEFUL_BITS));
        let (mut methods, mut last_change, mut bounds) = (factors.methods(), size, 0);
        for _ in 0..MOST_CORRECTIONS {
            if !self.take_residual()? {
                break;
            }
            let change = factors.solve(&mut self.correction)?;
            let has_stalled = change * LEAST_GAIN >= last_change;
            if !change.is_finite() || has_stalled && change > goal {
                break;
            }
            last_change = change;
            if change <= goal {
                let share = power_of_two(-bits - TRIAL_BITS[bounds.min(1)]);
                while !methods.is_empty() && !self.enclose(share, methods[0])? {
                    methods = &methods[1..];
                }
                if methods.is_empty() {
                    break;
                }
                if let Some(verdict) = judge(&self.enclosure())? {
                    return Ok(Some(verdict));
                }
                bounds += 1;
                if (has_stalled || change <= size * UNIT * UNIT) && bounds > 1 || change == 0.0 {
                    // Only a tie or a zero can be open now, unless this method loses too much.
                    if self.is_exactly_solved()? {
                        return judge(&self.enclosure());
                    }
                    methods = &methods[1..];
                    if methods.is_empty() {
                        break;
                    }
                    last_change = size;
                    continue;
                }
            }
            self.correct();
        }
        Ok(None)
    }

    fn take_residual(&mut self) -> Result<bool> {
        let (band, context) = (self.factors.band, self.factors.context);
        let found = [&mut self.correction[..], &mut self.uncertainties[..]];
        band.residual(&self.right, [&self.high, &self.low], found, context)
    }

    fn correct(&mut self) {
        let lower = self.factors.band.lower;
        let (high, low) = (&mut self.high[lower..], &mut self.low[lower..]);
        let correction = &self.correction[..self.factors.band.order];
        fused(
            #[inline(always)]
            || {
                for ((high, low), d) in high.iter_mut().zip(&mut *low).zip(correction) {
                    let sum = two_sum(Scalar, *high, *low + d);
                    (*high, *low) = (sum.high, sum.low);
                }
            },
        );
    }

    /// Whether the radii bound the error. v starts with this share of the solution.
    fn enclose(&mut self, share: f64, method: Method) -> Result<bool> {
        let high = &self.high[self.factors.band.lower..];
        for ((v, z), d) in self.bound.trial.iter_mut().zip(high).zip(&self.correction) {
            *v = 2.0 * d.abs() + share * z.abs() + LEAST_TRIAL;
        }
        self.factors.contract(&mut self.bound, &self.correction, &self.uncertainties, method)
    }

    fn enclosure(&self) -> Enclosure<'_> {
        let lower = self.factors.band.lower;
        let terms = [&self.high[lower..], &self.low[lower..], &self.correction[..]];
        Enclosure { terms, radii: &self.bound.radii, shift: self.shift }
    }

    /// Moves the solution to a guess, and gives whether that has a residual of exactly zero. If so
    /// the radii become zero: the matrix has been proved regular.
    ///
    /// The guess is zero where a ball may hold zero, and otherwise the nearest float or tie.
    fn is_exactly_solved(&mut self) -> Result<bool> {
        let band = self.factors.band;
        let is_large = |value: &f64| *value == 0.0 || exponent_of(*value) >= LEAST_EXACT_FACTOR;
        if !band.is_exact || !self.right.low.is_empty() {
            return Ok(false);
        }
        self.correct();
        let (mut high, mut low) = (zeros(self.high.len()), zeros(self.low.len()));
        for (i, &radius) in (band.lower..).zip(&self.bound.radii) {
            if self.high[i].abs() > 2.0 * radius {
                let half_gap = power_of_two((exponent_of(self.high[i]) - 54).max(-1022));
                let rest = (self.low[i] / half_gap).round_ties_even() * half_gap;
                (high[i], low[i]) = (self.high[i], rest);
            }
        }
        let found = [&mut self.correction[..], &mut self.uncertainties[..]];
        // An uncertainty is at least the size of its residual.
        let is_solved =
            high.iter().chain(&low).chain(band.diagonals.iter().flatten()).all(is_large)
                && band.residual(&self.right, [&high, &low], found, self.factors.context)?
                && self.uncertainties.iter().all(|&uncertainty| uncertainty == 0.0);
        if is_solved {
            (self.high, self.low) = (high, low);
            self.bound.radii.fill(0.0);
        }
        Ok(is_solved)
    }
}
