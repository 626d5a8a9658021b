//! The calls back into `bandex._hooks`, which builds Python's own objects and exceptions.

use bandex::{Error, Limit, Limits, Singularity};
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

use crate::keyword::keyword;
use crate::once::cached;
use crate::pool::Messages;

pub fn get<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    let module = cached(py, &MODULE, || py.import("bandex._hooks").map(Bound::unbind))?;
    module.bind(py).getattr(name)
}

pub fn call<'py>(
    py: Python<'py>,
    name: &str,
    arguments: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    get(py, name)?.call1(arguments)
}

pub fn limits(py: Python<'_>) -> PyResult<Limits> {
    let given: [Option<u64>; 5] = call(py, "limits", ())?.extract()?;
    let mut limits = Limits::default();
    let Limits { order, exponent, input_bytes, permanent_bandwidth, result_bytes, .. } =
        &mut limits;
    for (limit, given) in
        [order, exponent, input_bytes, permanent_bandwidth, result_bytes].into_iter().zip(given)
    {
        *limit = given.unwrap_or(*limit);
    }
    Ok(limits)
}

pub fn report(py: Python<'_>, messages: Messages) -> PyResult<()> {
    let Messages { notices, conditions, remarks } = messages;
    if !(notices.is_empty() && conditions.is_empty() && remarks.is_empty()) {
        call(py, "report", (notices, conditions, remarks))?;
    }
    Ok(())
}

pub fn internal_error(py: Python<'_>, message: &str) -> PyErr {
    raised(call(py, "internal_error", (message,)))
}

pub fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let message = error.clone().worded(keyword).to_string();
    raised(match error {
        Error::Input(input) => {
            let place = input.location.as_ref().map(|place| {
                let (before, span) =
                    (&place.excerpt[..place.span.start], &place.excerpt[place.span.clone()]);
                (before.chars().count(), &place.excerpt, span.chars().count())
            });
            call(py, "input_error", (message, place))
        }
        Error::Singular { kind, rank, order, .. } => {
            call(py, "SingularError", (message, singularity_name(*kind), rank, order))
        }
        Error::Breakdown { method, index, .. } => {
            call(py, "BreakdownError", (message, method, index))
        }
        Error::NoFactors { index, .. } => call(py, "NoFactorsError", (message, index)),
        Error::Limit { limit, is_fixed: true, .. } => {
            call(py, "LimitError", (message, limit_name(*limit)))
        }
        Error::Limit { limit, .. } => call(py, "limit_error", (message, limit_name(*limit))),
        _ => call(py, "BandexError", (message,)),
    })
}

pub fn raised(exception: PyResult<Bound<'_, PyAny>>) -> PyErr {
    exception.map_or_else(|failure| failure, PyErr::from_value)
}

fn singularity_name(kind: Singularity) -> &'static str {
    match kind {
        Singularity::NoSolution => "no solution",
        Singularity::InfinitelyMany => "infinitely many",
        _ => "no inverse",
    }
}

/// The keyword of `bandex.limits` that raises the limit.
fn limit_name(limit: Limit) -> Option<&'static str> {
    Some(match limit {
        Limit::Order => "order",
        Limit::Exponent => "exponent",
        Limit::InputBytes => "input_bytes",
        Limit::PermanentBandwidth => "permanent_bandwidth",
        Limit::ResultBytes => "result_bytes",
        _ => return None,
    })
}
