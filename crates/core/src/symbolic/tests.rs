use crate::{Error, Field, Limit, Natural, Result, Scalar, Scalars};

fn symbol(name: &str) -> Scalar {
    Scalar::symbol(name).unwrap()
}

fn root(radicand: i64) -> Scalar {
    Scalar::from(radicand).sqrt().unwrap()
}

fn int(value: i64) -> Scalar {
    value.into()
}

fn over(a: &Scalar, b: &Scalar) -> Scalar {
    a.divide(b).unwrap()
}

/// A linear congruential source of small polynomials.
struct Source(u64);

impl Source {
    fn below(&mut self, end: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % end
    }

    fn polynomial(&mut self, atoms: &[Scalar]) -> Scalar {
        let mut sum = Scalar::ZERO;
        while sum.is_zero() || self.below(3) > 0 {
            let coefficient = [-3, -1, 1, 1, 2, 6, i64::MAX][self.below(7)];
            let factors = (0..self.below(4)).map(|_| &atoms[self.below(atoms.len())]);
            sum = sum + factors.fold(int(coefficient), |product, atom| &product * atom);
        }
        sum
    }
}

fn domains() -> Vec<Vec<Scalar>> {
    let [x, y, z] = ["x", "y", "z"].map(symbol);
    vec![
        vec![x.clone()],
        vec![x.clone(), y.clone(), z],
        (1..=40).map(|index| symbol(&format!("a_{index}"))).collect(),
        vec![x.clone(), root(-1)],
        vec![x, y, root(6), root(-10), root(5)],
        vec![root(2), root(3), root(-1)],
    ]
}

#[test]
fn a_scalar_stays_two_words() {
    assert_eq!(size_of::<Scalar>(), 16);
}

#[test]
fn dependent_roots_are_recognised() {
    assert_eq!(root(2) * root(3), root(6));
    assert_eq!(root(8), int(2) * root(2));
    assert_eq!(root(-2) * root(-3), -root(6));
    assert_eq!(root(-4).to_string(), "2*I");
    assert_eq!(Scalar::ratio(1, 2).unwrap().sqrt().unwrap().to_string(), "sqrt(2)/2");
    assert_eq!(over(&int(1), &(root(2) + root(3))), root(3) - root(2));
    let prime = Scalar::from((1u128 << 89) - 1);
    assert_eq!((&prime * &int(12)).sqrt().unwrap(), prime.sqrt().unwrap() * root(12));
    assert_eq!((&prime * &prime * int(3)).sqrt().unwrap(), &prime * &root(3));
    let hard = prime * Scalar::from((1u128 << 107) - 1);
    assert!(matches!(hard.sqrt(), Err(Error::Limit { limit: Limit::Scope, .. })));
}

#[test]
fn factors_cancel_over_the_extension() {
    let x = symbol("x");
    let square = &x * &x;
    assert_eq!(over(&(&square - &int(2)), &(&x - &root(2))), &x + &root(2));
    assert_eq!(over(&(&square + &int(1)), &(&x + &root(-1))), &x - &root(-1));
    assert_eq!(over(&(&x + &root(2)), &(&square - &int(2))).to_string(), "1/(x - sqrt(2))");
    let golden = int(2) * x.clone() - int(1) - root(5);
    assert_eq!(over(&golden, &(square - x - int(1))).to_string(), "4/(2*x - 1 + sqrt(5))");
}

fn is_out_of_scope(result: Result<Scalar>) -> bool {
    matches!(result, Err(Error::Limit { limit: Limit::Scope, .. }))
}

fn sum_of_roots(count: usize) -> Scalar {
    let primes = (2..).filter(|&n: &i64| (2..n).all(|divisor| n % divisor != 0));
    Scalar::sum(&primes.take(count).map(root).collect::<Vec<_>>())
}

#[test]
fn a_field_divides_by_all_but_zero() {
    let high = symbol("x").pow(1 << 25).unwrap() + int(1);
    assert_eq!(Scalars::EXACT.divide(&high, &high), Some(int(1)));
    assert_eq!(Scalars::EXACT.divide(&high, &int(0)), None);
}

