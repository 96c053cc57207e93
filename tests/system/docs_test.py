"""Runs the examples of README.md and docs/*.md. Arguments pick pages by name.

Each page gets a scratch folder with a copy of scenes/. In its code blocks, every line that starts with kaustik,
build/kaustik, tools/run or mpirun is run in order, at a tiny size, and must succeed. Every JSON block must fit the
scene format, whole or as a part. A comment on the line before a block changes that:

    <!-- file: NAME -->        also saves the block, for later commands
    <!-- not run: REASON -->   skips it
"""

import json
import os
import re
import shutil
import sys
import tempfile
import unittest
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import jsonschema
from places import BUILD, SOURCE, run

BLOCK = re.compile(
    r"^(?:<!-- (?P<mark>file|not run): (?P<value>.*) -->\n\n?)?"
    r"(?:```(?P<language>\w*)\n(?P<fenced>(?:.*\n)*?)```|(?<=\n\n)(?P<indented>(?:    .*\n)+))",
    re.MULTILINE,
)
COMMAND = re.compile(r"^ *(?:build/kaustik|tools/run|kaustik|(?P<launcher>mpirun)) (?P<arguments>.*)", re.MULTILINE)

# The last of a repeated option counts.
SHRINKING_KAUSTIK = f"""#!/bin/sh
case "$*" in *--crop*) size= ;; *) size='--resolution 24x16' ;; esac
case "$*" in
    render*) set -- "$@" $size --spp 2 ;;
    compare*--spp*) set -- "$@" $size --spp 1 --runs 1 ;;
    compare*) set -- "$@" $size --time 0.02 --runs 1 ;;
esac
exec '{BUILD}/kaustik' "$@"
"""


@dataclass
class Block:
    line: int
    language: str
    text: str
    file: str | None


def blocks_of(page: str) -> Iterator[Block]:
    for match in BLOCK.finditer(page):
        if match["mark"] != "not run":
            line = page.count("\n", 0, match.start()) + 1
            yield Block(line, match["language"] or "", match["fenced"] or match["indented"] or "", match["value"])


def scenes_around(text: str) -> list[object]:
    """The scenes in which a block could stand: as the whole, as some of its keys, or as a thing within it."""
    text = re.sub(r'("(?:\\.|[^"\\])*")|//.*', lambda match: match[1] or "", text).strip()
    part = json.loads(text if text.startswith("{") else "{" + text + "}")
    things = [part, {"type": "sphere"} | part]
    lists = [{key: [thing]} for key in ("shapes", "lights") for thing in things]
    members = [{key: part} for key in ("camera", "integrator", "accelerator")]
    return [part, {"materials": {"name": part}}, *lists, *members]


class Examples(unittest.TestCase):
    def test_pages(self) -> None:
        self.schema = jsonschema.Draft202012Validator(json.loads(run(BUILD / "kaustik", "schema")))
        self.examples = 0
        for page in sorted([*SOURCE.glob("README.md"), *SOURCE.glob("docs/*.md")]):
            if sys.argv[1:] and page.stem not in sys.argv[1:]:
                continue
            with tempfile.TemporaryDirectory() as scratch:
                folder = Path(scratch)
                shutil.copytree(SOURCE / "scenes", folder / "scenes")
                (folder / "kaustik").write_text(SHRINKING_KAUSTIK)
                (folder / "kaustik").chmod(0o755)
                for block in blocks_of(page.read_text()):
                    with self.subTest(f"{page.name}:{block.line}"):
                        self.try_block(block, folder)
        print(f"{self.examples} examples")
        self.assertGreater(self.examples, 0)

    def try_block(self, block: Block, folder: Path) -> None:
        if block.file:
            (folder / block.file).write_text(block.text)
        # A suite is no scene; the page's own commands try it.
        if block.language in ("json", "jsonc") and not (block.file and '"cases"' in block.text):
            self.examples += 1
            scenes = scenes_around(block.text)
            if not any(self.schema.is_valid(scene) for scene in scenes):
                self.schema.validate(scenes[0])
            if '"camera"' in block.text and '"shapes"' in block.text and '"file"' not in block.text:
                (folder / "whole.json").write_text(json.dumps(scenes[0]))
                run(BUILD / "kaustik", "check", folder / "whole.json")
        for command in COMMAND.finditer(block.text.replace("\\\n", " ")):
            if command["launcher"] and not (BUILD / "kaustik-mpi.so").exists():
                continue
            self.examples += 1
            line = f"{command['launcher'] or 'kaustik'} {command['arguments']}"
            script = f"set -a; . '{SOURCE}/tests/support/loopback.env'; {line}"
            slurm = {"SLURM_ARRAY_TASK_ID": "1", "SLURM_ARRAY_TASK_COUNT": "1"}
            run("bash", "-c", script, cwd=folder, PATH=f"{folder}:{os.environ['PATH']}", **slurm)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
