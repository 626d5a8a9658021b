//! Balls hold the exact result of any chain of operations.

use bandex_core::ball::{Ball, Balls, Dyadic};
use bandex_core::rounding::Rounding;
use bandex_core::scalar::Fraction;
use bandex_core::{Ring, Scalar};
use bandex_reference::{Entries, Random, from_scalar, to_scalar};

fn scalar(value: &Dyadic) -> Scalar {
    Fraction::dyadic(value.mantissa.clone(), value.exponent as i64).into()
}

fn holds(ball: &Ball, exact: &Scalar) -> bool {
    let (real, imaginary) = exact.gaussian_parts().unwrap();
    let square = |value: Scalar| from_scalar(&value).pow(2);
    let (x, y) = ball.midpoint();
    (!ball.is_real() || imaginary.is_zero())
        && square(real - scalar(x)) + square(imaginary - scalar(y))
            <= square(scalar(&ball.radius().into()))
}

#[test]
fn a_ball_holds_the_exact_result_of_a_chain_of_operations() {
    let (mut random, balls) = (Random::new(1), Balls::new(64));
    for _ in 0..150 {
        let mut pairs: Vec<(Scalar, Ball)> = Vec::new();
        for _ in 0..3 {
            let (kind, axes) =
                (random.pick(&Entries::ALL), random.pick(&[[1, 0], [1, 0], [0, 1], [1, 1]]));
            let [real, imaginary] = axes.map(|axis| to_scalar(&random.entry(kind)) * axis.into());
            let value = Scalar::complex(&real, &imaginary);
            pairs.push((value.clone(), balls.scalar(&value).unwrap()));
        }
        for _ in 0..6 {
            let ((a, x), (b, y)) = (random.pick(&pairs), random.pick(&pairs));
            pairs.extend(match random.size(0..=3) {
                0 => Some((a + b, balls.add(&x, &y))),
                1 => Some((a - b, balls.sub(&x, &y))),
                2 => Some((a * b, balls.mul(&x, &y))),
                _ => balls.divide(&x, &y).map(|ball| (a.divide(&b).unwrap(), ball)),
            });
        }
        for (exact, ball) in &pairs {
            assert!(holds(ball, exact), "{exact} is not in {ball:?}");
            assert!(holds(&ball.real_part(), &exact.gaussian_parts().unwrap().0));
        }
    }
}

#[test]
fn roots_are_rounded_through_any_cancellation_and_symbols_are_refused() {
    let root = |value: i64| Scalar::from(value).sqrt().unwrap();
    let rounded = |value: &Scalar| Rounding::F64.round(value).unwrap();
    assert_eq!(rounded(&(root(2) + root(-3))).to_complex_f64(), Some((2f64.sqrt(), 3f64.sqrt())));
    let tiny = (root(2) - Scalar::ONE).pow(200).unwrap();
    assert_eq!(Rounding::Digits(8).round(&tiny).unwrap().to_string(), "2.7852420e-77");
    let error = Rounding::F64.round(&(Scalar::symbol("x").unwrap() + root(2))).unwrap_err();
    assert!(error.to_string().contains("the symbol x"));
}
