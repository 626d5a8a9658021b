import array
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import mpmath
import numpy as np
import pytest
import scipy.sparse
import sympy

import bandex

TENTH = Fraction(1, 10)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (True, 1),
        (0.1, Fraction(0.1)),
        ("0.1", TENTH),
        (Decimal("0.1"), TENTH),
        (Decimal("-12E+3"), -12000),
        (Fraction(-3, 4), Fraction(-3, 4)),
        (2 + 0j, 2),
        (np.bool_(True), 1),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.float16(0.1), Fraction(819, 8192)),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (np.array(3), 3),
        (np.str_("1/10"), TENTH),
        (gmpy2.mpz(3) ** 99, 3**99),
        (gmpy2.mpq(1, 10), TENTH),
        (gmpy2.mpfr(2**100 + 1, 101), 2**100 + 1),
        (gmpy2.mpc(0.5, 0), Fraction(1, 2)),
        (mpmath.mpf(-0.75), Fraction(-3, 4)),
        (mpmath.mpc(3, 0), 3),
        (flint.fmpz(5), 5),
        (flint.fmpq(1, 10), TENTH),
        (sympy.Rational(1, 10), TENTH),
        (sympy.Float(0.1), Fraction(0.1)),
    ],
)
def test_each_kind_of_number_is_exact(value, expected):
    det = bandex.Matrix([[value]]).det()
    assert (det, type(det)) == (expected, type(expected))
    assert bandex.tridiag(0, value, 0, n=2).det() == expected**2


def test_complex_numbers():
    for value in (0.5 - 2j, np.complex64(0.5 - 2j), np.clongdouble(0.5 - 2j), gmpy2.mpc(0.5, -2)):
        assert bandex.exact(value) == bandex.exact("1/2 - 2*I")


@pytest.mark.parametrize(
    "value",
    [
        float("nan"),
        complex(0, float("inf")),
        Decimal("sNaN"),
        np.longdouble("inf"),
        gmpy2.mpfr("nan"),
        mpmath.inf,
        sympy.oo,
        sympy.pi,
        sympy.sqrt(sympy.Symbol("x")),
        np.ma.masked,
        "1 +",
    ],
)
def test_what_has_no_exact_value_is_refused_with_its_place(value):
    with pytest.raises(bandex.InputError, match=r"A\[1, 0\]"):
        bandex.Matrix([[1, 2], [value, 4]])


@pytest.mark.parametrize("value", [None, b"1", (1, 2), np.timedelta64(1), object()])
def test_what_is_no_number_is_a_type_error(value):
    with pytest.raises(TypeError, match=r"A\[0, 1\]"):
        bandex.Matrix([[1, value]])


def test_huge_exponents_are_refused_at_once():
    for value in (Decimal("1e999999999999"), mpmath.ldexp(1, 2**50)):
        with pytest.raises(bandex.LimitError):
            bandex.exact(value)


@pytest.mark.parametrize("code", [*"?bBhHiIlLqQefdgFDGOU", ">i4", ">f8", ">c16", ">u8", ">f2"])
def test_every_dtype_and_stride(code):
    rows = [[1, 0, 1], [1, 1, 0]] if code == "?" else [[1, 0, 3], [4, 5, 0]]
    values = np.array(rows).astype(code)
    assert bandex.Matrix(values).tolist() == rows
    assert bandex.Matrix(values[::-1, ::-2]).tolist() == [row[::-2] for row in rows[::-1]]
    assert bandex.Matrix(values.T).tolist() == [list(column) for column in zip(*rows, strict=True)]


def test_the_widest_types_keep_every_bit():
    assert bandex.Matrix(np.array([[2**64 - 1]], np.uint64)).det() == 2**64 - 1
    assert bandex.Matrix(np.array([[-(2**63) + 1]])).det() == -(2**63) + 1
    bits = np.finfo(np.longdouble).nmant
    just_above_one = np.ones((1, 1), np.longdouble) + np.finfo(np.longdouble).eps
    assert bandex.Matrix(just_above_one).det() == 1 + Fraction(1, 2**bits)
    assert bandex.Matrix([[2**53 + 1, 0.5]]).tolist() == [[2**53 + 1, Fraction(1, 2)]]


def test_other_containers():
    expected = [[1, 2], [3, 4]]
    for source in (
        ((1, 2), range(3, 5)),
        (array.array("d", row) for row in expected),
        list(np.array(expected)),
        np.ma.array(expected),
        flint.fmpz_mat(expected),
        mpmath.matrix(expected),
        sympy.ImmutableSparseMatrix(expected),
        "[1 2; 3 4]",
    ):
        assert bandex.Matrix(source).tolist() == expected
    assert bandex.Matrix(sympy.Identity(2)).tolist() == [[1, 0], [0, 1]]


