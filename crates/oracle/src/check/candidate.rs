//! The floats that are to be judged.

use std::borrow::Cow;

use bandex_core::rounding::Rounding;
use bandex_core::{Error, Result};

/// Floats that another program computed: one value, a column, or a matrix row after row.
///
/// Make one with `From`, out of an `f64` or `f32`, or a slice of either. A pair `[re, im]` is a
/// complex value. The type decides what an ulp is. NaN and infinities are allowed, and fail.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    shape: (usize, usize),
    real: Vec<f64>,
    /// Empty for real values.
    imaginary: Vec<f64>,
    rounding: Rounding,
}

impl Candidate {
    /// `imaginary` is empty, or as long as `real`. The float type must hold every value.
    #[doc(hidden)]
    pub fn from_parts(
        shape: (usize, usize),
        real: Vec<f64>,
        imaginary: Vec<f64>,
        rounding: Rounding,
    ) -> Self {
        assert!(real.len() == shape.0 * shape.1 && [0, real.len()].contains(&imaginary.len()));
        Self { shape, real, imaginary, rounding }
    }

    /// The same values as a matrix with this many columns, row after row.
    ///
    /// # Errors
    /// If they do not fill a whole number of rows.
    pub fn with_columns(self, columns: usize) -> Result<Self> {
        let count = self.real.len();
        if !count.is_multiple_of(columns) {
            return Err(Error::input(format!("{count} values do not fill rows of {columns}")));
        }
        Ok(Self { shape: (count.checked_div(columns).unwrap_or(0), columns), ..self })
    }

    /// The same values as a matrix with this many rows, column after column, as Fortran holds one.
    ///
    /// # Errors
    /// If they do not fill a whole number of columns.
    pub fn column_major(self, rows: usize) -> Result<Self> {
        let count = self.real.len();
        if !count.is_multiple_of(rows) {
            return Err(Error::input(format!("{count} values do not fill columns of {rows}")));
        }
        let columns = count.checked_div(rows).unwrap_or(0);
        let [real, imaginary] = [&self.real, &self.imaginary].map(|values| {
            (0..values.len()).map(|at| values[at % columns * rows + at / columns]).collect()
        });
        Ok(Self { shape: (rows, columns), real, imaginary, ..self })
    }

    /// The same values, judged as floats of another type. Rust has no `f16` or `bf16`, so widen
    /// such values, and name their type here.
    ///
    /// # Errors
    /// If that is no float type, or does not hold one of the values.
    pub fn with_float_type(self, float_type: Rounding) -> Result<Self> {
        let Some(format) = float_type.format() else {
            return Err(Error::input(format!("{float_type} is not a float type")));
        };
        match self.real.iter().chain(&self.imaginary).find(|&&value| !format.holds(value)) {
            Some(value) => Err(Error::input(format!("the computed {value} is no {float_type}"))),
            None => Ok(Self { rounding: float_type, ..self }),
        }
    }

    /// For a shape that has as many values.
    #[cfg(any(feature = "ndarray", feature = "nalgebra", feature = "faer"))]
    pub(super) fn with_shape(self, shape: (usize, usize)) -> Self {
        Self { shape, ..self }
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The real part of every value, row after row.
    pub fn values(&self) -> &[f64] {
        &self.real
    }

    /// The imaginary part of every value, if they were given as complex.
    pub fn imaginary_parts(&self) -> Option<&[f64]> {
        (!self.imaginary.is_empty()).then_some(&self.imaginary)
    }

    /// The type of the values: any [`Rounding`] but digits.
    pub fn float_type(&self) -> Rounding {
        self.rounding
    }

    /// Whether no value is NaN or infinite.
    pub fn is_finite(&self) -> bool {
        self.real.iter().chain(&self.imaginary).all(|value| value.is_finite())
    }

    /// One column, with so many parts of each value side by side.
    pub(super) fn column(&self, column: usize, parts: usize) -> Cow<'_, [f64]> {
        if (self.shape.1, parts) == (1, 1) {
            return self.values().into();
        }
        let mut values = bandex_kernels::pages::with_capacity(self.shape.0 * parts);
        for row in 0..self.shape.0 {
            values.extend((0..parts).map(|part| self.part(row, column, part)));
        }
        values.into()
    }

    /// The real part (0) or the imaginary part (1) of one value.
    #[inline]
    pub(super) fn part(&self, row: usize, column: usize, part: usize) -> f64 {
        let values = if part == 0 { &self.real } else { &self.imaginary };
        values.get(row * self.shape.1 + column).copied().unwrap_or(0.0)
    }
}

macro_rules! from_floats {
    ($float:ty, $rounding:expr) => {
        impl From<&[$float]> for Candidate {
            fn from(values: &[$float]) -> Self {
                let real = values.iter().map(|&value| f64::from(value)).collect();
                Self::from_parts((values.len(), 1), real, Vec::new(), $rounding)
            }
        }

        impl From<&[[$float; 2]]> for Candidate {
            fn from(values: &[[$float; 2]]) -> Self {
                let part = |part: usize| values.iter().map(|pair| f64::from(pair[part])).collect();
                Self::from_parts((values.len(), 1), part(0), part(1), $rounding)
            }
        }

        impl From<$float> for Candidate {
            fn from(value: $float) -> Self {
                [value].as_slice().into()
            }
        }
    };
}
from_floats!(f64, Rounding::F64);
from_floats!(f32, Rounding::F32);
