//! Estimates of eigenvalues in `f64`, by bisection and secants on many brackets at once.
//!
//! Nothing here is trusted: a wrong estimate only costs [`enclose`](super::enclose) more time.

use std::ops::Range;

use bandex_core::Result;
use bandex_core::ball::{Dyadic, Magnitude, power_of_two};

use super::counts::{Counter, NORM_EXPONENT, TINY, batch_size};
use super::enclose::Enclosure;
use super::form::Form;

/// The relative width at which a bracket is as narrow as `f64` makes it.
const RESOLUTION: f64 = 2.0 * f64::EPSILON;

/// The relative radius first tried around an estimate, 2^-42. Few are further off, and one secant
/// across it still gives more bits than `f64` needs.
const FIRST_RADIUS: f64 = 1024.0 * f64::EPSILON;

/// Several eigenvalues that stay together for this many steps are taken for a multiple one.
const STEPS_TO_A_CLUSTER: u32 = 3;

/// The rough counts of a wider band resolve a double eigenvalue only to about this share of the gap
/// around it, 2^-24. Nearer to it they would part the two, and double all later work.
const PAIR_RESOLUTION: f64 = 1.0 / (1 << 24) as f64;

#[derive(Clone, Copy)]
struct Sample {
    shift: f64,
    below: usize,
    determinant: Option<Magnitude>,
}

/// The eigenvalues `low.below..high.below`, and the state of the search for them (Brent, 1973).
struct Bracket {
    low: Sample,
    high: Sample,
    /// The last two samples, the newer one second.
    recent: [Sample; 2],
    /// The lengths of the last two steps.
    steps: [f64; 2],
    /// The steps since the bracket came to hold just these eigenvalues, and its width then.
    age: u32,
    first_width: f64,
    was_secant: bool,
}

enum Step {
    Split,
    Secant(f64),
    Done { centre: f64, radius: f64 },
}

impl Bracket {
    fn new(low: Sample, high: Sample) -> Self {
        let (recent, first_width) = ([low, high], high.shift - low.shift);
        Self {
            low,
            high,
            recent,
            steps: [f64::INFINITY; 2],
            age: 0,
            first_width,
            was_secant: false,
        }
    }

    fn multiplicity(&self) -> usize {
        self.high.below - self.low.below
    }

    /// The step from the newer sample to the root of the secant of `±|det|^(1 / multiplicity)`.
    fn secant(&self) -> Option<f64> {
        let [older, newer] = self.recent;
        let ((a, first), (b, second)) = (older.determinant?.parts(), newer.determinant?.parts());
        let exponent = (first - second) as i64 as f64;
        let ratio = match self.multiplicity() {
            1 => a / b * power_of_two(exponent.clamp(-900.0, 900.0) as i32),
            m => ((exponent + (a / b).log2()) / m as f64).exp2(),
        };
        let ratio = if older.below == newer.below { ratio } else { -ratio };
        Some((older.shift - newer.shift) / (1.0 - ratio))
    }

    fn step(&self, form: Form, least: f64) -> Step {
        let (low, high) = (self.low.shift, self.high.shift);
        if high - low <= (RESOLUTION * low.abs().max(high.abs())).max(least) {
            return Step::Done { centre: low.midpoint(high), radius: high - low };
        }
        let is_simple = self.multiplicity() == 1;
        let is_ripe = self.age >= if is_simple { 1 } else { STEPS_TO_A_CLUSTER };
        let Some(step) = self.secant().filter(|_| is_ripe) else { return Step::Split };
        let [older, newer] = self.recent.map(|sample| sample.shift);
        let (tolerance, span) =
            ((RESOLUTION * newer.abs()).max(least) / 2.0, (newer - older).abs());
        // Once the convergence is superlinear, the error after a step is below `step^2 / span`.
        let is_near = self.was_secant && span <= self.first_width / 1024.0;
        if is_simple && is_near && step * step <= span * tolerance.min(span / 16.0) {
            return Step::Done { centre: newer + step, radius: 0.0 };
        }
        let noise = PAIR_RESOLUTION * self.first_width.min(newer.abs());
        if form != Form::Tridiagonal && self.multiplicity() == 2 && is_near && step.abs() <= noise {
            return Step::Done { centre: newer + step, radius: noise };
        }
        let next = newer + step.abs().max(tolerance).copysign(step);
        let shrinks = (next - newer).abs() < self.steps[0] / 2.0;
        if low < next && next < high && shrinks { Step::Secant(next) } else { Step::Split }
    }

    /// Points that divide the bracket evenly: in their exponents, if it is narrow and near zero.
    fn split(&self, points: usize, least: f64, shifts: &mut Vec<f64>) {
        let (low, high) = (self.low.shift, self.high.shift);
        let near_zero = low * high <= 0.0 || (low / high).max(high / low) > 16.0;
        let graded = near_zero && high - low < power_of_two(NORM_EXPONENT - 16);
        let [from, to] = [low, high].map(|end| if graded { (end / least).asinh() } else { end });
        shifts.extend((1..=points).map(|point| {
            // Slightly off centre, since simple numbers are often eigenvalues of leading blocks.
            let place = from + (to - from) * (point as f64 - 0.0123) / (points + 1) as f64;
            if graded { place.sinh() * least } else { place }
        }));
    }

