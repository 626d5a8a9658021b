//! Judges computed floats: it measures their errors. The public crate words the findings.

#[cfg(feature = "num-complex")]
mod arrays;
mod backward;
mod candidate;
mod determinant;
mod findings;
mod float_errors;
mod float_residual;
mod plain_band;
mod sensitivity;
mod spectrum;
mod stability;
mod ulps;

use std::borrow::Cow;
use std::cell::LazyCell;

use bandex_core::ball::Magnitude;
use bandex_core::rounding::{Format, Rounding};
use bandex_core::{Result, Scalar};
use bandex_kernels::join_if;

use crate::hardware::{Enclosure, ROWS_PER_TASK, ScalarBand};
use crate::refine::{Column, Oracle, System, residual};
use backward::Residuals;
pub use backward::{Backward, Change, ratio};
pub use candidate::Candidate;
use findings::Errors;
pub use findings::{Findings, LEAST_AMPLIFICATION, Stability};
use plain_band::PlainBand;
pub use spectrum::{SpectrumCheck, SpectrumFindings, ValueError, ValueFindings, VectorFindings};
use stability::stability_bound;
use ulps::{Measure, Ruler, measure_exactly};

/// Each right-hand side, by its number.
type Sides<'a, 'b> = dyn Fn(usize) -> Cow<'b, [Scalar]> + Sync + 'a;

/// What hardware floats could tell.
#[derive(Default)]
struct InFloats {
    columns: Vec<Option<Errors>>,
    inverse_norm: Option<Magnitude>,
    is_real: bool,
}

fn condition(norm: Magnitude, inverse_norm: Option<Magnitude>) -> Option<Magnitude> {
    inverse_norm.map(|inverse| inverse.mul_up(norm).max(Magnitude::ONE))
}

fn format_of(candidate: &Candidate) -> Format {
    candidate.float_type().format().expect("a candidate is binary")
}

