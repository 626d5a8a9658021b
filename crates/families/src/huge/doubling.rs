//! The determinant of a periodic band of any width, by elimination that doubles its range.
//!
//! Let the band reach L places to the left and U to the right, and w = L + U. In a range of
//! regular rows, all columns but the first and the last w meet no other row. Eliminating them
//! leaves w rows of 2 w entries, which stand for the whole range. Two such blocks side by side are
//! again a range, with w columns to eliminate: so n rows take O(w^3 log n) operations.

use std::ops::Range;

use bandex_core::ball::{Ball, Balls};
use bandex_core::{Result, Scalar, Scalars};
use bandex_recurrences::{BatchRing, power_budget};

use super::instance::Instance;
use crate::Job;
use crate::member::{Member, reach};

/// The highest order of the dense matrix that is left when the ranges are shortened.
const MOST_ROWS: u64 = 2000;
/// A value of up to this size counts as short, whatever the width. Set by `benches/src/bin/families.rs`.
const SHORT_BYTES: u64 = 256;

/// A ring with division, in which a value may be too vague to divide by.
pub(super) trait Pivoting: BatchRing {
    /// `1 / value`, if the value is known not to be zero.
    fn reciprocal(&self, value: &Self::Element) -> Option<Self::Element>;

    /// Higher for a better pivot.
    fn merit(&self, value: &Self::Element) -> f64;
}

impl Pivoting for Scalars {
    fn reciprocal(&self, value: &Scalar) -> Option<Scalar> {
        // A divisor past the limits is no pivot, which leaves the band to another method.
        self.embed(&Scalar::ONE.divide(value).ok()?).ok()
    }

    fn merit(&self, value: &Scalar) -> f64 {
        if value.is_zero() { f64::NEG_INFINITY } else { -(value.bytes() as f64) }
    }
}

impl Pivoting for Balls {
    fn reciprocal(&self, value: &Ball) -> Option<Ball> {
        self.divide(&bandex_core::Ring::one(self), value)
    }

    fn merit(&self, value: &Ball) -> f64 {
        if value.may_be_zero() { f64::NEG_INFINITY } else { value.abs_down().log2() }
    }
}

/// Rows, and the signed product of the pivots that were taken out of them.
#[derive(Clone)]
struct Block<E> {
    rows: Vec<Vec<E>>,
    pivots: E,
}

/// The ranges of a band that are shortened.
pub(super) struct Doubling<'a> {
    instance: &'a Instance,
    lower: u64,
    upper: u64,
    /// The length of the shortest block: a multiple of the period, and at least w.
    unit: u64,
    ranges: Vec<Range<u64>>,
    /// The work ends without a result at a value of more bytes than this.
    longest_value: u64,
}

impl<'a> Doubling<'a> {
    /// `None` if too much would be left.
    pub fn of(instance: &'a Instance) -> Option<Self> {
        let [upper, lower] = reach(instance.pattern());
        let width = upper.checked_add(lower).filter(|&width| width < MOST_ROWS)?;
        let unit = width.max(1).next_multiple_of(instance.band.period);
        let whole_units =
            |range: Range<u64>| range.start..range.end - (range.end - range.start) % unit;
        let ranges = instance.regular_ranges().into_iter().map(|(_, range)| whole_units(range));
        let ranges: Vec<_> = ranges.filter(|range| !range.is_empty()).collect();
        let saved: u64 = ranges.iter().map(|range| range.end - range.start - width).sum();
        let fits = instance.order - saved <= MOST_ROWS && unit <= MOST_ROWS;
        fits.then_some(Self { instance, lower, upper, unit, ranges, longest_value: u64::MAX })
    }

    /// Gives up unless the values grow only like a power of the order, whose exponent is then
    /// below w^2. Long fractions take far longer here than the stored band does.
    pub fn while_short(self) -> Self {
        Self { longest_value: SHORT_BYTES + (self.lower + self.upper).pow(2), ..self }
    }

    /// The determinant, or `None` if some column has no entry that is certainly a pivot, or a
    /// value is [too long](Self::while_short).
    pub fn determinant<A: Pivoting>(&self, ring: &A, job: &Job) -> Result<Option<A::Element>> {
        let member = Member::new(self.instance.pattern(), self.instance.order, job)?;
        let entries = |row: u64, columns: &[u64]| -> Result<Vec<A::Element>> {
            job.context.checkpoint()?;
            columns.iter().map(|&column| ring.image(&member.entry(row, column)?)).collect()
        };
        let width = self.lower + self.upper;
        let rows = self.lines_left(|range| range.start + width..range.end);
        let columns = self.lines_left(|range| range.start + self.upper..range.end - self.lower);
        let dense = rows.iter().map(|&row| entries(row, &columns)).collect::<Result<_>>()?;
        let mut whole = Block { rows: dense, pivots: ring.one() };

        for range in &self.ranges {
            let first = range.start - self.lower;
            let near: Vec<u64> = (first..first + self.unit + width).collect();
            let unit = (range.start..range.start + self.unit).map(|row| entries(row, &near));
            let unit = Block { rows: unit.collect::<Result<_>>()?, pivots: ring.one() };
            let count = (range.end - range.start) / self.unit;
            let Some(block) = self.repeated(ring, unit, count, job)? else { return Ok(None) };
            let (top, left) = (
                rows.partition_point(|&i| i < range.start),
                columns.partition_point(|&j| j < first),
            );
            for (target, row) in whole.rows[top..].iter_mut().zip(&block.rows) {
                target[left..left + row.len()].clone_from_slice(row);
            }
            whole.pivots = ring.mul(&whole.pivots, &block.pivots);
        }
        Ok(self.eliminated(ring, whole, (0, 0), job)?.map(|block| block.pivots))
    }

