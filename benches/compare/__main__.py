"""Measures bandex beside its peers. See docs/performance.md for the method.

Run from the project's root: python benches/compare PART
"""

import argparse
import os
import tempfile
from pathlib import Path

# OpenBLAS reads these as NumPy loads. Without them SciPy gets its best kernels.
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import cliffs
import factoring
import growth
import plot
import structured
import table
from runner import ROOT, Runner

PARTS = ["table", "growth", "cliffs", "small", "structured", "factoring", "plot"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/compare", description=__doc__)
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("--matrices", type=Path, help="the folder of olm500.mtx and gr_30_30.mtx")
    parser.add_argument("--rows", type=int, nargs="+", help="only these rows of the table")
    parser.add_argument("--trial", action="store_true", help="only check that it all runs")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(Path(scratch), options.trial)
        runner.build()
        if options.part == "table":
            table.report(runner, options.matrices, options.rows)
        elif options.part == "growth":
            growth.report(runner)
        elif options.part == "structured":
            structured.report(runner)
        elif options.part == "factoring":
            factoring.report(runner)
        elif options.part in ("cliffs", "small"):
            cliffs.report(runner, small=options.part == "small")
        else:
            folder = runner.scratch if options.trial else ROOT / "docs"
            plot.draw(runner, folder / "performance.svg")


main()
