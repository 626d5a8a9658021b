//! Exact residuals.

use bandex_core::ball::Dyadic;
use bandex_core::scalar::Fraction;
use bandex_core::{Context, Result, Scalar, Sparse};
use bandex_kernels::try_map_if;

/// A thread takes this many rows at a time, with a checkpoint after them.
const ROWS_PER_TASK: usize = 4096;

/// `right - matrix x`, exactly.
pub fn residual(
    matrix: &Sparse<Scalar>,
    right: &[Scalar],
    x: &[Scalar],
    context: &Context,
) -> Result<Vec<Scalar>> {
    let mut residual = right.to_vec();
    let chunks: Vec<_> = residual.chunks_mut(ROWS_PER_TASK).enumerate().collect();
    try_map_if(chunks.len() > 1, chunks, |(task, chunk)| {
        for (i, value) in (task * ROWS_PER_TASK..).zip(chunk) {
            let terms =
                matrix.row(i).map(|(j, entry)| (entry, &x[j])).filter(|(_, x)| !x.is_zero());
            *value = residual_of_floats(value, terms.clone())
                .unwrap_or_else(|| terms.fold(value.clone(), |rest, (entry, x)| rest - entry * x));
        }
        context.checkpoint()
    })?;
    Ok(residual)
}

/// One row of floats, without any gcd.
fn residual_of_floats<'a>(
    right: &Scalar,
    mut terms: impl Iterator<Item = (&'a Scalar, &'a Scalar)>,
) -> Option<Scalar> {
    let dyadic = |value: &Scalar| value.to_f64_exact().map(Dyadic::from_f64);
    let rest = terms.try_fold(dyadic(right)?, |rest, (entry, x)| {
        Some(rest.plus(dyadic(entry)?.times(&dyadic(x)?).negated()))
    });
    rest.map(to_scalar)
}

pub(super) fn to_scalar(value: Dyadic) -> Scalar {
    Fraction::dyadic(value.mantissa, value.exponent as i64).into()
}
