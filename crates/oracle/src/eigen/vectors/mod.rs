//! Eigenvectors of Hermitian matrices, with each component correctly rounded.
//!
//! This file shares the wanted eigenvalues among the blocks. `block` raises the precision for each
//! vector, `twisted` and `iteration` enclose it, and `components` rounds it, with `algebra` for
//! what is exactly zero, a tie, or repeated. `nodes` is the quick proof of zeros.

mod algebra;
mod balls;
mod block;
mod components;
mod iteration;
mod nodes;
mod twisted;

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::ops::Range;

use bandex_core::ball::{Dyadic, Magnitude};
use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::{Algorithm, Error, Progress, Result, Scalar};
use bandex_kernels::try_map_if;

use super::counts::Counter;
use super::enclose::compare;
use super::form::{self, Form};
use super::round::{self, Eigenvalue};
use super::{Selection, Spectrum, THREADED_ORDER, check_size};
use crate::arithmetic::Quads;
use crate::refine::is_real;
use algebra::Algebra;
use block::{Block, Vector};

/// Eigenvalues of different blocks that round alike are ordered by this many more digits, and if
/// they still agree, as their blocks are.
const ORDERING_DIGITS: u32 = 40;

/// An eigenvalue, with its block and its index there.
struct Member {
    value: Eigenvalue,
    block: usize,
    index: usize,
}

fn by_value(a: &Eigenvalue, b: &Eigenvalue) -> Ordering {
    if a.value == b.value { Ordering::Equal } else { compare(&a.point, &b.point) }
}

