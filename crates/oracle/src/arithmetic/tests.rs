//! The error model of each arithmetic, against exact dyadic arithmetic.

use bandex_core::ball::Dyadic;
use bandex_core::ring::axioms::check_ring;
use bandex_core::rounding::{Format, Rounding};
use bandex_core::{Integer, Rational};
use bandex_reference::check;
use bandex_reference::strategies::{Strategy, any, pick, prop_oneof};

use super::*;

/// Mantissas with long runs of equal bits, so that sums cancel and carries travel.
fn awkward() -> impl Strategy<Value = Dyadic> {
    let word = || prop_oneof![4 => pick(&[0, 0, u64::MAX, 1 << 63]), 1 => any::<u64>()];
    let exponent = prop_oneof![0..=0i128, -2..=2i128, -140..=140i128];
    (-1..=1i64, [word(), word(), word()], exponent).prop_map(|(top, words, exponent)| {
        let append = |high: Integer, word| (high << 64u32) + Integer::from(word);
        Dyadic::new(words.into_iter().fold(top.into(), append), exponent)
    })
}

/// Long enough to be exact here.
fn exact() -> Balls {
    Balls::new(4000)
}

fn obeys_the_model<A: Arithmetic>(arithmetic: A, complex: bool) {
    let value = |a: &A::Element| arithmetic.ball(a, Magnitude::ZERO);
    let within = |computed: &A::Element, truth: Ball, scale: Magnitude| {
        let error = exact().sub(&value(computed), &truth).abs_down();
        assert!(
            error <= scale.shifted(arithmetic.unit_exponent()),
            "{computed:?} is not {truth:?}"
        );
    };
    check(3000, [(); 2].map(|()| (awkward(), awkward())), |operands| {
        let [a, b] = operands.map(|(real, imaginary)| {
            let imaginary = if complex { imaginary } else { Dyadic::ZERO };
            let given = Ball::complex(real, imaginary, Magnitude::ZERO);
            let number = arithmetic.midpoint(&given);
            within(&number, given.clone(), given.abs_up().shifted(-1));
            number
        });
        let (x, y) = (value(&a), value(&b));
        let sizes = x.abs_up().add_up(y.abs_up());
        within(&arithmetic.add(&a, &b), exact().add(&x, &y), sizes);
        within(&arithmetic.sub(&a, &b), exact().sub(&x, &y), sizes);
        within(&arithmetic.mul(&a, &b), exact().mul(&x, &y), x.abs_up().mul_up(y.abs_up()));
        within(&arithmetic.conjugate(&a), x.clone().conjugate(), Magnitude::ZERO);
        assert_eq!(arithmetic.is_zero(&a), x.is_zero());
        if let Some(reciprocal) = exact().divide(&exact().one(), &x) {
            within(&arithmetic.reciprocal(&a), reciprocal.clone(), reciprocal.abs_up().shifted(3));
            assert!(x.abs_down() <= Magnitude::power_of_two(arithmetic.top(&a)));
            assert!((arithmetic.size(&a).div_up(x.abs_up()).to_f64_up() - 1.0).abs() < 1e-13);
        }
    });
}

#[test]
fn each_arithmetic_obeys_the_model() {
    obeys_the_model(Quads, false);
    obeys_the_model(Longs::new(150), false);
    obeys_the_model(Complex(Quads), true);
    obeys_the_model(Complex(Longs::new(150)), true);
}

#[test]
fn floats_convert_exactly_and_cancelling_roots_to_full_precision() {
    for float in [0.0, 5e-324, -1e-310, f64::MIN_POSITIVE, -1.0, 0.1, f64::MAX] {
        let ball = Quads.ball(&Quads.float(float, 0), Magnitude::ZERO);
        assert!(
            exact().sub(&ball, &Ball::real(Dyadic::from_f64(float), Magnitude::ZERO)).is_zero()
        );
    }
    let unit = (Scalar::from(2).sqrt().unwrap() - Scalar::ONE).pow(300).unwrap();
    let product = Quads.mul(&Quads.number(&unit), &Quads.number(&unit.pow(-1).unwrap()));
    assert!(Quads.size(&Quads.sub(&product, &Quads.one())) < Magnitude::power_of_two(-122));
    let third = Quads.number(&Rational::from_signeds(-1, 3).into());
    assert_eq!(third.nearest(Magnitude::ZERO, Format::F64), Some(-1.0 / 3.0));
}

#[test]
fn the_quick_rounding_agrees_with_that_of_balls() {
    let place = (pick(&[Rounding::F64, Rounding::F32]), 0..4usize, -3..=3i128);
    // A float or a tie, often beside a power of two, and then a little off it.
    let halves = (any::<i64>(), any::<bool>(), pick(&[1i128, -1]));
    let nudge = (-3..=3i128, 0..=60u32).prop_map(|(steps, shift)| steps << shift);
    let mut decided = 0;
    let count = check(20_000, (place, halves, nudge, (0..=3u8, 0..=75i128)), |case| {
        let ((rounding, edge, offset), (bits, is_beside, sign), nudge, (size, scale)) = case;
        let format = rounding.format().unwrap();
        let edges = [
            0,
            format.least_exponent,
            format.least_exponent + format.bits,
            format.overflow_exponent,
        ];
        let halves =
            (1i64 << format.bits) + (bits >> if is_beside { 62 } else { 65 - format.bits });
        let value = Dyadic::new(((i128::from(halves) << 70) + nudge) * sign, 0);
        let value = value.clone().shifted(i128::from(edges[edge]) + offset - value.top());
        let radius = Magnitude::new(size.into(), value.exponent + scale);
        let quad = Quads.midpoint(&Ball::real(value, Magnitude::ZERO));
        if let Some(float) = quad.nearest(radius, format) {
            decided += 1;
            assert_eq!(
                rounding.round_ball(&Quads.ball(&quad, radius)).unwrap().to_f64(),
                Some(float)
            );
        }
    });
    assert!(decided > count / 4);
}

/// The operands are so short that a fifth power, and any sum of products, fits in 126 bits.
fn is_a_ring_on_short_operands<A: Arithmetic>(arithmetic: A, complex: bool) {
    let values = [(0, 0), (1, 0), (-3, -4), (1_000_003, 0), (5, 9)]
        .map(|(mantissa, exponent)| Dyadic::new(mantissa, exponent));
    let samples: Vec<_> = (0..values.len())
        .map(|k| {
            let imaginary = if complex { values[2 * k % 5].clone() } else { Dyadic::ZERO };
            arithmetic.midpoint(&Ball::complex(values[k].clone(), imaginary, Magnitude::ZERO))
        })
        .collect();
    check_ring(&arithmetic, &samples);
}

#[test]
fn each_arithmetic_is_a_ring_while_nothing_is_rounded() {
    is_a_ring_on_short_operands(Quads, false);
    is_a_ring_on_short_operands(Longs::new(192), false);
    is_a_ring_on_short_operands(Complex(Quads), true);
    is_a_ring_on_short_operands(Complex(Longs::new(192)), true);
}
