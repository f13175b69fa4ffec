#!/usr/bin/env python3
"""The README's two pictures, taken from the real dashboard through a pseudo-terminal (Linux).

Its bytes go through a terminal emulator, and the emulator's cells are drawn as PNG. Needs the DejaVu fonts.
"""

import os
import re
import tempfile
import time
from pathlib import Path

import pyte
from dashboard import Dashboard, dashboard
from PIL import Image, ImageDraw, ImageFont
from timing import popdyn

FOLDER = Path(__file__).resolve().parent.parent / "docs" / "pictures"
COLUMNS = 132
ROWS = 38
# A cell's size in pixels while it is drawn. The picture is then halved, which smooths its dots and corners.
WIDTH = 24
HEIGHT = 48
MARGIN = 24
FONTS = {bold: ImageFont.truetype(f"DejaVuSansMono{'-Bold' * bold}.ttf", 40) for bold in (False, True)}
# The column and row of each bit of a braille character.
DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]
LOWER_BLOCKS = "▁▂▃▄▅▆▇█"
# Each line-drawing character's arms: left, right, up and down. Capitals are heavy.
ARMS = {
    "─": "lr", "│": "ud", "└": "ru", "┤": "lud", "┬": "lrd", "╭": "rd", "╮": "ld", "╰": "ru", "╯": "lu",
    "━": "LR", "┃": "UD", "┏": "RD", "┓": "LD", "┗": "RU", "┛": "LU",
}  # fmt: skip


class Window:
    """A dashboard, and the screen that its bytes have made so far."""

    def __init__(self, program: Dashboard) -> None:
        self.program = program
        self.screen = pyte.Screen(COLUMNS, ROWS)
        self.stream = pyte.ByteStream(self.screen)

    def press(self, keys: bytes) -> None:
        os.write(self.program.line, keys)

    def watch(self, silence: float) -> None:
        """Until the line has been silent for so long, which is between two frames."""
        while chunk := self.program.read(silence):
            self.stream.feed(chunk)

    def wait_for(self, pattern: str) -> None:
        deadline = time.monotonic() + 300
        while not re.search(pattern, "\n".join(self.screen.display)):
            if time.monotonic() > deadline:
                raise TimeoutError(f"{pattern!r} never came:\n" + "\n".join(self.screen.display))
            self.watch(0.02)

    def save(self, name: str) -> None:
        size = (COLUMNS * WIDTH + 2 * MARGIN, ROWS * HEIGHT + 2 * MARGIN)
        image = Image.new("RGB", size, f"#{self.screen.buffer[ROWS - 1][0].bg}")
        canvas = ImageDraw.Draw(image)
        places = [(column, row) for row in range(ROWS) for column in range(COLUMNS)]
        # All backgrounds come first, so that none cuts off a letter that reaches out of its cell.
        for is_background in (True, False):
            for column, row in places:
                cell = self.screen.buffer[row][column]
                x = MARGIN + column * WIDTH
                y = MARGIN + row * HEIGHT
                ink, paper = (cell.bg, cell.fg) if cell.reverse else (cell.fg, cell.bg)
                if is_background:
                    canvas.rectangle((x, y, x + WIDTH - 1, y + HEIGHT - 1), f"#{paper}")
                elif cell.data.strip():
                    draw_character(canvas, x, y, cell.data, f"#{ink}", cell.bold)
        FOLDER.mkdir(exist_ok=True)
        image.reduce(2).save(FOLDER / name, optimize=True)
        print(FOLDER / name)


def draw_character(canvas: ImageDraw.ImageDraw, x: int, y: int, character: str, ink: str, bold: bool) -> None:
    """Dots, blocks and lines are drawn to the cell's measure, as terminals do, and the rest with the font."""
    if "\u2800" <= character <= "\u28ff":
        for bit, (column, row) in enumerate(DOTS):
            if ord(character[0]) >> bit & 1:
                canvas.circle((x + (column + 0.5) * WIDTH / 2, y + (row + 0.5) * HEIGHT / 4), WIDTH / 6, ink)
    elif character in LOWER_BLOCKS:
        top = y + HEIGHT * (7 - LOWER_BLOCKS.index(character)) // 8
        canvas.rectangle((x, top, x + WIDTH - 1, y + HEIGHT - 1), ink)
    elif character in ARMS:
        middle_x = x + WIDTH // 2
        middle_y = y + HEIGHT // 2
        for arm in ARMS[character]:
            half = 2 if arm.isupper() else 1
            left = x if arm in "lL" else middle_x - half
            right = x + WIDTH if arm in "rR" else middle_x + half
            top = y if arm in "uU" else middle_y - half
            bottom = y + HEIGHT if arm in "dD" else middle_y + half
            canvas.rectangle((left, top, right - 1, bottom - 1), ink)
    else:
        canvas.text((x, y), character, ink, FONTS[bold])


def exploring() -> None:
    """Lynx and hare, at the fitted values."""
    with dashboard(COLUMNS, ROWS, "lotka-volterra", "--theme", "dark") as program:
        window = Window(program)
        window.wait_for("Equilibria")
        window.press(b"f")
        window.wait_for("594.7")
        window.watch(1)
        window.press(b"t")
        window.wait_for("Equilibria")
        window.press(b"\x1b[B\x1b[A")
        window.watch(1)
        window.save("dashboard.png")


def fitting() -> None:
    """A chaotic food chain and noisy counts, part of the way through the search."""
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "counts.csv"
        arguments = ("hastings-powell", "--to", "250", "--points", "32", "--noise", "0.08")
        table.write_text(popdyn("simulate", *arguments, rounds=1).output)
        with dashboard(COLUMNS, ROWS, "hastings-powell", str(table), "--theme", "dark") as program:
            window = Window(program)
            window.wait_for(r"Used \d+ rows")
            window.press(b"f")
            window.wait_for(r"(?s)starts done.*drawn faintly")
            window.save("fit.png")


if __name__ == "__main__":
    exploring()
    fitting()
