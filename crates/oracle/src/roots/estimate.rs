//! Eigenvalues of a narrow band in `f64`, as the first nodes of the search. No proof rests on them.
//!
//! The eigenvalues of two halves of the band start the iteration for the whole (Bini, Gemignani
//! and Tisseur 2005). Values come from elimination, which loses far fewer bits than Horner's rule.

use std::cmp::Ordering;
use std::ops::Range;

use bandex_core::ball::Balls;
use bandex_core::{Context, Result, Scalar, Sparse};
use bandex_kernels::try_map_if;

use super::aberth::{PLAIN_EXPONENT, Secular};
use super::approximate::{Approximate, Wide};
use crate::eigen::arranged;
use crate::refine::is_real;

/// Below this order, the search from circles takes only a few rounds. From it on, a part of the
/// band most of whose points find no rest ends the attempt: `f64` cannot tell its eigenvalues apart.
pub const LEAST_ORDER: usize = 24;

/// With more products to a row, an elimination costs about as much as a value in long floats.
const MOST_PRODUCTS: usize = 512;

/// A point that is still moving after this many rounds is most likely in the noise.
const MOST_ROUNDS: usize = 6;

/// A point comes to rest with a step of 2 to this power, in units of its gap.
const AT_REST_EXPONENT: i64 = -12;

/// From this many entries in all, a round of eliminations takes longer than waking the threads.
const THREADED_ENTRIES: usize = 1 << 15;

/// A point near each eigenvalue, the smallest first, unless the matrix does not suit the method.
pub fn estimates(matrix: &Sparse<Scalar>, context: &Context) -> Result<Option<Vec<Wide>>> {
    let (matrix, _) = arranged(matrix);
    let (lower, upper) = matrix.bandwidths();
    if lower * (lower + upper) > MOST_PRODUCTS {
        return Ok(None);
    }
    let width = lower + upper + 1;
    let mut entries = vec![Wide::from_f64(0.0); matrix.rows() * width];
    let mut is_plain = true;
    for (i, j, value) in matrix.entries() {
        let entry = Wide::of(&Balls::new(64).scalar(value)?.negated());
        is_plain &= entry.exponent().abs() <= PLAIN_EXPONENT;
        entries[i * width + lower + j - i] = entry;
    }
    let band = Band { lower, width, entries, is_plain, context };
    Ok(band.eigenvalues(0..matrix.rows())?.map(|points| {
        let is_real = is_real(matrix.values());
        // The conjugate of a root so near the axis would be a nearer neighbour.
        let value = |&Point { value, gap_exponent }: &Point| {
            let height = (value - value.real_part()).exponent();
            if is_real && height < gap_exponent + AT_REST_EXPONENT {
                value.real_part()
            } else {
                value
            }
        };
        let mut values: Vec<_> = points.iter().map(value).collect();
        values.sort_by_key(|value| value.exponent());
        values
    }))
}

#[derive(Clone, Copy)]
struct Point {
    value: Wide,
    /// The distance to the nearest other point is about 2 to this power.
    gap_exponent: i64,
}

/// The negative of the matrix.
struct Band<'a> {
    lower: usize,
    width: usize,
    /// Each row, from `lower` places left of the diagonal.
    entries: Vec<Wide>,
    /// Whether the entries are well within the range of `f64`.
    is_plain: bool,
    context: &'a Context,
}

