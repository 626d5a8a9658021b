//! Lines that start with `#`, and so are skipped, but look like rows of the table.

use bandex_core::{Location, Result};

use super::layout::Layout;
use super::{Table, split};
use crate::fault::{Advice, fault, quoted, span_of};

impl<'a> Table<'a> {
    /// Refuses a row whose first cell may be a spreadsheet's error, in whatever language, and
    /// reports the rows that are commented out.
    pub(super) fn check_comments(&self, layout: &Layout) -> Result<()> {
        if !self.body.contains('#') {
            return Ok(());
        }
        let start = |line| span_of(self.text, line).start;
        let first_row = self.rows().nth(layout.skipped_lines).map_or(usize::MAX, start);
        let (mut first_skipped, mut skipped) = (None, 0);
        for line in split::hash_comments(self.body) {
            let is_among_rows = start(line) > first_row;
            let is_commented_out = self.is_row(line.trim_start_matches('#'), layout);
            if !is_commented_out && (layout.width == 1 || !self.is_row(line, layout)) {
                continue;
            }
            let may_be_cell = !is_commented_out && !line.starts_with("# ");
            // Above the rows, `#n 2` is a common comment. Errors have no small letters.
            let mut name = line.trim_start_matches('#').chars().take_while(|c| c.is_alphabetic());
            if may_be_cell && (is_among_rows || name.all(char::is_uppercase)) {
                let message = format!(
                    "{} may be a comment, or a row that starts with an error",
                    quoted(line)
                );
                return Err(fault(self.text, span_of(self.text, line), message)
                    .help("mend the first cell, or start a comment with `# `"));
            } else if is_among_rows {
                first_skipped.get_or_insert(line);
                skipped += 1;
            }
        }
        if let Some(line) = first_skipped {
            self.settings.context.notice(|| {
                let line = Location::in_text(self.text, span_of(self.text, line)).line;
                match skipped {
                    1 => format!("skipped a commented-out row, on line {line}"),
                    _ => format!("skipped {skipped} commented-out rows, the first on line {line}"),
                }
            });
        }
        Ok(())
    }

    /// Whether a line has the table's width, and no words but those that start with `#`.
    fn is_row(&self, line: &'a str, layout: &Layout) -> bool {
        let is_number =
            |text: &str| text.contains(|c: char| c.is_ascii_digit()) && !split::has_letter(text);
        let cells = || self.fields(line, layout).map(|field| field.text);
        cells().count() + usize::from(layout.has_index) == layout.width
            && cells().any(is_number)
            && cells().all(|text| text.is_empty() || text.starts_with('#') || is_number(text))
    }
}
