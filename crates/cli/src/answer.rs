//! A command's result, before a format is chosen.

use bandex::io::{Output, Value};
use bandex::papers::Steps;
use bandex::{Matrix, Rounded, Rounding, Scalar};
use rayon::prelude::*;

use crate::failure::{Result, Status};

const OVERFLOW: &str =
    "a value is too large for the float type and is written as inf; --digits N has no such limit";

pub struct Answer {
    pub output: Output,
    /// Shown in place of `output`, unless the format is JSON.
    pub prose: Option<Prose>,
    pub steps: Option<Steps>,
    /// For standard error.
    pub notes: Vec<String>,
    pub status: Status,
}

/// The library's own wording of a report.
pub struct Prose {
    pub text: String,
    pub latex: Option<String>,
}

impl Answer {
    pub fn new(output: Output) -> Self {
        let notes = Vec::from_iter(output.overflowed().then(|| OVERFLOW.into()));
        Self { output, prose: None, steps: None, notes, status: Status::Done }
    }

    /// A report: `fields` in JSON, and `prose` otherwise.
    pub fn report(fields: Vec<(&str, Output)>, prose: Prose) -> Self {
        Self { prose: Some(prose), ..Self::new(Output::record(fields)) }
    }

    /// Exact values, each rounded if that is asked for.
    pub fn exact(values: Values<Scalar>, rounding: Option<Rounding>) -> Result<Self> {
        Ok(match rounding {
            Some(rounding) => Self::rounded(values.round(rounding)?),
            None => Self::new(values.into_output()),
        })
    }

    pub fn rounded(values: Values<Rounded>) -> Self {
        Self::new(values.into_output())
    }

    pub fn with_steps(self, steps: Steps) -> Self {
        Self { steps: Some(steps), ..self }
    }

    pub fn with_note(mut self, note: Option<String>) -> Self {
        self.notes.extend(note);
        self
    }
}

pub enum Values<T> {
    One(T),
    List(Vec<T>),
    Rows(Vec<Vec<T>>),
}

impl<T: Into<Value>> Values<T> {
    pub fn into_output(self) -> Output {
        match self {
            Self::One(value) => Output::scalar(value),
            Self::List(values) => Output::vector(values),
            Self::Rows(rows) => Output::rows(rows),
        }
    }

    /// The solution for the right-hand sides `right`: a list if there is just one.
    pub fn solution(rows: Vec<Vec<T>>, right: &Matrix) -> Self {
        match right.shape().1 {
            1 => Self::List(rows.into_iter().flatten().collect()),
            _ => Self::Rows(rows),
        }
    }
}

impl Values<Scalar> {
    fn round(self, rounding: Rounding) -> bandex::Result<Values<Rounded>> {
        let list = |values: Vec<Scalar>| {
            let mut rounded = Vec::new();
            values.par_iter().map(|value| rounding.round(value)).collect_into_vec(&mut rounded);
            // Gathered in order, so that the same error is reported on every run.
            rounded.into_iter().collect::<bandex::Result<Vec<Rounded>>>()
        };
        Ok(match self {
            Self::One(value) => Values::One(rounding.round(&value)?),
            Self::List(values) => Values::List(list(values)?),
            Self::Rows(rows) => Values::Rows(rows.into_iter().map(list).collect::<Result<_, _>>()?),
        })
    }
}
