//! Numerals, operators and functions.

use bandex_core::{Limits, Scalar};
use bandex_formats::{Reading, Settings};
use bandex_reference::strategies::{any, pick};

use crate::{check, check_with, read, read_with, settings};

#[track_caller]
fn check_entries(cases: &[(&str, &str)]) {
    check_with(|entry| read(format!("[[{entry},]]")), cases);
}

#[test]
fn numerals_are_exact_in_every_spelling() {
    check_entries(&[
        ("0.1", "1/10"),
        (".5", "1/2"),
        ("5.", "5"),
        ("+007", "7"),
        ("-0.0", "0"),
        ("1.5D+02", "150"),
        ("1.5d-2", "3/200"),
        ("2.5*^-1", "1/4"),
        ("1.5`20*^2", "150"),
        ("0x1.8p-1", "3/4"),
        ("0X.8P+3", "4"),
        ("0xff", "255"),
        ("−3", "-3"),
        ("１２", "12"),
        ("1.50000000000000000000 E-2", "3/200"),
        ("0e999999999999", "0"),
        ("18446744073709551616", "18446744073709551616"),
        ("1e20", "100000000000000000000"),
        ("1e-40", "1/10000000000000000000000000000000000000000"),
        ("np.float64(0.5)", "1/2"),
        ("Rational(2, 6)", "1/3"),
        ("3//6", "1/2"),
    ]);
}

#[test]
fn decimals_equal_their_digits_over_a_power_of_ten() {
    let parts = (any::<u64>(), 0..=63u32, pick(&[1u128, 5, 625, 1 << 20]), -45..=45i64);
    bandex_reference::check(3000, parts, |(bits, shift, factor, exponent)| {
        let digits = u128::from(bits >> shift) * factor;
        let expected = Scalar::from(digits) * Scalar::from(10).pow(exponent).unwrap();
        assert_eq!(read(format!("-{digits}e{exponent}")), (-expected).to_string());
    });
}

#[test]
fn operators_bind_as_in_mathematics() {
    check_entries(&[
        ("1 + 2*3 - 4/8", "13/2"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2**-2", "1/4"),
        ("8/4/2", "1"),
        ("1 - -1", "2"),
        ("(-1)^(10^30 + 1)", "-1"),
        ("0^0", "1"),
        ("3²", "9"),
        ("(x^2 - 1)/(x - 1)", "x + 1"),
        ("sqrt(8)*sqrt(2)", "4"),
        ("4^(3/2)", "8"),
        ("√9", "3"),
        ("(1+2i)*(1-2j)", "5"),
        ("2im*I", "-2"),
        ("Complex[0, 1]^2", "-1"),
        ("I^(10^30 + 2)", "-1"),
        ("mod(-7, 3)", "2"),
        ("mod(7, -3)", "-2"),
        ("mod(7/2, 1)", "1/2"),
        ("floor(-1/2)", "-1"),
    ]);
}

#[test]
fn sequences_follow_their_recurrences_in_both_directions() {
    check_entries(&[
        ("fibonacci(90)", "2880067194370816120"),
        ("fibonacci(-6)", "-8"),
        ("lucas(0)", "2"),
        ("lucas(10)", "123"),
        ("lucas(-3)", "-4"),
        ("pell(8)", "408"),
        ("jacobsthal(9)", "171"),
        ("jacobsthal(-1)", "1/2"),
        ("chebyshev_t(3, x)", "4*x^3 - 3*x"),
        ("chebyshev_t(-2, 3)", "17"),
        ("chebyshev_u(3, x)", "8*x^3 - 4*x"),
        ("chebyshev_u(-1, x)", "0"),
        ("ChebyshevU[5, 1]", "6"),
    ]);
}

#[test]
fn ambiguous_or_undefined_entries_are_refused() {
    check_entries(&[
        ("1/0", "error: column 5: division by zero"),
        ("0^-1", "error: zero"),
        ("mod(1, 0)", "error: zero"),
        ("2x", "error: 2*x"),
        ("2 x", "error: `*`"),
        ("x(1)", "error: no function"),
        ("1/2i", "error: ambiguous"),
        ("2i^2", "error: ambiguous"),
        ("2i + i", "error: imaginary"),
        ("1 + nan", "error: nan"),
        ("2*Inf", "error: Inf"),
        ("-inf", "error: `-inf` is not a finite"),
        ("NA", "error: `NA` is not a number"),
        ("2^x", "error: exponent"),
        ("2^(1/3)", "error: exponent"),
        ("floor(x)", "error: rational"),
        ("5%", "error: 5/100"),
        ("7 % 2", "error: mod(a, b)"),
        ("(1", "error: expected `)`"),
        ("1 +", "error: expected"),
        ("1.2.3", "error: expected"),
        ("fibonacci(1/2)", "error: integer"),
        ("Mod(1, 7)", "error: with_modulus"),
    ]);
}

#[test]
fn sizes_are_predicted_before_any_work() {
    check_entries(&[
        ("9^9^9^9", "limit: exponent"),
        ("1e999999999999", "limit: exponent"),
        ("1e-99999999999999999999999", "limit: exponent"),
        ("0x1p99999999999", "limit: exponent"),
        ("(1/3)^(10^9)", "limit: exponent"),
        ("x^(10^9)", "limit: exponent"),
        ("(a+b+c)^100000", "limit: would take"),
        ("fibonacci(10^12)", "limit: exponent"),
        ("chebyshev_t(10^6, x)", "limit: would take"),
        (&format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000)), "limit: nest"),
        (&"2^".repeat(100_000), "limit: nest"),
        (&"√".repeat(100_000), "limit: nest"),
        (&format!("{}1{}", "mod(".repeat(98), ",2)".repeat(98)), "1"),
        (&format!("{}1", "-".repeat(100_000)), "1"),
    ]);
    let sums: Vec<String> = (0..32).map(|k| format!("(a{k}+b{k})")).collect();
    let tight =
        settings(|s| (s.context.limits.exponent, s.context.limits.result_bytes) = (20_000, 30_000));
    check_with(
        |text| read_with(&tight, text),
        &[
            ("[0*10^20000]", "0"),
            (
                &format!("%%MatrixMarket vector array real\n4{}", "\n1e20000".repeat(4)),
                "limit: numbers in the input",
            ),
            (&format!("[{}]", sums.join("*")), "limit: a product"),
            (&format!("[1/{}]", sums.join("+1/")), "limit: a product"),
            ("[10^20001]", "limit: exponent"),
            ("[1e20001]", "limit: exponent"),
            ("[1e20000 1e20000; 1e20000 1e20000]", "limit: numbers in the input"),
            ("1e20000 1e20000\n1e20000 1e20000", "limit: numbers in the input"),
        ],
    );
}

