//! The part of `check` for eigenvalues, eigenvectors and singular values.

use std::ffi::OsString;
use std::ops::Range;

use bandex::Matrix;
use bandex::io::Output;
use bandex::oracle::SpectrumReport;
use clap::{ArgGroup, Args, ValueHint};

use crate::failure::Result;
use crate::options::values;
use crate::session::Session;

#[derive(Args)]
#[command(group = ArgGroup::new("spectrum").multiple(true))]
pub struct ComputedSpectrum {
    /// Judge these eigenvalues, in any order
    #[arg(long, value_name = "FILE", groups = ["computed", "spectrum"], value_hint = ValueHint::FilePath)]
    eigenvalues: Option<OsString>,

    /// Judge these eigenvectors, one to a column, by residual and orthogonality
    #[arg(long, value_name = "FILE", groups = ["computed", "spectrum"], value_hint = ValueHint::FilePath)]
    eigenvectors: Option<OsString>,

    /// Judge these singular values
    #[arg(long, value_name = "FILE", groups = ["computed", "spectrum"], value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["eigenvalues", "eigenvectors"])]
    singular_values: Option<OsString>,

    /// They are only value I, or values I to J, in the order of `eig` and `svd`
    #[arg(long, value_name = "I[..J]", value_parser = values::indices, requires = "spectrum")]
    #[arg(allow_negative_numbers = true)]
    index: Option<Range<u64>>,
}

impl ComputedSpectrum {
    pub fn has_values(&self) -> bool {
        self.eigenvalues.is_some() || self.singular_values.is_some()
    }

    pub fn is_given(&self) -> bool {
        self.has_values() || self.eigenvectors.is_some()
    }

    pub fn report(&self, a: &Matrix, session: &mut Session) -> Result<SpectrumReport> {
        let (indices, (rows, columns)) = (self.index.clone(), a.shape());
        let count = indices.as_ref().map_or(rows.min(columns), |it| it.end - it.start);
        let mut read = |file: Option<&OsString>, length| {
            let read = |file: &OsString| {
                session.read(file, |reader, input| reader.candidate(input, length))
            };
            file.map(read).transpose()
        };
        let values = read(self.eigenvalues.as_ref().or(self.singular_values.as_ref()), count)?;
        let vectors = read(self.eigenvectors.as_ref(), rows)?;
        session.start_computing()?;
        Ok(match (vectors, values) {
            (Some(vectors), values) => a.check_eigenvectors(&vectors, values.as_ref(), indices),
            (_, Some(values)) if self.eigenvalues.is_some() => {
                a.check_eigenvalues(&values, indices)
            }
            (_, values) => a.check_singular_values(&values.expect("one option is given"), indices),
        }?)
    }
}

pub fn fields(report: &SpectrumReport) -> Vec<(&'static str, Output)> {
    let float = |value: Option<f64>| value.map_or_else(Output::null, Output::float);
    let integer =
        |value: Option<usize>| value.map_or_else(Output::null, |it| Output::integer(it as u64));
    vec![
        ("max_ulps", float(report.max_ulps())),
        ("max_norm_units", float(report.max_norm_units())),
        ("worst_index", integer(report.worst_index().map(|index| index + 1))),
        ("correctly_rounded", integer(report.correctly_rounded())),
        ("count", integer(Some(report.count()))),
        ("forward_error", float(report.forward_error())),
        ("max_residual", float(report.max_residual())),
        ("orthogonality", float(report.orthogonality())),
        ("normwise_backward_error", Output::float(report.normwise_backward_error())),
        ("stability_bound", Output::float(report.stability_bound())),
        ("stable", Output::boolean(report.is_stable())),
        ("float_type", Output::text(report.float_type().to_string())),
        ("verdict", Output::text(report.verdict().name())),
        ("explanation", Output::text(report.sentence())),
    ]
}
