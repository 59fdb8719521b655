"""Run the benchmarks named on the command line, or all of them, in a scratch folder.

This process stays small, since a child's peak memory starts from its parent's.
"""

from __future__ import annotations

import csv
import math
import os
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from legacy_tools.programs.hyper_socs.input_file import KIND

from .timing import Command, cost, medians, program, python, show, show_ratio

ROOT = Path(__file__).resolve().parent.parent
HYPER2, HYPER3 = ROOT / "inputs/hyperbola/hyper2.in", ROOT / "inputs/hyper_socs/hyper3.in"
DYMOS = python(ROOT / "benchmarks/dymos_peer.py")
COPY_CSV = """
import csv, sys
with open("out.csv", newline="") as table:
    csv.writer(sys.stdout).writerows(csv.reader(table))
"""


def hyperbola() -> None:
    ours, click, skyfield = medians(
        41,
        program("hyperbola", HYPER2),
        python("-c", "import click"),
        python(ROOT / "benchmarks/skyfield_peer.py"),
    )
    show_ratio("hyperbola / import click", ours.seconds, click.seconds, 1.4)
    show_ratio("hyperbola / a Skyfield script", ours.seconds, skyfield.seconds, 0.6)
    names = [shutil.copy(HYPER2, f"{number}.in") for number in range(10_000)]
    runs = [program("hyperbola", *names[:count]) for count in (1, 1000, 10_000)]
    one, fewer, many = medians(7, *runs)
    show_ratio("10,000 files / one file", many.seconds, one.seconds, 40)
    detail = f"{many.megabytes:.0f} MB / {fewer.megabytes:.0f} MB"
    show("memory, 10,000 files / 1,000", many.megabytes / fewer.megabytes, 1.3, detail)


def csystems() -> None:
    conversion, tle, imports = medians(
        31,
        program("csystems-batch", ROOT / "inputs/csystems/ecidata1.dat"),
        program("csystems-batch", "--calc", "tle", ROOT / "inputs/csystems/rv2tle1.dat"),
        # with one BLAS thread, as the commands start NumPy
        ["env", "OPENBLAS_NUM_THREADS=1", *python("-c", "import click, erfa")],
    )
    show_ratio("csystems-batch / import click, erfa", conversion.seconds, imports.seconds, 1.3)
    show_ratio("a TLE / import click, erfa", tle.seconds, imports.seconds, 4)


def table() -> None:
    draw, state = random.Random(1).gauss, (3138.8, -7739.1, 1597.5, 7.777, -1.202, 6.951)
    for name, rows in (("short.csv", 100_000), ("long.csv", 1_000_000)):
        with open(name, "w") as file:
            file.write("rx,ry,rz,vx,vy,vz\n")
            for _ in range(rows):
                file.write(",".join(f"{x * draw(1, 0.003):.9f}" for x in state) + "\n")
    runs = [program("hyperbola", name) for name in ("short.csv", "long.csv")]
    cost(runs[1], "out.csv")
    short, ours, copy = medians(3, *runs, python("-c", COPY_CSV))
    show_ratio("1e6 rows / copying the output with csv", ours.seconds, copy.seconds, 2.5)
    show_ratio("1e6 rows / 1e5 rows", ours.seconds, short.seconds, 11)
    show("1e6 rows, memory (MB)", ours.megabytes, 200, f"{short.megabytes:.0f} MB for 1e5 rows")


def optimum_run(row: dict[str, str]) -> Command:
    """The manual's file with the values of one of the reference optima."""
    columns = {
        "initial mass": "mass_kg",
        "thrust": "thrust_n",
        "specific impulse": "isp_s",
        "semimajor axis": "sma_km",
        "eccentricity": "eccentricity",
        "inclination": "inclination_deg",
        "C3": "c3_km2_s2",
        "RLA": "rla_deg",
        "DLA": "dla_deg",
        "final coast": "coast_s",
    }
    values = {item: row[column] for item, column in columns.items()} | {
        "steering": "1" if row["steering"] == "fixed" else "2",
        "gravity model": "2" if row["gravity"] == "oblate" else "1",
        "upper bound on the duration": "20000",
    }
    lines = HYPER3.read_text().splitlines()
    for item in KIND.items:
        lines[item.line - 1] = values.get(item.name, lines[item.line - 1])
    Path(f"{row['case']}.in").write_text("\n".join(lines))
    return program("hyper-socs", f"{row['case']}.in")


def hyper_socs() -> None:
    days = [(12 - 3 * math.sin(n / 32), 130 + n / 5, 5 + 0.3 * n) for n in range(100)]
    Path("days.csv").write_text("c3,rla,dla\n" + "".join(f"{c},{r},{d}\n" for c, r, d in days))
    ours, period, dymos = medians(
        5,
        program("hyper-socs", HYPER3),
        program("hyper-socs", HYPER3, "--targets", "days.csv"),
        DYMOS,
    )
    show_ratio("hyper-socs / Dymos", ours.seconds, dymos.seconds, 0.5)
    show("hyper-socs, memory (MB)", ours.megabytes, 150)
    show_ratio("100 targets on one core / Dymos", period.seconds, dymos.seconds, 12)
    with open(ROOT / "tests/data/finite_burn_optima.csv", newline="") as file:
        costs = medians(3, *map(optimum_run, csv.DictReader(file)))
    show_ratio("the slowest reference optimum / the manual's", max(costs)[0], costs[0][0], 10)


def _module(name: str) -> None:
    subprocess.run(python("-m", f"benchmarks.{name}"), cwd=ROOT, check=True)


BENCHMARKS = {
    "hyperbola": hyperbola,
    "csystems": csystems,
    "table": table,
    "arrays": lambda: _module("arrays"),
    "hyper-socs": hyper_socs,
    "free": lambda: _module("free_departures"),
    "held": lambda: _module("held_departures"),
    "split": lambda: _module("split_departures"),
}

if __name__ == "__main__":
    if set(sys.argv[1:]) - set(BENCHMARKS):
        sys.exit(f"the benchmarks are: {' '.join(BENCHMARKS)}")
    for chosen in sys.argv[1:] or BENCHMARKS:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            BENCHMARKS[chosen]()
            os.chdir(ROOT)
