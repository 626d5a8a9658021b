//! The shortest recurrence of polynomials in the symbols, from the recurrences of their values.
//!
//! Its coefficients are polynomials too (Fatou 1904), and small ones beside the fractions that the
//! Berlekamp-Massey algorithm passes through. They are interpolated modulo primes, a symbol at a
//! time. That only suggests them: an exact check on the terms decides.

use std::collections::BTreeMap;

use bandex_core::polynomial::Polynomials;
use bandex_core::{Context, Domain, Natural, Result, Ring, Scalar, Scalars};

use crate::modular_image::{ModularImage, fraction_with_residues, large_primes, symbols_in};
use crate::recurrence::{Recurrence, fits};

/// Below this order, the fractions have few steps in which to swell.
const LEAST_ORDER: usize = 4;
/// The points of the grid, which grows exponentially with the number of symbols.
const MOST_POINTS: f64 = 1e5;
/// Enough for coefficients of about 150 digits.
const MOST_PRIMES: usize = 16;

/// The exponents of each monomial, in rising order, and its coefficient.
type Monomials<'a> = Vec<(&'a [usize], Scalar)>;
/// The key is the place of a coefficient in the recurrence, and then the exponents of a monomial.
type Image = BTreeMap<Vec<usize>, Scalar>;

/// As [`Recurrence::shortest`], for 2 d exact terms of a sequence of order at most d. `None` if
/// the method does not apply or does not pay.
///
/// A recurrence that fits, and is as short as that of an image, is the shortest if the image has
/// order at most d. So that test is part of the proof, in docs/periodic-proofs.md.
pub(crate) fn shortest(terms: &[Scalar], context: &Context) -> Result<Option<Recurrence>> {
    let names: Vec<&str> = symbols_in(terms).into_iter().collect();
    if names.is_empty() || terms.len() < 2 * LEAST_ORDER {
        return Ok(None);
    }
    let expanded: Option<Vec<_>> = terms.iter().map(|term| expand(term, &names)).collect();
    let Some((expanded, image)) = expanded.zip(ModularImage::of(terms, &Scalars::EXACT)) else {
        return Ok(None);
    };
    let length = Recurrence::shortest(&image.values, &image.field, context)?.initial.len();
    if length < LEAST_ORDER || 2 * length > terms.len() {
        return Ok(None);
    }
    let (mut moduli, mut images) = (Vec::new(), Vec::new());
    for field in large_primes().take(MOST_PRIMES) {
        let residues = expanded.iter().map(|term| {
            term.iter().map(|(powers, c)| Some((&powers[..], field.embed(c).ok()?))).collect()
        });
        let Some(residues) = residues.collect::<Option<Vec<Monomials>>>() else { continue };
        let mut grid = Grid { field: &field, context, length, symbols: names.len(), points: 0 };
        let Some(image) = grid.interpolate(&residues, names.len())? else { return Ok(None) };
        moduli.extend(field.modulus().map(|modulus| modulus.prime().clone()));
        images.push(image);
        // What the recurrence misses by has order at most d, so d zeros of it are enough.
        if let Some(candidate) = lift(&images, &moduli, &names, length)
            && fits(&candidate, &terms[..length + terms.len().div_ceil(2)], context)?
        {
            context.explain(|| "its coefficients by interpolation, checked exactly".into());
            return Ok(Some(Recurrence::new(candidate, terms)));
        }
    }
    Ok(None)
}

/// The sorted monomials of a polynomial with rational coefficients.
fn expand(value: &Scalar, names: &[&str]) -> Option<Vec<(Vec<usize>, Scalar)>> {
    let mut monomials = Vec::new();
    for term in value.terms().filter(|_| value.is_polynomial())? {
        let mut powers = vec![0; names.len()];
        for (name, power) in term.powers {
            let place = names.iter().position(|known| *known == name)?;
            powers[place] = u16::try_from(power).ok()?.into();
        }
        monomials.push((powers, Some(term.coefficient).filter(Scalar::is_rational)?));
    }
    monomials.sort_by(|a, b| a.0.cmp(&b.0));
    Some(monomials)
}

