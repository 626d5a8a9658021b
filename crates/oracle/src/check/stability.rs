//! The normwise backward error that a sound solver stays below.

use bandex_core::ball::power_of_two;
use bandex_core::rounding::{Format, Rounding};
use bandex_core::{Context, Result, Scalar, Sparse};

/// The threshold of LAPACK's own tests, in units of the roundoff.
const ROUNDOFFS: f64 = 30.0;

/// A row that partial pivoting keeps passing down gathers an error from each update, and in an
/// indefinite Toeplitz band they add up. There `gbsv` gains about one roundoff in 30 updates.
const ROUNDOFFS_PER_UPDATE: f64 = 0.25;

/// Even in floats of 16 bits, a solution of all zeros must fail.
pub const LARGEST_BOUND: f64 = 0.125;

/// A band with more diagonals below the main one is taken as dense, and is not eliminated.
const WIDEST_FOLLOWED: usize = 64;
/// So is one with more above it, since following a full line takes the square of this in time.
const LONGEST_FOLLOWED: usize = 1 << 15;

/// The bound for this matrix and float type.
pub fn stability_bound(matrix: &Sparse<Scalar>, format: Format, context: &Context) -> Result<f64> {
    let updates = match matrix.is_rational() {
        true => most_updates::<f64>(matrix, context)?,
        false => most_updates::<Complex>(matrix, context)?,
    };
    let roundoffs = ROUNDOFFS + (ROUNDOFFS_PER_UPDATE * updates as f64).floor();
    Ok(LARGEST_BOUND.min(roundoffs * power_of_two(-format.bits)))
}

/// A real or a complex float. Most matrices are real, and take a quarter of the arithmetic.
trait Number: Copy + Default + PartialEq {
    fn nearest(value: &Scalar) -> Self;
    /// The size by which LAPACK chooses pivots.
    fn size(self) -> f64;
    fn reciprocal(self) -> Self;
    fn times(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
}

impl Number for f64 {
    fn nearest(value: &Scalar) -> Self {
        value.to_f64_exact().unwrap_or_else(|| Complex::nearest(value).0)
    }

    fn size(self) -> f64 {
        self.abs()
    }

    fn reciprocal(self) -> Self {
        self.recip()
    }

    fn times(self, other: Self) -> Self {
        self * other
    }

    fn minus(self, other: Self) -> Self {
        self - other
    }
}

type Complex = (f64, f64);

impl Number for Complex {
    fn nearest(value: &Scalar) -> Self {
        let rounded = || Rounding::F64.round(value).ok()?.to_complex_f64();
        value.to_f64_exact().map(|real| (real, 0.0)).or_else(rounded).unwrap_or_default()
    }

    fn size(self) -> f64 {
        self.0.abs() + self.1.abs()
    }

    fn reciprocal(self) -> Self {
        let size = self.0.hypot(self.1);
        (self.0 / size / size, -self.1 / size / size)
    }

    fn times(self, (c, d): Self) -> Self {
        (self.0 * c - self.1 * d, self.0 * d + self.1 * c)
    }

    fn minus(self, (c, d): Self) -> Self {
        (self.0 - c, self.1 - d)
    }
}

/// The most times that a row is updated, by partial pivoting in `f64` in the order given.
fn most_updates<T: Number>(matrix: &Sparse<Scalar>, context: &Context) -> Result<usize> {
    let (order, (lower, upper)) = (matrix.rows(), matrix.bandwidths());
    if lower > WIDEST_FOLLOWED || lower > 0 && upper > LONGEST_FOLLOWED {
        return Ok(order);
    }
    // Each pending row has its count, and column j at j modulo the length.
    let (length, zero) = ((lower + upper + 1).next_power_of_two(), T::default());
    let load = |i: usize, row: &mut [T]| {
        row.fill(zero);
        matrix.row(i).for_each(|(j, value)| row[j & (length - 1)] = T::nearest(value));
    };
    let mut room = vec![zero; length * order.min(lower + 1)];
    let mut rows: Vec<_> = room.chunks_mut(length).map(|row| (0, row)).collect();
    rows.iter_mut().enumerate().for_each(|(i, (_, row))| load(i, row));
    let (mut pending, mut most) = (&mut rows[..], 0);
    for step in 0..if lower == 0 { 0 } else { order } {
        if step % 64 == 0 {
            context.checkpoint()?;
        }
        let at = step & (length - 1);
        let size = |i: usize| pending[i].1[at].size();
        let best =
            (1..pending.len()).fold(0, |best, i| if size(i) > size(best) { i } else { best });
        pending.swap(0, best);
        let ((pivot_updates, pivot_row), others) = pending.split_first_mut().expect("a row");
        most = std::mem::take(pivot_updates).max(most);
        let scale = pivot_row[at].reciprocal();
        for (updates, row) in others.iter_mut().filter(|(_, row)| row[at] != zero) {
            let multiplier = row[at].times(scale);
            for (target, &entry) in row.iter_mut().zip(&**pivot_row) {
                *target = target.minus(multiplier.times(entry));
            }
            (row[at], *updates) = (zero, *updates + 1);
        }
        if step + lower + 1 < order {
            load(step + lower + 1, pivot_row);
            (1..pending.len()).for_each(|i| pending.swap(i - 1, i));
        } else {
            pending = &mut pending[1..];
        }
    }
    Ok(most)
}
