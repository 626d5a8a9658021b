//! The image of a gcd in one finite field, by sparse interpolation (Zippel 1979).
//!
//! An unlucky point gives a wrong image or none. The caller verifies what it builds from them.

use std::collections::BTreeMap;

use malachite::Natural;

use super::field::{GaussianField, Residue};
use super::image::{Embedding, Points, Unpacked};
use crate::polynomial::Polynomials;
use crate::ring::dot;
use crate::symbolic::{Effort, Layout};
use crate::{Field, Result, Ring};

/// A polynomial over a finite field, without its zero terms.
pub(super) type Image = BTreeMap<Natural, Residue>;

/// For each power of the main symbol, the terms of its coefficient.
type Skeleton = Vec<Vec<(Natural, Residue)>>;

/// Finds the multiple of the gcd whose leading coefficient in the main symbol is `leading`.
#[derive(Debug)]
pub(super) struct Zippel<'a> {
    pub layout: &'a Layout,
    /// The two polynomials, and a multiple of their gcd's leading coefficient.
    pub inputs: [&'a Unpacked<'a>; 3],
    pub main: usize,
    /// Bounds on the degrees of the gcd. The one for the main symbol must be exact.
    pub bounds: &'a [usize],
}

impl Zippel<'_> {
    /// Refuses an interpolation whose time, which is quadratic in the degrees, would be too long.
    pub fn check_size(&self, effort: Effort) -> Result<()> {
        let points = self.other_symbols().map(|place| self.degree_in(place)).sum();
        let [a, b, _] = self.inputs.map(|input| input.degrees.iter().sum::<usize>());
        effort.check_interpolation(points, a.max(b))
    }

    /// The places of the symbols that are interpolated.
    fn other_symbols(&self) -> impl Iterator<Item = usize> {
        (0..self.bounds.len()).filter(|&place| place != self.main && self.bounds[place] > 0)
    }

    /// A bound on the degree of the image in one of those symbols.
    fn degree_in(&self, place: usize) -> usize {
        let [a, b, leading] = self.inputs.map(|input| input.degrees[place]);
        (self.bounds[place] + leading).min(a).min(b)
    }

    /// The image, scaled so that its highest monomial has the coefficient 1.
    pub fn image(&self, embedding: &Embedding, points: &mut Points) -> Option<Image> {
        let field = &embedding.field;
        let coefficients = self.inputs.map(|input| embedding.coefficients(input.polynomial));
        let mut point = points.several(field, self.bounds.len());
        point[self.main] = field.one();
        let mut ratios = vec![field.one(); point.len()];
        let first = self.gcds(field, &coefficients, (&point, &ratios), 1)?.remove(0);
        let constant =
            |value| if field.is_zero(&value) { vec![] } else { vec![(Natural::default(), value)] };
        let mut skeleton: Skeleton = first.into_iter().map(constant).collect();
        for place in self.other_symbols() {
            let mut nodes = vec![point[place]];
            nodes.extend(points.several(field, self.degree_in(place)));
            let mut samples = vec![skeleton.iter().flatten().map(|term| term.1).collect()];
            for node in &nodes[1..] {
                point[place] = *node;
                samples.push(self.refit(field, &coefficients, (&point, &ratios), &skeleton)?);
            }
            skeleton = self.extend(field, skeleton, place, &nodes, &samples)?;
            (point[place], ratios[place]) = (field.one(), points.next(field));
        }
        let mut image = Image::new();
        for (exponent, terms) in skeleton.into_iter().enumerate() {
            let power = self.layout.monomial([(self.main, exponent as u128)]);
            image.extend(terms.into_iter().map(|(monomial, value)| (monomial + &power, value)));
        }
        let scale = field.inverse(image.last_key_value()?.1)?;
        image.values_mut().for_each(|value| *value = field.mul(value, &scale));
        Some(image)
    }

    /// The scaled gcds in the main symbol at `point ratios^t`, for t = 1 to `count`.
    fn gcds(
        &self,
        field: &GaussianField,
        coefficients: &[Vec<Residue>; 3],
        (point, ratios): (&[Residue], &[Residue]),
        count: usize,
    ) -> Option<Vec<Vec<Residue>>> {
        let ring = Polynomials::new(field);
        let mut states = [0, 1, 2].map(|index| {
            let (input, mut values) = (self.inputs[index], coefficients[index].clone());
            let mut steps = vec![field.one(); values.len()];
            input.scale(field, &mut values, point);
            input.scale(field, &mut steps, ratios);
            (values, steps, input.exponents(self.main), input.degrees[self.main])
        });
        let next = |_| {
            let [a, b, leading] = states.each_mut().map(|(values, steps, exponents, degree)| {
                let mut line = vec![field.zero(); *degree + 1];
                for ((value, step), &exponent) in values.iter_mut().zip(&*steps).zip(&*exponents) {
                    *value = field.mul(value, step);
                    line[exponent] = field.add(&line[exponent], value);
                }
                ring.polynomial(line)
            });
            let gcd = ring.scale(&ring.gcd(&a, &b), leading.coefficients().first()?);
            (gcd.degree() == Some(self.bounds[self.main])).then(|| gcd.into_coefficients())
        };
        (0..count).map(next).collect()
    }

    /// The coefficients of the skeleton's monomials at another point.
    fn refit(
        &self,
        field: &GaussianField,
        coefficients: &[Vec<Residue>; 3],
        (point, ratios): (&[Residue], &[Residue]),
        skeleton: &Skeleton,
    ) -> Option<Vec<Residue>> {
        let count = skeleton.iter().map(Vec::len).max()?;
        let gcds = self.gcds(field, coefficients, (point, ratios), count)?;
        let node = |(monomial, _): &(Natural, Residue)| {
            self.layout.powers(monomial).fold(field.one(), |product, (place, exponent)| {
                field.mul(&product, &field.pow(&ratios[place], exponent as u64))
            })
        };
        let mut solution = Vec::new();
        for (exponent, terms) in skeleton.iter().enumerate() {
            let nodes: Vec<Residue> = terms.iter().map(node).collect();
            let sums: Vec<Residue> = gcds.iter().map(|gcd| gcd[exponent]).collect();
            for (node, basis) in nodes.iter().zip(lagrange_basis(field, &nodes)) {
                solution.push(field.divide(&dot(field, basis?.iter().zip(&sums)), node)?);
            }
        }
        Some(solution)
    }

    /// Turns each coefficient of the skeleton into a polynomial in one more symbol.
    fn extend(
        &self,
        field: &GaussianField,
        skeleton: Skeleton,
        place: usize,
        nodes: &[Residue],
        samples: &[Vec<Residue>],
    ) -> Option<Skeleton> {
        // One basis polynomial at a time, since all of them together take quadratic memory.
        let mut polynomials = vec![vec![field.zero(); nodes.len()]; samples[0].len()];
        for (basis, sample) in lagrange_basis(field, nodes).zip(samples) {
            let basis = basis?;
            for (polynomial, value) in polynomials.iter_mut().zip(sample) {
                for (sum, weight) in polynomial.iter_mut().zip(&basis) {
                    field.add_product(sum, weight, value);
                }
            }
        }
        let mut extended = vec![Vec::new(); skeleton.len()];
        let terms = skeleton
            .iter()
            .enumerate()
            .flat_map(|(row, terms)| terms.iter().map(move |term| (row, &term.0)));
        for ((row, monomial), polynomial) in terms.zip(polynomials) {
            for (exponent, value) in (0..).zip(polynomial).filter(|term| !field.is_zero(&term.1)) {
                extended[row].push((monomial + self.layout.monomial([(place, exponent)]), value));
            }
        }
        Some(extended)
    }
}

/// For each node, the coefficients of the polynomial that is 1 there and 0 at the others;
/// `None` where nodes coincide. These are the rows of the inverse of a Vandermonde matrix.
fn lagrange_basis<'a>(
    field: &'a GaussianField,
    nodes: &'a [Residue],
) -> impl Iterator<Item = Option<Vec<Residue>>> + 'a {
    let ring = Polynomials::new(field);
    let factor = move |node: &Residue| {
        Polynomials::new(field).polynomial(vec![field.neg(node), field.one()])
    };
    let master = nodes.iter().fold(ring.one(), |product, node| ring.mul(&product, &factor(node)));
    nodes.iter().map(move |node| {
        let (others, _) = ring.divide_with_remainder(&master, &factor(node))?;
        let scale = field.inverse(&ring.evaluate(&others, node))?;
        Some(ring.scale(&others, &scale).into_coefficients())
    })
}
