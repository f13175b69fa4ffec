"""`equilibria --symbolic` on the six main presets, beside SymPy doing the same algebra.

SymPy solves the rates face by face, and factors each equilibrium, its Jacobian's characteristic coefficients and
their Hurwitz determinant. It does not shorten the inequalities or check them numerically, as popdyn does.
"""

import itertools
import json
import math
import re
import signal
import time
from typing import Any

import sympy
from sympy.core.cache import clear_cache
from timing import heading, milliseconds, popdyn, row

PRESETS = ["malthus", "logistic", "lotka-volterra", "competition", "food-web", "stochastic-web"]
NO_HANDLING = ["--fix", "b1=0", "--fix", "b2=0", "--fix", "b3=0"]
SECONDS_A_FACE = 20


def parse(formula: str) -> Any:
    """With every name a symbol: SymPy has functions called beta and gamma."""
    names = set(re.findall(r"[^\W\d]\w*", formula)) - {"sqrt"}
    return sympy.sympify(formula, {name: sympy.Symbol(name) for name in names})


def give_up(*_: object) -> None:
    raise TimeoutError


def solve_face(rates: Any, jacobian: Any, states: list[Any], present: tuple[Any, ...]) -> list[list[Any]]:
    zeros = {state: 0 for state in states if state not in present}
    per_head = [sympy.factor(rate.subs(zeros) / state) for rate, state in zip(rates, states, strict=True)]
    equations = [sympy.numer(rate) for rate in per_head if rate != 0]
    points = []
    for solution in sympy.solve(equations, present, dict=True) if present else [{}]:
        point = zeros | {state: sympy.factor(value) for state, value in solution.items()}
        polynomial = jacobian.subs(point).applyfunc(sympy.cancel).charpoly()
        coefficients = [sympy.factor(coefficient) for coefficient in polynomial.all_coeffs()[1:]]
        if len(coefficients) == 3:
            sympy.factor(coefficients[0] * coefficients[1] - coefficients[2])
        points.append([point[state] for state in states])
    return points


def by_sympy(found: dict[str, Any]) -> tuple[float, list[list[Any]], int]:
    """Its time on the faces that it solves, their equilibria, and the number of faces that it gives up."""
    states = [sympy.Symbol(name) for name in found["formulas"][0]["state"]]
    rates = sympy.Matrix([parse(rate) for rate in found["rates"]])
    clear_cache()
    jacobian = rates.jacobian(states)
    seconds = 0.0
    points = []
    given_up = 0
    for count in range(len(states) + 1):
        for present in itertools.combinations(states, count):
            begun = time.perf_counter()
            signal.alarm(SECONDS_A_FACE)
            try:
                points += solve_face(rates, jacobian, states, present)
                seconds += time.perf_counter() - begun
            except TimeoutError:
                given_up += 1
            signal.alarm(0)
    return seconds, points, given_up


def is_among(state: dict[str, str], points: list[list[Any]]) -> bool:
    own = [parse(formula) for formula in state.values()]
    names = sorted({name for formula in own + sum(points, []) for name in sympy.S(formula).free_symbols}, key=str)
    values = {name: math.log(index + 2) for index, name in enumerate(names)}

    def agrees(point: list[Any]) -> bool:
        return all(abs(sympy.N((mine - other).subs(values))) < 1e-9 for mine, other in zip(own, point, strict=True))

    return any(agrees(point) for point in points)


def main() -> None:
    signal.signal(signal.SIGALRM, give_up)
    heading("Preset", "Equilibria", "popdyn", f"SymPy {sympy.__version__}", "Faces that SymPy gave up", "Found by both")
    for arguments in [[name] for name in PRESETS] + [["food-web", *NO_HANDLING]]:
        run = popdyn("equilibria", *arguments, "--symbolic", "--json")
        found = json.loads(run.output)
        seconds, points, given_up = by_sympy(found)
        shared = sum(is_among(formula["state"], points) for formula in found["formulas"])
        if shared < len(found["formulas"]) and not given_up:
            raise RuntimeError(f"SymPy lacks an equilibrium of {arguments[0]}")
        name = f"`{' '.join(arguments)}`"
        row(name, len(found["formulas"]), milliseconds(run.seconds), milliseconds(seconds), given_up, shared)


if __name__ == "__main__":
    main()
