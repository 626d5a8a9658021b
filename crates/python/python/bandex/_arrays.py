"""Vectors and matrices from Python's containers, NumPy, scipy.sparse and SymPy."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping, Set
from functools import partial
from itertools import islice
from typing import Any, TypeAlias

from . import _native
from ._entries import are_plain, entries, is_instance
from ._errors import InputError, LimitError
from ._symbols import Symbols

Shape: TypeAlias = tuple[int, ...]

# For each kind of NumPy number, a type that holds every value of at most its size.
_PACKED = {"b": ("i", 8), "i": ("i", 8), "u": ("u", 8), "f": ("f", 8), "c": ("c", 16)}
# A small Python number, and its place in a list.
_ITEM_BYTES = 40


def is_sparse(value: Any) -> bool:
    """Whether the value is a matrix or an array of scipy.sparse."""
    return is_instance(value, "scipy.sparse", "spmatrix") or is_instance(
        value, "scipy.sparse", "sparray"
    )


def is_sympy_matrix(value: Any) -> bool:
    """Whether the value is a SymPy matrix, explicit or not."""
    return is_instance(value, "sympy", "MatrixBase") or is_instance(value, "sympy", "MatrixExpr")


def is_collection(value: Any) -> bool:
    """Whether the value holds entries in an order, rather than being one."""
    if isinstance(value, str | bytes | bytearray | Mapping | Set) or getattr(value, "ndim", 1) == 0:
        return False
    return isinstance(value, Iterable) or hasattr(value, "tolist") or is_sympy_matrix(value)


def unmasked(value: Any, name: str) -> Any:
    """Give an array-like as a plain NumPy array. The bfloat16 of ml_dtypes is widened, exactly."""
    import numpy as np

    if is_instance(value, "numpy.ma", "MaskedArray") and np.ma.is_masked(value):
        raise InputError(f"{name} has masked values, which have no number; use its filled()")
    # A table with columns of several types would round its integers to floats.
    is_mixed = is_instance(value, "pandas", "DataFrame") and len(set(value.dtypes)) > 1
    array = value.to_numpy(dtype=object) if is_mixed else np.asarray(value)
    return array.astype(np.float32) if array.dtype.type.__name__ == "bfloat16" else array


def rounds_integers(value: Any, array: Any) -> bool:
    """Whether `array`, which NumPy made of `value`, has a float in place of an unequal integer."""
    import numpy as np

    had_floats = getattr(getattr(value, "dtype", None), "kind", "") in ("f", "c")
    # NumPy puts an integer in a narrower float only if every one of its type fits.
    if had_floats or array.dtype.kind not in "fc" or array.real.dtype.itemsize < 8:
        return False
    large = np.abs(array.real) >= 2.0**53
    return bool(large.any()) and any(
        np.asarray(given).dtype.kind in "iu" and int(given) != int(taken)
        for given, taken in zip(np.asarray(value, object)[large], array.real[large], strict=True)
    )


def _place(name: str, shape: Shape, index: int) -> str:
    return f"{name}[{index}]" if len(shape) == 1 else f"{name}{list(divmod(index, shape[1]))}"


def _packed(array: Any, name: str) -> _native.Values | None:
    if array.dtype.kind not in "biufcUTO":
        raise TypeError(f"{name} has the dtype {array.dtype}, which holds no numbers")
    kind, size = _PACKED.get(array.dtype.kind, ("", -1))
    if array.dtype.itemsize > size:
        return None
    return kind, array.astype(f"<{kind}{size}", copy=False).tobytes()


def dense(value: Any, symbols: Symbols, name: str) -> tuple[Shape, _native.Values]:
    """Give the shape of a vector or a matrix, and every entry, row after row."""
    if not is_collection(value):
        raise TypeError(f"{name} must be a sequence or an array, not {type(value).__name__}")
    if hasattr(value, "__array__"):
        array = unmasked(value, name)
        if array.ndim > 2:
            raise InputError(f"{name} has {array.ndim} dimensions, but a matrix has 2")
        if packed := _packed(array, name):
            return array.shape, packed
        shape, flat = array.shape, array.ravel().tolist()
    else:
        shape, flat = _flattened(
            value.tolist() if hasattr(value, "tolist") else _listed(value, name), name
        )
    return shape, _native.packed(flat) or entries(flat, symbols, partial(_place, name, shape))


def _listed(values: Iterable[Any], name: str) -> list[Any]:
    """Give the items, unless they go on past the limits, as those of an endless iterator do."""
    if isinstance(values, list | tuple):
        return list(values)
    order, result_bytes = _native.size_limits()
    most = min(order, result_bytes // _ITEM_BYTES)
    items = [] if operator.length_hint(values) > most else list(islice(values, most + 1))
    if max(len(items), operator.length_hint(values)) > most:
        limit = "order" if most == order else "result_bytes"
        raise LimitError(f"{name} has more than {most} entries, which is past the limit", limit)
    return items


def _flattened(items: list[Any], name: str) -> tuple[Shape, list[Any]]:
    if not items or not is_collection(items[0]):
        return (len(items),), items
    flat: list[Any] = []
    columns = 0
    for index, row in enumerate(items):
        if not is_collection(row):
            raise InputError(f"{name}[0] is a row, but {name}[{index}] is not")
        flat.extend(_listed(row, f"{name}[{index}]"))
        columns = columns if index else len(flat)
        if len(flat) != (index + 1) * columns:
            length = len(flat) - index * columns
            raise InputError(f"{name}[{index}] has {length} entries, but {name}[0] has {columns}")
    return (len(items), columns), flat


def matrix(value: Any, symbols: Symbols, name: str) -> _native.Matrix:
    """Give a matrix. A sparse one is never made dense."""
    if is_sparse(value):
        return _from_sparse(value, symbols, name)
    if is_sympy_matrix(value):
        return _from_sympy(_explicit(value), symbols, name)
    shape, values = dense(value, symbols, name)
    if len(shape) == 1 and shape[0]:
        raise InputError(f"{name} has 1 dimension, but a matrix has 2: give a list of rows")
    return _native.dense((shape[0], shape[-1]), values, name)


def vector_or_matrix(value: Any, symbols: Symbols, name: str) -> _native.Right:
    """Give whether the value is a vector, and its entries.

    SymPy and scipy.sparse write a vector as one column. Elsewhere that is a matrix.
    """
    if type(value) is list and (packed := _native.packed(value)):
        return True, packed
    if type(value) is list and are_plain(value):
        return True, value
    if is_sparse(value) or is_sympy_matrix(value):
        columns = matrix(value, symbols, name)
        return columns.shape()[1] == 1, columns
    shape, values = dense(value, symbols, name)
    if len(shape) == 1:
        return True, values
    return False, _native.dense((shape[0], shape[1]), values, name)


def length(values: _native.Values) -> int:
    """Give the number of values."""
    if isinstance(values, _native.Matrix):
        return values.shape()[0]
    if isinstance(values, list):
        return len(values)
    return len(values[1]) // _PACKED[values[0]][1]


def _explicit(value: Any) -> Any:
    return value if is_instance(value, "sympy", "MatrixBase") else value.as_explicit()


def _from_sparse(value: Any, symbols: Symbols, name: str) -> _native.Matrix:
    if value.ndim > 2:
        raise InputError(f"{name} has {value.ndim} dimensions, but a matrix has 2")
    # Unlike the other conversions, this one leaves duplicates for bandex to add exactly.
    triplets = value.tocoo(copy=False)
    shape, rows, columns = value.shape, triplets.row, triplets.col
    if value.ndim == 1:
        shape, rows, columns = (shape[0], 1), columns, rows
    values = _packed(triplets.data, name) or entries(
        triplets.data.tolist(), symbols, lambda at: f"{name}[{rows[at]}, {columns[at]}]"
    )
    places = rows.astype("<u4").tobytes(), columns.astype("<u4").tobytes()
    return _native.coordinates(shape, places, values, name)


def _from_sympy(value: Any, symbols: Symbols, name: str) -> _native.Matrix:
    non_zeros = value.todok()
    indices = list(non_zeros)
    values = entries(list(non_zeros.values()), symbols, lambda at: f"{name}{list(indices[at])}")
    rows, columns = (
        b"".join(int(index[axis]).to_bytes(4, "little") for index in indices) for axis in (0, 1)
    )
    return _native.coordinates(value.shape, (rows, columns), values, name)
