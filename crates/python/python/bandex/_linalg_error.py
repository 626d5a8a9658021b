"""The exception of `solve_banded`, apart because its base class needs NumPy."""

from numpy.linalg import LinAlgError

from ._errors import SingularError


class SingularLinAlgError(SingularError, LinAlgError):
    """A `SingularError` that code written for SciPy catches too."""
