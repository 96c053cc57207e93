"""Renders matched scenes, and the same XML files, in Kaustik and in Mitsuba 3, and exits with 1 if any differ."""

import argparse
import itertools
import json
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import material_cases
import mitsuba as mi
import numpy as np
import scene_cases
from harness import absolute, run_check, verdict
from pairs import Case, Json, Pixels, save_image, typed
from xml_cases import XmlCase, all_xml_cases

RUNS = 16  # independent renders, whose spread measures the noise
BLOCKS = 8  # along each side
MEAN_TOLERANCE = 0.01
# A block may be off by this many standard errors (Student's t with 15 degrees of freedom passes it once in 100,000)
# plus this share of its value.
BLOCK_ERRORS, BLOCK_TOLERANCE = 6.5, 0.005


def all_cases() -> list[Case]:
    groups = [material_cases.surfaces, material_cases.media, material_cases.textures]
    groups += [scene_cases.lights, scene_cases.skies, scene_cases.shapes, scene_cases.cameras, scene_cases.sampling]
    return [case for group in groups for case in group()]


def read_image(path: Path) -> Pixels:
    return np.array(mi.Bitmap(str(path)), dtype=np.float64)


def write_runs(case: Case, integrator: str) -> list[Path]:
    limit = {} if case.max_bounces is None else {"max_bounces": case.max_bounces}
    scene: Json = {
        "camera": case.camera.kaustik,
        "film": {"width": case.size, "height": case.size, "filter": case.filter},
        "integrator": typed(integrator, **limit),
        "shapes": [shape.kaustik for shape in case.shapes],
        "lights": [light.kaustik for light in case.lights],
        **({"fog": case.fog.kaustik} if case.fog else {}),
    }
    files = [Path(f"{case.name} {seed}.json") for seed in range(RUNS)]
    for seed, file in enumerate(files):
        sampler = typed(case.sampler, spp=case.spp, seed=seed)
        file.write_text(json.dumps({**scene, "sampler": sampler}))
    return files


def render_kaustik(cases: list[Case], program: Path, integrator: str) -> list[Pixels]:
    """As one batch, since starting the program takes longer than most of these renders."""
    runs = [write_runs(case, integrator) for case in cases]
    batch = [file for files in runs for file in files]
    subprocess.run([program, "render", *batch, "-o", "{name}.exr", "--quiet"], check=True)
    return [np.stack([read_image(file.with_suffix(".exr")) for file in files]) for files in runs]


def render_mitsuba(case: Case) -> Pixels:
    has_media = case.fog is not None or any("interior" in shape.mitsuba for shape in case.shapes)
    film = typed("hdrfilm", width=case.size, height=case.size, rfilter=typed(case.filter), sample_border=True)
    sensor = {**case.camera.mitsuba, "film": film, "sampler": typed("multijitter", sample_count=case.spp)}
    depth = -1 if case.max_bounces is None else case.max_bounces + 1
    description = typed(
        "scene",
        # A fixed block size keeps the noise the same on any number of cores.
        integrator=typed("volpath" if has_media else "path", max_depth=depth, block_size=8),
        sensor={**sensor, **({"fog": case.fog.mitsuba} if case.fog else {})},
        **{f"part{i}": part.mitsuba for i, part in enumerate(case.shapes + case.lights)},
    )
    scene = mi.load_dict(description)
    return np.stack([np.array(mi.render(scene, spp=case.spp, seed=seed), np.float64) for seed in range(RUNS)])


def render_pairs(cases: list[Case], program: Path, integrator: str) -> Iterator[tuple[str, Pixels, Pixels]]:
    for case, ours in zip(cases, render_kaustik(cases, program, integrator) if cases else [], strict=True):
        yield case.name, ours, render_mitsuba(case)


def render_xml(cases: list[XmlCase], program: Path, integrator: str) -> Iterator[tuple[str, Pixels, Pixels]]:
    """--strict shows that Kaustik reads all of each file."""
    files = [case.write() for case in cases]
    options = ["--quiet", "--integrator", integrator, *(["--strict"] if integrator == "path" else [])]
    for seed in range(RUNS if cases else 0):
        subprocess.run(
            [program, "render", *files, "--seed", str(seed), "-o", f"{{name}} {seed}.exr", *options], check=True
        )
    for file in files:
        scene = mi.load_file(str(file))
        theirs = np.stack([np.array(mi.render(scene, seed=seed), np.float64) for seed in range(RUNS)])
        yield file.stem, np.stack([read_image(Path(f"{file.stem} {seed}.exr")) for seed in range(RUNS)]), theirs


@dataclass(frozen=True)
class Difference:
    mean: float  # relative, in the channel where it is greatest
    mean_noise: float  # its standard error
    block: float  # the greatest, as a share of what is allowed

    @property
    def matches(self) -> bool:
        return abs(self.mean) <= MEAN_TOLERANCE and self.block <= 1


def difference_and_noise(a: Pixels, b: Pixels) -> tuple[Pixels, Pixels]:
    """Of the means over runs."""
    return a.mean(axis=0) - b.mean(axis=0), np.sqrt((a.var(axis=0, ddof=1) + b.var(axis=0, ddof=1)) / RUNS)


def compare(ours: Pixels, theirs: Pixels) -> Difference:
    """Both are indexed by run, row, column and channel."""
    height, width = ours.shape[1] // BLOCKS, ours.shape[2] // BLOCKS
    a, b = (runs.reshape(RUNS, BLOCKS, height, BLOCKS, width, 3).mean(axis=(2, 4)) for runs in (ours, theirs))
    level = b.mean(axis=(0, 1, 2))
    mean, mean_noise = difference_and_noise(a.mean(axis=(1, 2)) / level, b.mean(axis=(1, 2)) / level)
    worst = abs(mean).argmax()
    blocks, noise = difference_and_noise(a, b)
    # Nearly black blocks are lit by too few paths for their spread to mean much.
    allowed = BLOCK_ERRORS * noise + BLOCK_TOLERANCE * np.maximum(b.mean(axis=0), 0.1 * b.mean())
    return Difference(mean[worst], mean_noise[worst], (abs(blocks) / allowed).max())


def check(options: argparse.Namespace) -> bool:
    def is_chosen(name: str) -> bool:
        return any(word in name for word in options.words or [""])

    pairs = [case for case in all_cases() if is_chosen(case.name)]
    files = [case for case in all_xml_cases() if is_chosen(f"xml {case.name}")]
    count = len(pairs) + len(files)
    if not count:
        parser.error("no scene has such a name")
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
    print("| scene | mean | worst block | |\n| --- | ---: | ---: | --- |")
    matched = 0
    settings = options.kaustik, options.integrator
    for name, ours, theirs in itertools.chain(render_pairs(pairs, *settings), render_xml(files, *settings)):
        difference = compare(ours, theirs)
        matched += difference.matches
        mean = f"{difference.mean:+.2%} ± {difference.mean_noise:.2%}"
        print(f"| {name} | {mean} | {difference.block:.2f} | {verdict(difference.matches)} |", flush=True)
        if options.keep:
            save_image(str(options.keep / f"{name}.exr"), np.hstack([ours.mean(axis=0), theirs.mean(axis=0)]))
    print(f"\n{matched} of {count} scenes match Mitsuba {mi.__version__}")
    return matched == count


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="tools/validate/mitsuba", description=__doc__)
    parser.add_argument("words", nargs="*", help="only the scenes whose names hold one of these")
    parser.add_argument("--integrator", default="path", help="Kaustik's integrator")
    parser.add_argument("--keep", type=absolute, help="a folder for each pair of images, with Kaustik's on the left")
    run_check(parser, check)
