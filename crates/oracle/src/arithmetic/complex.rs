//! Complex numbers over a real arithmetic.

use std::borrow::Cow;

use bandex_core::Ring;
use bandex_core::ball::{Ball, Magnitude};

use super::Arithmetic;

/// Pairs of a real and an imaginary part.
#[derive(Clone, Copy, Debug)]
pub struct Complex<A>(pub A);

type Pair<A> = [<A as Ring>::Element; 2];

impl<A: Arithmetic> Ring for Complex<A> {
    type Element = Pair<A>;

    fn integer(&self, value: i64) -> Pair<A> {
        [self.0.integer(value), self.0.zero()]
    }

    fn is_zero(&self, a: &Pair<A>) -> bool {
        a.iter().all(|part| self.0.is_zero(part))
    }

    fn add(&self, a: &Pair<A>, b: &Pair<A>) -> Pair<A> {
        [self.0.add(&a[0], &b[0]), self.0.add(&a[1], &b[1])]
    }

    fn sub(&self, a: &Pair<A>, b: &Pair<A>) -> Pair<A> {
        [self.0.sub(&a[0], &b[0]), self.0.sub(&a[1], &b[1])]
    }

    fn mul(&self, a: &Pair<A>, b: &Pair<A>) -> Pair<A> {
        let [mut real, mut imaginary] = [self.0.mul(&a[0], &b[0]), self.0.mul(&a[0], &b[1])];
        self.0.sub_product(&mut real, &a[1], &b[1]);
        self.0.add_product(&mut imaginary, &a[1], &b[0]);
        [real, imaginary]
    }
}

impl<A: Arithmetic> Arithmetic for Complex<A> {
    /// In units of the real arithmetic, a product is within `2 sqrt(2)` and a reciprocal within 12.
    fn unit_exponent(&self) -> i128 {
        self.0.unit_exponent() + 2
    }

    fn midpoint(&self, ball: &Ball) -> Pair<A> {
        [self.0.midpoint(&ball.real_part()), self.0.midpoint(&ball.imaginary_part())]
    }

    fn float(&self, value: f64, exponent: i128) -> Pair<A> {
        [self.0.float(value, exponent), self.0.zero()]
    }

    fn reciprocal(&self, a: &Pair<A>) -> Pair<A> {
        let mut norm = self.0.mul(&a[0], &a[0]);
        self.0.add_product(&mut norm, &a[1], &a[1]);
        let scale = self.0.reciprocal(&norm);
        [self.0.mul(&a[0], &scale), self.0.neg(&self.0.mul(&a[1], &scale))]
    }

    fn size(&self, a: &Pair<A>) -> Magnitude {
        self.0.size(&a[0]).hypot_up(self.0.size(&a[1]))
    }

    fn top(&self, a: &Pair<A>) -> i128 {
        let parts = a.iter().filter(|part| !self.0.is_zero(part));
        parts.map(|part| self.0.top(part) + 1).max().unwrap_or(0)
    }

    fn double(&self, a: &mut Pair<A>) {
        a.iter_mut().for_each(|part| self.0.double(part));
    }

    fn ball(&self, a: &Pair<A>, radius: Magnitude) -> Ball {
        let part = |part| self.0.ball(part, Magnitude::ZERO).midpoint().0.clone();
        Ball::complex(part(&a[0]), part(&a[1]), radius)
    }

    fn conjugate<'a>(&self, a: &'a Pair<A>) -> Cow<'a, Pair<A>> {
        Cow::Owned([a[0].clone(), self.0.neg(&a[1])])
    }

    fn make_real(&self, a: &mut Pair<A>) {
        a[1] = self.0.zero();
    }
}
