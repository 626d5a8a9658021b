//! The value of a formula that names members or holds roots, one step at a time.
//!
//! A root is a symbol here, so a divisor that vanishes at it could cancel unseen. Hence only a step
//! that is a rational function of an operand gets the symbol, and its denominator is tested before
//! the next step. Any other step gets the operand's value at the root.

use bandex_core::formula::{Formula, Function, MEMBER, Series};
use bandex_core::{Context, Error, Result, Scalar, Scalars};

use crate::out_of_scope;
use crate::roots::{Root, has_root, require_defined, without_roots};
use crate::subject::Members;

type Variables<'a> = &'a [(&'a str, Scalar)];

/// Evaluates the parts that hold roots and no variable, which the reader leaves as they were
/// written. One that is undefined stays, since it may lie in a branch that is never taken.
///
/// # Errors
/// If it is cancelled.
pub fn fold_constants(formula: &mut Formula, roots: &[Root], context: &Context) -> Result<()> {
    if !has_root(formula, roots) {
        return Ok(());
    }
    let is_free = |part: &Formula| matches!(part, Formula::Variable(name) if formula.uses(name));
    if !formula.names_member() && !formula.parts().any(is_free) {
        match (Evaluation { members: None, roots, context }).value(formula, &[]) {
            Ok(value) => {
                *formula = Formula::Constant(value);
                return Ok(());
            }
            Err(Error::Input(_) | Error::Limit { .. }) => {}
            Err(error) => return Err(error),
        }
    }
    let fold = |part: &mut Formula| fold_constants(part, roots, context);
    match formula {
        Formula::Sum(parts)
        | Formula::Product(parts)
        | Formula::If(parts)
        | Formula::Call(_, parts) => parts.iter_mut().try_for_each(fold),
        Formula::Negative(operand) | Formula::Reciprocal(operand) => fold(operand),
        Formula::Power(base, exponent) => fold(base).and_then(|()| fold(exponent)),
        // No proof takes a root elsewhere, and a comparison needs no constants.
        _ => Ok(()),
    }
}

impl Members<'_> {
    /// As [`Formula::evaluate_in`], for a formula that may name members or hold roots.
    pub(crate) fn value(
        &mut self,
        formula: &Formula,
        variables: Variables,
        roots: &[Root],
        context: &Context,
    ) -> Result<Scalar> {
        Evaluation { members: Some(self), roots, context }.value(formula, variables)
    }
}

struct Evaluation<'a, 'b> {
    members: Option<&'a mut Members<'b>>,
    roots: &'a [Root],
    context: &'a Context,
}

impl Evaluation<'_, '_> {
    fn value(&mut self, formula: &Formula, variables: Variables) -> Result<Scalar> {
        if !formula.names_member() && !has_root(formula, self.roots) {
            return formula.evaluate_in(variables, self.context);
        }
        let value = self.last_step(formula, variables)?;
        if !matches!(formula, Formula::Sum(_) | Formula::Product(_) | Formula::Negative(_)) {
            require_defined(&value, self.roots)?;
        }
        Ok(value)
    }

    /// The value at the roots, for a step that cannot take them as symbols.
    fn plain(&mut self, formula: &Formula, variables: Variables) -> Result<Scalar> {
        without_roots(self.value(formula, variables)?, self.roots, self.context)
    }

    /// The outermost operation of a formula, on the values of its operands.
    fn last_step(&mut self, formula: &Formula, variables: Variables) -> Result<Scalar> {
        let (context, names_member) = (self.context, formula.names_member());
        // Modulo a prime a member is a residue, so only the operations of the field apply to it.
        let field = match &self.members {
            Some(members) if names_member => members.field(),
            _ => &Scalars::EXACT,
        };
        let exact_operands: &[Formula] = match formula {
            Formula::Call(_, parts) | Formula::Indexed(_, parts) => parts,
            Formula::Power(_, exponent) => std::slice::from_ref(&**exponent),
            Formula::Series(_, _, parts) => &parts[1..],
            _ => &[],
        };
        if field.modulus().is_some() && exact_operands.iter().any(Formula::names_member) {
            return Err(out_of_scope(
                "modulo a prime, a member may stand only in sums, products and the bases of powers",
            ));
        }
        let mut operand = |place: usize, part: &Formula| match is_rational_in(formula, place) {
            true => self.value(part, variables),
            false => self.plain(part, variables),
        };
        let mut each = |parts: &[Formula]| -> Result<Vec<Formula>> {
            let constant = |(k, part)| field.embed(&operand(k, part)?).map(Formula::Constant);
            parts.iter().enumerate().map(constant).collect()
        };
        let known = match formula {
            Formula::Constant(_) | Formula::Variable(_) => formula.clone(),
            Formula::Sum(parts) => Formula::Sum(each(parts)?),
            Formula::Product(parts) => Formula::Product(each(parts)?),
            Formula::Call(function, parts) => Formula::Call(*function, each(parts)?),
            Formula::Negative(only) => return Ok(-operand(0, only)?),
            Formula::Reciprocal(only) => return Scalar::ONE.divide(&operand(0, only)?),
            Formula::Power(base, exponent) => Formula::Power(
                Formula::Constant(operand(0, base)?).into(),
                Formula::Constant(operand(1, exponent)?).into(),
            ),
            Formula::If(parts) => {
                for pair in parts.chunks_exact(2) {
                    if !self.plain(&pair[0], variables)?.is_zero() {
                        return self.value(&pair[1], variables);
                    }
                }
                return self.value(&parts[parts.len() - 1], variables);
            }
            Formula::Series(series, name, parts) => {
                let ends = (operand(1, &parts[1])?.to_i64(), operand(2, &parts[2])?.to_i64());
                let (Some(first), Some(last)) = ends else {
                    return Err(Error::input("each end of a range must be an integer"));
                };
                let bytes = (last as f64 - first as f64) * size_of::<Formula>() as f64;
                context.limits.check_result_bytes("the terms of a range", bytes)?;
                let terms = (first..=last).map(|k| {
                    context.checkpoint()?;
                    let inner = [&[(name.as_str(), k.into())], variables].concat();
                    self.value(&parts[0], &inner).map(Formula::Constant)
                });
                let join = if *series == Series::Sum { Formula::Sum } else { Formula::Product };
                join(terms.collect::<Result<_>>()?)
            }
            Formula::Indexed(stem, subscripts) if stem == MEMBER => {
                let index = operand(0, &subscripts[0])?;
                return self.members.as_mut().ok_or_else(misplaced_member)?.named(&index);
            }
            _ if names_member => return Err(misplaced_member()),
            Formula::Indexed(stem, subscripts) => Formula::Indexed(stem.clone(), each(subscripts)?),
            Formula::Compare(relation, sides) => {
                let sides = [operand(0, &sides[0])?, operand(1, &sides[1])?];
                Formula::Compare(*relation, sides.map(Formula::Constant).into())
            }
            Formula::All(conditions) | Formula::Any(conditions) => {
                let is_any = matches!(formula, Formula::Any(_));
                for condition in conditions {
                    if self.plain(condition, variables)?.is_zero() != is_any {
                        return Ok(u8::from(is_any).into());
                    }
                }
                return Ok(u8::from(!is_any).into());
            }
        };
        known.evaluate_in(&[], context)
    }
}

/// Whether a step is a polynomial in the operand at this place, or the reciprocal of one.
fn is_rational_in(formula: &Formula, place: usize) -> bool {
    use Function::{
        Binomial, ChebyshevT, ChebyshevU, Fibonacci, Hermite, Laguerre, Legendre, Lucas, Pochhammer,
    };
    match formula {
        Formula::Sum(_) | Formula::Product(_) | Formula::Negative(_) | Formula::Reciprocal(_) => {
            true
        }
        Formula::Power(..) | Formula::Call(Binomial | Pochhammer, _) => place == 0,
        Formula::Call(
            ChebyshevT | ChebyshevU | Fibonacci | Lucas | Hermite | Laguerre | Legendre,
            _,
        ) => place > 0,
        _ => false,
    }
}

fn misplaced_member() -> Error {
    Error::input("a member cannot stand in a condition or a subscript")
}
