"""Random fitting problems with known true values, shared by recovery.py and coverage.py."""

import json
import resource
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import odeint

Array = NDArray[np.float64]
Random = np.random.Generator


@dataclass
class Problem:
    """A model with true values. Times count from 0, and popdyn is told neither values nor units."""

    model: list[str]
    rates: Callable[..., list[float]]
    parameters: dict[str, float]
    start: dict[str, float]
    times: Array
    hidden: tuple[str, ...] = ()

    @property
    def truth(self) -> Array:
        return np.array([*self.parameters.values(), *self.start.values()])

    @property
    def observed(self) -> list[str]:
        return [name for name in self.start if name not in self.hidden]

    def solve(self, values: Array, times: Array) -> Array:
        """The observed states, by SciPy in logarithms. `rates` gives each state's rate per head."""
        count = len(self.parameters)
        given = values[:count].tolist()
        logs = odeint(
            lambda u, t: self.rates(t, *np.exp(np.clip(u, -300, 300)).tolist(), *given),
            np.log(values[count:]),
            times,
            rtol=1e-10,
            atol=1e-10,
            mxstep=5000,
        )
        solved: Array = np.exp(logs)[:, [name not in self.hidden for name in self.start]]
        return solved


def spread(random: Random, low: float, high: float) -> float:
    """Log-uniform."""
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def units(random: Random) -> tuple[float, float, float]:
    """A rate, and the sizes of two populations."""
    size = spread(random, 0.1, 1e9)
    return spread(random, 1e-3, 100), size, size * spread(random, 0.01, 10)


def logistic(random: Random) -> Problem:
    r, k, _ = units(random)
    times = np.linspace(0, random.uniform(6, 12) / r, 15)
    start = {"P": k * spread(random, 0.005, 0.1)}
    return Problem(["logistic"], lambda t, p, r, k: [r * (1 - p / k)], {"r": r, "k": k}, start, times)


def gompertz(random: Random) -> Problem:
    r, k, _ = units(random)
    times = np.linspace(0, random.uniform(3, 8) / r, 20)
    start = {"N": k * spread(random, 1e-4, 0.1)}
    model = ["-e", "N' = r*N*ln(K/N)"]
    return Problem(model, lambda t, n, r, k: [r * np.log(k / n)], {"r": r, "K": k}, start, times)


def allee(random: Random) -> Problem:
    r, k, _ = units(random)
    a = k * random.uniform(0.1, 0.4)
    times = np.linspace(0, random.uniform(3, 6) / r, 25)
    model = ["-e", "N' = r*N*(N/A - 1)*(1 - N/K)"]
    values, start = {"r": r, "A": a, "K": k}, {"N": a * random.uniform(1.05, 1.3)}
    return Problem(model, lambda t, n, r, a, k: [r * (n / a - 1) * (1 - n / k)], values, start, times)


def seasonal(random: Random) -> Problem:
    r, k, _ = units(random)
    w = r * spread(random, 0.5, 3)
    cycles = random.uniform(3, 8)
    times = np.linspace(0, cycles * 2 * np.pi / w, int(10 * cycles))
    model = ["-e", "N' = r*N*(1 + s*sin(w*t) - N/K)"]
    values, start = {"r": r, "s": random.uniform(0.3, 0.9), "w": w, "K": k}, {"N": k * spread(random, 0.05, 1)}
    return Problem(model, lambda t, n, r, s, w, k: [r * (1 + s * np.sin(w * t) - n / k)], values, start, times)


def predation(random: Random, cycles: tuple[float, float] = (2, 7), hidden: tuple[str, ...] = ()) -> Problem:
    alpha, prey, predator = units(random)
    gamma, count = alpha * spread(random, 0.4, 2.5), random.uniform(*cycles)
    times = np.linspace(0, count * 2 * np.pi / np.sqrt(alpha * gamma), int(count * random.uniform(8, 14)))
    values = {"alpha": alpha, "beta": alpha / predator, "gamma": gamma, "delta": gamma / prey}
    start = {"prey": prey * random.uniform(1.5, 3.5), "predator": predator * spread(random, 0.3, 1.5)}
    return Problem(["lotka-volterra"], lambda t, x, y, a, b, g, d: [a - b * y, d * x - g], values, start, times, hidden)


def competition(random: Random) -> Problem:
    r1, k1, k2 = units(random)
    r2 = r1 * spread(random, 0.5, 2)
    values = {"r1": r1, "r2": r2, "beta1": r1 / k1, "beta2": r2 / k2}
    values |= {"alpha1": r2 / k1 * random.uniform(0.2, 1.3), "alpha2": r1 / k2 * random.uniform(0.2, 1.3)}
    start = {"x": k1 * spread(random, 0.02, 0.1), "y": k2 * spread(random, 0.02, 0.1)}

    def rates(t: float, x: float, y: float, *given: float) -> list[float]:
        r1, r2, beta1, beta2, alpha1, alpha2 = given
        return [r1 - beta1 * x - alpha2 * y, r2 - beta2 * y - alpha1 * x]

    return Problem(["competition"], rates, values, start, np.linspace(0, random.uniform(12, 25) / r1, 31))


