//! Expressions that are evaluated later: diagonals in `i` and `n`, and claims about a family.

use crate::{Limits, Result, Scalar};

/// An expression tree. Its depth is bounded by the parser's limit on nesting.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    /// A part with no variable in it. It may hold symbols.
    Constant(Scalar),
    /// An integer that is given later, such as `i`, `n` or a family's index.
    Variable(String),
    /// The sum of the terms.
    Sum(Vec<Formula>),
    /// The product of the factors.
    Product(Vec<Formula>),
    /// `-a`.
    Negative(Box<Formula>),
    /// `1 / a`.
    Reciprocal(Box<Formula>),
    /// A base and an exponent.
    Power(Box<Formula>, Box<Formula>),
    /// A function, with as many arguments as it takes.
    Call(Function, Vec<Formula>),
}

/// The functions that a formula may call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// `sqrt(a)` of a rational.
    Sqrt,
    /// `floor(a)` of a rational.
    Floor,
    /// `mod(a, b) = a - b floor(a / b)`.
    Mod,
    /// `fibonacci(n)`: 0, 1, 1, 2 from n = 0.
    Fibonacci,
    /// `lucas(n)`: 2, 1, 3, 4 from n = 0.
    Lucas,
    /// `pell(n)`: 0, 1, 2, 5 from n = 0.
    Pell,
    /// `jacobsthal(n)`: 0, 1, 1, 3 from n = 0.
    Jacobsthal,
    /// `chebyshev_t(n, x)`: 1, x from n = 0.
    ChebyshevT,
    /// `chebyshev_u(n, x)`: 1, 2x from n = 0.
    ChebyshevU,
}

impl Formula {
    /// The value when the variables have these values.
    pub fn evaluate(&self, _variables: &[(&str, Scalar)], _limits: &Limits) -> Result<Scalar> {
        Err(crate::Error::input("formulas cannot be evaluated yet"))
    }
}
