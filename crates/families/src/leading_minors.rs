//! The minors of a leading principal submatrix, as it grows by a row and a column at a time.
//!
//! A row or column is open while it has entries outside the submatrix. The rest of the matrix
//! needs only the minors that leave out open lines. Unlike the expansion along the rows in
//! [`transfer`](bandex_recurrences::transfer), this reads nothing outside the submatrix, so the members of a
//! family share it whatever stands in their corners.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use bandex_core::ring::add_signed_product;
use bandex_core::{Quantity, Result, Ring};
use bandex_recurrences::transfer::Scheme;

use crate::Job;
use crate::member::{COLUMN, ROW};

/// The most rows, and the most columns, that may be open at once.
const MOST_OPEN: u64 = 60;

/// Which open rows and which open columns a minor leaves out, a bit for each in their order.
pub(crate) type LeftOut = [u64; 2];

#[derive(Clone, Copy, Debug)]
struct OpenLine {
    index: u64,
    last_crossing: u64,
}

/// The open lines, and the minors that are not known to vanish.
#[derive(Clone, Debug)]
pub(crate) struct LeadingMinors<E> {
    open: [Vec<OpenLine>; 2],
    pub minors: BTreeMap<LeftOut, E>,
}

/// At most how many minors there are with so many open rows and columns; infinite if
/// [`LeadingMinors`] cannot hold them.
pub(crate) fn count_minors([rows, columns]: [u64; 2]) -> f64 {
    if rows.max(columns) > MOST_OPEN {
        return f64::INFINITY;
    }
    Scheme::count_column_sets((rows + columns) as usize, rows as usize)
}

impl<E: Clone> LeadingMinors<E> {
    /// The empty submatrix.
    pub fn new(ring: &impl Ring<Element = E>) -> Self {
        Self { open: Default::default(), minors: [([0, 0], ring.one())].into() }
    }

    /// The same open lines with other minors.
    pub fn with_minors(&self, minors: BTreeMap<LeftOut, E>) -> Self {
        Self { open: self.open.clone(), minors }
    }

    /// The determinant or permanent of the submatrix.
    pub fn value(&self, ring: &impl Ring<Element = E>) -> E {
        self.minors.get(&[0, 0]).cloned().unwrap_or_else(|| ring.zero())
    }

    /// Renumbers the open lines from `first` on, as if the submatrix had grown by `distance`.
    pub fn shift(&mut self, first: u64, distance: u64) {
        for line in self.open.iter_mut().flatten().filter(|line| line.index >= first) {
            line.index += distance;
            line.last_crossing = line.last_crossing.saturating_add(distance);
        }
    }

    /// Adds the row and the column `index`, which have no entries past `last_crossings`.
    pub fn grow<R: Ring<Element = E>>(
        &mut self,
        ring: &R,
        (index, last_crossings): (u64, [u64; 2]),
        entry: impl Fn(u64, u64) -> Result<E>,
        job: &Job,
    ) -> Result<()> {
        for side in [ROW, COLUMN] {
            let entries = self.open[1 - side].iter().map(|other| match side {
                ROW => entry(index, other.index),
                _ => entry(other.index, index),
            });
            let entries = entries.collect::<Result<Vec<E>>>()?;
            let line = OpenLine { index, last_crossing: last_crossings[side] };
            self.add_line(ring, side, line, &entries, job)?;
        }
        let bytes: u64 = self.minors.values().map(|minor| ring.bytes(minor)).sum();
        job.context.limits.check_result_bytes("the partial sums", bytes as f64)
    }

    /// A new minor leaves the new line out, or is expanded along it by Laplace's rule.
    fn add_line<R: Ring<Element = E>>(
        &mut self,
        ring: &R,
        side: usize,
        line: OpenLine,
        entries: &[E],
        job: &Job,
    ) -> Result<()> {
        let other = 1 - side;
        let is_closing = |open: &OpenLine| open.last_crossing <= line.index;
        let closing = (self.open[other].iter().rev())
            .fold(0u64, |bits, open| bits << 1 | u64::from(is_closing(open)));
        let after = |own: u64, others: u64| {
            let mut left_out = [own; 2];
            left_out[other] = without_bits(others, closing);
            (others & closing == 0).then_some(left_out)
        };
        let mut minors = BTreeMap::new();
        for (left_out, minor) in std::mem::take(&mut self.minors) {
            let (own, others) = (left_out[side], left_out[other]);
            let choices = entries.iter().enumerate().filter(|(bit, _)| others >> bit & 1 == 1);
            for (bit, entry) in choices.filter(|(_, entry)| !ring.is_zero(entry)) {
                let Some(key) = after(own, others ^ 1 << bit) else { continue };
                // Lines that are used or yet to come do not count towards the sign.
                let place = own.count_ones() + (others & ((1 << bit) - 1)).count_ones();
                let negated = job.quantity == Quantity::Determinant && place % 2 == 1;
                match (minors.entry(key), negated) {
                    (Entry::Occupied(sum), _) => {
                        add_signed_product(ring, sum.into_mut(), (&minor, entry), negated)
                    }
                    (Entry::Vacant(sum), false) => _ = sum.insert(ring.mul(&minor, entry)),
                    (Entry::Vacant(sum), true) => {
                        _ = sum.insert(ring.mul(&minor, &ring.neg(entry)))
                    }
                }
            }
            if let Some(key) = after(own | 1 << self.open[side].len(), others) {
                minors.insert(key, minor);
            }
            job.context.checkpoint()?;
        }
        minors.retain(|_, minor| !ring.is_zero(minor));
        self.minors = minors;
        self.open[other].retain(|open| !is_closing(open));
        self.open[side].push(line);
        Ok(())
    }
}

/// `mask` with the places of `removed` taken out, and the higher bits moved down.
fn without_bits(mut mask: u64, mut removed: u64) -> u64 {
    while let Some(top) = removed.checked_ilog2() {
        let below = (1 << top) - 1;
        mask = mask & below | mask >> 1 & !below;
        removed &= below;
    }
    mask
}
