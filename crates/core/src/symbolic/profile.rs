//! How large the minors of a matrix of polynomials can be.

use std::collections::{BTreeMap, BTreeSet};

use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;

use super::{Symbol, independent_roots};
use crate::{Scalar, Sparse};

/// Past this many distinct radicands, their independent roots are not counted.
const MOST_RADICANDS: usize = 256;

impl Scalar {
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
