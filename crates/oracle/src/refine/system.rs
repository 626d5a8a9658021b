//! A whole system: made real, split into blocks, and put together again.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use bandex_core::ball::Magnitude;
use bandex_core::matrix::structure::{Block, Structure};
use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::{Context, Result, Scalar, Sparse};

use super::block::{BandBlock, Verdicts};
use super::column::Column;
use super::judge::Judge;
use super::real::{is_real, real_matrix, real_vector};
use super::{COMPONENTS_PER_BATCH, Oracle};

/// The real form of a matrix, and its structure.
pub struct System<'a> {
    oracle: Oracle<'a>,
    pub matrix: Cow<'a, Sparse<Scalar>>,
    structure: Structure,
    /// The matrix in the order of the structure, unless that is the order given.
    arranged: Option<Sparse<Scalar>>,
    /// Only the first batch is explained.
    explained: AtomicBool,
}

impl<'a> System<'a> {
    /// `real_vectors` says that every vector to be used with the matrix is real.
    pub fn new(oracle: Oracle<'a>, real_vectors: bool) -> Self {
        let matrix = match real_vectors && is_real(oracle.matrix.values()) {
            true => Cow::Borrowed(oracle.matrix),
            false => Cow::Owned(real_matrix(oracle.matrix)),
        };
        let structure = Structure::of(&matrix);
        let form = if matches!(matrix, Cow::Owned(_)) { " of the real form" } else { "" };
        oracle.context.explain(|| format!("structure{form}: {structure}"));
        let arranged = match structure.arrange(&matrix) {
            Cow::Owned(arranged) => Some(arranged),
            Cow::Borrowed(_) => None,
        };
        Self { oracle, matrix, structure, arranged, explained: AtomicBool::new(false) }
    }

    /// The real unknowns for each given one: 1 or 2.
    pub fn parts(&self) -> usize {
        if matches!(self.matrix, Cow::Owned(_)) { 2 } else { 1 }
    }

    pub fn real_vector(&self, values: Vec<Scalar>) -> Vec<Scalar> {
        if self.parts() == 1 { values } else { real_vector(&values) }
    }

    /// The given unknowns, from the real ones.
    fn join(&self, parts: Vec<Rounded>) -> Vec<Rounded> {
        let pair = |pair: &[Rounded]| Rounded::complex(pair[0].clone(), pair[1].clone());
        if self.parts() == 1 { parts } else { parts.chunks_exact(2).map(pair).collect() }
    }

    /// The wanted components of `count` solutions, rounded; `None` as for [`refine`](Self::refine).
    pub fn round(
        &self,
        count: usize,
        column: impl Fn(usize) -> Column,
        rounding: Rounding,
    ) -> Result<Option<Vec<Vec<Rounded>>>> {
        let mut solutions = Vec::with_capacity(count);
        let regular = self.in_batches(count, |batch| {
            let Some(found) = self.refine(batch.map(&column).collect(), &rounding)? else {
                return Ok(false);
            };
            solutions.extend(found.into_iter().map(|parts| self.join(parts)));
            Ok(true)
        })?;
        Ok(regular.then_some(solutions))
    }

    /// Runs `work` on `0..count` in batches of bounded memory, until it gives false.
    pub fn in_batches(
        &self,
        count: usize,
        mut work: impl FnMut(Range<usize>) -> Result<bool>,
    ) -> Result<bool> {
        let length =
            (COMPONENTS_PER_BATCH / self.matrix.rows().max(1)).max(rayon::current_num_threads());
        let progress = self.oracle.context.stage("solving", count as u64);
        for start in (0..count).step_by(length) {
            let batch = start..count.min(start + length);
            if !work(batch.clone())? {
                return Ok(false);
            }
            progress.advance(batch.len() as u64)?;
        }
        Ok(true)
    }

