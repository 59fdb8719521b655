"""`hyperbola` on the rows of tables and ephemerides: their frame, their centre and its GM."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from legacy_tools.cli.tables import TableJob
from legacy_tools.core.earth.frames import Earth, ecf_to_eci, ecliptic_to_j2000
from legacy_tools.core.errors import InputError, note
from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.solar_system.bodies import body_with
from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS
from legacy_tools.core.time.timescales import after
from legacy_tools.formats.centers import EARTH
from legacy_tools.formats.frame_names import J2000
from legacy_tools.formats.records import Record
from legacy_tools.formats.sources.recognition import TABLE, WORKBOOK, Source
from legacy_tools.formats.tables.block import Block
from legacy_tools.formats.tables.columns import MU_COLUMN, STATE_COLUMNS, Wanted
from legacy_tools.formats.tables.doubts import AbsurdStates
from legacy_tools.formats.tables.times import utc_texts

from . import report as reports
from .request import Request

_TURNED_AXES = ("ecliptic", "fixed")


def job_for(source: Source, request: Request, mu_km3_s2: float | None) -> TableJob:
    """What is done with the rows of one source. `mu_km3_s2` is that of `--mu`."""
    columns = STATE_COLUMNS if mu_km3_s2 else (*STATE_COLUMNS, MU_COLUMN)
    wanted = Wanted(columns, times="optional", headerless=True)
    is_table = source.format in (TABLE, WORKBOOK)
    absurd_states = AbsurdStates()

    def record(block: Block) -> Record:
        state = _inertial_state(block, is_table)
        mu = mu_km3_s2 or _mu_of(block)
        absurd_states.mark(block, state, mu)
        case = request.compute(state, mu)
        found = reports.record(case)
        if block.frame and block.frame.axes in _TURNED_AXES:
            found["frame"] = J2000.name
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
    stated = block.values.get(MU_COLUMN.key)
    if stated is None or np.isnan(stated).all():
        return _mu_of_source(block)
    if (stated != EARTH.mu_km3_s2).any():
        note("the gravitational constant is taken from the table's own column")
    for mu in np.unique(stated[stated > 0]).tolist():
        if not body_with(mu):
            doubt = "the table's gravitational constant is no planet's: --mu overrides the column"
            block.warn(np.flatnonzero(stated == mu).tolist(), doubt)
    blank = np.isnan(stated)
    return np.where(blank, _mu_of_source(block), stated) if blank.any() else stated


def _mu_of_source(block: Block) -> float:
    if block.mu_km3_s2:
        if block.mu_km3_s2 != EARTH.mu_km3_s2:
            note(f"the file states that mu is {block.mu_km3_s2:.12g} km^3/s^2")
        return block.mu_km3_s2
    center = block.center or EARTH
    if center.mu_km3_s2 is None:
        raise InputError(f'the GM of the centre "{center.name}" is not known: give --mu')
    if not center.is_earth:
        note(f"the centre is {center.name}, so mu is {center.mu_km3_s2:.12g} km^3/s^2")
    return center.mu_km3_s2


def _inertial_state(block: Block, is_table: bool) -> State[Array]:
    """The states in km and km/s. Ecliptic and Earth-fixed ones are turned to the J2000 equator."""
    frame, state = block.frame, block.state()
    if frame is None or frame.axes == "j2000":
        return state
    if frame.axes is None and not (is_table and frame.is_other_inertial):
        raise InputError(f'the frame "{frame.name}" is not known: give the states in J2000')
    if frame.axes not in _TURNED_AXES:
        note(f"the states are in {frame.name}, and so are RLA, DLA and the other angles")
        return state
    if frame.axes == "ecliptic":
        turned = ecliptic_to_j2000(state)
    elif block.center is None or block.center.is_earth:
        turned = ecf_to_eci(state, block.needed_epoch(), Earth(frame="j2000"))
    else:
        cause = f"turns with the Earth, and the centre is {block.center.name}"
        raise InputError(f'the frame "{frame.name}" {cause}')
    note(f"the states are turned from {frame.name} to the J2000 equator")
    return turned
