//! Roots of polynomials in a claim: square roots of symbols, and sums over all roots.
//!
//! A root stands as a symbol while the claim is bounded and evaluated, and is then reduced away.

use bandex_core::formula::Formula;
use bandex_core::formula::Function::{ChebyshevT, ChebyshevU, Fibonacci, Lucas};
use bandex_core::polynomial::Polynomial;
use bandex_core::{Context, Error, Result, Scalar};

use crate::out_of_scope;
use crate::univariate::{polynomials, product_modulo, sum_over_roots};

/// A symbol that stands for a root.
#[derive(Clone, Debug)]
pub struct Root {
    name: String,
    monic: Polynomial<Scalar>,
    /// A symbol whose coefficient is summed over all the roots.
    sum: Option<String>,
}

impl Root {
    /// A root of a polynomial in the symbol `name`.
    ///
    /// # Errors
    /// If that is no polynomial of positive degree.
    pub fn new(name: String, polynomial: &Scalar, sum: Option<String>) -> Result<Self> {
        let coefficients = polynomial.coefficients_in(&name).filter(|all| all.len() > 1);
        let coefficients = coefficients
            .ok_or_else(|| Error::input("RootSum needs a polynomial in its variable"))?;
        let ring = polynomials();
        Ok(Self { name, monic: ring.monic(&ring.polynomial(coefficients)), sum })
    }

    /// How many values it is summed over.
    fn summands(&self) -> u64 {
        self.sum.as_ref().map_or(0, |_| self.monic.coefficients().len() as u64 - 1)
    }

    fn occurs_in(&self, value: &Scalar) -> bool {
        value.symbols().contains(&self.name.as_str()) || self.is_summed_in(value)
    }

    fn is_summed_in(&self, value: &Scalar) -> bool {
        self.sum.as_deref().is_some_and(|sum| value.symbols().contains(&sum))
    }

    fn remainder(&self, polynomial: &Scalar) -> Result<Polynomial<Scalar>> {
        let coefficients = polynomial.coefficients_in(&self.name).ok_or_else(misplaced)?;
        Ok(polynomials().remainder_by_monic(&polynomials().polynomial(coefficients), &self.monic))
    }

    /// Whether a polynomial vanishes at none of the roots.
    fn is_unit(&self, polynomial: &Scalar) -> Result<bool> {
        Ok(polynomials().gcd(&self.monic, &self.remainder(polynomial)?).degree() == Some(0))
    }

    fn reciprocal(&self, polynomial: &Scalar) -> Result<Option<Polynomial<Scalar>>> {
        Ok(polynomials().inverse_modulo(&self.remainder(polynomial)?, &self.monic))
    }

    fn residue(&self, value: &Scalar) -> Result<Polynomial<Scalar>> {
        let inverse = self.reciprocal(&value.denominator())?.ok_or_else(division_by_zero)?;
        Ok(product_modulo(&self.remainder(&value.numerator())?, &inverse, &self.monic))
    }
}

fn division_by_zero() -> Error {
    Error::input("division by zero")
}

fn misplaced() -> Error {
    out_of_scope("a root may stand only in sums, products and the bases of powers")
}

/// What a value is once its symbols for roots are roots.
pub(crate) fn reduced(mut value: Scalar, roots: &[Root], context: &Context) -> Result<Scalar> {
    let sums = || roots.iter().filter_map(|root| Some((root, root.sum.as_deref()?)));
    for (root, sum) in sums() {
        context.checkpoint()?;
        value = match &value.coefficients_in(sum).ok_or_else(misplaced)?[..] {
            [] | [_] => continue,
            [rest, term] if !sums().any(|(_, other)| term.symbols().contains(&other)) => {
                rest + &sum_over_roots(&root.residue(term)?, &root.monic)
            }
            _ => return Err(out_of_scope("it is not linear in its sums over roots")),
        };
    }
    for root in roots.iter().filter(|root| root.sum.is_none()) {
        context.checkpoint()?;
        value = match root.residue(&value)?.coefficients() {
            [] => Scalar::ZERO,
            [constant] => constant.clone(),
            _ => {
                return Err(out_of_scope(
                    "the value of the claim depends on the sign of a square root",
                ));
            }
        };
    }
    Ok(value)
}

