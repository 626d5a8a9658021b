//! Whether the divisors of a claim vanish in a member that was not compared.

use bandex_core::formula::{Formula, Function};
use bandex_core::matrix::band::{Indexing, Pattern};
use bandex_core::{Context, Result, Scalar};

use super::{Argument, LARGEST_ORDER, Statement};
use crate::claim::linear_form;
use crate::roots::vanishes;
use crate::{Job, Measure, Members, Subject, order_at, out_of_scope};

/// A divisor that is only assumed not to vanish is tried on so many members, and on every class.
const TRIED_MEMBERS: u64 = 32;

/// Minors in many symbols grow exponentially, and are not tried past this size.
const LARGEST_TRIED_BYTES: u64 = 1 << 14;

/// What the inverse by the factors L and U assumes.
pub const PIVOTS_CONDITION: &str = "no D(k) with k <= n is 0";

/// Refuses a family whose first members already break [`PIVOTS_CONDITION`].
///
/// # Errors
/// [`Error::Limit`](bandex_core::Error::Limit), naming the first such member.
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

/// Whether that is proved of all the divisors. One that is seen to vanish, or likely to, is refused.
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
        // A comparison cancels a divisor before it knows what the roots are, so it misses a 0/0.
        let least = if statement.roots.is_empty() { first } else { statement.from };
        for index in least..first + argument.stride.clamp(TRIED_MEMBERS, LARGEST_ORDER) {
            context.checkpoint()?;
            let variables = [(name, index.into()), ("n", order_at(indexing, index)?.into())];
            if vanishes(&members.value(divisor, &variables, context)?, statement.roots, context) {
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
