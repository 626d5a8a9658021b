//! Exact entries as the floats that the counts read.

use bandex_core::ball::{Dyadic, Magnitude, power_of_two};
use bandex_core::rounding::Format;
use bandex_core::{Context, Result, Scalar, Sparse};
use bandex_kernels::pages;

use super::lanes::LEAST_PRODUCT_EXPONENT;
use super::recurrence::{Envelope, Rows};
use crate::arithmetic::{Arithmetic, Longs, tight_ball};
use crate::eigen::form::{Form, neighbours};

/// The rows between two checkpoints.
const ROWS_PER_CHECKPOINT: usize = 1 << 10;

/// At least the absolute value.
pub fn size(value: &Scalar) -> Magnitude {
    match value.to_f64_exact() {
        Some(float) => Magnitude::new(float, 0),
        None => tight_ball(value, -50).abs_up(),
    }
}

/// A real value, with a relative error below `2^-bits`.
pub fn dyadic(value: &Scalar, bits: u64) -> Dyadic {
    match value.to_f64_exact() {
        Some(float) => Dyadic::from_f64(float),
        None => tight_ball(value, -2 - i128::from(bits)).midpoint().0.clone(),
    }
}

/// Two floats whose sum is within `u^2 |value| + 2^-1075` of the value, unless it overflows.
pub fn two_floats(value: Dyadic) -> [f64; 2] {
    let high = Format::F64.round(&value);
    if high == 0.0 || !high.is_finite() {
        return [high, 0.0];
    }
    [high, Format::F64.round(&value.plus(Dyadic::from_f64(high).negated()))]
}

/// How values become entries.
pub trait Conversion {
    type Entry: Clone;

    fn value(&self, value: &Scalar) -> Self::Entry;

    /// The product of opposite entries, which is real and not negative.
    fn product(&self, below: &Scalar, above: &Scalar) -> Self::Entry;

    /// The memory of an entry.
    fn bytes(&self) -> f64;
}

/// To double-double, times 2 to this power.
pub struct Scaled(pub i128);

/// Bits enough that the error before [`two_floats`] is far below its own.
const DOUBLE_DOUBLE_BITS: u64 = 112;

impl Conversion for Scaled {
    type Entry = [f64; 2];

    fn value(&self, value: &Scalar) -> [f64; 2] {
        match (value.to_f64_exact(), self.0) {
            (Some(float), -1022..=1023) => [float * power_of_two(self.0 as i32), 0.0],
            _ => two_floats(dyadic(value, DOUBLE_DOUBLE_BITS).shifted(self.0)),
        }
    }

    fn product(&self, below: &Scalar, above: &Scalar) -> [f64; 2] {
        let Some((below, above)) = below.to_f64_exact().zip(above.to_f64_exact()) else {
            let product = Converted(Longs::new(DOUBLE_DOUBLE_BITS + 4))
                .product(below, above)
                .shifted(2 * self.0);
            let is_dropped = product.is_zero() || product.top() <= LEAST_PRODUCT_EXPONENT;
            return if is_dropped { [0.0; 2] } else { two_floats(product) };
        };
        let [(a, first), (b, second)] = [below, above].map(|x| Magnitude::new(x, self.0).parts());
        if a * b == 0.0 || first + second + 2 <= LEAST_PRODUCT_EXPONENT {
            return [0.0; 2];
        }
        [a * b, a.mul_add(b, -(a * b))].map(|part| part * power_of_two((first + second) as i32))
    }

    fn bytes(&self) -> f64 {
        size_of::<[f64; 2]>() as f64
    }
}

/// To the floats of a real arithmetic, with a relative error of at most 3 u.
pub struct Converted<A>(pub A);

impl<A: Arithmetic> Conversion for Converted<A> {
    type Entry = A::Element;

    fn value(&self, value: &Scalar) -> A::Element {
        self.0.number(value)
    }

    fn product(&self, below: &Scalar, above: &Scalar) -> A::Element {
        match below.is_rational() && above.is_rational() {
            true => self.0.mul(&self.value(below), &self.value(above)),
            false => self.value(&(below * above)),
        }
    }

    fn bytes(&self) -> f64 {
        size_of::<A::Element>() as f64 + self.0.precision() as f64 / 8.0
    }
}

/// The rows of `matrix`, which is tridiagonal or real symmetric, as `form` says.
pub fn rows<C: Conversion>(
    matrix: &Sparse<Scalar>,
    form: Form,
    convert: &C,
    context: &Context,
) -> Result<Rows<C::Entry>> {
    let order = matrix.rows();
    let first = |i: usize| matrix.row(i).next().map_or(i, |(j, _)| j.min(i));
    let count = match form {
        Form::Tridiagonal => 2 * order,
        _ => (0..order).map(|i| i + 1 - first(i)).sum(),
    };
    let bytes = count as f64 * convert.bytes();
    if bytes > 2.0 * size_of_val(matrix.values()) as f64 {
        context.limits.check_result_bytes("the band in floating point", bytes)?;
    }
    let checkpoint = |i: usize| {
        if i.is_multiple_of(ROWS_PER_CHECKPOINT) { context.checkpoint() } else { Ok(()) }
    };
    if form == Form::Tridiagonal {
        let mut rows = pages::with_capacity(order);
        for (i, [below, diagonal, above]) in neighbours(matrix).enumerate() {
            checkpoint(i)?;
            rows.push([convert.value(diagonal), convert.product(below, above)]);
        }
        return Ok(Rows::Tridiagonal(rows));
    }
    let mut rows = Envelope {
        starts: vec![0],
        entries: pages::with_capacity(count),
        row_sums: pages::with_capacity(order),
        width: 0,
        copies: form.copies(),
    };
    for i in 0..order {
        checkpoint(i)?;
        let (start, first) = (rows.entries.len(), first(i));
        rows.entries.resize(start + i + 1 - first, convert.value(&Scalar::ZERO));
        for (j, value) in matrix.row(i).take_while(|&(j, _)| j <= i) {
            rows.entries[start + j - first] = convert.value(value);
        }
        rows.starts.push(rows.entries.len());
        rows.row_sums.push(row_sum(matrix, i));
        rows.width = rows.width.max(i - first);
    }
    Ok(Rows::Envelope(rows))
}

fn row_sum(matrix: &Sparse<Scalar>, i: usize) -> Magnitude {
    matrix.row(i).fold(Magnitude::ZERO, |sum, (_, value)| sum.add_up(size(value)))
}

/// A power of two above the absolute value of every eigenvalue, by Gershgorin's discs.
pub fn norm_exponent(matrix: &Sparse<Scalar>, form: Form) -> i128 {
    let norm = match form {
        Form::Tridiagonal => {
            let (mut diagonals, mut products) = (Magnitude::ZERO, Magnitude::ZERO);
            for [below, diagonal, above] in neighbours(matrix) {
                diagonals = diagonals.max(size(diagonal));
                products = products.max(size(below).mul_up(size(above)));
            }
            diagonals.add_up(products.sqrt_up().shifted(1))
        }
        _ => (0..matrix.rows()).map(|i| row_sum(matrix, i)).fold(Magnitude::ZERO, Magnitude::max),
    };
    norm.parts().1 + 1
}
