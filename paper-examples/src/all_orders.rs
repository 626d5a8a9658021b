//! The claims that are proved at every order, by a finite exact computation.

use bandex::Quantity::{self, Determinant, Permanent};
use bandex::{Family, Result};

use crate::Row;

/// A formula for every member of a family.
pub struct Claim {
    place: &'static str,
    quantity: Quantity,
    family: &'static str,
    formula: &'static str,
}

const fn claim(
    place: &'static str,
    (quantity, family): (Quantity, &'static str),
    formula: &'static str,
) -> Claim {
    Claim { place, quantity, family, formula }
}

pub const SOGABE_YILMAZ: &[Claim] = &[
    claim("Abstract", (Permanent, "tridiag(1, 1, 1, k=3, n=3*m)"), "fibonacci(m+1)^3"),
    claim("Abstract", (Permanent, "tridiag(1, 2, 1, k=3, n=3*m)"), "pell(m+1)^3"),
    claim("Abstract", (Permanent, "tridiag(sqrt(2), 1, sqrt(2), k=3, n=3*m)"), "jacobsthal(m+1)^3"),
];

pub const CINKIR: &[Claim] = &[
    claim("Section 4", (Determinant, "tridiag(1, 2*x, 1)"), "chebyshev_u(n, x)"),
    claim("Section 5", (Determinant, "band(1, -4, 6, -4, 1)"), "(n+1)*(n+2)^2*(n+3)/12"),
];

pub const FILIPIAK: &[Claim] = &[
    claim(
        "4, det W_3",
        (Determinant, "tridiag(-1, alpha, -1, cyclic=true)"),
        "2*chebyshev_t(n, alpha/2) - 2",
    ),
    claim(
        "4, det(I + H + H^T)",
        (Determinant, "tridiag(1, 1, 1, cyclic=true)"),
        "2*chebyshev_t(n, 1/2) - 2*(-1)^n",
    ),
    claim(
        "4, the Kronecker product, as corrected",
        (Determinant, "tridiag(1, 1, 1, k=2, n=2*m, cyclic=true)"),
        "(2*chebyshev_t(m, 1/2) - 2*(-1)^m)^2",
    ),
];

pub fn rows(claims: &[Claim]) -> Result<Vec<Row>> {
    let row = |&Claim { place, quantity, family, formula }| {
        let verdict = Family::parse(family)?.prove(quantity, formula, 1)?;
        let name = if quantity == Permanent { "per" } else { "det" };
        Ok(Row::proof(place, format!("{name} {family} = {formula}"), verdict.is_proved()))
    };
    claims.iter().map(row).collect()
}
