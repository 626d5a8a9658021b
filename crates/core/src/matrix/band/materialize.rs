//! The entries of a described band at one order.

use std::iter::Cycle;
use std::ops::Range;
use std::slice;

use super::replaced::Lines;
use super::{Diagonal, Pattern};
use crate::matrix::arithmetic::stored_bytes;
use crate::{Context, Error, Result, Scalar, Scalars, Sparse, SparseBuilder};

const ENTRIES_BETWEEN_CHECKPOINTS: usize = 4096;
const BYTES_IN_PLACE: u64 = size_of::<Scalar>() as u64;

/// A diagonal that has entries at the order in hand.
struct Run<'a> {
    number: usize,
    entries: &'a Diagonal,
    length: u64,
    /// The place of its first entry.
    start: (u64, u64),
}

/// The place of a walk down a diagonal that does not wrap.
struct Cursor<'a> {
    rows: Range<usize>,
    first_column: usize,
    values: Cycle<slice::Iter<'a, Scalar>>,
}

impl Pattern {
    /// The entries at one order.
    ///
    /// # Errors
    /// If a list does not fit, a formula is undefined, or the matrix is past the limits.
    pub fn materialize(&self, order: u64, context: &Context) -> Result<Sparse<Scalar>> {
        (0..self.diagonals.len()).try_for_each(|diagonal| self.check_diagonal(diagonal, order))?;
        let limits = &context.limits;
        let size = limits.check_order(order)?;
        let runs = self.runs(order);
        let mut bytes = 8.0 * order as f64 + runs.iter().map(Run::bytes_in_place).sum::<f64>();
        let lines = Lines::of(self, order, context)?;
        let (line_entries, line_bytes) = lines.predicted()?;
        self.check_predicted(&runs, order, bytes + line_bytes, context)?;

        if let Some(plain) = self.plain_entries(&runs, size, context)? {
            return Ok(plain);
        }
        let replaced = self.single_entries(order, limits)?;
        let capacity = runs.iter().map(|run| run.length as usize).sum::<usize>() + replaced.len();
        let mut builder = SparseBuilder::with_rows(size, size, capacity + line_entries);
        let (mut row, mut unchecked) = (Vec::new(), 0);
        // Counts some work, and the memory that no prediction covers.
        let mut account = |steps: usize, more: u64| {
            (unchecked, bytes) = (unchecked + steps + more as usize / 64, bytes + more as f64);
            if unchecked < ENTRIES_BETWEEN_CHECKPOINTS {
                return Ok(());
            }
            unchecked = 0;
            limits.check_result_bytes("the entries of the matrix", bytes)?;
            context.checkpoint()
        };
        for i in 0..order {
            row.extend(replaced.range((i, 0)..(i + 1, 0)).map(|(at, x)| (at.1, x.clone())));
            let replaced_here = row.len();
            let is_replaced = |column| replaced_here > 0 && replaced.contains_key(&(i, column));
            for run in &runs {
                let Some((index, column)) = run.crossing(i, order) else { continue };
                if is_replaced(column) || lines.cover(i, column) {
                    continue;
                }
                let value = self.diagonal_entry(run.number, index, order, context)?;
                if matches!(run.entries, Diagonal::Formula(_)) && value.to_i64().is_none() {
                    account(0, value.bytes() - BYTES_IN_PLACE)?;
                }
                row.push((column, value));
            }
            for column in lines.columns(i).filter(|&column| !is_replaced(column)) {
                let value = lines.entry(i, column)?;
                account(1, stored_bytes(&value))?;
                row.extend((!value.is_zero()).then_some((column, value)));
            }
            account(1 + runs.len(), 0)?;
            self.push_row(&mut row, order, &mut builder)?;
        }
        Ok(builder.finish())
    }

    /// The entries, if they need only be copied: no place is replaced, moved or computed.
    fn plain_entries(
        &self,
        runs: &[Run],
        order: usize,
        context: &Context,
    ) -> Result<Option<Sparse<Scalar>>> {
        let is_plain = self.replacements.is_empty() && !self.cyclic && !self.flip;
        let cursors: Option<Vec<_>> = runs.iter().map(Run::cursor).collect();
        let Some(mut cursors) = cursors.filter(|_| is_plain) else { return Ok(None) };
        let capacity = runs.iter().map(|run| run.length as usize).sum();
        let mut builder = SparseBuilder::with_rows(order, order, capacity);
        let rows_at_once = ENTRIES_BETWEEN_CHECKPOINTS.div_ceil(runs.len() + 1);
        builder.fill(|builder| {
            (0..order).step_by(rows_at_once).try_for_each(|start| {
                for i in start..order.min(start + rows_at_once) {
                    for cursor in cursors.iter_mut().filter(|cursor| cursor.rows.contains(&i)) {
                        let value = cursor.values.next().expect("a cycle has no end");
                        if !value.is_zero() {
                            builder
                                .push(i - cursor.rows.start + cursor.first_column, value.clone());
                        }
                    }
                    builder.end_row();
                }
                context.checkpoint()
            })
        })?;
        Ok(Some(builder.finish()))
    }

