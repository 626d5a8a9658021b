//! The value of a band as a far term of the shortest recurrence in its order.
//!
//! The shortest recurrence has only the roots that the values need, so an answer that is small
//! through cancellation takes no large numbers.

use bandex_core::matrix::scaling::primitive_part;
use bandex_core::polynomial::roots::with_whole_roots;
use bandex_core::ring::Integers;
use bandex_core::{Quantity, Result, Ring, Scalar};
use bandex_recurrences::BatchRing;
use bandex_recurrences::power::{QuotientRing, power, times_power};

use super::UNITY_ORDER_PER_DEGREE;
use super::instance::Instance;
use crate::bound::Bound;
use crate::closed_form::ClosedForm;
use crate::derive::HIGHEST_ORDER;
use crate::modular_image::ModularImage;
use crate::recurrence::Recurrence;
use crate::values::Values;
use crate::{Job, MOST_PRODUCTS};

/// Replaced entries further than this from both ends are left to powers of the transfer matrix.
const FURTHEST_START: u64 = 1024;
/// From this index on, it pays to look for roots whose ratio is a root of unity.
const LEAST_INDEX_FOR_SEARCH: u64 = 1 << 16;
/// Roughly the most products modulo a prime that the search for them takes.
const SEARCH_PRODUCTS: usize = 1 << 20;
/// The same for values with square roots or I, which have no image and so cost far more.
const EXACT_SEARCH_PRODUCTS: usize = 1 << 14;
/// Trying one step takes about this many products, times the square of the recurrence's order.
const STEP_PRODUCTS: usize = 6;

// Estimates. The group `thresholds` of `benches/src/bin/families.rs` times both sides of each.
/// For a determinant, elimination is faster up to an order of this times the square of the bound.
const ORDER_PER_SQUARED_BOUND: u64 = 2;
/// For a permanent, expanding the stored band is faster up to an order of this times the bound.
const PERMANENT_ORDER_PER_BOUND: u64 = 32;

/// Up to this order, a recurrence with symbols is solved to see whether its terms stay short.
const MOST_SPARSE_ROOTS: usize = 4;

/// One term of a recurrence that has no transient.
pub(super) struct FarTerm {
    recurrence: Recurrence,
    index: u64,
}

impl FarTerm {
    /// `None` if the bound on the order is above `highest`, or the terms cost more than they save.
    pub fn of(instance: &Instance, highest: u64, job: &Job) -> Result<Option<Self>> {
        let (order, Bound { start, stride, order: bound }) =
            (instance.order, Bound::of_band(&instance.band, job)?);
        if start > FURTHEST_START || bound > highest.min(HIGHEST_ORDER) {
            return Ok(None);
        }
        let mut values = Values::new(instance.pattern(), job);
        let last = stride.saturating_mul(2 * bound + 1).saturating_add(start);
        let crossover = if job.quantity == Quantity::Determinant {
            ORDER_PER_SQUARED_BOUND * bound * bound
        } else {
            PERMANENT_ORDER_PER_BOUND * bound
        };
        if order / 2 < last
            || order < crossover
            || 2.0 * bound as f64 * values.cost(last) > MOST_PRODUCTS
        {
            return Ok(None);
        }
        let first = start + (order - start) % stride;
        let terms = (0..2 * bound).map(|j| values.at(first + j * stride));
        let terms = terms.collect::<Result<Vec<_>>>()?;
        let mut term = Self::new(&terms, (order - first) / stride, job)?;
        while term.index >= LEAST_INDEX_FOR_SEARCH
            && job.field.modulus().is_none()
            && let Some(step) = term.merging_step(job)?
        {
            let (skip, count) = ((term.index % step as u64) as usize, 2 * term.order());
            let terms = term.recurrence.terms(count * step, job.field, job.context)?;
            let terms: Vec<Scalar> = terms.into_iter().skip(skip).step_by(step).collect();
            term = Self::new(&terms, term.index / step as u64, job)?;
        }
        Ok(Some(term))
    }

