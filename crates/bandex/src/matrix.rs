//! The matrix that users hold, and the settings that go with it.

use std::sync::Arc;

use bandex_core::matrix::band::Pattern;
use bandex_core::{Context, Scalars, Sparse};
use bandex_kernels::OnceBox;

use crate::{Error, Limits, Method, Modulus, Monitor, Result, Scalar};

/// An exact matrix. It never changes, and a clone shares its entries.
///
/// The `with_` methods give the same matrix with other settings for the operations on it.
#[derive(Clone, Debug)]
pub struct Matrix {
    pub(crate) source: Arc<Source>,
    /// The entries in `field`, once an operation has needed them.
    stored: Arc<OnceBox<Arc<Sparse<Scalar>>>>,
    pub(crate) field: Scalars,
    pub(crate) method: Method,
    pub(crate) context: Context,
}

/// The matrix as it was given, before any modulus.
#[derive(Debug)]
pub(crate) enum Source {
    Entries(Arc<Sparse<Scalar>>),
    /// A description and an order, which may be too large to store.
    Band(Pattern, u64),
}

impl Matrix {
    pub(crate) fn new(source: Source) -> Self {
        Self {
            source: Arc::new(source),
            stored: Arc::default(),
            field: Scalars::EXACT,
            method: Method::Auto,
            context: Context::default(),
        }
    }

    pub(crate) fn from_sparse(entries: Sparse<Scalar>) -> Self {
        Self::new(Source::Entries(Arc::new(entries)))
    }

    /// Another matrix with the settings of this one.
    pub(crate) fn with_source(&self, source: Source) -> Self {
        Self { source: Arc::new(source), stored: Arc::default(), ..self.clone() }
    }

    pub(crate) fn with_entries(&self, entries: Sparse<Scalar>) -> Self {
        self.with_source(Source::Entries(entries.into()))
    }

    /// The same matrix, for inner work that should report nothing.
    pub(crate) fn quiet(&self) -> Self {
        Self { context: self.context.quiet(), ..self.clone() }
    }

    /// The matrix modulo a prime. Results are then in `0..prime`.
    #[must_use]
    pub fn with_modulus(&self, modulus: Modulus) -> Self {
        Self { stored: Arc::default(), field: Scalars::modulo(modulus), ..self.clone() }
    }

    /// The matrix as it was given.
    pub(crate) fn without_modulus(&self) -> Self {
        Self { stored: Arc::default(), field: Scalars::EXACT, ..self.clone() }
    }

    /// The same matrix, to be worked on by `method`.
    #[must_use]
    pub fn with_method(&self, method: Method) -> Self {
        Self { method, ..self.clone() }
    }

    /// The same matrix, with other limits on the work.
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Self {
        let mut matrix = self.clone();
        matrix.context.limits = limits;
        matrix
    }

    /// The same matrix, with a monitor that hears of the work and can stop it.
    #[must_use]
    pub fn with_monitor(&self, monitor: Arc<dyn Monitor>) -> Self {
        let mut matrix = self.clone();
        matrix.context.monitor = Some(monitor);
        matrix
    }

    /// The prime that results are reduced by, if there is one.
    pub fn modulus(&self) -> Option<&Modulus> {
        self.field.modulus()
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> (u64, u64) {
        match &*self.source {
            Source::Entries(entries) => (entries.rows() as u64, entries.columns() as u64),
            Source::Band(_, order) => (*order, *order),
        }
    }

    /// The entry at a row and a column, counted from 0.
    ///
    /// # Errors
    /// If the place is outside the matrix, or the entries cannot be stored.
    pub fn entry(&self, row: usize, column: usize) -> Result<Scalar> {
        let (rows, columns) = self.shape();
        if row as u64 >= rows || column as u64 >= columns {
            let message = format!(
                "the index ({row}, {column}), counted from 0, is outside a {rows} x {columns} matrix"
            );
            return Err(Error::input(message));
        }
        Ok(self.sparse()?.get(row, column).cloned().unwrap_or_default())
    }

    /// The non-zeros as `(row, column, value)`, row after row.
    ///
    /// # Errors
    /// If the entries cannot be stored.
    pub fn entries(&self) -> Result<impl Iterator<Item = (usize, usize, &Scalar)>> {
        Ok(self.sparse()?.entries())
    }

    /// Every row in full, zeros included.
    ///
    /// # Errors
    /// If that is past [`Limits::result_bytes`].
    pub fn to_rows(&self) -> Result<Vec<Vec<Scalar>>> {
        let (rows, columns) = self.shape();
        let bytes = rows as f64 * columns as f64 * size_of::<Scalar>() as f64;
        self.context.limits.check_result_bytes("the matrix written in full", bytes)?;
        Ok(self.sparse()?.to_rows(&self.field))
    }

    /// The non-zeros, if they are at hand and the settings are the default ones. The Python package
    /// judges the size of a task by them.
    #[doc(hidden)]
    pub fn stored_values(&self) -> Option<&[Scalar]> {
        match &*self.source {
            _ if self.method != Method::Auto || self.modulus().is_some() => None,
            Source::Entries(entries) => Some(entries.values()),
            Source::Band(..) => self.stored.get().map(|entries| entries.values()),
        }
    }

    /// The entries as members of `self.field`.
    pub(crate) fn sparse(&self) -> Result<&Sparse<Scalar>> {
        if let Some(stored) = self.stored.get() {
            return Ok(stored);
        }
        let mut entries = match &*self.source {
            Source::Entries(entries) => entries.clone(),
            Source::Band(pattern, order) => Arc::new(pattern.materialize(*order, &self.context)?),
        };
        if self.modulus().is_some() {
            entries = Arc::new(entries.map_into(&self.field, |value| self.field.embed(value))?);
        }
        Ok(self.stored.get_or_init(|| Box::new(entries)))
    }

    pub(crate) fn require_square(&self) -> Result<()> {
        match &*self.source {
            Source::Entries(entries) => entries.order().map(drop),
            Source::Band(..) => Ok(()),
        }
    }

    /// As [`sparse`](Self::sparse), for an operation that needs a square matrix.
    pub(crate) fn square(&self) -> Result<&Sparse<Scalar>> {
        self.require_square()?;
        self.sparse()
    }
}
