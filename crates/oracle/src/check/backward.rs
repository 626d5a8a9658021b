//! Backward errors from an exact residual (Oettli and Prager 1964; Rigal and Gaches 1967).

use bandex_core::ball::Magnitude;
use bandex_core::rounding::Format;
use bandex_core::{Scalar, Sparse};

use crate::arithmetic::tight_ball;

/// The least relative change to a system that makes a computed solution exact.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Backward {
    /// Entry by entry.
    pub componentwise: f64,
    /// The same, but a component counts as at least the smallest normal float. Underflow alone
    /// makes the other one large.
    pub apart_from_underflow: f64,
    /// In the infinity norm.
    pub normwise: f64,
}

/// The absolute value, to about 50 bits.
pub fn size(value: &Scalar) -> Magnitude {
    match value.to_f64_exact() {
        Some(float) => Magnitude::new(float, 0),
        None => tight_ball(value, -60).abs_up(),
    }
}

/// The size of a number given as one or two real parts.
pub fn modulus(parts: impl IntoIterator<Item = Magnitude>) -> Magnitude {
    parts.into_iter().fold(Magnitude::ZERO, Magnitude::hypot_up)
}

/// `above / below` as a float, where 0 / 0 is 0.
pub fn ratio(above: Magnitude, below: Magnitude) -> f64 {
    match (above.is_zero(), below.is_zero()) {
        (true, _) => 0.0,
        (false, true) => f64::INFINITY,
        (false, false) => {
            let ((a, a_exponent), (b, b_exponent)) = (above.parts(), below.parts());
            Magnitude::new(a / b, a_exponent - b_exponent).to_f64_up()
        }
    }
}

/// The sum of each row of a matrix of sizes.
pub fn row_sums(sizes: &Sparse<Magnitude>) -> impl Iterator<Item = Magnitude> {
    (0..sizes.rows())
        .map(|i| sizes.row_slices(i).1.iter().fold(Magnitude::ZERO, |a, &b| a.add_up(b)))
}

impl Backward {
    pub(super) const INFINITE: Self = Self {
        componentwise: f64::INFINITY,
        apart_from_underflow: f64::INFINITY,
        normwise: f64::INFINITY,
    };

    /// Takes in one more column. The vectors have one or two real parts for each row of `sizes`.
    pub(super) fn include(
        &mut self,
        sizes: &Sparse<Magnitude>,
        [right, x, residual]: [&[Scalar]; 3],
        format: Format,
    ) {
        let parts = x.len() / sizes.rows();
        let at =
            |values: &[Scalar], i: usize| modulus(values[i * parts..][..parts].iter().map(size));
        let smallest_normal =
            Magnitude::power_of_two((format.least_exponent + format.bits - 1).into());
        let mut largest = [Magnitude::ZERO; 3];
        for i in 0..sizes.rows() {
            let (b, r) = (at(right, i), at(residual, i));
            let scale = |floor: Magnitude| {
                sizes.row(i).fold(b, |sum, (j, a)| sum.add_up(a.mul_up(at(x, j).max(floor))))
            };
            self.componentwise = self.componentwise.max(ratio(r, scale(Magnitude::ZERO)));
            self.apart_from_underflow =
                self.apart_from_underflow.max(ratio(r, scale(smallest_normal)));
            largest = [largest[0].max(b), largest[1].max(at(x, i)), largest[2].max(r)];
        }
        let ([b, x, r], norm) = (largest, row_sums(sizes).fold(Magnitude::ZERO, Magnitude::max));
        self.normwise = self.normwise.max(ratio(r, norm.mul_up(x).add_up(b)));
    }
}
