"""Long integers cross into Python in one of three ways, and each gives the same value."""

import sys

import pytest

import bandex

ROUND_TRIP = """
import random

import bandex

generator = random.Random(1)
for bits in [*range(1, 200), *range(950, 970), 1920, 1921, 100_000]:
    for size in (1 << bits, (1 << bits) - 1, generator.getrandbits(bits)):
        for value in (size, -size):
            found = bandex.Matrix([[value]]).det()
            assert (type(found), found, hash(found)) == (int, value, hash(value))
print(bandex._native.integer_writer())
"""


def test_the_fast_way_of_this_version_passes_its_own_test(python):
    expected = "public" if sys.version_info >= (3, 14) else "private"
    assert python(ROUND_TRIP) == bandex._native.integer_writer() == expected


@pytest.mark.parametrize(
    "disguise",
    [
        "sys.int_info = types.SimpleNamespace(bits_per_digit=15, sizeof_digit=2)",
        "del sys.int_info",
    ],
)
def test_an_unknown_interpreter_gets_its_integers_from_bytes(python, disguise):
    assert python(f"import sys, types\n{disguise}\n{ROUND_TRIP}") == "bytes"
