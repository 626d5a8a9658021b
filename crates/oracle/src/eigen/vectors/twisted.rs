//! An eigenvector of an unreduced Hermitian tridiagonal matrix, by a twisted factorization
//! (Fernando, 1997) in balls.
//!
//! Each component is a product of ratios, so a tiny one is known to as many bits as a large one.

use bandex_core::ball::Ball;
use bandex_core::{Context, Result, Scalar, Sparse};

use super::balls::{BallOf, FloatBalls};
use crate::arithmetic::Arithmetic;
use crate::eigen::form::neighbours;

/// Two rows are eliminated at once if the first pivot times the next diagonal entry is below their
/// product by this many bits. The pivot may then be zero, and its two uses hardly widen the ball.
const DOUBLE_STEP_BITS: i128 = 16;

/// The rows between two checkpoints.
pub const ROWS_PER_CHECKPOINT: usize = 256;

/// What joins a row to the next one, in the direction of a sweep.
struct Link<A: Arithmetic> {
    /// Minus the entry.
    entry: BallOf<A>,
    /// The square of its absolute value.
    product: BallOf<A>,
}

/// What a sweep found at one row.
struct Step<A: Arithmetic> {
    /// What the rows before take from the diagonal entry.
    taken: Option<BallOf<A>>,
    /// The component over the next one, and over the one after that.
    ratios: [Option<BallOf<A>>; 2],
}

/// The entries in balls.
pub struct Twisted<A: Arithmetic> {
    balls: FloatBalls<A>,
    diagonal: Vec<BallOf<A>>,
    /// From the top down, and from the bottom up.
    links: [Vec<Link<A>>; 2],
}

impl<A: Arithmetic> Twisted<A> {
    pub fn new(arithmetic: A, matrix: &Sparse<Scalar>) -> Self {
        let balls = FloatBalls(arithmetic);
        let link = |entry: &Scalar| {
            let entry = balls.scalar(&-entry);
            Link { product: balls.mul(&entry, &balls.conjugate(&entry)), entry }
        };
        let mut links = [2, 0]
            .map(|side| neighbours(matrix).skip(1).map(|row| link(row[side])).collect::<Vec<_>>());
        links[1].reverse();
        Self {
            balls,
            diagonal: neighbours(matrix).map(|row| balls.scalar(row[1])).collect(),
            links,
        }
    }

    /// A unit eigenvector of any eigenvalue in the ball, or `None` if that is too wide.
    pub fn vector(&self, eigenvalue: &Ball, context: &Context) -> Result<Option<Vec<BallOf<A>>>> {
        let (balls, order) = (self.balls, self.diagonal.len());
        let eigenvalue = balls.of_ball(eigenvalue);
        let shifted: Vec<_> =
            self.diagonal.iter().map(|entry| balls.sub(entry, &eigenvalue)).collect();
        let down = self.sweep(|i| &shifted[i], &self.links[0], context)?;
        let up = self.sweep(|i| &shifted[order - 1 - i], &self.links[1], context)?;
        // The pivot at the twist is least where the component is largest.
        let pivot = |i: usize| {
            let (above, below) = (down[i].taken.as_ref()?, up[order - 1 - i].taken.as_ref()?);
            Some((balls.sub(&balls.sub(&shifted[i], above), below).abs_up(), i))
        };
        let pivots = (order - up.len()..down.len()).filter_map(pivot);
        let vector = || {
            let (_, twist) =
                pivots.reduce(|best, next| if next.0 < best.0 { next } else { best })?;
            let mut vector = self.outwards(&down[..twist])?;
            vector.reverse();
            vector.extend(self.outwards(&up[..order - 1 - twist])?.into_iter().skip(1));
            let scale = balls.reciprocal_norm(&vector)?;
            vector.iter_mut().for_each(|component| *component = balls.mul(component, &scale));
            Some(vector)
        };
        Ok(vector())
    }

    /// Eliminates from one end, until a pivot that cannot be stepped over may be zero.
    fn sweep<'a>(
        &self,
        diagonal: impl Fn(usize) -> &'a BallOf<A>,
        links: &[Link<A>],
        context: &Context,
    ) -> Result<Vec<Step<A>>>
    where
        A: 'a,
    {
        let balls = self.balls;
        let mut steps = Vec::with_capacity(links.len() + 1);
        // The reciprocal of the pivot, if the row before began a double step.
        let (mut taken, mut known) = (Some(balls.integer(0)), None);
        for (i, link) in links.iter().enumerate() {
            if i.is_multiple_of(ROWS_PER_CHECKPOINT) {
                context.checkpoint()?;
            }
            let mut far = None;
            let reciprocal = match (known.take(), &taken) {
                (Some(reciprocal), _) => Some(reciprocal),
                (None, None) => return Ok(steps),
                (None, Some(taken)) => {
                    let (pivot, next) = (balls.sub(diagonal(i), taken), diagonal(i + 1));
                    if let Some(second) = links.get(i + 1)
                        && pivot.abs_up().mul_up(next.abs_up()).shifted(DOUBLE_STEP_BITS)
                            < link.product.abs_up()
                        && let Some(inverse) =
                            balls.reciprocal(&balls.sub(&balls.mul(&pivot, next), &link.product))
                    {
                        far = Some(balls.mul(&balls.mul(&link.entry, &second.entry), &inverse));
                        known = Some(balls.mul(&pivot, &inverse));
                    }
                    balls.reciprocal(&pivot)
                }
            };
            let [near, next] =
                [&link.entry, &link.product].map(|x| Some(balls.mul(x, reciprocal.as_ref()?)));
            steps.push(Step { taken: std::mem::replace(&mut taken, next), ratios: [near, far] });
        }
        steps.push(Step { taken, ratios: [None, None] });
        Ok(steps)
    }

    /// The components from the twist, where it is 1, back to the start of a sweep.
    fn outwards(&self, steps: &[Step<A>]) -> Option<Vec<BallOf<A>>> {
        let mut vector = Vec::with_capacity(self.diagonal.len());
        vector.push(self.balls.integer(1));
        for (last, step) in steps.iter().rev().enumerate() {
            vector.push(match &step.ratios {
                [_, Some(far)] if last > 0 => self.balls.mul(far, &vector[last - 1]),
                [near, _] => self.balls.mul(near.as_ref()?, &vector[last]),
            });
        }
        Some(vector)
    }
}
