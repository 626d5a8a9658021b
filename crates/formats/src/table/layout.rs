//! Which of a table's first lines are titles or a header, and whether its first column is labels.
//!
//! A line is skipped only if it cannot be part of the matrix that is wanted. If it can, the
//! table is refused until a flag says which it is.

use bandex_core::{Error, Result};

use super::Table;
use super::cells::Cells;
use super::split::Field;
use crate::fault::{Advice, fault, quoted, span_of};
use crate::grammar::Wanted;
use crate::grid::Cell;
use crate::{DecimalMark, Reading, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Blank,
    /// An entry beyond doubt, with its value if that is a small integer.
    Entry(Option<i64>),
    /// `NA` or the like.
    StandIn,
    /// An expression with symbols, or a label that reads as one.
    Word,
    /// Text that is no expression.
    Prose,
}

impl Kind {
    fn is_label(self) -> bool {
        matches!(self, Self::Word | Self::Prose)
    }
}

struct Line<'a> {
    text: &'a str,
    kinds: Vec<Kind>,
}

impl Line<'_> {
    fn has_entry(&self) -> bool {
        self.kinds.iter().any(|kind| matches!(kind, Kind::Entry(_)))
    }

    fn has_label(&self) -> bool {
        self.kinds.iter().any(|kind| kind.is_label())
    }

    /// The kinds after the first column, which may label the rows.
    fn inner(&self) -> &[Kind] {
        &self.kinds[usize::from(self.kinds.len() > 1)..]
    }

    /// The length without the blanks at the end.
    fn width(&self) -> usize {
        self.kinds.iter().rposition(|kind| *kind != Kind::Blank).map_or(0, |last| last + 1)
    }
}

/// Where the entries are.
#[derive(Debug)]
pub(super) struct Layout {
    /// How many lines stand above them.
    pub skipped_lines: usize,
    /// How many empty columns stand to their left.
    pub margin: usize,
    pub has_index: bool,
    /// The number of columns, with the index and without the margins.
    pub width: usize,
}

/// The start of 0, 1, 2, ... or 1, 2, 3, ...
fn counts_from(kinds: impl IntoIterator<Item = Kind>) -> Option<i64> {
    let mut kinds = kinds.into_iter();
    let Kind::Entry(Some(start @ (0 | 1))) = kinds.next()? else { return None };
    kinds.zip(start + 1..).all(|(kind, next)| kind == Kind::Entry(Some(next))).then_some(start)
}

