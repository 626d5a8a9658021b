//! Symbols and I as [`Scalar`]s.

use std::borrow::Cow;
use std::collections::BTreeSet;

use malachite::Integer;
use malachite::base::num::basic::traits::{NegativeOne, One};

use super::{Repr, Scalar};
use crate::Result;
use crate::symbolic::{Expression, Layout, Multivariate, Style, Symbol};

impl Scalar {
    /// The symbol called `name`.
    ///
    /// ```
    /// # use bandex_core::Scalar;
    /// let x = Scalar::symbol("x")?;
    /// let root = Scalar::from(2).sqrt()?;
    /// let quotient = (x.pow(2)? - Scalar::from(2)).divide(&(&x - &root))?;
    /// assert_eq!(quotient.to_string(), "x + sqrt(2)");
    /// # Ok::<(), bandex_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless the name is a Latin or Greek letter followed by such letters, digits and `_`, and
    /// is none of `I`, `im`, `sqrt`, `inf`, `infinity` and `nan`.
    pub fn symbol(name: &str) -> Result<Self> {
        Ok(Expression::symbol(Symbol::new(name)?).into())
    }

    /// `I`, the square root of -1.
    pub fn imaginary_unit() -> Self {
        Expression::constant(&Integer::ONE.into(), Integer::NEGATIVE_ONE).into()
    }

    /// `real + imaginary I`.
    pub fn complex(real: &Self, imaginary: &Self) -> Self {
        if imaginary.is_zero() {
            real.clone()
        } else if let (Some(real), Some(imaginary)) = (real.as_fraction(), imaginary.as_fraction())
        {
            Expression::gaussian(&real, &imaginary).into()
        } else {
            real + &(imaginary * &Self::imaginary_unit())
        }
    }

    /// The names of the symbols in the value, in order.
    pub fn symbols(&self) -> Vec<&str> {
        let symbols = self.expression().map_or(&[][..], |value| value.layout.symbols());
        Symbol::given_names(symbols)
    }

    /// The names of the symbols in any of the values, in order.
    #[doc(hidden)]
    pub fn symbols_of<'a>(values: impl IntoIterator<Item = &'a Self>) -> Vec<String> {
        let layouts = values.into_iter().filter_map(Self::expression).map(|value| &value.layout);
        let symbols: BTreeSet<&Symbol> = layouts.flat_map(Layout::symbols).collect();
        Symbol::given_names(symbols).into_iter().map(str::to_owned).collect()
    }

    /// Whether a symbol occurs. `I` and square roots are not symbols.
    pub fn has_symbols(&self) -> bool {
        self.expression().is_some_and(|value| !value.layout.symbols().is_empty())
    }

    /// The value for LaTeX's math mode. It needs no package.
    pub fn to_latex(&self) -> String {
        if self.is_integer() {
            return self.to_string();
        }
        let mut latex = String::new();
        self.to_expression().write(&mut latex, Style::Latex).expect("a string takes any text");
        latex
    }

    /// The text of the value, cut short for a message.
    #[doc(hidden)]
    pub fn abridged(&self) -> String {
        const LONGEST: usize = 80;
        if self.bytes() > 1 << 16 {
            return "a long expression".to_owned();
        }
        let text = self.to_string();
        if text.len() <= LONGEST {
            text
        } else {
            format!("{} ...", &text[..text.floor_char_boundary(LONGEST)])
        }
    }

    pub(crate) fn expression(&self) -> Option<&Expression> {
        match &self.0 {
            Repr::Expression(expression) => Some(expression),
            _ => None,
        }
    }

    pub(crate) fn to_expression(&self) -> Cow<'_, Expression> {
        match (self.expression(), self.as_fraction()) {
            (Some(expression), _) => Cow::Borrowed(expression),
            (_, fraction) => {
                Cow::Owned(Expression::constant(&fraction.expect("a rational"), Integer::ONE))
            }
        }
    }

    pub(crate) fn from_polynomial(layout: &Layout, polynomial: Multivariate) -> Self {
        Expression::from_coprime(layout, [polynomial, Multivariate::integer(Integer::ONE)]).into()
    }
}

#[doc(hidden)]
impl From<Symbol> for Scalar {
    fn from(symbol: Symbol) -> Self {
        Expression::symbol(symbol).into()
    }
}

#[doc(hidden)]
impl From<Expression> for Scalar {
    fn from(value: Expression) -> Self {
        value.to_fraction().map_or_else(|| Self(Repr::Expression(super::shared(value))), Self::from)
    }
}
