"""Running popdyn as a whole process, and timing things."""

import csv
import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

PROGRAM = Path(os.environ.get("POPDYN", Path(__file__).resolve().parent.parent / "target/release/popdyn"))
ROUNDS = int(os.environ.get("ROUNDS", 5))

Result = TypeVar("Result")


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str

    def columns(self) -> dict[str, list[str]]:
        header, *rows = csv.reader(self.output.splitlines())
        return {name: [row[index] for row in rows] for index, name in enumerate(header)}


def run_once(arguments: tuple[str, ...], environment: dict[str, str]) -> Run:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        begun = time.perf_counter()
        process = subprocess.Popen([PROGRAM, *arguments], stdout=output, stderr=errors, env=os.environ | environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - begun
        process.returncode = status
        output.seek(0)
        errors.seek(0)
        if status != 0:
            raise RuntimeError(f"popdyn {' '.join(arguments)} failed: {errors.read().decode()}")
        return Run(seconds, usage.ru_maxrss / 1024, output.read().decode())


def popdyn(*arguments: str, rounds: int = ROUNDS, vectors: str = "") -> Run:
    """The quickest of `rounds` runs, from start to exit."""
    runs = (run_once(arguments, {"POPDYN_VECTORS": vectors}) for _ in range(rounds))
    return min(runs, key=lambda run: run.seconds)


def quickest(work: Callable[[], Result], rounds: int = ROUNDS) -> tuple[float, Result]:
    def timed() -> tuple[float, Result]:
        begun = time.perf_counter()
        result = work()
        return time.perf_counter() - begun, result

    return min((timed() for _ in range(rounds)), key=lambda pair: pair[0])


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    row(*cells)
    row(*["---"] * len(cells))


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:.1f} ms" if seconds < 0.1 else f"{1000 * seconds:,.0f} ms"
