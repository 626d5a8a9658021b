//! Newton's method for factors and inverses modulo powers of a prime.

use bandex_kernels::{WordField, primes};
use malachite::base::num::arithmetic::traits::{BalancedMod, ModInverse, Pow};
use malachite::base::num::arithmetic::traits::{Mod, UnsignedAbs};
use malachite::base::num::logic::traits::SignificantBits;

use super::prime_field::{self, Residues};
use super::{Integral, exact_quotient};
use crate::polynomial::Polynomials;
use crate::ring::Integers;
use crate::{Context, Domain, Integer, Result, Ring};

/// Polynomials modulo a power of a prime, with coefficients of least magnitude.
#[derive(Clone)]
pub(super) struct PrimePower {
    prime: u64,
    exponent: u64,
    pub modulus: Integer,
}

impl PrimePower {
    fn new(prime: u64, exponent: u64) -> Self {
        Self { prime, exponent, modulus: Integer::from(prime).pow(exponent) }
    }

    /// The next power on the way to `bits` bits, which is at most the square of this one.
    fn towards(&self, bits: u64) -> Option<Self> {
        let mut exponent = (bits as f64 / (self.prime as f64).log2()) as u64 + 1;
        while exponent > 2 * self.exponent {
            exponent = exponent.div_ceil(2);
        }
        (exponent > self.exponent).then(|| Self::new(self.prime, exponent))
    }

    pub fn reduce(&self, a: Integral) -> Integral {
        let residues = a.0.into_iter().map(|c| c.balanced_mod(&self.modulus));
        Polynomials::new(Integers).polynomial(residues.collect())
    }

    pub fn mul(&self, a: &Integral, b: &Integral) -> Integral {
        self.reduce(Polynomials::new(Integers).mul(a, b))
    }

    /// The quotient and remainder by a monic polynomial.
    pub fn divide(&self, a: &Integral, monic: &Integral) -> [Integral; 2] {
        let (quotient, rest) = Polynomials::new(Integers)
            .long_division(a, monic, |top| top.balanced_mod(&self.modulus));
        [quotient, self.reduce(rest)]
    }

    fn mul_modulo(&self, a: &Integral, b: &Integral, monic: &Integral) -> Integral {
        let [_, rest] = self.divide(&Polynomials::new(Integers).mul(a, b), monic);
        rest
    }

    /// An inverse of `a` modulo `monic`, with twice as many right digits as `inverse`.
    fn better_inverse(&self, inverse: &Integral, a: &Integral, monic: &Integral) -> Integral {
        let ring = Polynomials::new(Integers);
        let [_, a] = self.divide(a, monic);
        let correction = ring.sub(&ring.integer(2), &self.mul_modulo(inverse, &a, monic));
        self.mul_modulo(inverse, &correction, monic)
    }

    /// `a` over its leading coefficient, which the prime does not divide.
    fn monic(&self, a: &Integral) -> Integral {
        let leading = a.leading().expect("a polynomial").mod_op(&self.modulus).unsigned_abs();
        let inverse = leading.mod_inverse(self.modulus.unsigned_abs_ref()).expect("a unit");
        self.reduce(Polynomials::new(Integers).scale(a, &inverse.into()))
    }
}

fn integral(a: &Residues, field: WordField) -> Integral {
    Polynomials::new(Integers).polynomial(a.0.iter().map(|&c| field.residue(c).into()).collect())
}

/// A monic factor of a polynomial f, modulo a power of a prime.
pub(super) struct LiftedFactor {
    pub power: PrimePower,
    pub factor: Integral,
    /// The inverse of f / factor modulo the factor, with at least half as many right digits.
    inverse: Integral,
}

impl LiftedFactor {
    /// From a factor of the square-free image of `f`.
    pub fn new(f: &Integral, factor: &Residues, field: WordField) -> Self {
        let ring = Polynomials::new(field);
        let cofactor = ring.divide_exact(&prime_field::reduce(f, &ring), factor);
        let inverse = ring.inverse_modulo(&cofactor, factor).expect("coprime factors");
        let [factor, inverse] = [factor, &inverse].map(|it| integral(it, field));
        Self { power: PrimePower::new(field.prime(), 1), factor, inverse }
    }

    /// If f = q h + r, then h + (r / q mod h) divides f to twice as many digits.
    pub fn lift(&mut self, f: &Integral, bits: u64, context: &Context) -> Result<()> {
        while let Some(next) = self.power.towards(bits) {
            context.checkpoint()?;
            let [quotient, rest] = next.divide(f, &self.factor);
            self.inverse = self.power.better_inverse(&self.inverse, &quotient, &self.factor);
            context.checkpoint()?;
            let step = next.mul_modulo(&rest, &self.inverse, &self.factor);
            self.factor = next.reduce(Polynomials::new(Integers).add(&self.factor, &step));
            self.power = next;
        }
        Ok(())
    }
}

/// Solves s h + t g = c in integer polynomials, with s of lower degree than g.
pub(crate) struct Bezout {
    power: PrimePower,
    pair: [Integral; 2],
    monic: Integral,
    inverse: Integral,
}

impl Bezout {
    /// For coprime g and h, and solutions whose coefficients have fewer than `bits` bits.
    pub fn new(pair: [Integral; 2], bits: u64, context: &Context) -> Result<Self> {
        let [g, h] = &pair;
        let start = |field: WordField| {
            let ring = Polynomials::new(field);
            let image = Some(prime_field::reduce(g, &ring)).filter(|it| it.degree() == g.degree());
            let inverse = ring.inverse_modulo(&prime_field::reduce(h, &ring), &image?)?;
            Some((PrimePower::new(field.prime(), 1), integral(&inverse, field)))
        };
        let (mut power, mut inverse) =
            primes::WORD.iter().map(WordField::new).find_map(start).expect("coprime polynomials");
        while let Some(next) = power.towards(bits + 1) {
            context.checkpoint()?;
            inverse = next.better_inverse(&inverse, h, &next.monic(g));
            power = next;
        }
        Ok(Self { monic: power.monic(g), power, pair, inverse })
    }

    /// `[s, t]`, if there is a solution within the bound.
    pub fn solve(&self, c: &Integral) -> Option<[Integral; 2]> {
        let (ring, [g, h]) = (Polynomials::new(Integers), &self.pair);
        let [_, reduced] = self.power.divide(c, &self.monic);
        let s = self.power.mul_modulo(&reduced, &self.inverse, &self.monic);
        let rest = ring.sub(c, &ring.mul(&s, h));
        Some([s, exact_quotient(&rest, g, self.power.modulus.significant_bits())?])
    }
}