    /// The index must be past the terms.
    fn new(terms: &[Scalar], index: u64, job: &Job) -> Result<Self> {
        let mut recurrence = Recurrence::shortest(terms, job.field, job.context)?;
        let transient = recurrence.transient();
        recurrence.initial.drain(..transient);
        Ok(Self { recurrence, index: index - transient as u64 })
    }

    pub fn order(&self) -> usize {
        self.recurrence.coefficients.len()
    }

    /// A step along which the terms seem to have a shorter recurrence. There, two roots have the
    /// same power, and the terms that they give may cancel.
    fn merging_step(&self, job: &Job) -> Result<Option<usize>> {
        let order = self.order();
        let both = [self.recurrence.coefficients.as_slice(), &self.recurrence.initial].concat();
        let Some(ModularImage { field, mut values }) =
            ModularImage::of(&both, job.field).filter(|_| order > 1)
        else {
            return Ok(None);
        };
        let image = Recurrence { initial: values.split_off(order), coefficients: values };
        let budget =
            if field.modulus().is_some() { SEARCH_PRODUCTS } else { EXACT_SEARCH_PRODUCTS };
        let affordable = budget / (STEP_PRODUCTS * order * order);
        let longest = (UNITY_ORDER_PER_DEGREE * order).min(affordable).max(2);
        let terms = image.terms(2 * order * longest, &field, job.context)?;
        for step in 2..=longest {
            let skipped = terms.iter().skip((self.index % step as u64) as usize);
            let terms: Vec<Scalar> = skipped.step_by(step).take(2 * order).cloned().collect();
            if Recurrence::shortest(&terms, &field, job.context)?.initial.len() < order {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    /// The term in the job's field.
    pub fn value(&self, job: &Job) -> Result<Scalar> {
        if self.order() == 0 || job.field.modulus().is_some() {
            return self.value_in(job.field, job);
        }
        // Modulo (x - a)(x - b), the power x^n has n terms, though a^n + b^n has two.
        if self.order() <= MOST_SPARSE_ROOTS
            && self.recurrence.coefficients.iter().any(Scalar::has_symbols)
        {
            let closed = ClosedForm::solving(self.recurrence.clone(), 0, job.context)?;
            if closed.is_sparse() {
                return closed.evaluate(self.index, job.context);
            }
        }
        // Term j times scale^j obeys a recurrence without fractions.
        let characteristic = self.recurrence.characteristic(job.field);
        let (scale, monic) = with_whole_roots(characteristic.coefficients());
        let scaled =
            (0..).zip(&self.recurrence.initial).map(|(j, a)| a * &job.field.pow(&scale, j));
        let initial: Vec<Scalar> = scaled.collect();
        let unscale = Scalar::ONE.divide(&scale)?;
        if !monic.iter().chain(&initial).chain([&scale]).all(Scalar::is_rational) {
            let term =
                QuotientRing::new(job.field, &monic, job.context)?.term(&initial, self.index)?;
            return Ok(term * power(job.field, &unscale, self.index, job.context)?);
        }
        let mut integers = Vec::new();
        let content = primitive_part(&initial, &mut integers);
        let term =
            QuotientRing::new(&Integers, &monic, job.context)?.term(&integers, self.index)?;
        Ok(times_power(term, &unscale, self.index, job.context)? * content)
    }

    /// The term by powers in `ring`, with no scaling. For residues and balls, which do not grow.
    pub fn value_in<A: BatchRing>(&self, ring: &A, job: &Job) -> Result<A::Element> {
        if self.order() == 0 {
            return Ok(ring.zero());
        }
        let monic = self.recurrence.characteristic(job.field);
        QuotientRing::new(ring, monic.coefficients(), job.context)?
            .term(&self.recurrence.initial, self.index)
    }
}
