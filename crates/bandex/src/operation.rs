//! Which named method does which operation, on which entries.

use std::fmt;

use crate::{InputError, Method, Quantity, Result};

/// What a method can be named for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Determinant,
    Permanent,
    Charpoly,
    Solve,
    AnySolution,
    Factorize,
    Inverse,
    Rank,
    Nullspace,
    Plu,
    Ul,
    Eigenvalues,
    Ldl,
    LeastSquares,
    Smith,
    Formula,
    Proof,
}

/// The entries that a method takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Entries {
    /// It runs on any, or says why not.
    Any,
    /// With symbols the automatic method runs in its place, and a notice says so.
    Numbers,
}

/// Which named method does which operation, on which entries. The automatic one does them all.
const TABLE: &[(Method, Entries, &[Operation])] = {
    use Entries::{Any, Numbers};
    use Operation::*;
    &[
        (Method::SogabeYilmaz, Any, &[Determinant, Permanent]),
        (Method::KDetgtri, Any, &[Determinant, Ul]),
        (Method::KTranstri1, Any, &[Solve, Ul]),
        (Method::KTranstri2, Any, &[Solve, Ul]),
        (Method::Cinkir, Any, &[Determinant]),
        (Method::CinkirLucas, Any, &[Determinant]),
        (Method::CinkirRoots, Any, &[Determinant]),
        (Method::Molinari, Any, &[Determinant]),
        (Method::Filipiak, Any, &[Determinant]),
        (Method::Wang, Any, &[Determinant, Inverse]),
        (Method::ProductTree, Any, &[Determinant, Permanent, Charpoly]),
        (Method::Modular, Any, &[Determinant, Charpoly]),
        (Method::Modular, Numbers, &[Solve, AnySolution, Factorize, Inverse, Rank, Nullspace]),
    ]
};

impl Operation {
    /// The `wanted` methods that do this, in words.
    fn methods(self, wanted: impl Fn(Method) -> bool) -> String {
        let rows = TABLE.iter().filter(|row| row.2.contains(&self) && wanted(row.0));
        match rows.map(|row| row.0.name()).collect::<Vec<_>>().as_slice() {
            [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
            names => names.concat(),
        }
    }
}

impl From<Quantity> for Operation {
    fn from(quantity: Quantity) -> Self {
        if quantity == Quantity::Permanent { Self::Permanent } else { Self::Determinant }
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Determinant => "determinants",
            Self::Permanent => "permanents",
            Self::Charpoly => "characteristic polynomials",
            Self::Solve => "solutions",
            Self::AnySolution => "one solution of many",
            Self::Factorize => "a factorization to solve with",
            Self::Inverse => "inverses",
            Self::Rank => "a rank",
            Self::Nullspace => "a nullspace",
            Self::Plu => "the factors P, L and U",
            Self::Ul => "the factors U and L",
            Self::Eigenvalues => "eigenvalues",
            Self::Ldl => "the factors of a Hermitian matrix",
            Self::LeastSquares => "least squares",
            Self::Smith => "the Smith form",
            Self::Formula => "recurrences",
            Self::Proof => "proofs",
        })
    }
}

impl Method {
    /// Unless this method does `operation`, an error that names the methods that do.
    pub(crate) fn require(self, operation: Operation) -> Result<()> {
        if self == Self::Auto || TABLE.iter().any(|row| row.0 == self && row.2.contains(&operation))
        {
            return Ok(());
        }
        let help = match operation.methods(|_| true).as_str() {
            "" => "the method `auto` does".into(),
            methods => format!("use auto, or {methods}"),
        };
        let error = InputError::new(format!("the method {self} does not compute {operation}"));
        Err(error.help(help).into())
    }

    /// Whether it eliminates on numbers alone.
    pub(crate) fn gives_way_to_symbols(self) -> bool {
        TABLE.iter().any(|row| row.0 == self && row.1 == Entries::Numbers)
    }

    /// As [`require`](Self::require), for a method that can show its steps.
    pub(crate) fn require_steps(self, operation: Operation) -> Result<()> {
        if self.is_from_paper() {
            return self.require(operation);
        }
        let error = InputError::new(format!("the method {self} has no steps to show"));
        let papers = operation.methods(Self::is_from_paper);
        Err(error.help(format!("name a paper's method: {papers}")).into())
    }
}
