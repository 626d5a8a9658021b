//! Long bands whose minors stay short, on both sides of the order from which they are not copied.

use bandex::{Matrix, Scalar, Singularity};

use crate::singularity;

const ORDER: i64 = 1 << 16;

fn parse(text: &str, order: i64) -> Matrix {
    Matrix::parse(&format!("{text}, n={order})")).unwrap()
}

#[test]
fn the_first_column_of_the_inverse_of_a_laplacian_is_a_line() {
    for n in [ORDER - 1, ORDER] {
        let x = parse("tridiag(-1, 2, -1", n).solve((0..n).map(|i| i64::from(i == 0))).unwrap();
        assert!(x.into_iter().eq((0..n).map(|i| Scalar::ratio(n - i, n + 1).unwrap())));
    }
}

#[test]
fn a_planted_solution_of_a_lopsided_band_is_found() {
    let x = |i: i64| if (0..ORDER).contains(&i) { i * i % 1009 - 500 } else { 0 };
    let right = (0..ORDER).map(|i| x(i - 2) - 3 * x(i - 1) + 3 * x(i) - x(i + 1));
    let found = parse("band(1, -3, 3, -1, lower=2", ORDER).solve(right).unwrap();
    assert!(found.into_iter().eq((0..ORDER).map(|i| Scalar::from(x(i)))));
}

#[test]
fn a_singular_laplacian_is_left_to_the_general_solver() {
    let free = parse("tridiag(-1, 2, -1, at(1,1)=1, at(n,n)=1", ORDER);
    let solution = free.solve((0..ORDER).map(|_| 1));
    assert_eq!(singularity(solution), (Singularity::NoSolution, ORDER as usize - 1));
}
