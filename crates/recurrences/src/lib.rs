//! The division-free algorithms of bandex: product trees, Toeplitz powers and recurrences in n.

mod arithmetic;
mod bareiss;
pub mod families;
pub mod papers;
mod quadratic_roots;
pub mod symbolic;
pub mod transfer;
mod whole_roots;