    fn runs(&self, order: u64) -> Vec<Run<'_>> {
        let runs = self.diagonals.iter().enumerate().filter_map(|(number, entries)| {
            let length = self.diagonal_length(number, order);
            if length == 0 || matches!(entries, Diagonal::Constant(value) if value.is_zero()) {
                return None;
            }
            let offset = self.column_offset(number);
            let distance = (offset.unsigned_abs() % u128::from(order)) as u64;
            let start = if offset < 0 { (distance, 0) } else { (0, distance) };
            Some(Run { number, entries, length, start })
        });
        runs.collect()
    }

    /// Refuses at once what would not fit, judging each formula by a few of its entries.
    fn check_predicted(
        &self,
        runs: &[Run],
        order: u64,
        bytes: f64,
        context: &Context,
    ) -> Result<()> {
        const SAMPLES: u64 = 4;
        let (mut bytes, limits) = (bytes, &context.limits);
        for run in runs.iter().filter(|run| matches!(run.entries, Diagonal::Formula(_))) {
            for sample in (0..SAMPLES).filter(|_| run.length > 16 * SAMPLES) {
                let index = run.length * (2 * sample + 1) / (2 * SAMPLES);
                // An undefined entry may yet be replaced, so only the full pass reports it.
                if let Ok(value) = self.diagonal_entry(run.number, index, order, context) {
                    bytes += ((value.bytes() - BYTES_IN_PLACE) * (run.length / SAMPLES)) as f64;
                }
                limits.check_result_bytes("the entries of the matrix", bytes)?;
            }
        }
        limits.check_result_bytes("the entries of the matrix", bytes)
    }

    /// Entry `index`, from 0, of the diagonal with this number. A list must reach that far.
    #[inline]
    pub fn diagonal_entry(
        &self,
        number: usize,
        index: u64,
        order: u64,
        context: &Context,
    ) -> Result<Scalar> {
        match &self.diagonals[number] {
            Diagonal::Constant(value) => Ok(value.clone()),
            Diagonal::List(values) => Ok(values[index as usize].clone()),
            Diagonal::Cycle(values) => Ok(values[index as usize % values.len()].clone()),
            Diagonal::Formula(formula) => {
                let variables = [("i", (index + 1).into()), ("n", order.into())];
                formula.evaluate_in(&variables, context).map_err(|mut error| {
                    if let Error::Input(input) = &mut error {
                        let name = self.diagonal_name(number);
                        input.message += &format!(" in {name}, at i = {}, n = {order}", index + 1);
                    }
                    error
                })
            }
        }
    }

    /// Empties `row` into the builder. Entries in one column add up.
    fn push_row(
        &self,
        row: &mut Vec<(u64, Scalar)>,
        order: u64,
        to: &mut SparseBuilder<Scalar>,
    ) -> Result<()> {
        if self.flip {
            row.iter_mut().for_each(|(column, _)| *column = order - 1 - *column);
        }
        row.sort_unstable_by_key(|(column, _)| *column);
        let mut entries = row.drain(..).peekable();
        while let Some((column, mut sum)) = entries.next() {
            while let Some((_, more)) = entries.next_if(|next| next.0 == column) {
                sum = sum.checked_add(&more)?;
            }
            to.push_unless_zero(&Scalars::EXACT, column as usize, sum);
        }
        to.end_row();
        Ok(())
    }
}

impl<'a> Run<'a> {
    /// `None` for a formula.
    fn cursor(&self) -> Option<Cursor<'a>> {
        let values = match self.entries {
            Diagonal::Constant(value) => slice::from_ref(value),
            Diagonal::List(values) | Diagonal::Cycle(values) => values,
            Diagonal::Formula(_) => return None,
        };
        let (first_row, first_column) = (self.start.0 as usize, self.start.1 as usize);
        let rows = first_row..first_row + self.length as usize;
        Some(Cursor { rows, first_column, values: values.iter().cycle() })
    }

    fn bytes_in_place(&self) -> f64 {
        (self.length * (BYTES_IN_PLACE + size_of::<u32>() as u64)) as f64
    }

    /// The number, from 0, and the column of the entry in this row.
    #[inline]
    fn crossing(&self, row: u64, order: u64) -> Option<(u64, u64)> {
        let wrapped = |place: u64| if place >= order { place - order } else { place };
        let index = wrapped(row + order - self.start.0);
        (index < self.length).then(|| (index, wrapped(index + self.start.1)))
    }
}
