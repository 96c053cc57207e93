#!/usr/bin/env python3
"""Writes scenes/assets/ring.obj and water.obj again."""

import math
from collections.abc import Callable
from pathlib import Path

Point = tuple[float, float, float]
ASSETS = Path(__file__).resolve().parent.parent / "scenes" / "assets"


def sheet(point: Callable[[int, int], Point], columns: int, rows: int, closed: bool, digits: int) -> str:
    """A grid of four-sided faces; a closed one joins its opposite edges."""
    across, down = (columns, rows) if closed else (columns + 1, rows + 1)
    lines = ["# Made by tools/make_example_meshes.py"]
    for row in range(down):
        for column in range(across):
            lines.append("v " + " ".join(f"{round(c, digits) + 0.0:.7g}" for c in point(column, row)))
    for row in range(rows):
        for column in range(columns):
            corners = [(column, row), (column, row + 1), (column + 1, row + 1), (column + 1, row)]
            lines.append("f " + " ".join(str(r % down * across + c % across + 1) for c, r in corners))
    return "\n".join(lines) + "\n"


def ring(step: int, corner: int) -> Point:
    """A band of inner radius 1 about the y axis, in 512 steps: so many that flat facets throw a smooth caustic."""
    radius, height = [(1.0, 0.0), (1.07, 0.0), (1.07, 0.42), (1.0, 0.42)][corner]
    angle = step * math.tau / 512
    return radius * math.cos(angle), height, radius * math.sin(angle)


def water(column: int, row: int) -> Point:
    """Crossing waves on the square from -1 to 1, in 40 steps each way."""
    x, z = column / 20 - 1, row / 20 - 1
    waves = [(9.0, 4.0, 0.011), (-5.0, 11.0, 0.009), (13.0, -9.0, 0.005), (3.0, 17.0, 0.004)]
    return x, sum(height * math.sin(kx * x + kz * z + kx) for kx, kz, height in waves), z


if __name__ == "__main__":
    (ASSETS / "ring.obj").write_text(sheet(ring, 512, 4, closed=True, digits=6))
    (ASSETS / "water.obj").write_text(sheet(water, 40, 40, closed=False, digits=4))
