//! Proved enclosures of eigenvalues, narrowed by pairs of counts.
//!
//! Only [`Enclosure::divide`] moves an end, and only on a proved count. The rest chooses where to
//! count: by quadratic interval refinement (Abbott, 2014), which doubles the bits that it asks of a
//! secant after each success, and halves them after each failure.

use std::cmp::Ordering;
use std::ops::Range;

use bandex_core::ball::{Ball, Dyadic, Magnitude};
use bandex_core::rounding::Rounding;
use bandex_core::{Algorithm, Result};

use super::counts::{Bound, Count, Counter, HARDWARE_BITS, Probe, QUAD_BITS};
use super::form::Form;
use super::round::rounding_interval;
use crate::arithmetic::square_root;

/// The bits asked of the first secant, which follows an estimate in `f64`.
const FIRST_GAIN: u64 = 26;

/// A secant that is trusted with fewer bits gives way to bisection.
const LEAST_GAIN: u64 = 3;

/// After a rise in precision, the first secant is asked for the old precision less these bits.
const UNTRUSTED_BITS: u64 = 56;

/// The secant across three or more eigenvalues is computed in `f64`, and gains at most this.
const MOST_CLUSTER_GAIN: u64 = 40;

/// A guess that missed is tried again with this many times the radius, as a power of two.
const WIDENING: i128 = 6;

/// An enclosure is first narrowed to this many bits beyond those wanted. Then it is seldom
/// undecided, and the secant seldom misses.
const GUARD_BITS: u64 = 12;

/// At each precision, so many pairs of counts may be made at the ends of a rounding interval. The
/// secant can miss it once.
const ROUNDING_TRIES: u8 = 2;

/// A secant across several eigenvalues finds their rounding interval only from a width of 2 to this
/// many units in the last place. It is approached in a step that stays well outside of it.
const APPROACH_BITS: i128 = 16;

/// What an enclosure is narrowed for.
#[derive(Clone, Copy)]
pub enum Goal {
    Bits(u64),
    Rounded(Rounding),
}

impl Goal {
    fn bits(self) -> u64 {
        match self {
            Self::Bits(bits) => bits,
            Self::Rounded(rounding) => rounding.bits(),
        }
    }
}

/// The order of two values, however far apart their exponents are.
pub fn compare(a: &Dyadic, b: &Dyadic) -> Ordering {
    difference(a, b, 64).mantissa.cmp(&0.into())
}

/// `a - b` to some bits. Its sign is exact.
fn difference(a: &Dyadic, b: &Dyadic, bits: u64) -> Dyadic {
    a.clone().sum(b.clone().negated(), bits).0
}

/// One end of an enclosure, and the count that proved it.
#[derive(Clone)]
pub struct End {
    pub shift: Dyadic,
    pub count: Count,
}

/// Where two counts are to be made.
struct Plan {
    centre: Dyadic,
    radius: Magnitude,
    is_rounding_interval: bool,
}

impl Plan {
    /// From this far away, the counts of a wider band are seldom noise, even at a repeated
    /// eigenvalue. It shrinks as the precision rises, so every true gap is found in the end.
    fn safe_radius(&self, precision: u64) -> Magnitude {
        self.centre.abs_up().shifted(8 - i128::from(precision / 2))
    }
}

/// The eigenvalues with these indices lie strictly between the ends. Others may too.
#[derive(Clone)]
pub struct Enclosure {
    pub indices: Range<usize>,
    pub low: End,
    pub high: End,
    /// A centre and a radius to be tried next.
    guess: Option<(Dyadic, Magnitude)>,
    /// The bits that the next step is to gain.
    gain: u64,
    /// At this precision, the counts fail to separate anything smaller.
    noise: Magnitude,
    /// What is left of [`ROUNDING_TRIES`].
    rounding_tries: u8,
}

