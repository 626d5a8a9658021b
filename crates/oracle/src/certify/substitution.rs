//! Bounds on the effect of bounded errors on a triangular solve.
//!
//! A substitution keeps a few pending values `z[0], z[1], ...`, of which the last is still zero.
//! Each step adds an unknown term to `z[0]`, puts `z[0]` out, takes `m[i] z[0]` from each other
//! value, and moves them all down by one.

use bandex_core::ball::Magnitude;

use crate::arithmetic::Arithmetic;

/// Follows a substitution whose terms are known only by their sizes.
pub trait Substitution<A: Arithmetic> {
    /// Exchanges `z[0]` and `z[other]`.
    fn exchange(&mut self, other: usize);

    /// One step with a term of at most `term`. Gives a bound on the value put out, to a relative
    /// error of 2^-19. Each multiplier may have a relative error of `u`.
    fn step(&mut self, term: Magnitude, multipliers: &[A::Element]) -> Magnitude;
}

/// For at most one multiplier. A term then reaches each value by one path, so sizes lose nothing.
pub struct Chain<A> {
    arithmetic: A,
    pending: [Magnitude; 2],
}

impl<A> Chain<A> {
    pub fn new(arithmetic: A) -> Self {
        Self { arithmetic, pending: [Magnitude::ZERO; 2] }
    }
}

impl<A: Arithmetic> Substitution<A> for Chain<A> {
    #[inline(always)]
    fn exchange(&mut self, other: usize) {
        if other > 0 {
            self.pending.reverse();
        }
    }

    #[inline(always)]
    fn step(&mut self, term: Magnitude, multipliers: &[A::Element]) -> Magnitude {
        // The error of a size would compound, so it is covered at every step.
        const ABOVE_ONE: f64 = 1.0 + 1.0 / (1u64 << 39) as f64;
        let out = self.pending[0].add_up(term);
        let size = multipliers.first().map_or(Magnitude::ZERO, |m| self.arithmetic.size(m));
        let passed = size.mul_up(Magnitude::new(ABOVE_ONE, 0)).mul_up(out);
        self.pending = [self.pending[1].add_up(passed), Magnitude::ZERO];
        out
    }
}
