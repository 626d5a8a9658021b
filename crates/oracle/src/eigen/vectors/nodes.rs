//! The nodes of an eigenvector of an unreduced tridiagonal matrix: its components that are zero.
//!
//! Some rows cut the matrix into segments. An eigenvalue of every segment is one of the matrix,
//! and its vector is zero in those rows. docs/eigenvalue-bounds.md has the argument.

use std::ops::Range;

use bandex_core::ball::Dyadic;
use bandex_core::{Result, Scalar};

use super::algebra::Algebra;
use crate::eigen::counts::{Bound, Counter, Probe};
use crate::eigen::form::{self, neighbours};

/// The most rows times bytes of a segment whose characteristic polynomial is taken: about 1000
/// rows of short entries. Past that, the precision at which a zero vanishes costs less.
const LARGEST_POLYNOMIAL: u64 = 1 << 26;

/// The runs of rows between suspected nodes, less most of the copies and mirror images.
pub struct Segments<'a> {
    counter: &'a Counter<'a>,
    distinct: Vec<Range<usize>>,
}

impl<'a> Segments<'a> {
    /// `None` if these rising rows cannot all be nodes, or the proof would cost too much.
    pub fn between(counter: &'a Counter<'a>, nodes: &[usize]) -> Option<Self> {
        let starts = [0].into_iter().chain(nodes.iter().map(|node| node + 1));
        let ends = nodes.iter().copied().chain([counter.order()]);
        let all: Vec<_> = starts.zip(ends).map(|(start, end)| start..end).collect();
        if nodes.is_empty() || all.iter().any(Range::is_empty) {
            return None;
        }
        // The diagonal entries with the products between them, which fix the spectrum.
        let terms: Vec<Scalar> = neighbours(counter.matrix)
            .flat_map(|[below, diagonal, above]| [below * above, diagonal.clone()])
            .collect();
        let terms = |rows: &Range<usize>| &terms[2 * rows.start + 1..2 * rows.end];
        let are_alike = |a: &Range<usize>, b: &Range<usize>| {
            terms(a) == terms(b) || terms(a).iter().eq(terms(b).iter().rev())
        };
        let mut distinct = all.clone();
        distinct.dedup_by(|a, b| are_alike(a, b));
        distinct.retain(|rows| rows.start == 0 || !are_alike(rows, &all[0]));
        let is_cheap = |rows: &Range<usize>| {
            let bytes: u64 = terms(rows).iter().map(Scalar::bytes).sum();
            terms(rows).iter().all(Scalar::is_rational)
                && bytes.saturating_mul(rows.len() as u64) <= LARGEST_POLYNOMIAL
        };
        (distinct.len() == 1 || distinct.iter().all(is_cheap)).then_some(Self { counter, distinct })
    }

    /// Whether all segments are proved to have one eigenvalue in common between the ends.
    pub fn share_an_eigenvalue(
        &self,
        algebra: &Algebra,
        ends: &[Dyadic; 2],
        precision: u64,
    ) -> Result<bool> {
        let [only] = &self.distinct[..] else {
            return algebra.has_common_root(&self.distinct, ends, precision);
        };
        let Counter { matrix, form, context, .. } = self.counter;
        let segment = form::block(matrix, only);
        let probes = [(&ends[0], Bound::Upper), (&ends[1], Bound::Lower)]
            .map(|(end, bound)| Probe { shift: end.clone(), bound });
        let counts = Counter::new(&segment, *form, context)?.counts(&probes, precision)?;
        Ok(counts[0].below < counts[1].below)
    }
}
