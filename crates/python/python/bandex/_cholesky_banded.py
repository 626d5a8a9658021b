"""A correctly rounded stand-in for `scipy.linalg.cholesky_banded`."""

from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import InputError, NoFactorsError
from ._scipy_arguments import band_matrix, numbers, result_type, unrounded

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


def cholesky_banded(
    ab: "ArrayLike", overwrite_ab: bool = False, lower: bool = False, check_finite: bool = True
) -> "NDArray[Any]":
    """Factor as `scipy.linalg.cholesky_banded` does, with each entry correctly rounded.

    Args:
        ab: One half of a positive definite band, of shape `(u + 1, n)`: `ab[u + i - j, j]` is
            `A[i, j]` for `i <= j`. Leading dimensions are batches.
        overwrite_ab: Ignored: no argument is ever changed.
        lower: Whether `ab[i - j, j]` is `A[i, j]` for `i >= j` instead.
        check_finite: Whether to refuse NaN and infinities in the unused corner of `ab` too.

    Returns:
        The triangular factor, stored as `ab` is.

    Raises:
        NoFactorsError: The matrix is not positive definite. It is a `numpy.linalg.LinAlgError` too.
        ValueError: The shape does not fit, a value is not finite, or the diagonal is not real.
    """
    import numpy as np

    bands = numbers(ab, "ab", check_finite)
    if bands.ndim < 2 or (bands.shape[-2] == 0 and bands.shape[-1] > 0):
        raise InputError(f"ab must have the shape (u + 1, n), not {bands.shape}")
    factor: NDArray[Any] = bands.astype(result_type(bands))
    rounding = "f32" if factor.real.dtype == np.float32 else "f64"
    bands = unrounded(ab, bands)
    for index in np.ndindex(bands.shape[:-2]) if bands.size else ():
        _factor(bands[index], lower, rounding, factor[index])
    return factor


def _factor(half: Any, lower: bool, rounding: str, factor: Any) -> None:
    import numpy as np

    order = half.shape[1]
    width = min(half.shape[0], order) - 1
    places = [np.s_[k, : order - k] if lower else np.s_[-1 - k, k:] for k in range(width + 1)]
    whole = np.zeros((2 * width + 1, order), half.dtype)
    for k, place in enumerate(places):
        below = half[place] if lower else half[place].conj()
        whole[width - k, k:], whole[width + k, : order - k] = below.conj(), below
    matrix = band_matrix(whole, width, width)._matrix
    try:
        diagonals = _native.cholesky_band(matrix, width + 1, rounding).build(None)
    except NoFactorsError as error:
        from ._linalg_error import NoFactorsLinAlgError

        raise NoFactorsLinAlgError(str(error), error.index) from None
    for k, place in enumerate(places):
        factor[place] = diagonals[k, : order - k] if lower else diagonals[k, : order - k].conj()
