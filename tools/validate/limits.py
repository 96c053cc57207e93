#!/usr/bin/env python3
"""Checks that scenes past a limit are refused within 2 GB of memory, and measures how loading grows below them."""

import argparse
import json
import resource
import struct
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from harness import run_check, verdict

Json = dict[str, Any]
BALL: Json = {"type": "sphere", "radius": 1}


def write_scene(**sections: Any) -> str:
    camera, lights = {"position": [0, 0, 5], "look_at": [0, 0, 0]}, [{"type": "environment"}]
    scene = {"camera": camera, "film": {"width": 8, "height": 8}, "shapes": [BALL], "lights": lights, **sections}
    Path("scene.json").write_text(json.dumps(scene))
    return "scene.json"


def mesh(name: str, content: bytes) -> Json:
    Path(name).write_bytes(content)
    return {"type": "mesh", "file": name}


def terrain(triangles: int, name: str = "terrain.obj") -> Json:
    side = int((triangles / 2) ** 0.5) + 1
    lines = [f"v {i % side / side:.5f} {i // side / side:.5f} {i * 7 % 5 / side:.5f}" for i in range(side * side)]
    lines += [f"f {i} {i + 1} {i + side + 1} {i + side}" for i in range(1, side * (side - 1)) if i % side]
    return mesh(name, "\n".join(lines).encode())


def nested(levels: int, copies: int, innermost: Json = BALL) -> Json:
    objects = {"0": innermost}
    for level in range(levels):
        objects[str(level + 1)] = {"type": "group", "shapes": [{"type": "instance", "object": str(level)}] * copies}
    return {"objects": objects, "shapes": [{"type": "instance", "object": str(levels)}]}


def excesses() -> Iterator[tuple[str, Json]]:
    yield "pixels", {"film": {"width": 65536, "height": 65536}}
    yield "brackets", {"shapes": json.loads("[" * 400 + "]" * 400)}
    yield "nested groups", nested(1000, 1)
    yield "instances", nested(12, 10)
    yield "emitting triangles", nested(4, 10, {**terrain(100_000), "emission": 1})
    Path("huge.ppm").write_bytes(b"P6 60000 60000 255 ")
    yield "texture", {"shapes": [{**BALL, "emission": {"type": "image", "file": "huge.ppm"}}]}
    yield "STL header", {"shapes": [mesh("huge.stl", bytes(80) + struct.pack("<I", 4_000_000_000))]}
    header = "ply\nformat binary_little_endian 1.0\nelement vertex 4000000000\n"
    header += "property float x\nproperty float y\nproperty float z\nend_header\n"
    yield "PLY header", {"shapes": [mesh("huge.ply", header.encode())]}
    yield "photons", {"integrator": {"type": "photon", "photons": 1e12}}
    yield "patches", {"integrator": {"type": "radiosity", "element_size": 1e-5}}


def cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


def is_refused(program: Path, name: str, sections: Json) -> bool:
    command = [str(program), "render", write_scene(**sections), "--quiet", "--threads", "2"]
    start = time.monotonic()
    result = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap_memory, check=False)
    refused, message = result.returncode == 2, result.stderr.partition("\n")[0]
    print(f"| {name} | {time.monotonic() - start:.1f} | {message} | {verdict(refused)} |", flush=True)
    return refused


def place(index: int) -> list[float]:
    return [index % 100, index // 100 % 100, -(index // 10_000)]


GROWTHS: dict[str, tuple[int, Callable[[int], Json]]] = {
    "triangles": (200_000, lambda n: {"shapes": [terrain(n)]}),
    "shapes": (20_000, lambda n: {"shapes": [{**BALL, "radius": 0.4, "center": place(i)} for i in range(n)]}),
    "lights": (20_000, lambda n: {"lights": [{"type": "point", "position": place(i)} for i in range(n)]}),
}


def statistics(program: Path, sections: Json, *flags: str) -> Any:
    command = [str(program), "render", write_scene(**sections), "--spp", "1", "--quiet", "--stats", "stats.json"]
    subprocess.run([*command, *flags], check=True)
    return json.loads(Path("stats.json").read_text())


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cost(program: Path, sections: Json) -> tuple[float, float]:
    """Processor seconds, and megabytes at the peak."""
    before = processor_seconds()
    peak = statistics(program, sections)["peak_memory_bytes"]
    return processor_seconds() - before, peak / 1e6


def print_growth(program: Path) -> None:
    """Costs are above those of a scene of one ball."""
    idle = cost(program, {})
    print("\n| ten times the | from | CPU seconds | ratio | MB | ratio |\n| --- | ---: | ---: | ---: | ---: | ---: |")
    for name, (count, sections) in GROWTHS.items():
        small, large = (cost(program, sections(n)) for n in (count, 10 * count))
        pairs = [(a - base, b - base) for a, b, base in zip(small, large, idle, strict=True)]
        print(f"| {name} | {count:,} |", *(f"{a:.3g} to {b:.3g} | {b / a:.1f} |" for a, b in pairs), flush=True)


def print_parallel_loading(program: Path) -> None:
    """Each file is too small to be split between threads."""
    content = Path(terrain(7000)["file"]).read_bytes()
    files = {"shapes": [mesh(f"{i}.obj", content) for i in range(200)]}
    one, two = (statistics(program, files, "--threads", threads)["seconds"]["load"] for threads in "12")
    print(f"\n200 mesh files load in {one:.2f} s on one thread, and {one / two:.1f} times as fast on two")


def check(options: argparse.Namespace) -> bool:
    print("| too much | seconds | message | |\n| --- | ---: | --- | --- |")
    refused = [is_refused(options.kaustik, name, sections) for name, sections in excesses()]
    print_growth(options.kaustik)
    print_parallel_loading(options.kaustik)
    return all(refused)


if __name__ == "__main__":
    run_check(argparse.ArgumentParser(prog="tools/validate/limits", description=__doc__), check)
