"""Time at ten times the order, and peak memory."""

from collections.abc import Callable

from matrices import Band, normal_band, normal_vector, random_band
from runner import Job, Runner, Timing

MEGABYTE = 10**6


def _rounded(half: int) -> Callable[[int], Job]:
    return lambda order: Job("solve_rounded", normal_band(order, half), normal_vector(order))


# A name, the order in the table, the job at any order, and the growth allowed.
CASES: list[tuple[str, int, Callable[[int], Job], int]] = [
    ("1", 10**6, lambda order: Job("det", random_band(order, 1)), 20),
    ("1, a tenth zero", 10**6, lambda order: Job("det", random_band(order, 1, zeros=True)), 20),
    ("2", 10**5, lambda order: Job("det", random_band(order, 2)), 20),
    ("2, a tenth zero", 10**5, lambda order: Job("det", random_band(order, 2, zeros=True)), 20),
    ("6", 10**7, lambda order: Job("det", f"band(1, 3, 7, 2, 1, n={order})"), 20),
    ("13", 10**6, _rounded(1), 13),
    ("14", 10**6, _rounded(2), 13),
]


def _memory_goal(job: Job, timing: Timing) -> float:
    """50 MB and ten times the input, at 8 bytes an entry, and the answer."""
    if job.operation == "solve_rounded":
        return 1000 * MEGABYTE
    given = job.matrix.storage.nbytes if isinstance(job.matrix, Band) else 0
    return 50 * MEGABYTE + 10 * (given + timing.answer[0].numerator.bit_length() / 8)


def report(runner: Runner) -> None:
    print("| Row | Growth | Goal | Peak memory | Goal |\n|---|--:|--:|--:|--:|")
    for name, order, job_at, goal in CASES:
        order = runner.order(order)
        job = job_at(order)
        small, large = runner.rust(job), runner.rust(job_at(10 * order))
        memory = (
            f"{small.peak_bytes / MEGABYTE:.0f} MB | {_memory_goal(job, small) / MEGABYTE:.0f} MB"
        )
        print(
            f"| {name} | {large.seconds / small.seconds:.1f} | {goal} | {memory} |",
            flush=True,
        )
