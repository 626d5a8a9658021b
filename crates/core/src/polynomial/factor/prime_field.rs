//! Factors modulo a small odd prime: first by degree, then by Cantor and Zassenhaus (1981).

use bandex_kernels::{WordField, primes};

use super::Integral;
use crate::polynomial::{Polynomial, Polynomials};
use crate::{Context, Domain, Result, Ring};

pub(super) type Residues = Polynomial<u64>;
type Over = Polynomials<WordField>;

pub(super) fn reduce(f: &Integral, ring: &Over) -> Residues {
    ring.polynomial(f.0.iter().map(|c| ring.base().element_of(c)).collect())
}

fn power(base: &Residues, exponent: u64, monic: &Residues, ring: &Over) -> Residues {
    let times = |a: &Residues, b: &Residues| ring.remainder_by_monic(&ring.mul(a, b), monic);
    (0..=exponent.ilog2()).rev().fold(ring.one(), |power, bit| {
        let square = times(&power, &power);
        if exponent >> bit & 1 == 1 { times(&square, base) } else { square }
    })
}

/// A square-free polynomial as products of the irreducible factors of each degree.
pub(super) struct DegreeClasses {
    ring: Over,
    /// Row i is x^(p i) modulo the polynomial.
    frobenius: Vec<Residues>,
    classes: Vec<(usize, Residues)>,
}

impl DegreeClasses {
    /// `None` if the image of `f` has a lower degree or a repeated factor.
    pub fn of(f: &Integral, field: WordField, context: &Context) -> Result<Option<Self>> {
        let ring = Polynomials::new(field);
        let mut rest = ring.monic(&reduce(f, &ring));
        if rest.degree() != f.degree()
            || ring.gcd(&rest, &ring.derivative(&rest)).degree() != Some(0)
        {
            return Ok(None);
        }
        let (x, mut frobenius) = (ring.variable(), vec![ring.one()]);
        let step = power(&x, field.prime(), &rest, &ring);
        for row in 1..rest.0.len() - 1 {
            context.checkpoint()?;
            frobenius.push(ring.remainder_by_monic(&ring.mul(&step, &frobenius[row - 1]), &rest));
        }
        let progress = context.stage("factoring modulo a prime", frobenius.len() as u64 / 2);
        let mut this = Self { ring: ring.clone(), frobenius, classes: Vec::new() };
        let (mut conjugate, mut degree) = (x.clone(), 1);
        // x^(p^d) - x is the product of the irreducible polynomials whose degree divides d.
        while 2 * degree < rest.0.len() {
            progress.advance(1)?;
            conjugate = this.pth_power(&conjugate);
            let class = ring.gcd(&ring.sub(&conjugate, &x), &rest);
            if class.degree() > Some(0) {
                rest = ring.divide_exact(&rest, &class);
                this.classes.push((degree, class));
            }
            degree += 1;
        }
        if let Some(degree @ 1..) = rest.degree() {
            this.classes.push((degree, rest));
        }
        Ok(Some(this))
    }

    pub fn field(&self) -> WordField {
        *self.ring.base()
    }

    pub fn factor_count(&self) -> usize {
        self.classes.iter().map(|(degree, class)| (class.0.len() - 1) / degree).sum()
    }

    fn pth_power(&self, a: &Residues) -> Residues {
        let (field, mut sum) = (self.field(), vec![0; self.frobenius.len()]);
        for (c, row) in a.0.iter().zip(&self.frobenius) {
            sum.iter_mut().zip(&row.0).for_each(|(sum, entry)| field.add_product(sum, c, entry));
        }
        self.ring.polynomial(sum)
    }

    /// The monic irreducible factors.
    pub fn split(&self, context: &Context) -> Result<Vec<Residues>> {
        let (ring, field) = (&self.ring, self.field());
        let (mut open, mut factors) = (self.classes.clone(), Vec::new());
        let mut state = primes::UNSTRUCTURED;
        while let Some((degree, class)) = open.pop() {
            if class.degree() == Some(degree) {
                factors.push(class);
                continue;
            }
            let random = (1..class.0.len()).map(|_| field.element(super::next_random(&mut state)));
            let mut conjugate = ring.polynomial(random.collect());
            // Modulo each factor the trace is a constant, and about half of those are squares.
            let mut trace = conjugate.clone();
            for _ in 1..degree {
                context.checkpoint()?;
                conjugate = ring.remainder_by_monic(&self.pth_power(&conjugate), &class);
                trace = ring.add(&trace, &conjugate);
            }
            context.checkpoint()?;
            let symbol = power(&trace, field.prime() / 2, &class, ring);
            let squares = ring.gcd(&ring.sub(&symbol, &ring.one()), &class);
            let parts = [ring.divide_exact(&class, &squares), squares];
            open.extend(parts.into_iter().filter(|it| it.0.len() > 1).map(|part| (degree, part)));
        }
        Ok(factors)
    }
}