impl Enclosure {
    /// The bounds on the whole spectrum, with a guess that is yet to be proved.
    pub fn guessed(
        counter: &Counter,
        indices: Range<usize>,
        centre: Dyadic,
        radius: Magnitude,
    ) -> Self {
        let end = |sign: i32, below| End {
            shift: Dyadic::new(sign, counter.norm_exponent),
            count: Count { below, determinant: None },
        };
        Self {
            indices,
            low: end(-1, 0),
            high: end(1, counter.order()),
            guess: Some((centre, radius)),
            gain: FIRST_GAIN,
            noise: counter.resolution(HARDWARE_BITS),
            rounding_tries: ROUNDING_TRIES,
        }
    }

    /// At least so many eigenvalues lie between the ends.
    pub fn held(&self) -> usize {
        self.high.count.below - self.low.count.below
    }

    /// At least the distance between the ends.
    pub fn width(&self) -> Magnitude {
        let (width, error) = self.high.shift.clone().sum(self.low.shift.clone().negated(), 64);
        width.abs_up().add_up(error)
    }

    /// The midpoint, exactly.
    pub fn centre(&self) -> Dyadic {
        self.low.shift.clone().plus(self.high.shift.clone()).shifted(-1)
    }

    pub fn ball(&self) -> Ball {
        Ball::real(self.centre(), self.width().shifted(-1))
    }

    /// Prepares for a higher precision than `before`, at which a guess that is left is tried first, or
    /// else the ends are counted again.
    fn raise(&mut self, counter: &Counter, before: u64, precision: u64) {
        self.guess = self.guess.take().or_else(|| Some((self.centre(), self.width())));
        (self.gain, self.noise) = (before - UNTRUSTED_BITS, counter.resolution(precision));
        self.rounding_tries = ROUNDING_TRIES;
    }

    /// The root of the secant of `±|det|^(1 / m)`, for the m eigenvalues between the ends.
    fn secant(&self, precision: u64) -> Option<Dyadic> {
        let (low, high) =
            (self.low.count.determinant.as_ref()?, self.high.count.determinant.as_ref()?);
        let bits = (self.gain + 16).min(precision);
        let share_beside = |other| low.quotient(&low.clone().sum(other, bits).0, bits).0;
        let share = match self.held() {
            1 => share_beside(high.clone()),
            2 => share_beside(square_root(&low.times(high).cut(bits).0, bits).0),
            m => {
                let ratio = high.abs_up().div_up(low.abs_up()).log2() / m as f64;
                Dyadic::from_f64(1.0 / (1.0 + ratio.exp2()))
            }
        };
        let step = difference(&self.high.shift, &self.low.shift, bits).times(&share);
        Some(self.low.shift.clone().sum(step, precision + 8).0)
    }

    /// The midpoint, in the exponents if the ends differ much in size, and a small radius.
    fn bisection(&self, precision: u64) -> (Dyadic, Magnitude) {
        let (mut small, mut large) = (&self.low.shift, &self.high.shift);
        if small.abs_up() > large.abs_up() {
            (small, large) = (large, small);
        }
        let span = large.top() - small.abs_up().max(self.noise).parts().1;
        if span <= 6 {
            return (self.centre().cut(precision + 8).0, self.width().shifted(-10));
        }
        let centre = large.clone().shifted(-span / 2);
        let radius = centre.abs_up().shifted(-10);
        (centre, radius)
    }

