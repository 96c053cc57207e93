"""`path` against Cycles and Mitsuba. Efficiency is 1 / (relMSE × seconds)."""

import json
import os
import statistics
import subprocess
import time
from pathlib import Path

import generated_scenes
import mitsuba_scene
import numpy as np
import OpenImageIO
from plain_scene import Floats, convert

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
WIDTH, HEIGHT, SPP = 256, 192, 128

PYTHON = str(ROOT / "build/peers/bin/python")
BLENDER = ["blender", "--background", "--factory-startup", "--python-exit-code", "1", "--python"]
# For each peer, its command and the variants of which the best counts.
PEERS = {
    "Cycles, Debian": ([*BLENDER, str(HERE / "with_cycles.py"), "--"], ["plain"]),
    "Cycles, bpy": ([PYTHON, str(HERE / "with_cycles.py")], ["plain", "guided"]),
    "Mitsuba 3": ([PYTHON, str(HERE / "with_mitsuba.py")], ["llvm_ad_rgb"]),
}

Run = tuple[float, Floats]  # seconds, and the image


def read_image(path: Path) -> Floats:
    # An ImageBuf would cache the pixels under the name, which is used again.
    return np.array(OpenImageIO.ImageInput.open(str(path)).read_image("float")[:, :, :3], float)


def run_kaustik(kaustik: Path, scene: Path, work: Path, threads: int, seed: int, spp: int) -> Run:
    """The whole process is timed."""
    options = f"--spp {spp} --seed {seed} --threads {threads} --set film.filter=box"
    if scene.suffix != ".xml":
        options += f" --resolution {WIDTH}x{HEIGHT}"
    command = [kaustik, "render", scene, "--integrator", "path", "--quiet", "-o", work / "image.exr"]
    start = time.perf_counter()
    subprocess.run([*map(str, command), *options.split()], check=True)
    return time.perf_counter() - start, read_image(work / "image.exr")


def run_peer(peer: str, variant: str, scene: Path, work: Path, threads: int, seed: int) -> Run:
    """A peer is not charged for starting or for reading the scene."""
    files = {"scene": str(scene), "image": str(work / "image.exr"), "report": str(work / "seconds")}
    job = files | {"variant": variant, "spp": SPP, "threads": threads, "seed": seed}
    llvm = next(Path("/usr/lib").glob("*/libLLVM-19.so"))
    # Blender's Python must not be led astray by another on the PATH.
    environment = os.environ | {
        "PATH": "/usr/bin:/bin",
        "DRJIT_LIBLLVM_PATH": str(llvm),
        "PYTHONDONTWRITEBYTECODE": "1",
        "PYTHONWARNINGS": "ignore",
    }
    subprocess.run([*PEERS[peer][0], json.dumps(job)], check=True, stdout=subprocess.DEVNULL, env=environment)
    return float((work / "seconds").read_text()), read_image(work / "image.exr")


def cost(name: str, runs: list[Run], guide: Floats) -> float:
    """relMSE × seconds. The error is the variance between rounds, so it needs no converged reference; `guide` only
    scales it and shows bias. The worst 0.1% of pixels are dropped, or a firefly would decide the result."""
    images = np.array([image for _, image in runs])
    errors = np.sort((images.var(axis=0, ddof=1) / (guide**2 + 0.01)).mean(axis=2), axis=None)
    error, seconds = float(errors[: -errors.size // 1000].mean()), statistics.median(seconds for seconds, _ in runs)
    brightness = images.mean() / guide.mean()
    print(f"  {name:26} {seconds:6.2f} s  relMSE {error:.2e}  brightness {brightness:.3f}", flush=True)
    if abs(brightness - 1) > 0.05:
        raise ValueError(f"{name} has rendered something else")
    return error * seconds


def race(
    kaustik: Path, scenes: tuple[Path, Path], peers: list[str], work: Path, threads: int, rounds: int
) -> dict[str, float]:
    """Kaustik's efficiency over each peer's. `scenes` are the file for Kaustik and the file for the peers."""
    ours: list[Run] = []
    theirs: dict[tuple[str, str], list[Run]] = {(peer, variant): [] for peer in peers for variant in PEERS[peer][1]}
    guide = run_kaustik(kaustik, scenes[0], work, threads, 0, 2 * SPP)[1]
    for seed in range(10, 10 * rounds + 1, 10):
        ours.append(run_kaustik(kaustik, scenes[0], work, threads, seed, SPP))
        for (peer, variant), runs in theirs.items():
            runs.append(run_peer(peer, variant, scenes[1], work, threads, seed))
    own_cost = cost("Kaustik", ours, guide)
    return {
        peer: min(cost(f"{peer}, {variant}", theirs[peer, variant], guide) for variant in PEERS[peer][1]) / own_cost
        for peer in peers
    }


def compare(kaustik: Path, work: Path, threads: int, rounds: int) -> list[tuple[str, str, float]]:
    """On the project's own scenes, converted for every peer."""
    scenes = [ROOT / f"scenes/{name}.json" for name in ("cornell", "atrium", "door")]
    ratios = []
    for scene in [*scenes, generated_scenes.lamps(work), generated_scenes.boulders(work)]:
        print(scene.stem)
        convert(scene, WIDTH, HEIGHT, work / "converted")
        for peer, ratio in race(kaustik, (scene, work / "converted"), list(PEERS), work, threads, rounds).items():
            ratios.append((scene.stem, peer, ratio))
    return ratios


def compare_on_mitsuba_scenes(
    kaustik: Path, scenes: list[Path], work: Path, threads: int, rounds: int
) -> list[tuple[str, str, float]]:
    ratios = []
    for source in scenes:
        name = mitsuba_scene.name_of(source)
        print(name)
        scene = mitsuba_scene.small_copy(source, work, SPP)
        for peer, ratio in race(kaustik, (scene, scene), ["Mitsuba 3"], work, threads, rounds).items():
            ratios.append((name, peer, ratio))
    return ratios
