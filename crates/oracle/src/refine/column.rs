//! The refinement of one right-hand side of one block, until every component is decided.

use std::ops::Range;
use std::sync::Arc;

use bandex_core::ball::{Balls, Magnitude};
use bandex_core::{Result, Scalar};
use bandex_kernels::pages;
use bandex_kernels::try_map_if;

use super::block::BandBlock;
use super::guess::{guesses_around, proved, simple_value};
use super::judge::{Judge, Place};
use super::residual::residual;
use crate::arithmetic::Arithmetic;
use crate::certify::{Enclosure, Factors};

/// A thread judges this many components at a time, with a checkpoint after them. A shorter column
/// wakes no thread.
const COMPONENTS_PER_TASK: usize = 2048;

/// A right-hand side b, and a vector c such that the solution is `c + A^-1 (b - A c)`.
pub struct Column {
    pub(super) right: Vec<Scalar>,
    /// c and `b - A c`, unless c is zero.
    pub(super) shift: Option<(Vec<Scalar>, Vec<Scalar>)>,
    /// The components that need a verdict, in the order given.
    pub(super) wanted: Range<usize>,
    /// Which of those need none after all.
    pub(super) ignored: Option<Arc<[bool]>>,
    /// A component that is known to be zero, in the order given.
    pub(super) zero: Option<usize>,
}

impl Column {
    pub fn new(right: Vec<Scalar>) -> Self {
        Self { wanted: 0..right.len(), ignored: None, right, shift: None, zero: None }
    }

    /// With verdicts for these components alone.
    pub fn only(self, wanted: Range<usize>) -> Self {
        Self { wanted, ..self }
    }

    /// Without verdicts for the components that are marked.
    pub fn ignoring(self, marks: Arc<[bool]>) -> Self {
        Self { ignored: Some(marks), ..self }
    }

    fn wants(&self, index: usize) -> bool {
        self.wanted.contains(&index) && self.ignored.as_ref().is_none_or(|ignored| !ignored[index])
    }

    /// With rationals near the solution, and their exact residual.
    pub fn near(self, start: Vec<Scalar>, residual: Vec<Scalar>) -> Self {
        Self { shift: Some((start, residual)), ..self }
    }
}

/// A [`Column`] in the order of a block, and the verdicts so far.
pub struct Trial<'a, J: Judge> {
    band: &'a BandBlock<'a>,
    judge: &'a J,
    number: usize,
    column: Column,
    pub verdicts: Vec<Option<J::Verdict>>,
    /// The components that were wanted and undecided after the last enclosure, if there was one.
    open: Option<Vec<usize>>,
    /// The widest ball around zero among them.
    pub zero_radius: Magnitude,
}

impl<'a, J: Judge> Trial<'a, J> {
    pub fn new(band: &'a BandBlock<'a>, judge: &'a J, number: usize, column: Column) -> Self {
        let verdicts = pages::map(&column.right, |_| None);
        Self { band, judge, number, column, verdicts, open: None, zero_radius: Magnitude::ZERO }
    }

    fn place(&self, index: usize) -> Place {
        Place { column: self.number, index: self.band.original_column(index) }
    }

    pub fn right(&self) -> &[Scalar] {
        &self.column.right
    }

    /// The undecided components, once the matrix is proved regular.
    pub fn open(&self) -> Option<&[usize]> {
        self.open.as_deref()
    }

    pub fn is_done(&self) -> bool {
        self.open().is_some_and(<[usize]>::is_empty)
    }

    fn list_open(&mut self) {
        let is_open =
            |&i: &usize| self.verdicts[i].is_none() && self.column.wants(self.place(i).index);
        self.open = Some((0..self.verdicts.len()).filter(is_open).collect());
    }

    /// Takes the exact values of components, where `value` gives them. The matrix is regular.
    pub fn accept(&mut self, mut value: impl FnMut(usize) -> Result<Option<Scalar>>) -> Result<()> {
        self.list_open();
        for index in self.open.take().unwrap_or_default() {
            self.band.context.checkpoint()?;
            if let Some(value) = value(index)? {
                self.verdicts[index] = Some(self.judge.on_exact(self.place(index), &value)?);
            }
        }
        self.list_open();
        Ok(())
    }

