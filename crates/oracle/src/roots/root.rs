//! One algebraic number, held so that any question about it can be answered.

use std::cmp::Ordering;
use std::sync::Arc;

use bandex_core::ball::Balls;
use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::{Context, InputError, Result, Ring, Scalar};

use super::approximate::Wide;
use super::decide::{Part, Roots, sign};
use super::discs::Disc;
use crate::arithmetic::tight_ball;

/// A number without symbols, or the one root of a polynomial that lies in a disc.
#[derive(Clone)]
pub enum Root {
    Known(Scalar),
    Isolated(Arc<Roots>, Box<Disc>),
}

impl Root {
    /// The roots of a monic square-free polynomial. It has the root 0 only if it is linear.
    pub fn all_of(
        polynomial: Vec<Scalar>,
        estimates: Option<&[Wide]>,
        context: &Context,
    ) -> Result<Vec<Self>> {
        if let [constant, _] = &polynomial[..] {
            return Ok(vec![Self::Known(-constant)]);
        }
        let roots = Arc::new(Roots::new(polynomial));
        let discs = roots.polynomial.isolate(estimates, context)?.into_iter();
        Ok(discs.map(|disc| Self::Isolated(roots.clone(), disc.into())).collect())
    }

    /// How a part compares with a real number without symbols.
    pub fn compare(&mut self, part: Part, value: &Scalar, context: &Context) -> Result<Ordering> {
        match self {
            Self::Isolated(roots, disc) => roots.compare(disc, (part, value), context),
            Self::Known(root) => {
                let (real, imaginary) = root.real_and_imaginary().expect("there is no symbol");
                let difference = &if part == Part::Real { real } else { imaginary } - value;
                let ball = tight_ball(&difference, -2);
                Ok(sign(&ball).expect("a tight ball has one sign"))
            }
        }
    }

    pub fn is_real(&mut self, context: &Context) -> Result<bool> {
        Ok(self.compare(Part::Imaginary, &Scalar::ZERO, context)?.is_eq())
    }

    /// The order of two real roots of one polynomial, whose discs are far apart.
    pub fn order_among_real_roots(&self, other: &Self) -> Ordering {
        let [a, b] = [self, other].map(|root| match root {
            Self::Isolated(_, disc) => disc.ball.real_part().split().0,
            Self::Known(_) => unreachable!("a linear polynomial has one root"),
        });
        sign(&Balls::new(64).sub(&a, &b)).expect("the difference of two points has one sign")
    }

    /// The complex conjugate, for a polynomial with real coefficients.
    pub fn conjugate(&self) -> Self {
        match self {
            Self::Isolated(roots, disc) => Self::Isolated(roots.clone(), disc.conjugate().into()),
            Self::Known(root) => Self::Known(root.conjugate()),
        }
    }

    /// Which of two factors that multiply to its polynomial has this root.
    pub fn is_root_of_first(&mut self, factors: [&[Scalar]; 2], context: &Context) -> Result<bool> {
        match self {
            Self::Isolated(roots, disc) => roots.is_root_of_first(disc, factors, context),
            Self::Known(_) => Ok(factors[1].len() == 1),
        }
    }

    pub fn round(&mut self, rounding: Rounding, context: &Context) -> Result<Rounded> {
        match self {
            Self::Isolated(roots, disc) => roots.round(disc, rounding, context),
            Self::Known(root) => rounding.round(root),
        }
    }

    /// Whether a real spectrum has this value above `lower`, and not above `upper`.
    pub fn lies_in(&mut self, ends: [Option<&Scalar>; 2], context: &Context) -> Result<bool> {
        if !self.is_real(context)? {
            let value = self.round(Rounding::Digits(6), context)?;
            let message =
                format!("an interval needs a real spectrum, but {value} is an eigenvalue");
            return Err(InputError::new(message).help("select by index instead").into());
        }
        let mut is_above = |end| self.compare(Part::Real, end, context).map(Ordering::is_gt);
        Ok(ends[0].map_or(Ok(true), &mut is_above)? && !ends[1].map_or(Ok(false), is_above)?)
    }
}
