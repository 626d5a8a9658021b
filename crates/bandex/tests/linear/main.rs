//! Systems, inverses, ranks, nullspaces and factors, against the dense reference.

mod borders;
mod exact;
mod factors;
mod least_squares;
mod methods;
mod residues;
mod short;
mod small;
mod smith;

use bandex::{Error, Matrix, Scalar, Singularity};
use bandex_reference::{Dense, from_scalar};

fn matrix(dense: &Dense) -> Matrix {
    Matrix::from_rows(dense.to_scalars()).unwrap()
}

fn column(entries: &[Scalar]) -> Dense {
    Dense(entries.iter().map(|entry| vec![from_scalar(entry)]).collect())
}

fn singularity<T: std::fmt::Debug>(result: bandex::Result<T>) -> (Singularity, usize) {
    match result {
        Err(Error::Singular { kind, rank: Some(rank), .. }) => (kind, rank),
        other => panic!("a singular matrix gave {other:?}"),
    }
}
