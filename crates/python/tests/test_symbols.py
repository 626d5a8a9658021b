import math
from fractions import Fraction

import numpy as np
import pytest
import sympy

import bandex

x, y = bandex.symbols("x, y")


def test_arithmetic_is_in_lowest_terms():
    assert (x**2 - y**2) / (x - y) == x + y != x - y
    assert (1 - x) * Fraction(1, 2) == 0.5 - x / 2 == -(x - 1) / np.int64(2)
    assert type(x / x) is int
    assert len({x + 1, 1 + x, x}) == 2
    assert (1 / x).as_numer_denom() == (1, x)
    assert (x**2 * y + 3).coefficients(x) == [3, 0, y]
    with pytest.raises(ZeroDivisionError):
        x / 0
    with pytest.raises(TypeError):
        x + "1"
    with pytest.raises(bandex.InputError):
        x**0.5
    with pytest.raises(bandex.LimitError):
        (x + y + 1) ** 10**6


def test_numbers_compare_and_round():
    root, i = bandex.exact("sqrt(2)"), bandex.exact(1j)
    assert (float(root), complex(i / 4), root * root) == (math.sqrt(2), 0.25j, 2)
    assert 1 < root < math.sqrt(2)
    assert root >= abs(-root) > -root
    assert f"{root:>8}" == " sqrt(2)"
    assert {1j: "found"}[i] == "found"
    assert root != "sqrt(2)"
    for call in (lambda: float(x), lambda: float(i), lambda: i < 1, lambda: x < 1):
        with pytest.raises(TypeError):
            call()


def test_substitution_is_simultaneous():
    assert (x / y).subs({x: y, "y": x}) == y / x
    assert (x / y).subs(x=1, y=3) == Fraction(1, 3)
    assert bandex.tridiag(1, x, y, n=2).subs(x=3).det() == 9 - y
    with pytest.raises(bandex.InputError, match="denominator"):
        (x / y).subs(y=0)
    with pytest.raises(bandex.InputError, match="not a symbol"):
        x.subs({x + 1: 2})


def test_text_and_latex():
    value = (x + bandex.exact("sqrt(3)*I")) / (2 * y)
    assert bandex.exact(str(value)) == bandex.Matrix([[value]]).det() == value
    assert (x**2 / y)._repr_latex_() == r"$\displaystyle \frac{x^{2}}{y}$"


def test_results_are_in_the_users_own_symbols():
    a, b = sympy.Symbol("a", positive=True), sympy.Symbol("b", integer=True)
    A = bandex.Matrix(sympy.Matrix([[a, 1], [1, a]]))
    assert sympy.sympify(A.det()) == a**2 - 1
    assert A.det() == (a - 1) * (a + 1)
    assert sympy.Matrix(A.solve([b, 0])).free_symbols == {a, b}
    assert A.subs({a: b}).det().to_sympy() == b**2 - 1
    assert (A.det() * x).subs(x=b).to_sympy().free_symbols == {a, b}
    assert A.det() + a == a + A.det() == a**2 + a - 1
    assert A.to_sympy() == sympy.Matrix([[a, 1], [1, a]])


@pytest.mark.parametrize(
    "name",
    [
        "a_{1}",
        "x'",
        r"\lambda",
        "lambda",
        "I",
        "nan",
        "E",
        "gamma",
        "n",
        "i",
        "é",
        "2",
        "",
        "exit()",
    ],
)
def test_any_name_comes_back(name):
    symbol = sympy.Symbol(name, real=True)
    assert sympy.sympify(bandex.tridiag(1, symbol, 1, n=2).det()) == symbol**2 - 1
    assert bandex.exact(symbol + 1).subs({symbol: 2}) == 3


def test_names_from_text_are_never_sympys_constants():
    with pytest.warns(bandex.BandexWarning, match="is read as a symbol"):
        value = bandex.exact("E*pi + S")
    assert value.to_sympy().free_symbols == set(sympy.symbols("E pi S"))


