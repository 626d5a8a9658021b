"""`python test_pickles.py` stores the pickles of a new format version. Older ones never change."""

import copy
import pickle
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import bandex
from bandex import _pickling

STORED = Path(__file__).parent / "pickles"


def raised(call):
    with pytest.raises(bandex.BandexError) as caught:
        call()
    return caught.value


def samples():
    a = sympy.Symbol("a_{1}", positive=True)
    square = bandex.Matrix([[2, 1], [1, 0]])
    return {
        "integers": bandex.Matrix([[1, 0, -(2**63)], [0, 0, 4]]),
        "floats": bandex.tridiag([0.1], [1e300, 5e-324], 3),
        "mixed": bandex.Matrix([[Fraction(1, 3), 3**99], ["x/(x + sqrt(2))", 1j]]),
        "empty": bandex.Matrix([[], []]),
        "described": bandex.tridiag(
            -1, bandex.cycle(2, "x"), "i -> n - i", n=10**18, at={(0, 0): 1}
        ),
        "own symbols": bandex.tridiag(1, a, sympy.Symbol("n"), n=2),
        "expression": bandex.exact((a + sympy.sqrt(-3)) / (a**2 - sympy.Rational(1, 2))),
        "family": bandex.tridiag(1, "x", a).subs(x=3),
        "cycle": bandex.cycle(1, 2),
        "factorization": square.factorize(mod=7),
        "formula": bandex.tridiag(1, a, 1).formula(),
        "proof": bandex.tridiag(-1, 2, -1).prove("n + 1"),
        "counterexample": bandex.tridiag(-1, 2, -1).prove("2^n"),
        "steps": square.steps("k-detgtri"),
        "info": square.info(),
        "report": bandex.check(square, [3, 1], [1, 1 + 2**-52]),
        "digits": bandex.rounded("1/3 + I", digits=3),
        "input error": raised(lambda: bandex.Matrix("[1 ?]")),
        "singular": raised(bandex.Matrix([[0]]).inv),
        "singular band": raised(lambda: bandex.solve_banded((0, 0), [[0]], [1])),
        "breakdown": raised(lambda: square.solve([1, 1], method="k-transtri-1")),
        "limit": raised(lambda: bandex.exact("1e99999999999")),
    }


def meaning(value):
    """What must survive, apart from wording, which a later release may change."""
    match value:
        case bandex.Factorization():
            return value.solve([1, 2])
        case bandex.Expression() | bandex.Formula():
            return value.to_sympy()
        case bandex.Family():
            return value.member(3).to_sympy(), value.prove("x").counterexample
        case bandex.Verdict():
            return value.proved, value.counterexample, value.actual, value.claimed
        case bandex.Steps():
            return value.result, value["e"]
        case bandex.Info():
            return value.shape, value.non_zeros
        case bandex.Report():
            return value.max_ulps, value.worst_index, value.ulps.tolist()
        case Exception():
            return {name: field for name, field in vars(value).items() if name != "__notes__"}
    return value


def test_every_kind_survives_a_pickle_and_a_copy():
    for protocol in (2, pickle.HIGHEST_PROTOCOL):
        for name, value in samples().items():
            for restored in pickle.loads(pickle.dumps(value, protocol)), copy.deepcopy(value):
                assert (type(restored), meaning(restored)) == (type(value), meaning(value)), name
    for name, value in samples().items():
        if isinstance(value, Exception):
            assert str(pickle.loads(pickle.dumps(value))) == str(value), name


@pytest.mark.parametrize("version", range(1, _pickling.VERSION + 1))
def test_stored_pickles_still_open(version):
    stored, fresh = pickle.loads((STORED / f"version-{version}.pickle").read_bytes()), samples()
    assert len(stored) >= 22
    for name, value in stored.items():
        assert (type(value), meaning(value)) == (type(fresh[name]), meaning(fresh[name])), name


def test_the_errors_of_the_stand_ins_open_in_a_fresh_process():
    calls = lambda: bandex.cholesky_banded([[-1]]), lambda: bandex.solve_banded((0, 0), [[0]], [1])
    script = "import pickle, sys; print(type(pickle.load(sys.stdin.buffer)).__name__)"
    for error in map(raised, calls):
        words = [sys.executable, "-c", script]
        shown = subprocess.check_output(words, input=pickle.dumps(error))
        assert shown.decode().strip() == type(error).__name__


def test_a_described_band_stays_described():
    data = pickle.dumps(bandex.Matrix("tridiag(-1, 2, -1, n=10^18)"))
    assert len(data) < 300
    assert pickle.loads(data).det() == 10**18 + 1


def test_a_newer_version_is_refused(monkeypatch):
    monkeypatch.setattr(_pickling, "VERSION", _pickling.VERSION + 1)
    data = pickle.dumps(bandex.Matrix([[1]]))
    monkeypatch.undo()
    with pytest.raises(pickle.UnpicklingError, match="upgrade bandex"):
        pickle.loads(data)


if __name__ == "__main__":
    with open(STORED / f"version-{_pickling.VERSION}.pickle", "xb") as file:
        pickle.dump(samples(), file, protocol=4)
