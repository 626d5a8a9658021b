//! Exact linear algebra for banded matrices.

mod charpoly;
mod construct;
mod determinant;
pub mod families;
mod info;
pub mod io;
mod linear;
mod matrix;
mod method;
pub mod oracle;
pub mod papers;
pub mod rings;
mod symbolic;

pub use bandex_core::rounding::{Rounded, Rounding};
pub use bandex_core::scalar::Term;
pub use bandex_core::{
    Error, InputError, Integer, Limit, Limits, Location, Modulus, Monitor, Natural, Quantity,
    Rational, Result, Scalar, Singularity,
};
pub use construct::{Band, Diagonal};
pub use families::Family;
pub use info::{Info, Layout};
pub use linear::*;
pub use matrix::Matrix;
pub use method::Method;