impl Band<'_> {
    fn row(&self, i: usize) -> &[Wide] {
        &self.entries[i * self.width..][..self.width]
    }

    /// The eigenvalues of the principal submatrix on these rows.
    fn eigenvalues(&self, rows: Range<usize>) -> Result<Option<Vec<Point>>> {
        if rows.len() == 1 {
            let row = self.row(rows.start);
            let gap_exponent = row.iter().map(|entry| entry.exponent()).max().unwrap_or(0);
            return Ok(Some(vec![Point { value: -row[self.lower], gap_exponent }]));
        }
        let (middle, mut points) = (rows.start.midpoint(rows.end), Vec::new());
        for half in [rows.start..middle, middle..rows.end] {
            let Some(found) = self.eigenvalues(half)? else { return Ok(None) };
            points.extend(found);
        }
        // The halves may have the same eigenvalues, and real points would stay real.
        for (index, Point { value, gap_exponent }) in points.iter_mut().enumerate() {
            let exponent = (*gap_exponent - 4).max(value.exponent() - 44);
            *value = *value + Wide::at_angle(index as f64 + 1.0, exponent);
        }
        let mut moving: Vec<_> = (0..rows.len()).collect();
        for _ in 0..MOST_ROUNDS {
            if !moving.is_empty() {
                moving = self.round(&rows, &mut points, moving)?;
            }
        }
        let is_lost = rows.len() >= LEAST_ORDER && 4 * moving.len() > 3 * rows.len();
        Ok((!is_lost && points.iter().all(|point| point.value.is_finite())).then_some(points))
    }

    /// Moves some points to the roots of the secular form, in which the others count as roots.
    /// Returns those that are not yet at rest.
    fn round(
        &self,
        rows: &Range<usize>,
        points: &mut [Point],
        mut moving: Vec<usize>,
    ) -> Result<Vec<usize>> {
        let threaded = moving.len() * rows.len() * self.width >= THREADED_ENTRIES;
        let found = try_map_if(threaded, moving.clone(), |i| -> Result<_> {
            self.context.checkpoint()?;
            let point = points[i].value;
            let differences: Vec<_> = points.iter().map(|other| point - other.value).collect();
            let others = || differences[..i].iter().chain(&differences[i + 1..]);
            let product = others().fold(Wide::from_f64(1.0), |product, &next| product * next);
            let gap_exponent = others().map(|other| other.exponent()).min().unwrap_or(0);
            let value = match self.is_plain {
                true => self.determinant::<false>(rows, point.convert()),
                false => self.determinant::<true>(rows, point),
            };
            let correction = Some(value * product.reciprocal()).filter(|w| w.is_finite());
            Ok(correction.map(|correction| (differences, correction, gap_exponent)))
        })?;
        let mut secular = Secular {
            differences: vec![&[]; points.len()],
            corrections: vec![Wide::from_f64(0.0); points.len()],
        };
        for (&i, found) in moving.iter().zip(&found) {
            if let Some((differences, correction, gap_exponent)) = found {
                (secular.differences[i], secular.corrections[i]) = (differences, *correction);
                points[i].gap_exponent = *gap_exponent;
            }
        }
        moving.retain(|&i| !secular.differences[i].is_empty());
        let offsets = secular.offsets(moving.clone(), self.context)?;
        moving.retain(|&i| {
            points[i].value = points[i].value + offsets[i];
            let step_exponent = offsets[i].exponent().max(secular.corrections[i].exponent());
            step_exponent > points[i].gap_exponent + AT_REST_EXPONENT
        });
        Ok(moving)
    }

    /// `det(z I - A)` on these rows, by elimination with partial pivoting.
    fn determinant<const WIDE: bool>(&self, rows: &Range<usize>, z: Approximate<WIDE>) -> Wide {
        let (zero, width) = (Approximate::<WIDE>::from_f64(0.0), self.width);
        // The rows that reach the current column and gave no pivot yet, from that column on.
        let mut active = Vec::with_capacity((self.lower + 1) * width);
        let (mut determinant, mut next) = (Wide::from_f64(1.0), rows.start);
        for column in rows.clone() {
            while next < rows.end.min(column + self.lower + 1) {
                let (start, row) = (active.len(), &self.row(next)[column + self.lower - next..]);
                active.extend(row.iter().map(|entry| entry.convert::<WIDE>()));
                active.resize(start + width, zero);
                active[start + next - column] = active[start + next - column] + z;
                next += 1;
            }
            let last = next - column - 1;
            let by_size =
                |&a: &usize, &b: &usize| match active[a * width].is_below(active[b * width], 0) {
                    true => Ordering::Less,
                    false => Ordering::Greater,
                };
            let largest = (0..=last).max_by(by_size).unwrap_or(last);
            let (others, pivots) = active.split_at_mut(last * width);
            if largest != last {
                others[largest * width..][..width].swap_with_slice(pivots);
            }
            let is_odd = (last % 2 == 1) != (largest != last);
            determinant = determinant * (if is_odd { -pivots[0] } else { pivots[0] }).convert();
            let inverse = pivots[0].reciprocal();
            for row in others.chunks_exact_mut(width) {
                let multiplier = row[0] * inverse;
                for j in 1..width {
                    row[j - 1] = row[j] - multiplier * pivots[j];
                }
                row[width - 1] = zero;
            }
            active.truncate(last * width);
        }
        determinant
    }
}
