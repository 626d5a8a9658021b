//! Eigenvalues of any square matrix, as certified roots of its exact characteristic polynomial.
//!
//! docs/root-bounds.md has the argument. `evaluate`, `discs` and `decide` hold all that it rests
//! on; `estimate` and `aberth` only propose points.

mod aberth;
mod algebraic;
mod approximate;
mod blocks;
mod decide;
mod discs;
mod estimate;
mod evaluate;
mod exact;
mod numbering;
pub(crate) mod polynomials;
mod root;
mod spectrum;

pub use algebraic::Algebraic;
pub use blocks::{Block, block_polynomials};
pub use exact::exact_roots;
pub use spectrum::Spectrum;
