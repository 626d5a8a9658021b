"""The matrices of the benchmarks, in a form that every contestant can load."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

Entries = dict[tuple[int, int], Fraction]


@dataclass(frozen=True)
class Band:
    """A band with as many diagonals below as above, in SciPy's storage."""

    storage: np.ndarray

    @property
    def order(self) -> int:
        return int(self.storage.shape[1])

    @property
    def half(self) -> int:
        return len(self.storage) // 2

    def diagonal(self, offset: int) -> np.ndarray:
        row = self.storage[self.half - offset]
        return row[offset:] if offset >= 0 else row[:offset]

    def diagonals(self) -> list[np.ndarray]:
        """The lowest first."""
        return [self.diagonal(offset) for offset in range(-self.half, self.half + 1)]

    def entries(self) -> Entries:
        return {
            (i + max(0, -offset), i + max(0, offset)): Fraction(value)
            for offset in range(-self.half, self.half + 1)
            for i, value in enumerate(self.diagonal(offset).tolist())
        }


def small_integers(seed: int, *shape: int) -> np.ndarray:
    """Non-zero integers in -99..99."""
    random = np.random.default_rng(seed)
    return random.integers(1, 100, shape) * random.choice([-1, 1], shape)


def random_band(order: int, half: int, zeros: bool = False) -> Band:
    """With `zeros`, a tenth of the entries are zero.

    They all lie off the main diagonal: otherwise a long band is singular, and its determinant is
    found at a glance.
    """
    storage = small_integers(1, 2 * half + 1, order)
    if zeros:
        holes = np.random.default_rng(2).random(storage.shape) < 0.1 * (2 * half + 1) / (2 * half)
        holes[half] = False
        storage[holes] = 0
    return Band(storage)


def normal_band(order: int, half: int) -> Band:
    return Band(np.random.default_rng(1).standard_normal((2 * half + 1, order)))


def normal_vector(order: int) -> np.ndarray:
    return np.random.default_rng(2).standard_normal(order)


def laplacian(side: int) -> Band:
    """The five-point Laplacian on a square grid."""
    storage = np.zeros((2 * side + 1, side * side))
    storage[[0, side - 1, side + 1, 2 * side]], storage[side] = -1, 4
    storage[side - 1, ::side] = storage[side + 1, side - 1 :: side] = 0
    return Band(storage)


def read_market(path: Path) -> tuple[int, Entries]:
    """A real coordinate file with its decimals exact, read without bandex."""
    banner, *lines = path.read_text().splitlines()
    size, *triples = (line.split() for line in lines if line.strip() and line[0] != "%")
    entries = {(int(i) - 1, int(j) - 1): Fraction(value) for i, j, value in triples}
    if "symmetric" in banner:
        entries |= {(j, i): value for (i, j), value in entries.items()}
    return int(size[0]), entries


def write_market(
    path: Path,
    rows: int,
    entries: dict[tuple[int, int], Any],
    columns: int | None = None,
    field: str = "real",
) -> Path:
    with path.open("w") as file:
        file.write(f"%%MatrixMarket matrix coordinate {field} general\n")
        file.write(f"{rows} {columns or rows} {len(entries)}\n")
        file.writelines(f"{i + 1} {j + 1} {value}\n" for (i, j), value in entries.items())
    return path
