//! Hadamard's bound: a determinant is at most the product of the lengths of its rows.

use bandex_core::Sparse;
use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;

/// Each float operation below is off by a few parts in 2^53, and no sum has more than 2^33 terms.
/// So this much, both of each logarithm and beside it, covers the rounding.
const SLACK: f64 = 1.0 / (1u64 << 16) as f64;

/// A sum of squares, as `sum 4^shift`.
#[derive(Clone, Copy, Default)]
pub struct Length {
    sum: f64,
    shift: u64,
}

impl Length {
    pub fn of<'a>(values: impl IntoIterator<Item = &'a Integer>) -> Self {
        let mut length = Self::default();
        values.into_iter().for_each(|value| length.include(value));
        length
    }

    #[inline]
    fn include(&mut self, value: &Integer) {
        let (top, shift) = match *value.unsigned_abs_ref().as_limbs_asc() {
            [] => return,
            [word] => (word as f64, 0),
            [.., low, high] => {
                let limbs_below = (value.significant_bits() - 1) / 64 - 1;
                (high as f64 * 2f64.powi(64) + low as f64, 64 * limbs_below)
            }
        };
        if shift == self.shift {
            self.sum += top * top;
        } else {
            let greater = shift.max(self.shift);
            let scaled = |sum: f64, shift: u64| sum * (-2.0 * (greater - shift) as f64).exp2();
            self.sum = scaled(self.sum, self.shift) + scaled(top * top, shift);
            self.shift = greater;
        }
    }

    /// At least the binary logarithm of the length, and at least 0.
    pub fn bits(self) -> f64 {
        (self.sum.max(1.0).log2() / 2.0 + self.shift as f64) * (1.0 + SLACK) + SLACK
    }
}

/// The lesser of the sums of `bits(log2 length)` over the rows and over the columns. `values` holds
/// the entries of `pattern`, followed by their imaginary parts if they have any.
fn least_sum<T>(pattern: &Sparse<T>, values: &[Integer], bits: fn(f64) -> f64) -> f64 {
    let mut rows = vec![Length::default(); pattern.rows()];
    let mut columns = vec![Length::default(); pattern.columns()];
    for part in values.chunks(pattern.values().len().max(1)) {
        for ((i, j, _), value) in pattern.entries().zip(part) {
            rows[i].include(value);
            columns[j].include(value);
        }
    }
    let sum = |lines: Vec<Length>| lines.into_iter().map(|line| bits(line.bits())).sum::<f64>();
    sum(rows).min(sum(columns))
}

/// Every minor, of any order, is at most 2 to this power.
pub fn minor_bits<T>(pattern: &Sparse<T>, values: &[Integer]) -> f64 {
    least_sum(pattern, values, |bits| bits)
}

/// Every coefficient of the characteristic polynomial is at most 2 to this power: it is a sum of
/// principal minors, and the bounds of all of those add up to the product of each length plus 1.
pub fn charpoly_bits(matrix: &Sparse<Integer>) -> f64 {
    least_sum(matrix, matrix.values(), |bits| bits + (1.0 + (-bits).exp2()).log2() + SLACK)
}

/// Every entry of `adj(A) b` is at most 2 to this power times the largest minor of `A`.
pub fn right_side_bits(b: &[Integer]) -> f64 {
    Length::of(b).bits() + (b.len().max(1) as f64).log2() / 2.0 + SLACK
}
