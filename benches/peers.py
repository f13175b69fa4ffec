#!/usr/bin/env python3
"""popdyn beside its peers on four jobs, with a check that their answers agree.

popdyn is timed as a whole process, and each peer from inside, after loading. Needs `cargo build --release` and
`pip install -r benches/requirements.txt`.
"""

import argparse
import io
import json
import os
import sys
import tempfile
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import basico
import libsbml
import numpy as np
import pandas
import rebop
import roadrunner
from scipy.integrate import solve_ivp
from timing import heading, milliseconds, popdyn, quickest, row

PRESETS = Path(__file__).resolve().parent.parent / "presets"


class Disagreement(Exception):
    """popdyn and a peer gave different answers."""


def report(job: str, peer: str, ours: float, theirs: float, agreement: str, agrees: bool) -> None:
    row(job, peer, milliseconds(ours), milliseconds(theirs), f"{theirs / ours:.1f}×", agreement)
    if not agrees:
        raise Disagreement(f"{job}: {agreement}")


def sbml(rates: dict[str, str], values: dict[str, float]) -> str:
    document = libsbml.SBMLDocument(3, 1)
    model = document.createModel()
    for name, value in values.items():
        quantity = model.createParameter()
        quantity.setId(name)
        quantity.setValue(value)
        quantity.setConstant(name not in rates)
    for name, rate in rates.items():
        rule = model.createRateRule()
        rule.setVariable(name)
        rule.setMath(libsbml.parseL3Formula(rate))
    return str(libsbml.writeSBMLToString(document))


def runner(rates: dict[str, str], values: dict[str, float], tolerance: float) -> Any:
    engine = roadrunner.RoadRunner(sbml(rates, values))
    engine.integrator.relative_tolerance = tolerance
    engine.integrator.maximum_num_steps = 10**7
    engine.timeCourseSelections = list(rates)
    return engine


def preset(name: str) -> tuple[dict[str, str], dict[str, float], dict[str, Any]]:
    """A preset's rates and values, and its whole file."""
    file = tomllib.loads((PRESETS / f"{name}.toml").read_text("utf-8"))
    rates = dict(line.split("' = ") for line in file["equations"].splitlines() if "' = " in line)
    return rates, {name: entry["value"] for name, entry in (file["parameters"] | file["initial"]).items()}, file


def long_run(vectors: str) -> None:
    rates = {"N": "N*(1 - N/7) - N*P/(1 + 0.5*N)", "P": "0.5*N*P/(1 + 0.5*N) - 0.4*P"}
    equations = "; ".join(f"{name}' = {rate}" for name, rate in rates.items()) + "; N(0) = 1; P(0) = 0.5"
    ours = popdyn("simulate", "-e", equations, "--to", "50000", "--points", "1001", "--rtol", "1e-8", vectors=vectors)
    engine = runner(rates, {"N": 1, "P": 0.5}, 1e-8)
    engine.integrator.absolute_tolerance = 1e-8

    def simulate() -> Any:
        engine.resetAll()
        return np.array(engine.simulate(0, 50000, 1001))

    def in_logarithms(_: float, logs: Any) -> list[float]:
        prey, predator = np.exp(logs)
        return [1 - prey / 7 - predator / (1 + 0.5 * prey), 0.5 * prey / (1 + 0.5 * prey) - 0.4]

    seconds, theirs = quickest(simulate)
    times = np.linspace(0, 50000, 1001)
    truth = np.exp(solve_ivp(in_logarithms, (0, 50000), np.log([1, 0.5]), "DOP853", times, rtol=1e-12, atol=1e-12).y.T)
    found = np.array([ours.columns()[name] for name in rates], dtype=float).T
    own, other = np.abs(found - truth).max(), np.abs(theirs - truth).max()
    report("One long run", "libRoadRunner", ours.seconds, seconds, f"errors {own:.0e} and {other:.0e}", own <= other)