#[test]
fn every_operation_refuses_a_gcd_of_huge_degree() {
    let [x, y] = ["x", "y"].map(symbol);
    let low = &x + &int(2);
    let spread = x.pow(1 << 24).unwrap() + y.pow(1 << 24).unwrap();
    for high in [x.pow(1 << 40).unwrap() + int(1), spread] {
        let [over_high, over_low] = [&high, &low].map(|value| over(&int(1), value));
        assert!(is_out_of_scope(high.divide(&low)));
        assert!(is_out_of_scope(high.checked_mul(&over_low)));
        assert!(is_out_of_scope(over_high.checked_add(&over_low)));
        assert!(is_out_of_scope(over_high.checked_sub(&over_low)));
        assert!(is_out_of_scope((&high * &symbol("z")).substitute(&[("z", over_low)])));
    }
}

#[test]
fn a_common_factor_may_hold_many_roots_but_not_too_many() {
    let x = symbol("x");
    let [a, b] = [&x + &int(1), &x + &int(2)];
    let cancelled = |count| {
        let factor = &x + &sum_of_roots(count);
        (&factor * &a).divide(&(&factor * &b))
    };
    assert_eq!(cancelled(9).unwrap().to_string(), "(x + 1)/(x + 2)");
    assert!(is_out_of_scope(cancelled(17)));
    assert!(is_out_of_scope(cancelled(64)));
}

#[test]
fn a_numerator_is_not_rationalised() {
    let (sum, [x, y]) = (sum_of_roots(20), ["x", "y"].map(symbol));
    let [a, b, c] = [&x + &int(1), &x + &int(2), &y + &int(3)];
    assert_eq!(over(&(&sum * &a), &a), sum);
    assert_eq!(over(&(&sum * &a), &(&a * &b)), over(&sum, &b));
    assert_eq!(over(&(&sum * &(&a * &c)), &(&a * &(&y + &x))) * (&y + &x), &sum * &c);
}

#[test]
fn a_long_interpolation_is_refused() {
    let [x, y] = ["x", "y"].map(symbol);
    let [a, b] = [2, 3].map(|constant| &x + &y + int(constant));
    let cancelled = |degree| {
        let factor = x.pow(degree).unwrap() + y.pow(degree).unwrap() + int(1);
        (&factor * &a).divide(&(&factor * &b))
    };
    assert_eq!(cancelled(50).unwrap().to_string(), "(x + y + 2)/(x + y + 3)");
    assert!(is_out_of_scope(cancelled(6000)));
}

#[test]
fn planted_common_factors_cancel() {
    let mut source = Source(1);
    for atoms in domains() {
        for _ in 0..25 {
            let [a, b, c, d] = [(); 4].map(|()| source.polynomial(&atoms));
            let quotient = over(&(&a * &c), &(&b * &c));
            assert_eq!(quotient, over(&a, &b), "{a} | {b} | {c}");
            assert_eq!(&quotient * &b, a);
            let sum = &quotient + &over(&d, &(&b * &c));
            assert_eq!(sum, over(&(&a * &c + d), &(&b * &c)));
            assert_eq!(over(&sum.numerator(), &sum.denominator()), sum);
        }
    }
}

#[test]
fn substitution_commutes_with_arithmetic() {
    let mut source = Source(2);
    let values = [("x", int(1009)), ("y", Scalar::ratio(-7, 13).unwrap()), ("z", root(7))];
    let at = |value: &Scalar| value.substitute(&values).unwrap();
    for atoms in domains() {
        for _ in 0..10 {
            let [a, b, c] = [(); 3].map(|()| source.polynomial(&atoms));
            assert_eq!(
                at(&(over(&a, &b) - c.pow(2).unwrap())),
                over(&at(&a), &at(&b)) - at(&c) * at(&c)
            );
        }
    }
}

#[test]
fn substitution_is_simultaneous_and_names_a_pole() {
    let [x, y] = ["x", "y"].map(symbol);
    let value = over(&x, &(&y - &int(1)));
    let swapped = value.substitute(&[("x", y.clone()), ("y", x.clone())]).unwrap();
    assert_eq!(swapped, over(&y, &(x - int(1))));
    let error = value.substitute(&[("y", int(1))]).unwrap_err().to_string();
    assert!(error.starts_with("x/(y - 1) is not defined at y = 1"), "{error}");
}

