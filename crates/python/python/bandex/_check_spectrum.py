"""Judging the eigenvalues, eigenvectors and singular values of another program."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._check import Judged
from ._computed import float_type_of, floats, packed
from ._errors import InputError
from ._matrix import Matrix
from ._settings import Round
from ._spectrum import Index, wanted

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, kw_only=True)
class SpectrumReport(Judged):
    """How far a computed spectrum is from the exact one. `print` gives the command's report.

    Below, u is the unit roundoff and |A| the larger of the 1-norm and the infinity norm. A figure
    is None if what it measures was not given. Arrays follow the order of the exact values.

    Attributes:
        max_ulps: The worst error of a value in ulps, measured to 1e-7 ulp.
        max_norm_units: The worst error in units of u |A|.
        worst_index: The position in the spectrum of the worst error in ulps, or else residual.
        correctly_rounded: How many values are the exact ones, correctly rounded.
        count: How many values or vectors there are.
        forward_error: The largest error over the largest exact value.
        max_residual: The worst |A v - z v| / |v| in the 2-norm, in units of u |A|.
        orthogonality: The largest entry of |V^H V - I| in units of u, if A is Hermitian.
        normwise_backward_error: The largest change to A, over |A|, that one value or vector needs
            to be exact, or the loss of orthogonality if that is larger.
        stability_bound: The largest such error of a stable solver.
        stable: Whether the result is backward stable, as that of LAPACK is.
        float_type: The type whose ulps are counted, which is that of the computed values.
        verdict: What is to blame. This is advice.
        explanation: The verdict in words.
    """

    max_ulps: float | None
    max_norm_units: float | None
    worst_index: int | None
    correctly_rounded: int | None
    count: int
    forward_error: float | None
    max_residual: float | None
    orthogonality: float | None
    normwise_backward_error: float
    stability_bound: float
    stable: bool
    float_type: Round
    verdict: Literal["accurate", "conditioning", "solver", "range", "stable"]
    explanation: str
    _text: str = field(repr=False)
    _svg: str = field(repr=False)
    _lists: list[bytes] = field(repr=False, hash=False)

    @property
    def ulps(self) -> "NDArray[np.float64]":
        """The error of each value in ulps."""
        return self._array(0)

    @property
    def norm_units(self) -> "NDArray[np.float64]":
        """The error of each value in units of u |A|."""
        return self._array(1)

    @property
    def residuals(self) -> "NDArray[np.float64]":
        """The residual of each vector in units of u |A|."""
        return self._array(2)

    def _array(self, which: int) -> "NDArray[np.float64]":
        import numpy as np

        return np.frombuffer(self._lists[which], "<f8")


def check_eigenvalues(A: object, values: object, *, index: Index = None) -> SpectrumReport:
    """Judge computed eigenvalues against the exact ones.

    Args:
        A: A `Matrix`, or anything that makes one.
        values: Real or complex floats, in any order. Their type sets the ulp.
        index: Which eigenvalues they are, as for `Matrix.eigvals`, if not all.
    """
    return _check(A, False, (_computed(values, "values", 1), None), index)


def check_eigenvectors(
    A: object, vectors: object, values: object = None, *, index: Index = None
) -> SpectrumReport:
    """Judge computed eigenvectors by their residuals and, if A is Hermitian, their orthogonality.

    Any sign passes, and so does any basis of a cluster.

    Args:
        A: A `Matrix`, or anything that makes one.
        vectors: One to a column, as NumPy and SciPy give them.
        values: Their computed eigenvalues, which are then judged too. Without them, the columns
            must be in the order of the exact eigenvalues.
        index: As for `check_eigenvalues`.
    """
    given = None if values is None else _computed(values, "values", 1)
    return _check(A, False, (given, _computed(vectors, "vectors", 2)), index)


def check_singular_values(A: object, values: object, *, index: Index = None) -> SpectrumReport:
    """Judge computed singular values, as `check_eigenvalues` does."""
    return _check(A, True, (_computed(values, "values", 1), None), index)


def _computed(values: object, name: str, dimensions: int) -> Any:
    array = floats(values, name)
    if array.ndim > dimensions and array.shape[dimensions:] != (1,):
        raise InputError(f"{name} has {array.ndim} dimensions, but should have {dimensions}")
    return packed(array, float_type_of(values, array))


def _check(A: object, is_singular: bool, computed: tuple[Any, Any], index: Index) -> SpectrumReport:
    matrix = Matrix(A)._matrix
    indices = wanted(matrix, index)[0]
    return SpectrumReport(**_native.check_spectrum(matrix, is_singular, computed, indices))
