"""Write an Orbit Ephemeris Message (OEM) in keyword-value notation, after CCSDS 502.0."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime, timezone
from typing import NamedTuple

from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import shifted, to_tt, to_utc

ORIGINATOR_LINE = "ORIGINATOR = legacy_tools"
_INTERPOLATION_DEGREE = 7


class Segment(NamedTuple):
    """States that may be interpolated across, at seconds after the message's epoch."""

    comment: str
    times_s: Array
    states: State[Array]


def oem_text(name: str, frame: str, epoch: Epoch, segments: Sequence[Segment], version: str) -> str:
    """A message of Earth-centred states in km and km/s, stamped in UTC to the microsecond.

    It uses only what versions 1.0 and 2.0 have in common. `frame` labels the states, and does not
    turn them. The standard allows only ASCII in `name`.
    """
    lines = [
        f"CCSDS_OEM_VERS = {version}",
        f"CREATION_DATE = {datetime.now(timezone.utc):%Y-%m-%dT%H:%M:%S}",
        ORIGINATOR_LINE,
    ]
    start = to_tt(epoch)
    for segment in segments:
        times_s = segment.times_s.tolist()
        stamps = [to_utc(shifted(start, time_s, "tt")).isoformat() for time_s in times_s]
        metadata = {
            "OBJECT_NAME": name,
            "OBJECT_ID": "UNKNOWN",
            "CENTER_NAME": "EARTH",
            "REF_FRAME": frame,
            "TIME_SYSTEM": "UTC",
            "START_TIME": stamps[0],
            "STOP_TIME": stamps[-1],
            "INTERPOLATION": "LAGRANGE",
            "INTERPOLATION_DEGREE": min(_INTERPOLATION_DEGREE, len(stamps) - 1),
        }
        lines += ["", "META_START", *(f"{key} = {value}" for key, value in metadata.items())]
        lines += ["META_STOP", "", f"COMMENT {segment.comment}"]
        for stamp, *state in zip(stamps, *components(segment.states), strict=True):
            lines.append(" ".join([stamp, *(f"{value: .15e}" for value in state)]))
    return "\n".join(lines) + "\n"
