//! Rings that give up when their values outgrow the limit on results.

use std::sync::OnceLock;

use super::{Expression, Profile};
use crate::{Context, Domain, Error, Field, Modulus, Result, Ring, Scalar, Scalars};

/// Products with fewer pairs of terms than this cannot outgrow a limit unnoticed.
pub(super) const WATCHED_FROM_PAIRS: usize = 1 << 12;

/// Keeps the first reason to stop, since the operations of a ring cannot return it.
#[derive(Debug)]
pub(super) struct Watcher<'a> {
    pub context: &'a Context,
    failure: OnceLock<Error>,
}

impl<'a> Watcher<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, failure: OnceLock::new() }
    }

    pub fn has_failed(&self) -> bool {
        self.failure.get().is_some()
    }

    /// The value, or `None` once the error is noted.
    pub fn note<T>(&self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.failure.get_or_init(|| error)).ok()
    }

    /// Whether the work may go on with a value of this size.
    pub fn allows(&self, bytes: f64) -> bool {
        let verdict = self.context.limits.check_result_bytes("a polynomial", bytes);
        self.note(verdict.and_then(|()| self.context.checkpoint()));
        !self.has_failed()
    }

    pub fn checked<T>(&self, result: Result<T>) -> Result<T> {
        self.failure.get().cloned().map_or(result, Err)
    }
}

/// [`Scalars`] within the limits, for algorithms that divide by pivots with symbols or roots.
///
/// Before an operation that could outgrow a limit it gives up, and returns 1 from then on.
/// Pass every result through [`checked`](Self::checked).
#[derive(Debug)]
pub struct WatchedScalars<'a> {
    field: &'a Scalars,
    watcher: Watcher<'a>,
}

impl<'a> WatchedScalars<'a> {
    /// The field under the limits and the monitor of `context`.
    pub fn new(field: &'a Scalars, context: &'a Context) -> Self {
        Self { field, watcher: Watcher::new(context) }
    }

    /// The prime, if there is one.
    pub fn modulus(&self) -> Option<&Modulus> {
        self.field.modulus()
    }

    /// The result, unless the field gave up on the way to it.
    pub fn checked<T>(&self, result: Result<T>) -> Result<T> {
        self.watcher.checked(result)
    }

    /// Rationals and residues need no watching, so they take the `plain` form of the operation.
    #[inline]
    fn apply(
        &self,
        (a, b): (&Scalar, &Scalar),
        plain: impl FnOnce(&Scalars, &Scalar, &Scalar) -> Scalar,
        checked: fn(&Scalar, &Scalar) -> Result<Scalar>,
    ) -> Scalar {
        if a.is_rational() && b.is_rational() && !self.watcher.has_failed() {
            plain(self.field, a, b)
        } else {
            self.watch(a, b, checked)
        }
    }

    /// Any operation multiplies some part of one operand by some part of the other.
    fn watch(
        &self,
        a: &Scalar,
        b: &Scalar,
        operation: fn(&Scalar, &Scalar) -> Result<Scalar>,
    ) -> Scalar {
        let terms = |value: &Scalar| value.expression().map_or(1, Expression::term_count);
        let pairs = terms(a).saturating_mul(terms(b));
        if pairs >= WATCHED_FROM_PAIRS && !self.watcher.has_failed() {
            let by_degrees = || {
                let parts = [a, b].map(|value| [value.numerator(), value.denominator()]);
                let profile = Profile::of_rows(parts.iter().map(|pair| pair.as_slice()));
                profile.terms().min(pairs as f64) * profile.term_bytes()
            };
            // The closer bound costs as much as a short product, so the crude one is tried first.
            let crude = a.bytes() as f64 * terms(b) as f64 + b.bytes() as f64 * terms(a) as f64;
            let fits = crude <= self.watcher.context.limits.result_bytes as f64;
            self.watcher.allows(if fits { crude } else { by_degrees() });
        }
        if self.watcher.has_failed() {
            Scalar::ONE
        } else {
            self.watcher.note(operation(a, b)).unwrap_or(Scalar::ONE)
        }
    }
}

#[doc(hidden)]
impl Ring for WatchedScalars<'_> {
    type Element = Scalar;

    fn integer(&self, value: i64) -> Scalar {
        self.field.integer(value)
    }

    fn is_zero(&self, a: &Scalar) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Scalar, b: &Scalar) -> Scalar {
        self.apply((a, b), Scalars::add, Scalar::checked_add)
    }

    fn sub(&self, a: &Scalar, b: &Scalar) -> Scalar {
        self.apply((a, b), Scalars::sub, Scalar::checked_sub)
    }

    fn mul(&self, a: &Scalar, b: &Scalar) -> Scalar {
        self.apply((a, b), Scalars::mul, Scalar::checked_mul)
    }

    fn equal(&self, a: &Scalar, b: &Scalar) -> bool {
        a == b
    }

    fn bytes(&self, a: &Scalar) -> u64 {
        a.bytes()
    }
}

#[doc(hidden)]
impl Domain for WatchedScalars<'_> {
    fn divide_exact(&self, a: &Scalar, b: &Scalar) -> Scalar {
        self.apply((a, b), Scalars::divide_exact, Scalar::divide)
    }
}

#[doc(hidden)]
impl Field for WatchedScalars<'_> {
    fn divide(&self, a: &Scalar, b: &Scalar) -> Option<Scalar> {
        // Residues are rational, and their field notices a divisor that is not a unit.
        match self.modulus() {
            Some(_) => self.field.divide(a, b),
            None => (!b.is_zero()).then(|| self.divide_exact(a, b)),
        }
    }
}
