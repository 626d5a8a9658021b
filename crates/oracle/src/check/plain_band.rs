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
    system: System<'a>,
    rows: Vec<usize>,
    columns: Vec<usize>,
    context: &'a Context,
}

impl<'a> PlainBand<'a> {
    /// The matrix of `band` is the one that `border` made.
    pub fn new(band: Oracle<'a>, border: &Border, real_vectors: bool) -> Self {
        let system = System::new(band, real_vectors);
        let (order, parts) = (band.matrix.rows() - border.added(), system.parts());
        let places = |place: fn(&Border, usize) -> usize| {
            (0..order * parts).map(|i| place(border, i / parts) * parts + i % parts).collect()
        };
        let (rows, columns) = (places(Border::row), places(Border::column));
        Self { system, rows, columns, context: band.context }
    }

    /// A vector of the band that has `values` at `places`, and zeros elsewhere.
    fn scattered<T: Clone + Default>(&self, places: &[usize], values: &[T]) -> Vec<T> {
        let mut vector = vec![T::default(); self.system.matrix.rows()];
        places.iter().zip(values).for_each(|(&place, value)| vector[place] = value.clone());
        vector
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
        let column = |[b, x, _]: &[Vec<Scalar>; 3]| {
            let (b, x) = (self.scattered(&self.rows, b), self.scattered(&self.columns, x));
            let rest = residual(&self.system.matrix, &b, &x, self.context)?;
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
