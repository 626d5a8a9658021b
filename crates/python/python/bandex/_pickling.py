"""Pickles that name their format's version, so that later releases can read them.

Every pickle is a call of `load`. Its module and name, the names of the classes and the layout of
each state are fixed by the pickles that exist: a change to any of them needs a new version.
"""

import importlib
import re
from typing import Any, ClassVar, Self

VERSION = 1

_CLASSES: dict[str, type["Pickled"]] = {}
# A class that needs NumPy is defined only once it is wanted.
_LATE_MODULES = {
    "NoFactorsLinAlgError": "bandex._linalg_error",
    "SingularLinAlgError": "bandex._linalg_error",
}


class Pickled:
    """Pickles as a version, a class name and a state, which by default is the attributes."""

    _kind: ClassVar[str]

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if cls.__module__.startswith("bandex."):
            cls._kind = cls.__name__
            _CLASSES[cls._kind] = cls

    def __reduce__(self) -> tuple[Any, ...]:
        return load, (VERSION, self._kind, self._state())

    def _state(self) -> Any:
        return dict(vars(self))

    @classmethod
    def _restore(cls, state: Any) -> Self:
        restored = cls.__new__(cls)
        vars(restored).update(state)
        return restored


def with_plain_names(text: str) -> str:
    """Give a description in which `a_i` is one symbol, as it was for the first pickles."""
    return re.sub(r"(?<!symbol\()\b\w+_i(?:_n)*\b(?![\[(])", r"symbol(\g<0>)", text)


def load(version: int, kind: str, state: Any) -> Any:
    """Rebuild what `Pickled.__reduce__` took apart."""
    if version > VERSION:
        import pickle

        raise pickle.UnpicklingError(
            f"this {kind} was pickled in format {version} by a newer bandex, and this one reads "
            f"formats up to {VERSION}: upgrade bandex"
        )
    if kind in _LATE_MODULES:
        importlib.import_module(_LATE_MODULES[kind])
    return _CLASSES[kind]._restore(state)
