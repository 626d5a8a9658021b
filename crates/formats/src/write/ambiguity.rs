//! Finds the arrays that would be ambiguous to read back from a plain table.

use bandex_core::Scalar;

use super::array::Array;
use super::value::{Kind, Value};
use crate::table::{SAMPLE_LINES, is_split_decimal, may_be_label};

/// The text of each entry in the first rows and columns, or nothing in place of a long one.
fn corner(array: &Array, rows: usize, columns: usize) -> Vec<Vec<String>> {
    const SHORT_BYTES: u64 = 256;
    let mut texts = vec![Vec::new(); rows.min(array.rows)];
    for (number, value) in array.dense().take(texts.len() * array.columns).enumerate() {
        if number % array.columns < columns {
            texts[number / array.columns].push(match &value.0 {
                _ if value.bytes() > SHORT_BYTES => String::new(),
                Kind::Exact(value) => value.to_string(),
                Kind::Rounded(value) => value.to_string(),
                Kind::Factored(value) => value.1.to_string(),
            });
        }
    }
    texts
}

/// Whether the first column seems to number the rows, or the first row the columns, or to
/// give the size of a list of triplets.
pub(super) fn looks_numbered(array: &Array) -> bool {
    if array.rows.min(array.columns) < 2 || array.rows == array.columns {
        return false;
    }
    let counts = |texts: &[String], start: u32| {
        texts.iter().zip(start..).all(|(text, number)| text.parse() == Ok(f64::from(number)))
    };
    let column = corner(array, SAMPLE_LINES, 1).concat();
    let has_spare_row = array.rows == array.columns + 1;
    let counts_the_rest = || corner(array, 1, 3)[0][2] == (array.rows - 1).to_string();
    array.columns == 3 && array.rows > 3 && counts_the_rest()
        || counts(&column, 0)
        || counts(&column, 1)
        || has_spare_row && counts(&corner(array, 1, SAMPLE_LINES)[0], 0)
}

/// Whether two columns with a bare comma between them seem to be one, with decimal commas.
pub(super) fn looks_like_decimals(array: &Array) -> bool {
    array.columns == 2
        && corner(array, SAMPLE_LINES, 2).iter().all(|row| is_split_decimal(&row.join(",")))
}

/// The entry of a vector that seems to be a header: a label above numbers, or a name among them.
pub(super) fn looks_like_header(array: &Array) -> Option<usize> {
    let exact = || array.values.iter().map(Value::exact);
    let has_symbols = |value: &Option<&Scalar>| value.is_some_and(Scalar::has_symbols);
    let is_label = |value: &Option<&Scalar>| {
        value.is_some_and(|value| !value.is_rational() && may_be_label(value, &value.to_string()))
    };
    let is_name = |value: Option<&Scalar>| {
        value.is_some_and(|value| value.degree() == 1 && value.symbols() == [value.to_string()])
    };
    let sample = || exact().take(SAMPLE_LINES);
    if sample().all(|value| has_symbols(&value) && !is_name(value)) {
        return None;
    }
    let labels = sample().take_while(is_label).count();
    let is_numeric_below = !sample().skip(labels).any(|value| has_symbols(&value));
    if (1..sample().count()).contains(&labels) && is_numeric_below {
        // A marked symbol vouches for the whole column, and a marked I only for itself.
        return sample().position(|value| has_symbols(&value)).or(Some(0));
    }
    let has_only_names = exact().filter(has_symbols).all(is_name);
    let has_numbers = || exact().any(|value| !is_label(&value));
    exact().position(|value| has_symbols(&value)).filter(|_| has_only_names && has_numbers())
}
