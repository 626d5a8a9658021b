//! Rounding against the standard library's parser and printer, which round correctly.

use bandex_core::ball::{Ball, Balls, Dyadic, Magnitude};
use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::{Integer, Ring, Scalar, Scalars};
use bandex_reference::check;
use bandex_reference::strategies::{Strategy, any, prop_oneof};

fn scaled(significand: i64, base: i64, exponent: i64) -> Scalar {
    let power = Scalars::EXACT.pow(&base.into(), exponent.unsigned_abs());
    let significand = Scalar::from(significand);
    if exponent < 0 { significand.divide(&power).unwrap() } else { significand * power }
}

fn text(rounding: Rounding, value: &Scalar) -> String {
    rounding.round(value).unwrap().to_string()
}

#[test]
fn decimals_round_to_floats_as_the_parser_rounds_them() {
    let significand = (any::<i64>(), 0..=62u32).prop_map(|(bits, shift)| bits >> shift);
    check(
        3000,
        (significand, prop_oneof![-65..=40i64, -345..=310i64]),
        |(significand, exponent)| {
            let (value, written) =
                (scaled(significand, 10, exponent), format!("{significand}e{exponent}"));
            assert_eq!(Rounding::F64.round(&value).unwrap().to_f64(), written.parse().ok());
            assert_eq!(Rounding::F32.round(&value).unwrap().to_f32(), written.parse().ok());
        },
    );
}

#[test]
fn floats_round_to_digits_as_the_printer_rounds_them() {
    let ties = (-2000..=2000).prop_map(|half| f64::from(2 * half + 1) / 16.0);
    let others = any::<u64>().prop_map(|bits| f64::from_bits(bits >> 2 | bits << 63));
    check(2000, (prop_oneof![ties, others], 1..=20usize), |(float, digits)| {
        let value = Scalar::try_from(float).unwrap();
        let (rounding, expected) =
            (Rounding::Digits(digits as u32), format!("{float:.*e}", digits - 1));
        assert_eq!(text(rounding, &value), expected);
        let ball = Balls::new(64).scalar(&value).unwrap();
        assert_eq!(rounding.round_ball(&ball).unwrap().to_string(), expected);
    });
}

#[test]
fn ties_go_to_even_at_both_ends_of_the_range() {
    for (significand, exponent, expected) in [
        ((1 << 53) + 1, 0, "9007199254740992.0"),
        ((1 << 53) + 3, 0, "9007199254740996.0"),
        (1, -1075, "0.0"),
        (-1, -1075, "0.0"),
        (3, -1075, "1e-323"),
        (-1025, -1085, "-5e-324"),
        ((1 << 54) - 1, 970, "inf"),
        (-(1 << 55) + 3, 969, "-1.7976931348623157e308"),
    ] {
        assert_eq!(text(Rounding::F64, &scaled(significand, 2, exponent)), expected);
    }
    assert_eq!(text(Rounding::F32, &scaled(-(1 << 25) + 1, 2, 103)), "-inf");
    assert_eq!(text(Rounding::F32, &scaled((1 << 60) + (1 << 36) + 1, 2, -60)), "1.0000001");
    assert_eq!(text(Rounding::Digits(2), &scaled(995, 10, -2)), "1.0e1");
    assert_eq!(text(Rounding::Digits(3), &Scalar::ZERO), "0");
    assert!(Rounding::Digits(0).round(&Scalar::ONE).is_err());
}

#[test]
fn a_ball_is_rounded_only_when_it_is_settled() {
    let tie = Dyadic::new(Integer::from((1u64 << 53) + 1), 0);
    let tiny = Magnitude::power_of_two(-1_000_000_000_000);
    assert_eq!(Rounding::F64.round_ball(&Ball::real(tie.clone(), tiny)), None);
    assert!(Rounding::F64.round_ball(&Ball::real(tie, Magnitude::ZERO)).is_some());
    let around_zero = Ball::real(Dyadic::ZERO, tiny);
    assert!(Rounding::F64.round_ball(&around_zero).unwrap().is_zero());
    assert_eq!(Rounding::Digits(5).round_ball(&around_zero), None);
}

#[test]
fn digits_of_a_power_with_an_exponent_beyond_64_bits() {
    let balls = Balls::new(256);
    let huge = balls.pow(&balls.pow(&balls.integer(1000), u64::MAX), 10);
    let value = balls.mul(&huge, &balls.integer(-1234567));
    let digits = |ball: &Ball| Rounding::Digits(5).round_ball(ball).unwrap().to_string();
    let exponent = 30 * i128::from(u64::MAX) + 6;
    assert_eq!(digits(&value), format!("-1.2346e{exponent}"));
    let reciprocal = balls.divide(&balls.integer(7), &huge).unwrap();
    assert_eq!(digits(&reciprocal), format!("7.0000e{}", 6 - exponent));
    assert!(Rounding::F64.round_ball(&value).unwrap().overflowed());
}

#[test]
fn complex_values_print_so_that_they_read_back() {
    let complex = |re, im| Rounded::complex(Rounded::from_f64(re), Rounded::from_f64(im));
    assert_eq!(complex(1.5, -2.0).to_string(), "1.5 - 2.0*I");
    assert_eq!(complex(0.0, -2.0).to_string(), "-2.0*I");
    assert_eq!(complex(1.5, 0.0).to_string(), "1.5");
    assert_eq!(complex(1e30, f64::INFINITY).to_latex(), r"1 \times 10^{30} + \infty\,i");
}
