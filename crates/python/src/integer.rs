//! Integers of any size cross in binary: Python's decimal conversion is quadratic, and limited.

use bandex::{Integer, Natural};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};

use crate::digits;

const LIMB_BYTES: usize = 8;

pub fn from_python(integer: &Bound<'_, PyInt>) -> PyResult<Integer> {
    if let Ok(word) = integer.extract::<i64>() {
        return Ok(word.into());
    }
    let bits: usize = integer.call_method0("bit_length")?.extract()?;
    let length = bits.div_ceil(8).next_multiple_of(LIMB_BYTES);
    let bytes = integer.abs()?.call_method1("to_bytes", (length, "little"))?;
    let limbs =
        bytes.cast::<PyBytes>()?.as_bytes().as_chunks().0.iter().copied().map(u64::from_le_bytes);
    let magnitude = Integer::from(Natural::from_owned_limbs_asc(limbs.collect()));
    Ok(if integer.lt(0)? { -magnitude } else { magnitude })
}

pub fn to_python<'py>(py: Python<'py>, integer: &Integer) -> PyResult<Bound<'py, PyAny>> {
    signed_to_python(py, *integer < 0u32, integer.unsigned_abs_ref())
}

pub fn signed_to_python<'py>(
    py: Python<'py>,
    is_negative: bool,
    magnitude: &Natural,
) -> PyResult<Bound<'py, PyAny>> {
    if let Some(long) = digits::long_integer(py, is_negative, magnitude)? {
        return Ok(long);
    }
    if let Ok(word) = i64::try_from(magnitude) {
        return Ok(PyInt::new(py, if is_negative { -word } else { word }).into_any());
    }
    let object = from_limbs(py, magnitude.as_limbs_asc())?;
    if is_negative { object.neg() } else { Ok(object) }
}

/// The slow way, which every interpreter has.
pub fn from_limbs<'py>(py: Python<'py>, limbs: &[u64]) -> PyResult<Bound<'py, PyAny>> {
    let bytes = PyBytes::new_with(py, limbs.len() * LIMB_BYTES, |bytes| {
        for (place, limb) in bytes.as_chunks_mut().0.iter_mut().zip(limbs) {
            *place = limb.to_le_bytes();
        }
        Ok(())
    })?;
    py.get_type::<PyInt>().call_method1("from_bytes", (bytes, "little"))
}
