"""An Orbit Ephemeris Message in keyword-value notation (CCSDS 502.0-B-2)."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import datetime, timezone
from typing import NamedTuple

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import Real
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import shifted, to_tt, to_utc

from .values import expected

_DEGREE = 7


class Segment(NamedTuple):
    """States that may be interpolated across, at seconds after the message's epoch."""

    comment: str
    times_s: Real
    states: State


def frame_name(text: str) -> str:
    """The name of an inertial frame. It labels the states, and does not turn them."""
    if not re.fullmatch(r"[A-Za-z][\w-]{0,39}", text, re.ASCII):
        raise expected("a frame's name, such as EME2000, GCRF or TOD", text)
    if re.match(r"ITR[FS]|GRC|TDR|GTOD|EFG|ECE?F", text.upper()):
        raise InputError(f"the states are inertial, and {text} turns with the Earth")
    return text.upper()


def oem_text(name: str, frame: str, epoch: Epoch, segments: Sequence[Segment]) -> str:
    """Earth-centred states in km and km/s, stamped in UTC to the microsecond."""
    name = re.sub(r"[^A-Za-z0-9.-]+", "_", name)[:60]  # the standard allows only ASCII
    lines = [
        "CCSDS_OEM_VERS = 2.0",
        f"CREATION_DATE = {datetime.now(timezone.utc):%Y-%m-%dT%H:%M:%S}",
        "ORIGINATOR = legacy_tools",
    ]
    start = to_tt(epoch)
    for segment in segments:
        stamps = [to_utc(shifted(start, time_s, "tt")).isoformat() for time_s in segment.times_s]
        metadata = {
            "OBJECT_NAME": name,
            "OBJECT_ID": "UNKNOWN",
            "CENTER_NAME": "EARTH",
            "REF_FRAME": frame,
            "TIME_SYSTEM": "UTC",
            "START_TIME": stamps[0],
            "STOP_TIME": stamps[-1],
            "INTERPOLATION": "LAGRANGE",
            "INTERPOLATION_DEGREE": min(_DEGREE, len(stamps) - 1),
        }
        lines += ["", "META_START", *(f"{key} = {value}" for key, value in metadata.items())]
        lines += ["META_STOP", "", f"COMMENT {segment.comment}"]
        for stamp, *state in zip(stamps, *components(segment.states), strict=True):
            lines.append(" ".join([stamp, *(f"{value: .15e}" for value in state)]))
    return "\n".join(lines) + "\n"
