"""What the checks of this folder share: their command line, a scratch folder and the exit status."""

import argparse
import contextlib
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[2]


def absolute(text: str) -> Path:
    return Path(text).resolve()


def verdict(passed: bool) -> str:
    return "ok" if passed else "MISMATCH"


def run_check(parser: argparse.ArgumentParser, check: Callable[[argparse.Namespace], bool]) -> NoReturn:
    """Calls `check` in an empty folder. Exits with 1 if it fails, and with 2 if it cannot run."""
    parser.add_argument("--kaustik", type=absolute, help="the program; by default build/kaustik, brought up to date")
    options = parser.parse_args()
    try:
        if not options.kaustik:
            subprocess.run([ROOT / "tools/build", "kaustik"], check=True)
            options.kaustik = ROOT / "build/kaustik"
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            sys.exit(0 if check(options) else 1)
    except (OSError, subprocess.CalledProcessError) as error:
        print(error, file=sys.stderr)
        sys.exit(2)
