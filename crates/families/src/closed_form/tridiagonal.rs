//! The entries and the first minors of a periodic tridiagonal band.

use bandex_core::matrix::band::{Pattern, Position};
use bandex_core::{Result, Scalar};

use super::continuant::Monodromy;
use crate::member::widths;
use crate::periodic::Periodic;
use crate::{Job, out_of_scope};

/// The text grows with the square of the period.
const LONGEST_PERIOD: u64 = 12;
/// A formula with a larger coefficient is of no use to a reader.
const LARGEST_MINOR_BYTES: u64 = 1 << 16;

/// One period of a diagonal, and its first and last entries if they are replaced.
pub(super) struct PeriodicDiagonal {
    pub cycle: Vec<Scalar>,
    pub ends: [Option<Scalar>; 2],
}

impl PeriodicDiagonal {
    /// Entry k, from 1, as if none were replaced.
    pub fn usual(&self, k: usize) -> &Scalar {
        &self.cycle[(k + self.cycle.len() - 1) % self.cycle.len()]
    }

    fn entry(&self, k: usize, last: usize) -> &Scalar {
        match &self.ends {
            [Some(first), _] if k == 1 => first,
            [_, Some(end)] if k == last => end,
            _ => self.usual(k),
        }
    }
}

pub(super) struct Tridiagonal {
    /// The subdiagonal, the diagonal and the superdiagonal.
    pub diagonals: [PeriodicDiagonal; 3],
    pub period: usize,
    pub spacing: u64,
    pub cyclic: bool,
}

impl Tridiagonal {
    pub fn of(pattern: &Pattern, job: &Job) -> Result<Self> {
        let band = Periodic::of(pattern, None, job)?;
        let (pattern, (lower, upper)) = (&band.pattern, widths(&band.pattern));
        if lower.max(upper) > 1 || pattern.flip {
            return Err(out_of_scope("the band is not tridiagonal"));
        }
        if band.period > LONGEST_PERIOD {
            return Err(out_of_scope(format!("the period is over {LONGEST_PERIOD}")));
        }
        let mut diagonals =
            [(); 3].map(|()| PeriodicDiagonal { cycle: vec![Scalar::ZERO], ends: [None, None] });
        for (diagonal, cycle) in diagonals[1 - lower..].iter_mut().zip(band.cycles()) {
            diagonal.cycle = cycle.to_vec();
        }
        for replacement in &pattern.replacements {
            let place = replacement.place().filter(|_| !replacement.value.uses("n"));
            let (diagonal, end) = place.and_then(end_of_diagonal).ok_or_else(|| {
                out_of_scope("a replaced entry is not a constant at an end of one of the diagonals")
            })?;
            diagonals[diagonal].ends[end] = Some(replacement.value.evaluate_in(&[], job.context)?);
        }
        let (spacing, cyclic) = (pattern.spacing, pattern.cyclic);
        let is_constant = band.period == 1 && pattern.replacements.is_empty();
        if (cyclic || spacing > 1) && (!is_constant || cyclic && spacing > 1) {
            return Err(out_of_scope(
                "a band with corners or a spacing must be constant, and cannot have both",
            ));
        }
        Ok(Self { diagonals, period: band.period as usize, spacing, cyclic })
    }

    pub fn has_replaced(&self) -> bool {
        self.diagonals.iter().flat_map(|diagonal| &diagonal.ends).any(Option::is_some)
    }

    pub fn monodromy(&self) -> Result<Monodromy> {
        let [below, main, above] = &self.diagonals;
        let link = |k: usize| below.usual(k) * above.usual(k);
        let over_period = |start: [Scalar; 2]| {
            (1..=self.period).try_fold(start, |[before, last], k| {
                let next = main.usual(k) * &last - link(k - 1) * before;
                small(next).map(|next| [last, next])
            })
        };
        let [first, _] = over_period([Scalar::ONE, Scalar::ZERO])?;
        let [_, second] = over_period([Scalar::ZERO, Scalar::ONE])?;
        let norm = (0..self.period).fold(Scalar::ONE, |all, k| all * link(k));
        Ok(Monodromy { period: self.period, trace: first + second, norm, takes_root: false })
    }

    /// The minors of the orders 0, 1, ... on the first of these rows, which are consecutive, in the
    /// member of this order. Corners are left out.
    pub fn minors(&self, order: usize, rows: impl Iterator<Item = usize>) -> Result<Vec<Scalar>> {
        let [below, main, above] = &self.diagonals;
        let (mut minors, mut previous) = (vec![Scalar::ONE], None);
        for row in rows {
            let mut next = main.entry(row, order) * &minors[minors.len() - 1];
            if let Some(k) = previous.replace(row).map(|other| row.min(other)) {
                let link = below.entry(k, order - 1) * above.entry(k, order - 1);
                next = next - &link * &minors[minors.len() - 2];
            }
            minors.push(small(next)?);
        }
        Ok(minors)
    }
}

/// The diagonal of an entry, and 0 if it is the first on it or 1 if the last.
fn end_of_diagonal([row, column]: [Position; 2]) -> Option<(usize, usize)> {
    let diagonal = match (row.per_order, column.per_order, row.offset, column.offset) {
        (0, 0, 2, 1) | (1, 1, 0, -1) => 0,
        (0, 0, 1, 1) | (1, 1, 0, 0) => 1,
        (0, 0, 1, 2) | (1, 1, -1, 0) => 2,
        _ => return None,
    };
    Some((diagonal, row.per_order as usize))
}

fn small(minor: Scalar) -> Result<Scalar> {
    if minor.bytes() > LARGEST_MINOR_BYTES {
        return Err(out_of_scope("the minors of two periods are too long to write"));
    }
    Ok(minor)
}