@pytest.mark.parametrize(
    ("source", "shape"),
    [([], (0, 0)), ([[], []], (2, 0)), (np.zeros((0, 3)), (0, 3)), (sympy.zeros(0, 2), (0, 2))],
)
def test_empty_matrices(source, shape):
    assert bandex.Matrix(source).shape == shape


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([[1, 2], [3]], r"A\[1\] has 1 entries, but A\[0\] has 2"),
        ([[1], 2], r"A\[1\] is not"),
        ([1, 2], "1 dimension"),
        (np.zeros((1, 1, 1)), "3 dimensions"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "masked"),
        (np.array([[1, np.inf]]), r"A\[0, 1\]: inf"),
        (scipy.sparse.coo_array(([np.nan], ([2], [1])), shape=(3, 3)), r"A\[2, 1\]: nan"),
        (np.zeros((1, 1), "M8[s]"), "dtype"),
        (np.zeros((1, 1), "i4,i4"), "dtype"),
        ({(0, 0): 1}, "dict"),
        (3, "int"),
    ],
)
def test_what_is_no_matrix_is_refused(source, message):
    with pytest.raises((bandex.InputError, TypeError), match=message):
        bandex.Matrix(source)


@pytest.mark.parametrize("kind", ["array", "matrix"])
@pytest.mark.parametrize("form", ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"])
def test_every_sparse_format(form, kind):
    rows = [[0.5, 0, 2], [0, 0, -1]]
    assert bandex.Matrix(getattr(scipy.sparse, f"{form}_{kind}")(np.array(rows))).tolist() == rows


def test_sparse_input_is_never_made_dense():
    n = 200_000
    A = bandex.Matrix(scipy.sparse.diags_array([1.0, 1.0], offsets=[0, 1], shape=(n, n)))
    assert (A.shape, A[n - 2, n - 1], A[1, 0]) == ((n, n), 1, 0)
    with pytest.raises(bandex.LimitError):
        bandex.Matrix(scipy.sparse.coo_array((2**40, 2**40)))


def test_sparse_duplicates_add_up_exactly():
    floats = [1e300, 1.0, -1e300]
    assert bandex.Matrix(scipy.sparse.coo_array((floats, ([0] * 3, [0] * 3)))).det() == 1
    assert bandex.Matrix(scipy.sparse.csr_array((floats, [0] * 3, [0, 3]))).det() == 1
    assert bandex.Matrix(scipy.sparse.csc_array((np.int8([100, 100]), [0, 0], [0, 2]))).det() == 200


def test_forms_of_a_right_hand_side():
    A = bandex.Matrix([[1, 1], [0, 1]])
    for b in (
        [1, 2],
        np.array([1.0, 2.0]),
        "i -> i",
        "[1, 2]",
        sympy.Matrix([1, 2]),
        bandex.Matrix([[1], [2]]),
        scipy.sparse.coo_array(np.array([1, 2])),
        scipy.sparse.csr_array([[1], [2]]),
    ):
        assert A.solve(b) == [-1, 2]
    assert A.solve(np.array([[1], [2]])) == [[-1], [2]]
    assert A.solve([[1, 0], [2, 1]]) == [[-1, -1], [2, 1]]
    for b in ([1], [[1], [2], [3]]):
        with pytest.raises(bandex.InputError, match="rows"):
            A.solve(b, round="f64")


def test_forms_of_a_diagonal():
    A = bandex.tridiag(np.array([7, 8]), bandex.cycle(1, 2), "i -> n - i", at={(-1, 0): 9})
    assert A.tolist() == [[1, 2, 0], [7, 2, 1], [9, 8, 1]]
    assert bandex.tridiag(1, 2, 3, 3, cyclic=True).tolist() == [[2, 3, 1], [1, 2, 3], [3, 1, 2]]
    assert bandex.band(1, 2, lower=0, n=3, k=2, flip=True).tolist() == [
        [2, 0, 1],
        [0, 1, 0],
        [1, 0, 0],
    ]
    with pytest.raises(bandex.InputError, match="entries"):
        bandex.tridiag([1, 2], [1, 2], 1)
    with pytest.raises(bandex.InputError, match=r"sup\[1\]: nan"):
        bandex.tridiag(1, 1, [1, np.nan])
    with pytest.raises(bandex.InputError, match="negative"):
        bandex.tridiag(1, 1, 1, n=-1)
    with pytest.raises(TypeError, match="n must be an integer"):
        bandex.tridiag(1, 1, 1, n=1e6)


def test_files(tmp_path):
    A = bandex.Matrix([["0.1", 2], [0, 4]])
    A.save(tmp_path / "a.mtx")
    assert bandex.read(str(tmp_path / "a.mtx")) == bandex.Matrix(tmp_path / "a.mtx") == A
    assert bandex.read(tmp_path / "a.mtx", reading="f64")[0, 0] == 0.1
    with pytest.raises(FileNotFoundError):
        bandex.read(tmp_path / "absent.mtx")
    with pytest.raises(FileNotFoundError):
        A.save(tmp_path / "absent" / "a.mtx")
    with pytest.raises(TypeError, match="heading"):
        bandex.read(tmp_path / "a.mtx", heading=True)


def test_a_skipped_header_is_a_warning_at_the_callers_line(tmp_path):
    (tmp_path / "a.csv").write_text("left,right\n1,2\n3,4\n")
    with pytest.warns(bandex.BandexWarning, match="skipped") as heard:
        assert bandex.read(tmp_path / "a.csv").det() == -2
    assert heard[0].filename == __file__


def test_an_error_in_text_marks_its_place():
    with pytest.raises(bandex.InputError) as raised:
        bandex.Matrix("[λ 2; 3 ?]")
    line, marks = raised.value.__notes__[0].split("\n")
    assert line[marks.index("^")] == "?"


def test_huge_bands_are_compared_by_their_descriptions():
    n = 10**18
    A = bandex.tridiag(1, 2, 1, n=n)
    same = bandex.band(0, 1, bandex.cycle(2, 2), 1, 0, n=n)
    others = [
        bandex.tridiag(1, 3, 1, n=n),
        bandex.tridiag(1, "i -> i", 1, n=n),
        bandex.tridiag(1, 2, 1, n=n, cyclic=True),
        bandex.tridiag(1, 2, 1, n=n, at={(n // 2, 0): 1}),
    ]
    assert same == A
    assert A not in others
    assert len({A, same, *others}) == 5
    with pytest.raises(bandex.LimitError):
        _ = bandex.tridiag(1, "i -> 2 + 0*i", 1, n=n) == A


def test_text_in_a_band_is_read_as_in_the_command():
    assert bandex.tridiag(1, 2, 1, n=2, at={(0, 0): "n + 5"}).tolist() == [[7, 1], [1, 2]]
    assert bandex.band(1, at={(0, 0): "n"}).sequence(3) == [1, 2, 3]
    with pytest.warns(bandex.BandexWarning, match="pi"):
        bandex.tridiag(1, "pi", 1, n=2)
    with bandex.limits(exponent=10), pytest.raises(bandex.LimitError):
        bandex.tridiag(1, "10^1000", 1, n=2)


def test_the_limit_on_the_order_can_be_raised_for_arrays():
    wide = scipy.sparse.coo_array(([5], ([0], [0])), shape=(1, 2**32 - 1))
    with pytest.raises(bandex.LimitError):
        bandex.Matrix(wide)
    with bandex.limits(order=2**32):
        assert bandex.Matrix(wide).entries() == [(0, 0, 5)]


def test_the_exported_types_can_be_used_as_types():
    assert isinstance(TENTH, bandex.Exact | None)
    assert not isinstance(0.1, bandex.Exact)
    with pytest.raises(TypeError, match="not list"):
        bandex.Factorization([[1]])


def test_advice_names_a_keyword_and_leaves_the_input_as_it_is():
    with pytest.raises(bandex.InputError, match=r"use header=True to skip .* header=False to"):
        bandex.Matrix.parse("a,b\n1,2")
    with pytest.raises(bandex.InputError, match="use mod=p"):
        bandex.Matrix([["Mod(1, 7)"]])
    with pytest.raises(bandex.LimitError, match=r"\(digits=\) or a residue \(mod=\); `with"):
        bandex.Matrix.parse("tridiag(1, 4, 1, n=10^12)").det()
    with pytest.warns(bandex.BandexWarning, match="; reading='f32' gives"):
        bandex.Matrix.parse("array([[0.1]], dtype=float32)")
    with pytest.warns(bandex.BandexWarning, match="`Run with --digits today`$"):
        bandex.Matrix.parse("Run with --digits today\n1,2\n3,4")


@pytest.mark.parametrize(
    "values",
    [
        [-(2**63), 0, 2**63 - 1],
        [1, 2, 2**63],
        [0.5, -0.0, 5e-324],
        [1, 2, 0.5],
        [0.5, 1.5, 2**53 + 1],
        [1, 2, True],
        [1, 2, TENTH],
    ],
)
def test_a_list_is_exact_whatever_its_last_item_is(values):
    expected = [Fraction(value) for value in values]
    assert bandex.Matrix([values]).tolist() == [expected]
    assert bandex.band(1, n=3).solve(values) == expected
    with pytest.raises(bandex.InputError, match=r"b\[2\]"):
        bandex.band(1, n=3).solve([*values[:2], float("nan")])
