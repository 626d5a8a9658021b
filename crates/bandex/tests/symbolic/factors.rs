//! Factoring, against products of polynomials that are known to be irreducible.

use std::collections::HashMap;

use bandex::{Error, Scalar};
use bandex_reference::check;
use bandex_reference::strategies::{Index, Strategy, any, pick, vec};

use crate::{root, symbol};

fn value(text: &str) -> Scalar {
    bandex::io::ReadOptions::default().scalar(text).unwrap()
}

fn factored(text: &str) -> String {
    value(text).factor_list().unwrap().to_string()
}

/// Irreducible by Eisenstein's criterion at 2, as a polynomial in `main` over the other symbols.
/// Its constant term in `main` is 2, so it is primitive if the leading coefficient is odd.
fn eisenstein(main: &Scalar, others: &[Scalar], coefficients: &[Vec<(i64, Vec<Index>)>]) -> Scalar {
    let mut sum = Scalar::from(2) + main.pow(coefficients.len() as i64).unwrap();
    for (power, terms) in (1..).zip(coefficients) {
        for (half, factors) in terms {
            let factors = factors.iter().filter(|_| !others.is_empty()).map(|at| at.get(others));
            sum = sum
                + factors.fold(Scalar::from(2 * half), |term, x| &term * x)
                    * main.pow(power).unwrap();
        }
    }
    sum
}

fn assert_recovered(planted: &[(Scalar, i64)], constant: Scalar) {
    let product = |factors: &[(Scalar, i64)], start: Scalar| {
        factors.iter().fold(start, |product, (base, power)| product * base.pow(*power).unwrap())
    };
    let whole = product(planted, constant);
    let found = whole.factor_list().unwrap();
    assert_eq!(product(&found.factors, found.constant.clone()), whole);
    let mut expected = HashMap::new();
    for (factor, power) in planted {
        *expected.entry(factor.zero_set()).or_insert(0) += power;
    }
    expected.retain(|_, power| *power != 0);
    assert_eq!(found.factors.len(), expected.len(), "{whole}");
    assert_eq!(found.factors.into_iter().collect::<HashMap<_, _>>(), expected, "{whole}");
}

#[test]
fn planted_factors_are_recovered() {
    let all = ["x", "y", "z", "w"].map(symbol);
    for (count, most) in [(1, 8), (2, 3), (3, 3), (4, 3)] {
        let symbols = &all[..count];
        let coefficients = vec(vec((-9..=9i64, vec(any::<Index>(), 0..=2)), 0..=2), 1..=most);
        let factor = (pick(symbols), coefficients).prop_map(|(main, coefficients)| {
            let others: Vec<_> = symbols.iter().filter(|it| **it != main).cloned().collect();
            eisenstein(&main, &others, &coefficients)
        });
        let factors = vec((factor, pick(&[1, 1, 1, 1, 2, -1])), 1..=most);
        check(
            60,
            (factors, (pick(symbols), -1..=2i64), pick(&[1, -1, 6])),
            |(mut planted, monomial, unit)| {
                planted.push(monomial);
                assert_recovered(&planted, Scalar::ratio(unit, 4).unwrap());
            },
        );
    }
}

/// The polynomial of Swinnerton-Dyer, which is irreducible but splits into quadratics modulo every
/// prime.
fn swinnerton_dyer(primes: &[i64]) -> Scalar {
    primes.iter().fold(symbol("x"), |f, &prime| {
        let shifted = |by: Scalar| f.substitute(&[("x", symbol("x") + by)]).unwrap();
        shifted(root(prime)) * shifted(-root(prime))
    })
}

#[test]
fn factors_that_split_modulo_every_prime_are_recovered() {
    let planted = [&[2, 3, 5, 7, 11][..], &[2, 3, 7], &[3, 5, 13, 17], &[-1, 2]];
    assert_recovered(&planted.map(|primes| (swinnerton_dyer(primes), 1)), Scalar::ONE);
}

#[test]
fn a_power_less_one_has_a_factor_for_each_divisor() {
    for n in [1, 2, 12, 64, 105, 120] {
        for text in [format!("x^{n} - 1"), format!("x^{n} - (2*y*z)^{n}")] {
            let found = value(&text).factor_list().unwrap();
            assert_eq!(found.factors.len(), (1..=n).filter(|d| n % d == 0).count(), "{text}");
        }
    }
}

#[test]
fn products_print_as_they_are_read() {
    for text in [
        "0",
        "-3/4",
        "x + 1",
        "-(x + 1)",
        "-x",
        "a^2 - b*c",
        "2*x^2*(x - 1)^3/3",
        "1/(x + 1)^2",
        "-(a + b)/(2*a*b)",
        "(x + 1)*(x + sqrt(2))",
        "(2*cos(t) - 1)*(2*cos(t) + 1)",
        "(1 + I)*(x - 1)*(x + 1)",
    ] {
        assert_eq!(factored(text), text);
    }
    let latex = value("(x^2 + 2*x + 1)/(2*y - 2)").factor_list();
    assert_eq!(latex.unwrap().to_latex(), r"\frac{\left(x + 1\right)^{2}}{2 \left(y - 1\right)}");
}

#[test]
fn a_huge_degree_is_refused() {
    let refusal = value("x^100000 - 1").factor_list();
    assert!(matches!(refusal, Err(Error::Limit { .. })));
}