/// As [`reduced`], and a value that varies with the root of a sum is refused too.
pub(crate) fn without_roots(value: Scalar, roots: &[Root], context: &Context) -> Result<Scalar> {
    let is_free = |value: &Scalar| !roots.iter().any(|root| root.occurs_in(value));
    if is_free(&value) {
        return Ok(value);
    }
    Some(reduced(value, roots, context)?).filter(is_free).ok_or_else(misplaced)
}

/// Whether a polynomial is 0 for some choice of the roots.
///
/// Its reciprocal modulo the polynomial of one root has denominators that divide its norm. So it
/// vanishes for a choice of the other roots exactly if one of those does.
pub(crate) fn vanishes(polynomial: &Scalar, roots: &[Root]) -> Result<bool> {
    match roots.iter().filter(|root| root.occurs_in(polynomial)).collect::<Vec<_>>()[..] {
        [] => Ok(polynomial.is_zero()),
        ref own if own.iter().any(|root| root.is_summed_in(polynomial)) => Err(misplaced()),
        [root] => Ok(!root.is_unit(polynomial)?),
        [root, ..] => {
            let Some(inverse) = root.reciprocal(polynomial)? else { return Ok(true) };
            let mut denominators = inverse.coefficients().iter().map(Scalar::denominator);
            denominators.try_fold(false, |found, next| Ok(found || vanishes(&next, roots)?))
        }
    }
}

/// Refuses a value whose denominator vanishes at a root.
pub(crate) fn require_defined(value: &Scalar, roots: &[Root]) -> Result<()> {
    match !roots.is_empty() && !value.is_polynomial() && vanishes(&value.denominator(), roots)? {
        true => Err(division_by_zero()),
        false => Ok(()),
    }
}

/// Whether the symbol of a root occurs.
pub(crate) fn has_root(formula: &Formula, roots: &[Root]) -> bool {
    roots.iter().any(|root| {
        formula.parts().any(|part| matches!(part, Formula::Constant(x) if root.occurs_in(x)))
    })
}

/// What a bound on the order is multiplied by, once the sums over roots are taken.
pub(crate) fn copies(roots: &[Root]) -> u64 {
    1 + roots.iter().map(Root::summands).sum::<u64>()
}

/// Refuses a formula unless each step of it is defined at every root, if it is for a symbol. A
/// divisor must not vanish there either, unless the caller `assumes` that of it.
pub(crate) fn check_defined(
    formula: &Formula,
    is_divisor: bool,
    roots: &[Root],
    assumes: &dyn Fn(&Formula) -> bool,
) -> Result<()> {
    let has_root = |formula: &Formula| has_root(formula, roots);
    let check = |part: &Formula, is_divisor| check_defined(part, is_divisor, roots, assumes);
    match formula {
        _ if !has_root(formula) => Ok(()),
        Formula::Constant(value) => {
            let divisors = [Some(value.denominator()), is_divisor.then(|| value.numerator())];
            for divisor in divisors.iter().flatten() {
                if vanishes(divisor, roots)? {
                    return Err(out_of_scope("it divides by a term that vanishes at a root"));
                }
            }
            Ok(())
        }
        Formula::Negative(_) | Formula::Product(_) => {
            formula.operands().try_for_each(|part| check(part, is_divisor))
        }
        _ if is_divisor && !matches!(formula, Formula::Power(..)) && assumes(formula) => {
            check(formula, false)
        }
        Formula::Sum(terms) if !is_divisor => terms.iter().try_for_each(|term| check(term, false)),
        Formula::If(parts)
            if !is_divisor && !parts.chunks_exact(2).any(|case| has_root(&case[0])) =>
        {
            parts.iter().try_for_each(|part| check(part, false))
        }
        // These are polynomials in their second argument, at negative indices too.
        Formula::Call(ChebyshevT | ChebyshevU | Fibonacci | Lucas, arguments)
            if !is_divisor && !has_root(&arguments[0]) =>
        {
            arguments.iter().try_for_each(|part| check(part, false))
        }
        Formula::Reciprocal(divisor) => check(divisor, true),
        Formula::Power(base, exponent) if !has_root(exponent) => {
            let is_natural =
                matches!(&**exponent, Formula::Constant(k) if k.to_i64().is_some_and(|k| k >= 0));
            check(base, is_divisor || !is_natural)
        }
        _ => Err(misplaced()),
    }
}
