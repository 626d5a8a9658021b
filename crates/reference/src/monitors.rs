//! Monitors that stop the work, or listen to it.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use bandex_core::Monitor;

/// Cancels the work at its first checkpoint.
#[derive(Debug)]
pub struct Stop;

impl Monitor for Stop {
    fn is_cancelled(&self) -> bool {
        true
    }
}

/// Lets the work pass so many checkpoints, and cancels it at the next.
#[derive(Debug)]
pub struct StopAfter(pub AtomicU64);

impl Monitor for StopAfter {
    fn is_cancelled(&self) -> bool {
        let one_fewer = |left: u64| left.checked_sub(1);
        self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, one_fewer).is_err()
    }
}

/// Keeps what it is told, in order.
#[derive(Debug, Default)]
pub struct Listener {
    explanations: Mutex<Vec<String>>,
    notices: Mutex<Vec<String>>,
}

impl Listener {
    /// What [`Monitor::explain`] has heard.
    pub fn explanations(&self) -> Vec<String> {
        self.explanations.lock().unwrap().clone()
    }

    /// What [`Monitor::notice`] has heard.
    pub fn notices(&self) -> Vec<String> {
        self.notices.lock().unwrap().clone()
    }
}

impl Monitor for Listener {
    fn explain(&self, remark: &str) {
        self.explanations.lock().unwrap().push(remark.to_owned());
    }

    fn notice(&self, remark: &str) {
        self.notices.lock().unwrap().push(remark.to_owned());
    }
}
