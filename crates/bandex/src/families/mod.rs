//! Bands at every order: their values, a formula for all of them, and proofs of claims.
//!
//! ```
//! use bandex::{Family, Quantity};
//!
//! let family = Family::parse("tridiag(-1, 2, -1)")?;
//! assert_eq!(family.sequence(Quantity::Determinant, 3)?, [2.into(), 3.into(), 4.into()]);
//! assert_eq!(family.formula(Quantity::Determinant)?.closed_form().to_string(), "n + 1");
//! assert!(family.prove(Quantity::Determinant, "n + 1", 1)?.is_proved());
//! # Ok::<(), bandex::Error>(())
//! ```

mod decide;
mod family;
mod formula;
mod inverse_formula;
mod inverses;
mod subject;
mod varying;
mod verdict;

pub use decide::ProofOptions;
pub use family::Family;
pub use formula::{ClosedForm, FamilyFormula};
pub use inverse_formula::InverseFormula;
pub use subject::{Entry, Subject};
pub use varying::VaryingFormula;
pub use verdict::{Counterexample, Proof, Verdict};

use crate::Error;

/// Makes a limit say that it is why no `result` can be given.
fn refusal_of(result: &str) -> impl Fn(Error) -> Error {
    move |mut error| {
        if let Error::Limit { message, .. } = &mut error {
            *message = format!("no {result} can be given: {message}");
        }
        error
    }
}
