//! An estimate of the norm of the inverse (Hager 1984, with the extra vector of Higham 1988).

use bandex_core::ball::Magnitude;
use bandex_core::{Result, Scalar, Sparse};

use super::factors::Factors;
use crate::arithmetic::Arithmetic;

/// The search nearly always ends within this many steps.
const STEPS: usize = 3;

impl<A: Arithmetic> Factors<'_, A> {
    /// Whether a row of U has outgrown its row of `matrix` by half the precision. An estimate
    /// would then report the error that this causes as the norm of the inverse.
    pub fn have_grown(&self, matrix: &Sparse<Scalar>) -> bool {
        let arithmetic = self.arithmetic;
        let top = |x: &A::Element| (!arithmetic.is_zero(x)).then(|| arithmetic.top(x));
        let scale = |i| matrix.row(i).filter_map(|(_, a)| top(&arithmetic.number(a))).max();
        let mut scales: Vec<_> = (0..self.order).map(scale).collect();
        (0..self.order).any(|step| {
            scales.swap(step, step + self.exchange(step));
            let largest = self.row(step)[1..].iter().filter_map(top).max();
            largest > scales[step].map(|scale| scale - arithmetic.unit_exponent() / 2)
        })
    }

    /// The largest row sum of `|A^-1|` that was found: seldom far below the true one. A is real.
    /// Only the entries count that take one of its `rows` to one of its `unknowns`.
    pub fn inverse_norm(
        &self,
        rows: &dyn Fn(usize) -> bool,
        unknowns: &dyn Fn(usize) -> bool,
    ) -> Result<Magnitude> {
        let (arithmetic, order) = (self.arithmetic, self.order);
        let Some(first) = (0..order).find(|&j| unknowns(j)) else { return Ok(Magnitude::ZERO) };
        let keep = |x: &mut [A::Element], kept: &dyn Fn(usize) -> bool| {
            (0..order).filter(|&i| !kept(i)).for_each(|i| x[i] = arithmetic.zero());
        };
        let norm = |x: &[A::Element]| {
            x.iter().map(|x| arithmetic.size(x)).fold(Magnitude::ZERO, Magnitude::add_up)
        };
        let gain = |x: &mut [A::Element]| -> Result<Magnitude> {
            keep(x, unknowns);
            let before = norm(x);
            self.solve_transposed(x)?;
            keep(x, rows);
            Ok(norm(x).div_up(before))
        };
        let alternating = |i: usize| (order + i) as i64 * if i.is_multiple_of(2) { 1 } else { -1 };
        let mut x: Vec<_> = (0..order).map(|i| arithmetic.integer(alternating(i))).collect();
        let extra = gain(&mut x)?;
        x.fill(arithmetic.one());
        let mut best = gain(&mut x)?;
        for _ in 0..STEPS {
            for value in &mut x {
                let negative = arithmetic.ball(value, Magnitude::ZERO).midpoint().0.mantissa < 0u32;
                *value = arithmetic.integer(if negative { -1 } else { 1 });
            }
            keep(&mut x, rows);
            self.solve(&mut x)?;
            keep(&mut x, unknowns);
            let size = |i: usize| arithmetic.size(&x[i]);
            let steepest = (0..order).fold(first, |at, i| if size(i) > size(at) { i } else { at });
            x.fill(arithmetic.zero());
            x[steepest] = arithmetic.one();
            let found = gain(&mut x)?;
            if found <= best {
                break;
            }
            best = found;
        }
        Ok(best.max(extra))
    }
}
