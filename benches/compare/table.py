"""The table of workloads, each beside its peer, with the answers compared."""

import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import float_rows
import gmpy2
import numpy as np
import peers
from contests import FloatRow
from matrices import (
    random_band,
    read_market,
    small_integers,
    write_market,
)
from runner import Job, Runner, Timing, best_of, readable

import bandex


@dataclass(frozen=True)
class Row:
    number: int
    workload: str
    peer: str
    goal: float
    job: Job
    run_peer: Callable[[], Timing]


def rows(runner: Runner, folder: Path | None) -> Iterator[Row]:
    scratch, order = runner.scratch, runner.order
    band = random_band(order(10**6), 1)
    peer = partial(peers.pari_tridiagonal, scratch, band)
    yield Row(1, "det, tridiagonal, n = 10^6", "PARI, product tree", 4, Job("det", band), peer)
    band = random_band(order(10**5), 2)
    peer = partial(peers.pari_pentadiagonal, scratch, band)
    yield Row(2, "det, pentadiagonal, n = 10^5", "PARI, product tree", 4, Job("det", band), peer)
    band = random_band(order(1000), 2)
    peer = partial(peers.flint_dense, "det", band.order, band.entries())
    yield Row(3, "det, pentadiagonal, n = 1000", "python-flint", 8000, Job("det", band), peer)
    yield from _from_file(4, "det", folder, "olm500.mtx", 1200)
    yield from _from_file(5, "det", folder, "gr_30_30.mtx", 450)
    job, peer = (
        Job("det", f"band(1, 3, 7, 2, 1, n={order(10**7)})"),
        partial(peers.pari_toeplitz, scratch, order(10**7)),
    )
    yield Row(
        6, "det, `band(1, 3, 7, 2, 1, n=10^7)`", "PARI, power modulo a polynomial", 3.5, job, peer
    )

    band, right = random_band(order(3000), 1), small_integers(2, order(3000))
    peer, name = partial(peers.thomas, band, right), "Thomas algorithm on gmpy2"
    yield Row(7, "solve, tridiagonal, n = 3000", name, 6, Job("solve", band, right), peer)
    yield Row(8, "the same, over one denominator", name, 50, Job("solve_den", band, right), peer)
    yield from _from_file(9, "solve", folder, "gr_30_30.mtx", 25)
    band = random_band(order(300), 1)
    peer = partial(peers.flint_dense, "inv", band.order, band.entries())
    yield Row(10, "inverse, tridiagonal, n = 300", "python-flint", 20, Job("inv", band), peer)
    band = random_band(order(3000), 1)
    job, peer = Job("charpoly", band), partial(peers.pari_charpoly, scratch, band)
    yield Row(11, "charpoly, tridiagonal, n = 3000", "PARI, product tree", 6, job, peer)
    job = Job("det", "band(a, b, c, d, e, n=14)")
    yield Row(12, f"det, `{job.matrix}`", "SymPy", 500, job, partial(peers.sympy_toeplitz, 14))


def _from_file(
    number: int, operation: str, folder: Path | None, name: str, goal: int
) -> Iterator[Row]:
    if folder is None:
        print(f"| {number} | skipped: it needs `{name}` from --matrices |")
        return
    order, entries = read_market(folder / name)
    job = Job(operation, folder / name, np.ones(order, int) if operation == "solve" else None)
    peer = partial(peers.flint_dense, operation, order, entries, rational=True)
    yield Row(number, f"{operation}, `{name}`", "python-flint", goal, job, peer)


def _agrees(job: Job, ours: Timing, peer: Timing) -> bool:
    if job.operation == "solve_den":
        return bool([value / ours.answer[-1] for value in ours.answer[:-1]] == peer.answer)
    return bool(ours.answer == peer.answer)


def _ratio(ratio: float) -> str:
    rounded = f"{float(f'{max(ratio, 1 / ratio):.2g}'):g}"
    return rounded if ratio >= 1 else f"1/{rounded}"


def _multiplication_seconds(bits: int) -> float:
    state = gmpy2.random_state(1)
    a, b = gmpy2.mpz_urandomb(state, bits), gmpy2.mpz_urandomb(state, bits)
    return best_of(3, lambda: a * b).seconds


