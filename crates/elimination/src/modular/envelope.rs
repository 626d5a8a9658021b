//! The part of a square matrix that elimination fills, and the time it takes in lanes.

use bandex_core::Sparse;

// Nanoseconds for one vector on one thread, set by `benches/src/bin/elimination.rs`.
/// One product, in a long loop.
pub const PRODUCT: f64 = 1.3;
/// One inverse.
pub const INVERSE: f64 = 260.0;
/// One row subtracted from another, beside its products.
const ROW_OPERATION: f64 = 8.0;
/// One row, beside the operations on it.
const ROW: f64 = 30.0;
/// One entry of one limb, brought into the lanes.
const ENTRY: f64 = 2.0;
/// Each further limb of an entry.
const LIMB: f64 = 3.0 * PRODUCT;

// The products, as multiples of those of an elimination that inverts its pivots.
/// In a symmetric matrix, where one triangle serves for both.
const SYMMETRIC_SHARE: f64 = 0.5;
/// Without inverses, where each row is also scaled by the pivot.
const SCALING_SHARE: f64 = 2.0;

/// What the pattern of non-zeros says about an elimination without exchanges.
#[derive(Debug)]
pub struct Envelope {
    /// For each row, the first column that it or a row below it uses.
    pub reach: Vec<u32>,
    /// Whether the matrix is symmetric, which halves the work.
    pub symmetric: bool,
    /// The number of entries of `L`, and of `U`.
    pub sizes: (f64, f64),
    /// The number of products.
    pub products: f64,
    /// The most entries in a row of `U`.
    pub widest: usize,
    entries: f64,
}

impl Envelope {
    /// The diagonal counts as non-zero.
    pub fn of<T: PartialEq>(matrix: &Sparse<T>) -> Self {
        let order = matrix.rows();
        let (mut reach, mut upper_sums) = (Vec::with_capacity(order), vec![0.0]);
        let (mut end, mut widest, mut lower, mut products) = (0, 0, 0.0, 0.0);
        for i in 0..order {
            let columns = matrix.row_slices(i).0;
            let first = columns.first().map_or(i, |&first| i.min(first as usize));
            end = columns.last().map_or(end, |&last| end.max(last as usize)).max(i);
            reach.push(first as u32);
            widest = widest.max(end - i + 1);
            lower += (i - first) as f64;
            products += upper_sums[i] - upper_sums[first];
            upper_sums.push(upper_sums[i] + (end - i) as f64);
        }
        for i in (1..order).rev() {
            reach[i - 1] = reach[i - 1].min(reach[i]);
        }
        let (sizes, entries) = ((lower, upper_sums[order]), matrix.values().len() as f64);
        let mut envelope = Self { reach, symmetric: false, sizes, products, widest, entries };
        let saved = (SCALING_SHARE - SYMMETRIC_SHARE) * envelope.products;
        envelope.symmetric = saved * PRODUCT > envelope.order() * INVERSE
            && matrix.entries().all(|(i, j, value)| matrix.get(j, i) == Some(value));
        envelope
    }

    /// Whether inverting each pivot costs less than scaling each row that it acts on.
    pub fn inverts_pivots(&self) -> bool {
        self.symmetric || self.products * PRODUCT > self.order() * INVERSE
    }

    /// The nanoseconds of one elimination, where an entry has `limbs` limbs on average.
    pub fn nanoseconds(&self, limbs: f64) -> f64 {
        let arithmetic = match (self.symmetric, self.inverts_pivots()) {
            (true, _) => SYMMETRIC_SHARE * self.products * PRODUCT + self.order() * INVERSE,
            (false, true) => self.products * PRODUCT + self.order() * INVERSE,
            (false, false) => SCALING_SHARE * self.products * PRODUCT,
        };
        let loading = self.entries * (ENTRY + LIMB * (limbs - 1.0).max(0.0));
        arithmetic + loading + self.sizes.0 * ROW_OPERATION + self.order() * ROW + INVERSE
    }

    /// The nanoseconds on two threads of a determinant that is bounded by `2^bits`.
    pub fn determinant_nanoseconds(&self, bits: f64) -> f64 {
        super::total_nanoseconds(self.nanoseconds(bits / 64.0 / self.order().max(1.0)), 1.0, bits)
    }

    /// The nanoseconds of one solve with the factors.
    pub fn solve_nanoseconds(&self) -> f64 {
        (self.sizes.0 + self.sizes.1) * 2.0 * PRODUCT + self.order() * ROW / 2.0
    }

    fn order(&self) -> f64 {
        self.reach.len() as f64
    }
}
