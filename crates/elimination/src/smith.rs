//! The invariant factors of an integer matrix, by elimination modulo a multiple of them.
//!
//! Unimodular steps modulo m leave a diagonal with the invariant factors gcd(s, m), so no entry
//! grows past m (Domich, Kannan and Trotter, 1987). The steps follow the band.

use std::collections::{BTreeMap, BTreeSet};

use bandex_core::matrix::structure::Structure;
use bandex_core::{Context, Integer, Natural, Result, Ring, Scalar, Scalars, Sparse};
use malachite::base::num::arithmetic::traits::{
    BalancedMod, DivExact, DivisibleBy, ExtendedGcd, Gcd, Lcm,
};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;

use crate::Independent;

// The nodes of the trees of a `Table`. They are about half full, and each line has one at least.
const TREE_BYTES_PER_ENTRY: usize = 120;
const TREE_BYTES_PER_LINE: usize = 136;

/// The diagonal of the Smith form of an integer matrix. `determinant` is 0 unless it is square.
/// `minor` gives the determinant on some rows and columns, and `lines` a largest invertible submatrix.
pub fn diagonal(
    matrix: &Sparse<Scalar>,
    determinant: Scalar,
    minor: impl Fn(&[u32], &[u32]) -> Result<Scalar>,
    lines: impl FnOnce() -> Result<Independent>,
    context: &Context,
) -> Result<Vec<Scalar>> {
    if determinant.is_zero() || matrix.rows() == 0 {
        // The factors that are not zero divide every minor of the size of the rank.
        let Independent { rows, columns } = lines()?;
        let mut factors =
            invariant_factors(matrix, rows.len(), &[minor(&rows, &columns)?], context)?;
        factors.resize(matrix.rows().min(matrix.columns()), Scalar::ZERO);
        return Ok(factors);
    }
    // All but the last divide every cofactor, and a few cofactors mostly have a small gcd.
    let (count, mut multiples) = (matrix.rows() - 1, vec![determinant.clone()]);
    let from = |first: u32| Vec::from_iter(first..first + count as u32);
    for (top, left) in [(0, 0), (0, 1), (1, 0)] {
        multiples.push(minor(&from(top), &from(left))?);
    }
    let mut factors = invariant_factors(matrix, count, &multiples, context)?;
    let last = determinant.divide(&Scalars::EXACT.product(&factors))?;
    factors.push(last.to_integer().expect("a divisor").unsigned_abs_ref().clone().into());
    Ok(factors)
}

/// The first `count` invariant factors of an integer matrix, all of which divide the `multiples`.
/// One of those is not zero.
fn invariant_factors(
    matrix: &Sparse<Scalar>,
    count: usize,
    multiples: &[Scalar],
    context: &Context,
) -> Result<Vec<Scalar>> {
    let multiples = multiples.iter().map(|it| it.to_integer().expect("an integer"));
    let modulus = &multiples.fold(Natural::ZERO, |gcd, next| gcd.gcd(next.unsigned_abs_ref()));
    if *modulus == 1u32 {
        return Ok(vec![Scalar::ONE; count]);
    }
    let bytes = TREE_BYTES_PER_ENTRY * matrix.values().len()
        + TREE_BYTES_PER_LINE * (matrix.rows() + matrix.columns());
    context.limits.check_memory("the elimination", bytes as f64)?;
    let mut table = Table::new(&Structure::of(matrix).arrange(matrix), modulus, context);
    let (progress, mut chain) = (context.stage("eliminating", matrix.columns() as u64), Vec::new());
    for column in 0..matrix.columns() {
        if let Some(divisor) = table.eliminate(column)? {
            insert(&mut chain, divisor);
        }
        progress.advance(1)?;
    }
    let runs = chain.into_iter().map(|(value, length)| std::iter::repeat_n(value.into(), length));
    Ok(runs.flatten().chain(std::iter::repeat(modulus.clone().into())).take(count).collect())
}

/// Adds a diagonal entry to invariant factors, which are held as runs of equal ones.
fn insert(chain: &mut Vec<(Natural, usize)>, mut entry: Natural) {
    let mut merged: Vec<(Natural, usize)> = Vec::new();
    let mut push = |value: Natural, length| match merged.last_mut() {
        Some(last) if last.0 == value => last.1 += length,
        _ if length > 0 => merged.push((value, length)),
        _ => {}
    };
    for (value, length) in chain.drain(..) {
        push((&value).gcd(&entry), 1);
        entry = entry.lcm(&value);
        push(value, length - 1);
    }
    push(entry, 1);
    *chain = merged;
}

/// The rows or the columns, as an index of [`Table::lines`].
type Side = usize;
const ROWS: Side = 0;
const COLUMNS: Side = 1;

