"""What the tests of tables share: the hyperbola manual's state, and runs within this process."""

import json
from typing import NamedTuple

from pytest import approx
from support import cli_runner

from legacy_tools.cli.messages import messages_to
from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.tables.columns import STATE_COLUMNS, Wanted
from legacy_tools.programs.hyperbola.command import main

STATE = (3138.76206, -7739.06258, 1597.53617, 7.77691883, -1.2019707, 6.95070671)
STATE_KEYS = ["rx_km", "ry_km", "rz_km", "vx_km_s", "vy_km_s", "vz_km_s"]
DOCUMENTED = {
    "c3_km2_s2": 16.4797004130248,
    "rla_deg": 29.6501671123395,
    "dla_deg": 41.3950361435085,
}
HEADER = "rx,ry,rz,vx,vy,vz"
STATES = Wanted(STATE_COLUMNS, headerless=True)


def scaled(length, speed=None):
    """The manual's state as a row, with its position and its velocity multiplied."""
    factors = [length] * 3 + [speed or length] * 3
    return ",".join(repr(value * factor) for value, factor in zip(STATE, factors, strict=True))


ROW, METRES, FEET = scaled(1), scaled(1000), scaled(1000 / 0.3048)


def assert_documented(row):
    assert {key: float(row[key]) for key in DOCUMENTED} == approx(DOCUMENTED, rel=1e-13)


def saved(folder, content, name="t"):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return str(path)


class Table(NamedTuple):
    """A source read whole: for each row its numbers, other cells, line and error."""

    numbers: list
    passed: list
    lines: list
    errors: list
    blocks: list
    notes: list
    warnings: list


def read_table(folder, content, wanted=STATES):
    messages = []
    with messages_to(messages.append):
        blocks = list(Source(saved(folder, content)).read(wanted).blocks)
    rows = [(block, row) for block in blocks for row in range(len(block))]
    of_rows = [text for block, row in rows for text in block.warnings.get(row, [])]
    return Table(
        [[column[row] for column in block.values.values()] for block, row in rows],
        [{title: cells[row] for title, cells in block.passed.items()} for block, row in rows],
        [block.lines[row] for block, row in rows],
        [block.errors.get(row) for block, row in rows],
        blocks,
        [text for kind, text in messages if kind == "note"],
        [text for kind, text in messages if kind == "warning"] + of_rows,
    )


def invoke(*args, stdin=None):
    """Run `hyperbola` in this process."""
    return cli_runner().invoke(main, args, input=stdin)


def hyperbola(folder, content, *options, status=0):
    """The JSON records and the standard error of `hyperbola` on a file with this content."""
    done = invoke("--format", "json", *options, saved(folder, content))
    assert "internal error" not in done.stderr
    assert done.exit_code == status, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()], done.stderr