    /// The parts between the samples that hold wanted eigenvalues.
    fn divide(
        &self,
        samples: &[Sample],
        was_secant: bool,
        wanted: &Range<usize>,
        parts: &mut Vec<Self>,
    ) {
        let mut low = self.low;
        for sample in samples.iter().chain([&self.high]) {
            let high = Sample { below: sample.below.clamp(low.below, self.high.below), ..*sample };
            if low.below.max(wanted.start) < high.below.min(wanted.end) {
                let mut part = Self::new(low, high);
                if part.multiplicity() == self.multiplicity() {
                    (part.age, part.first_width) = (self.age + 1, self.first_width);
                    if let ([only], true) = (samples, was_secant) {
                        let newer = if only.shift == low.shift { low } else { high };
                        part.steps = [self.steps[1], (newer.shift - self.recent[1].shift).abs()];
                        (part.recent, part.was_secant) = ([self.recent[1], newer], true);
                    } else if low.determinant < high.determinant {
                        part.recent = [high, low];
                    }
                }
                parts.push(part);
            }
            low = high;
        }
    }
}

struct Estimate {
    indices: Range<usize>,
    centre: f64,
    radius: f64,
}

/// A first guess at each wanted eigenvalue, or at each cluster of them.
pub fn guesses(counter: &Counter, wanted: &Range<usize>) -> Result<Vec<Enclosure>> {
    let mut clusters: Vec<Estimate> = Vec::new();
    for next in estimates(counter, wanted)? {
        match clusters.last_mut() {
            Some(last)
                if (next.centre - last.centre).abs() <= 2.0 * RESOLUTION * next.centre.abs() =>
            {
                last.radius = last.radius.max(next.radius + (next.centre - last.centre).abs());
                last.indices.end = next.indices.end;
            }
            _ => clusters.push(next),
        }
    }
    let guess = |(at, estimate): (usize, &Estimate)| {
        let Estimate { indices, centre, radius } = estimate;
        let others = [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| clusters.get(at));
        let gap = others.map(|other| (other.centre - centre).abs()).fold(f64::INFINITY, f64::min);
        let margin = (FIRST_RADIUS * centre.abs()).min(gap / 2.0).max(RESOLUTION * centre.abs());
        let radius = Magnitude::new(radius + margin + TINY, -counter.scale());
        let centre = Dyadic::from_f64(*centre).shifted(-counter.scale());
        Enclosure::guessed(counter, indices.clone(), centre, radius)
    };
    Ok(clusters.iter().enumerate().map(guess).collect())
}

fn estimates(counter: &Counter, wanted: &Range<usize>) -> Result<Vec<Estimate>> {
    let norm = power_of_two(NORM_EXPONENT);
    // A wider band can have huge multipliers at a tiny shift, and its rough counts are then noise.
    let least =
        if counter.form == Form::Tridiagonal { 16.0 * TINY } else { norm * power_of_two(-60) };
    let end = |shift, below| Sample { shift, below, determinant: None };
    let mut brackets = vec![Bracket::new(end(-norm, 0), end(norm, counter.order()))];
    // On a small matrix, a sweep costs less than the bookkeeping for a full batch.
    let lanes = batch_size().min(counter.operations() / 16 + 1);
    let mut found = Vec::new();
    while !brackets.is_empty() {
        let (mut shifts, mut asked) = (Vec::new(), Vec::new());
        let points = (lanes / brackets.len()).max(1);
        for bracket in &brackets {
            let (start, step) = (shifts.len(), bracket.step(counter.form, least));
            match step {
                Step::Split => bracket.split(points, least, &mut shifts),
                Step::Secant(shift) => shifts.push(shift),
                Step::Done { centre, radius } => {
                    let indices =
                        bracket.low.below.max(wanted.start)..bracket.high.below.min(wanted.end);
                    found.push(Estimate { indices, centre, radius });
                    continue;
                }
            }
            asked.push((bracket, start..shifts.len(), matches!(step, Step::Secant(_))));
        }
        let tallies = shifts.iter().zip(counter.rough_counts(&shifts)?);
        let samples: Vec<_> = tallies
            .map(|(&shift, tally)| Sample {
                shift,
                below: tally.negative,
                determinant: tally.determinant,
            })
            .collect();
        let mut parts = Vec::with_capacity(2 * asked.len());
        for (bracket, own, was_secant) in asked {
            bracket.divide(&samples[own], was_secant, wanted, &mut parts);
        }
        brackets = parts;
    }
    found.sort_unstable_by_key(|estimate| estimate.indices.start);
    Ok(found)
}
