//! Stops work at places that cannot return an error: an operator, a long product, a new buffer.
//!
//! Threads that have adopted a [`Guard`] unwind there with a [`Stop`], and whoever started the work
//! catches it. No panic message is printed. Other threads never unwind.

use std::cell::OnceCell;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use crate::memory;

/// Less memory than this is taken without asking the system, which takes some tens of microseconds.
pub const UNASKED_BYTES: u64 = 2 << 20;
/// This much is left for small allocations, and for reporting a refusal.
pub const RESERVED_BYTES: u64 = 24 << 20;
/// Nor is the system asked about a buffer below one part in this many of what it last had left.
const UNASKED_SHARE: u64 = 32;
/// Work is stopped when it leaves less than this share of what it has taken, since its next step
/// is likely to take a part of that again.
const MARGIN_SHARE: u64 = 8;
/// Larger steps than this are large buffers, which are reserved one by one.
const MOST_MARGIN: u64 = 128 << 20;
/// Small values fill memory no faster than this many bytes a second. An estimate.
const FILLING_RATE: f64 = 4e9;
/// The least and the most time between two looks at the memory.
const INTERVALS: [Duration; 2] = [Duration::from_millis(2), Duration::from_millis(50)];

/// The guards that have stopped and still exist. While there are none, a poll is one load.
static STOPPED: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static ADOPTED: OnceCell<Arc<Guard>> = const { OnceCell::new() };
}

/// Why work was stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// Nobody waits for the result.
    Cancelled,
    /// A buffer does not fit.
    Buffer {
        /// Its size.
        bytes: u64,
        /// The bytes that are left.
        free: u64,
    },
    /// The work has used up the memory.
    Exhausted {
        /// The bytes that are left.
        free: u64,
    },
}

/// What the threads of one pool have in common. Once stopped, it stays so.
#[derive(Debug, Default)]
pub struct Guard {
    stop: OnceLock<Stop>,
    /// The free bytes when the system was last asked.
    free: AtomicU64,
}

impl Guard {
    /// Puts the current thread under this guard, for good.
    pub fn adopt(self: Arc<Self>) {
        ADOPTED.with(|adopted| drop(adopted.set(self)));
    }

    /// Makes each thread unwind at its next [`poll`]. The first reason is kept.
    pub fn stop(&self, reason: Stop) {
        if self.stop.set(reason).is_ok() {
            STOPPED.fetch_add(1, Relaxed);
        }
    }

    /// Whether [`stop`](Self::stop) was called.
    pub fn is_stopped(&self) -> bool {
        self.stop.get().is_some()
    }

    /// For the thread that waits for one piece of work.
    pub fn watch(&self) -> Watch<'_> {
        self.free.store(0, Relaxed);
        Watch { guard: self, most_free: 0, interval: INTERVALS[0] }
    }

    fn ask(&self) -> u64 {
        let free = memory::free_bytes().unwrap_or(u64::MAX).saturating_sub(RESERVED_BYTES);
        self.free.store(free, Relaxed);
        free
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        STOPPED.fetch_sub(self.is_stopped().into(), Relaxed);
    }
}

/// Stops work whose many small values are about to fill the memory.
#[derive(Debug)]
pub struct Watch<'a> {
    guard: &'a Guard,
    most_free: u64,
    interval: Duration,
}

impl Watch<'_> {
    /// How long to wait before the next [`look`](Self::look).
    pub fn interval(&self) -> Duration {
        self.interval
    }

    /// Asks the system, and stops the guard if too little is left.
    pub fn look(&mut self) {
        let free = self.guard.ask();
        self.most_free = self.most_free.max(free);
        let margin = ((self.most_free - free) / MARGIN_SHARE).min(MOST_MARGIN);
        if free < margin {
            self.guard.stop(Stop::Exhausted { free });
        }
        let safe_time = Duration::from_secs_f64(free.saturating_sub(margin) as f64 / FILLING_RATE);
        self.interval = safe_time.clamp(INTERVALS[0], INTERVALS[1]);
    }
}

/// Unwinds if the guard of this thread has stopped.
#[inline]
pub fn poll() {
    if STOPPED.load(Relaxed) != 0 {
        unwind_if(|guard| guard.stop.get().copied());
    }
}

/// Unwinds if this thread has a guard, and `count` more values of this type do not fit.
#[inline]
pub fn reserve<T>(count: usize) {
    let bytes = (count as u64).saturating_mul(size_of::<T>() as u64);
    if bytes >= UNASKED_BYTES {
        unwind_if(|guard| {
            let free = (bytes > guard.free.load(Relaxed) / UNASKED_SHARE).then(|| guard.ask());
            let shortage =
                free.filter(|&free| free < bytes).map(|free| Stop::Buffer { bytes, free });
            guard.stop.get().copied().or(shortage)
        });
    }
}

/// As [`Vec::push`], with a [`reserve`] before the buffer doubles.
#[inline]
pub fn push<T>(buffer: &mut Vec<T>, value: T) {
    if buffer.len() == buffer.capacity() {
        reserve::<T>(buffer.len());
    }
    buffer.push(value);
}

#[cold]
fn unwind_if(reason: impl FnOnce(&Guard) -> Option<Stop>) {
    let stop = ADOPTED.try_with(|adopted| reason(adopted.get()?)).ok().flatten();
    // A second unwinding, from a destructor, would abort.
    if let Some(stop) = stop.filter(|_| !std::thread::panicking()) {
        resume_unwind(Box::new(stop));
    }
}