def _whole_command(runner: Runner, row: Row, peer: Timing) -> str:
    def seconds(matrix: Path | str) -> float:
        command = [runner.binaries / "bandex", "det", matrix]
        return best_of(
            3, lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        ).seconds

    file = write_market(runner.scratch / "a.mtx", row.job.matrix.order, row.job.matrix.entries())
    return (
        f"`bandex det` on row 1 as a Matrix Market file takes {readable(seconds(file))} "
        f"(PARI's computation alone: {readable(peer.seconds)}), "
        f"and on a 3 x 3 literal {readable(seconds('[2 1 0; 1 2 1; 0 1 2]'))}."
    )


def _report_float_row(runner: Runner, number: int, row: FloatRow) -> list[str]:
    """Prints the row, whose figures are all from Python, and gives its remarks."""
    contest = row.contest(runner.order(row.order))
    peer = best_of(3, contest.peer)
    runs = [float_rows.with_threads(threads, contest.ours) for threads in (2, 1)]
    if not all(contest.agree(run.answer, peer.answer) for run in runs):
        raise SystemExit(f"row {number}: the answers differ")
    two, one = (_ratio(peer.seconds / run.seconds) for run in runs)
    times = f"{readable(peer.seconds)} | {readable(runs[0].seconds)}"
    ratios = f"{two} | {_ratio(row.goal)} | {one} | {two}"
    print(f"| {number} | {row.workload} | {row.peer} | {times} | {ratios} |", flush=True)
    remarks = [
        f"Row {number}: beside {name}, {_ratio(best_of(3, other).seconds / runs[0].seconds)}."
        for name, other in contest.other_peers.items()
    ]
    if isinstance(runs[0].answer, np.ndarray):
        share = np.mean(runs[0].answer == peer.answer)
        remarks.append(f"Row {number}: {share:.0%} of SciPy's components are correctly rounded.")
    return remarks


def _report_built_row(runner: Runner) -> str:
    """Prints row 23, and gives its remark."""
    band = random_band(runner.order(10**6), 1)
    peer, arrays = peers.pari_tridiagonal(runner.scratch, band), band.diagonals()
    lists = [array.tolist() for array in arrays]
    runs = [
        float_rows.with_threads(threads, lambda given=given: bandex.tridiag(*given).det())
        for threads, given in ((2, arrays), (1, arrays), (2, lists))
    ]
    if not all([run.answer] == peer.answer for run in runs):
        raise SystemExit("row 23: the answers differ")
    two, one, from_lists = (_ratio(peer.seconds / run.seconds) for run in runs)
    times = f"{readable(peer.seconds)} | {readable(runs[0].seconds)}"
    workload = "row 1 from three NumPy arrays, building included | PARI, product tree"
    print(f"| 23 | {workload} | {times} | {two} | 5 | {one} | {two} |", flush=True)
    return f"Row 23: from three lists, {from_lists}."


def report(runner: Runner, folder: Path | None, wanted: list[int] | None) -> None:
    print("| # | Workload | Peer | Peer's time | bandex | Ratio | Goal | 1 thread | From Python |")
    print("|--:|---|---|--:|--:|--:|--:|--:|--:|")
    remarks = []
    for row in rows(runner, folder):
        if wanted and row.number not in wanted:
            continue
        peer = row.run_peer()
        runs = [runner.rust(row.job), runner.rust(row.job, threads=1), runner.python(row.job)]
        if not all(_agrees(row.job, run, peer) for run in runs):
            raise SystemExit(f"row {row.number}: the answers differ")
        two, one, python = (_ratio(peer.seconds / run.seconds) for run in runs)
        times = f"{readable(peer.seconds)} | {readable(runs[0].seconds)}"
        ratios = f"{two} | {_ratio(row.goal)} | {one} | {python}"
        print(f"| {row.number} | {row.workload} | {row.peer} | {times} | {ratios} |", flush=True)
        if row.number in (1, 2, 6):
            bits = peer.answer[0].numerator.bit_length()
            multiple = runs[0].seconds / _multiplication_seconds(bits)
            remarks.append(
                f"Row {row.number}: {bits:,} bits, in the time of {multiple:.1f} products."
            )
        if row.number == 1:
            remarks.append(_whole_command(runner, row, peer))
    for number, float_row in float_rows.ROWS.items():
        if not wanted or number in wanted:
            remarks += _report_float_row(runner, number, float_row)
    if not wanted or 23 in wanted:
        remarks.append(_report_built_row(runner))
    print("", *remarks, sep="\n")