def test_indexed_symbols():
    a = sympy.IndexedBase("a")
    assert bandex.Matrix([[a[1], 1], [1, a[-1]]]).det().to_sympy() == a[1] * a[-1] - 1
    M = sympy.MatrixSymbol("M", 2, 2)
    assert bandex.Matrix(M).det().to_sympy() == M.as_explicit().det()


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (sympy.Symbol("a"), sympy.Symbol("a", positive=True)),
        (sympy.Dummy("a"), sympy.Dummy("a")),
        (sympy.Symbol("a_1"), sympy.Symbol("a_{1}")),
    ],
)
def test_two_symbols_with_one_name_are_refused(first, second):
    for call in (
        lambda: bandex.Matrix([[first, second]]),
        lambda: bandex.Matrix([[first]]).solve([second]),
        lambda: bandex.exact(first) - bandex.exact(second),
        lambda: bandex.exact(first).subs({second: 1}),
    ):
        with pytest.raises(bandex.InputError, match="different symbols"):
            call()
    assert bandex.exact(first) != bandex.exact(second)
    assert bandex.exact(first).subs({first: second}).to_sympy() == second


def test_a_symbol_must_commute():
    with pytest.raises(bandex.InputError, match="commutative"):
        bandex.exact(sympy.Symbol("A", commutative=False))


def test_a_sequence():
    family = bandex.tridiag(1, 1, 1)
    assert family.sequence(6, "per") == [1, 2, 3, 5, 8, 13]
    assert family.sequence(6, "per", mod=5) == [1, 2, 3, 0, 3, 3]
    assert family.sequence(3, round="f64").tolist() == [1, 0, -1]
    assert family.member(2).tolist() == [[1, 1], [1, 1]]


@pytest.mark.parametrize("diagonals", [(-1, 2, -1), (1, 3, 1), (2, "a", -3), (1, 1, 3, 0, 2)])
def test_a_formula_in_sympy_gives_the_determinants(diagonals):
    family = bandex.band(*diagonals)
    formula, at = family.formula(), {"a": 4}
    expected = [family.member(n).to_sympy().det().subs(at) for n in range(1, 5)]
    closed = formula.to_sympy().subs(at)
    # SymPy takes minutes to sum over the roots exactly.
    closed = closed.xreplace(
        {part: sum(map(part.fun, part.poly.nroots())) for part in closed.atoms(sympy.RootSum)}
    )
    assert [complex(closed.subs("n", n)) for n in range(1, 5)] == pytest.approx(
        [*map(int, expected)]
    )
    series = formula.to_sympy("generating_function").subs(at).series(sympy.Symbol("x"), 0, 5)
    assert [series.coeff("x", n) for n in range(1, 5)] == expected


def test_a_formula_is_in_the_users_own_symbols():
    a = sympy.Symbol("a_{0}", positive=True)
    formula = bandex.tridiag(1, a, 1).formula()
    assert formula.recurrence == [a, -1]
    assert formula.to_sympy().free_symbols == {a, sympy.Symbol("n")}


def test_proofs():
    n, a = sympy.Symbol("n", integer=True), sympy.Symbol("a", real=True)
    assert bandex.tridiag(1, 2 * a, 1).prove(sympy.chebyshevu(n, a))
    assert bandex.tridiag(1, 2 * a, 1).subs({a: 3}).prove("chebyshev_u(n, a)")
    assert bandex.tridiag(1, 1, 1).prove(sympy.fibonacci(n + 1), "per").checked.start == 1
    assert bandex.tridiag(1, 0, 1).prove((sympy.I**n + (-sympy.I) ** n) / 2)
    assert bandex.band(sympy.sqrt(2)).prove(sympy.sqrt(2) ** n)
    assert bandex.band(1).prove(1)
    verdict = bandex.tridiag(1, 1, 1).prove(n, "per")
    assert not verdict
    assert (verdict.counterexample, verdict.actual, verdict.claimed) == (4, 5, 4)
    with pytest.raises(bandex.InputError, match="sin"):
        bandex.tridiag(1, 1, 1).prove(sympy.sin(n))