impl Spectrum<'_> {
    /// The selected eigenvalues of a Hermitian matrix, rising, and the vector of each.
    pub fn eigenvectors(
        &self,
        selection: &Selection,
        rounding: Rounding,
    ) -> Result<(Vec<Rounded>, Vec<Vec<Rounded>>)> {
        let (order, whole) = (self.matrix.rows(), OnceCell::new());
        let indices = self.select(selection, &whole)?;
        check_size((indices.len() as u64).saturating_mul(order as u64), rounding, self.context)?;
        let blocks = form::blocks(&self.matrix);
        self.explain(blocks.len());
        if blocks.len() == 1 && !indices.is_empty() {
            block::check_room(order, self.context)?;
        }
        let members = self.members(&blocks, &indices, rounding, &whole)?;
        drop(whole);
        self.context.report(match self.form {
            Form::Tridiagonal => Algorithm::TwistedFactorization { bits: Quads::PRECISION },
            _ => Algorithm::InverseIteration { bits: Quads::PRECISION },
        });
        let progress = self.context.stage("eigenvectors", indices.len() as u64);
        let mut places: Vec<_> = (0..members.len()).collect();
        places.sort_by_key(|&place| members[place].block);
        let shares: Vec<_> =
            places.chunk_by(|&a, &b| members[a].block == members[b].block).collect();
        let found = try_map_if(order >= THREADED_ORDER, shares.clone(), |share| {
            let Member { block, index, .. } = members[share[0]];
            self.vectors_of_block(&blocks[block], index..index + share.len(), rounding, &progress)
        })?;
        let (zero, mut vectors) = (rounding.round(&Scalar::ZERO)?, vec![Vec::new(); members.len()]);
        for (share, found) in shares.into_iter().zip(found) {
            for (&place, vector) in share.iter().zip(found) {
                let Member { value, block, .. } = &members[place];
                vectors[place] = match vector {
                    Vector::Repeated(count) => {
                        let index = (indices.start + place) as u64;
                        return Err(Error::repeated_eigenvalue(
                            index,
                            count,
                            value.value.to_string(),
                        ));
                    }
                    Vector::Unique(vector) if vector.len() == order && self.origins.is_none() => {
                        vector
                    }
                    Vector::Unique(part) => {
                        let mut vector = vec![zero.clone(); order];
                        blocks[*block]
                            .clone()
                            .zip(part)
                            .for_each(|(row, x)| vector[self.origin(row)] = x);
                        vector
                    }
                };
            }
        }
        Ok((members.into_iter().map(|member| member.value.value).collect(), vectors))
    }

    fn origin(&self, row: usize) -> usize {
        self.origins.as_ref().map_or(row, |origins| origins[row] as usize)
    }

    fn vectors_of_block(
        &self,
        rows: &Range<usize>,
        indices: Range<usize>,
        rounding: Rounding,
        progress: &Progress,
    ) -> Result<Vec<Vector>> {
        if rows.len() == 1 {
            progress.advance(1)?;
            return Ok(vec![Vector::Unique(vec![rounding.round(&Scalar::ONE)?])]);
        }
        let mut given_order: Vec<_> = (0..rows.len()).collect();
        given_order.sort_unstable_by_key(|i| self.origin(rows.start + i));
        self.with_block(rows, |counter| {
            let algebra = Algebra::new(counter.matrix, self.exact, self.context);
            let is_real = is_real(counter.matrix.values());
            Block { counter, algebra, rounding, given_order, is_real }.vectors(indices, progress)
        })
    }

    /// The eigenvalues with these indices, and where each belongs.
    fn members<'s>(
        &'s self,
        blocks: &[Range<usize>],
        indices: &Range<usize>,
        rounding: Rounding,
        whole: &OnceCell<Counter<'s>>,
    ) -> Result<Vec<Member>> {
        let shares = match blocks.len() {
            _ if indices.is_empty() => return Ok(Vec::new()),
            1 => vec![indices.clone()],
            _ => self.shares(blocks, indices, rounding, whole)?,
        };
        let skipped: usize = shares.iter().map(|share| share.start).sum();
        let progress =
            self.context.stage("eigenvalues", shares.iter().map(|share| share.len() as u64).sum());
        let values = |block: usize, share: Range<usize>, rounding| {
            self.with_block(&blocks[block], |counter| {
                round::eigenvalues(counter, share, rounding, self.exact, &progress)
            })
        };
        let mut members = Vec::new();
        for (block, share) in shares.into_iter().enumerate().filter(|(_, share)| !share.is_empty())
        {
            let found = share.clone().zip(values(block, share, rounding)?);
            members.extend(found.map(|(index, value)| Member { value, block, index }));
        }
        members.sort_by(|a, b| by_value(&a.value, &b.value));
        let finer = Rounding::Digits((rounding.bits() / 3) as u32 + ORDERING_DIGITS);
        for run in members.chunk_by_mut(|a, b| a.value.value == b.value.value) {
            if run[0].block != run[run.len() - 1].block {
                let mut keys = Vec::new();
                for own in run.chunk_by(|a, b| a.block == b.block) {
                    let Member { block, index, .. } = own[0];
                    let found = (index..).zip(values(block, index..index + own.len(), finer)?);
                    keys.extend(found.map(|(index, value)| Member { value, block, index }));
                }
                keys.sort_by(|a, b| by_value(&a.value, &b.value));
                run.iter_mut().zip(keys).for_each(|(member, key)| {
                    (member.block, member.index) = (key.block, key.index)
                });
            }
        }
        Ok(members.drain(indices.start - skipped..indices.end - skipped).collect())
    }

    /// For each block, its eigenvalues in an interval that holds the wanted ones.
    fn shares<'s>(
        &'s self,
        blocks: &[Range<usize>],
        indices: &Range<usize>,
        rounding: Rounding,
        whole: &OnceCell<Counter<'s>>,
    ) -> Result<Vec<Range<usize>>> {
        let all = || blocks.iter().map(|block| 0..block.len()).collect();
        if indices.len() == self.matrix.rows() {
            return Ok(all());
        }
        let (counter, progress) = (self.counter(whole)?, self.context.stage("eigenvalues", 2));
        let end = |index: usize, side: i32| -> Result<Scalar> {
            let found =
                round::eigenvalues(counter, index..index + 1, rounding, self.exact, &progress)?;
            let point = &found[0].point;
            let floor =
                rounding.format().map_or(Magnitude::ZERO, |format| format.largest_that_vanishes());
            let slack = point.abs_up().shifted(-i128::from(rounding.bits())).max(floor);
            let offset = Dyadic::from(slack).times(&Dyadic::new(64 * side, 0));
            Ok(round::rational(&point.clone().plus(offset)).into())
        };
        let (low, high) = (end(indices.start, -1)?, end(indices.end - 1, 1)?);
        let shares =
            try_map_if(self.matrix.rows() >= THREADED_ORDER, blocks.iter().collect(), |rows| {
                self.with_block(rows, |counter| {
                    Ok(counter.indices_at(&low, self.exact)?.start
                        ..counter.indices_at(&high, self.exact)?.end)
                })
            })?;
        let (start, end) =
            shares.iter().fold((0, 0), |sum, share| (sum.0 + share.start, sum.1 + share.end));
        // A value that overflows was hardly located.
        Ok(if start <= indices.start && indices.end <= end { shares } else { all() })
    }
}
