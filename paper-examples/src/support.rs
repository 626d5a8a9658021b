//! Moving between the library's types, the reference's types and the text of the table.

use std::fmt::Display;
use std::ops::Range;

use bandex::papers::{Record, Steps};
use bandex::rings::{Counting, Operations, Scalars};
use bandex::{Matrix, Method, Modulus, Result, Scalar};
use bandex_reference::{BigRational, Dense};

pub fn int(value: i64) -> BigRational {
    BigRational::from_integer(value.into())
}

/// `(-1)^exponent`.
pub fn sign(exponent: usize) -> BigRational {
    int(if exponent % 2 == 1 { -1 } else { 1 })
}

pub fn parsed(text: &str) -> Result<Dense> {
    Ok(Dense::from_scalars(&Matrix::parse(text)?.to_rows()?))
}

pub fn by(method: Method, matrix: &Dense) -> Result<Matrix> {
    Ok(Matrix::from_rows(matrix.to_scalars())?.with_method(method))
}

pub fn part(matrix: &Dense, rows: Range<usize>, columns: Range<usize>) -> Dense {
    Dense(matrix.0[rows].iter().map(|row| row[columns.clone()].to_vec()).collect())
}

pub fn transposed(matrix: &Dense) -> Dense {
    Dense::from_fn(matrix.columns(), matrix.rows(), |i, j| matrix.0[j][i].clone())
}

/// `matrix J`: the columns in reverse order.
pub fn flipped(matrix: &Dense) -> Dense {
    Dense(matrix.0.iter().map(|row| row.iter().rev().cloned().collect()).collect())
}

pub fn minus(a: &Dense, b: &Dense) -> Dense {
    Dense::from_fn(a.rows(), a.columns(), |i, j| &a.0[i][j] - &b.0[i][j])
}

pub fn negated(a: &Dense) -> Dense {
    Dense::from_fn(a.rows(), a.columns(), |i, j| -&a.0[i][j])
}

/// `[a, b; c, d]`.
pub fn assembled([a, b, c, d]: [&Dense; 4]) -> Dense {
    Dense([a.beside(b).0, c.beside(d).0].concat())
}

pub fn list<T: Display>(values: impl IntoIterator<Item = T>) -> String {
    let texts: Vec<String> = values.into_iter().map(|value| value.to_string()).collect();
    format!("[{}]", texts.join(", "))
}

/// A step as a matrix. A list is one row, and a value is one entry.
pub fn step(steps: &Steps, name: &str) -> Vec<Vec<Scalar>> {
    let record = steps.get(name).unwrap_or_else(|| panic!("there is no step {name}"));
    match record.try_map(|value| Ok::<_, ()>(value.scalar().clone())).expect("no error") {
        Record::Size(size) => vec![vec![size.into()]],
        Record::Value(value) => vec![vec![value]],
        Record::List(values) => vec![values],
        Record::Matrix(rows) => rows,
        other => panic!("{other:?} is not a matrix"),
    }
}

/// A field whose values stay small, and so large that no pivot is zero by chance.
pub fn residues() -> Result<Scalars> {
    Ok(Scalars::modulo(Modulus::new((1u64 << 61) - 1)?))
}

/// The operations that `work` does.
pub fn counted<T>(work: impl FnOnce(&Counting<Scalars>) -> Result<T>) -> Result<Operations> {
    let ring = Counting::new(residues()?);
    work(&ring)?;
    Ok(ring.operations())
}

/// The line through these `(n, count)`, as in `38n - 113`, or all of them if there is none.
pub fn line_through(points: &[(i64, i64)]) -> String {
    let [(n_0, count_0), (n_1, count_1)] = [points[0], points[1]];
    let slope = (count_1 - count_0) / (n_1 - n_0);
    let constant = count_0 - slope * n_0;
    if points.iter().any(|&(n, count)| count != slope * n + constant) {
        return list(points.iter().map(|(n, count)| format!("{count} at n = {n}")));
    }
    format!("{slope}n {} {}", if constant < 0 { '-' } else { '+' }, constant.abs())
}

/// The outcome of `check` on each case.
pub fn each<C, T>(
    cases: impl IntoIterator<Item = C>,
    check: impl FnMut(C) -> Result<T>,
) -> Result<Vec<T>> {
    cases.into_iter().map(check).collect()
}

/// Every `(n, k)` with `1 <= k < n <= largest`.
pub fn orders_and_spacings(largest: usize) -> impl Iterator<Item = (usize, usize)> {
    (2..=largest).flat_map(|n| (1..n).map(move |k| (n, k)))
}
