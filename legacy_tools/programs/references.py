"""Apply the frame and the centre that a source names to its rows, for every program alike."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from legacy_tools.cli.row_work import on_usable_rows
from legacy_tools.core.earth.frames import Earth, change_frame, ecf_to_eci, ecliptic_to_j2000
from legacy_tools.core.errors import InputError, note
from legacy_tools.core.numeric import ARRAYS, Array
from legacy_tools.core.orbits.state import State
from legacy_tools.core.vectors import angles, direction
from legacy_tools.formats.common_fields import DLA, MU, RLA
from legacy_tools.formats.frame_names import J2000, KNOWN_FRAMES, NamedFrame
from legacy_tools.formats.records import Record
from legacy_tools.formats.tables.block import Block

_IN_J2000 = Earth(frame="j2000")


def states_in(block: Block, earth: Earth = _IN_J2000) -> State[Array]:
    """The rows' states, in km and km/s, in `earth.frame`. Rows that name no frame are in it."""
    frame, state = block.frame, block.state()
    if frame is None:
        return state
    if frame.axes is None:
        raise unknown_frame(frame)
    require_frame_of_center(block)
    if frame.axes == earth.frame:
        return state
    if frame.axes == "fixed":
        earth = replace(earth, polar_motion=frame.has_polar_motion)
        return ecf_to_eci(state, block.needed_epoch(), earth)
    if frame.axes == "ecliptic" and earth.frame == "j2000":
        return ecliptic_to_j2000(state)
    return change_frame(state, block.needed_epoch(), earth.frame, replace(earth, frame=frame.axes))


def unknown_frame(frame: NamedFrame) -> InputError:
    """The refusal of a frame that a result depends on, and that we cannot turn."""
    return InputError(f'the frame "{frame.name}" is not known: we know {KNOWN_FRAMES} and ITRF')


def require_frame_of_center(block: Block) -> None:
    """Refuse rows about another body whose frame is one of the Earth's own."""
    frame, center = block.frame, block.center
    if frame and center and not center.is_earth and frame.axes not in (None, "j2000", "ecliptic"):
        cause = f'we know the frame "{frame.name}" for the Earth only'
        if frame.axes == "fixed":
            cause = f'the frame "{frame.name}" turns with the Earth'
        raise InputError(f"{cause}, and the centre is {center.name}")


def mu_of(block: Block, remedy: str) -> float | Array | None:
    """The GM, in km³/s², of the rows' own column, else of the source, else of its centre.

    It is None where the centre is the Earth, whose GM differs from program to program. `remedy`
    ends the refusal of a centre whose GM we do not hold.
    """
    column, center = block.values.get(MU.key), block.center
    if column is not None and not np.isnan(column).all():
        return column
    if block.mu_km3_s2 or center is None or center.is_earth:
        return block.mu_km3_s2
    if center.mu_km3_s2 is None:
        raise InputError(f'the GM of the centre "{center.name}" is not known: {remedy}')
    return center.mu_km3_s2


def in_groups(block: Block, keys: Sequence[Hashable], work: Callable[[Block], Record]) -> Record:
    """The results of `work` on each group of rows that have one key, back in the rows' order.

    A row that fails is marked in the block, so that the other groups are not computed again.
    """
    groups: dict[Hashable, list[int]] = {}
    for row, key in enumerate(keys):
        groups.setdefault(key, []).append(row)
    if len(groups) <= 1:
        return work(block)
    columns: dict[str, NDArray[np.object_]] = {}
    for rows in groups.values():
        part = block.take(rows)
        results = on_usable_rows(part, work)
        block.take_back(part, rows)
        for key, values in (results.result or {}).items():
            column = columns.setdefault(key, np.full(len(block), None))
            column[[rows[index] for index in results.rows]] = values
    return {
        key: column.tolist()
        if any(isinstance(each, str) for each in column)
        else column.astype(float)
        for key, column in columns.items()
    }


def asymptotes_on_an_equator(block: Block) -> Block:
    """Rows of targets, with ecliptic angles turned to the J2000 equator.

    Earth-fixed rows fail. Another centre, or a frame that we cannot turn, gets a warning.
    """
    frame, center, rows = block.frame, block.center, range(len(block))
    if center and not center.is_earth:
        block.warn(rows, f"the table's centre is {center.name}, and departures are from the Earth")
    if frame is None or RLA.key not in block.values or DLA.key not in block.values:
        return block
    if frame.axes is None:
        block.warn(rows, f"{frame.name} is taken to have the Earth's equator")
    if frame.axes == "fixed":
        block.fail(rows, f"RLA and DLA are inertial angles, and {frame.name} turns with the Earth")
    if frame.axes != "ecliptic":
        return block
    longitude, latitude = np.radians(block.values[RLA.key]), np.radians(block.values[DLA.key])
    is_given = ~np.isnan(longitude + latitude)
    outgoing = direction(ARRAYS, longitude[is_given], latitude[is_given])
    turned = ecliptic_to_j2000(State(*outgoing, *outgoing)).position_km
    rla_deg, dla_deg = np.full((2, len(block)), np.nan)
    rla_deg[is_given], dla_deg[is_given] = np.degrees(angles(ARRAYS, turned))
    note(f"the asymptotes are turned from {frame.name} to the J2000 equator")
    values = block.values | {RLA.key: rla_deg % 360, DLA.key: dla_deg}
    return replace(block, values=values, frame=J2000)
