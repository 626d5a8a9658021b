//! What no precision decides: a repeated eigenvalue, and a component that is zero or a tie.
//!
//! With p the characteristic polynomial and v the unit vector of a simple eigenvalue x, entry
//! (i, j) of the adjugate of `x I - A` is `p'(x) v_i conj(v_j)`. So each question is whether some
//! polynomial vanishes at x, which a gcd with p tells.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock};

use bandex_core::ball::{Ball, Balls, Dyadic, Magnitude};
use bandex_core::polynomial::Polynomials;
use bandex_core::polynomial::square_free::{cofactor, derivative, square_free_parts};
use bandex_core::{Context, Result, Ring, Scalar, Scalars, Sparse};

use crate::eigen::{Exact, form};

/// That the real or the imaginary part of a component has this absolute value, in the unit vector
/// whose `leading` component is positive. If the two are the same and the value is 0, it says that
/// the component is 0.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Claim {
    pub component: usize,
    pub leading: usize,
    pub imaginary: bool,
    pub value: Scalar,
}

/// The polynomials of one block, each computed when it is first needed.
///
/// No lock is held meanwhile, since that work shares the threads. Two may do it twice.
pub struct Algebra<'a> {
    matrix: &'a Sparse<Scalar>,
    exact: &'a dyn Exact,
    context: &'a Context,
    charpoly: OnceLock<Vec<Scalar>>,
    square_free_parts: OnceLock<Vec<(Vec<Scalar>, usize)>>,
    /// The factor of p whose simple roots are those at which a claim is false.
    refuting: Table<Claim>,
    /// The gcd of the characteristic polynomials of some runs of rows.
    common: Table<Vec<Range<usize>>>,
}

type Table<K> = Mutex<HashMap<K, Arc<Vec<Scalar>>>>;

fn looked_up<K: Clone + Eq + Hash>(
    table: &Table<K>,
    key: &K,
    make: impl FnOnce() -> Result<Vec<Scalar>>,
) -> Result<Arc<Vec<Scalar>>> {
    let known = || table.lock().expect("nothing panics under the lock");
    let found = known().get(key).cloned();
    let polynomial = found.map_or_else(|| make().map(Arc::new), Ok)?;
    known().insert(key.clone(), polynomial.clone());
    Ok(polynomial)
}

fn cached<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(known) => Ok(known),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

impl<'a> Algebra<'a> {
    pub fn new(matrix: &'a Sparse<Scalar>, exact: &'a dyn Exact, context: &'a Context) -> Self {
        let (charpoly, square_free_parts, refuting, common) = Default::default();
        Self { matrix, exact, context, charpoly, square_free_parts, refuting, common }
    }

    fn charpoly(&self) -> Result<&Vec<Scalar>> {
        cached(&self.charpoly, || self.exact.charpoly(self.matrix))
    }

    /// Whether an eigenvalue of this multiplicity is proved to lie between the ends.
    pub fn has_multiple_root(
        &self,
        multiplicity: usize,
        ends: &[Dyadic; 2],
        precision: u64,
    ) -> Result<bool> {
        let parts =
            cached(&self.square_free_parts, || square_free_parts(self.charpoly()?, self.context))?;
        // A power of x is a part of its own, so two parts may have this multiplicity.
        for (part, _) in parts.iter().filter(|part| part.1 == multiplicity) {
            if self.changes_sign(part, ends, precision)? == Some(true) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the principal submatrices on these runs of rows are proved to have a common
    /// eigenvalue between the ends.
    pub fn has_common_root(
        &self,
        runs: &[Range<usize>],
        ends: &[Dyadic; 2],
        precision: u64,
    ) -> Result<bool> {
        let charpoly = |rows| self.exact.charpoly(&form::block(self.matrix, rows));
        let common = looked_up(&self.common, &runs.to_vec(), || {
            let mut common = charpoly(&runs[0])?;
            for rows in &runs[1..] {
                if common.len() > 1 {
                    common = cofactor(&common, &cofactor(&common, &charpoly(rows)?)?)?;
                }
            }
            Ok(common)
        })?;
        Ok(self.changes_sign(&common, ends, precision)? == Some(true))
    }

    /// Whether the claim is proved for the only eigenvalue between the ends, which is simple.
    pub fn proves(&self, claim: Claim, ends: &[Dyadic; 2], precision: u64) -> Result<bool> {
        let factor = looked_up(&self.refuting, &claim, || self.refuting_factor(&claim))?;
        Ok(self.changes_sign(&factor, ends, precision)? == Some(false))
    }

    fn refuting_factor(&self, claim: &Claim) -> Result<Vec<Scalar>> {
        let (ring, p) = (Polynomials::new(Scalars::EXACT), self.charpoly()?);
        // Adding 1 to the entry (j, i) of A takes entry (i, j) of the adjugate from p.
        let adjugate = |i: usize, imaginary: bool| -> Result<_> {
            let changed =
                form::plus(self.matrix, |row| (row == claim.leading).then_some((i, Scalar::ONE)));
            let part = |(before, after): (&Scalar, Scalar)| {
                let parts =
                    (before - &after).real_and_imaginary().expect("symbols were refused before");
                if imaginary { parts.1 } else { parts.0 }
            };
            Ok(ring.polynomial(p.iter().zip(self.exact.charpoly(&changed)?).map(part).collect()))
        };
        let mut vanishing = adjugate(claim.component, claim.imaginary)?;
        if !claim.value.is_zero() {
            let factor =
                ring.scale(&ring.polynomial(derivative(p)), &(&claim.value * &claim.value));
            let square = ring.mul(&factor, &adjugate(claim.leading, false)?);
            vanishing = ring.sub(&ring.mul(&vanishing, &vanishing), &square);
        }
        match vanishing.degree() {
            None => Ok(vec![Scalar::ONE]),
            Some(_) => cofactor(p, vanishing.coefficients()),
        }
    }

    /// Whether a real polynomial has opposite signs at the ends, or `None` if that takes more bits
    /// than its degree times `precision`. An end could be a root.
    fn changes_sign(
        &self,
        polynomial: &[Scalar],
        ends: &[Dyadic; 2],
        precision: u64,
    ) -> Result<Option<bool>> {
        let mut bits = precision;
        while bits <= polynomial.len() as u64 * precision {
            let (balls, mut values) = (Balls::new(bits), [Ball::ZERO; 2]);
            let points = ends.clone().map(|end| Ball::real(end, Magnitude::ZERO));
            for coefficient in polynomial.iter().rev() {
                self.context.checkpoint()?;
                let coefficient = balls.scalar(coefficient)?;
                values =
                    [0, 1].map(|k| balls.add(&balls.mul(&values[k], &points[k]), &coefficient));
            }
            if !values.iter().any(Ball::may_be_zero) {
                let [low, high] = values.map(|value| value.midpoint().0.mantissa < 0u32);
                return Ok(Some(low != high));
            }
            bits *= 2;
        }
        Ok(None)
    }
}
