//! The algorithms of bandex that rest on recurrences and powers, as against factoring a stored
//! matrix: product trees, Toeplitz powers and recurrences in n.

mod arithmetic;
mod bareiss;
pub mod families;
pub mod papers;
mod quadratic_roots;
pub mod symbolic;
pub mod transfer;
mod whole_roots;
