#!/usr/bin/env python3
"""A plate of 100 readings a well, logistic with a blank: fitted apart and together, and how the time grows."""

import json
import tempfile
from pathlib import Path

import numpy as np
from problems import Array, processor_time
from timing import ROUNDS, heading, milliseconds, popdyn, row

EQUATIONS = "N' = r*N*(1 - N/K); od = blank + N"
READINGS = 100


def plate(path: Path, wells: int) -> Array:
    """Writes the table, and gives each well's true rate."""
    random = np.random.default_rng(wells)
    hours = np.linspace(0, 24, READINGS)[:, None]
    rates = random.uniform(0.4, 1.2, wells)
    starts = random.uniform(0.003, 0.03, wells)
    readings = 0.09 + 1 / (1 + (1 / starts - 1) * np.exp(-rates * hours))
    readings += 0.01 * random.standard_normal(readings.shape)
    names = [f"{chr(ord('A') + well // 24)}{well % 24 + 1}" for well in range(wells)]
    np.savetxt(path, np.hstack([hours, readings]), "%.4f", ",", header=",".join(["hour", *names]), comments="")
    return rates


def main() -> None:
    heading("Each well's own", "Wells", "Time", "Processor time", "Largest error in r")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "plate.csv"
        for each in ["all", "r"]:
            for wells in [24, 96, 384]:
                rates = plate(path, wells)
                began = processor_time()
                run = popdyn("fit", "-e", EQUATIONS, str(path), "--by", "columns", "--each", each, "--json")
                used = (processor_time() - began) / ROUNDS
                found = [group["parameters"]["r"]["value"] for group in json.loads(run.output)["groups"].values()]
                error = np.max(np.abs(found / rates - 1))
                row(f"`--each {each}`", wells, milliseconds(run.seconds), milliseconds(used), f"{error:.1%}")


if __name__ == "__main__":
    main()
