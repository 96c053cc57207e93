"""Dependencies point one way, at every level of folders."""

import graphlib
import re
import unittest
from collections import defaultdict
from pathlib import PurePosixPath

from places import FLOORS, SOURCE, product_files


def includes():
    """Pairs of a file and a file of the project that it includes."""
    for file in product_files("*.h", "*.cpp", "*.inc"):
        for name in re.findall(r'^\s*#include "([^"]+)"', file.read_text(), re.MULTILINE):
            yield file.relative_to(SOURCE).as_posix(), name


def cycle_in(pairs):
    """The includes that lead round a circle of folders, or None. A folder's own files count as one more subfolder."""
    needs = defaultdict(dict)
    for pair in pairs:
        folders = [(*PurePosixPath(name).parent.parts, ".") for name in pair]
        depth = next((i for i, (a, b) in enumerate(zip(*folders, strict=False)) if a != b), None)
        if depth is not None:
            user, used = (folder[: depth + 1] for folder in folders)
            needs[user][used] = pair
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        circle = error.args[1]
        return [needs[user][used] for used, user in zip(circle, circle[1:], strict=False)]
    return None


class Layout(unittest.TestCase):
    def test_no_folders_include_each_other(self):
        pairs = list(includes())
        self.assertGreater(len(pairs), 500)
        self.assertIsNone(cycle_in(pairs))

    def test_top_level_folders_include_only_those_below(self):
        for file, included in includes():
            floors = [FLOORS.index(name.split("/")[0]) for name in (file, included)]
            self.assertGreaterEqual(floors[0], floors[1], f"{file} includes {included}")

    def test_circles_are_found(self):
        there = ("r/a/deep/x.h", "r/b/y.h")
        self.assertIsNone(cycle_in([there, ("r/b/y.h", "r/b/z.h")]))
        self.assertEqual(len(cycle_in([there, ("r/b/z.cpp", "r/a/w.h")])), 2)
        self.assertEqual(len(cycle_in([there, ("r/b/z.cpp", "r/own.h"), ("r/own.cpp", "r/a/w.h")])), 3)


if __name__ == "__main__":
    unittest.main()
