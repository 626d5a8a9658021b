"""Judging the floats of another program."""

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal

from . import _batches, _native
from ._computed import float_type_of, floats, packed
from ._errors import InputError, SingularError
from ._matrix import Matrix
from ._pickling import Pickled
from ._settings import Round

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_GRAVITY = ("accurate", "stable", "conditioning", "range", "solver")
_FIGURES = (
    "forward_error",
    "backward_error",
    "normwise_backward_error",
    "stability_bound",
    "condition_estimate",
    "determinant_condition",
)


class Judged(Pickled):
    """The gate and the displays that every report has."""

    max_ulps: float | None
    _text: str
    _svg: str

    def passes(self, max_ulps: float) -> bool:
        """Give whether no error is above `max_ulps`. An infinite error never passes."""
        return is_within(self.max_ulps, "max_ulps", max_ulps)

    def to_svg(self) -> str:
        """Give a picture of the error along the index, as an SVG document."""
        return self._svg

    def __str__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        import html

        return f"<pre>{html.escape(self._text)}</pre>{self._svg}"


@dataclass(frozen=True, kw_only=True)
class Report(Judged):
    """How far computed floats are from the exact values. `print` gives the command's report.

    An error in ulps is |computed - exact| over the gap between floats at the exact value. It is
    infinite for NaN and infinities. The attributes count from 0, and the text from 1.

    Attributes:
        max_ulps: The worst error in ulps.
        worst_index: Its row, or None if there is no value, or every error is below 2^-60 ulp
            but not 0.
        worst_column: Its column.
        correctly_rounded: How many values are the exact ones, correctly rounded.
        count: How many values there are.
        forward_error: The largest error over the largest exact value.
        backward_error: The least relative change to each entry of A and b that makes the computed
            solution exact. A determinant has None.
        condition_estimate: An estimate, not a bound, of the condition number in the infinity norm.
        float_type: The type whose ulps are counted, which is that of the computed values.
        verdict: What is to blame. This is advice: unlike the errors, it is not proved.
        explanation: The verdict in words.
        normwise_backward_error: |b - A x| / (|A| |x| + |b|) in the infinity norm, from the exact
            residual. A determinant has None.
        stability_bound: The largest such error of a stable solver, apart from underflow.
        stable: Whether the result is backward stable in norm, as every sound solver's is.
        determinant_condition: For a determinant, an estimate of its componentwise condition.
        members: For a batch, the report on each system, in row-major order. The figures above are
            then the worst of them, and the counts their sums.
        worst_member: For a batch, the index of the system that `worst_index` lies in.
    """

    max_ulps: float
    worst_index: int | None
    worst_column: int | None
    correctly_rounded: int
    count: int
    forward_error: float
    backward_error: float | None
    condition_estimate: float
    float_type: Round
    verdict: Literal["accurate", "conditioning", "solver", "range", "stable"]
    explanation: str
    _shape: tuple[int, ...] = field(repr=False)
    _text: str = field(repr=False)
    _svg: str = field(repr=False)
    _ulps: bytes = field(repr=False)
    # A pickle of the first release has none of these, and so gets their defaults.
    normwise_backward_error: float | None = None
    stability_bound: float | None = None
    stable: bool | None = None
    determinant_condition: float | None = None
    members: tuple["Report", ...] | None = field(default=None, repr=False)
    worst_member: tuple[int, ...] | None = None
    _batch: tuple[int, ...] = field(default=(), repr=False)

    # Released as this class's own, so tools that list its members must still find them.
    passes = Judged.passes
    to_svg = Judged.to_svg

    @property
    def ulps(self) -> "NDArray[np.float64]":
        """The error of each value in ulps, in the shape of the computed values."""
        import numpy as np

        return np.frombuffer(self._ulps, "<f8").reshape(self._shape)


def is_within(error: float | None, name: str, bound: float) -> bool:
    """Whether an error passes the gate of that name. An infinite one never does."""
    if not bound >= 0:
        raise InputError(f"{name} must be 0 or more, not {bound}")
    return error is not None and math.isfinite(error) and bool(error <= bound)


def check(A: object, b: object, x: object) -> Report:
    """Judge a computed solution `x` of A x = b against the exact one.

    For a fixed band, time and memory are linear in the order. Leading dimensions are batches, and
    are broadcast as in `solve_banded`. A list of `Matrix` objects is a batch too.

    Args:
        A: A `Matrix`, or anything that makes one.
        b: A right-hand side, as for `Matrix.solve`.
        x: Real or complex floats of 16, 32 or 64 bits. Their type sets the ulp.

    Raises:
        SingularError: There is no one solution to compare with.
    """
    return _check(A, "solve", b, x, "x")


def check_det(A: object, det: object) -> Report:
    """Judge a computed determinant, as `check` does a solution."""
    return _check(A, "det", None, det, "det")


def check_inverse(A: object, inverse: object) -> Report:
    """Judge a computed inverse, as `check` does a solution."""
    return _check(A, "inv", None, inverse, "inverse")


def _check(A: object, of: str, b: object, values: object, name: str) -> Report:
    array = floats(values, name)
    float_type = float_type_of(values, array)
    batch = _batches.systems(A, of, b, array, name)
    if batch is None:
        return _judge(Matrix(A), of, b, array, float_type)
    shape, systems = batch
    members = []
    for index, matrix, right, computed in systems:
        try:
            members.append(_judge(matrix, of, right, computed, float_type))
        except SingularError as error:
            message = f"member {list(index)} of the batch: {error}"
            raise SingularError(message, error.kind, error.rank, error.order) from None
    # An empty batch has no error, like a system of order 0.
    nothing = array.reshape(-1)[:0]
    reports = members or [_judge(Matrix([]), "solve", [], nothing, float_type)]
    return replace(_combined(reports, shape), members=tuple(members), _shape=array.shape)


def _judge(matrix: Matrix, of: str, b: object, array: Any, float_type: str) -> Report:
    right = matrix._right(b)[0] if of == "solve" else None
    computed = packed(array, float_type)
    return Report(**_native.check(matrix._matrix, of, right, computed), _shape=array.shape)


def _combined(reports: list[Report], shape: tuple[int, ...]) -> Report:
    """Give the worst figures of a batch, with the verdict and the text of its gravest member."""
    import numpy as np

    if not math.prod(shape):
        return replace(reports[0], _batch=shape)
    placed = list(zip(np.ndindex(shape), reports, strict=True))
    worst_member, worst = max(placed, key=lambda member: member[1].max_ulps)
    index, gravest = max(
        placed, key=lambda member: (_GRAVITY.index(member[1].verdict), member[1].forward_error)
    )
    largest: dict[str, Any] = {
        name: max(getattr(report, name) for report in reports)
        for name in _FIGURES
        if getattr(worst, name) is not None
    }
    stable = sum(bool(report.stable) for report in reports)
    return replace(
        worst,
        **largest,
        correctly_rounded=sum(report.correctly_rounded for report in reports),
        count=sum(report.count for report in reports),
        stable=stable == len(reports),
        verdict=gravest.verdict,
        explanation=gravest.explanation,
        worst_member=worst_member,
        _batch=shape,
        _text=f"batch               {stable} of {len(reports)} stable; "
        f"this is the worst, member {list(index)}\n{gravest}",
        _svg=gravest._svg,
        _ulps=b"".join(report._ulps for report in reports),
    )
