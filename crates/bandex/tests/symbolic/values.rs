use bandex::{Error, Limit, Limits, Matrix, Modulus, Scalar};
use bandex_reference::strategies::{entry, pick};
use bandex_reference::{Entries, check, to_scalar};

use crate::{any_rows, at_point, dense_at_point, matrix, point, root, symbol, tridiagonal};

#[test]
fn substituting_before_or_after_gives_the_same_values() {
    let atoms = ["x", "y", "z"].map(symbol);
    check(150, any_rows(&[1, 2, 3].map(|count| atoms[..count].to_vec()), 5), |(rows, _)| {
        let (a, reference) = (matrix(&rows), dense_at_point(&rows));
        assert_eq!(at_point(&a.det().unwrap()), to_scalar(&reference.det()));
        assert_eq!(at_point(&a.per().unwrap()), to_scalar(&reference.per()));
        let after: Vec<_> = a.charpoly().unwrap().iter().map(at_point).collect();
        assert_eq!(after, a.substitute(&point()).unwrap().charpoly().unwrap());
    });
}

#[test]
fn roots_behave_as_symbols_that_are_given_those_values() {
    let atoms = ["x", "y", "z"].map(symbol).to_vec();
    let choices = [
        vec![("x", root(-1)), ("y", root(6))],
        vec![("x", root(2)), ("y", root(-10)), ("z", root(5))],
    ];
    check(80, (any_rows(&[atoms], 5), pick(&choices)), |((rows, _), values)| {
        let (a, values) = (matrix(&rows), &values);
        let b = a.substitute(values).unwrap();
        assert_eq!(b.det().unwrap(), a.det().unwrap().substitute(values).unwrap());
        assert_eq!(b.per().unwrap(), a.per().unwrap().substitute(values).unwrap());
    });
}

#[test]
fn long_bands_give_the_classical_sequences() {
    // With I off the diagonal the determinants are the Fibonacci numbers.
    let fibonacci = tridiagonal(3000, |i, j| if i == j { 1.into() } else { root(-1) });
    assert_eq!(fibonacci.det().unwrap(), tridiagonal(3000, |_, _| 1.into()).per().unwrap());
    let chebyshev = tridiagonal(300, |i, j| if i == j { symbol("x") } else { 1.into() });
    assert_eq!(chebyshev.det().unwrap().substitute(&[("x", 2.into())]).unwrap(), 301.into());
    let hermite = tridiagonal(5, |i, j| if i == j { symbol("x") } else { root(i.max(j) as i64) });
    assert_eq!(hermite.det().unwrap().to_string(), "x^5 - 10*x^3 + 15*x");
}

#[test]
fn polynomials_are_reduced_by_a_modulus_and_roots_are_refused() {
    let (x, seven) = (symbol("x"), Modulus::new(7).unwrap());
    let half = x.divide(&2.into()).unwrap();
    let a = Matrix::from_rows([[half, 3.into()], [5.into(), x.clone()]])
        .unwrap()
        .with_modulus(seven.clone());
    assert_eq!(a.det().unwrap().to_string(), "4*x^2 + 6");
    assert_eq!(a.per().unwrap().to_string(), "4*x^2 + 1");
    assert_eq!(a.charpoly().unwrap()[1].to_string(), "2*x");
    assert_eq!(a.inverse().unwrap()[0][0].to_string(), "2*x/(x^2 + 5)");
    for refused in [root(-1), x.divide(&7.into()).unwrap()] {
        let b = Matrix::from_rows([[refused]]).unwrap().with_modulus(seven.clone());
        assert!(matches!(b.det(), Err(Error::Input(_))));
    }
}

#[test]
fn results_past_the_limit_are_refused() {
    let mut limits = Limits::default();
    limits.result_bytes = 4 << 20;
    let generic = |i, j| symbol(&format!("a_{i}_{j}"));
    let dense = Matrix::from_rows((0..14).map(|i| (0..14).map(move |j| generic(i, j))));
    let sums = (0..60).map(|i| (i, i, generic(i, i) + Scalar::ONE));
    for a in [tridiagonal(100, generic), dense.unwrap()].map(|a| a.with_limits(limits.clone())) {
        assert!(matches!(a.det(), Err(Error::Limit { limit: Limit::ResultBytes, .. })));
        assert!(matches!(a.inverse(), Err(Error::Limit { limit: Limit::ResultBytes, .. })));
        assert!(matches!(a.plu(), Err(Error::Limit { limit: Limit::ResultBytes, .. })));
        assert_eq!(a.rank().unwrap() as u64, a.shape().0);
    }
    let long =
        Matrix::parse("tridiag(1, i -> x + i, 1, n=10000)").unwrap().with_limits(limits.clone());
    assert!(matches!(long.det(), Err(Error::Limit { limit: Limit::ResultBytes, .. })));
    let diagonal = Matrix::from_entries((60, 60), sums).unwrap().with_limits(limits);
    assert!(matches!(diagonal.det(), Err(Error::Limit { limit: Limit::ResultBytes, .. })));
}

#[test]
fn many_symbols_are_no_obstacle_to_a_short_answer() {
    let a =
        tridiagonal(300, |i, j| if i == j { 0.into() } else { symbol(&format!("a_{}", i.max(j))) });
    let factors = (1..300).step_by(2).map(|k| format!("a_{k}^2"));
    assert_eq!(a.det().unwrap().to_string(), factors.collect::<Vec<_>>().join("*"));
}

#[test]
fn a_substitution_names_its_pole() {
    let a = Matrix::from_rows([[symbol("y"), symbol("x").pow(-1).unwrap()]]).unwrap();
    assert_eq!(a.symbols(), ["x", "y"]);
    let error = a.substitute(&[("x", 0.into())]).unwrap_err().to_string();
    assert!(error.starts_with("at row 1, column 2: 1/x is not defined at x = 0"), "{error}");
    assert!(a.substitute(&[("x", 1.into()), ("x", 2.into())]).is_err());
}

#[test]
fn a_complex_number_is_the_sum_of_its_parts_and_gives_them_back() {
    for entries in Entries::ALL {
        let parts = (entry(entries), entry(Entries::Fractions), entry(entries), pick(&[1, 1, 2]));
        check(100, parts, |(a, b, c, radicand)| {
            let [a, b, c] = [a, b, c].map(|part| to_scalar(&part));
            for (real, imaginary) in [(a.clone(), b.clone()), (b, c.clone()), (a, c)] {
                let imaginary = &imaginary * &root(radicand);
                let sum = &real + &(&imaginary * &Scalar::imaginary_unit());
                assert_eq!(Scalar::complex(&real, &imaginary), sum);
                assert_eq!(sum.real_and_imaginary(), Some((real, imaginary)));
            }
        });
    }
}
