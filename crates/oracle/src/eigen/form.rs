//! Recognises a real spectrum, and orders rows and columns alike for narrow blocks.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

use bandex_core::matrix::structure::{inverse, permuted, select};
use bandex_core::{Scalar, Scalars, Sparse, SparseBuilder};

use super::counts::dyadic;
use super::ordering;
use crate::refine::is_real;

/// Why the eigenvalues are real.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The diagonal is real, and the products of opposite entries are real and not negative.
    Tridiagonal,
    Symmetric,
    /// Some entry is not real.
    Hermitian,
}

impl Form {
    /// The form of an arranged matrix.
    pub fn of(matrix: &Sparse<Scalar>) -> Option<Self> {
        if is_tridiagonal(matrix) {
            let fits = |[below, diagonal, above]: [&Scalar; 3]| {
                is_real(std::slice::from_ref(diagonal))
                    && product_sign(below, above).is_some_and(Ordering::is_ge)
            };
            return neighbours(matrix).all(fits).then_some(Self::Tridiagonal);
        }
        let form = if is_real(matrix.values()) { Self::Symmetric } else { Self::Hermitian };
        unlike_its_mirror(matrix).is_none().then_some(form)
    }

    /// How often each eigenvalue occurs in the real matrix that is counted on.
    pub fn copies(self) -> usize {
        if self == Self::Hermitian { 2 } else { 1 }
    }
}

fn is_tridiagonal<T>(matrix: &Sparse<T>) -> bool {
    let (lower, upper) = matrix.bandwidths();
    lower.max(upper) <= 1
}

/// A place whose entry is not the conjugate of the opposite one.
fn unlike_its_mirror(matrix: &Sparse<Scalar>) -> Option<(usize, usize)> {
    // A pair is compared at its upper entry, which comes first.
    let differs = |&(i, j, value): &(usize, usize, &Scalar)| {
        matrix.get(j, i).is_none_or(|mirror| i <= j && *mirror != value.conjugate())
    };
    matrix.entries().find(differs).map(|(i, j, _)| (i, j))
}

/// The entries that keep a square matrix from being Hermitian, in words. Symbols count as real.
pub fn why_not_hermitian(matrix: &Sparse<Scalar>) -> Option<String> {
    let (i, j) = unlike_its_mirror(matrix)?;
    let entry = |i, j| matrix.get(i, j).unwrap_or(&Scalar::ZERO).abridged();
    let (value, mirror, i, j) = (entry(i, j), entry(j, i), i + 1, j + 1);
    Some(match i == j {
        true => format!("entry ({i}, {i}) is {value}, which is not real"),
        false => format!("entry ({i}, {j}) is {value} and entry ({j}, {i}) is {mirror}"),
    })
}

/// The sign of a real value.
pub fn sign(value: &Scalar) -> Ordering {
    match value.to_f64_exact() {
        Some(float) => float.total_cmp(&0.0),
        None => dyadic(value, 1).mantissa.cmp(&0.into()),
    }
}

/// The sign of a product, if it is real.
fn product_sign(a: &Scalar, b: &Scalar) -> Option<Ordering> {
    if a.is_rational() && b.is_rational() {
        return Some((sign(a) as i8 * sign(b) as i8).cmp(&0));
    }
    let product = [a * b];
    is_real(&product).then(|| sign(&product[0]))
}

/// For each row i of a tridiagonal matrix, the entries (i, i - 1), (i, i) and (i - 1, i).
pub fn neighbours(matrix: &Sparse<Scalar>) -> impl Iterator<Item = [&Scalar; 3]> {
    static ZERO: Scalar = Scalar::ZERO;
    let mut above = &ZERO;
    (0..matrix.rows()).map(move |i| {
        let mut row = [&ZERO; 3];
        matrix.row(i).for_each(|(j, value)| row[j + 1 - i] = value);
        [row[0], row[1], std::mem::replace(&mut above, row[2])]
    })
}

/// The tridiagonal matrix with these [`neighbours`].
pub fn tridiagonal(rows: &[[Scalar; 3]]) -> Sparse<Scalar> {
    let mut builder = SparseBuilder::new(rows.len(), 3 * rows.len());
    for (i, [below, diagonal, _]) in rows.iter().enumerate() {
        if i > 0 {
            builder.push_unless_zero(&Scalars::EXACT, i - 1, below.clone());
        }
        builder.push_unless_zero(&Scalars::EXACT, i, diagonal.clone());
        if let Some([.., above]) = rows.get(i + 1) {
            builder.push_unless_zero(&Scalars::EXACT, i + 1, above.clone());
        }
        builder.end_row();
    }
    builder.finish()
}

/// The [`neighbours`] of a row, with 1 and their product for opposite entries that are not rational.
/// The spectrum stays, and the product is real and often rational.
pub fn with_product([below, diagonal, above]: [&Scalar; 3]) -> [Scalar; 3] {
    match below.is_rational() {
        true => [below.clone(), diagonal.clone(), above.clone()],
        false => [Scalar::ONE, diagonal.clone(), below * above],
    }
}