    /// Decides what one precision can, and prepares the next.
    pub fn advance<A: Arithmetic>(&mut self, factors: &Factors<A>) -> Result<()> {
        let right = self.column.shift.as_ref().map_or(self.right(), |(_, residual)| residual);
        let Some(enclosure) = factors.enclose(right)? else { return Ok(()) };
        let mut verdicts = std::mem::take(&mut self.verdicts);
        let decide = |(task, chunk): (usize, &mut [Option<J::Verdict>])| {
            for (index, verdict) in (task * COMPONENTS_PER_TASK..).zip(chunk) {
                if verdict.is_none() && self.column.wants(self.place(index).index) {
                    *verdict = self.verdict(factors.arithmetic, &enclosure, index)?;
                }
            }
            self.band.context.checkpoint()
        };
        let chunks: Vec<_> = verdicts.chunks_mut(COMPONENTS_PER_TASK).enumerate().collect();
        try_map_if(chunks.len() > 1, chunks, decide)?;
        self.verdicts = verdicts;
        self.list_open();
        if self.is_done() { Ok(()) } else { self.guess(factors, &enclosure) }
    }

    fn offset(&self, index: usize) -> &Scalar {
        self.column.shift.as_ref().map_or(const { &Scalar::ZERO }, |(offsets, _)| &offsets[index])
    }

    #[inline]
    fn verdict<A: Arithmetic>(
        &self,
        arithmetic: A,
        enclosure: &Enclosure<A::Element>,
        index: usize,
    ) -> Result<Option<J::Verdict>> {
        let (value, radius) = (&enclosure.values[index], enclosure.radii[index]);
        let offset = self.offset(index);
        if offset.is_zero()
            && let Some(quad) = arithmetic.as_quad(value)
            && let Some(verdict) = self.judge.on_quad(quad, radius)
        {
            return Ok(Some(verdict));
        }
        let (place, rest) = (self.place(index), arithmetic.ball(value, radius));
        Ok(if self.column.zero == Some(place.index) {
            Some(self.judge.on_exact(place, &Scalar::ZERO)?)
        } else if rest.is_zero() {
            Some(self.judge.on_exact(place, offset)?)
        } else if offset.is_zero() {
            self.judge.on_ball(place, &rest)
        } else {
            self.judge.on_sum(place, offset, rest, arithmetic.precision())
        })
    }

    /// Moves c to the simple fractions that the balls hold, around the undecided components.
    ///
    /// That proves most ties and zeros at once. Where a component is only very near a simple
    /// fraction, the next enclosure is of the difference, and gives its sign.
    fn guess<A: Arithmetic>(
        &mut self,
        factors: &Factors<A>,
        enclosure: &Enclosure<A::Element>,
    ) -> Result<()> {
        let (arithmetic, context) = (factors.arithmetic, self.band.context);
        let rest = |i: usize| arithmetic.ball(&enclosure.values[i], enclosure.radii[i]);
        let balls = Balls::new(arithmetic.precision());
        let guess = |index: usize| {
            let (offset, rest) = (self.offset(index), rest(index));
            if rest.may_be_zero() {
                return Some(offset.clone());
            }
            let sum = balls.sum(balls.scalar(offset).ok()?, rest);
            let rounding = sum.abs_up().shifted(arithmetic.unit_exponent());
            simple_value(&sum.widened(rounding, true))
        };
        let open = self.open().unwrap_or_default();
        let guesses = guesses_around(open, (factors.order, factors.width), guess, context)?;
        let zeros = open.iter().filter(|&&i| guesses[i].as_ref().is_some_and(Scalar::is_zero));
        self.zero_radius = zeros.map(|&i| enclosure.radii[i]).fold(Magnitude::ZERO, Magnitude::max);

        let offset =
            |(i, guess): (usize, &Option<Scalar>)| guess.as_ref().unwrap_or(self.offset(i)).clone();
        let offsets: Vec<Scalar> = guesses.iter().enumerate().map(offset).collect();
        let residual = residual(self.band.matrix, self.right(), &offsets, context)?;
        let proved = proved(self.band.matrix, &residual, &guesses);
        self.column.shift = Some((offsets, residual));
        self.accept(|index| Ok(guesses[index].clone().filter(|_| proved[index])))
    }
}
