//! Whether the divisors of a claim vanish in a member that was not compared.

use bandex_core::formula::{Formula, Function};
use bandex_core::matrix::band::{Indexing, Pattern};
use bandex_core::{Context, Error, Result, Scalar};

use super::{Argument, LARGEST_ORDER, Statement};
use crate::claim::linear_form;
use crate::prove::prove_or;
use crate::roots::vanishes;
use crate::{Claim, Job, Measure, Members, Outcome, Subject, order_at, out_of_scope};

/// A divisor that is only assumed not to vanish is tried on so many members, and on every class.
const TRIED_MEMBERS: u64 = 32;

/// Minors in many symbols grow exponentially, and are not tried past this size.
const LARGEST_TRIED_BYTES: u64 = 1 << 14;

/// What the inverse by the factors L and U assumes.
pub const PIVOTS_CONDITION: &str = "no D(k) with k <= n is 0";

/// Refuses a family whose first members already break [`PIVOTS_CONDITION`].
///
/// # Errors
/// [`Error::Limit`], naming the first such member.
pub fn require_pivots(family: (&Pattern, &Indexing), job: &Job) -> Result<()> {
    let subject = Subject::new(family, Measure::Value, job.context);
    let mut members = Members::new(&subject, job);
    for index in 1..=TRIED_MEMBERS {
        let minor = members.at(index)?;
        if minor.is_zero() {
            return Err(out_of_scope(format!(
                "D({index}) is 0, so the factors L and U do not exist"
            )));
        }
        if minor.bytes() > LARGEST_TRIED_BYTES {
            break;
        }
    }
    Ok(())
}

/// Refuses a family unless some member from this index on has an inverse.
///
/// # Errors
/// [`Error::Input`] if it is proved that none has, and [`Error::Limit`] if none is found.
pub fn require_inverses(family: (&Pattern, &Indexing), from: u64, job: &Job) -> Result<()> {
    let job = &Job { context: &job.context.quiet(), ..*job };
    let subject = Subject::new(family, Measure::Value, job.context);
    let refusal = |mut reason: Error, tried: u64| {
        if let Error::Limit { message, .. } = &mut reason {
            *message = format!(
                "the {tried} members that were tried are singular, and the rest cannot be decided: \
                 {message}"
            );
        }
        reason
    };
    let zero = Claim::Formula(Formula::Constant(Scalar::ZERO));
    match prove_or(&subject, &zero, from, job, &refusal)? {
        Outcome::Refuted { .. } => Ok(()),
        _ => Err(Error::input("all but the first few members are singular")),
    }
}

/// Whether it is proved that no divisor vanishes. One that does, or is likely to, is refused.
pub(super) fn never_vanish(
    divisors: &[Formula],
    statement: &Statement,
    argument: &Argument,
    job: &Job,
) -> Result<bool> {
    let (indexing, context, subject) =
        (statement.indexing, job.context, statement.determinants(job));
    let mut members = Members::new(&subject, job);
    let (name, first, mut proved) = (indexing.name.as_str(), argument.last + 1, true);
    for divisor in divisors {
        if statement.roots.is_empty() && is_nonzero_term(divisor, name, first, context) {
            continue;
        }
        if let Some(coefficients) = polynomial(divisor, indexing, first, context) {
            let signs = coefficients.iter().filter_map(Scalar::to_rational).filter(|c| *c != 0u32);
            let signs: Vec<bool> = signs.map(|c| c > 0u32).collect();
            if signs.is_empty() || coefficients[0].is_zero() || signs.contains(&!signs[0]) {
                return Err(out_of_scope(format!("a divisor may be 0 for some {name} >= {first}")));
            }
            continue;
        }
        proved = false;
        for index in first..first + argument.stride.clamp(TRIED_MEMBERS, LARGEST_ORDER) {
            context.checkpoint()?;
            let variables = [(name, index.into()), ("n", order_at(indexing, index)?.into())];
            let value = members.value(divisor, &variables, statement.roots, context)?;
            if vanishes(&value.numerator(), statement.roots)? {
                return Err(out_of_scope(format!("a divisor is 0 at {name} = {index}")));
            }
        }
    }
    Ok(proved)
}

/// The coefficients in t at the index `first + t`, if it is a polynomial over the rationals.
fn polynomial(
    divisor: &Formula,
    indexing: &Indexing,
    first: u64,
    context: &Context,
) -> Option<Vec<Scalar>> {
    let is_plain = divisor.parts().all(|part| match part {
        Formula::Constant(value) => value.is_rational(),
        Formula::Power(_, exponent) => {
            matches!(&**exponent, Formula::Constant(power) if power.is_integer())
        }
        Formula::Variable(_) | Formula::Sum(_) | Formula::Product(_) | Formula::Negative(_) => true,
        _ => false,
    });
    let index = Scalar::symbol("t").ok().filter(|_| is_plain)? + Scalar::from(first);
    let order = &index * &Scalar::from(indexing.step) + Scalar::from(indexing.offset);
    let variables = [(indexing.name.as_str(), index), ("n", order)];
    divisor.evaluate_in(&variables, context).ok()?.coefficients_in("t")
}

/// Whether it is a term of a named sequence whose index stays positive, and which has no zero there.
/// The roots of Chebyshev's polynomials are numbers strictly between -1 and 1.
fn is_nonzero_term(divisor: &Formula, name: &str, first: u64, context: &Context) -> bool {
    let Formula::Call(function, arguments) = divisor else { return false };
    let has_no_zero = match (function, &arguments[1..]) {
        (Function::Fibonacci | Function::Lucas | Function::Pell | Function::Jacobsthal, []) => true,
        (Function::ChebyshevT | Function::ChebyshevU, [Formula::Constant(x)]) => {
            x.has_symbols() || x.to_rational().is_some_and(|x| &x * &x >= 1u32)
        }
        _ => false,
    };
    has_no_zero
        && linear_form(&arguments[0], name, context).is_some_and(|[offset, slope]| {
            slope >= 0 && i128::from(slope) * i128::from(first) + i128::from(offset) > 0
        })
}
