//! The operations on a matrix.

use std::path::PathBuf;

use bandex::io::{Format, Output, WriteError};
use bandex::papers::UlForm;
use bandex::{Error, Result, Scalar};
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::input::{Entry, Evaluator, Target, Values};
use crate::short_job::{Passes, is_short_job};
use crate::work::{Call, run, run_here};

#[pyclass(frozen, module = "bandex._native")]
pub struct Matrix(pub bandex::Matrix);

/// The right-hand side of a system: one vector, or the columns of a matrix.
pub enum Right {
    Vector(Values),
    Columns(bandex::Matrix),
}

impl<'py> FromPyObject<'_, 'py> for Right {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let (is_vector, values): (bool, Bound<'py, PyAny>) = object.extract()?;
        Ok(match is_vector {
            true => Self::Vector(values.extract()?),
            false => Self::Columns(values.cast::<Matrix>()?.get().0.clone()),
        })
    }
}

impl Right {
    pub fn into_matrix(self, call: &Call) -> Result<bandex::Matrix> {
        match self {
            Self::Columns(matrix) | Self::Vector(Values::Column(matrix)) => {
                Ok(call.matrix(&matrix))
            }
            Self::Vector(values) => {
                let values = vector(call, values)?;
                call.limits.check_order(values.len() as u64)?;
                Ok(bandex::Matrix::from_column(values))
            }
        }
    }
}

fn vector(call: &Call, values: Values) -> Result<Vec<Scalar>> {
    values.scalars(call, |at| format!("b[{at}]"))
}

impl Matrix {
    pub fn compute<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(bandex::Matrix, &Call) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        self.compute_here_if(py, false, job)
    }

    fn compute_here_if<T: Send + 'static>(
        &self,
        py: Python<'_>,
        is_short: bool,
        job: impl FnOnce(bandex::Matrix, &Call) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let matrix = self.0.clone();
        let job = move |call: &Call| job(call.matrix(&matrix), call);
        if is_short { run_here(py, job) } else { run(py, job) }
    }

    fn is_short_solve(&self, right: &Right) -> bool {
        matches!(right, Right::Vector(b) if is_short_job(&self.0, Passes::One, Some(b)))
    }
}

#[pymethods]
impl Matrix {
    fn shape(&self) -> (u64, u64) {
        self.0.shape()
    }

    fn det(&self, py: Python<'_>, target: Option<Target>) -> PyResult<Answer> {
        let is_short = target.is_none() && is_short_job(&self.0, Passes::One, None);
        self.compute_here_if(py, is_short, move |a, _| match target {
            Some(Target(to)) => Ok(Answer::rounded(a.det_rounded(to)?, to)),
            None => Ok(a.det()?.into()),
        })
    }

    /// The sign, and the logarithm unless the determinant is 0.
    fn slogdet(&self, py: Python<'_>, target: Target) -> PyResult<Answer> {
        self.compute(py, move |a, _| {
            let (sign, log) = a.slogdet(target.0)?;
            let log = (!sign.is_zero()).then(|| Answer::rounded(log, target.0));
            Ok((Answer::rounded(sign, target.0), log).into())
        })
    }

    fn per(&self, py: Python<'_>, target: Option<Target>) -> PyResult<Answer> {
        self.compute(py, move |a, _| match target {
            Some(Target(to)) => Ok(Answer::rounded(a.per_rounded(to)?, to)),
            None => Ok(a.per()?.into()),
        })
    }

    fn rank(&self, py: Python<'_>) -> PyResult<usize> {
        let is_short = is_short_job(&self.0, Passes::One, None);
        self.compute_here_if(py, is_short, |a, _| a.rank())
    }

    fn charpoly(&self, py: Python<'_>) -> PyResult<Answer> {
        let is_short = is_short_job(&self.0, Passes::ForEachColumn, None);
        self.compute_here_if(py, is_short, |a, _| Ok(a.charpoly()?.into()))
    }

    fn nullspace(&self, py: Python<'_>, target: Option<Target>) -> PyResult<Answer> {
        self.compute(py, move |a, _| match target {
            Some(Target(to)) => Ok(Answer::rounded_rows(a.nullspace_rounded(to)?, a.shape().1, to)),
            None => Ok(a.nullspace()?.into()),
        })
    }

