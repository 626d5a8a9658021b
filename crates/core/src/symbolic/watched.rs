//! Rings that give up when their values outgrow the limit on results.

use std::sync::OnceLock;

use super::{Expression, Profile};
use crate::{Context, Domain, Error, Field, Result, Ring, Scalar};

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

/// The field of all [`Scalar`]s, for algorithms that divide by pivots with symbols.
///
/// Before an operation that could outgrow the limit it gives up, and returns 1 from then on.
/// Pass every result through [`checked`](Self::checked).
#[derive(Debug)]
pub struct WatchedScalars<'a>(Watcher<'a>);

impl<'a> WatchedScalars<'a> {
    /// The field under the limits and the monitor of `context`.
    pub fn new(context: &'a Context) -> Self {
        Self(Watcher::new(context))
    }

    /// The result, unless the field gave up on the way to it.
    pub fn checked<T>(&self, result: Result<T>) -> Result<T> {
        self.0.checked(result)
    }

    /// Any operation multiplies some part of one operand by some part of the other.
    fn apply(&self, a: &Scalar, b: &Scalar, operation: impl FnOnce() -> Result<Scalar>) -> Scalar {
        let terms = |value: &Scalar| value.expression().map_or(1, Expression::term_count);
        let pairs = terms(a).saturating_mul(terms(b));
        if pairs >= WATCHED_FROM_PAIRS && !self.0.has_failed() {
            let parts = [a, b].map(|value| [value.numerator(), value.denominator()]);
            let profile = Profile::of_rows(parts.iter().map(|pair| pair.as_slice()));
            self.0.allows(profile.terms().min(pairs as f64) * profile.term_bytes());
        }
        if self.0.has_failed() {
            Scalar::ONE
        } else {
            self.0.note(operation()).unwrap_or(Scalar::ONE)
        }
    }
}

#[doc(hidden)]
impl Ring for WatchedScalars<'_> {
    type Element = Scalar;

    fn integer(&self, value: i64) -> Scalar {
        value.into()
    }

    fn is_zero(&self, a: &Scalar) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Scalar, b: &Scalar) -> Scalar {
        self.apply(a, b, || Ok(a + b))
    }

    fn sub(&self, a: &Scalar, b: &Scalar) -> Scalar {
        self.apply(a, b, || Ok(a - b))
    }

    fn mul(&self, a: &Scalar, b: &Scalar) -> Scalar {
        self.apply(a, b, || Ok(a * b))
    }

    fn bytes(&self, a: &Scalar) -> u64 {
        a.bytes()
    }
}

#[doc(hidden)]
impl Domain for WatchedScalars<'_> {
    fn divide_exact(&self, a: &Scalar, b: &Scalar) -> Scalar {
        self.apply(a, b, || a.divide(b))
    }
}

#[doc(hidden)]
impl Field for WatchedScalars<'_> {}
