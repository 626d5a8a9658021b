//! Values that repeat.

use bandex_core::{Context, Result, Scalar, Scalars};

use super::Notation;
use crate::Derivation;

/// A longer list is no easier to read than the closed form.
const LONGEST_PERIOD: usize = 60;

/// The value for each remainder of the index, from where the closed form holds.
#[derive(Clone, Debug)]
pub struct Cases {
    /// One period, from the remainder 0 on.
    pub values: Vec<Scalar>,
}

impl Cases {
    /// The least period, if the exact values repeat and are not constant. They do once the terms
    /// that the recurrence starts from come again.
    ///
    /// # Errors
    /// If the work is cancelled or past the limits.
    pub fn of(derivation: &Derivation, context: &Context) -> Result<Option<Self>> {
        let (recurrence, from) = derivation.without_transient();
        let order = recurrence.coefficients.len();
        // The roots are roots of unity, so no coefficient is above 2^order.
        let is_small = |c: &Scalar| !c.has_symbols() && (!c.is_rational() || c.to_i64().is_some());
        if order > LONGEST_PERIOD || !recurrence.coefficients.iter().all(is_small) {
            return Ok(None);
        }
        let terms = recurrence.terms(LONGEST_PERIOD + order, &Scalars::EXACT, context)?;
        let period = (1..=LONGEST_PERIOD).find(|&p| terms[p..].starts_with(&recurrence.initial));
        Ok(period.filter(|&period| period > 1).map(|period| {
            let mut values = terms[..period].to_vec();
            values.rotate_right(from % period);
            Self { values }
        }))
    }

    /// As an `if` that `prove` reads, or as LaTeX's `cases`.
    pub fn write(&self, index: &Scalar, notation: Notation) -> String {
        let (index, period) = (notation.scalar(index), self.values.len());
        let mut groups: Vec<(&Scalar, Vec<String>)> = Vec::new();
        for (remainder, value) in self.values.iter().enumerate() {
            match groups.iter_mut().find(|group| group.0 == value) {
                Some(group) => group.1.push(remainder.to_string()),
                None => groups.push((value, vec![remainder.to_string()])),
            }
        }
        if notation == Notation::Latex {
            let rows = groups.iter().map(|(value, remainders)| {
                let (value, remainders) = (value.to_latex(), remainders.join(", "));
                format!("{value} & {index} \\equiv {remainders} \\pmod{{{period}}}")
            });
            let rows = rows.collect::<Vec<_>>().join(" \\\\ ");
            return format!("\\begin{{cases}} {rows} \\end{{cases}}");
        }
        // The commonest value comes last, and needs no condition.
        let commonest = groups.iter().max_by_key(|group| group.1.len());
        let usual = commonest.map_or(Scalar::ZERO, |group| group.0.clone());
        let others = self.values.iter().enumerate().filter(|(_, value)| **value != usual);
        let others = others.map(|(r, value)| format!("mod({index}, {period}) == {r}, {value}, "));
        format!("if({}{usual})", others.collect::<String>())
    }
}
