//! Every worked example and checkable claim of the five papers, computed again.
//!
//! No verdict is written by hand: each follows from a comparison made when the table is built.
//! Exact values come from the naive dense reference, or with symbols from the method `auto`.

mod all_orders;
mod cinkir;
mod el_mikkawy_atlan;
mod filipiak;
mod row;
mod sogabe_yilmaz;
mod support;
mod wang;

use bandex::Result;
pub use row::{Row, Verdict};

/// A paper, by its authors, and the function that checks it.
pub type Paper = (&'static str, fn() -> Result<Vec<Row>>);

/// The five papers.
pub const PAPERS: [Paper; 5] = [
    ("El-Mikkawy and Atlan", el_mikkawy_atlan::rows),
    ("Sogabe and Yılmaz", sogabe_yilmaz::rows),
    ("Cinkir", cinkir::rows),
    ("Filipiak et al.", filipiak::rows),
    ("Wang", wang::rows),
];

/// The rows of all five papers, as a Markdown table.
///
/// # Errors
/// If an algorithm fails on an example.
pub fn table() -> Result<String> {
    let mut table =
        "| Paper | Place | Printed | Computed | Verdict |\n|---|---|---|---|---|\n".to_owned();
    for (paper, rows) in PAPERS {
        for Row { place, printed, computed, verdict } in rows()? {
            let [printed, computed] = [printed, computed].map(|text| text.replace('*', "\\*"));
            table += &format!("| {paper} | {place} | {printed} | {computed} | {verdict} |\n");
        }
    }
    Ok(table)
}
