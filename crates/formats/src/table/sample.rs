//! The first lines of a table, with the kind of each field.

use bandex_core::{Error, Result, Scalar};

use super::Table;
use super::cells::Cells;
use super::split::Field;
use crate::grid::Cell;
use crate::{DecimalMark, Reading, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Blank,
    /// Certainly an entry, with its value if that is a small integer.
    Entry(Option<i64>),
    /// Certainly an entry, with symbols: a sum, or one that starts with a sign.
    Formula,
    /// `NA`, a damaged number or the like: it must be reported, not skipped as a title.
    Placeholder,
    /// An expression with symbols, or a label that reads as one.
    Word,
    /// Text that is no expression.
    Prose,
}

impl Kind {
    pub fn is_label(self) -> bool {
        matches!(self, Self::Word | Self::Prose)
    }

    pub fn is_entry(self) -> bool {
        matches!(self, Self::Entry(_) | Self::Formula)
    }

    fn of(field: Field, read: Result<Cell>) -> Result<Self> {
        let text = field.text;
        Ok(match read {
            _ if text.is_empty() => Self::Blank,
            _ if field.is_protected => Self::Entry(None),
            Ok(Cell::Value(value)) if may_be_label(&value, text) => Self::Word,
            Ok(Cell::Value(value)) if value.has_symbols() => Self::Formula,
            // Row and column numbers never have a plus sign.
            Ok(Cell::Value(value)) => {
                Self::Entry(value.to_i64().filter(|_| !text.starts_with('+')))
            }
            Ok(_) => Self::Placeholder,
            Err(Error::Input(_)) if is_damaged_number(text) => Self::Placeholder,
            Err(Error::Input(_)) => Self::Prose,
            Err(error) => return Err(error),
        })
    }
}

/// Whether a value that is written so could also be a label.
pub(crate) fn may_be_label(value: &Scalar, text: &str) -> bool {
    let is_named = value.has_symbols() || matches!(text, "I" | "im");
    is_named && !text.starts_with(['+', '-']) && !text.contains(" + ") && !text.contains(" - ")
}

/// Whether a field that does not read starts as a number does, and has hardly a letter.
fn is_damaged_number(field: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let starts_so = field.starts_with(|c| is_digit(c) || "+-.$€£…⋮⋯⋱".contains(c))
        || field.starts_with('(') && field.contains(is_digit);
    let is_size = field.contains(['×', 'x']) && field.ends_with(is_digit);
    let is_rule = field.len() > 3 && field.bytes().all(|b| b == field.as_bytes()[0]);
    starts_so && !is_size && !is_rule && field.chars().filter(|c| c.is_alphabetic()).count() < 2
}

pub(super) struct SampledRow<'a> {
    pub text: &'a str,
    pub kinds: Vec<Kind>,
}

impl SampledRow<'_> {
    pub fn count(&self, test: fn(Kind) -> bool) -> usize {
        self.kinds.iter().filter(|kind| test(**kind)).count()
    }

    pub fn has(&self, test: fn(Kind) -> bool) -> bool {
        self.kinds.iter().any(|kind| test(*kind))
    }

    /// Whether there is a label after the first column, which may label the rows.
    pub fn has_inner_label(&self) -> bool {
        self.kinds.iter().skip(usize::from(self.kinds.len() > 1)).any(|kind| kind.is_label())
    }

    /// The number of blanks at the start.
    pub fn indent(&self) -> usize {
        self.kinds.iter().take_while(|kind| **kind == Kind::Blank).count()
    }

    /// The length without the blanks at the end.
    pub fn width(&self) -> usize {
        self.kinds.iter().rposition(|kind| *kind != Kind::Blank).map_or(0, |last| last + 1)
    }
}

/// Whether there are lines, and they have no label but in the first column.
pub(super) fn is_numeric(lines: &[SampledRow]) -> bool {
    !lines.is_empty() && !lines.iter().any(SampledRow::has_inner_label)
}

pub(super) fn first_column(lines: &[SampledRow]) -> impl Iterator<Item = Kind> {
    lines.iter().filter_map(|line| line.kinds.first().copied())
}

/// The start of 0, 1, 2, ... or 1, 2, 3, ...
pub(super) fn counts_from(mut kinds: impl Iterator<Item = Kind>) -> Option<i64> {
    let Kind::Entry(Some(start @ (0 | 1))) = kinds.next()? else { return None };
    kinds.zip(start + 1..).all(|(kind, next)| kind == Kind::Entry(Some(next))).then_some(start)
}

impl<'a> Table<'a> {
    /// The decimal mark is not known yet, so a field is a number if it is one under either.
    pub(super) fn classify(&self, sample: &[&'a str]) -> Result<Vec<SampledRow<'a>>> {
        let plain =
            Settings { reading: Reading::Decimal, values: Vec::new(), ..self.settings.clone() };
        let [mut point, mut comma] = [DecimalMark::Point, DecimalMark::Comma]
            .map(|mark| Cells::new(self.text, &plain, &plain, mark));
        let mut kind = |field: Field| match point.exact(field) {
            Err(Error::Input(_)) => Kind::of(field, comma.exact(field)),
            read => Kind::of(field, read),
        };
        let line = |&text: &&'a str| {
            let kinds = self.delimiter.split(text).map(&mut kind).collect::<Result<_>>()?;
            self.settings.context.checkpoint().map(|()| SampledRow { text, kinds })
        };
        sample.iter().map(line).collect()
    }
}
