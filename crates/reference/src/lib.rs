//! The naive dense reference that the tests of bandex compare with.
//!
//! It computes on num-rational, so it shares no arithmetic with the engine.

mod dense;
mod monitors;
mod property;
mod random;
pub mod strategies;

pub use dense::{Dense, from_scalar, to_scalar};
pub use monitors::{Listener, Stop, StopAfter};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use property::check;
pub use random::{Entries, Random};
