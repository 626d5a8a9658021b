//! The row and the column of one entry of every member, counted from 1.

use bandex_core::formula::Formula;
use bandex_core::matrix::band::Indexing;
use bandex_core::{Context, Error, Result, Scalar};

use crate::claim::linear_form;
use crate::{order_at, out_of_scope};

/// The members among which the first that has an entry is looked for.
const FARTHEST_FIRST_MEMBER: u64 = 1 << 12;

/// The row and the column as polynomials in the index.
///
/// # Errors
/// Unless both are linear, and stay inside the matrix once they are inside.
pub fn linear_place(
    [row, column]: &[Formula; 2],
    Indexing { name, step, .. }: &Indexing,
    context: &Context,
) -> Result<[Scalar; 2]> {
    let linear = |line| match linear_form(line, name, context) {
        Some([offset, slope]) if u64::try_from(slope).is_ok_and(|slope| slope <= *step) => {
            Ok(Scalar::symbol(name)? * Scalar::from(slope) + Scalar::from(offset))
        }
        _ => Err(out_of_scope(format!(
            "a row or column is not linear in {name}, or leaves the matrix"
        ))),
    };
    Ok([linear(row)?, linear(column)?])
}

/// The first index whose member has this order and this entry.
pub(super) fn first_member(
    indexing: &Indexing,
    least_order: u64,
    place: Option<&[Scalar; 2]>,
) -> Result<u64> {
    let fits = |&index: &u64| {
        let order = order_at(indexing, index).unwrap_or(0);
        let is_inside = |line: &Scalar| {
            let at = line.substitute(&[(indexing.name.as_str(), index.into())]).ok();
            at.and_then(|at| at.to_i64()).is_some_and(|at| at >= 1 && at as u64 <= order)
        };
        order >= least_order && place.into_iter().flatten().all(is_inside)
    };
    (1..=FARTHEST_FIRST_MEMBER).find(fits).ok_or_else(|| {
        Error::input(format!("none of the first {FARTHEST_FIRST_MEMBER} members has the entry"))
    })
}
