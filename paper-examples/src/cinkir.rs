//! Cinkir (2013).

use bandex::papers::cinkir::{companion_determinant, determinant_from_roots};
use bandex::papers::{Toeplitz, Trace};
use bandex::rings::{Polynomials, Ring, Scalars};
use bandex::{Method, Result, Scalar};
use bandex_reference::{BigRational, Dense, Entries, Random, to_scalar};

use crate::support::*;
use crate::{Row, all_orders};

pub fn rows() -> Result<Vec<Row>> {
    Ok([theorem()?, vec![count()?], stand_ins()?, all_orders::rows(all_orders::CINKIR)?].concat())
}

/// A band in the paper's letters: a_1, ..., a_s above a_0, and a_(s+1), ..., a_k below it.
struct Band {
    a: Vec<BigRational>,
    s: usize,
}

impl Band {
    fn k(&self) -> usize {
        self.a.len() - 1
    }

    fn matrix(&self, n: usize) -> Dense {
        Dense::from_fn(n, n, |i, j| match j.checked_sub(i) {
            Some(above) => self.a[..=self.s].get(above).cloned().unwrap_or_default(),
            None => self.a.get(self.s + i - j).cloned().unwrap_or_default(),
        })
    }

    /// a_(s-1), ..., a_0, a_(s+1), ..., a_k, each over a_s.
    fn ratios(&self) -> Vec<BigRational> {
        let listed = self.a[..self.s].iter().rev().chain(&self.a[self.s + 1..]);
        listed.map(|a| a / &self.a[self.s]).collect()
    }

    /// (1.1).
    fn companion(&self) -> Dense {
        let (k, ratios) = (self.k(), self.ratios());
        Dense::from_fn(k, k, |i, j| if j == 0 { -&ratios[i] } else { int((j == i + 1).into()) })
    }

    /// Whether the theorem as printed and the library both give the determinant.
    fn theorem_holds(&self, n: usize) -> Result<bool> {
        let (s, c, t) = (self.s, self.companion(), self.matrix(n));
        let power = (0..n).fold(Dense::identity(self.k()), |power, _| c.times(&power));
        let printed = sign(n * s) * self.a[s].pow(n as i32) * part(&power, 0..s, 0..s).det();
        Ok(printed == t.det() && by(Method::Cinkir, &t)?.det()? == to_scalar(&printed))
    }
}

fn theorem() -> Result<Vec<Row>> {
    let mut random = Random::new(3);
    let shapes = (1..=3).flat_map(|r| (1..=3).map(move |s| (r, s)));
    let mut band =
        |(r, s)| Band { a: (0..=r + s).map(|_| random.entry(Entries::NonZero)).collect(), s };
    let bands: Vec<Band> = shapes.map(&mut band).collect();
    let at_orders = |orders: fn(usize) -> std::ops::Range<usize>| {
        let cases = bands.iter().flat_map(|band| orders(band.k()).map(move |n| (band, n)));
        each(cases, |(band, n)| band.theorem_holds(n))
    };
    let characteristic = each(&bands, |band| {
        let printed =
            band.ratios().iter().rev().map(to_scalar).chain([Scalar::ONE]).collect::<Vec<_>>();
        Ok(by(Method::Auto, &band.companion())?.charpoly()? == printed)
    })?;
    let rotated = each(bands.iter().flat_map(|band| [(band, 7), (band, 8)]), |(band, n)| {
        let mut p = band.matrix(n);
        p.0.iter_mut().for_each(|row| row.rotate_left(band.s));
        Ok(band.matrix(n).det() == sign((n - 1) * band.s) * p.det())
    })?;
    let (over, formula) = ("r, s <= 3", "det T_n = (-1)^(ns) a_s^n det M");
    Ok(vec![
        Row::claim("Section 1", "the characteristic polynomial of C", over, &characteristic),
        Row::claim(
            "Theorem 1.1",
            &format!("{formula} for n >= k"),
            over,
            &at_orders(|k| k..k + 4)?,
        ),
        Row::claim(
            "Theorem 1.1",
            "(no claim for n < k)",
            "the same formula",
            &at_orders(|k| 1..k)?,
        ),
        Row::claim("Section 2", "det T_n = (-1)^((n-1)s) det P", over, &rotated),
    ])
}

fn count() -> Result<Row> {
    let (field, diagonals) = (residues()?, (-2..).zip([2, 3, 7, 5, 11].map(Scalar::from)));
    let counts = each([10, 20, 40, 60], |bits| {
        let t = Toeplitz::new(&field, 1 << bits, diagonals.clone());
        let done = counted(|ring| companion_determinant(ring, &t, &mut Trace::off()))?;
        Ok((bits, done.total() as i64))
    })?;
    let line = line_through(&counts);
    let computed =
        format!("{} for k = 4, at n = 2^10, 2^20, 2^40 and 2^60", line.replace('n', " log2(n)"));
    let printed = "O(3/2 k^2 log2(n/k) + s^3) operations";
    Ok(Row::measured("Section 1", printed, computed, !line.starts_with('[')))
}

fn stand_ins() -> Result<Vec<Row>> {
    let lucas = each(orders_and_spacings(8), |(n, k)| {
        let t = parsed(&format!("tridiag(2, -3, 5, n={n}, k={k})"))?;
        Ok(by(Method::CinkirLucas, &t)?.det()? == to_scalar(&t.det()))
    })?;
    let patterns = [[2, 3, 5, -7], [2, 2, 5, -7], [2, 2, 5, 5], [2, 2, 2, 5], [2; 4]];
    let (ring, top) = (Polynomials::new(Scalars::EXACT), Scalar::from(3));
    let closed = each(patterns.iter().flat_map(|z| (1..=8).map(move |n| (z, n))), |(z, n)| {
        let factors = z.map(|z| ring.polynomial(vec![(-z).into(), Scalar::ONE]));
        let diagonals = list(ring.scale(&ring.product(&factors), &top).coefficients());
        let t = parsed(&format!("band({}, n={n})", diagonals.trim_matches(['[', ']'])))?;
        let det =
            determinant_from_roots(ring.base(), &top, &z.map(Scalar::from), n, &mut Trace::off())?;
        Ok(det == to_scalar(&t.det()))
    })?;
    Ok(vec![
        Row::claim("Section 4", "(missing) Lucas sequences", "the standard formula", &lucas),
        Row::claim(
            "Section 5",
            "(missing) closed forms",
            "ours, for all five patterns of roots",
            &closed,
        ),
    ])
}
