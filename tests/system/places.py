"""Where the tests that drive the built programs find them, and how they run them."""

import os
import subprocess
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("KAUSTIK_BUILD", SOURCE / "build")).resolve()
FLOORS = ("accel", "materials", "renderer", "integrators", "tools")  # from the bottom up


def product_files(*patterns: str) -> list[Path]:
    return sorted(file for floor in FLOORS for pattern in patterns for file in (SOURCE / floor).rglob(pattern))


def run(*command: str | Path, cwd: Path | None = None, **environment: str) -> str:
    """Returns all that the command prints, and fails the test unless it succeeds."""
    result = subprocess.run(
        command,
        cwd=cwd,
        env=os.environ | environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=600,
    )
    if result.returncode != 0:
        raise AssertionError(f"{command} exited with {result.returncode}:\n{result.stdout}")
    return result.stdout
