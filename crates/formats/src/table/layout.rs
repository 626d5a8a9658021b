//! Which of a table's first lines are titles or a header, and whether its first column is labels.
//!
//! Text is skipped only if it cannot be part of the matrix that is wanted. If it can, the table
//! is refused until a setting says which it is.

use bandex_core::{Error, Remedy, Result};

use super::sample::{Kind, SampledRow, counts_from, first_column, is_numeric};
use super::{Delimiter, Table};
use crate::fault::{fault, quoted, span_of};
use crate::grammar::Wanted;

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

/// The lines of the sample from some point on.
#[derive(Clone, Copy)]
struct Rest<'a> {
    lines: &'a [SampledRow<'a>],
    /// How many lines stand above them.
    above: usize,
    width: usize,
}

impl Rest<'_> {
    fn skip(self, count: usize) -> Self {
        Self { lines: &self.lines[count..], above: self.above + count, ..self }
    }

    /// Skips the lines that are mostly text, and too short or too long for a row or a header.
    fn skip_titles(self) -> Self {
        let is_title = |line: &&SampledRow| {
            let (labels, entries) = (line.count(Kind::is_label), line.count(Kind::is_entry));
            let filled = line.count(|kind| kind != Kind::Blank);
            let could_be_row =
                entries > 0 && (line.kinds.len() == self.width || filled == self.width);
            let could_be_header = entries == 0 && (filled..=filled + 1).contains(&self.width);
            labels >= entries.max(1) && !could_be_row && !could_be_header
        };
        self.skip(self.lines[..self.lines.len() - 1].iter().take_while(is_title).count())
    }

    /// How many lines of labels alone come first, and how many of those cannot be symbols.
    fn label_lines(self) -> (usize, usize) {
        let is_labels = |line: &&SampledRow| line.has(Kind::is_label) && !line.has(Kind::is_entry);
        let labels = self.lines.iter().take_while(is_labels).count();
        let last_prose =
            self.lines[..labels].iter().rposition(|line| line.kinds.contains(&Kind::Prose));
        let prose = last_prose.map_or(0, |last| last + 1).min(self.lines.len() - 1);
        (if is_numeric(&self.lines[labels..]) { labels } else { prose }, prose)
    }
}

