"""What crossing into Python costs: whole calls of the package beside their peers.

Install the package in release mode, with SciPy, gmpy2 and python-flint, and run this file.
Each time is the best of three, from Python's objects to Python's objects.
"""

import pickle
import timeit

import flint
import gmpy2
import numpy as np
import scipy.linalg
import scipy.sparse

import bandex

RANDOM = np.random.default_rng(1)


def best(call, number=1):
    return min(timeit.repeat(call, number=number, repeat=3)) / number


def compare(name, ours, theirs):
    time = best(ours)
    print(f"{name:44} {time * 1e3:9.1f} ms   the peer takes {theirs / time:.3g} times as long")


def integer_diagonals(n):
    return [
        (RANDOM.integers(1, 100, length) * RANDOM.choice([-1, 1], length)).tolist()
        for length in (n - 1, n, n - 1)
    ]


def thomas(sub, diag, sup, b):
    pivots, right = [gmpy2.mpq(diag[0])], [gmpy2.mpq(b[0])]
    for below, on, above, value in zip(sub, diag[1:], sup, b[1:], strict=True):
        factor = below / pivots[-1]
        pivots.append(on - factor * above)
        right.append(value - factor * right[-1])
    x = [right[-1] / pivots[-1]]
    for pivot, above, value in zip(pivots[-2::-1], sup[::-1], right[-2::-1], strict=True):
        x.append((value - above * x[-1]) / pivot)
    return x[::-1]


def exact_solves(n=3000):
    diagonals, b = integer_diagonals(n), integer_diagonals(n)[1]
    assert bandex.tridiag(*diagonals).solve(b) == thomas(*diagonals, b)
    peer = best(lambda: thomas(*diagonals, b))
    compare(f"solve, n = {n}", lambda: bandex.tridiag(*diagonals).solve(b), peer)
    compare(f"solve_den, n = {n}", lambda: bandex.tridiag(*diagonals).solve_den(b), peer)


def inverse(n=300):
    diagonals = integer_diagonals(n)
    dense = flint.fmpz_mat(bandex.tridiag(*diagonals).tolist())
    start = timeit.default_timer()
    theirs = dense.inv()[0, n - 1]
    peer = timeit.default_timer() - start
    assert bandex.tridiag(*diagonals).inv()[0][-1] == bandex.exact(theirs)
    compare(f"inv, n = {n}", lambda: bandex.tridiag(*diagonals).inv(), peer)


def rounded_solve(n=10**6):
    ab, b = RANDOM.standard_normal((3, n)), RANDOM.standard_normal(n)
    peer = best(lambda: scipy.linalg.solve_banded((1, 1), ab, b))
    compare(f"solve_banded, n = {n}", lambda: bandex.solve_banded((1, 1), ab, b), peer)


def dense(n):
    return bandex.Matrix(RANDOM.integers(1, 100, (n, n)))


def conversions(n=10**6):
    diagonals = [RANDOM.standard_normal(length) for length in (n - 1, n, n - 1)]
    sparse = scipy.sparse.diags_array(diagonals, offsets=[-1, 0, 1], format="csr")
    matrix, small = bandex.Matrix(sparse), bandex.Matrix([[1, 2], [3, 4]])
    for name, call, number in [
        (f"tridiag of arrays, n = {n}", lambda: bandex.tridiag(*diagonals), 1),
        (f"Matrix of CSR, n = {n}", lambda: bandex.Matrix(sparse), 1),
        (f"pickle and back, n = {n}", lambda: pickle.loads(pickle.dumps(matrix)), 1),
        ("det, n = 2", small.det, 1000),
        # Each side of the size at which a call is handed to other threads.
        *((f"inv, dense, n = {order}", dense(order).inv, 100) for order in (16, 18)),
        *((f"det, dense, n = {order}", dense(order).det, 100) for order in (38, 40)),
    ]:
        print(f"{name:44} {best(call, number) * 1e3:11.3f} ms")


if __name__ == "__main__":
    bandex.set_threads(2)
    exact_solves()
    inverse()
    rounded_solve()
    conversions()
