use super::{Pole, Polynomial, Polynomials, RationalFunctions};
use crate::{Ring, Scalar, Scalars};

fn poly(coefficients: &[i64]) -> Polynomial<Scalar> {
    Polynomials::new(Scalars::EXACT).polynomial(coefficients.iter().map(|&c| c.into()).collect())
}

#[test]
fn division_recovers_a_planted_quotient_and_remainder() {
    let ring = Polynomials::new(Scalars::EXACT);
    let (q, b, r) = (poly(&[4, 0, -1, 7]), poly(&[1, 2, 3]), poly(&[5, -6]));
    let a = ring.add(&ring.mul(&q, &b), &r);
    assert_eq!(ring.divide_with_remainder(&a, &b), Some((q, r.clone())));
    assert_eq!(ring.remainder_by_monic(&a, &ring.monic(&b)), r);
    assert_eq!(ring.divide_with_remainder(&r, &b), Some((ring.zero(), r)));
    assert_eq!(ring.divide_with_remainder(&a, &ring.zero()), None);
}

#[test]
fn the_gcd_is_the_planted_factor_made_monic() {
    let ring = Polynomials::new(Scalars::EXACT);
    let times_factor = |other: &[i64]| ring.mul(&poly(&[6, 0, -3]), &poly(other));
    assert_eq!(ring.gcd(&times_factor(&[1, 1]), &times_factor(&[2, 0, 5])), poly(&[-2, 0, 1]));
    assert_eq!(ring.gcd(&ring.zero(), &poly(&[4, 2])), poly(&[2, 1]));
    assert_eq!(ring.gcd(&ring.zero(), &ring.zero()), ring.zero());
}

#[test]
fn values_and_derivatives() {
    let ring = Polynomials::new(Scalars::EXACT);
    assert_eq!(ring.evaluate(&poly(&[1, 5, 0, -4]), &2.into()), (-21).into());
    assert_eq!(ring.derivative(&poly(&[1, 5, 0, -4])), poly(&[5, 0, -12]));
}

#[test]
fn only_a_true_pole_is_reported() {
    let field = RationalFunctions::new(Scalars::EXACT);
    let ratio = field.ratio(poly(&[0, 4, 2]), poly(&[0, -2, 2])).unwrap();
    assert_eq!((ratio.numerator(), ratio.denominator()), (&poly(&[2, 1]), &poly(&[-1, 1])));
    assert_eq!(field.evaluate(&ratio, &0.into()), Ok((-2).into()));
    assert_eq!(field.evaluate(&ratio, &1.into()), Err(Pole));
    assert_eq!(field.ratio(poly(&[1]), poly(&[])), None);
}
