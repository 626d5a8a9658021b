//! Rounded answers and checks, against the dense reference and planted answers.

mod check;
mod floats;
mod hardware;
mod large;
mod linear_time;
mod properties;
mod roots;

use bandex::{Matrix, Rounded, Rounding, Scalar};

fn parse(text: &str) -> Matrix {
    Matrix::parse(text).unwrap()
}

fn round_all(values: &[Scalar], rounding: Rounding) -> Vec<Rounded> {
    values.iter().map(|value| rounding.round(value).unwrap()).collect()
}

/// `a x`.
fn times(a: &Matrix, x: &[Scalar]) -> Vec<Scalar> {
    let mut product = vec![Scalar::ZERO; x.len()];
    a.entries().unwrap().for_each(|(i, j, entry)| product[i] = &product[i] + &(entry * &x[j]));
    product
}
