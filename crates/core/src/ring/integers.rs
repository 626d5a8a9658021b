//! The integers.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{AddMulAssign, DivExact, SubMulAssign};
use malachite::base::num::logic::traits::SignificantBits;

use super::{Domain, Ring};

/// The ring of integers of any size.
#[derive(Clone, Copy, Debug, Default)]
pub struct Integers;

impl Ring for Integers {
    type Element = Integer;

    fn integer(&self, value: i64) -> Integer {
        value.into()
    }

    fn is_zero(&self, a: &Integer) -> bool {
        *a == 0u32
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        a + b
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        a - b
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        a * b
    }

    fn neg(&self, a: &Integer) -> Integer {
        -a
    }

    fn equal(&self, a: &Integer, b: &Integer) -> bool {
        a == b
    }

    fn add_product(&self, sum: &mut Integer, a: &Integer, b: &Integer) {
        sum.add_mul_assign(a, b);
    }

    fn sub_product(&self, sum: &mut Integer, a: &Integer, b: &Integer) {
        sum.sub_mul_assign(a, b);
    }

    fn bytes(&self, a: &Integer) -> u64 {
        size_of::<Integer>() as u64 + a.significant_bits() / 8
    }
}

impl Domain for Integers {
    fn divide_exact(&self, a: &Integer, b: &Integer) -> Integer {
        a.div_exact(b)
    }
}
