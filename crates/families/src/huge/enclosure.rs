//! Balls around the value of a band, at any precision.

use bandex_core::ball::{Ball, Balls};
use bandex_core::rounding::Rounding;
use bandex_core::{Algorithm, Error, Limit, Quantity, Remedy, Result, Ring, Scalar};

use super::doubling::Doubling;
use super::far_term::FarTerm;
use super::instance::Instance;
use super::split::Classes;
use super::{LEAST_ORDER, MOST_POWERED_MINORS, NARROW, transfer_powers};
use crate::{Job, out_of_scope};

/// The first precision has this many bits beyond those asked for: raising a ball to the power n
/// costs log n of them, and squaring a polynomial a few more each time.
pub(super) const GUARD_BITS: u64 = 256;
/// Two precisions have failed before this one, so a zero or a tie is likely.
const EARLY_EXACT_GUARD_BITS: u64 = 16 * GUARD_BITS;
/// The precision stops rising at this many bits beyond those asked for.
const MOST_GUARD_BITS: u64 = 1 << 16;

/// The exact work that does not depend on the precision.
pub(super) enum Enclosure {
    Known(Scalar),
    Powers(Vec<(Enclosure, u64)>),
    Term(FarTerm),
    TransferPowers(Instance),
    Doubling(Instance),
}

impl Enclosure {
    /// `None` if no method fits.
    pub fn of(instance: &Instance, job: &Job) -> Result<Option<Self>> {
        if instance.order < LEAST_ORDER {
            return Ok(Some(Self::Known((job.direct)(instance.pattern(), instance.order)?)));
        }
        if let Some(classes) = Classes::of(instance) {
            let part = |(part, count)| Ok(Self::of(&part, job)?.map(|part| (part, count)));
            let parts: Result<Option<_>> = classes.parts()?.into_iter().map(part).collect();
            return Ok(parts?.map(Self::Powers));
        }
        let can_eliminate =
            job.quantity == Quantity::Determinant && Doubling::of(instance).is_some();
        if let Some(term) =
            FarTerm::of(instance, if can_eliminate { NARROW } else { u64::MAX }, job)?
        {
            return Ok(Some(Self::Term(term)));
        }
        let most = if can_eliminate { NARROW as f64 } else { MOST_POWERED_MINORS };
        Ok(match instance.minors() <= most {
            true => Some(Self::TransferPowers(instance.clone())),
            false => can_eliminate.then(|| Self::Doubling(instance.clone())),
        })
    }

    /// A ball that holds the value, or `None` if the precision is too low to give any.
    pub fn ball(&self, balls: &Balls, job: &Job) -> Result<Option<Ball>> {
        match self {
            Self::Known(value) => balls.scalar(value).map(Some),
            Self::Powers(parts) => {
                let raised = |(part, count): &(Self, u64)| {
                    Ok(part.ball(balls, job)?.map(|ball| balls.pow(&ball, *count)))
                };
                let powers: Option<Vec<Ball>> = parts.iter().map(raised).collect::<Result<_>>()?;
                Ok(powers.map(|powers| balls.product(&powers)))
            }
            Self::Term(term) => term.value_in(balls, job).map(Some),
            Self::TransferPowers(instance) => {
                transfer_powers::value(balls, instance, job).map(Some)
            }
            Self::Doubling(instance) => {
                Doubling::of(instance).map_or(Ok(None), |doubling| doubling.determinant(balls, job))
            }
        }
    }
}

/// Raises the precision until `by_balls` has an answer. Zeros and ties have none at any precision,
/// so `exactly` is tried as well: early if that takes little memory, and otherwise last.
pub(super) fn refine<T>(
    rounding: Rounding,
    job: &Job,
    by_balls: impl Fn(&Balls) -> Result<Option<T>>,
    exactly: impl Fn(&Job) -> Result<Option<T>>,
) -> Result<Option<T>> {
    const LITTLE_MEMORY: u64 = 1 << 22;
    let mut guard = GUARD_BITS;
    while guard <= MOST_GUARD_BITS {
        let balls = Balls::new(rounding.bits() + guard);
        if let Some(answer) = by_balls(&balls)? {
            job.context.report(Algorithm::PowersInBalls { bits: balls.precision() });
            return Ok(Some(answer));
        }
        guard *= 4;
        if guard == EARLY_EXACT_GUARD_BITS {
            let mut context = job.context.clone();
            context.limits.result_bytes = context.limits.result_bytes.min(LITTLE_MEMORY);
            match exactly(&Job { context: &context, ..*job }) {
                Ok(None) | Err(Error::Limit { .. }) => {}
                result => return result,
            }
        }
    }
    exactly(job).map_err(|error| match error {
        Error::Limit { limit: Limit::ResultBytes, .. } => out_of_scope(format!(
            "{MOST_GUARD_BITS} extra bits do not settle the rounding, and the exact value is too \
             large to hold"
        ))
        .with_remedy(Remedy::AvoidTieOrReduce),
        other => other,
    })
}