impl Oracle<'_> {
    /// Judges each column of `candidate` as the solution for the right-hand side that `right`
    /// gives by its number. `real` says that all of those are real.
    pub fn check_solution<'b>(
        &self,
        real: bool,
        right: impl Fn(usize) -> Cow<'b, [Scalar]> + Sync,
        candidate: &Candidate,
    ) -> Result<Findings> {
        self.check_columns(false, real, &right, candidate)
    }

    /// Judges `candidate` as the inverse.
    pub fn check_inverse(&self, candidate: &Candidate) -> Result<Findings> {
        self.check_columns(true, true, &|index| self.unit_vector(index).into(), candidate)
    }

    fn check_columns(
        &self,
        is_inverse: bool,
        real: bool,
        right: &Sides,
        candidate: &Candidate,
    ) -> Result<Findings> {
        let (real, format) = (real && candidate.imaginary_parts().is_none(), format_of(candidate));
        let count = if candidate.values().is_empty() { 0 } else { candidate.shape().1 };
        let threaded = self.matrix.rows() > ROWS_PER_TASK;
        let rewritten = plain_band::rewritten(self)?;
        let plain = (rewritten.as_ref())
            .map(|(border, matrix)| PlainBand::new(Oracle { matrix, ..*self }, border, real));
        let (in_floats, (tolerance, mut residuals)) = join_if(
            threaded,
            || self.measure_in_floats((threaded, real), plain.as_ref(), (count, right), candidate),
            || {
                let tolerance = stability_bound(self.matrix, format, self.context);
                (tolerance, Residuals::new(self.matrix, format))
            },
        );
        let InFloats { mut columns, inverse_norm, is_real } = in_floats?;

        // With a plain band to solve, this gives only residuals.
        let context = if plain.is_some() { &self.context.quiet() } else { self.context };
        let system = LazyCell::new(|| System::new(Oracle { context, ..*self }, real));
        let (mut findings, mut open) = (Findings::new(candidate, self.matrix), Vec::new());
        for column in 0..count {
            let Some(errors) = columns.get_mut(column).and_then(Option::take) else {
                open.push(column);
                continue;
            };
            findings.include_errors(candidate, column, errors);
            let b = right(column);
            if !(is_real
                && residuals.include_floats(&b, &candidate.column(column, 1), self.context)?)
            {
                let computed = candidate.column(column, system.parts());
                let [b, x, rest] = self.exact_residual(&system, b.into_owned(), &computed)?;
                residuals.include([&b, &x, &rest]);
            }
        }
        if !open.is_empty() {
            system.in_batches(open.len(), |batch| {
                let batch = &open[batch];
                let measures = self.measure_columns(
                    (&system, plain.as_ref()),
                    batch,
                    right,
                    candidate,
                    &mut residuals,
                )?;
                for (&column, found) in batch.iter().zip(measures) {
                    findings.include(candidate, column, &found);
                }
                Ok(true)
            })?;
        }
        let inverse_norm = match (inverse_norm, &plain) {
            (Some(norm), _) => Some(norm),
            (None, Some(plain)) => plain.inverse_norm()?,
            (None, None) => system.inverse_norm()?,
        };
        findings.condition = condition(residuals.norm.abs_up(), inverse_norm);
        findings.tolerance = tolerance?;
        let mut backward = residuals.backward;
        if is_inverse {
            // A stable inverse has a small residual on one side, and need not on the other.
            backward.normwise = residuals.joint().either(self.left_residual(candidate)?, f64::min);
        }
        findings.judge(backward);
        let is_exact = backward.componentwise.least == 0.0;
        Ok(findings.finish(candidate, is_exact))
    }

    fn measure_in_floats(
        &self,
        (threaded, real): (bool, bool),
        plain: Option<&PlainBand>,
        (count, right): (usize, &Sides),
        candidate: &Candidate,
    ) -> Result<InFloats> {
        let matrix = plain.map_or(self.matrix, |plain| plain.band);
        let right = |column| match plain {
            Some(plain) => plain.right(&right(column)).into(),
            None => right(column),
        };
        let band = match count > 0 && candidate.is_finite() {
            true => ScalarBand::new(matrix, real, Rounding::F64, self.context)?,
            false => None,
        };
        let Some(band) = band else { return Ok(InFloats::default()) };
        let errors = |column, found: &Enclosure| {
            let border = plain.map(|plain| plain.border);
            float_errors::errors((&band, border), found, (candidate, column), self.context)
        };
        let (columns, inverse_norm) = join_if(
            threaded,
            || band.refine(count, right, float_errors::BITS, errors),
            || if plain.is_some() { Ok(None) } else { band.inverse_norm() },
        );
        Ok(InFloats { columns: columns?, inverse_norm: inverse_norm?, is_real: band.parts() == 1 })
    }

    /// The normwise backward error of an inverse as the solution of `X A = I`.
    fn left_residual(&self, candidate: &Candidate) -> Result<Change> {
        let (matrix, context) = (&self.matrix.transpose(), &self.context.quiet());
        let system =
            System::new(Oracle { matrix, context, ..*self }, candidate.imaginary_parts().is_none());
        let parts = system.parts();
        let mut residuals = Residuals::new(matrix, format_of(candidate));
        for row in 0..matrix.rows() {
            let part = |i: usize| candidate.part(row, i / parts, i % parts).try_into();
            let x: Vec<Scalar> =
                (0..system.matrix.rows()).map(|i| part(i).unwrap_or_default()).collect();
            let b = system.real_vector(self.unit_vector(row));
            residuals.include([&b, &x, &residual(&system.matrix, &b, &x, context)?]);
        }
        Ok(residuals.joint())
    }

    /// The right-hand side, the computed solution and its residual, in the real form.
    fn exact_residual(
        &self,
        system: &System,
        right: Vec<Scalar>,
        computed: &[f64],
    ) -> Result<[Vec<Scalar>; 3]> {
        let x: Vec<Scalar> = computed.iter().map(|&x| x.try_into().unwrap_or_default()).collect();
        let b = system.real_vector(right);
        let rest = residual(&system.matrix, &b, &x, self.context)?;
        Ok([b, x, rest])
    }

    /// Measures some columns in longer floats, and takes in their residuals.
    fn measure_columns(
        &self,
        (system, plain): (&System, Option<&PlainBand>),
        batch: &[usize],
        right: &Sides,
        candidate: &Candidate,
        residuals: &mut Residuals,
    ) -> Result<Vec<Vec<Measure>>> {
        let (parts, format) = (system.parts(), format_of(candidate));
        let (mut floats, mut vectors) = (Vec::new(), Vec::new());
        for &column in batch {
            let computed = candidate.column(column, parts);
            let [b, x, rest] =
                self.exact_residual(system, right(column).into_owned(), &computed)?;
            residuals.include([&b, &x, &rest]);
            vectors.push([b, x, rest]);
            floats.push(computed.into_owned());
        }
        let measures = match plain {
            Some(plain) => plain.measure(&vectors, &floats, format)?,
            None => {
                let column = |[b, x, rest]: [_; 3]| Column::new(b).near(x, rest);
                let columns = vectors.into_iter().map(column).collect();
                system.refine(columns, &Ruler { format, columns: &floats })?
            }
        };
        if let Some(measures) = measures {
            return Ok(measures);
        }
        let exactly = |(column, computed): (usize, Vec<f64>)| {
            let x = system.real_vector(self.exact.solve(self.matrix, &right(column))?);
            computed
                .into_iter()
                .zip(&x)
                .map(|(float, x)| measure_exactly(format, float, x))
                .collect()
        };
        batch.iter().copied().zip(floats).map(exactly).collect()
    }
}
