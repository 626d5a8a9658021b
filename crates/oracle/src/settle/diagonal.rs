//! The diagonal of an inverse: in linear time for a tridiagonal matrix, by continued fractions.

use bandex_core::ball::{Ball, Balls};
use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::structure::Structure;
use bandex_core::{Result, Ring, Scalar, Sparse};

use super::{Oracle, precision};

/// Bits beyond the target for each try. The last makes a ball around zero vanish in `f64`.
const SPARE_BITS: [u64; 2] = [128, 1280];

/// `numerator / denominator`: what the rows on one side take from a diagonal entry.
///
/// The denominator is exactly 1 unless it may be zero. Each ball then enters the next step once,
/// so its radius grows only as the true error does.
#[derive(Clone)]
struct Pull {
    numerator: Ball,
    denominator: Ball,
}

impl Oracle<'_> {
    /// The diagonal of the inverse, rounded.
    pub fn inverse_diagonal(&self, rounding: Rounding) -> Result<Option<Vec<Rounded>>> {
        let order = self.matrix.rows();
        let mut entries = vec![None; order];
        let structure = Structure::of(self.matrix);
        let keeps_diagonal =
            (0..order).all(|i| structure.original_row(i) == structure.original_column(i));
        let arranged = structure.arrange(self.matrix);
        if keeps_diagonal && matches!(arranged.bandwidths(), (0 | 1, 0 | 1)) {
            self.context.explain(|| "method: continued fractions in balls, from both ends".into());
            for precision in SPARE_BITS.map(|spare| rounding.bits() + spare) {
                let memory = precision::check_memory(&arranged, (1, 1), precision, self.context);
                if entries.contains(&None) && memory.is_ok() {
                    self.sweep_diagonal(&arranged, Balls::new(precision), |i, ball| {
                        let entry = &mut entries[structure.original_row(i)];
                        *entry = entry.take().or_else(|| rounding.round_ball(&ball));
                    })?;
                }
            }
        }
        let open: Vec<_> = (0..order).filter(|&i| entries[i].is_none()).map(|i| (i, i)).collect();
        if !open.is_empty() {
            let Some(found) = self.inverse_entries(&open, rounding)? else { return Ok(None) };
            open.iter().zip(found).for_each(|(&(i, _), entry)| entries[i] = Some(entry));
        }
        Ok(entries.into_iter().collect())
    }

    /// Gives a ball for each `1 / (a[i] - above - below)` whose divisor is not zero. That divisor
    /// is the determinant over numbers that are not zero, so the matrix is then regular.
    fn sweep_diagonal(
        &self,
        matrix: &Sparse<Scalar>,
        balls: Balls,
        mut found: impl FnMut(usize, Ball),
    ) -> Result<()> {
        let entry = |i, j| matrix.get(i, j).map_or(Ok(Ball::ZERO), |value| balls.scalar(value));
        let pivot = |i, pull: &Pull| -> Result<Ball> {
            Ok(balls.sub(&balls.mul(&entry(i, i)?, &pull.denominator), &pull.numerator))
        };
        let advance = |i, next, pull: &Pull| -> Result<Pull> {
            self.context.checkpoint()?;
            let coupling = balls.mul(&entry(i, next)?, &entry(next, i)?);
            let (numerator, denominator) =
                (balls.mul(&coupling, &pull.denominator), pivot(i, pull)?);
            Ok(match balls.divide(&numerator, &denominator) {
                Some(numerator) => Pull { numerator, denominator: balls.one() },
                None => Pull { numerator, denominator },
            })
        };
        let mut below = Pull { numerator: Ball::ZERO, denominator: balls.one() };
        let mut from_above = vec![below.clone()];
        for i in 1..matrix.rows() {
            from_above.push(advance(i - 1, i, &from_above[i - 1])?);
        }
        for (i, above) in from_above.into_iter().enumerate().rev() {
            let mut divisor = balls.mul(&pivot(i, &above)?, &below.denominator);
            balls.sub_product(&mut divisor, &below.numerator, &above.denominator);
            if let Some(ball) =
                balls.divide(&balls.mul(&above.denominator, &below.denominator), &divisor)
            {
                found(i, ball);
            }
            if i > 0 {
                below = advance(i, i - 1, &below)?;
            }
        }
        Ok(())
    }
}
