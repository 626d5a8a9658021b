//! The one error type.

use std::fmt;
use std::ops::Range;

use crate::{Limit, Remedy, Wording};

/// The result of any operation that can be refused.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no result. Messages count rows and columns from 1; fields count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed, or does not fit the operation.
    #[error(transparent)]
    Input(Box<InputError>),

    /// The matrix is singular.
    #[error("the matrix is singular{}{kind}", rank.map_or_else(String::new, |rank| format!(" (rank {rank} of {order})")))]
    #[non_exhaustive]
    Singular {
        /// What that means for the question asked.
        kind: Singularity,
        /// The rank of the matrix, unless it is a band of huge order that was never stored.
        rank: Option<usize>,
        /// The order of the matrix.
        order: u64,
    },

    /// A named method met a zero divisor. The automatic method never does.
    #[error("breakdown in {method}: {place}; the method `auto` never breaks down")]
    #[non_exhaustive]
    Breakdown {
        /// The name of the method.
        method: &'static str,
        /// The position of the zero in the method's own sequence.
        index: usize,
        /// Which value was zero, in the method's notation.
        place: String,
    },

    /// An eigenvector was asked for, but its eigenvalue is repeated within one block.
    #[error("eigenvalue {}, {value}, is repeated ({multiplicity} times), so it has no one eigenvector", index + 1)]
    #[non_exhaustive]
    RepeatedEigenvalue {
        /// A position of the eigenvalue in rising order.
        index: u64,
        /// How often it occurs in its block.
        multiplicity: usize,
        /// Its rounded value, as text.
        value: String,
    },

    /// The matrix has no factors of the form that was asked for.
    #[error("{message}")]
    #[non_exhaustive]
    NoFactors {
        /// The first pivot that is not positive, or that is zero above a non-zero.
        index: usize,
        /// What is wrong with it.
        message: String,
    },

    /// The answer is defined, but the work is past a stated limit.
    #[error("{message}{}", remedy.map_or_else(String::new, |remedy| format!("; {remedy}")))]
    #[non_exhaustive]
    Limit {
        /// The limit that was passed.
        limit: Limit,
        /// What was needed, and what is allowed.
        message: String,
        /// A way around the limit, other than raising it.
        remedy: Option<Remedy>,
        /// Whether the message already gives a place in a text.
        #[doc(hidden)]
        has_place: bool,
        /// Whether no value of the limit would do.
        #[doc(hidden)]
        is_fixed: bool,
    },

    /// A [`Monitor`](crate::Monitor) asked for the work to stop.
    #[error("the computation was cancelled")]
    Cancelled,
}

impl Error {
    /// An input error with no position in a text.
    pub fn input(message: impl Into<String>) -> Self {
        InputError::new(message).into()
    }

    #[doc(hidden)]
    pub fn singular(kind: Singularity, rank: usize, order: usize) -> Self {
        Self::Singular { kind, rank: Some(rank), order: order as u64 }
    }

    #[doc(hidden)]
    pub fn singular_of_unknown_rank(kind: Singularity, order: u64) -> Self {
        Self::Singular { kind, rank: None, order }
    }

    #[doc(hidden)]
    pub fn breakdown(method: &'static str, index: usize, place: impl Into<String>) -> Self {
        let place = place.into();
        Self::Breakdown { method, index, place }
    }

    #[doc(hidden)]
    pub fn repeated_eigenvalue(index: u64, multiplicity: usize, value: String) -> Self {
        Self::RepeatedEigenvalue { index, multiplicity, value }
    }

    #[doc(hidden)]
    pub fn not_positive_definite(index: usize) -> Self {
        let message = format!(
            "the matrix is not positive definite: its leading minor of order {} is not positive",
            index + 1
        );
        Self::NoFactors { index, message }
    }

    #[doc(hidden)]
    pub fn no_ldl(index: usize) -> Self {
        let message = format!(
            "the matrix has no factors L and D, and is not positive definite: pivot {} is zero, \
             with a non-zero below it; the form plu exchanges rows",
            index + 1
        );
        Self::NoFactors { index, message }
    }

    #[doc(hidden)]
    pub fn limit(limit: Limit, message: impl Into<String>) -> Self {
        let message = message.into();
        Self::Limit { limit, message, remedy: None, has_place: false, is_fixed: false }
    }

