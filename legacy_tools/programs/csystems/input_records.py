"""The values of a csystems file, or of its prompts, as checked records."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from legacy_tools.core.earth.frames import Earth
from legacy_tools.core.earth.geodetic import Geodetic, geodetic_to_ecf
from legacy_tools.core.errors import InputError
from legacy_tools.core.orbits.elements import Elements, check_one
from legacy_tools.core.orbits.equinoctial import Equinoctial, equinoctial_to_elements
from legacy_tools.core.orbits.flight_path import FlightPath
from legacy_tools.core.orbits.state import State
from legacy_tools.core.time.epochs import Epoch, Scale
from legacy_tools.formats.annotated.layout import Kind, Lines
from legacy_tools.formats.annotated.reader import read

from . import input_files as files
from .conversions import Facts

_RECORDS: dict[str, tuple[str, Callable[..., Any]]] = {
    files.STATE.name: ("state", State),
    files.ELEMENTS.name: ("elements", Elements),
    files.FLIGHT_PATH.name: ("path", FlightPath),
    files.EQUINOCTIAL.name: ("equinoctial", Equinoctial),
    files.GEODETIC.name: ("place", Geodetic),
}


def has_date(kind: Kind) -> bool:
    return kind.items[0] is files.DATE


def fact_names(kind: Kind) -> tuple[str, ...]:
    """What a file of this kind states."""
    record = _RECORDS[kind.name][0]
    return ("utc", record) if has_date(kind) else (record,)


def epoch_of(values: dict[str, Any], scale: Scale, earth: Earth) -> Epoch:
    parts = (*values["date"], *values["time"])
    return Epoch.from_calendar(*parts, scale=scale, leap_seconds=earth.leap_seconds)


def facts_of(kind: Kind, values: dict[str, Any], earth: Earth, scale: Scale = "utc") -> Facts:
    name, record = _RECORDS[kind.name]
    stated = [values[item.name] for item in kind.items if item not in (files.DATE, files.TIME)]
    facts: Facts = {name: record(*stated)}
    if has_date(kind):
        facts[scale] = epoch_of(values, scale, earth)
    return facts


def read_facts(name: str, lines: Lines, kind: Kind, earth: Earth, scale: Scale = "utc") -> Facts:
    """Read a file. Values that do not go together are refused at the line of the later one."""
    reading = read(name, lines, kind)
    facts = facts_of(kind, reading.values, earth, scale)
    try:
        if kind is files.ELEMENTS:
            check_one(facts["elements"])
        elif kind is files.EQUINOCTIAL:
            equinoctial_to_elements(facts["equinoctial"])
        elif kind is files.GEODETIC:
            geodetic_to_ecf(facts["place"], earth)
    except InputError as error:
        no_conic = kind is files.ELEMENTS and not facts["elements"].semiparameter_km > 0
        blamed = "eccentricity" if no_conic else kind.items[-1].name
        raise reading.refusal(blamed, str(error)) from None
    return facts
