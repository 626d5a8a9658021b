//! Exact linear algebra for banded matrices.
//!
//! Every result is exact, or proved correctly rounded, or refused with an [`Error`]. Build a
//! [`Matrix`] and ask it: its structure is found, and a method chosen, for you.
//!
//! ```
//! use bandex::{Matrix, Scalar};
//!
//! let a = Matrix::tridiagonal([-1, -1], [2, 2, 2], [-1, -1])?;
//! assert_eq!(a.det()?, Scalar::from(4));
//! assert_eq!(a.solve([1, 0, 0])?[0], Scalar::ratio(3, 4)?);
//!
//! // Factor once, solve many times.
//! let factors = a.factorize()?;
//! assert_eq!(factors.solve([0, 4, 0])?, [2, 4, 2].map(Scalar::from));
//!
//! // Text gives symbols, and orders far too large to store.
//! assert_eq!(Matrix::parse("[x 1; 2 y]")?.det()?.to_string(), "x*y - 2");
//! let huge = Matrix::parse("tridiag(-1, 2, -1, n=10^18)")?;
//! assert_eq!(huge.det()?, Scalar::from(10u64.pow(18) + 1));
//! # Ok::<(), bandex::Error>(())
//! ```
//!
//! # Which tool when
//!
//! | To | Use |
//! |---|---|
//! | Build a matrix | [`Matrix::from_rows`], [`Matrix::from_entries`], [`Matrix::tridiagonal`], [`Band`], [`BlockBand`] |
//! | Add and multiply | `+ - * /`, [`Matrix::checked_mul`], [`Matrix::pow`], [`Matrix::kron`], [`Matrix::transpose`] |
//! | Read or write one | [`Matrix::read`], [`Matrix::parse`], [`io`] |
//! | Get one exact value | [`Matrix::det`], [`Matrix::per`], [`Matrix::rank`], [`Matrix::inverse_entry`] |
//! | Solve exactly | [`Matrix::solve`]; [`Matrix::solve_den`], which is far cheaper; [`Matrix::factorize`] |
//! | Explore | [`Matrix::inverse`], [`Matrix::charpoly`], [`Matrix::nullspace`], [`Matrix::plu`], [`Matrix::substitute`] |
//! | Work modulo a prime | [`Matrix::with_modulus`] |
//! | Round correctly, or judge a float solver | [`Matrix::solve_rounded`], [`oracle`] |
//! | Find or prove a formula for every order | [`Family`] |
//! | Run a paper's algorithm | [`Matrix::with_method`], [`papers`], [`rings`] |
//! | Bound, watch or cancel the work | [`Matrix::with_limits`], [`Matrix::with_monitor`] |
//!
//! Indices start at 0, but messages count from 1. The work runs on the current `rayon` thread pool.
//! [`Integer`], [`Natural`] and [`Rational`] are those of malachite 0.14. They are part of the
//! stable interface, so name them through `bandex`: those of another malachite are other types.
//! The features `num-bigint`, `num-rational` and `rug` add conversions of [`Scalar`] to and from
//! those crates' numbers. With `num-complex`, a `Complex` is an entry and a computed value. With
//! `ndarray`, `nalgebra` or `faer`, that crate's arrays convert to a [`Matrix`] by `TryFrom`, and to an
//! [`oracle::Candidate`] by `From`.

mod arithmetic;
#[cfg(any(feature = "ndarray", feature = "nalgebra", feature = "faer"))]
mod arrays;
mod blocks;
mod bordered;
mod charpoly;
mod classify;
mod construct;
mod determinant;
mod eigen;
mod equality;
mod factor;
mod factorization;
pub mod families;
mod info;
mod inverse;
pub mod io;
mod latex;
mod least_squares;
mod matrix;
mod method;
mod operation;
pub mod oracle;
mod outcome;
pub mod papers;
mod rank;
pub mod rings;
mod roots;
mod smith;
mod solve;
mod substitute;

pub use bandex_core::rounding::{Rounded, Rounding};
pub use bandex_core::scalar::{Factored, IntoScalar, Term};
#[doc(hidden)]
pub use bandex_core::unless_stopped;
pub use bandex_core::{
    Error, InputError, Integer, Limit, Limits, Location, Modulus, Monitor, Natural, Quantity,
    Rational, Remedy, Result, Scalar, Setting, Singularity,
};
#[doc(hidden)]
pub use bandex_kernels::{
    guard::Guard, memory::address_cap, memory::is_capped, moduli::floats_are_standard,
};
pub use blocks::{Block, BlockBand, BlockDiagonal};
pub use construct::{Band, Diagonal};
pub use eigen::{EigenOptions, Eigenpairs, Inertia, Selection};
pub use factor::{Form, Plu};
pub use factorization::Factorization;
pub use families::Family;
pub use info::{Info, Layout};
pub use matrix::Matrix;
pub use method::Method;
pub use outcome::Outcome;
pub use roots::Algebraic;

/// Runs the Rust examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/oracle.md")]
struct Manual;
