//! `check`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use bandex::io::{Output, Reading};
use bandex::oracle::{Gate, Report};
use clap::{ArgGroup, Args, ValueHint};

use super::check_spectrum::{self, ComputedSpectrum};
use crate::answer::{Answer, Prose};
use crate::destination::{FormatRestriction, require_writable};
use crate::failure::{Failure, Result, Status};
use crate::job::Job;
use crate::options::{Operand, values};
use crate::session::{Session, within};

pub const EXAMPLES: &str = "\
Decimals are read as the nearest f64, as the float code saw them, unless --read
says otherwise.

Examples:
  bandex check '[14 2; 10 0]' --det -19.999999999999996
  bandex check '[3 0; 0 7]' ones --solution '[0.3333333333333333, 0.14285714285714288]'
  bandex check '[3 1; 1 3]' ones --solution '[0.25, 0.2500000000000001]' --stable
  bandex check '[2 1; 1 1]' --inverse '[1 -1; -1 2]' --max-ulps 4 --plot error.svg
  bandex check '[2 -1; -1 2]' --eigenvalues '[1, 3.0000000000000004]' --stable";

#[derive(Args)]
#[command(group = ArgGroup::new("computed").required(true).multiple(true))]
#[command(group = ArgGroup::new("one").args(["solution", "det", "inverse"]).conflicts_with("spectrum"))]
pub struct Check {
    #[command(flatten)]
    operand: Operand,

    /// The right-hand side that goes with --solution
    #[arg(value_name = "RHS", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["det", "inverse", "spectrum"])]
    right: Option<OsString>,

    /// Judge this solution of A x = RHS
    #[arg(long, value_name = "FILE", group = "computed", requires = "right")]
    #[arg(value_hint = ValueHint::FilePath)]
    solution: Option<OsString>,

    /// Judge this determinant
    #[arg(long, value_name = "VALUE", group = "computed")]
    #[arg(allow_hyphen_values = true, value_parser = values::expression)]
    det: Option<String>,

    /// Judge this inverse
    #[arg(long, value_name = "FILE", group = "computed", value_hint = ValueHint::FilePath)]
    inverse: Option<OsString>,

    #[command(flatten)]
    spectrum: ComputedSpectrum,

    /// Exit with status 1 unless the result is backward stable in norm, as every sound solver's is
    #[arg(long)]
    stable: bool,

    /// Exit with status 1 if the normwise forward error is above E
    #[arg(long, value_name = "E", value_parser = values::bound, allow_negative_numbers = true)]
    max_forward: Option<f64>,

    /// Exit with status 1 if the normwise backward error is above E
    #[arg(long, value_name = "E", value_parser = values::bound, allow_negative_numbers = true)]
    #[arg(conflicts_with = "det")]
    max_backward: Option<f64>,

    /// Exit with status 1 if an error is above U ulps, or a value is NaN or infinite
    #[arg(long, value_name = "U", value_parser = values::bound, allow_negative_numbers = true)]
    max_ulps: Option<f64>,

    /// Draw the error along the index
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath, conflicts_with = "det")]
    plot: Option<PathBuf>,
}

impl Check {
    /// Each gate that was asked for, and what to say if it fails.
    fn gates(&self) -> Vec<(Gate, String)> {
        let gates = [
            self.stable.then(|| (Gate::Stable, "the result is not backward stable in norm".into())),
            self.max_forward.map(|bound| {
                (
                    Gate::MaxForward(bound),
                    format!("the forward error exceeds --max-forward {bound:e}"),
                )
            }),
            self.max_backward.map(|bound| {
                (
                    Gate::MaxBackward(bound),
                    format!("the backward error exceeds --max-backward {bound:e}"),
                )
            }),
            self.max_ulps.map(|bound| {
                (Gate::MaxUlps(bound), format!("the worst error exceeds --max-ulps {bound}"))
            }),
        ];
        gates.into_iter().flatten().collect()
    }

    fn draw(&self, session: &mut Session, svg: impl FnOnce() -> String) {
        session.side_files.extend(self.plot.clone().map(|path| (path, svg())));
    }

