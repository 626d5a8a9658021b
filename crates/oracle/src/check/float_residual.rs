//! The residual of a real solution in floats: its componentwise size, and where it is largest.

use bandex_core::{Context, Result, Scalar, Sparse};
use bandex_kernels::moduli::floats_are_standard;
use bandex_kernels::try_map_if;

use super::backward::Change;
use crate::hardware::{ROWS_PER_TASK, RowResidual, exponent_of, fused};

/// Products of floats within 2 to this power of 1 neither underflow nor overflow.
const MOST_EXPONENT: i32 = 400;

/// A residual with a larger uncertainty than this many times its size is not good to 48 bits.
const MOST_UNCERTAINTY: f64 = 16.0;

/// What some rows have shown.
#[derive(Clone, Copy, Default)]
pub struct Survey {
    pub componentwise: Change,
    /// The size and the place of the first largest value of b, x and the residual.
    pub largest: [(f64, usize); 3],
}

impl Survey {
    #[inline(always)]
    fn with(mut self, later: Self) -> Self {
        self.componentwise = self.componentwise.either(later.componentwise, f64::max);
        for (largest, later) in self.largest.iter_mut().zip(later.largest) {
            if later.0 > largest.0 {
                *largest = later;
            }
        }
        self
    }

    /// `None` unless every value is a float of moderate size. `tiny` is the smallest normal float of
    /// the candidate's type.
    pub fn of(
        matrix: &Sparse<Scalar>,
        (right, x): (&[Scalar], &[f64]),
        tiny: f64,
        context: &Context,
    ) -> Result<Option<Self>> {
        let starts: Vec<_> = (0..x.len()).step_by(ROWS_PER_TASK).collect();
        let surveys = try_map_if(starts.len() > 1, starts, |start| {
            let survey = fused(
                #[inline(always)]
                || {
                    let mut survey = floats_are_standard().then(Self::default)?;
                    for i in start..x.len().min(start + ROWS_PER_TASK) {
                        survey = survey.with(Self::of_row(matrix, (right, x), tiny, i)?);
                    }
                    Some(survey)
                },
            );
            context.checkpoint().map(|()| survey)
        })?;
        Ok(surveys.into_iter().try_fold(Self::default(), |all, next| Some(all.with(next?))))
    }

    #[inline(always)]
    fn of_row(
        matrix: &Sparse<Scalar>,
        (right, x): (&[Scalar], &[f64]),
        tiny: f64,
        i: usize,
    ) -> Option<Self> {
        let is_moderate = |value: &f64| *value == 0.0 || exponent_of(*value).abs() <= MOST_EXPONENT;
        let b = right[i].to_f64_exact().filter(is_moderate)?;
        let (mut scale, mut floored) = (b.abs(), b.abs().max(tiny));
        let mut sum = RowResidual::new(b);
        for (j, entry) in matrix.row(i) {
            let (entry, x) =
                (entry.to_f64_exact().filter(is_moderate)?, Some(x[j]).filter(is_moderate)?);
            sum.subtract(entry, x);
            scale += (entry * x).abs();
            floored += entry.abs() * x.abs().max(tiny);
        }
        let (residual, uncertainty) = sum.finish();
        let size = residual.abs();
        let ratio =
            |scale: f64| if size == 0.0 { 0.0 } else { (size / scale).max(f64::MIN_POSITIVE) };
        (uncertainty <= MOST_UNCERTAINTY * size).then(|| Self {
            componentwise: Change { least: ratio(scale), apart_from_underflow: ratio(floored) },
            largest: [(b.abs(), i), (x[i].abs(), i), (size, i)],
        })
    }
}
