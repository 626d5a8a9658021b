//! Arithmetic on periodic bands that are never stored.
//!
//! An entry of a sum, product or transpose depends only on entries a bounded distance away, or
//! across a corner. So the ends of the result are those of a short model, whose order has the same
//! remainder modulo the period, and between its ends it repeats as the middle of the model does.

use malachite::base::num::arithmetic::traits::CheckedLcm;

use super::{Diagonal, Pattern, Position, Replacement};
use crate::formula::Formula;
use crate::matrix::arithmetic::{MatrixArithmetic, Operation};
use crate::{Result, Scalar, Sparse};

/// A model pays only for a band that is this many times as long.
const LEAST_SAVING: u64 = 64;
/// The longest model. A wide band has as many irregular entries as the square of its width.
const LONGEST_MODEL: u64 = 1 << 11;

impl MatrixArithmetic<'_> {
    /// The result as a description, if the operands are long periodic bands of this one order.
    pub fn described(
        self,
        operation: &Operation,
        operands: &[&Pattern],
        order: u64,
    ) -> Result<Option<Pattern>> {
        let Some(model) = Model::of(operation, operands, order) else { return Ok(None) };
        let shortened = |pattern: &&Pattern| {
            let replaced = pattern.replaced(order, &self.context.limits)?.into_iter();
            let replacements = replaced.map(|((i, j), x)| tied_to_ends([i, j], order, x)).collect();
            let short = Pattern { replacements, ..(*pattern).clone() };
            let entries = short.materialize(model.order, self.context)?;
            entries.map_into(self.field, |value| self.field.embed(value))
        };
        let entries = operands.iter().map(shortened).collect::<Result<Vec<_>>>()?;
        let result = self.stored(operation, &entries.iter().collect::<Vec<_>>())?;

        let mut pattern = model.middle(&result)?;
        pattern.cyclic = operands.iter().any(|operand| operand.cyclic);
        let regular = pattern.materialize(model.order, self.context)?;
        let difference = self.stored(&Operation::Difference, &[&result, &regular])?;
        for (i, j, _) in difference.entries() {
            let value = result.get(i, j).cloned().unwrap_or_default();
            pattern.replacements.push(tied_to_ends([i as u64, j as u64], model.order, value));
        }
        Ok(Some(pattern))
    }
}

struct Model {
    order: u64,
    period: u64,
    /// How far the regular part of the result may lie from the main diagonal.
    reach: u64,
}

impl Model {
    fn of(operation: &Operation, operands: &[&Pattern], order: u64) -> Option<Self> {
        // `depth` is the number of lines at each end that hold replaced entries.
        let (mut period, mut depth, mut reach) = (1u64, 0, 0u64);
        for pattern in operands {
            for (number, diagonal) in pattern.diagonals.iter().enumerate() {
                let length = match diagonal {
                    Diagonal::Constant(_) if !pattern.flip => 1,
                    Diagonal::Cycle(values) if !pattern.flip && !values.is_empty() => values.len(),
                    _ => return None,
                };
                period = period.checked_lcm(length as u64)?;
                reach = reach.max(pattern.column_offset(number).unsigned_abs().try_into().ok()?);
            }
            for replacement in &pattern.replacements {
                let lines = replacement.place()?.into_iter().filter_map(|at| at.index(order));
                depth = lines.fold(depth, |depth, line| depth.max(line.min(order - 1 - line) + 1));
            }
        }
        let factors = match operation {
            Operation::Kronecker => return None,
            Operation::Product => 2,
            Operation::Power(exponent) => (*exponent).max(1),
            _ => 1,
        };
        let reach = reach.checked_mul(factors)?;
        // The irregular lines lie within `depth + reach` of an end. The middle is read up to a
        // period and a reach away from the centre, which leaves room to spare.
        let least = [depth, reach, reach, period, 1].into_iter().fold(0, u64::saturating_add);
        let least = least.saturating_mul(4);
        (least <= LONGEST_MODEL && least * LEAST_SAVING <= order).then(|| Self {
            order: least + (order - least) % period,
            period,
            reach,
        })
    }

    /// The band that continues the middle of `entries` to both ends.
    fn middle(&self, entries: &Sparse<Scalar>) -> Result<Pattern> {
        let (period, reach) = (self.period as usize, self.reach as usize);
        let first = self.order as usize / 2 / period * period;
        let diagonal = |number: usize| {
            let (down, across) = (reach.saturating_sub(number), number.saturating_sub(reach));
            let entry = |k| entries.get(k + down, k + across).cloned().unwrap_or_default();
            let mut values: Vec<Scalar> = (first..first + period).map(entry).collect();
            match values.iter().all(|value| *value == values[0]) {
                true => Diagonal::Constant(values.swap_remove(0)),
                false => Diagonal::Cycle(values),
            }
        };
        let mut diagonals: Vec<Diagonal> = (0..=2 * reach).map(diagonal).collect();
        let is_kept = |&k: &usize| k == reach || diagonals[k] != Diagonal::Constant(Scalar::ZERO);
        let kept: Vec<usize> = (0..diagonals.len()).filter(is_kept).collect();
        let kept = kept[0]..=kept[kept.len() - 1];
        Pattern::new(diagonals.drain(kept.clone()).collect(), Some(reach - kept.start()))
    }
}

/// An entry whose row and column each keep their distance from the nearer end.
fn tied_to_ends(place: [u64; 2], order: u64, value: Scalar) -> Replacement {
    let [row, column] = place.map(|index| Some(Position::from_nearer_end(index, order)));
    Replacement { row, column, value: Formula::Constant(value) }
}
