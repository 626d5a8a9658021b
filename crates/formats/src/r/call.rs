//! Matrices as R code: what `dput` writes, and `matrix`, `rbind` and `cbind` of plain vectors.

use bandex_core::{Error, Result, Scalar};

use super::RClass;
use super::arguments::Call;
use crate::Settings;
use crate::fault::{Advice, entries, fault, quoted, span_of};
use crate::form::{after_assignment, output_lines};
use crate::grammar::Wanted;
use crate::grid::{Cell, Grid};
use crate::listing::{Listing, Symmetry, by_columns, expand_pointers};
use crate::table::Cells;

/// Entries, each with the text that gave it.
type Vector<'a> = Vec<(Cell, &'a str)>;

struct Reader<'a> {
    text: &'a str,
    settings: &'a Settings,
    cells: Cells<'a>,
    /// The entries that ranges such as `1:9` have given so far.
    generated: u64,
}

pub(crate) fn read(text: &str, settings: &Settings, wanted: Wanted) -> Result<Grid> {
    let start = output_lines(text).next().map_or(0, |line| span_of(text, line).start);
    let code = after_assignment(text[start..].trim_end().trim_end_matches(';'));
    let mut reader =
        Reader { text, settings, cells: Cells::of_numbers(text, settings), generated: 0 };
    let call = reader.call(code)?;
    let listing = match call.function {
        "structure" => reader.structure(&call)?,
        "new" => reader.object(&call)?,
        "matrix" => reader.matrix(&call)?,
        "rbind" | "cbind" => reader.bind(&call, call.function == "rbind")?,
        _ => {
            let values = reader.vector(code)?;
            reader.dense((values.len() as u64, 1), values, false, code)?
        }
    };
    listing.finish(wanted)
}

impl<'a> Reader<'a> {
    fn fault(&self, part: &str, message: impl Into<String>) -> Error {
        fault(self.text, span_of(self.text, part), message)
    }

    fn call(&self, code: &'a str) -> Result<Call<'a>> {
        Call::parse(code).ok_or_else(|| {
            self.fault(code, "expected one call of R, with its brackets closed")
                .help("paste what dput(A) prints")
        })
    }

    fn required(&self, call: &Call<'a>, found: Option<&'a str>, what: &str) -> Result<&'a str> {
        found.ok_or_else(|| self.fault(call.function, format!("this call lacks {what}")))
    }

    /// `c(1, 2L)`, `1:4`, `numeric(0)` or one value.
    fn vector(&mut self, code: &'a str) -> Result<Vector<'a>> {
        let items = match Call::parse(code) {
            Some(call) if call.function == "c" => call.arguments,
            Some(call) if call.arguments == [("", "0")] && is_type(call.function) => Vec::new(),
            _ => vec![("", code)],
        };
        let mut values = Vec::with_capacity(items.len());
        for (_, item) in items {
            let end = |text: &str| text.trim().trim_end_matches('L').parse::<i32>().ok();
            if let Some((first, last)) = item.split_once(':').and_then(|(a, b)| end(a).zip(end(b)))
            {
                self.generated += u64::from(first.abs_diff(last));
                let limits = &self.settings.context.limits;
                limits.check_result_bytes("the ranges", 64.0 * self.generated as f64)?;
                let (first, step) = (i64::from(first), if last < first { -1 } else { 1 });
                let value = |k: i64| (Cell::Value((first + k * step).into()), item);
                values.extend((0..=(i64::from(last) - first).abs()).map(value));
            } else if item.starts_with("NA_") {
                values.push((Cell::Missing, item));
            } else {
                values.push((self.cells.datum(item.strip_suffix('L').unwrap_or(item))?, item));
            }
        }
        self.settings.context.checkpoint().map(|()| values)
    }

    fn sizes(&mut self, code: &'a str) -> Result<Vec<u64>> {
        let values = self.vector(code)?;
        let size = |(cell, item): &(Cell, &str)| {
            let size = cell.to_i64().and_then(|size| size.try_into().ok());
            size.ok_or_else(|| self.fault(item, format!("{} is no size or index", quoted(item))))
        };
        values.iter().map(size).collect()
    }

    fn shape(&mut self, code: &'a str) -> Result<(u64, u64)> {
        match self.sizes(code)?[..] {
            [length] => Ok((length, 1)),
            [rows, columns] => Ok((rows, columns)),
            _ => Err(self.fault(code, "the array has more than 2 dimensions")),
        }
    }

    fn dense(
        &self,
        (rows, columns): (u64, u64),
        values: Vector,
        by_row: bool,
        code: &str,
    ) -> Result<Listing<'a>> {
        let mut listing = Listing::new(Some((rows, columns)), 0, &self.settings.context)?;
        if values.len() as u64 != rows * columns {
            let found = entries(values.len() as u64);
            return Err(
                self.fault(code, format!("a {rows} x {columns} matrix cannot have {found}"))
            );
        }
        let places = by_columns(if by_row { (columns, rows) } else { (rows, columns) });
        for ((a, b), (cell, item)) in places.zip(values) {
            let place = if by_row { (b, a) } else { (a, b) };
            listing.add_at(place, cell, self.text, span_of(self.text, item))?;
        }
        Ok(listing)
    }

