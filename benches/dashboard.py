#!/usr/bin/env python3
"""The dashboard's delays, bytes and memory, measured from outside through a pseudo-terminal (Linux).

A key's delay runs until the last byte that it causes, so it includes every panel's result.
"""

import fcntl
import os
import pty
import random
import re
import select
import statistics
import struct
import subprocess
import tempfile
import termios
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

from timing import PROGRAM, heading, milliseconds, popdyn, row

TABS = ["malthus", "logistic", "lotka-volterra", "competition", "food-web", "stochastic-web"]
LEFT, RIGHT, UP, DOWN = b"\x1b[D", b"\x1b[C", b"\x1b[A", b"\x1b[B"
BRAILLE = re.compile(b"\xe2[\xa0-\xa3]")
ANYTHING = re.compile(b".", re.DOTALL)
KEYS = 200
SILENCE = 0.06
STATUS_REQUEST = b"\x1b[5n"


class Dashboard:
    def __init__(self, home: str, columns: int, rows: int, arguments: tuple[str, ...]) -> None:
        self.line, far_end = pty.openpty()
        fcntl.ioctl(far_end, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))
        environment = {"HOME": home, "TERM": "xterm-256color", "COLORTERM": "truecolor"}
        self.begun = time.perf_counter()
        self.process = subprocess.Popen(
            ["setsid", "--ctty", PROGRAM, *arguments], stdin=far_end, stdout=far_end, stderr=far_end, env=environment
        )
        os.close(far_end)

    def read(self, patience: float) -> bytes:
        if not select.select([self.line], [], [], patience)[0]:
            return b""
        chunk = os.read(self.line, 1 << 16)
        os.write(self.line, b"\x1b[0n" * chunk.count(STATUS_REQUEST))
        return chunk

    def wait_for(self, text: bytes) -> float:
        seen = b""
        while text not in seen:
            chunk = self.read(10)
            if not chunk:
                raise TimeoutError(f"{text!r} never came")
            seen += chunk
        return time.perf_counter()

    def press(self, key: bytes) -> tuple[float, int]:
        """The time until the line falls silent, and the bytes until then."""
        sent = last = time.perf_counter()
        os.write(self.line, key)
        count = 0
        while chunk := self.read(SILENCE):
            last, count = time.perf_counter(), count + len(chunk)
        return last - sent, count

    def first_answer(self, key: bytes, answer: re.Pattern[bytes]) -> float:
        """The time until the first frame that holds `answer`. Slower results may follow it."""
        sent = time.perf_counter()
        os.write(self.line, key)
        while not answer.search(chunk := self.read(10)):
            if not chunk:
                raise TimeoutError(f"{key!r} drew nothing")
        delay = time.perf_counter() - sent
        self.press(b"")
        return delay

    def peak_megabytes(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024


@contextmanager
def dashboard(columns: int, rows: int, *arguments: str) -> Iterator[Dashboard]:
    with tempfile.TemporaryDirectory() as home:
        opened = Dashboard(home, columns, rows, arguments)
        try:
            yield opened
        finally:
            opened.process.kill()
            opened.process.wait()
            os.close(opened.line)


def nudges(screen: Dashboard) -> list[tuple[float, int]]:
    """Five steps up and five down, again and again."""
    screen.press(b"")
    return [screen.press(RIGHT if count // 5 % 2 == 0 else LEFT) for count in range(KEYS)]


def delays(name: str, presses: list[tuple[float, int]], search: str) -> None:
    times = sorted(seconds for seconds, _ in presses)
    row(name, milliseconds(statistics.median(times)), milliseconds(times[len(times) * 99 // 100 - 1]), search)


@contextmanager
def chaotic_table() -> Iterator[str]:
    """A chaotic model's run with noise, which never lets a search end early."""
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as table:
        table.write(popdyn("simulate", "hastings-powell", "--to", "4000", "--points", "800", "--noise", "0.3").output)
        table.flush()
        yield table.name


def while_fitting() -> list[tuple[float, int]]:
    """Nudges on one tab while another fits."""
    with chaotic_table() as table, dashboard(160, 48, "hastings-powell", table) as screen:
        screen.wait_for(b"Preview")
        presses: list[tuple[float, int]] = []
        for _ in range(KEYS // 10):
            # Going to the next loss starts the fit anew.
            os.write(screen.line, b"7f:loss=" + (b"relative" if len(presses) % 20 else b"squares") + b"\r3")
            time.sleep(0.1)
            while screen.read(0.01):
                pass
            presses += [screen.press(key) for key in [RIGHT] * 5 + [LEFT] * 5]
            os.write(screen.line, b"7")
            screen.wait_for(b"Searching")
        return presses


def competitors(count: int) -> str:
    """Species that all compete. The first parameter is their common rate, so a nudge moves every curve."""
    draw = random.Random(count)

    def rate(own: int) -> str:
        crowding = " - ".join(f"{1 if other == own else draw.uniform(0.1, 0.9):.2f}*x{other}" for other in range(count))
        return f"x{own}' = r*x{own}*(1 - {crowding}); x{own}(0) = {draw.uniform(0.01, 0.2):.2f}"

    return "r = 1; " + "; ".join(map(rate, range(count)))


def many_species() -> None:
    heading("Species, at 160x48", "Down, median", "Nudge to curves, median", "90th percentile")
    for count in (10, 20):
        with dashboard(160, 48, "-e", competitors(count)) as screen:
            screen.wait_for(b"Equilibria")
            screen.press(b"")
            moves = [screen.first_answer(key, ANYTHING) for key in [DOWN, UP] * 20]
            curves = sorted(screen.first_answer(key, BRAILLE) for key in ([RIGHT] * 5 + [LEFT] * 5) * 5)
        figures = [statistics.median(moves), statistics.median(curves), curves[len(curves) * 9 // 10]]
        row(count, *map(milliseconds, figures))


def streaming(seconds: float = 10) -> None:
    """The frames of the fit view during a search that does not end early."""
    with chaotic_table() as table, dashboard(160, 48, "hastings-powell", table) as screen:
        screen.wait_for(b"Preview")
        os.write(screen.line, b"f")
        frames = [screen.wait_for(b"Searching")]
        while frames[-1] < frames[0] + seconds and screen.read(seconds):
            frames.append(time.perf_counter())
            while screen.read(0.005):
                pass
    gap = max(later - earlier for earlier, later in pairwise(frames))
    rate = (len(frames) - 1) / (frames[-1] - frames[0])
    print(f"A fit that runs: {rate:.0f} frames a second, and never still for more than {milliseconds(gap)}")


def main() -> None:
    heading("Tab, at 160x48", "Key to frame, median", "99th percentile", "`popdyn equilibria`")
    for name in TABS:
        with dashboard(160, 48, name) as screen:
            screen.wait_for(b"igenvalues")
            presses = nudges(screen)
        delays(name, presses, milliseconds(popdyn("equilibria", name, rounds=20).seconds))
    delays("lotka-volterra, while a fit runs", while_fitting(), "")
    print()
    many_species()
    print()
    streaming()
    starts = []
    for _ in range(20):
        with dashboard(160, 48) as screen:
            starts.append((screen.wait_for(b"forecast") - screen.begun, screen.peak_megabytes()))
    seconds, megabytes = (statistics.median(values) for values in zip(*starts, strict=True))
    print(f"Start to first plot: {milliseconds(seconds)}, in {megabytes:.0f} MB")
    with dashboard(120, 36, "lotka-volterra") as screen:
        screen.wait_for(b"igenvalues")
        sizes = [count for _, count in nudges(screen)]
        print(f"A nudge at 120x36: {statistics.median(sizes):.0f} bytes at the median, {max(sizes)} at most")
        print(f"Fifty queued nudges: {screen.press(RIGHT * 50)[1]} bytes")


if __name__ == "__main__":
    main()
