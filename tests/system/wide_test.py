"""Code for a wider instruction set is reached only through its own namespace, so older processors never run it."""

import re
import unittest

from places import BUILD, run

SEALED = sorted(BUILD.glob("*/kaustik_*_avx*.o"))


@unittest.skipUnless(SEALED, "this processor family has only the baseline")
class SealedObjects(unittest.TestCase):
    def test_they_export_only_their_namespace(self):
        for file in SEALED:
            isa = file.stem.rsplit("_", 1)[1]
            names = run(
                "nm", "--defined-only", "--extern-only", "--demangle", "--format=just-symbols", file
            ).splitlines()
            self.assertIn(f"kaustik::wide::{isa}::path_kernels", names)
            self.assertEqual([name for name in names if f"kaustik::wide::{isa}::" not in name], [])

    def test_what_runs_at_the_start_has_no_wide_instruction(self):
        for file in SEALED:
            listing = run("objdump", "--disassemble", "--no-show-raw-insn", file)
            for function in listing.split("\n\n"):
                if "<_GLOBAL__sub_I" in function.split("\n")[0]:
                    self.assertIsNone(re.search(r":\s+v[a-z]", function), function)


if __name__ == "__main__":
    unittest.main()
