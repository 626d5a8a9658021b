//! Machine floats, to see what rounding does to an algorithm.

use super::{Domain, Field, Ring};

/// `f64` arithmetic, rounded after each operation.
///
/// It obeys the axioms of a field only while nothing is rounded, so its results are **not exact**.
/// No operation of bandex uses it: it is there to measure the error of an algorithm.
#[derive(Clone, Copy, Debug, Default)]
pub struct Floats;

impl Ring for Floats {
    type Element = f64;

    fn integer(&self, value: i64) -> f64 {
        value as f64
    }

    fn is_zero(&self, a: &f64) -> bool {
        *a == 0.0
    }

    fn add(&self, a: &f64, b: &f64) -> f64 {
        a + b
    }

    fn sub(&self, a: &f64, b: &f64) -> f64 {
        a - b
    }

    fn mul(&self, a: &f64, b: &f64) -> f64 {
        a * b
    }
}

impl Domain for Floats {
    fn divide_exact(&self, a: &f64, b: &f64) -> f64 {
        a / b
    }
}

impl Field for Floats {}
