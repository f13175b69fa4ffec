#!/usr/bin/env python3
"""How time and memory grow at ten times the points, runs, cells, observations and states."""

import math
import tempfile
from collections.abc import Callable
from pathlib import Path

from timing import heading, milliseconds, peak_megabytes, popdyn, row


def ring(states: int) -> str:
    """Competitors in a ring, each harmed by the next."""
    rate = "x{0}' = x{0}*(1 - x{0} - 0.9*x{1}); x{0}(0) = {2}"
    return "; ".join(rate.format(index, (index + 1) % states, 0.1 + index % 7 / 10) for index in range(states))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:

        def pelts(rows: int) -> str:
            path = Path(folder) / f"{rows}.csv"
            path.write_text(popdyn("simulate", "lotka-volterra", "--points", str(rows), "--noise", "0.1").output)
            return str(path)

        def census(rows: int, separator: str, mark: str) -> list[str]:
            """A fit to the first few rows, so that reading the rest is all that takes time."""
            path = Path(folder) / "census.csv"
            lines = (f"{row};{50 + 40 * math.sin(row / 9):.2f};{30 + row % 997 / 50:.2f}\n" for row in range(rows))
            path.write_text(("t;persons;births\n" + "".join(lines)).replace(";", separator).replace(".", mark))
            return ["fit", "malthus", str(path), "--to", "10"]

        vary = ["--scenario", "family", "--vary", "mu1=0.5:1.5", "--vary", "mu2=1.5:2.5"]
        jobs: list[tuple[str, int, Callable[[int], list[str]]]] = [
            ("Points of `simulate food-web`", 100_000, lambda size: ["simulate", "food-web", "--points", str(size)]),
            ("Runs of `ensemble stochastic-web`", 1000, lambda size: ["ensemble", "stochastic-web", f"--runs={size}"]),
            ("Cells of `map food-web`", 4096, lambda size: ["map", "food-web", *vary, "--size", f"64x{size // 64}"]),
            ("Rows of `fit lotka-volterra`", 10_000, lambda size: ["fit", "lotka-volterra", pelts(size)]),
            ("States of `simulate`, in a ring", 50, lambda size: ["simulate", "-e", ring(size), "--to", "200"]),
            ("Rows read, with decimal points", 100_000, lambda size: census(size, ",", ".")),
            ("Rows read, with decimal commas", 100_000, lambda size: census(size, ";", ",")),
        ]
        heading("Size", "From", "Time", "Memory", "Time at ten times", "Memory")
        for name, size, arguments in jobs:
            cells = []
            for words in map(arguments, (size, 10 * size)):
                cells += [milliseconds(popdyn(*words, rounds=3).seconds), f"{peak_megabytes(*words):.0f} MB"]
            row(name, f"{size:,}", *cells)


if __name__ == "__main__":
    main()