/// A sparse matrix of residues, whose rows and columns can both be combined.
struct Table<'a> {
    entries: BTreeMap<[usize; 2], Integer>,
    /// The places of the non-zeros in each row and in each column.
    lines: [Vec<BTreeSet<usize>>; 2],
    modulus: Integer,
    /// Those of all the entries.
    bits: u64,
    context: &'a Context,
}

fn place(side: Side, line: usize, at: usize) -> [usize; 2] {
    if side == ROWS { [line, at] } else { [at, line] }
}

impl<'a> Table<'a> {
    fn new(matrix: &Sparse<Scalar>, modulus: &Natural, context: &'a Context) -> Self {
        let lines = [matrix.rows(), matrix.columns()].map(|count| vec![BTreeSet::new(); count]);
        let mut table =
            Self { entries: BTreeMap::new(), lines, modulus: modulus.into(), bits: 0, context };
        for (i, j, value) in matrix.entries() {
            bandex_kernels::guard::poll();
            table.set([i, j], value.to_integer().expect("an integer entry"));
        }
        table
    }

    fn set(&mut self, [i, j]: [usize; 2], value: Integer) {
        let value = value.balanced_mod(&self.modulus);
        self.bits += value.significant_bits();
        self.bits -= self.get([i, j]).significant_bits();
        if value == 0u32 {
            self.entries.remove(&[i, j]);
            self.lines[ROWS][i].remove(&j);
            self.lines[COLUMNS][j].remove(&i);
        } else {
            self.entries.insert([i, j], value);
            self.lines[ROWS][i].insert(j);
            self.lines[COLUMNS][j].insert(i);
        }
    }

    fn get(&self, place: [usize; 2]) -> &Integer {
        static ZERO: Integer = Integer::ZERO;
        self.entries.get(&place).unwrap_or(&ZERO)
    }

    /// Replaces two lines x and y by a x + b y and c x + d y.
    fn combine(
        &mut self,
        side: Side,
        [x, y]: [usize; 2],
        [a, b, c, d]: [Integer; 4],
    ) -> Result<()> {
        let keeps_x = a == 1u32 && b == 0u32 && d == 1u32;
        let mut places = self.lines[side][x].clone();
        if !keeps_x {
            places.extend(&self.lines[side][y]);
        }
        for at in places {
            let [first, second] = [x, y].map(|line| place(side, line, at));
            let lower = &c * self.get(first) + &d * self.get(second);
            if !keeps_x {
                self.set(first, &a * self.get(first) + &b * self.get(second));
            }
            self.set(second, lower);
        }
        self.context.limits.check_result_bytes("the elimination", self.bits as f64 / 8.0)?;
        self.context.checkpoint()
    }

    /// Makes the entry of line y at `at` zero, and that of line x the gcd of the two.
    fn take_gcd(&mut self, side: Side, [x, y]: [usize; 2], at: usize) -> Result<()> {
        let [a, b] = [x, y].map(|line| self.get(place(side, line, at)));
        let (gcd, s, t) = a.extended_gcd(b);
        let gcd = Integer::from(gcd);
        self.combine(side, [x, y], [s, t, -b.div_exact(&gcd), a.div_exact(&gcd)])
    }

    /// Takes out a column and one row, and gives the gcd of their pivot with the modulus.
    fn eliminate(&mut self, column: usize) -> Result<Option<Natural>> {
        // A short pivot makes the gcd and the products cheap.
        let rows = self.lines[COLUMNS][column].iter().copied();
        let shortest = rows.min_by_key(|&row| self.get([row, column]).significant_bits());
        let Some(row) = shortest else { return Ok(None) };
        // Each gcd that is taken makes the divisor a proper divisor of itself.
        loop {
            let (divisor, inverse, _) = self.get([row, column]).extended_gcd(&self.modulus);
            let divisor = Integer::from(divisor);
            let resists = |side: Side, line: usize| {
                let mut places = self.lines[side][line].iter().copied();
                places.find(|&at| !self.get(place(side, line, at)).divisible_by(&divisor))
            };
            if let Some(other) = resists(COLUMNS, column) {
                self.take_gcd(ROWS, [row, other], column)?;
                continue;
            }
            let resisting_column = resists(ROWS, row);
            for other in self.lines[COLUMNS][column].clone().into_iter().filter(|&it| it != row) {
                let multiple = self.get([other, column]).div_exact(&divisor) * &inverse;
                let step = [Integer::ONE, Integer::ZERO, -multiple, Integer::ONE];
                self.combine(ROWS, [row, other], step)?;
            }
            match resisting_column {
                Some(other) => self.take_gcd(COLUMNS, [column, other], row)?,
                None => {
                    // The pivot divides its row, and clearing that changes no other.
                    let places = self.lines[ROWS][row].clone();
                    places.into_iter().for_each(|at| self.set([row, at], Integer::ZERO));
                    return Ok(Some(divisor.unsigned_abs_ref().clone()));
                }
            }
        }
    }
}
