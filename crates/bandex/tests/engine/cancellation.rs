//! Long work has checkpoints all the way through, and stops at the one that cancels it.

use std::sync::Arc;

use bandex::io::ReadOptions;
use bandex::{EigenOptions, Error, Matrix, Monitor, Result, Selection};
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
    let first = &EigenOptions::default().with_selection(Selection::Indices(0..1));
    for text in ["tridiag(1, i -> i, 1, n=5000)", "band(1, 2, i -> i, 2, 1, n=1500)"] {
        let matrix = stored(text);
        has_checkpoints(8, |stop| matrix.with_monitor(stop).eigenvalues(first));
        has_checkpoints(8, |stop| matrix.with_monitor(stop).singular_values(first));
    }
    let small = stored("tridiag(1, i -> i, 1, n=40)");
    has_checkpoints(40, |stop| small.with_monitor(stop).eigenvectors(&EigenOptions::default()));
    let long = stored("band(1, 2, i -> i, 2, 1, n=30000)");
    has_checkpoints(10, |stop| long.with_monitor(stop).inertia(7));
}

/// So that the checkpoints of storing it are not counted.
fn stored(text: &str) -> Matrix {
    let matrix = Matrix::parse(text).unwrap();
    assert!(matrix.entries().is_ok());
    matrix
}
