//! The stated limits past which work is refused rather than attempted.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::time::{Duration, Instant};

use bandex_kernels::guard::{self, Stop};
use bandex_kernels::memory;

use crate::{Error, Result};

const UNASKED_BYTES: f64 = guard::UNASKED_BYTES as f64;
/// Loops check a running total at every step, so they ask the system only this often.
const ASKING_INTERVAL: Duration = Duration::from_millis(5);
/// A result is copied, or grows into a larger buffer, at least once.
const COPIES_OF_A_RESULT: f64 = 2.0;

/// One of the limits in [`Limits`], or a fixed one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::order`].
    Order,
    /// The depth of brackets in an expression. It cannot be raised.
    Nesting,
    /// [`Limits::exponent`].
    Exponent,
    /// [`Limits::input_bytes`].
    InputBytes,
    /// [`Limits::permanent_bandwidth`].
    PermanentBandwidth,
    /// [`Limits::result_bytes`].
    ResultBytes,
    /// The edge of what bandex can decide or represent. It cannot be raised.
    Scope,
    /// The memory that the system has left for this process.
    Memory,
}

/// How large a problem may be. Start from the default and change the fields you need.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most rows or columns of a matrix that is stored entry by entry.
    pub order: u64,
    /// The largest power of ten that one entry may spell, by `e` or by `^`, and the highest degree
    /// of one power of a symbol.
    pub exponent: u64,
    /// The most bytes that a compressed input may expand to.
    pub input_bytes: u64,
    /// The most diagonals, beside the main one, of a band whose permanent is computed.
    pub permanent_bandwidth: u64,
    /// The most bytes that a result, or the work towards it, is predicted to take.
    pub result_bytes: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            order: 100_000_000,
            exponent: 10_000_000,
            input_bytes: 2 << 30,
            permanent_bandwidth: 24,
            result_bytes: 1 << 30,
        }
    }
}

impl Limits {
    /// Refuses an order too large to store; gives it as an index otherwise.
    #[doc(hidden)]
    pub fn check_order(&self, order: u64) -> Result<usize> {
        // Column indices are stored in 32 bits.
        let is_fixed = order > u64::from(u32::MAX);
        let most = if is_fixed { u32::MAX.into() } else { self.order };
        if order > most {
            let remark = if is_fixed { ", which cannot be raised" } else { "" };
            let message = format!(
                "the order {order} is past the limit of {most} for a stored matrix{remark}"
            );
            let limit = Limit::Order;
            return Err(Error::Limit { limit, message, remedy: None, has_place: false, is_fixed });
        }
        Ok(order as usize)
    }

    /// Refuses work on `what` if it is predicted to take more than the limit.
    #[doc(hidden)]
    pub fn check_result_bytes(&self, what: &str, bytes: f64) -> Result<()> {
        if bytes > self.result_bytes as f64 {
            return Err(self.too_large(what, bytes));
        }
        thread_local!(static LAST_ASKED: Cell<Option<(Instant, f64)>> = const { Cell::new(None) });
        let is_known =
            |(when, more): (Instant, f64)| bytes <= more && when.elapsed() < ASKING_INTERVAL;
        if bytes >= UNASKED_BYTES && !LAST_ASKED.get().is_some_and(is_known) {
            self.check_memory(what, COPIES_OF_A_RESULT * bytes)?;
            LAST_ASKED.set(Some((Instant::now(), bytes + UNASKED_BYTES)));
        }
        Ok(())
    }

    /// The refusal of `what`, which takes about so many bytes.
    pub(crate) fn too_large(&self, what: &str, bytes: f64) -> Error {
        /// A count that has only just passed the limit says nothing about the whole.
        const JUST_PAST: f64 = 1.1;
        let allowed = readable_size(self.result_bytes as f64);
        let message = match bytes > JUST_PAST * self.result_bytes as f64 {
            true => format!(
                "{what} would take about {}, past the limit of {allowed}",
                readable_size(bytes)
            ),
            false => format!("{what} would go past the limit of {allowed}"),
        };
        Error::limit(Limit::ResultBytes, message)
    }

    /// Refuses work whose peak takes more memory, beside what is in use, than the process can get.
    #[doc(hidden)]
    pub fn check_memory(&self, what: &str, bytes: f64) -> Result<()> {
        let free = (bytes >= UNASKED_BYTES).then(memory::free_bytes).flatten();
        match free.map(|free| free.saturating_sub(guard::RESERVED_BYTES)) {
            Some(free) if bytes > free as f64 => Err(does_not_fit(what, bytes, free)),
            _ => Ok(()),
        }
    }
}

fn does_not_fit(what: &str, bytes: f64, free: u64) -> Error {
    let (needed, free) = (readable_size(bytes), readable_size(free as f64));
    let message =
        format!("{what} would need about {needed} of memory, and this process has {free} left");
    Error::limit(Limit::Memory, message)
}

/// The result of `work`, or the reason why the [guard] of its threads stopped it.
pub fn unless_stopped<T>(work: impl FnOnce() -> T) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast_ref() {
        Some(Stop::Cancelled) => Error::Cancelled,
        Some(&Stop::Buffer { bytes, free }) => {
            does_not_fit("the next step of the work", bytes as f64, free)
        }
        Some(&Stop::Exhausted { free }) => {
            let free = readable_size(free as f64);
            let message =
                format!("the work is running out of memory: this process has {free} left");
            Error::limit(Limit::Memory, message)
        }
        None => resume_unwind(payload),
    })
}

fn readable_size(bytes: f64) -> String {
    const UNITS: [&str; 7] = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
    let power = (bytes.log2() / 10.0).floor().max(0.0) as usize;
    match UNITS.get(power) {
        Some(unit) if power == 0 => format!("{bytes:.0} {unit}"),
        Some(unit) => format!("{:.1} {unit}", bytes / 1024f64.powi(power as i32)),
        None => format!("{bytes:.1e} bytes"),
    }
}