impl<'a> Table<'a> {
    pub(super) fn layout(&self, sample: &[&'a str]) -> Result<Layout> {
        let mut lines = self.classify(sample)?;
        let blank_start =
            |line: &Line| line.kinds.iter().take_while(|kind| **kind == Kind::Blank).count();
        let keeps_blanks = self.settings.blank_is_zero;
        let numbers = lines.iter().rev().take(lines.len().div_ceil(2));
        let margin = if keeps_blanks || self.settings.band_storage.is_some() {
            0
        } else {
            numbers.map(blank_start).min().unwrap_or(0)
        };
        for line in &mut lines {
            line.kinds.drain(..margin.min(blank_start(line)));
        }
        let width_of = |line: &Line| if keeps_blanks { line.kinds.len() } else { line.width() };
        let body = lines.iter().skip_while(|line| {
            !line.has_entry() || line.inner().iter().any(|kind| kind.is_label())
        });
        let width = body.map(width_of).max().or_else(|| lines.last().map(width_of)).unwrap_or(0);

        let titles = self.titles(&lines, width);
        let (headers, names_index) = self.headers(&lines[titles..], width, titles)?;
        for (number, line) in lines[..titles + headers].iter().enumerate() {
            let what = if number + 1 == titles + headers && headers > 0 && line.width() + 1 >= width
            {
                "header"
            } else {
                "title"
            };
            self.settings
                .context
                .notice(|| format!("skipped the {what} {}", quoted(line.text.trim())));
        }
        let layout =
            Layout { skipped_lines: titles + headers, margin, has_index: names_index, width };
        let has_index = match self.settings.index_column {
            Some(given) => given,
            None => {
                names_index || self.has_index(&lines[titles + headers..], &layout, headers > 0)?
            }
        };
        if has_index {
            self.settings
                .context
                .notice(|| "skipped the first column, which labels the rows".into());
        }
        Ok(Layout { has_index, ..layout })
    }

    fn classify(&self, sample: &[&'a str]) -> Result<Vec<Line<'a>>> {
        let quiet =
            Settings { reading: Reading::Decimal, values: Vec::new(), ..self.settings.clone() };
        let mut readers = [DecimalMark::Point, DecimalMark::Comma]
            .map(|mark| Cells::new(self.text, &quiet, &quiet, mark));
        let mut kind = |field: Field| {
            let [point, comma] = &mut readers;
            let read = match point.read(field) {
                Err(Error::Input(_)) => comma.read(field),
                other => other,
            };
            Ok(match read {
                _ if field.text.is_empty() => Kind::Blank,
                _ if field.is_protected => Kind::Entry(None),
                Ok(Cell::Value(value)) if value.is_rational() => Kind::Entry(value.to_i64()),
                Ok(Cell::Value(value))
                    if !value.has_symbols() && !matches!(field.text, "I" | "im") =>
                {
                    Kind::Entry(None)
                }
                Ok(Cell::Value(_)) if field.text.contains(" + ") || field.text.contains(" - ") => {
                    Kind::Entry(None)
                }
                Ok(Cell::Value(_)) => Kind::Word,
                Ok(_) => Kind::StandIn,
                // A damaged number must be reported, not skipped as a title.
                Err(Error::Input(_)) if is_damaged_number(field.text) => Kind::StandIn,
                Err(Error::Input(_)) => Kind::Prose,
                Err(error) => return Err(error),
            })
        };
        let line = |&text: &&'a str| {
            Ok(Line {
                text,
                kinds: self.delimiter.split(text).map(&mut kind).collect::<Result<_>>()?,
            })
        };
        sample.iter().map(line).collect()
    }

    /// How many lines at the top have text and are too short or too long for a row or a header.
    fn titles(&self, lines: &[Line], width: usize) -> usize {
        let is_title = |line: &&Line| {
            let filled = line.kinds.iter().filter(|kind| **kind != Kind::Blank).count();
            let is_row = line.kinds.len() == width && line.has_entry();
            line.has_label()
                && !is_row
                && (filled > width || filled + 1 < width || filled < width && line.has_entry())
        };
        lines[..lines.len().saturating_sub(1)].iter().take_while(is_title).count()
    }

    /// How many header lines come first, and whether they show that there is an index column.
    fn headers(&self, lines: &[Line], width: usize, above: usize) -> Result<(usize, bool)> {
        let Some((first, below)) =
            lines.split_first().filter(|_| self.settings.header != Some(false))
        else {
            return Ok((0, false));
        };
        let labels = lines.iter().take_while(|line| line.has_label() && !line.has_entry()).count();
        let body = &lines[labels.max(1)..];
        let is_numeric = !body.is_empty()
            && !body.iter().any(|line| line.inner().iter().any(|kind| kind.is_label()));
        let prose = lines[..labels]
            .iter()
            .rposition(|line| line.kinds.contains(&Kind::Prose))
            .map_or(0, |last| last + 1);
        let count = if is_numeric { labels } else { prose.min(lines.len() - 1) };
        let last = &lines[count.max(1) - 1];
        let first_column =
            || lines[count.max(1)..].iter().filter_map(|line| line.kinds.first().copied());
        let looks_indexed = !below.is_empty()
            && (counts_from(first_column()).is_some() || first_column().all(Kind::is_label));
        let has_corner =
            last.kinds.first() == Some(&Kind::Blank) && last.width() == width && width > 1;
        let is_short = last.width() + 1 == width && looks_indexed;
        let over_entries = &last.kinds[usize::from(has_corner)..last.width()];

        if self.settings.header == Some(true) {
            return Ok((
                count.max(1),
                has_corner || is_short && count <= 1 && last.kinds.len() < width,
            ));
        }
        if count > 0 {
            // pandas puts a header of numbers under no label, so look again below the titles.
            let (more, names_index) = if last.width() < width {
                self.headers(&lines[count..], width, above + count)?
            } else {
                (0, false)
            };
            let could_be_rows = lines[prose.min(count)..count]
                .iter()
                .all(|line| line.width() == width && !line.kinds.contains(&Kind::Blank));
            if prose < count && could_be_rows && self.fits(above + prose, width) {
                return Err(self.doubtful_header(lines[prose].text, "a header or a row of symbols"));
            }
            let is_short =
                is_short && last.kinds.len() < width && !self.fits_as_square(above + count, width);
            return Ok((count + more, if more > 0 { names_index } else { has_corner || is_short }));
        }
        let numbering = counts_from(over_entries.iter().copied());
        if numbering.is_some()
            && looks_indexed
            && (has_corner || is_short)
            && !self.settings.blank_is_zero
        {
            return Ok((1, true));
        } else if is_numeric
            && first.has_label()
            && (first.inner().iter().any(|kind| kind.is_label())
                || !first_column().all(Kind::is_label))
        {
            return Err(self.doubtful_header(first.text, "a header or a row with symbols"));
        } else if numbering == Some(0)
            && self.wanted == Wanted::Matrix
            && width > 1
            && self.fits(above + 1, width)
            && self.delimiter != super::Delimiter::Spaces
        {
            return Err(self.doubtful_header(first.text, "the numbers of the columns or a row"));
        } else if numbering == Some(0)
            && self.wanted != Wanted::Matrix
            && self.fits(above + 1, width)
        {
            return Err(self.doubtful_header(first.text, "the numbers of the columns or a row"));
        }
        Ok((0, false))
    }

    fn has_index(&self, body: &[Line], layout: &Layout, has_header: bool) -> Result<bool> {
        let first_column = || body.iter().filter_map(|line| line.kinds.first().copied());
        let Some(first) = body.first().filter(|_| layout.width > 1) else { return Ok(false) };
        let doubt = |choices: &str| {
            let error = fault(
                self.text,
                span_of(self.text, first.text),
                format!("the first column may be {choices}"),
            );
            Err(error.help("use --index-column yes to skip it, or --index-column no to read it"))
        };
        let above = layout.skipped_lines;
        if first_column().all(Kind::is_label) {
            let is_numeric =
                !body.iter().any(|line| line.inner().iter().any(|kind| kind.is_label()));
            let is_prose = first_column().any(|kind| kind == Kind::Prose);
            return match (is_prose, is_numeric, self.fits(above, layout.width)) {
                (true, ..) | (_, true, false) => Ok(true),
                (_, true, true) => doubt("labels or symbols"),
                (_, false, _) if self.fits_as_square(above, layout.width - 1) => {
                    doubt("labels or symbols")
                }
                _ => Ok(false),
            };
        }
        let Some(start) = counts_from(first_column()).filter(|_| body.len() > 1) else {
            return Ok(false);
        };
        let is_likely = has_header
            || body.len() > 3
            || start == 0 && self.delimiter != super::Delimiter::Spaces;
        let would_fit = self.wanted != Wanted::Matrix && body.len() > 2
            || self.fits_as_square(above, layout.width - 1);
        if is_likely && would_fit { doubt("the numbers of the rows or entries") } else { Ok(false) }
    }

    /// Whether the lines from number `above` on have the shape that is wanted.
    fn fits(&self, above: usize, width: usize) -> bool {
        match self.wanted {
            Wanted::Columns(order) => {
                let rows = self.row_count().saturating_sub(above);
                rows as u64 == order || rows == 1 && width as u64 == order
            }
            _ => self.fits_as_square(above, width),
        }
    }

    fn fits_as_square(&self, above: usize, width: usize) -> bool {
        self.wanted == Wanted::Matrix
            && self.settings.band_storage.is_none()
            && self.row_count() == above + width
    }

    pub(super) fn doubtful_header(&self, line: &str, choices: &str) -> Error {
        let error =
            fault(self.text, span_of(self.text, line), format!("this line may be {choices}"));
        error.help("use --header yes to skip a header at the top, or --header no to read the line")
    }
}

/// Whether a field that does not read starts as a number does, and has hardly a letter.
fn is_damaged_number(field: &str) -> bool {
    let starts_so = field.starts_with(|c: char| c.is_ascii_digit() || "+-.($€£…⋮⋯⋱".contains(c));
    let is_size = field.contains(['×', 'x']) && field.ends_with(|c: char| c.is_ascii_digit());
    let is_rule = field.len() > 3 && field.bytes().all(|b| b == field.as_bytes()[0]);
    starts_so
        && !is_size
        && !is_rule
        && field.chars().filter(|c| c.is_alphabetic()).count() < 2
        && (!field.starts_with('(') || field.contains(|c: char| c.is_ascii_digit()))
}
