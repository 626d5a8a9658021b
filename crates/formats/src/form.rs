//! Recognises the form of an input by its first bytes or lines. It reads no entries.

use crate::{market, npy};

/// A form that is not text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryForm {
    Npy,
    Mat,
    Zip,
}

impl BinaryForm {
    pub fn of(bytes: &[u8]) -> Option<Self> {
        // The text that opens a MAT-file is free, but its version and byte order are not.
        let is_mat = matches!(bytes.get(124..128), Some(b"\0\x01IM" | b"\x01\0MI"));
        if bytes.starts_with(npy::MAGIC) {
            Some(Self::Npy)
        } else if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
            Some(Self::Zip)
        } else {
            (is_mat || bytes.starts_with(b"MATLAB 5.0 MAT-file")).then_some(Self::Mat)
        }
    }
}

/// A form of text that announces itself. Other text is left to the grammar, and then to tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextForm {
    Market,
    Boeing,
    OctaveSave,
    Json,
    RSummary,
    RPrint,
    RSparseVector,
    RCall,
    SparseDisplay,
    MaximaDisplay,
    Markdown,
}

impl TextForm {
    pub fn of(text: &str) -> Option<Self> {
        if market::is_market(text) {
            return Some(Self::Market);
        }
        let first = output_lines(text).next().unwrap_or_default();
        let is_r_class =
            first.starts_with(|c: char| c.is_ascii_digit()) && first.contains("atrix of class \"");
        Some(match () {
            () if is_boeing(text) => Self::Boeing,
            () if is_octave_save(text) => Self::OctaveSave,
            () if is_json(text) => Self::Json,
            () if is_r_class && first.contains("\", with ") => Self::RSummary,
            () if is_r_class || is_r_print(text, first) => Self::RPrint,
            () if first.starts_with("sparse vector (nnz/length") => Self::RSparseVector,
            () if is_r_call(text, first) => Self::RCall,
            () if is_sparse_display(text, first) => Self::SparseDisplay,
            () if is_maxima_display(text) => Self::MaximaDisplay,
            () if markdown_rule(text).is_some() => Self::Markdown,
            () => return None,
        })
    }

    /// Whether it may hold several matrices, each with a name.
    pub fn has_names(self) -> bool {
        matches!(self, Self::Boeing | Self::OctaveSave | Self::Json)
    }
}

/// The lines that are not blank, trimmed.
pub(crate) fn filled_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty())
}

/// The same, without prompts, comments, and the `A =` above a display.
pub(crate) fn output_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let is_prompt = |line: &str| {
        line.starts_with(['>', '#']) || line.starts_with("% ") || line.starts_with("(%i")
    };
    let is_name = |line: &&str| line.ends_with('=') || line.ends_with("<-");
    filled_lines(text).filter(move |line| !is_prompt(line)).skip_while(is_name)
}

/// A type such as `RUA` and the sizes, with Fortran formats on the next line.
pub(crate) fn boeing_type_line(text: &str) -> Option<&str> {
    let lines = || filled_lines(text).take(4);
    let is_type = |line: &str| {
        let Some([field, symmetry, storage, b' ']) = line.as_bytes().first_chunk() else {
            return false;
        };
        let among = |letters: &[u8], letter: &u8| letters.contains(&letter.to_ascii_uppercase());
        among(b"RCPIQ", field) && among(b"SUHZR", symmetry) && among(b"AE", storage)
    };
    let mut pairs = lines().zip(lines().skip(1)).skip(1);
    pairs.find(|(line, next)| is_type(line) && next.starts_with('(')).map(|(line, _)| line)
}

fn is_boeing(text: &str) -> bool {
    boeing_type_line(text).is_some()
}

fn is_octave_save(text: &str) -> bool {
    let comments = || filled_lines(text).take_while(|line| line.starts_with('#'));
    let mut pairs = comments().zip(comments().skip(1));
    pairs.any(|(name, kind)| name.starts_with("# name: ") && kind.starts_with("# type: "))
}

fn is_json(text: &str) -> bool {
    let inside = text.trim_start_matches(|c: char| "{[".contains(c) || c.is_whitespace());
    inside.starts_with('"') && text.trim_start().starts_with(['{', '['])
}

