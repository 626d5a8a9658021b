"""A band at every order: its sequence, its formula, and proofs about it."""

import operator
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, Self, TypeAlias, get_args

from . import _native
from ._entries import assignments, entry, is_instance
from ._errors import InputError
from ._expression import Exact, build, to_text
from ._matrix import Matrix
from ._pickling import Pickled, with_plain_names
from ._records import notebook_math
from ._settings import Round, count, modulus, require_choice, target
from ._symbols import Symbols

Quantity: TypeAlias = Literal["det", "per", "charpoly", "cofactor", "inv", "solve"]
Place: TypeAlias = tuple[int, int] | str | None


class _Written(Pickled):
    """A record that the library has written as text and as LaTeX."""

    # Each record declares these fields again, last: its released fields keep their places.
    _text: str
    _latex: str

    def to_latex(self) -> str:
        """Give all of it as an `aligned` environment, for math mode."""
        return self._latex

    def __str__(self) -> str:
        return self._text

    def _repr_latex_(self) -> str:
        return notebook_math(self._latex)


@dataclass(frozen=True, kw_only=True)
class Formula(_Written):
    """The values D(1), D(2), ... of a family, for every index.

    Attributes:
        recurrence: c1 to cr in the shortest recurrence D(n) = c1 D(n - 1) + ... + cr D(n - r).
        holds_from: The least index from which the recurrence holds.
        initial_values: D(1), D(2), ... up to where the recurrence takes over.
        generating_function: The sum of D(n) x^n from n = 0, as text.
        variable: The name of that x.
        closed_form: D(n) as text. Roots of higher degree than 2 stand in a `RootSum`.
        closed_form_latex: The same, for LaTeX's math mode.
        closed_form_from: The least index from which the closed form and the next two hold.
        named_form: D(n) by a named sequence, such as `fibonacci(2*n + 2)`, if one fits.
        cases: The values for n mod p = 0, 1, ..., p - 1, if they repeat.
    """

    recurrence: list[Exact]
    holds_from: int
    initial_values: list[Exact]
    generating_function: str
    variable: str
    closed_form: str
    closed_form_latex: str = field(repr=False)
    closed_form_from: int
    named_form: str | None = None
    cases: list[Exact] | None = None
    _text: str = field(repr=False)
    _latex: str = field(repr=False)
    _symbols: Symbols = field(repr=False)

    # Released as this class's own, so tools that list its members must still find it.
    to_latex = _Written.to_latex

    def to_sympy(self, part: Literal["closed_form", "generating_function"] = "closed_form") -> Any:
        """Give the closed form or the generating function in SymPy, in the user's own symbols."""
        from ._sympy import FormulaReader

        require_choice("part", part, ("closed_form", "generating_function"))
        return FormulaReader(getattr(self, part), self._symbols).read()


@dataclass(frozen=True, kw_only=True)
class VaryingFormula(_Written):
    """The values of a family whose entries vary. Each text is a claim that `prove` reads.

    Attributes:
        recurrence: c1 to cr in D(n) = c1 D(n - 1) + ... + cr D(n - r), as formulas in the index.
        holds_from: An index from which the recurrence holds.
        initial_values: D(1), D(2), ... up to where the recurrence takes over.
        closed_form: D(n) as a product, if one was found.
        closed_form_from: The index from which that holds.
    """

    recurrence: list[str]
    holds_from: int
    initial_values: list[Exact]
    closed_form: str | None
    closed_form_from: int | None
    _text: str = field(repr=False)
    _latex: str = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class InverseFormula(_Written):
    """An entry of the inverse of every member, wherever no divisor in it is 0.

    Attributes:
        closed_form: Entry (i, j), counted from 1, or the one entry. It is a claim for `prove`.
        closed_form_from: An index from which it holds.
        determinants: The recurrence of the determinants `D(k)`, if the closed form names them.
        condition: What it assumes, beyond that the member has an inverse.
    """

    closed_form: str
    closed_form_from: int
    determinants: str | None
    condition: str | None
    _text: str = field(repr=False)
    _latex: str = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Verdict(_Written):
    """A proof of a claim, or its first counterexample. It is true if the claim is proved.

    Attributes:
        proved: Whether the claim holds for every member that was asked about.
        counterexample: The first index at which it is false.
        actual: The family's value there.
        claimed: The claim's value there.
        checked: In a proof, the indices at which both sides were computed.
        order_bound: In a proof, the bound on the order of the recurrence of their difference.
        checked_to: With `up_to`, that index if the claim held up to it. It is then not proved.
        certificate: In a proof by recurrences whose coefficients vary, those as lines of text.
        stray_symbols: The symbols of the claim that the family lacks.
        conditions: What a proof about an inverse or a solution assumes of the later members.
        position: The claim's i and j, or its i, in a counterexample. They count from 1.
    """

    proved: bool
    counterexample: int | None
    actual: Exact | None
    claimed: Exact | None
    checked: range | None
    order_bound: int | None
    checked_to: int | None = None
    certificate: tuple[str, ...] = ()
    stray_symbols: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    position: tuple[int, ...] = ()
    _text: str = field(repr=False)
    _latex: str = field(repr=False)

    # Released as this class's own, so tools that list its members must still find it.
    to_latex = _Written.to_latex

    def __bool__(self) -> bool:
        return self.proved


