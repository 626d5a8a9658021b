//! The claims that are proved at every order, by a finite exact computation.

use bandex::families::{ProofOptions, Subject};
use bandex::{Family, Result};

use crate::Row;

#[derive(Clone, Copy)]
enum Of {
    Det,
    Per,
    Inverse,
}

/// A formula for every member of a family, or an equation in their values D(n).
pub struct Claim {
    place: &'static str,
    of: Of,
    family: &'static str,
    formula: &'static str,
}

const fn claim(
    place: &'static str,
    (of, family): (Of, &'static str),
    formula: &'static str,
) -> Claim {
    Claim { place, of, family, formula }
}

const GENERAL: &str = "tridiag(i -> b[i], i -> d[i], i -> a[i])";

pub const EL_MIKKAWY_ATLAN: &[Claim] = &[
    claim(
        "Corollary 2.2, k = 1",
        (Of::Det, GENERAL),
        "D(n) = d[n]*D(n-1) - a[n-1]*b[n-1]*D(n-2) for n >= 2",
    ),
    claim(
        "Corollary 2.2, backward, k = 2",
        (Of::Det, "tridiag(1, 2*x, 1, k=2, flip=true)"),
        "(-1)^(n*(n-1)/2)*chebyshev_u(floor(n/2), x)*chebyshev_u(ceil(n/2), x)",
    ),
];

pub const SOGABE_YILMAZ: &[Claim] = &[
    claim("Abstract", (Of::Per, "tridiag(1, 1, 1, k=3, n=3*m)"), "fibonacci(m+1)^3"),
    claim("Abstract", (Of::Per, "tridiag(1, 2, 1, k=3, n=3*m)"), "pell(m+1)^3"),
    claim("Abstract", (Of::Per, "tridiag(sqrt(2), 1, sqrt(2), k=3, n=3*m)"), "jacobsthal(m+1)^3"),
    claim("Abstract", (Of::Det, "tridiag(I, 1, I, k=3, n=3*m)"), "fibonacci(m+1)^3"),
    claim(
        "Algorithm 1, k = 1",
        (Of::Per, GENERAL),
        "D(n) = d[n]*D(n-1) + a[n-1]*b[n-1]*D(n-2) for n >= 2",
    ),
    claim(
        "Algorithm 2, k = 2",
        (Of::Per, "tridiag(b, a, b, k=2, n=2*m)"),
        "(b^m*fibonacci(m+1, a/b))^2",
    ),
];

pub const CINKIR: &[Claim] = &[
    claim("Section 4", (Of::Det, "tridiag(1, 2*x, 1)"), "chebyshev_u(n, x)"),
    claim(
        "Section 4",
        (Of::Det, "tridiag(c, a, b)"),
        "sum(binomial(n-k, k)*a^(n-2*k)*(-b*c)^k, k=0..floor(n/2))",
    ),
    claim(
        "Section 4",
        (Of::Det, "tridiag(c, a, b)"),
        "RootSum(z^2 - a*z + b*c, Lambda(z, z^(n+1)/(2*z - a)))",
    ),
    claim(
        "Section 4, k = 3",
        (Of::Det, "tridiag(1, 2*x, 1, k=3)"),
        "chebyshev_u(floor(n/3) + 1, x)^mod(n, 3)*chebyshev_u(floor(n/3), x)^(3 - mod(n, 3))",
    ),
    claim("Section 5", (Of::Det, "band(1, -4, 6, -4, 1)"), "(n+1)*(n+2)^2*(n+3)/12"),
    claim(
        "Section 5",
        (Of::Det, "band(t*z^4, -4*t*z^3, 6*t*z^2, -4*t*z, t)"),
        "(t*z^2)^n*(n+1)*(n+2)^2*(n+3)/12",
    ),
];

const W3: (Of, &str) = (Of::Det, "tridiag(-1, alpha, -1, cyclic=true)");
const CIRCULANT: (Of, &str) = (Of::Det, "tridiag(1, 1, 1, cyclic=true)");

pub const FILIPIAK: &[Claim] = &[
    claim("4, det W_3", W3, "2*chebyshev_t(n, alpha/2) - 2"),
    claim("4, det W_3", W3, "RootSum(z^2 - alpha*z + 1, Lambda(z, z^n)) - 2"),
    claim("4, det W_3", (Of::Det, "tridiag(-1, x + 1/x, -1, cyclic=true)"), "-2 + x^n + x^(-n)"),
    claim(
        "4, det W_5, for alpha = y^2 + y - 2",
        (Of::Det, "band(-1, -1, y^2 + y - 2, -1, -1, cyclic=true, n=2*m)"),
        "(2 - 2*chebyshev_t(m, y^2/2 - 1))*(2 - 2*chebyshev_t(m, (y + 1)^2/2 - 1))",
    ),
    claim("4, det(I + H + H^T)", CIRCULANT, "2*chebyshev_t(n, 1/2) - 2*(-1)^n"),
    claim("4, det(I + H + H^T)", CIRCULANT, "if(mod(n, 3) == 0, 0, mod(n, 2) == 0, -3, 3)"),
    claim(
        "4, the Kronecker product, as corrected",
        (Of::Det, "tridiag(1, 1, 1, k=2, n=2*m, cyclic=true)"),
        "(2*chebyshev_t(m, 1/2) - 2*(-1)^m)^2",
    ),
];

/// For the band of (x - 1)^4, the first column of the inverse of T is a_j = binomial(j + 3, 3).
pub const WANG: &[Claim] = &[
    claim(
        "Lemma 2.1, as corrected",
        (Of::Inverse, "band(1, -4, 6, -4, 1, lower=4)"),
        "if(i >= j, binomial(i - j + 3, 3), 0)",
    ),
    claim(
        "Theorem (2), as corrected",
        (Of::Det, "band(1, -4, 6, -4, 1)"),
        "binomial(n+3, 3)^2 - binomial(n+2, 3)*binomial(n+4, 3)",
    ),
];

pub fn rows(claims: &[Claim]) -> Result<Vec<Row>> {
    let row = |&Claim { place, of, family, formula }| {
        let mut options = ProofOptions::default();
        let name;
        (name, options.subject) = match of {
            Of::Det => ("det", Subject::Determinant),
            Of::Per => ("per", Subject::Permanent),
            Of::Inverse => ("entry (i, j) of inv", Subject::Inverse),
        };
        let verdict = Family::parse(family)?.decide(formula, &options)?;
        let sign = if formula.starts_with("D(n) =") { " obeys" } else { " =" };
        Ok(Row::proof(place, format!("{name} {family}{sign} {formula}"), verdict.is_proved()))
    };
    claims.iter().map(row).collect()
}
