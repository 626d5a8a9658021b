"""Correctly rounded stand-ins for SciPy's `solve_banded` and `solveh_banded`."""

from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import InputError, SingularError
from ._scipy_arguments import band_matrix, numbers, result_type, unrounded
from ._settings import Round, count

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


def solve_banded(
    l_and_u: "tuple[ArrayLike, ArrayLike]",
    ab: "ArrayLike",
    b: "ArrayLike",
    overwrite_ab: bool = False,
    overwrite_b: bool = False,
    check_finite: bool = True,
) -> "NDArray[Any]":
    """Solve a band system as `scipy.linalg.solve_banded` does, with a correctly rounded result.

    Args:
        l_and_u: The numbers of diagonals below and above the main one. Either may be an array,
            with a number for each member of a batch.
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
    lowers, uppers = _counts("l", lower), _counts("u", upper)
    bands, right = _operands(ab, b, check_finite)
    for rows in np.ravel(lowers + uppers + 1):
        if rows != bands.shape[-2]:
            raise InputError(
                f"invalid values for the number of lower and upper diagonals: l+u+1 "
                f"({rows}) does not equal ab.shape[0] ({bands.shape[-2]})"
            )
    dtype, lowers = result_type(bands, right), np.broadcast_arrays(lowers, uppers)[0]
    return _solve_batch(lowers, unrounded(ab, bands), unrounded(b, right), dtype, definite=False)


def solveh_banded(
    ab: "ArrayLike",
    b: "ArrayLike",
    overwrite_ab: bool = False,
    overwrite_b: bool = False,
    lower: bool = False,
    check_finite: bool = True,
) -> "NDArray[Any]":
    """Solve a Hermitian band system as `scipy.linalg.solveh_banded` does, correctly rounded.

    Args:
        ab: Half of a Hermitian band, with `ab[u + i - j, j] == A[i, j]` for `i <= j`. Its shape is
            `(u + 1, n)`. Imaginary parts on the main diagonal are ignored.
        b: The right-hand side, as for `solve_banded`.
        overwrite_ab: Ignored: no argument is ever changed.
        overwrite_b: Ignored.
        lower: Whether `ab` is the lower half instead, with `ab[i - j, j] == A[i, j]` for `i >= j`.
        check_finite: Whether to refuse NaN and infinities in the unused corner of `ab` too.

    Returns:
        The solution, as from `solve_banded`.

    Raises:
        numpy.linalg.LinAlgError: The matrix is not positive definite, which is decided exactly.
        ValueError: The shapes do not fit, or a value is not finite.
    """
    import numpy as np

    half, right = _operands(ab, b, check_finite)
    if not half.shape[-2]:
        raise InputError("ab has no rows, so it lacks the main diagonal")
    bands = _hermitian(unrounded(ab, half), bool(lower))
    if not check_finite and bands.dtype != object and not np.isfinite(bands).all():
        raise InputError("ab must not contain infs or NaNs")
    dtype = result_type(half, right)
    return _solve_batch(half.shape[-2] - 1, bands, unrounded(b, right), dtype, definite=True)


def _counts(name: str, values: Any) -> Any:
    """Give Python's own integers, whose sums cannot wrap."""
    import numpy as np

    given = np.asarray(values, object)
    return np.array([count(name, value) for value in given.flat], object).reshape(given.shape)


def _operands(ab: object, b: object, check_finite: bool) -> tuple[Any, Any]:
    bands, right = numbers(ab, "ab", check_finite), numbers(b, "b", check_finite)
    if bands.ndim < 2 or not right.ndim or bands.shape[-1] != right.shape[-2:][0]:
        raise InputError(f"shapes of ab and b are not compatible: {bands.shape} and {right.shape}")
    return bands, right


def _hermitian(half: Any, is_lower: bool) -> Any:
    """Give the whole band, with zeros in its unused corners."""
    import numpy as np

    width, order = half.shape[-2] - 1, half.shape[-1]
    bands = np.zeros((*half.shape[:-2], 2 * width + 1, order), half.dtype)
    for offset in range(1, min(width + 1, order)):
        given = half[..., offset, :-offset] if is_lower else half[..., width - offset, offset:]
        above, below = (given.conj(), given) if is_lower else (given, given.conj())
        bands[..., width - offset, offset:], bands[..., width + offset, :-offset] = above, below
    main = half[..., 0 if is_lower else width, :]
    is_objects = half.dtype == object
    bands[..., width, :] = np.frompyfunc(lambda z: z.real, 1, 1)(main) if is_objects else main.real
    return bands