def fit(vectors: str) -> None:
    ours = popdyn("fit", "lotka-volterra", "--json", vectors=vectors)
    rates, values, file = preset("lotka-volterra")
    pelts = pandas.read_csv(io.StringIO(file["data"]["csv"]))
    basico.load_model_from_string(sbml(rates, values))
    table = {"Time": pelts["year"] - 1900, "Values[prey]": pelts["hare"], "Values[predator]": pelts["lynx"]}
    with tempfile.TemporaryDirectory() as folder:
        basico.add_experiment("pelts", pandas.DataFrame(table), data_dir=folder)
        # COPASI would weigh each series by its size, and so minimize another sum.
        experiment = basico.get_experiment("pelts")
        for column in (1, 2):
            experiment.getObjectMap().setScale(column, 1.0)
        bounds = {name: (1, 100) if name in rates else (0.001, 10) for name in values}
        unknowns = [
            {"name": f"Values[{name}].InitialValue", "lower": low, "upper": high, "start": values[name]}
            for name, (low, high) in bounds.items()
        ]
        basico.set_fit_parameters(unknowns)
        seconds, _ = quickest(lambda: basico.run_parameter_estimation(method=basico.PE.SCATTER_SEARCH), 3)
        own, other = json.loads(ours.output)["sse"], basico.get_fit_statistic()["obj"]
    agreement = f"sums of squares {own:.2f} and {other:.2f}"
    report("Fit of the pelts", "COPASI", ours.seconds, seconds, agreement, own <= other * (1 + 1e-4))


def ensemble(vectors: str) -> None:
    _, values, _ = preset("stochastic-web")
    system = rebop.Gillespie()
    # rebop counts ordered pairs.
    for rate, used, made in [
        (values["a"], "X", "XX"),
        (values["b"] / 2, "XX", "X"),
        (values["r1"], "XY", "YY"),
        (values["r2"], "XZ", "ZZ"),
        (values["g"], "Y", ""),
        (values["g"], "Z", ""),
    ]:
        system.add_reaction(rate, list(used), list(made))
    start = {name: int(values[name]) for name in "XYZ"}
    core = system.gillespie
    core.set_init(start)
    seconds, runs = quickest(lambda: [core.run(200, 200, params={}, seed=seed)[1] for seed in range(1000)], 3)
    for threads in (1, 2):
        flags = ["--runs", "1000", "--points", "201", "--threads", str(threads)]
        ours = popdyn("ensemble", "stochastic-web", *flags, vectors=vectors)
        scores = []
        for name in "XYZ":
            counts = np.array([run[name] for run in runs])[:, 10::10]
            mean, deviation = (np.array(ours.columns()[f"{name}_{of}"], dtype=float)[10::10] for of in ("mean", "sd"))
            scores.append(np.abs(mean - counts.mean(0)) / np.sqrt((deviation**2 + counts.var(0)) / 1000))
        worst = float(np.max(scores))
        job = f"1,000 runs, {threads} thread{'s' * (threads - 1)}"
        report(job, "rebop", ours.seconds, seconds, f"means within {worst:.1f} standard errors", worst < 4.5)


def regime_map(vectors: str) -> None:
    flags = ["--scenario", "family", "--vary", "mu1=0.5:1.5", "--vary", "mu2=1.5:2.5", "--size", "64x64"]
    ours = popdyn("map", "food-web", *flags, vectors=vectors)
    rates, values, _ = preset("food-web")
    engine = runner(rates, values | {"b1": 0}, 1e-6)
    cells = ours.columns()

    def end_of(mu1: str, mu2: str) -> Any:
        engine.resetAll()
        engine["mu1"], engine["mu2"] = float(mu1), float(mu2)
        return np.array(engine.simulate(0, 2000, 2))[-1]

    seconds, ends = quickest(lambda: [end_of(*cell) for cell in zip(cells["mu1"], cells["mu2"], strict=True)], 1)
    survivors = [" ".join(name for name, size in zip(rates, end, strict=True) if size > 1e-6) for end in ends]
    same = sum(own == other for own, other in zip(cells["survivors"], survivors, strict=True))
    report("64x64 map", "libRoadRunner", ours.seconds, seconds, f"{same} of 4096 cells alike", same >= 0.98 * 4096)


JOBS: dict[str, Callable[[str], None]] = {"run": long_run, "fit": fit, "ensemble": ensemble, "map": regime_map}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", nargs="*", help=f"any of {', '.join(JOBS)} (default: all)")
    parser.add_argument("--vectors", choices=["avx2", "portable"], default="", help="limit popdyn's vector width")
    options = parser.parse_args()
    print(f"{os.cpu_count()} cores\n")
    heading("Job", "Peer", "popdyn", "Peer's time", "Ratio", "Agreement")
    for job in options.jobs or JOBS:
        JOBS[job](options.vectors)
    return 0


if __name__ == "__main__":
    sys.exit(main())
