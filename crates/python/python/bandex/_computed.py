"""The floats of another program, as the native module takes them."""

from types import SimpleNamespace
from typing import Any

from ._arrays import rounds_integers, unmasked
from ._errors import InputError


def float_type_of(values: object, array: Any) -> str:
    """Give the name of the type that the `values` had before they became `array`."""
    import numpy as np

    bits = 8 * array.real.dtype.itemsize
    return "bf16" if bits == 32 and np.asarray(values).dtype.name == "bfloat16" else f"f{bits}"


def floats(values: object, name: str) -> Any:
    """Give computed values as an array of real or complex floats, with none of them changed."""
    import numpy as np

    array = unmasked(values, name)
    if array.dtype.kind in "biu":
        array = array.astype(np.float64)
    if array.dtype.kind not in "fc" or array.real.dtype.itemsize not in (2, 4, 8):
        raise TypeError(f"{name} must hold floats of 16, 32 or 64 bits, not {array.dtype}")
    if rounds_integers(values, array):
        raise InputError(f"{name} holds an integer that no float is equal to")
    return array


def packed(array: Any, float_type: str) -> SimpleNamespace:
    """Give the values of a vector or a matrix as doubles, which hold them exactly."""
    return SimpleNamespace(
        shape=(*array.shape, 1, 1)[:2],
        real=array.real.astype("<f8", copy=False).tobytes(),
        imaginary=array.imag.astype("<f8").tobytes() if array.dtype.kind == "c" else b"",
        float_type=float_type,
    )
