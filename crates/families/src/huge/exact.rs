//! The choice of method for an exact value or a residue.

use bandex_core::ring::Integers;
use bandex_core::scalar::Fraction;
use bandex_core::{Algorithm, Error, Limit, Quantity, Result, Ring, Scalar};
use bandex_recurrences::power::{power, times_power};
use bandex_recurrences::transfer::Scheme;
use malachite::base::num::arithmetic::traits::UnsignedAbs;

use super::doubling::Doubling;
use super::far_term::FarTerm;
use super::instance::Instance;
use super::split::Classes;
use super::toeplitz::Toeplitz;
use super::{MOST_POWERED_MINORS, NARROW, UNITY_ORDER_PER_DEGREE, transfer_powers};
use crate::Job;

/// An exact determinant takes Cinkir's minor, of order u, from the order of this times u^3 on.
/// Below that, elimination modulo primes is faster. Set by `benches/src/bin/families.rs`.
const ORDER_PER_MINOR_STEP: u64 = 4;

// Estimates. The group `thresholds` of `benches/src/bin/families.rs` times both sides of each.
/// Exact elimination pays for a gcd at each step, so it is for orders from this on.
const LEAST_ORDER_IN_FRACTIONS: u64 = 1 << 17;
/// A residue takes the minor from this many rows for each of the minor's on.
const ORDER_PER_MINOR_ROW: u64 = 32;
/// A residue takes doubling from this many rows for each diagonal and unit of spacing on.
const ORDER_PER_DOUBLED_DIAGONAL: u64 = 96;
/// The largest recurrence, and the largest transfer matrix, that beat doubling modulo a prime.
const NARROW_RECURRENCE: u64 = 20;
const NARROW_TRANSFER: f64 = 6.0;
/// Transfer powers need this many periods in each range, for each entry of the transfer matrix.
const PERIODS_PER_TRANSFER_ENTRY: f64 = 16.0;

/// A way to the value. It gives `None` if it does not fit the band or would not pay.
type Method = fn(&Instance, &Job) -> Result<Option<Scalar>>;

/// The value by the first method that fits.
///
/// Where a method's numbers outgrow the limits, the next one may avoid them. The shortest
/// recurrence has the last word, since its numbers are no larger than they must be.
pub(super) fn value(instance: &Instance, job: &Job) -> Result<Option<Scalar>> {
    let mut refusal = None;
    let methods: [(Method, bool); 5] = [
        (by_parts, false),
        (by_minor, false),
        (by_recurrence, true),
        (by_transfer_powers, false),
        (by_doubling, false),
    ];
    for (method, is_final) in methods {
        match method(instance, job) {
            Ok(None) => {}
            Err(error @ Error::Limit { limit: Limit::ResultBytes, .. }) if !is_final => {
                refusal.get_or_insert(error);
            }
            answer => return answer,
        }
    }
    refusal.map_or(Ok(None), Err)
}

fn by_parts(instance: &Instance, job: &Job) -> Result<Option<Scalar>> {
    let Some(classes) = Classes::of(instance) else { return Ok(None) };
    let parts = classes.parts()?;
    let values: Vec<_> =
        parts.iter().map(|(part, _)| (job.direct)(part.pattern(), part.order)).collect();
    job.context.report(Algorithm::IndependentBands {
        count: parts.iter().map(|part| part.1).sum(),
        kinds: parts.len(),
    });
    if values.iter().flatten().any(Scalar::is_zero) {
        return Ok(Some(Scalar::ZERO));
    }
    let mut powers = Vec::new();
    for (value, (_, count)) in values.into_iter().zip(parts) {
        let value = value?;
        powers.push(match value.to_numerator_and_denominator() {
            Some((above, below)) if job.field.modulus().is_none() => {
                let raise = |part: Scalar| power(&Integers, &part, count, job.context);
                let below = raise(below.into())?.unsigned_abs();
                Fraction::from_coprime(raise(above.into())?, below).into()
            }
            _ => power(job.field, &value, count, job.context)?,
        });
    }
    let bytes = powers.iter().map(Scalar::bytes).sum::<u64>();
    job.context.limits.check_result_bytes("the exact value", bytes as f64)?;
    Ok(Some(job.field.product(&powers)))
}

