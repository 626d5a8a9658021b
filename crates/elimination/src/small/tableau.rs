//! Fraction-free elimination in a few machine words.
//!
//! The steps are those of [`FractionFree`](crate::symbolic::FractionFree), so every value is a
//! minor, and Hadamard's bound covers it. Products wrap around, and an exact division is a product
//! with the inverse of the divisor's odd part, and then a shift.

use bandex_core::{Scalar, Sparse};
use malachite::{Integer, Natural};
use ruint::Uint;

use super::LARGEST_ORDER;
use crate::Solution;

/// A width is tried only if it leaves this many bits for the powers of two in the pivots.
const SPARE_BITS: usize = 8;

/// Division by one pivot, for quotients that are minors.
#[derive(Clone, Copy)]
struct Divisor<const BITS: usize, const LIMBS: usize> {
    inverse: Uint<BITS, LIMBS>,
    twos: usize,
}

impl<const BITS: usize, const LIMBS: usize> Divisor<BITS, LIMBS> {
    const ONE: Self = Self { inverse: Uint::ONE, twos: 0 };

    /// `None` unless a minor times the pivot's power of two fits beside the sign.
    fn new(pivot: Uint<BITS, LIMBS>, minor_bits: usize) -> Option<Self> {
        let twos = pivot.trailing_zeros();
        let inverse = pivot.arithmetic_shr(twos).inv_ring()?;
        (minor_bits + twos < BITS).then_some(Self { inverse, twos })
    }

    #[inline]
    fn quotient(&self, value: Uint<BITS, LIMBS>) -> Uint<BITS, LIMBS> {
        self.shifted(value * self.inverse)
    }

    /// The quotient, from a value that is already multiplied by the inverse.
    #[inline]
    fn shifted(&self, value: Uint<BITS, LIMBS>) -> Uint<BITS, LIMBS> {
        if self.twos == 0 { value } else { value.arithmetic_shr(self.twos) }
    }
}

#[derive(Clone, Copy)]
struct Row {
    /// Where it starts among the entries.
    start: usize,
    /// From this column on, the matrix has zeros in it.
    end: usize,
    /// It is as it was after so many steps.
    steps: usize,
}

/// A matrix beside its right-hand sides, in two's complement.
pub struct Tableau<const BITS: usize, const LIMBS: usize> {
    entries: Vec<Uint<BITS, LIMBS>>,
    rows: Vec<Row>,
    width: usize,
    /// One, and then the pivot of each step.
    divisors: Vec<Divisor<BITS, LIMBS>>,
    /// The last pivot, which is 0 if the matrix is singular.
    pivot: Uint<BITS, LIMBS>,
    negated: bool,
}

impl<const BITS: usize, const LIMBS: usize> Tableau<BITS, LIMBS> {
    pub fn determinant(matrix: &Sparse<Scalar>, minor_bits: usize) -> Option<Scalar> {
        let Self { pivot, negated, .. } = Self::eliminated(matrix, None, minor_bits)?;
        Some(integer(if negated { -pivot } else { pivot }).into())
    }

    pub fn solution(
        matrix: &Sparse<Scalar>,
        right: &Sparse<Scalar>,
        minor_bits: usize,
    ) -> Option<Solution> {
        let tableau = Self::eliminated(matrix, Some(right), minor_bits)?;
        if tableau.pivot.is_zero() {
            return None;
        }
        let numerators = (tableau.rows.len()..tableau.width).map(|side| tableau.numerators(side));
        Some(Solution::over(numerators.collect(), &integer(tableau.pivot)))
    }

    fn eliminated(
        matrix: &Sparse<Scalar>,
        right: Option<&Sparse<Scalar>>,
        minor_bits: usize,
    ) -> Option<Self> {
        if minor_bits + SPARE_BITS >= BITS {
            return None;
        }
        let mut tableau = Self::new(matrix, right)?;
        for step in 0..matrix.rows() {
            tableau.choose_pivot(step);
            if tableau.pivot.is_zero() {
                break;
            }
            tableau.divisors.push(Divisor::new(tableau.pivot, minor_bits)?);
            tableau.clear_below(step);
        }
        Some(tableau)
    }

