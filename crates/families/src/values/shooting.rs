//! The determinants of a wide band in one pass, where its top diagonal has no zero.
//!
//! With u diagonals above the main one, take the first u unknowns of A x = 0 as free. Each row but
//! the last u then gives one more unknown. Those last rows become a matrix M of order u, and
//! det A is det M times the product of the n - u entries of the top diagonal, each times (-1)^u.

use std::collections::VecDeque;

use bandex_core::ring::Integers;
use bandex_core::{Integer, Result, Scalar};
use bandex_recurrences::bareiss::scaled_determinant;

use crate::Job;
use crate::member::{Member, reach};

/// The unknowns that the next row meets, as combinations of the free ones.
#[derive(Clone)]
pub(super) struct Shooting {
    /// Times `scale`, which keeps them whole.
    unknowns: VecDeque<Vec<Integer>>,
    /// The product of the top entries so far.
    scale: Integer,
    /// How many rows are used.
    pub rows: u64,
}

impl Shooting {
    pub fn new(upper: u64) -> Self {
        let unit = |k| (0..upper).map(|other| Integer::from(k == other)).collect();
        Self { unknowns: (0..upper).map(unit).collect(), scale: 1.into(), rows: 0 }
    }

    /// The row times the unknowns that are known. `None` if an entry is no integer.
    fn residual(&self, member: &Member, row: u64) -> Result<Option<Vec<Integer>>> {
        let [upper, lower] = reach(member.pattern);
        let mut sum = vec![Integer::from(0); upper as usize];
        let columns = (row.saturating_sub(lower)..self.rows + upper).rev();
        for (column, unknown) in columns.zip(self.unknowns.iter().rev()) {
            let Some(entry) = member.entry(row, column)?.to_integer() else { return Ok(None) };
            if entry != 0u32 {
                sum.iter_mut().zip(unknown).for_each(|(sum, x)| *sum += &entry * x);
            }
        }
        Ok(Some(sum))
    }

    /// Uses the rows before `end`. `false` if one has a fraction, or a zero at the top.
    pub fn advance(&mut self, member: &Member, end: u64, job: &Job) -> Result<bool> {
        let [upper, lower] = reach(member.pattern);
        for row in self.rows..end {
            job.context.checkpoint()?;
            let top = member.entry(row, row + upper)?.to_integer().filter(|top| *top != 0u32);
            let Some((top, residual)) = top.zip(self.residual(member, row)?) else {
                return Ok(false);
            };
            if top != 1u32 {
                self.unknowns.iter_mut().flatten().for_each(|x| *x *= &top);
                self.scale *= top;
            }
            self.unknowns.push_back(residual.into_iter().map(|x| -x).collect());
            if self.unknowns.len() as u64 > lower + upper {
                self.unknowns.pop_front();
            }
            self.rows += 1;
        }
        let limbs = self.unknowns.iter().flatten().map(|x| x.unsigned_abs_ref().limb_count());
        job.context
            .limits
            .check_result_bytes("the partial sums", 8.0 * limbs.sum::<u64>() as f64)?;
        Ok(true)
    }

    /// The determinant of a member of order at least u, before any flip.
    pub fn finish(mut self, member: &Member, job: &Job) -> Result<Option<Scalar>> {
        let [upper, _] = reach(member.pattern);
        if !self.advance(member, member.order - upper, job)? {
            return Ok(None);
        }
        let rows = (self.rows..member.order).map(|row| self.residual(member, row));
        let Some(rows) = rows.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
        // A minor of order k of `scale` M is scale^(k - 1) times a minor of A, by Sylvester's identity.
        let value =
            scaled_determinant(&Integers, rows.concat(), upper as usize, self.scale, job.context)?;
        Ok(Some(Scalar::from(if upper % 2 == 1 && self.rows % 2 == 1 { -value } else { value })))
    }
}
