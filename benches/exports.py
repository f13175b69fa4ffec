#!/usr/bin/env python3
"""Runs what `popdyn export` writes, and holds it to popdyn's own numbers. It fails if any of them differs.

The SciPy script of every preset is run whole. Of the Julia listing, everything but the solver is run: a stand-in takes
the place of OrdinaryDiffEq, and gives the rates at points of popdyn's run. Set JULIA if `julia` is not on the path.
"""

import csv
import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from timing import heading, popdyn, row

ROOT = Path(__file__).resolve().parent.parent
MODELS = [str(path) for path in sorted((ROOT / "presets").glob("*.toml"))]
AWKWARD = str(ROOT / "tests/fixtures/foreign/awkward.toml")
BLOW_UPS = ["x' = x^2", "x' = exp(x)", "x' = -1/x", "x' = sqrt(x) - 3"]
# Of each state's largest value, and of each rate's.
RUN_TOLERANCE = 1e-6
RATE_TOLERANCE = 1e-4
# The first quarter of popdyn's run is taken in so many rows that the slope across one is its rate.
DENSE = 10_001
SAMPLES = 5

STAND_IN = """
module OrdinaryDiffEq
export ODEProblem, Tsit5, solve
ODEProblem(rates!, start, span, parameters) = (; rates!, start, parameters)
Tsit5() = nothing
function solve(problem, method; saveat, reltol, abstol, dtmax = Inf)
    rates = map(Main.POINTS[]) do (t, state...)
        du = similar(problem.start)
        problem.rates!(du, state, problem.parameters, t)
        du
    end
    return (t = first.(Main.POINTS[]), u = rates)
end
end
"""

Rows = list[list[float]]


def numbers(table: str) -> Rows:
    return [[float(cell) for cell in line] for line in list(csv.reader(table.splitlines()))[1:]]


def difference(ours: Rows, theirs: Rows) -> float:
    """The largest, as a share of the largest value in its column. The time is left out."""
    if len(ours) != len(theirs):
        return math.inf
    worst = 0.0
    for column in range(1, len(theirs[0])):
        size = max(abs(line[column]) for line in ours) or 1.0
        gaps = [abs(a[column] - b[column]) / size for a, b in zip(ours, theirs, strict=True)]
        worst = math.inf if any(map(math.isnan, gaps)) else max(worst, *gaps)
    return worst


def simulate(model: str, *flags: str) -> Rows:
    return numbers(popdyn("simulate", model, "--rtol", "1e-12", *flags, rounds=1).output)


def run_python(*model: str) -> subprocess.CompletedProcess[str]:
    script = popdyn("export", *model, rounds=1).output
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120, check=False)


def slopes(model: str, run: Rows) -> tuple[Rows, Rows]:
    """Points of the run, and popdyn's rates there. The first column is the time's."""
    end = run[len(run) // 4][0]
    rows = simulate(model, f"--to={end!r}", f"--points={DENSE}")
    places = [DENSE * (2 * index + 1) // (2 * SAMPLES) + 7 for index in range(SAMPLES)]
    width = rows[2][0] - rows[0][0]
    pairs = [zip(rows[place - 1], rows[place + 1], strict=True) for place in places]
    return [rows[place] for place in places], [[(b - a) / width for a, b in pair] for pair in pairs]


def julia_rates(points: dict[str, Rows]) -> list[Rows]:
    """One Julia process for all, since it is slow to start."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "OrdinaryDiffEq.jl").write_text(STAND_IN)
        lines = [f"pushfirst!(LOAD_PATH, {json.dumps(folder)})", "const POINTS = Ref{Any}()"]
        for index, (model, rows) in enumerate(points.items()):
            path = Path(folder) / f"model{index}.jl"
            path.write_text(popdyn("export", model, "--format", "julia", rounds=1).output, encoding="utf-8")
            lines += [f"POINTS[] = {rows!r}", f"Base.include(Module(), {json.dumps(str(path))})", "println()"]
        command = [os.environ.get("JULIA", "julia"), "--compiled-modules=no", "--compile=min", "-e", "\n".join(lines)]
        output = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout
    return [numbers(table) for table in output.strip().split("\n\n")]


def main() -> None:
    runs = {model: simulate(model, "--points", "101") for model in [*MODELS, AWKWARD]}
    samples = {model: slopes(model, run) for model, run in runs.items()}
    julia = julia_rates({model: points for model, (points, _) in samples.items()})
    holds = True
    heading("Model", "SciPy's run", "Julia's rates")
    for (model, run), rates in zip(runs.items(), julia, strict=True):
        in_python = difference(run, numbers(run_python(model).stdout))
        in_julia = difference(samples[model][1], rates)
        holds &= in_python < RUN_TOLERANCE and in_julia < RATE_TOLERANCE
        row(Path(model).stem, f"{in_python:.0e}", f"{in_julia:.0e}")
    print()
    heading("Equation", "SciPy's script ends with")
    for equation in BLOW_UPS:
        ended = run_python("-e", equation)
        holds &= "cannot go on" in ended.stderr
        row(equation, ended.stderr.splitlines()[-1] if ended.stderr else "nothing")
    sys.exit(0 if holds else 1)


if __name__ == "__main__":
    main()