    /// The next pair of counts, unless this precision is used up.
    fn plan(&mut self, form: Form, precision: u64, goal: Goal) -> Option<Plan> {
        if let Some((centre, radius)) = self.guess.clone() {
            return Some(Plan { centre, radius, is_rounding_interval: false });
        }
        let width = self.width();
        let secant = if self.gain >= LEAST_GAIN { self.secant(precision) } else { None };
        let is_secant = secant.is_some();
        let (centre, radius) = match secant {
            Some(centre) => (centre, width.shifted(-i128::from(self.gain))),
            None => self.bisection(precision),
        };
        let relative = |bits: u64| centre.abs_up().shifted(-i128::from(bits));
        let enough =
            Some(relative(goal.bits() + GUARD_BITS)).filter(|enough| enough.shifted(4) < width);
        let radius = radius.max(self.noise).max(relative(precision - 4));
        let mut radius = radius.max(enough.unwrap_or(Magnitude::ZERO));
        // Near a repeated eigenvalue, which is also one of a leading block, the counts of a wider
        // band resolve only half of the bits. So they are made as far away as the rounding allows.
        if let Goal::Rounded(rounding) = goal
            && form != Form::Tridiagonal
            && self.held() > 1
            && is_secant
            && self.rounding_tries > 0
        {
            let unit = relative(goal.bits());
            if width > unit.shifted(APPROACH_BITS) {
                radius = radius.max(unit.shifted(APPROACH_BITS / 2));
            } else if radius < unit {
                self.rounding_tries -= 1;
                if let Some((centre, radius)) = rounding_interval(&centre, rounding) {
                    return Some(Plan { centre, radius, is_rounding_interval: true });
                }
            }
        }
        (radius.shifted(2) < width).then_some(Plan { centre, radius, is_rounding_interval: false })
    }

    /// Whether a count lies between those of the ends, and so parts their eigenvalues.
    fn is_parted_by(&self, end: &End) -> bool {
        self.low.count.below < end.count.below && end.count.below < self.high.count.below
    }

    /// The two counts that would prove the eigenvalues to be within `radius` of `centre`.
    fn probes(&self, Plan { centre, radius, .. }: &Plan, precision: u64) -> [Probe; 2] {
        let at = |offset: Dyadic, bound| {
            let shift = centre.clone().sum(offset, precision + 8).0;
            let shift = std::cmp::max_by(&shift, &self.low.shift, |a, b| compare(a, b));
            let shift = std::cmp::min_by(shift, &self.high.shift, |a, b| compare(a, b));
            Probe { shift: shift.clone(), bound }
        };
        [at(Dyadic::from(*radius).negated(), Bound::Upper), at((*radius).into(), Bound::Lower)]
    }

    /// Splits the indices by what the new ends prove of them: those from `low.count.below` on are
    /// above `low`, and those before `high.count.below` are below `high`.
    fn divide(self, [low, high]: [End; 2], radius: Magnitude, parts: &mut Vec<Self>) {
        let Range { start, end } = self.indices;
        let [first, second] = [&low, &high].map(|new| new.count.below.clamp(start, end));
        let cuts = [start, first.min(second), first.max(second), end];
        for indices in cuts.windows(2).map(|cut| cut[0]..cut[1]).filter(|part| !part.is_empty()) {
            let (is_above, is_below) =
                (indices.start >= low.count.below, indices.end <= high.count.below);
            let mut part = Self {
                indices,
                low: if is_above { &low } else { &self.low }.clone(),
                high: if is_below { &high } else { &self.high }.clone(),
                guess: None,
                ..self
            };
            match (&self.guess, is_above, is_below) {
                (Some(_), true, true) => {}
                (Some((centre, _)), ..) => {
                    let is_useful = radius < part.width();
                    part.guess = is_useful.then(|| (centre.clone(), radius.shifted(WIDENING)));
                }
                (None, false, false) => {
                    let bits = (part.width().parts().1 - radius.parts().1) / 4;
                    part.noise = radius.shifted(bits.max(2));
                }
                (None, ..) if self.gain < LEAST_GAIN => part.gain = LEAST_GAIN,
                (None, true, true) => part.gain = (2 * self.gain).min(u32::MAX.into()),
                (None, ..) => {
                    let asked = (self.width().parts().1 - radius.parts().1).max(0) as u64;
                    part.gain = self.gain.min(asked) / 2;
                }
            }
            if part.held() > 2 {
                part.gain = part.gain.min(MOST_CLUSTER_GAIN);
            }
            parts.push(part);
        }
    }
}

