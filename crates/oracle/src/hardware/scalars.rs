//! The way from exact matrices and vectors into floats, and from enclosures to rounded values.

use std::ops::Range;

use bandex_core::ball::{Dyadic, Magnitude};
use bandex_core::matrix::structure::{Block, Structure, inverse};
use bandex_core::rounding::{Format, Rounded, Rounding};
use bandex_core::{Context, Result, Scalar, Sparse};
use bandex_kernels::pages;

use super::ROWS_PER_TASK;
use super::band::{FloatBand, Right, Split, exponent_of, zeros};
use super::enclosure::Enclosure;
use crate::arithmetic::tight_ball;
use crate::refine::is_real;

/// Entries in two floats leave too little room for the conditioning past this many bits of target.
const MOST_BITS: u64 = 80;

/// Below 2 to this power, the low part of an inexact number could underflow.
const LEAST_INEXACT: i32 = -900;

/// All blocks are solved as one band, unless that is this many times the work of solving each alone.
/// This tier is about so much faster than the next.
const MOST_WASTE: f64 = 8.0;

/// Splits numbers into floats. It remembers a few, since the entries of a described band repeat.
struct Splitter<'a> {
    recent: Vec<(&'a Scalar, [Split; 2])>,
    is_exact: bool,
}

impl<'a> Splitter<'a> {
    const REMEMBERED: usize = 8;

    fn new() -> Self {
        Self { recent: Vec::new(), is_exact: true }
    }

    /// The real and the imaginary part, unless one is out of range.
    #[inline(always)]
    fn split(&mut self, value: &'a Scalar) -> Option<[Split; 2]> {
        match value.to_f64_exact() {
            Some(float) => Some([[float, 0.0], [0.0; 2]]),
            None => self.split_other(value),
        }
    }

    fn split_other(&mut self, value: &'a Scalar) -> Option<[Split; 2]> {
        if let Some((_, parts)) = self.recent.iter().find(|(known, _)| *known == value) {
            return Some(*parts);
        }
        let (real, imaginary) = value.real_and_imaginary()?;
        let parts = [self.split_real(&real)?, self.split_real(&imaginary)?];
        self.recent.truncate(Self::REMEMBERED - 1);
        self.recent.insert(0, (value, parts));
        Some(parts)
    }

    /// The midpoint is within 2^-112 of the value, and the two floats within 2^-106 of that.
    fn split_real(&mut self, value: &Scalar) -> Option<Split> {
        if let Some(float) = value.to_f64_exact() {
            return Some([float, 0.0]);
        }
        self.is_exact = false;
        let midpoint = tight_ball(value, -112).midpoint().0.clone();
        let high = Format::F64.round(&midpoint);
        (high.is_finite() && exponent_of(high) >= LEAST_INEXACT)
            .then(|| [high, Format::F64.round(&midpoint.plus(Dyadic::from_f64(-high)))])
    }
}

/// A matrix without symbols as a band of floats, in the order that makes it narrow.
pub struct ScalarBand<'a> {
    band: FloatBand,
    structure: Structure,
    /// Where each column went.
    places: Vec<u32>,
    context: &'a Context,
}

impl<'a> ScalarBand<'a> {
    /// `None` if the matrix or the target does not suit this tier. `real_vectors` says that every
    /// right-hand side will be real.
    pub fn new(
        matrix: &Sparse<Scalar>,
        real_vectors: bool,
        rounding: Rounding,
        context: &'a Context,
    ) -> Result<Option<Self>> {
        if rounding.bits() > MOST_BITS {
            return Ok(None);
        }
        let (structure, order) = (Structure::of(matrix), matrix.rows());
        let widths = structure.bandwidths();
        let work = |rows: usize, lower: usize, upper: usize| {
            rows as f64 * (lower + 2) as f64 * (lower + upper + 2) as f64
        };
        let alone = |block: &Block| work(block.rows.len(), block.lower, block.upper);
        let needed: f64 = structure.blocks().iter().map(alone).sum();
        if !structure.has_square_blocks() || work(order, widths.0, widths.1) > MOST_WASTE * needed {
            return Ok(None);
        }
        let (complex, entries) =
            (!real_vectors || !is_real(matrix.values()), matrix.values().len());
        let Some(mut band) = FloatBand::of_zeros(order, widths, complex, entries, &context.limits)
        else {
            return Ok(None);
        };
        let columns: Vec<u32> = (0..order).map(|j| structure.original_column(j) as u32).collect();
        let (places, mut splitter) = (inverse(&columns), Splitter::new());
        let rows_at_once = ROWS_PER_TASK / (widths.0 + widths.1 + 1) + 1;
        for start in (0..order).step_by(rows_at_once) {
            context.checkpoint()?;
            for i in start..order.min(start + rows_at_once) {
                for (j, value) in matrix.row(structure.original_row(i)) {
                    let Some(parts) = splitter.split(value) else { return Ok(None) };
                    band.set(i, places[j] as usize, parts);
                }
            }
        }
        band.is_exact = splitter.is_exact;
        Ok(band.equilibrated().map(|band| Self { band, structure, places, context }))
    }

