//! Polynomials in one layout as a ring, for algorithms that would lose their time in gcds.

use malachite::Integer;
use malachite::base::num::basic::traits::{NegativeOne, One};
use malachite::base::num::logic::traits::SignificantBits;

use super::watched::{WATCHED_FROM_PAIRS, Watcher};
use super::{Expression, Layout, Multivariate, Profile};
use crate::{Context, Domain, Modulus, Result, Ring, Scalar, Sparse};

/// The polynomials with integer coefficients and roots that a matrix can give rise to.
///
/// A single product can outgrow the memory, and the operations of a ring cannot fail. So once a
/// value passes the limit on results, or the work is cancelled, they give up and return anything.
/// Pass every result through [`checked`](Self::checked).
#[derive(Debug)]
pub struct Multivariates<'a> {
    layout: Layout,
    modulus: Option<Integer>,
    watcher: Watcher<'a>,
}

impl<'a> Multivariates<'a> {
    /// A ring with room for the product of any two minors of the matrix with this profile.
    pub fn new(profile: &Profile, context: &'a Context) -> Self {
        let highest = profile.degrees.values().max().map_or(0, |degree| degree.significant_bits());
        let layout = Layout::new(profile.degrees.keys().cloned().collect(), highest + 1);
        Self { layout, modulus: None, watcher: Watcher::new(context) }
    }

    /// Reduces the coefficients of every product. There is no exact division then.
    #[must_use]
    pub fn modulo(self, modulus: Option<&Modulus>) -> Self {
        Self { modulus: modulus.map(|modulus| modulus.prime().into()), ..self }
    }

    /// The result, unless the ring gave up on the way to it.
    pub fn checked<T>(&self, result: Result<T>) -> Result<T> {
        self.watcher.checked(result)
    }

    /// The element for a value whose denominator is 1.
    pub fn element(&self, value: &Scalar) -> Multivariate {
        let value = value.to_expression();
        debug_assert!(value.denominator.as_integer().is_some_and(|divisor| *divisor == 1u32));
        value.numerator.clone().translated(&value.layout, &self.layout)
    }

    /// The elements for a matrix whose denominators are 1.
    pub fn matrix(&self, matrix: &Sparse<Scalar>) -> Result<Sparse<Multivariate>> {
        let terms: usize = matrix.values().iter().map(Scalar::term_count).sum();
        let bytes = terms as f64 * self.layout.monomial_bytes() as f64;
        self.watcher.context.limits.check_result_bytes("the monomials of the entries", bytes)?;
        Ok(matrix.map(|value| self.element(value)))
    }

    /// The value of an element.
    pub fn scalar(&self, element: Multivariate) -> Scalar {
        Scalar::from_polynomial(&self.layout, element)
    }

    fn accumulate(
        &self,
        sum: &mut Multivariate,
        a: &Multivariate,
        b: &Multivariate,
        sign: &Integer,
    ) {
        if self.watcher.has_failed() || a.is_zero() || b.is_zero() {
            return;
        }
        let (left, right) = (a.term_count(), b.term_count());
        if left.saturating_mul(right) < WATCHED_FROM_PAIRS {
            sum.add_product(a, b, sign);
        } else {
            let (first, second) = (self.bytes(a) / left as u64, self.bytes(b) / right as u64);
            let each = first + second - first.min(second).min(self.term_bytes());
            sum.add_watched_product(a, b, sign, &|terms| {
                self.watcher.allows(terms as f64 * each as f64)
            });
            self.watcher.allows(self.bytes(sum) as f64);
        }
        if let Some(modulus) = &self.modulus {
            sum.reduce(modulus);
        }
    }

    fn term_bytes(&self) -> u64 {
        size_of::<super::packed::Term>() as u64 + self.layout.monomial_bytes()
    }
}

#[doc(hidden)]
impl Ring for Multivariates<'_> {
    type Element = Multivariate;

    fn integer(&self, value: i64) -> Multivariate {
        Multivariate::integer(value.into())
    }

    fn is_zero(&self, a: &Multivariate) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Multivariate, b: &Multivariate) -> Multivariate {
        let mut sum = a.clone();
        sum.add(b.clone());
        sum
    }

    fn sub(&self, a: &Multivariate, b: &Multivariate) -> Multivariate {
        let mut difference = self.neg(b);
        difference.add(a.clone());
        difference
    }

    fn neg(&self, a: &Multivariate) -> Multivariate {
        a.clone().negated()
    }

    fn mul(&self, a: &Multivariate, b: &Multivariate) -> Multivariate {
        let mut product = Multivariate::default();
        self.add_product(&mut product, a, b);
        product
    }

    fn add_product(&self, sum: &mut Multivariate, a: &Multivariate, b: &Multivariate) {
        self.accumulate(sum, a, b, &Integer::ONE);
    }

    fn sub_product(&self, sum: &mut Multivariate, a: &Multivariate, b: &Multivariate) {
        self.accumulate(sum, a, b, &Integer::NEGATIVE_ONE);
    }

    fn bytes(&self, a: &Multivariate) -> u64 {
        a.bytes(&self.layout)
    }
}

#[doc(hidden)]
impl Domain for Multivariates<'_> {
    fn divide_exact(&self, a: &Multivariate, b: &Multivariate) -> Multivariate {
        self.watcher.note(b.check_divisor());
        let watch = |terms| self.watcher.allows(terms as f64 * self.term_bytes() as f64);
        let quotient = watch(0).then(|| a.divide(b, &self.layout, &watch)).flatten();
        quotient.unwrap_or_else(|| {
            assert!(self.watcher.has_failed(), "the caller knows that the division is exact");
            self.zero()
        })
    }
}

impl Scalar {
    /// The product of values whose denominators are 1, refused before it outgrows the limit.
    #[doc(hidden)]
    pub fn polynomial_product(factors: &[Self], context: &Context) -> Result<Self> {
        let (left, right) = match factors {
            [] => return Ok(Self::ONE),
            [only] => return Ok(only.clone()),
            _ => factors.split_at(factors.len() / 2),
        };
        let (a, b) =
            (Self::polynomial_product(left, context)?, Self::polynomial_product(right, context)?);
        let (Some(Expression { layout: first, .. }), Some(Expression { layout: second, .. })) =
            (a.expression(), b.expression())
        else {
            return Ok(a * b);
        };
        let ring = Multivariates {
            layout: first.for_product(second),
            modulus: None,
            watcher: Watcher::new(context),
        };
        let product = ring.mul(&ring.element(&a), &ring.element(&b));
        ring.checked(Ok(product)).map(|product| ring.scalar(product))
    }
}