/// Enclosures at one precision, which is raised on request.
pub struct Search<'a> {
    pub counter: &'a Counter<'a>,
    pub precision: u64,
    pub open: Vec<Enclosure>,
}

impl Search<'_> {
    /// Narrows each open enclosure until `is_done` takes it, or the precision can do no more.
    pub fn narrow(
        &mut self,
        goal: Goal,
        mut is_done: impl FnMut(&Enclosure) -> bool,
    ) -> Result<()> {
        let mut active = std::mem::take(&mut self.open);
        while !active.is_empty() {
            let (mut probes, mut asked) = (Vec::new(), Vec::new());
            for mut enclosure in active.drain(..) {
                if enclosure.guess.is_none() && is_done(&enclosure) {
                    continue;
                }
                match enclosure.plan(self.counter.form, self.precision, goal) {
                    Some(plan) => {
                        probes.extend(enclosure.probes(&plan, self.precision));
                        asked.push((enclosure, plan));
                    }
                    None => self.open.push(enclosure),
                }
            }
            let counts = self.counter.counts(&probes, self.precision)?;
            let mut ends = probes
                .into_iter()
                .zip(counts)
                .map(|(probe, count)| End { shift: probe.shift, count });
            let mut doubtful = Vec::new();
            for (enclosure, plan) in asked {
                let pair = [(); 2].map(|()| ends.next().expect("two probes for each"));
                if self.counter.form != Form::Tridiagonal
                    && enclosure.guess.is_none()
                    && pair.iter().any(|end| enclosure.is_parted_by(end))
                    && plan.radius.shifted(1) < plan.safe_radius(self.precision)
                {
                    doubtful.push((enclosure, plan, pair));
                } else {
                    enclosure.divide(pair, plan.radius, &mut active);
                }
            }
            self.divide_unless_noise(doubtful, &mut active)?;
        }
        Ok(())
    }

    /// Large pushes part a repeated eigenvalue, and each part would then be searched for in vain.
    /// The same counts with the opposite pushes tell that from a true gap.
    fn divide_unless_noise(
        &mut self,
        doubtful: Vec<(Enclosure, Plan, [End; 2])>,
        active: &mut Vec<Enclosure>,
    ) -> Result<()> {
        let probes: Vec<_> = (doubtful.iter())
            .flat_map(|(_, _, [low, high])| [(low, Bound::Lower), (high, Bound::Upper)])
            .map(|(end, bound)| Probe { shift: end.shift.clone(), bound })
            .collect();
        let counts = self.counter.counts(&probes, self.precision)?;
        for ((mut enclosure, plan, pair), opposite) in doubtful.into_iter().zip(counts.chunks(2)) {
            if pair.iter().zip(opposite).all(|(end, count)| end.count.below == count.below) {
                enclosure.divide(pair, plan.radius, active);
            } else if plan.is_rounding_interval && self.precision == HARDWARE_BITS {
                // The same two shifts will most likely do in software.
                enclosure.guess = Some((plan.centre, plan.radius));
                self.open.push(enclosure);
            } else {
                enclosure.noise = plan.safe_radius(self.precision);
                active.push(enclosure);
            }
        }
        Ok(())
    }

    /// Moves to a higher precision.
    pub fn raise(&mut self, precision: u64) {
        let before = std::mem::replace(&mut self.precision, precision);
        self.counter.context.report(Algorithm::EigenvalueCounts { bits: self.precision });
        self.open.iter_mut().for_each(|open| open.raise(self.counter, before, self.precision));
    }
}

/// About twice as many bits, in whole words, with a stop a little above those wanted.
pub fn next_precision(precision: u64, wanted_bits: u64) -> u64 {
    if precision < QUAD_BITS && wanted_bits + GUARD_BITS < QUAD_BITS {
        return QUAD_BITS;
    }
    let (doubled, ample) = (2 * precision / 64 * 64, (wanted_bits + 48).next_multiple_of(64));
    if precision + 32 < ample { doubled.min(ample) } else { doubled }
}
