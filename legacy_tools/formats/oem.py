"""Write an Orbit Ephemeris Message (OEM) in keyword-value notation, after CCSDS 502.0."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime, timezone
from typing import NamedTuple

import numpy as np

from legacy_tools.core.errors import warn
from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import shifted, to_tt, to_utc

from .frame_names import NamedFrame

ORIGINATOR_LINE = "ORIGINATOR = legacy_tools"
_INTERPOLATION_DEGREE = 7

_KNOWN_TO_READERS = ("EME2000", "J2000", "GCRF", "ICRF", "TOD", "TEME")
_KNOWN_TO_GMAT = ("EME2000", "TOD")
_STANDARD_NAMES = {
    "j2000": "EME2000",
    "tod": "TOD",
    "teme": "TEME",
    "mod": "MOD",
    "ecliptic": "ECLIPJ2000",
}


class Labels(NamedTuple):
    """What a message calls its object, its centre and its frame. The standard allows only ASCII."""

    object_name: str
    center: str
    frame: str


class Segment(NamedTuple):
    """States that may be interpolated across, at seconds after the message's epoch."""

    comment: str
    times_s: Array
    states: State[Array]


def frame_label(frame: NamedFrame, version: str) -> str:
    """A frame's name in a message, with a warning if that message's readers may refuse it."""
    label = frame.name
    if label not in _KNOWN_TO_READERS and frame.axes:
        label = _STANDARD_NAMES[frame.axes]
    if version == "1.0" and label not in _KNOWN_TO_GMAT:
        same = ", and EME2000 has the same axes" if frame.axes == "j2000" else ""
        warn(f"GMAT refuses an ephemeris in {label}: it takes {' and '.join(_KNOWN_TO_GMAT)}{same}")
    elif label not in _KNOWN_TO_READERS:
        warn(
            f"the frame {label} is none of {', '.join(_KNOWN_TO_READERS)}, "
            "so other programs may refuse the ephemeris"
        )
    return label


def oem_text(labels: Labels, epoch: Epoch, segments: Sequence[Segment], version: str) -> str:
    """A message of states in km and km/s, stamped in UTC to the microsecond.

    It uses only what versions 1.0 and 2.0 have in common. The frame is a label, and the states are
    not turned.
    """
    lines = [
        f"CCSDS_OEM_VERS = {version}",
        f"CREATION_DATE = {datetime.now(timezone.utc):%Y-%m-%dT%H:%M:%S}",
        ORIGINATOR_LINE,
    ]
    start = to_tt(epoch)
    for segment in segments:
        stamps = np.ravel(to_utc(shifted(start, segment.times_s, "tt")).isoformat()).tolist()
        metadata = {
            "OBJECT_NAME": labels.object_name,
            "OBJECT_ID": "UNKNOWN",
            "CENTER_NAME": labels.center.upper(),
            "REF_FRAME": labels.frame,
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
