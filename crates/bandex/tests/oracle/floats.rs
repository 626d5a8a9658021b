//! The entry points for plain floats.

use bandex::Matrix;
use bandex::oracle::{assert_solves, solve_banded};

use crate::parse;

#[test]
fn every_layout_gives_the_same_matrix() {
    let expected = parse("[4 7 0; 2 5 8; 1 3 6]").to_rows();
    let diagonals: [&[f32]; 4] = [&[1.0], &[2.0, 3.0], &[4.0, 5.0, 6.0], &[7.0, 8.0]];
    assert_eq!(Matrix::from_float_diagonals(2, &diagonals).unwrap().to_rows(), expected);
    let unread = f64::NAN;
    let columns = [[unread, 4.0, 2.0, 1.0], [7.0, 5.0, 3.0, unread], [8.0, 6.0, unread, unread]];
    assert_eq!(Matrix::from_lapack_band((2, 1), &columns.concat(), 4).unwrap().to_rows(), expected);
    let padded = columns.map(|column| [&[unread; 2][..], &column, &[unread]].concat()).concat();
    assert_eq!(Matrix::from_lapack_gbsv((2, 1), &padded, 7).unwrap().to_rows(), expected);
}

#[test]
fn bad_arrays_are_refused_with_the_place() {
    let cause = |outcome: bandex::Result<Matrix>| outcome.unwrap_err().to_string();
    assert!(cause(Matrix::from_float_diagonals(1, &[&[1.0]])).contains("no main diagonal"));
    assert!(cause(Matrix::from_float_diagonals(0, &[&[1.0], &[2.0]])).contains("diagonals[1]"));
    assert!(cause(Matrix::from_float_diagonals(0, &[&[1.0, f64::NAN]])).contains("(1, 1)"));
    assert!(cause(Matrix::from_lapack_band((usize::MAX, 1), &[0.0; 6], 3)).contains("ldab is 3"));
    assert!(cause(Matrix::from_lapack_band((1, 1), &[0.0; 7], 3)).contains("7 values"));
    let error = solve_banded(0, &[&[1.0]], &[f64::INFINITY]).unwrap_err();
    assert!(error.to_string().contains("b[0]"));
}

#[test]
fn a_diagonal_system_is_solved_as_the_hardware_divides() {
    let (a, b) = ([3.0, 1e-30, 7e20, -0.1f32], [1.0, 1e30, 3e-22, 0.7]);
    let quotients: Vec<f32> = b.iter().zip(a).map(|(b, a)| b / a).collect();
    assert_eq!(solve_banded(0, &[&a], &b).unwrap(), quotients);
}

#[test]
#[should_panic(expected = "worst error         3 ulps, at index 2")]
fn the_assertion_shows_the_report() {
    let a = parse("[2 1; 1 2]");
    let x = [1.0, 1.0 + 3.0 * f64::EPSILON];
    assert_solves(&a, &[3.0, 3.0], &x, 3.0);
    assert_solves(&a, &[3.0, 3.0], &x, 2.0);
}
