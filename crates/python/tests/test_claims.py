"""Claims in SymPy, other subjects, and families whose entries vary."""

import pickle

import pytest

import bandex

sympy = pytest.importorskip("sympy")
n, k, x = sympy.symbols("n k x")
D = sympy.Function("D")
LAGUERRE = bandex.Family("tridiag(i -> i, i -> 2*i - 1 - x, i -> i)")


@pytest.mark.parametrize(
    ("family", "claim"),
    [
        (LAGUERRE, sympy.factorial(n) * sympy.laguerre(n, x)),
        (
            LAGUERRE,
            sympy.gamma(n + 1)
            * sympy.Sum(sympy.binomial(n, k) * (-x) ** k / sympy.factorial(k), (k, 0, n)),
        ),
        (LAGUERRE, sympy.Eq(D(n + 1), (2 * n + 1 - x) * D(n) - n**2 * D(n - 1))),
        (bandex.Family("band(i -> 2*i - 1)"), sympy.factorial2(2 * n - 1)),
        (bandex.Family("band(i -> x - i + 1)"), sympy.ff(x, n)),
        (bandex.Family("band(i -> a[i])"), sympy.Product(sympy.IndexedBase("a")[k], (k, 1, n))),
        # SymPy's product from 4 to 1 is 1/(2*3).
        (bandex.Family("band(i -> i)"), 6 * sympy.Product(k, (k, 4, n))),
        (bandex.tridiag(1, 2 * sympy.Symbol("c"), 1), sympy.chebyshevu(n, sympy.Symbol("c"))),
        (bandex.Family("tridiag(1, 2*cos(x), 1)"), sympy.sin((n + 1) * x) / sympy.sin(x)),
        (
            bandex.tridiag(1, 0, -1),
            sympy.Piecewise((1, sympy.Eq(sympy.Mod(n, 2), 0)), (0, True)),
        ),
    ],
)
def test_sympy_claims_are_proved(family, claim):
    assert family.prove(claim).proved


def test_a_checked_claim_is_not_a_proof():
    verdict = bandex.tridiag(-1, 2, -1).prove("n + 1 + binomial(n, 30)", up_to=29)
    assert (bool(verdict), verdict.checked_to, verdict.counterexample) == (False, 29, None)


def test_a_generating_function_stands_for_a_claim():
    family = bandex.tridiag(1, 1, 1)
    assert family.prove(gf=1 / (1 - x - x**2), of="per")
    with pytest.raises(bandex.InputError, match="either"):
        family.prove("n", gf="x")


def test_an_entry_counts_from_0_and_its_text_from_1():
    family = bandex.Family("tridiag(i -> i, 3, 1)")
    expected = [sympy.Matrix(family.member(m).to_sympy()).cofactor(0, m - 1) for m in range(1, 6)]
    assert family.sequence(5, "cofactor", entry=(0, -1)) == expected
    assert family.sequence(5, "cofactor", entry="1,n") == expected


def test_a_varying_formula_and_its_proof_survive_a_pickle():
    family = bandex.Family("tridiag(i -> -i, 1, 1)")
    formula = pickle.loads(pickle.dumps(family.formula()))
    assert (formula.recurrence, formula.initial_values) == (["1", "n - 1"], [1, 2])
    verdict = pickle.loads(pickle.dumps(LAGUERRE.prove("n!*laguerre(n, x)")))
    assert "(n + 1)^2*E(n) = 0" in verdict.certificate[0]


def test_a_formula_has_its_named_form_and_its_cases():
    named, periodic = (bandex.band(*entries).formula() for entries in [(1, 3, 1), (1, 1, 1, 1, 1)])
    assert (named.named_form, named.cases) == ("fibonacci(2*n + 2)", None)
    assert (periodic.named_form, periodic.cases) == (None, [1, 1, 0, 0, 0])