def rosenzweig(random: Random) -> Problem:
    r, k, predators = units(random)
    half, m = k * random.uniform(0.2, 0.5), r * random.uniform(0.2, 0.6)
    rest, a = k * random.uniform(0.15, 0.4), 2 * r / predators
    h = 1 / (a * half)
    values = {"r": r, "K": k, "a": a, "h": h, "e": m * (1 + rest / half) / (a * rest), "m": m}
    start = {"N": k * random.uniform(0.2, 0.7), "P": predators * random.uniform(0.2, 0.6)}
    model = ["-e", "N' = r*N*(1 - N/K) - a*N*P/(1 + a*h*N); P' = e*a*N*P/(1 + a*h*N) - m*P"]

    def rates(t: float, n: float, p: float, *given: float) -> list[float]:
        r, k, a, h, e, m = given
        return [r * (1 - n / k) - a * p / (1 + a * h * n), e * a * n / (1 + a * h * n) - m]

    return Problem(model, rates, values, start, np.linspace(0, random.uniform(40, 80) / r, 70))


def food_web(random: Random) -> Problem:
    usual = {"b1": 1, "b2": 0.1, "b3": 0.1, "eta1": 10, "eta2": 11, "d1": 1, "d2": 1, "mu1": 1, "mu2": 2}
    values = {name: value * spread(random, 0.7, 1.4) for name, value in usual.items()}

    def rates(t: float, x: float, y: float, z: float, *given: float) -> list[float]:
        b1, b2, b3, eta1, eta2, d1, d2, mu1, mu2 = given
        prey, meeting = 1 / (1 + b1 * x), 1 / (1 + b2 * y + b3 * z)
        return [
            1 - x - (y + z) * prey,
            eta1 * x * prey - d1 * z * meeting - mu1,
            eta2 * x * prey + d2 * y * meeting - mu2,
        ]

    return Problem(["food-web"], rates, values, {"x": 0.36, "y": 0.45, "z": 0.19}, np.linspace(0, 30, 90))


def epidemic(random: Random) -> Problem:
    gamma, size, _ = units(random)
    ratio, first = random.uniform(1.5, 6), spread(random, 1e-4, 1e-2)
    times = np.linspace(0, (4 - 1.5 * np.log(first) / (ratio - 1)) / gamma, 40)
    model = ["-e", "S' = -beta*S*I; I' = beta*S*I - gamma*I"]
    values, start = {"beta": ratio * gamma / size, "gamma": gamma}, {"S": size, "I": size * first}
    return Problem(model, lambda t, s, i, b, g: [-b * i, b * s - g], values, start, times, ("S",))


def food_chain(random: Random) -> Problem:
    usual = {"a1": 5, "b1": 2.5, "a2": 0.1, "b2": 2, "d1": 0.4, "d2": 0.01}
    values = {name: value * spread(random, 0.85, 1.15) for name, value in usual.items()}
    equations = "x' = x*(1 - x) - f*y; y' = f*y - g*z - d1*y; z' = g*z - d2*z; f = a1*x/(1 + b1*x); g = a2*y/(1 + b2*y)"

    def rates(t: float, x: float, y: float, z: float, *given: float) -> list[float]:
        a1, b1, a2, b2, d1, d2 = given
        grazing, hunting = a1 / (1 + b1 * x), a2 / (1 + b2 * y)
        return [1 - x - grazing * y, grazing * x - hunting * z - d1, hunting * y - d2]

    return Problem(["-e", equations], rates, values, {"x": 0.8, "y": 0.2, "z": 8}, np.linspace(0, 200, 101))


FAMILIES: dict[str, Callable[[Random], Problem]] = {
    "logistic": logistic,
    "lotka-volterra": predation,
    "competition": competition,
    "rosenzweig": rosenzweig,
    "food-web": food_web,
    "gompertz": gompertz,
    "allee": allee,
    "seasonal": seasonal,
    "sir-cases-only": epidemic,
    "prey-only": lambda random: predation(random, hidden=("predator",)),
    "many-cycles": lambda random: predation(random, cycles=(15, 40)),
    "hastings-powell": food_chain,
}


def table(problem: Problem, times: Array, values: Array) -> str:
    """CSV, with an empty cell for each NaN."""
    rows = [[repr(float(cell)).replace("nan", "") for cell in row] for row in np.column_stack([times, values])]
    return "".join(",".join(row) + "\n" for row in [["time", *problem.observed], *rows])


def processor_time() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def fit(program: Path, problem: Problem, data: str, flags: list[str]) -> tuple[dict[str, Any], float]:
    """popdyn's answer, empty if it gave none, and the processor seconds that it took on all its threads."""
    began = processor_time()
    command = [str(program), "fit", *problem.model, "-", "--json", *flags]
    done = subprocess.run(command, input=data, capture_output=True, text=True, timeout=300, check=False)
    return json.loads(done.stdout or "{}"), processor_time() - began
