"""Build the wheel, install it alone, and run each program's example away from the checkout."""

import os
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DOCUMENTED = {
    "hyperbola": "29.650167112339",
    "csystems-batch": "8.72340317",
    "hyper-socs": "1764.4194",
}


def check(folder: Path) -> None:
    def run(*command: str | Path, stdin: str = "") -> str:
        options = {"cwd": folder, "input": stdin, "text": True, "stdout": subprocess.PIPE}
        return subprocess.run(command, check=True, **options).stdout

    quiet = ("--quiet", "--disable-pip-version-check")
    run(sys.executable, "-m", "pip", "wheel", *quiet, "--no-deps", ROOT)
    (wheel,) = folder.glob("*.whl")
    if "legacy_tools/py.typed" not in zipfile.ZipFile(wheel).namelist():
        sys.exit("the wheel lacks py.typed")
    venv.create(folder / "venv", with_pip=True)
    scripts = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    run(scripts / "python", "-m", "pip", "install", *quiet, wheel)
    run(scripts / "python", "-c", "from legacy_tools import *; Ephemeris().span_s()")
    for program, number in DOCUMENTED.items():
        report = run(scripts / program, "-", stdin=run(scripts / program, "--example"))
        if number not in report:
            sys.exit(f"{program} from the wheel does not print {number}:\n{report}")
        print(f"{program} runs its example from {wheel.name}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        check(Path(name))
