"""Matrices and families from their diagonals."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, overload

from . import _arrays, _native
from ._entries import entries
from ._errors import InputError
from ._family import Family
from ._matrix import Matrix
from ._pickling import Pickled
from ._settings import count, integer, position
from ._symbols import Symbols


@dataclass(frozen=True)
class Cycle(Pickled):
    """A diagonal that repeats its values. `bandex.cycle` gives one."""

    values: tuple[object, ...]


def cycle(*values: object) -> Cycle:
    """Give the diagonal a, b, a, b, ... for `cycle(a, b)`."""
    return Cycle(values)


@overload
def tridiag(
    sub: object,
    diag: object,
    sup: object,
    n: int,
    k: int = 1,
    cyclic: bool = False,
    *,
    flip: bool = False,
    at: Mapping[tuple[int, int], object] | None = None,
) -> Matrix: ...
@overload
def tridiag(
    sub: object,
    diag: object,
    sup: object,
    n: None = None,
    k: int = 1,
    cyclic: bool = False,
    *,
    flip: bool = False,
    at: Mapping[tuple[int, int], object] | None = None,
) -> Any: ...
def tridiag(
    sub: object,
    diag: object,
    sup: object,
    n: int | None = None,
    k: int = 1,
    cyclic: bool = False,
    *,
    flip: bool = False,
    at: Mapping[tuple[int, int], object] | None = None,
) -> Matrix | Family:
    """Give the matrix with these diagonals below, on and above the main one. See `band`.

    >>> tridiag([1, 1], [2, 3, 4], 5).tolist()
    [[2, 5, 0], [1, 3, 5], [0, 1, 4]]
    """
    return build_band({"sub": sub, "diag": diag, "sup": sup}.items(), 1, n, k, cyclic, flip, at)


@overload
def band(
    *diagonals: object,
    lower: int | None = None,
    n: int,
    k: int = 1,
    cyclic: bool = False,
    flip: bool = False,
    at: Mapping[tuple[int, int], object] | None = None,
) -> Matrix: ...
@overload
def band(
    *diagonals: object,
    lower: int | None = None,
    n: None = None,
    k: int = 1,
    cyclic: bool = False,
    flip: bool = False,
    at: Mapping[tuple[int, int], object] | None = None,
) -> Any: ...
def band(
    *diagonals: object,
    lower: int | None = None,
    n: int | None = None,
    k: int = 1,
    cyclic: bool = False,
    flip: bool = False,
    at: Mapping[tuple[int, int], object] | None = None,
) -> Matrix | Family:
    """Give the matrix with these diagonals, the lowest first.

    Args:
        diagonals: Each is a constant; a sequence or an array whose length fits exactly;
            a `cycle`; or a formula such as `"i -> n - i"`, where i counts from 1.
        lower: How many of them lie below the main one. By default, half of the others.
        n: The order. It may be huge, since entries are stored only when they are needed.
        k: The distance between neighbouring diagonals.
        cyclic: Whether each diagonal has n entries, and wraps into the corner.
        flip: Whether the order of the columns is reversed.
        at: Single entries to replace, as in `{(0, 0): 1, (-1, -1): "n"}`, where n is the order.

    Returns:
        A `Matrix`, or a `Family` if there is no `n` and no sequence to give the order.
    """
    named = ((f"diagonals[{index}]", diagonal) for index, diagonal in enumerate(diagonals))
    return build_band(named, lower, n, k, cyclic, flip, at)


def build_band(
    diagonals: Iterable[tuple[str, object]],
    lower: int | None,
    n: int | None,
    k: int = 1,
    cyclic: bool = False,
    flip: bool = False,
    at: Mapping[tuple[int, int], object] | None = None,
) -> Matrix | Family:
    """Do the work of `band`, with a name for each diagonal."""
    symbols: Symbols = {}
    converted = [_diagonal(name, diagonal, symbols) for name, diagonal in diagonals]
    has_lists = any(form == "list" for form, _, _ in converted)
    order = None if n is None else count("n", n)
    options: dict[str, Any] = {
        "lower": None if lower is None else count("lower", lower),
        "n": order,
        "k": count("k", k),
        "cyclic": bool(cyclic),
        "flip": bool(flip),
        "at": [],
        "is_family": order is None and not has_lists,
    }
    if at:
        if order is None and has_lists:
            order = _native.band(converted, options).build(None).shape()[0]
        options["at"] = _replacements(at, order, symbols)
    built = _native.band(converted, options).build(None)
    if isinstance(built, str):
        return Family._of(built, symbols, [])
    return Matrix._of(built, symbols, has_lists)


def _diagonal(name: str, diagonal: object, symbols: Symbols) -> tuple[str, str, _native.Values]:
    if isinstance(diagonal, Cycle):
        return "cycle", name, entries(list(diagonal.values), symbols, lambda at: f"{name}[{at}]")
    if isinstance(diagonal, str) and diagonal.lstrip().startswith("["):
        raise InputError(f"{name} is a list in text; give a Python list")
    if not _arrays.is_collection(diagonal):
        return "constant", name, entries([diagonal], symbols, lambda _: name)
    is_vector, values = _arrays.vector_or_matrix(diagonal, symbols, name)
    if not is_vector:
        raise InputError(f"{name} has 2 dimensions, but a diagonal has 1")
    return "list", name, values


def _replacements(
    at: Mapping[tuple[int, int], object], order: int | None, symbols: Symbols
) -> list[tuple[int, int, _native.Entry]]:
    def index(name: str, given: int) -> int:
        if order is not None:
            return position(name, given, order)
        if integer(name, given) < 0:
            raise InputError(
                "in a family, a place that counts from the end needs text, as in "
                'bandex.Family("tridiag(1, 2, 1, at(n,n)=1)")'
            )
        return count(name, given)

    places = list(at)
    values = entries(list(at.values()), symbols, lambda which: f"at[{places[which]}]")
    return [
        (index("row", row), index("column", column), value)
        for (row, column), value in zip(places, values, strict=True)
    ]
