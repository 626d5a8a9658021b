//! L D L* and Cholesky's factor, and every form rounded.

use std::sync::Arc;

use bandex::{Error, Form, Matrix, Rounding, Scalar};
use bandex_reference::strategies::{any_band, pick, vec};
use bandex_reference::{Dense, Listener, Random, check, to_scalar};

use crate::matrix;

fn exact(a: &Matrix, form: Form) -> bandex::Result<Vec<Matrix>> {
    a.factor(form, None).map(|factors| factors.exact().unwrap())
}

fn dense(a: &Matrix) -> Dense {
    Dense::from_scalars(&a.to_rows().unwrap())
}

/// A band with the mirror image of its lower half as its upper one, and a shifted diagonal.
fn hermitian(n: usize, width: usize, shift: i64, mut entry: impl FnMut(bool) -> Scalar) -> Matrix {
    let mut entries = Vec::new();
    for i in 0..n {
        entries.push((i, i, entry(true) + Scalar::from(shift)));
        for j in i.saturating_sub(width)..i {
            let value = entry(false);
            entries.extend([(j, i, value.conjugate()), (i, j, value)]);
        }
    }
    Matrix::from_entries((n, n), entries).unwrap()
}

/// Compares with the exact factors, and gives the methods that were tried.
fn assert_rounded(a: &Matrix, form: Form, to: Rounding) -> Vec<String> {
    let listener = Arc::new(Listener::default());
    match (exact(a, form), a.with_monitor(listener.clone()).factor(form, Some(to))) {
        (Ok(exact), Ok(rounded)) => {
            for (exact, rounded) in exact.iter().zip(rounded.rounded().unwrap()) {
                let expected =
                    exact.entries().unwrap().map(|(i, j, x)| (i, j, to.round(x).unwrap()));
                let expected: Vec<_> = expected.filter(|entry| !entry.2.is_zero()).collect();
                let found: Vec<_> = rounded.entries().map(|(i, j, x)| (i, j, x.clone())).collect();
                assert_eq!(found, expected, "{}", a.to_text().unwrap());
            }
        }
        (exact, rounded) => assert_eq!(exact.unwrap_err(), rounded.unwrap_err()),
    }
    listener.explanations()
}

#[test]
fn symmetric_factors_multiply_back_or_name_the_pivot_that_fails() {
    let (shape, mut definite) = ((0..=7usize, 0..=3usize, pick(&[0, 1, 5])), 0);
    let (to, pool) =
        (pick(&[Rounding::F64, Rounding::Digits(1)]), vec(pick(&[0, 0, 1, -1, 2]), 28));
    let count = check(400, (shape, to, pool), |((n, width, shift), to, mut pool)| {
        let a = hermitian(n, width, shift, |_| pool.remove(0).into());
        let minor =
            |order: usize| to_scalar(&dense(&a).leading(order, order).det()).to_i64().unwrap();
        match exact(&a, Form::Ldl) {
            Ok(factors) => {
                let [l, d] = [0, 1].map(|at| dense(&factors[at]));
                let upper =
                    Dense((0..n).map(|j| (0..n).map(|i| l.0[i][j].clone()).collect()).collect());
                assert_eq!(l.times(&d).times(&upper), dense(&a));
                assert!(
                    factors[0]
                        .entries()
                        .unwrap()
                        .all(|(i, j, x)| i > j || i == j && *x == Scalar::ONE)
                );
                assert!(factors[1].entries().unwrap().all(|(i, j, _)| i == j));
            }
            Err(Error::NoFactors { index, .. }) => assert_eq!(minor(index + 1), 0),
            Err(other) => panic!("{other}"),
        }
        match (exact(&a, Form::Cholesky), (0..n).find(|&index| minor(index + 1) <= 0)) {
            (Ok(factors), None) => {
                definite += 1;
                let l = factors[0].to_rows().unwrap();
                let dot =
                    |x: &Vec<Scalar>, y| x.iter().zip(y).fold(Scalar::ZERO, |s, (x, y)| s + x * y);
                let product: Vec<Vec<_>> =
                    l.iter().map(|x| l.iter().map(|y| dot(x, y)).collect()).collect();
                assert_eq!(product, a.to_rows().unwrap());
            }
            (Err(Error::NoFactors { index, .. }), Some(first)) => assert_eq!(index, first),
            other => panic!("{other:?}"),
        }
        assert_rounded(&a, Form::Ldl, Rounding::Digits(2));
        assert_rounded(&a, Form::Cholesky, to);
    });
    assert!((count / 4..count * 3 / 4).contains(&definite), "{definite}");
}

#[test]
fn rounded_plu_is_the_exact_one_rounded() {
    check(300, any_band(9), |a| {
        assert_rounded(&matrix(&a), Form::Plu, Rounding::Digits(2));
        assert_rounded(&matrix(&a.leading(a.rows() / 2, a.columns())), Form::Plu, Rounding::F64);
    });
}

#[test]
fn long_bands_are_rounded_without_their_exact_factors() {
    let (mut random, mut correlated) = (Random::new(9), 0);
    for case in 0..18 {
        let (n, width, is_complex) = (90, 1 + case % 3, case % 6 == 4);
        let to = random.pick(&[Rounding::F64, Rounding::Digits(30)]);
        let mut entry = |is_real: bool| {
            let mut part =
                || Scalar::ratio(random.integer(1..=999) * random.pick(&[1, -1]), 7).unwrap();
            if is_real || !is_complex { part() } else { Scalar::complex(&part(), &part()) }
        };
        let (a, form) = if case % 2 == 0 {
            (hermitian(n, width, 0, entry), Form::Ldl)
        } else {
            let places =
                (0..n).flat_map(|i| (0..=2 * width).map(move |k| (i, (i + n + k - width) % n)));
            let places = places.filter(|&(i, j)| case % 4 == 1 || i.abs_diff(j) <= width);
            let entries: Vec<_> = places.map(|(i, j)| (i, j, entry(true))).collect();
            (Matrix::from_entries((n, n), entries).unwrap(), Form::Plu)
        };
        let tried = assert_rounded(&a, form, to);
        assert!(tried.len() <= 2, "{tried:?}");
        correlated += usize::from(tried.len() == 2);
    }
    assert!(correlated >= 6, "{correlated}");
}

#[test]
fn a_planted_cholesky_factor_is_recovered_from_an_ill_conditioned_band() {
    // The entries are too long to stay exact, and plain balls would lose bits at every row.
    let nudge = Scalar::ONE.divide(&Scalar::from(3).pow(150).unwrap()).unwrap();
    let diagonals = [Scalar::ONE + nudge, (-2).into(), Scalar::ONE];
    let n = 2000;
    let lower = (0..n).flat_map(|j| (0..3).map(move |k| (j + k, j, k))).filter(|it| it.0 < n);
    let products = lower.flat_map(|(i, j, k)| (0..3).map(move |m| (i, j + m, k, m)));
    let entries =
        products.filter(|it| it.1 < n).map(|(i, j, k, m)| (i, j, &diagonals[k] * &diagonals[m]));
    let a = Matrix::from_entries((n, n), entries).unwrap();
    let l = a.factor(Form::Cholesky, Some(Rounding::F64)).unwrap().rounded().unwrap().remove(0);
    assert_eq!(l.values().len(), 3 * n - 3);
    assert!(l.entries().all(|(i, j, x)| x.to_f64() == Some([1.0, -2.0, 1.0][i - j])));
}
