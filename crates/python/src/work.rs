//! Running the library without the GIL, while Python stays able to raise `KeyboardInterrupt`.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use bandex::io::ReadOptions;
use bandex::{Limits, Matrix};
use bandex_core::Context;
use bandex_kernels::guard::Watch;
use pyo3::prelude::*;

use crate::hooks;
use crate::pool::{self, CurrentCall, Messages, Pool};

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
const CHANGED_FLOATS: &str = "this thread does not round floats to nearest, or flushes subnormal \
    numbers to zero, so no result could be proved; restore the default floating-point mode";

/// The limits and the monitor of one call.
pub struct Call {
    pub limits: Limits,
}

impl Call {
    /// New threads inherit the floating-point mode of this one, so it is tested before any starts.
    fn new(py: Python<'_>) -> PyResult<Self> {
        if !bandex::floats_are_standard() {
            return Err(hooks::raised(hooks::call(py, "BandexError", (CHANGED_FLOATS,))));
        }
        Ok(Self { limits: hooks::limits(py)? })
    }

    pub fn matrix(&self, matrix: &Matrix) -> Matrix {
        matrix.with_limits(self.limits.clone()).with_monitor(Arc::new(CurrentCall))
    }

    pub fn context(&self) -> Context {
        Context { limits: self.limits.clone(), monitor: Some(Arc::new(CurrentCall)) }
    }

    pub fn reader(&self) -> ReadOptions {
        ReadOptions::new().with_limits(self.limits.clone()).with_monitor(Arc::new(CurrentCall))
    }
}

/// Runs `job` on other threads, and watches for signals and for the end of the memory. An interrupt
/// does not wait for the job to unwind: that is why the job owns all that it uses.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    job: impl FnOnce(&Call) -> bandex::Result<T> + Send + 'static,
) -> PyResult<T> {
    // One type for every job, so that the channel and the pool's code are compiled once.
    let value = run_boxed(py, Box::new(|call| Ok(Box::new(job(call)?))))?;
    Ok(*value.downcast().expect("the type that the job gave"))
}

type Boxed = Box<dyn Any + Send>;
type BoxedJob = Box<dyn FnOnce(&Call) -> bandex::Result<Boxed> + Send>;

fn run_boxed(py: Python<'_>, job: BoxedJob) -> PyResult<Boxed> {
    let call = Call::new(py)?;
    let pool = Pool::take(py)?;
    let (sender, mut receiver) = mpsc::sync_channel(1);
    let mut watch = pool.watch();
    let job = move || bandex::unless_stopped(|| job(&call))?;
    pool.spawn(move || drop(sender.send(catch_unwind(AssertUnwindSafe(job)))));
    let outcome = loop {
        if let Some(outcome) = wait(py, &mut receiver, &mut watch) {
            break outcome;
        }
        if let Err(interrupt) = py.check_signals() {
            pool.abandon();
            return Err(interrupt);
        }
    };
    finish(py, outcome, pool.give_back(py))
}

/// As [`run`], on the calling thread, for a job of microseconds or at worst some milliseconds.
pub fn run_here<T: Send + 'static>(
    py: Python<'_>,
    job: impl FnOnce(&Call) -> bandex::Result<T> + Send + 'static,
) -> PyResult<T> {
    if !pool::borrow_this_thread() {
        return run(py, job);
    }
    let call = Call::new(py)?;
    let outcome = py.detach(|| catch_unwind(AssertUnwindSafe(|| job(&call))));
    finish(py, outcome, pool::messages_on_this_thread())
}

fn finish<T>(
    py: Python<'_>,
    outcome: thread::Result<bandex::Result<T>>,
    messages: Messages,
) -> PyResult<T> {
    let result = outcome.map_err(|panic| hooks::internal_error(py, panic_message(&*panic)))?;
    let value = result.map_err(|error| hooks::exception(py, &error))?;
    hooks::report(py, messages)?;
    Ok(value)
}

fn wait<T: Send>(py: Python<'_>, receiver: &mut Receiver<T>, watch: &mut Watch) -> Option<T> {
    // The GIL may be long in coming, so the memory is looked at many times without it.
    py.detach(move || {
        let start = Instant::now();
        while start.elapsed() < SIGNAL_INTERVAL {
            match receiver.recv_timeout(watch.interval()) {
                Ok(outcome) => return Some(outcome),
                Err(_) => watch.look(),
            }
        }
        None
    })
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    owned.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("a panic")
}

/// No known input makes the library panic, so the tests of that path call this.
#[pyfunction]
pub fn panic_for_tests(py: Python<'_>) -> PyResult<()> {
    run(py, |_| {
        rayon::join(|| (), || panic!("a test panic"));
        Ok(())
    })
}
