"""Run `csystems-batch` within the test's process, and write its input files."""

import os
from contextlib import contextmanager

from support import INPUTS, cli_runner, csv_rows, json_lines

from legacy_tools.programs.csystems.command import main

FILES = INPUTS / "csystems"
STATE_KEYS = ["rx_km", "ry_km", "rz_km", "vx_km_s", "vy_km_s", "vz_km_s"]
ECF_KEYS = [f"ecf_{key}" for key in STATE_KEYS]


@contextmanager
def _working_in(folder):
    before = os.getcwd()
    os.chdir(folder)
    try:
        yield
    finally:
        os.chdir(before)


def csystems(*args, stdin="", status=0, cwd=FILES):
    """Click's result of a run, whose exit status is checked."""
    with _working_in(cwd):
        done = cli_runner().invoke(main, [*map(str, args)], input=stdin, catch_exceptions=False)
    assert done.exit_code == status, done.stderr
    assert "internal error" not in done.stderr
    return done


def records(*args, **options):
    return json_lines(csystems("--format", "json", *args, **options).stdout)


def record(*args, **options):
    (found,) = records(*args, **options)
    return found


def rows(*args, **options):
    return csv_rows(csystems(*args, **options).stdout)


def numbers(found, keys):
    return [float(found[key]) for key in keys]


def file_text(*values):
    """A data file without annotations, which is read by the order of its values."""
    return "".join(f"{value}\n" for value in values)


def table_text(header, *lines):
    return "".join(",".join(map(str, cells)) + "\n" for cells in [header, *lines])