class Family(Pickled):
    """A band at every order. `tridiag` and `band` give one when they have no order.

    Args:
        text: A description with no fixed order, such as `"tridiag(1, x, 1, at(n,n)=2)"` or
            `"band(1, 1, 1, 1, 1, k=2, n=2*m)"`. The second is indexed by m.

    In each operation, `of` is `"det"`, `"per"`, `"charpoly"` for det(x I - A), or `"cofactor"`. The
    `entry` of a cofactor is `(row, column)` from 0, negative from the end; or text such as `"1,n"`,
    which counts from 1. The other keywords are those of `Matrix`.
    """

    _family: _native.Family
    _symbols: Symbols
    _text: str
    # The calls of `subs` so far. They apply to claims too.
    _substitutions: list[dict[str, Exact]]

    def __init__(self, text: str) -> None:
        self._family = _native.Family(text)
        self._text, self._symbols, self._substitutions = text, {}, []

    @classmethod
    def _of(cls, text: str, symbols: Symbols, substitutions: list[dict[str, Exact]]) -> Self:
        family = cls(text)
        for values in substitutions:
            given = [(name, entry(value, {})) for name, value in values.items()]
            family._family = family._family.substitute(given)
        family._symbols, family._substitutions = symbols, substitutions
        return family

    @property
    def index(self) -> str:
        """The name of the index: `"n"`, unless the order is given in another."""
        return self._family.index()

    @property
    def symbols(self) -> list[str]:
        """The names of the symbols that occur."""
        return self._family.symbols()

    def member(self, index: int) -> Matrix:
        """Give the matrix with this index."""
        return Matrix._of(self._family.member(count("index", index)), self._symbols)

    def sequence(
        self,
        terms: int,
        of: Quantity = "det",
        *,
        entry: Place = None,
        mod: int | None = None,
        method: str = "auto",
        round: Round | None = None,
        digits: int | None = None,
    ) -> Any:
        """Give the values of the members 1 to `terms`, as a list or with `round` as an array."""
        rounding = target(round, digits)
        if rounding is not None and mod is not None:
            raise InputError("a residue cannot be rounded: leave out mod")
        values = self._with(mod, method).sequence(
            _subject(of, entry), count("terms", terms), rounding
        )
        return build(values, self._symbols)

    def formula(self, of: Quantity = "det", *, entry: Place = None, mod: int | None = None) -> Any:
        """Give the shortest recurrence, the generating function and a closed form, all proved.

        Returns:
            A `Formula` if the diagonals are constant or periodic, and else a `VaryingFormula`.
            With `of="inv"`, an `InverseFormula` for a tridiagonal family or for one `entry`.

        Raises:
            LimitError: The band is too wide, or no recurrence is found.
        """
        family, subject = self._with(mod), _subject(of, entry)
        if of == "inv":
            return InverseFormula(**dict(build(family.inverse_formula(subject), self._symbols)))
        if family.is_periodic():
            fields = dict(build(family.formula(subject), self._symbols))
            return Formula(**fields, _symbols=self._symbols)
        fields = dict(build(family.varying_formula(subject), self._symbols))
        fields["recurrence"] = fields["recurrence"].splitlines()
        return VaryingFormula(**fields)

    def prove(
        self,
        claim: object = None,
        of: Quantity = "det",
        *,
        gf: object = None,
        entry: Place = None,
        rhs: str | None = None,
        start: int = 1,
        up_to: int | None = None,
        mod: int | None = None,
    ) -> Verdict:
        """Prove a claim for every index from `start` on, or find the first where it fails.

        Args:
            claim: Text or a SymPy expression in the index, such as `"fibonacci(n + 1)"`. Or an
                equation in the family's own values, such as `"D(n) = n*D(n-1)"` or SymPy's `Eq`.
            gf: In place of `claim`, a rational function whose coefficient of x^n is the value.
            of: With `"inv"` the claim gives entry (i, j) of the inverse, or one `entry`. With
                `"solve"` it gives component i of the solution. Both count from 1.
            rhs: The right side for `"solve"`: `"ones"`, or text such as `"i -> i^2"`.
            up_to: Only compare the members up to this index, for any family and claim.

        Raises:
            LimitError: The claim holds for the first members, and cannot be decided for all.
        """
        if (claim is None) == (gf is None):
            raise InputError("give either a claim or gf")
        if rhs is not None and (of != "solve" or entry is not None or not isinstance(rhs, str)):
            raise InputError('rhs is text, for of="solve" with no entry')
        subject = _subject(of, entry) if rhs is None else (of, rhs)
        symbols = dict(self._symbols)
        lines = {"inv": ("i", "j"), "solve": ("i",)}.get(of, ())
        text = self._claim_text(claim if gf is None else gf, symbols, lines)
        indices = count("start", start), None if up_to is None else count("up_to", up_to)
        answer = self._with(mod).prove(subject, text, indices, gf is not None)
        fields = dict(build(answer, symbols))
        if checked := fields["checked"]:
            fields["checked"] = range(checked[0], checked[1] + 1)
        for name in ("certificate", "stray_symbols", "conditions"):
            fields[name] = tuple(fields[name].splitlines())
        fields["position"] = tuple(map(int, fields["position"].splitlines()))
        return Verdict(proved=checked is not None, **fields)

    def subs(self, values: Mapping[Any, object] | None = None, /, **named: object) -> "Family":
        """Give symbols values, all at once. They take them in claims too."""
        given, symbols = assignments(self._symbols, values, named)
        evaluated = {name: build(_native.evaluate(value, None), {}) for name, value in given}
        family = Family.__new__(Family)
        family._family, family._symbols = self._family.substitute(given), symbols
        family._text, family._substitutions = self._text, [*self._substitutions, evaluated]
        return family

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            hint = ": give the band an order n, or take a member()" if name in vars(Matrix) else ""
            raise AttributeError(f"a Family has no attribute {name!r}{hint}", name=name, obj=self)

    def __eq__(self, other: object) -> bool:
        return self._state() == other._state() if isinstance(other, Family) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._text)

    def __repr__(self) -> str:
        texts = ({name: to_text(x) for name, x in given.items()} for given in self._substitutions)
        return f"bandex.Family({self._text!r})" + "".join(f".subs({given})" for given in texts)

    def _claim_text(self, claim: object, symbols: Symbols, lines: tuple[str, ...]) -> str:
        if isinstance(claim, str):
            return claim
        if is_instance(claim, "sympy", "Basic"):
            from ._sympy import claim_text

            return claim_text(claim, self.index, symbols, lines)
        return _native.render(entry(claim, symbols), False)

    def _with(self, mod: int | None, method: str = "auto") -> _native.Family:
        return _native.configured(self._family, modulus(mod), method)

    def _state(self) -> Any:
        state = self._text, self._symbols, self._substitutions
        # A fourth part says that a name such as `a_i` in the text is indexed.
        return state if with_plain_names(self._text) == self._text else (*state, True)

    @classmethod
    def _restore(cls, state: Any) -> Self:
        text, symbols, substitutions, *is_indexed = state
        return cls._of(text if is_indexed else with_plain_names(text), symbols, substitutions)


def _subject(of: Quantity, place: Place) -> tuple[str, Place]:
    require_choice("of", of, get_args(Quantity))
    if of == "solve" and place is not None:
        raise InputError("entry is for a cofactor or an inverse")
    if place is None or isinstance(place, str):
        return of, place
    if len(place) != 2:
        raise InputError("entry must be a row and a column")
    return of, (operator.index(place[0]), operator.index(place[1]))
