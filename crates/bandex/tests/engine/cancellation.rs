//! Long work has checkpoints all the way through, and stops at the one that cancels it.

use std::sync::Arc;

use bandex::io::ReadOptions;
use bandex::{EigenOptions, Error, Matrix, Monitor, Result};
use bandex_reference::StopAfter;

#[track_caller]
fn has_checkpoints<T>(least: u64, work: impl Fn(Arc<dyn Monitor>) -> Result<T>) {
    let after = |count: u64| work(Arc::new(StopAfter(count.into()))).map(drop);
    for count in [0, least / 2, least] {
        assert_eq!(after(count), Err(Error::Cancelled), "after {count} checkpoints");
    }
    assert_eq!(after(u64::MAX), Ok(()));
}

#[test]
fn a_power_in_text() {
    has_checkpoints(10, |stop| ReadOptions::new().with_monitor(stop).scalar("(x + y + z + 1)^30"));
}

#[test]
fn eigenvalues_singular_values_and_inertia() {
    let all = &EigenOptions::default();
    for text in ["tridiag(1, i -> i, 1, n=60)", "band(1, 2, i -> i, 2, 1, n=40)"] {
        let matrix = Matrix::parse(text).unwrap();
        has_checkpoints(10, |stop| matrix.with_monitor(stop).eigenvalues(all));
        has_checkpoints(10, |stop| matrix.with_monitor(stop).singular_values(all));
        has_checkpoints(10, |stop| matrix.with_monitor(stop).eigenvectors(all));
    }
    let long = Matrix::parse("band(1, 2, i -> i, 2, 1, n=50000)").unwrap();
    // Stored first, so that only the checkpoints of the count are met.
    assert!(long.entries().is_ok());
    has_checkpoints(10, |stop| long.with_monitor(stop).inertia(7));
}
