//! Matrices of polynomials: how to get one, and how large its minors can be.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;

use super::{Symbol, independent_roots};
use crate::{Context, Result, Scalar, Sparse};

/// Past this many distinct radicands, their independent roots are not counted.
const MOST_RADICANDS: usize = 256;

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
                values.push(value * &multiplier);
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
                common = &common * &(value * &common).denominator();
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

    /// Whether `I` or a square root occurs.
    #[doc(hidden)]
    pub fn has_roots(&self) -> bool {
        self.radicands().any(|radicand| *radicand != 1u32)
    }

    pub(super) fn radicands(&self) -> impl Iterator<Item = &Integer> {
        self.expression()
            .into_iter()
            .flat_map(|value| value.numerator.radicands().chain(value.denominator.radicands()))
    }

    /// The number of terms in the numerator.
    #[doc(hidden)]
    pub fn term_count(&self) -> usize {
        self.expression().map_or(usize::from(!self.is_zero()), |value| value.numerator.term_count())
    }
}

/// Bounds on every minor of a matrix of polynomials, since a minor takes one entry from each row.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// The degree in each symbol.
    pub degrees: BTreeMap<Symbol, u128>,
    /// About the bits of a coefficient.
    pub bits: f64,
    /// The number of independent roots, or at least 9 if there are very many.
    pub roots: usize,
    total_degree: f64,
}

impl Profile {
    /// The profile of a matrix whose denominators are 1.
    pub fn of(matrix: &Sparse<Scalar>) -> Self {
        Self::of_rows((0..matrix.rows()).map(|i| matrix.row_slices(i).1))
    }

    /// The same, from the non-zeros of each row.
    pub fn of_rows<'a>(rows: impl Iterator<Item = &'a [Scalar]>) -> Self {
        let (mut profile, mut radicands) = (Self::default(), BTreeSet::new());
        for row in rows {
            profile.add_row(row);
            if radicands.len() <= MOST_RADICANDS {
                radicands.extend(row.iter().flat_map(Scalar::radicands));
            }
        }
        let sample = radicands.iter().copied().take(MOST_RADICANDS + 1);
        profile.roots = independent_roots(sample).len();
        profile
    }

    fn add_row(&mut self, row: &[Scalar]) {
        let (mut degrees, mut total, mut bits, mut terms) =
            (BTreeMap::<&Symbol, u128>::new(), 0, 0, 0);
        for value in row {
            terms += value.term_count();
            let Some(value) = value.expression() else {
                bits = value
                    .as_fraction()
                    .map_or(0, |value| value.numerator().significant_bits())
                    .max(bits);
                continue;
            };
            for (monomial, radicand, coefficient) in value.numerator.terms() {
                bits = bits.max(coefficient.significant_bits() + radicand.significant_bits() / 2);
                let mut sum = 0;
                for (place, exponent) in value.layout.powers(monomial) {
                    let degree = degrees.entry(&value.layout.symbols()[place]).or_default();
                    (*degree, sum) = (exponent.max(*degree), sum + exponent);
                }
                total = total.max(sum);
            }
        }
        for (symbol, degree) in degrees {
            *self.degrees.entry(symbol.clone()).or_default() += degree;
        }
        self.total_degree += total as f64;
        self.bits += bits.saturating_sub(1) as f64 + (terms.max(1) as f64).log2() / 2.0;
    }

    /// The monomials whose degree in each symbol is within its bound.
    pub fn grid_points(&self) -> f64 {
        self.degrees.values().map(|&degree| degree as f64 + 1.0).product()
    }

    /// The most terms that the degrees and the roots leave room for.
    pub fn terms(&self) -> f64 {
        let by_total_degree: f64 =
            (1..=self.degrees.len()).map(|k| 1.0 + self.total_degree / k as f64).product();
        self.grid_points().min(by_total_degree) * (self.roots as f64).exp2()
    }

    /// About the memory of one term.
    pub fn term_bytes(&self) -> f64 {
        let width = self.degrees.values().max().map_or(0, |degree| degree.significant_bits() + 2);
        size_of::<super::packed::Term>() as f64
            + (self.bits + self.degrees.len() as f64 * width as f64) / 8.0
    }
}
