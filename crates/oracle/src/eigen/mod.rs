//! Correctly rounded eigenvalues of matrices whose spectrum is real, and their eigenvectors.
//!
//! `form` recognises such a matrix. `counts` bounds the number of eigenvalues below a shift, which
//! is all that the proofs rest on. `estimate` guesses, `enclose` proves and narrows, and `round`
//! decides, with `inertia` for ties and zeros. docs/eigenvalue-bounds.md argues each bound.

mod counts;
mod enclose;
mod estimate;
mod form;
mod inertia;
mod ordering;
mod round;
mod selection;
mod toeplitz;
mod vectors;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use bandex_core::rounding::{Rounded, Rounding};
use bandex_core::{Algorithm, Context, InputError, Progress, Result, Scalar, Sparse};
use bandex_kernels::try_map_if;

pub use crate::refine::Exact;
use counts::{Counter, HARDWARE_BITS};
use form::Form;
pub(crate) use form::arranged;
pub use form::why_not_hermitian;
use round::Eigenvalue;
pub use selection::Selection;
pub use toeplitz::Toeplitz;

/// Below this order, the blocks of a matrix are worked on by one thread.
const THREADED_ORDER: usize = 64;

/// The work on one eigenvalue outside the counts, in rows of a count.
const OVERHEAD_ROWS: f64 = 1000.0;

/// Where the eigenvalues of a matrix lie.
pub enum Locus {
    /// They are real.
    Real,
    /// They all have this real part. The real spectrum that goes with it is their imaginary parts.
    Vertical(Scalar),
}

impl Locus {
    /// The selected eigenvalues, from `spectrum`, which gives them along the line.
    pub fn eigenvalues(
        &self,
        selection: &Selection,
        rounding: Rounding,
        spectrum: impl FnOnce() -> Result<Vec<Rounded>>,
    ) -> Result<Vec<Rounded>> {
        let Self::Vertical(real_part) = self else { return spectrum() };
        if let Selection::Interval(..) = selection {
            let error = InputError::new(
                "an interval needs a real spectrum, but some eigenvalues are complex",
            );
            return Err(error.help("select them by index").into());
        }
        let real_part = rounding.round(real_part)?;
        Ok(spectrum()?.into_iter().map(|part| Rounded::complex(real_part.clone(), part)).collect())
    }
}

/// A square matrix without symbols whose eigenvalues are known to be real.
pub struct Spectrum<'a> {
    /// With its rows and columns in a narrow order.
    matrix: Cow<'a, Sparse<Scalar>>,
    /// The original index of each row, if any moved.
    origins: Option<Vec<u32>>,
    form: Form,
    exact: &'a dyn Exact,
    context: &'a Context,
}

impl<'a> Spectrum<'a> {
    /// The spectrum of a Hermitian matrix, or of a tridiagonal one whose products have one sign.
    pub fn of(
        matrix: &'a Sparse<Scalar>,
        exact: &'a dyn Exact,
        context: &'a Context,
    ) -> Option<(Self, Locus)> {
        let (matrix, origins) = form::arranged(matrix);
        if let Some(form) = Form::of(&matrix) {
            return Some((Self { matrix, origins, form, exact, context }, Locus::Real));
        }
        let (real_part, turned) = form::on_vertical_line(&matrix)?;
        let (matrix, form) = (Cow::Owned(turned), Form::Tridiagonal);
        Some((Self { matrix, origins, form, exact, context }, Locus::Vertical(real_part)))
    }

    /// The spectrum of a matrix that `what` needs to be Hermitian.
    pub fn of_hermitian(
        matrix: &'a Sparse<Scalar>,
        what: &str,
        exact: &'a dyn Exact,
        context: &'a Context,
    ) -> Result<Self> {
        if let Some(fault) = why_not_hermitian(matrix) {
            return Err(InputError::new(format!(
                "{what} a symmetric or Hermitian matrix, but {fault}"
            ))
            .into());
        }
        Ok(Self::of(matrix, exact, context).expect("a Hermitian matrix has a real spectrum").0)
    }

    /// The selected eigenvalues, rising.
    pub fn eigenvalues(&self, selection: &Selection, rounding: Rounding) -> Result<Vec<Rounded>> {
        let whole = OnceCell::new();
        let indices = self.select(selection, &whole)?;
        self.with_indices(indices, rounding, &whole)
    }

    /// The indices of the eigenvalues that equal `shift`. Those before them are below it.
    pub fn indices_at(&self, shift: &Scalar) -> Result<Range<usize>> {
        selection::require_real(shift, "the shift")?;
        self.counter(&OnceCell::new())?.indices_at(shift, self.exact)
    }

    /// The counter of the whole matrix, which is made when it is first needed.
    fn counter<'s, 'c>(&'s self, whole: &'c OnceCell<Counter<'s>>) -> Result<&'c Counter<'s>> {
        if let Some(counter) = whole.get() {
            return Ok(counter);
        }
        self.context.report(Algorithm::EigenvalueCounts { bits: HARDWARE_BITS });
        let counter = Counter::new(&self.matrix, self.form, self.context)?;
        Ok(whole.get_or_init(|| counter))
    }

