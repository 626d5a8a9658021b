//! One connected block: refinement at rising precision, and the exact methods that it falls back on.

use bandex_core::ball::Magnitude;
use bandex_core::matrix::structure::{Block, Structure};
use bandex_core::{Algorithm, Context, Error, Result, Scalar, Scalars, Sparse, SparseBuilder};
use bandex_kernels::try_map_if;

use super::column::{Column, Trial};
use super::judge::Judge;
use super::modular::{ModularLu, has_regular_image};
use super::residual::residual;
use super::{Exact, precision};
use crate::arithmetic::{Arithmetic, at_precision};
use crate::certify::{Factors, Pivoting};

/// Undecided components are found one by one, each as a ratio of determinants, once there is at
/// most one for this many bits of precision. The lone zeros of the `oracle` benchmark set it.
const BITS_PER_DETERMINANT: u64 = 32;

/// A solve with more than one undecided component for this many rows lacks precision throughout,
/// and not just at a few ties and zeros. An estimate.
const ROWS_PER_OPEN_COMPONENT: usize = 8;

/// Raising the precision straight to what a zero needs is allowed up to this many bits.
const LONGEST_JUMP: f64 = 2400.0;

/// The condition of a matrix that is not proved regular at this precision is estimated from it.
const LAST_PRECISION_OF_ESTIMATES: u64 = 2048;

/// For each column, the verdict on each component that was wanted.
pub type Verdicts<J> = Vec<Vec<Option<<J as Judge>::Verdict>>>;

/// A square block of an arranged real matrix.
pub struct BandBlock<'a> {
    pub matrix: &'a Sparse<Scalar>,
    pub block: &'a Block,
    pub structure: &'a Structure,
    pub exact: &'a dyn Exact,
    pub context: &'a Context,
}

