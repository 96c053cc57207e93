"""Renders Blender's exports of one scene as bare files, and compares their silhouettes and base colours."""

import argparse
import shutil
import subprocess
from pathlib import Path

import numpy as np
import OpenImageIO
from harness import absolute, run_check, verdict
from numpy.typing import NDArray

FORMATS = ["glb", "obj", "ply", "stl"]
SILHOUETTE_TOLERANCE, COLOUR_TOLERANCE = 0.002, 0.001


def read_layer(file_format: str, *channels: str) -> NDArray[np.float32]:
    image = OpenImageIO.ImageBuf(f"{FORMATS.index(file_format) + 1}.exr")
    pixels: NDArray[np.float32] = image.get_pixels()
    return pixels[..., [image.spec().channelindex(channel) for channel in channels]]


def report(name: str, difference: float, tolerance: float) -> bool:
    print(f"| {name} | {difference:.3%} | {verdict(difference <= tolerance)} |")
    return difference <= tolerance


def check(options: argparse.Namespace) -> bool:
    script = Path(__file__).with_name("blender_scene.py")
    subprocess.run(["blender", "-b", "--python-exit-code", "1", "-P", script], check=True, stdout=subprocess.DEVNULL)
    files = [f"scene.{file_format}" for file_format in FORMATS]
    settings = ["--resolution", "240x180", "--spp", "4", "--layers", "alpha,albedo", "--strict", "--quiet"]
    subprocess.run([options.kaustik, "render", *files, *settings, "-o", "{index}.exr", "-o", "{index}.png"], check=True)
    if options.keep:
        shutil.copytree(".", options.keep, dirs_exist_ok=True)

    print("| against GLB | difference | |\n| --- | ---: | --- |")
    cover = read_layer("glb", "A")
    passed = [
        report(f"silhouette, {name}", abs(read_layer(name, "A") - cover).sum() / cover.sum(), SILHOUETTE_TOLERANCE)
        for name in FORMATS[1:]
    ]
    glb, obj = (read_layer(name, "albedo.R", "albedo.G", "albedo.B")[cover[..., 0] == 1] for name in ("glb", "obj"))
    passed.append(report("base colour, obj", abs(obj - glb).mean(), COLOUR_TOLERANCE))
    # Two pictures that had both lost the texture would agree too.
    colours = len(np.unique((glb * 8).round(), axis=0))
    print(f"\nThe picture has {colours} distinct colours")
    return all(passed) and colours > 30


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="tools/validate/exports", description=__doc__)
    parser.add_argument("--keep", type=absolute, help="a folder for the exported files and their pictures")
    run_check(parser, check)
