"""Time against n, beside the peers."""

from collections.abc import Callable
from pathlib import Path

import peers
from matplotlib import rc_context
from matplotlib.figure import Figure
from matrices import Band, random_band, small_integers
from runner import Job, Runner, Timing

# A curve ends at the first order that takes this long.
LONGEST_SECONDS = 1.0
ORDERS = [factor * 10**power for power in range(1, 7) for factor in (1, 3)]

Curves = dict[str, Callable[[Band], Timing]]


def _panels(runner: Runner) -> dict[str, tuple[int, Curves]]:
    def flint(operation: str) -> Callable[[Band], Timing]:
        return lambda band: peers.flint_dense(operation, band.order, band.entries())

    determinants: Curves = {
        "bandex": lambda band: runner.rust(Job("det", band)),
        "python-flint": flint("det"),
        "PARI, product tree": lambda band: peers.pari_tridiagonal(runner.scratch, band),
    }
    solves: Curves = {
        "bandex": lambda band: runner.rust(Job("solve", band, small_integers(2, band.order))),
        "python-flint": flint("solve"),
        "Thomas algorithm on gmpy2": lambda band: peers.thomas(band, small_integers(2, band.order)),
    }
    return {
        "Tridiagonal determinant": (ORDERS[-1], determinants),
        "Tridiagonal solve": (3000, solves),
    }


def draw(runner: Runner, path: Path) -> None:
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    for axes, (title, (largest, curves)) in zip(
        figure.subplots(1, 2), _panels(runner).items(), strict=True
    ):
        for (label, run), marker in zip(curves.items(), "os^", strict=True):
            seconds: list[float] = []
            for order in ORDERS[: ORDERS.index(largest) + 1]:
                seconds.append(run(random_band(order, 1)).seconds)
                if seconds[-1] > LONGEST_SECONDS or runner.is_trial:
                    break
            axes.loglog(ORDERS[: len(seconds)], seconds, marker=marker, label=label)
        axes.set(title=title, xlabel="order n", ylabel="seconds")
        axes.grid(alpha=0.3)
        axes.legend()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "bandex"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
