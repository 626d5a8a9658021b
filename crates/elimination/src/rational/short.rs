//! Long bands whose minors stay short, such as the Laplacians.
//!
//! Their solutions take less memory than the copies that the general solver makes of the matrix,
//! so they are lifted from the entries as they are stored.

use bandex_core::matrix::structure::{Structure, select};
use bandex_core::{Algorithm, Context, Result, Scalar, Sparse};

use super::fields::fields;
use super::integers;
use super::lifting::{Entry, Lifting};
use super::system::{DIGIT_BYTES, small_factors};
use crate::select::all;
use crate::{Lu, Solution};

/// Below this order the copies are small, and the trial would take much of the time.
const LEAST_ORDER: usize = 1 << 16;
/// The most diagonals, which bounds the time of the trial.
const MOST_DIAGONALS: usize = 9;
/// The order of the leading block that is tried. Minors that gain a bit in each row fail it.
const TRIAL_ORDER: usize = 2048;
/// Enough for minors that grow as the eighth power of the order.
const MOST_DIGITS: usize = 16;

// The factors, the residual, three digits and the numerators, beside the matrix and its right side.
const BYTES_PER_ENTRY: usize = 16;
const BYTES_PER_ROW: usize = 130;

/// The solution of such a system, if it has one right-hand side and all entries are machine
/// integers. `None` leaves it to the general solver.
pub fn short_solution(
    matrix: &Sparse<Scalar>,
    right: &Sparse<Scalar>,
    context: &Context,
) -> Result<Option<Solution>> {
    let order = matrix.rows();
    if order < LEAST_ORDER || right.columns() != 1 || !is_narrow_band(matrix) {
        return Ok(None);
    }
    let leading = |j| (j < TRIAL_ORDER).then_some(j);
    let block = select(matrix, &all(TRIAL_ORDER), TRIAL_ORDER, leading);
    let are_words = |it: &Sparse<Scalar>| it.values().iter().all(|value| value.to_i64().is_some());
    if !are_words(&block)
        || small_factors(&integers(&block), &context.quiet())?.is_none()
        || !(are_words(matrix) && are_words(right))
    {
        return Ok(None);
    }
    let bytes = BYTES_PER_ENTRY * matrix.values().len() + BYTES_PER_ROW * order;
    context.limits.check_memory("the elimination", bytes as f64)?;

    let words = fields().next().expect("a prime");
    let residues = matrix.map_into(&words, |a| Ok(words.element_of(&a.integer())))?;
    let lu = Lu::new(&words, &residues, context)?;
    drop(residues);
    if !lu.is_invertible() {
        return Ok(None);
    }
    let room = context.limits.result_bytes as f64 / (DIGIT_BYTES * order as f64);
    let (digits, right) = (MOST_DIGITS.min(room as usize), right.transpose());
    let lifting = Lifting::new(matrix, (&words, &lu), &right, context);
    let found = lifting.solve((&right, 0), digits, &context.stage("lifting", digits as u64));
    let Some(found) = found? else { return Ok(None) };
    drop((lu, right));
    context.limits.check_result_bytes("the solution", found.bytes() as f64)?;
    context.explain(|| format!("structure: {}", Structure::of(matrix)));
    context.report(Algorithm::Lifting);
    Ok(Some(Solution::over(vec![found.numerators], &found.denominator.into())))
}

/// Whether the matrix fills nearly all of a few diagonals, so that no other order is better.
fn is_narrow_band(matrix: &Sparse<Scalar>) -> bool {
    let (lower, upper) = matrix.bandwidths();
    let diagonals = lower + upper + 1;
    (2..=MOST_DIAGONALS).contains(&diagonals)
        && matrix.values().len() + diagonals * diagonals >= diagonals * matrix.rows()
}
