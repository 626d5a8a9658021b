"""One Python value as an entry. Nothing here rounds."""

from __future__ import annotations

import numbers
import operator
import sys
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _native, _symbols
from ._errors import InputError
from ._symbols import Symbolic, Symbols

# The native module reads these itself.
_PLAIN = frozenset({int, float, str, Fraction})


def is_instance(value: object, module: str, name: str) -> bool:
    """Test for a class without importing its module: if that is not loaded, it has no objects."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def entry(value: Any, symbols: Symbols) -> _native.Entry:
    """Give a value as the native module takes it, and add its symbols to `symbols`."""
    if type(value) in _PLAIN:
        return value  # type: ignore[no-any-return]
    if isinstance(value, Symbolic):
        _symbols.merge(symbols, value._own_symbols())
        return value._value
    if is_instance(value, "sympy", "Basic"):
        from . import _sympy

        return _sympy.entry(value, symbols)
    if is_instance(value, "numpy", "generic") or is_instance(value, "numpy", "ndarray"):
        return _numpy_entry(value, symbols)
    if isinstance(value, Decimal):
        if not value.is_finite():
            raise _not_finite(value)
        return Decimal.__str__(value)
    return str.__str__(value) if isinstance(value, str) else _number(value)


def _numpy_entry(value: Any, symbols: Symbols) -> _native.Entry:
    if is_instance(value, "numpy.ma", "MaskedArray") and value.mask.any():
        raise InputError("a masked value has no number")
    if value.ndim or (value.dtype.kind not in "biufcUO" and value.dtype.name != "bfloat16"):
        raise TypeError(f"NumPy's {value.dtype} in {value.ndim} dimensions is not a number")
    # A long double has no Python type, and stays as it is.
    item = value.item()
    return _number(item) if is_instance(item, "numpy", "inexact") else entry(item, symbols)


def _number(value: Any) -> _native.Entry:
    if isinstance(value, float):
        return float(value)
    if hasattr(value, "as_integer_ratio"):
        try:
            numerator, denominator = value.as_integer_ratio()
        except (OverflowError, ValueError):
            raise _not_finite(value) from None
        return ("/", int(numerator), int(denominator))
    if hasattr(value, "__index__"):
        return operator.index(value)
    if hasattr(value, "numerator") and hasattr(value, "denominator"):
        return ("/", operator.index(value.numerator), operator.index(value.denominator))
    if is_instance(value, "mpmath", "mpf"):
        return binary_float(value._mpf_)
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        return ("complex", entry(value.real, {}), entry(value.imag, {}))
    raise TypeError(f"{type(value).__name__} is not a number, a string or a SymPy expression")


def binary_float(parts: tuple[int, int, int, int]) -> _native.Entry:
    """Give the value of a float of mpmath or SymPy."""
    is_negative, mantissa, exponent, _ = parts
    if exponent and not mantissa:
        raise _not_finite("an infinity or NaN")
    return ("*", -int(mantissa) if is_negative else int(mantissa), ("^", 2, int(exponent)))


def _not_finite(value: object) -> InputError:
    return InputError(f"{value} is not a finite number")


def are_plain(values: list[Any]) -> bool:
    """Whether the native module takes every value as it is."""
    return set(map(type, values)) <= _PLAIN


def entries(
    values: list[Any], symbols: Symbols, place: Callable[[int], str]
) -> list[_native.Entry]:
    """Give many entries. `place` names the one at an index, for an error."""
    if are_plain(values):
        return values
    converted: list[_native.Entry] = []
    try:
        for value in values:
            converted.append(entry(value, symbols))
    except (TypeError, InputError) as error:
        raise type(error)(f"{place(len(converted))}: {error}") from None
    return converted


def assignments(
    symbols: Symbols, values: Mapping[Any, object] | None, named: Mapping[str, object]
) -> tuple[list[tuple[str, _native.Entry]], Symbols]:
    """Give the arguments of a `subs` as the native module takes them, and the symbols after it."""
    if not isinstance(values, Mapping | None):
        raise TypeError("subs takes a dict from symbols to values, or keywords")
    pairs = [*(values or {}).items(), *named.items()]
    given = [(symbol_name(key, symbols), value) for key, value in pairs]
    remaining = _symbols.restricted(symbols, symbols.keys() - {name for name, _ in given})
    return [(name, entry(value, remaining)) for name, value in given], remaining


def symbol_name(key: Any, symbols: Symbols) -> str:
    """Give the name of a symbol that is given by a string, by SymPy or by an `Expression`."""
    if isinstance(key, str):
        return _symbols.spelling(key)
    recipe = entry(key, dict(symbols))
    if isinstance(recipe, _native.Value) and recipe.symbols() == [str(key)]:
        return str(key)
    if isinstance(recipe, tuple) and recipe[0] == "symbol":
        return str(recipe[1])
    raise InputError(f"{key} is not a symbol")
