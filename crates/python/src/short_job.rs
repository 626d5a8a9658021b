//! Which jobs are too short to be worth handing to other threads, which takes some 50 microseconds.

use bandex::{Matrix, Scalar};

use crate::input::{Entry, Values, floats};

// Set by `benches/python_package.py`.
const LARGEST_ORDER: u64 = 80;
/// A job is short while its entries weigh at most this much, times the passes over them.
const MOST_WEIGHT: u64 = 1500;
/// An entry that is no machine integer weighs this much, and one more for every 16 bits.
const FRACTION_WEIGHT: u64 = 4;

/// How often a job passes over the entries. A determinant or a solve counts as one pass.
#[derive(Clone, Copy)]
pub enum Passes {
    One,
    /// As an inverse does.
    ForEachColumn,
}

/// Whether an exact operation on these is sure to be short. `right` is a right-hand side.
pub fn is_short_job(matrix: &Matrix, passes: Passes, right: Option<&Values>) -> bool {
    let order = matrix.shape().0.max(matrix.shape().1);
    let total = || {
        let values = matrix.stored_values()?;
        let sum =
            values.iter().map(weight).sum::<Option<u64>>()? + right.map_or(Some(0), side_weight)?;
        Some(match passes {
            Passes::One => sum,
            Passes::ForEachColumn => sum * order.div_ceil(4),
        })
    };
    order <= LARGEST_ORDER && total().is_some_and(|total| total <= MOST_WEIGHT)
}

fn side_weight(right: &Values) -> Option<u64> {
    let entry_weight = |entry: &Entry| match entry {
        Entry::Exact(value) => weight(value),
        Entry::Float(float) => weight(&Scalar::try_from(*float).ok()?),
        Entry::Ratio(parts) => {
            let limbs = parts.iter().map(|part| part.unsigned_abs_ref().limb_count()).sum::<u64>();
            Some(FRACTION_WEIGHT + 4 * limbs)
        }
        Entry::Text(_) | Entry::Operation(..) => None,
    };
    match right {
        Values::Entries(entries) => entries.iter().map(entry_weight).sum(),
        Values::Packed('f', bytes) => floats(bytes).map(|x| entry_weight(&Entry::Float(x))).sum(),
        Values::Packed('i' | 'u', bytes) => Some(bytes.len() as u64 / 8),
        Values::Packed(..) | Values::Column(_) => None,
    }
}

/// `None` unless the value is rational.
fn weight(value: &Scalar) -> Option<u64> {
    match value.to_i64() {
        Some(word) => Some(1 + u64::from(word.unsigned_abs().checked_ilog2().unwrap_or(0) / 16)),
        None => Some(FRACTION_WEIGHT + value.as_fraction()?.bits() / 16),
    }
}
