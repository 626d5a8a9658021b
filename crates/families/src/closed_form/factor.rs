//! Splits a characteristic polynomial as far as a closed form needs.
//!
//! Only factors of degree 1 and 2 change how roots are written. The general factoriser would find
//! them too, but takes cubic time, and recurrences reach the order 4096.

use bandex_core::polynomial::roots::{quadratic_roots, small_factors, with_whole_roots};
use bandex_core::polynomial::square_free::square_free_parts;
use bandex_core::{Context, Integer, Result, Ring, Scalar};
use malachite::base::num::arithmetic::traits::{BalancedMod, Mod, PowerOf2};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;

use super::{Univariate, polynomials};
use crate::modular_image::symbols_in;

/// Polynomials in the symbols are not packed into integers longer than this.
const MOST_PACKED_BITS: u64 = 1 << 14;

/// Monic, square-free and coprime factors of a monic polynomial, with their multiplicities.
/// Linear and quadratic factors stand alone where they are found; the rest need not be irreducible.
pub(super) fn factors(monic: &Univariate, context: &Context) -> Result<Vec<(Univariate, usize)>> {
    let mut factors = Vec::new();
    for (part, multiplicity) in square_free_parts(monic.coefficients(), context)? {
        let part = polynomials().polynomial(part);
        let pieces = split_off_small(part, context)?.into_iter().flat_map(split_quadratic);
        factors.extend(pieces.map(|piece| (piece, multiplicity)));
    }
    factors.sort_by_key(|(factor, _)| factor.degree());
    Ok(factors)
}

/// The linear and quadratic factors with rational functions of the symbols as coefficients, and
/// what is left.
fn split_off_small(mut rest: Univariate, context: &Context) -> Result<Vec<Univariate>> {
    if rest.degree() <= Some(2) {
        return Ok(vec![rest]);
    }
    let ring = polynomials();
    let (scale, whole) = with_whole_roots(rest.coefficients());
    let Some((packing, packed)) = Packing::of(&whole) else {
        return Ok(vec![rest]);
    };
    let mut found = Vec::new();
    for factor in small_factors(packed, context)? {
        let degree = factor.len() as i64 - 1;
        let coefficients = (0..).zip(factor).map(|(power, coefficient)| {
            Ok(packing.unpack(coefficient)? * scale.pow(power - degree)?)
        });
        let factor = ring.polynomial(coefficients.collect::<Result<_>>()?);
        if let Some((quotient, remainder)) = ring.divide_with_remainder(&rest, &factor)
            && ring.is_zero(&remainder)
        {
            rest = quotient;
            found.push(factor);
        }
    }
    found.extend((rest.degree() > Some(0)).then_some(rest));
    Ok(found)
}

/// The two linear factors of a quadratic whose discriminant has a square root among the scalars.
fn split_quadratic(factor: Univariate) -> Vec<Univariate> {
    let roots = match factor.coefficients() {
        [c, b, _] => quadratic_roots(&-b, c),
        _ => Vec::new(),
    };
    let linear = |root: Scalar| polynomials().polynomial(vec![-root, Scalar::ONE]);
    if roots.is_empty() { vec![factor] } else { roots.into_iter().map(linear).collect() }
}

/// Kronecker's substitution: a power of two for each symbol, so that the terms of a small factor
/// can be read from the digits of an integer. A misreading is caught by the trial division.
struct Packing {
    digit_bits: u64,
    /// Each symbol, and how many powers of it there is room for.
    symbols: Vec<(String, u64)>,
}

impl Packing {
    /// The packing for a monic polynomial without denominators, and its image.
    fn of(monic: &[Scalar]) -> Option<(Self, Vec<Integer>)> {
        let mut symbols: Vec<(String, u64)> =
            symbols_in(monic).into_iter().map(|name| (name.to_owned(), 1)).collect();
        let mut root_bits = 0;
        // The k-th coefficient from the top is a sum of products of k roots.
        for (k, coefficient) in (0..).zip(monic.iter().rev()).skip(1) {
            for term in coefficient.terms()? {
                root_bits = root_bits.max(term.coefficient.to_integer()?.significant_bits() / k);
                for (name, power) in term.powers {
                    let room = &mut symbols.iter_mut().find(|symbol| symbol.0 == name)?.1;
                    *room = (*room).max(2 * u64::from(u32::try_from(power).ok()?) / k + 1);
                }
            }
        }
        let digit_bits = 2 * root_bits + 24;
        let mut bits = digit_bits;
        let mut points = Vec::new();
        for (name, room) in &symbols {
            points.push((name.as_str(), Integer::power_of_2(bits).into()));
            bits = bits.checked_mul(*room).filter(|&bits| bits <= MOST_PACKED_BITS)?;
        }
        let image = monic.iter().map(|c| c.substitute(&points).ok()?.to_integer());
        let image = image.collect::<Option<_>>()?;
        Some((Self { digit_bits, symbols }, image))
    }

    fn unpack(&self, mut packed: Integer) -> Result<Scalar> {
        if self.symbols.is_empty() {
            return Ok(packed.into());
        }
        let base = Integer::ONE << self.digit_bits;
        let mut terms = Vec::new();
        while packed != 0u32 {
            let digit = (&packed).mod_op(&base).balanced_mod(&base);
            packed = (packed - &digit) >> self.digit_bits;
            let (mut term, mut place) = (Scalar::from(digit), terms.len() as u64);
            for (name, room) in &self.symbols {
                term = term * Scalar::symbol(name)?.pow((place % room) as i64)?;
                place /= room;
            }
            terms.push(term);
        }
        Ok(Scalar::sum(&terms))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_factor_may_have_a_root_in_its_denominator() {
        let (ring, y) = (polynomials(), Scalar::symbol("y").unwrap());
        let root = Scalar::from(2).sqrt().unwrap();
        let [twice, once] = [&y + &root, &y - &root]
            .map(|below| ring.polynomial(vec![Scalar::ONE.divide(&below).unwrap(), Scalar::ONE]));
        let whole = ring.mul(&ring.mul(&twice, &twice), &once);
        assert_eq!(factors(&whole, &Context::default()).unwrap(), [(once, 1), (twice, 2)]);
    }
}
