//! A matrix with a few full lines is solved as its plain band, whose new unknowns are not judged.

use std::sync::Arc;

use bandex_core::ball::Magnitude;
use bandex_core::matrix::structure::Border;
use bandex_core::rounding::Format;
use bandex_core::{Algorithm, Context, Quantity, Result, Scalar, Sparse};

use super::ulps::{Measure, Ruler};
use crate::refine::{Column, Oracle, System, residual};

/// The border of a matrix and its plain band, if it has full lines.
pub fn rewritten(oracle: &Oracle) -> Result<Option<(Border, Sparse<Scalar>)>> {
    let Some(border) = Border::of(oracle.matrix) else { return Ok(None) };
    oracle.context.report(Algorithm::PartialSums { lines: border.lines() });
    let band = border.band(oracle.matrix, Quantity::Determinant, oracle.context)?;
    Ok(Some((border, band)))
}

/// The real form of a plain band, and the places in it of the given rows and unknowns.
pub struct PlainBand<'a> {
    pub band: &'a Sparse<Scalar>,
    pub border: &'a Border,
    system: System<'a>,
    rows: Vec<usize>,
    columns: Vec<usize>,
    context: &'a Context,
}

impl<'a> PlainBand<'a> {
    /// The matrix of `band` is the one that `border` made.
    pub fn new(band: Oracle<'a>, border: &'a Border, real_vectors: bool) -> Self {
        let system = System::new(band, real_vectors);
        let (order, parts) = (band.matrix.rows() - border.added(), system.parts());
        let places = |place: fn(&Border, usize) -> usize| {
            (0..order * parts).map(|i| place(border, i / parts) * parts + i % parts).collect()
        };
        let (rows, columns) = (places(Border::row), places(Border::column));
        Self { band: band.matrix, border, system, rows, columns, context: band.context }
    }

    /// A vector of the band that has `values` at `places`, and zeros elsewhere.
    fn scattered<T: Clone + Default>(&self, places: &[usize], values: &[T]) -> Vec<T> {
        let mut vector = vec![T::default(); self.system.matrix.rows()];
        places.iter().zip(values).for_each(|(&place, value)| vector[place] = value.clone());
        vector
    }

    /// A right-hand side of the band, from one of the given matrix.
    pub fn right(&self, given: &[Scalar]) -> Vec<Scalar> {
        let mut right = vec![Scalar::ZERO; self.band.rows()];
        given.iter().enumerate().for_each(|(i, b)| right[self.border.row(i)] = b.clone());
        right
    }

    fn marked(&self, places: &[usize]) -> Vec<bool> {
        self.scattered(places, &vec![true; places.len()])
    }

    /// The errors of each computed column, or `None` if the matrix seems singular. `columns` has
    /// its right-hand side, its own values and its residual, in the real form.
    pub fn measure(
        &self,
        columns: &[[Vec<Scalar>; 3]],
        computed: &[Vec<f64>],
        format: Format,
    ) -> Result<Option<Vec<Vec<Measure>>>> {
        let ignored: Arc<[bool]> = self.marked(&self.columns).iter().map(|own| !own).collect();
        let column = |[_, x, rest]: &[Vec<Scalar>; 3]| {
            let (x, rest) = (self.scattered(&self.columns, x), self.scattered(&self.rows, rest));
            // The side for which the band has the same residual gives the same own unknowns.
            let negated: Vec<Scalar> = x.iter().map(|value| -value).collect();
            let b = residual(&self.system.matrix, &rest, &negated, self.context)?;
            Ok(Column::new(b).near(x, rest).ignoring(ignored.clone()))
        };
        let floats: Vec<_> = computed.iter().map(|x| self.scattered(&self.columns, x)).collect();
        let columns = columns.iter().map(column).collect::<Result<_>>()?;
        let found = self.system.refine(columns, &Ruler { format, columns: &floats })?;

        let mut ascending = self.columns.clone();
        ascending.sort_unstable();
        let in_given_order = |measures: Vec<Measure>| {
            let measure = |&place| measures[ascending.partition_point(|&other| other < place)];
            self.columns.iter().map(measure).collect()
        };
        Ok(found.map(|columns| columns.into_iter().map(in_given_order).collect()))
    }

    /// As [`System::inverse_norm`], for the given matrix, whose inverse lies within the band's.
    pub fn inverse_norm(&self) -> Result<Option<Magnitude>> {
        let (rows, columns) = (self.marked(&self.rows), self.marked(&self.columns));
        self.system.inverse_norm_within(&|i| rows[i], &|j| columns[j])
    }
}
