#!/usr/bin/env python3
"""How often `popdyn fit` reaches the minimum next to the true values, on freshly drawn problems.

The reference is SciPy's least squares, started at the truth. A fit succeeds if its sum of squares is at most 0.1%
above that. Needs NumPy, SciPy and `cargo build --release`.
"""

import argparse
import shlex
import statistics
import sys
import warnings
from pathlib import Path

import numpy as np
from problems import FAMILIES, Array, Problem, fit, table
from scipy.optimize import least_squares


def draw(family: str, seed: int) -> tuple[Problem, Array, str]:
    """A problem, its data with 2-15% noise and at times gaps or calendar years, and their table."""
    random = np.random.default_rng([seed, *family.encode()])
    problem = FAMILIES[family](random)
    exact = problem.solve(problem.truth, problem.times)
    data = exact * np.exp(random.uniform(0.02, 0.15) * random.standard_normal(exact.shape))
    if random.random() < 0.3:
        data[1:][random.random(data[1:].shape) < 0.1] = np.nan
    origin = 1950 if family != "seasonal" and random.random() < 0.4 else 0
    return problem, data, table(problem, origin + problem.times, data)


def reference(problem: Problem, data: Array) -> float:
    seen, size = ~np.isnan(data), np.nanmax(data)

    def residuals(logs: Array) -> Array:
        curve = problem.solve(problem.truth * np.exp(logs), problem.times)
        return np.nan_to_num((curve - data)[seen] / size, nan=1e3).clip(-1e3, 1e3)

    def jacobian(logs: Array) -> Array:
        here = residuals(logs)
        return np.column_stack([(residuals(logs + step) - here) / 1e-6 for step in 1e-6 * np.eye(len(logs))])

    with warnings.catch_warnings(action="ignore"):
        found = least_squares(residuals, np.zeros(len(problem.truth)), jacobian, ftol=1e-6, gtol=None, max_nfev=40)
    return float(2 * found.cost * size**2)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", help=f"any of {', '.join(FAMILIES)} (default: all)")
    parser.add_argument("--count", type=int, default=20, help="problems of each family")
    parser.add_argument("--seed", type=int, default=0, help="the first problem's")
    parser.add_argument("--program", type=Path, default=Path("target/release/popdyn"))
    parser.add_argument("--keep", type=Path, help="a folder for the tables of missed problems")
    options = parser.parse_args()
    families, reached = options.families or list(FAMILIES), 0
    print(f"{'family':16} {'reached':>9} {'median':>9} {'slowest':>9}")
    for family in families:
        hits, seconds = 0, []
        for seed in range(options.seed, options.seed + options.count):
            problem, data, text = draw(family, seed)
            answer, took = fit(options.program, problem, text, [])
            seconds.append(took)
            ratio = answer.get("sse", np.inf) / reference(problem, data)
            if ratio <= 1.001 and answer["converged"]:
                hits += 1
                continue
            print(f"missed {family} {seed}: {ratio:.4g} times the reference; {answer.get('stop')}", file=sys.stderr)
            if options.keep:
                options.keep.mkdir(parents=True, exist_ok=True)
                (options.keep / f"{family}-{seed}.csv").write_text(f"# {shlex.join(problem.model)}\n{text}")
        reached += hits
        median, slowest = 1e3 * statistics.median(seconds), 1e3 * max(seconds)
        print(f"{family:16} {hits:5}/{options.count:<3} {median:6.0f} ms {slowest:6.0f} ms", flush=True)
    total = len(families) * options.count
    print(f"{reached} of {total} reached the minimum")
    return 0 if reached >= 0.98 * total else 1


if __name__ == "__main__":
    sys.exit(main())
