"""Runs bandex: the Rust library in a process of its own, and the Python package in this one."""

import os
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import sympy
from gmpy2 import mpq
from matrices import Band

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
TRIAL_ORDER = 12


@dataclass(frozen=True)
class Timing:
    seconds: float
    answer: Any
    peak_bytes: int = 0


@dataclass(frozen=True)
class Job:
    operation: str
    matrix: Band | Path | str
    right: np.ndarray | None = None
    runs: int = 3


def best_of(runs: int, work: Callable[[], Any]) -> Timing:
    """The first run is the warm-up: it counts only if it is the fastest."""
    times = []
    for _ in range(runs):
        answer = None
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return Timing(min(times), answer)


def readable(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{float(f'{seconds * scale:.3g}'):g} {unit}"


class Runner:
    """A trial takes tiny orders and an unoptimised build, so it only checks the answers."""

    def __init__(self, scratch: Path, is_trial: bool) -> None:
        self.scratch, self.is_trial = scratch, is_trial
        self.binaries = TARGET / ("debug" if is_trial else "release")

    def build(self) -> None:
        profile = "dev" if self.is_trial else "release"
        command = ["cargo", "build", "--workspace", "--profile", profile]
        subprocess.run([*command, "--bin", "bandex", "--bin", "speed"], cwd=ROOT, check=True)

    def order(self, order: int) -> int:
        return min(order, TRIAL_ORDER) if self.is_trial else order

    def rust(self, job: Job, threads: int = 2) -> Timing:
        answer = self.scratch / "answer"
        command = [self.binaries / "speed", job.operation, answer]
        if isinstance(job.matrix, Band):
            half = job.matrix.half
            command += [self._saved("a", job.matrix.storage), "--storage", f"scipy:{half},{half}"]
        else:
            command += [job.matrix]
        if job.right is not None:
            command += ["--right", self._saved("b", job.right)]
        command += ["--runs", str(job.runs)]
        environment = os.environ | {"RAYON_NUM_THREADS": str(threads)}
        seconds, peak = subprocess.check_output(command, env=environment, text=True).split()
        lines = answer.read_text().splitlines()
        values = [sympy.sympify(line) if line.islower() else mpq(line) for line in lines]
        return Timing(float(seconds), values, int(peak))

    def python(self, job: Job) -> Timing:
        """A band is built anew from its arrays in each run, since its user pays for that too."""
        import bandex

        if isinstance(job.matrix, Band):
            matrix = partial(bandex.band, *job.matrix.diagonals())
        else:
            read = bandex.read if isinstance(job.matrix, Path) else bandex.Matrix
            matrix = partial(bandex.Matrix, read(job.matrix))
        arguments = [] if job.right is None else [job.right]
        timing = best_of(3, lambda: getattr(matrix(), job.operation)(*arguments))
        values = [
            mpq(value) if hasattr(value, "__floor__") else sympy.sympify(value)
            for value in _flattened(timing.answer)
        ]
        return Timing(timing.seconds, values)

    def _saved(self, name: str, array: np.ndarray) -> Path:
        path = self.scratch / f"{name}.npy"
        np.save(path, array)
        return path


def _flattened(value: Any) -> list[Any]:
    if isinstance(value, list | tuple):
        return [leaf for item in value for leaf in _flattened(item)]
    return [value]
