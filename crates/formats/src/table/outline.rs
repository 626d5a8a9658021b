//! Recognises the tables that are more than rows: triplets, and rows under a line with their size.

use std::collections::BTreeSet;

use bandex_core::{Remedy, Result};

use super::split::{self, Delimiter};
use super::{SAMPLE_LINES, is_empty_row};
use crate::Settings;
use crate::fault::{Advice, fault, span_of};
use crate::grammar::Wanted;
use crate::settings::Use;

/// The names that programs give the three columns of triplets.
const HEADERS: [&[&str]; 3] = [
    &["i", "row", "rows", "ii", "irow"],
    &["j", "col", "cols", "column", "columns", "jj", "jcol"],
    &["x", "v", "val", "vals", "value", "values", "data", "s", "aij", "a_ij", "entry"],
];

/// How a table of triplets is laid out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Triplets<'a> {
    pub has_index: bool,
    /// Whether a header names the columns, so that no line gives the size.
    pub is_named: bool,
    /// The columns that hold the row, the column and the value.
    pub columns: [usize; 3],
    /// A first line with one or two sizes.
    pub short_size_line: Option<&'a str>,
}

/// The first lines of a table, each with its fields that are not empty.
pub(crate) struct Outline<'a> {
    text: &'a str,
    settings: &'a Settings,
    delimiter: Delimiter,
    lines: Vec<(&'a str, Vec<&'a str>)>,
}

/// Digits, or a float such as `2.000e+00` that is a whole number.
fn index(field: &str) -> Option<u64> {
    let value =
        field.parse::<f64>().ok().filter(|_| field.starts_with(|c: char| c.is_ascii_digit()))?;
    (value.fract() == 0.0).then_some(value as u64)
}

fn place(fields: &[&str]) -> Option<(u64, u64)> {
    index(fields.first()?).zip(index(fields.get(1)?))
}

/// Where the row, the column and the value stand, if a header names just those.
fn named_columns(names: &[&str]) -> Option<[usize; 3]> {
    let names: &[&str; 3] = names.try_into().ok()?;
    let [i, j, x] =
        HEADERS.map(|known| names.iter().position(|name| known.contains(&&*name.to_lowercase())));
    Some([i?, j?, x?])
}

/// The numbers on a line that holds nothing else.
fn sizes(line: &str) -> Option<Vec<u64>> {
    let words = line.split([' ', '\t', ',', ';', '|']).filter(|word| !word.is_empty());
    let size = |word: &str| word.parse().ok().filter(|_| !word.starts_with('+'));
    words.take(4).map(size).collect()
}

impl<'a> Outline<'a> {
    pub fn new(text: &'a str, settings: &'a Settings) -> Self {
        let sample: Vec<&str> = split::lines(text).take(SAMPLE_LINES).collect();
        let delimiter = Delimiter::choose(&sample, settings.decimal_mark);
        let fields =
            |line| delimiter.split(line).map(|field| field.text).filter(|text| !text.is_empty());
        let lines = sample.into_iter().map(|line| (line, fields(line).collect::<Vec<_>>()));
        Self {
            text,
            settings,
            delimiter,
            lines: lines.filter(|(_, fields)| !fields.is_empty()).collect(),
        }
    }

    /// The number of lines below the first.
    fn count(&self) -> u64 {
        split::lines(self.text).filter(|line| !is_empty_row(line, self.delimiter)).skip(1).count()
            as u64
    }

    /// The lines from the first that starts with a place, which titles and a header do not.
    fn body(&self) -> &[(&'a str, Vec<&'a str>)] {
        let is_above =
            |(_, fields): &&(&str, Vec<&str>)| fields.len() < 3 || place(fields).is_none();
        &self.lines[self.lines.iter().take_while(is_above).count()..]
    }

