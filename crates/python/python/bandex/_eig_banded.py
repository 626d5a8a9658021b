"""Correctly rounded stand-ins for SciPy's eigenvalue functions on bands."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ._bands import build_band
from ._errors import InputError
from ._matrix import Matrix
from ._scipy_arguments import numbers, unrounded

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

_SELECTIONS = {
    **dict.fromkeys(("a", "all", 0), "all"),
    **dict.fromkeys(("v", "value", 1), "interval"),
    **dict.fromkeys(("i", "index", 2), "index"),
}
_DRIVERS = ("auto", "stemr", "sterf", "stebz", "stev", "stevd")
# The types that SciPy gives to LAPACK's routines of single precision.
_SINGLE = "?bBhHefF"


def eigvalsh_tridiagonal(
    d: "ArrayLike",
    e: "ArrayLike",
    select: str = "a",
    select_range: "ArrayLike | None" = None,
    check_finite: bool = True,
    tol: float = 0.0,
    lapack_driver: str = "auto",
) -> "NDArray[Any]":
    """Give the eigenvalues alone, as `eigh_tridiagonal` does."""
    values: NDArray[Any] = eigh_tridiagonal(
        d, e, True, select, select_range, check_finite, tol, lapack_driver
    )
    return values


def eigh_tridiagonal(
    d: "ArrayLike",
    e: "ArrayLike",
    eigvals_only: bool = False,
    select: str = "a",
    select_range: "ArrayLike | None" = None,
    check_finite: bool = True,
    tol: float = 0.0,
    lapack_driver: str = "auto",
) -> Any:
    """Do as `scipy.linalg.eigh_tridiagonal` does, with every number correctly rounded.

    Args:
        d: The diagonal of a real symmetric matrix. Leading dimensions are batches.
        e: The diagonal beside it, which is one shorter.
        eigvals_only: Whether to leave out the vectors.
        select: `"a"` for all, `"v"` for those in `(min, max]`, or `"i"` for the indices from min to
            max, both included.
        select_range: The pair `(min, max)`.
        check_finite: Ignored: NaN and infinities are always refused.
        tol: Ignored.
        lapack_driver: Checked as SciPy checks it, and otherwise ignored.

    Returns:
        The rising eigenvalues, and unless `eigvals_only` their unit vectors as columns, each with a
        positive first non-zero component. They are of single precision where SciPy's would be.

    Raises:
        ValueError: The shapes, the selection or the driver do not fit, or a value is not finite.
        TypeError: An array is complex.
    """
    main, off = numbers(d, "d", check_finite), numbers(e, "e", check_finite)
    if not main.ndim or not off.ndim:
        raise InputError("expected a 1-D array")
    if "c" in (main.dtype.kind, off.dtype.kind):
        raise TypeError("Only real arrays currently supported")
    order = main.shape[-1]
    if order != off.shape[-1] + 1:
        raise InputError(f"d ({order}) must have one more element than e ({off.shape[-1]})")
    options = _options(select, select_range, order, main, off)
    _check_driver(lapack_driver, order, "index" in options or "interval" in options, eigvals_only)

    def solve(main: Any, off: Any) -> Any:
        return _solve([("e", off), ("d", main), ("e", off)], order, eigvals_only, options)

    return _over_batch(solve, 1, unrounded(d, main), unrounded(e, off))


def eigvals_banded(
    a_band: "ArrayLike",
    lower: bool = False,
    overwrite_a_band: bool = False,
    select: str = "a",
    select_range: "ArrayLike | None" = None,
    check_finite: bool = True,
) -> "NDArray[Any]":
    """Give the eigenvalues alone, as `eig_banded` does."""
    values: NDArray[Any] = eig_banded(
        a_band, lower, True, overwrite_a_band, select, select_range, 0, check_finite
    )
    return values


def eig_banded(
    a_band: "ArrayLike",
    lower: bool = False,
    eigvals_only: bool = False,
    overwrite_a_band: bool = False,
    select: str = "a",
    select_range: "ArrayLike | None" = None,
    max_ev: int = 0,
    check_finite: bool = True,
) -> Any:
    """Do as `scipy.linalg.eig_banded` does, with every number correctly rounded.

    Args:
        a_band: One half of a Hermitian band: `a_band[u + i - j, j] == A[i, j]` for `i <= j`. The
            imaginary part of the diagonal is ignored, as by LAPACK. Leading dimensions are batches.
        lower: Whether it is the other half: `a_band[i - j, j] == A[i, j]` for `i >= j`.
        eigvals_only: Whether to leave out the vectors.
        overwrite_a_band: Ignored: no argument is ever changed.
        select: As for `eigh_tridiagonal`.
        select_range: As for `eigh_tridiagonal`.
        max_ev: Ignored.
        check_finite: Whether to refuse NaN and infinities in the unused corner too.

    Returns:
        As `eigh_tridiagonal` does. The vectors are complex if `a_band` is.

    Raises:
        ValueError: The shape or the selection does not fit, or a value is not finite.
        BandexError: An eigenvalue is repeated within one block, and so has no one vector.
    """
    import numpy as np

    bands = numbers(a_band, "a_band", check_finite)
    if bands.ndim < 2:
        raise InputError("expected a 2-D array")
    rows, order = bands.shape[-2:]
    if not rows or not order:
        rows, order, select = 0, 0, "a"
    options, is_complex = _options(select, select_range, order, bands), bands.dtype.kind == "c"

    def solve(bands: Any) -> Any:
        half = [
            (f"a_band[{k}]", bands[k, : order - k])
            if lower
            else (f"a_band[{rows - 1 - k}, {k}:]", bands[rows - 1 - k, k:])
            for k in range(min(rows, order))
        ] or [("a_band", np.empty(0))]
        mirrored = [(name, diagonal.conj() if is_complex else diagonal) for name, diagonal in half]
        below, above = (half, mirrored) if lower else (mirrored, half)
        diagonals = [*below[:0:-1], (half[0][0], half[0][1].real), *above[1:]]
        result = _solve(diagonals, order, eigvals_only, options)
        if is_complex and not eigvals_only:
            return result[0], result[1].astype(np.result_type(result[1], np.complex64), copy=False)
        return result

    return _over_batch(solve, 2, unrounded(a_band, bands))


def _options(select: Any, select_range: Any, order: int, *arrays: Any) -> dict[str, Any]:
    """Give the keywords of `Matrix.eigvals`."""
    import numpy as np

    options: dict[str, Any] = {
        "round": "f32" if all(array.dtype.char in _SINGLE for array in arrays) else "f64"
    }
    keyword = _SELECTIONS.get(select.lower() if isinstance(select, str) else select)
    if keyword is None:
        raise InputError("invalid argument for select")
    if keyword == "all":
        return options
    ends = np.asarray(select_range)
    if ends.shape != (2,) or ends[1] < ends[0]:
        raise InputError("select_range must be a 2-element array-like in nondecreasing order")
    if keyword == "index":
        if ends.dtype.char.lower() not in "hilqp":
            raise InputError(
                'when using select="i", select_range must contain integers, '
                f"got dtype {ends.dtype} ({ends.dtype.char})"
            )
        if ends[0] < 0 or ends[1] >= order:
            raise InputError("select_range out of bounds")
    return options | {keyword: tuple(unrounded(select_range, ends))}


def _check_driver(driver: object, order: int, is_partial: bool, eigvals_only: bool) -> None:
    if not isinstance(driver, str):
        raise TypeError("lapack_driver must be str")
    if driver not in _DRIVERS:
        raise InputError(f"lapack_driver must be one of {_DRIVERS}, got {driver}")
    # SciPy answers a matrix of order 1 without any driver.
    if order > 1 and is_partial and driver in ("sterf", "stev", "stevd"):
        raise InputError(f'{driver} can only be used when select == "a"')
    if order > 1 and not eigvals_only and driver == "sterf":
        raise InputError("sterf can only be used when eigvals_only is True")


def _solve(
    diagonals: list[tuple[str, Any]], order: int, eigvals_only: bool, options: dict[str, Any]
) -> Any:
    matrix = build_band(diagonals, None, order)
    assert isinstance(matrix, Matrix)
    return matrix.eigvals(**options) if eigvals_only else matrix.eigh(**options)


def _over_batch(solve: Callable[..., Any], core: int, *arrays: Any) -> Any:
    """Apply `solve` to the last `core` dimensions of the arrays, and stack what it gives."""
    import numpy as np

    batch = np.broadcast_shapes(*(array.shape[:-core] for array in arrays))
    if not batch:
        return solve(*arrays)
    if 0 in batch:
        raise InputError("a batch of size zero has no result of a known shape")
    broadcast = [np.broadcast_to(array, batch + array.shape[-core:]) for array in arrays]
    results = [solve(*(array[index] for array in broadcast)) for index in np.ndindex(batch)]

    def stacked(parts: Any) -> Any:
        return np.stack(parts).reshape(batch + parts[0].shape)

    if isinstance(results[0], tuple):
        return tuple(map(stacked, zip(*results, strict=True)))
    return stacked(results)
