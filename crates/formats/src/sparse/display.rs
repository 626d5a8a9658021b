//! Sparse matrices as Octave, MATLAB, Julia and SciPy show them: a place in brackets, and its value.

use bandex_core::{Error, Result};

use super::{check_count, numbers_in};
use crate::Settings;
use crate::fault::{Advice, fault, incomplete, span_of};
use crate::form::{is_place, output_lines};
use crate::grammar::Wanted;
use crate::grid::Grid;
use crate::listing::Listing;
use crate::table::Cells;

/// What the lines above the entries state.
struct Header<'a> {
    line: &'a str,
    shape: (u64, u64),
    count: u64,
    origin: u64,
}

pub(crate) fn read(text: &str, settings: &Settings, wanted: Wanted) -> Result<Grid> {
    let mut lines = output_lines(text).peekable();
    let header = match lines.next_if(|line| !line.starts_with('(')) {
        Some(line) if line.starts_with('<') => {
            let second = lines.next().unwrap_or(line);
            lines.next_if(|line| line.starts_with("Coords"));
            Some(scipy_header(second).ok_or(second))
        }
        Some(line) if line.contains(" stored entr") => Some(julia_header(line).ok_or(line)),
        line => line.map(|line| matlab_header(line).ok_or(line)),
    };
    let header = header.transpose().map_err(|line| {
        fault(text, span_of(text, line), "this line does not give the size of the sparse matrix")
            .help("paste what print(A) or disp(A) shows, or save the matrix as Matrix Market")
    })?;
    let origin = match &header {
        Some(header) => header.origin,
        // Older SciPy has no header. Only it writes `(0, 1)` with a space and then a tab.
        None => u64::from(!lines.peek().is_some_and(|l| l.contains(", ") && l.contains(")\t"))),
    };
    let shape = header.as_ref().map(|header| header.shape);
    let mut listing = Listing::new(shape, origin, &settings.context)?;
    let mut cells = Cells::of_numbers(text, settings);
    for line in lines {
        let (place, value) =
            entry(line, origin).ok_or_else(|| match line.starts_with([':', '⋮']) {
                true => incomplete(text, span_of(text, line)),
                false => {
                    fault(text, span_of(text, line), "expected a place such as (1, 2) and a value")
                }
            })?;
        listing.add_at(place, cells.datum(value)?, text, span_of(text, value))?;
    }
    if let Some(Header { line, count, .. }) = header {
        // SciPy counts the zeros that a matrix of diagonals stores, but does not show them.
        let hides_zeros =
            line.contains("diagonals)") && (1..=count).contains(&(listing.count as u64));
        if !hides_zeros {
            let advised = |error: Error| match listing.count {
                0 => error.help("paste what print(A) shows, which lists the entries"),
                _ => error,
            };
            check_count(text, line, count, listing.count).map_err(advised)?;
        }
    }
    listing.finish(wanted)
}

/// Lines like `(1,2)  5` that were not taken for a display are also a table with Fortran's complex
/// numbers. Alone, they are two and make a square. Under other text, nothing tells which they are.
pub(crate) fn check_is_table(text: &str, settings: &Settings) -> Result<()> {
    const LINES_OF_TITLE: usize = 8;
    let lines = || output_lines(text).take(2 * LINES_OF_TITLE);
    let titles = lines().take_while(|line| !line.starts_with('(')).count();
    let places = || lines().skip(titles);
    let is_open = settings.header.is_none() && places().all(is_place);
    match places().next().filter(|_| is_open) {
        Some(first) if titles > 0 => {
            let message = "this may be a place in a sparse matrix, or a complex number";
            let help = "take out the text above a sparse matrix, or write complex numbers as 1+2i";
            return Err(fault(text, span_of(text, first), message).help(help));
        }
        Some(_) => settings.context.notice(|| {
            "pairs in brackets are read as complex numbers; if they are places, put `A =` above them".into()
        }),
        None => {}
    }
    Ok(())
}

/// `with 10 stored elements and shape (4, 4)>`
fn scipy_header(line: &str) -> Option<Header<'_>> {
    let (count, sizes) = line.split_once("shape")?;
    let shape = shape(sizes)?;
    Some(Header { line, shape, count: *numbers_in(count).first()?, origin: 0 })
}

/// `4-element SparseVector{Float64, Int64} with 2 stored entries:`, or the like with `4×4`.
fn julia_header(line: &str) -> Option<Header<'_>> {
    let (size, count) = (line.split_once(' ')?.0, line.rsplit_once(" with ")?.1);
    Some(Header { line, shape: shape(size)?, count: *numbers_in(count).first()?, origin: 1 })
}

fn shape(sizes: &str) -> Option<(u64, u64)> {
    match numbers_in(sizes)[..] {
        [length] => Some((length, 1)),
        [rows, columns] => Some((rows, columns)),
        _ => None,
    }
}

/// Octave's and MATLAB's both give the rows, the columns and the count, in that order.
fn matlab_header(line: &str) -> Option<Header<'_>> {
    let [rows, columns, count, ..] = numbers_in(line)[..] else { return None };
    Some(Header { line, shape: (rows, columns), count, origin: 1 })
}

fn entry(line: &str, origin: u64) -> Option<((u64, u64), &str)> {
    let (place, value) = line.strip_prefix(['(', '['])?.split_once([')', ']'])?;
    let (row, column) = place.split_once(',').unwrap_or((place, ""));
    let column = if column.is_empty() { origin } else { column.trim().parse().ok()? };
    let value = value.trim_start();
    let value = value.strip_prefix("->").or(value.strip_prefix('=')).map_or(value, str::trim_start);
    (!value.is_empty()).then_some(((row.trim().parse().ok()?, column), value))
}
