"""Exact linear algebra for banded matrices.

>>> import bandex
>>> A = bandex.tridiag(-1, 2, -1, n=3)
>>> A.det()
4
>>> A.solve([1, 0, 0])
[Fraction(3, 4), Fraction(1, 2), Fraction(1, 4)]

A result is exact, or correctly rounded, or refused with a reason. A float means its exact binary
value, and a string or a `Decimal` means the decimal. Indices start at 0.
"""

# The native module calls _hooks. A fork during a late import would leave that locked in the child.
from . import _hooks, _native, testing  # noqa: F401
from ._algebra import block_band, eye, kron
from ._bands import Cycle, band, cycle, tridiag
from ._check import Report, check, check_det, check_inverse
from ._check_spectrum import (
    SpectrumReport,
    check_eigenvalues,
    check_eigenvectors,
    check_singular_values,
)
from ._cholesky_banded import cholesky_banded
from ._eig_banded import eig_banded, eigh_tridiagonal, eigvals_banded, eigvalsh_tridiagonal
from ._errors import (
    BandexError,
    BandexWarning,
    BreakdownError,
    InputError,
    InternalError,
    LimitError,
    NoFactorsError,
    SingularError,
)
from ._expression import Exact, Expression, exact, rounded, symbols, to_latex, to_text
from ._family import Family, Formula, InverseFormula, VaryingFormula, Verdict
from ._matrix import Factorization, Matrix, read
from ._records import ComplexDecimal, Info, Steps
from ._settings import get_threads, limits, set_threads
from ._solve_banded import solve_banded, solveh_banded
from ._spectrum import Algebraic, Inertia

__version__: str = _native.VERSION

METHODS: tuple[str, ...] = tuple(_native.methods())
"""The names that `method=` takes."""

__all__ = [
    "METHODS",
    "Algebraic",
    "BandexError",
    "BandexWarning",
    "BreakdownError",
    "ComplexDecimal",
    "Cycle",
    "Exact",
    "Expression",
    "Factorization",
    "Family",
    "Formula",
    "Inertia",
    "Info",
    "InputError",
    "InternalError",
    "InverseFormula",
    "LimitError",
    "Matrix",
    "NoFactorsError",
    "Report",
    "SingularError",
    "SpectrumReport",
    "Steps",
    "VaryingFormula",
    "Verdict",
    "band",
    "block_band",
    "check",
    "check_det",
    "check_eigenvalues",
    "check_eigenvectors",
    "check_inverse",
    "check_singular_values",
    "cholesky_banded",
    "cycle",
    "eig_banded",
    "eigh_tridiagonal",
    "eigvals_banded",
    "eigvalsh_tridiagonal",
    "exact",
    "eye",
    "get_threads",
    "kron",
    "limits",
    "read",
    "rounded",
    "set_threads",
    "solve_banded",
    "solveh_banded",
    "symbols",
    "testing",
    "to_latex",
    "to_text",
    "tridiag",
]
