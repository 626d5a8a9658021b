"""Assertions for the tests of floating-point solvers."""

from ._check import check

__all__ = ["assert_solves"]


def assert_solves(A: object, b: object, x: object, max_ulps: float = 4) -> None:
    """Assert that every component of `x` is within `max_ulps` of the exact solution of A x = b.

    The arguments are those of `bandex.check`. A correctly rounded solution is within 0.5.

    Raises:
        AssertionError: An error is larger, or a component is not finite. The message is the report.
        SingularError: There is no one solution to compare with.
    """
    # pytest then shows the caller's line, not this one.
    __tracebackhide__ = True
    report = check(A, b, x)
    if not report.passes(max_ulps):
        raise AssertionError(f"the solution is not within {max_ulps} ulps\n{report}")
