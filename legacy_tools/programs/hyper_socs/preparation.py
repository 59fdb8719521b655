"""The request of a run, from its options and from the files that they name."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar, cast

from legacy_tools.cli.batch import failure_message
from legacy_tools.cli.messages import current_messages
from legacy_tools.core.errors import InputError, LegacyToolsError, note
from legacy_tools.departure.tracked_orbit import TrackedOrbit

from .central_body import constants_of
from .options import Options
from .overrides import BURNS, DEPART, Choice
from .request import Destination, Oem, Request, Site

if TYPE_CHECKING:
    from legacy_tools.core.earth.frames import Frame
    from legacy_tools.core.solar_system.ephemeris import Ephemeris

    from .targets import Table

_Content = TypeVar("_Content")


def table_of(options: Options) -> Table | None:
    """The table of `--targets`, if there is one."""
    if options.targets is None:
        return None
    from .targets import read_table  # loads the table reader

    return _read_or_exit(options.targets, read_table, options)


def request_of(
    options: Options, choices: Sequence[Choice], table: Table | None, file_count: int
) -> Request:
    """What holds for every row."""
    most_burns = _most_burns(choices, table)
    for option in ("--max-apogee", "--apogee-burns"):
        if option in options.given and most_burns == 1:
            note(f"{option} has no effect on a single burn, which has no orbit between burns")
    site = tracked = ephemeris = None
    if options.site:
        site = Site(*options.site, options.heading, cast("Frame", options.frame.axes))
    if options.from_file:
        tracked = _read_or_exit(options.from_file, _tracked_orbit, options)
    if options.ephemeris:
        ephemeris = _read_or_exit(options.ephemeris, _kernel, options)
    return Request(
        constants=constants_of(options),
        is_full_model=options.full_model_option is not None,
        ephemeris=ephemeris,
        impulsive=options.impulsive,
        apogee_burns=options.apogee_burns,
        opportunity=None if options.opportunity == "best" else int(options.opportunity),
        min_altitude_km=options.min_altitude,
        max_apogee_km=options.max_apogee,
        held=options.held,
        tracked=tracked,
        destination=_destination(options),
        site=site,
        window_min=options.window,
        azimuth_deg=options.azimuth,
        epoch=options.epoch,
        extended=options.extended,
        plot_format=options.plot_format or ("png" if options.plot else None),
        oem=_oem(options, file_count),
        is_table=options.is_table,
        is_dated=bool(options.dating_options or site or (table and DEPART in table.applied)),
        most_burns=most_burns,
    )


def _read_or_exit(
    name: str, read: Callable[[str, Options], _Content], options: Options
) -> _Content:
    """Read a file that every case needs. Its warnings bear on them all."""
    try:
        with current_messages().about(name, lasting=True):
            return read(name, options)
    except LegacyToolsError as error:
        sys.exit(failure_message(name, error))


def _tracked_orbit(name: str, options: Options) -> TrackedOrbit:
    from legacy_tools.programs.last_state import last_state  # loads the readers of states

    found = last_state(name)
    if not found.center.is_earth:
        raise InputError(f"the state is about {found.center.name}, and must be about the Earth")
    return TrackedOrbit.from_state(found.state, found.utc, options.not_before)


def _kernel(name: str, _: Options) -> Ephemeris:
    from legacy_tools.core.solar_system.ephemeris import Ephemeris  # loads jplephem

    ephemeris = Ephemeris(name)
    ephemeris.span_s("earth", "moon", "sun")  # refuses a file that is no such kernel
    return ephemeris


def _destination(options: Options) -> Destination | None:
    if options.to is None:
        return None
    inclination_deg = options.arrival_inclination
    inclination_rad = None if inclination_deg is None else math.radians(inclination_deg)
    return Destination(options.to, options.arrival_altitude, inclination_rad, options.arrival_side)


def _oem(options: Options, file_count: int) -> Oem | None:
    if options.oem is None:
        return None
    from legacy_tools.formats.oem import frame_label  # loads ERFA

    label = frame_label(options.frame, options.oem_version)
    return Oem(Path(options.oem), label, options.oem_version, per_case=file_count > 1)


def _most_burns(choices: Sequence[Choice], table: Table | None) -> int:
    counts = [value for choice in choices if choice.key == BURNS.key for value in choice.values]
    if table:
        counts += [row.values.get(BURNS.key, 1.0) for row in table.rows if not row.error]
    return max((int(count) for count in counts if isinstance(count, float)), default=1)
