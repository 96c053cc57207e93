"""`whitted` and `photon` against POV-Ray: how much sooner Kaustik reaches the error that POV-Ray's picture has."""

import json
import resource
import statistics
import subprocess
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
from path_tracers import read_image
from plain_scene import Floats, Json, read_json
from povray_scene import Quality, describe

SCENES = Path(__file__).resolve().parents[3] / "scenes"
WIDTH, HEIGHT = 640, 480

REFERENCE_SPP = 32
# Too few of bdpt's light paths meet the rings for it to be their reference.
TRUTH_OF_RING = {"type": "photon", "caustic_photons": 4_000_000, "cache_error": 0, "gather_rays": 1}

# POV-Ray's settings for a finished picture: recursive antialiasing, and adaptive area lights. Only the Cornell box has
# a lamp so large that it must be shaded as an area too.
EDGES = "+A0.1 +AM2 +R3 -J"
BOUNCES = "pretrace_start 0.08 pretrace_end 0.01 count 120 error_bound 0.7 nearest_count 8 low_error_factor 0.5"
BOUNCES += " always_sample off recursion_limit"
QUALITIES = {
    ("cornell", "whitted"): Quality("+A0.1 +AM2 +R2 -J", 5, "area_illumination on"),
    ("ring", "whitted"): Quality(EDGES, 3),
    ("atrium", "whitted"): Quality(EDGES, 3),
    ("cornell", "photon"): Quality("+A0.1 +AM2 +R2 -J", 5, "area_illumination on", f"{BOUNCES} 3", 0.01),
    ("ring", "photon"): Quality("+A0.1 +AM2 +R2 -J", 5, "", f"{BOUNCES} 1", 0.004),
    ("atrium", "photon"): Quality(EDGES, 3, "", f"{BOUNCES} 5", 0.01),
}
# Shadow rays that suit each scene's lamp.
LIGHT_SAMPLES = {"cornell": 21, "ring": 8, "atrium": 1}

Run = tuple[float, Floats]  # CPU seconds, and the image


def shared_scene(name: str, integrator: str) -> Json:
    """An example without what POV-Ray cannot render: rough metal, and a sky's light if nothing bounces."""
    scene = read_json(SCENES / f"{name}.json")
    for material in scene["materials"].values():
        material.pop("roughness", None)
    for shape in scene["shapes"]:
        if "file" in shape:
            shape["file"] = str(SCENES / shape["file"])
    lights = [light for light in scene.get("lights", []) if integrator == "photon" or light["type"] != "environment"]
    return {
        "version": 1,
        "camera": scene.get("camera") or next(iter(scene["cameras"].values())),
        "film": {"width": WIDTH, "height": HEIGHT, "filter": "box"},
        "materials": scene["materials"],
        "shapes": scene["shapes"],
        "lights": lights,
    }


def timed(command: list[str], work: Path) -> Run:
    """By the CPU time of the whole process, so that POV-Ray is not charged for the time that it sleeps."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, capture_output=True, cwd=work)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, read_image(work / "image.exr")


def run_povray(scene: Json, work: Path, threads: int, quality: Quality) -> Run:
    (work / "scene.pov").write_text(describe(scene, SCENES, WIDTH / HEIGHT, quality))
    options = f"+Iscene.pov +Oimage.exr +FE +W{WIDTH} +H{HEIGHT} +WT{threads} -D -V {quality.antialiasing}"
    return timed(["povray", *options.split()], work)


def run_kaustik(kaustik: Path, scene: Json, work: Path, threads: int, integrator: Json, spp: int, seed: int) -> Run:
    (work / "scene.json").write_text(json.dumps(scene | {"integrator": integrator}))
    options = f"render scene.json -o image.exr --spp {spp} --seed {seed} --threads {threads}"
    return timed([str(kaustik.resolve()), *options.split()], work)


@dataclass
class Reference:
    """Two independent pictures, whose noise cancels in a product, and a smooth one that scales the errors."""

    one: Floats
    other: Floats
    smooth: Floats

    def error_of(self, image: Floats) -> float:
        """relMSE, without the worst 0.1% of pixels."""
        terms = ((image - self.one) * (image - self.other) / (self.smooth**2 + 0.01)).mean(axis=2).ravel()
        return float(terms[np.argsort(abs(terms))[: terms.size * 999 // 1000]].mean())


def attempts(name: str, integrator: str) -> list[tuple[Json, int]]:
    """Kaustik's settings and samples, from cheap to dear."""
    if integrator == "photon":
        return [({"type": "photon"}, spp) for spp in (1, 2, 3, 4, 6, 8, 12, 16, 32)]
    whitted = {"type": "whitted", "light_samples": LIGHT_SAMPLES[name]}
    steps = [(0.4, 8), (0.2, 16), (0.1, 32), (0.05, 64), (0.02, 128)]
    return [(whitted | {"antialias_contrast": contrast, "antialias_rays": rays}, 1) for contrast, rays in steps]


def references(
    name: str, integrator: str, povray: Callable[[Quality], Run], kaustik: Callable[[Json, int, int], Run]
) -> tuple[Reference, Reference]:
    """For POV-Ray and for Kaustik. Both photon mappers are held to the true picture. The two ray tracers dim shadows
    behind glass differently, so each is held to its own converged picture."""
    if integrator == "photon":
        one, other = (
            kaustik(TRUTH_OF_RING if name == "ring" else {"type": "bdpt"}, REFERENCE_SPP, seed)[1] for seed in (1, 2)
        )
        truth = Reference(one, other, kaustik({"type": "photon"}, 8, 3)[1])
        return truth, truth
    theirs = povray(replace(QUALITIES[name, integrator], antialiasing="+A0.02 +AM2 +R4 -J", lamp_grid=9))[1]
    one, other = (kaustik({"type": "whitted"}, 2 * REFERENCE_SPP, seed)[1] for seed in (1, 2))
    return Reference(theirs, theirs, theirs), Reference(one, other, (one + other) / 2)


def ratio_of(name: str, integrator: str, program: Path, work: Path, threads: int, rounds: int) -> float:
    scene = shared_scene(name, integrator)
    povray, kaustik = partial(run_povray, scene, work, threads), partial(run_kaustik, program, scene, work, threads)
    for_povray, for_kaustik = references(name, integrator, povray, kaustik)

    theirs = [povray(QUALITIES[name, integrator]) for _ in range(rounds)]
    their_seconds = statistics.median(seconds for seconds, _ in theirs)
    goal = statistics.median(for_povray.error_of(image) for _, image in theirs)
    for settings, spp in attempts(name, integrator):
        first, image = kaustik(settings, spp, 0)
        error = for_kaustik.error_of(image)
        if error <= goal:
            break
    seconds = statistics.median([first, *(kaustik(settings, spp, 0)[0] for _ in range(rounds - 1))])
    print(f"  {name:8} POV-Ray {their_seconds:6.2f} CPU s, relMSE {goal:.2e}")
    print(f"  {'':8} Kaustik {seconds:6.2f} CPU s, relMSE {error:.2e}, {spp} spp of {settings}", flush=True)
    # If even the last attempt fell short, it is charged the time that would make up for that.
    return their_seconds / seconds * (goal / error if error > goal else 1)


def compare(kaustik: Path, work: Path, threads: int, rounds: int) -> list[tuple[str, str, float]]:
    return [(name, kind, ratio_of(name, kind, kaustik, work, threads, rounds)) for name, kind in QUALITIES]
