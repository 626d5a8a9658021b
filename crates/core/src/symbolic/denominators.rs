//! Clearing the denominators of a matrix, row by row.

use std::borrow::Cow;

use crate::{Context, Result, Scalar, Sparse};

/// A matrix whose denominators are all 1, and what each of its rows was multiplied by.
#[derive(Clone, Debug)]
pub struct PolynomialRows<'a> {
    /// Every entry is a polynomial whose coefficients are integers times roots.
    pub matrix: Cow<'a, Sparse<Scalar>>,
    /// For each row, a polynomial of the same kind.
    pub multipliers: Vec<Scalar>,
}

impl<'a> PolynomialRows<'a> {
    /// Multiplies each row by a least common multiple of its denominators.
    pub fn of(matrix: &'a Sparse<Scalar>, context: &Context) -> Result<Self> {
        if matrix.values().iter().all(Scalar::has_unit_denominator) {
            return Ok(Self {
                matrix: Cow::Borrowed(matrix),
                multipliers: vec![Scalar::ONE; matrix.rows()],
            });
        }
        let (mut values, mut multipliers, mut bytes) = (Vec::new(), Vec::new(), 0);
        for row in (0..matrix.rows()).map(|i| matrix.row_slices(i).1) {
            let multiplier = Scalar::common_denominator(row, context)?;
            for value in row {
                values.push(value.checked_mul(&multiplier)?);
                bytes += values[values.len() - 1].bytes();
                context
                    .limits
                    .check_result_bytes("the matrix without denominators", bytes as f64)?;
            }
            multipliers.push(multiplier);
        }
        Ok(Self { matrix: Cow::Owned(matrix.with_values(values)), multipliers })
    }
}

impl Scalar {
    /// A polynomial of least degree whose product with each value has the denominator 1.
    #[doc(hidden)]
    pub fn common_denominator(values: &[Self], context: &Context) -> Result<Self> {
        let mut common = Self::ONE;
        for value in values.iter().filter(|value| !value.has_unit_denominator()) {
            context.checkpoint()?;
            let missing = common.divide(&value.denominator())?.denominator();
            common = Self::polynomial_product(&[common, missing], context)?;
        }
        // Over roots, a quotient of such polynomials can have fractions as coefficients.
        if values.iter().any(|value| !value.is_polynomial() && value.has_roots()) {
            for value in values {
                common = &common * &value.checked_mul(&common)?.denominator();
            }
        }
        Ok(common)
    }

    fn has_unit_denominator(&self) -> bool {
        self.expression().map_or_else(
            || self.is_integer(),
            |value| value.denominator.as_integer().is_some_and(|divisor| *divisor == 1u32),
        )
    }
}
