//! Expressions that are evaluated later: diagonals in `i` and `n`, and claims about a family.

mod evaluate;
mod sequences;

use crate::Scalar;
pub use evaluate::check_digits;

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

impl Function {
    /// Every function.
    pub const ALL: [Self; 9] = [
        Self::Sqrt,
        Self::Floor,
        Self::Mod,
        Self::Fibonacci,
        Self::Lucas,
        Self::Pell,
        Self::Jacobsthal,
        Self::ChebyshevT,
        Self::ChebyshevU,
    ];

    /// The name in the grammar.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sqrt => "sqrt",
            Self::Floor => "floor",
            Self::Mod => "mod",
            Self::Fibonacci => "fibonacci",
            Self::Lucas => "lucas",
            Self::Pell => "pell",
            Self::Jacobsthal => "jacobsthal",
            Self::ChebyshevT => "chebyshev_t",
            Self::ChebyshevU => "chebyshev_u",
        }
    }

    /// How many arguments it takes.
    pub fn arity(self) -> usize {
        if matches!(self, Self::Mod | Self::ChebyshevT | Self::ChebyshevU) { 2 } else { 1 }
    }
}

impl Formula {
    /// The formulas directly below this one.
    pub fn operands(&self) -> impl Iterator<Item = &Self> {
        let (first, rest): (_, &[Self]) = match self {
            Self::Constant(_) | Self::Variable(_) => (None, &[]),
            Self::Sum(parts) | Self::Product(parts) | Self::Call(_, parts) => (None, parts),
            Self::Negative(only) | Self::Reciprocal(only) => (Some(&**only), &[]),
            Self::Power(base, exponent) => (Some(&**base), std::slice::from_ref(exponent)),
        };
        first.into_iter().chain(rest)
    }

    /// Whether the variable of this name occurs.
    pub fn uses(&self, variable: &str) -> bool {
        match self {
            Self::Variable(name) => name == variable,
            _ => self.operands().any(|operand| operand.uses(variable)),
        }
    }
}
