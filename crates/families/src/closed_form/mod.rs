//! A linear recurrence solved as polynomials times the powers of its roots.

mod cases;
mod conditions;
mod continuant;
mod factor;
mod factored;
mod inverse;
mod named;
mod notation;
mod place;
mod tridiagonal;

use bandex_core::{Context, Domain, Error, Result, Ring, Scalar, Scalars};
use bandex_recurrences::power::QuotientRing;

use crate::Derivation;
use crate::recurrence::{Recurrence, generating_numerator, next_term};
use crate::univariate::{Univariate, polynomials, product_modulo, sum_over_roots, taylor};
pub use cases::Cases;
pub use factored::write_series;
pub use inverse::InverseEntries;
pub use notation::Notation;
pub use place::linear_place;

/// A recurrence that starts by this index is extended back to 0, so that the powers are r^n.
const LONGEST_RUN_BACK: usize = 8;

/// Up to this degree, the weight of a root is written as a polynomial in it, which SymPy sums far
/// faster than a quotient. Beyond it, or with symbols, the quotient is much the shorter.
const HIGHEST_INVERTED_DEGREE: usize = 8;

/// The values of a family as a sum over the roots of its characteristic polynomial.
#[derive(Clone, Debug)]
pub struct ClosedForm {
    /// The first index at which it gives the value.
    pub from: u64,
    shift: u64,
    parts: Vec<RootSum>,
}

/// The sum of `(numerators[0](r) + numerators[1](r) n + ...) r^(n - shift) / denominator(r)` over
/// the roots r of a monic square-free polynomial. Up to degree 2 the denominator is 1.
#[derive(Clone, Debug)]
struct RootSum {
    roots: Univariate,
    numerators: Vec<Univariate>,
    denominator: Univariate,
}

impl ClosedForm {
    /// Solves a recurrence that was derived without a modulus.
    ///
    /// With P the characteristic polynomial, the sum of a(shift + j) z^(-j - 1) is M(z) / P(z) for
    /// a polynomial M, so a(shift + j) is the sum of the residues of z^j M(z) / P(z).
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn of(derivation: &Derivation, context: &Context) -> Result<Self> {
        let (recurrence, from) = derivation.without_transient();
        Self::solving(recurrence, from, context)
    }

    /// For a recurrence with no transient, whose first term has the index `from`.
    pub(super) fn solving(
        mut recurrence: Recurrence,
        from: usize,
        context: &Context,
    ) -> Result<Self> {
        let shift = if from <= LONGEST_RUN_BACK { 0 } else { from };
        (shift..from).for_each(|_| step_back(&mut recurrence));

        let whole = recurrence.characteristic(&Scalars::EXACT);
        let Recurrence { coefficients, initial } = &recurrence;
        let reversed = generating_numerator(&Scalars::EXACT, coefficients, initial).rev();
        let numerator = polynomials().polynomial(reversed.collect());
        let parts = factor::factors(&whole, context)?.into_iter().map(|(roots, multiplicity)| {
            RootSum::residues([&numerator, &whole], roots, multiplicity, shift, context)
        });
        Ok(Self { from: from as u64, shift: shift as u64, parts: parts.collect::<Result<_>>()? })
    }

    /// Whether each root is one term, and no symbol divides its weight. A value then has as few
    /// terms at any index.
    pub(super) fn is_sparse(&self) -> bool {
        self.parts.iter().all(|part| {
            let weights = part.numerators.iter().flat_map(Univariate::coefficients);
            matches!(part.roots.coefficients(), [root, _] if root.terms().is_some_and(|terms| terms.len() == 1))
                && weights.into_iter().all(Scalar::is_polynomial)
        })
    }

    /// The exact value of the closed form at an index from [`from`](Self::from) on.
    ///
    /// # Errors
    /// If the index is before that, or the value is past the limits.
    pub fn evaluate(&self, index: u64, context: &Context) -> Result<Scalar> {
        if index < self.from {
            let message = format!("the closed form holds from the index {} on", self.from);
            return Err(Error::input(message));
        }
        let values =
            self.parts.iter().map(|part| part.evaluate(index, index - self.shift, context));
        Ok(Scalar::sum(&values.collect::<Result<Vec<_>>>()?))
    }
}

