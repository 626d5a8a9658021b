//! Floats of any precision.

use bandex_core::Ring;
use bandex_core::ball::{Ball, Dyadic, Magnitude};

use super::Arithmetic;

/// [`Dyadic`]s cut to a number of bits.
#[derive(Clone, Copy, Debug)]
pub struct Longs {
    precision: u64,
}

impl Longs {
    pub fn new(precision: u64) -> Self {
        Self { precision }
    }
}

impl Ring for Longs {
    type Element = Dyadic;

    fn integer(&self, value: i64) -> Dyadic {
        Dyadic::new(value, 0)
    }

    fn is_zero(&self, a: &Dyadic) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Dyadic, b: &Dyadic) -> Dyadic {
        a.clone().sum(b.clone(), self.precision).0
    }

    fn sub(&self, a: &Dyadic, b: &Dyadic) -> Dyadic {
        a.clone().sum(b.clone().negated(), self.precision).0
    }

    fn mul(&self, a: &Dyadic, b: &Dyadic) -> Dyadic {
        a.times(b).cut(self.precision).0
    }

    fn neg(&self, a: &Dyadic) -> Dyadic {
        a.clone().negated()
    }

    fn add_product(&self, sum: &mut Dyadic, a: &Dyadic, b: &Dyadic) {
        *sum = std::mem::take(sum).sum(self.mul(a, b), self.precision).0;
    }

    fn sub_product(&self, sum: &mut Dyadic, a: &Dyadic, b: &Dyadic) {
        *sum = std::mem::take(sum).sum(self.mul(a, b).negated(), self.precision).0;
    }
}

impl Arithmetic for Longs {
    /// A cut loses less than `2^(1 - precision)`, and a sum may also drop an operand below that.
    fn unit_exponent(&self) -> i128 {
        2 - i128::from(self.precision)
    }

    fn midpoint(&self, ball: &Ball) -> Dyadic {
        ball.midpoint().0.clone().cut(self.precision).0
    }

    fn float(&self, value: f64, exponent: i128) -> Dyadic {
        Dyadic::from_f64(value).shifted(exponent)
    }

    fn reciprocal(&self, a: &Dyadic) -> Dyadic {
        self.one().quotient(a, self.precision).0
    }

    fn size(&self, a: &Dyadic) -> Magnitude {
        a.abs_up()
    }

    fn top(&self, a: &Dyadic) -> i128 {
        a.top()
    }

    fn double(&self, a: &mut Dyadic) {
        a.exponent += 1;
    }

    fn ball(&self, a: &Dyadic, radius: Magnitude) -> Ball {
        Ball::real(a.clone(), radius)
    }
}
