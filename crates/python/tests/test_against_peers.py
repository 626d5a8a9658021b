"""Random bands, rich in zeros, against python-flint and SymPy."""

import math
from fractions import Fraction

import flint
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import bandex

X, Y = sympy.symbols("x y", positive=True)
INTEGERS = st.integers(-2, 2) | st.integers(-(2**70), 2**70)
RATIONALS = INTEGERS | st.fractions(max_denominator=50) | st.floats(-1e6, 1e6, width=32)
SYMBOLIC = st.sampled_from([0, 1, -2, X, Y, X + 1, X * Y, 1 / X, sympy.I, sympy.sqrt(2)])


@st.composite
def systems(draw, values=RATIONALS, largest=7):
    """A band, the same by rows, and a right-hand side."""
    n, k = draw(st.integers(0, largest)), draw(st.integers(1, 3))
    lower, upper = draw(st.integers(0, 2)), draw(st.integers(0, 2))
    rows, diagonals = [[0] * n for _ in range(n)], []
    for offset in range(-lower * k, upper * k + 1, k):
        diagonals.append([draw(values) for _ in range(n - abs(offset))])
        for i, value in enumerate(diagonals[-1]):
            rows[i - min(offset, 0)][i + max(offset, 0)] = value
    return bandex.band(*diagonals, lower=lower, n=n, k=k), rows, [draw(values) for _ in range(n)]


def to_flint(rows, columns):
    values = [flint.fmpq(*Fraction(value).as_integer_ratio()) for row in rows for value in row]
    return flint.fmpq_mat(len(rows), columns, values)


def fractions(values):
    return [Fraction(int(value.p), int(value.q)) for value in values]


@given(systems())
def test_det_rank_and_charpoly(system):
    A, rows, _ = system
    peer = to_flint(rows, len(rows))
    assert bandex.Matrix(rows) == A
    assert [A.det()] == fractions([peer.det()])
    assert A.rank() == peer.rank() == len(rows) - len(A.nullspace())
    assert A.charpoly() == fractions(peer.charpoly().coeffs())


@given(systems())
def test_solutions_and_inverses(system):
    A, rows, b = system
    peer = to_flint(rows, len(rows))
    if peer.det() == 0:
        with pytest.raises(bandex.SingularError) as raised:
            A.solve(b)
        assert raised.value.rank == peer.rank()
        return
    # Fractions compare by their parts, so equality also shows that these are in lowest terms.
    expected = fractions(peer.solve(to_flint([[value] for value in b], 1)).entries())
    assert A.solve(b) == A.factorize().solve(b) == expected
    numerators, denominator = A.solve_den(b)
    assert [Fraction(numerator, denominator) for numerator in numerators] == expected
    inverse = [fractions(row) for row in peer.inv().tolist()]
    assert A.inv() == inverse
    assert A.inv_diagonal() == [row[i] for i, row in enumerate(inverse)]
    if all(abs(value) < 1e300 for value in expected):
        assert A.solve(b, round="f64").tolist() == [float(value) for value in expected]


@given(systems(INTEGERS), st.sampled_from([2, 7, 2**61 - 1, 2**127 - 1]))
def test_residues(system, prime):
    A, rows, _ = system
    assert A.det(mod=prime) == int(to_flint(rows, len(rows)).det().p) % prime


@given(systems(INTEGERS, largest=5))
def test_permanents(system):
    A, rows, _ = system
    assert A.per() == (sympy.Matrix(rows).per() if rows else 1)


@settings(max_examples=25)
@given(systems(SYMBOLIC, largest=4))
def test_symbolic_determinants(system):
    A, rows, _ = system
    assert sympy.expand(sympy.sympify(A.det()) - sympy.Matrix(rows).det(method="berkowitz")) == 0


@given(st.integers(0, 400), st.integers(-2, 2), st.sampled_from([1, -1]))
def test_integers_cross_unchanged_around_each_power_of_two(bits, step, sign):
    value = sign * (2**bits + step)
    assert bandex.to_text(value) == str(value)
    assert bandex.exact(str(value)) == value


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_is_its_binary_value(value):
    assert bandex.exact(value) == Fraction(value)
    assert math.isclose(bandex.rounded(Fraction(value)), value, rel_tol=0)