    fn solve(&self, py: Python<'_>, right: Right, target: Option<Target>) -> PyResult<Answer> {
        let is_short = target.is_none() && self.is_short_solve(&right);
        self.compute_here_if(py, is_short, move |a, call| {
            Ok(match (right, target) {
                (Right::Vector(b), None) => a.solve(vector(call, b)?)?.into(),
                (Right::Columns(b), None) => a.solve_many(&call.matrix(&b))?.into(),
                (Right::Vector(b), Some(Target(to))) => {
                    Answer::rounded_vector(a.solve_rounded(vector(call, b)?, to)?, to)
                }
                (Right::Columns(b), Some(Target(to))) => Answer::rounded_rows(
                    a.solve_many_rounded(&call.matrix(&b), to)?,
                    b.shape().1,
                    to,
                ),
            })
        })
    }

    fn solve_den(&self, py: Python<'_>, right: Right) -> PyResult<Answer> {
        let is_short = self.is_short_solve(&right);
        self.compute_here_if(py, is_short, move |a, call| match right {
            Right::Vector(b) => Ok(a.solve_den(vector(call, b)?)?.into()),
            Right::Columns(b) => Ok(a.solve_many_den(&call.matrix(&b))?.into()),
        })
    }

    fn solve_any(&self, py: Python<'_>, right: Right) -> PyResult<Answer> {
        self.compute(py, move |a, call| match right {
            Right::Vector(b) => Ok(a.solve_any(vector(call, b)?)?.into()),
            Right::Columns(b) => Ok(a.solve_many_any(&call.matrix(&b))?.into()),
        })
    }

    fn factorize(&self, py: Python<'_>) -> PyResult<Factorization> {
        self.compute(py, |a, _| a.factorize().map(Factorization))
    }

    fn inverse(&self, py: Python<'_>, target: Option<Target>) -> PyResult<Answer> {
        let is_short = target.is_none() && is_short_job(&self.0, Passes::ForEachColumn, None);
        self.compute_here_if(py, is_short, move |a, _| match target {
            Some(Target(to)) => Ok(Answer::rounded_rows(a.inverse_rounded(to)?, a.shape().1, to)),
            None => Ok(a.inverse()?.into()),
        })
    }

    fn inverse_entry(
        &self,
        py: Python<'_>,
        row: u64,
        column: u64,
        target: Option<Target>,
    ) -> PyResult<Answer> {
        self.compute(py, move |a, _| match target {
            Some(Target(to)) => Ok(Answer::rounded(a.inverse_entry_rounded(row, column, to)?, to)),
            None => Ok(a.inverse_entry(row, column)?.into()),
        })
    }

    fn inverse_column(
        &self,
        py: Python<'_>,
        column: u64,
        target: Option<Target>,
    ) -> PyResult<Answer> {
        self.compute(py, move |a, _| match target {
            Some(Target(to)) => {
                Ok(Answer::rounded_vector(a.inverse_column_rounded(column, to)?, to))
            }
            None => Ok(a.inverse_column(column)?.into()),
        })
    }

    fn inverse_diagonal(&self, py: Python<'_>, target: Option<Target>) -> PyResult<Answer> {
        self.compute(py, move |a, _| match target {
            Some(Target(to)) => Ok(Answer::rounded_vector(a.inverse_diagonal_rounded(to)?, to)),
            None => Ok(a.inverse_diagonal()?.into()),
        })
    }

    /// `[result, steps]`. A solution is given by rows.
    fn steps(&self, py: Python<'_>, of: String, right: Option<Right>) -> PyResult<Answer> {
        self.compute(py, move |a, call| {
            Ok(match (of.as_str(), right) {
                (_, Some(right)) => a.solve_with_steps(&right.into_matrix(call)?)?.into(),
                ("det", _) => a.det_with_steps()?.into(),
                ("per", _) => a.per_with_steps()?.into(),
                ("inv", _) => a.inverse_with_steps()?.into(),
                (form, _) => {
                    let (factors, steps) = a.ul_with_steps(ul_form(form == "ul-crout"))?;
                    ((factors.u, factors.l), steps).into()
                }
            })
        })
    }

    /// `[text, domain, structure, layout]`.
    fn info(&self, py: Python<'_>) -> PyResult<Answer> {
        self.compute(py, |a, _| {
            let info = a.info()?;
            let layout = info.layout.as_ref().map(|layout| {
                let ((lower, upper), (least_lower, least_upper)) =
                    (layout.bandwidths, layout.reordered_bandwidths);
                let counts =
                    [layout.non_zeros, layout.blocks, lower, upper, least_lower, least_upper];
                Answer::list(counts.map(|count| count as u64))
            });
            Ok(Answer::list([
                Answer::from(info.to_string()),
                info.domain.into(),
                info.structure.into(),
                layout.into(),
            ]))
        })
    }

