//! Rings, scalars, storage and errors for bandex.
//!
//! This crate is an internal part of `bandex`, which re-exports what users need.

mod algorithm;
pub mod ball;
mod budget;
mod context;
mod error;
pub mod formula;
mod limits;
pub mod matrix;
pub mod polynomial;
mod remedy;
pub mod ring;
pub mod rounding;
pub mod scalar;
pub mod symbolic;

pub use algorithm::Algorithm;
pub use budget::Budget;
pub use context::{Context, Monitor, Progress};
pub use error::{Error, InputError, Location, Result, Singularity};
pub use limits::{Limit, Limits, unless_stopped};
pub use malachite::{Integer, Natural, Rational};
pub use matrix::{Sparse, SparseBuilder, Triplets};
pub use remedy::{Remedy, Setting, Wording};
pub use ring::{Domain, Field, Ring};
pub use scalar::{Modulus, Scalar, Scalars};

/// Which signed sum over permutations is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quantity {
    /// Each permutation counts with its sign.
    #[default]
    Determinant,
    /// Each permutation counts once.
    Permanent,
}