    /// The layout, if the lines are triplets by the settings or by their own account.
    /// If they only may be, the user is told.
    pub fn triplets(&self, wanted: Wanted) -> Result<Option<Triplets<'a>>> {
        let settings = self.settings;
        let mut headers = self.lines.iter().enumerate();
        let header = headers.find_map(|(number, (_, names))| Some((number, named_columns(names)?)));
        let (body, columns) = match header {
            Some((number, columns)) => (&self.lines[number + 1..], columns),
            None => (self.body(), [0, 1, 2]),
        };
        let is_named = header.is_some();
        let width = body.last().or(self.lines.last()).map_or(0, |(_, fields)| fields.len());
        let has_index = settings.index_column.unwrap_or(is_named && width == 4);
        // Under the names, a line that lacks its value is still a triplet.
        let has_three = width == 3 + usize::from(has_index) || is_named && width == 2;
        let has_place = |(_, fields): &(&str, Vec<&str>)| {
            let is_index =
                |k: usize| fields.get(usize::from(has_index) + columns[k]).and_then(|f| index(f));
            is_index(0).and(is_index(1)).is_some()
        };
        let has_places = !body.is_empty() && body.iter().all(has_place);
        let form = Triplets { has_index, is_named, columns, short_size_line: None };
        if settings.triplets.is_some() && has_three && (has_places || wanted == Wanted::Matrix) {
            settings.usage.note(Use::Triplets);
            let is_short = |line: &&str| sizes(line).is_some_and(|sizes| sizes.len() < 3);
            let first = self.lines.first().map(|(line, _)| *line);
            let short_size_line = first.filter(is_short).filter(|_| settings.header.is_none());
            return Ok(Some(Triplets { short_size_line, ..form }));
        } else if !has_places
            || settings.band_storage.is_some()
            || settings.is_computed && !is_named
        {
            return Ok(None);
        }
        let is_open = settings.header.is_none();
        if is_open && (is_named && has_three || self.is_market(width)?) {
            if !is_named {
                let remark = "read as Matrix Market without its banner";
                settings.context.notice(|| remark.into());
            }
            return Ok(Some(form));
        } else if has_three
            && settings.header != Some(false)
            && (self.resembles_triplets() || self.stated_count().is_some())
        {
            let remark =
                "this is read as a table of 3 columns, but may list rows, columns and values";
            settings.context.advise(remark, Remedy::ReadAsTriplets);
        }
        Ok(None)
    }

    /// The number of places below the first line, if that gives it, and their shape.
    fn stated_count(&self) -> Option<u64> {
        let ((first, _), rest) = self.lines.split_first()?;
        let &[rows, columns, count] = sizes(first)?.as_slice() else { return None };
        let is_inside =
            |&(i, j): &(u64, u64)| (1..=rows).contains(&i) && (1..=columns).contains(&j);
        let places: BTreeSet<_> =
            rest.iter().filter_map(|(_, fields)| place(fields)).filter(is_inside).collect();
        (!rest.is_empty() && places.len() == rest.len() && count == self.count()).then_some(count)
    }

    fn is_market(&self, width: usize) -> Result<bool> {
        let Some(count) = self.stated_count() else { return Ok(false) };
        let first = self.lines[0].0;
        if width != 3 && count > 1 {
            let field = if width == 4 { "complex" } else { "pattern" };
            let message = "this may be Matrix Market without its banner";
            let help =
                format!("if so, put `%%MatrixMarket matrix coordinate {field} general` above it");
            return Err(fault(self.text, span_of(self.text, first), message).help(help));
        }
        // Three lines or fewer are too likely a small example, unless a comment says otherwise.
        let comments = self.text[..span_of(self.text, first).start].to_lowercase();
        let is_announced = ["market", "coordinate"].iter().any(|word| comments.contains(word));
        Ok(width == 3 && (count > 2 || is_announced))
    }

    /// Whether no place comes twice, and something else speaks for triplets: the decimals are all
    /// in the last column, the places lie on the diagonal or in one column, or a long table repeats its indices.
    fn resembles_triplets(&self) -> bool {
        let body = self.body();
        let places: Vec<_> = body.iter().filter_map(|(_, fields)| place(fields)).collect();
        let distinct = BTreeSet::from_iter(places.iter().skip(1)).len() + 1 == places.len();
        let indices = BTreeSet::from_iter(places.iter().flat_map(|&(i, j)| [i, j]));
        let has_point = |field: &&str| field.contains(['.', ',']);
        let has_decimals = body.iter().all(|(_, fields)| !fields.iter().take(2).any(has_point))
            && body.iter().any(|(_, fields)| fields.get(2).is_some_and(has_point));
        let is_one_line = (places.iter().all(|(i, j)| i == j)
            || places.iter().all(|(_, j)| *j == 1))
            && places.is_sorted_by(|a, b| a < b);
        let repeats = places.len() > 3 && indices.len() < 2 * places.len();
        (distinct || places.len() >= SAMPLE_LINES / 4 && indices.len() > 2)
            && (has_decimals || is_one_line && places.len() > 1 || repeats)
    }

    /// The first line, if it gives the size of the rows below it and cannot be one of them.
    pub fn size_line(&self, wanted: Wanted) -> Result<Option<&'a str>> {
        let [(first, _), (_, second), ..] = &self.lines[..] else { return Ok(None) };
        let is_open = self.settings.header.is_none() && !self.settings.blank_is_zero;
        let Some(sizes) = sizes(first).filter(|sizes| is_open && (1..3).contains(&sizes.len()))
        else {
            return Ok(None);
        };
        let columns = second.len() as u64;
        // This spares most tables the counting of their lines.
        let may_be_length = wanted == Wanted::Columns(sizes[0]) || sizes.len() == 2 && columns == 1;
        if sizes.last() != Some(&columns) && !may_be_length {
            return Ok(None);
        }
        let rows = self.count();
        let is_wanted = match wanted {
            Wanted::Columns(order) => rows == order || (rows, columns) == (1, order),
            _ => true,
        };
        let states_size = match sizes[..] {
            [order] if wanted == Wanted::Matrix => (order, order) == (rows, columns),
            [order] => wanted == Wanted::Columns(order),
            [m, n] if columns == 1 && m.min(n) > 1 && m.checked_mul(n) == Some(rows) => {
                let message = "the entries under this size may run along the rows or the columns";
                let help =
                    "if they are columns, put `%%MatrixMarket matrix array real general` above it";
                return Err(fault(self.text, span_of(self.text, first), message).help(help));
            }
            _ => sizes == [rows, columns],
        };
        if !states_size || !is_wanted {
            return Ok(None);
        } else if sizes.len() as u64 == columns && (wanted == Wanted::Matrix || rows == 1) {
            let remark = "the first line is read as a row, but may give the size";
            if (rows, columns) == (2, 2) {
                self.settings.context.advise(remark, Remedy::SkipFirstLine);
            }
            return Ok(None);
        }
        Ok(Some(first))
    }
}