    fn new(matrix: &Sparse<Scalar>, right: Option<&Sparse<Scalar>>) -> Option<Self> {
        let order = matrix.rows();
        let width = order + right.map_or(0, Sparse::columns);
        let mut entries = vec![Uint::ZERO; order * width];
        for (part, first) in [(matrix, 0)].into_iter().chain(right.map(|right| (right, order))) {
            for i in 0..order {
                for (j, value) in part.row(i) {
                    let word = value.to_i64()?;
                    let mut limbs = [(word >> 63) as u64; LIMBS];
                    limbs[0] = word as u64;
                    entries[i * width + first + j] = Uint::from_limbs(limbs);
                }
            }
        }
        let end = |i| matrix.row(i).next_back().map_or(0, |(j, _)| j + 1);
        let rows = (0..order).map(|i| Row { start: i * width, end: end(i), steps: 0 }).collect();
        let mut divisors = Vec::with_capacity(order + 1);
        divisors.push(Divisor::ONE);
        Some(Self { entries, rows, width, divisors, pivot: Uint::ONE, negated: false })
    }

    /// The columns from `first` on that may hold something in this row.
    fn columns(&self, row: Row, first: usize) -> [std::ops::Range<usize>; 2] {
        [first..row.end, self.rows.len()..self.width]
    }

    /// Moves the first row that can hold the pivot into place, and brings it up to date.
    fn choose_pivot(&mut self, step: usize) {
        let holds = |row: &Row| !self.entries[row.start + step].is_zero();
        let Some(offset) = self.rows[step..].iter().position(holds) else {
            self.pivot = Uint::ZERO;
            return;
        };
        self.rows.swap(step, step + offset);
        self.negated ^= offset > 0;
        let row = self.rows[step];
        if row.steps < step {
            let divisor = self.divisors[row.steps];
            for j in self.columns(row, step).into_iter().flatten() {
                let entry = &mut self.entries[row.start + j];
                *entry = divisor.quotient(*entry * self.pivot);
            }
        }
        self.pivot = self.entries[row.start + step];
    }

    fn clear_below(&mut self, step: usize) {
        let top = self.rows[step];
        for index in step + 1..self.rows.len() {
            let Row { start, end, steps } = self.rows[index];
            if self.entries[start + step].is_zero() {
                continue;
            }
            let divisor = self.divisors[steps];
            let [own, other] =
                [self.pivot, self.entries[start + step]].map(|x| x * divisor.inverse);
            self.rows[index] = Row { start, end: end.max(top.end), steps: step + 1 };
            for columns in self.columns(self.rows[index], step + 1) {
                for j in columns {
                    let value = own * self.entries[start + j] - other * self.entries[top.start + j];
                    self.entries[start + j] = divisor.shifted(value);
                }
            }
        }
    }

    /// The unknowns for one right-hand side, times the last pivot.
    fn numerators(&self, side: usize) -> Vec<Integer> {
        let mut y = [Uint::ZERO; LARGEST_ORDER];
        for (step, row) in self.rows.iter().enumerate().rev() {
            let entries = &self.entries[row.start..];
            let known = (step + 1..row.end).map(|j| entries[j] * y[j]);
            let sum = known.fold(self.pivot * entries[side], |sum, term| sum - term);
            y[step] = self.divisors[step + 1].quotient(sum);
        }
        y[..self.rows.len()].iter().copied().map(integer).collect()
    }
}

fn integer<const BITS: usize, const LIMBS: usize>(value: Uint<BITS, LIMBS>) -> Integer {
    let is_negative = value.bit(BITS - 1);
    let magnitude = if is_negative { -value } else { value };
    Integer::from_sign_and_abs(!is_negative, Natural::from_limbs_asc(magnitude.as_limbs()))
}
