"""Structured matrices beside a random one of the same order and band, through the command."""

import random
import resource
import signal
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from matrices import write_market
from runner import Runner, readable

# The entry in row i of the diagonal at a distance d above the main one.
Rule = Callable[[int, int], Any]
Entries = dict[tuple[int, int], Any]

# A run is stopped after this much processor time.
MOST_SECONDS = 2
# A case is listed if it takes this many times as long as the random one.
CLIFF = 8
# The command's exit statuses for an answer, for "no" (singular, indefinite), and for a limit.
ANSWERED, DENIED, REFUSED = 0, 1, 3
STOPPED = -signal.SIGXCPU


@dataclass(frozen=True)
class Operation:
    """In `words`, A is the matrix and X a vector of floats.

    The orders are for half-bandwidths 1 and 2, and give the random case 10 to 100 ms.
    """

    words: str
    orders: tuple[int, int]
    is_symmetric: bool = True
    is_definite: bool = False
    needs_integers: bool = False
    takes_rectangles: bool = False


OPERATIONS = [
    Operation("eig A", (1000, 400)),
    Operation("eig A --index 1..3", (20000, 10000)),
    Operation("eig A --interval=-1,1", (3000, 1000)),
    Operation("eig A --digits 50", (150, 80)),
    # With many divisors of n + 1, the vectors of a constant band have exact zeros.
    Operation("eig A --vectors", (179, 59)),
    Operation("eig A --vectors --index 2", (999, 499)),
    Operation("eig A", (60, 60), is_symmetric=False),
    Operation("svd A", (200, 120), is_symmetric=False, takes_rectangles=True),
    Operation("inertia A", (20000, 10000)),
    Operation("solve A ones --round f64", (20000, 10000), is_symmetric=False),
    Operation("solve A ones --digits 30", (5000, 3000), is_symmetric=False),
    Operation("check A ones --solution X", (20000, 10000), is_symmetric=False),
    Operation("det A --log", (20000, 10000), is_symmetric=False),
    Operation("inv A --diagonal --round f64", (5000, 2000), is_symmetric=False),
    Operation("factor A --form ldl --only L --round f64 --format mtx", (3000, 2000)),
    Operation(
        "factor A --form cholesky --only L --round f64 --format mtx", (3000, 2000), is_definite=True
    ),
    Operation("solve A ones --least-squares", (200, 150), False, takes_rectangles=True),
    Operation("smith A", (400, 200), False, needs_integers=True, takes_rectangles=True),
]


def _integer(_row: int = 0, _distance: int = 0) -> int:
    return random.randint(1, 99) * random.choice([-1, 1])


