//! The rings that the generic algorithms in [`papers`](crate::papers) run over.
//!
//! A ring is a value, which does the arithmetic on its elements. Implement [`Ring`], and
//! [`Domain`] and [`Field`] if it divides, to run the algorithms over a ring of your own.
//!
//! | Ring | Elements |
//! |---|---|
//! | [`Integers`] | integers of any size |
//! | [`Scalars`] | any [`Scalar`](crate::Scalar), or residues modulo a prime |
//! | [`Polynomials`] | polynomials in one variable over a ring |
//! | [`RationalFunctions`] | ratios of polynomials over a field, in lowest terms |
//! | [`Counting`] | those of another ring, with a count of the operations |
//! | [`Floats`] | `f64`, which is not exact |
//!
//! ```
//! use bandex::rings::{Field, RationalFunctions, Ring, Scalars};
//!
//! let field = RationalFunctions::new(Scalars::EXACT);
//! let (t, one) = (field.variable(), field.one());
//! // (t^2 - 1) / (t - 1) is t + 1, so it has a value at 1.
//! let ratio = field.divide(&field.sub(&field.pow(&t, 2), &one), &field.sub(&t, &one)).unwrap();
//! assert_eq!(field.evaluate(&ratio, &1.into()), Ok(2.into()));
//! assert!(field.evaluate(&field.inverse(&t).unwrap(), &0.into()).is_err());
//! ```

pub use bandex_core::polynomial::{
    Pole, Polynomial, Polynomials, RationalFunction, RationalFunctions,
};
pub use bandex_core::ring::{Counting, Domain, Field, Floats, Integers, Operations, Ring};
pub use bandex_core::{Scalars, Sparse};