impl Table<'_> {
    pub(super) fn layout(&self, sample: &[&str]) -> Result<Layout> {
        let mut lines = self.classify(sample)?;
        let (margin, width) = self.trim(&mut lines);
        let top = Rest { lines: &lines, above: 0, width }.skip_titles();
        let body = self.skip_headers(top)?;
        let header = lines[top.above..body.above].last();
        let notice = |what: String| self.settings.context.notice(|| format!("skipped {what}"));
        for (number, line) in lines[..body.above].iter().enumerate() {
            let is_header =
                number + 1 == body.above && header.is_some() && line.width() + 1 >= width;
            notice(format!(
                "the {} {}",
                if is_header { "header" } else { "title" },
                quoted(line.text.trim())
            ));
        }
        if body.lines.iter().any(|line| line.kinds.len() > width && line.width() <= width) {
            notice("the empty cells on the right".into());
        }
        let has_index = match self.settings.index_column {
            Some(given) => given,
            None => {
                self.is_series && width == 2
                    || header.is_some_and(|header| self.shows_index(header, body))
                    || self.has_index(body, header.is_some())?
            }
        };
        if has_index {
            notice("the first column, which labels the rows".into());
        }
        Ok(Layout { skipped_lines: body.above, margin, has_index, width })
    }

    /// Takes off the empty columns on the left. Gives their number, and the width of the entries.
    fn trim(&self, lines: &mut [SampledRow]) -> (usize, usize) {
        let keeps_blanks = self.settings.blank_is_zero;
        let lower_half = lines[lines.len() / 2..].iter();
        let has_margin = !keeps_blanks && self.settings.band_storage.is_none();
        let margin = lower_half.map(SampledRow::indent).min().filter(|_| has_margin).unwrap_or(0);
        for line in lines.iter_mut() {
            line.kinds.drain(..margin.min(line.indent()));
        }
        let width = |line: &SampledRow| if keeps_blanks { line.kinds.len() } else { line.width() };
        let body =
            lines.iter().skip_while(|line| !line.has(Kind::is_entry) || line.has_inner_label());
        (margin, body.map(width).max().or(lines.last().map(width)).unwrap_or(0))
    }

    fn skip_headers<'a>(&self, top: Rest<'a>) -> Result<Rest<'a>> {
        let (labels, prose) = top.label_lines();
        match self.settings.header {
            Some(false) => return Ok(top),
            Some(true) => return Ok(top.skip(labels.max(1))),
            None => {}
        }
        let (words, is_full) = (top.skip(prose), |line: &SampledRow| {
            line.count(|kind| kind != Kind::Blank) == top.width
        });
        let has_formula = top.lines.iter().any(|line| line.kinds == [Kind::Formula]);
        let is_whole = self.wanted == Wanted::Matrix || self.fits(top);
        if top.width == 1 && prose == 0 && has_formula && is_whole {
            return Ok(top);
        }
        if prose < labels && words.lines[..labels - prose].iter().all(is_full) && self.fits(words) {
            return Err(self.ambiguous_header(words.lines[0].text, "a header or a row of symbols"));
        }
        // What was too short for a header may be a title, with a header of numbers below it.
        let has_header = labels > 0 && top.lines[labels - 1].width() >= top.width;
        if has_header { Ok(top.skip(labels)) } else { self.skip_numbered_header(top.skip(labels)) }
    }

    /// pandas names its columns 0, 1, 2, ... unless it is told otherwise.
    fn skip_numbered_header<'a>(&self, top: Rest<'a>) -> Result<Rest<'a>> {
        let (first, below) = (&top.lines[0], top.skip(1));
        let numbering =
            counts_from(first.kinds[..first.width()].iter().copied().skip(first.indent().min(1)));
        let may_be_pandas =
            self.wanted != Wanted::Matrix || top.width > 1 && self.delimiter != Delimiter::Spaces;
        let labels_rows = !first.has_inner_label() && first_column(below.lines).all(Kind::is_label);
        if numbering.is_some()
            && !self.settings.blank_is_zero
            && is_indexed(below)
            && self.shows_index(first, below)
        {
            Ok(below)
        } else if is_numeric(below.lines) && first.has(Kind::is_label) && !labels_rows {
            Err(self.ambiguous_header(first.text, "a header or a row with symbols"))
        } else if numbering == Some(0)
            && may_be_pandas
            && self.fits(below)
            && !self.is_plain_square(top)
        {
            Err(self.ambiguous_header(first.text, "the numbers of the columns or a row"))
        } else {
            Ok(top)
        }
    }

    /// Whether the header shows that the first column is an index: its first cell is blank, or it
    /// has one cell too few. A title can be one cell short too, so that case needs more evidence:
    /// alignment, a table that is square without the index, or R's quotes around the index.
    fn shows_index(&self, header: &SampledRow, body: Rest) -> bool {
        if header.indent() > 0 {
            return header.width() == body.width && body.width > 1;
        }
        let is_quoted = body.lines.first().is_some_and(|line| line.text.starts_with('"'));
        let is_one_short = header.kinds.len() + 1 == body.width;
        if is_one_short && is_aligned(header, body) && !self.is_square(body) {
            return true;
        }
        let is_short = is_one_short && is_indexed(body);
        is_short && (self.is_square_without_index(body) || is_quoted && !self.is_square(body))
    }

    fn has_index(&self, body: Rest, has_header: bool) -> Result<bool> {
        let Some(first) = body.lines.first().filter(|_| body.width > 1) else { return Ok(false) };
        let ambiguous = |choices: &str| {
            let message = format!("the first column may be {choices}");
            Err(fault(self.text, span_of(self.text, first.text), message)
                .with_remedy(Remedy::ChooseIndexColumn))
        };
        if first_column(body.lines).all(Kind::is_label) {
            let is_prose = first_column(body.lines).any(|kind| kind == Kind::Prose);
            return match (is_prose, is_numeric(body.lines)) {
                (true, _) => Ok(true),
                (_, true) if !self.fits(body) => Ok(true),
                (_, false) if !self.is_square_without_index(body) => Ok(false),
                _ => ambiguous("labels or symbols"),
            };
        }
        if body.lines.iter().all(has_quoted_number_first) {
            return if self.is_square(body) { ambiguous("labels or entries") } else { Ok(true) };
        }
        let (start, rows) = (counts_from(first_column(body.lines)), body.lines.len());
        let is_matrix = self.wanted == Wanted::Matrix;
        if start.is_none() || rows < 2 || is_matrix && !self.is_square_without_index(body) {
            return Ok(false);
        }
        // `1 2 3` over `2 4 6` is far more likely a small example than a numbered table.
        let is_likely = has_header
            || rows > 3
            || start == Some(0) && (!is_matrix || self.delimiter != Delimiter::Spaces)
            || !is_matrix && body.lines.iter().all(|line| self.has_decimals_after_integer(line));
        if is_likely && (has_header || !self.is_plain_square(body)) {
            return ambiguous("the numbers of the rows or entries");
        }
        if !is_matrix && body.width != rows || body.width == 2 && start == Some(0) {
            let remark = "the first column is read as entries";
            self.settings.context.advise(remark, Remedy::SkipIndexColumn);
        }
        Ok(false)
    }

    fn has_decimals_after_integer(&self, line: &SampledRow) -> bool {
        let mut points = self.delimiter.split(line.text).map(|field| field.text.contains('.'));
        points.next() == Some(false) && points.all(|has_point| has_point)
    }

    /// Whether the table from here on is square, and of the size that is wanted.
    fn is_plain_square(&self, rest: Rest) -> bool {
        self.row_count() == rest.above + rest.width && self.fits(rest)
    }

    /// Whether the table from here on has the shape that is wanted.
    fn fits(&self, rest: Rest) -> bool {
        let Wanted::Columns(order) = self.wanted else { return self.is_square(rest) };
        let rows = self.row_count() - rest.above;
        rows as u64 == order || rows == 1 && rest.width as u64 == order
    }

    fn is_square(&self, rest: Rest) -> bool {
        let should_be = self.wanted == Wanted::Matrix && self.settings.band_storage.is_none();
        should_be && self.row_count() == rest.above + rest.width
    }

    fn is_square_without_index(&self, rest: Rest) -> bool {
        self.is_square(Rest { width: rest.width - 1, ..rest })
    }

    pub(super) fn ambiguous_header(&self, line: &str, choices: &str) -> Error {
        let error =
            fault(self.text, span_of(self.text, line), format!("this line may be {choices}"));
        error.with_remedy(Remedy::ChooseHeader)
    }
}

/// Whether the first column numbers or labels the rows.
fn is_indexed(body: Rest) -> bool {
    let is_named = !body.lines.is_empty() && first_column(body.lines).all(Kind::is_label);
    is_named || counts_from(first_column(body.lines)).is_some()
}

/// R quotes the names of the rows, even if they are numbers, and leaves the entries bare.
fn has_quoted_number_first(line: &SampledRow) -> bool {
    let parts = line.text.strip_prefix('"').and_then(|rest| rest.split_once('"'));
    parts.is_some_and(|(name, rest)| name.parse::<u64>().is_ok() && !rest.contains('"'))
}

/// pandas prints an index flush left, and ends each name of a column where its entries end.
fn is_aligned(header: &SampledRow, body: Rest) -> bool {
    let length = |line: &SampledRow| line.text.trim_end().chars().count();
    let is_row = |line: &SampledRow| length(line) == length(header) && !line.text.starts_with(' ');
    let is_label = |kind: Kind| kind.is_label() || matches!(kind, Kind::Entry(Some(_)));
    header.text.starts_with("  ")
        && body.lines.iter().all(is_row)
        && first_column(body.lines).all(is_label)
}
