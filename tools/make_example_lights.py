#!/usr/bin/env python3
"""Writes the skies and the luminaire in scenes/assets again."""

import math
import struct
import zlib
from collections.abc import Callable
from pathlib import Path

Triple = tuple[float, float, float]
ASSETS = Path(__file__).resolve().parent.parent / "scenes" / "assets"


def mix(a: Triple, b: Triple, share: float) -> Triple:
    t = min(max(share, 0), 1)
    return a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t, a[2] + (b[2] - a[2]) * t


def sky(direction: Triple) -> Triple:
    """In sRGB: blue with a few clouds, over a haze that is warm toward +x."""
    x, y, z = (component / math.hypot(*direction) for component in direction)
    haze = mix((0.8, 0.87, 0.95), (1, 0.88, 0.72), x)
    if y < 0:
        return mix(haze, (0.42, 0.39, 0.35), -5 * y)
    u, v = x / (y + 0.25), z / (y + 0.25)
    waves = [(1.3, 0.7), (-0.9, 2.1), (3.1, -1.7), (2.3, 4.3), (-6.1, 2.9)]
    cloud = sum(math.sin(a * u + b * v + a + math.sin(b * u - a * v) / 2) / math.hypot(a, b) for a, b in waves)
    return mix(mix(haze, (0.25, 0.45, 0.82), y**0.55), (1, 0.98, 0.96), (cloud - 0.35) * min(4 * y, 1))


def lat_long(u: float, v: float) -> Triple:
    azimuth, polar = (u - 0.5) * math.tau, v * math.pi
    return math.sin(polar) * math.sin(azimuth), math.cos(polar), -math.sin(polar) * math.cos(azimuth)


def cube_row(u: float, v: float) -> Triple:
    right, up = 6 * u % 1 * 2 - 1, 1 - 2 * v
    faces = [(1, up, right), (-1, up, -right), (right, 1, up), (right, -1, -up), (right, up, -1), (-right, up, 1)]
    return faces[int(6 * u)]


def mirror_ball(u: float, v: float) -> Triple:
    right, up = 2 * u - 1, 1 - 2 * v
    facing = math.sqrt(max(1 - right**2 - up**2, 0))
    return 2 * facing * right, 2 * facing * up, 2 * facing**2 - 1


def sky_png(layout: Callable[[float, float], Triple], width: int, height: int) -> bytes:
    def chunk(content: bytes) -> bytes:
        return struct.pack(">I", len(content) - 4) + content + struct.pack(">I", zlib.crc32(content))

    rows = bytearray()
    for y in range(height):
        row = [round(255 * c) for x in range(width) for c in sky(layout((x + 0.5) / width, (y + 0.5) / height))]
        # PNG's filter 1 stores the difference from the pixel to the left.
        rows += bytes([1, *((value - left) % 256 for value, left in zip(row, [0, 0, 0, *row], strict=False))])
    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(b"IDAT" + zlib.compress(rows, 9)) + chunk(b"IEND")


def downlight_ies() -> str:
    """A bright core inside two rings, which draws scallops on a wall."""
    angles = range(0, 91, 2)
    lobes = [(0, 14, 900), (30, 4, 450), (44, 12, 160), (56, 3, 140)]  # centre and width in degrees, candela
    candelas = [sum(peak * math.exp(-(((a - centre) / width) ** 2)) for centre, width, peak in lobes) for a in angles]
    lines = ["IESNA:LM-63-2002", "[MANUFAC] None: made by tools/make_example_lights.py", "TILT=NONE"]
    lines += [f"1 -1 1 {len(angles)} 1 1 2 0 0 0", "1 1 10", " ".join(map(str, angles)), "0"]
    return "\n".join([*lines, " ".join(f"{candela:.0f}" for candela in candelas), ""])


if __name__ == "__main__":
    (ASSETS / "sky.png").write_bytes(sky_png(lat_long, 256, 128))
    (ASSETS / "sky_cube.png").write_bytes(sky_png(cube_row, 6 * 48, 48))
    (ASSETS / "sky_ball.png").write_bytes(sky_png(mirror_ball, 96, 96))
    (ASSETS / "downlight.ies").write_text(downlight_ies())
