"""Claims about inverses and solutions."""

import pickle

import pytest
import sympy

import bandex

LAPLACIAN = "tridiag(-1, 2, -1)"


def test_an_inverse_in_sympy_is_proved():
    i, j, n = sympy.symbols("i j n")
    claim = sympy.Min(i, j) - i * j / (n + 1)
    verdict = bandex.Family(LAPLACIAN).prove(claim, of="inv")
    assert verdict.proved
    assert verdict.conditions == ()


def test_a_counterexample_has_its_position():
    claim = "min(i, j) - i*j/(n + 1) + if(j - i == 6, 1, 0)"
    verdict = bandex.Family(LAPLACIAN).prove(claim, of="inv")
    assert (verdict.counterexample, verdict.position) == (7, (1, 7))


def test_a_solution_and_an_entry_state_their_condition():
    family = bandex.Family(LAPLACIAN)
    for verdict in (
        family.prove("i*(n + 1 - i)/2", of="solve", rhs="ones"),
        family.prove("1/(n + 1)", of="inv", entry=(0, -1)),
    ):
        assert verdict.proved
        assert "invertible" in verdict.conditions[0]


@pytest.mark.parametrize("options", [{"of": "solve"}, {"of": "inv", "rhs": "ones"}])
def test_a_right_side_goes_with_a_solution(options):
    with pytest.raises(bandex.InputError, match="rhs"):
        bandex.Family(LAPLACIAN).prove("1", **options)


def test_the_formula_of_an_inverse_is_a_true_claim():
    family = bandex.Family(LAPLACIAN)
    formula = family.formula(of="inv")
    assert formula.closed_form == "if(i <= j, i*(n - j + 1), j*(n - i + 1))/(n + 1)"
    assert family.prove(formula.closed_form, of="inv").proved
    assert pickle.loads(pickle.dumps(formula)) == formula
    assert r"\begin{cases}" in formula.to_latex()


def test_one_entry_may_name_the_determinants():
    formula = bandex.Family("tridiag(c, a, b)").formula(of="inv", entry=(0, -1))
    assert formula.closed_form == "(-b)^(n - 1)/D(n)"
    assert formula.determinants.startswith("D(n) = a*D(n - 1) - b*c*D(n - 2)")
