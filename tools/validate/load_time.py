"""Times loading and building a Mitsuba scene in Kaustik and in Mitsuba 3, and exits with 1 if Kaustik is slower."""

import argparse
import json
import statistics
import subprocess
import time
from pathlib import Path

import mitsuba as mi
from harness import absolute, run_check

ROUNDS = 7


def kaustik_seconds(program: Path, scene: Path) -> float:
    """In a new process, so this includes loading the image libraries."""
    tiny = ["--spp", "1", "--resolution", "4x4", "--quiet"]
    subprocess.run([program, "render", scene, *tiny, "-o", "tiny.exr", "--stats", "stats.json"], check=True)
    seconds = json.loads(Path("stats.json").read_text())["seconds"]
    return float(seconds["load"] + seconds["build"])


def mitsuba_seconds(scene: Path) -> float:
    """In this process, where Mitsuba and its plug-ins are loaded already."""
    start = time.perf_counter()
    loaded = mi.load_file(str(scene))
    seconds = time.perf_counter() - start
    del loaded
    return seconds


def check(options: argparse.Namespace) -> bool:
    mi.set_variant("scalar_rgb")
    rounds = [(kaustik_seconds(options.kaustik, options.scene), mitsuba_seconds(options.scene)) for _ in range(ROUNDS)]
    ours, theirs = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"Kaustik {ours:.2f} s, Mitsuba {theirs:.2f} s, ratio {ours / theirs:.2f} (medians of {ROUNDS} rounds)")
    return bool(ours <= theirs)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="tools/bench/mitsuba_load", description=__doc__)
    parser.add_argument("scene", type=absolute)
    run_check(parser, check)
