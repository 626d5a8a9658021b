//! Balls over any [`Arithmetic`], which at the first precision take no memory from the heap.

use bandex_core::Scalar;
use bandex_core::ball::{Ball, Magnitude};

use crate::arithmetic::{Arithmetic, square_root};

/// A number within `radius` of `value`.
#[derive(Clone)]
pub struct FloatBall<E> {
    pub value: E,
    /// At least `|value|`.
    size: Magnitude,
    pub radius: Magnitude,
}

impl<E> FloatBall<E> {
    /// At least the absolute value.
    pub fn abs_up(&self) -> Magnitude {
        self.size.add_up(self.radius)
    }

    /// At most `|value|`, since [`Arithmetic::size`] is good to 40 bits.
    fn value_down(&self) -> Magnitude {
        self.size.sub_down(self.size.shifted(-36))
    }

    /// At most the absolute value.
    pub fn abs_down(&self) -> Magnitude {
        self.value_down().sub_down(self.radius)
    }
}

/// The operations on [`FloatBall`], each with the error that [`Arithmetic`] allows it.
#[derive(Clone, Copy)]
pub struct FloatBalls<A>(pub A);

pub type BallOf<A> = FloatBall<<A as bandex_core::Ring>::Element>;

impl<A: Arithmetic> FloatBalls<A> {
    #[inline]
    pub fn around(&self, value: A::Element, radius: Magnitude) -> BallOf<A> {
        let size = self.0.size(&value).mul_up(Magnitude::new(1.0 + 16384.0 * f64::EPSILON, 0));
        FloatBall { value, size, radius }
    }

    pub fn integer(&self, value: i64) -> BallOf<A> {
        self.around(self.0.integer(value), Magnitude::ZERO)
    }

    /// A value that was rounded once, from a number within `radius`.
    fn converted(&self, value: A::Element, radius: Magnitude) -> BallOf<A> {
        let ball = self.around(value, radius);
        FloatBall { radius: radius.add_up(ball.size.shifted(self.0.unit_exponent() + 1)), ..ball }
    }

    pub fn scalar(&self, value: &Scalar) -> BallOf<A> {
        self.converted(self.0.number(value), Magnitude::ZERO)
    }

    pub fn of_ball(&self, ball: &Ball) -> BallOf<A> {
        self.converted(self.0.midpoint(ball), ball.radius())
    }

    pub fn ball(&self, a: &BallOf<A>) -> Ball {
        self.0.ball(&a.value, a.radius)
    }

    #[inline]
    fn sum_error(&self, a: &BallOf<A>, b: &BallOf<A>) -> Magnitude {
        a.size.max(b.size).shifted(self.0.unit_exponent() + 1).add_up(a.radius.add_up(b.radius))
    }

    #[inline]
    pub fn add(&self, a: &BallOf<A>, b: &BallOf<A>) -> BallOf<A> {
        self.around(self.0.add(&a.value, &b.value), self.sum_error(a, b))
    }

    #[inline]
    pub fn sub(&self, a: &BallOf<A>, b: &BallOf<A>) -> BallOf<A> {
        self.around(self.0.sub(&a.value, &b.value), self.sum_error(a, b))
    }

    /// The error is at most `|a| (b.radius + u |b|) + a.radius (|b| + b.radius)`.
    #[inline]
    pub fn mul(&self, a: &BallOf<A>, b: &BallOf<A>) -> BallOf<A> {
        let first = a.size.mul_up(b.radius.add_up(b.size.shifted(self.0.unit_exponent())));
        self.around(self.0.mul(&a.value, &b.value), first.add_up(a.radius.mul_up(b.abs_up())))
    }

    /// `None` if the number may be zero. The error is at most `(radius / least + 8 u) / |value|`.
    #[inline]
    pub fn reciprocal(&self, a: &BallOf<A>) -> Option<BallOf<A>> {
        let least = Some(a.abs_down()).filter(|least| !least.is_zero())?;
        let relative =
            a.radius.div_up(least).add_up(Magnitude::power_of_two(self.0.unit_exponent() + 3));
        Some(self.around(self.0.reciprocal(&a.value), relative.div_up(a.value_down())))
    }

    pub fn conjugate(&self, a: &BallOf<A>) -> BallOf<A> {
        FloatBall { value: self.0.conjugate(&a.value).into_owned(), ..*a }
    }

    /// The sum of the squares of the absolute values.
    pub fn squared_norm(&self, vector: &[BallOf<A>]) -> BallOf<A> {
        vector
            .iter()
            .fold(self.integer(0), |sum, x| self.add(&sum, &self.mul(x, &self.conjugate(x))))
    }

    /// One over the Euclidean norm, unless that may be zero.
    ///
    /// The root of the midpoint m is off by at most `radius / sqrt(m)`.
    pub fn reciprocal_norm(&self, vector: &[BallOf<A>]) -> Option<BallOf<A>> {
        let square = self.ball(&self.squared_norm(vector)).real_part();
        if square.may_be_zero() {
            return None;
        }
        let (root, error) = square_root(square.midpoint().0, self.0.precision());
        let radius = error.add_up(square.radius().div_up(root.abs_down()));
        self.reciprocal(&self.of_ball(&Ball::real(root, radius)))
    }
}
