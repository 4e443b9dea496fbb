"""python -m tools.digits [04 …]: those lessons, their solutions and their claims; or all."""

import subprocess
import sys
from pathlib import Path

from tools.digits import NUDGES, environment
from tools.notebook import ROOT, sources


def printing(number: str) -> list[Path]:
    return [*sources(number), *sorted(ROOT.glob(f"tests/claims/test_{number}*.py"))]


def main(numbers: list[str]) -> int:
    paths = [str(path) for number in numbers or [""] for path in printing(number)]
    command = [sys.executable, "-m", "pytest", "-q", *paths]
    failed = [
        direction
        for direction in NUDGES
        if subprocess.run(command, cwd=ROOT, env=environment(direction)).returncode
    ]
    for direction in failed:
        print(f"The run with the numbers moved {direction} failed. See its report above.")
    return len(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
