//! Monitors that stop the work, or listen to it.

use std::sync::Mutex;

use bandex_core::Monitor;

/// Cancels the work at its first checkpoint.
#[derive(Debug)]
pub struct Stop;

impl Monitor for Stop {
    fn is_cancelled(&self) -> bool {
        true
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