    /// The components `wanted(index)` of each solution, rounded, or `None` where that was not decided.
    pub fn round(
        &self,
        count: usize,
        right: &dyn Fn(usize) -> Vec<Scalar>,
        wanted: &(dyn Fn(usize) -> Range<usize> + Sync),
        rounding: Rounding,
    ) -> Result<Vec<Option<Vec<Rounded>>>> {
        let (parts, context) = (self.band.parts, self.context);
        // The real unknowns from the first that is wanted to the last.
        let span = |index| {
            let places = self.places[wanted(index)].iter().map(|&place| place as usize * parts);
            places.clone().min().unwrap_or(0)..places.max().map_or(0, |last| last + parts)
        };
        let gather = |index, part: &(dyn Fn(usize) -> Rounded + Sync)| {
            let start = span(index).start;
            pages::map(&self.places[wanted(index)], |&place| match place as usize * parts - start {
                at if parts == 1 => part(at),
                at => Rounded::complex(part(at), part(at + 1)),
            })
        };
        if let Some(format) = rounding.format() {
            let judge = |index, found: &Enclosure| found.nearest(span(index), format, context);
            let found = self.refine(count, right, rounding.bits(), judge)?;
            let rounded = |(index, floats): (usize, Option<Vec<f64>>)| {
                floats.map(|floats| gather(index, &|at| Rounded::from_float(floats[at], rounding)))
            };
            return Ok(found.into_iter().enumerate().map(rounded).collect());
        }
        let judge = |index, found: &Enclosure| {
            let digits = found.digits(span(index), rounding, context)?;
            Ok(digits.map(|digits| gather(index, &|at| digits[at].clone())))
        };
        self.refine(count, right, rounding.bits(), judge)
    }

    /// For each right-hand side, the first verdict that `judge` gives on ever tighter enclosures.
    /// A verdict takes about `bits` correct bits.
    pub fn refine<T: Send, V: AsRef<[Scalar]>>(
        &self,
        count: usize,
        right: impl Fn(usize) -> V,
        bits: u64,
        judge: impl Fn(usize, &Enclosure) -> Result<Option<T>> + Sync,
    ) -> Result<Vec<Option<T>>> {
        if bits > MOST_BITS && !self.band.is_exact {
            return Ok((0..count).map(|_| None).collect());
        }
        self.context.explain(|| format!("structure: {}", self.structure));
        let suits = |right: &Right| bits <= MOST_BITS || right.low.is_empty();
        let right = |index| self.right(right(index).as_ref()).filter(suits);
        self.band.refine(count, right, bits, judge, self.context)
    }

    /// The real unknowns for each given one: 1 or 2.
    pub fn parts(&self) -> usize {
        self.band.parts
    }

    /// Where an enclosure has the real part of a given unknown.
    #[inline]
    pub fn place(&self, index: usize) -> usize {
        self.places[index] as usize * self.band.parts
    }

    /// An estimate of the largest row sum of `|A^-1|`, unless `f64` cannot tell.
    pub fn inverse_norm(&self) -> Result<Option<Magnitude>> {
        self.band.inverse_norm(self.context)
    }

    fn right(&self, values: &[Scalar]) -> Option<Right> {
        let (order, parts, mut splitter) = (self.band.order, self.band.parts, Splitter::new());
        let (mut high, mut low) = (zeros(self.band.length()), Vec::new());
        high.truncate(order);
        for i in 0..values.len() {
            let split = splitter.split(&values[self.structure.original_row(i)])?;
            if !splitter.is_exact && low.is_empty() {
                low = zeros(order);
            }
            for (at, [first, second]) in (i * parts..(i + 1) * parts).zip(split) {
                high[at] = first;
                if second != 0.0 {
                    low[at] = second;
                }
            }
        }
        Some(Right { high, low })
    }
}
