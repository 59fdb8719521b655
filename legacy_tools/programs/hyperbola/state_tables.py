"""`hyperbola` on the rows of tables and ephemerides: their frame, their centre and its GM."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from legacy_tools.cli.row_work import utc_texts
from legacy_tools.cli.tables import TableJob
from legacy_tools.core.absurd_states import AbsurdStates
from legacy_tools.core.errors import note
from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.solar_system.bodies import EARTH, body_with
from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS
from legacy_tools.core.time.timescales import after
from legacy_tools.formats.frame_names import J2000
from legacy_tools.formats.records import Record
from legacy_tools.formats.sources.recognition import JSON_LINES, TABLE, WORKBOOK, Source
from legacy_tools.formats.tables.block import Block
from legacy_tools.formats.tables.columns import MU_COLUMN, STATE_COLUMNS, Wanted
from legacy_tools.programs.references import in_groups, mu_of, states_in

from . import report as reports
from .request import Request

_TURNED_AXES = ("ecliptic", "fixed")


def job_for(source: Source, request: Request, mu_km3_s2: float | None) -> TableJob:
    """What is done with the rows of one source. `mu_km3_s2` is that of `--mu`."""
    columns = STATE_COLUMNS if mu_km3_s2 else (*STATE_COLUMNS, MU_COLUMN)
    wanted = Wanted(columns, times="optional", headerless=True, mixed=True)
    is_table = source.format in (TABLE, WORKBOOK, JSON_LINES)
    absurd_states = AbsurdStates()

    def record(block: Block) -> Record:
        return in_groups(block, block.references, record_in_one_frame)

    def record_in_one_frame(block: Block) -> Record:
        state = _inertial_state(block, is_table)
        mu = mu_km3_s2 or _mu_of(block)
        block.warn(*absurd_states.among(state, mu, block.lines))
        case = request.compute(state, mu)
        found = reports.record(case)
        if block.frame:
            found["frame"] = J2000.name if block.frame.axes in _TURNED_AXES else block.frame.name
        if block.epoch is not None and case.time_of_flight_s is not None:
            moved = after(block.epoch, case.time_of_flight_s)
            found["utc"] = utc_texts(replace(block, epoch=moved), ERFA_LEAP_SECONDS)
        return found

    def report(block: Block) -> str:
        state = State(*(column.item() for column in components(_inertial_state(block, is_table))))
        mu = mu_km3_s2 or np.asarray(_mu_of(block)).item()
        return request.report(request.compute(state, mu))

    return TableJob(wanted, list(reports.COLUMNS), record, report, keeps_input=True)


def _mu_of(block: Block) -> float | Array:
    """The GM in km³/s² that the source states, else that of its centre."""
    mu = mu_of(block, "give --mu")
    if isinstance(mu, np.ndarray):
        if (mu != EARTH.mu_km3_s2).any():
            note("the gravitational constant is taken from the table's own column")
        doubt = "the table's gravitational constant is no planet's: --mu overrides the column"
        distinct, which = np.unique(mu, return_inverse=True)
        is_strange = np.array([body_with(each) is None for each in distinct.tolist()])
        block.warn(np.flatnonzero(is_strange[which]).tolist(), doubt)
    elif mu and block.center and not block.mu_km3_s2:
        note(f"the centre is {block.center.name}, so mu is {mu:.12g} km^3/s^2")
    elif mu and mu != EARTH.mu_km3_s2:
        note(f"the file states that mu is {mu:.12g} km^3/s^2")
    return EARTH.mu_km3_s2 if mu is None else mu


def _inertial_state(block: Block, is_table: bool) -> State[Array]:
    """The states in km and km/s. Ecliptic and Earth-fixed ones are turned to the J2000 equator."""
    frame = block.frame
    if frame is None or frame.axes == "j2000":
        return block.state()
    if frame.axes in ("tod", "mod", "teme") or (is_table and frame.is_other_inertial):
        note(f"the states are in {frame.name}, and so are RLA, DLA and the other angles")
        return block.state()
    turned = states_in(block)
    note(f"the states are turned from {frame.name} to the J2000 equator")
    return turned
