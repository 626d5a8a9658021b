"""Has the installed package do each of its three jobs, and looks for the files that it owes."""

from fractions import Fraction
from importlib import metadata

import numpy as np

import bandex

assert bandex.tridiag(1, "2*x", 1).prove("chebyshev_u(n, x)").proved
assert str(bandex.tridiag(1, "x", 1, n=4).det()) == "x^4 - 3*x^2 + 1"

order = 2000
laplacian, right = bandex.tridiag(-1, 2, -1, n=order), np.eye(order)[0]
exact = [Fraction(order - i, order + 1) for i in range(order)]
assert laplacian.solve(right) == exact
assert laplacian.solve(right, round="f64").tolist() == [float(value) for value in exact]
bandex.testing.assert_stable(laplacian, right, np.array(exact, float))

# A long integer crosses into Python in its own way.
assert bandex.tridiag(0, np.full(order, 7), 1).det() == 7**order

files = {file.name: file for file in metadata.files("bandex")}
assert "py.typed" in files
assert "GNU LESSER GENERAL PUBLIC LICENSE" in files["LGPL-3.0.txt"].read_text()
assert "GNU GENERAL PUBLIC LICENSE" in files["GPL-3.0.txt"].read_text()
print(f"bandex {bandex.__version__} works")
