//! Rings, scalars, storage and errors for bandex.
//!
//! This crate is an internal part of `bandex`, which re-exports what users need.

pub mod ball;
pub mod band;
mod context;
mod error;
pub mod formula;
mod limits;
pub mod moduli;
pub mod pages;
pub mod papers;
pub mod polynomial;
pub mod products;
pub mod ring;
pub mod rounding;
pub mod scalar;
pub mod scaling;
mod sparse;
pub mod structure;
pub mod symbolic;
mod threads;
mod triplets;

pub use context::{Context, Monitor, Progress};
pub use error::{Error, InputError, Location, Result, Singularity};
pub use limits::{Limit, Limits};
pub use malachite::{Integer, Natural, Rational};
pub use ring::{Domain, Field, Ring};
pub use scalar::{Modulus, Scalar, Scalars};
pub use sparse::{Sparse, SparseBuilder};
pub use threads::{join_if, map_if, try_map_if};
pub use triplets::Triplets;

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
