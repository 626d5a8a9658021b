"""The arrays that the stand-ins for SciPy's functions take."""

from typing import Any

from ._arrays import is_sparse, rounds_integers, unmasked
from ._bands import build_band
from ._errors import InputError
from ._matrix import Matrix


def numbers(values: object, name: str, check_finite: bool) -> Any:
    """Give an argument as an array of machine numbers."""
    import numpy as np

    if is_sparse(values):
        raise InputError(f"{name} is sparse; bandex.Matrix(A).solve(b, round='f64') takes that")
    array = unmasked(values, name)
    if array.dtype.kind not in "biufc":
        raise InputError(f"{name} must hold machine numbers, not {array.dtype}")
    if check_finite and not np.isfinite(array).all():
        raise InputError(f"{name} must not contain infs or NaNs")
    return array


def unrounded(values: object, array: Any) -> Any:
    """Give `array`, or the `values` as objects if NumPy rounded an integer among them."""
    import numpy as np

    return np.asarray(values, object) if rounds_integers(values, array) else array


def result_type(*arrays: Any) -> str:
    """Give the dtype of a result, which is of single precision only if every argument is."""
    is_single = all(array.dtype.char in "efF" for array in arrays)
    if any(array.dtype.kind == "c" for array in arrays):
        return "complex64" if is_single else "complex128"
    return "float32" if is_single else "float64"


def band_matrix(bands: Any, lower: int, upper: int) -> Matrix:
    """Give the matrix with `bands[upper + i - j, j] == A[i, j]`."""
    order = bands.shape[1]
    diagonals = []
    for offset in range(-lower, upper + 1):
        row, start, end = upper - offset, max(offset, 0), max(order + min(offset, 0), 0)
        diagonals.append((f"ab[{row}, {start}:]" if start else f"ab[{row}]", bands[row, start:end]))
    matrix = build_band(diagonals, lower, order)
    assert isinstance(matrix, Matrix)
    return matrix
