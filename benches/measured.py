#!/usr/bin/env python3
"""Recovery and coverage for what is measured: observables, counts, limits, inputs, process noise and shared fits.

Each problem is drawn afresh, and popdyn is told no value that it is to estimate. A fit is recovered if it is at least
as likely as the true values, which a wrong minimum is not. Needs NumPy, SciPy and `cargo build --release`.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from problems import Array, Random, processor_time, spread
from scipy import stats
from scipy.integrate import odeint

LOGISTIC = "N' = r*N*(1 - N/K)"


@dataclass
class Draw:
    arguments: list[str]
    table: str
    # By the path of each estimate in the JSON.
    truth: dict[str, float]
    # The true values' log-likelihood, or else their sum of squares, negated.
    merit: float


def table(header: str, *columns: Any) -> str:
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def logistic(r: float, k: float, start: float, times: Array) -> Array:
    return k / (1 + (k / start - 1) * np.exp(-r * times))


def squares(residuals: Array) -> float:
    return -float(np.sum(residuals**2))


def blank(random: Random) -> Draw:
    r = spread(random, 0.01, 10)
    k = spread(random, 0.3, 2)
    background = random.uniform(0.05, 0.15)
    times = np.linspace(0, 12 / r, 40)
    noise = 0.01 * k * random.standard_normal(len(times))
    readings = background + logistic(r, k, k * spread(random, 0.005, 0.03), times) + noise
    truth = {"parameters.r": r, "parameters.K": k, "parameters.blank": background, "derived.doubling": np.log(2) / r}
    arguments = ["-e", f"{LOGISTIC}; od = blank + N", "--derive", "doubling = ln(2)/r"]
    return Draw(arguments, table("t,od", times, readings), truth, squares(noise))


def daily_cases(random: Random, dispersion: float | None) -> Draw:
    size = round(spread(random, 3e3, 1e5))
    g = random.uniform(0.15, 0.35)
    b = g * random.uniform(1.8, 3.5)
    days = np.arange(61.0)
    first = random.uniform(5, 20)

    def rates(state: Array, _: float) -> list[float]:
        infections = b * state[0] * state[1] / size
        return [-infections, infections - g * state[1]]

    means = -np.diff(odeint(rates, [size, first], days, rtol=1e-11, atol=1e-11)[:, 0])
    law = stats.poisson(means) if dispersion is None else stats.nbinom(dispersion, dispersion / (dispersion + means))
    cases = law.rvs(random_state=random)
    equations = f"S' = -b*S*I/{size}; I' = b*S*I/{size} - g*I; cases = S(t-1) - S"
    loss = "poisson" if dispersion is None else "negbin"
    arguments = ["-e", equations, "--fix", f"S={size}", "--loss", loss, "--derive", "R0 = b/g"]
    truth = {"parameters.b": b, "parameters.g": g, "initial.I": first, "derived.R0": b / g}
    return Draw(arguments, table("day,cases", days[1:], cases), truth, float(law.logpmf(cases).sum()))


def known_errors(random: Random) -> Draw:
    r = spread(random, 0.01, 10)
    k = spread(random, 1, 1e6)
    start = k * spread(random, 0.01, 0.05)
    times = np.linspace(0, 10 / r, 20)
    exact = logistic(r, k, start, times)
    errors = exact * random.uniform(0.02, 0.15, len(times))
    noise = random.standard_normal(len(times))
    truth = {"parameters.r": r, "parameters.K": k, "initial.N": start}
    rows = table("t,N,sd", times, exact + errors * noise, errors)
    return Draw(["-e", LOGISTIC, "--sd", "N=sd"], rows, truth, squares(noise))


def detection_limit(random: Random) -> Draw:
    m = spread(random, 0.01, 10)
    start = spread(random, 1e3, 1e7)
    times = np.linspace(0, 8 / m, 30)
    law = stats.norm(np.log(start) - m * times, 0.5)
    logarithms = law.rvs(random_state=random)
    limit = np.log(start) - 5.5
    cells = [f"<{np.exp(limit)}" if value < limit else np.exp(value) for value in logarithms]
    merit = np.where(logarithms < limit, law.logcdf(limit), law.logpdf(logarithms)).sum()
    truth = {"parameters.m": m, "initial.V": start}
    return Draw(["-e", "V' = -m*V", "--loss", "log"], table("t,V", times, cells), truth, float(merit))


def fished_stock(random: Random) -> Draw:
    r = random.uniform(0.3, 0.8)
    k = spread(random, 100, 1e6)
    years = np.arange(30.0)
    catch = r * k / 4 * np.interp(years, [0, 12, 18, 29], [0.2, 1.15, 0.5, 0.4]) * random.uniform(0.9, 1.1, len(years))

    def rate(stock: Array, year: float) -> Array:
        return r * stock * (1 - stock / k) - float(np.interp(year, years, catch))

    exact = odeint(rate, [0.9 * k], years, rtol=1e-10, atol=1e-10, tcrit=years)[:, 0]
    noise = 0.03 * k * random.standard_normal(len(years))
    arguments = ["-e", "B' = r*B*(1 - B/K) - H", "--input", "H=catch", "--derive", "MSY = r*K/4"]
    truth = {"parameters.r": r, "parameters.K": k, "initial.B": 0.9 * k, "derived.MSY": r * k / 4}
    return Draw(arguments, table("year,B,catch", 1990 + years, exact + noise, catch), truth, squares(noise))


def process_noise(random: Random) -> Draw:
    r = random.uniform(0.3, 0.7)
    k = spread(random, 100, 1e6)
    noise = 0.08 * random.standard_normal(30)
    counts = [0.02 * k]
    for step in noise:
        counts.append(logistic(r, k, counts[-1], np.ones(1))[0] * np.exp(step))
    arguments = ["-e", LOGISTIC, "--errors", "process", "--loss", "log"]
    truth = {"parameters.r": r, "parameters.K": k}
    return Draw(arguments, table("t,N", range(len(counts)), counts), truth, squares(noise))


def flasks(random: Random, count: int, own_rates: bool) -> Draw:
    r = spread(random, 0.01, 10)
    k = spread(random, 1, 1e6)
    times = np.linspace(0, 12 / r, 12)
    noise = 0.06 * random.standard_normal((count, len(times)))
    truth = {"parameters.K": k} | ({} if own_rates else {"parameters.r": r})
    columns = []
    for flask in range(count):
        rate = r * random.uniform(0.7, 1.4) if own_rates else r
        start = k * spread(random, 0.005, 0.2)
        columns.append(logistic(rate, k, start, times) * np.exp(noise[flask]))
        truth[f"groups.F{flask}.initial.N"] = start
        if own_rates:
            truth[f"groups.F{flask}.parameters.r"] = rate
    names = np.repeat([f"F{flask}" for flask in range(count)], len(times))
    rows = table("flask,t,N", names, np.tile(times, count), np.ravel(columns))
    arguments = ["-e", LOGISTIC, "--by", "flask", "--loss", "log", *(["--each", "r"] if own_rates else [])]
    return Draw(arguments, rows, truth, squares(noise))


FAMILIES: dict[str, Callable[[Random], Draw]] = {
    "blank": blank,
    "poisson": lambda random: daily_cases(random, None),
    "negbin": lambda random: daily_cases(random, spread(random, 3, 20)),
    "known-errors": known_errors,
    "detection-limit": detection_limit,
    "fished-stock": fished_stock,
    "process": process_noise,
    "shared": lambda random: flasks(random, 3, own_rates=False),
    "own-rates": lambda random: flasks(random, 10, own_rates=True),
}


def at(answer: dict[str, Any], path: str) -> dict[str, Any]:
    for key in path.split("."):
        answer = answer[key]
    return answer


def holds(estimate: dict[str, Any], value: float) -> bool:
    """An end that is not given is open."""
    return bool((estimate["low"] or -np.inf) <= value <= (estimate["high"] or np.inf))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", help=f"any of {', '.join(FAMILIES)} (default: all)")
    parser.add_argument("--count", type=int, default=300, help="problems of each family")
    parser.add_argument("--seed", type=int, default=0, help="the first problem's")
    parser.add_argument("--program", type=Path, default=Path("target/release/popdyn"))
    options = parser.parse_args()
    print(f"{'family':16} {'recovered':>10} {'intervals':>10} {'held':>7} {'mean time':>10}")
    for family in options.families or FAMILIES:
        recovered = 0
        held: list[bool] = []
        began = processor_time()
        for seed in range(options.seed, options.seed + options.count):
            draw = FAMILIES[family](np.random.default_rng([seed, *family.encode()]))
            command = [str(options.program), "fit", "-", "--json", *draw.arguments]
            done = subprocess.run(command, input=draw.table, capture_output=True, text=True, timeout=300, check=False)
            if done.returncode != 0:
                print(f"failed {family} {seed}: {done.stderr.splitlines()[-1]}", file=sys.stderr)
                continue
            answer = json.loads(done.stdout)
            recovered += (answer["log_likelihood"] or -answer["sse"]) >= draw.merit
            estimates = [(at(answer, path), value) for path, value in draw.truth.items()]
            held += [holds(estimate, value) for estimate, value in estimates if estimate["stderr"] is not None]
        each = 1e3 * (processor_time() - began) / options.count
        print(
            f"{family:16} {recovered:6}/{options.count:<3} {len(held):10} {np.mean(held):7.1%} {each:7.0f} ms",
            flush=True,
        )
    return 0


if __name__ == "__main__":
    sys.exit(main())