/// Replaces the initial terms by those one index earlier.
fn step_back(Recurrence { coefficients, initial }: &mut Recurrence) {
    if let Some((last, others)) = coefficients.split_last()
        && let Some(latest) = initial.pop()
    {
        let rest = latest - next_term(&Scalars::EXACT, others, initial);
        initial.insert(0, Scalars::EXACT.divide_exact(&rest, last));
    }
}

fn reciprocal(denominator: &Univariate, roots: &Univariate) -> Univariate {
    let inverse = polynomials().inverse_modulo(denominator, roots);
    inverse.expect("no root is 0, or a root of the other factors")
}

impl RootSum {
    /// The residues of z^(n - shift) M(z) / P(z) at roots of P that have one multiplicity m.
    ///
    /// Near a root r, P(r + e) = e^m W(e) and M(r + e) / W(e) is the sum of h(i) e^i / W(0)^(i + 1).
    /// The residue is the sum over j < m of C(n - shift, j) r^(n - shift - j) times its term of
    /// degree m - 1 - j.
    fn residues(
        [numerator, whole]: [&Univariate; 2],
        roots: Univariate,
        multiplicity: usize,
        shift: usize,
        context: &Context,
    ) -> Result<Self> {
        let ring = polynomials();
        let times = |a: &Univariate, b: &Univariate| product_modulo(a, b, &roots);
        let power = |a: &Univariate, k: usize| (0..k).fold(ring.one(), |all, _| times(&all, a));
        let w = taylor(whole, 2 * multiplicity, &roots).split_off(multiplicity);
        let mut h: Vec<Univariate> = Vec::new();
        for (i, m) in taylor(numerator, multiplicity, &roots).into_iter().enumerate() {
            context.checkpoint()?;
            let horner = |sum, j: usize| ring.sub(&times(&sum, &w[0]), &times(&w[i - j], &h[j]));
            h.push((0..i).fold(m, horner));
        }

        let mut numerators = vec![ring.zero(); multiplicity];
        let mut binomial = ring.one();
        for (j, h) in h.iter().rev().enumerate() {
            context.checkpoint()?;
            let term =
                times(&times(h, &power(&w[0], j)), &power(&ring.variable(), multiplicity - 1 - j));
            for (sum, weight) in numerators.iter_mut().zip(binomial.coefficients()) {
                *sum = ring.add(sum, &ring.scale(&term, weight));
            }
            let next = ring.polynomial(vec![-Scalar::from(shift + j), Scalar::ONE]);
            binomial = ring.scale(&ring.mul(&binomial, &next), &Scalar::ratio(1, j + 1)?);
        }
        let mut denominator =
            times(&power(&w[0], multiplicity), &power(&ring.variable(), multiplicity - 1));
        let is_numeric = !whole.coefficients().iter().any(Scalar::has_symbols);
        if roots.degree() <= Some(if is_numeric { HIGHEST_INVERTED_DEGREE } else { 2 }) {
            let inverse = reciprocal(&std::mem::replace(&mut denominator, ring.one()), &roots);
            numerators.iter_mut().for_each(|numerator| *numerator = times(numerator, &inverse));
        }
        Ok(Self { roots, numerators, denominator })
    }

    fn evaluate(&self, index: u64, exponent: u64, context: &Context) -> Result<Scalar> {
        let ring = polynomials();
        let horner = |sum, numerator| ring.add(&ring.scale(&sum, &index.into()), numerator);
        let monic = self.roots.coefficients();
        let residues = QuotientRing::new(&Scalars::EXACT, monic, context)?;
        let factors = [
            self.numerators.iter().rev().fold(ring.zero(), horner),
            reciprocal(&self.denominator, &self.roots),
            ring.polynomial(residues.power_of_x(exponent, 1.0, monic.len())?),
        ];
        let term =
            factors.iter().fold(ring.one(), |all, next| product_modulo(&all, next, &self.roots));
        Ok(sum_over_roots(&term, &self.roots))
    }
}