    /// A report, with the outcome of the gates.
    fn answer(
        &self,
        mut fields: Vec<(&str, Output)>,
        text: String,
        meets: impl Fn(Gate) -> bool,
    ) -> Answer {
        let mut failed = self.gates();
        let is_gated = !failed.is_empty();
        failed.retain(|(gate, _)| !meets(*gate));
        fields.extend(is_gated.then(|| ("passed", Output::boolean(failed.is_empty()))));
        let mut answer = Answer::report(fields, Prose { text, latex: None });
        if !failed.is_empty() {
            answer.status = Status::No;
        }
        answer.notes.extend(failed.into_iter().map(|(_, note)| note));
        answer
    }

    fn report(&self, session: &mut Session) -> Result<Report> {
        let a = session.matrix(&self.operand, None)?;
        let right = self.right.as_ref().map(|right| session.right_side(right, &a)).transpose()?;
        let computed = match (self.solution.as_ref().or(self.inverse.as_ref()), &self.det) {
            (Some(file), _) => {
                session.read(file, |reader, input| reader.candidate(input, a.shape().0))?
            }
            (None, det) => {
                let text = det.as_ref().expect("one of the three options is required");
                session.reader().float(text).map_err(within("--det"))?
            }
        };
        session.start_computing()?;
        let report = match right {
            Some(right) => a.check_solution(&right, &computed),
            None if self.det.is_some() => a.check_det(&computed),
            None => a.check_inverse(&computed),
        };
        Ok(report?.with_reading(session.common.read.unwrap_or(self.default_reading())))
    }
}

impl Job for Check {
    fn run(&self, session: &mut Session) -> Result<Answer> {
        self.plot.as_deref().map_or(Ok(()), |path| require_plot_file(path, session))?;
        if !self.spectrum.is_given() {
            let report = self.report(session)?;
            self.draw(session, || report.to_svg());
            return Ok(self.answer(fields(&report), report.to_string(), |gate| report.meets(gate)));
        }
        if !self.spectrum.has_values() && self.max_ulps.or(self.max_forward).is_some() {
            return Err(Failure::usage(
                "--max-ulps and --max-forward apply to values, not to vectors",
            )
            .help("add --eigenvalues FILE, or use --stable or --max-backward"));
        }
        let reading = session.common.read.unwrap_or(self.default_reading());
        let a = session.matrix(&self.operand, None)?;
        let report = self.spectrum.report(&a, session)?.with_reading(reading);
        self.draw(session, || report.to_svg());
        let mut fields = check_spectrum::fields(&report);
        fields.push(("reading", Output::text(reading.to_string())));
        Ok(self.answer(fields, report.to_string(), |gate| report.meets(gate)))
    }

    fn format_restriction(&self) -> Option<FormatRestriction> {
        Some(FormatRestriction::report("the report of `bandex check`"))
    }

    fn default_reading(&self) -> Reading {
        Reading::F64
    }
}

fn require_plot_file(path: &Path, session: &Session) -> Result<()> {
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
        return Err(Failure::usage(format!(
            "--plot draws SVG, and {} does not end in .svg",
            path.display()
        )));
    }
    if session.common.output.as_deref() == Some(path) {
        return Err(Failure::usage("--plot and -o name the same file"));
    }
    require_writable(path)
}

fn fields(report: &Report) -> Vec<(&'static str, Output)> {
    let or_null = |value: Option<Output>| value.unwrap_or_else(Output::null);
    let from_one = |index: usize| Output::integer(index as u64 + 1);
    let worst = report.worst_place();
    vec![
        ("max_ulps", Output::float(report.max_ulps())),
        ("worst_index", or_null(worst.map(|(row, _)| from_one(row)))),
        ("worst_column", or_null(worst.map(|(_, column)| from_one(column)))),
        ("correctly_rounded", Output::integer(report.correctly_rounded() as u64)),
        ("count", Output::integer(report.ulps().len() as u64)),
        ("forward_error", Output::float(report.forward_error())),
        ("backward_error", or_null(report.backward_error().map(Output::float))),
        ("normwise_backward_error", or_null(report.normwise_backward_error().map(Output::float))),
        ("stability_bound", or_null(report.stability_bound().map(Output::float))),
        ("stable", Output::boolean(report.is_stable())),
        ("determinant_condition", or_null(report.determinant_condition().map(Output::float))),
        ("condition_estimate", Output::float(report.condition_estimate())),
        ("float_type", Output::text(report.float_type().to_string())),
        ("reading", or_null(report.reading().map(|reading| Output::text(reading.to_string())))),
        ("verdict", Output::text(report.verdict().name())),
        ("explanation", Output::text(report.sentence())),
    ]
}
