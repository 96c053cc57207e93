"""Installs the build under a scratch prefix, and uses it as a user and as a programmer would."""

import gzip
import json
import re
import shutil
import tempfile
import unittest
from pathlib import Path

import jsonschema
from places import BUILD, run


class Installation(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        run("cmake", "--install", BUILD, "--prefix", cls.folder / "first")
        cls.prefix = (cls.folder / "first").rename(cls.folder / "moved")
        cls.kaustik = cls.prefix / "bin/kaustik"
        cls.share = cls.prefix / "share"
        cls.cornell = cls.share / "kaustik/scenes/cornell.json"

    def commands(self) -> dict[str, set[str]]:
        """The options of each command, by its --help."""
        names = re.findall(r"^  ([a-z]+) ", run(self.kaustik, "--help"), re.MULTILINE)
        self.assertIn("render", names)
        listed = re.compile(r"^  (?:-\w,)?(--[\w-]+)", re.MULTILINE)
        return {name: set(listed.findall(run(self.kaustik, name, "--help"))) for name in names}

    def test_renders_an_example_without_the_build_and_without_mpi(self) -> None:
        scene = self.share / "kaustik/scenes/textures.json"
        log = run(
            self.kaustik, "render", scene, "--spp", "1", "--resolution", "16x16", cwd=self.folder, LD_DEBUG="libs"
        )
        self.assertTrue((self.folder / "textures.png").read_bytes().startswith(b"\x89PNG"))
        self.assertRegex(log, f"calling init: {self.prefix}/.*/kaustik-images.so")
        self.assertNotRegex(log, f"file={BUILD}/|libmpi")

    def test_no_run_path_leads_to_the_working_folder(self) -> None:
        for file in (BUILD / "kaustik", self.kaustik, *BUILD.glob("*.so"), *self.prefix.rglob("*.so")):
            for path in re.findall(r"R(?:UN)?PATH +(.*)", run("objdump", "-p", file)):
                for entry in path.split(":"):
                    self.assertRegex(entry, r"^(/|\$ORIGIN)", file)

    def test_links_of_the_manual_lead_somewhere(self) -> None:
        for page in (self.share / "doc/kaustik").glob("*.md"):
            for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name} links to {target}")

    def test_starts_without_the_image_libraries(self) -> None:
        self.assertNotIn("libOpenImageIO", run(self.kaustik, "check", self.cornell, LD_DEBUG="libs"))

    def test_version_names_the_libraries_and_the_instruction_set(self) -> None:
        version = run(self.kaustik, "--version", KAUSTIK_ISA="baseline")
        self.assertRegex(version, r"(?s)instruction set: baseline.*Embree \d.*OpenImageIO \d")

    def test_man_page_has_every_option(self) -> None:
        page = gzip.decompress((self.share / "man/man1/kaustik.1.gz").read_bytes()).decode().replace("\\-", "-")
        sections = dict(re.findall(r'^\.SS "\\&kaustik (\w+)(.*?)(?=^\.S[SH])', page, re.MULTILINE | re.DOTALL))
        for name, options in self.commands().items():
            self.assertLessEqual(options - {"--help"}, set(re.findall(r"--[\w-]+", sections[name])))

    def complete(self, *words: str) -> set[str]:
        script = """. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                    _kaustik kaustik "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" """
        completion = self.share / "bash-completion/completions/kaustik"
        return set(run("bash", "-c", script, completion, "kaustik", *words).split())

    def test_bash_completes_commands_options_and_choices(self) -> None:
        self.assertEqual(self.complete("re"), {"render", "regress"})
        self.assertEqual(self.complete("render", "--tonemap", "a"), {"aces", "agx"})
        self.assertEqual(self.complete("render", "-o", ""), set())
        for name, options in self.commands().items():
            self.assertEqual(self.complete(name, "--"), options)

    def test_schema_tells_scenes_from_typos(self) -> None:
        schema = json.loads((self.share / "kaustik/scene.schema.json").read_text())
        jsonschema.validate({"film": {"width": 3}}, schema)
        self.assertRaises(jsonschema.ValidationError, jsonschema.validate, {"film": {"widht": 3}}, schema)

    def test_example_builds_against_the_package(self) -> None:
        example = self.share / "doc/kaustik/example"
        self.assertLess(sum(len(file.read_text().splitlines()) for file in example.iterdir()), 60)
        # With KAUSTIK_CHECK_ODR, the linker would otherwise optimise the whole library again.
        options = f"-DCMAKE_PREFIX_PATH={self.prefix}", "-DCMAKE_EXE_LINKER_FLAGS=-fno-lto"
        run("cmake", "-G", "Ninja", "-S", example, "-B", self.folder / "naive", *options)
        run("cmake", "--build", self.folder / "naive")
        rows = re.findall(r"(\w+) +mean (\S+) +relMSE (\S+)", run(self.folder / "naive/naive", self.cornell))
        means = {name: float(mean) for name, mean, _ in rows}
        errors = {name: float(error) for name, _, error in rows}
        self.assertAlmostEqual(means["naive"] / means["path"], 1, delta=0.03)
        self.assertGreater(errors["naive"], 2 * errors["path"])

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "this is not Debian")
    def test_packages_depend_on_what_they_load(self) -> None:
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-D", "CPACK_COMPONENTS_ALL=program", cwd=self.folder)
        (package,) = self.folder.glob("kaustik_*.deb")
        depends = run("dpkg-deb", "--field", package, "Depends")
        for library in ("libopenimageio", "libembree", "libtbb", "libassimp"):
            self.assertIn(library, depends)
        self.assertNotIn("mpi", depends)
        self.assertRegex(run("dpkg-deb", "--field", package, "Maintainer"), r"^[^<]+ <\S+@\S+>$")
        contents = run("dpkg-deb", "--contents", package)
        for file in ("bin/kaustik", "share/doc/kaustik/copyright", "share/doc/kaustik/changelog.gz"):
            self.assertIn(f"./usr/{file}", contents)


if __name__ == "__main__":
    unittest.main()
