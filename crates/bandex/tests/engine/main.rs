//! Determinants, permanents and characteristic polynomials against the dense reference.

mod cancellation;
mod charpoly;
mod choice;
mod info;
mod values;

use bandex::Matrix;
use bandex_reference::Dense;

fn matrix(dense: &Dense) -> Matrix {
    Matrix::from_rows(dense.to_scalars()).unwrap()
}