/// The coefficients with the smallest fractions that have these images.
fn lift(images: &[Image], moduli: &[Natural], names: &[&str], count: usize) -> Option<Vec<Scalar>> {
    let product: Natural = moduli.iter().product();
    let mut sums = vec![Vec::new(); count];
    for key in images.last()?.keys() {
        let residues = images.iter().map(|image| image.get(key));
        let mut term = fraction_with_residues(residues, (moduli, &product))?;
        for (name, &power) in names.iter().zip(&key[1..]) {
            term = term * Scalar::symbol(name).ok()?.pow(power as i64).ok()?;
        }
        sums[key[0]].push(term);
    }
    Some(sums.iter().map(|terms| Scalar::sum(terms)).collect())
}

/// Interpolation modulo one prime.
struct Grid<'a> {
    field: &'a Scalars,
    context: &'a Context,
    /// How many initial terms the recurrence has at every point but a few.
    length: usize,
    symbols: usize,
    points: u64,
}

impl Grid<'_> {
    /// The recurrence of terms in the first `free` symbols. Newton's interpolation in the last of
    /// them ends at the first point that changes nothing.
    fn interpolate(&mut self, terms: &[Monomials], free: usize) -> Result<Option<Image>> {
        let Some(last) = free.checked_sub(1) else { return self.at_point(terms) };
        let (field, ring) = (self.field, Polynomials::new(self.field));
        let degree = terms.iter().flatten().map(|(powers, _)| powers[last]).max().unwrap_or(0);
        let (mut found, mut basis, before) = (BTreeMap::new(), ring.one(), self.points);
        for step in 0..degree + 2 {
            let x = self.point(last, step)?;
            let mut powers = vec![Scalar::ONE];
            (0..degree).for_each(|k| powers.push(field.mul(&powers[k], &x)));
            let values: Vec<_> =
                terms.iter().map(|t| substitute(t, last, &powers, field)).collect();
            let Some(image) = self.interpolate(&values, last)? else { return Ok(None) };
            // A symbol that occurs in the recurrence takes three points or more.
            let predicted = (self.points - before) as f64 * 3f64.powi((self.symbols - free) as i32);
            let scale = ring.evaluate(&basis, &x);
            if predicted > MOST_POINTS || scale.is_zero() {
                return Ok(None);
            }
            for key in image.keys() {
                found.entry(key.clone()).or_insert_with(|| ring.zero());
            }
            let (unit, mut is_settled) = (field.divide_exact(&Scalar::ONE, &scale), step > 0);
            for (key, so_far) in &mut found {
                let value = image.get(key).cloned().unwrap_or_default();
                let miss = field.sub(&value, &ring.evaluate(so_far, &x));
                is_settled &= miss.is_zero();
                *so_far = ring.add(so_far, &ring.scale(&basis, &field.mul(&miss, &unit)));
            }
            if is_settled {
                let mut whole = Image::new();
                for (key, polynomial) in &found {
                    let present = (0..).zip(polynomial.coefficients()).filter(|it| !it.1.is_zero());
                    whole.extend(present.map(|(k, c)| ([&key[..], &[k]].concat(), c.clone())));
                }
                return Ok(Some(whole));
            }
            basis = ring.mul(&basis, &ring.polynomial(vec![field.neg(&x), Scalar::ONE]));
        }
        Ok(None)
    }

    fn at_point(&mut self, terms: &[Monomials]) -> Result<Option<Image>> {
        self.points += 1;
        let value = |term: &Monomials| term.first().map_or(Scalar::ZERO, |only| only.1.clone());
        let values: Vec<Scalar> = terms[..2 * self.length].iter().map(value).collect();
        let found = Recurrence::shortest(&values, self.field, self.context)?;
        let image = (0..).map(|place| vec![place]).zip(found.coefficients);
        Ok((found.initial.len() == self.length).then(|| image.collect()))
    }

    /// Scrambled, so that no simple polynomial vanishes on the grid.
    fn point(&self, symbol: usize, step: usize) -> Result<Scalar> {
        let scramble = |k: u64| (k ^ k >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let seed = ((symbol as u64 + 1) << 20) + step as u64;
        self.field.embed(&(scramble(scramble(scramble(seed))) >> 3).into())
    }
}

/// Gives the symbol at the place `last`, after which none is free, the value with these powers.
fn substitute<'a>(
    term: &Monomials<'a>,
    last: usize,
    powers: &[Scalar],
    field: &Scalars,
) -> Monomials<'a> {
    let alike = term.chunk_by(|a, b| a.0[..last] == b.0[..last]);
    let collected = alike.map(|run| {
        let pairs = run.iter().map(|(exponents, c)| (c, &powers[exponents[last]]));
        (&run[0].0[..last], bandex_core::ring::dot(field, pairs))
    });
    collected.collect()
}
