//! A borrowed ring is the same ring, so that other rings can be built on it without a clone.

use super::{Domain, Field, Ring};

macro_rules! forward {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[inline]
        fn $name(&self, $($argument: $type),*) -> $result {
            R::$name(self, $($argument),*)
        }
    )*};
}

impl<R: Ring> Ring for &R {
    type Element = R::Element;

    forward! {
        fn integer(value: i64) -> R::Element;
        fn is_zero(a: &R::Element) -> bool;
        fn add(a: &R::Element, b: &R::Element) -> R::Element;
        fn sub(a: &R::Element, b: &R::Element) -> R::Element;
        fn mul(a: &R::Element, b: &R::Element) -> R::Element;
        fn zero() -> R::Element;
        fn one() -> R::Element;
        fn neg(a: &R::Element) -> R::Element;
        fn equal(a: &R::Element, b: &R::Element) -> bool;
        fn add_product(sum: &mut R::Element, a: &R::Element, b: &R::Element) -> ();
        fn sub_product(sum: &mut R::Element, a: &R::Element, b: &R::Element) -> ();
        fn pow(base: &R::Element, exponent: u64) -> R::Element;
        fn product(factors: &[R::Element]) -> R::Element;
        fn bytes(a: &R::Element) -> u64;
    }
}

impl<R: Domain> Domain for &R {
    forward! {
        fn divide_exact(a: &R::Element, b: &R::Element) -> R::Element;
    }
}

impl<R: Field> Field for &R {
    forward! {
        fn divide(a: &R::Element, b: &R::Element) -> Option<R::Element>;
        fn inverse(a: &R::Element) -> Option<R::Element>;
    }
}
