"""From an annotated data file to the input of a calculation."""

from __future__ import annotations

from legacy_tools.core.earth.frames import Earth
from legacy_tools.core.earth.geodetic import Geodetic, geodetic_to_ecf
from legacy_tools.core.errors import InputError
from legacy_tools.core.orbits.elements import Elements, check_one
from legacy_tools.core.orbits.equinoctial import Equinoctial, equinoctial_to_elements
from legacy_tools.formats.annotated.layout import Kind, Lines
from legacy_tools.formats.annotated.reading import Reading
from legacy_tools.formats.common_fields import ECCENTRICITY
from legacy_tools.formats.datetimes import epoch_at
from legacy_tools.formats.text import FileError
from legacy_tools.programs import kinds

from . import input_files
from .calculation import AnyCalculation
from .calculations import DEFAULTS, tles
from .inputs import InputKind, InputValues
from .settings import Settings

_DATED_KINDS = (input_files.STATE, input_files.FLIGHT_PATH, input_files.GEODETIC)


def default_calculation(name: str, lines: Lines) -> AnyCalculation:
    """The calculation that runs on a file of this kind when none is named."""
    file_kind = _kind_of(
        name, lines, "cannot tell what kind of file this is: name the calculation with --calc"
    )
    return next(each for each in DEFAULTS if each.takes.file_kind is file_kind)


def read_values(
    name: str, lines: Lines, calculation: AnyCalculation, settings: Settings
) -> InputValues:
    """What a file gives for a calculation's input. A time calculation takes any file's date."""
    kind, earth = calculation.takes, settings.earth
    if kind.coordinates and not kind.file_kind:
        raise FileError(f"expected {kind.name}, and this file has none", name)
    file_kind = kind.file_kind or _dated_kind_of(name, lines)
    if kind.scale == "tdb":
        file_kind = input_files.on_tdb(file_kind)
    elif file_kind is input_files.STATE and kind.coordinates:
        is_teme = calculation is tles.TLE and not settings.frame_is_named
        file_kind = input_files.state_in("teme" if is_teme else earth.frame)
    reading = kinds.read_as(name, lines, file_kind)
    epoch = None
    if kind.scale:
        date, clock = reading[input_files.DATE], reading[input_files.TIME]
        epoch = epoch_at(date, clock, kind.scale, earth.leap_seconds)
    values = kind.values(epoch, [reading[field] for field in kind.fields])
    _check_together(kind, values, reading, earth)
    return values


def _kind_of(name: str, lines: Lines, refusal: str) -> Kind:
    """A file's kind. One that is in doubt is refused with the given text."""
    file_kind = kinds.recognise(lines)
    if file_kind is None:
        raise FileError(refusal if any(lines) else "the file is empty", name)
    if file_kind not in input_files.KINDS:
        raise kinds.wrong_kind(name, file_kind, input_files.STATE)
    return file_kind


def _dated_kind_of(name: str, lines: Lines) -> Kind:
    file_kind = _kind_of(
        name, lines, "expected a state vector, flight path or geodetic file, for its date"
    )
    if file_kind not in _DATED_KINDS:
        raise FileError(
            f"this is a {file_kind.name} file, which has no date: give one with --at", name
        )
    return file_kind


def _check_together(
    kind: InputKind[object], values: InputValues, reading: Reading, earth: Earth
) -> None:
    """Refuse values that are each in range but do not go together, at the later one's line."""
    if kind.coordinates is None:
        return
    given = kind.coordinates(*values.numbers)
    try:
        if isinstance(given, Elements):
            check_one(Elements(*map(float, values.numbers)))
        elif isinstance(given, Equinoctial):
            equinoctial_to_elements(given)
        elif isinstance(given, Geodetic):
            geodetic_to_ecf(given, earth)
    except InputError as error:
        is_no_conic = isinstance(given, Elements) and not given.semiparameter_km > 0
        blamed = ECCENTRICITY if is_no_conic else kind.fields[-1]
        raise reading.refusal(blamed, str(error)) from None
