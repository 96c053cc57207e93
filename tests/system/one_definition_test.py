"""No name has two definitions. The linker would keep one of them without a word, and use it for both."""

import json
import shlex
import tempfile
import unittest
from pathlib import Path

from places import BUILD, SOURCE, product_files, run

COMMANDS = [
    (shlex.split(entry["command"]), Path(entry["directory"]))
    for entry in json.loads((BUILD / "compile_commands.json").read_text())
]
COMPILER = COMMANDS[0][0][0]


class OneDefinition(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def link_together(self, objects):
        """Merges the objects' intermediate code, which is when GCC compares types, and generates no machine code."""
        checks = ("-Werror=odr", "-Werror=lto-type-mismatch")
        run(COMPILER, "-r", "-flto", "-flinker-output=rel", *checks, *objects, "-o", self.folder / "all.o")

    def test_objects_agree(self):
        objects = [folder / words[words.index("-o") + 1] for words, folder in COMMANDS]
        # Programs other than the tests have a `main` of their own.
        objects = [file for file in objects if not file.is_relative_to(BUILD / "tools/CMakeFiles")]
        self.assertGreater(len(objects), 20)
        self.link_together(objects)

    def test_a_breach_is_found(self):
        for name, member in ("one", "int"), ("other", "double"):
            source = self.folder / f"{name}.cpp"
            source.write_text(f"struct Twice {{ {member} x; }}; int {name}(Twice t) {{ return t.x; }}")
            run(COMPILER, "-O3", "-flto", "-ffat-lto-objects", "-c", source, cwd=self.folder)
        with self.assertRaisesRegex(AssertionError, "One Definition Rule"):
            self.link_together([self.folder / "one.o", self.folder / "other.o"])

    def test_all_headers_compile_together(self):
        """This finds what the linker cannot: inline functions, templates, and types that were optimised away."""
        flags = {"-std=c++20"}
        for words, _ in COMMANDS:
            flags |= {word for word in words if word.startswith(("-I", "-DKAUSTIK_EMBREE"))}
            flags |= {f"-isystem{after}" for word, after in zip(words, words[1:], strict=False) if word == "-isystem"}
        source = self.folder / "all.cpp"
        source.write_text("".join(f'#include "{file.relative_to(SOURCE)}"\n' for file in product_files("*.h")))
        run(COMPILER, *sorted(flags), "-fsyntax-only", source)


if __name__ == "__main__":
    unittest.main()
