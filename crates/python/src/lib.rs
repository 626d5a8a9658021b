//! The native half of the Python package. `python/bandex` holds the API that users see, and
//! `python/bandex/_native.pyi` describes what this module takes and gives.

mod algebra;
mod answer;
mod check;
mod check_spectrum;
mod construct;
mod digits;
mod eigen;
mod factors;
mod family;
mod float_band;
mod hooks;
mod input;
mod integer;
mod keyword;
mod matrix;
mod once;
mod pool;
mod settings;
mod short_job;
mod value;
mod work;

use pyo3::prelude::*;

#[pymodule(gil_used = true)]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        algebra::{
            block_band, check_length, combine, identity, power, scale, submatrix, transpose,
        },
        answer::Answer,
        check::check,
        check_spectrum::check_spectrum,
        construct::{band, band_storage, coordinates, dense, read},
        digits::integer_writer,
        eigen::{exact_eigenvalues, inertia, spectrum},
        factors::{cholesky_band, factor, least_squares, smith},
        family::Family,
        float_band::{positive_minors, solve_band},
        input::packed,
        matrix::{Factorization, Matrix},
        pool::{retire_threads, set_threads, threads},
        settings::configured,
        value::{Value, evaluate, render},
        work::panic_for_tests,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::digits::choose_writer(module.py());
        Ok(())
    }

    #[pyfunction]
    fn methods() -> Vec<&'static str> {
        bandex::Method::ALL.iter().map(|method| method.name()).collect()
    }

    #[pyfunction]
    fn size_limits(py: Python<'_>) -> PyResult<(u64, u64)> {
        crate::hooks::limits(py).map(|limits| (limits.order, limits.result_bytes))
    }

    #[pyfunction]
    fn is_symbol_name(name: &str) -> bool {
        bandex::Scalar::symbol(name).is_ok()
    }

    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> i32 {
        py.detach(|| bandex_cli::run(arguments).into())
    }
}