    /// The change of a setting that may get past this error.
    pub fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::Input(input) => input.remedy,
            Self::Limit { remedy, .. } => *remedy,
            _ => None,
        }
    }

    /// Gives an input error or a limit its remedy.
    #[doc(hidden)]
    #[must_use]
    pub fn with_remedy(mut self, new: Remedy) -> Self {
        match &mut self {
            Self::Input(input) => (input.help, input.remedy) = (Some(new.to_string()), Some(new)),
            Self::Limit { remedy, .. } => *remedy = Some(new),
            _ => {}
        }
        self
    }

    /// Turns the remedy into text, in the words of another interface than Rust's.
    #[doc(hidden)]
    #[must_use]
    pub fn worded(mut self, wording: Wording) -> Self {
        let Some(text) = self.remedy().map(|remedy| remedy.worded(wording)) else { return self };
        match &mut self {
            Self::Input(input) => (input.help, input.remedy) = (Some(text), None),
            Self::Limit { message, remedy, .. } => {
                (*message, *remedy) = (format!("{message}; {text}"), None);
            }
            _ => {}
        }
        self
    }

    /// Gives an input error a position, unless it already has a more precise one.
    #[doc(hidden)]
    pub fn or_at(mut self, location: impl FnOnce() -> Location) -> Self {
        if let Self::Input(input) = &mut self {
            input.location.get_or_insert_with(location);
        }
        self
    }
}

/// What a singular matrix means for the question asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Singularity {
    /// Some right-hand side is outside the column space.
    NoSolution,
    /// Every right-hand side is inside the column space.
    InfinitelyMany,
    /// An inverse was asked for.
    NoInverse,
}

impl fmt::Display for Singularity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoSolution => ": the system has no solution",
            Self::InfinitelyMany => ": the system has infinitely many solutions",
            Self::NoInverse => ": it has no inverse",
        })
    }
}

/// What is wrong with the input, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputError {
    /// The cause.
    pub message: String,
    /// The place, if the input was text.
    pub location: Option<Location>,
    /// The next step to try.
    pub help: Option<String>,
    /// The same step as a value, if it changes a setting.
    pub remedy: Option<Remedy>,
}

impl InputError {
    /// An error with a cause alone.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), location: None, help: None, remedy: None }
    }

    /// Adds the place.
    #[doc(hidden)]
    #[must_use]
    pub fn at(mut self, location: Location) -> Self {
        self.location = Some(location);
        self
    }

    /// Adds the next step.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        (self.help, self.remedy) = (Some(help.into()), None);
        self
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = &self.location {
            if let Some(file) = &location.file {
                write!(f, "{file}, ")?;
            }
            write!(f, "line {}, column {}: ", location.line, location.column)?;
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for InputError {}

impl From<InputError> for Error {
    fn from(error: InputError) -> Self {
        Self::Input(Box::new(error))
    }
}

/// A place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The name of the file, if the text came from one.
    pub file: Option<String>,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The line's text, or the part of a long line around the place.
    pub excerpt: String,
    /// The bytes of `excerpt` that are at fault.
    pub span: Range<usize>,
}

impl Location {
    /// The place of the bytes `span` in `text`. A span that crosses a line end is cut there.
    #[doc(hidden)]
    pub fn in_text(text: &str, span: Range<usize>) -> Self {
        const SHOWN_EACH_SIDE: usize = 100;
        const LINE_ENDS: [char; 2] = ['\n', '\r'];
        let start = text.floor_char_boundary(span.start);
        let before = &text[..start];
        let line_start = before.rfind(LINE_ENDS).map_or(0, |at| at + 1);
        let line_end = text[start..].find(LINE_ENDS).map_or(text.len(), |at| start + at);
        let longest = line_end.min(start + 2 * SHOWN_EACH_SIDE);
        let end = text.floor_char_boundary(span.end.clamp(start, longest));
        let from = text.floor_char_boundary(line_start.max(start.saturating_sub(SHOWN_EACH_SIDE)));
        let to = text.floor_char_boundary(line_end.min(end + SHOWN_EACH_SIDE));
        Self {
            file: None,
            line: 1 + before.matches(LINE_ENDS).count() - before.matches("\r\n").count(),
            column: 1 + before[line_start..].chars().count(),
            excerpt: text[from..to].to_owned(),
            span: start - from..end - from,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_location_counts_every_kind_of_line_end_once() {
        let location = Location::in_text("a\r\nb\rc\nαβ x y\nz", 12..13);
        assert_eq!((location.line, location.column), (4, 4));
        assert_eq!(&location.excerpt[location.span], "x");
    }

    #[test]
    fn a_long_line_is_cut_around_the_place() {
        let text = format!("{}!{}", "é".repeat(5000), "é".repeat(5000));
        let location = Location::in_text(&text, 10_000..10_001);
        assert!(location.excerpt.len() < 300);
        assert_eq!(&location.excerpt[location.span], "!");
    }
}
