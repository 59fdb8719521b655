"""The two files that the original writes: the solution CSV and hyper_socs.dat."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

import numpy as np

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import Array
from legacy_tools.departure.solution import Burn, FiniteBurn
from legacy_tools.formats.csv_text import row
from legacy_tools.formats.records import DEGREES

from .history import history
from .input_record import MOST_ROWS, CsvTimes
from .wording import axes_name, target_words

CSV_SIGNATURE = re.compile(
    rb"\Atime \(sec\),time \(min\),(?:[^,\n]+,){35}deltav \(mps\)(?:,burn)?\r?\n"
)
DAT_NAME = "hyper_socs.dat"
_DAT_TITLE = "% hyper_socs.dat, format 1"
DAT_SIGNATURE = re.compile(rb"\A" + re.escape(_DAT_TITLE.encode()))

_ROWS_PER_INTERVAL = 12
_BLOCK_ROWS = 5000
_ROWS_WORTH_A_LIBRARY = 300
"""Fewer rows are printed sooner than the compiled writer loads."""


class SolutionCsv:
    """The history of each burn, from its ignition to its burnout, as the pieces of a file.

    The rows are computed a block at a time as the pieces are taken, so a long file needs no more
    memory than a short one.
    """

    def __init__(self, solution: FiniteBurn, rows: CsvTimes) -> None:
        if rows.step_s and solution.thrust_duration_s > MOST_ROWS * rows.step_s:
            raise InputError(
                f"a time step of {rows.step_s:g} s would give the solution file over {MOST_ROWS} "
                f"rows, as the thrust lasts {solution.thrust_duration_s:.0f} s"
            )
        self._solution = solution
        self._rows = rows

    def __iter__(self) -> Iterator[bytes]:
        for index, columns in enumerate(self._blocks()):
            if index == 0:
                yield row(columns).encode()
            yield _rows_text(list(columns.values())).encode()

    def _blocks(self) -> Iterator[dict[str, Array]]:
        burns = self._solution.burns
        for number, burn in enumerate(burns, 1):
            times_s = _row_times_s(burn, self._rows, is_split=len(burns) > 1)
            last_yaw_deg = 0.0
            for start in range(0, len(times_s), _BLOCK_ROWS):
                block_s = times_s[start : start + _BLOCK_ROWS]
                columns = history(self._solution, block_s)
                yaw_deg = columns["yaw (deg)"]
                yaw_deg += 360 * round((last_yaw_deg - yaw_deg[0]) / 360)  # on from the last block
                last_yaw_deg = yaw_deg[-1]
                if len(burns) > 1:
                    columns["burn"] = np.full(len(block_s), number)
                yield columns


def _rows_text(columns: list[Array]) -> str:
    if len(columns[0]) < _ROWS_WORTH_A_LIBRARY:
        return "".join(map(row, zip(*(column.tolist() for column in columns), strict=True)))
    from legacy_tools.formats.tables.writing import csv_rows  # loads orjson

    return csv_rows(columns, len(columns[0]))


def _row_times_s(burn: Burn, rows: CsvTimes, is_split: bool) -> Array:
    """The times of one burn's rows, in seconds from the first ignition."""
    ignition_s, burnout_s = burn.mesh_times_s[0], burn.mesh_times_s[-1]
    if rows.points:
        return np.linspace(ignition_s, burnout_s, rows.points)
    if rows.step_s:
        steps = max(math.ceil(burn.duration_s / rows.step_s - 1e-6), 1)
        return np.append(ignition_s + rows.step_s * np.arange(steps), burnout_s)
    nodes_s = np.array(burn.mesh_times_s)
    return _with_rows_between(nodes_s) if is_split else nodes_s


def _with_rows_between(nodes_s: Array) -> Array:
    """The nodes and times between them, closest near the nodes, where the steering's slope jumps.

    A revolution between two burns magnifies a small error of steering many times. A spline through
    the nodes alone would then miss the target.
    """
    fractions = (1 - np.cos(np.linspace(0, math.pi, _ROWS_PER_INTERVAL, endpoint=False))) / 2
    return np.append(nodes_s[:-1, None] + np.outer(np.diff(nodes_s), fractions), nodes_s[-1])


def hyper_socs_dat(solution: FiniteBurn) -> bytes:
    """Fourteen numbers, a line each, between comments that MATLAB's `load` skips."""
    ignition, final, asymptote = solution.ignition, solution.final, solution.asymptote
    conic, direction = target_words(solution.departure)
    axes = axes_name(solution.departure.constants)
    groups = {
        f"park orbit at ignition: {axes} position (km)": ignition.position_km,
        f"park orbit at ignition: {axes} velocity (km/s)": ignition.velocity_km_s,
        f"{conic} at the end of the coast: {axes} position (km)": final.position_km,
        f"{conic} at the end of the coast: {axes} velocity (km/s)": final.velocity_km_s,
        f"right ascension of the outgoing {direction} (deg)": [DEGREES * asymptote.rla_rad],
        f"declination of the outgoing {direction} (deg)": [DEGREES * asymptote.dla_rad],
    }
    lines = [f"{_DAT_TITLE}\n"]
    for title, values in groups.items():
        lines.append(f"% {title}\n")
        lines += [row([value]) for value in values]
    return "".join(lines).encode()