fn by_minor(instance: &Instance, job: &Job) -> Result<Option<Scalar>> {
    let primitive = instance.primitive(job);
    let toeplitz = Toeplitz::of(primitive.as_ref().map_or(instance, |(whole, _)| whole));
    let Some(toeplitz) = toeplitz.filter(|_| job.quantity == Quantity::Determinant) else {
        return Ok(None);
    };
    let (order, size) = (instance.order, toeplitz.minor_order() as u64);
    if job.field.modulus().is_none() {
        // On a narrow band, the recurrence does without the minor's long divisions.
        let is_cheap = size == 2 && toeplitz.is_monic() && primitive.is_some();
        let is_narrow = recurrence_order(instance) <= NARROW as f64;
        if is_narrow && !is_cheap
            || order < ORDER_PER_MINOR_STEP.saturating_mul(size.saturating_pow(3))
        {
            return Ok(None);
        }
    } else if order < ORDER_PER_MINOR_ROW * size {
        return Ok(None);
    }
    job.context.report(Algorithm::ToeplitzMinor { order: size });
    let Some((_, content)) = primitive else {
        return toeplitz.determinant(job.field, order, job).map(Some);
    };
    match toeplitz.determinant(&Integers, order, job) {
        Err(Error::Limit { .. }) if is_singular_circulant(&toeplitz, instance, job)? => {
            Ok(Some(Scalar::ZERO))
        }
        value => times_power(value?, &content, order, job.context).map(Some),
    }
}

fn recurrence_order(instance: &Instance) -> f64 {
    let (pattern, width) = (instance.pattern(), instance.pattern().diagonals.len() - 1);
    if pattern.cyclic {
        (width as f64).exp2()
    } else {
        Scheme::count_column_sets(width, pattern.lower)
    }
}

/// A circulant is singular if its polynomial has a root of unity whose order m divides n. Then the
/// circulant of order m is singular too, and [`UNITY_ORDER_PER_DEGREE`] bounds m.
fn is_singular_circulant(toeplitz: &Toeplitz, instance: &Instance, job: &Job) -> Result<bool> {
    let degree = if instance.pattern().cyclic { toeplitz.minor_order() } else { 0 };
    let highest = (UNITY_ORDER_PER_DEGREE * degree) as u64;
    for divisor in (1..=highest).filter(|&m| instance.order.is_multiple_of(m)) {
        if toeplitz.determinant(&Integers, divisor, job)? == 0u32 {
            return Ok(true);
        }
    }
    Ok(false)
}

fn doubles_residues(instance: &Instance, job: &Job) -> bool {
    job.field.modulus().is_some() && can_double(instance, job) && Doubling::of(instance).is_some()
}

fn can_double(instance: &Instance, job: &Job) -> bool {
    job.quantity == Quantity::Determinant && !instance.entries().any(Scalar::has_symbols)
}

fn by_recurrence(instance: &Instance, job: &Job) -> Result<Option<Scalar>> {
    let highest = if doubles_residues(instance, job) { NARROW_RECURRENCE } else { u64::MAX };
    let Some(term) = FarTerm::of(instance, highest, job)? else { return Ok(None) };
    job.context.report(Algorithm::FarTerm { order: term.order() });
    term.value(job).map(Some)
}

fn by_transfer_powers(instance: &Instance, job: &Job) -> Result<Option<Scalar>> {
    let minors = instance.minors();
    let most = match job.quantity {
        _ if doubles_residues(instance, job) => NARROW_TRANSFER,
        Quantity::Determinant => NARROW as f64,
        _ => MOST_POWERED_MINORS,
    };
    let periods = (instance.order / instance.band.period) as f64;
    let ranges = (1 + instance.replaced.len()) as f64;
    if minors > most || periods < PERIODS_PER_TRANSFER_ENTRY * minors * minors * ranges {
        return Ok(None);
    }
    job.context.report(Algorithm::TransferPowers);
    let Some((whole, content)) = instance.primitive(job) else {
        return transfer_powers::value(job.field, instance, job).map(Some);
    };
    let value = transfer_powers::value(&Integers, &whole, job)
        .and_then(|value| times_power(value, &content, instance.order, job.context));
    match value {
        // Clearing the denominators may be all that made the numbers grow.
        Err(Error::Limit { .. }) if content != Scalar::ONE => {
            transfer_powers::value(job.field, instance, job).map(Some)
        }
        value => value.map(Some),
    }
}

fn by_doubling(instance: &Instance, job: &Job) -> Result<Option<Scalar>> {
    let width = instance.pattern().diagonals.len() as u64;
    let least = match job.field.modulus() {
        Some(_) => ORDER_PER_DOUBLED_DIAGONAL
            .saturating_mul(width)
            .saturating_mul(instance.pattern().spacing),
        None => LEAST_ORDER_IN_FRACTIONS,
    };
    let is_fit = can_double(instance, job) && instance.order >= least;
    let Some(doubling) = Doubling::of(instance).filter(|_| is_fit) else { return Ok(None) };
    let gives_way = job.field.modulus().is_none() && can_store(instance, job);
    let doubling = if gives_way { doubling.while_short() } else { doubling };
    job.context.report(if gives_way { Algorithm::ShortDoubling } else { Algorithm::Doubling });
    doubling.determinant(job.field, job)
}

fn can_store(instance: &Instance, job: &Job) -> bool {
    let (limits, diagonals) = (&job.context.limits, instance.pattern().diagonals.len() as u64);
    let bytes = instance.order.saturating_mul(diagonals * size_of::<(Scalar, usize)>() as u64);
    instance.order <= limits.order && bytes <= limits.result_bytes
}
