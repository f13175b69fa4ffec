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
    output: str

    def columns(self) -> dict[str, list[str]]:
        header, *rows = csv.reader(self.output.splitlines())
        return {name: [row[index] for row in rows] for index, name in enumerate(header)}


def run_once(arguments: tuple[str, ...], environment: dict[str, str]) -> Run:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        begun = time.perf_counter()
        status = subprocess.call([PROGRAM, *arguments], stdout=output, stderr=errors, env=os.environ | environment)
        seconds = time.perf_counter() - begun
        output.seek(0)
        errors.seek(0)
        if status != 0:
            raise RuntimeError(f"popdyn {' '.join(arguments)} failed: {errors.read().decode()}")
        return Run(seconds, output.read().decode())


def popdyn(*arguments: str, rounds: int = ROUNDS, vectors: str = "") -> Run:
    """The quickest of `rounds` runs, from start to exit."""
    runs = (run_once(arguments, {"POPDYN_VECTORS": vectors}) for _ in range(rounds))
    return min(runs, key=lambda run: run.seconds)


def peak_megabytes(*arguments: str) -> float:
    """By GNU time, since a direct child of Python starts with Python's own peak."""
    command = ["time", "--format=%M", str(PROGRAM), *arguments]
    ended = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    return int(ended.stderr.split()[-1]) / 1024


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
