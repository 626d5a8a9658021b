//! Exact division of polynomials, and the removal of roots from a leading coefficient.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use malachite::base::num::arithmetic::traits::{CheckedSub, DivRem, SubMulAssign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};

use super::dense::Stride;
use super::packed::{Packed, Term, Watch};
use super::{Effort, Layout, Multivariate, independent_roots, radical};
use crate::{Error, Limit, Result};

/// Each root doubles both the terms of a reciprocal and their length: 12 give tens of megabytes.
const MOST_ROOTS_IN_A_DIVISOR: usize = 12;

impl Multivariate {
    /// A constant whose product with `self` has an integer as its leading coefficient, or `None`
    /// if `self` already has.
    pub(super) fn rationalizer(&self) -> Option<Self> {
        let leading = self.leading_coefficient();
        let first = leading.radicands().next().expect("a term");
        if leading.term_count() == 1 {
            return (*first != 1u32)
                .then(|| Self::term(Natural::ZERO, first.clone(), Integer::ONE));
        }
        // A number times its conjugate is fixed by the conjugation, so it lacks that root.
        let roots = independent_roots(leading.radicands());
        let tells_apart = |root: &&Integer| {
            leading
                .radicands()
                .any(|other| radical::involves(other, root) != radical::involves(first, root))
        };
        let conjugate =
            leading.conjugate(roots.iter().find(tells_apart).expect("distinct radicands"));
        let rest = leading.mul(&conjugate).primitive().rationalizer();
        Some(rest.map_or_else(|| conjugate.clone(), |rest| rest.mul(&conjugate)).primitive())
    }

    /// Refuses a divisor whose [`rationalizer`](Self::rationalizer) may be too large to form.
    pub(crate) fn check_divisor(&self) -> Result<()> {
        if self.radicands().count() <= MOST_ROOTS_IN_A_DIVISOR {
            return Ok(());
        }
        let leading = self.leading_coefficient();
        let roots = independent_roots(leading.radicands()).len().min(leading.term_count() - 1);
        if roots > MOST_ROOTS_IN_A_DIVISOR {
            let message = format!(
                "dividing by a sum of {roots} independent square roots would give about 2^{roots} \
                 terms; at most {MOST_ROOTS_IN_A_DIVISOR} such roots can be divided by"
            );
            return Err(Error::limit(Limit::Scope, message));
        }
        Ok(())
    }

    /// Without the common factor of the integer coefficients.
    pub(crate) fn primitive(self) -> Self {
        let content = self.content(Natural::ZERO);
        self.divided_by_integer(&content.into())
    }

    /// The smallest multiple by a constant whose leading coefficient is an integer.
    pub(super) fn normalized(self, effort: Effort) -> Result<Self> {
        if effort == Effort::Limited {
            self.check_divisor()?;
        }
        Ok(self.rationalizer().map(|factor| self.mul(&factor)).unwrap_or(self).primitive())
    }

    /// `self / divisor`, if that is a polynomial whose coefficients are integers times roots.
    pub(super) fn divide(&self, divisor: &Self, layout: &Layout, watch: Watch) -> Option<Self> {
        match divisor.rationalizer() {
            Some(factor) => self.mul(&factor).long_division(&divisor.mul(&factor), layout, watch),
            None => self.long_division(divisor, layout, watch),
        }
    }

    /// A positive integer whose product with `self`, divided by the normalized `divisor`, has
    /// integer coefficients if the division leaves no remainder over the field of the roots.
    ///
    /// By Gauss's lemma the quotient by the monic divisor has algebraic integers as coefficients.
    /// Summing over conjugates shows that 2^k times those are integer combinations of k roots.
    pub(super) fn division_scale(dividends: [&Self; 2], divisor: &Self) -> Self {
        if divisor.radicands().all(|radicand| *radicand == 1u32) {
            return Self::integer(Integer::ONE);
        }
        let radicands = dividends.into_iter().chain([divisor]).flat_map(Self::radicands);
        let power = Integer::ONE << independent_roots(radicands).len();
        divisor.leading_coefficient().mul(&Self::integer(power))
    }

    /// As [`divide`](Self::divide), by a divisor whose leading coefficient is an integer.
    fn long_division(&self, divisor: &Self, layout: &Layout, watch: Watch) -> Option<Self> {
        if self.is_zero() {
            return Some(Self::default());
        }
        let guard = layout.guard();
        let Some(terms) = divisor.rational_terms() else {
            return self.sparse_division(divisor, &guard, watch);
        };
        self.map_parts(|part| {
            if let [leading] = terms {
                let quotients = part.0.iter().map(|term| {
                    term_quotient((&term.0, &term.1), (&leading.0, &leading.1), &guard)
                });
                return quotients.collect::<Option<_>>().map(Packed);
            }
            let Some(stride) = Stride::for_quotient(&part.0, terms) else {
                let quotient =
                    Self::from_rational(part.clone()).sparse_division(divisor, &guard, watch)?;
                return quotient.rational_terms().map(|terms| Packed(terms.to_vec()));
            };
            // With the top bits clear, no exponent carried into the next symbol's field.
            let is_valid =
                |quotient: &Packed| quotient.0.iter().all(|term| &term.0 & &guard == 0u32);
            stride.quotient(&part.0, terms, watch).filter(is_valid)
        })
    }

    fn sparse_division(&self, divisor: &Self, guard: &Natural, watch: Watch) -> Option<Self> {
        let divisor_terms = divisor.sorted_terms();
        let (&(highest, _, leading), tail) = divisor_terms.split_first().expect("a divisor");
        // The lowest monomial of a product is the product of the lowest ones.
        let lowest = self.terms().map(|term| term.0).min()?;
        let lowest = lowest.checked_sub(divisor_terms[tail.len()].0)?;
        let mut remainder: BTreeMap<(Natural, Integer), Integer> = self
            .terms()
            .map(|(m, radicand, c)| ((m.clone(), radicand.clone()), c.clone()))
            .collect();
        let mut quotient = Vec::new();
        while let Some(((monomial, radicand), coefficient)) = remainder.pop_last() {
            let (monomial, coefficient) =
                term_quotient((&monomial, &coefficient), (highest, leading), guard)?;
            if monomial < lowest || !watch(quotient.len()) {
                return None;
            }
            for &(lower, other_radicand, other) in tail {
                let (factor, product) = radical::multiply(&radicand, other_radicand);
                let mut slot = match remainder.entry((&monomial + lower, product)) {
                    Entry::Occupied(slot) => slot,
                    Entry::Vacant(slot) => slot.insert_entry(Integer::ZERO),
                };
                if factor == 1u32 {
                    slot.get_mut().sub_mul_assign(&coefficient, other);
                } else {
                    slot.get_mut().sub_mul_assign(&coefficient, other * factor);
                }
                if *slot.get() == 0u32 {
                    slot.remove();
                }
            }
            quotient.push((monomial, radicand, coefficient));
        }
        Some(Self::from_terms(quotient))
    }
}

fn term_quotient(
    dividend: (&Natural, &Integer),
    divisor: (&Natural, &Integer),
    guard: &Natural,
) -> Option<Term> {
    let monomial = dividend.0.checked_sub(divisor.0)?;
    let (coefficient, rest) = dividend.1.div_rem(divisor.1);
    (rest == 0u32 && &monomial & guard == 0u32).then_some((monomial, coefficient))
}
