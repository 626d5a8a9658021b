//! Other programs' printed output that resembles a table or a literal, but must not be read as one.

use bandex_core::Result;

use super::SAMPLE_LINES;
use crate::fault::{Advice, fault, span_of};
use crate::number::data_numeral;
use crate::padding::{Padding, padding};

/// Words in the types that Octave saves in another way than row by row.
const NOT_ROWS: [&str; 7] = ["sparse", "diagonal", "permutation", "range", "int", "struct", "cell"];

/// Whether the text starts as R prints a matrix or a vector, in brackets that hold no entries.
pub(crate) fn is_from_r(text: &str) -> bool {
    let text = text.trim_start();
    let is_entry = |rest: &str| {
        rest.trim_start_matches(' ').starts_with(|c: char| c.is_alphanumeric() || c == '-')
    };
    text.starts_with("[,1]") || text.strip_prefix("[1] ").is_some_and(is_entry)
}

/// Refuses forms whose rows, read as they stand, would give another matrix than they show.
pub(super) fn refuse_misleading(text: &str) -> Result<()> {
    let lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    let is_lone_part = |word: &&str| word.ends_with('j') && word.matches('.').count() == 1;
    if padding(text) != Padding::Absent
        && let Some(word) = text.split([' ', '\t', ',', '\n', '\r']).find(is_lone_part)
    {
        let error =
            fault(text, span_of(text, word), "this may be an entry, or the imaginary part of one");
        return Err(
            error.help("put commas between the entries, and no space inside a complex number")
        );
    }
    let mut names = 0;
    for line in lines.take(SAMPLE_LINES) {
        names += usize::from(line.starts_with("# name: "));
        let second =
            (names > 1).then_some(("the file holds more than one matrix", "save one to a file"));
        if let Some((message, help)) = second.or_else(|| misleading(line)) {
            return Err(fault(text, span_of(text, line), message).help(help));
        }
    }
    Ok(())
}

/// The error and the help that this line calls for, if any.
fn misleading(line: &str) -> Option<(&'static str, &'static str)> {
    const IN_FULL: &str = "paste mat2str(A, 17) instead";
    let octave_type = line.strip_prefix("# type: ").unwrap_or_default();
    let factor = line.strip_suffix(" *").filter(|factor| factor.contains('e'));
    let start = line[..line.floor_char_boundary(80)].to_ascii_lowercase();
    Some(
        if NOT_ROWS.iter().any(|word| octave_type.contains(word)) || line.starts_with("# ndims: ") {
            (
                "this lacks the `# name:` and `# type:` that Octave writes above a variable",
                "keep the file whole, as save wrote it",
            )
        } else if factor.is_some_and(|factor| data_numeral(factor.trim()).is_some())
            || start.starts_with("common scale factor")
        {
            ("this display is scaled by a factor, and has lost digits", IN_FULL)
        } else if ["columns 1 through ", "columns 1 and 2", "column 1:"]
            .iter()
            .any(|it| start.starts_with(it))
        {
            ("this display is cut into blocks of columns", IN_FULL)
        } else if start.contains("compressed column sparse") || start.contains("compressed sparse")
        {
            ("other text stands above this display of a sparse matrix", "take that text out")
        } else if ["num [1:", "int [1:", "cplx [1:"].iter().any(|it| line.starts_with(it)) {
            ("R's str shows only some entries, and rounds them", "paste dput(A) instead")
        } else if line.starts_with('⎡') {
            ("this display may spread an entry over several lines", "paste str(A) instead")
        } else if start.contains("matrixmarket matrix") || start.contains("matrixmarket vector") {
            ("this Matrix Market banner does not open the file", "put it first, after `%%`")
        } else {
            return None;
        },
    )
}

/// The text above the line that ends pandas' print of a Series, if it has one.
pub(super) fn above_series_footer(text: &str) -> Option<&str> {
    let (above, last) = text.trim_end().rsplit_once(['\n', '\r'])?;
    let is_named = last.starts_with("Name: ") || last.starts_with("Length: ");
    (last.starts_with("dtype: ") || is_named && last.contains(", dtype: ")).then_some(above)
}

/// Refuses a shape other than the one that Julia, MATLAB or Octave states above the entries.
pub(super) fn check_stated_size(text: &str, (rows, columns): (usize, usize)) -> Result<()> {
    for line in text.split(['\n', '\r']).map(str::trim).take(SAMPLE_LINES) {
        let (stated_rows, stated_columns) = stated_size(line).unwrap_or_default();
        if stated_rows.is_some_and(|stated| stated != rows)
            || stated_columns.is_some_and(|stated| stated != columns)
        {
            let message =
                format!("this line states another size than the {rows} x {columns} that follows");
            return Err(fault(text, span_of(text, line), message)
                .help("paste all the entries, or take out the line"));
        }
    }
    Ok(())
}

fn stated_size(line: &str) -> Option<(Option<usize>, Option<usize>)> {
    if let Some(rows) = line.strip_prefix("# rows: ") {
        return Some((rows.parse().ok(), None));
    } else if let Some(columns) = line.strip_prefix("# columns: ") {
        return Some((None, columns.parse().ok()));
    }
    let names_type = [":", " matrix", " array", " vector"].iter().any(|end| line.ends_with(end));
    let (size, _) = line.split_once(' ').filter(|_| names_type)?;
    let (rows, columns) =
        size.strip_suffix("-element").map(|rows| (rows, "1")).or(size.split_once(['×', 'x']))?;
    Some((Some(rows.parse().ok()?), Some(columns.parse().ok()?)))
}