impl BandBlock<'_> {
    #[inline]
    pub fn original_column(&self, index: usize) -> usize {
        self.structure.original_column(self.block.columns.start + index)
    }

    fn widths(&self) -> (usize, usize) {
        (self.block.lower, self.block.upper)
    }

    /// The verdicts for each column, or `None` if the block is singular or seems so.
    pub fn refine<J: Judge>(&self, columns: Vec<Column>, judge: &J) -> Result<Option<Verdicts<J>>> {
        let trial = |(number, column)| Trial::new(self, judge, number, column);
        let mut trials: Vec<_> = columns.into_iter().enumerate().map(trial).collect();
        let regular = self.raise_precision(&mut trials, judge)?;
        Ok(regular.then(|| trials.into_iter().map(|trial| trial.verdicts).collect()))
    }

    /// Runs rounds until every trial is done. False if the block is singular or seems so.
    fn raise_precision<J: Judge>(&self, trials: &mut [Trial<J>], judge: &J) -> Result<bool> {
        let mut precision = precision::first(judge.bits(), self.matrix.values());
        let mut tried_prime = false;
        let bits = precision::SOLUTION_BITS_PER_DIAGONAL;
        if precision::is_wide_for_the_bound(self.matrix, self.widths(), bits) {
            match self.finish_exactly(trials) {
                Err(Error::Limit { .. }) => {}
                outcome => return outcome,
            }
        }
        while !trials.iter().all(Trial::is_done) {
            let memory =
                precision::check_memory(self.matrix, self.widths(), precision, self.context);
            let is_hopeless = precision > judge.bits() + precision::MOST_BITS_WITHOUT_A_PRIME
                && trials.iter().all(|trial| trial.open().is_none())
                && !self.matrix.is_rational();
            if memory.is_err() || is_hopeless || precision::is_past_exact(precision, self.matrix) {
                return match (self.finish_exactly(trials), memory) {
                    (Err(Error::Limit { .. }), Err(refusal)) => Err(refusal),
                    (outcome, _) => outcome,
                };
            }
            self.context.report(Algorithm::CertifiedLu { bits: precision });
            at_precision!(precision, |arithmetic| self.round(arithmetic, trials))?;
            if !tried_prime && trials.iter().any(|trial| self.is_far_from_done(trial)) {
                tried_prime = true;
                if !self.try_prime(trials)? {
                    return Ok(false);
                }
            }
            if precision >= judge.bits() + precision::TIE_TEST_BITS {
                self.finish_few(trials, (precision / BITS_PER_DETERMINANT) as usize)?;
            }
            precision = self.next_precision(precision, trials, judge);
        }
        Ok(true)
    }

    fn round<A: Arithmetic, J: Judge>(&self, arithmetic: A, trials: &mut [Trial<J>]) -> Result<()> {
        for pivoting in Pivoting::to_try(self.widths()) {
            let factors =
                Factors::new(arithmetic, self.matrix, self.widths(), pivoting, self.context)?;
            let Some(factors) = factors else { continue };
            let advance = |trial: &mut Trial<J>| match trial.is_done() {
                true => Ok(()),
                false => trial.advance(&factors),
            };
            try_map_if(trials.len() > 1, trials.iter_mut().collect(), advance)?;
            if trials.iter().all(Trial::is_done) || factors.suit_any_pivoting() {
                break;
            }
        }
        Ok(())
    }

    fn is_far_from_done<J: Judge>(&self, trial: &Trial<J>) -> bool {
        trial.open().is_none_or(|open| open.len() > self.matrix.rows() / ROWS_PER_OPEN_COMPONENT)
    }

    /// Twice the precision, or at once what makes a ball around zero vanish.
    fn next_precision<J: Judge>(&self, precision: u64, trials: &[Trial<J>], judge: &J) -> u64 {
        let open = trials.iter().filter(|trial| !trial.is_done() && !self.is_far_from_done(trial));
        let radius = open.map(|trial| trial.zero_radius).fold(Magnitude::ZERO, Magnitude::max);
        let needed = |small: Magnitude| precision as f64 + radius.log2() - small.log2() + 32.0;
        let jump = judge.vanishing_radius().map(needed).filter(|&bits| bits <= LONGEST_JUMP);
        (2 * precision).max(jump.unwrap_or(0.0) as u64)
    }

    /// Finds simple solutions however ill-conditioned the block is. False if it seems singular.
    fn try_prime<J: Judge>(&self, trials: &mut [Trial<J>]) -> Result<bool> {
        if !self.matrix.is_rational() {
            let is_proved = trials.iter().any(|trial| trial.open().is_some());
            return Ok(is_proved || has_regular_image(self.matrix, self.context)?);
        }
        let Some(residues) = ModularLu::of(self.matrix, self.context)? else { return Ok(true) };
        if !residues.is_invertible() {
            return Ok(false);
        }
        for trial in trials.iter_mut().filter(|trial| !trial.is_done()) {
            if let Some(x) = residues.simple_solution(trial.right(), self.context)?
                && residual(self.matrix, trial.right(), &x, self.context)?
                    .iter()
                    .all(Scalar::is_zero)
            {
                trial.accept(|index| Ok(Some(x[index].clone())))?;
            }
        }
        Ok(true)
    }

    fn finish_few<J: Judge>(&self, trials: &mut [Trial<J>], most: usize) -> Result<()> {
        let mut determinant = None;
        for trial in trials {
            if trial.open().is_some_and(|open| (1..=most).contains(&open.len())) {
                self.context.report(Algorithm::CramerForTheRest);
                let right = trial.right().to_vec();
                trial.accept(|index| {
                    let numerator =
                        self.exact.determinant(&bordered(self.matrix, &right, index))?;
                    if numerator.is_zero() {
                        return Ok(Some(numerator));
                    }
                    let known =
                        determinant.take().map_or_else(|| self.exact.determinant(self.matrix), Ok);
                    numerator.divide(determinant.insert(known?)).map(Some)
                })?;
            }
        }
        Ok(())
    }

    /// False if the block is singular.
    fn finish_exactly<J: Judge>(&self, trials: &mut [Trial<J>]) -> Result<bool> {
        for trial in trials.iter_mut().filter(|trial| !trial.is_done()) {
            self.context.report(Algorithm::ExactForTheRest);
            match self.exact.solve(self.matrix, trial.right()) {
                Ok(x) => trial.accept(|index| Ok(Some(x[index].clone())))?,
                Err(Error::Singular { .. }) => return Ok(false),
                Err(error) => return Err(error),
            }
        }
        Ok(true)
    }

    /// As [`Factors::inverse_norm`], unless the block is singular or nearly so.
    pub fn inverse_norm(
        &self,
        rows: &dyn Fn(usize) -> bool,
        unknowns: &dyn Fn(usize) -> bool,
    ) -> Result<Option<Magnitude>> {
        let mut precision = precision::first(0, self.matrix.values());
        loop {
            precision::check_memory(self.matrix, self.widths(), precision, self.context)?;
            let is_last = precision >= LAST_PRECISION_OF_ESTIMATES;
            let norm = at_precision!(precision, |arithmetic| {
                match Factors::new(
                    arithmetic,
                    self.matrix,
                    self.widths(),
                    Pivoting::Partial,
                    self.context,
                )? {
                    Some(factors)
                        if is_last
                            || !factors.have_grown(self.matrix) && factors.is_regular()? =>
                    {
                        Some(factors.inverse_norm(rows, unknowns)?)
                    }
                    _ => None,
                }
            });
            if norm.is_some() || is_last {
                return Ok(norm);
            }
            precision *= 4;
        }
    }
}

/// A band of twice the order whose determinant is `det(A) x[index]`.
///
/// Cramer's rule would fill a column with b. Here each row has its own unknown `t[i]` instead, in
/// `A x - b t = 0`, and a chain of rows makes them all equal. The last row is `x[index]`.
fn bordered(matrix: &Sparse<Scalar>, right: &[Scalar], index: usize) -> Sparse<Scalar> {
    let mut builder = SparseBuilder::new(2 * right.len(), matrix.values().len() + 3 * right.len());
    let mut add_row = |mut row: Vec<(usize, Scalar)>| {
        row.sort_by_key(|entry| entry.0);
        row.into_iter().for_each(|(j, value)| builder.push_unless_zero(&Scalars::EXACT, j, value));
        builder.end_row();
    };
    for (i, b) in right.iter().enumerate() {
        let (t, entries) = (2 * i + 1, matrix.row(i).map(|(j, value)| (2 * j, value.clone())));
        add_row(entries.chain([(t, -b)]).collect());
        add_row(match i.cmp(&index) {
            std::cmp::Ordering::Less => vec![(t, Scalar::ONE), (t + 2, -Scalar::ONE)],
            std::cmp::Ordering::Equal => vec![(2 * i, Scalar::ONE)],
            std::cmp::Ordering::Greater => vec![(t, Scalar::ONE), (t - 2, -Scalar::ONE)],
        });
    }
    builder.finish()
}