    /// The rows or columns outside what is `removed` from each range.
    fn lines_left(&self, removed: impl Fn(&Range<u64>) -> Range<u64>) -> Vec<u64> {
        let (mut lines, mut next) = (Vec::new(), 0);
        for gone in self.ranges.iter().map(removed) {
            lines.extend(next..gone.start);
            next = gone.end;
        }
        lines.extend(next..self.instance.order);
        lines
    }

    /// The w rows that stand for `count` copies of the rows of `unit`.
    fn repeated<A: Pivoting>(
        &self,
        ring: &A,
        unit: Block<A::Element>,
        count: u64,
        job: &Job,
    ) -> Result<Option<Block<A::Element>>> {
        let width = (self.lower + self.upper) as usize;
        let inner = (self.upper as usize, width);
        let joined = |first: &Block<A::Element>, second: &Block<A::Element>| {
            let zeros = vec![ring.zero(); width];
            let above = first.rows.iter().map(|row| [row.as_slice(), &zeros].concat());
            let below = second.rows.iter().map(|row| [zeros.as_slice(), row].concat());
            let pivots = ring.mul(&first.pivots, &second.pivots);
            self.eliminated(ring, Block { rows: above.chain(below).collect(), pivots }, inner, job)
        };
        let Some(unit) = self.eliminated(ring, unit, inner, job)? else { return Ok(None) };
        let bytes = unit.values().map(|value| ring.bytes(value)).max().unwrap_or(0);
        let mut budget = power_budget(width * width, bytes, 1 + 6 * width * width, job.context);
        // The size is judged by all the ranges, so that a refusal does not wait for the first.
        let in_all = (self.instance.order / self.unit) as f64;
        let mut block = unit.clone();
        for bit in (0..count.ilog2()).rev() {
            let next = match joined(&block, &block)? {
                Some(double) if count >> bit & 1 == 1 => joined(&double, &unit)?,
                double => double,
            };
            let Some(next) = next else { return Ok(None) };
            block = next;
            if block.values().any(|value| ring.bytes(value) > self.longest_value) {
                return Ok(None);
            }
            ring.check_growth(&mut budget, block.values(), in_all / (count >> bit) as f64)?;
        }
        Ok(Some(block))
    }

    /// Eliminates the column `column` until as many rows are left as columns stand before it.
    /// In the whole matrix, it meets the main diagonal in the row `diagonal`.
    fn eliminated<A: Pivoting>(
        &self,
        ring: &A,
        Block { mut rows, mut pivots }: Block<A::Element>,
        (diagonal, column): (usize, usize),
        job: &Job,
    ) -> Result<Option<Block<A::Element>>> {
        while rows.len() > column {
            let entries: Vec<A::Element> = rows.iter_mut().map(|row| row.remove(column)).collect();
            // A plain band may be graded, by a similarity that only diagonal pivots ignore.
            let merit = |i: usize| ring.merit(&entries[i]);
            let found = match !self.instance.pattern().cyclic && merit(diagonal).is_finite() {
                true => diagonal,
                false => {
                    (0..rows.len()).max_by(|&i, &j| merit(i).total_cmp(&merit(j))).unwrap_or(0)
                }
            };
            let (pivot, pivot_row) = (&entries[found], rows.remove(found));
            pivots = ring.mul(
                &pivots,
                &if (found + diagonal) % 2 == 1 { ring.neg(pivot) } else { pivot.clone() },
            );
            if entries.iter().all(|entry| ring.is_zero(entry)) {
                continue;
            }
            let Some(reciprocal) = ring.reciprocal(pivot) else { return Ok(None) };
            let others = entries[..found].iter().chain(&entries[found + 1..]);
            for (row, entry) in
                rows.iter_mut().zip(others).filter(|(_, entry)| !ring.is_zero(entry))
            {
                job.context.checkpoint()?;
                let factor = ring.mul(entry, &reciprocal);
                for (target, above) in
                    row.iter_mut().zip(&pivot_row).filter(|(_, x)| !ring.is_zero(x))
                {
                    ring.sub_product(target, &factor, above);
                }
            }
        }
        Ok(Some(Block { rows, pivots }))
    }
}

impl<E> Block<E> {
    fn values(&self) -> impl Iterator<Item = &E> {
        self.rows.iter().flatten().chain([&self.pivots])
    }
}
