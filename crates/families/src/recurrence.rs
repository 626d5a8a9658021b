//! Linear recurrences with constant coefficients, and the shortest one that fits some terms.

use bandex_core::polynomial::{Polynomial, Polynomials};
use bandex_core::ring::dot;
use bandex_core::symbolic::BoundedScalars;
use bandex_core::{Context, Domain, Natural, Result, Ring, Scalar, Scalars};
use bandex_kernels::try_map_if;

use crate::modular_image::{fraction_with_residues, large_primes};

/// Up to this many rational terms, the fractions in the Berlekamp-Massey algorithm stay cheaper
/// than work modulo primes. Set by `benches/src/bin/families.rs`.
const MOST_TERMS_IN_FRACTIONS: usize = 24;

/// The sequence that begins with `initial` and goes on by a(j) = c1 a(j - 1) + ... + cr a(j - r).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Recurrence {
    /// c1 to cr. The last is not zero.
    pub coefficients: Vec<Scalar>,
    /// At least r terms. Those before the last r are a transient, from roots that are zero.
    pub initial: Vec<Scalar>,
}

impl Recurrence {
    /// The recurrence with the fewest initial terms that gives `terms`.
    ///
    /// It gives the whole of a sequence that is known to obey a recurrence of order d, if there
    /// are 2 d terms: the difference of the two has order at most 2 d and begins with 2 d zeros.
    pub fn shortest(terms: &[Scalar], field: &Scalars, context: &Context) -> Result<Self> {
        let by_primes = field.modulus().is_none()
            && terms.len() > MOST_TERMS_IN_FRACTIONS
            && terms.iter().all(Scalar::is_rational);
        let coefficients = if by_primes {
            shortest_by_primes(terms, context)?
        } else {
            BoundedScalars::run(field, context, |field| berlekamp_massey(terms, field, context))?
        };
        Ok(Self::new(coefficients, terms))
    }

    /// From coefficients that may end in zeros, and at least as many terms.
    pub fn new(mut coefficients: Vec<Scalar>, terms: &[Scalar]) -> Self {
        let initial = terms[..coefficients.len()].to_vec();
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self { coefficients, initial }
    }

    /// How many of the initial terms the later ones do not depend on.
    pub fn transient(&self) -> usize {
        self.initial.len() - self.coefficients.len()
    }

    /// x^r - c1 x^(r - 1) - ... - cr.
    pub fn characteristic(&self, field: &Scalars) -> Polynomial<Scalar> {
        let lower = self.coefficients.iter().rev().map(|c| field.neg(c));
        Polynomials::new(field).polynomial(lower.chain([Scalar::ONE]).collect())
    }

    /// The first `count` terms.
    pub fn terms(&self, count: usize, field: &Scalars, context: &Context) -> Result<Vec<Scalar>> {
        let (mut terms, mut bytes) = (self.initial.clone(), 0);
        while terms.len() < count {
            let term = next_term(field, &self.coefficients, &terms);
            bytes += term.bytes();
            terms.push(term);
            context.limits.check_result_bytes("the terms of the recurrence", bytes as f64)?;
            context.checkpoint()?;
        }
        terms.truncate(count);
        Ok(terms)
    }
}

/// The term that follows `terms`.
pub(crate) fn next_term<R: Ring>(
    ring: &R,
    coefficients: &[R::Element],
    terms: &[R::Element],
) -> R::Element {
    let pairs = coefficients.iter().zip(terms.iter().rev());
    dot(ring, pairs.filter(|(coefficient, _)| !ring.is_zero(coefficient)))
}

/// The numerator of the generating function, over 1 - c1 x - ... - cr x^r, constant term first:
/// by how much each initial term differs from what the earlier ones give.
pub(crate) fn generating_numerator(
    field: &Scalars,
    coefficients: &[Scalar],
    initial: &[Scalar],
) -> impl DoubleEndedIterator<Item = Scalar> {
    let excess = move |j| field.sub(&initial[j], &next_term(field, coefficients, &initial[..j]));
    (0..initial.len()).map(excess)
}

