//! Values for the symbols of a description, which stays a description.

use crate::band::{Diagonal, Pattern};
use crate::formula::Formula;
use crate::{Limits, Result, Scalar};

impl Formula {
    /// The formula when its symbols take these values, all at once.
    pub fn substitute(&self, values: &[(&str, Scalar)], limits: &Limits) -> Result<Self> {
        let mut formula = self.clone();
        substitute_each(formula.constants(), values, limits)?;
        Ok(formula)
    }

    fn constants(&mut self) -> Vec<&mut Scalar> {
        match self {
            Self::Constant(value) => vec![value],
            Self::Variable(_) => Vec::new(),
            Self::Sum(parts) | Self::Product(parts) | Self::Call(_, parts) => {
                parts.iter_mut().flat_map(Self::constants).collect()
            }
            Self::Negative(inner) | Self::Reciprocal(inner) => inner.constants(),
            Self::Power(base, exponent) => {
                [base, exponent].into_iter().flat_map(|part| part.constants()).collect()
            }
        }
    }
}

impl Pattern {
    /// The pattern when its symbols take these values, all at once.
    pub fn substitute(&self, values: &[(&str, Scalar)], limits: &Limits) -> Result<Self> {
        let mut pattern = self.clone();
        substitute_each(pattern.constants(), values, limits)?;
        Ok(pattern)
    }

    /// The names of the symbols in the description, in order.
    pub fn symbols(&self) -> Vec<String> {
        Scalar::symbols_of(self.clone().constants().into_iter().map(|value| &*value))
    }

    fn constants(&mut self) -> Vec<&mut Scalar> {
        let diagonals = self.diagonals.iter_mut().flat_map(|diagonal| match diagonal {
            Diagonal::Constant(value) => vec![value],
            Diagonal::List(values) | Diagonal::Cycle(values) => values.iter_mut().collect(),
            Diagonal::Formula(formula) => formula.constants(),
        });
        diagonals
            .chain(self.replacements.iter_mut().flat_map(|entry| entry.value.constants()))
            .collect()
    }
}

fn substitute_each(
    constants: Vec<&mut Scalar>,
    values: &[(&str, Scalar)],
    limits: &Limits,
) -> Result<()> {
    for constant in constants {
        *constant = constant.substitute_within(values, limits)?;
    }
    Ok(())
}
