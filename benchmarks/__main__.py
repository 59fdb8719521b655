"""Run the benchmarks named on the command line, or all of them, in a scratch folder.

This process stays small, since a child's peak memory starts from its parent's.
"""

from __future__ import annotations

import csv
import math
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from legacy_tools.programs.hyper_socs.input_file import KIND

from . import tables
from .timing import Command, medians, program, python, show, show_ratio

ROOT = Path(__file__).resolve().parent.parent
HYPER2, HYPER3 = ROOT / "inputs/hyperbola/hyper2.in", ROOT / "inputs/hyper_socs/hyper3.in"
MARS = ROOT / "inputs/hyper_socs/mars.in"
DYMOS = python(ROOT / "benchmarks/dymos_peer.py")


def hyperbola() -> None:
    ours, click, skyfield = medians(
        41,
        program("hyperbola", HYPER2),
        python("-c", "import click"),
        python(ROOT / "benchmarks/skyfield_peer.py"),
    )
    show_ratio("hyperbola / import click", ours.seconds, click.seconds, 1.2)
    show_ratio("hyperbola / a Skyfield script", ours.seconds, skyfield.seconds, 0.6)
    names = [shutil.copy(HYPER2, f"{number}.in") for number in range(10_000)]
    runs = [program("hyperbola", *names[:count]) for count in (1, 1000, 10_000)]
    one, fewer, many = medians(7, *runs)
    show_ratio("10,000 files / one file", many.seconds, one.seconds, 25)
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
    line_of = {item.name: item.line for item in KIND.items}
    for name, value in values.items():
        lines[line_of[name] - 1] = value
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
    show_ratio("hyper-socs / Dymos", ours.seconds, dymos.seconds, 0.22)
    show("hyper-socs, memory (MB)", ours.megabytes, 150)
    show_ratio("100 targets on one core / Dymos", period.seconds, dymos.seconds, 2)
    with open(ROOT / "tests/data/finite_burn_optima.csv", newline="") as file:
        costs = medians(3, *map(optimum_run, csv.DictReader(file)))
    show_ratio("the slowest reference optimum / the manual's", max(costs)[0], costs[0][0], 10)


def several_burns() -> None:
    """A 4000 kg stage with 2.5 kN."""
    with open(ROOT / "tests/data/held_and_split_optima.csv", newline="") as file:
        stage = optimum_run(next(x for x in csv.DictReader(file) if x["case"] == "three-burns"))
    runs = [[*stage, "--burns", str(count)] for count in (3, 5, 10)]
    manual, three, five, ten = medians(7, program("hyper-socs", HYPER3), *runs)
    show_ratio("3 burns / the manual's example", three.seconds, manual.seconds, 5)
    show_ratio("10 burns / 5 burns", ten.seconds, five.seconds, 2.5)


def porkchop() -> None:
    """pykep has an environment of its own, whose interpreter `PYKEP_PYTHON` names."""
    dates = ["--depart", "2026-08-01..2027-05-27", "--arrive", "2027-05-31..2028-03-25"]
    grid = program("hyperbola", "--to", "mars", *dates, "--best", "c3")
    pykep = os.environ.get("PYKEP_PYTHON", "")
    if Path(pykep).is_file():
        ours, peer = medians(7, grid, [pykep, ROOT / "benchmarks/pykep_peer.py"])
        show_ratio("a 300 by 300 porkchop / pykep", ours.seconds, peer.seconds, 0.5)
    else:
        print("a 300 by 300 porkchop / pykep: skipped, as pykep is not installed")
    for what, run in (("the best rows", grid), ("every row", grid[:-2])):
        small, large = medians(3, run, [*run, "--step", "7.5h"])
        detail = f"{large.megabytes:.0f} MB / {small.megabytes:.0f} MB"
        show(f"memory, ten times the grid, {what}", large.megabytes / small.megabytes, 1.3, detail)


def arrivals() -> None:
    """To Mars in 2028: one departure, and a launch period."""
    to_mars = program("hyper-socs", MARS, "--to", "mars", "--arrive", "2029-09-15")
    to_mars = [*to_mars, "--arrival-altitude", "400", "--arrival-inclination", "93"]
    one, period, dymos = medians(
        5,
        [*to_mars, "--depart", "2028-11-20T10:00"],
        [*to_mars, "--depart", "2028-11-02T10:00..2028-11-22T10:00"],
        DYMOS,
    )
    show_ratio("a targeted departure / Dymos", one.seconds, dymos.seconds, 1.5)
    show_ratio("21 targeted days on one core / Dymos", period.seconds, dymos.seconds, 8)


def rideshare() -> None:
    """Four dated burns from a sun-synchronous orbit whose node is held."""
    values = """initial_mass_kg=250 thrust_n=400 isp_s=310 steering=variable max_duration_s=20000
        park_sma_km=6903.137 park_eccentricity=0 park_inclination_deg=97.5 park_raan_deg=225
        c3=12 rla=200 dla=-8"""
    settings = [word for value in values.split() for word in ("--set", value)]
    plan = ["--burns", "4", "--apogee-burns", "--hold", "raan"]
    dated = ["--model", "full", "--epoch", "2031-01-15T10:00"]
    ours, dymos = medians(5, program("hyper-socs", MARS, *settings, *plan, *dated), DYMOS)
    show_ratio("a dated rideshare with 4 burns / Dymos", ours.seconds, dymos.seconds, 5)


def warm_burn() -> None:
    """ASSET has an environment of its own, whose interpreter `ASSET_PYTHON` names."""
    peer = [os.environ.get("ASSET_PYTHON", sys.executable), ROOT / "benchmarks/asset_peer.py"]
    ours_s, asset_s = [], []
    for _ in range(5):
        ours_s.append(_printed_median(python(ROOT / "benchmarks/warm_burn.py", "100")))
        asset_s.append(_printed_median([*peer, "3", "100"]))
    show_ratio("one warm opportunity / ASSET", median(ours_s), median(asset_s), 1.2)


def _printed_median(command: Command) -> float:
    words = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    return float(words[words.index("median") + 1])


def _module(name: str) -> None:
    subprocess.run(python("-m", f"benchmarks.{name}"), cwd=ROOT, check=True)


BENCHMARKS = {
    "hyperbola": hyperbola,
    "csystems": csystems,
    "table": tables.run,
    "arrays": lambda: _module("arrays"),
    "hyper-socs": hyper_socs,
    "burns": several_burns,
    "porkchop": porkchop,
    "arrivals": arrivals,
    "rideshare": rideshare,
    "left-out": lambda: _module("left_out"),
    "asset": warm_burn,
    "free": lambda: _module("free_departures"),
    "held": lambda: _module("held_departures"),
    "split": lambda: _module("split_departures"),
    "real": lambda: _module("real_departures"),
}

if __name__ == "__main__":
    if set(sys.argv[1:]) - set(BENCHMARKS):
        sys.exit(f"the benchmarks are: {' '.join(BENCHMARKS)}")
    for chosen in sys.argv[1:] or BENCHMARKS:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            BENCHMARKS[chosen]()
            os.chdir(ROOT)
