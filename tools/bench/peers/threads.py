"""Two threads against one, for each integrator."""

import json
import statistics
import subprocess
from pathlib import Path

SCENE = Path(__file__).resolve().parents[3] / "scenes/cornell.json"
# Enough for a few seconds each.
SAMPLES = {"path": 24, "whitted": 24, "ao": 48, "light": 24, "bdpt": 6, "vcm": 4, "sppm": 12, "photon": 4}
SAMPLES |= {"radiosity": 8, "raster": 64}


def seconds(kaustik: Path, work: Path, integrator: str, threads: int) -> float:
    """Of the render phase, preparation included."""
    options = f"--integrator {integrator} --spp {SAMPLES[integrator]} --threads {threads} --resolution 384x384 --quiet"
    files = ["-o", work / "image.exr", "--stats", work / "stats.json"]
    subprocess.run([*map(str, [kaustik, "render", SCENE, *files]), *options.split()], check=True, capture_output=True)
    return float(json.loads((work / "stats.json").read_text())["seconds"]["render"])


def compare(kaustik: Path, work: Path, rounds: int) -> list[tuple[str, str, float]]:
    """By the medians of at least five rounds."""
    ratios = []
    for integrator in SAMPLES:
        times = [[seconds(kaustik, work, integrator, threads) for threads in (1, 2)] for _ in range(max(rounds, 5))]
        one, two = map(statistics.median, zip(*times, strict=True))
        print(f"  {integrator:10} {one:6.2f} s  {two:6.2f} s", flush=True)
        ratios.append((SCENE.stem, integrator, one / two))
    return ratios
