//! Judging the floats of another program.

use bandex::oracle::{Candidate, Report};
use bandex_kernels::pages;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::input::{Target, floats};
use crate::matrix::{Matrix, Right};

/// Little-endian `f64` values, row after row.
#[derive(FromPyObject)]
pub struct Computed {
    shape: (usize, usize),
    real: PyBackedBytes,
    imaginary: PyBackedBytes,
    float_type: Target,
}

impl Computed {
    pub fn into_candidate(self) -> Candidate {
        let [real, imaginary] = [self.real, self.imaginary].map(|part| floats(&part).collect());
        Candidate::from_parts(self.shape, real, imaginary, self.float_type.0)
    }
}

/// The fields of `bandex.Report`.
#[derive(IntoPyObject)]
pub struct Fields {
    max_ulps: f64,
    worst_index: Option<usize>,
    worst_column: Option<usize>,
    correctly_rounded: usize,
    count: usize,
    forward_error: f64,
    backward_error: Option<f64>,
    condition_estimate: f64,
    float_type: String,
    verdict: &'static str,
    explanation: String,
    normwise_backward_error: Option<f64>,
    stability_bound: Option<f64>,
    stable: bool,
    determinant_condition: Option<f64>,
    _text: String,
    _svg: String,
    _ulps: Vec<u8>,
}

impl From<Report> for Fields {
    fn from(report: Report) -> Self {
        Self {
            max_ulps: report.max_ulps(),
            worst_index: report.worst_place().map(|place| place.0),
            worst_column: report.worst_place().map(|place| place.1),
            correctly_rounded: report.correctly_rounded(),
            count: report.ulps().len(),
            forward_error: report.forward_error(),
            backward_error: report.backward_error(),
            condition_estimate: report.condition_estimate(),
            float_type: report.float_type().to_string(),
            verdict: report.verdict().name(),
            explanation: report.sentence(),
            normwise_backward_error: report.normwise_backward_error(),
            stability_bound: report.stability_bound(),
            stable: report.is_stable(),
            determinant_condition: report.determinant_condition(),
            _text: report.to_string(),
            _svg: report.to_svg(),
            _ulps: pages::map(report.ulps(), |ulps| ulps.to_le_bytes()).into_flattened(),
        }
    }
}

/// Judges a solution if there is a right-hand side, and otherwise a `"det"` or an `"inv"`.
#[pyfunction]
pub fn check(
    py: Python<'_>,
    matrix: &Matrix,
    of: String,
    right: Option<Right>,
    computed: Computed,
) -> PyResult<Fields> {
    matrix.compute(py, move |a, call| {
        let computed = computed.into_candidate();
        let report = match (right, of.as_str()) {
            (Some(right), _) => a.check_solution(&right.into_matrix(call)?, &computed),
            (None, "det") => a.check_det(&computed),
            (None, _) => a.check_inverse(&computed),
        };
        report.map(Fields::from)
    })
}
