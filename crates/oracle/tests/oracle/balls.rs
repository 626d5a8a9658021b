//! Balls hold the exact result of any chain of operations.

use bandex_core::ball::{Ball, Balls, Dyadic};
use bandex_core::rounding::Rounding;
use bandex_core::scalar::Fraction;
use bandex_core::{Ring, Scalar};
use bandex_reference::strategies::{Index, Strategy, any, entries, pick, vec};
use bandex_reference::{Entries, check, from_scalar, to_scalar};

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
    let balls = Balls::new(64);
    let number = (entries(2, &Entries::ALL), pick(&[[1, 0], [1, 0], [0, 1], [1, 1]])).prop_map(
        |(parts, axes)| {
            let [real, imaginary] = [0, 1].map(|at| to_scalar(&parts[at]) * axes[at].into());
            Scalar::complex(&real, &imaginary)
        },
    );
    let steps = vec((0..4, any::<Index>(), any::<Index>()), 3..=6);
    check(200, (vec(number, 3), steps), |(numbers, steps)| {
        let mut pairs: Vec<(Scalar, Ball)> =
            numbers.iter().map(|x| (x.clone(), balls.scalar(x).unwrap())).collect();
        for (operation, left, right) in steps {
            let ((a, x), (b, y)) = (left.get(&pairs).clone(), right.get(&pairs).clone());
            pairs.extend(match operation {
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
    });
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