    /// An array with its attributes, or a data frame.
    fn structure(&mut self, call: &Call<'a>) -> Result<Listing<'a>> {
        let data = self.required(call, call.positional().next(), "its data")?;
        let class = call.named(&["class"]).unwrap_or_default();
        if let Some(columns) = Call::parse(data).filter(|list| list.function == "list") {
            if !class.contains("data.frame") || class.contains("sparseSummary") {
                return Err(self.fault(columns.function, "this list is not a matrix"));
            }
            return self.bind(&columns, false);
        } else if ["factor", "Date", "POSIX", "dist"].iter().any(|name| class.contains(name)) {
            return Err(self.fault(class, "the numbers of this class are not entries of a matrix"));
        }
        let values = self.vector(data)?;
        let shape = match call.named(&["dim", ".Dim"]) {
            Some(code) => self.shape(code)?,
            None => (values.len() as u64, 1),
        };
        self.dense(shape, values, false, data)
    }

    fn matrix(&mut self, call: &Call<'a>) -> Result<Listing<'a>> {
        const NAMES: [&str; 6] = ["data", "nrow", "ncol", "byrow", "dimnames", ""];
        if let Some((name, _)) = call.arguments.iter().find(|(name, _)| !NAMES.contains(name)) {
            return Err(self.fault(name, "expected data, nrow, ncol, byrow or dimnames in full"));
        }
        let mut positional = call.positional();
        let [data, rows, columns, by_row] =
            [0, 1, 2, 3].map(|k| call.named(&NAMES[k..=k]).or_else(|| positional.next()));
        let data = self.required(call, data, "its data")?;
        let values = self.vector(data)?;
        let mut size = |code: Option<&'a str>| code.map(|code| Ok(self.shape(code)?.0)).transpose();
        let other = |size: u64| values.len() as u64 / size.max(1);
        let sizes: Result<_> = size(rows).and_then(|rows| Ok((rows, size(columns)?)));
        let shape = match sizes? {
            (Some(rows), columns) => (rows, columns.unwrap_or(other(rows))),
            (None, columns) => (other(columns.unwrap_or(1)), columns.unwrap_or(1)),
        };
        let by_row = match by_row {
            Some("T" | "TRUE") => true,
            Some("F" | "FALSE") | None => false,
            Some(code) => return Err(self.fault(code, "expected TRUE or FALSE")),
        };
        self.dense(shape, values, by_row, data)
    }

    /// The arguments as rows, or as columns.
    fn bind(&mut self, call: &Call<'a>, by_row: bool) -> Result<Listing<'a>> {
        let (mut values, mut length) = (Vec::new(), None);
        for &(_, code) in &call.arguments {
            let vector = self.vector(code)?;
            let first = *length.get_or_insert(vector.len());
            if first != vector.len() {
                let found = entries(vector.len() as u64);
                return Err(
                    self.fault(code, format!("this vector has {found}, but the first has {first}"))
                );
            }
            values.extend(vector);
        }
        let (count, length) = (call.arguments.len() as u64, length.unwrap_or(0) as u64);
        let shape = if by_row { (count, length) } else { (length, count) };
        self.dense(shape, values, by_row, call.function)
    }

    /// An object of the Matrix package. `dput` leaves out the slots that have their default.
    fn object(&mut self, call: &Call<'a>) -> Result<Listing<'a>> {
        let name = self.required(call, call.positional().next(), "a class")?.trim_matches('"');
        let shape = self.shape(call.named(&["Dim"]).ok_or_else(|| self.unread_class(name))?)?;
        let values = call.named(&["x"]).map(|code| self.vector(code)).transpose()?;
        let mut slot = |name| call.named(&[name]).map_or(Ok(Vec::new()), |code| self.sizes(code));
        let (i, j, p) = (slot("i")?, slot("j")?, slot("p")?);
        let is_unit = call.named(&["diag"]) == Some("\"U\"");
        let mut listing = Listing::new(Some(shape), 0, &self.settings.context)?;
        let stored = values.as_ref().map_or(0, Vec::len);
        let places: Vec<(u64, u64)> = match name.get(1..) {
            Some("gCMatrix" | "sCMatrix" | "tCMatrix" | "pCMatrix") => {
                i.iter().copied().zip(expand_pointers(&p, 0, shape.1, i.len())?).collect()
            }
            Some("gRMatrix" | "sRMatrix" | "tRMatrix") => {
                expand_pointers(&p, 0, shape.0, j.len())?.zip(j.iter().copied()).collect()
            }
            Some("gTMatrix" | "sTMatrix" | "tTMatrix")
                if i.len() == j.len() && name.starts_with('d') =>
            {
                i.into_iter().zip(j).collect()
            }
            Some("diMatrix") => (0..stored as u64).map(|k| (k, k)).collect(),
            Some("geMatrix" | "syMatrix" | "poMatrix" | "trMatrix") => {
                by_columns(shape).take(stored + 1).collect()
            }
            _ => return Err(self.unread_class(name)),
        };
        let ones = || vec![(Cell::Value(Scalar::ONE), name); places.len()];
        let values =
            values.unwrap_or_else(|| if name.starts_with('n') { ones() } else { Vec::new() });
        if values.len() != places.len() {
            return Err(
                self.fault(name, "the slot x has another length than the other slots call for")
            );
        }
        // A dense symmetric or triangular matrix stores a whole square, but uses one triangle.
        let class = RClass(name);
        let is_half = class.is_triangular() || class.symmetry() != Symmetry::General;
        let is_lower = call.named(&["uplo"]) == Some("\"L\"");
        for ((row, column), (cell, item)) in places.into_iter().zip(values) {
            let is_unused =
                if row == column { is_unit } else { is_half && is_lower == (row < column) };
            if !is_unused {
                listing.add_at((row, column), cell, self.text, span_of(self.text, item))?;
            }
        }
        for k in 0..if is_unit { shape.0 } else { 0 } {
            listing.add(k, k, Cell::Value(Scalar::ONE))?;
        }
        listing.mirror(class.symmetry()).map(|()| listing)
    }

    fn unread_class(&self, name: &str) -> Error {
        self.fault(name, format!("this {} is not read", quoted(name)))
            .help("paste dput(as.matrix(A)) instead")
    }
}

fn is_type(function: &str) -> bool {
    ["numeric", "integer", "logical", "complex"].contains(&function)
}
