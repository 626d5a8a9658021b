//! Machine arithmetic, with no matrix in it: prime fields, vector moduli and big products.
//!
//! This crate is an internal part of `bandex`, which re-exports what users need.

pub mod double_double;
pub mod guard;
pub mod lanes;
pub mod memory;
pub mod moduli;
pub mod pages;
pub mod primes;
pub mod products;
mod threads;
mod vectors;
mod word;

/// A value that is set once, without a lock. A child process that is forked while another thread
/// holds a lock would wait for it for ever, so whatever outlives one call is kept in this.
pub use once_cell::race::OnceBox;
pub use threads::{join_if, map_if, try_each_mut, try_map_all, try_map_if};
pub use vectors::widest_vectors;
pub use word::WordField;
