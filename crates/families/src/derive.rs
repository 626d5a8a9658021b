//! The shortest recurrence of a family, derived from a proved bound on its order.

use bandex_core::polynomial::{Polynomial, Polynomials};
use bandex_core::{Result, Ring, Scalar};

use crate::bound::Bound;
use crate::modular_image::ModularImage;
use crate::recurrence::{Recurrence, generating_numerator, next_term};
use crate::subject::{Members, Subject};
use crate::{Job, MOST_PRODUCTS, interpolation, out_of_scope};

/// The highest bound on the order of a recurrence that is searched for.
pub(crate) const HIGHEST_ORDER: u64 = 4096;
/// The most terms before the recurrence sets in. Each is a term of the generating function.
const LONGEST_TRANSIENT: u64 = 1 << 16;

/// All the values of a family, in finite form.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// c1 to cr in the shortest recurrence D(m) = c1 D(m - 1) + ... + cr D(m - r).
    pub coefficients: Vec<Scalar>,
    /// D(0), D(1), ... up to the first index from which the recurrence holds among the values from
    /// D(1) on. D(0) is 0 if its order would be negative.
    pub initial: Vec<Scalar>,
    /// The bound that it rests on.
    pub bound: Bound,
}

impl Derivation {
    /// The values of the family for every index.
    ///
    /// # Errors
    /// If a diagonal is not periodic, or the bound is too large to use.
    pub fn of(subject: &Subject, job: &Job) -> Result<Self> {
        let (bound, subject) = subject.periodic(1, job)?;
        let mut values = Members::new(&subject, job);
        let end = check_size(bound, &values)?;
        job.context.explain(|| format!("a recurrence from {} terms, by a bound on it", end - 1));

        let progress = job.context.stage("computing terms", end);
        let mut terms = vec![if subject.has_member_zero() { values.at(0)? } else { Scalar::ZERO }];
        let mut bytes = 0;
        for index in 1..end {
            terms.push(values.at(index)?);
            let size = terms[index as usize].bytes();
            bytes += size;
            let predicted = bytes as f64 + size as f64 * (end - index) as f64;
            job.context
                .limits
                .check_result_bytes("the terms that fix the recurrence", predicted)?;
            progress.advance(1)?;
        }
        let steady = terms.split_off(bound.start as usize);
        let Recurrence { coefficients, initial } =
            interleaved(&steady, bound.stride as usize, job)?;
        terms.extend(initial);
        while let Some((last, before)) = terms.split_last()
            && before.len() > coefficients.len()
            && *last == next_term(job.field, &coefficients, before)
        {
            terms.pop();
        }
        Ok(Self { coefficients, initial: terms, bound })
    }

    /// The recurrence from the first value that later ones depend on, and the index of that value.
    pub(crate) fn without_transient(&self) -> (Recurrence, usize) {
        let from = self.initial.len() - self.coefficients.len();
        let initial = self.initial[from..].to_vec();
        (Recurrence { coefficients: self.coefficients.clone(), initial }, from)
    }

    /// The numerator and the denominator of the sum of D(m) x^m, which have no common factor.
    pub fn generating_function(&self, field: &bandex_core::Scalars) -> [Polynomial<Scalar>; 2] {
        let ring = Polynomials::new(field);
        let numerator = generating_numerator(field, &self.coefficients, &self.initial);
        let negated = self.coefficients.iter().map(|c| field.neg(c));
        let denominator = [Scalar::ONE].into_iter().chain(negated);
        [ring.polynomial(numerator.collect()), ring.polynomial(denominator.collect())]
    }
}

/// The index below which the terms fix the recurrence, unless they are too many.
fn check_size(bound: Bound, values: &Members) -> Result<u64> {
    let order = bound.stride.saturating_mul(bound.order);
    if order > HIGHEST_ORDER {
        let size = if order == u64::MAX { "far".into() } else { format!("{order},") };
        return Err(out_of_scope(format!(
            "the bound on the order of the recurrence is {size} past the limit of {HIGHEST_ORDER}"
        )));
    }
    if bound.start > LONGEST_TRANSIENT {
        return Err(out_of_scope(format!(
            "a replaced entry lies over {LONGEST_TRANSIENT} places from its corner"
        )));
    }
    let end = bound.start + 2 * order;
    if end as f64 * values.cost(end)? > MOST_PRODUCTS {
        return Err(out_of_scope(format!(
            "the {end} terms that fix the recurrence take over {MOST_PRODUCTS:e} products"
        )));
    }
    Ok(end)
}

/// The shortest recurrence of a sequence, from enough terms to fix that of each residue class.
fn interleaved(terms: &[Scalar], stride: usize, job: &Job) -> Result<Recurrence> {
    let (field, context) = (job.field, job.context);
    let class = |first: usize| {
        let terms: Vec<Scalar> = terms[first..].iter().step_by(stride).cloned().collect();
        if field.modulus().is_none()
            && let Some(found) = interpolation::shortest(&terms, context)?
        {
            return Ok(found);
        }
        Recurrence::shortest(&terms, field, context)
    };
    let mut classes = (0..stride).map(class).collect::<Result<Vec<_>>>()?;
    if stride == 1 {
        return Ok(classes.swap_remove(0));
    }
    // A common multiple of the classes' polynomials, in x^stride, annihilates the whole.
    let ring = Polynomials::new(field);
    let mut polynomials: Vec<_> = classes.iter().map(|class| class.characteristic(field)).collect();
    polynomials.sort_by_key(|polynomial| std::cmp::Reverse(polynomial.degree()));
    let multiple = polynomials.iter().fold(ring.one(), |multiple, next| {
        let divides = ring.is_zero(&ring.remainder_by_monic(&multiple, next));
        if divides { multiple } else { ring.mul(&multiple, next) }
    });
    let transient = classes.iter().map(Recurrence::transient).max().unwrap_or(0);
    let degree = multiple.degree().unwrap_or(0);
    let count = 2 * (transient + degree);
    let extended = classes.iter().map(|class| class.terms(count, field, context));
    let extended = extended.collect::<Result<Vec<_>>>()?;
    let terms: Vec<Scalar> =
        (0..count * stride).map(|m| extended[m % stride][m / stride].clone()).collect();

    // With symbols, numbers in their place show far sooner that nothing is shorter.
    let mut coefficients = vec![Scalar::ZERO; stride * (transient + degree)];
    for (j, c) in multiple.coefficients().iter().rev().enumerate().skip(1) {
        coefficients[j * stride - 1] = field.neg(c);
    }
    let values = [multiple.coefficients(), &terms].concat();
    if values.iter().any(|value| !value.is_rational())
        && let Some(image) = ModularImage::of(&values, field)
    {
        let images = &image.values[degree + 1..];
        if Recurrence::shortest(images, &image.field, context)?.coefficients.len()
            == stride * degree
        {
            return Ok(Recurrence::new(coefficients, &terms));
        }
    }
    Recurrence::shortest(&terms, field, context)
}
