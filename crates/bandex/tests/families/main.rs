//! Families and huge orders, against dense reference values and planted answers.

mod formulas;
mod huge;
mod inverse_formulas;
mod inverses;
mod proofs;
mod varying;

use bandex::io::{Input, ReadOptions};
use bandex::{Error, Family, Limit, Matrix, Quantity, Scalar};
use bandex_reference::strategies::{Strategy, pick, vec, weighted};
use bandex_reference::{Dense, to_scalar};

const DET: Quantity = Quantity::Determinant;
const PER: Quantity = Quantity::Permanent;

fn family(text: &str) -> Family {
    Family::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn matrix(text: &str) -> Matrix {
    ReadOptions::new().matrix(Input::Text(text)).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn scalar(text: &str) -> Scalar {
    ReadOptions::new().scalar(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn value(matrix: &Matrix, quantity: Quantity) -> bandex::Result<Scalar> {
    if quantity == PER { matrix.per() } else { matrix.det() }
}

/// The value by the naive dense reference.
fn reference(matrix: &Matrix, quantity: Quantity) -> Scalar {
    let dense = Dense::from_scalars(&matrix.to_rows().unwrap());
    to_scalar(&if quantity == PER { dense.per() } else { dense.det() })
}

/// The message of a refusal by this limit.
fn refusal<T: std::fmt::Debug>(result: bandex::Result<T>, expected: Limit) -> String {
    match result {
        Err(error @ Error::Limit { limit, .. }) if limit == expected => error.to_string(),
        other => panic!("expected a refusal by {expected:?}, not {other:?}"),
    }
}

/// The arguments of a random periodic band, with any of the options and no order.
fn band_arguments() -> impl Strategy<Value = String> {
    let entry = || pick(&["0", "1", "1", "-1", "2", "-2", "3", "1/2"]);
    let line = || pick(&["1", "1", "2", "3", "6", "n", "n", "n-1", "n-4"]);
    let options = (pick(&[1usize, 1, 1, 2, 3]), weighted(1.0 / 3.0), weighted(0.25));
    let shape = (0..=2usize, 1..=2usize, 1..=3usize);
    let diagonals = vec((weighted(0.5), vec(entry(), 3)), 5);
    let replaced = (pick(&[0, 0, 1, 2]), vec((line(), line(), entry()), 2));
    (options, shape, diagonals, replaced).prop_map(
        |(options, shape, diagonals, (count, replaced))| {
            let ((spacing, cyclic, flip), (lower, upper, period)) = (options, shape);
            let widest = if spacing > 1 || cyclic { 1 } else { 2 };
            let (lower, upper, period) =
                (lower.min(widest), upper.min(widest), period.min(4 - spacing));
            let mut text = String::new();
            for (cycles, entries) in &diagonals[..=lower + upper] {
                text +=
                    &format!("cycle({}), ", entries[..if *cycles { period } else { 1 }].join(", "));
            }
            text += &format!("lower={lower}, k={spacing}, cyclic={cyclic}, flip={flip}");
            for (row, column, entry) in &replaced[..count] {
                text += &format!(", at({row},{column})={entry}");
            }
            text
        },
    )
}

/// A random family, which may have an index of its own.
fn families() -> impl Strategy<Value = String> {
    let indexing = pick(&["", "", "", ", n=2*m", ", n=2*m-1", ", n=3*m+1"]);
    (band_arguments(), indexing).prop_map(|(band, indexing)| format!("band({band}{indexing})"))
}
