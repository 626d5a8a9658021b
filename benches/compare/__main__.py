"""Measures bandex beside its peers. See docs/performance.md for the method.

Run from the project's root: python benches/compare [table|growth|cliffs|small|plot]
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

import cliffs
import growth
import plot
import table
from runner import ROOT, Runner


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/compare", description=__doc__)
    parser.add_argument("part", choices=["table", "growth", "cliffs", "small", "plot"])
    parser.add_argument("--matrices", type=Path, help="the folder of olm500.mtx and gr_30_30.mtx")
    parser.add_argument("--rows", type=int, nargs="+", help="only these rows of the table")
    options = parser.parse_args()
    build = ["cargo", "build", "--release", "-p", "bandex-cli", "-p", "bandex-benches"]
    subprocess.run([*build, "--bin", "bandex", "--bin", "speed"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(Path(scratch))
        if options.part == "table":
            table.report(runner, options.matrices, options.rows)
        elif options.part == "growth":
            growth.report(runner)
        elif options.part in ("cliffs", "small"):
            cliffs.report(runner, small=options.part == "small")
        else:
            plot.draw(runner, ROOT / "docs" / "performance.svg")


main()
