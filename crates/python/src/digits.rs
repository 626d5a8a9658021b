//! Long integers written straight into CPython's digits.
//!
//! `int.from_bytes` takes a nanosecond for each byte, which is longer than a tridiagonal solve takes
//! to find the number. Python 3.14 has a public way to fill the digits. Earlier versions have only
//! their private layout. Either way must pass a test at import, or `int.from_bytes` does the work.

#![expect(unsafe_code, reason = "the one fast way to make a long integer")]

use std::ffi::{c_int, c_void};
use std::{mem, ptr, slice};

use bandex::Natural;
use pyo3::ffi::PyObject;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyInt;

use crate::integer;

const DIGIT_BITS: usize = 30;
/// A group of limbs that converts to a whole number of digits.
const RUN_LIMBS: usize = 15;
const RUN_DIGITS: usize = RUN_LIMBS * 64 / DIGIT_BITS;
/// Python shares some shorter integers, which must never change.
const LEAST_LIMBS: usize = 2;
/// The first version with `PyLongWriter` (PEP 757).
const FIRST_PUBLIC_VERSION: (u8, u8) = (3, 14);

static WRITER: PyOnceLock<Writer> = PyOnceLock::new();

type Create = unsafe extern "C" fn(c_int, isize, *mut *mut c_void) -> *mut c_void;
type Finish = unsafe extern "C" fn(*mut c_void) -> *mut PyObject;

/// A way to the digits of a new integer.
#[derive(Clone, Copy)]
enum Writer {
    Public(Create, Finish),
    /// The digits follow a header of this many bytes.
    Private(usize),
}

/// Finds this interpreter's way, and keeps it if it passes the test. It runs at import.
pub fn choose_writer(py: Python<'_>) {
    if let Ok(Some(writer)) = Writer::tested(py) {
        WRITER.set(py, writer).ok();
    }
}

/// How long integers are made: `"public"`, `"private"` or `"bytes"`.
#[pyfunction]
pub fn integer_writer(py: Python<'_>) -> &'static str {
    match WRITER.get(py) {
        Some(Writer::Public(..)) => "public",
        Some(Writer::Private(_)) => "private",
        None => "bytes",
    }
}

/// The integer, unless it is short or no way passed the test.
pub fn long_integer<'py>(
    py: Python<'py>,
    is_negative: bool,
    magnitude: &Natural,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let limbs = magnitude.as_limbs_asc();
    let writer = WRITER.get(py).filter(|_| limbs.len() >= LEAST_LIMBS);
    writer.map(|writer| writer.write(py, is_negative, limbs)).transpose()
}

impl Writer {
    fn tested(py: Python<'_>) -> PyResult<Option<Self>> {
        let Some(writer) = Self::find(py)? else { return Ok(None) };
        for length in [LEAST_LIMBS, RUN_LIMBS, 2 * RUN_LIMBS + 1] {
            let mixed = |index| 0x9e37_79b9_7f4a_7c15_u64.wrapping_mul(index as u64);
            let limbs: Vec<u64> = (1..=length).map(mixed).collect();
            let known = integer::from_limbs(py, &limbs)?;
            // A private layout is read before anything is written to it.
            let passes = writer.knows_layout(&known, &limbs)?
                && writer.write(py, false, &limbs)?.eq(&known)?
                && writer.write(py, true, &limbs)?.eq(known.neg()?)?;
            if !passes {
                return Ok(None);
            }
        }
        Ok(Some(writer))
    }

    fn find(py: Python<'_>) -> PyResult<Option<Self>> {
        let (sys, version) = (py.import("sys")?, py.version_info());
        let digit = sys.getattr("int_info")?;
        let suits = sys.getattr("implementation")?.getattr("name")?.eq("cpython")?
            && digit.getattr("bits_per_digit")?.eq(DIGIT_BITS)?
            && digit.getattr("sizeof_digit")?.eq(size_of::<u32>())?;
        if !suits {
            return Ok(None);
        }
        if (version.major, version.minor) < FIRST_PUBLIC_VERSION {
            let header = py.get_type::<PyInt>().getattr("__basicsize__")?.extract()?;
            return Ok(Some(Self::Private(header)));
        }
        // Linking to these would keep the one module from loading in older versions.
        let ctypes = py.import("ctypes")?;
        let address = |name: &str| -> PyResult<*const c_void> {
            let arguments =
                (ctypes.getattr("pythonapi")?.getattr(name)?, ctypes.getattr("c_void_p")?);
            let address = ctypes.call_method1("cast", arguments)?.getattr("value")?.extract()?;
            Ok(ptr::with_exposed_provenance(address))
        };
        let (create, finish) = (address("PyLongWriter_Create")?, address("PyLongWriter_Finish")?);
        // SAFETY: the interpreter exports these functions with these signatures, and ctypes gives
        // `None`, which is no integer, for a null address.
        Ok(Some(unsafe {
            Self::Public(
                mem::transmute::<*const c_void, Create>(create),
                mem::transmute::<*const c_void, Finish>(finish),
            )
        }))
    }

