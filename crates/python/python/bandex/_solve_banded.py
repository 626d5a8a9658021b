"""A correctly rounded stand-in for `scipy.linalg.solve_banded`."""

from typing import TYPE_CHECKING, Any

from ._arrays import is_sparse, rounds_integers, unmasked
from ._bands import build_band
from ._errors import InputError, SingularError
from ._matrix import Matrix
from ._settings import Round, count

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


def solve_banded(
    l_and_u: tuple[int, int],
    ab: "ArrayLike",
    b: "ArrayLike",
    overwrite_ab: bool = False,
    overwrite_b: bool = False,
    check_finite: bool = True,
) -> "NDArray[Any]":
    """Solve a band system as `scipy.linalg.solve_banded` does, with a correctly rounded result.

    Args:
        l_and_u: The numbers of diagonals below and above the main one.
        ab: The diagonals, with `ab[u + i - j, j] == A[i, j]`. Its shape is `(l + u + 1, n)`.
        b: The right-hand side, of shape `(n,)` or `(n, k)`. Leading dimensions of `ab` and of a
            `b` of two or more are batches, and are broadcast.
        overwrite_ab: Ignored: no argument is ever changed.
        overwrite_b: Ignored.
        check_finite: Whether to refuse NaN and infinities in the unused corners of `ab` too.

    Returns:
        The solution, in the shape of `b`. It is of single precision if both arguments are floats
        of at most 32 bits, and complex if either is.

    Raises:
        SingularError: The matrix is exactly singular. It is a `numpy.linalg.LinAlgError` too.
        ValueError: The shapes do not fit, or a value is not finite.
    """
    import numpy as np

    lower, upper = l_and_u
    lower, upper = count("l", lower), count("u", upper)
    bands, right = _numbers(ab, "ab", check_finite), _numbers(b, "b", check_finite)
    core = right.shape[-2:]
    if bands.ndim < 2 or not core or bands.shape[-1] != core[0]:
        raise InputError(f"shapes of ab and b are not compatible: {bands.shape} and {right.shape}")
    if lower + upper + 1 != bands.shape[-2]:
        raise InputError(
            f"invalid values for the number of lower and upper diagonals: l+u+1 "
            f"({lower + upper + 1}) does not equal ab.shape[0] ({bands.shape[-2]})"
        )
    batch = np.broadcast_shapes(bands.shape[:-2], right.shape[:-2])
    solution = np.empty(batch + core, _result_type(bands, right))
    bands, right = (
        np.broadcast_to(_unrounded(ab, bands), batch + bands.shape[-2:]),
        np.broadcast_to(_unrounded(b, right), batch + core),
    )
    rounding: Round = "f32" if solution.real.dtype == np.float32 else "f64"
    for index in np.ndindex(batch) if solution.size else ():
        solution[index] = _solve(_unpacked(bands[index], lower, upper), right[index], rounding)
    return solution


def _numbers(values: object, name: str, check_finite: bool) -> Any:
    import numpy as np

    if is_sparse(values):
        raise InputError(f"{name} is sparse; bandex.Matrix(A).solve(b, round='f64') takes that")
    array = unmasked(values, name)
    if array.dtype.kind not in "biufc":
        raise InputError(f"{name} must hold machine numbers, not {array.dtype}")
    if check_finite and not np.isfinite(array).all():
        raise InputError(f"{name} must not contain infs or NaNs")
    return array


def _unrounded(values: object, array: Any) -> Any:
    import numpy as np

    return np.asarray(values, object) if rounds_integers(values, array) else array


def _result_type(*arrays: Any) -> str:
    is_single = all(array.dtype.char in "efF" for array in arrays)
    if any(array.dtype.kind == "c" for array in arrays):
        return "complex64" if is_single else "complex128"
    return "float32" if is_single else "float64"


def _unpacked(bands: Any, lower: int, upper: int) -> Matrix:
    order = bands.shape[1]
    diagonals = []
    for offset in range(-lower, upper + 1):
        row, start, end = upper - offset, max(offset, 0), max(order + min(offset, 0), 0)
        diagonals.append((f"ab[{row}, {start}:]" if start else f"ab[{row}]", bands[row, start:end]))
    matrix = build_band(diagonals, lower, order)
    assert isinstance(matrix, Matrix)
    return matrix


def _solve(matrix: Matrix, right: Any, rounding: Round) -> Any:
    try:
        return matrix.solve(right, round=rounding)
    except SingularError as error:
        from ._linalg_error import SingularLinAlgError

        message = f"singular matrix: {error}"
        raise SingularLinAlgError(message, error.kind, error.rank, error.order) from None
