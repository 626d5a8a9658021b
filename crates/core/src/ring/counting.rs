//! A ring that counts the operations done in it.

use std::sync::atomic::{AtomicU64, Ordering};

use super::{Domain, Field, Ring};

/// How many operations a [`Counting`] ring has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operations {
    /// Additions and subtractions.
    pub additions: u64,
    /// Multiplications.
    pub multiplications: u64,
    /// Divisions, reciprocals included.
    pub divisions: u64,
}

impl Operations {
    /// All operations together.
    pub fn total(self) -> u64 {
        self.additions + self.multiplications + self.divisions
    }
}

/// The ring `R`, with a count of its operations. Comparisons and changes of sign are free.
#[derive(Debug, Default)]
pub struct Counting<R> {
    base: R,
    additions: AtomicU64,
    multiplications: AtomicU64,
    divisions: AtomicU64,
}

impl<R: Ring> Counting<R> {
    /// Counts from zero.
    pub fn new(base: R) -> Self {
        let [additions, multiplications, divisions] = [0; 3].map(AtomicU64::new);
        Self { base, additions, multiplications, divisions }
    }

    /// The operations so far.
    pub fn operations(&self) -> Operations {
        Operations {
            additions: self.additions.load(Ordering::Relaxed),
            multiplications: self.multiplications.load(Ordering::Relaxed),
            divisions: self.divisions.load(Ordering::Relaxed),
        }
    }

    fn counted(&self, counter: &AtomicU64) -> &R {
        counter.fetch_add(1, Ordering::Relaxed);
        &self.base
    }
}

impl<R: Ring> Ring for Counting<R> {
    type Element = R::Element;

    fn integer(&self, value: i64) -> R::Element {
        self.base.integer(value)
    }

    fn is_zero(&self, a: &R::Element) -> bool {
        self.base.is_zero(a)
    }

    fn add(&self, a: &R::Element, b: &R::Element) -> R::Element {
        self.counted(&self.additions).add(a, b)
    }

    fn sub(&self, a: &R::Element, b: &R::Element) -> R::Element {
        self.counted(&self.additions).sub(a, b)
    }

    fn mul(&self, a: &R::Element, b: &R::Element) -> R::Element {
        self.counted(&self.multiplications).mul(a, b)
    }

    fn neg(&self, a: &R::Element) -> R::Element {
        self.base.neg(a)
    }

    fn equal(&self, a: &R::Element, b: &R::Element) -> bool {
        self.base.equal(a, b)
    }

    fn bytes(&self, a: &R::Element) -> u64 {
        self.base.bytes(a)
    }
}

impl<R: Domain> Domain for Counting<R> {
    fn divide_exact(&self, a: &R::Element, b: &R::Element) -> R::Element {
        self.counted(&self.divisions).divide_exact(a, b)
    }
}

impl<R: Field> Field for Counting<R> {}