    /// Whether `known`, which has these limbs, holds its digits where this way would put them.
    fn knows_layout(self, known: &Bound<'_, PyAny>, limbs: &[u64]) -> PyResult<bool> {
        let Self::Private(header) = self else { return Ok(true) };
        let mut expected = vec![0; top_bit(limbs) / DIGIT_BITS + 1];
        fill(&mut expected, limbs);
        let bytes: usize = known.call_method0("__sizeof__")?.extract()?;
        if bytes != header + size_of_val(&expected[..]) || !header.is_multiple_of(align_of::<u32>())
        {
            return Ok(false);
        }
        // SAFETY: by its own account the object has these bytes, and an integer never changes.
        let found = unsafe {
            slice::from_raw_parts(known.as_ptr().byte_add(header).cast::<u32>(), expected.len())
        };
        Ok(found == expected)
    }

    /// The top limb is not zero, and there are at least [`LEAST_LIMBS`].
    fn write<'py>(
        self,
        py: Python<'py>,
        is_negative: bool,
        limbs: &[u64],
    ) -> PyResult<Bound<'py, PyAny>> {
        let count = top_bit(limbs) / DIGIT_BITS + 1;
        match self {
            // SAFETY: this thread is attached. A writer that was made lends `count` digits until it
            // is finished, and they are set to zero before a slice refers to them. Finishing gives
            // a new reference, or null and an exception.
            Self::Public(create, finish) => unsafe {
                let mut first = ptr::null_mut();
                let writer = create(is_negative.into(), count.cast_signed(), &raw mut first);
                if writer.is_null() {
                    return Err(PyErr::fetch(py));
                }
                first.cast::<u32>().write_bytes(0, count);
                fill(slice::from_raw_parts_mut(first.cast(), count), limbs);
                Bound::from_owned_ptr_or_err(py, finish(writer))
            },
            Self::Private(header) => {
                let sign = PyInt::new(py, if is_negative { -1 } else { 1 });
                let object = sign.lshift(top_bit(limbs))?;
                // SAFETY: the shift made a new integer that nothing else refers to. It has exactly
                // `count` digits, which follow its header, and it keeps its sign and a top digit
                // that is not zero.
                let digits = unsafe {
                    slice::from_raw_parts_mut(object.as_ptr().byte_add(header).cast(), count)
                };
                fill(digits, limbs);
                Ok(object)
            }
        }
    }
}

fn top_bit(limbs: &[u64]) -> usize {
    64 * limbs.len() - 1 - limbs[limbs.len() - 1].leading_zeros() as usize
}

fn fill(digits: &mut [u32], limbs: &[u64]) {
    for (digits, limbs) in digits.chunks_mut(RUN_DIGITS).zip(limbs.chunks(RUN_LIMBS)) {
        let mut run = [0; RUN_LIMBS + 1];
        match limbs.first_chunk::<RUN_LIMBS>() {
            Some(whole) => run[..RUN_LIMBS].copy_from_slice(whole),
            None => run[..limbs.len()].copy_from_slice(limbs),
        }
        match digits.first_chunk_mut::<RUN_DIGITS>() {
            Some(whole) => *whole = digits_of(&run),
            None => digits.copy_from_slice(&digits_of(&run)[..digits.len()]),
        }
    }
}

/// Every shift is a constant, once the loop is unrolled.
#[inline(always)]
fn digits_of(limbs: &[u64; RUN_LIMBS + 1]) -> [u32; RUN_DIGITS] {
    let mut digits = [0; RUN_DIGITS];
    for (index, pair) in digits.as_chunks_mut().0.iter_mut().enumerate() {
        let (limb, shift) = (2 * index * DIGIT_BITS / 64, 2 * index * DIGIT_BITS % 64);
        let both = ((u128::from(limbs[limb + 1]) << 64 | u128::from(limbs[limb])) >> shift) as u64;
        *pair = [both, both >> DIGIT_BITS].map(|bits| bits as u32 & ((1 << DIGIT_BITS) - 1));
    }
    digits
}
