//! Elements as text, in the family's own index.

use bandex_core::Scalar;

use super::ring::{Sequences, T, symbol};
use crate::Notation;

impl Sequences<'_> {
    /// An element in the family's own index, factored.
    pub fn text(&self, value: &Scalar) -> String {
        let value = self.in_index(value);
        let factored = value.factor_list_within(self.context).ok();
        self.labelled(factored.map_or_else(|| value.to_string(), |product| product.to_string()))
    }

    pub fn expanded_text(&self, value: &Scalar) -> String {
        self.labelled(self.in_index(value).to_string())
    }

    /// The sum of each coefficient times the term beside it.
    pub fn sum_text<'c>(&self, terms: impl Iterator<Item = (&'c Scalar, String)>) -> String {
        Notation::Text
            .sum_of_products(terms.map(|(coefficient, term)| (self.text(coefficient), term)))
    }

    /// The sum of c_j times a named sequence at t + j, the last first.
    pub fn combination_text(&self, sequence: &str, coefficients: &[Scalar]) -> String {
        let term = |j: usize| {
            format!("{sequence}({})", self.expanded_text(&self.index.later(j as i64).scalar()))
        };
        self.sum_text(coefficients.iter().enumerate().rev().map(|(j, c)| (c, term(j))))
    }

    /// With the symbol t standing for the index itself.
    fn in_index(&self, value: &Scalar) -> Scalar {
        let t = (symbol(T) - Scalar::from(self.index.offset)).divide(&self.index.slope.into());
        let value = t.and_then(|t| value.substitute(&[(T, t)]));
        value.expect("a linear change of the index keeps a denominator from zero")
    }

    fn labelled(&self, text: String) -> String {
        let text = self.generators.iter().fold(text, |text, it| {
            let base = if it.label.contains('^') {
                format!("({})^", it.label)
            } else {
                format!("{}^", it.label)
            };
            text.replace(&format!("{}^", it.name), &base).replace(&it.name, &it.label)
        });
        text.replace(T, self.index_name)
    }
}