    fn each_block<T: Send>(
        &self,
        context: &Context,
        work: impl Fn(&BandBlock) -> Result<Option<T>> + Sync,
    ) -> Result<Option<Vec<T>>> {
        let (structure, exact) = (&self.structure, self.oracle.exact);
        if !structure.has_square_blocks() {
            return Ok(None);
        }
        let arranged = self.arranged.as_ref().unwrap_or(&self.matrix);
        let results = structure.each_block(arranged, context, |matrix, block, context| {
            work(&BandBlock { matrix, block, structure, exact, context })
        })?;
        Ok(results.into_iter().collect())
    }

    /// The wanted verdicts of each column in the order given, or `None` if the matrix is singular
    /// or seems so.
    pub fn refine<J: Judge>(
        &self,
        columns: Vec<Column>,
        judge: &J,
    ) -> Result<Option<Vec<Vec<J::Verdict>>>> {
        let Oracle { exact, context, .. } = self.oracle;
        let is_later = self.explained.swap(true, Ordering::Relaxed);
        let context = if is_later { &context.quiet() } else { context };
        let verdicts = match (self.structure.blocks(), &self.arranged) {
            // One block in the order given needs no copy of the columns.
            ([block], None) => {
                let (matrix, structure) = (&*self.matrix, &self.structure);
                BandBlock { matrix, block, structure, exact, context }.refine(columns, judge)?
            }
            _ => self.refine_blocks(&columns, judge, context)?,
        };
        // Unlike `flatten`, this reuses the memory of the column.
        let wanted = |mut column: Vec<Option<J::Verdict>>| {
            column.retain(Option::is_some);
            column.into_iter().map(|verdict| verdict.expect("a verdict")).collect()
        };
        Ok(verdicts.map(|columns| columns.into_iter().map(wanted).collect()))
    }

    fn refine_blocks<J: Judge>(
        &self,
        columns: &[Column],
        judge: &J,
        context: &Context,
    ) -> Result<Option<Verdicts<J>>> {
        let found = self.each_block(context, |band| {
            band.refine(
                columns.iter().map(|column| self.part_of(column, band.block)).collect(),
                judge,
            )
        })?;
        let Some(found) = found else { return Ok(None) };
        let mut whole = vec![vec![None; self.matrix.rows()]; columns.len()];
        for (block, parts) in self.structure.blocks().iter().zip(found) {
            for (verdicts, part) in whole.iter_mut().zip(parts) {
                self.structure.scatter(block, part, verdicts);
            }
        }
        Ok(Some(whole))
    }

    fn part_of(&self, column: &Column, block: &Block) -> Column {
        let by_rows = |values: &[Scalar]| {
            block.rows.clone().map(|i| values[self.structure.original_row(i)].clone()).collect()
        };
        let by_columns = |values: &[Scalar]| {
            block
                .columns
                .clone()
                .map(|j| values[self.structure.original_column(j)].clone())
                .collect()
        };
        Column {
            right: by_rows(&column.right),
            shift: column.shift.as_ref().map(|(start, rest)| (by_columns(start), by_rows(rest))),
            wanted: column.wanted.clone(),
            ignored: column.ignored.clone(),
            zero: column.zero,
        }
    }

    /// An estimate of the largest row sum of `|A^-1|`, unless the matrix is singular or nearly so.
    pub fn inverse_norm(&self) -> Result<Option<Magnitude>> {
        self.inverse_norm_within(&|_| true, &|_| true)
    }

    /// The same for the part of the inverse that takes some rows of A to some of its unknowns.
    pub fn inverse_norm_within(
        &self,
        rows: &(dyn Fn(usize) -> bool + Sync),
        unknowns: &(dyn Fn(usize) -> bool + Sync),
    ) -> Result<Option<Magnitude>> {
        let norms = self.each_block(&self.oracle.context.quiet(), |band| {
            band.inverse_norm(
                &|i| rows(self.structure.original_row(band.block.rows.start + i)),
                &|j| unknowns(band.original_column(j)),
            )
        })?;
        Ok(norms.map(|norms| norms.into_iter().fold(Magnitude::ZERO, Magnitude::max)))
    }
}