    fn symbols(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.compute(py, |a, _| Ok(a.symbols()))
    }

    fn substitute(&self, py: Python<'_>, values: Vec<(String, Entry)>) -> PyResult<Self> {
        self.compute(py, |a, call| {
            a.substitute(&Evaluator::new(call).assignments(values)?.pairs()).map(Self)
        })
    }

    fn entry(&self, py: Python<'_>, row: usize, column: usize) -> PyResult<Answer> {
        self.compute(py, move |a, _| Ok(a.entry(row, column)?.into()))
    }

    fn rows(&self, py: Python<'_>) -> PyResult<Answer> {
        self.compute(py, |a, _| Ok(a.to_rows()?.into()))
    }

    /// The rows and the columns of the non-zeros, as `coordinates` takes them.
    fn places(&self, py: Python<'_>) -> PyResult<(Vec<u8>, Vec<u8>)> {
        self.compute(py, |a, _| {
            let (mut rows, mut columns) = (Vec::new(), Vec::new());
            for (row, column, _) in a.entries()? {
                rows.extend((row as u32).to_le_bytes());
                columns.extend((column as u32).to_le_bytes());
            }
            Ok((rows, columns))
        })
    }

    fn values(&self, py: Python<'_>) -> PyResult<Answer> {
        self.compute(py, |a, _| {
            Ok(a.entries()?.map(|entry| entry.2.clone()).collect::<Vec<_>>().into())
        })
    }

    /// The same values packed, if one machine type holds them all.
    fn packed_values(&self, py: Python<'_>) -> PyResult<Option<(char, Vec<u8>)>> {
        self.compute(py, |a, _| {
            let pack = |kind, bytes: fn(&Scalar) -> Option<[u8; 8]>| -> Result<_> {
                let words: Option<Vec<_>> = a.entries()?.map(|entry| bytes(entry.2)).collect();
                Ok(words.map(|words| (kind, words.into_flattened())))
            };
            match pack('i', |value| value.to_i64().map(i64::to_le_bytes))? {
                None => pack('f', |value| value.to_f64_exact().map(f64::to_le_bytes)),
                integers => Ok(integers),
            }
        })
    }

    fn has_entries_of(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        let other = other.0.clone();
        self.compute(py, move |a, call| a.has_entries_of(&call.matrix(&other)))
    }

    fn description(&self, py: Python<'_>) -> PyResult<Option<String>> {
        self.compute(py, |a, _| a.is_described().then(|| a.to_text()).transpose())
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        self.compute(py, |a, _| a.to_text())
    }

    fn latex(&self, py: Python<'_>) -> PyResult<String> {
        let written = self.compute(py, |a, _| {
            let mut latex = Vec::new();
            Ok(split_io_error(Output::matrix(&a)?.write(Format::Latex, &mut latex))?
                .map(|()| latex))
        });
        Ok(String::from_utf8_lossy(&written??).trim_end().to_owned())
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let saved = self.compute(py, move |a, _| {
            let unknown = || {
                Error::input(
                    "the name of the file must end in .mtx, .npy, .csv, .json, .tex or .txt",
                )
            };
            split_io_error(
                Output::matrix(&a)?.save(Format::from_path(&path).ok_or_else(unknown)?, &path),
            )
        });
        Ok(saved??)
    }
}

/// Keeps a failure of the file system apart, so that it becomes an `OSError`.
fn split_io_error(written: Result<(), WriteError>) -> Result<std::io::Result<()>> {
    match written {
        Ok(()) => Ok(Ok(())),
        Err(WriteError::Refused(error)) => Err(error),
        Err(WriteError::Io(error)) => Ok(Err(error)),
        Err(other) => Ok(Err(std::io::Error::other(other.to_string()))),
    }
}

fn ul_form(crout: bool) -> UlForm {
    if crout { UlForm::Crout } else { UlForm::Doolittle }
}

#[pyclass(frozen, module = "bandex._native")]
pub struct Factorization(bandex::Factorization);

#[pymethods]
impl Factorization {
    fn solve(&self, py: Python<'_>, right: Right) -> PyResult<Answer> {
        let factors = self.0.clone();
        run(py, move |call| match right {
            Right::Vector(b) => Ok(factors.solve(vector(call, b)?)?.into()),
            Right::Columns(b) => Ok(factors.solve_many(&call.matrix(&b))?.into()),
        })
    }

    fn solve_den(&self, py: Python<'_>, right: Values) -> PyResult<Answer> {
        let factors = self.0.clone();
        run(py, move |call| Ok(factors.solve_den(vector(call, right)?)?.into()))
    }
}
