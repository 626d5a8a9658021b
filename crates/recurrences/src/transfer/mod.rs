//! Determinants and permanents as products of transfer matrices.
//!
//! Expanding along the rows, all that the later rows need to know of the earlier ones is which
//! nearby columns they used. For a tridiagonal matrix this is the recurrence of Sogabe and Yılmaz
//! (2014); for any band it needs no division and no condition on the entries.

mod scheme;
mod sweep;

pub use scheme::{Move, Scheme, winding_negates};
pub use sweep::{sweep, sweep_width};
