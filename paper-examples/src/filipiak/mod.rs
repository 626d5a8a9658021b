//! Filipiak, Markiewicz and Sawikowska (2012).

mod applications;
mod counts;
mod formulas;
mod rounding;
mod updates;

use bandex::Result;

use crate::{Row, all_orders};

pub fn rows() -> Result<Vec<Row>> {
    Ok([
        formulas::rows()?,
        updates::rows(),
        counts::rows()?,
        applications::rows()?,
        all_orders::rows(all_orders::FILIPIAK)?,
        rounding::rows()?,
    ]
    .concat())
}