#[test]
fn an_entry_read_as_a_float_is_rounded_once() {
    let exact = |float: f64| Scalar::try_from(float).unwrap().to_string();
    let as_f64 = settings(|s| s.reading = Reading::F64);
    check_with(
        |text| read_with(&as_f64, text),
        &[
            ("[0.1 + 0.2]", &exact(0.3)),
            ("[7/15]", &exact(7.0 / 15.0)),
            ("1D-1", &exact(0.1)),
            ("[sqrt(2)]", &exact(2f64.sqrt())),
            ("[9007199254740993]", "9007199254740992"),
            ("[1e-999]", "0"),
            ("band(i -> 1/10, n=1)", &exact(0.1)),
            ("band(i -> i/10, n=1)", &exact(0.1)),
            ("band(0.1, 0.2, n=1, lower=0, cyclic=true)", &exact(0.3)),
            ("%%MatrixMarket matrix coordinate real general\n1 1 2\n1 1 .1\n1 1 .2", &exact(0.3)),
            ("[1e999]", "error: past the range"),
            ("[x]", "error: `substitute`"),
        ],
    );
    // Just above a tie of f32, where rounding through f64 would go down.
    let as_f32 = settings(|s| s.reading = Reading::F32);
    check_with(
        |text| read_with(&as_f32, text),
        &[
            ("16777217.0000000001", "16777218"),
            ("[16777217 + 1e-10]", "16777218"),
            ("16777217", "16777216"),
        ],
    );
}

#[test]
fn a_symbol_with_a_value_is_read_as_that_value() {
    let given = settings(|s| s.values = vec![("x".into(), 3.into())]);
    check_with(
        |text| read_with(&given, text),
        &[("[x^2 y]", "9, y"), ("band(x, n=x - 1)", "3, 0; 0, 3")],
    );
    check(&[("[symbol(x) * symbol(NA)]", "NA*x")]);
}

#[test]
fn a_remainder_sign_never_opens_a_comment() {
    let settings = Settings::default();
    assert!(settings.scalar("7 % 2").is_err());
    assert!(settings.formula("(n + 1) % 2", &["n"]).is_err());
    assert!(settings.right_side(bandex_formats::Input::Text("i -> i % 2"), 3).is_err());
    check(&[
        ("[1, 7 % 2,\n 3, 4]", "error: mod(a, b)"),
        ("[1 7 % 2 more\n 3 4] % done", "1, 7; 3, 4"),
    ]);
}

#[test]
fn a_formula_agrees_with_itself_past_machine_integers() {
    let formula =
        Settings::default().formula("mod(n^3 - 5*n, 97) - (-1)^n * floor(n/2)", &["n"]).unwrap();
    for n in [0i128, 1, 7, 2_097_151, 2_097_153, 1 << 40] {
        let expected = (n.pow(3) - 5 * n).rem_euclid(97) - (1 - 2 * (n % 2)) * (n / 2);
        assert_eq!(formula.evaluate(&[("n", n.into())], &Limits::default()), Ok(expected.into()));
    }
}
