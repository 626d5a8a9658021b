//! Judges computed eigenvalues, singular values and eigenvectors. docs/reports.md defines each
//! figure.

mod pairing;
mod vectors;

use bandex_core::ball::{Magnitude, power_of_two};
use bandex_core::rounding::{Format, Rounded, Rounding};
use bandex_core::{Context, Result, Scalar, Scalars, Sparse};

use super::Candidate;
use super::backward::{modulus, ratio, row_sums, size, smallest_normal};
use super::stability::LARGEST_BOUND;
use super::ulps::measure_exactly;
use crate::refine::is_hermitian;

/// The exact values are known to this, which measures an error to 10^-7 of an ulp of `f64`.
const TRUTH: Rounding = Rounding::Digits(24);

/// A value this near a tie, in ulps, may round otherwise than its 24 digits do.
const TIE_MARGIN: f64 = 1e-6;

/// The bound for values, in roundoffs, is `a + b n`. The QR iteration's error grows with the order.
const VALUE_ROUNDOFFS: (f64, f64) = (60.0, 2.0);

/// The bound for vectors, in roundoffs for each row. It is that of LAPACK's own tests: 50 n ulp.
const VECTOR_ROUNDOFFS: f64 = 100.0;

/// Some of the eigenvalues or singular values of a matrix without symbols.
pub struct SpectrumCheck<'a> {
    /// The entries.
    pub matrix: &'a Sparse<Scalar>,
    /// Whether the values are singular values, which fall.
    pub is_singular: bool,
    /// The position of the first of them in the whole spectrum.
    pub first: usize,
    /// The values, correctly rounded.
    pub exact: &'a dyn Fn(Rounding) -> Result<Vec<Rounded>>,
    /// The least singular value of another matrix.
    pub least_singular_value: &'a dyn Fn(Sparse<Scalar>, Rounding) -> Result<Rounded>,
    /// The limits and the monitor.
    pub context: &'a Context,
}

/// One computed value beside the exact one.
#[derive(Clone, Copy, Debug)]
pub struct ValueError {
    /// The error in ulps.
    pub ulps: f64,
    /// Whether the computed value is finite.
    pub is_finite: bool,
    /// Whether it is the exact one, rounded.
    pub is_correct: bool,
    /// Whether the exact one is too large for the type.
    pub overflows: bool,
    /// The distance between the two.
    pub error: Magnitude,
    /// The size of the exact one.
    pub size: Magnitude,
}

/// The errors of computed values.
#[derive(Clone, Debug)]
pub struct ValueFindings {
    /// In the order of the exact values.
    pub errors: Vec<ValueError>,
    /// The normwise backward error.
    pub backward: f64,
    /// The largest one that is stable.
    pub bound: f64,
}

/// The errors of computed vectors.
#[derive(Clone, Debug)]
pub struct VectorFindings {
    /// The relative residual of each.
    pub residuals: Vec<f64>,
    /// How far they are from orthonormal, if they should be.
    pub orthogonality: Option<f64>,
    /// The largest of either that is stable.
    pub bound: f64,
}

/// The errors of a computed spectrum.
#[derive(Clone, Debug)]
pub struct SpectrumFindings {
    /// As in the [`SpectrumCheck`].
    pub is_singular: bool,
    /// As in the [`SpectrumCheck`].
    pub first: usize,
    /// The type whose ulps are counted.
    pub float_type: Rounding,
    /// The larger of the 1-norm and the infinity norm.
    pub norm: Magnitude,
    /// Whether everything that was computed is finite.
    pub is_finite: bool,
    /// If values were given.
    pub values: Option<ValueFindings>,
    /// If vectors were given.
    pub vectors: Option<VectorFindings>,
}

/// The real and the imaginary part of each value of a column.
fn pairs(values: &Candidate) -> Vec<[f64; 2]> {
    (0..values.shape().0).map(|i| [0, 1].map(|part| values.part(i, 0, part))).collect()
}

fn exactly(value: [f64; 2]) -> Result<Scalar> {
    Ok(Scalar::complex(&value[0].try_into()?, &value[1].try_into()?))
}

/// The parts of an exact value. One that agrees with a float to all its digits is that float.
fn parts_of(value: &Rounded, float_type: Rounding) -> Result<[Scalar; 2]> {
    let part = |digits: Rounded| {
        let decimal = digits.to_exact().expect("the exponent of an eigenvalue fits the memory");
        Result::<_>::Ok(match float_type.round(&decimal)?.to_exact() {
            Some(float) if TRUTH.round(&float)? == digits => float,
            _ => decimal,
        })
    };
    Ok([part(value.real())?, part(value.imaginary())?])
}