/// For a tridiagonal matrix with one real value on the diagonal and no positive product: that
/// value, and a matrix whose eigenvalues are the imaginary parts.
pub fn on_vertical_line(matrix: &Sparse<Scalar>) -> Option<(Scalar, Sparse<Scalar>)> {
    if !is_tridiagonal(matrix) {
        return None;
    }
    let real_part = [neighbours(matrix).next()?[1].clone()];
    let turned = |[below, diagonal, above]: [&Scalar; 3]| {
        (*diagonal == real_part[0] && product_sign(below, above)?.is_le())
            .then(|| [-below, Scalar::ZERO, above.clone()])
    };
    let rows = neighbours(matrix).map(turned).collect::<Option<Vec<_>>>()?;
    is_real(&real_part).then(|| (real_part[0].clone(), tridiagonal(&rows)))
}

/// `[0 A; Aᴴ 0]`, with row i of A beside its column i. Its largest eigenvalues are the singular
/// values of A.
pub fn augmented(matrix: &Sparse<Scalar>) -> Sparse<Scalar> {
    let (rows, columns, transpose) = (matrix.rows(), matrix.columns(), matrix.transpose());
    let mut builder = SparseBuilder::new(rows + columns, 2 * matrix.values().len());
    for k in 0..rows.max(columns) {
        if k < columns {
            let place = |i: usize| i + (i + 1).min(columns);
            transpose.row(k).for_each(|(i, value)| builder.push(place(i), value.conjugate()));
            builder.end_row();
        }
        if k < rows {
            matrix.row(k).for_each(|(j, value)| builder.push(j + j.min(rows), value.clone()));
            builder.end_row();
        }
    }
    builder.finish()
}

/// A similar matrix with a narrow band, and the original index of each of its rows if any moved.
pub fn arranged(matrix: &Sparse<Scalar>) -> (Cow<'_, Sparse<Scalar>>, Option<Vec<u32>>) {
    if is_tridiagonal(matrix) {
        return (Cow::Borrowed(matrix), None);
    }
    // With a symmetric pattern and a full diagonal, each block has the same rows as columns.
    let (order, transpose) = (matrix.rows(), matrix.map(|_| ()).transpose());
    let (mut pattern, mut row) = (SparseBuilder::new(order, matrix.values().len() + order), vec![]);
    for i in 0..order {
        row.extend(matrix.row_slices(i).0.iter().chain(transpose.row_slices(i).0).copied());
        row.push(i as u32);
        row.sort_unstable();
        row.dedup();
        row.drain(..).for_each(|j| pattern.push(j as usize, ()));
        pattern.end_row();
    }
    let rows = ordering::narrowest(&pattern.finish());
    if rows.is_sorted() {
        return (Cow::Borrowed(matrix), None);
    }
    (Cow::Owned(permuted(matrix, &rows, &inverse(&rows))), Some(rows))
}

/// The runs of rows whose eigenvalues together are those of the matrix.
pub fn blocks(matrix: &Sparse<Scalar>) -> Vec<Range<usize>> {
    let (mut blocks, mut start, mut reach) = (Vec::new(), 0, 0);
    for i in 0..matrix.rows() {
        let mut joined =
            matrix.row(i).rev().map(|(j, _)| j).filter(|&j| matrix.get(j, i).is_some());
        reach = reach.max(joined.next().unwrap_or(0));
        if reach <= i {
            blocks.push(start..i + 1);
            start = i + 1;
        }
    }
    blocks
}

/// The principal submatrix on some rows.
pub fn block<'a>(matrix: &'a Sparse<Scalar>, rows: &Range<usize>) -> Cow<'a, Sparse<Scalar>> {
    if rows.len() == matrix.rows() {
        return Cow::Borrowed(matrix);
    }
    let indices: Vec<u32> = rows.clone().map(|i| i as u32).collect();
    Cow::Owned(select(matrix, &indices, rows.len(), |j| rows.contains(&j).then(|| j - rows.start)))
}

/// The matrix with these values added, of which each row has at most one.
pub fn plus(
    matrix: &Sparse<Scalar>,
    addend: impl Fn(usize) -> Option<(usize, Scalar)>,
) -> Sparse<Scalar> {
    let mut builder = SparseBuilder::new(matrix.columns(), matrix.values().len() + matrix.rows());
    for i in 0..matrix.rows() {
        let (place, value) = addend(i).unwrap_or((0, Scalar::ZERO));
        let sum = matrix.get(i, place).map_or_else(|| value.clone(), |entry| entry + &value);
        matrix.row(i).filter(|x| x.0 < place).for_each(|(j, x)| builder.push(j, x.clone()));
        builder.push_unless_zero(&Scalars::EXACT, place, sum);
        matrix.row(i).filter(|x| x.0 > place).for_each(|(j, x)| builder.push(j, x.clone()));
        builder.end_row();
    }
    builder.finish()
}
