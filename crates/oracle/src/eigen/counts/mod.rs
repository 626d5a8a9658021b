//! Bounds on the number of eigenvalues below a shift, at any precision.

mod entries;
mod lanes;
mod recurrence;
mod software;

use std::borrow::Cow;
use std::collections::hash_map::{Entry, HashMap};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use bandex_core::ball::{Dyadic, Magnitude};
use bandex_core::{Context, Result, Scalar, Sparse};
use bandex_kernels::moduli::floats_are_standard;
use bandex_kernels::try_map_if;

use super::form::{self, Form};
use crate::arithmetic::{Longs, Quad, Quads};
use crate::refine::real_matrix;
pub use entries::{dyadic, size};
use lanes::{Batch, Shift};
pub use lanes::{NORM_EXPONENT, TINY, Tally, batch_size};
use recurrence::Rows;
use software::{LOST_BITS, Outcome};

/// The precision that stands for double-double. Any higher one is in software.
pub const HARDWARE_BITS: u64 = 100;

/// The precision that stands for [`Quads`], which are several times as fast as longer floats.
pub const QUAD_BITS: u64 = 120;

/// Software resolves at least this many bits below the norm, which spans the range of `f64`.
const SOFTWARE_DEPTH: u64 = 2200;

/// Below this many vector operations, the sweeps of one call run on one thread.
const THREADED_OPERATIONS: usize = 1 << 16;

/// Which way a count may be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// At least so many eigenvalues are below the shift.
    Lower,
    /// At most so many eigenvalues are below the shift or at it.
    Upper,
}

/// A count to be made.
pub struct Probe {
    pub shift: Dyadic,
    pub bound: Bound,
}

/// The answer to a [`Probe`].
#[derive(Clone)]
pub struct Count {
    pub below: usize,
    /// About `|det(A - shift I)|`. It guides the search, and proves nothing.
    pub determinant: Option<Dyadic>,
}

/// A matrix with a real spectrum, ready to be counted on.
pub struct Counter<'a> {
    /// The matrix as it was given.
    pub matrix: &'a Sparse<Scalar>,
    pub form: Form,
    /// The same, or a real matrix with its eigenvalues.
    real: Cow<'a, Sparse<Scalar>>,
    /// Every eigenvalue is below 2 to this power in absolute value.
    pub norm_exponent: i128,
    hardware: Rows<[f64; 2]>,
    /// `None` if an entry does not suit them.
    quads: OnceLock<Result<Option<Rows<Quad>>>>,
    longs: Mutex<HashMap<u64, Arc<Rows<Dyadic>>>>,
    pub context: &'a Context,
}

impl<'a> Counter<'a> {
    pub fn new(matrix: &'a Sparse<Scalar>, form: Form, context: &'a Context) -> Result<Self> {
        let real = match form {
            Form::Hermitian => Cow::Owned(real_matrix(matrix)),
            Form::Tridiagonal if !matrix.is_rational() => {
                let rows: Vec<_> = form::neighbours(matrix).map(form::with_product).collect();
                Cow::Owned(form::tridiagonal(&rows))
            }
            _ => Cow::Borrowed(matrix),
        };
        let norm_exponent = entries::norm_exponent(&real, form);
        let scale = entries::Scaled(i128::from(NORM_EXPONENT) - norm_exponent);
        let hardware = entries::rows(&real, form, &scale, context)?;
        if let Rows::Envelope(rows) = &hardware {
            let kept = rows.entries.len().min((rows.width + 1).pow(2));
            let bytes = 2.0 * kept as f64 * (batch_size() * size_of::<[f64; 2]>()) as f64;
            context.limits.check_result_bytes("the factors in floating point", bytes)?;
        }
        Ok(Self {
            matrix,
            form,
            real,
            norm_exponent,
            hardware,
            quads: OnceLock::new(),
            longs: Mutex::default(),
            context,
        })
    }

    pub fn order(&self) -> usize {
        self.matrix.rows()
    }

    /// The hardware counts are on the matrix times 2 to this power.
    pub fn scale(&self) -> i128 {
        i128::from(NORM_EXPONENT) - self.norm_exponent
    }