#[test]
fn dense_and_sparse_products_agree() {
    let [a, b, c] = ["a", "b", "c"].map(symbol);
    for base in
        [&a + &int(3), &b * &b - &a * &c, &a + &b + c.clone(), &a * &root(2) + (&b + &int(1))]
    {
        let repeated = (0..40).fold(Scalar::ONE, |power, _| &power * &base);
        assert_eq!(base.pow(40).unwrap(), repeated);
        assert!(base.power_bytes(40) > repeated.bytes() as f64 / 2.0);
    }
}

#[test]
fn huge_powers_are_exact_or_refused() {
    let [a, b, c] = ["a", "b", "c"].map(symbol);
    let huge = a.pow(i64::MAX).unwrap() * b.clone();
    assert_eq!((&huge * &huge * huge.clone()).to_string(), "a^27670116110564327421*b^3");
    assert!(matches!(huge.pow(3), Err(Error::Limit { limit: Limit::Scope, .. })));
    let refusal = (a + b + c).pow(100_000);
    assert!(matches!(refusal, Err(Error::Limit { limit: Limit::ResultBytes, .. })));
    assert_eq!(root(-1).pow(i64::MAX).unwrap(), -root(-1));
    assert_eq!(int(-1).pow(i64::MIN).unwrap(), int(1));
    assert_eq!(int(0).pow(i64::MAX).unwrap(), int(0));
    assert!(int(0).pow(-1).is_err());
}

#[test]
fn text_and_latex() {
    let [a2, a10, alpha, beta] = ["a_2", "a_10", "alpha", "β1"].map(symbol);
    let cases = [
        (&a10 + &a2, "a_2 + a_10", "a_{2} + a_{10}"),
        (over(&int(-1), &(&alpha * &beta)), "-1/(alpha*β1)", r"-\frac{1}{\alpha \beta_{1}}"),
        (
            over(&root(-8), &a2.pow(12).unwrap()),
            "2*sqrt(2)*I/a_2^12",
            r"\frac{2 \sqrt{2} \mathrm{i}}{a_{2}^{12}}",
        ),
        (over(&(&alpha - &int(2)), &int(4)), "alpha/4 - 1/2", r"\frac{\alpha}{4} - \frac{1}{2}"),
        (
            over(&int(1), &(int(2) * symbol("k_on_b"))),
            "1/(2*k_on_b)",
            r"\frac{1}{2 k_{\mathit{on},b}}",
        ),
        (Scalar::ratio(-2, 3).unwrap(), "-2/3", r"-\frac{2}{3}"),
    ];
    for (value, text, latex) in cases {
        assert_eq!((value.to_string().as_str(), value.to_latex().as_str()), (text, latex));
    }
    for name in ["", "I", "im", "NaN", "sqrt", "1a", "_a", "a b", "a-b", "é", r"a\b"] {
        assert!(Scalar::symbol(name).is_err(), "{name}");
    }
}

#[test]
fn values_come_apart() {
    let [x, y] = ["x", "y"].map(symbol);
    let value = over(&(&x * &x * root(-2) + y.clone()), &int(3));
    let terms = value.terms().unwrap();
    assert_eq!((&terms[0].radicand, terms[0].imaginary), (&Natural::from(2u32), true));
    assert_eq!(terms[0].powers, [("x".to_owned(), 2)]);
    assert_eq!(terms[1].coefficient, Scalar::ratio(1, 3).unwrap());
    let coefficients = value.coefficients_in("x").unwrap();
    assert_eq!((coefficients.len(), Scalar::from_coefficients(&coefficients, &x)), (3, value));
    assert_eq!(over(&y, &x).coefficients_in("x"), None);
    assert_eq!((root(-3) + int(2)).real_and_imaginary(), Some((int(2), root(3))));
}

#[test]
fn squares_have_roots() {
    let mut source = Source(3);
    for atoms in &domains()[..4] {
        for _ in 0..10 {
            let value = over(&source.polynomial(atoms), &source.polynomial(atoms));
            let square = &value * &value;
            if let Some(found) = square.exact_sqrt() {
                assert!(found == value || found == -&value);
            } else {
                assert!(atoms.contains(&root(-1)), "{value}");
            }
            assert_eq!((square * atoms[0].clone()).exact_sqrt(), None);
        }
    }
    assert_eq!((int(3) + root(8)).exact_sqrt(), Some(int(1) + root(2)));
}
