//! Rounded solutions of a system that has helper unknowns, which need no verdict.

use bandex_elimination::dense;

use super::round_rows;
use crate::{Matrix, Result, Rounded, Rounding};

impl Matrix {
    /// These rows of the solution of `A X = right`, rounded. The others may be zeros or ties, which
    /// could take far longer to decide.
    pub(crate) fn solve_rounded_for(
        &self,
        unknowns: &[usize],
        right: &Self,
        rounding: Rounding,
    ) -> Result<Vec<Vec<Rounded>>> {
        if let Some(bordered) = self.bordered_for_rounding(rounding)? {
            let unknowns: Vec<_> = unknowns.iter().map(|&j| bordered.border.column(j)).collect();
            let solve = |band: &Self, b: &Self| band.solve_rounded_for(&unknowns, b, rounding);
            return bordered.solve(&self.right_hand_sides(right)?, solve);
        }
        let ((columns, real), (order, count)) = (self.numeric_columns(right)?, right.shape());
        let certified =
            self.certified(rounding, order.saturating_mul(count) as usize, |oracle| {
                let column = |index| columns.get(index).into_owned();
                oracle.solve_for(unknowns, (count as usize, real), &column, rounding)
            })?;
        if let Some(columns) = certified {
            return Ok(dense::transpose(columns, unknowns.len()));
        }
        let exact = self.solution(right)?.only(unknowns.iter().copied()).reduce(&self.context)?;
        round_rows(&dense::transpose(exact, unknowns.len()), rounding)
    }
}
