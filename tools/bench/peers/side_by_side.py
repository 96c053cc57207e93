"""Runs Kaustik side by side with its peers, prints the ratios, and draws them."""

import argparse
import os
import statistics
import subprocess
import tempfile
from pathlib import Path

import path_tracers
import povray
import threads
from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parents[3]
PARTS = ["mitsuba", "path", "povray", "embree", "threads"]

Ratios = list[tuple[str, str, float]]  # a scene, what was compared, and how many times better Kaustik is


def draw(panels: dict[str, Ratios], file: Path) -> None:
    figure = Figure(figsize=(10, 3.6), layout="constrained")
    sizes = [len(ratios) + 3 for ratios in panels.values()]
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False, width_ratios=sizes)[0]
    for axes, (title, ratios) in zip(row, panels.items(), strict=True):
        scenes, series = (list(dict.fromkeys(names)) for names in list(zip(*ratios, strict=True))[:2])
        width = 0.8 / len(series)
        for index, name in enumerate(series):
            bars = {scenes.index(scene): ratio for scene, other, ratio in ratios if other == name}
            places = [place + (index + 0.5) * width - 0.4 for place in bars]
            drawn = axes.bar(places, [ratio - 1 for ratio in bars.values()], width, bottom=1, label=name)
            axes.bar_label(drawn, [f"{ratio:.1f}" for ratio in bars.values()], fontsize=8)
        axes.axhline(1, color="black", linewidth=0.8)
        axes.set(title=title, yscale="log", xticks=range(len(scenes)), xticklabels=scenes)
        axes.yaxis.set_major_formatter("{x:g}×")
        axes.yaxis.set_minor_formatter(lambda ratio, _: f"{ratio:g}×" if f"{ratio:e}"[0] in "235" else "")
        axes.margins(y=0.15)
        axes.legend(fontsize=8, frameon=False)
    row[0].set_ylabel("times sooner to the same error")
    figure.savefig(file, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(prog="tools/bench/peers/run", description=__doc__)
    parser.add_argument("scenes", nargs="*", type=Path, metavar="SCENE.xml", help="for the parts mitsuba and embree")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--rounds", type=int, choices=range(2, 100), default=2, metavar="N", help="at least 2")
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    parser.add_argument("--plot", type=Path, default=ROOT / "docs/images/peers.png")
    options = parser.parse_args()
    if options.only == ["mitsuba"] and not options.scenes:
        parser.error("the part mitsuba needs scene files")

    kaustik = ROOT / "build/kaustik"
    panels: dict[str, Ratios] = {}
    scaling: Ratios = []
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        if "mitsuba" in options.only and options.scenes:
            panels["path on Mitsuba's scenes"] = path_tracers.compare_on_mitsuba_scenes(
                kaustik, options.scenes, work, options.threads, options.rounds
            )
        if "path" in options.only:
            panels["path against"] = path_tracers.compare(kaustik, work, options.threads, options.rounds)
        if "povray" in options.only:
            panels["against POV-Ray"] = povray.compare(kaustik, work, options.threads, options.rounds)
        if "threads" in options.only:
            scaling = threads.compare(kaustik, work, options.rounds)
    if "embree" in options.only:
        subjects = [f"{kind}:1e{power}" for kind in ("scan", "beams") for power in (4, 6)]
        subprocess.run(
            [str(ROOT / "build/bench_accel"), "embree-fast", "bvh", "kdtree", *options.scenes, *subjects], check=True
        )

    for title, ratios in (panels | {"two threads against one": scaling}).items():
        for scene, name, ratio in ratios:
            print(f"{title:24} {name:16} {scene:12} {ratio:7.2f}x")
    for title, ratios in panels.items():
        for name in dict.fromkeys(name for _, name, _ in ratios):
            own = [ratio for _, other, ratio in ratios if other == name]
            print(f"{title:24} {name:16} geometric mean {statistics.geometric_mean(own):.2f}x, worst {min(own):.2f}x")
    if panels:
        draw(panels, options.plot)


if __name__ == "__main__":
    main()
