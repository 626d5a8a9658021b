//! Proved bounds on the order of the recurrence that a family's values obey.

use bandex_core::matrix::band::Indexing;
use bandex_core::{Quantity, Result};
use bandex_recurrences::transfer::Scheme;
use malachite::base::num::arithmetic::traits::Gcd;

use crate::analyser::Analyser;
use crate::end_entries::EndEntries;
use crate::member::{COLUMN, ROW, longest_reach, widths};
use crate::periodic::Periodic;
use crate::{Job, common_multiple, first_index_reaching};

/// From the index `start` on, the terms in each residue class modulo `stride` obey a linear
/// recurrence with constant coefficients, of order at most `order`.
///
/// That stays true for any multiple of the stride, since the powers of a matrix of that order
/// give the terms. The fields saturate, and a saturated bound is too large for any use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bound {
    /// The first index that the recurrences cover.
    pub start: u64,
    /// The distance between the terms of one recurrence.
    pub stride: u64,
    /// The most terms that each refers back to.
    pub order: u64,
}

impl Bound {
    /// A sequence with this bound that vanishes below this index vanishes for ever.
    pub fn end(&self) -> u64 {
        self.start.saturating_add(self.stride.saturating_mul(self.order))
    }

    /// For a sum or difference: the product of the two characteristic polynomials annihilates it.
    pub(crate) fn plus(self, other: Self) -> Result<Self> {
        self.with(other, self.order.saturating_add(other.order))
    }

    fn with(self, other: Self, order: u64) -> Result<Self> {
        let stride = common_multiple(self.stride, other.stride)?;
        Ok(Self { start: self.start.max(other.start), stride, order })
    }

    /// The bound on the values of a band as a sequence in its order.
    ///
    /// Take the classes of lines modulo the spacing one after another, and grow each as a
    /// [`LeadingMinors`](crate::leading_minors::LeadingMinors). Once the head is a full reach behind and until the
    /// tail begins, the lines of the head that are still open meet no entry, so each period
    /// multiplies the minors by one fixed matrix. The value is therefore a sum, with constant
    /// coefficients on each residue class of n, of products of one entry of a power of that matrix
    /// for each class of lines.
    pub(crate) fn of_band(band: &Periodic, job: &Job) -> Result<Self> {
        let (pattern, ends) = (&band.pattern, EndEntries::of(&band.pattern));
        let parts = [ends.head, longest_reach(pattern), ends.tail];
        let start = parts.into_iter().fold(0, u64::saturating_add);
        let start = start.max(ends.drift_ends.saturating_add(1));

        // Classes that agree modulo gcd(period, spacing) meet the same entries in rotated order, so
        // their matrices have one characteristic polynomial. Products of k of its solutions span a
        // symmetric power, of dimension C(d + k - 1, k).
        let groups = band.period.gcd(pattern.spacing);
        let each = symmetric_power(transfer_order(band, &ends), pattern.spacing / groups);
        let order = each.saturating_pow(u32::try_from(groups).unwrap_or(u32::MAX));

        // The sign of a flip, (-1)^floor(n / 2), is geometric on even n and on odd n.
        let sign = if pattern.flip && job.quantity == Quantity::Determinant { 2 } else { 1 };
        let stride = common_multiple(common_multiple(band.period, pattern.spacing)?, sign)?;

        // The value is a + b v in each entry v, where a and b are values of the same shape.
        let mut bound = Self { start, stride, order };
        for moving in ends.lasting.iter().filter(|entry| entry.value.uses("n")) {
            let entry = Analyser::new("n", start, job).bound(&moving.value, "a replaced entry")?;
            bound = bound.with(entry, bound.order.saturating_mul(entry.order.saturating_add(1)))?;
        }
        Ok(bound)
    }

    /// The same bound in an index m that starts at `first`, where the order is `step m + offset`.
    pub(crate) fn indexed(self, indexing: &Indexing, first: u64) -> Self {
        let start = first_index_reaching(indexing, self.start);
        let start = if self.start == u64::MAX { u64::MAX } else { start.max(first) };
        Self { start, stride: self.stride / self.stride.gcd(indexing.step), ..self }
    }
}

/// The order of the matrix of one period, in one class of lines.
///
/// If a minor leaves out s more rows than columns among the lines held open from earlier, it
/// leaves out s more columns than rows among the last l columns and u rows, in C(l + u, u + s)
/// ways. The held lines change nothing but the sign of each step, by (-1)^s: so there is one block
/// for each s, and this covers the permutations that wind round a cyclic band.
fn transfer_order(band: &Periodic, ends: &EndEntries) -> u64 {
    let (lower, upper) = widths(&band.pattern);
    let surplus = |side: usize, most: usize| {
        let held = if band.pattern.spacing > 1 { ends.links } else { ends.across[side] };
        if band.pattern.cyclic { most } else { most.min(held as usize) }
    };
    let blocks = upper - surplus(COLUMN, upper)..=upper + surplus(ROW, lower);
    whole(blocks.map(|used| Scheme::count_column_sets(lower + upper, used)).sum())
}

pub(crate) fn symmetric_power(dimension: u64, power: u64) -> u64 {
    const SURELY_TOO_LARGE: u64 = 1 << 20;
    match (dimension, power) {
        (1, _) | (_, 1) => dimension,
        (2, _) => power.saturating_add(1),
        _ if dimension.max(power) > SURELY_TOO_LARGE => u64::MAX,
        _ => whole(Scheme::count_column_sets((dimension + power - 1) as usize, power as usize)),
    }
}

/// A count that was computed in floats, or the saturated value where they might be inexact.
fn whole(count: f64) -> u64 {
    /// A count below this has under 100 roundings behind it. A binomial takes two for each of at
    /// most 21 factors, as C(44, 22) is larger, and so a row has at most 44 such binomials to add.
    /// All is positive, so the error is below 10^12 x 100 x 2^-53 < 1/2, and rounding removes it.
    const EXACT_BELOW: f64 = 1e12;
    if count < EXACT_BELOW { count.round() as u64 } else { u64::MAX }
}
