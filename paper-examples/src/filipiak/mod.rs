//! Filipiak, Markiewicz and Sawikowska (2012).

mod applications;
mod counts;
mod formulas;
mod rounding;
mod updates;

use bandex::Result;

use crate::Row;

pub fn rows() -> Result<Vec<Row>> {
    Ok([
        formulas::rows()?,
        updates::rows(),
        counts::rows()?,
        applications::rows()?,
        rounding::rows()?,
    ]
    .concat())
}
