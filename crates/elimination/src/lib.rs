//! The elimination algorithms of bandex: band LU, modular kernels and block methods.

pub mod papers;
pub mod symbolic;
