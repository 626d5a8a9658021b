//! Why a run gave no result: the message and the exit status.

use std::io;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use bandex::io::WriteError;
use bandex::{Error, Limit, Location, Setting};

use crate::stderr;

pub type Result<T, E = Failure> = std::result::Result<T, E>;

// Ways to a smaller result.
pub const ROUND_OR_REDUCE: &str =
    "--digits N gives the result correctly rounded, and --mod P gives it modulo a prime";
pub const ROUND: &str = "--digits N gives the result correctly rounded";
pub const REDUCE: &str = "--mod P gives the result modulo a prime";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    No = 1,
    BadInput = 2,
    PastLimit = 3,
}

#[derive(Debug)]
pub struct Failure {
    status: Status,
    message: String,
    location: Option<Box<Location>>,
    helps: Vec<String>,
    /// Whether the result is too large, and the message offers no way around that yet.
    wants_smaller_result: bool,
}

impl Failure {
    fn new(status: Status, message: String) -> Self {
        Self { status, message, location: None, helps: Vec::new(), wants_smaller_result: false }
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(Status::BadInput, message.into())
    }

    pub fn writing(target: impl std::fmt::Display, cause: &io::Error) -> Self {
        Self::usage(format!("cannot write {target}: {cause}"))
    }

    /// Adds a next step to try.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.helps.push(help.into());
        self
    }

    /// Says which argument is at fault.
    pub fn within(mut self, argument: &str) -> Self {
        self.message = format!("{argument}: {}", self.message);
        self.wants_smaller_result = false;
        self
    }

    /// Puts `way` first among the helps, if the result is too large and the error has no remedy.
    pub fn suggest_smaller_result(mut self, way: impl FnOnce() -> Option<&'static str>) -> Self {
        if self.wants_smaller_result {
            self.helps.splice(..0, way().map(String::from));
        }
        self
    }

    /// Prints the message.
    pub fn report(self) -> Status {
        let renderer = if stderr::has_colors() { Renderer::styled() } else { Renderer::plain() };
        stderr::say(&renderer.render(&[self.annotated()]));
        self.status
    }

    fn annotated(&self) -> Group<'_> {
        let group = Group::with_title(Level::ERROR.primary_title(&self.message))
            .elements(self.location.as_deref().map(snippet));
        group.elements(self.helps.iter().map(|help| Level::HELP.message(stderr::printable(help))))
    }
}

fn snippet(place: &Location) -> Snippet<'_, Annotation<'_>> {
    // The renderer counts the column itself, so blanks stand for what was cut from a long line.
    // It shows them as `...`.
    let shown = place.excerpt.get(..place.span.start).map_or(0, |before| before.chars().count());
    let cut = place.column.saturating_sub(shown + 1);
    Snippet::source(" ".repeat(cut) + &place.excerpt)
        .path(place.file.as_deref().map(stderr::printable))
        .line_start(place.line)
        .line_numbering(place.file.is_some() || place.line > 1)
        .annotation(AnnotationKind::Primary.span(cut + place.span.start..cut + place.span.end))
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let has_remedy = error.remedy().is_some();
        let error = error.worded(flag);
        let message = error.to_string();
        match error {
            Error::Input(input) => Self {
                location: input.location.map(Box::new),
                helps: input.help.into_iter().collect(),
                ..Self::usage(input.message)
            },
            Error::Singular { .. }
            | Error::Breakdown { .. }
            | Error::RepeatedEigenvalue { .. }
            | Error::NoFactors { .. } => Self::new(Status::No, message),
            Error::Limit { limit, is_fixed, .. } => Self {
                wants_smaller_result: matches!(limit, Limit::ResultBytes | Limit::Memory)
                    && !has_remedy,
                helps: Vec::from_iter(
                    limit_flag(limit)
                        .filter(|_| !is_fixed)
                        .map(|flag| format!("{flag} raises the limit")),
                ),
                ..Self::new(Status::PastLimit, message)
            },
            _ => Self::usage(message),
        }
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Refused(error) => error.into(),
            other => Self::usage(other.to_string()),
        }
    }
}

/// A setting as the command takes it.
pub fn flag(setting: Setting, value: Option<&str>) -> String {
    let name = if setting == Setting::Reading { "read" } else { setting.name() }.replace('_', "-");
    match value.filter(|_| setting != Setting::BlankZero) {
        Some("1") if setting == Setting::Triplets => format!("--{name}"),
        Some(value) if setting == Setting::Triplets => format!("--{name}={value}"),
        Some(value) => format!("--{name} {value}"),
        None => format!("--{name}"),
    }
}

fn limit_flag(limit: Limit) -> Option<&'static str> {
    match limit {
        Limit::Order => Some("--max-order"),
        Limit::Exponent => Some("--max-exponent"),
        Limit::InputBytes => Some("--max-input-bytes"),
        Limit::PermanentBandwidth => Some("--max-permanent-bandwidth"),
        Limit::ResultBytes => Some("--max-result-bytes"),
        _ => None,
    }
}

/// Passes on an error in writing to standard output, unless the reader has just stopped reading.
pub fn unless_pipe_closed(outcome: io::Result<()>) -> Result<()> {
    match outcome {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::writing("to standard output", &cause))
        }
        _ => Ok(()),
    }
}
