//! Polynomials written as products, where they are small enough for that to help a reader.

use bandex_core::scalar::Factored;
use bandex_core::{Context, Result, Scalar};
use malachite::base::num::arithmetic::traits::Gcd;

use super::{Notation, Univariate};
use crate::deadline::{PATIENCE, context_for};

/// A larger value is no easier to read as a product, and may be slow to factor.
const MOST_FACTORED_BYTES: u64 = 1 << 16;
/// The same for the degree in the variable of a series.
const HIGHEST_FACTORED_DEGREE: usize = 128;

/// `None` if the value is better left as it is. Only cancellation is an error.
pub(super) fn factored(value: &Scalar, context: &Context) -> Result<Option<Factored>> {
    if value.bytes() > MOST_FACTORED_BYTES {
        return Ok(None);
    }
    let found = value.factor_list_within(&context_for(PATIENCE, context));
    context.checkpoint()?;
    Ok(found.ok())
}

/// A polynomial as `unit x^shift` times powers of polynomials with a constant term.
struct Product {
    unit: Scalar,
    shift: usize,
    factors: Vec<(Vec<Scalar>, i64)>,
}

impl Product {
    /// `None` if it does not split. A polynomial in x^k is split as one in x^k, so that 1 - x^5
    /// stays whole. If it begins with 1, so do its factors.
    fn of(whole: &[Scalar], variable: &Scalar, context: &Context) -> Result<Option<Self>> {
        let shift = whole.iter().take_while(|c| c.is_zero()).count();
        let whole = &whole[shift..];
        let stride = (0..whole.len()).filter(|&k| !whole[k].is_zero()).fold(0, Gcd::gcd);
        if stride == 0 || !(2..=HIGHEST_FACTORED_DEGREE).contains(&(whole.len() / stride)) {
            return Ok(None);
        }
        let packed: Vec<Scalar> = whole.iter().step_by(stride).cloned().collect();
        let Some(found) = factored(&Scalar::from_coefficients(&packed, variable), context)? else {
            return Ok(None);
        };
        let (name, mut unit, mut factors) = (variable.to_string(), whole[0].clone(), Vec::new());
        for (factor, exponent) in found.factors {
            if !factor.symbols().contains(&name.as_str()) {
                continue;
            }
            let Some(factor) = factor.coefficients_in(&name) else { return Ok(None) };
            let scale = match &factor[0] {
                first if whole[0] == Scalar::ONE => first.clone(),
                first if first.to_string().starts_with('-') => -Scalar::ONE,
                _ => Scalar::ONE,
            };
            let mut unpacked = vec![Scalar::ZERO; (factor.len() - 1) * stride + 1];
            for (target, coefficient) in unpacked.iter_mut().step_by(stride).zip(&factor) {
                *target = coefficient.divide(&scale)?;
            }
            unit = unit.divide(&unpacked[0].pow(exponent)?)?;
            factors.push((unpacked, exponent));
        }
        factors.sort_by_key(|(factor, _)| factor.len());
        let splits = factors.iter().map(|factor| factor.1).sum::<i64>() > 1;
        Ok(splits.then_some(Self { unit, shift, factors }))
    }

    fn write(&self, notation: Notation, variable: &Scalar) -> String {
        let name = notation.scalar(variable);
        let shift = (self.shift > 0).then(|| notation.power(&name, &self.shift.to_string()));
        let powers = self.factors.iter().map(|(factor, exponent)| {
            notation.power(&notation.rising(factor, variable), &exponent.to_string())
        });
        let powers: Vec<String> = shift.into_iter().chain(powers).collect();
        let times = if notation == Notation::Text { "*" } else { " " };
        notation.product(&notation.scalar(&self.unit), &powers.join(times))
    }
}

/// A quotient of polynomials as text and as LaTeX, with factors in rising powers of the variable.
/// Residues are not factored.
///
/// # Errors
/// If the work is cancelled.
pub fn write_series(
    quotient: &[Univariate; 2],
    variable: &Scalar,
    is_exact: bool,
    context: &Context,
) -> Result<[String; 2]> {
    let split = |side: usize| match is_exact {
        true => Product::of(quotient[side].coefficients(), variable, context),
        false => Ok(None),
    };
    let products = [split(0)?, split(1)?];
    Ok([Notation::Text, Notation::Latex].map(|notation| {
        let [above, below] = [0, 1].map(|side| match &products[side] {
            Some(product) => product.write(notation, variable),
            None => notation.rising(quotient[side].coefficients(), variable),
        });
        // The denominator begins with 1, so with one factor it is a bare power.
        match &products[1] {
            Some(product) if notation == Notation::Text && product.factors.len() == 1 => {
                format!("{}/{below}", notation.operand(&above))
            }
            _ => notation.quotient(&above, &below),
        }
    }))
}
