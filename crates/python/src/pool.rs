//! The threads that do the work.
//!
//! Each running call has a pool to itself, so a call that was interrupted and is still winding
//! down delays no other. Rayon's global pool is never used, since it cannot be rebuilt after a fork.

use std::cell::OnceCell;
use std::mem::take;
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use bandex::{Monitor, Remedy};
use bandex_kernels::guard::{Guard, Stop, Watch};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::keyword::keyword;

/// As much as the main thread of the command has.
const STACK_BYTES: usize = 8 << 20;
/// More pools than this are not kept between calls.
const MOST_IDLE: usize = 16;
/// Rayon never frees the few kilobytes of a pool that borrows a thread.
const MOST_BORROWED_THREADS: usize = 256;

/// Locked only while the GIL is held, so Python never forks while it is locked.
static IDLE_POOLS: Mutex<IdlePools> =
    Mutex::new(IdlePools { process: 0, threads: None, idle: Vec::new() });

thread_local! {
    static CALL_STATE: OnceCell<Arc<CallState>> = const { OnceCell::new() };
}

struct IdlePools {
    process: u32,
    threads: Option<NonZero<usize>>,
    idle: Vec<Pool>,
}

impl IdlePools {
    fn lock(_gil: Python<'_>) -> MutexGuard<'static, Self> {
        let mut pools = IDLE_POOLS.lock().unwrap_or_else(PoisonError::into_inner);
        if pools.process != std::process::id() {
            // After a fork these threads do not exist, and their locks may be held for ever.
            std::mem::forget(take(&mut pools.idle));
            pools.process = std::process::id();
        }
        pools
    }

    fn threads(&mut self) -> usize {
        let every_core = || thread::available_parallelism().unwrap_or(NonZero::<usize>::MIN);
        self.threads.get_or_insert_with(every_core).get()
    }
}

/// The library's messages during a call, without repeats.
#[derive(Default)]
pub struct Messages {
    pub notices: Vec<String>,
    pub conditions: Vec<String>,
    pub remarks: Vec<String>,
}

#[derive(Default)]
struct CallState {
    guard: Arc<Guard>,
    messages: Mutex<Messages>,
}

impl CallState {
    fn messages(&self) -> MutexGuard<'_, Messages> {
        self.messages.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Forwards to the call that the current thread works for. A factorization keeps the monitor that
/// it was made with, so the monitor itself cannot belong to one call.
pub struct CurrentCall;

impl CurrentCall {
    fn record(text: &str, list: impl FnOnce(&mut Messages) -> &mut Vec<String>) {
        const MOST_MESSAGES: usize = 100;
        let Some(state) = CALL_STATE.with(|state| state.get().cloned()) else { return };
        let mut messages = state.messages();
        let list = list(&mut messages);
        if list.len() < MOST_MESSAGES && list.iter().all(|known| known != text) {
            list.push(text.to_owned());
        }
    }
}

impl Monitor for CurrentCall {
    fn explain(&self, remark: &str) {
        Self::record(remark, |messages| &mut messages.remarks);
    }

    fn notice(&self, remark: &str) {
        Self::record(remark, |messages| &mut messages.notices);
    }

    fn advise(&self, remark: &str, remedy: Remedy) {
        self.notice(&format!("{remark}; {}", remedy.worded(keyword)));
    }

    fn condition(&self, remark: &str) {
        Self::record(remark, |messages| &mut messages.conditions);
    }
}

/// Makes the calling thread a pool of its own, so that the library stays on it. `false` if it
/// cannot be one.
pub fn borrow_this_thread() -> bool {
    static BORROWED: AtomicUsize = AtomicUsize::new(0);
    let borrow = || {
        let builder = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
        BORROWED.fetch_add(1, Ordering::Relaxed) < MOST_BORROWED_THREADS
            && builder.build().map(std::mem::forget).is_ok()
    };
    CALL_STATE
        .with(|state| state.get().is_some() || (borrow() && state.set(Arc::default()).is_ok()))
}

/// What the library has said on a borrowed thread since this was last asked.
pub fn messages_on_this_thread() -> Messages {
    CALL_STATE
        .with(|state| state.get().map(|state| take(&mut *state.messages())).unwrap_or_default())
}

pub struct Pool {
    pool: rayon::ThreadPool,
    handles: Vec<JoinHandle<()>>,
    state: Arc<CallState>,
}

impl Pool {
    pub fn take(py: Python<'_>) -> PyResult<Self> {
        let mut pools = IdlePools::lock(py);
        pools.idle.pop().map_or_else(|| Self::start(pools.threads()), Ok)
    }

    fn start(threads: usize) -> PyResult<Self> {
        // Rayon's threads would set this up under a lock, and Python might fork meanwhile.
        crossbeam_epoch::default_collector();
        let (state, mut handles) = (Arc::<CallState>::default(), Vec::new());
        let spawn = |worker: rayon::ThreadBuilder| {
            let state = state.clone();
            let builder = thread::Builder::new().name("bandex".into()).stack_size(STACK_BYTES);
            handles.push(builder.spawn(move || {
                state.guard.clone().adopt();
                CALL_STATE.with(|own| drop(own.set(state)));
                worker.run();
            })?);
            Ok(())
        };
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads).spawn_handler(spawn).build();
        let refuse =
            |error| PyRuntimeError::new_err(format!("cannot start {threads} threads: {error}"));
        Ok(Self { pool: pool.map_err(refuse)?, handles, state })
    }

    pub fn spawn(&self, job: impl FnOnce() + Send + 'static) {
        self.pool.spawn(job);
    }

    pub fn watch(&self) -> Watch<'_> {
        self.state.guard.watch()
    }

    /// Ends a call whose job has finished.
    pub fn give_back(self, py: Python<'_>) -> Messages {
        let messages = take(&mut *self.state.messages());
        let mut pools = IdlePools::lock(py);
        let is_fit = self.handles.len() == pools.threads() && !self.state.guard.is_stopped();
        if is_fit && pools.idle.len() < MOST_IDLE {
            pools.idle.push(self);
        }
        messages
    }

    /// Ends a call at once. Its job stops at the next poll, and the threads then end.
    pub fn abandon(self) {
        self.state.guard.stop(Stop::Cancelled);
    }
}

/// Ends the idle threads. Python warns of a fork in a process that has any.
#[pyfunction]
pub fn retire_threads(py: Python<'_>) {
    for Pool { pool, handles, .. } in take(&mut IdlePools::lock(py).idle) {
        drop(pool);
        handles.into_iter().for_each(|handle| drop(handle.join()));
    }
}

#[pyfunction]
pub fn threads(py: Python<'_>) -> usize {
    IdlePools::lock(py).threads()
}

#[pyfunction]
pub fn set_threads(py: Python<'_>, count: Option<NonZero<usize>>) {
    IdlePools::lock(py).threads = count;
    retire_threads(py);
}
