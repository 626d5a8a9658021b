//! Small dense matrices, as lists of rows of one length.

use bandex_core::{Budget, Context, Field, Result, Ring, Sparse};
use bandex_kernels::guard;

use crate::Lu;
use crate::lu::not_a_unit;

/// The rows of a matrix over the ring `R`.
pub type Rows<R> = Vec<Vec<<R as Ring>::Element>>;

/// The identity matrix.
pub fn identity<R: Ring>(ring: &R, order: usize) -> Rows<R> {
    (0..order).map(|i| (0..order).map(|j| ring.integer((i == j).into())).collect()).collect()
}

/// `a b`.
pub fn product<R: Ring>(ring: &R, a: &[Vec<R::Element>], b: &[Vec<R::Element>]) -> Rows<R> {
    let row_times_b = |row: &Vec<R::Element>| {
        let mut sums = vec![ring.zero(); b.first().map_or(0, Vec::len)];
        for (factor, other) in row.iter().zip(b).filter(|(factor, _)| !ring.is_zero(factor)) {
            sums.iter_mut()
                .zip(other)
                .for_each(|(sum, entry)| ring.add_product(sum, factor, entry));
        }
        sums
    };
    a.iter().map(row_times_b).collect()
}

/// The `count` columns of `rows`.
pub fn transpose<T>(rows: Vec<Vec<T>>, count: usize) -> Vec<Vec<T>> {
    // An allocation has a header of two words.
    guard::reserve::<u8>(count * (size_of::<Vec<T>>() + 16 + rows.len() * size_of::<T>()));
    let mut columns: Vec<Vec<T>> = (0..count).map(|_| Vec::with_capacity(rows.len())).collect();
    for row in rows {
        columns.iter_mut().zip(row).for_each(|(column, entry)| column.push(entry));
    }
    columns
}

/// The factors of a matrix of any shape.
pub fn factor<F: Field>(
    field: &F,
    rows: &[Vec<F::Element>],
    context: &Context,
) -> Result<Lu<F::Element>> {
    Lu::new(field, &Sparse::from_rows(field, rows.to_vec())?, context)
}

/// The determinant of a square matrix.
pub fn determinant<F: Field>(
    field: &F,
    rows: &[Vec<F::Element>],
    context: &Context,
) -> Result<F::Element> {
    Ok(factor(field, rows, context)?.determinant(field))
}

/// The inverse, if there is one.
pub fn inverse<F: Field>(
    field: &F,
    rows: &[Vec<F::Element>],
    context: &Context,
) -> Result<Option<Rows<F>>> {
    let (lu, budget) = (factor(field, rows, context)?, Budget::new("the inverse", context));
    if !lu.is_invertible() {
        return Ok(None);
    }
    let units = identity(field, rows.len());
    let columns: Result<Option<Rows<F>>> =
        units.iter().map(|unit| lu.solve(field, unit, &budget)).collect();
    Ok(columns?.map(|columns| transpose(columns, rows.len())))
}

/// The one basis of the span of independent `vectors` in which each ends with a 1, in a place
/// where the others are 0. It is sorted by those places.
pub fn standard_basis<F: Field>(field: &F, vectors: Rows<F>, context: &Context) -> Result<Rows<F>> {
    let clear = |target: &mut [F::Element], source: &[F::Element], place: usize| {
        if field.is_zero(&target[place]) {
            return Ok(());
        }
        let factor = target[place].clone();
        let mut terms = target.iter_mut().zip(source).filter(|(_, entry)| !field.is_zero(entry));
        terms.try_for_each(|(sum, entry)| {
            field.sub_product(sum, &factor, entry);
            context.checkpoint()
        })
    };
    let mut basis: Vec<(usize, Vec<F::Element>)> = Vec::new();
    for mut vector in vectors {
        basis.iter().try_for_each(|(place, other)| clear(&mut vector, other, *place))?;
        let place = vector.iter().rposition(|entry| !field.is_zero(entry)).expect("independence");
        if !field.equal(&vector[place], &field.one()) {
            let inverse = field.inverse(&vector[place]).ok_or_else(not_a_unit)?;
            for entry in vector.iter_mut().filter(|entry| !field.is_zero(entry)) {
                *entry = field.mul(entry, &inverse);
                context.checkpoint()?;
            }
        }
        basis.iter_mut().try_for_each(|(_, other)| clear(other, &vector, place))?;
        basis.push((place, vector));
    }
    basis.sort_by_key(|(place, _)| *place);
    Ok(basis.into_iter().map(|(_, vector)| vector).collect())
}
