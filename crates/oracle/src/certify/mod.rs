//! Enclosures at one precision, in time and memory linear in the order.

mod condition;
mod ellipsoid;
mod enclosure;
mod factors;
mod spread;

pub use enclosure::Enclosure;
pub use factors::Factors;

#[cfg(test)]
mod tests;
