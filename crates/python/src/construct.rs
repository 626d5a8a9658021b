//! Matrices from arrays, diagonals, text and files.

use std::collections::HashMap;
use std::path::PathBuf;

use bandex::io::{Input, ReadOptions};
use bandex::{Band, Diagonal, Error, Result, Scalar};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::answer::Answer;
use crate::input::{Entry, Evaluator, Values};
use crate::matrix::Matrix;
use crate::work::{Call, run};

fn assemble(
    call: &Call,
    (rows, columns): (u64, u64),
    entries: impl Iterator<Item = (usize, usize, Scalar)>,
) -> Result<Matrix> {
    let shape = (call.limits.check_order(rows)?, call.limits.check_order(columns)?);
    bandex::Matrix::from_entries_within(shape, entries, &call.limits).map(Matrix)
}

/// From every entry, row after row.
#[pyfunction]
pub fn dense(py: Python<'_>, shape: (u64, u64), values: Values, name: String) -> PyResult<Matrix> {
    run(py, move |call| {
        let columns = shape.1 as usize;
        let place = |at: usize| (at / columns, at % columns);
        let values =
            values.scalars(call, |at| format!("{name}[{}, {}]", place(at).0, place(at).1))?;
        let non_zeros = values.into_iter().enumerate().filter(|(_, value)| !value.is_zero());
        assemble(call, shape, non_zeros.map(|(at, value)| (place(at).0, place(at).1, value)))
    })
}

/// From the rectangle that holds a band, row after row. `layout` is the text of a `BandStorage`.
#[pyfunction]
pub fn band_storage(
    py: Python<'_>,
    layout: String,
    shape: (u64, u64),
    values: Values,
) -> PyResult<Matrix> {
    run(py, move |call| {
        let shape = (call.limits.check_order(shape.0)?, call.limits.check_order(shape.1)?);
        let entries = values.each(call)?.enumerate().map(|(at, value)| {
            let (i, j) = (at / shape.1, at % shape.1);
            let placed = |error| match error {
                Error::Input(input) => Error::input(format!("ab[{i}, {j}]: {input}")),
                other => other,
            };
            (i, j, value.map_err(placed))
        });
        bandex::Matrix::from_band_entries(layout.parse()?, shape, entries).map(Matrix)
    })
}

/// From values and their places, whose rows and columns are little-endian `u32`.
#[pyfunction]
pub fn coordinates(
    py: Python<'_>,
    shape: (u64, u64),
    places: [PyBackedBytes; 2],
    values: Values,
    name: String,
) -> PyResult<Matrix> {
    run(py, move |call| {
        let index =
            |axis: usize, at: usize| u32::from_le_bytes(places[axis].as_chunks().0[at]) as usize;
        let values =
            values.scalars(call, |at| format!("{name}[{}, {}]", index(0, at), index(1, at)))?;
        let entries = values.into_iter().enumerate();
        assemble(call, shape, entries.map(|(at, value)| (index(0, at), index(1, at), value)))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct BandOptions {
    pub lower: Option<usize>,
    pub n: Option<u64>,
    pub k: u64,
    pub cyclic: bool,
    pub flip: bool,
    at: Vec<(Option<u64>, Option<u64>, Entry)>,
    pub is_family: bool,
}

/// A matrix, or the text of a family. Each diagonal is a form, a name for errors, and values.
#[pyfunction]
pub fn band(
    py: Python<'_>,
    diagonals: Vec<(String, String, Values)>,
    options: BandOptions,
) -> PyResult<Answer> {
    run(py, move |call| {
        let diagonals =
            diagonals.into_iter().map(|(form, name, values)| diagonal(call, &form, &name, values));
        let mut band = Band::new(diagonals.collect::<Result<Vec<_>>>()?)
            .spacing(options.k)
            .cyclic(options.cyclic)
            .flip(options.flip);
        band = options.lower.into_iter().fold(band, Band::lower);
        band = options.n.into_iter().fold(band, Band::order);
        for (row, column, value) in options.at {
            band = match value {
                Entry::Text(text) => band.replace_by_text((row, column), &text, &call.reader())?,
                value => match (row, column, Evaluator::new(call).scalar(value)?) {
                    (Some(row), Some(column), value) => band.replace(row, column, value),
                    (Some(row), None, value) => band.replace_row(row, value),
                    (None, Some(column), value) => band.replace_column(column, value),
                    (None, None, _) => return Err(Error::input("at needs a row or a column")),
                },
            };
        }
        Ok(if options.is_family { band.to_text()?.into() } else { band.build()?.into() })
    })
}

fn diagonal(call: &Call, form: &str, name: &str, values: Values) -> Result<Diagonal> {
    if let ("constant", Values::Entries(entries)) = (form, &values)
        && let [Entry::Text(text)] = &entries[..]
    {
        return call.reader().diagonal(text);
    }
    let place = |at| if form == "constant" { name.to_owned() } else { format!("{name}[{at}]") };
    let mut values = values.scalars(call, place)?;
    Ok(match form {
        "list" => Diagonal::list(values),
        "cycle" => Diagonal::cycle(values),
        _ => Diagonal::constant(values.pop().unwrap_or_default()),
    })
}

/// Text, or a file.
#[derive(FromPyObject)]
pub enum Source {
    Text(String),
    Path(PathBuf),
}

/// A matrix, or with `order` the right-hand sides for a matrix of that many rows.
#[pyfunction]
pub fn read(
    py: Python<'_>,
    source: Source,
    options: HashMap<String, String>,
    order: Option<u64>,
) -> PyResult<Matrix> {
    run(py, move |call| {
        let reader = options
            .iter()
            .try_fold(call.reader(), |reader, (name, value)| with_option(reader, name, value))?;
        let input = match &source {
            Source::Text(text) => Input::Text(text),
            Source::Path(path) => Input::Path(path),
        };
        order
            .map_or_else(|| reader.matrix(input), |order| reader.right_side(input, order))
            .map(Matrix)
    })
}

fn with_option(reader: ReadOptions, name: &str, value: &str) -> Result<ReadOptions> {
    Ok(match name {
        "reading" => reader.with_reading(value.parse()?),
        "header" => reader.with_header(value == "True"),
        "index_column" => reader.with_index_column(value == "True"),
        "blank_zero" => reader.with_blank_zero(value == "True"),
        "decimal" => reader.with_decimal_mark(value.parse()?),
        "long_double" => reader.with_long_double(value.parse()?),
        "triplets" if value == "False" => reader,
        "triplets" if matches!(value, "True" | "1" | "0") => {
            reader.with_triplets((value != "0").into())
        }
        "triplets" => {
            return Err(Error::input("triplets must be 1 or 0, the number of the first row"));
        }
        "variable" => reader.with_variable(value),
        "band_storage" => reader.with_band_storage(value.parse()?),
        _ => return Err(Error::input(format!("there is no option {name}"))),
    })
}
