//! What the papers' algorithms share: the matrices they take, and the trace they leave.

mod k_tridiagonal;
mod meter;
mod toeplitz;
mod trace;

use crate::{Error, InputError};
pub use k_tridiagonal::KTridiagonal;
pub use meter::Meter;
pub use toeplitz::Toeplitz;
pub use trace::{Record, Trace};

/// The error for a matrix that is not of the kind that a method `needs`.
pub fn misfit(needs: &str, but: impl std::fmt::Display) -> Error {
    let message = format!("this method needs {needs}, but {but}");
    InputError::new(message).help("the method `auto` takes any matrix").into()
}
