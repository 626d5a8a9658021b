//! An estimate of the norm of the inverse (Hager 1984, with the extra vector of Higham 1988).

use bandex_core::Result;
use bandex_core::ball::Magnitude;

use super::factors::Factors;
use crate::arithmetic::Arithmetic;

/// The search nearly always ends within this many steps.
const STEPS: usize = 3;

impl<A: Arithmetic> Factors<'_, A> {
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