    /// Distances far below the norm's rounding error are still resolved, but not those below this.
    pub fn resolution(&self, precision: u64) -> Magnitude {
        let least = if precision <= HARDWARE_BITS { 0 } else { SOFTWARE_DEPTH };
        Magnitude::power_of_two(self.norm_exponent - i128::from((7 * precision).max(least)))
    }

    /// Roughly the operations of one sweep.
    pub fn operations(&self) -> usize {
        match &self.hardware {
            Rows::Tridiagonal(rows) => rows.len(),
            Rows::Envelope(rows) => rows.entries.len() * (rows.width / 2 + 1),
        }
    }

    /// Unproved counts in `f64`, at scaled shifts.
    pub fn rough_counts(&self, shifts: &[f64]) -> Result<Vec<Tally>> {
        let shifts: Vec<_> = shifts.iter().map(|&x| Shift { value: [x, 0.0], push: 0.0 }).collect();
        let mut tallies = self.in_lanes::<false>(&shifts)?;
        tallies.iter_mut().for_each(|tally| tally.negative /= self.form.copies());
        Ok(tallies)
    }

    /// Proved counts. One that breaks down gives the trivial bound.
    pub fn counts(&self, probes: &[Probe], precision: u64) -> Result<Vec<Count>> {
        let found = match precision <= HARDWARE_BITS && floats_are_standard() {
            true => self.in_hardware(probes)?,
            false => self.in_software(probes, precision)?,
        };
        let count = |(probe, (negative, determinant)): (&Probe, Outcome)| {
            let below = match (probe.bound, &determinant) {
                (Bound::Lower, None) => 0,
                (Bound::Upper, None) => self.order(),
                (Bound::Lower, _) => negative.div_ceil(self.form.copies()),
                (Bound::Upper, _) => negative / self.form.copies(),
            };
            Count { below, determinant }
        };
        Ok(probes.iter().zip(found).map(count).collect())
    }

    fn in_hardware(&self, probes: &[Probe]) -> Result<Vec<Outcome>> {
        let shift = |probe: &Probe| Shift {
            value: entries::two_floats(probe.shift.clone().shifted(self.scale())),
            push: if probe.bound == Bound::Lower { 1.0 } else { -1.0 },
        };
        let tallies = self.in_lanes::<true>(&probes.iter().map(shift).collect::<Vec<_>>())?;
        let unscaled = |value| Dyadic::from(value).shifted(-self.scale() * self.order() as i128);
        Ok(tallies.iter().map(|tally| (tally.negative, tally.determinant.map(unscaled))).collect())
    }

    fn in_lanes<const PROVED: bool>(&self, shifts: &[Shift]) -> Result<Vec<Tally>> {
        let batches: Vec<_> = shifts.chunks(batch_size()).collect();
        let threaded = batches.len() > 1 && self.operations() > THREADED_OPERATIONS;
        let (rows, scale, context) = (&self.hardware, self.scale(), self.context);
        let run = |shifts| Batch::<PROVED> { rows, scale, shifts, context }.run();
        Ok(try_map_if(threaded, batches, run)?.concat())
    }

    /// No conversion shares the threads, so each may keep others waiting for it.
    fn in_software(&self, probes: &[Probe], precision: u64) -> Result<Vec<Outcome>> {
        let Self { real, form, context, .. } = self;
        let tiny = self.resolution(precision).shifted(-i128::from(precision));
        // An operation in software takes as long as about 64 in vectors.
        let threaded = 64 * probes.len() * self.operations() > THREADED_OPERATIONS;
        let quads = || {
            let suits = real.values().iter().all(Quads::suit);
            suits
                .then(|| entries::rows(real, *form, &entries::Converted(Quads), context))
                .transpose()
        };
        if precision <= QUAD_BITS
            && let Some(rows) = self.quads.get_or_init(quads).as_ref().map_err(Clone::clone)?
        {
            return software::counts(Quads, rows, probes, (tiny, threaded), context);
        }
        let longs = Longs::new(precision + LOST_BITS + 2);
        let rows = match self.longs.lock().unwrap_or_else(PoisonError::into_inner).entry(precision)
        {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(place) => {
                let rows = entries::rows(real, *form, &entries::Converted(longs), context)?;
                place.insert(Arc::new(rows)).clone()
            }
        };
        software::counts(longs, &rows, probes, (tiny, threaded), context)
    }
}