def _solve_batch(lowers: Any, bands: Any, right: Any, dtype: str, definite: bool) -> "NDArray[Any]":
    import numpy as np

    core = right.shape[-2:]
    batch = np.broadcast_shapes(np.shape(lowers), bands.shape[:-2], right.shape[:-2])
    if 0 in batch + core:
        return np.empty(batch + core, dtype)
    if not batch:
        return _solve(int(lowers), bands, right, dtype, definite, "")
    lowers, solution = np.broadcast_to(lowers, batch), np.empty(batch + core, dtype)
    bands = np.broadcast_to(bands, batch + bands.shape[-2:])
    right = np.broadcast_to(right, batch + core)
    for index in np.ndindex(batch):
        member = f" in member {list(index)} of the batch"
        lower = int(lowers[index])
        solution[index] = _solve(lower, bands[index], right[index], dtype, definite, member)
    return solution


def _solve(
    lower: int, bands: Any, right: Any, dtype: str, definite: bool, member: str
) -> "NDArray[Any]":
    """Solve in hardware floats, and give what they leave open to a `Matrix`."""
    import numpy as np

    from ._linalg_error import NoFactorsLinAlgError, SingularLinAlgError

    rounding: Round = "f32" if dtype in ("float32", "complex64") else "f64"
    widths, order = (lower, len(bands) - 1 - lower), len(right)
    sides = right.reshape(order, -1).T
    if _fits_floats(bands) and _fits_floats(sides):
        found, minors = _solve_floats(widths, bands, sides, rounding, definite)
    else:
        found, minors = np.full(sides.shape, np.nan, dtype), None
    is_open = np.isnan(found[:, 0])
    try:
        if is_open.any() and minors in (None, order):
            matrix = band_matrix(bands, *widths)
            if definite and minors is None:
                minors = _native.positive_minors(matrix._matrix)
            if minors in (None, order):
                rest = right if right.ndim == 1 else right[:, is_open]
                found[is_open] = np.transpose(matrix.solve(rest, round=rounding))
    except SingularError as error:
        message = f"singular matrix{member}: {error}"
        raise SingularLinAlgError(message, error.kind, error.rank, error.order) from None
    except InputError as error:
        raise InputError(f"{error}{member}") from None
    if minors is not None and minors < order:
        message = f"{minors + 1}th leading minor not positive definite{member}"
        raise NoFactorsLinAlgError(message, minors)
    return np.ascontiguousarray(found.T, dtype).reshape(right.shape)


def _solve_floats(
    widths: tuple[int, int], bands: Any, sides: Any, rounding: Round, definite: bool
) -> tuple[Any, int | None]:
    """Give the solution for each row of `sides`, or NaN; and the positive minors, if proved."""
    import numpy as np

    if bands.dtype.kind == "c" and not bands.imag.any():
        bands, sides = bands.real, sides.astype(complex, copy=False)
    if bands.dtype.kind != "c" and sides.dtype.kind == "c":
        # The two parts do not interact, so a real band of half the order serves both.
        both = np.concatenate([sides.real, sides.imag])
        both, minors = _solve_floats(widths, bands, both, rounding, definite)
        found = np.empty(sides.shape, complex)
        found.real, found.imag = np.split(both, 2)
        return found, minors
    kind = complex if bands.dtype.kind == "c" else float
    bands, sides = (np.require(array, kind, ("C", "A")) for array in (bands, sides))
    found = np.empty(sides.shape, kind)
    entries = bands.view(float).reshape(*bands.shape, -1)
    vectors = sides.view(float), found.view(float)
    return found, _native.solve_band(widths, entries, *vectors, rounding, definite)


def _fits_floats(array: Any) -> bool:
    if array.dtype.kind in "biu":
        return bool(int(array.min()) >= -(2**53) and int(array.max()) <= 2**53)
    return array.dtype.char in "efdFD"
