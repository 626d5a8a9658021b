//! The product of companion matrices where some rows, the gaps, have a zero on the top diagonal.
//!
//! With t on top, a row's matrix is t N + e f, where N shifts the unknowns, e is the last unit column
//! and f holds the other coefficients, negated. Its minors over powers of t are polynomials in t. At
//! t = 0 they are, in the terms of [`word`](super::word), W(e) S(N, 1) C(f). That is
//! S(R, 1) W(e') C(f), where R rotates the unknowns and e' is the first unit column.

use std::ops::Range;

use bandex_core::{Context, Integer, Progress, Result};

use super::Companions;
use super::minors::Minors;
use super::word::{Operator, Word};

/// So many gaps are taken in turn, and then multiplied out to save memory.
pub const GAPS_PER_TASK: usize = 64;
/// Fewer rows than this are not halved unless they have too many gaps.
/// Set by `benches/src/bin/determinants.rs`.
const HALVED_ROWS: usize = 1 << 12;

impl Companions<'_> {
    /// What stands for the block of T, or for D I - T in a cyclic band, and an integer that its
    /// determinant is too large by. `None` if the band is seen to be singular. There is a gap.
    pub(super) fn across_gaps(
        &self,
        gaps: &[usize],
        context: &Context,
    ) -> Result<Option<(Minors, Integer)>> {
        let band = self.steps.band;
        let (width, quiet) = (band.width(), context.quiet());
        let progress = context.stage("crossing the zeros", band.order() as u64);
        let words = WordProduct { companions: self, progress, context: &quiet };
        let Some(word) = words.of(0..band.order(), gaps)? else { return Ok(None) };
        // Below the columns of a cyclic band stands a copy, which becomes D I.
        let start = match band.cyclic {
            true => Minors::from_fn(2 * width, width, |i, j| i % width == j),
            false => Minors::from_fn(width, band.upper, |i, j| i == band.lower + j),
        };
        let Some((mut end, excess)) = word.applied(start, width, context)? else { return Ok(None) };
        let order = end.columns();
        let mut entries = end.entries.split_off((end.rows - order) * order);
        if band.cyclic {
            entries.iter_mut().zip(end.entries).for_each(|(copy, entry)| *copy -= entry);
        }
        Ok(Some((Minors { rows: order, entries, divisor: end.divisor }, excess)))
    }
}

struct WordProduct<'a> {
    companions: &'a Companions<'a>,
    progress: Progress<'a>,
    context: &'a Context,
}

impl WordProduct<'_> {
    /// The word of some rows with these gaps, unless it is seen to be 0.
    fn of(&self, rows: Range<usize>, gaps: &[usize]) -> Result<Option<Word>> {
        if gaps.len() < 2 || (gaps.len() <= GAPS_PER_TASK && rows.len() < HALVED_ROWS) {
            return self.in_turn(rows, gaps);
        }
        let (earlier, later) = gaps.split_at(gaps.len() / 2);
        let halves = bandex_kernels::join_if(
            true,
            || self.of(rows.start..later[0], earlier),
            || self.of(later[0]..rows.end, later),
        );
        let (Some(earlier), Some(later)) = (halves.0?, halves.1?) else { return Ok(None) };
        Ok(Some(earlier.then(later, self.context)?).filter(|word| !self.vanishes(word)))
    }

    fn in_turn(&self, rows: Range<usize>, gaps: &[usize]) -> Result<Option<Word>> {
        let (steps, context) = (&self.companions.steps, self.context);
        let (width, mut word) = (steps.band.width(), Word::default());
        if rows.start < gaps[0] {
            word.push(Operator::Step(self.run(rows.start..gaps[0])?), context)?;
        }
        for (&gap, &end) in gaps.iter().zip(gaps[1..].iter().chain([&rows.end])) {
            let row = steps.large_coefficients(gap).into_iter().take(width).map(|entry| -entry);
            word.push(Operator::Contraction(row.collect()), context)?;
            if self.vanishes(&word) {
                return Ok(None);
            }
            word.push(
                Operator::Wedge((0..width).map(|i| Integer::from(i == 0)).collect()),
                context,
            )?;
            let mut rotated = self.run(gap + 1..end)?;
            rotated.entries.chunks_mut(width).for_each(|row| row.rotate_right(1));
            word.push(Operator::Step(rotated), context)?;
        }
        self.progress.advance(rows.len() as u64)?;
        word.compacted(context).map(Some)
    }

    /// The step of rows with no gap.
    fn run(&self, rows: Range<usize>) -> Result<Minors> {
        let width = self.companions.steps.band.width();
        match rows.is_empty() {
            true => Ok(Minors::from_fn(width, width, |i, j| i == j)),
            false => self.companions.product(rows, 0..width, self.context),
        }
    }

    /// Whether it takes away more columns than there are.
    fn vanishes(&self, word: &Word) -> bool {
        word.contractions() > self.companions.block().len()
    }
}
