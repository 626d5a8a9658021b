//! Bands at any order: values in logarithmic time, recurrences in the order, and proofs.

mod analyser;
mod bound;
mod claim;
mod closed_form;
mod deadline;
mod derive;
mod end_entries;
mod evaluation;
pub mod huge;
mod induction;
mod interpolation;
pub mod inverses;
mod leading_minors;
mod member;
mod modular_image;
mod periodic;
mod prove;
mod recurrence;
mod roots;
mod subject;
mod univariate;
mod values;

use bandex_core::matrix::band::{Indexing, Pattern};
use bandex_core::{Context, Error, Limit, Quantity, Result, Scalar, Scalars};
use malachite::base::num::arithmetic::traits::CheckedLcm;

pub use bound::Bound;
pub use claim::{Claim, GeneratingFunction};
pub use closed_form::{Cases, ClosedForm, InverseEntries, Notation, linear_place, write_series};
pub use derive::Derivation;
pub use evaluation::fold_constants;
pub use induction::{Induction, VaryingRecurrence, inverse_by_factors};
pub use prove::{Outcome, check, prove};
pub use roots::Root;
pub use subject::{Measure, Members, Subject};
pub use values::Values;

/// The most products that the terms of a derivation or a proof are predicted to take.
const MOST_PRODUCTS: f64 = 2e9;

/// The quantity to compute, its field and its context.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    /// Where the values lie.
    pub field: &'a Scalars,
    /// The determinant or the permanent.
    pub quantity: Quantity,
    /// The limits and the monitor.
    pub context: &'a Context,
    /// That quantity for any band at one order, by the best method there is.
    pub direct: &'a (dyn Fn(&Pattern, u64) -> Result<Scalar> + Sync),
}

/// The order of the member with this index.
///
/// # Errors
/// If it is negative or does not fit in 64 bits.
pub fn order_at(indexing: &Indexing, index: u64) -> Result<u64> {
    let name = &indexing.name;
    let multiple = u128::from(indexing.step) * u128::from(index);
    let order = multiple.checked_add_signed(indexing.offset.into());
    let order =
        order.ok_or_else(|| Error::input(format!("the order is negative at {name} = {index}")))?;
    u64::try_from(order)
        .map_err(|_| out_of_scope(format!("the order at {name} = {index} is past 2^64")))
}

/// The least index whose member has at least this order. It saturates.
fn first_index_reaching(indexing: &Indexing, order: u64) -> u64 {
    let distance = (i128::from(order) - i128::from(indexing.offset)).max(0) as u128;
    u64::try_from(distance.div_ceil(indexing.step.into())).unwrap_or(u64::MAX)
}

fn out_of_scope(reason: impl Into<String>) -> Error {
    Error::limit(Limit::Scope, reason)
}

fn common_multiple(a: u64, b: u64) -> Result<u64> {
    a.checked_lcm(b).ok_or_else(|| out_of_scope("its periods have no common multiple below 2^64"))
}
