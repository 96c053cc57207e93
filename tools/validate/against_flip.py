"""Compares the mean FLIP of `kaustik diff` with that of the flip-evaluator package."""

import argparse
import json
import subprocess
from pathlib import Path

import flip_evaluator
from harness import ROOT, run_check, verdict

TOLERANCE = 0.001
SCENES = ["cornell", "lights", "skies", "textures"]
RENDERS = {
    "reference": ["--spp", "32"],
    "noisy": ["--spp", "1"],
    "direct": ["--spp", "8", "--set", "integrator.max_bounces=1"],
}


def render_all(program: Path) -> None:
    scenes = [ROOT / f"scenes/{name}.json" for name in SCENES]
    for kind, settings in RENDERS.items():
        outputs = ["-o", f"{{name}}-{kind}.exr", "-o", f"{{name}}-{kind}.png"]
        subprocess.run(
            [program, "render", *scenes, "--resolution", "96x54", "--quiet", *settings, *outputs], check=True
        )


def check(options: argparse.Namespace) -> bool:
    render_all(options.kaustik)
    print("| image | range | Kaustik | flip-evaluator | |\n| --- | --- | ---: | ---: | --- |")
    differences = []
    for scene in SCENES:
        for kind in ("noisy", "direct"):
            for dynamic_range, extension in (("LDR", "png"), ("HDR", "exr")):
                image, reference = f"{scene}-{kind}.{extension}", f"{scene}-reference.{extension}"
                ours = json.loads(subprocess.check_output([options.kaustik, "diff", image, reference, "--json"]))[
                    "flip"
                ]
                _, theirs, _ = flip_evaluator.evaluate(reference, image, dynamic_range)
                differences.append(abs(ours - theirs))
                outcome = verdict(differences[-1] <= TOLERANCE)
                print(f"| {scene}, {kind} | {dynamic_range} | {ours:.5f} | {theirs:.5f} | {outcome} |", flush=True)
    print(f"\nThe largest difference is {max(differences):.6f}")
    return all(difference <= TOLERANCE for difference in differences)


if __name__ == "__main__":
    run_check(argparse.ArgumentParser(prog="tools/validate/flip", description=__doc__), check)
