"""Awkward matrices away from the table, beside python-flint."""

import random
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path

import peers
from matrices import Entries, small_integers, write_market
from runner import Job, Runner, readable

Entry = Callable[[], Fraction]

OPERATIONS = ("det", "rank", "solve", "solve_many", "inv", "charpoly")
SIDES = 20
# Past this order the peer's inverse and characteristic polynomial take minutes.
LARGEST_CUBIC = 40
# Short work is repeated on both sides, so that neither is timed with cold caches.
SECONDS_OF_RUNS = 0.01
MOST_RUNS = 200
SLOW_SECONDS = 0.5


def _integer() -> Fraction:
    return Fraction(random.randint(1, 99) * random.choice([-1, 1]))


def _float() -> Fraction:
    return Fraction(random.gauss(0, 1) * 2.0 ** random.randint(-40, 40))


def _fraction() -> Fraction:
    return Fraction(random.randint(1, 999), random.randint(1, 9999))


def _band(
    order: int, half: int, entry: Entry = _integer, k: int = 1, cyclic: bool = False
) -> Entries:
    places = ((i, i + k * offset) for i in range(order) for offset in range(-half, half + 1))
    return {(i, j % order): entry() for i, j in places if cyclic or 0 <= j < order}


def cases() -> Iterator[tuple[str, int, Entries]]:
    random.seed(1)
    for half in (1, 2, 3, 4, 8, 16, 32, 64):
        yield f"half-bandwidth {half}", 300, _band(300, half)
    for half in (1, 2, 4):
        band = _band(300, half)
        kept = {
            (i, j): v for (i, j), v in band.items() if abs(i - j) < half or random.random() < 0.8
        }
        yield f"half-bandwidth {half}, zeros on the outer diagonals", 300, kept
        yield f"half-bandwidth {half}, corners", 300, _band(300, half, cyclic=True)
    for k in (2, 17, 150):
        yield f"k = {k}", 300, _band(300, 1, k=k)
    for half in (1, 2, 8):
        yield f"half-bandwidth {half}, spread floats", 100, _band(100, half, _float)
        yield f"half-bandwidth {half}, many denominators", 100, _band(100, half, _fraction)
        huge = {(20, 20): Fraction(7**4000)}
        yield f"half-bandwidth {half}, one huge entry", 50, _band(50, half) | huge
        band = _band(300, half)
        twin = {(i, j): band.get((150, j), Fraction(0)) for i, j in band if i == 151}
        yield (
            f"half-bandwidth {half}, singular",
            300,
            band | twin | {(150, 150 - half): Fraction(0)},
        )
    for order in (3, 10, 30, 100):
        yield "dense", order, _band(order, order)


def small_cases() -> Iterator[tuple[str, int, Entries]]:
    """The least orders at which the diagonals are under a quarter of the order, and some below."""
    random.seed(2)
    shapes = [(5, 1), (9, 2), (13, 1), (21, 2), (29, 3), (37, 4), (69, 8)]
    for name, entry in [("", _integer), (", spread floats", _float), (", fractions", _fraction)]:
        for order, half in shapes:
            yield f"half-bandwidth {half}{name}", order, _band(order, half, entry)
    for order, k in [(21, 2), (40, 4)]:
        yield f"k = {k}", order, _band(order, 1, k=k)


def _ratio(runner: Runner, operation: str, file: Path, order: int, entries: Entries) -> str:
    right = small_integers(3, order, SIDES) if operation == "solve_many" else None
    peer = partial(peers.flint_dense, operation.removesuffix("_many"), order, entries, right)
    theirs, runs = peer(runs=1), 3
    if theirs.seconds < SLOW_SECONDS:
        runs = max(3, min(MOST_RUNS, int(SECONDS_OF_RUNS / theirs.seconds)))
        theirs = peer(runs=runs)
    ours = runner.rust(Job(operation, file, right, runs))
    if ours.answer != theirs.answer:
        raise SystemExit(f"the answers to {operation} differ")
    return f"{theirs.seconds / ours.seconds:.1f} ({readable(ours.seconds)})"


def report(runner: Runner, small: bool) -> None:
    """Each cell is python-flint's time over that of bandex, and the time of bandex."""
    print(f"| Matrix | n | {' | '.join(OPERATIONS)} |\n|---|--:|{'--:|' * len(OPERATIONS)}")
    for name, order, entries in small_cases() if small else cases():
        if runner.order(order) < order:
            continue
        file = write_market(runner.scratch / "a.mtx", order, entries)
        is_singular = runner.rust(Job("det", file)).answer == [0]
        skipped = {"solve", "solve_many", "inv"} if is_singular else set()
        if order > LARGEST_CUBIC:
            skipped |= {"inv", "charpoly"}
        cells = (
            "" if operation in skipped else _ratio(runner, operation, file, order, entries)
            for operation in OPERATIONS
        )
        print(f"| {name} | {order} | {' | '.join(cells)} |", flush=True)
