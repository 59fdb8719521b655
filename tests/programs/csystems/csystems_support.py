"""Run `csystems-batch` within the test's process, and write its input files."""

from support import INPUTS, csv_rows, invoke, json_lines

FILES = INPUTS / "csystems"
STATE_KEYS = ["rx_km", "ry_km", "rz_km", "vx_km_s", "vy_km_s", "vz_km_s"]
ECF_KEYS = [f"ecf_{key}" for key in STATE_KEYS]


def csystems(*args, stdin="", status=0, cwd=FILES):
    """Click's result of a run, whose exit status is checked."""
    return invoke("csystems-batch", *args, stdin=stdin, cwd=cwd, status=status)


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