    fn select<'s>(
        &'s self,
        selection: &Selection,
        whole: &OnceCell<Counter<'s>>,
    ) -> Result<Range<usize>> {
        let up_to = |end: &Scalar| Ok(self.counter(whole)?.indices_at(end, self.exact)?.end as u64);
        let indices = selection.indices(self.matrix.rows() as u64, up_to)?;
        Ok(indices.start as usize..indices.end as usize)
    }

    fn with_indices<'s>(
        &'s self,
        indices: Range<usize>,
        rounding: Rounding,
        whole: &OnceCell<Counter<'s>>,
    ) -> Result<Vec<Rounded>> {
        check_size(indices.len() as u64, rounding, self.context)?;
        let (order, blocks) = (self.matrix.rows(), form::blocks(&self.matrix));
        self.explain(blocks.len());
        let cost = |count: usize, rows: usize| count as f64 * (rows as f64 + OVERHEAD_ROWS);
        let by_blocks: f64 = blocks.iter().map(|block| cost(block.len(), block.len())).sum();
        if blocks.len() == 1 && order > 1 || cost(indices.len(), order) < by_blocks {
            let progress = self.context.stage("eigenvalues", indices.len() as u64);
            let found =
                round::eigenvalues(self.counter(whole)?, indices, rounding, self.exact, &progress)?;
            return Ok(found.into_iter().map(|found| found.value).collect());
        }
        self.context.report(Algorithm::EigenvalueCounts { bits: HARDWARE_BITS });
        let progress = self.context.stage("eigenvalues", order as u64);
        let all = try_map_if(order >= THREADED_ORDER, blocks, |rows| {
            self.of_block(&rows, rounding, &progress)
        })?;
        let mut all: Vec<_> = all.into_iter().flatten().collect();
        all.sort_by(|a, b| enclose::compare(&a.point, &b.point));
        Ok(all.drain(indices).map(|found| found.value).collect())
    }

    /// Every eigenvalue of one block.
    fn of_block(
        &self,
        rows: &Range<usize>,
        rounding: Rounding,
        progress: &Progress,
    ) -> Result<Vec<Eigenvalue>> {
        if rows.len() == 1 {
            let entry = self.matrix.get(rows.start, rows.start).cloned().unwrap_or_default();
            let found = round::round_point(rounding, &counts::dyadic(&entry, rounding.bits() + 32));
            // Beside a tie, the point may round otherwise than the entry.
            if found.value == rounding.round(&entry)? {
                return progress.advance(1).map(|()| vec![found]);
            }
        }
        self.with_block(rows, |counter| {
            round::eigenvalues(counter, 0..rows.len(), rounding, self.exact, progress)
        })
    }

    fn with_block<T>(
        &self,
        rows: &Range<usize>,
        work: impl FnOnce(&Counter) -> Result<T>,
    ) -> Result<T> {
        let block = form::block(&self.matrix, rows);
        let form = Form::of(&block).expect("a block is of the matrix's kind");
        work(&Counter::new(&block, form, self.context)?)
    }

    fn explain(&self, blocks: usize) {
        self.context.explain(|| {
            let kind = match self.form {
                Form::Tridiagonal => {
                    "tridiagonal, with no negative product of opposite entries".into()
                }
                form => {
                    format!("{form:?}, with {} diagonals on each side", self.matrix.bandwidths().0)
                }
            };
            format!("real spectrum: {kind}; {blocks} block{}", if blocks == 1 { "" } else { "s" })
        });
    }
}

/// The selected singular values of a matrix without symbols, falling.
pub fn singular_values(
    matrix: &Sparse<Scalar>,
    selection: &Selection,
    rounding: Rounding,
    exact: &dyn Exact,
    context: &Context,
) -> Result<Vec<Rounded>> {
    let augmented = form::augmented(matrix);
    let spectrum = Spectrum::of_hermitian(&augmented, "singular values need", exact, context)?;
    let (order, count) = (augmented.rows(), matrix.rows().min(matrix.columns()));
    let whole = OnceCell::new();
    let indices = match selection {
        Selection::Interval(..) => {
            let indices = spectrum.select(selection, &whole)?;
            indices.start.max(order - count)..indices.end.max(order - count)
        }
        _ => {
            let falling =
                selection.indices(count as u64, |_| unreachable!("there is no interval"))?;
            order - falling.end as usize..order - falling.start as usize
        }
    };
    let mut values = spectrum.with_indices(indices, rounding, &whole)?;
    values.reverse();
    Ok(values)
}

/// Refuses so many rounded values if they would be past the limit.
fn check_size(count: u64, rounding: Rounding, context: &Context) -> Result<()> {
    context.limits.check_result_bytes("the answer", rounding.bytes(count as f64))
}