/// Whether the coefficients give every term past as many as they are.
pub(crate) fn fits(coefficients: &[Scalar], terms: &[Scalar], context: &Context) -> Result<bool> {
    for known in coefficients.len()..terms.len() {
        context.checkpoint()?;
        if next_term(&Scalars::EXACT, coefficients, &terms[..known]) != terms[known] {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The algorithm of Berlekamp and Massey (1969). It gives one coefficient for each initial term.
fn berlekamp_massey(
    terms: &[Scalar],
    field: &BoundedScalars,
    context: &Context,
) -> Result<Vec<Scalar>> {
    let mut current: Vec<Scalar> = Vec::new();
    // The coefficients before the length last grew, the term that they missed, and by how much.
    let mut earlier: Option<(Vec<Scalar>, usize, Scalar)> = None;
    for (j, term) in terms.iter().enumerate() {
        let miss = field.sub(term, &next_term(field, &current, &terms[..j]));
        field.checkpoint()?;
        if miss.is_zero() {
            continue;
        }
        let mut mended = current.clone();
        mended.resize(current.len().max(j + 1 - current.len()), Scalar::ZERO);
        if let Some((coefficients, missed, earlier_miss)) = &earlier {
            let (factor, gap) = (field.divide_exact(&miss, earlier_miss), j - missed);
            mended[gap - 1] = field.add(&mended[gap - 1], &factor);
            for (target, coefficient) in mended[gap..].iter_mut().zip(coefficients) {
                field.sub_product(target, &factor, coefficient);
                context.checkpoint()?;
            }
        }
        let bytes: u64 = mended.iter().map(Scalar::bytes).sum();
        context.limits.check_result_bytes("the search for a recurrence", bytes as f64)?;
        if mended.len() > current.len() {
            earlier = Some((current, j, miss));
        }
        current = mended;
    }
    Ok(current)
}

/// Lifts the recurrences modulo ever more primes to fractions, until the result fits exactly.
///
/// It is then also the shortest: a shorter one would divide it, and so by Gauss's lemma would have
/// an image modulo each prime used, where none is shorter.
fn shortest_by_primes(terms: &[Scalar], context: &Context) -> Result<Vec<Scalar>> {
    let mut primes = large_primes();
    let mut images: Vec<(Natural, Vec<Scalar>)> = Vec::new();
    loop {
        let batch: Vec<Scalars> = primes.by_ref().take(2 + images.len() / 2).collect();
        let image = |field: Scalars| {
            let residues: Result<Vec<Scalar>> = terms.iter().map(|t| field.embed(t)).collect();
            let (Ok(residues), Some(modulus)) = (residues, field.modulus()) else {
                return Ok(None);
            };
            let found = BoundedScalars::run(&field, context, |field| {
                berlekamp_massey(&residues, field, context)
            });
            found.map(|found| Some((modulus.prime().clone(), found)))
        };
        images.extend(try_map_if(true, batch, image)?.into_iter().flatten());
        // Only finitely many primes give another length, so in the end the last has the right one.
        let length = images.last().map_or(0, |last| last.1.len());
        let agreeing: Vec<_> = images.iter().filter(|image| image.1.len() == length).collect();
        let moduli: Vec<Natural> = agreeing.iter().map(|image| image.0.clone()).collect();
        let product: Natural = moduli.iter().product();
        let lift = |k: usize| {
            fraction_with_residues(agreeing.iter().map(|image| image.1.get(k)), (&moduli, &product))
        };
        if let Some(candidate) = (0..length).map(lift).collect::<Option<Vec<Scalar>>>()
            && !agreeing.is_empty()
            && 2 * length <= terms.len()
            && fits(&candidate, terms, context)?
        {
            return Ok(candidate);
        }
    }
}
