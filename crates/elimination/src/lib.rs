//! The algorithms of bandex that divide: band LU, Bareiss, modular and p-adic solves.
//!
//! [`determinant`] and [`charpoly`] weigh them against the recurrences, block by block.
//! This crate is an internal part of `bandex`, which re-exports what users need.

pub mod bareiss;
pub mod charpoly;
pub mod dense;
pub mod determinant;
pub mod least_squares;
mod lu;
pub mod modular;
mod pivots;
mod rational;
mod select;
pub mod small;
pub mod smith;
mod solver;
pub mod symbolic;

pub use bandex_kernels::WordField;
pub use lu::Lu;
pub use pivots::Independent;
pub use rational::{modular_determinant, short_solution};
pub use select::submatrix;
pub use solver::{Columns, Solution, Solver};

/// Which family of algorithms the caller asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// The one that is predicted to be fastest.
    Fastest,
    /// A product tree of transfer matrices.
    ProductTree,
    /// Elimination modulo primes.
    Modular,
}
