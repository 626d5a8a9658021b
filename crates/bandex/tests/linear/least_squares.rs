//! Least squares and rounded nullspaces.

use bandex::{Matrix, Rounding, Scalar};
use bandex_reference::strategies::{Strategy, pick, systems, vec};
use bandex_reference::{BigRational, Dense, Entries, check};

use crate::matrix;

fn transpose(a: &Dense) -> Dense {
    Dense((0..a.columns()).map(|j| a.0.iter().map(|row| row[j].clone()).collect()).collect())
}

/// A rectangular band, which often has dependent rows and columns.
fn rectangles() -> impl Strategy<Value = Dense> {
    let pool = vec((pick(&[0, 0, 1, 1, -1, 2]), pick(&[1, 1, 1, 3])), 81);
    (1..=9usize, 1..=9usize, 0..=3usize, pool).prop_map(|(rows, columns, width, pool)| {
        Dense::from_fn(rows, columns, |i, j| {
            let (top, bottom) = if i.abs_diff(j) <= width { pool[9 * i + j] } else { (0, 1) };
            BigRational::new(top.into(), bottom.into())
        })
    })
}

fn roundings() -> impl Strategy<Value = Rounding> {
    pick(&[Rounding::F64, Rounding::Digits(5)])
}

fn rounded(rows: &[Vec<Scalar>], to: Rounding) -> Vec<Vec<bandex::Rounded>> {
    rows.iter().map(|row| row.iter().map(|x| to.round(x).unwrap()).collect()).collect()
}

fn assert_least(a: &Dense, b: &Dense, to: Rounding) {
    let rows = matrix(a).least_squares(&matrix(b), None).unwrap().exact().unwrap();
    let (x, adjoint) = (Dense::from_scalars(&rows), transpose(a));
    // The normal equations hold, and x lies in the row space.
    assert_eq!(adjoint.times(&a.times(&x)), adjoint.times(b), "{a:?}");
    assert_eq!(adjoint.beside(&x).rank(), a.rank(), "{a:?}");
    let found = matrix(a).least_squares(&matrix(b), Some(to)).unwrap().rounded().unwrap();
    assert_eq!(found, rounded(&rows, to));
}

#[test]
fn the_solution_has_the_least_residual_and_the_least_norm() {
    let systems = systems(rectangles(), 2..=2, &[Entries::Holes, Entries::Signs]);
    check(300, (systems, roundings()), |((a, b), to)| assert_least(&a, &b, to));
}

#[test]
fn a_full_row_keeps_the_system_sparse() {
    // The rows x = 0 and one row sum(x) = 1 give each component the value 1 / (n + 1).
    let n = 3000;
    let entries = (0..n).flat_map(|j| [(j, j, 1), (n, j, 1)]);
    let a = Matrix::from_entries((n + 1, n), entries).unwrap();
    let b = Matrix::from_entries((n + 1, 1), [(n, 0, 1)]).unwrap();
    let x = a.least_squares(&b, Some(Rounding::F64)).unwrap().rounded().unwrap();
    assert!(x.len() == n && x.iter().all(|row| row[0].to_f64() == Some(1.0 / 3001.0)));
}

#[test]
fn complex_entries_are_conjugated_and_symbols_are_real() {
    for (a, b, x) in [("[1; I]", "[1; 0]", "1/2"), ("[1; t]", "[0; 1]", "t/(t^2 + 1)")] {
        let found = Matrix::parse(a).unwrap().least_squares(&Matrix::parse(b).unwrap(), None);
        assert_eq!(found.unwrap().exact().unwrap()[0][0].to_string(), x);
    }
}

#[test]
fn a_rounded_nullspace_is_the_exact_one_rounded() {
    let agrees = |a: Matrix, to| {
        assert_eq!(a.nullspace_rounded(to).unwrap(), rounded(&a.nullspace().unwrap(), to))
    };
    check(400, (rectangles(), roundings()), |(a, to)| agrees(matrix(&a), to));
    // Modulo the prime that finds the pivots, the first column of this one is zero.
    agrees(Matrix::parse("[2^62-57, 1, 0; 0, 0, 1]").unwrap(), Rounding::F64);
}
