use bandex::papers::UlForm;
use bandex::{Matrix, Method, Scalar};
use bandex_reference::{Dense, from_scalar, to_scalar};

use crate::*;

/// A value at one point that is no zero of a pivot.
fn at_point(value: &Scalar) -> Scalar {
    value.substitute(&[("t", 101.into()), ("x", (-37).into()), ("t_1", 13.into())]).unwrap()
}

fn dense_at_point(rows: &[Vec<Scalar>]) -> Dense {
    Dense(
        rows.iter().map(|row| row.iter().map(|it| from_scalar(&at_point(it))).collect()).collect(),
    )
}

#[test]
fn every_determinant_takes_symbols() {
    let cases = [
        ("tridiag(x, [t, 1, 2, 0, 0], 1/t, k=2)", &[Method::SogabeYilmaz, Method::KDetgtri][..]),
        ("tridiag(x, t, 3, n=7, k=2)", &[Method::CinkirLucas, Method::Cinkir]),
        ("band(1, x, t, 2, x, n=7)", &[Method::Cinkir, Method::Wang, Method::Molinari]),
        ("band(1, 2, t, 2, x, n=7, cyclic=true)", &[Method::Molinari, Method::Filipiak]),
    ];
    for (text, methods) in cases {
        for &method in methods {
            let a = parsed(text, method);
            let expected = to_scalar(&dense_at_point(&a.to_rows().unwrap()).det());
            assert_eq!(at_point(&a.det_with_steps().unwrap().0), expected, "{method}");
        }
    }
}

#[test]
fn polynomial_entries_may_have_a_modulus() {
    // x^3 - 2 (3 * 4) x, and -24 is 4 modulo 7.
    let a = parsed("tridiag(3, x, 4, n=3)", Method::Cinkir);
    let det = a.with_modulus(bandex::Modulus::new(7).unwrap()).det().unwrap();
    assert_eq!(det.to_string(), "x^3 + 4*x");
}

#[test]
fn inverses_and_factors_take_symbols() {
    let a = parsed("band(1, 0, t, 2, x, n=5)", Method::Wang);
    let dense = dense_at_point(&a.to_rows().unwrap());
    assert_eq!(Some(dense_at_point(&a.inverse().unwrap())), dense.inverse());
    let a = parsed("tridiag(x, t, 1, n=4)", Method::Auto);
    let factors = a.ul(UlForm::Crout).unwrap();
    let [a, u, l] = [&a, &factors.u, &factors.l].map(|it| dense_at_point(&it.to_rows().unwrap()));
    assert_eq!(u.times(&l), a);
}

#[test]
fn the_papers_t_is_not_the_users() {
    for (text, right, name) in [
        ("tridiag(1, [t, 2, 1, 1], 1)", "[1; 1; 1; 1]", "t_1"),
        ("tridiag(1, [3, 2, 1, 1], 1)", "[t; 1; 1; 1]", "t_1"),
        ("tridiag(1, [t, 2, 1, 1], 1)", "[t_1; 1; 1; 1]", "t_2"),
    ] {
        let (a, right) = (parsed(text, Method::KTranstri2), Matrix::parse(right).unwrap());
        let (x, steps) = a.solve_with_steps(&right).unwrap();
        let [a, right] = [a, right].map(|it| dense_at_point(&it.to_rows().unwrap()));
        assert_eq!(Some(dense_at_point(&x)), a.solve(&right));
        let text = steps.to_string();
        assert!(text.contains(&format!("is called {name}\n")), "{text}");
        assert!(text.contains(&format!(", {name}, 1]\n")), "{text}");
    }
}

#[test]
fn a_divisor_past_the_limits_is_refused_and_not_taken_for_zero() {
    let roots = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41].map(|p| format!("sqrt({p})"));
    let sum = format!("1+{}", roots.join("+"));
    let with = |text: &str, method| parsed(&text.replace('S', &sum), method);
    let right = parsed("[1; 2]", Method::Auto);
    let errors = [
        with("[S]", Method::Wang).inverse().err(),
        with("band(1, 1, 1, 1, S, n=4)", Method::Wang).det().err(),
        with("band(1, 1, 1, 1, S, n=4)", Method::CinkirRoots).det().err(),
        with("tridiag(1, 1, S, n=3)", Method::Cinkir).det().err(),
        with("tridiag(1, 1, S, n=4)", Method::Molinari).det().err(),
        with("band(1, 2, S, 3, S, n=6)", Method::Filipiak).det().err(),
        with("[S, 1; S, 1]", Method::Auto).nullspace().err(),
        with("[S, 1; 1, S]", Method::KDetgtri).det().err(),
        with("[S, 1; 1, S]", Method::KTranstri1).solve_with_steps(&right).err(),
        with("[S, 1; 1, S]", Method::KTranstri2).solve_with_steps(&right).err(),
        with("[1, 1; 1, S]", Method::Auto).ul(UlForm::Doolittle).err(),
    ];
    for (case, error) in errors.iter().enumerate() {
        assert!(matches!(error, Some(Error::Limit { .. })), "{case}: {error:?}");
    }
}