def _rules(n: int, half: int) -> dict[str, Rule]:
    second_difference = {1: (2, -1), 2: (6, -4, 1)}[half]
    return {
        "random": _integer,
        "second or fourth difference": lambda i, d: second_difference[d],
        "dominant constant": lambda i, d: 1 if d else 5,
        "ones": lambda i, d: 1,
        "period 3": lambda i, d: 1 + (i + d) % 3,
        "path Laplacian": lambda i, d: -1 if d else min(i, half) + min(n - 1 - i, half),
        "Wilkinson": lambda i, d: 1 if d else abs(i - n // 2),
        "glued Wilkinson": lambda i, d: (
            abs(i % 21 - 10) if d == 0 else Fraction(1, 10**8) if i % 21 + d > 20 else 1
        ),
        "graded": lambda i, d: _integer() * 2 ** (200 * i // n),
        "zero diagonal": lambda i, d: _integer() if d else 0,
        "zeros beside the diagonal": lambda i, d: 0 if d and random.random() < 0.1 else _integer(),
        "equal blocks": lambda i, d: 0 if i % 5 + d > 4 else 1 + i % 5 + d,
        "signs": lambda i, d: random.choice([-1, 1]),
        "one huge entry": lambda i, d: 10**300 if (i, d) == (n // 3, 0) else _integer(),
        "fractions": lambda i, d: Fraction(_integer(), random.randint(1, 999)),
        "floats": lambda i, d: random.gauss(0, 1),
        "complex": lambda i, d: complex(_integer(), _integer() if d else 0),
    }


def _band(n: int, half: int, rule: Rule, mirrored: bool, k: int = 1, wrap: bool = False) -> Entries:
    entries = {}
    for i in range(n):
        for d in range(half + 1):
            if wrap or i + k * d < n:
                j, value = (i + k * d) % n, rule(i, d)
                entries[j, i] = value.conjugate() if mirrored else rule(i, d)
                entries[i, j] = value
    return entries


def cases(operation: Operation, n: int, half: int) -> Iterator[tuple[str, Entries]]:
    """The random case comes first."""
    random.seed(1)
    rules, mirrored = _rules(n, half), operation.is_symmetric
    for name, rule in rules.items():
        yield name, _band(n, half, rule, mirrored)
    for name in ("random", "second or fourth difference", "dominant constant"):
        yield f"{name}, corners", _band(n, half, rules[name], mirrored, wrap=True)
        yield f"{name}, k = 3", _band(n, half, rules[name], mirrored, k=3)
    band = _band(n, half, _integer, mirrored)
    yield "a zero row and column", {place: v for place, v in band.items() if n // 2 not in place}
    border = {i: _integer() for i in range(n)}
    last_row = {(n - 1, i): value for i, value in border.items()}
    yield "bordered", band | last_row | {(j, i): value for (i, j), value in last_row.items()}
    if half == 1 and not mirrored:
        above = {(i, i + 1): i + 1 for i in range(n - 1)}
        yield "Clement", above | {(i + 1, i): n - 1 - i for i in range(n - 1)}
        yield "convection", {(i, j): (2, -1, -3)[j - i] for i, j in band}
    if operation.takes_rectangles:
        yield "tall", {(i, j): v for (i, j), v in band.items() if j < n - half}
        yield "wide", {(i, j): v for (i, j), v in band.items() if i < n - half}


def _made_dominant(entries: Entries) -> Entries:
    sums: dict[int, int] = {}
    for (i, _), value in entries.items():
        sums[i] = sums.get(i, 0) + int(abs(value)) + 1
    return entries | {(i, i): total for i, total in sums.items()}


def _write(path: Path, entries: Entries) -> None:
    rows, columns = (1 + max(place[axis] for place in entries) for axis in (0, 1))
    if any(isinstance(value, complex) for value in entries.values()):
        parts = {place: f"{value.real} {value.imag}" for place, value in entries.items()}
        write_market(path, rows, parts, columns, "complex")
    else:
        write_market(path, rows, entries, columns)


def _seconds(command: list[str | Path]) -> tuple[float, int]:
    """The processor time, which other work on the machine hardly changes, and the exit status."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS + 1))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    run = subprocess.run(command, preexec_fn=limit, capture_output=True, text=True, check=False)
    seconds = used() - before
    if run.returncode not in (ANSWERED, DENIED, REFUSED, STOPPED):
        raise SystemExit(f"{command} ended with status {run.returncode}: {run.stderr}")
    return seconds, run.returncode


def _times(
    runner: Runner, operation: Operation, n: int, half: int
) -> Iterator[tuple[str, float, int]]:
    files = {"A": runner.scratch / "a.mtx", "X": runner.scratch / "x.txt"}
    files["X"].write_text("0.1\n" * n)
    words = [files.get(word, word) for word in operation.words.split()]
    for name, entries in cases(operation, n, half):
        if operation.needs_integers and not all(isinstance(v, int) for v in entries.values()):
            continue
        _write(files["A"], _made_dominant(entries) if operation.is_definite else entries)
        yield name, *_seconds([runner.binaries / "bandex", *words, "--threads", "1"])


def report(runner: Runner) -> None:
    """Lists the cases that take many times as long as the random one, the worst first."""
    print("| Operation | Diagonals | n | Random | Multiples of that |\n|---|--:|--:|--:|---|")
    for operation in OPERATIONS:
        for half, order in enumerate(operation.orders, start=1):
            n = runner.order(order)
            (_, usual, _), *others = _times(runner, operation, n, half)
            others.sort(key=lambda other: -other[1])
            cliffs = [other for other in others if other[1] > CLIFF * usual] or others[:1]
            cells = "; ".join(
                f"{name} {'over ' * (status == STOPPED)}{seconds / usual:.0f}"
                + " (refused)" * (status == REFUSED)
                for name, seconds, status in cliffs
            )
            title = f"`{operation.words}`" + ", symmetric" * operation.is_symmetric
            print(f"| {title} | {2 * half + 1} | {n} | {readable(usual)} | {cells} |", flush=True)
