//! The product tree of transfer matrices over any ring, for entries with a symbol or roots.

mod quadratic;

use bandex_core::ring::{add_signed_product, sum_of_terms};
use bandex_core::{Context, Integer, Quantity, Result, Ring};
use bandex_kernels::map_if;
use bandex_kernels::products::Term;
use bandex_kernels::try_map_if;

use crate::transfer::tree::{self, Factor};
use crate::transfer::{BandView, Scheme, sectors};
use quadratic::QuadraticIntegers;

/// A leaf of the tree takes this many rows one by one, while its transfer matrices are sparse.
/// Set by `benches/src/bin/symbolic.rs`.
const ROWS_PER_LEAF: usize = 16;
/// Operands smaller than this, all together, are multiplied on one thread.
const THREADED_BYTES: u64 = 1 << 16;

/// The determinant or permanent of a band of order at least 1 and width below 64.
///
/// This beats the sweep where long products are fast: for numbers, and polynomials in one symbol.
///
/// # Errors
/// If the work is cancelled.
pub fn by_product_tree<R: Ring>(
    ring: &R,
    band: &BandView<R::Element>,
    quantity: Quantity,
    context: &Context,
) -> Result<R::Element> {
    let sums_of_products = |operands: &[&R::Element], sums: &[Vec<Term>]| {
        let bytes: u64 = operands.iter().map(|operand| ring.bytes(operand)).sum();
        let sum = |terms: &Vec<Term>| sum_of_terms(ring, operands, terms);
        map_if(bytes >= THREADED_BYTES, sums.iter().collect(), sum)
    };
    in_tree(ring, sums_of_products, band, quantity, context)
}

/// The tuned form of [`by_product_tree`] for entries `[a, b]` that stand for `a + b sqrt(radicand)`.
///
/// # Errors
/// If the work is cancelled.
pub fn by_quadratic_tree(
    radicand: Integer,
    band: &BandView<[Integer; 2]>,
    quantity: Quantity,
    context: &Context,
) -> Result<[Integer; 2]> {
    let ring = QuadraticIntegers { radicand };
    in_tree(&ring, |operands, sums| ring.sums_of_products(operands, sums), band, quantity, context)
}

fn in_tree<R: Ring>(
    ring: &R,
    sums_of_products: impl Fn(&[&R::Element], &[Vec<Term>]) -> Vec<R::Element> + Sync,
    band: &BandView<R::Element>,
    quantity: Quantity,
    context: &Context,
) -> Result<R::Element> {
    let mut value = ring.zero();
    for (scheme, wanted, negated) in sectors(band, quantity) {
        let starts = (0..band.order()).step_by(ROWS_PER_LEAF).collect();
        let leaves = try_map_if(true, starts, |first| {
            context
                .checkpoint()
                .map(|()| leaf(ring, band, &scheme, first..band.order().min(first + ROWS_PER_LEAF)))
        })?;
        for term in tree::product(&sums_of_products, leaves, &wanted, context)? {
            value = if negated { ring.sub(&value, &term) } else { ring.add(&value, &term) };
        }
    }
    Ok(value)
}

fn leaf<R: Ring>(
    ring: &R,
    band: &BandView<R::Element>,
    scheme: &Scheme,
    rows: std::ops::Range<usize>,
) -> Factor<R::Element> {
    let states = scheme.states;
    let mut entries: Vec<_> =
        (0..states * states).map(|at| ring.integer((at % (states + 1) == 0).into())).collect();
    for row in rows {
        entries = scheme.apply(band.row(row), &entries, ring.zero(), |sum, factors, negated| {
            add_signed_product(ring, sum, factors, negated);
        });
    }
    Factor { rows: states, entries, weight: 1 }
}
