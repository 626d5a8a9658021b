//! Planted roots, which must come back as the rounding of what was planted.

use bandex_core::polynomial::Polynomials;
use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::{Context, Ring, Scalar, Scalars};
use bandex_oracle::roots::{Block, Spectrum};
use bandex_reference::check;
use bandex_reference::strategies::pick;
use proptest::collection::vec;
use proptest::prelude::*;

fn power(base: i64, exponent: i64) -> Scalar {
    Scalar::from(base).pow(exponent).unwrap()
}

fn ratio(numerator: i64, denominator: i64) -> Scalar {
    Scalar::ratio(numerator, denominator).unwrap()
}

fn spectrum(roots: &[Scalar]) -> Spectrum {
    let ring = Polynomials::new(Scalars::EXACT);
    let factors: Vec<_> = roots.iter().map(|z| ring.polynomial(vec![-z, Scalar::ONE])).collect();
    let polynomial = ring.product(&factors).into_coefficients();
    Spectrum::of(vec![Block { polynomial, copies: 1, matrix: None }], &Context::default()).unwrap()
}

fn assert_found(roots: &[Scalar], rounding: Rounding) {
    let mut expected: Vec<Rounded> = roots.iter().map(|z| rounding.round(z).unwrap()).collect();
    let key = |z: &Rounded| {
        [z.real(), z.imaginary()].map(|part| part.to_string().parse::<f64>().unwrap())
    };
    let found = spectrum(roots).rounded(rounding, &Context::default()).unwrap();
    let is_close = |pair: &[Rounded]| key(&pair[0])[0] == key(&pair[1])[0];
    let in_order = |pair: &[Rounded]| key(&pair[0]) <= key(&pair[1]);
    let floats_tell = rounding.bits() <= 53 && rounding.format().is_some();
    assert!(found.windows(2).all(|pair| in_order(pair) || !floats_tell && is_close(pair)));
    expected.sort_by(Rounded::compare);
    assert_eq!(found, expected, "{rounding}");
}

/// Zeros, binary and decimal ties, and values a hair away from them.
fn part() -> impl Strategy<Value = Scalar> {
    let values = [
        Scalar::ZERO,
        Scalar::ZERO,
        Scalar::ONE,
        ratio(1, 3),
        ratio(5, 2),
        ratio(3, 20),
        Scalar::ONE + power(2, -53),
        Scalar::ONE + Scalar::from(3) * power(2, -53),
        Scalar::ONE + power(2, -24),
        Scalar::from(2).sqrt().unwrap(),
        power(10, 30),
    ];
    let hairs = [Scalar::ZERO, Scalar::ZERO, Scalar::ZERO, power(2, -130), -power(10, -25)];
    (pick(&values), pick(&hairs), any::<bool>())
        .prop_map(|(value, hair, negative)| if negative { -(value + hair) } else { value + hair })
}

fn roundings() -> BoxedStrategy<Rounding> {
    pick(&[Rounding::F64, Rounding::F64, Rounding::F32, Rounding::Digits(1), Rounding::Digits(45)])
}

#[test]
fn planted_roots_are_found_with_their_ties_zeros_and_multiplicities() {
    let root = (part(), part(), 1..3usize);
    check(80, (vec(root, 0..4), any::<bool>(), roundings()), |(planted, paired, rounding)| {
        let mut roots = Vec::new();
        for (real, imaginary, count) in planted {
            roots.extend(std::iter::repeat_n(Scalar::complex(&real, &imaginary), count));
            if paired {
                roots.extend(std::iter::repeat_n(Scalar::complex(&real, &-imaginary), count));
            }
        }
        assert_found(&roots, rounding);
    });
}

#[test]
fn an_interval_is_open_below_and_closed_above() {
    check(40, (vec(part(), 1..5), part(), 0..4usize), |(roots, lower, place)| {
        let (upper, context) = (&roots[place % roots.len()], Context::default());
        let is_positive = |x: Scalar| Rounding::F64.round(&x).unwrap().to_f64().unwrap() > 0.0;
        let inside = roots.iter().filter(|&z| is_positive(z - &lower) && !is_positive(z - upper));
        let kept = spectrum(&roots).within([Some(&lower), Some(upper)], &context).unwrap();
        assert_eq!(kept.rounded(Rounding::F64, &context).unwrap().len(), inside.count());
    });
}

#[test]
fn an_imaginary_part_below_every_float_still_makes_the_spectrum_complex() {
    let tiny = power(10, -400);
    let roots = [Scalar::complex(&Scalar::ONE, &tiny), Scalar::complex(&Scalar::ONE, &-tiny)];
    assert_found(&roots, Rounding::F64);
    assert!(spectrum(&roots).within([None, None], &Context::default()).is_err());
}

#[test]
fn the_ties_at_both_ends_of_the_floats_are_decided() {
    let (least, most) = (power(2, -1075), power(2, 1024) - power(2, 970));
    let hair = power(2, -1200);
    for root in [&least + &hair, -&least, least, &most - &Scalar::ONE, most] {
        assert_found(&[root, ratio(1, 3), ratio(2, 7)], Rounding::F64);
    }
}

#[test]
fn wilkinsons_polynomial_is_solved_on_both_sides_of_the_threshold_for_threads() {
    for degree in [20, 30] {
        assert_found(&(1..=degree).map(Scalar::from).collect::<Vec<_>>(), Rounding::F64);
    }
    let far: Vec<_> = (0..8).map(|k| power(10, 40) + ratio(k, 7)).collect();
    assert_found(&far, Rounding::Digits(1000));
}

#[test]
fn a_cluster_and_far_roots_each_get_their_own_precision() {
    let cluster = (1..=20).map(|k| Scalar::from(-5) - ratio(1, 1000 * k * k));
    let roots: Vec<_> = cluster.chain((1..=10).map(|k| Scalar::from(-25 * k * k))).collect();
    assert_found(&roots, Rounding::F64);
}