/// What no table holds: R cuts a wide matrix into blocks of columns, and prints dots for zeros.
fn is_r_print(text: &str, first: &str) -> bool {
    let is_telling = |line: &str| line.starts_with("[,") || line.split(' ').any(|word| word == ".");
    first.starts_with("[,1]") && output_lines(text).skip(1).any(is_telling)
}

fn is_r_call(text: &str, first: &str) -> bool {
    let call = after_assignment(first);
    let has_r_vector = |arguments: &str| {
        let is_range = arguments.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(':');
        is_range || ["(c(", "nrow", "ncol", "byrow"].iter().any(|word| text.contains(word))
    };
    ["structure(", "new(\"", "rbind(", "cbind("].iter().any(|start| call.starts_with(start))
        || call
            .strip_prefix("matrix(")
            .is_some_and(|rest| !rest.starts_with(['[', '(']) && has_r_vector(rest))
        || call.starts_with("c(") && (first.contains("<-") || call.contains(['L', '=', ':']))
}

/// The text after any `name <-` or `name =`.
pub(crate) fn after_assignment(text: &str) -> &str {
    let is_name = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    let after = text.trim_start_matches(is_name).trim_start();
    after.strip_prefix("<-").or(after.strip_prefix('=')).map_or(text, str::trim_start)
}

/// The headers of Octave, SciPy, MATLAB and Julia, or lines like `(1,2)  5` with no header.
fn is_sparse_display(text: &str, first: &str) -> bool {
    let is_scipy = first.starts_with('<') && first.contains(" sparse ");
    let is_matlab = first.contains(" sparse ") && first.ends_with("nonzeros)");
    let lists_places = || output_lines(text).nth(1).is_some_and(|line| line.starts_with('['));
    let is_julia = first.contains(" Sparse") && first.contains(" stored entr") && lists_places();
    if is_scipy || is_matlab || is_julia || first.starts_with("Compressed Column Sparse (") {
        return true;
    }
    let lines = || output_lines(text).take(8);
    // Two such lines are also a square table with Fortran's complex numbers.
    let is_square = || lines().count() == 2 && !first.contains(['\t', '>']) && !text.contains('=');
    is_place(first) && lines().all(is_place) && !is_square()
}

/// A line like `(1,2)  5`.
pub(crate) fn is_place(line: &str) -> bool {
    let parts = line.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    parts.is_some_and(|(place, value)| {
        let is_index = |part: &str| part.trim().parse::<u64>().is_ok();
        let is_pair = value.trim_start().starts_with('(') && value.contains(',');
        place.split_once(',').is_some_and(|(i, j)| is_index(i) && is_index(j))
            && value.starts_with([' ', '\t'])
            && !is_pair
            && (value.split_whitespace().count() == 1 || value.contains(['>', 'i']))
    })
}

/// Rows in brackets, with an empty pair of brackets between them.
fn is_maxima_display(text: &str) -> bool {
    let rows = output_lines(text).map_while(maxima_row);
    rows.take(8).skip(1).any(|row| row.len() > 2 && row.trim().is_empty())
}

/// What stands in the brackets of a line. A label such as `(%o1)` or `A =` may come first.
pub(crate) fn maxima_row(line: &str) -> Option<&str> {
    let label = line.strip_prefix("(%o").and_then(|rest| rest.split_once(')'));
    after_assignment(label.map_or(line, |(_, rest)| rest.trim_start()))
        .strip_prefix('[')?
        .strip_suffix(']')
}

/// The header of a Markdown table, and the line of dashes under it.
pub(crate) fn markdown_rule(text: &str) -> Option<(&str, &str)> {
    const LINES_OF_TITLE: usize = 8;
    let is_rule = |line: &str| {
        let is_dashes = |cell: &str| {
            let dashes = cell.trim().trim_matches(':');
            !dashes.is_empty() && dashes.bytes().all(|byte| byte == b'-')
        };
        line.trim_matches('|').split('|').all(is_dashes) && line.contains('|')
    };
    let lines = || filled_lines(text).take(LINES_OF_TITLE + 2);
    lines().zip(lines().skip(1)).find(|(header, line)| is_rule(line) && header.contains('|'))
}
