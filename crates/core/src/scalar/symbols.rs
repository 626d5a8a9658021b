//! Symbols, I and square roots as [`Scalar`]s.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use malachite::base::num::basic::traits::{NegativeOne, One};
use malachite::{Integer, Natural};

use super::{Fraction, Repr, Scalar};
use crate::symbolic::{Expression, Layout, Multivariate, Style, Symbol, split_square};
use crate::{Error, InputError, Limits, Result};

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
    /// is none of `I`, `sqrt`, `inf`, `infinity` and `nan`.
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
        } else {
            real + &(imaginary * &Self::imaginary_unit())
        }
    }

    /// The square root of a rational: positive, or a positive multiple of `I`.
    ///
    /// # Errors
    /// If the value is not rational, or has a composite factor of more than 64 bits with no small
    /// divisor: square factors must be found for equal roots to be recognised.
    pub fn sqrt(&self) -> Result<Self> {
        let Some(fraction) = self.as_fraction() else {
            let message = format!("sqrt takes a rational number, which {} is not", self.abridged());
            return Err(Error::input(message));
        };
        if self.is_zero() {
            return Ok(Self::ZERO);
        }
        let (top, top_radicand) = split_square(fraction.numerator().unsigned_abs_ref())?;
        let (bottom, bottom_radicand) = split_square(fraction.denominator())?;
        let coefficient = Fraction::from_coprime(top.into(), bottom * &bottom_radicand);
        let radicand = Integer::from_sign_and_abs(
            *fraction.numerator() > 0u32,
            top_radicand * bottom_radicand,
        );
        Ok(Expression::constant(&coefficient, radicand).into())
    }

    /// The names of the symbols in the value, in order.
    pub fn symbols(&self) -> Vec<&str> {
        self.expression().map_or_else(Vec::new, |value| {
            value.layout.symbols().iter().map(Symbol::name).collect()
        })
    }

    /// The names of the symbols in any of the values, in order.
    #[doc(hidden)]
    pub fn symbols_of<'a>(values: impl IntoIterator<Item = &'a Self>) -> Vec<String> {
        let layouts = values.into_iter().filter_map(Self::expression).map(|value| &value.layout);
        let symbols: BTreeSet<&Symbol> = layouts.flat_map(Layout::symbols).collect();
        symbols.into_iter().map(|symbol| symbol.name().to_owned()).collect()
    }

    /// Whether a symbol occurs. `I` and square roots are not symbols.
    pub fn has_symbols(&self) -> bool {
        self.expression().is_some_and(|value| !value.layout.symbols().is_empty())
    }

    /// The value when symbols take these values, all at once: `x = y, y = x` exchanges them.
    /// Names that do not occur are ignored.
    ///
    /// # Errors
    /// If a name is given twice, the denominator becomes zero, or a power is past the default [`Limits`].
    pub fn substitute(&self, values: &[(&str, Self)]) -> Result<Self> {
        Self::check_names(values)?;
        self.substitute_within(values, &Limits::default())
    }

    /// Refuses a name that is given twice, or that no symbol can have.
    #[doc(hidden)]
    pub fn check_names(values: &[(&str, Self)]) -> Result<()> {
        let mut seen = BTreeSet::new();
        for (name, _) in values {
            if !seen.insert(Symbol::new(name)?) {
                return Err(Error::input(format!(
                    "the symbol {name} is given more than one value"
                )));
            }
        }
        Ok(())
    }

    #[doc(hidden)]
    pub fn substitute_within(&self, values: &[(&str, Self)], limits: &Limits) -> Result<Self> {
        let Some(Expression { layout, numerator, denominator }) = self.expression() else {
            return Ok(self.clone());
        };
        let given = |symbol: &Symbol| values.iter().find(|pair| pair.0 == symbol.name());
        let given: Vec<Option<&(&str, Self)>> = layout.symbols().iter().map(given).collect();
        if given.iter().all(Option::is_none) {
            return Ok(self.clone());
        }
        let denominator = evaluate(denominator, layout, &given, limits)?;
        if denominator.is_zero() {
            let equation = |(name, value): &&(&str, Self)| format!("{name} = {}", value.abridged());
            let place: Vec<String> = given.iter().flatten().map(equation).collect();
            let message = format!("{} is not defined at {}", self.abridged(), place.join(", "));
            return Err(InputError::new(message).help("its denominator is zero there").into());
        }
        evaluate(numerator, layout, &given, limits)?.divide(&denominator)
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

    /// The sum in a balanced tree, so that adding many terms is not quadratic.
    #[doc(hidden)]
    pub fn sum(terms: &[Self]) -> Self {
        match terms {
            [] => Self::ZERO,
            [only] => only.clone(),
            _ => {
                let (left, right) = terms.split_at(terms.len() / 2);
                Self::sum(left) + Self::sum(right)
            }
        }
    }
}

/// The polynomial when the symbols at some places take values.
fn evaluate(
    polynomial: &Multivariate,
    layout: &Layout,
    given: &[Option<&(&str, Scalar)>],
    limits: &Limits,
) -> Result<Scalar> {
    let split = |monomial: &Natural| {
        let replaced =
            layout.monomial(layout.powers(monomial).filter(|power| given[power.0].is_some()));
        let rest = monomial - &replaced;
        (replaced, rest)
    };
    let (mut powers, mut terms, mut bytes) = (HashMap::new(), Vec::new(), 0);
    for (replaced, coefficient) in polynomial.grouped(split) {
        let mut term = Scalar::from_polynomial(layout, coefficient);
        for power in layout.powers(&replaced) {
            if let (None, Some((_, base))) = (powers.get(&power), given[power.0]) {
                powers.insert(power, base.natural_power(power.1, limits)?);
            }
            term = &term * &powers[&power];
        }
        bytes += term.bytes();
        limits.check_result_bytes("the result of the substitution", bytes as f64)?;
        terms.push(term);
    }
    Ok(Scalar::sum(&terms))
}

#[doc(hidden)]
impl From<Expression> for Scalar {
    fn from(value: Expression) -> Self {
        value.to_fraction().map_or_else(|| Self(Repr::Expression(Arc::new(value))), Self::from)
    }
}
