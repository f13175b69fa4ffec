#!/usr/bin/env python3
"""How often popdyn's 95% intervals hold the true values, and its 95% forecast band a new observation.

Each problem is drawn afresh and forecast for a quarter of its span. Needs NumPy, SciPy and `cargo build --release`.
"""

import argparse
import sys
from pathlib import Path
from typing import Any

import numpy as np
from problems import FAMILIES, Array, Random, fit, table

# The kind of noise, and the loss that it is fitted with.
SETTINGS = [("additive", "squares"), ("proportional", "log"), ("proportional", "squares")]


def noisy(random: Random, exact: Array, kind: str, sizes: Array) -> Array:
    """With 8% noise, of each value or of its series' mean."""
    draws = 0.08 * random.standard_normal(exact.shape)
    return exact + sizes * draws if kind == "additive" else exact * np.exp(draws)


def holds(interval: dict[str, Any], value: float) -> bool:
    """An end that is not given is open."""
    low, high = interval["low"], interval["high"]
    return (low is None or low <= value) and (high is None or value <= high)


def trial(program: Path, family: str, seed: int, kind: str, loss: str) -> dict[str, list[bool]]:
    """For each interval that popdyn gives, whether it held."""
    random = np.random.default_rng([seed, *family.encode()])
    problem = FAMILIES[family](random)
    exact = problem.solve(problem.truth, problem.times)
    sizes = exact.mean(axis=0)
    flags = ["--loss", loss, "--profile", "--forecast", repr(float(problem.times[-1] / 4))]
    answer, _ = fit(program, problem, table(problem, problem.times, noisy(random, exact, kind, sizes)), flags)
    truth = problem.parameters | {f"{name}(0)": value for name, value in problem.start.items()}
    estimates = answer["parameters"] | {f"{name}(0)": estimate for name, estimate in answer["initial"].items()}
    times = np.array([0, *(row["t"] for row in answer["forecast"])])
    future = noisy(random, problem.solve(problem.truth, times)[1:], kind, sizes)
    bands = [[row[name] for name in problem.observed] for row in answer["forecast"]]
    pairs = zip(np.ravel(np.array(bands)), np.ravel(future), strict=True)
    return {
        "intervals": [holds(found, truth[name]) for name, found in estimates.items() if found["stderr"] is not None],
        "profiles": [holds(found, truth[name]) for name, found in answer["profiles"].items()],
        "band": [holds(band, value) for band, value in pairs if band["high"] is not None],
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=["logistic", "lotka-volterra", "competition"])
    parser.add_argument("--count", type=int, default=200, help="problems of each family and setting")
    parser.add_argument("--program", type=Path, default=Path("target/release/popdyn"))
    options = parser.parse_args()
    print(f"{'family':16} {'noise':13} {'loss':8} {'intervals':>9} {'profiles':>9} {'band':>9}")
    for family in options.families:
        for kind, loss in SETTINGS:
            trials = [trial(options.program, family, seed, kind, loss) for seed in range(options.count)]
            shares = [np.mean([held for found in trials for held in found[key]]) for key in trials[0]]
            print(f"{family:16} {kind:13} {loss:8} " + " ".join(f"{share:9.1%}" for share in shares), flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