impl SpectrumCheck<'_> {
    /// Judges a column of values, or vectors in columns, or both. Their shapes must fit, and they
    /// must be of one float type.
    pub fn judge(
        &self,
        values: Option<&Candidate>,
        vectors: Option<&Candidate>,
    ) -> Result<SpectrumFindings> {
        let float_type = values.or(vectors).expect("there is something to judge").float_type();
        let format = float_type.format().expect("a float type");
        let (norm, unit) = (self.norm(format), power_of_two(-format.bits));
        let order = self.matrix.rows().max(self.matrix.columns()) as f64;
        let is_hermitian = !self.is_singular && is_hermitian(self.matrix);
        let truth = (self.exact)(TRUTH)?;
        let truth: Vec<_> =
            truth.iter().map(|value| parts_of(value, float_type)).collect::<Result<_>>()?;
        let mut findings = SpectrumFindings {
            is_singular: self.is_singular,
            first: self.first,
            float_type,
            norm,
            is_finite: true,
            values: None,
            vectors: None,
        };
        findings.is_finite = values.iter().chain(&vectors).all(|floats| floats.is_finite());
        let mut places: Vec<usize> = (0..truth.len()).collect();
        let computed = values.map(pairs);
        if let Some(computed) = &computed {
            places = pairing::places(computed, &truth, self.is_singular, self.context)?;
            let placed: Vec<[f64; 2]> = places.iter().map(|&place| computed[place]).collect();
            let errors = self.errors(&placed, &truth, float_type)?;
            let backward = match values.is_some_and(Candidate::is_finite) {
                false => f64::INFINITY,
                true if is_hermitian || self.is_singular => {
                    ratio(errors.iter().fold(Magnitude::ZERO, |a, b| a.max(b.error)), norm)
                }
                true => ratio(self.backward_error(&placed, &errors)?, norm),
            };
            let bound = (VALUE_ROUNDOFFS.0 + VALUE_ROUNDOFFS.1 * order) * unit;
            findings.values =
                Some(ValueFindings { errors, backward, bound: bound.min(LARGEST_BOUND) });
        }
        if let Some(vectors) = vectors {
            let value = |(k, &place): (usize, &usize)| match &computed {
                Some(computed) => exactly(computed[place]).ok(),
                None => Some(Scalar::complex(&truth[k][0], &truth[k][1])),
            };
            let values: Vec<_> = places.iter().enumerate().map(value).collect();
            let columns = vectors::columns(vectors, &places);
            let residuals = vectors::residuals(self.matrix, &columns, &values, norm, self.context)?;
            let overlap = is_hermitian.then(|| vectors::orthogonality(&columns, self.context));
            findings.vectors = Some(VectorFindings {
                residuals,
                orthogonality: overlap.transpose()?,
                bound: (VECTOR_ROUNDOFFS * order.max(1.0) * unit).min(LARGEST_BOUND),
            });
        }
        Ok(findings)
    }

    /// The larger of the 1-norm and the infinity norm, which is at least the 2-norm. It counts as
    /// at least the smallest normal float, below which no solver has a relative accuracy.
    fn norm(&self, format: Format) -> Magnitude {
        let sizes = self.matrix.map(size);
        let columns = sizes.transpose();
        row_sums(&sizes).chain(row_sums(&columns)).fold(smallest_normal(format), Magnitude::max)
    }

    fn errors(
        &self,
        computed: &[[f64; 2]],
        truth: &[[Scalar; 2]],
        float_type: Rounding,
    ) -> Result<Vec<ValueError>> {
        let format = float_type.format().expect("a float type");
        let is_real = truth.iter().all(|value| value[1].is_zero());
        let (mut errors, mut nearest) = (Vec::with_capacity(truth.len()), None);
        for (k, (computed, exact)) in computed.iter().zip(truth).enumerate() {
            self.context.checkpoint()?;
            let [real, imaginary] =
                [0, 1].map(|part| measure_exactly(format, computed[part], &exact[part]));
            let parts = [real?, imaginary?];
            let mut ulps = parts[0].ulps.max(parts[1].ulps);
            let mut is_correct = parts.iter().all(|part| part.correctly_rounded);
            if (ulps - 0.5).abs() <= TIE_MARGIN {
                let nearest = match &mut nearest {
                    Some(nearest) => nearest,
                    none => none.insert((self.exact)(float_type)?),
                };
                // The order of complex values may depend on their rounding.
                let places = if is_real { &nearest[k..=k] } else { &nearest[..] };
                is_correct = places.iter().any(|z| z.to_complex_f64() == Some((*computed).into()));
                ulps = if is_correct { ulps.min(0.5) } else { ulps.max(0.5) };
            }
            errors.push(ValueError {
                ulps,
                is_finite: computed.iter().all(|part| part.is_finite()),
                is_correct,
                overflows: parts.iter().any(|part| part.overflows),
                error: modulus(parts.map(|part| part.error)),
                size: modulus(parts.map(|part| part.size)),
            });
        }
        Ok(errors)
    }

    /// Without symmetry, the least change to A that makes z an eigenvalue is the least singular
    /// value of `A - z I`. That is at most the error of z, so few of them need be found.
    ///
    /// That would pass n copies of one eigenvalue, so the mean of a whole spectrum counts too: a
    /// change E moves it by at most the norm of E.
    fn backward_error(&self, computed: &[[f64; 2]], errors: &[ValueError]) -> Result<Magnitude> {
        let order = self.matrix.rows();
        let values: Vec<Scalar> = computed.iter().map(|&z| exactly(z)).collect::<Result<_>>()?;
        let mut worst = Magnitude::ZERO;
        if values.len() == order {
            let diagonal: Vec<_> =
                (0..order).filter_map(|i| self.matrix.get(i, i).cloned()).collect();
            let drift = Scalar::sum(&values) - Scalar::sum(&diagonal);
            worst = size(&drift.divide(&order.max(1).into())?);
        }
        let mut waiting: Vec<_> = errors.iter().map(|it| it.error).zip(values).collect();
        waiting.sort_by(|a, b| b.0.partial_cmp(&a.0).expect("magnitudes are ordered"));
        let progress = self.context.stage("backward errors", waiting.len() as u64);
        for (error, value) in &waiting {
            if *error <= worst {
                break;
            }
            progress.advance(1)?;
            let entries = self.matrix.entries().map(|(i, j, entry)| (i, j, entry.clone()));
            let entries = entries.chain((0..order).map(|i| (i, i, -value))).collect();
            let shifted = Sparse::from_entries(&Scalars::EXACT, (order, order), entries)?;
            let least = (self.least_singular_value)(shifted, Rounding::Digits(8))?;
            worst = worst.max(size(&least.to_exact().expect("a finite value")));
        }
        Ok(worst)
    }
}
