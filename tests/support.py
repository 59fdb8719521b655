"""What the tests share: folders, running a command, an integrator, and the golden-file diff."""

import csv
import difflib
import importlib
import inspect
import io
import json
import os
import re
import shutil
import subprocess
import sysconfig
import warnings
from dataclasses import astuple
from pathlib import Path
from typing import NamedTuple

import numpy as np
from click.testing import CliRunner
from scipy.integrate import solve_ivp

from legacy_tools.core.errors import notes_to
from legacy_tools.programs.csystems import input_files as csystems_files
from legacy_tools.programs.hyper_socs import input_file as hyper_socs_file
from legacy_tools.programs.hyperbola import input_file as hyperbola_file

ROOT = Path(__file__).resolve().parent.parent
INPUTS = ROOT / "inputs"
DATA = ROOT / "tests" / "data"
EXPECTED = ROOT / "expected_outputs"
SAMPLES = {
    "hyperbola/hyper2.in": hyperbola_file.KIND,
    "hyper_socs/hyper3.in": hyper_socs_file.KIND,
    "csystems/ecidata1.dat": csystems_files.STATE,
    "csystems/oedata1.dat": csystems_files.ELEMENTS,
    "csystems/fpcdata1.dat": csystems_files.FLIGHT_PATH,
    "csystems/meedata1.dat": csystems_files.EQUINOCTIAL,
    "csystems/geodata1.dat": csystems_files.GEODETIC,
}

_NUMBER = re.compile(r"(?<![\w.])[-+]?(?:\d+\.\d*|\.\d+)(?:[DEe][-+]\d+|[-+]\d{3})?")


def cli_runner():
    """Before version 8.2, click must be asked to keep standard error apart."""
    mixes = "mix_stderr" in inspect.signature(CliRunner).parameters
    return CliRunner(**{"mix_stderr": False} if mixes else {})


def command(program):
    """The installed console script."""
    path = shutil.which(program, path=sysconfig.get_path("scripts"))
    assert path, f"{program} is not installed: run `make test`"
    return path


def run(program, *args, stdin="", cwd=None, status=0):
    """Run the real command in a process of its own, and check its exit status."""
    done = subprocess.run(
        [command(program), *map(str, args)],
        input=stdin,
        cwd=cwd,
        capture_output=True,
        encoding="utf-8",
        timeout=170,
    )
    assert "Traceback" not in done.stderr
    assert done.returncode == status, done.stderr
    return done


def invoke(program, *args, stdin="", cwd=".", status=0):
    """The same as `run` within this process, for a test that is not about the process."""
    package = program.removesuffix("-batch").replace("-", "_")
    main = importlib.import_module(f"legacy_tools.programs.{package}.command").main
    before = os.getcwd()
    os.chdir(cwd)
    try:
        done = cli_runner().invoke(
            main, [*map(str, args)], input=stdin, catch_exceptions=False, prog_name=program
        )
    finally:
        os.chdir(before)
    assert "internal error" not in done.stderr
    assert done.exit_code == status, done.stderr
    return done


class Heard(NamedTuple):
    result: object
    notes: list[str]
    warnings: list[str]


def heard(function, *args, **options):
    """A call's result, with the notes and the warnings that it gave."""
    notes = []
    with warnings.catch_warnings(record=True) as caught, notes_to(notes.append):
        warnings.simplefilter("always")
        result = function(*args, **options)
    return Heard(result, notes, [str(each.message) for each in caught])


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def csv_rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def edited(source, **values):
    """An input file's text, with other values for some items (blanks in their names as _)."""
    lines = (INPUTS / source).read_text().split("\n")
    by_name = {item.name.replace(" ", "_"): item.line for item in SAMPLES[source].items}
    for name, value in values.items():
        lines[by_name[name] - 1] = str(value)
    return "\n".join(lines)


def gravity(position, mu, j2_radius_squared):
    """The textbook acceleration, written apart from the package's."""
    radius = np.linalg.norm(position)
    zonal = np.array([1, 1, 3]) - 5 * (position[2] / radius) ** 2
    return -mu * position / radius**3 * (1 + 1.5 * j2_radius_squared / radius**2 * zonal)


def integrate(state, times_s, mu, j2_radius_squared=0.0):
    """A row of position and velocity for each time, by SciPy."""

    def rates(_, x):
        return np.concatenate([x[3:], gravity(x[:3], mu, j2_radius_squared)])

    span, options = (0, times_s[-1]), {"method": "DOP853", "rtol": 3e-14, "atol": 1e-13}
    return solve_ivp(rates, span, astuple(state), t_eval=times_s, **options).y.T


def fortran_float(text):
    return float(re.sub(r"(?<=\d)([-+]\d{3})$", r"E\1", text).replace("D", "E"))


def _format_of(text):
    """A D field or MATLAB number has fixed decimals; a list-directed one has 15 digits."""
    mantissa, exponent = re.match(r"[-+]?([\d.]+)([DEe]?)", text).groups()
    if exponent in ("", "E") and len(mantissa.replace(".", "").lstrip("0")) == 15:
        return "list-directed"
    return exponent, len(mantissa.partition(".")[2])


def _same_line(expected, actual, context, close):
    wanted, found = _NUMBER.findall(expected), _NUMBER.findall(actual)
    if len(wanted) != len(found):
        return False
    if wanted == found:
        return expected == actual
    return _NUMBER.sub("#", expected).split() == _NUMBER.sub("#", actual).split() and all(
        want == got
        or (
            _format_of(want) == _format_of(got)
            and close(fortran_float(want), fortran_float(got), context, column)
        )
        for column, (want, got) in enumerate(zip(wanted, found, strict=True))
    )


def assert_report(actual, expected, close=lambda *_: False):
    """Text must match exactly; a number must have the same format, and be `close`.

    `close(expected, actual, context, column)` judges the `column`-th number of a line.
    `context` is the expected report's lines up to and including that one.
    """
    wanted, found = expected.splitlines(), actual.splitlines()
    for index, (want, got) in enumerate(zip(wanted, found, strict=False)):
        if _same_line(want, got, wanted[: index + 1], close):
            found[index] = want
    diff = "\n".join(difflib.unified_diff(wanted, found, "expected", "actual", lineterm=""))
    assert not diff, f"the report differs:\n{diff}"
