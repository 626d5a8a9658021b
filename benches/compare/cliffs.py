"""Awkward matrices away from the table, beside python-flint."""

import random
from collections.abc import Callable, Iterator
from fractions import Fraction

import peers
from matrices import Entries, write_market
from runner import Job, Runner, readable

Entry = Callable[[], Fraction]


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
    for order, half in [(10, 1), (20, 2), (40, 4), (80, 9)]:
        yield f"half-bandwidth {half}", order, _band(order, half)
    for order in (3, 10, 30, 100):
        yield "dense", order, _band(order, order)


def report(runner: Runner) -> None:
    print("| Matrix | n | det | Ratio | solve | Ratio |\n|---|--:|--:|--:|--:|--:|")
    for name, order, entries in cases():
        file, cells = write_market(runner.scratch / "a.mtx", order, entries), []
        for operation in ("det", "solve"):
            peer, ours = (
                peers.flint_dense(operation, order, entries),
                runner.rust(Job(operation, file)),
            )
            if ours.answer != peer.answer:
                raise SystemExit(f"{name}: the answers to {operation} differ")
            cells += [readable(ours.seconds), f"{peer.seconds / ours.seconds:.1f}"]
            if peer.answer == [0]:
                cells += ["", ""]
                break
        print(f"| {name} | {order} | {' | '.join(cells)} |", flush=True)
