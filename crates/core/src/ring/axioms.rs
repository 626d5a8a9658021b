//! One set of axiom tests, which every ring runs.

use super::{Counting, Domain, Field, Floats, Integers, Ring};
use crate::polynomial::{Polynomials, RationalFunctions};
use crate::{Integer, Modulus, Scalar, Scalars};

/// Checks the axioms of a commutative ring, and the derived operations, on every triple.
pub(crate) fn check_ring<R: Ring>(ring: &R, samples: &[R::Element]) {
    let same = |law: &str, left: R::Element, right: R::Element| {
        assert!(ring.equal(&left, &right), "{law}: {left:?} is not {right:?}");
    };
    assert!(ring.is_zero(&ring.zero()) && !ring.is_zero(&ring.one()));
    same("integers", ring.mul(&ring.integer(-6), &ring.integer(7)), ring.integer(-42));
    same("empty product", ring.product(&[]), ring.one());
    for a in samples {
        same("zero", ring.add(a, &ring.zero()), a.clone());
        same("one", ring.mul(a, &ring.one()), a.clone());
        same("negative", ring.add(a, &ring.neg(a)), ring.zero());
        same("empty power", ring.pow(a, 0), ring.one());
        same("power", ring.pow(a, 5), ring.product(&vec![a.clone(); 5]));
        for b in samples {
            assert_eq!(ring.equal(a, b), ring.is_zero(&ring.sub(a, b)), "{a:?} and {b:?}");
            let (sum, product) = (ring.add(a, b), ring.mul(a, b));
            same("a + b", sum.clone(), ring.add(b, a));
            same("a b", product.clone(), ring.mul(b, a));
            same("a - b", ring.sub(&sum, b), a.clone());
            for c in samples {
                same("a + b + c", ring.add(&sum, c), ring.add(a, &ring.add(b, c)));
                same("a b c", ring.mul(&product, c), ring.mul(a, &ring.mul(b, c)));
                same("(a + b) c", ring.mul(&sum, c), ring.add(&ring.mul(a, c), &ring.mul(b, c)));
                let mut total = c.clone();
                ring.add_product(&mut total, a, b);
                same("c += a b", total.clone(), ring.add(c, &product));
                ring.sub_product(&mut total, a, b);
                same("c -= a b", total, c.clone());
            }
        }
    }
}

/// As [`check_ring`], and that a product can be divided by a factor.
pub(crate) fn check_domain<R: Domain>(ring: &R, samples: &[R::Element]) {
    check_ring(ring, samples);
    for b in samples.iter().filter(|b| !ring.is_zero(b)) {
        for a in samples {
            assert!(ring.equal(&ring.divide_exact(&ring.mul(a, b), b), a), "{a:?} and {b:?}");
        }
    }
}

/// As [`check_domain`], and that everything but zero divides everything.
pub(crate) fn check_field<F: Field>(field: &F, samples: &[F::Element]) {
    check_domain(field, samples);
    assert!(field.inverse(&field.zero()).is_none());
    assert!(field.divide(&field.one(), &field.zero()).is_none());
    for b in samples.iter().filter(|b| !field.is_zero(b)) {
        assert!(field.equal(&field.mul(&field.inverse(b).unwrap(), b), &field.one()), "{b:?}");
        for a in samples {
            assert!(field.equal(&field.mul(&field.divide(a, b).unwrap(), b), a), "{a:?} / {b:?}");
        }
    }
}

fn integers() -> Vec<Integer> {
    let edges = [0, 1, -1, 6, i64::MIN.into(), i64::MAX.into(), i128::MAX];
    edges.map(Integer::from).to_vec()
}

/// Values in each representation, and at the edges between them.
fn rationals() -> Vec<Scalar> {
    let ratios = [(1, 2), (-22, 9)].map(|(a, b)| Scalar::ratio(a, b).unwrap());
    integers().into_iter().map(Scalar::from).chain(ratios).collect()
}

const COEFFICIENTS: [&[i64]; 6] = [&[], &[3], &[0, 1], &[-1, 1], &[-2, 0, 2], &[1, 5, 0, -4]];

fn polynomials<R: Ring>(ring: &Polynomials<R>) -> Vec<<Polynomials<R> as Ring>::Element> {
    let lift = |list: &[i64]| list.iter().map(|&c| ring.base().integer(c)).collect();
    COEFFICIENTS.map(|list| ring.polynomial(lift(list))).to_vec()
}

#[test]
fn the_integers_are_a_domain() {
    check_domain(&Integers, &integers());
}

#[test]
fn the_rationals_are_a_field() {
    check_field(&Scalars::EXACT, &rationals());
}

#[test]
fn residues_are_a_field() {
    for prime in [2, 7, (1 << 61) - 1, i128::MAX] {
        let field = Scalars::modulo(Modulus::new(prime).unwrap());
        let samples: Vec<_> = rationals().iter().filter_map(|a| field.embed(a).ok()).collect();
        check_field(&field, &samples);
    }
}

#[test]
fn polynomials_are_a_domain() {
    let ring = Polynomials::new(&Integers);
    check_domain(&ring, &polynomials(&ring));
}

#[test]
fn rational_functions_are_a_field() {
    for base in [Scalars::EXACT, Scalars::modulo(Modulus::new(5).unwrap())] {
        let field = RationalFunctions::new(&base);
        let p = polynomials(field.polynomials());
        let samples = [(0, 1), (1, 1), (2, 3), (3, 4), (5, 4), (4, 2)]
            .map(|(top, bottom)| field.ratio(p[top].clone(), p[bottom].clone()).unwrap());
        check_field(&field, &samples);
    }
}

#[test]
fn floats_are_a_field_while_nothing_is_rounded() {
    check_field(&Floats, &[0.0, 1.0, -2.0, 0.25, 1024.0]);
}

#[test]
fn counting_changes_no_result_and_counts_each_kind() {
    check_field(&Counting::new(Scalars::EXACT), &rationals());
    let ring = Counting::new(Floats);
    let mut sum = ring.neg(&ring.pow(&2.0, 5));
    ring.sub_product(&mut sum, &ring.inverse(&2.0).unwrap(), &ring.add(&1.0, &3.0));
    let counted = ring.operations();
    assert_eq!((sum, counted.additions, counted.multiplications), (-34.0, 2, 4));
    assert_eq!((counted.divisions, counted.total()), (1, 7));
}

#[test]
fn symbols_and_roots_are_a_field() {
    let [x, y] = ["x", "y"].map(|name| Scalar::symbol(name).unwrap());
    let root = Scalar::from(2).sqrt().unwrap();
    let ratio = (&x + &Scalar::ONE).divide(&(&x - &y)).unwrap();
    let samples = [Scalar::ZERO, &root + &Scalar::imaginary_unit(), &x * &root - y, x, ratio];
    check_field(&Scalars::EXACT, &samples);
}
